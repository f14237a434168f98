/* A host may run out of memory, cancel or change the rounding mode: nothing is leaked, and the context still works. */
#include "check.h"
#include <fenv.h>
#include <stdlib.h>

typedef struct {
    size_t live_bytes, calls_left;
} Host;

static void *allocate(void *data, size_t bytes) {
    Host *host = data;
    if (host->calls_left == 0) return NULL;
    host->calls_left--, host->live_bytes += bytes;
    return malloc(bytes);
}

static void release(void *data, void *block, size_t bytes) {
    ((Host *)data)->live_bytes -= bytes;
    free(block);
}

static int32_t stop(void *data) { return (*(size_t *)data)-- == 0; }

/* Runs several operations and frees their handles. A wrong answer gives -1. */
static pk_status work(pk_context *ctx) {
    pk_ring *ring = NULL;
    pk_poly *f = NULL, *parts[3] = {NULL, NULL, NULL};
    pk_factors *factors = NULL;
    pk_chain *chain = NULL;
    pk_status status = pk_ring_zp(ctx, &ring, 65521);
    if (!status) status = pk_poly_from_text(ctx, &f, ring, "(x^3 + x)^2 (x^3 + x + 1)^3");
    if (!status) status = pk_squarefree(ctx, &factors, f);
    if (!status) status = pk_decompose(ctx, &chain, f);
    if (!status) status = pk_gcd_with_cofactors(ctx, parts, parts + 1, parts + 2, f, pk_chain_poly(chain, 1));
    if (!status && (pk_factors_len(factors) != 2 || pk_poly_len(parts[0]) != 4)) status = -1;
    for (size_t k = 0; k < LENGTH(parts); k++) pk_poly_free(ctx, parts[k]);
    pk_chain_free(ctx, chain);
    pk_factors_free(ctx, factors);
    pk_poly_free(ctx, f);
    pk_ring_free(ctx, ring);
    pk_context_trim(ctx);
    return pk_context_bytes_in_use(ctx) == 0 ? status : -1;
}

static int each_allocation(void) {
    pk_status status = PK_OUT_OF_MEMORY;
    for (size_t calls = 0; status != PK_OK; calls++) {
        Host host = {0, calls};
        pk_context *ctx;
        pk_ring *left_alive;
        status = pk_context_new_with_allocator(&ctx, allocate, release, &host);
        if (status == PK_OK) status = work(ctx);
        CHECK(status == PK_OK || status == PK_OUT_OF_MEMORY);
        host.calls_left = SIZE_MAX;
        CHECK(!ctx || (work(ctx) == PK_OK && pk_ring_zp(ctx, &left_alive, 5) == PK_OK));
        pk_context_free(ctx);
        CHECK(host.live_bytes == 0);
    }
    return 0;
}

static int each_buffer(void) {
    static unsigned char memory[16384];
    pk_status status = PK_OUT_OF_MEMORY;
    pk_context *ctx;
    pk_ring *ring;
    for (size_t bytes = 0; status != PK_OK; bytes += 13) {
        CHECK(bytes + 8 < sizeof memory);
        memset(memory, 0x5a, sizeof memory);
        status = pk_context_init(&ctx, memory + bytes % 8, bytes);
        if (status == PK_OK) status = work(ctx);
        CHECK((status == PK_OK || status == PK_OUT_OF_MEMORY) && memory[bytes % 8 + bytes] == 0x5a);
        CHECK(!ctx || pk_ring_rationals(ctx, &ring) == PK_UNSUPPORTED);
        pk_context_free(ctx);
    }
    return 0;
}

static int limits_and_polls(pk_context *ctx) {
    pk_status status = PK_CANCELLED;
    size_t polls, left;
    OK(pk_context_set_option(ctx, PK_OPTION_MEMORY_LIMIT, 500));
    CHECK(work(ctx) == PK_OUT_OF_MEMORY && strstr(pk_context_error(ctx), "500") && pk_context_peak_bytes(ctx) <= 500);
    OK(pk_context_set_option(ctx, PK_OPTION_MEMORY_LIMIT, 0));
    OK(pk_context_set_option(ctx, PK_OPTION_BACKEND, PK_BACKEND_PORTABLE));
    OK(pk_context_set_cancel(ctx, stop, &left));
    for (polls = 0; status == PK_CANCELLED; polls++) {
        left = polls;
        status = work(ctx);
    }
    CHECK(status == PK_OK && polls > 1);
    OK(pk_context_set_cancel(ctx, NULL, NULL));
    OK(pk_context_set_option(ctx, PK_OPTION_BACKEND, PK_BACKEND_AUTO));
    return 0;
}

/* Long products go through doubles, and a host that does interval arithmetic changes how those round. */
static int each_rounding(pk_context *ctx) {
    static const uint64_t primes[] = {65521, 2147483647, (UINT64_C(1) << 50) - 27, UINT64_MAX - 58};
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    for (size_t i = 0; i < LENGTH(primes); i++) {
        pk_ring *ring;
        OK(pk_ring_zp(ctx, &ring, primes[i]));
        pk_poly *a = parse(ctx, ring, "(x^2 + 3x + 5)^400 + x"), *f, *gcd;
        OK(pk_poly_mul(ctx, &f, a, parse(ctx, ring, "(x + 7)^700 + 1")));
        for (size_t k = 0; k < LENGTH(modes); k++) {
            CHECK(!fesetround(modes[k]));
            pk_status status = pk_gcd(ctx, &gcd, f, parse(ctx, ring, "((x^2 + 3x + 5)^400 + x) (x + 7)^690"));
            fesetround(FE_TONEAREST);
            CHECK(status == PK_OK && pk_poly_equal(gcd, a));
        }
    }
    return 0;
}

/* Stands for a pool whose threads have the rounding mode at `data`. */
static void rounding_pool(void *data, size_t count, void (*body)(void *, size_t), void *argument) {
    int own = fegetround();
    fesetround(*(int *)data);
    for (size_t index = 0; index < count; index++) body(argument, index);
    fesetround(own);
}

static int mixed_rounding(pk_context *ctx) {
    static int modes[] = {FE_TONEAREST, FE_UPWARD};
    pk_ring *rings[2];
    OK(pk_ring_zp(ctx, rings, 65521));
    OK(pk_ring_gf(ctx, rings + 1, rings[0], 2));
    for (size_t i = 0; i < LENGTH(rings); i++) {
        pk_poly *g = parse(ctx, rings[i], "(x + 3)^101 + x"), *h = parse(ctx, rings[i], "x (x + 5)^200"), *got;
        pk_poly *f = parse(ctx, rings[i], "(x (x + 5)^200 + 3)^101 + x (x + 5)^200");
        for (size_t own = 0; own < LENGTH(modes); own++) {
            OK(pk_context_set_parallel_for(ctx, rounding_pool, modes + 1 - own, 2));
            CHECK(!fesetround(modes[own]));
            pk_status status = pk_compose(ctx, &got, g, h);
            fesetround(FE_TONEAREST);
            CHECK(status == PK_OK && pk_poly_equal(got, f));
        }
    }
    return 0;
}

int main(void) {
    pk_context *ctx;
    OK(pk_context_new(&ctx));
    int failed = each_allocation() || each_buffer() || limits_and_polls(ctx) || each_rounding(ctx) || mixed_rounding(ctx);
    pk_context_free(ctx);
    return failed;
}
