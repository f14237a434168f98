/* What start.c offers a program under QEMU. */
#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>
#include <stdint.h>

void board_print(const char *text);
void board_print_number(uint32_t number);
void board_exit(int code);

/* Paints the free stack. board_stack_used then gives how far below the painter's caller it has been written. */
void board_paint_stack(void);
size_t board_stack_used(void);

/* Counts the instructions executed. The count stops at UINT32_MAX. */
void board_start_count(void);
uint32_t board_count(void);

#endif
