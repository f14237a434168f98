/* Planted answers over each kind of finite ring, for the code that only firmware runs.
 * It prints the line that fails. */
#include "../bound.h"
#include "board.h"

#define CHECK(condition) do { if (!(condition)) board_print_number(__LINE__), board_print("\n"), board_exit(1); } while (0)
#define OK(call) CHECK((call) == PK_OK)

static void division(size_t divisor, size_t quotient) {
    pk_poly *b = join(pk_poly_add, monic(divisor), monic(divisor - 1)), *q = monic(quotient), *r = monic(divisor - 1), *a, *found[2];
    /* Its leading coefficient is 1 in characteristic 2, and otherwise 2. */
    pk_poly *other = join(pk_poly_add, monic(divisor), monic(divisor));
    if (pk_poly_len(other) > divisor) b = other;
    OK(pk_poly_mul(shop, &a, q, b));
    OK(pk_poly_add(shop, &a, a, r));
    OK(pk_poly_div_rem(shop, found, found + 1, a, b));
    CHECK(pk_poly_equal(found[0], q) && pk_poly_equal(found[1], r));
}

static void decompositions(size_t outer, size_t inner) {
    pk_poly *f, *g, *h, *again;
    pk_factors *factors;
    OK(pk_compose(shop, &f, monic(outer), monic(inner)));
    OK(pk_decompose_outer(shop, &g, &h, f, outer));
    OK(pk_compose(shop, &again, g, h));
    CHECK(pk_poly_equal(again, f));
    /* The linear term lies below all that fixes h. */
    OK(pk_decompose_outer(shop, &g, &h, join(pk_poly_add, again, monic(1)), outer));
    CHECK(!g && !h);

    OK(pk_squarefree(shop, &factors, f = times_power(times_power(f, 3, 2), 2, 7)));
    again = monic(0);
    for (size_t i = 0; i < pk_factors_len(factors); i++) {
        bool is_squarefree;
        CHECK(!pk_is_squarefree(shop, &is_squarefree, pk_factors_poly(factors, i)) && is_squarefree);
        OK(pk_poly_pow(shop, &g, pk_factors_poly(factors, i), pk_factors_multiplicity(factors, i)));
        again = join(pk_poly_mul, again, g);
    }
    CHECK(pk_poly_equal(again, f));
}

/* An error's numbers reach its message. */
static void integers(void) {
    static const int64_t given[] = {-1, 0, INT64_MIN, 300};
    const char *expected = "coefficient 3 does not fit", *message;
    uint8_t bytes[4];
    size_t len = 4;
    pk_poly *f;
    OK(pk_context_init(&shop, workshop, sizeof workshop));
    OK(pk_ring_zp(shop, &shop_ring, 307));
    OK(pk_poly_from_i64(shop, &f, shop_ring, given, 4));
    OK(pk_poly_to_u64(shop, scratch, &len, f));
    CHECK(len == 4 && scratch[0] == 306 && scratch[1] == 0 && scratch[2] == 307 - (UINT64_C(1) << 63) % 307 && scratch[3] == 300);
    scratch[0] = scratch[2] = 1;
    OK(pk_poly_from_u64(shop, &f, shop_ring, scratch, 4));
    CHECK(pk_poly_to_u8(shop, bytes, &len, f) == PK_INVALID_ARGUMENT);
    for (message = pk_context_error(shop); *expected;) CHECK(*message++ == *expected++);
}

int main(void) {
    static const Field fields[] = {{1, 0, 1},  {2, 1, 1}, {16, 15, 1}, {30, 35, 1}, {31, 1, 1},   {32, 5, 1},
                                   {61, 1, 1}, {1, 0, 8}, {1, 0, 16},  {1, 0, 128}, {255, 19, 1}, {2, 1, 5}};
    for (size_t i = 0; i < COUNT(fields); i++) {
        OK(pk_context_init(&shop, workshop, sizeof workshop));
        OK(make_field(shop, &shop_ring, fields[i]));
        top_mask = fields[i].bits == 1 ? UINT64_MAX >> (63 - (fields[i].degree - 1) % 64) : UINT64_MAX;
        division(1, 9), division(3, 0), division(7, 20), division(20, 7);
        if (i == 0) division(4000, 4000);
        decompositions(5, 2), decompositions(7, 3);
    }
    integers();
    return 0;
}
