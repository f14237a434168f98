/* Wild and rational decompositions, and pk_express, each on a case whose answer is known. */
#include "check.h"

static int wild(pk_context *ctx) {
    pk_ring *ring;
    pk_poly *f, *g, *h;
    pk_chain *chain;
    pk_chains *chains;
    pk_separation *list;
    OK(pk_ring_gf2(ctx, &ring));
    f = parse(ctx, ring, "x^4 + x");
    OK(pk_decompose_wild(ctx, &chain, f));
    CHECK(pk_chain_len(chain) == 2 && pk_chain_is_complete(chain) && prints(ctx, pk_chain_poly(chain, 1), "x^2 + x"));
    CHECK(pk_decompose_wild_outer(ctx, &g, &h, f, 2) == PK_OK && prints(ctx, g, "x^2 + x") && pk_poly_equal(g, h));
    CHECK(pk_decompose_wild_outer(ctx, &g, &h, parse(ctx, ring, "x^4 + x^3"), 2) == PK_OK && !g && !h);
    CHECK(pk_decompose_wild_all(ctx, &chains, parse(ctx, ring, "x^6")) == PK_OK && pk_chains_len(chains) == 2);
    OK(pk_separate_wild(ctx, &list, f, f, 0, false));
    CHECK(pk_separation_len(list) == 4 && pk_separation_is_complete(list));
    CHECK(pk_decompose_wild(ctx, &chain, NULL) == PK_INVALID_ARGUMENT && !chain);
    return 0;
}

static int rational(pk_context *ctx) {
    pk_ring *ring;
    pk_rational *f, *g, *h;
    pk_rational_chain *chain;
    pk_rational_chains *chains;
    OK(pk_ring_zp(ctx, &ring, 7));
    OK(pk_rational_from_text(ctx, &g, ring, "x^3"));
    OK(pk_rational_from_text(ctx, &h, ring, "x + 1/x"));
    OK(pk_rational_compose(ctx, &f, g, h));
    OK(pk_rational_decompose(ctx, &chain, f));
    CHECK(pk_rational_chain_len(chain) == 2 && !pk_rational_chain_component(chain, 2));
    CHECK(prints(ctx, pk_rational_numerator(pk_rational_chain_component(chain, 1)), "x^2 + 1"));
    pk_rational_chain_free(ctx, chain);
    CHECK(pk_rational_decompose_outer(ctx, &chain, f, 2) == PK_OK && !chain && pk_rational_chain_len(chain) == 0);
    OK(pk_rational_decompose_all(ctx, &chains, f));
    CHECK(pk_rational_chains_len(chains) == 1 && pk_rational_chain_len(pk_rational_chains_chain(chains, 0)) == 2);
    pk_rational_chains_free(ctx, chains);
    return 0;
}

static int express(pk_context *ctx) {
    pk_ring *ring;
    pk_poly *x, *square, *g;
    OK(pk_ring_integers(ctx, &ring));
    x = parse(ctx, ring, "x"), square = parse(ctx, ring, "x^2");
    CHECK(pk_express(ctx, &g, x, square, parse(ctx, ring, "x^4 + 2x")) == PK_OK && prints(ctx, g, "-1/2*u^2 + 1/2*v"));
    CHECK(pk_express(ctx, &g, x, square, parse(ctx, ring, "x^3")) == PK_OK && !g);
    return 0;
}

int main(void) {
    pk_context *ctx;
    OK(pk_context_new(&ctx));
    CHECK(!wild(ctx) && !rational(ctx) && !express(ctx));
    pk_context_free(ctx);
    return 0;
}
