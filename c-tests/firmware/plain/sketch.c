/* A set sketch over GF(2^32) by hand: products a nibble at a time, inverses by Euclid, Berlekamp-Massey on every
 * second power sum, and roots by Berlekamp's traces. */
#include "../jobs.h"
#include <string.h>

enum { MOST = 32, LOW = 0x8d };
typedef struct {
    int len;
    uint32_t c[2 * MOST + 1];
} Poly;

static uint32_t carries[16];

static void window(uint32_t table[16], uint32_t a) {
    table[0] = 0;
    for (int bit = 1; bit < 16; bit *= 2, a = a << 1 ^ (LOW & (0 - (a >> 31))))
        for (int i = 0; i < bit; i++) table[bit + i] = table[i] ^ a;
}

/* out += c a. */
static void axpy(uint32_t *out, uint32_t c, const uint32_t *a, int len) {
    uint32_t table[16];
    if (!c) return;
    window(table, c);
#define NIBBLE(shift) sum = sum << 4 ^ carries[sum >> 28] ^ table[b >> shift & 15]
    for (int i = 0; i < len; i++) {
        uint32_t b = a[i], sum = table[b >> 28];
        NIBBLE(24), NIBBLE(20), NIBBLE(16), NIBBLE(12), NIBBLE(8), NIBBLE(4), NIBBLE(0);
        out[i] ^= sum;
    }
}

static uint32_t product(uint32_t a, uint32_t b) {
    uint32_t out = 0;
    return axpy(&out, a, &b, 1), out;
}

static uint32_t inverse(uint32_t a) {
    if (a == 1) return 1;
    int shift = __builtin_clz(a) + 1;
    uint32_t b = LOW ^ a << shift, of_a = 1, of_b = 1u << shift;
    while (a != 1 && b != 1)
        if (a > b) shift = __builtin_clz(b) - __builtin_clz(a), a ^= b << shift, of_a ^= of_b << shift;
        else shift = __builtin_clz(a) - __builtin_clz(b), b ^= a << shift, of_b ^= of_a << shift;
    return a == 1 ? of_a : of_b;
}

/* Leaves the remainder in a, with the quotient above it. */
static void reduce(Poly *a, const uint32_t *b, int len) {
    uint32_t unit = inverse(b[len - 1]);
    for (; a->len >= len; a->len--) {
        uint32_t *top = &a->c[a->len - 1];
        if (unit != 1) *top = product(*top, unit);
        axpy(top + 1 - len, *top, b, len - 1);
    }
    while (a->len > 0 && !a->c[a->len - 1]) a->len--;
}

static void load(Poly *out, const uint32_t *f, int len) { memcpy(out->c, f, sizeof *f * (size_t)(out->len = len)); }

/* Replaces the n lower coefficients of a monic polynomial by its roots. Fails unless it has n. */
static int solve(uint32_t *low, int n, int is_known_to_split) {
    static Poly power, trace;
    static uint32_t f[MOST + 1], seed = 1;
    if (n < 2) return 0;
    memcpy(f, low, sizeof *f * (size_t)n), f[n] = 1;
    for (int tries = 0; tries < 64; tries++) {
        seed ^= seed << 13, seed ^= seed >> 17, seed ^= seed << 5;
        power.len = 2, power.c[0] = 0, power.c[1] = seed;
        memset(trace.c, 0, sizeof *f * (size_t)(trace.len = n));
        for (int step = 0; step < 32; step++) {
            for (int i = power.len - 1; i >= 0; i--) {
                uint32_t c = power.c[i];
                trace.c[i] ^= c, power.c[2 * i] = product(c, c), power.c[2 * i + 1] = 0;
            }
            power.len *= 2;
            reduce(&power, f, n + 1);
        }
        if (!is_known_to_split && (power.len != 2 || power.c[0] || power.c[1] != seed)) return 1;
        Poly *a = &power, *b = &trace, *other;
        reduce(b, f, n + 1);
        for (load(a, f, n + 1); b->len > 0; other = a, a = b, b = other) reduce(a, b->c, b->len);
        int part = a->len - 1;
        if (part == 0 || part == n) continue;
        memset(low, 0, sizeof *f * (size_t)n);
        axpy(low, inverse(a->c[part]), a->c, part + 1);
        load(b, f, n + 1), reduce(b, low, part + 1);
        memcpy(low + part, b->c + part, sizeof *f * (size_t)(n - part));
        return solve(low, part, 1) || solve(low + part, n - part, 1);
    }
    return 1;
}

int sketch_start(void) {
    window(carries, LOW);
    return 0;
}

int sketch_decode(uint32_t *members, size_t *count, const uint32_t *sums, size_t capacity) {
    static Poly stored[2];
    uint32_t s[2 * MOST], sigma[2 * MOST + 1] = {1}, unit = 1;
    int order = 0, old = 0, shift = 1;
    load(&stored[old], sigma, 1);
    for (int j = 0; j < 2 * (int)capacity; j += 2, shift += 2) {
        uint32_t delta = s[j] = sums[j / 2];
        s[j + 1] = product(s[j / 2], s[j / 2]);
        for (int i = 1; i <= order; i++) axpy(&delta, sigma[i], &s[j - i], 1);
        if (!delta) continue;
        int reach = shift + stored[old].len - 1;
        load(&stored[!old], sigma, order + 1);
        axpy(sigma + shift, product(delta, unit), stored[old].c, stored[old].len);
        if (reach > order) old = !old, order = reach, unit = inverse(delta), shift = 0;
    }
    if (order > (int)capacity || !sigma[order]) return 1;
    for (int i = 0; i < order; i++) members[i] = sigma[order - i];
    *count = (size_t)order;
    return solve(members, order, 0);
}
