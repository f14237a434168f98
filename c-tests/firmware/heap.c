/* A build with `alloc` and `c-runtime` takes its heap from the host's malloc, and so has Z and Q. */
#include <polykern.h>

/* What newlib's malloc asks of a board. */
void *_sbrk(ptrdiff_t bytes) {
    static uint64_t heap[1 << 15];
    static size_t used;
    if (used + (size_t)bytes > sizeof heap) return (void *)-1;
    return (char *)heap + (used += (size_t)bytes) - bytes;
}

int main(void) {
    pk_context *ctx;
    pk_ring *ring;
    pk_poly *f, *expected;
    pk_factors *factors;
    if (pk_context_new(&ctx) || pk_ring_rationals(ctx, &ring) ||
        pk_poly_from_text(ctx, &f, ring, "(x^2/3 + 10^30)^3 (x + 1)") ||
        pk_poly_from_text(ctx, &expected, ring, "x^2 + 3*10^30") || pk_squarefree(ctx, &factors, f))
        return 1;
    bool right = pk_poly_equal(pk_factors_poly(factors, 1), expected) &&
                 pk_poly_pow(ctx, &f, expected, 2000) == PK_OUT_OF_MEMORY;
    pk_context_free(ctx);
    return right ? 0 : 2;
}
