// Owners for the handles of polykern.h, and exceptions for its statuses.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Context::make calls any function of polykern.h that has one output handle, and Context::call any other that returns
// a status. An owner converts to the pointer that those take. The context must outlive the owners.
//
//     polykern::Context context;
//     auto ring = context.make(pk_ring_zp, 101);
//     auto factors = context.make(pk_squarefree, context.make(pk_poly_from_text, ring, "x^2 + 2x + 1"));

#ifndef POLYKERN_HANDLES_HPP
#define POLYKERN_HANDLES_HPP

#include "../polykern.h"

#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace polykern {

// A status other than PK_OK. what() names the cause.
class Error : public std::runtime_error {
public:
    Error(pk_status status, const char *cause) : std::runtime_error(cause), status_(status) {}
    pk_status status() const noexcept { return status_; }

private:
    pk_status status_;
};

namespace detail {
// One line for each pk_*_free of polykern.h.
#define POLYKERN_HANDLE(type) \
    inline void release(pk_context *context, type *handle) noexcept { type##_free(context, handle); }
POLYKERN_HANDLE(pk_ring)
POLYKERN_HANDLE(pk_poly)
POLYKERN_HANDLE(pk_polys)
POLYKERN_HANDLE(pk_rational)
POLYKERN_HANDLE(pk_factors)
POLYKERN_HANDLE(pk_chain)
POLYKERN_HANDLE(pk_chains)
POLYKERN_HANDLE(pk_rational_chain)
POLYKERN_HANDLE(pk_rational_chains)
POLYKERN_HANDLE(pk_order)
POLYKERN_HANDLE(pk_fraction)
POLYKERN_HANDLE(pk_basis)
POLYKERN_HANDLE(pk_partial_fractions)
POLYKERN_HANDLE(pk_separation)
POLYKERN_HANDLE(pk_antiderivative)
POLYKERN_HANDLE(pk_intervals)
POLYKERN_HANDLE(pk_inexact)
POLYKERN_HANDLE(pk_fit)
POLYKERN_HANDLE(pk_circuit)
POLYKERN_HANDLE(pk_program)
POLYKERN_HANDLE(pk_results)
POLYKERN_HANDLE(pk_field)
POLYKERN_HANDLE(pk_divisor)
#undef POLYKERN_HANDLE

// Does something at the end of the statement that made it.
struct AtEnd {
    void (*finish)(void *) noexcept = nullptr;
    void *owner = nullptr;
    ~AtEnd() {
        if (finish) finish(owner);
    }
};
} // namespace detail

// With this, clang warns of a pointer that outlives the temporary owner that it came from.
#ifdef __clang__
#define POLYKERN_BORROWED [[clang::lifetimebound]]
#else
#define POLYKERN_BORROWED
#endif

// Owns a handle, or none. It moves, and does not copy.
template <class T> class Owned {
public:
    Owned() noexcept = default;
    Owned(pk_context *context, T *handle) noexcept : context_(context), handle_(handle) {}
    Owned(Owned &&other) noexcept : context_(other.context_), handle_(other.release()) {}
    Owned &operator=(Owned other) noexcept {
        settle();
        std::swap(context_, other.context_);
        std::swap(handle_, other.handle_);
        return *this;
    }
    ~Owned() { detail::release(context_, release()); }

    pk_context *context() const noexcept { return context_; }
    const T *get() const noexcept POLYKERN_BORROWED { return is_awaited() ? previous_ : handle_; }
    operator const T *() const noexcept POLYKERN_BORROWED { return get(); }
    // Hands the handle over to the caller.
    T *release() noexcept {
        settle();
        return std::exchange(handle_, nullptr);
    }

private:
    friend class Context;

    // Until a call writes the output, it holds this address, which no handle has.
    T *awaited() const noexcept { return reinterpret_cast<T *>(const_cast<Owned *>(this)); }
    bool is_awaited() const noexcept { return handle_ == awaited(); }

    // Frees the handle that an output has replaced.
    void settle() noexcept {
        if (is_awaited()) handle_ = nullptr;
        if (previous_) detail::release(previous_context_, std::exchange(previous_, nullptr));
    }

    pk_context *context_ = nullptr, *previous_context_ = nullptr;
    T *handle_ = nullptr, *previous_ = nullptr;
};

#undef POLYKERN_BORROWED

namespace detail {
inline void check(pk_context *context, pk_status status) {
    if (status != PK_OK) throw Error(status, context ? pk_context_error(context) : "a value is empty");
}

template <class T> const T *present(const T *handle) {
    if (!handle) check(nullptr, PK_INVALID_ARGUMENT);
    return handle;
}

// A text that C can read to its end.
inline const char *whole(const std::string &text) {
    if (text.find('\0') != text.npos) throw Error(PK_SYNTAX, "the text holds a zero byte");
    return text.c_str();
}

// The one output of function(context, output, arguments...).
template <class T, class... Parameters, class... Arguments>
T answer(pk_context *context, pk_status (*function)(pk_context *, T *, Parameters...), Arguments &&...arguments) {
    T result{};
    check(context, function(context, &result, std::forward<Arguments>(arguments)...));
    return result;
}

template <class T, class... Parameters, class... Arguments>
Owned<T> make(pk_context *context, pk_status (*function)(pk_context *, T **, Parameters...), Arguments &&...arguments) {
    return {context, answer(context, function, std::forward<Arguments>(arguments)...)};
}

template <class T>
std::string text(pk_context *context, pk_status (*write)(pk_context *, char *, size_t *, const T *), const T *value) {
    std::string result(256, '\0');
    size_t len = result.size();
    pk_status status = write(context, result.data(), &len, value);
    result.resize(len);
    check(context, status == PK_BUFFER_TOO_SMALL ? write(context, result.data(), &len, value) : status);
    result.pop_back();
    return result;
}
} // namespace detail

class PolynomialRing;
// The names of a ring's variables. With none it has one variable, which is known only by its index, 0.
using Names = const std::vector<std::string> &;

using Ring = Owned<pk_ring>;
using Poly = Owned<pk_poly>;
using Field = Owned<pk_field>;
using Divisor = Owned<pk_divisor>;

// Owns a pk_context. It moves, and does not copy.
class Context {
public:
    // On the heap.
    Context() : Context(pk_context_new, 0) {}
    // In the caller's memory, as pk_context_init.
    Context(void *memory, size_t bytes)
        : Context([=](pk_context **out) { return pk_context_init(out, memory, bytes); }, 0) {}
    // On the host's allocator, as pk_context_new_with_allocator.
    Context(pk_allocate_fn allocate, pk_release_fn release, void *data)
        : Context([=](pk_context **out) { return pk_context_new_with_allocator(out, allocate, release, data); }, 0) {}

