/* Small fields from C: each call's arguments, its refusals, and the macros that size a buffer. */
#include "check.h"

#define IS(status, call) CHECK((call) == (status))
#define HOLDS(array, ...) do { const uint16_t expected[LENGTH(array)] = {__VA_ARGS__}; CHECK(!memcmp(array, expected, sizeof array)); } while (0)

static unsigned char memory[64 << 10];

/* Modulo 7. */
static int each_call(pk_context *ctx, const pk_field *field) {
    static const uint16_t f[] = {2, 4, 1, 0}, g[] = {6, 1}, points[] = {1, 2, 3}, fibonacci[] = {0, 1, 1, 2, 3, 5};
    uint16_t out[4], second[2], third[2];
    uint64_t element;
    size_t count, list[3], multiplicities[3];
    bool answer;
    pk_divisor *divisor;
    CHECK(!pk_element_add(ctx, &element, field, 3, 5) && element == 1);
    CHECK(!pk_element_sub(ctx, &element, field, 3, 5) && element == 5);
    CHECK(!pk_element_mul(ctx, &element, field, 3, 6) && element == 4);
    CHECK(!pk_element_div(ctx, &element, field, 3, 5) && element == 2);
    CHECK(!pk_element_pow(ctx, &element, field, 3, -2) && element == 4);
    OK(pk_array_powers(ctx, out, 4, field, 2, 3));
    HOLDS(out, 2, 6, 4, 5);
    OK(pk_array_add_scaled(ctx, out, field, f, 4, 2));
    HOLDS(out, 6, 0, 6, 5);
    OK(pk_array_mul_each(ctx, out, field, points, 3));
    HOLDS(out, 6, 0, 4, 5);
    OK(pk_array_div_each(ctx, out, field, f, 3));
    HOLDS(out, 3, 0, 4, 5);
    CHECK(!pk_array_logs(ctx, list, field, points, 3, 3, 6) && list[0] == 0 && list[1] == 2 && list[2] == 1);
    CHECK(!pk_array_len(ctx, &count, field, f, 4) && count == 3);
    OK(pk_array_mul(ctx, out, 4, field, f, 4, g, 2));
    HOLDS(out, 5, 5, 3, 1);
    OK(pk_array_div_rem(ctx, second, 2, third, 2, field, out, 4, f, 4));
    HOLDS(second, 6, 1);
    HOLDS(third, 0);
    CHECK(!pk_array_is_squarefree(ctx, &answer, field, out, 4) && !answer);
    CHECK(!pk_array_split(ctx, second, 2, &count, field, out, 4) && count == 0);
    CHECK(!pk_array_roots(ctx, second, 2, &count, field, out, 4) && count == 2);
    HOLDS(second, 1, 2);
    uint16_t factors[6];
    CHECK(!pk_array_factor(ctx, factors, 6, list, multiplicities, 3, &count, field, out, 4) && count == 2);
    HOLDS(factors, 5, 1, 6, 1);
    CHECK(list[0] == 1 && list[1] == 1 && multiplicities[0] == 1 && multiplicities[1] == 2);
    OK(pk_array_derivative(ctx, out, 4, field, f, 4));
    HOLDS(out, 4, 2);
    OK(pk_array_with_roots(ctx, out, 4, field, points, 2));
    HOLDS(out, 2, 4, 1);
    OK(pk_array_evaluate(ctx, out, field, f, 4, points, 3));
    HOLDS(out, 0, 0, 2);
    OK(pk_array_interpolate(ctx, factors, 6, field, points, out, 3));
    HOLDS(factors, 2, 4, 1);
    OK(pk_array_evaluate_powers(ctx, second, 2, field, f, 4, 3, 2));
    HOLDS(second, 2, 6);
    CHECK(!pk_array_berlekamp_massey(ctx, out, 4, &count, field, fibonacci, 6) && count == 2);
    HOLDS(out, 1, 6, 6);
    IS(PK_UNSUPPORTED, pk_array_berlekamp_massey_odd(ctx, out, 4, &count, field, points, 3));
    OK(pk_array_gcd(ctx, out, 4, field, f, 4, g, 2));
    HOLDS(out, 6, 1);
    OK(pk_array_extended_gcd(ctx, out, 4, second, 2, third, 2, field, f, 4, points, 2, 1));
    HOLDS(out, 3);
    HOLDS(second, 5);
    HOLDS(third, 0, 1);
    OK(pk_divisor_new(ctx, &divisor, field, f, 4, PK_DIVISOR_FALLING));
    CHECK(!pk_divisor_remainder(ctx, second, 2, &answer, divisor, points, 3) && !answer);
    HOLDS(second, 1, 5);
    OK(pk_divisor_feed(ctx, second, 2, divisor, points, 1));
    HOLDS(second, 2, 5);
    pk_divisor_free(ctx, divisor);
    return 0;
}

