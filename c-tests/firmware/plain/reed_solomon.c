/* Reed-Solomon (255, 223) by hand: tables in which zero needs no test, Horner's rule for the syndromes,
 * Berlekamp-Massey, Chien's search and Forney's formula. */
#include "../jobs.h"

enum { N = 255, R = 32, LOG_OF_ZERO = 2 * N };
static uint8_t exps[4 * N + 1];
static uint16_t logs[256];

int reed_solomon_start(void) {
    unsigned element = 1;
    logs[0] = LOG_OF_ZERO;
    for (unsigned log = 0; log < N; log++) {
        logs[element] = (uint16_t)log;
        exps[log] = exps[N + log] = (uint8_t)element;
        element <<= 1;
        if (element & 0x100) element ^= 0x11d;
    }
    return 0;
}

/* At the element with this logarithm. `len` is positive. */
static unsigned horner(const uint8_t *f, size_t len, unsigned log) {
    const uint8_t *times = exps + log, *next = f + len;
    unsigned value = 0;
    do value = times[logs[value]] ^ *--next;
    while (next != f);
    return value;
}

/* The coefficient of x^index in a b, where a has `len`. */
static unsigned convolve(const uint8_t *a, size_t len, const uint8_t *b, size_t index) {
    unsigned sum = 0;
    for (size_t i = 0; i < len && i <= index; i++) sum ^= exps[logs[a[i]] + logs[b[index - i]]];
    return sum;
}

int reed_solomon_decode(uint8_t block[N], const uint8_t *erased, size_t erasures) {
    uint8_t s[R], lambda[R + 1] = {1}, stored[2][R + 1], omega[R], odd[R / 2], wrong[R];
    unsigned dirty = 0;
    for (unsigned j = 0; j < R; j++) dirty |= s[j] = (uint8_t)horner(block, N, j + 1);
    if (!dirty) return 0;

    size_t order = 0, count = 0;
    for (; order < erasures; order++)
        for (size_t i = order + 1; i > 0; i--) lambda[i] ^= exps[logs[lambda[i - 1]] + erased[order]];
    size_t old = 0, old_order = order, shift = 1;
    unsigned old_log = 0;
    for (size_t i = 0; i <= order; i++) stored[old][i] = lambda[i];
    for (size_t j = erasures; j < R; j++, shift++) {
        unsigned delta = convolve(lambda, order + 1, s, j);
        if (!delta) continue;
        const uint8_t *times = exps + (logs[delta] + N - old_log) % N;
        for (size_t i = 0; i <= order; i++) stored[!old][i] = lambda[i];
        for (size_t i = 0; i <= old_order; i++) lambda[shift + i] ^= times[logs[stored[old][i]]];
        size_t reach = old_order + shift;
        if (reach > order) old = !old, old_order = order, old_log = logs[delta], order = reach, shift = 0;
    }
    if (2 * order > R + erasures) return 1;

    for (unsigned log = N; log > 0 && count < order; log--)
        if (!horner(lambda, order + 1, log)) wrong[count++] = (uint8_t)log;
    if (count < order) return 1;
    for (size_t i = 0; i < order; i++) omega[i] = (uint8_t)convolve(lambda, order + 1, s, i), odd[i / 2] = lambda[i | 1];
    for (size_t i = 0; i < order; i++) {
        unsigned below = horner(odd, (order + 1) / 2, 2u * wrong[i] % N);
        block[N - wrong[i]] ^= exps[logs[horner(omega, order, wrong[i])] + N - logs[below]];
    }
    return 0;
}
