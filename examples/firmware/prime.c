/* The roots of a polynomial modulo a 16-bit prime that is known only at run time, with no heap and no stdio.
 * To run it on an emulated Cortex-M4: c-tests/firmware/run examples/firmware/prime.c */
#include <polykern.h>

enum { MOST = 32 }; /* The highest degree. */

#define TRY(call) do { pk_status status = (call); if (status != PK_OK) return status; } while (0)

static unsigned char memory[PK_CONTEXT_BYTES + PK_FIELD_BYTES + PK_ROOTS_BYTES(2, MOST + 1)];
static pk_context *ctx;
static pk_field *field;

int prime_start(uint32_t p) {
    TRY(pk_context_init(&ctx, memory, sizeof memory));
    return pk_field_prime16(ctx, &field, p);
}

/* The distinct roots, rising. f starts with its constant term. */
int prime_roots(uint16_t *roots, size_t *count, const uint16_t *f, size_t degree) {
    return pk_array_roots(ctx, roots, degree, count, field, f, degree + 1);
}

#ifndef NO_MAIN
/* Planted roots, which repeat where the prime is small, times a quadratic that has none. */
int main(void) {
    static const uint32_t primes[] = {3, 251, 1019, 65519}; /* -1 is no square modulo these. */
    static const uint16_t rootless[] = {1, 0, 1};
    uint32_t state = 1;
    for (size_t round = 0; round < 4 * (MOST - 1); round++) {
        uint16_t planted[MOST], linear[MOST + 1], f[MOST + 1], roots[MOST];
        size_t size = round / 4, count, seen = 0;
        uint32_t p = primes[round % 4];
        TRY(prime_start(p));
        for (size_t i = 0; i < size; i++) planted[i] = (uint16_t)(((state = state * 1664525 + 1013904223) >> 8) % p);
        TRY(pk_array_with_roots(ctx, linear, size + 1, field, planted, size));
        TRY(pk_array_mul(ctx, f, size + 3, field, linear, size + 1, rootless, 3));
        TRY(prime_roots(roots, &count, f, size + 2));
        for (size_t i = 0; i < count; i++) {
            size_t before = seen;
            for (size_t j = 0; j < size; j++) seen += planted[j] == roots[i];
            if (seen == before || (i > 0 && roots[i - 1] >= roots[i])) return 1;
        }
        if (seen != size) return 2;
    }
    return 0;
}
#endif
