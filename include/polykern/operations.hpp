// A function for each operation on exact polynomials. polykern.h describes each under the like name.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef POLYKERN_OPERATIONS_HPP
#define POLYKERN_OPERATIONS_HPP

#include "values.hpp"

#include <array>
#include <optional>
#include <tuple>

namespace polykern {

// A variable, given as itself, by its name or by its index.
class Variable {
public:
    Variable(const Polynomial &variable) : name_(variable.text()) {}
    Variable(std::string name) : name_(std::move(name)) {}
    Variable(const char *name) : name_(name) {}
    template <class Integer, detail::IfInteger<Integer> = 0> Variable(Integer index) : index_(index) {}

    size_t in(const Polynomial &f) const { return index_ ? *index_ : f.ring().index_of(name_); }

private:
    std::string name_;
    std::optional<size_t> index_;
};

struct Division { Polynomial quotient, remainder; };
struct Cofactors { Polynomial gcd, left, right; };
struct Combination { Polynomial remainder, s, t; };
struct Content { Polynomial content, primitive; };
struct Components { Polynomial outer, inner; };
struct Integral { RationalFunction rational, rest; };
struct Power { Polynomial factor; uint64_t multiplicity; };
struct Term { Polynomial numerator, denominator; uint64_t power; };
// The value is a polynomial, or an integer.
class Assignment {
public:
    Assignment(Variable x, Polynomial value) : variable(std::move(x)), value_(std::move(value)) {}
    template <class Integer, detail::IfInteger<Integer> = 0>
    Assignment(Variable x, Integer value) : variable(std::move(x)), digits_(std::to_string(value)) {}

    Polynomial value_in(const PolynomialRing &ring) const { return digits_.empty() ? value_ : ring.parse(digits_); }

