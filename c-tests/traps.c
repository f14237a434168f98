/* A host that has unmasked every floating-point trap survives each call, and has its traps again afterwards. */
#include "check.h"

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
static unsigned traps(void) { return ~_mm_getcsr() & 0x1f80; }
static void set_traps(bool on) { _mm_setcsr(on ? _mm_getcsr() & ~0x1f80u : _mm_getcsr() | 0x1f80); }
#elif defined(__aarch64__) && defined(__GNUC__)
static uint64_t control(void) {
    uint64_t word;
    __asm__ volatile("mrs %0, fpcr" : "=r"(word));
    return word;
}
static unsigned traps(void) { return control() & 0x9f00; }
static void set_traps(bool on) { __asm__ volatile("msr fpcr, %0" : : "r"(on ? control() | 0x9f00 : control() & ~0x9f00ul)); }
#else
static unsigned traps(void) { return 0; }
static void set_traps(bool on) { (void)on; }
#endif

static unsigned own, tasks, changed;

/* Stands for a pool whose threads have the host's traps. */
static void pool(void *data, size_t count, void (*body)(void *, size_t), void *argument) {
    (void)data;
    for (size_t index = 0; index < count; index++, tasks++) {
        changed += traps() != own;
        body(argument, index);
    }
    changed += traps() != own;
}

static int inexact(pk_context *ctx) {
    /* A signalling NaN, made with no arithmetic. */
    const uint64_t bits = 0x7ff0000000000001;
    double bad;
    pk_inexact *f;
    pk_fit *fit;
    memcpy(&bad, &bits, sizeof bad);
    CHECK(pk_inexact_from_terms(ctx, &f, 1, NULL, &bad, NULL, 1) == PK_INVALID_ARGUMENT);
    CHECK(pk_inexact_from_text(ctx, &f, "(1e200 x)^2", 0) == PK_LIMIT);
    OK(pk_inexact_from_text(ctx, &f, "x (x - 0.1)^2 (x^2 + 3)", 0));
    CHECK(pk_inexact_roots(ctx, &fit, f, bad, PK_TOLERANCE_NORM) == PK_INVALID_ARGUMENT);
    OK(pk_inexact_roots(ctx, &fit, f, 1e-10, PK_TOLERANCE_EACH));
    CHECK(pk_fit_len(fit) == 4 && pk_fit_power(fit, 3) == 2);
    OK(pk_inexact_gcd(ctx, &fit, f, f, 1e-10, PK_TOLERANCE_NORM));
    return 0;
}

static int exact(pk_context *ctx, uint64_t prime) {
    pk_ring *ring;
    pk_poly *got;
    OK(pk_ring_zp(ctx, &ring, prime));
    OK(pk_compose(ctx, &got, parse(ctx, ring, "(x + 3)^101 + x"), parse(ctx, ring, "x (x + 5)^200")));
    CHECK(pk_poly_equal(got, parse(ctx, ring, "(x (x + 5)^200 + 3)^101 + x (x + 5)^200")));
    return 0;
}

int main(void) {
    pk_context *ctx;
    set_traps(true);
    /* Some processors, and Valgrind, ignore the request. */
    own = traps();
    OK(pk_context_new(&ctx));
    int failed = inexact(ctx) || exact(ctx, UINT64_MAX - 58);
    OK(pk_context_set_option(ctx, PK_OPTION_THREADS, 2));
    failed = failed || exact(ctx, 65521);
    OK(pk_context_set_parallel_for(ctx, pool, NULL, 2));
    failed = failed || exact(ctx, 65521);
    pk_context_free(ctx);
    changed += traps() != own;
    set_traps(false);
    CHECK(tasks > 0 && changed == 0);
    return failed;
}
