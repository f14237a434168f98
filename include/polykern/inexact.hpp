// Polynomials in real or complex doubles. polykern.h describes each operation as pk_inexact_ and the like name.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef POLYKERN_INEXACT_HPP
#define POLYKERN_INEXACT_HPP

#include "operations.hpp"

#include <cmath>
#include <complex>
#include <exception>

namespace polykern {

// How far the true operands may lie from those given.
class Tolerance {
public:
    static Tolerance norm(double size) { return {size, PK_TOLERANCE_NORM}; }
    static Tolerance each(double size) { return {size, PK_TOLERANCE_EACH}; }
    static Tolerance digits(int count) { return each(5 / std::pow(10.0, count)); }
    double size() const noexcept { return size_; }
    int32_t model() const noexcept { return model_; }

private:
    Tolerance(double size, int32_t model) : size_(size), model_(model) {}
    double size_;
    int32_t model_;
};

struct InexactTerm { std::vector<uint32_t> exponents; std::complex<double> coefficient; };

// Copies share one handle.
class Inexact {
public:
    // The expression at this index of those that ";" separates.
    Inexact(const Context &context, const std::string &text, size_t index = 0)
        : Inexact(detail::make(context.get(), pk_inexact_from_format, detail::whole(text), PK_FORMAT_INFIX, index)) {}
    // In the format that a PK_FORMAT constant names. It refuses a doubtful reading, as pk_text_check does.
    Inexact(const Context &context, const std::string &text, size_t index, int32_t format)
        : Inexact(detail::make(context.get(), pk_inexact_from_format, detail::whole(text), format, index)) {
        const auto ring = context.rationals();
        detail::check(context_, pk_text_check(context_, ring.get(), text.c_str(), format));
    }
    // In one variable, from the lowest coefficient.
    Inexact(const Context &context, const std::vector<double> &coefficients)
        : Inexact(detail::make(context.get(), pk_inexact_from_terms, size_t{1}, nullptr, coefficients.data(), nullptr,
                               coefficients.size())) {}
    explicit Inexact(Owned<pk_inexact> handle) : context_(handle.context()) {
        const auto owner = std::make_shared<Owned<pk_inexact>>(std::move(handle));
        handle_ = {owner, owner->get()};
    }

    pk_context *context() const noexcept { return context_; }
    const pk_inexact *get() const noexcept { return handle_.get(); }

    // Rising in lexicographic order.
    std::vector<InexactTerm> terms() const {
        size_t len = 0;
        const pk_status status = pk_inexact_to_terms(context_, nullptr, nullptr, nullptr, &len, get());
        if (status != PK_BUFFER_TOO_SMALL) return detail::check(context_, status), std::vector<InexactTerm>();
        const size_t variables = pk_inexact_variables(get());
        std::vector<uint32_t> exponents(len * variables);
        std::vector<double> re(len), im(len);
        detail::check(context_, pk_inexact_to_terms(context_, exponents.data(), re.data(), im.data(), &len, get()));
        return detail::listed<std::vector<InexactTerm>>(len, [&](size_t i) {
            const uint32_t *first = exponents.data() + i * variables;
            return InexactTerm{{first, first + variables}, {re[i], im[i]}};
        });
    }

private:
    friend class Fit;
    Inexact(pk_context *context, std::shared_ptr<const pk_inexact> handle) : context_(context), handle_(std::move(handle)) {}

    pk_context *context_;
    std::shared_ptr<const pk_inexact> handle_;
};

// A factor or a cofactor, its power, the root or the residue that goes with it, and the radius of a root's disc.
struct FitItem { Inexact poly; int64_t power; std::complex<double> number; double radius; };

// An inexact answer.
class Fit {
public:
    explicit Fit(Owned<pk_fit> handle) : owner_(std::make_shared<Owned<pk_fit>>(std::move(handle))) {}

