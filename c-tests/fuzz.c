/* Seeded sequences of calls on handles of any ring, NULL among them, in contexts that run short of memory.
 * POLYKERN_FUZZ_SECONDS makes it go on for that long. */
#include "check.h"
#include <stdlib.h>
#include <time.h>

enum { RINGS = 4, POLYS = 8, CALLS = 200 };

static uint64_t state;

static uint64_t below(uint64_t bound) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (state >> 32) % bound;
}

/* Mostly small, and sometimes at an edge. */
static uint64_t number(void) {
    static const uint64_t edges[] = {65521, 998244353, UINT32_MAX, (uint64_t)1 << 32, UINT64_MAX - 58, UINT64_MAX};
    return below(8) ? below(10) : edges[below(LENGTH(edges))];
}

static int32_t stop(void *polls) { return ++*(size_t *)polls > 5000; }

static pk_status new_ring(pk_context *ctx, pk_ring **out, const pk_ring *base) {
    const uint64_t limbs[] = {below(2) ? 13 : number(), below(2)};
    static const char *const names[] = {"y", "x", "z"};
    switch (below(10)) {
    case 9: {
        static const char *const moduli[] = {"a^2 - 5", "3*a^3 + a + 7", "a^4 + 4", "a"};
        pk_poly *modulus = NULL;
        if (below(2)) return pk_ring_gaussian_rationals(ctx, out);
        pk_poly_from_text(ctx, &modulus, base, moduli[below(LENGTH(moduli))]);
        const pk_status status = pk_ring_number_field(ctx, out, modulus, NULL);
        pk_poly_free(ctx, modulus);
        return status;
    }
    case 5: return pk_ring_with_names(ctx, out, base, names, (size_t)below(4));
    case 6: return (*out = pk_ring_clone(base)) ? PK_OK : PK_INVALID_ARGUMENT;
    case 0: return pk_ring_zn(ctx, out, number());
    case 1: return pk_ring_gf2(ctx, out);
    case 2: return pk_ring_gf(ctx, out, base, (size_t)number());
    case 3: return pk_ring_zn_limbs(ctx, out, limbs, 2);
    case 4: return below(2) ? pk_ring_integers(ctx, out) : pk_ring_rationals(ctx, out);
    default: return pk_ring_zp(ctx, out, number());
    }
}

