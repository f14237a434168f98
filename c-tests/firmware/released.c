/* Corrects errors and erasures in a Reed-Solomon (255, 223) block, in an 8 KiB buffer, with no heap and no stdio.
 * It is written against version 0.1, with handles, and must keep working unchanged.
 *
 * The field is GF(2)[a] / (a^8 + a^4 + a^3 + a^2 + 1), and a block is the coefficients of a multiple of
 * (x - a) ... (x - a^32). The decoder is Sugiyama's, with Forney's formula for the values. It corrects e errors and
 * f erasures whenever 2e + f <= 32. */
#include <polykern.h>
#include <string.h>

enum { N = 255, PARITY = 32, UNCORRECTABLE = 100 };

#define TRY(call) do { pk_status status = (call); if (status != PK_OK) return status; } while (0)

static unsigned char memory[8192];
static pk_context *ctx;
static pk_ring *field;
static uint8_t powers[N]; /* of a */

/* A byte is an element of the field. Pads with zeros. */
static pk_status to_bytes(uint8_t *bytes, size_t room, const pk_poly *f) {
    static uint8_t all[N];
    size_t len = N;
    TRY(pk_poly_to_u8(ctx, all, &len, f));
    for (size_t i = 0; i < room; i++) bytes[i] = i < len ? all[i] : 0;
    return PK_OK;
}

/* Starts afresh. Freeing the context frees every handle of the block before. */
static pk_status start(void) {
    static const uint64_t bits = 0x11d;
    pk_ring *gf2;
    pk_poly *modulus;
    powers[0] = 1;
    for (size_t i = 1; i < N; i++) powers[i] = (uint8_t)(powers[i - 1] << 1 ^ (powers[i - 1] >> 7) * bits);
    pk_context_free(ctx);
    TRY(pk_context_init(&ctx, memory, sizeof memory));
    TRY(pk_ring_gf2(ctx, &gf2));
    TRY(pk_poly_from_bits(ctx, &modulus, gf2, &bits, 1));
    return pk_ring_extension(ctx, &field, modulus, NULL);
}

/* Multiplies *f by c0 + c1 x. */
static pk_status times_linear(pk_poly **f, uint8_t c0, uint8_t c1) {
    const uint8_t coefficients[] = {c0, c1};
    pk_poly *linear, *old = *f;
    TRY(pk_poly_from_u8(ctx, &linear, field, coefficients, 2));
    TRY(pk_poly_mul(ctx, f, old, linear));
    pk_poly_free(ctx, linear), pk_poly_free(ctx, old);
    return PK_OK;
}

/* Sets the first 32 bytes of the block from the other 223. */
static pk_status encode(uint8_t block[N]) {
    pk_poly *generator, *message, *quotient, *parity;
    TRY(start());
    TRY(pk_poly_from_u8(ctx, &generator, field, powers, 1));
    for (size_t i = 1; i <= PARITY; i++) TRY(times_linear(&generator, powers[i], 1));
    memset(block, 0, PARITY);
    TRY(pk_poly_from_u8(ctx, &message, field, block, N));
    TRY(pk_poly_div_rem(ctx, &quotient, &parity, message, generator));
    return to_bytes(block, PARITY, parity);
}

/* Forney: the error that a root of the locator stands for is evaluator(root) / slope(root). */
static pk_status mend(uint8_t block[N], const pk_poly *root, const pk_poly *evaluator, const pk_poly *slope) {
    pk_poly *above, *below, *error;
    uint8_t point, value;
    TRY(pk_poly_evaluate(ctx, &above, evaluator, root));
    TRY(pk_poly_evaluate(ctx, &below, slope, root));
    TRY(pk_poly_div_constant(ctx, &error, above, below));
    TRY(to_bytes(&point, 1, root));
    TRY(to_bytes(&value, 1, error));
    for (size_t place = 0; place < N; place++)
        if (powers[(N - place) % N] == point) block[place] ^= value;
    pk_poly_free(ctx, above), pk_poly_free(ctx, below), pk_poly_free(ctx, error);
    return point ? PK_OK : UNCORRECTABLE;
}

