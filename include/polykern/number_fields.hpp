// Number fields. Every operation on polynomials serves them.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef POLYKERN_NUMBER_FIELDS_HPP
#define POLYKERN_NUMBER_FIELDS_HPP

#include "values.hpp"

namespace polykern {

// Q[a]/(modulus), as pk_ring_number_field. The ring's `parse` gives the generator by its name.
inline PolynomialRing number_field(const Polynomial &modulus, const std::string &generator = "a", Names names = {}) {
    return detail::named(detail::make(modulus.context(), pk_ring_number_field, modulus.get(), detail::whole(generator)), names);
}

// Q(i), whose generator is I. A temporary context would not outlive it.
inline PolynomialRing gaussian_rationals(const Context &context, Names names = {}) {
    return detail::named(context.make(pk_ring_gaussian_rationals), names);
}
PolynomialRing gaussian_rationals(const Context &&context, Names names = {}) = delete;

// The polynomial over Q that goes with this power of the generator.
inline Polynomial coordinate(const Polynomial &f, size_t power) {
    return Polynomial(detail::make(f.context(), pk_poly_coordinate, f.get(), power));
}

} // namespace polykern

#endif
