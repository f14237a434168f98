/* The program whose flash is the stated footprint: coefficients in and out, and both decompositions. */
#include <polykern.h>

static unsigned char memory[8192];
static uint32_t coefficients[] = {0, 0, 1, 0, 2, 0, 1}; /* (x^3 + x)^2 */

int main(void) {
    pk_context *ctx;
    pk_ring *ring;
    pk_poly *f;
    pk_factors *factors;
    pk_chain *chain;
    size_t len = 7;
    if (pk_context_init(&ctx, memory, sizeof memory) || pk_ring_zp(ctx, &ring, 65521) ||
        pk_poly_from_u32(ctx, &f, ring, coefficients, len) || pk_squarefree(ctx, &factors, f) ||
        pk_decompose(ctx, &chain, f) || pk_poly_to_u32(ctx, coefficients, &len, pk_chain_poly(chain, 1)))
        return 1;
    return !(len == 4 && coefficients[1] == 1 && pk_factors_multiplicity(factors, 0) == 2);
}