/* One call, which may put new polynomials in `out`. Other handles are freed at once. */
static pk_status call(pk_context *ctx, pk_poly **out, const pk_ring *ring, const pk_poly *f, const pk_poly *g) {
    static const char *const texts[] = {"(x^2 + x)^3 + 1", "x^2*y - y", "(x + y + z)^2", "0", "x^90 + x^30", "a*x + 1/2"};
    static const char *const lists[] = {"[1 2 1]", "1,2,1,", "[[1 1] [1]]", "Pol([1, 0, 2.0 E1])", "x^2 + y^2", "3  1 0 1"};
    static pk_status (*const joins[])(pk_context *, pk_rational **, const pk_rational *, const pk_rational *) = {
        pk_rational_add, pk_rational_sub, pk_rational_mul, pk_rational_div};
    uint64_t words[12], k = number();
    size_t len = (size_t)below(LENGTH(words));
    pk_factors *factors = NULL;
    pk_chain *chain = NULL;
    pk_polys *polys = NULL;
    pk_fraction *fraction = NULL;
    pk_partial_fractions *sum = NULL;
    pk_separation *separation = NULL;
    pk_order *order = NULL;
    pk_status status;
    bool yes;
    for (size_t i = 0; i < LENGTH(words); i++) words[i] = number();
    pk_rational *r = NULL, *s = NULL, *t = NULL;
    const size_t variables[] = {(size_t)below(3), (size_t)below(3)};
    const pk_poly *values[] = {g, f};
    int64_t degree;
    switch (below(62)) {
    case 0: status = pk_poly_from_text(ctx, out, ring, texts[below(LENGTH(texts))]); break;
    case 1: status = pk_poly_add(ctx, out, f, g); break;
    case 2: status = pk_poly_mul(ctx, out, f, g); break;
    case 3: status = pk_poly_pow(ctx, out, f, k); break;
    case 4: status = pk_poly_div_rem(ctx, out, out + 1, f, g); break;
    case 5: status = pk_gcd_with_cofactors(ctx, out, out + 1, out + 2, f, g); break;
    case 6: status = below(8) ? pk_compose(ctx, out, f, g) : pk_poly_coordinate(ctx, out, f, (size_t)k); break;
    case 7: status = pk_taylor(ctx, &polys, f, g); break;
    case 8: status = pk_squarefree_with(ctx, &factors, f, (int32_t)below(7)); break;
    case 9: status = pk_root(ctx, out, f, k); break;
    case 10: status = pk_decompose(ctx, &chain, f); break;
    case 11: status = pk_decompose_outer(ctx, out, out + 1, f, (size_t)k); break;
    case 12: status = pk_factor(ctx, &factors, f); break;
    case 13: status = pk_roots(ctx, &factors, f); break;
    case 14: status = pk_poly_order(ctx, &order, f, words, len / 2, (size_t)below(3)); break;
    case 15: status = pk_extended_gcd(ctx, out, out + 1, out + 2, f, g, (ptrdiff_t)below(6) - 2); break;
    case 16: status = pk_poly_pow_mod(ctx, out, f, words, len / 4, g); break;
    case 17: status = pk_poly_evaluate_each(ctx, out, f, g, (size_t)k); break;
    case 18: status = pk_minimal_polynomial(ctx, out, f, (size_t)k); break;
    case 19: status = pk_cancel(ctx, &fraction, f, g); break;
    case 20: status = k % 2 ? pk_apart(ctx, &sum, f, g) : pk_apart_complete(ctx, &sum, f, g, *variables); break;
    case 21: status = pk_hermite(ctx, out, out + 1, out + 2, out + 3, f, g); break;
    case 22: status = pk_separate(ctx, &separation, f, g, (size_t)k, below(2)); break;
    case 23: status = pk_is_irreducible(ctx, &yes, f); break;
    case 24: status = pk_poly_to_u64(ctx, words, &len, f); break;
    case 25: status = pk_poly_copy(ctx, out, ring, f); break;
    case 26: status = pk_lcm(ctx, out, f, g); break;
    case 27: status = pk_poly_degree_in(ctx, &degree, f, *variables); break;
    case 28: status = pk_poly_coefficient_in(ctx, out, f, *variables, k); break;
    case 29: status = pk_poly_leading_coefficient_in(ctx, out, f, *variables); break;
    case 30: status = pk_poly_coefficients_in(ctx, &polys, f, *variables); break;
    case 31: status = pk_poly_content_in(ctx, out, below(2) ? out + 1 : NULL, f, *variables); break;
    case 32: status = pk_poly_pseudo_remainder(ctx, out, f, g, *variables); break;
    case 33: status = pk_poly_substitute(ctx, out, f, variables, values, (size_t)below(3)); break;
    case 34: status = pk_poly_is_divisible_by(ctx, &yes, f, g); break;
    case 35: status = pk_poly_lift(ctx, out, ring, g); break;
    case 36: status = pk_poly_neg(ctx, out, f); break;
    case 37: status = pk_poly_values(ctx, &polys, f, values, (size_t)below(3)); break;
    case 38: status = pk_ring_variable(ctx, out, pk_poly_ring(f), below(2) ? "x" : "y"); break;
    case 39:
    case 40:
        pk_rational_new(ctx, &r, f, g), pk_rational_from_text(ctx, &s, ring, below(2) ? "1/x - x^-2" : "y/(x - y)");
        status = k < 4 ? joins[k](ctx, &t, r, s) : k == 4 ? pk_rational_neg(ctx, &t, r) : pk_rational_pow(ctx, &t, r, (int64_t)(k - 7));
        if (t) out[0] = pk_poly_clone(pk_rational_numerator(t)), out[1] = pk_poly_clone(pk_rational_denominator(t));
        if (t) len = sizeof words, pk_rational_to_text(ctx, (char *)words, &len, t);
        pk_rational_free(ctx, r), pk_rational_free(ctx, s), pk_rational_free(ctx, t);
        break;
    case 48: status = pk_decompose_wild(ctx, &chain, f); break;
    case 49: status = pk_decompose_wild_outer(ctx, out, out + 1, f, (size_t)k); break;
    case 50: status = pk_separate_wild(ctx, &separation, f, g, (size_t)k, below(2)); break;
    case 51: status = pk_express(ctx, out, f, g, below(2) ? f : g); break;
    case 52: {
        pk_rational_chains *all = NULL;
        pk_rational_new(ctx, &r, f, g), pk_rational_from_text(ctx, &s, ring, below(2) ? "x + 1/x" : "y/(x - y)");
        status = pk_rational_compose(ctx, &t, r, s);
        if (t) status = pk_rational_decompose_all(ctx, &all, t);
        pk_rational_chains_free(ctx, all);
        pk_rational_free(ctx, r), pk_rational_free(ctx, s), pk_rational_free(ctx, t);
        break;
    }
    case 53: status = pk_resultant(ctx, out, f, g, *variables / 2); break;
    case 54: status = pk_discriminant(ctx, out, f, *variables / 2); break;
    case 55: status = pk_subresultants(ctx, &polys, f, g, *variables / 2); break;
    case 56: status = pk_count_real_roots(ctx, &len, f, below(2) ? g : NULL, NULL); break;
    case 57: {
        pk_intervals *roots;
        status = pk_real_roots(ctx, &roots, f, NULL, below(2) ? g : NULL, (size_t)k);
        *out = pk_poly_clone(pk_intervals_low(roots, 0));
        pk_intervals_free(ctx, roots);
        break;
    }
    case 58: {
        pk_antiderivative *integral;
        status = pk_integrate(ctx, &integral, f, g);
        if (integral) len = sizeof words, pk_antiderivative_to_text(ctx, (char *)words, &len, integral);
        *out = pk_poly_clone(pk_antiderivative_argument(integral, 0));
        pk_antiderivative_free(ctx, integral);
        break;
    }
    case 59: status = pk_poly_from_format(ctx, out, ring, lists[below(LENGTH(lists))], (int32_t)below(8)); break;
    case 60: status = pk_text_check(ctx, ring, lists[below(LENGTH(lists))], (int32_t)below(8)); break;
    case 61: {
        pk_inexact *inexact;
        pk_fit *fit = NULL;
        status = pk_inexact_from_format(ctx, &inexact, lists[below(LENGTH(lists))], (int32_t)below(8), 0);
        if (inexact) status = (below(2) ? pk_inexact_factor : pk_inexact_roots)(ctx, &fit, inexact, 1e-9, (int32_t)below(3));
        pk_fit_radius(fit, (size_t)below(3));
        pk_fit_free(ctx, fit), pk_inexact_free(ctx, inexact);
        break;
    }
    default: status = pk_poly_from_u64(ctx, out, ring, words, len);
    }
    if (factors) pk_poly_derivative(ctx, out, pk_factors_poly(factors, (size_t)below(3)));
    if (chain) pk_radical(ctx, out, pk_chain_poly(chain, (size_t)below(3)));
    pk_factors_free(ctx, factors), pk_chain_free(ctx, chain), pk_polys_free(ctx, polys), pk_order_free(ctx, order);
    pk_fraction_free(ctx, fraction), pk_partial_fractions_free(ctx, sum), pk_separation_free(ctx, separation);
    return status;
}