static int refusals(pk_context *ctx, const pk_field *field) {
    static unsigned char small[PK_CONTEXT_BYTES];
    uint16_t a[6] = {1, 2, 3, 4, 5, 6}, out[4];
    size_t count = 9;
    bool answer;
    pk_context *other;
    pk_field *none;
    pk_divisor *divisor;
    IS(PK_INVALID_ARGUMENT, pk_array_mul(NULL, out, 4, field, a, 2, a, 2));
    IS(PK_INVALID_ARGUMENT, pk_array_mul(ctx, out, 4, NULL, a, 2, a, 2));
    IS(PK_INVALID_ARGUMENT, pk_array_mul(ctx, NULL, 4, field, a, 2, a, 2));
    IS(PK_INVALID_ARGUMENT, pk_array_mul(ctx, out, 4, field, a, 2, NULL, 2));
    IS(PK_INVALID_ARGUMENT, pk_array_mul(ctx, out, 4, field, (char *)a + 1, 2, a, 2));
    IS(PK_INVALID_ARGUMENT, pk_array_mul(ctx, out, SIZE_MAX / 2 + 2, field, a, 2, a, 2));
    IS(PK_INVALID_ARGUMENT, pk_array_roots(ctx, out, 4, NULL, field, a, 2));
    IS(PK_INVALID_ARGUMENT, pk_array_mul(ctx, a + 1, 3, field, a, 2, a, 1));
    IS(PK_INVALID_ARGUMENT, pk_array_mul(ctx, a, 3, field, a + 4, 2, a + 2, 1));
    IS(PK_INVALID_ARGUMENT, pk_array_div_rem(ctx, out, 3, out + 2, 2, field, a, 3, a, 2));
    IS(PK_INVALID_ARGUMENT, pk_array_mul_each(ctx, a, field, a, 2));
    CHECK(strstr(pk_context_error(ctx), "overlaps"));
    HOLDS(a, 1, 2, 3, 4, 5, 6);
    OK(pk_array_mul(ctx, a + 2, 2, field, a, 2, a + 4, 2));
    HOLDS(a, 1, 2, 5, 2, 5, 6);
    OK(pk_array_mul(ctx, NULL, 0, field, NULL, 0, NULL, 0));
    IS(PK_BUFFER_TOO_SMALL, pk_array_roots(ctx, NULL, 0, &count, field, a, 2));
    CHECK(count == 0);
    IS(PK_INVALID_ARGUMENT, pk_array_powers(ctx, out, 4, field, 1, UINT64_C(1) << 32));
    IS(PK_INVALID_ARGUMENT, pk_field_prime16(ctx, &none, 65537));
    IS(PK_NOT_A_FIELD, pk_field_binary32(ctx, &none, 32, 1));
    IS(PK_INVALID_ARGUMENT, pk_divisor_new(ctx, &divisor, field, a, 2, 8));
    CHECK(!none && !divisor);
    OK(pk_divisor_of_bits(ctx, &divisor, 8, (const uint8_t *)"\x07", 1, PK_DIVISOR_REFLECTED));
    IS(PK_UNSUPPORTED, pk_divisor_remainder(ctx, out, 1, &answer, divisor, a, 2));
    IS(PK_INVALID_ARGUMENT, pk_divisor_feed(ctx, out, 1, NULL, a, 2));
    OK(pk_context_init(&other, small, sizeof small));
    IS(PK_MISMATCH, pk_array_mul(other, out, 4, field, a, 2, a, 2));
    IS(PK_MISMATCH, pk_divisor_feed(other, out, 1, divisor, a, 2));
    pk_context_free(other);
    pk_divisor_free(ctx, divisor);
    return 0;
}

static const size_t widths[] = {1, 2, 4, 8, 1, 2, 2, 4};

