/* The baseline of the instruction counts: Yun's algorithm as one would write it in plain C, with fixed arrays, no
 * checks, and `%` for each product. It is right only for a monic polynomial of degree below the prime.
 *
 * Define WIDE, the type of a product, and NAME(x), which makes the names distinct, before each inclusion. */
#ifndef BASELINE_H
#define BASELINE_H
#include <stdint.h>

enum { MOST_COEFFICIENTS = 65 };
typedef struct {
    int len;
    uint32_t c[MOST_COEFFICIENTS];
} Plain;

static void trim(Plain *a) {
    while (a->len > 0 && a->c[a->len - 1] == 0) a->len--;
}

static uint32_t inverse(uint32_t a, uint32_t p) {
    uint32_t r0 = p, r1 = a, t0 = 0, t1 = 1, flipped = 0;
    for (; r1 > 1; flipped ^= 1) {
        uint32_t q = r0 / r1, r = r0 - q * r1, t = t0 + q * t1;
        r0 = r1, r1 = r, t0 = t1, t1 = t;
    }
    return flipped ? p - t1 : t1;
}

static void subtract(Plain *a, const Plain *b, uint32_t p) {
    for (; a->len < b->len; a->len++) a->c[a->len] = 0;
    for (int i = 0; i < b->len; i++) a->c[i] = a->c[i] - b->c[i] + (a->c[i] < b->c[i] ? p : 0);
    trim(a);
}
#endif

/* Leaves the remainder in a. */
static void NAME(divide)(Plain *quotient, Plain *a, const Plain *b, uint32_t p) {
    uint32_t unit = inverse(b->c[b->len - 1], p);
    quotient->len = a->len < b->len ? 0 : a->len - b->len + 1;
    for (int shift = quotient->len - 1; shift >= 0; shift--) {
        uint32_t q = quotient->c[shift] = (uint32_t)((WIDE)a->c[--a->len] * unit % p);
        for (int i = 0; i < b->len - 1; i++) a->c[shift + i] = (uint32_t)((a->c[shift + i] + (WIDE)(p - q) * b->c[i]) % p);
    }
    trim(a);
}

static void NAME(derive)(Plain *out, const Plain *a, uint32_t p) {
    out->len = a->len - 1;
    for (int i = 1; i < a->len; i++) out->c[i - 1] = (uint32_t)((WIDE)a->c[i] * (uint32_t)i % p);
}

/* Gives the monic gcd, and divides both operands by it. */
static void NAME(take_gcd)(Plain *gcd, Plain *a, Plain *b, uint32_t p) {
    static Plain first, second, quotient;
    Plain *u = &first, *v = &second, *swap;
    for (*u = *a, *v = *b; v->len > 0; swap = u, u = v, v = swap) NAME(divide)(&quotient, u, v, p);
    uint32_t unit = inverse(u->c[u->len - 1], p);
    gcd->len = u->len;
    for (int i = 0; i < u->len; i++) gcd->c[i] = (uint32_t)((WIDE)u->c[i] * unit % p);
    if (gcd->len == 1) return;
    first = *a, NAME(divide)(a, &first, gcd, p);
    first = *b, NAME(divide)(b, &first, gcd, p);
}

/* Gives the count of the factors, which rise by multiplicity. */
static int NAME(yun)(Plain *factors, int *multiplicities, const Plain *f, uint32_t p) {
    static Plain layer, slope, derivative;
    int count = 0;
    layer = *f;
    NAME(derive)(&slope, f, p);
    NAME(take_gcd)(factors, &layer, &slope, p);
    for (int multiplicity = 1; layer.len > 1; multiplicity++) {
        NAME(derive)(&derivative, &layer, p);
        subtract(&slope, &derivative, p);
        NAME(take_gcd)(&factors[count], &layer, &slope, p);
        if (factors[count].len > 1) multiplicities[count++] = multiplicity;
    }
    return count;
}

#undef WIDE
#undef NAME
