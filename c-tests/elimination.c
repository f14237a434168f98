/* Resultants, real roots and integrals, each on a case whose answer is known. */
#include "check.h"

static int in_a_buffer(void) {
    static unsigned char memory[4096];
    pk_context *ctx;
    pk_ring *ring;
    pk_poly *out;
    pk_polys *chain;
    OK(pk_context_init(&ctx, memory, sizeof memory));
    OK(pk_ring_zp(ctx, &ring, 101));
    const pk_poly *f = parse(ctx, ring, "x^3 - 2x + 1"), *g = parse(ctx, ring, "x - 2");
    OK(pk_resultant(ctx, &out, g, f, 0));
    CHECK(prints(ctx, out, "5"));
    OK(pk_discriminant(ctx, &out, f, 0));
    CHECK(prints(ctx, out, "5"));
    OK(pk_subresultants(ctx, &chain, f, g, 0));
    CHECK(pk_polys_len(chain) == 3 && prints(ctx, pk_polys_poly(chain, 2), "96"));
    CHECK(pk_resultant(ctx, &out, f, g, 1) == PK_INVALID_ARGUMENT && !out);
    pk_context_free(ctx);
    return 0;
}

int main(void) {
    pk_context *ctx;
    pk_ring *ring;
    pk_poly *out;
    pk_intervals *roots;
    pk_antiderivative *integral;
    char text[64];
    size_t count, len = sizeof text;
    CHECK(!in_a_buffer());
    OK(pk_context_new(&ctx));
    OK(pk_ring_integers(ctx, &ring));
    OK(pk_resultant(ctx, &out, parse(ctx, ring, "x^2 + y^2 - 1"), parse(ctx, ring, "x - y"), 1));
    CHECK(prints(ctx, out, "2*x^2 - 1"));

    const pk_poly *f = parse(ctx, ring, "(x^2 - 2) (2x - 1)^3"), *zero = parse(ctx, ring, "0");
    OK(pk_real_roots(ctx, &roots, f, NULL, NULL, 3));
    CHECK(pk_intervals_len(roots) == 3 && !strcmp(pk_intervals_decimal(roots, 0), "-1.414"));
    CHECK(pk_intervals_multiplicity(roots, 1) == 3 && prints(ctx, pk_intervals_low(roots, 1), "1/2"));
    CHECK(!pk_poly_equal(pk_intervals_low(roots, 2), pk_intervals_high(roots, 2)));
    CHECK(!pk_intervals_decimal(roots, 3) && !pk_intervals_high(roots, 3) && !pk_intervals_len(NULL));
    OK(pk_count_real_roots(ctx, &count, f, zero, pk_intervals_high(roots, 1)));
    CHECK(count == 1);
    pk_intervals_free(ctx, roots);
    CHECK(pk_real_roots(ctx, &roots, zero, NULL, NULL, 3) == PK_INVALID_ARGUMENT && !roots);

    OK(pk_integrate(ctx, &integral, parse(ctx, ring, "x^2 + 2"), parse(ctx, ring, "x^2 + 1")));
    CHECK(pk_antiderivative_len(integral) == 1 && prints(ctx, pk_antiderivative_minimal(integral, 0), "4*c^2 + 1"));
    CHECK(prints(ctx, pk_antiderivative_argument(integral, 0), "x + 2*c") && !pk_antiderivative_argument(integral, 1));
    CHECK(prints(ctx, pk_rational_numerator(pk_antiderivative_rational(integral)), "x"));
    OK(pk_antiderivative_to_text(ctx, text, &len, integral));
    CHECK(!strcmp(text, "x + atan(x)"));
    pk_antiderivative_free(ctx, integral);
    CHECK(pk_integrate(ctx, &integral, f, zero) == PK_DIVISION_BY_ZERO && !integral);
    pk_context_free(ctx);
    return 0;
}
