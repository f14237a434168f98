/* Roots modulo a 16-bit prime by hand: the schoolbook's products with one `%` each, and Cantor-Zassenhaus. */
#include "../jobs.h"

enum { MOST = 32 };
typedef struct {
    int len;
    uint16_t c[2 * MOST];
} Poly;

static uint32_t p;

/* out += c a. */
static void axpy(uint16_t *out, uint32_t c, const uint16_t *a, int len) {
    const uint32_t modulus = p;
    for (const uint16_t *end = a + len; a != end; out++) *out = (uint16_t)((*out + c * *a++) % modulus);
}

static uint32_t inverse(uint32_t a) {
    int32_t r0 = (int32_t)p, r1 = (int32_t)a, t0 = 0, t1 = 1;
    while (r1 > 1) {
        int32_t q = r0 / r1, r = r0 - q * r1, t = t0 - q * t1;
        r0 = r1, r1 = r, t0 = t1, t1 = t;
    }
    return (uint32_t)(t1 < 0 ? t1 + (int32_t)p : t1);
}

static void load(Poly *out, const uint16_t *f, int len) {
    for (out->len = len; len-- > 0;) out->c[len] = f[len];
}

/* Leaves the remainder in a, with the quotient above it. */
static void reduce(Poly *a, const uint16_t *b, int len) {
    uint32_t unit = inverse(b[len - 1]);
    for (; a->len >= len; a->len--) {
        uint16_t *top = &a->c[a->len - 1];
        *top = (uint16_t)(*top * unit % p);
        axpy(top + 1 - len, p - *top, b, len - 1);
    }
    while (a->len > 0 && !a->c[a->len - 1]) a->len--;
}

static void multiply(Poly *a, const Poly *b, const uint16_t *f, int len) {
    Poly product;
    product.len = a->len && b->len ? a->len + b->len - 1 : 0;
    for (int i = 0; i < product.len; i++) product.c[i] = 0;
    for (int i = 0; product.len && i < b->len; i++) axpy(product.c + i, b->c[i], a->c, a->len);
    reduce(&product, f, len);
    load(a, product.c, product.len);
}

/* The monic gcd of f and (x + shift)^exponent - x^term, which replaces `out`. Gives its degree. */
static int gcd_with_power(uint16_t *out, const uint16_t *f, int len, uint32_t shift, uint32_t exponent, int term) {
    Poly base, power, *a = &base, *b = &power, *other;
    base.len = 2, base.c[0] = (uint16_t)shift, base.c[1] = 1;
    load(&power, base.c, 2);
    for (uint32_t bit = 1u << (31 - __builtin_clz(exponent)); bit >>= 1;) {
        multiply(&power, &power, f, len);
        if (exponent & bit) multiply(&power, &base, f, len);
    }
    while (power.len <= term) power.c[power.len++] = 0;
    power.c[term] = (uint16_t)((power.c[term] + p - 1) % p);
    reduce(b, f, len);
    for (load(a, f, len); b->len > 0; other = a, a = b, b = other) reduce(a, b->c, b->len);
    for (int i = 0; i < a->len; i++) out[i] = 0;
    axpy(out, inverse(a->c[a->len - 1]), a->c, a->len);
    return a->len - 1;
}

/* Replaces the n lower coefficients of a product of distinct x - r by the r. */
static void solve(uint16_t *low, int n) {
    static uint32_t seed;
    static uint16_t part[MOST + 1];
    static Poly f;
    if (n == 1) low[0] = (uint16_t)((p - low[0]) % p);
    if (n < 2) return;
    load(&f, low, n), f.c[f.len++] = 1;
    int degree;
    do degree = gcd_with_power(part, f.c, n + 1, ((seed = seed * 1664525 + 1013904223) >> 12) % p, p / 2, 0);
    while (degree == 0 || degree == n);
    reduce(&f, part, degree + 1);
    for (int i = 0; i < n; i++) low[i] = i < degree ? part[i] : f.c[i];
    solve(low, degree), solve(low + degree, n - degree);
}

int prime_start(uint32_t prime) {
    p = prime;
    return 0;
}

int prime_roots(uint16_t *roots, size_t *count, const uint16_t *f, size_t degree) {
    uint16_t linear[MOST + 1];
    int n = gcd_with_power(linear, f, (int)degree + 1, 0, p, 1);
    solve(linear, n);
    for (*count = (size_t)n; n-- > 0;) roots[n] = linear[n];
    return 0;
}
