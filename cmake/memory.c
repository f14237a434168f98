/* Small memory routines for bare metal, in place of Rust's, which take 3 KB. They are sealed into the library, so
 * they replace nothing of the host's, and the library needs no libc. */
#include <stddef.h>
#include <stdint.h>

/* `volatile` keeps the compiler from turning a loop back into a call. */
#ifdef __ARM_FEATURE_UNALIGNED
typedef volatile uint32_t __attribute__((may_alias, aligned(1))) Word;
#else
typedef volatile uint32_t __attribute__((may_alias)) Word;
#endif
typedef volatile unsigned char Byte;

void *memcpy(void *to, const void *from, size_t len) {
    Byte *out = to, *end = out + len;
    const Byte *in = from;
    if (((uintptr_t)to | (uintptr_t)from) % __alignof__(Word) == 0)
        for (Byte *last = end - len % sizeof(Word); out != last; out += sizeof(Word), in += sizeof(Word)) *(Word *)out = *(const Word *)in;
    while (out != end) *out++ = *in++;
    return to;
}

void *memmove(void *to, const void *from, size_t len) {
    if ((uintptr_t)to - (uintptr_t)from >= len) return memcpy(to, from, len);
    while (len-- > 0) ((Byte *)to)[len] = ((const Byte *)from)[len];
    return to;
}

void *memset(void *to, int value, size_t len) {
    Byte *out = to, *end = out + len;
    if (value == 0 && (uintptr_t)to % __alignof__(Word) == 0)
        for (Byte *last = end - len % sizeof(Word); out != last; out += sizeof(Word)) *(Word *)out = 0;
    while (out != end) *out++ = (unsigned char)value;
    return to;
}

#ifdef __ARM_EABI__
#define ALIGNED_FORMS(name, ...)                                 \
    void name##4(__VA_ARGS__) __attribute__((alias(#name)));     \
    void name##8(__VA_ARGS__) __attribute__((alias(#name)));

void __aeabi_memcpy(void *to, const void *from, size_t len) { memcpy(to, from, len); }
void __aeabi_memmove(void *to, const void *from, size_t len) { memmove(to, from, len); }
void __aeabi_memset(void *to, size_t len, int value) { memset(to, value, len); }
void __aeabi_memclr(void *to, size_t len) { memset(to, 0, len); }
ALIGNED_FORMS(__aeabi_memcpy, void *, const void *, size_t)
ALIGNED_FORMS(__aeabi_memmove, void *, const void *, size_t)
ALIGNED_FORMS(__aeabi_memset, void *, size_t, int)
ALIGNED_FORMS(__aeabi_memclr, void *, size_t)
#endif
