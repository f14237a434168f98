// Resultants, integrals and real roots. polykern.h describes each under the like name.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef POLYKERN_ELIMINATION_HPP
#define POLYKERN_ELIMINATION_HPP

#include "operations.hpp"

namespace polykern {

// The sum of c log argument(x, c) over the roots c of the minimal polynomial.
struct Logarithm { Polynomial minimal, argument; };
// The text has real logarithms and arctangents where it can.
struct Antiderivative { RationalFunction rational; std::vector<Logarithm> logarithms; std::string text; };
struct RealRoot { std::string decimal; Polynomial low, high; uint64_t multiplicity; };
// An end of a closed interval: a constant over Z or Q, or none for no bound.
using Bound = const std::optional<Polynomial> &;

inline std::ostream &operator<<(std::ostream &out, const Antiderivative &integral) { return out << integral.text; }
inline std::ostream &operator<<(std::ostream &out, const RealRoot &root) { return out << root.decimal; }

namespace detail {
inline const pk_poly *bound(Bound end) { return end ? present(end->get()) : nullptr; }
} // namespace detail

inline Polynomial resultant(const Polynomial &f, const Polynomial &g, const Variable &x = 0) {
    return Polynomial(detail::on(pk_resultant, f, g, x.in(f)));
}
inline Polynomial discriminant(const Polynomial &f, const Variable &x = 0) {
    return Polynomial(detail::on(pk_discriminant, f, x.in(f)));
}
inline std::vector<Polynomial> subresultants(const Polynomial &f, const Polynomial &g, const Variable &x = 0) {
    return detail::polys(detail::on(pk_subresultants, f, g, x.in(f)));
}

inline Antiderivative integrate(const Polynomial &n, const Polynomial &d) {
    const auto found = detail::on(pk_integrate, n, d);
    pk_context *context = found.context();
    const pk_rational *rational = pk_antiderivative_rational(found);
    const auto entry = [&](size_t i) {
        return Logarithm{{context, pk_antiderivative_minimal(found, i)}, {context, pk_antiderivative_argument(found, i)}};
    };
    return {RationalFunction(detail::make(context, pk_rational_new, pk_rational_numerator(rational), pk_rational_denominator(rational))),
            detail::listed<std::vector<Logarithm>>(pk_antiderivative_len(found), entry),
            detail::text(context, pk_antiderivative_to_text, found.get())};
}
inline Antiderivative integrate(const RationalFunction &f) { return integrate(f.numerator(), f.denominator()); }

inline std::vector<RealRoot> real_roots(const Polynomial &f, size_t places = 15, Bound low = {}, Bound high = {}) {
    const auto found = detail::on(pk_real_roots, f, detail::bound(low), detail::bound(high), places);
    return detail::listed<std::vector<RealRoot>>(pk_intervals_len(found), [&](size_t i) {
        return RealRoot{pk_intervals_decimal(found, i), {f.context(), pk_intervals_low(found, i)},
                        {f.context(), pk_intervals_high(found, i)}, pk_intervals_multiplicity(found, i)};
    });
}
inline size_t count_real_roots(const Polynomial &f, Bound low = {}, Bound high = {}) {
    return detail::answer(f.context(), pk_count_real_roots, f.get(), detail::bound(low), detail::bound(high));
}

} // namespace polykern

#endif
