// Wild decompositions, those of rational functions, and a polynomial in terms of two others.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef POLYKERN_COMPOSITIONS_HPP
#define POLYKERN_COMPOSITIONS_HPP

#include "operations.hpp"

namespace polykern {

// Components from the outermost, as pk_rational_chain describes them.
using RationalChain = std::vector<RationalFunction>;

namespace detail {
inline RationalChain chain(pk_context *context, const pk_rational_chain *list) {
    return listed<RationalChain>(pk_rational_chain_len(list), [&](size_t i) {
        const pk_rational *f = pk_rational_chain_component(list, i);
        return RationalFunction(make(context, pk_rational_new, pk_rational_numerator(f), pk_rational_denominator(f)));
    });
}
} // namespace detail

// Each of these four is as the function without `_wild`, over a field, where wild splits count too.
inline Chain decompose_wild(const Polynomial &f) { return detail::chain(f.context(), detail::on(pk_decompose_wild, f)); }
inline std::optional<Components> decompose_wild(const Polynomial &f, size_t outer) {
    auto found = detail::parts<Components, 2>(pk_decompose_wild_outer, f, outer);
    return found.outer.get() ? std::optional(found) : std::nullopt;
}
inline std::vector<Chain> decompose_wild_all(const Polynomial &f) {
    return detail::chains(detail::on(pk_decompose_wild_all, f));
}
inline Separation separate_wild(const Polynomial &f1, const Polynomial &f2, size_t outer = 0, bool closure = false) {
    return detail::separation(detail::on(pk_separate_wild, f1, f2, outer, closure));
}

// The g in u and v with f = g(h1, h2), if there is one.
inline std::optional<Polynomial> express(const Polynomial &f, const Polynomial &h1, const Polynomial &h2) {
    return detail::maybe(Polynomial(detail::on(pk_express, f, h1, h2)));
}

inline RationalFunction compose(const RationalFunction &g, const RationalFunction &h) {
    return RationalFunction(detail::make(h.context(), pk_rational_compose, g.get(), h.get()));
}
inline RationalChain decompose(const RationalFunction &f) {
    return detail::chain(f.context(), detail::make(f.context(), pk_rational_decompose, f.get()));
}
inline std::optional<RationalChain> decompose(const RationalFunction &f, size_t outer) {
    auto found = detail::chain(f.context(), detail::make(f.context(), pk_rational_decompose_outer, f.get(), outer));
    return found.empty() ? std::nullopt : std::optional(std::move(found));
}
inline std::vector<RationalChain> decompose_all(const RationalFunction &f) {
    const auto list = detail::make(f.context(), pk_rational_decompose_all, f.get());
    const auto item = [&](size_t i) { return detail::chain(f.context(), pk_rational_chains_chain(list, i)); };
    return detail::listed<std::vector<RationalChain>>(pk_rational_chains_len(list), item);
}

} // namespace polykern

#endif
