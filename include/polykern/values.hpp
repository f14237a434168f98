// Rings, polynomials and rational functions as values. A copy takes constant time, and never throws.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef POLYKERN_VALUES_HPP
#define POLYKERN_VALUES_HPP

#include "handles.hpp"

#include <functional>
#include <istream>
#include <ostream>
#include <type_traits>
#include <vector>

namespace polykern {

class Polynomial;
class RationalFunction;

namespace detail {
template <class T> using IfInteger = std::enable_if_t<std::is_integral_v<T> && sizeof(T) <= 8, int>;

inline pk_ring *clone(const pk_ring *ring) noexcept { return pk_ring_clone(ring); }
inline pk_poly *clone(const pk_poly *f) noexcept { return pk_poly_clone(f); }

// One reference to a counted handle. A value that is default-constructed or moved from has none: an operation on it throws,
// and a query that cannot throw takes it for zero.
template <class T> class Counted {
public:
    Counted() noexcept = default;
    // Another reference to a handle of this context, which the caller keeps.
    Counted(pk_context *context, const T *handle) noexcept : context_(context), handle_(clone(handle)) {}
    // Takes an owner's handle over.
    explicit Counted(Owned<T> &&owner) noexcept : context_(owner.context()), handle_(owner.release()) {}
    Counted(const Counted &other) noexcept : Counted(other.context_, other.handle_) {}
    Counted(Counted &&other) noexcept : context_(other.context_), handle_(std::exchange(other.handle_, nullptr)) {}
    Counted &operator=(Counted other) noexcept {
        std::swap(context_, other.context_);
        std::swap(handle_, other.handle_);
        return *this;
    }
    ~Counted() { release(context_, handle_); }

    pk_context *context() const noexcept { return context_; }
    // The handle, for the functions of polykern.h. A temporary has none to give, since it would dangle.
    const T *get() const & noexcept { return handle_; }
    const T *get() const && = delete;

private:
    pk_context *context_ = nullptr;
    T *handle_ = nullptr;
};

template <class Value> std::istream &read(std::istream &in, Value &value);
} // namespace detail

// Coefficients, and variables. Context::integers and its kin make one.
class PolynomialRing : public detail::Counted<pk_ring> {
public:
    using Counted::Counted;

    // These coefficients with other variables.
    PolynomialRing with_names(const std::vector<std::string> &names) const {
        std::vector<const char *> texts;
        for (const std::string &name : names) texts.push_back(detail::whole(name));
        return PolynomialRing(detail::make(context(), pk_ring_with_names, get(), texts.data(), texts.size()));
    }

    std::vector<std::string> names() const {
        std::vector<std::string> all;
        while (const char *name = pk_ring_name(get(), all.size())) all.push_back(name);
        return all;
    }

    size_t index_of(const std::string &name) const {
        return detail::answer(context(), pk_ring_index_of, get(), detail::whole(name));
    }

    Polynomial variable(const std::string &name) const;
    Polynomial parse(const std::string &text) const;
    // In the format that a PK_FORMAT constant names. It refuses a doubtful reading, as pk_text_check does.
    Polynomial parse(const std::string &text, int32_t format) const;
    RationalFunction parse_rational(const std::string &text) const;
    // The image of an integer.
    template <class Integer, detail::IfInteger<Integer> = 0> Polynomial operator()(Integer value) const;
    // The image of a polynomial of another ring, as pk_poly_copy gives it.
    Polynomial operator()(const Polynomial &f) const;
    RationalFunction operator()(const RationalFunction &f) const;
    // As pk_poly_lift: residues become the integers of least magnitude.
    Polynomial lift(const Polynomial &f) const;

