/* Coefficients of every ring pass in and out with no text. */
#include "check.h"

static int small_words(pk_context *ctx) {
    const int64_t given[] = {-1, INT64_MIN, 65521 + 300, 0};
    uint32_t wide[4];
    uint16_t halves[4];
    uint8_t bytes[4];
    size_t len = 4;
    pk_ring *ring;
    pk_poly *f, *g;
    OK(pk_ring_zp(ctx, &ring, 65521));
    OK(pk_poly_from_i64(ctx, &f, ring, given, LENGTH(given)));
    CHECK(pk_poly_to_u16(ctx, halves, &len, f) == PK_OK && len == 3 && halves[0] == 65520 && halves[2] == 300);
    CHECK(halves[1] == 65521 - (UINT64_C(1) << 63) % 65521);
    CHECK(pk_poly_from_u16(ctx, &g, ring, halves, len) == PK_OK && pk_poly_equal(f, g));
    OK(pk_poly_to_u32(ctx, wide, &len, f));
    CHECK(pk_poly_from_u32(ctx, &g, ring, wide, len) == PK_OK && pk_poly_equal(f, g));
    CHECK(pk_poly_to_u8(ctx, bytes, &len, f) == PK_INVALID_ARGUMENT);
    return 0;
}

static int binary_fields(pk_context *ctx) {
    const uint64_t aes = 0x11b, elements[] = {0x53, 0xca}, mask[] = {1, 1};
    const uint8_t integers[] = {3, 2, 1};
    uint64_t words[2];
    size_t len = 2;
    pk_ring *two, *field, *standard;
    pk_poly *f, *g, *product;
    OK(pk_ring_gf2(ctx, &two));
    CHECK(pk_poly_from_bits(ctx, &f, two, mask, 2) == PK_OK && prints(ctx, f, "x^64 + 1"));
    CHECK(pk_poly_to_bits(ctx, words, &len, f) == PK_OK && len == 2 && !memcmp(words, mask, sizeof mask));
    CHECK(pk_ring_extension(ctx, &field, f, NULL) == PK_NOT_A_FIELD);
    CHECK(pk_poly_from_u8(ctx, &f, two, integers, 3) == PK_OK && prints(ctx, f, "x^2 + 1"));
    OK(pk_poly_from_bits(ctx, &f, two, &aes, 1));
    OK(pk_ring_extension(ctx, &field, f, "z"));
    OK(pk_ring_gf(ctx, &standard, two, 8));
    CHECK(pk_ring_words_per_coefficient(field) == 1);
    /* These two bytes are inverses in the field of AES. */
    CHECK(pk_poly_from_words(ctx, &f, field, elements, 1) == PK_OK && prints(ctx, f, "z^6 + z^4 + z + 1"));
    OK(pk_poly_from_words(ctx, &g, standard, elements + 1, 1));
    OK(pk_poly_mul(ctx, &product, f, g));
    CHECK(pk_poly_to_words(ctx, words, &len, product) == PK_OK && len == 1 && words[0] == 1);
    CHECK(pk_poly_to_u64(ctx, words, &len, f) == PK_OK && len == 1 && words[0] == 0x53);
    CHECK(pk_poly_from_u8(ctx, &f, field, integers, 3) == PK_OK && prints(ctx, f, "x^2 + z*x + (z + 1)"));
    CHECK(pk_poly_from_u64(ctx, &f, field, &aes, 1) == PK_INVALID_ARGUMENT);
    CHECK(pk_poly_from_words(ctx, &f, field, &aes, 1) == PK_INVALID_ARGUMENT);
    return 0;
}

