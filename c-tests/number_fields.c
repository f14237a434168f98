/* Number fields, each call on a case whose answer is known. */
#include "check.h"

int main(void) {
    pk_context *ctx;
    pk_ring *rationals, *field, *gaussian, *refused;
    pk_poly *gcd, *part;
    pk_factors *factors;
    OK(pk_context_new(&ctx));
    OK(pk_ring_rationals(ctx, &rationals));
    OK(pk_ring_number_field(ctx, &field, parse(ctx, rationals, "x^2 - 5"), "r"));
    OK(pk_gcd(ctx, &gcd, parse(ctx, field, "x^2 - x - 1"), parse(ctx, field, "x^2 - r*x + 1")));
    CHECK(prints(ctx, gcd, "x + (-1/2*r - 1/2)"));
    OK(pk_poly_coordinate(ctx, &part, gcd, 0));
    CHECK(prints(ctx, part, "x - 1/2") && pk_ring_equal(pk_poly_ring(part), rationals));
    CHECK(pk_poly_coordinate(ctx, &part, gcd, 2) == PK_INVALID_ARGUMENT && !part);
    CHECK(pk_poly_coordinate(ctx, &part, parse(ctx, rationals, "x"), 0) == PK_UNSUPPORTED);

    OK(pk_ring_gaussian_rationals(ctx, &gaussian));
    OK(pk_factor(ctx, &factors, parse(ctx, gaussian, "x^2 + 1")));
    CHECK(pk_factors_len(factors) == 2 && prints(ctx, pk_factors_poly(factors, 1), "x + I"));
    CHECK(pk_gcd(ctx, &part, gcd, parse(ctx, gaussian, "x")) == PK_MISMATCH);

    CHECK(pk_ring_number_field(ctx, &refused, parse(ctx, rationals, "x^4 + 4"), NULL) == PK_NOT_A_FIELD && !refused);
    CHECK(pk_ring_number_field(ctx, &refused, parse(ctx, rationals, "x^2 + 2"), "I") == PK_INVALID_ARGUMENT);
    CHECK(pk_ring_number_field(ctx, &refused, gcd, NULL) == PK_INVALID_ARGUMENT);
    CHECK(pk_ring_number_field(ctx, &refused, NULL, NULL) == PK_INVALID_ARGUMENT);
    pk_context_free(ctx);
    return 0;
}