    friend bool operator==(const PolynomialRing &a, const PolynomialRing &b) { return pk_ring_equal(a.get(), b.get()); }
    friend bool operator!=(const PolynomialRing &a, const PolynomialRing &b) { return !(a == b); }
};

// An operator, its assigning form, and its forms with an integer on either side.
#define POLYKERN_OPERATOR(Type, op, function)                                                                    \
    friend Type operator op(const Type &f, const Type &g) {                                                      \
        return Type(detail::make(f.context(), function, f.get(), g.get()));                                      \
    }                                                                                                            \
    template <class Integer, detail::IfInteger<Integer> = 0> friend Type operator op(const Type &f, Integer n) { \
        return f op Type(f.ring()(n));                                                                           \
    }                                                                                                            \
    template <class Integer, detail::IfInteger<Integer> = 0> friend Type operator op(Integer n, const Type &f) { \
        return Type(f.ring()(n)) op f;                                                                           \
    }                                                                                                            \
    template <class Other> Type &operator op##=(const Other &other) { return *this = *this op other; }

// Comparison in the order of pk_poly_compare, which is for sorting; and streams. Reading takes a line, in the ring of
// the value that is read into.
#define POLYKERN_VALUE(Type)                                                                                       \
    friend bool operator==(const Type &f, const Type &g) noexcept { return f.compare(g) == 0; }                    \
    friend bool operator!=(const Type &f, const Type &g) noexcept { return f.compare(g) != 0; }                    \
    friend bool operator<(const Type &f, const Type &g) noexcept { return f.compare(g) < 0; }                      \
    friend bool operator<=(const Type &f, const Type &g) noexcept { return f.compare(g) <= 0; }                    \
    friend bool operator>(const Type &f, const Type &g) noexcept { return f.compare(g) > 0; }                      \
    friend bool operator>=(const Type &f, const Type &g) noexcept { return f.compare(g) >= 0; }                    \
    template <class Integer, detail::IfInteger<Integer> = 0> friend bool operator==(const Type &f, Integer n) {    \
        return f == Type(f.ring()(n));                                                                             \
    }                                                                                                              \
    template <class Integer, detail::IfInteger<Integer> = 0> friend bool operator!=(const Type &f, Integer n) {    \
        return !(f == n);                                                                                          \
    }                                                                                                              \
    template <class Integer, detail::IfInteger<Integer> = 0> friend bool operator==(Integer n, const Type &f) {    \
        return f == n;                                                                                             \
    }                                                                                                              \
    template <class Integer, detail::IfInteger<Integer> = 0> friend bool operator!=(Integer n, const Type &f) {    \
        return f != n;                                                                                             \
    }                                                                                                              \
    Type operator+() const noexcept { return *this; }                                                              \
    friend std::ostream &operator<<(std::ostream &out, const Type &f) { return out << f.text(); }                  \
    friend std::istream &operator>>(std::istream &in, Type &f) { return detail::read(in, f); }

class Polynomial : public detail::Counted<pk_poly> {
public:
    using Counted::Counted;

    PolynomialRing ring() const noexcept { return {context(), pk_poly_ring(get())}; }
    bool is_zero() const noexcept { return pk_poly_degree(get()) < 0; }
    std::string text() const { return detail::text(context(), pk_poly_to_text, get()); }
    int compare(const Polynomial &other) const noexcept { return pk_poly_compare(get(), other.get()); }
    size_t hash() const noexcept { return std::hash<uint64_t>()(pk_poly_hash(get())); }

    Polynomial operator-() const { return Polynomial(detail::make(context(), pk_poly_neg, get())); }
    POLYKERN_OPERATOR(Polynomial, +, pk_poly_add)
    POLYKERN_OPERATOR(Polynomial, -, pk_poly_sub)
    POLYKERN_OPERATOR(Polynomial, *, pk_poly_mul)
    // Over Z it throws unless the quotient is whole. Dividing by a polynomial gives a RationalFunction.
    template <class Integer, detail::IfInteger<Integer> = 0> Polynomial operator/(Integer n) const {
        const Polynomial divisor = ring()(n);
        return Polynomial(detail::make(context(), pk_poly_div_constant, get(), divisor.get()));
    }
    template <class Integer, detail::IfInteger<Integer> = 0> Polynomial &operator/=(Integer n) { return *this = *this / n; }
    POLYKERN_VALUE(Polynomial)
};

// A quotient in lowest terms, as pk_rational describes it.
class RationalFunction {
public:
    RationalFunction() noexcept = default;
    RationalFunction(const Polynomial &f)
        : RationalFunction(detail::make(f.context(), pk_rational_new, f.get(), nullptr)) {}
    RationalFunction(const Polynomial &n, const Polynomial &d)
        : RationalFunction(detail::make(n.context(), pk_rational_new, n.get(), detail::present(d.get()))) {}
    // Takes an owner's handle over.
    explicit RationalFunction(Owned<pk_rational> &&owner)
        : owner_(std::make_shared<const Owned<pk_rational>>(std::move(owner))) {}

    pk_context *context() const noexcept { return owner_ ? owner_->context() : nullptr; }
    const pk_rational *get() const & noexcept { return owner_ ? owner_->get() : nullptr; }
    const pk_rational *get() const && = delete;

    Polynomial numerator() const noexcept { return {context(), pk_rational_numerator(get())}; }
    Polynomial denominator() const noexcept { return {context(), pk_rational_denominator(get())}; }
    PolynomialRing ring() const noexcept { return numerator().ring(); }
    bool is_zero() const noexcept { return numerator().is_zero(); }
    std::string text() const { return detail::text(context(), pk_rational_to_text, get()); }
    int compare(const RationalFunction &other) const noexcept {
        const int above = numerator().compare(other.numerator());
        return above ? above : denominator().compare(other.denominator());
    }
    size_t hash() const noexcept { return 31 * numerator().hash() + denominator().hash(); }