    Variable variable;

private:
    Polynomial value_;
    std::string digits_;
};

// `slope` and `where` are empty unless the factor lies outside the field.
struct Separated { Polynomial h1, h2; std::optional<Polynomial> slope, where; };

// Each of these is a vector, with what else the result says.
struct Factors : std::vector<Power> { Polynomial unit; };
struct Chain : std::vector<Polynomial> { bool is_complete = true; };
// With parameters, the polynomial and the numerator of each term are divided by a scale. Otherwise that is 1.
struct PartialFractions : std::vector<Term> {
    Polynomial poly, poly_scale;
    std::vector<Polynomial> scales;
};
struct Separation : std::vector<Separated> { bool is_complete = true; };
struct Basis : std::vector<Polynomial> {
    std::vector<Polynomial> units;
    // For each operand, that of each element.
    std::vector<std::vector<uint64_t>> exponents;
};

struct Fraction { Factors numerator, denominator; };

// The product, which reads back as the polynomial.
inline std::ostream &operator<<(std::ostream &out, const Factors &factors) {
    out << '(' << factors.unit << ')';
    for (const auto &[factor, multiplicity] : factors) out << " * (" << factor << ")^" << multiplicity;
    return out;
}

// The order is limbs, from the lowest.
struct Order { std::vector<uint64_t> order; bool is_irreducible, is_primitive; };

namespace detail {
inline const pk_poly *plain(const Polynomial &f) noexcept { return f.get(); }
template <class T> const T &plain(const T &argument) noexcept { return argument; }

// The one result of function(context, out, f, arguments...).
template <class Function, class... Arguments> auto on(Function function, const Polynomial &f, const Arguments &...arguments) {
    return make(f.context(), function, f.get(), plain(arguments)...);
}

// As on, for a function whose outputs are N polynomials, which become the fields of a Result.
template <class Result, size_t N, class Function, class... Arguments>
Result parts(Function function, const Polynomial &f, const Arguments &...arguments) {
    std::array<pk_poly *, N> handles{};
    const auto call = [&](auto &...outs) {
        check(f.context(), function(f.context(), &outs..., f.get(), plain(arguments)...));
        return Result{Polynomial(Poly(f.context(), outs))...};
    };
    return std::apply(call, handles);
}

inline std::optional<Polynomial> maybe(Polynomial f) { return f.get() ? std::optional(std::move(f)) : std::nullopt; }

inline std::vector<const pk_poly *> handles(const std::vector<Polynomial> &polys) {
    std::vector<const pk_poly *> all;
    for (const Polynomial &f : polys) all.push_back(f.get());
    return all;
}

template <class List, class Item> List listed(size_t len, Item item) {
    List list;
    list.reserve(len);
    for (size_t i = 0; i < len; i++) list.push_back(item(i));
    return list;
}

inline std::vector<Polynomial> polys(const Owned<pk_polys> &list) {
    const auto item = [&](size_t i) { return Polynomial(list.context(), pk_polys_poly(list, i)); };
    return listed<std::vector<Polynomial>>(pk_polys_len(list), item);
}

inline Factors factors(pk_context *context, const pk_factors *list) {
    Factors all = listed<Factors>(pk_factors_len(list), [&](size_t i) {
        return Power{{context, pk_factors_poly(list, i)}, pk_factors_multiplicity(list, i)};
    });
    all.unit = {context, pk_factors_unit(list)};
    return all;
}

inline Factors factors(const Owned<pk_factors> &list) { return factors(list.context(), list); }

inline Chain chain(pk_context *context, const pk_chain *list) {
    Chain all = listed<Chain>(pk_chain_len(list), [&](size_t i) { return Polynomial(context, pk_chain_poly(list, i)); });
    all.is_complete = pk_chain_is_complete(list);
    return all;
}

inline std::vector<Chain> chains(const Owned<pk_chains> &list) {
    const auto item = [&](size_t i) { return chain(list.context(), pk_chains_chain(list, i)); };
    return listed<std::vector<Chain>>(pk_chains_len(list), item);
}

inline Separation separation(const Owned<pk_separation> &list) {
    auto all = listed<Separation>(pk_separation_len(list), [&](size_t i) {
        const auto part = [&](auto read) { return Polynomial(list.context(), read(list, i)); };
        return Separated{part(pk_separation_h1), part(pk_separation_h2), maybe(part(pk_separation_slope)),
                         maybe(part(pk_separation_where))};
    });
    all.is_complete = pk_separation_is_complete(list);
    return all;
}
} // namespace detail

// Arithmetic

template <class Integer, detail::IfInteger<Integer> = 0> Polynomial pow(const Polynomial &f, Integer exponent) {
    if (exponent < Integer(1) && exponent != 0) throw Error(PK_INVALID_ARGUMENT, "a negative power needs a RationalFunction");
    return Polynomial(detail::on(pk_poly_pow, f, static_cast<uint64_t>(exponent)));
}

template <class Integer, detail::IfInteger<Integer> = 0> RationalFunction pow(const RationalFunction &f, Integer exponent) {
    const auto word = static_cast<int64_t>(exponent);
    if (std::is_unsigned_v<Integer> && word < 0) throw Error(PK_LIMIT, "an exponent is past the limit of 2^63 - 1");
    return RationalFunction(detail::make(f.context(), pk_rational_pow, f.get(), word));
}

inline Division div_rem(const Polynomial &f, const Polynomial &g) { return detail::parts<Division, 2>(pk_poly_div_rem, f, g); }
inline Polynomial operator%(const Polynomial &f, const Polynomial &g) { return div_rem(f, g).remainder; }
inline Polynomial &operator%=(Polynomial &f, const Polynomial &g) { return f = f % g; }
inline std::optional<Polynomial> div_exact(const Polynomial &f, const Polynomial &g) {
    return detail::maybe(Polynomial(detail::on(pk_poly_div_exact, f, g)));
}
inline bool is_divisible_by(const Polynomial &f, const Polynomial &g) {
    return detail::answer(f.context(), pk_poly_is_divisible_by, f.get(), g.get());
}
inline Polynomial pow_mod(const Polynomial &f, uint64_t exponent, const Polynomial &modulus) {
    return Polynomial(detail::on(pk_poly_pow_mod, f, &exponent, size_t{1}, modulus));
}
inline Polynomial compose(const Polynomial &g, const Polynomial &h) { return Polynomial(detail::on(pk_compose, g, h)); }
inline Polynomial evaluate(const Polynomial &f, const Polynomial &point) {
    return Polynomial(detail::on(pk_poly_evaluate, f, point));
}
template <class Integer, detail::IfInteger<Integer> = 0> Polynomial evaluate(const Polynomial &f, Integer point) {
    return evaluate(f, f.ring()(point));
}
inline std::vector<Polynomial> values(const Polynomial &f, const std::vector<Polynomial> &points) {
    return detail::polys(detail::on(pk_poly_values, f, detail::handles(points).data(), points.size()));
}
inline std::vector<Polynomial> taylor(const Polynomial &f, const Polynomial &base) {
    return detail::polys(detail::on(pk_taylor, f, base));
}

// In a chosen variable

// The total degree, and -1 for zero.
inline int64_t degree(const Polynomial &f) noexcept { return pk_poly_degree(f.get()); }
inline size_t term_count(const Polynomial &f) { return detail::answer(f.context(), pk_poly_term_count, f.get()); }
inline int64_t degree(const Polynomial &f, const Variable &x) {
    return detail::answer(f.context(), pk_poly_degree_in, f.get(), x.in(f));
}
inline Polynomial coefficient(const Polynomial &f, const Variable &x, uint64_t power) {
    return Polynomial(detail::on(pk_poly_coefficient_in, f, x.in(f), power));
}
inline Polynomial leading_coefficient(const Polynomial &f, const Variable &x = 0) {
    return Polynomial(detail::on(pk_poly_leading_coefficient_in, f, x.in(f)));
}
inline std::vector<Polynomial> coefficients(const Polynomial &f, const Variable &x = 0) {
    return detail::polys(detail::on(pk_poly_coefficients_in, f, x.in(f)));
}
inline Polynomial derivative(const Polynomial &f, const Variable &x = 0) {
    return Polynomial(detail::on(pk_poly_partial_derivative, f, x.in(f)));
}
inline Content content(const Polynomial &f, const Variable &x = 0) {
    return detail::parts<Content, 2>(pk_poly_content_in, f, x.in(f));
}
inline Polynomial pseudo_remainder(const Polynomial &f, const Polynomial &g, const Variable &x = 0) {
    return Polynomial(detail::on(pk_poly_pseudo_remainder, f, g, x.in(f)));
}
// All at once, as in substitute(f, {{x, y + 1}, {y, 3}}).
inline Polynomial substitute(const Polynomial &f, const std::vector<Assignment> &assignments) {
    std::vector<size_t> variables;
    std::vector<Polynomial> values;
    for (const Assignment &each : assignments) variables.push_back(each.variable.in(f)), values.push_back(each.value_in(f.ring()));
    return Polynomial(detail::on(pk_poly_substitute, f, variables.data(), detail::handles(values).data(), values.size()));
}
inline RationalFunction substitute(const RationalFunction &f, const std::vector<Assignment> &assignments) {
    return substitute(f.numerator(), assignments) / substitute(f.denominator(), assignments);
}
inline RationalFunction derivative(const RationalFunction &f, const Variable &x = 0) {
    const Polynomial n = f.numerator(), d = f.denominator();
    return (derivative(n, x) * d - n * derivative(d, x)) / (d * d);
}

// Gcds

inline Polynomial gcd(const Polynomial &f, const Polynomial &g) { return Polynomial(detail::on(pk_gcd, f, g)); }
inline Polynomial lcm(const Polynomial &f, const Polynomial &g) { return Polynomial(detail::on(pk_lcm, f, g)); }
inline Cofactors cofactors(const Polynomial &f, const Polynomial &g) {
    return detail::parts<Cofactors, 3>(pk_gcd_with_cofactors, f, g);
}
inline Combination extended_gcd(const Polynomial &f, const Polynomial &g, ptrdiff_t below = -1) {
    return detail::parts<Combination, 3>(pk_extended_gcd, f, g, below);
}
inline Polynomial minimal_polynomial(const Polynomial &terms, size_t count) {
    return Polynomial(detail::on(pk_minimal_polynomial, terms, count));
}
inline Basis basis(const PolynomialRing &ring, const std::vector<Polynomial> &operands) {
    pk_context *context = ring.context();
    const auto found = detail::make(context, pk_ring_basis, ring.get(), detail::handles(operands).data(), operands.size());
    auto all = detail::listed<Basis>(pk_basis_len(found), [&](size_t i) { return Polynomial(context, pk_basis_poly(found, i)); });
    for (size_t operand = 0; operand < operands.size(); operand++) {
        const auto exponent = [&](size_t i) { return pk_basis_exponent(found, operand, i); };
        all.units.emplace_back(context, pk_basis_unit(found, operand));
        all.exponents.push_back(detail::listed<std::vector<uint64_t>>(all.size(), exponent));
    }
    return all;
}

// Factors

inline Factors squarefree(const Polynomial &f) { return detail::factors(detail::on(pk_squarefree, f)); }
inline Factors factor(const Polynomial &f) { return detail::factors(detail::on(pk_factor, f)); }
inline Factors distinct_degrees(const Polynomial &f) { return detail::factors(detail::on(pk_distinct_degrees, f)); }
inline Factors roots(const Polynomial &f) { return detail::factors(detail::on(pk_roots, f)); }
inline Polynomial radical(const Polynomial &f) { return Polynomial(detail::on(pk_radical, f)); }
inline bool is_squarefree(const Polynomial &f) { return detail::answer(f.context(), pk_is_squarefree, f.get()); }
inline bool is_irreducible(const Polynomial &f) { return detail::answer(f.context(), pk_is_irreducible, f.get()); }
inline std::optional<Polynomial> root(const Polynomial &f, uint64_t k) {
    return detail::maybe(Polynomial(detail::on(pk_root, f, k)));
}
inline Order order(const Polynomial &f) {
    const auto found = detail::on(pk_poly_order, f, nullptr, size_t{0}, size_t{1});
    size_t len = 0;
    pk_order_value(f.context(), nullptr, &len, found);
    std::vector<uint64_t> limbs(len);
    detail::check(f.context(), pk_order_value(f.context(), limbs.data(), &len, found));
    return {limbs, pk_order_is_irreducible(found), pk_order_is_primitive(found)};
}

// Compositions

inline Chain decompose(const Polynomial &f) { return detail::chain(f.context(), detail::on(pk_decompose, f)); }
inline std::optional<Components> decompose(const Polynomial &f, size_t outer) {
    auto found = detail::parts<Components, 2>(pk_decompose_outer, f, outer);
    return found.outer.get() ? std::optional(found) : std::nullopt;
}
inline std::vector<Chain> decompose_all(const Polynomial &f) { return detail::chains(detail::on(pk_decompose_all, f)); }
inline Separation separate(const Polynomial &f1, const Polynomial &f2, size_t outer = 0, bool closure = false) {
    return detail::separation(detail::on(pk_separate, f1, f2, outer, closure));
}

// Rational functions. Over Z the results belong to Q.

inline Fraction cancel(const RationalFunction &f) {
    const auto found = detail::on(pk_cancel, f.numerator(), f.denominator());
    return {detail::factors(f.context(), pk_fraction_numerator(found)),
            detail::factors(f.context(), pk_fraction_denominator(found))};
}
namespace detail {
inline PartialFractions terms(pk_context *context, const pk_partial_fractions *sum) {
    auto all = listed<PartialFractions>(pk_partial_fractions_len(sum), [&](size_t i) {
        return Term{{context, pk_partial_fractions_numerator(sum, i)},
                    {context, pk_partial_fractions_denominator(sum, i)}, pk_partial_fractions_power(sum, i)};
    });
    all.poly = {context, pk_partial_fractions_poly(sum)};
    all.poly_scale = {context, pk_partial_fractions_poly_scale(sum)};
    for (size_t i = 0; i < all.size(); i++) all.scales.emplace_back(context, pk_partial_fractions_scale(sum, i));
    return all;
}
} // namespace detail
inline PartialFractions apart(const RationalFunction &f) {
    return detail::terms(f.context(), detail::on(pk_apart, f.numerator(), f.denominator()));
}
// Over irreducible denominators in x. Any other variables are parameters.
inline PartialFractions apart_complete(const RationalFunction &f, const Variable &x = 0) {
    const auto n = f.numerator();
    return detail::terms(f.context(), detail::on(pk_apart_complete, n, f.denominator(), x.in(n)));
}
// Here both parts stay in the ring of f.
inline Integral hermite(const RationalFunction &f) {
    const auto [n1, d1, n2, d2] = detail::parts<std::array<Polynomial, 4>, 4>(pk_hermite, f.numerator(), f.denominator());
    return {f.ring()(n1 / d1), f.ring()(n2 / d2)};
}

} // namespace polykern

#endif
