/* Factoring, roots, order, the arithmetic beside them, rational functions and separated factors. */
#include "check.h"

static int over_a_field(pk_context *ctx) {
    pk_ring *ring;
    pk_factors *list;
    pk_poly *out, *r, *s, *t;
    bool yes;
    const uint64_t exponent[] = {0, 1};
    OK(pk_ring_zp(ctx, &ring, 7));
    pk_poly *f = parse(ctx, ring, "3 (x - 3)^2 (x + 1) (x^2 + 1)"), *g = parse(ctx, ring, "x^2 + 1");

    OK(pk_factor(ctx, &list, f));
    CHECK(pk_factors_len(list) == 3 && prints(ctx, pk_factors_unit(list), "3"));
    CHECK(prints(ctx, pk_factors_poly(list, 1), "x^2 + 1") && pk_factors_multiplicity(list, 2) == 2);
    OK(pk_distinct_degrees(ctx, &list, f));
    CHECK(prints(ctx, pk_factors_poly(list, 0), "x^2 + 5*x + 4") && pk_factors_multiplicity(list, 1) == 2);
    OK(pk_roots(ctx, &list, f));
    CHECK(pk_factors_len(list) == 2 && prints(ctx, pk_factors_poly(list, 0), "3") && pk_factors_multiplicity(list, 0) == 2);
    CHECK(pk_is_irreducible(ctx, &yes, g) == PK_OK && yes);
    CHECK(pk_is_irreducible(ctx, &yes, f) == PK_OK && !yes);
    CHECK(pk_factor(ctx, &list, parse(ctx, ring, "0")) == PK_INVALID_ARGUMENT && !list);

    CHECK(pk_poly_coefficient(ctx, &out, f, 5) == PK_OK && prints(ctx, out, "3"));
    CHECK(pk_poly_coefficient(ctx, &out, f, SIZE_MAX) == PK_OK && prints(ctx, out, "0"));
    CHECK(pk_poly_evaluate(ctx, &out, g, parse(ctx, ring, "3")) == PK_OK && prints(ctx, out, "3"));
    CHECK(pk_poly_evaluate(ctx, &out, g, g) == PK_INVALID_ARGUMENT);
    CHECK(pk_poly_evaluate_each(ctx, &out, g, parse(ctx, ring, "3x + 2"), 3) == PK_OK);
    CHECK(prints(ctx, out, "x^2 + 3*x + 5"));
    CHECK(pk_lcm(ctx, &out, g, parse(ctx, ring, "2x")) == PK_OK && prints(ctx, out, "x^3 + x"));
    CHECK(pk_poly_pow_mod(ctx, &out, parse(ctx, ring, "x"), exponent, 2, g) == PK_OK && prints(ctx, out, "1"));
    CHECK(pk_poly_pow_mod(ctx, &out, g, exponent, 2, parse(ctx, ring, "0")) == PK_DIVISION_BY_ZERO);
    OK(pk_extended_gcd(ctx, &r, &s, &t, g, parse(ctx, ring, "x"), -1));
    CHECK(prints(ctx, r, "1") && prints(ctx, s, "1") && prints(ctx, t, "6*x"));
    OK(pk_extended_gcd(ctx, &r, &s, &t, parse(ctx, ring, "x^4"), parse(ctx, ring, "x^3 + x^2 + x + 1"), 2));
    CHECK(prints(ctx, r, "6") && prints(ctx, t, "x + 6"));
    OK(pk_minimal_polynomial(ctx, &out, parse(ctx, ring, "x + x^2 + 2x^3 + 3x^4 + 5x^5"), 6));
    CHECK(prints(ctx, out, "x^2 + 6*x + 6"));
    return 0;
}

static int periods(pk_context *ctx) {
    pk_ring *ring;
    pk_order *order;
    const uint64_t factor = 59649589127497217;
    uint64_t limbs[4];
    size_t len = LENGTH(limbs);
    OK(pk_ring_gf2(ctx, &ring));
    OK(pk_poly_order(ctx, &order, parse(ctx, ring, "x^256 + x^10 + x^5 + x^2 + 1"), &factor, 1, 1));
    OK(pk_order_value(ctx, limbs, &len, order));
    CHECK(len == 4 && limbs[3] == UINT64_MAX && pk_order_is_primitive(order));
    pk_order_free(ctx, order);
    OK(pk_poly_order(ctx, &order, parse(ctx, ring, "x"), NULL, 0, 0));
    OK(pk_order_value(ctx, limbs, &len, order));
    CHECK(len == 0 && pk_order_is_irreducible(order) && !pk_order_is_primitive(order));
    return 0;
}

static void count_stage(void *count, const char *stage) { *(int *)count += *stage != 0; }

