/* Passes an fmpz_poly of FLINT in, and its square-free factors back, as signs and limbs with no text. */
#include <gmp.h>

#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <polykern.h>
#include <stdio.h>
#include <stdlib.h>

static pk_status from_flint(pk_context *ctx, pk_poly **out, const pk_ring *ring, const fmpz_poly_t f) {
    size_t len = (size_t)fmpz_poly_length(f), room = 1, used = 0;
    for (size_t i = 0; i < len; i++) room += (fmpz_bits(f->coeffs + i) + 63) / 64;
    int32_t *sizes = flint_malloc((len + 1) * sizeof *sizes);
    uint64_t *limbs = flint_malloc(room * sizeof *limbs);
    mpz_t c;
    mpz_init(c);
    for (size_t i = 0; i < len; i++) {
        size_t count;
        fmpz_get_mpz(c, f->coeffs + i);
        mpz_export(limbs + used, &count, -1, sizeof *limbs, 0, 0, c);
        sizes[i] = mpz_sgn(c) * (int32_t)count;
        used += count;
    }
    pk_status status = pk_poly_from_limbs(ctx, out, ring, sizes, len, limbs, used);
    mpz_clear(c), flint_free(sizes), flint_free(limbs);
    return status;
}

static pk_status to_flint(pk_context *ctx, fmpz_poly_t out, const pk_poly *f) {
    size_t len = 0, count = 0, used = 0;
    pk_status status = pk_poly_to_limbs(ctx, NULL, &len, NULL, &count, f); /* Asks for both sizes. */
    fmpz_poly_zero(out);
    if (status != PK_BUFFER_TOO_SMALL) return status;
    int32_t *sizes = flint_malloc(len * sizeof *sizes);
    uint64_t *limbs = flint_malloc(count * sizeof *limbs);
    status = pk_poly_to_limbs(ctx, sizes, &len, limbs, &count, f);
    mpz_t c;
    fmpz_t coefficient;
    mpz_init(c), fmpz_init(coefficient);
    for (size_t i = 0; status == PK_OK && i < len; used += (size_t)abs(sizes[i++])) {
        mpz_import(c, (size_t)abs(sizes[i]), -1, sizeof *limbs, 0, 0, limbs + used);
        if (sizes[i] < 0) mpz_neg(c, c);
        fmpz_set_mpz(coefficient, c);
        fmpz_poly_set_coeff_fmpz(out, (slong)i, coefficient);
    }
    mpz_clear(c), fmpz_clear(coefficient), flint_free(sizes), flint_free(limbs);
    return status;
}

/* What fmpz_poly_factor_squarefree does. */
static pk_status squarefree(fmpz_poly_factor_t out, const fmpz_poly_t f) {
    pk_context *ctx;
    pk_ring *ring = NULL;
    pk_poly *poly = NULL;
    pk_factors *factors = NULL;
    fmpz_poly_t part;
    fmpz_poly_init(part);
    pk_status status = pk_context_new(&ctx);
    if (!status) status = pk_ring_integers(ctx, &ring);
    if (!status) status = from_flint(ctx, &poly, ring, f);
    if (!status) status = pk_squarefree(ctx, &factors, poly);
    if (!status) status = to_flint(ctx, part, pk_factors_unit(factors));
    if (!status) fmpz_poly_get_coeff_fmpz(&out->c, part, 0);
    for (size_t i = 0; !status && i < pk_factors_len(factors); i++) {
        status = to_flint(ctx, part, pk_factors_poly(factors, i));
        if (!status) fmpz_poly_factor_insert(out, part, (slong)pk_factors_multiplicity(factors, i));
    }
    if (status) fprintf(stderr, "%s\n", pk_context_error(ctx));
    fmpz_poly_clear(part);
    pk_context_free(ctx);
    return status;
}

int main(void) {
    fmpz_poly_t a, b, f;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(a), fmpz_poly_init(b), fmpz_poly_init(f), fmpz_poly_factor_init(factors);
    fmpz_poly_set_str(a, "3  -123456789012345678901234567890123456789 0 1");
    fmpz_poly_set_str(b, "2  -7 36893488147419103232");
    fmpz_poly_pow(f, b, 3);
    fmpz_poly_mul(f, f, a);
    fmpz_poly_scalar_mul_si(f, f, -6);

    int right = squarefree(factors, f) == PK_OK && fmpz_equal_si(&factors->c, -6) && factors->num == 2 &&
                fmpz_poly_equal(factors->p, a) && factors->exp[0] == 1 && fmpz_poly_equal(factors->p + 1, b) &&
                factors->exp[1] == 3;
    fmpz_poly_factor_print(factors);
    fmpz_poly_clear(a), fmpz_poly_clear(b), fmpz_poly_clear(f), fmpz_poly_factor_clear(factors);
    return !right;
}
