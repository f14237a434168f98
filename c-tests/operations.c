/* Each operation gives its known answer, and bad arguments give statuses. */
#include "check.h"

static int squarefree(pk_context *ctx) {
    pk_ring *ring;
    pk_poly *f, *result;
    pk_factors *factors;
    bool answer = true;
    OK(pk_ring_zp(ctx, &ring, 3));
    f = parse(ctx, ring, "2x (x + 1)^4 (x + 2)^3");
    pk_ring_free(ctx, ring);
    for (int32_t algorithm = PK_ALGORITHM_AUTO; algorithm <= PK_ALGORITHM_TOBEY_HOROWITZ; algorithm++) {
        OK(pk_squarefree_with(ctx, &factors, f, algorithm));
        CHECK(pk_factors_len(factors) == 3 && prints(ctx, pk_factors_unit(factors), "2"));
        CHECK(prints(ctx, pk_factors_poly(factors, 1), "x + 2") && pk_factors_multiplicity(factors, 1) == 3);
        CHECK(!pk_factors_poly(factors, 3) && pk_factors_multiplicity(factors, 3) == 0);
        pk_factors_free(ctx, factors);
    }
    CHECK(pk_squarefree_with(ctx, &factors, f, 99) == PK_INVALID_ARGUMENT && !factors);
    CHECK(pk_is_squarefree(ctx, &answer, f) == PK_OK && !answer);
    CHECK(pk_radical(ctx, &result, f) == PK_OK && prints(ctx, result, "x^3 + 2*x"));
    CHECK(pk_root(ctx, &result, f, 2) == PK_OK && !result);
    OK(pk_poly_pow(ctx, &result, f, 3));
    CHECK(pk_root(ctx, &result, result, 3) == PK_OK && pk_poly_equal(result, f));
    return 0;
}

static int arithmetic(pk_context *ctx) {
    pk_ring *ring;
    pk_poly *f, *g, *a, *b, *c;
    pk_polys *digits;
    OK(pk_ring_zp(ctx, &ring, 7));
    f = parse(ctx, ring, "x^2 - 1"), g = parse(ctx, ring, "2x + 2");
    CHECK(pk_poly_add(ctx, &a, f, g) == PK_OK && prints(ctx, a, "x^2 + 2*x + 1"));
    CHECK(pk_poly_sub(ctx, &a, f, f) == PK_OK && pk_poly_len(a) == 0);
    CHECK(pk_poly_div_rem(ctx, &b, &c, f, a) == PK_DIVISION_BY_ZERO && !b && !c);
    CHECK(pk_poly_mul(ctx, &a, g, g) == PK_OK && prints(ctx, a, "4*x^2 + x + 4"));
    CHECK(pk_poly_derivative(ctx, &a, f) == PK_OK && prints(ctx, a, "2*x"));
    CHECK(pk_poly_div_rem(ctx, &b, &c, f, a) == PK_OK && prints(ctx, b, "4*x") && prints(ctx, c, "6"));
    CHECK(pk_gcd(ctx, &a, f, g) == PK_OK && prints(ctx, a, "x + 1"));
    CHECK(pk_gcd_with_cofactors(ctx, &a, &b, &c, f, g) == PK_OK && prints(ctx, b, "x + 6") && prints(ctx, c, "2"));
    OK(pk_taylor(ctx, &digits, f, a));
    CHECK(pk_polys_len(digits) == 3 && prints(ctx, pk_polys_poly(digits, 1), "5") && !pk_polys_poly(digits, 3));
    pk_polys_free(ctx, digits);
    CHECK(pk_poly_pow(ctx, &a, f, UINT64_MAX) == PK_LIMIT);
    return 0;
}

static int decomposition(pk_context *ctx) {
    pk_ring *ring;
    pk_poly *f, *g, *h, *back;
    pk_chains *chains;
    OK(pk_ring_zp(ctx, &ring, 5));
    f = parse(ctx, ring, "x^6 + 2x^4 + x^2 + 3");
    OK(pk_decompose_outer(ctx, &g, &h, f, 2));
    CHECK(prints(ctx, h, "x^3 + x") && pk_compose(ctx, &back, g, h) == PK_OK && pk_poly_equal(back, f));
    CHECK(pk_decompose_outer(ctx, &g, &h, f, 4) == PK_OK && !g && !h);
    CHECK(pk_decompose_outer(ctx, &g, &h, parse(ctx, ring, "x^10 + x"), 5) == PK_WILD);
    OK(pk_decompose_all(ctx, &chains, f));
    CHECK(pk_chains_len(chains) == 2 && !pk_chains_chain(chains, 2) && pk_chain_is_complete(pk_chains_chain(chains, 0)));
    CHECK(pk_chain_len(pk_chains_chain(chains, 1)) == 2 && prints(ctx, pk_chain_poly(pk_chains_chain(chains, 1), 1), "x^2"));
    pk_chains_free(ctx, chains);
    return 0;
}

static int bad_arguments(pk_context *ctx) {
    pk_context *other;
    pk_ring *five, *seven, *foreign;
    pk_poly *f, *g, *out;
    size_t len = 0;
    CHECK(pk_ring_zp(ctx, &five, 561) == PK_NOT_A_FIELD && !five && strstr(pk_context_error(ctx), "composite"));
    CHECK(pk_ring_zp(ctx, &five, 1) == PK_INVALID_ARGUMENT && pk_ring_zp(ctx, NULL, 5) == PK_INVALID_ARGUMENT);
    OK(pk_ring_zp(ctx, &five, 5));
    CHECK(!*pk_context_error(ctx));
    OK(pk_ring_zp(ctx, &seven, 7));
    f = parse(ctx, five, "x^2");
    CHECK(pk_gcd(ctx, &out, f, parse(ctx, seven, "x")) == PK_MISMATCH && !out);
    CHECK(pk_gcd(ctx, &out, f, NULL) == PK_INVALID_ARGUMENT && pk_gcd(NULL, &out, f, f) == PK_INVALID_ARGUMENT);
    CHECK(pk_poly_from_u64(ctx, &out, five, NULL, 3) == PK_INVALID_ARGUMENT);
    CHECK(pk_poly_to_u64(ctx, NULL, &len, f) == PK_BUFFER_TOO_SMALL && len == 3);
    CHECK(pk_poly_from_text(ctx, &out, five, "x^2 3") == PK_SYNTAX && pk_context_error_offset(ctx) == 4);
    CHECK(pk_context_set_option(ctx, 0, 0) == PK_INVALID_ARGUMENT && pk_context_error_offset(ctx) == SIZE_MAX);

    OK(pk_context_new(&other));
    OK(pk_ring_zp(other, &foreign, 5));
    CHECK(pk_radical(other, &out, f) == PK_MISMATCH);
    pk_poly_free(other, f);
    CHECK(pk_poly_copy(other, &g, foreign, f) == PK_OK && prints(other, g, "x^2"));
    CHECK(pk_poly_copy(ctx, &out, seven, g) == PK_MISMATCH);
    pk_context_free(other);
    pk_context_free(NULL);
    pk_poly_free(ctx, NULL);
    CHECK(prints(ctx, f, "x^2") && *pk_status_text(-1));
    return 0;
}

int main(void) {
    pk_context *ctx;
    OK(pk_context_new(&ctx));
    int failed = squarefree(ctx) || arithmetic(ctx) || decomposition(ctx) || bad_arguments(ctx);
    pk_context_free(ctx);
    return failed;
}
