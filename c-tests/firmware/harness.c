/* On a microcontroller: planted answers in an 8 KiB buffer, the stack by painting, and the instructions of
 * pk_squarefree beside those of plain C. It prints the figures, and fails if one is past its bound. */
#include "board.h"
#include <polykern.h>

/* Plain C for any prime of 32 bits, which is the baseline, and for primes of 16 bits alone. */
#define WIDE uint64_t
#define NAME(x) plain_##x
#include "baseline.h"
#define WIDE uint32_t
#define NAME(x) narrow_##x
#include "baseline.h"

#define LENGTH(array) (sizeof(array) / sizeof *(array))
#define CHECK(condition) do { if (!(condition)) fail(__LINE__); } while (0)
/* Calls polykern, and notes its stack. */
#define OK(call) do { board_paint_stack(); pk_status status = (call); note_stack(); CHECK(status == PK_OK); } while (0)

#ifdef __arm__
#define IS_ARM true
#else
#define IS_ARM false
#endif

enum { STACK_BYTES = 2048, MOST_FACTORS = 4 };

static unsigned char memory[8192];
static uint64_t words[MOST_COEFFICIENTS];
static size_t stack_bytes, peak_bytes;
static pk_context *ctx;
static pk_ring *ring;

static void report(const char *before, uint32_t number) { board_print(before), board_print_number(number); }

static void fail(int line) {
    report("\nharness.c failed at line ", (uint32_t)line);
    board_print("\n");
    board_exit(1);
}

static void note_stack(void) {
    size_t used = board_stack_used();
    if (used > stack_bytes) stack_bytes = used;
}

static void start(uint64_t p) {
    pk_context_free(ctx);
    OK(pk_context_init(&ctx, memory, sizeof memory));
    OK(pk_ring_zp(ctx, &ring, p));
}

static void note_peak(void) {
    if (pk_context_peak_bytes(ctx) > peak_bytes) peak_bytes = pk_context_peak_bytes(ctx);
}

/* Monic, with the constant term 0 if asked. */
static pk_poly *random_poly(size_t degree, bool through_zero) {
    static uint64_t state = 1;
    pk_poly *f;
    for (size_t i = 0; i < degree; i++) words[i] = (state = state * 6364136223846793005u + 1442695040888963407u) >> 1;
    words[degree] = 1;
    if (through_zero) words[0] = 0;
    OK(pk_poly_from_u64(ctx, &f, ring, words, degree + 1));
    return f;
}

/* Multiplies *f by a power. */
static void times(pk_poly **f, const pk_poly *base, uint64_t exponent) {
    pk_poly *power, *old = *f;
    CHECK(pk_poly_pow(ctx, &power, base, exponent) == PK_OK && pk_poly_mul(ctx, f, old, power) == PK_OK);
    pk_poly_free(ctx, power), pk_poly_free(ctx, old);
}

static bool same(const Plain *plain, const pk_poly *f) {
    size_t len = LENGTH(words);
    OK(pk_poly_to_u64(ctx, words, &len, f));
    while (len > 0 && words[len - 1] == plain->c[len - 1]) len--;
    return len == 0 && pk_poly_len(f) == (size_t)plain->len;
}

typedef int Yun(Plain *, int *, const Plain *, uint32_t);

/* The instructions that plain C takes to find the same factors. */
static uint32_t count_plain(Yun *yun, const pk_poly *f, const pk_factors *expected, uint32_t p) {
    static Plain input, factors[MOST_FACTORS];
    int multiplicities[MOST_FACTORS];
    size_t len = LENGTH(input.c);
    CHECK(pk_poly_to_u32(ctx, input.c, &len, f) == PK_OK);
    input.len = (int)len;
    board_start_count();
    size_t count = (size_t)yun(factors, multiplicities, &input, p);
    uint32_t instructions = board_count();
    CHECK(count == pk_factors_len(expected));
    for (size_t i = 0; i < count; i++)
        CHECK(same(&factors[i], pk_factors_poly(expected, i)) && (uint64_t)multiplicities[i] == pk_factors_multiplicity(expected, i));
    return instructions;
}

/* A product a b^2 c^3 of this degree, or a square-free polynomial. Gives whether polykern was no slower than plain C,
 * and on ARM from degree 64 than C that is narrowed to 16 bits. */
