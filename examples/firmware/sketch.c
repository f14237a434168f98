/* A sketch of a set of nonzero 32-bit numbers, with no heap and no stdio.
 * To run it on an emulated Cortex-M4: c-tests/firmware/run examples/firmware/sketch.c
 *
 * sums[i] is the sum of the (2i + 1)-th powers of the members, in GF(2^32). Adding a member twice removes it, so the XOR
 * of two sketches is that of the members on which their sets differ. The decoder lists up to `capacity` of them. With
 * more it fails, unless so small a set has the same sketch. */
#include <polykern.h>

enum { MOST = 32, BITS = 32, MODULUS = 0x8d /* and x^32 */, TOO_MANY = -1 };

#define TRY(call) do { pk_status status = (call); if (status != PK_OK) return status; } while (0)

static unsigned char memory[PK_CONTEXT_BYTES + PK_FIELD_BYTES + PK_ROOTS_BYTES(4, MOST + 1)];
static pk_context *ctx;
static pk_field *field;

int sketch_start(void) {
    TRY(pk_context_init(&ctx, memory, sizeof memory));
    return pk_field_binary32(ctx, &field, BITS, MODULUS);
}

int sketch_add(uint32_t *sums, size_t capacity, uint32_t member) {
    uint32_t powers[MOST];
    uint64_t square;
    if (capacity > MOST) return TOO_MANY;
    TRY(pk_element_mul(ctx, &square, field, member, member));
    TRY(pk_array_powers(ctx, powers, capacity, field, member, square));
    return pk_array_add_scaled(ctx, sums, field, powers, capacity, 1);
}

int sketch_decode(uint32_t *members, size_t *count, const uint32_t *sums, size_t capacity) {
    uint32_t locator[MOST + 1], reversed[MOST + 1];
    size_t order;
    /* The recurrence of the power sums is the product of 1 - m x over the members m. */
    if (capacity > MOST || pk_array_berlekamp_massey_odd(ctx, locator, capacity + 1, &order, field, sums, capacity)) return TOO_MANY;
    /* Backwards, it is the product of x - m. */
    for (size_t i = 0; i <= order; i++) reversed[i] = locator[order - i];
    TRY(pk_array_split(ctx, members, order, count, field, reversed, order + 1));
    return *count == order && reversed[0] != 0 ? 0 : TOO_MANY;
}

#ifndef NO_MAIN
/* Sets of each size up to the capacity, and past it. */
int main(void) {
    uint32_t state = 1;
    TRY(sketch_start());
    for (size_t size = 0; size <= MOST + 2; size++) {
        uint32_t members[MOST + 2], found[MOST], sums[MOST] = {0};
        size_t count, capacity = size % 2 == 0 && size < MOST ? size : MOST;
        for (size_t i = 0; i < size; i++) {
            /* These rise, as the decoder's do. */
            state = state * 1664525 + 1013904223;
            members[i] = (i > 0 ? members[i - 1] : 0) + 1 + (state >> (32 - BITS)) / (MOST + 3);
            TRY(sketch_add(sums, capacity, members[i]));
        }
        if ((sketch_decode(found, &count, sums, capacity) == 0 && count == size) != (size <= MOST)) return 1;
        for (size_t i = 0; size <= MOST && i < size; i++)
            if (found[i] != members[i]) return 2;
    }
    return 0;
}
#endif
