/* A panic calls the host's pk_panic. Link it with panic.rs. */
#include "board.h"

void provoke_panic(void);

void pk_panic(void) { board_exit(0); }

int main(void) {
    provoke_panic();
    return 1;
}
