/* The repeated factors of a polynomial over the integers. */
#include <polykern.h>
#include <stdio.h>

static pk_status run(pk_context *ctx) {
    const int64_t coefficients[] = {-4, 0, 3, 1}; /* x^3 + 3x^2 - 4 = (x - 1) (x + 2)^2 */
    pk_ring *ring;
    pk_poly *f;
    pk_factors *factors;
    pk_status status;
    if ((status = pk_ring_integers(ctx, &ring))) return status;
    if ((status = pk_poly_from_i64(ctx, &f, ring, coefficients, 4))) return status;
    if ((status = pk_squarefree(ctx, &factors, f))) return status;
    for (size_t i = 0; i < pk_factors_len(factors); i++) {
        char text[64];
        size_t len = sizeof text;
        if ((status = pk_poly_to_text(ctx, text, &len, pk_factors_poly(factors, i)))) return status;
        printf("(%s)^%u\n", text, (unsigned)pk_factors_multiplicity(factors, i));
    }
    return PK_OK;
}

int main(void) {
    pk_context *ctx;
    if (pk_context_new(&ctx) != PK_OK) return 1;
    pk_status status = run(ctx);
    if (status != PK_OK) fprintf(stderr, "%s\n", pk_context_error(ctx));
    pk_context_free(ctx); /* This frees every handle too. */
    return status;
}
