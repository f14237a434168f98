/* The host's memcpy and memset stay its own, and so does libgcc's division, beside polykern's private ones. */
#include <polykern.h>
#include <string.h>

static volatile unsigned calls;

/* Weak, as the versions of a vendor's library often are. */
__attribute__((weak, noipa)) void *memcpy(void *to, const void *from, size_t len) {
    for (calls++; len-- > 0;) ((volatile char *)to)[len] = ((const char *)from)[len];
    return to;
}

__attribute__((weak, noipa)) void *memset(void *to, int value, size_t len) {
    for (calls++; len-- > 0;) ((volatile char *)to)[len] = (char)value;
    return to;
}

int main(void) {
    static unsigned char memory[4096], copy[64];
    volatile size_t len = sizeof copy;
    volatile uint64_t p = UINT64_MAX - 58, three = 3;
    pk_context *ctx;
    pk_ring *ring;
    if (pk_context_init(&ctx, memory, sizeof memory) || pk_ring_zp(ctx, &ring, p)) return 1;
    calls = 0;
    memset(copy, 1, len);
    memcpy(memory, copy, len);
    return !(calls == 2 && p % three == 2);
}
