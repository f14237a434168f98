/* Passes GMP's integers and rationals to polykern and back. It is optional: only a program that includes it needs GMP.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Coefficients go from the constant term up, and mean what they do in pk_poly_from_limbs. Pass an array of mpz_t or
 * mpq_t by its first item, `array[0]`, or one number with a length of 1. A ring of several variables takes an array as a
 * polynomial in the first, and gives only constants. For the rest, use pk_poly_from_terms and pk_poly_to_terms.
 * Scratch comes from malloc, and outputs grow by GMP's allocator. */

#ifndef POLYKERN_GMP_H
#define POLYKERN_GMP_H

#include "polykern.h"

#include <gmp.h>
#include <stdlib.h>

/* The caller owns `*out`. */
static inline pk_status pk_poly_from_mpz(pk_context *ctx, pk_poly **out, const pk_ring *ring, mpz_srcptr low_first,
                                         size_t len) {
    size_t count = 0, used = 0;
    if (len && !low_first) return pk_poly_from_limbs(ctx, out, ring, NULL, len, NULL, 0);
    for (size_t i = 0; i < len; i++) count += (mpz_sizeinbase(low_first + i, 2) + 63) / 64;
    uint64_t *limbs = (uint64_t *)calloc(count + len / 2 + 1, sizeof *limbs);
    if (!limbs && out) *out = NULL;
    if (!limbs) return PK_OUT_OF_MEMORY;
    int32_t *sizes = (int32_t *)(limbs + count);
    for (size_t i = 0; i < len; i++) {
        size_t written;
        mpz_export(limbs + used, &written, -1, sizeof *limbs, 0, 0, low_first + i);
        sizes[i] = mpz_sgn(low_first + i) * (int32_t)written;
        used += written;
    }
    const pk_status status = pk_poly_from_limbs(ctx, out, ring, sizes, len, limbs, used);
    free(limbs);
    return status;
}

/* The caller owns `*out`.
 * Statuses: PK_INVALID_ARGUMENT for a fraction over Z, or over GF(2^k) with k > 1, whose integers are an element's bits;
 * PK_DIVISION_BY_ZERO if the characteristic divides a denominator. */
static inline pk_status pk_poly_from_mpq(pk_context *ctx, pk_poly **out, const pk_ring *ring, mpq_srcptr low_first,
                                         size_t len) {
    if (len && !low_first) return pk_poly_from_mpz(ctx, out, ring, NULL, len);
    if (out) *out = NULL;
    /* The numerators over one denominator, and then that. */
    mpz_ptr whole = (mpz_ptr)calloc(len + 1, sizeof *whole);
    if (!whole) return PK_OUT_OF_MEMORY;
    mpz_init_set_ui(whole + len, 1);
    for (size_t i = 0; i < len; i++) mpz_lcm(whole + len, whole + len, mpq_denref(low_first + i));
    /* GF(2^k) refuses a negative number, and so a fraction. */
    if (mpz_cmp_ui(whole + len, 1) > 0) mpz_neg(whole + len, whole + len);
    for (size_t i = 0; i < len; i++) {
        mpz_init(whole + i);
        if (mpz_sgn(whole + len)) mpz_divexact(whole + i, whole + len, mpq_denref(low_first + i));
        mpz_mul(whole + i, whole + i, mpq_numref(low_first + i));
    }
    pk_poly *numerator = NULL, *denominator = NULL;
    pk_status status = pk_poly_from_mpz(ctx, &numerator, ring, whole, len);
    if (status == PK_OK) status = pk_poly_from_mpz(ctx, &denominator, ring, whole + len, 1);
    if (status == PK_OK) status = pk_poly_div_constant(ctx, out, numerator, denominator);
    pk_poly_free(ctx, numerator), pk_poly_free(ctx, denominator);
    for (size_t i = 0; i <= len; i++) mpz_clear(whole + i);
    free(whole);
    return status;
}

/* Sets each coefficient of f, which must be whole, in an array whose items are `stride` bytes apart. */
static inline pk_status polykern_gmp_set(pk_context *ctx, void *first, size_t stride, size_t *len, const pk_poly *f) {
    size_t needed = 0, count = 0;
    if (!len || (*len && !first)) return pk_poly_to_limbs(ctx, NULL, NULL, NULL, NULL, f);
    pk_status status = pk_poly_to_limbs(ctx, NULL, &needed, NULL, &count, f);
    if (status != PK_OK && status != PK_BUFFER_TOO_SMALL) return status;
    const size_t room = *len;
    if ((*len = needed) > room) return PK_BUFFER_TOO_SMALL;
    uint64_t *limbs = (uint64_t *)calloc(count + needed / 2 + 1, sizeof *limbs), *next = limbs;
    if (!limbs) return PK_OUT_OF_MEMORY;
    int32_t *sizes = (int32_t *)(limbs + count);
    status = pk_poly_to_limbs(ctx, sizes, &needed, limbs, &count, f);
    for (size_t i = 0; status == PK_OK && i < needed; next += abs(sizes[i++])) {
        mpz_ptr out = (mpz_ptr)(void *)((char *)first + i * stride);
        mpz_import(out, (size_t)abs(sizes[i]), -1, sizeof *limbs, 0, 0, next);
        if (sizes[i] < 0) mpz_neg(out, out);
    }
    free(limbs);
    return status;
}

/* Sets integers that are initialised. On entry `*len` is the room, and on return it is the need, which is 0 for zero.
 * Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT if a coefficient is no integer. */
static inline pk_status pk_poly_to_mpz(pk_context *ctx, mpz_ptr low_first, size_t *len, const pk_poly *f) {
    return polykern_gmp_set(ctx, low_first, sizeof *low_first, len, f);
}

/* As pk_poly_to_mpz, with each rational in lowest terms. */
static inline pk_status pk_poly_to_mpq(pk_context *ctx, mpq_ptr low_first, size_t *len, const pk_poly *f) {
    pk_poly *numerator, *denominator;
    size_t one = 1;
    mpz_t common;
    mpz_init(common);
    pk_status status = pk_poly_to_fraction(ctx, &numerator, &denominator, f);
    if (status == PK_OK) status = pk_poly_to_mpz(ctx, common, &one, denominator);
    if (status == PK_OK) status = polykern_gmp_set(ctx, low_first ? mpq_numref(low_first) : NULL, sizeof *low_first, len, numerator);
    for (size_t i = 0; status == PK_OK && i < *len; i++) mpq_set_den(low_first + i, common), mpq_canonicalize(low_first + i);
    pk_poly_free(ctx, numerator), pk_poly_free(ctx, denominator);
    mpz_clear(common);
    return status;
}

#endif