static int wide_moduli(pk_context *ctx) {
    /* 2^127 - 1, and 3 (2^64 + 13). */
    const uint64_t prime[] = {UINT64_MAX, INT64_MAX}, composite[] = {39, 3};
    uint64_t words[4];
    size_t len = 4;
    pk_ring *ring;
    pk_chain *chain;
    pk_poly *f;
    OK(pk_ring_zp_limbs(ctx, &ring, prime, 2));
    OK(pk_poly_to_words(ctx, words, &len, parse(ctx, ring, "2^127 x - 1")));
    CHECK(len == 4 && words[0] == UINT64_MAX - 1 && words[1] == INT64_MAX && words[2] == 1 && words[3] == 0);
    CHECK(pk_ring_zp_limbs(ctx, &ring, composite, 2) == PK_NOT_A_FIELD);
    OK(pk_ring_zn_limbs(ctx, &ring, composite, 2));
    f = parse(ctx, ring, "2 (2^64 + 13) x^4 + x^2");
    CHECK(pk_decompose(ctx, &chain, f) == PK_ZERO_DIVISOR);
    CHECK(pk_poly_modulus_factor(ctx, words, &len, f) == PK_OK && len == 2 && words[0] == 13 && words[1] == 1);
    OK(pk_ring_zn(ctx, &ring, 1001));
    CHECK(pk_radical(ctx, &f, parse(ctx, ring, "x^2")) == PK_NOT_A_FIELD);
    return 0;
}

static int rationals(pk_context *ctx) {
    /* (x - 2^64)^2. */
    const int32_t given_sizes[] = {3, -2, 1};
    const uint64_t given_limbs[] = {0, 0, 1, 0, 2, 1};
    int32_t sizes[2];
    int64_t small[2];
    uint64_t limbs[3];
    size_t len = 0, count = 0;
    pk_ring *z, *q, *seven;
    pk_poly *f, *numerator, *denominator;
    pk_factors *factors;
    OK(pk_ring_integers(ctx, &z));
    CHECK(pk_poly_from_limbs(ctx, &f, z, given_sizes, 3, given_limbs, 5) == PK_INVALID_ARGUMENT);
    OK(pk_poly_from_limbs(ctx, &f, z, given_sizes, 3, given_limbs, 6));
    OK(pk_squarefree(ctx, &factors, f));
    CHECK(pk_poly_to_limbs(ctx, NULL, &len, NULL, &count, pk_factors_poly(factors, 0)) == PK_BUFFER_TOO_SMALL);
    CHECK(len == 2 && count == 3);
    OK(pk_poly_to_limbs(ctx, sizes, &len, limbs, &count, pk_factors_poly(factors, 0)));
    CHECK(sizes[0] == -2 && sizes[1] == 1 && limbs[0] == 0 && limbs[1] == 1 && limbs[2] == 1);
    CHECK(pk_poly_from_text(ctx, &f, z, "x/2") == PK_INVALID_ARGUMENT);

    OK(pk_ring_rationals(ctx, &q));
    CHECK(pk_poly_div_constant(ctx, &f, parse(ctx, q, "x"), parse(ctx, q, "0")) == PK_DIVISION_BY_ZERO);
    OK(pk_poly_div_constant(ctx, &f, parse(ctx, q, "4x - 6"), parse(ctx, q, "-28")));
    CHECK(prints(ctx, f, "-1/7*x + 3/14") && pk_poly_to_i64(ctx, small, &len, f) == PK_INVALID_ARGUMENT);
    CHECK(pk_poly_to_fraction(ctx, &numerator, &denominator, f) == PK_OK && prints(ctx, denominator, "14"));
    CHECK(pk_poly_to_i64(ctx, small, &len, numerator) == PK_OK && small[0] == 3 && small[1] == -2);
    OK(pk_ring_zp(ctx, &seven, 7));
    CHECK(pk_poly_copy(ctx, &f, seven, f) == PK_DIVISION_BY_ZERO);
    CHECK(pk_poly_copy(ctx, &f, seven, parse(ctx, q, "x/2 - 1")) == PK_OK && prints(ctx, f, "4*x + 6"));
    return 0;
}

int main(void) {
    pk_context *ctx;
    OK(pk_context_new(&ctx));
    int failed = small_words(ctx) || binary_fields(ctx) || wide_moduli(ctx) || rationals(ctx);
    pk_context_free(ctx);
    return failed;
}
