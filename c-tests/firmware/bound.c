/* As ../bound.c, for the kernels and the narrower pointers of firmware. It exits with the operation that is wrong. */
#include "../bound.h"
#include "../sums.h"
#include "board.h"

int main(void) {
    static const struct {
        Field field;
        size_t most, most_factored;
    } cases[] = {
        {{1, 0, 1}, 256, 64}, {{2, 1, 1}, 64, 16},  {{16, 15, 1}, 64, 16}, {{61, 1, 1}, 64, 4}, {{1, 0, 8}, 64, 16},
        {{1, 0, 16}, 16, 4},  {{1, 0, 128}, 16, 1}, {{255, 19, 1}, 4, 0},  {{2, 1, 5}, 16, 4},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        for (size_t n = 1; n <= cases[i].most; n *= 4) {
            int wrong = wrong_bound(cases[i].field, n, n <= cases[i].most_factored ? PK_OPERATION_FACTOR : PK_OPERATION_DECOMPOSE);
            if (!wrong) continue;
            board_print("case "), board_print_number(i), board_print(", degree "), board_print_number(n), board_print("\n");
            return wrong;
        }
    int call = wrong_sum(true);
    if (call) return board_print("call "), board_print_number((uint32_t)call), board_print("\n"), 101;
    return pk_buffer_bound(PK_OPERATION_SQUAREFREE, 32, 1, 64) <= 8192 ? 0 : 100;
}