static int over_the_integers(pk_context *ctx) {
    pk_ring *ring;
    pk_factors *list;
    pk_fraction *a, *square, *back;
    pk_basis *basis;
    pk_partial_fractions *sum;
    pk_separation *found;
    pk_poly *parts[4];
    OK(pk_ring_integers(ctx, &ring));
    const pk_poly *operands[] = {parse(ctx, ring, "x^2 - 1"), parse(ctx, ring, "2 (x + 1)^3")};
    OK(pk_factor(ctx, &list, operands[0]));
    CHECK(pk_factors_len(list) == 2 && prints(ctx, pk_factors_poly(list, 0), "x - 1"));
    CHECK(pk_distinct_degrees(ctx, &list, operands[0]) == PK_UNSUPPORTED);
    OK(pk_roots(ctx, &list, parse(ctx, ring, "(2x - 1)^2 (x^2 - 2)")));
    CHECK(pk_factors_len(list) == 1 && prints(ctx, pk_factors_poly(list, 0), "1/2"));
    int stages = 0;
    bool is_irreducible;
    OK(pk_context_set_progress(ctx, count_stage, &stages));
    OK(pk_is_irreducible(ctx, &is_irreducible, parse(ctx, ring, "x^5 - x - 1")));
    OK(pk_context_set_progress(ctx, NULL, NULL));
    CHECK(is_irreducible && stages > 0);
    OK(pk_apart_complete(ctx, &sum, parse(ctx, ring, "2"), operands[0], 0));
    CHECK(pk_partial_fractions_len(sum) == 2 && prints(ctx, pk_partial_fractions_scale(sum, 1), "1"));
    CHECK(prints(ctx, pk_partial_fractions_poly_scale(sum), "1") && !pk_partial_fractions_scale(sum, 2));
    CHECK(pk_apart_complete(ctx, &sum, operands[0], operands[1], 1) == PK_INVALID_ARGUMENT);
    CHECK(pk_cancel(ctx, &a, operands[0], parse(ctx, ring, "0")) == PK_DIVISION_BY_ZERO && !a);

    OK(pk_extended_gcd(ctx, parts, parts + 1, parts + 2, operands[0], parse(ctx, ring, "2x"), -1));
    CHECK(prints(ctx, parts[0], "1") && prints(ctx, parts[1], "-1") && prints(ctx, parts[2], "1/2*x"));

    OK(pk_cancel(ctx, &a, operands[0], operands[1]));
    OK(pk_fraction_mul(ctx, &square, a, a));
    CHECK(prints(ctx, pk_factors_unit(pk_fraction_numerator(square)), "1/4"));
    CHECK(pk_factors_multiplicity(pk_fraction_denominator(square), 0) == 4);
    OK(pk_fraction_div(ctx, &back, a, square));
    CHECK(prints(ctx, pk_factors_poly(pk_fraction_denominator(back), 0), "x - 1"));
    pk_fraction_free(ctx, back);

    OK(pk_ring_basis(ctx, &basis, ring, operands, 2));
    CHECK(pk_basis_len(basis) == 2 && prints(ctx, pk_basis_poly(basis, 1), "x + 1"));
    CHECK(pk_basis_exponent(basis, 1, 1) == 3 && prints(ctx, pk_basis_unit(basis, 1), "2") && !pk_basis_poly(basis, 2));
    pk_basis_free(ctx, basis);

    OK(pk_apart(ctx, &sum, operands[0], operands[1]));
    CHECK(pk_partial_fractions_len(sum) == 2 && prints(ctx, pk_partial_fractions_poly(sum), "0"));
    CHECK(prints(ctx, pk_partial_fractions_numerator(sum, 1), "-1") && pk_partial_fractions_power(sum, 1) == 2);
    CHECK(prints(ctx, pk_partial_fractions_denominator(sum, 0), "x + 1"));
    pk_partial_fractions_free(ctx, sum);

    OK(pk_hermite(ctx, parts, parts + 1, parts + 2, parts + 3, operands[0], operands[1]));
    CHECK(prints(ctx, parts[0], "1") && prints(ctx, parts[1], "x + 1") && prints(ctx, parts[2], "1/2"));

    OK(pk_separate(ctx, &found, parse(ctx, ring, "x^2"), parse(ctx, ring, "-(x + 5)^2"), 0, true));
    CHECK(pk_separation_len(found) == 1 && pk_separation_is_complete(found) && prints(ctx, pk_separation_h1(found, 0), "x"));
    CHECK(prints(ctx, pk_separation_h2(found, 0), "0") && prints(ctx, pk_separation_slope(found, 0), "x + 5"));
    CHECK(prints(ctx, pk_separation_where(found, 0), "x^2 + 1"));
    pk_separation_free(ctx, found);
    return 0;
}

int main(void) {
    pk_context *ctx;
    OK(pk_context_new(&ctx));
    int failed = over_a_field(ctx) || periods(ctx) || over_the_integers(ctx);
    pk_context_free(ctx);
    return failed;
}
