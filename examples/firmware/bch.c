/* A binary BCH code over GF(2^13) for a sector of NAND flash, with no heap and no stdio.
 * To run it on an emulated Cortex-M4: c-tests/firmware/run examples/firmware/bch.c
 *
 * Bit j of byte i is the coefficient of x^(8i + j) in a polynomial with the roots a ... a^2T. The decoder corrects up to T
 * bits. Otherwise it fails and leaves the sector alone, unless another codeword is that near. */
#include <polykern.h>

enum { BYTES = 525, T = 8, M = 13, MODULUS = 0x201b, A = 2, A_SQUARED = 4, UNCORRECTABLE = -1 };
enum { CHECK_BITS = M * T, CHECK_BYTES = (CHECK_BITS + 7) / 8 };

#define TRY(call) do { pk_status status = (call); if (status != PK_OK) return status; } while (0)

/* The logarithms take 32 KiB. A Cortex-M0 seldom has that, and does without. */
#ifdef __ARM_ARCH_6M__
#define MAKE_FIELD pk_field_binary16
#define TABLES 0
#else
#define MAKE_FIELD pk_field_binary16_logs
#define TABLES PK_LOGS_BYTES(2, M)
#endif

static unsigned char memory[PK_CONTEXT_BYTES + PK_FIELD_BYTES + TABLES + PK_DIVISOR_OF_BITS_BYTES(CHECK_BITS) +
                            PK_SCRATCH_BYTES(2, CHECK_BITS)];
static pk_context *ctx;
static pk_field *field;
static pk_divisor *generator;

int bch_start(void) {
    uint16_t roots[CHECK_BITS], g[CHECK_BITS + 1];
    uint8_t packed[CHECK_BYTES + 1] = {0};
    uint64_t root = A, power = A;
    size_t degree = 0;
    TRY(pk_context_init(&ctx, memory, sizeof memory));
    TRY(MAKE_FIELD(ctx, &field, M, MODULUS));
    /* Each bit needs a power of its own, so a must have an order of at least 8 BYTES. */
    for (size_t bit = 1; bit < 8 * BYTES; bit++) {
        if (power == 1) return PK_INVALID_ARGUMENT;
        TRY(pk_element_mul(ctx, &power, field, power, A));
    }
    /* With each root, a binary polynomial has its square. */
    for (size_t count = 0; count < T; count++) {
        size_t known = 0;
        while (known < degree && roots[known] != root) known++;
        if (known == degree) do {
            roots[degree++] = (uint16_t)root;
            TRY(pk_element_mul(ctx, &root, field, root, root));
        } while (root != roots[known]);
        TRY(pk_element_mul(ctx, &root, field, root, A_SQUARED));
    }
    TRY(pk_array_with_roots(ctx, g, degree + 1, field, roots, degree));
    for (size_t i = 0; i <= degree; i++) packed[i / 8] |= (uint8_t)(g[i] << i % 8);
    return pk_divisor_of_bits(ctx, &generator, degree, packed, sizeof packed, 0);
}

/* Changes only the first CHECK_BITS bits, to make a codeword of the others. */
int bch_encode(uint8_t sector[BYTES]) {
    uint8_t rest[CHECK_BYTES];
    bool is_clean;
    TRY(pk_divisor_remainder(ctx, rest, CHECK_BYTES, &is_clean, generator, sector, BYTES));
    for (size_t i = 0; i < CHECK_BYTES; i++) sector[i] ^= rest[i];
    return 0;
}

int bch_decode(uint8_t sector[BYTES]) {
    uint8_t rest[CHECK_BYTES];
    uint16_t bits[CHECK_BITS], syndromes[T], locator[T + 1], reversed[T + 1], points[T];
    size_t errors, found, places[T];
    bool is_clean;

    /* The syndromes are the values at a, a^3 and so on, where the sector agrees with its remainder. */
    TRY(pk_divisor_remainder(ctx, rest, CHECK_BYTES, &is_clean, generator, sector, BYTES));
    if (is_clean) return 0;
    for (size_t i = 0; i < CHECK_BITS; i++) bits[i] = rest[i / 8] >> i % 8 & 1;
    TRY(pk_array_evaluate_powers(ctx, syndromes, T, field, bits, CHECK_BITS, A, A_SQUARED));

    /* Their recurrence is the locator. Backwards, it has the root a^i for each wrong bit i. */
    if (pk_array_berlekamp_massey_odd(ctx, locator, T + 1, &errors, field, syndromes, T)) return UNCORRECTABLE;
    for (size_t i = 0; i <= errors; i++) reversed[i] = locator[errors - i];
    TRY(pk_array_split(ctx, points, errors, &found, field, reversed, errors + 1));
    if (found != errors || pk_array_logs(ctx, places, field, points, errors, A, 8 * BYTES)) return UNCORRECTABLE;
    for (size_t i = 0; i < errors; i++) sector[places[i] / 8] ^= (uint8_t)(1 << places[i] % 8);
    return 0;
}

#ifndef NO_MAIN
#include <string.h>

static uint32_t draw(uint32_t bound) {
    static uint32_t state;
    return ((state = state * 1664525 + 1013904223) >> 8) % bound;
}

/* Every count of errors that can be corrected, and some that cannot. */
int main(void) {
    static uint8_t sent[BYTES], received[BYTES], sector[BYTES];
    TRY(bch_start());
    for (size_t round = 0; round < 4 * (T + 4); round++) {
        size_t errors = round / 4, changed = 0;
        for (size_t i = 0; i < BYTES; i++) sent[i] = (uint8_t)draw(256);
        TRY(bch_encode(sent));
        memcpy(received, sent, BYTES);
        for (size_t done = 0; done < errors;) {
            size_t place = draw(8 * BYTES), bit = (size_t)1 << place % 8;
            if (!((received[place / 8] ^ sent[place / 8]) & bit)) received[place / 8] ^= (uint8_t)bit, done++;
        }
        int status = bch_decode(memcpy(sector, received, BYTES));
        if (errors <= T ? status || memcmp(sector, sent, BYTES) : status && memcmp(sector, received, BYTES)) return 1;
        if (status) continue;
        /* Whatever was accepted is a codeword within reach. */
        TRY(bch_encode(memcpy(sent, sector, BYTES)));
        for (size_t i = 0; i < 8 * BYTES; i++) changed += (sector[i / 8] ^ received[i / 8]) >> i % 8 & 1;
        if (changed > T || memcmp(sector, sent, BYTES)) return 2;
    }
    return 0;
}
#endif
