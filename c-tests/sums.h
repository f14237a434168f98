/* The test of the macros that size a buffer for polynomials, for hosts and for firmware. Each call runs on every shape
 * of bound.h in turn, in one buffer, so it meets the gaps that the others have left. */
#ifndef SUMS_H
#define SUMS_H

#include "bound.h"

/* The first call of each class. Those that multiply come first in theirs. */
enum { PRODUCTS = 1, ARITHMETIC = 8, DECOMPOSITIONS = 21, FRACTIONS = 26, CALLS = 38 };

#define SUM(call, width, len, held)                                                           \
    ((call) < DECOMPOSITIONS ? PK_ARITHMETIC_BYTES(width, len, held)                          \
     : (call) < FRACTIONS    ? PK_DECOMPOSITION_BYTES(width, len, held)                       \
                             : PK_LISTS_BYTES(width, len, held))

static size_t whole_sum(int call, size_t width, size_t len, size_t held) { return SUM(call, width, len, held); }

#undef POLYKERN_GAPS
#define POLYKERN_GAPS(blocks, row, lists, entries) 0
static size_t live_sum(int call, size_t width, size_t len, size_t held) { return SUM(call, width, len, held); }

/* Frees all that the call makes. */
static pk_status run_call(pk_context *ctx, int call, const pk_poly *f, const pk_poly *g, size_t n) {
    static const uint64_t exponent = 1000003;
    static int32_t sizes[MOST_WORDS];
    pk_poly *out[4] = {NULL};
    pk_polys *polys = NULL;
    pk_factors *factors = NULL;
    pk_chain *chain = NULL;
    pk_rational *rationals[2] = {NULL};
    pk_fraction *fractions[2] = {NULL};
    pk_partial_fractions *partial = NULL;
    pk_status status = PK_OK;
    size_t room = sizeof scratch, count = MOST_WORDS, limbs = MOST_WORDS;
    bool answer;
    if (call == 5 || call == 6 || call == 7) status = pk_rational_new(ctx, rationals, f, g);
    if (call == FRACTIONS || call == 27) status = pk_cancel(ctx, fractions, f, g);
    if (!status) switch (call) {
        case 1: status = pk_poly_mul(ctx, out, f, g); break;
        case 2: status = pk_poly_pow(ctx, out, f, 2); break;
        case 3: status = pk_lcm(ctx, out, f, g); break;
        case 4: status = pk_poly_pow_mod(ctx, out, g, &exponent, 1, f); break;
        case 5: status = pk_rational_add(ctx, rationals + 1, rationals[0], rationals[0]); break;
        case 6: status = pk_rational_div(ctx, rationals + 1, rationals[0], rationals[0]); break;
        case 7: status = pk_rational_pow(ctx, rationals + 1, rationals[0], -2); break;
        case 8: status = pk_poly_div_rem(ctx, out, out + 1, f, g); break;
        case 9: status = pk_poly_div_exact(ctx, out, f, g); break;
        case 10: status = pk_gcd_with_cofactors(ctx, out, out + 1, out + 2, f, g); break;
        case 11: status = pk_extended_gcd(ctx, out, out + 1, out + 2, f, g, -1); break;
        case 12: status = pk_extended_gcd(ctx, out, out + 1, out + 2, f, g, 1); break;
        case 13: status = pk_minimal_polynomial(ctx, out, f, n); break;
        case 14: status = pk_poly_evaluate_each(ctx, out, f, g, n); break;
        case 15: status = pk_poly_pseudo_remainder(ctx, out, f, g, 0); break;
        case 16: status = pk_poly_content_in(ctx, out, out + 1, f, 0); break;
        case 17: status = pk_is_squarefree(ctx, &answer, f); break;
        case 18: status = pk_root(ctx, out, f, 2); break;
        case 19: status = pk_decompose_outer(ctx, out, out + 1, f, 2); break;
        case 20: status = pk_poly_to_text(ctx, (char *)scratch, &room, f); break;
        case 21: status = pk_squarefree(ctx, &factors, f); break;
        case 22: status = pk_squarefree_with(ctx, &factors, f, PK_ALGORITHM_MUSSER); break;
        case 23: status = pk_squarefree_with(ctx, &factors, f, PK_ALGORITHM_TOBEY_HOROWITZ); break;
        case 24: status = pk_radical(ctx, out, f); break;
        case 25: status = pk_decompose(ctx, &chain, f); break;
        case 26: status = pk_fraction_mul(ctx, fractions + 1, fractions[0], fractions[0]); break;
        case 27: break;
        case 28: status = pk_apart(ctx, &partial, g, f); break;
        case 29: status = pk_hermite(ctx, out, out + 1, out + 2, out + 3, g, f); break;
        case 30: status = pk_decompose_with(ctx, &chain, f, PK_ALGORITHM_PARALLEL); break;
        case 31: status = pk_taylor(ctx, &polys, f, g); break;
        case 32: status = pk_poly_coefficients_in(ctx, &polys, f, 0); break;
        case 33: status = pk_poly_to_limbs(ctx, sizes, &count, scratch, &limbs, f); break;
        case 34: status = pk_roots(ctx, &factors, f); break;
        case 35: status = pk_is_irreducible(ctx, &answer, f); break;
        case 36: status = pk_distinct_degrees(ctx, &factors, f); break;
        default: status = pk_factor(ctx, &factors, f);
    }
    for (size_t i = 0; i < COUNT(out); i++) pk_poly_free(ctx, out[i]);
    for (size_t i = 0; i < 2; i++) pk_rational_free(ctx, rationals[i]), pk_fraction_free(ctx, fractions[i]);
    pk_polys_free(ctx, polys), pk_factors_free(ctx, factors), pk_chain_free(ctx, chain);
    pk_partial_fractions_free(ctx, partial);
    return status;
}

