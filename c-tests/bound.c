/* pk_buffer_bound is enough, and within twice the need, for each operation and each kind of finite ring. The macros
 * for polynomials are enough too. */
#include "bound.h"
#include "check.h"
#include "sums.h"

int main(void) {
    /* Each field, the highest degree to try, and the highest at which to find roots and factors too. */
    static const struct {
        Field field;
        size_t most, most_factored;
    } cases[] = {
        {{1, 0, 1}, 1000, 300}, {{2, 1, 1}, 300, 90}, {{16, 15, 1}, 300, 90}, {{61, 1, 1}, 300, 30},
        {{1, 0, 4}, 300, 90},   {{1, 0, 8}, 300, 90}, {{1, 0, 16}, 90, 30},   {{1, 0, 64}, 90, 10},
        {{1, 0, 128}, 90, 10},  {{1, 0, 163}, 30, 3}, {{127, 1, 1}, 90, 10},  {{255, 19, 1}, 90, 3},
        {{521, 1, 1}, 30, 3},   {{2, 1, 5}, 90, 10},  {{61, 1, 2}, 30, 10},   {{127, 1, 2}, 10, 1},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        for (size_t n = 1; n <= cases[i].most; n = n == 1 ? 3 : 3 * n) {
            Field field = cases[i].field;
            int wrong = wrong_bound(field, n, n <= cases[i].most_factored ? PK_OPERATION_FACTOR : PK_OPERATION_DECOMPOSE);
            if (wrong) fprintf(stderr, "operation %d, %zu bits to the %zu, degree %zu\n", wrong, field.bits, field.degree, n);
            CHECK(!wrong);
        }
    int call = wrong_sum(false);
    if (call) fprintf(stderr, "call %d\n", call);
    CHECK(!call);
    CHECK(pk_buffer_bound(0, 16, 1, 64) == SIZE_MAX && pk_buffer_bound(PK_OPERATION_GCD, 0, 1, 64) == SIZE_MAX);
    CHECK(pk_buffer_bound(PK_OPERATION_GCD, 16, 0, 64) == SIZE_MAX);
    CHECK(pk_buffer_bound(PK_OPERATION_GCD, SIZE_MAX, SIZE_MAX, 1) == SIZE_MAX);
    CHECK(pk_buffer_bound(PK_OPERATION_FACTOR, 4096, 8, SIZE_MAX) == SIZE_MAX);
    return 0;
}
