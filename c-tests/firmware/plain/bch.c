/* BCH over GF(2^13) by hand: a register of 104 bits that takes a byte at a time, tables of logarithms,
 * Berlekamp-Massey on every second syndrome, and Chien's search a term at a time. */
#include "../jobs.h"

enum { BYTES = 525, T = 8, UNITS = 8191, DEGREE = 104, BATCH = 40 };
static uint16_t exps[UNITS], logs[UNITS + 1];
/* For each byte that leaves the top of the register. */
static struct Row { uint32_t w0, w1, w2, w3; } feedback[256];

static unsigned wrap(unsigned log) { return log < UNITS ? log : log - UNITS; }
static unsigned scaled(unsigned a, unsigned log) { return a ? exps[wrap(logs[a] + log)] : 0; }

int bch_start(void) {
    static uint16_t g[DEGREE + 1];
    unsigned element = 1, degree = 0;
    for (unsigned log = 0; log < UNITS; log++) {
        logs[exps[log] = (uint16_t)element] = (uint16_t)log;
        element <<= 1;
        if (element > UNITS) element ^= 0x201b;
    }
    g[0] = 1;
    for (unsigned first = 1; first < 2 * T; first += 2) {
        unsigned log = first;
        do {
            for (unsigned i = ++degree; i > 0; i--) g[i] = (uint16_t)(g[i - 1] ^ scaled(g[i], log));
            g[0] = (uint16_t)scaled(g[0], log);
        } while ((log = wrap(2 * log)) != first);
    }
    uint32_t low[4] = {0};
    for (unsigned i = 0; i <= DEGREE; i++) low[i / 32] |= (uint32_t)g[i] << i % 32;
    for (unsigned byte = 1; byte < 256; byte++) {
        /* x times the row of half the byte, with x^104 added if the byte is odd. */
        struct Row h = feedback[byte / 2];
        uint32_t top = (h.w3 << 1 | h.w2 >> 31) ^ (byte & 1) << 8, mask = 0 - (top >> 8);
        feedback[byte] = (struct Row){h.w0 << 1 ^ (mask & low[0]), (h.w1 << 1 | h.w0 >> 31) ^ (mask & low[1]),
                                      (h.w2 << 1 | h.w1 >> 31) ^ (mask & low[2]), top ^ (mask & low[3])};
    }
    return 0;
}

__attribute__((noinline)) static void divide(uint32_t out[4], const uint8_t *sector) {
    uint32_t w0 = 0, w1 = 0, w2 = 0, w3 = 0;
    const uint8_t *next = sector + BYTES;
    do {
        const struct Row *row = &feedback[w3];
        w3 = row->w3 ^ w2 >> 24;
        w2 = row->w2 ^ w2 << 8 ^ w1 >> 24;
        w1 = row->w1 ^ w1 << 8 ^ w0 >> 24;
        w0 = row->w0 ^ w0 << 8 ^ *--next;
    } while (next != sector);
    out[0] = w0, out[1] = w1, out[2] = w2, out[3] = w3;
}

__attribute__((noinline)) static int correct(uint8_t *sector, const uint32_t rest[4]) {
    uint16_t s[2 * T] = {0}, sigma[2 * T + 1] = {1}, stored[2][2 * T + 1] = {{1}}, wrong[T];
    for (unsigned word = 0; word < 4; word++)
        for (uint32_t bits = rest[word]; bits; bits &= bits - 1) {
            unsigned place = 32 * word + (unsigned)__builtin_ctz(bits);
            for (unsigned j = 0; j < 2 * T; j += 2) s[j] ^= exps[place * (j + 1)];
        }
    for (unsigned j = 0; j < T; j++) s[2 * j + 1] = (uint16_t)scaled(s[j], logs[s[j]]);

    unsigned order = 0, old = 0, old_order = 0, old_log = 0, shift = 1, count = 0;
    for (unsigned j = 0; j < 2 * T; j += 2, shift += 2) {
        unsigned delta = s[j];
        for (unsigned i = 1; i <= order; i++)
            if (sigma[i]) delta ^= scaled(s[j - i], logs[sigma[i]]);
        if (!delta) continue;
        unsigned log = wrap(logs[delta] + UNITS - old_log), reach = old_order + shift;
        for (unsigned i = 0; i <= order; i++) stored[!old][i] = sigma[i];
        for (unsigned i = 0; i <= old_order; i++) sigma[shift + i] ^= (uint16_t)scaled(stored[old][i], log);
        if (reach > order) old = !old, old_order = order, old_log = logs[delta], order = reach, shift = 0;
    }
    if (order > T) return 1;

    for (unsigned first = 0; first < 8 * BYTES && count < order; first += BATCH) {
        uint16_t sums[BATCH] = {0};
        for (unsigned i = 1; i <= order; i++) {
            if (!sigma[i]) continue;
            int log = (int)((logs[sigma[i]] + (UNITS - first) * i) % UNITS);
            uint16_t *sum = sums;
            do {
                *sum++ ^= exps[log];
                if ((log -= (int)i) < 0) log += UNITS;
            } while (sum != sums + BATCH);
        }
        for (unsigned i = 0; i < BATCH; i++)
            if (sums[i] == 1) wrong[count++] = (uint16_t)(first + i);
    }
    if (count < order) return 1;
    for (unsigned i = 0; i < count; i++) sector[wrong[i] / 8] ^= (uint8_t)(1 << wrong[i] % 8);
    return 0;
}

int bch_decode(uint8_t sector[BYTES]) {
    uint32_t rest[4];
    divide(rest, sector);
    return rest[0] | rest[1] | rest[2] | rest[3] ? correct(sector, rest) : 0;
}