    pk_context *get() const noexcept { return context_.get(); }

    // Rings of polynomials that are values. A temporary context would not outlive them.
    inline PolynomialRing integers(Names names = {}) const &;
    PolynomialRing integers(Names names = {}) const && = delete;
    inline PolynomialRing rationals(Names names = {}) const &;
    PolynomialRing rationals(Names names = {}) const && = delete;
    inline PolynomialRing zp(uint64_t p, Names names = {}) const &;
    PolynomialRing zp(uint64_t p, Names names = {}) const && = delete;
    inline PolynomialRing zn(uint64_t n, Names names = {}) const &;
    PolynomialRing zn(uint64_t n, Names names = {}) const && = delete;
    inline PolynomialRing gf(uint64_t p, size_t degree, Names names = {}) const &;
    PolynomialRing gf(uint64_t p, size_t degree, Names names = {}) const && = delete;

    // Calls function(context, arguments...), and throws Error unless that gives PK_OK.
    template <class Function, class... Arguments> void call(Function function, Arguments &&...arguments) const {
        detail::check(get(), function(get(), std::forward<Arguments>(arguments)...));
    }

    // As call, for a function whose first output is its only handle.
    template <class T, class... Parameters, class... Arguments>
    Owned<T> make(pk_status (*function)(pk_context *, T **, Parameters...), Arguments &&...arguments) const {
        return detail::make(get(), function, std::forward<Arguments>(arguments)...);
    }

    // Gives the output argument through which a call fills an owner. What the owner held lasts to the end of the
    // statement, so it may be an operand of the same call.
    template <class T> T **out(Owned<T> &owner, detail::AtEnd &&end = {}) const noexcept {
        owner.settle();
        owner.previous_context_ = std::exchange(owner.context_, get());
        owner.previous_ = std::exchange(owner.handle_, owner.awaited());
        end.owner = &owner;
        end.finish = [](void *filled) noexcept { static_cast<Owned<T> *>(filled)->settle(); };
        return &owner.handle_;
    }

    // The polynomial as text.
    std::string text(const pk_poly *f) const { return detail::text(get(), pk_poly_to_text, f); }

private:
    struct Free {
        void operator()(pk_context *context) const noexcept { pk_context_free(context); }
    };

    template <class Start, class = decltype(std::declval<Start>()(nullptr))> Context(Start start, int) {
        pk_context *context = nullptr;
        pk_status status = start(&context);
        if (status != PK_OK) throw Error(status, pk_status_text(status));
        context_.reset(context);
    }

    std::unique_ptr<pk_context, Free> context_;
};

} // namespace polykern

#endif