/* Some shapes are refused, as wild or as constants, but not all. */
static bool is_enough(Field field, int call, size_t n, bool limits_live) {
    size_t width = field.bits <= 32 ? 4 : 8, len = call < ARITHMETIC || call == FRACTIONS ? 2 * n + 1 : n + 1;
    size_t held = call == FRACTIONS ? 5 + 2 * (n / 10 + 5) : call >= 5 && call < ARITHMETIC ? 5 : 2, answered = 0;
    size_t bytes = PK_CONTEXT_BYTES + whole_sum(call, width, len, held);
    pk_context *ctx;
    pk_ring *ring;
    pk_poly *f[2] = {NULL};
    if (bytes + 8 > sizeof trial || pk_context_init(&ctx, trial + call % 8, bytes)) return false;
    if (limits_live) pk_context_set_option(ctx, PK_OPTION_MEMORY_LIMIT, live_sum(call, width, len, held));
    pk_status status = make_field(ctx, &ring, field);
    for (size_t i = 0; status != PK_OUT_OF_MEMORY && i <= SHAPES; i++) {
        pk_poly_free(ctx, f[i % 2]);
        status = pk_poly_from_words(ctx, &f[i % 2], ring, inputs[i % SHAPES], lens[i % SHAPES]);
        if (!status && i > 0) answered += (status = run_call(ctx, call, f[i % 2], f[1 - i % 2], n)) == PK_OK;
    }
    pk_context_free(ctx);
    return status != PK_OUT_OF_MEMORY && answered > 0;
}

/* 0, or the first call that runs out of memory. With `limits_live` the bytes in use must also stay within the blocks that
 * the macros count, which holds where no faster method is tried first. */
static int wrong_sum(bool limits_live) {
    static const Field fields[] = {{2, 1, 1}, {16, 15, 1}, {61, 1, 1}};
    for (size_t i = 0; i < COUNT(fields); i++)
        for (size_t n = 2; n <= 256; n = 3 * n + 2) {
            if (!prepare(fields[i], n)) return -1;
            for (int call = PRODUCTS; call < (n < 30 ? CALLS : FRACTIONS); call++)
                if (!is_enough(fields[i], call, n, limits_live)) return call;
        }
    return 0;
}

#endif