static bool squarefree(uint64_t p, size_t degree, bool repeated) {
    const size_t part = repeated ? degree / 6 : 0, degrees[] = {degree - 5 * part, part, part};
    pk_poly *planted[3];
    pk_factors *factors;
    start(p);
    pk_poly *f = random_poly(0, false);
    for (size_t i = 0; i < 3; i++) times(&f, planted[i] = random_poly(degrees[i], false), i + 1);
    OK(pk_squarefree(ctx, &factors, f));
    CHECK(pk_factors_len(factors) == (repeated ? 3 : 1));
    for (size_t i = 0; i < pk_factors_len(factors); i++)
        CHECK(pk_poly_equal(pk_factors_poly(factors, i), planted[i]) && pk_factors_multiplicity(factors, i) == i + 1);
    note_peak();
    if (p >> 32) return true;

    pk_factors_free(ctx, factors);
    board_start_count();
    pk_squarefree(ctx, &factors, f);
    uint32_t ours = board_count(), plain = count_plain(plain_yun, f, factors, (uint32_t)p);
    report("p ", (uint32_t)p), report(repeated ? ", a b^2 c^3 of degree " : ", square-free of degree ", degree);
    report(": polykern ", ours), report(", plain C ", plain);
    uint32_t narrow = p >> 16 == 0 ? count_plain(narrow_yun, f, factors, (uint32_t)p) : plain;
    if (p >> 16 == 0) report(", 16-bit C ", narrow);
    board_print("\n");
    return ours <= plain && (degree < 64 || !IS_ARM || ours <= narrow);
}

/* (x + 1)^p (x + 2)^(2p + 1) needs a p-th root and a merge. */
static void small_characteristic(uint64_t p) {
    pk_poly *linear[2];
    pk_factors *factors;
    start(p);
    pk_poly *f = random_poly(0, false);
    for (size_t i = 0; i < 2; i++) {
        const uint64_t coefficients[] = {i + 1, 1};
        OK(pk_poly_from_u64(ctx, &linear[i], ring, coefficients, 2));
        times(&f, linear[i], p + i * (p + 1));
    }
    OK(pk_squarefree(ctx, &factors, f));
    CHECK(pk_factors_len(factors) == 2);
    for (size_t i = 0; i < 2; i++)
        CHECK(pk_poly_equal(pk_factors_poly(factors, i), linear[i]) && pk_factors_multiplicity(factors, i) == p + i * (p + 1));
}

static void decomposition(uint64_t p, size_t outer) {
    pk_poly *f;
    pk_chain *chain;
    start(p);
    pk_poly *g = random_poly(outer, false), *h = random_poly(64 / outer, true);
    CHECK(pk_compose(ctx, &f, g, h) == PK_OK);
    OK(pk_decompose(ctx, &chain, f));
    CHECK(pk_chain_len(chain) == 2 && pk_poly_equal(pk_chain_poly(chain, 0), g) && pk_poly_equal(pk_chain_poly(chain, 1), h));
    note_peak();
}

__attribute__((noinline)) static void idle(void) { __asm__ volatile(".rept 200\n nop\n .endr"); }

int main(void) {
    static const uint64_t primes[] = {65521, 4294967291u, UINT64_MAX - 58};
    bool no_slower = true;
    board_start_count();
    __asm__ volatile(".rept 200\n nop\n .endr");
    CHECK(board_count() - 200 < 30);
    /* Past the first wrap of each board's counter. The loop adds a few instructions to each 200. */
    board_start_count();
    for (int i = 0; i < 400000; i++) idle();
    CHECK(board_count() - 80000000 < 3000000);
    for (size_t i = 0; i < LENGTH(primes); i++) {
        for (size_t degree = 16; degree <= 64; degree *= 2) no_slower &= squarefree(primes[i], degree, true);
        no_slower &= squarefree(primes[i], 64, false);
        for (size_t outer = 2; outer <= 32; outer *= 4) decomposition(primes[i], outer);
    }
    small_characteristic(2), small_characteristic(19);
    report("stack ", stack_bytes), report(" bytes, most in use of the buffer ", peak_bytes), board_print(" bytes\n");
    CHECK(stack_bytes <= STACK_BYTES);
    CHECK(no_slower);
    return 0;
}
