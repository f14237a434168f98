/* The test of pk_buffer_bound, for hosts and for firmware: inputs of many shapes, each run in a fresh buffer. */
#ifndef BOUND_H
#define BOUND_H

#include <polykern.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The prime is 2^bits - less, or 2 for packed GF(2), whose `bits` is 1. */
typedef struct {
    size_t bits;
    uint64_t less;
    size_t degree;
} Field;

enum { SHAPES = 10, MOST_WORDS = 4200 };

static unsigned char workshop[1 << 20], trial[1 << 20];
static uint64_t inputs[SHAPES][MOST_WORDS], scratch[MOST_WORDS];
static size_t lens[SHAPES];
static pk_context *shop;
static pk_ring *shop_ring;
/* The bits that the last word of a coefficient may have. */
static uint64_t top_mask;
/* The least degree past 1 that the characteristic does not divide. */
static size_t least_tame;

static pk_status make_field(pk_context *ctx, pk_ring **out, Field field) {
    uint64_t p[64] = {0};
    size_t limbs = (field.bits + 63) / 64;
    for (size_t i = 0; i < limbs; i++) p[i] = i + 1 < limbs ? UINT64_MAX : UINT64_MAX >> (64 * limbs - field.bits);
    p[0] -= field.less - 1;
    pk_status status = field.bits == 1 ? pk_ring_gf2(ctx, out) : pk_ring_zp_limbs(ctx, out, p, limbs);
    return status || field.degree == 1 ? status : pk_ring_gf(ctx, out, *out, field.degree);
}

static pk_poly *monic(size_t degree) {
    static uint64_t state = 1;
    size_t width = pk_ring_words_per_coefficient(shop_ring);
    pk_poly *f;
    for (size_t i = 0; i < (degree + 1) * width; i++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        scratch[i] = i < degree * width ? state ^ state >> 29 : i == degree * width;
        if (i % width == width - 1) scratch[i] &= top_mask;
    }
    pk_poly_from_words(shop, &f, shop_ring, scratch, (degree + 1) * width);
    return f;
}

/* Frees both operands. */
static pk_poly *join(pk_status (*with)(pk_context *, pk_poly **, const pk_poly *, const pk_poly *), pk_poly *f, pk_poly *g) {
    pk_poly *out;
    with(shop, &out, f, g);
    pk_poly_free(shop, f), pk_poly_free(shop, g);
    return out;
}

static pk_poly *times_power(pk_poly *f, size_t degree, size_t exponent) {
    pk_poly *base = monic(degree), *power;
    pk_poly_pow(shop, &power, base, exponent);
    pk_poly_free(shop, base);
    return join(pk_poly_mul, f, power);
}

/* Gives *f one more factor, about as small as the field allows, unless its degree would then be past n. */
static bool add_factor(pk_poly **f, size_t n) {
    for (size_t tries = 0, len = pk_poly_len(*f); len + tries / 8 <= n; tries++) {
        pk_poly *factor = monic(1 + tries / 8), *more;
        pk_lcm(shop, &more, *f, factor);
        pk_poly_free(shop, factor);
        bool grew = pk_poly_len(more) > len;
        pk_poly_free(shop, grew ? *f : more);
        if (grew) return *f = more, true;
    }
    return false;
}

static pk_poly *shape(size_t index, size_t n) {
    pk_poly *f = monic(0);
    switch (index) {
    case 0: return monic(n);
    case 1: return times_power(times_power(monic(n - n / 6 * 5), n / 6, 2), n / 6, 3);
    case 2: { /* The most multiplicities: a product of layers, each with one factor more than the last. */
        pk_poly *layer = monic(0), *old;
        while (add_factor(&layer, n + 1 - pk_poly_len(f)))
            pk_poly_mul(shop, &f, old = f, layer), pk_poly_free(shop, old);
        return f;
    }
    case 3: /* The most distinct factors. */
        while (add_factor(&f, n)) continue;
        return f;
    case 4: return times_power(monic(n - n / 2 * 2), n / 2, 2);
    case 5: return times_power(monic(n - n / 12 * 3), n / 12, 3);
    case 6: return join(pk_compose, monic(n < 2 ? 1 : 2), monic(n < 2 ? n : n / 2));
    case 7: return join(pk_compose, monic(n / 3), monic(3));
    case 8: /* The longest chain. */
        for (f = monic(1); least_tame * (pk_poly_len(f) - 1) <= n && f;) f = join(pk_compose, f, monic(least_tame));
        return f;
    default: return monic(n / 2);
    }
}

