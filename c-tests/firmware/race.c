/* Measures one job of jobs.h on planted inputs, and fails on a wrong answer. Define JOB as its name, and link its code.
 * With NO_JOB it links none, which gives the size of the rest. It prints the mean instructions of each row, and then
 * the deepest stack. */
#include "board.h"
#include "jobs.h"
#include <string.h>

enum { ROUNDS = 16 };
static uint32_t instructions, stack_bytes;

#ifdef NO_JOB
static volatile int nothing;
#define CALL(call) ((void)sizeof(call), nothing)
#else
#define CALL(call) call
#endif

#define CHECK(condition) do { if (!(condition)) board_exit(1); } while (0)
#define TIMED(call)                                                              \
    do {                                                                         \
        board_paint_stack(), board_start_count();                                \
        int status = CALL(call);                                                 \
        instructions += board_count();                                           \
        if (board_stack_used() > stack_bytes) stack_bytes = board_stack_used();  \
        CHECK(status == 0);                                                      \
    } while (0)

static uint32_t draw(void) {
    static uint64_t state;
    return (uint32_t)((state = state * 6364136223846793005u + 1442695040888963407u) >> 32);
}

/* Modulo a polynomial of this degree over GF(2). */
static uint32_t times(uint32_t a, uint32_t b, int degree, uint64_t modulus) {
    uint64_t product = 0;
    while (degree-- > 0) {
        product <<= 1;
        if ((product ^ modulus) < product) product ^= modulus;
        if (b >> degree & 1) product ^= a;
    }
    return (uint32_t)product;
}

static void row(const char *label, void (*round)(size_t, size_t), size_t first, size_t second) {
    instructions = 0;
    for (int i = 0; i < ROUNDS; i++) round(first, second);
    board_print(label), board_print("\t"), board_print_number(instructions / ROUNDS), board_print("\n");
}

static void reed_solomon_round(size_t errors, size_t erasures) {
    static uint8_t sent[255], block[255], erased[32];
    uint32_t root = 1;
    for (size_t i = 0; i < 255; i++) sent[i] = i < 223 ? (uint8_t)draw() : 0;
    for (int count = 0; count < 32; count++) {
        root = times(root, 2, 8, 0x11d);
        for (int i = 254; i >= 0; i--) sent[i] = (uint8_t)(times(sent[i], root, 8, 0x11d) ^ (i ? sent[i - 1] : 0));
    }
    memcpy(block, sent, sizeof block);
    for (size_t left = errors + erasures; left > 0;) {
        size_t place = draw() % 255;
        if (block[place] == sent[place]) block[place] ^= (uint8_t)(draw() % 255 + 1), erased[--left] = (uint8_t)place;
    }
    TIMED(reed_solomon_decode(block, erased, erasures));
    CHECK(!memcmp(block, sent, sizeof block));
}

static inline void reed_solomon(void) {
    CHECK(!CALL(reed_solomon_start()));
    row("a clean block", reed_solomon_round, 0, 0);
    row("1 error", reed_solomon_round, 1, 0);
    row("16 errors", reed_solomon_round, 16, 0);
    row("10 errors and 12 erasures", reed_solomon_round, 10, 12);
}

static uint16_t generator[105] = {1};

static void bch_round(size_t errors, size_t shifts) {
    static uint8_t sent[525], sector[525];
    /* A codeword stays one when a multiple of the generator is added. */
    for (size_t shift = draw() % 4096; shifts-- > 0; shift = draw() % 4096)
        for (size_t i = 0; i < 105; i++) sent[(shift + i) / 8] ^= (uint8_t)(generator[i] << (shift + i) % 8);
    memcpy(sector, sent, sizeof sector);
    while (errors > 0) {
        size_t byte = draw() % 525;
        if (sector[byte] == sent[byte]) sector[byte] ^= (uint8_t)(1 << draw() % 8), errors--;
    }
    TIMED(bch_decode(sector));
    CHECK(!memcmp(sector, sent, sizeof sector));
}

static inline void bch(void) {
    uint32_t odd = 2;
    for (int count = 0; count < 8; count++, odd = times(odd, 4, 13, 0x201b))
        for (uint32_t root = odd, left = 13; left-- > 0; root = times(root, root, 13, 0x201b))
            for (int i = 104; i >= 0; i--) generator[i] = (uint16_t)(times(generator[i], root, 13, 0x201b) ^ (i ? generator[i - 1] : 0));
    CHECK(!CALL(bch_start()));
    row("a clean sector", bch_round, 0, 200);
    row("2 errors", bch_round, 2, 200);
    row("8 errors", bch_round, 8, 200);
}

static void sketch_round(size_t size, size_t capacity) {
    static uint32_t members[32], sums[32], found[32];
    static size_t count;
    memset(sums, 0, sizeof sums);
    for (size_t i = 0; i < size; i++) {
        uint32_t power = members[i] = draw();
        for (size_t j = 0; j < 2 * capacity; j++, power = times(power, members[i], 32, 0x10000008d))
            if (j % 2 == 0) sums[j / 2] ^= power;
    }
    TIMED(sketch_decode(found, &count, sums, capacity));
    CHECK(count == size);
    for (size_t i = 0; i < size * size; i++) count -= members[i / size] == found[i % size];
    CHECK(count == 0);
}

static inline void sketch(void) {
    CHECK(!CALL(sketch_start()));
    row("8 members", sketch_round, 8, 8);
    row("32 members", sketch_round, 32, 32);
}

static void prime_round(size_t degree, size_t p) {
    static uint16_t roots[32], f[33], found[32];
    static size_t count;
    memset(f, 0, sizeof f), f[0] = 1;
    for (size_t i = 0; i < degree; i++) {
        roots[i] = (uint16_t)(p / degree * i + draw() % (p / degree));
        for (size_t j = i + 2; j-- > 0;) f[j] = (uint16_t)((f[j] * (p - roots[i]) + (j ? f[j - 1] : 0)) % p);
    }
    TIMED(prime_roots(found, &count, f, degree));
    CHECK(count == degree);
    for (size_t i = 0; i < degree * degree; i++) count -= roots[i / degree] == found[i % degree];
    CHECK(count == 0);
}

static inline void prime(void) {
    CHECK(!CALL(prime_start(65521)));
    row("8 roots", prime_round, 8, 65521);
    row("32 roots", prime_round, 32, 65521);
}

int main(void) {
    JOB();
    board_print("stack\t"), board_print_number(stack_bytes), board_print("\n");
    return 0;
}