static int sequence(uint64_t seed, size_t *answers) {
    static unsigned char buffer[40000];
    pk_context *ctx;
    pk_ring *rings[RINGS] = {NULL};
    pk_poly *polys[RINGS][POLYS] = {{NULL}};
    size_t polls = 0;
    state = seed * 0x9e3779b97f4a7c15u;
    if (below(3)) OK(pk_context_new(&ctx));
    else OK(pk_context_init(&ctx, buffer + below(8), 2000 + (size_t)below(sizeof buffer - 2008)));
    OK(pk_context_set_option(ctx, PK_OPTION_MEMORY_LIMIT, 2000 + below(300000)));
    OK(pk_context_set_cancel(ctx, stop, &polls));
    const size_t before = pk_context_bytes_in_use(ctx);
    for (size_t step = 0; step < CALLS; step++, polls = 0) {
        size_t home = (size_t)below(RINGS), other = below(20) ? home : (size_t)below(RINGS);
        pk_poly *out[4] = {NULL};
        if (!rings[home] || !below(100)) {
            pk_ring *old = rings[home];
            CHECK(new_ring(ctx, rings + home, rings[other]) != PK_INTERNAL);
            pk_ring_free(ctx, old);
        }
        const pk_poly *f = polys[home][below(POLYS)], *g = polys[other][below(POLYS)];
        CHECK(pk_poly_compare(f, g) == -pk_poly_compare(g, f) && (!f || (pk_poly_compare(f, g) == 0) == pk_poly_equal(f, g)));
        CHECK(!pk_poly_equal(f, g) || (pk_poly_hash(f) == pk_poly_hash(g) && pk_poly_degree(f) == pk_poly_degree(g)));
        CHECK(!pk_poly_equal(f, g) || pk_ring_equal(pk_poly_ring(f), pk_poly_ring(g)));
        pk_status status = call(ctx, out, rings[home], f, g);
        CHECK(status != PK_INTERNAL && (status == PK_OK || (!out[0] && *pk_context_error(ctx))));
        *answers += status == PK_OK;
        for (size_t i = 0; i < LENGTH(out) && out[i]; i++) {
            pk_poly **place = &polys[home][below(POLYS)];
            pk_poly_free(ctx, *place);
            *place = out[i];
        }
    }
    for (size_t i = 0; i < RINGS * POLYS; i++) pk_poly_free(ctx, polys[i / POLYS][i % POLYS]);
    for (size_t i = 0; i < RINGS; i++) pk_ring_free(ctx, rings[i]);
    pk_context_trim(ctx);
    CHECK(pk_context_bytes_in_use(ctx) == before);
    pk_context_free(ctx);
    return 0;
}

int main(void) {
    const char *seconds = getenv("POLYKERN_FUZZ_SECONDS");
    const time_t start = time(NULL);
    const uint64_t first = seconds ? (uint64_t)start << 24 : 0;
    size_t done = 0, answers = 0;
    for (; seconds ? difftime(time(NULL), start) < atof(seconds) : done < 300; done++) {
        if (sequence(first + done, &answers)) return fprintf(stderr, "the seed is %llu\n", (unsigned long long)(first + done)), 1;
    }
    if (seconds) printf("%lu calls, of which %lu succeeded\n", (unsigned long)done * CALLS, (unsigned long)answers);
    CHECK(answers > done * CALLS / 10);
    return 0;
}