/* Fills `inputs` with polynomials of degree at most n, which is positive. */
static bool prepare(Field field, size_t n) {
    bool done = !pk_context_init(&shop, workshop, sizeof workshop) && !make_field(shop, &shop_ring, field);
    least_tame = field.bits == 1 ? 3 : 2;
    top_mask = field.bits == 1 ? UINT64_MAX >> (63 - (field.degree - 1) % 64) : UINT64_MAX;
    for (size_t i = 0; done && i < SHAPES; i++) {
        lens[i] = MOST_WORDS;
        done = pk_poly_to_words(shop, inputs[i], &lens[i], shape(i, n)) == PK_OK;
    }
    pk_context_free(shop);
    return done;
}

/* From making the context to holding the result. */
static pk_status attempt(Field field, int32_t operation, size_t input, uint64_t backend, size_t bytes) {
    pk_context *ctx;
    pk_ring *ring = NULL;
    pk_poly *f = NULL, *g = NULL, *out[3];
    pk_factors *factors;
    pk_chain *chain;
    /* Shapes 2 and 3 share factors over a small field, and shape 4 shares all with itself. */
    size_t other = input == 4 ? input : (input + 1) % SHAPES;
    if (bytes + 8 > sizeof trial) return PK_LIMIT;
    pk_status status = pk_context_init(&ctx, trial + input % 8, bytes);
    if (!status) pk_context_set_option(ctx, PK_OPTION_BACKEND, backend);
    if (!status) status = make_field(ctx, &ring, field);
    if (!status) status = pk_poly_from_words(ctx, &f, ring, inputs[input], lens[input]);
    if (!status && operation <= PK_OPERATION_EXTENDED_GCD) status = pk_poly_from_words(ctx, &g, ring, inputs[other], lens[other]);
    if (!status) switch (operation) {
        case PK_OPERATION_MUL: status = pk_poly_mul(ctx, out, f, g); break;
        case PK_OPERATION_DIV_REM: status = pk_poly_div_rem(ctx, out, out + 1, f, g); break;
        case PK_OPERATION_GCD: status = pk_gcd_with_cofactors(ctx, out, out + 1, out + 2, f, g); break;
        case PK_OPERATION_EXTENDED_GCD: status = pk_extended_gcd(ctx, out, out + 1, out + 2, f, g, -1); break;
        case PK_OPERATION_SQUAREFREE: status = pk_squarefree(ctx, &factors, f); break;
        case PK_OPERATION_DECOMPOSE: status = pk_decompose(ctx, &chain, f); break;
        case PK_OPERATION_ROOTS: status = pk_roots(ctx, &factors, f); break;
        default: status = pk_factor(ctx, &factors, f);
    }
    pk_context_free(ctx);
    return status;
}

/* The first failure among all the inputs. AVX2 has the largest tables, where the processor has it. */
static pk_status attempt_all(Field field, int32_t operation, uint64_t backend, size_t bytes) {
    pk_status status = PK_OK;
    for (size_t input = 0; !status && input < SHAPES; input++)
        status = attempt(field, operation, input, input == 1 ? PK_BACKEND_AVX2 : backend, bytes);
    return status;
}

/* 0, or the first operation whose bound is not enough, or is more than twice what some input needs. */
static inline int32_t wrong_bound(Field field, size_t n, int32_t last_operation) {
    if (!prepare(field, n)) return -1;
    for (int32_t operation = PK_OPERATION_MUL; operation <= last_operation; operation++) {
        size_t bytes = pk_buffer_bound(operation, field.bits, field.degree, n);
        if (attempt_all(field, operation, PK_BACKEND_AUTO, bytes) != PK_OK ||
            attempt_all(field, operation, PK_BACKEND_AVX2, bytes / 2) != PK_OUT_OF_MEMORY)
            return operation;
    }
    return 0;
}

#endif
