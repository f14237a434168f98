/* Several variables: terms as arrays, and the same functions as for one. */
#include "check.h"

static int terms(pk_context *ctx, const pk_ring *ring) {
    const uint64_t exponents[] = {0, 0, 1000000, 1, 0, 0}, too_large[] = {UINT64_MAX, 0};
    const int64_t coefficients[] = {4, 3, -5};
    uint64_t out[4];
    int64_t values[2];
    pk_poly *f, *column, *again;
    size_t count = 1, len = 2;
    OK(pk_poly_from_terms_i64(ctx, &f, ring, exponents, coefficients, 3));
    CHECK(prints(ctx, f, "3*x^1000000*y - 1"));
    CHECK(pk_poly_to_terms(ctx, &column, out, &count, f) == PK_BUFFER_TOO_SMALL && count == 2 && !column);
    OK(pk_poly_to_terms(ctx, &column, out, &count, f));
    OK(pk_poly_to_i64(ctx, values, &len, column));
    CHECK(out[0] == 1000000 && out[1] == 1 && out[2] == 0 && out[3] == 0 && values[0] == 3 && values[1] == -1);
    CHECK(pk_poly_from_terms(ctx, &again, ring, out, column, 2) == PK_OK && prints(ctx, again, "3*x^1000000*y - 1"));
    CHECK(pk_poly_term_count(ctx, &count, f) == PK_OK && count == 2);
    CHECK(pk_poly_from_terms(ctx, &again, ring, out, column, 1) == PK_INVALID_ARGUMENT);
    CHECK(pk_poly_from_terms_i64(ctx, &again, ring, too_large, coefficients, 1) == PK_LIMIT && !again);
    CHECK(pk_poly_from_terms_i64(ctx, &again, ring, exponents, coefficients, SIZE_MAX) == PK_INVALID_ARGUMENT);
    CHECK(pk_poly_to_i64(ctx, values, &len, f) == PK_UNSUPPORTED);
    return 0;
}

static int operations(pk_context *ctx, const pk_ring *ring) {
    const int32_t algorithms[] = {PK_ALGORITHM_AUTO, PK_ALGORITHM_BROWN, PK_ALGORITHM_SPARSE, PK_ALGORITHM_EZ};
    pk_poly *f = parse(ctx, ring, "(x + y)^2 (y + 1)^3"), *g = parse(ctx, ring, "x^2 - y^2"), *out, *left, *right;
    pk_factors *list;
    pk_chain *chain;
    for (size_t i = 0; i < LENGTH(algorithms); i++) {
        OK(pk_gcd_with(ctx, &out, &left, &right, f, g, algorithms[i]));
        CHECK(prints(ctx, out, "x + y") && prints(ctx, right, "x - y"));
    }
    CHECK(pk_gcd_with(ctx, &out, &left, &right, f, g, PK_ALGORITHM_YUN) == PK_INVALID_ARGUMENT && !out);
    OK(pk_squarefree(ctx, &list, f));
    CHECK(pk_factors_len(list) == 2 && prints(ctx, pk_factors_poly(list, 1), "y + 1"));
    OK(pk_squarefree_in(ctx, &list, f, 0, PK_ALGORITHM_EZ_YUN));
    CHECK(pk_factors_len(list) == 1 && prints(ctx, pk_factors_unit(list), "y^3 + 3*y^2 + 3*y + 1"));
    CHECK(pk_squarefree_in(ctx, &list, f, 2, PK_ALGORITHM_AUTO) == PK_INVALID_ARGUMENT);
    OK(pk_decompose(ctx, &chain, parse(ctx, ring, "(x*y + y)^2 + 1")));
    CHECK(prints(ctx, pk_chain_poly(chain, 0), "x^2 + 1") && prints(ctx, pk_chain_poly(chain, 1), "x*y + y"));
    CHECK(pk_poly_partial_derivative(ctx, &out, g, 1) == PK_OK && prints(ctx, out, "-2*y"));
    CHECK(pk_poly_div_exact(ctx, &out, g, parse(ctx, ring, "x - y")) == PK_OK && prints(ctx, out, "x + y"));
    CHECK(pk_poly_div_exact(ctx, &out, f, g) == PK_OK && !out);
    /* An output that is not wanted. */
    CHECK(pk_gcd_with_cofactors(ctx, NULL, NULL, &right, f, g) == PK_OK && prints(ctx, right, "x - y"));
    CHECK(pk_poly_div_rem(ctx, NULL, &out, g, parse(ctx, ring, "x - 1")) == PK_OK && prints(ctx, out, "-y^2 + 1"));
    CHECK(pk_poly_div_exact(ctx, NULL, f, g) == PK_INVALID_ARGUMENT && strspn(pk_version(), "0123456789.") >= 5);
    return 0;
}

static int names(pk_context *ctx, const pk_ring *base) {
    const char *const given[] = {"z", "y", "x"}, *const twice[] = {"t", "t"}, *const missing[] = {"t", NULL};
    pk_ring *ring;
    pk_poly *f, *y;
    pk_polys *values;
    size_t index;
    CHECK(pk_poly_sub(ctx, &f, parse(ctx, base, "x + y"), parse(ctx, base, "y + z")) == PK_MISMATCH && !f);
    CHECK(pk_ring_with_names(ctx, &ring, base, twice, 2) == PK_INVALID_ARGUMENT && !ring);
    CHECK(pk_ring_with_names(ctx, &ring, base, missing, 2) == PK_INVALID_ARGUMENT);
    OK(pk_ring_with_names(ctx, &ring, base, given, 3));
    CHECK(!strcmp(pk_ring_name(ring, 2), "x") && !pk_ring_name(ring, 3) && !pk_ring_name(base, 0));
    CHECK(pk_ring_index_of(ctx, &index, ring, "y") == PK_OK && index == 1);
    OK(pk_poly_sub(ctx, &f, parse(ctx, ring, "x + y"), parse(ctx, ring, "y + z")));
    OK(pk_ring_variable(ctx, &y, ring, "y"));
    CHECK(pk_poly_mul(ctx, &f, f, y) == PK_OK && prints(ctx, f, "-z*y + y*x"));
    CHECK(pk_poly_copy(ctx, &f, ring, parse(ctx, base, "x^2 + z")) == PK_OK && prints(ctx, f, "z + x^2"));
    CHECK(pk_ring_variable(ctx, &y, ring, "w") == PK_MISMATCH && !y);
    CHECK(pk_poly_from_text(ctx, &f, ring, "x + w") == PK_MISMATCH);
    const pk_poly *points[] = {parse(ctx, base, "2"), parse(ctx, base, "-3")};
    OK(pk_poly_values(ctx, &values, parse(ctx, base, "t^2 + 1"), points, 2));
    CHECK(pk_polys_len(values) == 2 && prints(ctx, pk_polys_poly(values, 1), "10"));
    return 0;
}

int main(void) {
    pk_context *ctx;
    pk_ring *integers, *ring;
    OK(pk_context_new(&ctx));
    OK(pk_ring_integers(ctx, &integers));
    CHECK(pk_ring_with_variables(ctx, &ring, integers, 0) == PK_INVALID_ARGUMENT);
    CHECK(pk_ring_with_variables(ctx, &ring, integers, 2) == PK_OK && pk_ring_variables(ring) == 2);
    int failed = terms(ctx, ring) || operations(ctx, ring) || names(ctx, integers);
    pk_context_free(ctx);
    return failed;
}