/* Corrects the block, given the distinct places that are known to be lost. */
static pk_status decode(uint8_t block[N], const uint8_t *erased, size_t erasures) {
    static const uint8_t top[PARITY + 1] = {[PARITY] = 1};
    uint8_t low[PARITY];
    pk_poly *received, *points, *syndromes, *known, *modulus, *evaluator, *unused, *found, *locator, *slope;
    pk_factors *roots;
    if (erasures > PARITY) return UNCORRECTABLE;
    TRY(start());
    TRY(pk_poly_from_u8(ctx, &received, field, block, N));
    TRY(pk_poly_from_u8(ctx, &points, field, powers + 1, PARITY));
    TRY(pk_poly_evaluate_each(ctx, &syndromes, received, points, PARITY));
    pk_poly_free(ctx, received), pk_poly_free(ctx, points);
    if (pk_poly_len(syndromes) == 0) return PK_OK;

    /* The key equation: found known syndromes = evaluator modulo x^32, where `known` locates the erasures. */
    TRY(pk_poly_from_u8(ctx, &known, field, powers, 1));
    for (size_t i = 0; i < erasures; i++) {
        TRY(times_linear(&known, 1, powers[erased[i]]));
        TRY(times_linear(&syndromes, 1, powers[erased[i]]));
    }
    TRY(to_bytes(low, PARITY, syndromes));
    pk_poly_free(ctx, syndromes);
    TRY(pk_poly_from_u8(ctx, &syndromes, field, low, PARITY));
    TRY(pk_poly_from_u8(ctx, &modulus, field, top, sizeof top));
    TRY(pk_extended_gcd(ctx, &evaluator, &unused, &found, modulus, syndromes, (ptrdiff_t)(PARITY + erasures + 1) / 2));
    TRY(pk_poly_mul(ctx, &locator, found, known));
    pk_poly_free(ctx, syndromes), pk_poly_free(ctx, modulus), pk_poly_free(ctx, unused);
    pk_poly_free(ctx, found), pk_poly_free(ctx, known);

    /* A locator that does not split into distinct roots means that too much is wrong. */
    if (pk_poly_len(evaluator) >= pk_poly_len(locator)) return UNCORRECTABLE;
    TRY(pk_roots(ctx, &roots, locator));
    if (pk_factors_len(roots) + 1 != pk_poly_len(locator)) return UNCORRECTABLE;
    TRY(pk_poly_derivative(ctx, &slope, locator));
    for (size_t i = 0; i < pk_factors_len(roots); i++) TRY(mend(block, pk_factors_poly(roots, i), evaluator, slope));
    return PK_OK;
}

int main(void) {
    static const struct { size_t errors, erasures; } damage[] = {{0, 0}, {1, 0}, {16, 0}, {0, 32}, {10, 12}, {15, 1}, {17, 0}};
    static uint8_t sent[N], block[N], erased[PARITY];
    for (size_t i = 0; i < N; i++) sent[i] = (uint8_t)(i * i + 7);
    TRY(encode(sent));
    for (size_t round = 0; round < sizeof damage / sizeof *damage; round++) {
        size_t errors = damage[round].errors, erasures = damage[round].erasures;
        memcpy(block, sent, N);
        for (size_t i = 0; i < errors + erasures; i++) {
            size_t place = (round + 37 * i) % N;
            block[place] ^= (uint8_t)(1 + 5 * i);
            if (i < erasures) erased[i] = (uint8_t)place;
        }
        pk_status outcome = decode(block, erased, erasures);
        if (2 * errors + erasures > PARITY) {
            if (outcome != UNCORRECTABLE) return 101;
        } else if (outcome != PK_OK || memcmp(block, sent, N) != 0) {
            return outcome ? outcome : 102;
        }
    }
    pk_context_free(ctx);
    return 0;
}
