/* One program holds polykern, another Rust static library and the division routines of libgcc. */
#include "../check.h"

uint32_t second_sum(uint32_t count);

int main(void) {
    pk_context *ctx;
    pk_ring *ring;
    pk_factors *factors;
    OK(pk_context_new(&ctx));
    OK(pk_ring_rationals(ctx, &ring));
    OK(pk_squarefree(ctx, &factors, parse(ctx, ring, "x^2 + 2x + 1")));
    CHECK(prints(ctx, pk_factors_poly(factors, 0), "x + 1"));
    pk_context_free(ctx);
    CHECK(second_sum(10) == 55);
#ifdef __SIZEOF_INT128__
    __extension__ volatile unsigned __int128 wide = UINT64_MAX, divisor = 3;
    CHECK(wide * 6 / divisor == wide * 2);
#endif
    return 0;
}
