// The C++ names of release 0.1.0. If this file does not compile, a program that a user wrote may not either.
// A later release adds lines here, and changes none. The value types of 0.2.0 are held likewise by values.cpp,
// elimination.cpp and inexact.cpp, whose calls may be added to and never changed.
#include <polykern.hpp>
#include <type_traits>

#ifndef POLYKERN_HPP
#error "the header's guard has changed"
#endif

using polykern::Context, polykern::Error, polykern::Owned;
using std::declval, std::is_constructible_v, std::is_nothrow_constructible_v, std::is_same_v;

#define GIVES(type, ...) static_assert(is_same_v<decltype(__VA_ARGS__), type>)
#define NEVER_THROWS(type, ...) GIVES(type, __VA_ARGS__); static_assert(noexcept(__VA_ARGS__))

static_assert(std::is_convertible_v<Error *, std::runtime_error *> && std::is_copy_constructible_v<Error>);
static_assert(is_constructible_v<Error, pk_status, const char *>);
NEVER_THROWS(pk_status, declval<const Error &>().status());

static_assert(is_same_v<polykern::Ring, Owned<pk_ring>> && is_same_v<polykern::Poly, Owned<pk_poly>>);
static_assert(std::is_default_constructible_v<Context> && is_constructible_v<Context, void *, size_t>);
static_assert(is_constructible_v<Context, pk_allocate_fn, pk_release_fn, void *>);
static_assert(std::is_nothrow_move_constructible_v<Context> && std::is_nothrow_move_assignable_v<Context>);
NEVER_THROWS(pk_context *, declval<const Context &>().get());
GIVES(void, declval<const Context &>().call(pk_context_set_option, PK_OPTION_SEED, 1));
GIVES(polykern::Ring, declval<const Context &>().make(pk_ring_zp, 101));
GIVES(std::string, declval<const Context &>().text(declval<const pk_poly *>()));

template <class T> static void owns() {
    static_assert(is_nothrow_constructible_v<Owned<T>> && is_nothrow_constructible_v<Owned<T>, pk_context *, T *>);
    static_assert(std::is_nothrow_move_constructible_v<Owned<T>> && std::is_nothrow_move_assignable_v<Owned<T>>);
    static_assert(std::is_convertible_v<const Owned<T> &, const T *>);
    NEVER_THROWS(const T *, declval<const Owned<T> &>().get());
    NEVER_THROWS(T *, declval<Owned<T> &>().release());
    NEVER_THROWS(T **, declval<const Context &>().out(declval<Owned<T> &>()));
    // Its destructor must know how to free a T.
    Owned<T> owner;
}

template <class... T> static void own() { (owns<T>(), ...); }

int main() {
    own<pk_ring, pk_poly, pk_polys, pk_factors, pk_chain, pk_chains, pk_order, pk_fraction, pk_basis,
        pk_partial_fractions, pk_separation, pk_inexact, pk_fit, pk_circuit, pk_program, pk_results>();
    own<pk_rational, pk_rational_chain, pk_rational_chains, pk_antiderivative, pk_intervals, pk_field, pk_divisor>();
}