static pk_status make_field(pk_context *ctx, pk_field **out, size_t kind) {
    switch (kind) {
    case 0: return pk_field_binary8(ctx, out, 8, 0x11b);
    case 1: return pk_field_binary16(ctx, out, 13, 0x1b);
    case 2: return pk_field_binary32(ctx, out, 32, 0x8d);
    case 3: return pk_field_binary64(ctx, out, 64, 0x1b);
    case 4: return pk_field_binary8_logs(ctx, out, 8, 0x11d);
    case 5: return pk_field_binary16_logs(ctx, out, 10, 0x409);
    case 6: return pk_field_prime16(ctx, out, 65521);
    default: return pk_field_prime32(ctx, out, 4294967291u);
    }
}

/* A field, a divisor, and the call with the most scratch of its class, in a buffer of this size. */
static pk_status attempt(size_t kind, size_t len, uint32_t flags, bool with_roots, size_t bytes) {
    uint64_t f[41], out[83];
    size_t lists[2][41], count;
    bool answer;
    pk_context *ctx;
    pk_field *field = NULL;
    pk_divisor *divisor = NULL;
    pk_status status = pk_context_init(&ctx, memory + bytes % 16, bytes);
    if (!status) status = make_field(ctx, &field, kind);
    if (!status) status = pk_array_powers(ctx, f, len + 1, field, 1, 3);
    if (!status) status = pk_divisor_new(ctx, &divisor, field, f, len + 1, flags);
    if (!status) status = pk_divisor_remainder(ctx, out, len, &answer, divisor, f, len + 1);
    if (!status && kind < 6) status = pk_array_berlekamp_massey_odd(ctx, out, 83, &count, field, f, len + 1);
    if (!status && with_roots) status = pk_array_factor(ctx, out, 83, lists[0], lists[1], 41, &count, field, f, len + 1);
    pk_divisor_free(ctx, divisor), pk_field_free(ctx, field);
    if (pk_context_bytes_in_use(ctx) > 0) status = PK_INTERNAL;
    pk_context_free(ctx);
    return status;
}

static int sizes(void) {
    static const size_t lens[] = {1, 4, 5, 9, 17, 33, 40};
    for (size_t round = 0; round < 2 * LENGTH(widths) * LENGTH(lens); round++) {
        size_t kind = round / 2 % LENGTH(widths), len = lens[round / 2 / LENGTH(widths)], width = widths[kind];
        bool with_roots = round % 2 == 1;
        uint32_t flags = with_roots ? PK_DIVISOR_FALLING : 0;
        size_t bytes = PK_CONTEXT_BYTES + PK_FIELD_BYTES + (kind == 4 || kind == 5 ? PK_LOGS_BYTES(width, 10) : 0) +
                       PK_DIVISOR_BYTES(width, len) +
                       (with_roots ? PK_ROOTS_BYTES(width, len + 1) : PK_SCRATCH_BYTES(width, len + 1));
        OK(attempt(kind, len, flags, with_roots, bytes));
        /* The slack is a constant, and any smaller buffer fails cleanly. */
        size_t unused = kind >= 6 && !with_roots ? PK_SCRATCH_BYTES(width, len + 1) : 0; /* No odd power sums there. */
        for (size_t less = 0; less + 512 + 16 * width + unused < bytes; less += 8 + bytes / 100)
            IS(PK_OUT_OF_MEMORY, attempt(kind, len, flags, with_roots, less));
    }
    for (size_t degree = 1; degree < 400; degree += 7) {
        size_t bytes = PK_CONTEXT_BYTES + PK_DIVISOR_OF_BITS_BYTES(degree);
        pk_context *ctx;
        pk_divisor *divisor;
        OK(pk_context_init(&ctx, memory + degree % 16, bytes));
        OK(pk_divisor_of_bits(ctx, &divisor, degree, (const uint8_t *)"\1", 1, 0));
        CHECK(pk_context_bytes_in_use(ctx) + PK_CONTEXT_BYTES + 128 > bytes);
        pk_context_free(ctx);
    }
    return 0;
}

int main(void) {
    pk_context *ctx;
    pk_field *field;
    OK(pk_context_init(&ctx, memory, sizeof memory));
    OK(pk_field_prime16(ctx, &field, 7));
    CHECK(!each_call(ctx, field) && !refusals(ctx, field));
    pk_field_free(ctx, field);
    CHECK(pk_context_bytes_in_use(ctx) == 0);
    pk_context_free(ctx);
    return sizes();
}