    // The gcd, the unit or the polynomial part.
    Inexact head() const { return lend(pk_fit_head(*owner_)); }
    std::vector<FitItem> items() const {
        return detail::listed<std::vector<FitItem>>(pk_fit_len(*owner_), [&](size_t i) {
            double re = 0, im = 0;
            detail::check(owner_->context(), pk_fit_number(owner_->context(), &re, &im, *owner_, i));
            return FitItem{lend(pk_fit_poly(*owner_, i)), pk_fit_power(*owner_, i), {re, im}, pk_fit_radius(*owner_, i)};
        });
    }
    double backward_error() const noexcept { return pk_fit_evidence(*owner_, PK_EVIDENCE_BACKWARD_ERROR); }
    double condition() const noexcept { return pk_fit_evidence(*owner_, PK_EVIDENCE_CONDITION); }
    double forward_bound() const noexcept { return pk_fit_evidence(*owner_, PK_EVIDENCE_FORWARD_BOUND); }
    double tolerance() const noexcept { return pk_fit_evidence(*owner_, PK_EVIDENCE_TOLERANCE); }
    bool distorts() const noexcept { return pk_fit_evidence(*owner_, PK_EVIDENCE_DISTORTS) > 0; }
    bool is_magnified() const noexcept { return pk_fit_evidence(*owner_, PK_EVIDENCE_MAGNIFIED) > 0; }
    bool is_contested() const noexcept { return pk_fit_evidence(*owner_, PK_EVIDENCE_CONTESTED) > 0; }

private:
    Inexact lend(const pk_inexact *poly) const { return {owner_->context(), {owner_, poly}}; }

    std::shared_ptr<Owned<pk_fit>> owner_;
};

inline Fit gcd(const Inexact &f, const Inexact &g, Tolerance within) {
    return Fit(detail::make(f.context(), pk_inexact_gcd, f.get(), g.get(), within.size(), within.model()));
}
inline Fit squarefree(const Inexact &f, Tolerance within, int32_t algorithm = PK_ALGORITHM_AUTO) {
    return Fit(detail::make(f.context(), pk_inexact_squarefree, f.get(), within.size(), within.model(), algorithm));
}
inline Fit factor(const Inexact &f, Tolerance within) {
    return Fit(detail::make(f.context(), pk_inexact_factor, f.get(), within.size(), within.model()));
}
inline Fit roots(const Inexact &f, Tolerance within) {
    return Fit(detail::make(f.context(), pk_inexact_roots, f.get(), within.size(), within.model()));
}
inline Fit cancel(const Inexact &n, const Inexact &d, Tolerance within) {
    return Fit(detail::make(n.context(), pk_inexact_cancel, n.get(), d.get(), within.size(), within.model()));
}
inline Fit apart(const Inexact &n, const Inexact &d, Tolerance within) {
    return Fit(detail::make(n.context(), pk_inexact_apart, n.get(), d.get(), within.size(), within.model()));
}

namespace detail {
inline std::string plot(const Inexact &n, const pk_inexact *d, Tolerance within) {
    struct Sink { std::string text; std::exception_ptr failure; } sink;
    const auto write = [](void *data, const uint8_t *bytes, size_t len) noexcept {
        try {
            static_cast<Sink *>(data)->text.append(reinterpret_cast<const char *>(bytes), len);
        } catch (...) {
            static_cast<Sink *>(data)->failure = std::current_exception();
        }
    };
    check(n.context(), pk_inexact_plot(n.context(), write, &sink, n.get(), d, within.size(), within.model()));
    if (sink.failure) std::rethrow_exception(sink.failure);
    return std::move(sink.text);
}
} // namespace detail

// The roots as SVG, or the poles and zeros of n/d.
inline std::string plot(const Inexact &f, Tolerance within) { return detail::plot(f, nullptr, within); }
inline std::string plot(const Inexact &n, const Inexact &d, Tolerance within) {
    return detail::plot(n, detail::present(d.get()), within);
}

} // namespace polykern

#endif
