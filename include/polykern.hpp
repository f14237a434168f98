// polykern for C++17: owners for the handles of polykern.h, and exceptions for its statuses.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Context::make calls any function of polykern.h that has one output handle, and Context::call any other that returns
// a status. An owner converts to the pointer that those take. The context must outlive the owners.
//
//     polykern::Context context;
//     auto ring = context.make(pk_ring_zp, 101);
//     auto factors = context.make(pk_squarefree, context.make(pk_poly_from_text, ring, "x^2 + 2x + 1"));

#ifndef POLYKERN_HPP
#define POLYKERN_HPP

#include "polykern.h"

#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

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
POLYKERN_HANDLE(pk_factors)
POLYKERN_HANDLE(pk_chain)
POLYKERN_HANDLE(pk_chains)
POLYKERN_HANDLE(pk_order)
POLYKERN_HANDLE(pk_fraction)
POLYKERN_HANDLE(pk_basis)
POLYKERN_HANDLE(pk_partial_fractions)
POLYKERN_HANDLE(pk_separation)
POLYKERN_HANDLE(pk_inexact)
POLYKERN_HANDLE(pk_fit)
POLYKERN_HANDLE(pk_circuit)
POLYKERN_HANDLE(pk_program)
POLYKERN_HANDLE(pk_results)
POLYKERN_HANDLE(pk_field)
POLYKERN_HANDLE(pk_divisor)
#undef POLYKERN_HANDLE
} // namespace detail

// Owns a handle, or none. It moves, and does not copy.
template <class T> class Owned {
public:
    Owned() noexcept = default;
    Owned(pk_context *context, T *handle) noexcept : context_(context), handle_(handle) {}
    Owned(Owned &&other) noexcept : context_(other.context_), handle_(other.release()) {}
    Owned &operator=(Owned other) noexcept {
        std::swap(context_, other.context_);
        std::swap(handle_, other.handle_);
        return *this;
    }
    ~Owned() { detail::release(context_, handle_); }

    const T *get() const noexcept { return handle_; }
    operator const T *() const noexcept { return handle_; }
    // Hands the handle over to the caller.
    T *release() noexcept { return std::exchange(handle_, nullptr); }

private:
    friend class Context;
    pk_context *context_ = nullptr;
    T *handle_ = nullptr;
};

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

    // Calls function(context, arguments...), and throws Error unless that gives PK_OK.
    template <class Function, class... Arguments> void call(Function function, Arguments &&...arguments) const {
        pk_status status = function(get(), std::forward<Arguments>(arguments)...);
        if (status != PK_OK) throw Error(status, pk_context_error(get()));
    }

    // As call, for a function whose first output is its only handle.
    template <class T, class... Parameters, class... Arguments>
    Owned<T> make(pk_status (*function)(pk_context *, T **, Parameters...), Arguments &&...arguments) const {
        Owned<T> result;
        call(function, out(result), std::forward<Arguments>(arguments)...);
        return result;
    }

    // Empties an owner, and gives the output argument through which a call fills it.
    template <class T> T **out(Owned<T> &owner) const noexcept {
        owner = Owned<T>(get(), nullptr);
        return &owner.handle_;
    }

    // The polynomial as text.
    std::string text(const pk_poly *f) const {
        size_t len = 0;
        pk_status status = pk_poly_to_text(get(), nullptr, &len, f);
        if (status != PK_BUFFER_TOO_SMALL) throw Error(status, pk_context_error(get()));
        std::string result(len, '\0');
        call(pk_poly_to_text, result.data(), &len, f);
        result.resize(len - 1);
        return result;
    }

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
