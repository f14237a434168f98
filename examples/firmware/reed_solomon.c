/* A Reed-Solomon code over GF(2^8), with no heap and no stdio.
 * To run it on an emulated Cortex-M4: c-tests/firmware/run examples/firmware/reed_solomon.c
 *
 * Byte i of a block is the coefficient of x^i in a multiple of (x - a) ... (x - a^PARITY). The decoder corrects e errors
 * beside f erased places whenever 2e + f <= PARITY. Otherwise it fails and leaves the block alone, unless another
 * codeword is that near. */
#include <polykern.h>

enum { N = 255, PARITY = 32, MODULUS = 0x11d, A = 2, UNCORRECTABLE = -1 };
_Static_assert(PARITY < N && N <= 255, "each place of a block needs a point of its own");

#define TRY(call) do { pk_status status = (call); if (status != PK_OK) return status; } while (0)

static unsigned char memory[PK_CONTEXT_BYTES + PK_FIELD_BYTES + PK_LOGS_BYTES(1, 8) + PK_DIVISOR_BYTES(1, PARITY) +
                            PK_SCRATCH_BYTES(1, PARITY + 1)];
static pk_context *ctx;
static pk_field *field;
static pk_divisor *generator;
static uint8_t point_of[N]; /* The point of place i is a^-i. */

int reed_solomon_start(void) {
    uint8_t roots[PARITY], g[PARITY + 1];
    uint64_t inverse;
    TRY(pk_context_init(&ctx, memory, sizeof memory));
    TRY(pk_field_binary8_logs(ctx, &field, 8, MODULUS));
    TRY(pk_element_pow(ctx, &inverse, field, A, -1));
    TRY(pk_array_powers(ctx, point_of, N, field, 1, inverse));
    /* The points differ if a is primitive, and otherwise only for a short code. */
    for (size_t i = 1; i < N; i++)
        if (point_of[i] == 1) return PK_INVALID_ARGUMENT;
    TRY(pk_array_powers(ctx, roots, PARITY, field, A, A));
    TRY(pk_array_with_roots(ctx, g, PARITY + 1, field, roots, PARITY));
    return pk_divisor_new(ctx, &generator, field, g, PARITY + 1, 0);
}

/* Sets the first PARITY bytes from the message in the others. */
int reed_solomon_encode(uint8_t block[N]) {
    for (size_t i = 0; i < PARITY; i++) block[i] = 0;
    return pk_divisor_feed(ctx, block, PARITY, generator, block + PARITY, N - PARITY);
}

int reed_solomon_decode(uint8_t block[N], const uint8_t *erased, size_t erasures) {
    uint8_t rest[PARITY], syndromes[PARITY], of_erasures[PARITY + 1], of_errors[PARITY / 2 + 1], locator[PARITY + 1];
    uint8_t places[PARITY], points[PARITY], values[N], slopes[PARITY];
    size_t errors, count = 0;
    bool is_clean;
    if (erasures > PARITY) return UNCORRECTABLE;

    /* The syndromes S are the values at the generator's roots, where the block agrees with its remainder. */
    TRY(pk_divisor_remainder(ctx, rest, PARITY, &is_clean, generator, block, N));
    if (is_clean) return 0;
    TRY(pk_array_evaluate_powers(ctx, syndromes, PARITY, field, rest, PARITY, A, A));

    /* The locator of the erasures cancels them from S. What is left has the locator of the errors as its recurrence. */
    for (; count < erasures; count++) {
        if (erased[count] >= N) return UNCORRECTABLE;
        points[count] = point_of[places[count] = erased[count]];
    }
    TRY(pk_array_with_roots(ctx, of_erasures, erasures + 1, field, points, erasures));
    TRY(pk_array_mul(ctx, rest, PARITY, field, syndromes, PARITY, of_erasures, erasures + 1));
    if (pk_array_berlekamp_massey(ctx, of_errors, (PARITY - erasures) / 2 + 1, &errors, field, rest + erasures, PARITY - erasures))
        return UNCORRECTABLE;

    /* Chien: its roots are the points of the errors. */
    TRY(pk_array_evaluate(ctx, values, field, of_errors, errors + 1, point_of, N));
    for (size_t i = 0; i < N; i++)
        if (values[i] == 0) points[count] = point_of[places[count] = (uint8_t)i], count++;
    if (count != erasures + errors) return UNCORRECTABLE;

    /* Forney: with the whole locator L, the error at a point is (S L mod x^count) / L' there. */
    TRY(pk_array_mul(ctx, locator, count + 1, field, of_errors, errors + 1, of_erasures, erasures + 1));
    TRY(pk_array_mul(ctx, rest, count, field, syndromes, count, locator, count));
    TRY(pk_array_evaluate(ctx, values, field, rest, count, points, count));
    TRY(pk_array_derivative(ctx, rest, count, field, locator, count + 1));
    TRY(pk_array_evaluate(ctx, slopes, field, rest, count, points, count));
    if (pk_array_div_each(ctx, values, field, slopes, count)) return UNCORRECTABLE;
    for (size_t i = 0; i < count; i++) block[places[i]] ^= values[i];
    return 0;
}

#ifndef NO_MAIN
#include <string.h>

static uint32_t draw(uint32_t bound) {
    static uint32_t state;
    return ((state = state * 1664525 + 1013904223) >> 8) % bound;
}

/* Every count of erasures, with as many errors as can be corrected beside them, with fewer, and with too many. */
int main(void) {
    static uint8_t sent[N], received[N], block[N], erased[PARITY];
    TRY(reed_solomon_start());
    for (size_t round = 0; round < 3 * (PARITY + 1); round++) {
        size_t erasures = round / 3, most = (PARITY - erasures) / 2, changed = 0;
        size_t errors = round % 3 == 0 ? most : round % 3 == 1 ? draw(most + 1) : most + 1 + draw(3);
        for (size_t i = 0; i < N; i++) sent[i] = (uint8_t)draw(256);
        TRY(reed_solomon_encode(sent));
        memcpy(received, sent, N);
        for (size_t done = 0; done < erasures + errors;) {
            size_t place = draw(N);
            if (received[place] != sent[place]) continue;
            received[place] ^= (uint8_t)(1 + draw(255));
            if (done++ < erasures) erased[done - 1] = (uint8_t)place;
        }
        /* An erased byte may happen to be right. */
        if (erasures > 0 && round % 2 == 0) received[erased[0]] = sent[erased[0]];
        int status = reed_solomon_decode(memcpy(block, received, N), erased, erasures);
        if (errors <= most ? status || memcmp(block, sent, N) : status && memcmp(block, received, N)) return 1;
        if (status) continue;
        /* Whatever was accepted is a codeword within reach. */
        TRY(reed_solomon_encode(memcpy(sent, block, N)));
        for (size_t i = 0; i < N; i++) changed += block[i] != received[i] && !memchr(erased, (int)i, erasures);
        if (changed > most || memcmp(block, sent, N)) return 2;
    }
    return 0;
}
#endif
