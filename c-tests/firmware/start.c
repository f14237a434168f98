/* Start-up, semihosting and measurement for QEMU's Cortex-M and RISC-V boards. It needs no libc. */
#include "board.h"

enum { PRINT = 0x04, EXIT = 0x20, APPLICATION_EXIT = 0x20026, FAULT_CODE = 70, PAINTED_WORDS = 4096 };
#define PAINT 0xa5c3e197u

extern uint32_t data_image[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];
int main(void);
void reset(void);

static void fault(void) {
    board_print("processor fault\n");
    board_exit(FAULT_CODE);
}

#ifdef __riscv
__asm__(".pushsection .start, \"ax\"\n la sp, stack_top\n j reset\n .popsection");
#define WITH_CSR(code) ".option push\n .option arch, +zicsr\n" code "\n .option pop"

__attribute__((aligned(4))) static void trap(void) { fault(); }

static void semihost(uint32_t operation, const void *argument) {
    register uint32_t a0 __asm__("a0") = operation;
    register const void *a1 __asm__("a1") = argument;
    __asm__ volatile(".balign 16\n .option push\n .option norvc\n slli x0, x0, 0x1f\n ebreak\n srai x0, x0, 7\n .option pop"
                     : "+r"(a0) : "r"(a1) : "memory");
}

/* With `-icount shift=6` an instruction takes 64 ns, which is what QEMU's counter counts. */
static uint64_t started;
static inline __attribute__((always_inline)) uint64_t nanoseconds(void) {
    uint32_t high, low, again;
    do __asm__ volatile(WITH_CSR("csrr %0, minstreth\n csrr %1, minstret\n csrr %2, minstreth") : "=r"(high), "=r"(low), "=r"(again));
    while (high != again);
    return (uint64_t)high << 32 | low;
}
void board_start_count(void) { started = nanoseconds(); }
static uint64_t count(void) { return (nanoseconds() - started) / 64; }
#else
/* SysTick has 24 bits, so its interrupt counts its rounds. */
static volatile uint32_t rounds;
static void next_round(void) { rounds++; }

__attribute__((section(".start"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[15])(void);
} vectors = {stack_top, {reset, fault, fault, [14] = next_round}};

static void semihost(uint32_t operation, const void *argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

/* With `-icount shift=6` an instruction takes 64 ns. SysTick counts down at 16 MHz on the M0 and 25 MHz on the M4. */
#define SYSTICK ((volatile uint32_t *)0xe000e010)
void board_start_count(void) { SYSTICK[0] = 0, SYSTICK[1] = 0xffffff, SYSTICK[2] = rounds = 0, SYSTICK[0] = 7; }
static uint64_t count(void) {
    uint32_t whole, left;
    do whole = rounds, left = SYSTICK[2];
    while (whole != rounds);
    return ((uint64_t)whole << 24 | (-left & 0xffffff)) * (__ARM_ARCH == 6 ? 125 : 80) / 128;
}
#endif

uint32_t board_count(void) {
    uint64_t instructions = count();
    return instructions >> 32 ? UINT32_MAX : (uint32_t)instructions;
}

void board_print(const char *text) { semihost(PRINT, text); }

void board_print_number(uint32_t number) {
    char text[11], *first = text + sizeof text;
    *--first = 0;
    do *--first = (char)('0' + number % 10);
    while (number /= 10);
    board_print(first);
}

void board_exit(int code) {
    const uint32_t reason[] = {APPLICATION_EXIT, (uint32_t)code};
    for (;;) semihost(EXIT, reason);
}

static volatile uint32_t *paint_start, *paint_end;

void board_paint_stack(void) {
    volatile uint32_t *here;
#ifdef __riscv
    __asm__ volatile("mv %0, sp" : "=r"(here));
#else
    __asm__ volatile("mov %0, sp" : "=r"(here));
#endif
    paint_end = __builtin_dwarf_cfa();
    paint_start = here - bss_end > PAINTED_WORDS ? here - PAINTED_WORDS : bss_end;
    for (volatile uint32_t *word = paint_start; word < here; word++) *word = PAINT;
}

size_t board_stack_used(void) {
    volatile uint32_t *word = paint_start;
    while (word < paint_end && *word == PAINT) word++;
    return (size_t)(paint_end - word) * sizeof *word;
}

void reset(void) {
#ifdef __riscv
    __asm__ volatile(WITH_CSR("csrw mtvec, %0") : : "r"(trap));
#endif
    const uint32_t *from = data_image;
    for (volatile uint32_t *to = data_start; to < data_end; to++) *to = *from++;
    for (volatile uint32_t *to = bss_start; to < bss_end; to++) *to = 0;
    board_exit(main());
}
