/* What examples/firmware does with polykern, and plain/ by hand. The examples describe these. Each gives 0 on success. */
#ifndef JOBS_H
#define JOBS_H

#include <stddef.h>
#include <stdint.h>

int reed_solomon_start(void);
int reed_solomon_decode(uint8_t block[255], const uint8_t *erased, size_t erasures);

int bch_start(void);
int bch_decode(uint8_t sector[525]);

int sketch_start(void);
int sketch_decode(uint32_t *members, size_t *count, const uint32_t *sums, size_t capacity);

int prime_start(uint32_t p);
int prime_roots(uint16_t *roots, size_t *count, const uint16_t *f, size_t degree);

#endif