    RationalFunction operator-() const { return RationalFunction(detail::make(context(), pk_rational_neg, get())); }
    POLYKERN_OPERATOR(RationalFunction, +, pk_rational_add)
    POLYKERN_OPERATOR(RationalFunction, -, pk_rational_sub)
    POLYKERN_OPERATOR(RationalFunction, *, pk_rational_mul)
    POLYKERN_OPERATOR(RationalFunction, /, pk_rational_div)
    POLYKERN_VALUE(RationalFunction)

private:
    std::shared_ptr<const Owned<pk_rational>> owner_;
};

#undef POLYKERN_OPERATOR
#undef POLYKERN_VALUE

inline RationalFunction operator/(const Polynomial &n, const Polynomial &d) { return {n, d}; }

template <class Integer, detail::IfInteger<Integer> = 0> RationalFunction operator/(Integer n, const Polynomial &d) {
    return {d.ring()(n), d};
}

inline Polynomial PolynomialRing::variable(const std::string &name) const {
    return Polynomial(detail::make(context(), pk_ring_variable, get(), detail::whole(name)));
}

inline Polynomial PolynomialRing::parse(const std::string &text) const {
    return Polynomial(detail::make(context(), pk_poly_from_text, get(), detail::whole(text)));
}

inline Polynomial PolynomialRing::parse(const std::string &text, int32_t format) const {
    detail::check(context(), pk_text_check(context(), get(), detail::whole(text), format));
    return Polynomial(detail::make(context(), pk_poly_from_format, get(), detail::whole(text), format));
}

inline RationalFunction PolynomialRing::parse_rational(const std::string &text) const {
    return RationalFunction(detail::make(context(), pk_rational_from_text, get(), detail::whole(text)));
}

template <class Integer, detail::IfInteger<Integer>> Polynomial PolynomialRing::operator()(Integer value) const {
    // An array's entry may stand for an element's bits, and text always stands for an integer.
    const auto word = static_cast<int64_t>(value);
    const bool is_plain = pk_ring_words_per_coefficient(get()) == 0 || word == 0 || word == 1;
    if (!is_plain || (std::is_unsigned_v<Integer> && word < 0)) return parse(std::to_string(value));
    return Polynomial(detail::make(context(), pk_poly_from_i64, get(), &word, 1));
}

inline Polynomial PolynomialRing::operator()(const Polynomial &f) const {
    return Polynomial(detail::make(context(), pk_poly_copy, get(), f.get()));
}

inline RationalFunction PolynomialRing::operator()(const RationalFunction &f) const {
    return (*this)(f.numerator()) / (*this)(f.denominator());
}

inline Polynomial PolynomialRing::lift(const Polynomial &f) const {
    return Polynomial(detail::make(context(), pk_poly_lift, get(), f.get()));
}

namespace detail {
template <class Value> std::istream &read(std::istream &in, Value &value) {
    std::string line;
    if (!std::getline(in >> std::ws, line)) return in;
    try {
        if constexpr (std::is_same_v<Value, Polynomial>) value = value.ring().parse(line);
        else value = value.ring().parse_rational(line);
    } catch (const Error &) {
        in.setstate(std::ios::failbit);
    }
    return in;
}

inline PolynomialRing named(Ring &&ring, Names names) {
    PolynomialRing base(std::move(ring));
    return names.empty() ? base : base.with_names(names);
}
} // namespace detail

inline PolynomialRing Context::integers(Names names) const & { return detail::named(make(pk_ring_integers), names); }
inline PolynomialRing Context::rationals(Names names) const & { return detail::named(make(pk_ring_rationals), names); }
inline PolynomialRing Context::zp(uint64_t p, Names names) const & { return detail::named(make(pk_ring_zp, p), names); }
inline PolynomialRing Context::zn(uint64_t n, Names names) const & { return detail::named(make(pk_ring_zn, n), names); }

inline PolynomialRing Context::gf(uint64_t p, size_t degree, Names names) const & {
    Ring base = p == 2 ? make(pk_ring_gf2) : make(pk_ring_zp, p);
    return detail::named(degree == 1 ? std::move(base) : make(pk_ring_gf, base, degree), names);
}

} // namespace polykern

template <> struct std::hash<polykern::Polynomial> {
    size_t operator()(const polykern::Polynomial &f) const noexcept { return f.hash(); }
};

template <> struct std::hash<polykern::RationalFunction> {
    size_t operator()(const polykern::RationalFunction &f) const noexcept { return f.hash(); }
};

#endif
