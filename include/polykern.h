/* polykern: square-free decomposition, functional decomposition and gcds of polynomials.
 * Generated from src/ffi by cbindgen; do not edit. SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Arguments go: context, outputs, inputs. Coefficients and 64-bit limbs go from the lowest.
 *
 * Ownership. Handles never change once made. The caller frees each that it owns with the pk_*_free of its type,
 * or frees the context, which frees them all. A const handle that a call returns is borrowed from its argument,
 * and must not be freed. No call keeps a pointer to an input array. Where a call has several outputs, pass NULL for
 * a handle that you do not want.
 *
 * Statuses. Any call that returns one may give PK_INVALID_ARGUMENT, as for NULL; PK_MISMATCH for handles of
 * different rings or contexts; PK_OUT_OF_MEMORY; PK_CANCELLED; or PK_INTERNAL. Each function lists its others.
 * After a failure the output handles are NULL, nothing has leaked, and the context still works.
 *
 * Output arrays. On entry `*len` is the room, and on return it is the need. With too little room the status is
 * PK_BUFFER_TOO_SMALL, so a NULL array with no room asks for the size. An empty input array may be NULL.
 * The calls on a pk_field or a pk_divisor take the room by value instead, and pad their outputs.
 *
 * Threads. A context and its handles serve one thread at a time. Contexts share nothing.
 *
 * Floating point. On x86-64 and AArch64 a call masks the traps that the host has unmasked, and restores them when it
 * returns. They stay masked in the allocator and the cancellation callback. */

#ifndef POLYKERN_H
#define POLYKERN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// pk_poly_mul. It is enough for sums and derivatives too.
#define PK_OPERATION_MUL 1

// pk_poly_div_rem.
#define PK_OPERATION_DIV_REM 2

// pk_gcd and pk_gcd_with_cofactors.
#define PK_OPERATION_GCD 3

// pk_extended_gcd.
#define PK_OPERATION_EXTENDED_GCD 4

// pk_squarefree.
#define PK_OPERATION_SQUAREFREE 5

// pk_decompose, in the tame case.
#define PK_OPERATION_DECOMPOSE 6

// pk_roots.
#define PK_OPERATION_ROOTS 7

// pk_factor.
#define PK_OPERATION_FACTOR 8

// The most bytes in use at one time, or 0, the default, for no limit.
#define PK_OPTION_MEMORY_LIMIT 1

// The seed of the random choices, which change the time and never an exact answer.
#define PK_OPTION_SEED 2

// One of the PK_BACKEND constants, for the rings made from then on.
#define PK_OPTION_BACKEND 3

// How many of the system's threads large work may use, from 1 to 256. It needs a build with `std`.
#define PK_OPTION_THREADS 4

// The best instruction set that the processor has.
#define PK_BACKEND_AUTO 0

// Plain code for any processor.
#define PK_BACKEND_PORTABLE 1

// x86-64 with AVX2.
#define PK_BACKEND_AVX2 2

// x86-64 with AVX-512.
#define PK_BACKEND_AVX512 3

// AArch64 with NEON.
#define PK_BACKEND_NEON 4

// `3x^2 + 1`, as typed, or pasted from SymPy or from LaTeX.
#define PK_FORMAT_INFIX 0

// Singular's short form, in which `x2y` is `x^2*y`.
#define PK_FORMAT_SINGULAR 1

// What PARI/GP prints.
#define PK_FORMAT_PARI 2

// FLINT's `3  1 5 1`.
#define PK_FORMAT_FLINT 3

// What NTL prints.
#define PK_FORMAT_NTL 4

// A list of coefficients from the highest, as typed or as NumPy, MATLAB or a spreadsheet gives it.
#define PK_FORMAT_HIGH_FIRST 5

// Likewise, from the lowest.
#define PK_FORMAT_LOW_FIRST 6

// From f, the g and h with f = g(h), or nothing. The parameter is the degree of g.
#define PK_DESIGN_OUTER 0

// From f, the components of its first complete decomposition. The parameter is 0.
#define PK_DESIGN_COMPLETE 1

// From f with constant term 1, as many terms of a root of the series f. The parameter is the order of the root.
#define PK_DESIGN_ROOT 2

// From f and a monic base, the digits of f in powers of the base. The parameter is the degree of the base.
#define PK_DESIGN_TAYLOR 3

// The versioned format that pk_circuit_load reads.
#define PK_EXPORT_FILE 0

// Self-contained C99, for a finite field.
#define PK_EXPORT_C 1

// A graph for Graphviz.
#define PK_EXPORT_DOT 2

// For decomposition, all outer degrees side by side on the context's threads.
#define PK_ALGORITHM_PARALLEL 48

// The tolerance bounds the relative error of each operand in the 2-norm.
#define PK_TOLERANCE_NORM 0

// The tolerance bounds the relative error of each coefficient, and absent terms are zero.
#define PK_TOLERANCE_EACH 1

// ASFF I of Zeng and Dayton (2004), for inexact coefficients.
#define PK_ALGORITHM_ASFF1 16

// ASFF II of Zeng and Dayton (2004), for inexact coefficients.
#define PK_ALGORITHM_ASFF2 17

// The greatest relative 2-norm distance between an operand and the product of the answer's doubles.
#define PK_EVIDENCE_BACKWARD_ERROR 0

// How much the factors move, relatively, for a small change in the operands.
#define PK_EVIDENCE_CONDITION 1

// A first-order bound on the relative error of the factors.
#define PK_EVIDENCE_FORWARD_BOUND 2

// The tolerance that was used.
#define PK_EVIDENCE_TOLERANCE 3

// 1 if a PK_TOLERANCE_NORM answer moves a coefficient by far more of itself than the tolerance, and otherwise 0.
#define PK_EVIDENCE_DISTORTS 4

// 1 if another structure lies about as near, so that the answer hangs on the tolerance, and otherwise 0.
#define PK_EVIDENCE_CONTESTED 5

// 1 if high powers or residues that cancel magnify the backward error past the tolerance, which is then raised to it.
#define PK_EVIDENCE_MAGNIFIED 6

// For gcds, dense evaluation and interpolation (Brown 1971).
#define PK_ALGORITHM_BROWN 32

// For gcds, sparse interpolation (Ben-Or and Tiwari 1988).
#define PK_ALGORITHM_SPARSE 33

// For gcds, Hensel lifting of one univariate image (Moses and Yun 1973).
#define PK_ALGORITHM_EZ 34

// The fastest method for the ring.
#define PK_ALGORITHM_AUTO 0

// Algorithm (c) of Yun (1976).
#define PK_ALGORITHM_YUN 1

// Algorithm (b) of Yun (1976).
#define PK_ALGORITHM_MUSSER 2

// Algorithm (a) of Yun (1976).
#define PK_ALGORITHM_TOBEY_HOROWITZ 3

// Algorithm (d) of Yun (1976), for several variables.
#define PK_ALGORITHM_EZ_MUSSER 4

// Algorithm (e) of Yun (1976), for several variables.
#define PK_ALGORITHM_EZ_YUN 5

// A divisor's data starts with its highest element or byte, as most messages do. Remainders start with their lowest.
#define PK_DIVISOR_FALLING 1

// For a reflected CRC: data and remainders both have their highest coefficient in bit 0 of byte 0.
#define PK_DIVISOR_REFLECTED 2

// A rational function plus entries, each the sum of c log P(x, c) over the roots c of a minimal polynomial.
typedef struct pk_antiderivative pk_antiderivative;

// Coprime square-free polynomials, with their exponents in some operands.
typedef struct pk_basis pk_basis;

// The components of a decomposition.
typedef struct pk_chain pk_chain;

// A list of decompositions.
typedef struct pk_chains pk_chains;

// A graph of gates in levels.
typedef struct pk_circuit pk_circuit;

// The source of all memory, and the home of all options.
typedef struct pk_context pk_context;

// A divisor that is prepared for many remainders. It is also a systematic encoder, and a CRC.
typedef struct pk_divisor pk_divisor;

// A unit times a product of powers.
typedef struct pk_factors pk_factors;

// A finite field whose elements are the integers from 0 up, for the pk_element_* and pk_array_* calls.
//
// An element is a uint8_t, uint16_t, uint32_t or uint64_t, as the name of the constructor says, and each `void *` of
// those calls is an array of them. In GF(2^k), bit i is the coefficient of a^i. A polynomial starts with its constant
// term, and may be padded with zeros. An output is padded to its room; one that is too short is PK_BUFFER_TOO_SMALL.
// A number that is no element, a misaligned array, and an output that overlaps another array are
// PK_INVALID_ARGUMENT. A call that fails or is cancelled may have overwritten its outputs, even one that is also an
// operand, such as the register of pk_divisor_feed. The methods are quadratic: long polynomials belong in a pk_poly.
typedef struct pk_field pk_field;

// An inexact answer: a head, a list of polynomials that each have a power and a number, and the evidence.
// Each function that makes one may give PK_LIMIT, or PK_UNDECIDED where it finds no answer within the tolerance.
typedef struct pk_fit pk_fit;

// A quotient in canonical square-free form.
typedef struct pk_fraction pk_fraction;

// A polynomial in real or complex doubles. A build without a heap has none of the functions that use one.
typedef struct pk_inexact pk_inexact;

// Real roots, rising, in disjoint closed intervals.
typedef struct pk_intervals pk_intervals;

// The period of a polynomial, and what follows from it.
typedef struct pk_order pk_order;

// A polynomial plus partial fractions.
typedef struct pk_partial_fractions pk_partial_fractions;

// A polynomial, which keeps its ring alive.
typedef struct pk_poly pk_poly;

// A list of polynomials.
typedef struct pk_polys pk_polys;

// A polynomial as steps that are never expanded.
typedef struct pk_program pk_program;

// A quotient of polynomials in lowest terms. Over a finite field its denominator is monic. Over Z and Q both parts have
// whole coefficients with no common factor, and the denominator's leading one is positive. So two are equal just if
// their parts are. pk_cancel, pk_apart and pk_hermite take those parts.
typedef struct pk_rational pk_rational;

// The components of a rational function. Each but the outermost is a quotient of monic polynomials u / v, where
// deg u > deg v and u has no term of degree deg v. Over Z and Q it holds both times their common denominator.
typedef struct pk_rational_chain pk_rational_chain;

// A list of decompositions of a rational function.
typedef struct pk_rational_chains pk_rational_chains;

// The results of a circuit for each run of operands.
typedef struct pk_results pk_results;

// A ring of coefficients.
typedef struct pk_ring pk_ring;

// A list of separated factors.
typedef struct pk_separation pk_separation;

// The outcome of a call. Later versions may add values.
typedef int32_t pk_status;

// Returns memory aligned to 8 bytes, or NULL.
typedef void *(*pk_allocate_fn)(void *data, size_t bytes);

// Takes back a block, with the size that it was asked for.
typedef void (*pk_release_fn)(void *data, void *block, size_t bytes);

// Returns nonzero to stop the work. It must not call polykern with the same context.
typedef int32_t (*pk_cancel_fn)(void *data);

// Gets a few words, in a static string. It must not call polykern with the same context.
typedef void (*pk_progress_fn)(void *data, const char *stage);

// Takes the next `len` bytes of some output.
typedef void (*pk_write_fn)(void *data, const uint8_t *bytes, size_t len);

// Must call `body(argument, i)` once for each i below `count`, on any threads, and return when all have ended.
typedef void (*pk_parallel_for_fn)(void *data, size_t count, void (*body)(void*, size_t), void *argument);

// Success.
#define PK_OK 0

// The buffer, the memory limit or the heap is exhausted.
#define PK_OUT_OF_MEMORY 1

// The cancellation callback asked to stop.
#define PK_CANCELLED 2

// An argument is NULL, or outside the operation's domain.
#define PK_INVALID_ARGUMENT 3

// The operands belong to different rings or contexts.
#define PK_MISMATCH 4

// A field is needed, and the modulus is composite or reducible.
#define PK_NOT_A_FIELD 5

// A divisor or denominator is zero in the ring.
#define PK_DIVISION_BY_ZERO 6

// A coefficient shares a factor with the modulus.
#define PK_ZERO_DIVISOR 7

// The outer degree shares a factor with the characteristic.
#define PK_WILD 8

// The text is not a polynomial.
#define PK_SYNTAX 9

// The input is past a stated limit.
#define PK_LIMIT 10

// This ring, build or processor does not offer the operation.
#define PK_UNSUPPORTED 11

// The question was not decided with bounded effort.
#define PK_UNDECIDED 12

// An output array is too short.
#define PK_BUFFER_TOO_SMALL 13

// A fault in polykern itself.
#define PK_INTERNAL 14

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// A static text for any value. pk_context_error names the cause more exactly.
const char *pk_status_text(pk_status status);

// The bytes for pk_context_init that are enough for one of the PK_OPERATION constants over a finite ring, on operands
// of at most this degree. That counts the context, the ring, the operands and the result, on this target.
// `modulus_bits` is the length of the characteristic, or 1 for pk_ring_gf2 and its extensions. `ring_degree` is k for
// GF(p^k), and otherwise 1. SIZE_MAX if there is no such operation or ring, or no buffer could be so large.
size_t pk_buffer_bound(int32_t operation, size_t modulus_bits, size_t ring_degree, size_t degree);

// A context on the heap. The caller owns `*out`.
// Statuses: PK_UNSUPPORTED in a build with no heap.
pk_status pk_context_new(struct pk_context **out);

// A context on the host's allocator, whose functions get `data` and must serve any thread. The caller owns `*out`.
pk_status pk_context_new_with_allocator(struct pk_context **out,
                                        pk_allocate_fn allocate,
                                        pk_release_fn release,
                                        void *data);

// A context that lives in, and takes every byte from, the caller's memory, which may have any alignment. The memory
// must stay in place and untouched until pk_context_free.
pk_status pk_context_init(struct pk_context **out, void *memory, size_t bytes);

// Frees the context, which may be NULL, and all of its handles.
void pk_context_free(struct pk_context *ctx);

// Sets one of the PK_OPTION constants.
// Statuses: PK_UNSUPPORTED for a backend that the processor lacks.
pk_status pk_context_set_option(struct pk_context *ctx, int32_t key, uint64_t value);

// Long work calls `stop(data)` often, from any of its threads, and ends with PK_CANCELLED once it returns nonzero.
// NULL removes the callback.
pk_status pk_context_set_cancel(struct pk_context *ctx, pk_cancel_fn stop, void *data);

// Long work, such as factoring, calls `report(data, stage)` on the calling thread as it enters each stage. The words are
// for people, and may change. NULL removes the callback.
pk_status pk_context_set_progress(struct pk_context *ctx,
                                  pk_progress_fn report,
                                  void *data);

// The cause of the failure of the latest call that returned a status, or "" if it succeeded. The context owns the
// text, which lasts until its next use.
const char *pk_context_error(struct pk_context *ctx);

// The byte of a text that the latest failure is about, or SIZE_MAX.
size_t pk_context_error_offset(const struct pk_context *ctx);

// The bytes that handles and cached tables hold now.
size_t pk_context_bytes_in_use(const struct pk_context *ctx);

// The most bytes that were in use at one time.
size_t pk_context_peak_bytes(const struct pk_context *ctx);

// Starts the count of pk_context_peak_bytes again.
void pk_context_reset_peak(struct pk_context *ctx);

// Gives back the cached tables and spare blocks that make later calls faster.
void pk_context_trim(struct pk_context *ctx);

// The integers modulo a prime. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD for a composite.
pk_status pk_ring_zp(struct pk_context *ctx, struct pk_ring **out, uint64_t p);

// The integers modulo any n from 2. A composite n gives decomposition, and no gcds. The caller owns `*out`.
pk_status pk_ring_zn(struct pk_context *ctx, struct pk_ring **out, uint64_t n);

// The integers modulo a prime of up to 4096 bits, given by its limbs. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
pk_status pk_ring_zp_limbs(struct pk_context *ctx, struct pk_ring **out, const uint64_t *p, size_t len);

// The integers modulo any n of up to 4096 bits, given by its limbs. The caller owns `*out`.
// Statuses: PK_LIMIT.
pk_status pk_ring_zn_limbs(struct pk_context *ctx, struct pk_ring **out, const uint64_t *n, size_t len);

// GF(2), with 64 coefficients to a word. The caller owns `*out`.
pk_status pk_ring_gf2(struct pk_context *ctx, struct pk_ring **out);

// The field Z_p[a]/(modulus), for a polynomial of degree at least 2 over a prime field. `generator` is the name of a
// in text, or NULL for "a". The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD for a reducible modulus.
pk_status pk_ring_extension(struct pk_context *ctx,
                            struct pk_ring **out,
                            const struct pk_poly *modulus,
                            const char *generator);

// The extension of this degree, at least 2, of the prime field `base`. Its modulus is the monic irreducible
// polynomial whose coefficients, read from the highest, come first; its generator is "a". The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
pk_status pk_ring_gf(struct pk_context *ctx, struct pk_ring **out, const struct pk_ring *base, size_t degree);

// The integers. The caller owns `*out`.
// Statuses: PK_UNSUPPORTED in a caller's buffer, or in a build with no heap.
pk_status pk_ring_integers(struct pk_context *ctx, struct pk_ring **out);

// The rationals. The caller owns `*out`.
// Statuses: PK_UNSUPPORTED in a caller's buffer, or in a build with no heap.
pk_status pk_ring_rationals(struct pk_context *ctx, struct pk_ring **out);

// The words of one coefficient in pk_poly_from_words. 0 for Z, Q and NULL.
size_t pk_ring_words_per_coefficient(const struct pk_ring *ring);

// Frees the handle, which may be NULL. One from another context is left alone. Its polynomials stay valid.
void pk_ring_free(struct pk_context *ctx, struct pk_ring *handle);

// The ring with the coefficients of `base` whose 1 to 1024 variables have these names, in this order. Text is read
// and printed in them, and any other name is refused. The names are copied. The caller owns `*out`.
// Statuses: PK_INVALID_ARGUMENT for a name that is repeated, or that text cannot hold; PK_LIMIT; with no heap,
// PK_UNSUPPORTED for more than one.
pk_status pk_ring_with_names(struct pk_context *ctx,
                             struct pk_ring **out,
                             const struct pk_ring *base,
                             const char *const *names,
                             size_t count);

// The name of the variable with this index, which the ring owns. NULL past the end, and for a ring with no names.
const char *pk_ring_name(const struct pk_ring *ring, size_t index);

// The index of the variable with this name, by which other functions know it.
// Statuses: PK_MISMATCH if the ring has no such name.
pk_status pk_ring_index_of(struct pk_context *ctx, size_t *out, const struct pk_ring *ring, const char *name);

// The variable with this name, as a polynomial. The caller owns `*out`.
// Statuses: PK_MISMATCH if the ring has no such name.
pk_status pk_ring_variable(struct pk_context *ctx, struct pk_poly **out, const struct pk_ring *ring, const char *name);

// The polynomial with these integers as coefficients, reduced into the ring. The caller owns `*out`.
// Over GF(2^k) with k > 1 they are elements instead: bit i is the coefficient of the generator's i-th power. Over
// other extensions they are reduced modulo p, and pk_poly_from_words reaches every element.
// Statuses: PK_INVALID_ARGUMENT over GF(2^k) for an integer outside 0..2^k.
pk_status pk_poly_from_u8(struct pk_context *ctx,
                          struct pk_poly **out,
                          const struct pk_ring *ring,
                          const uint8_t *low_first,
                          size_t len);

// Writes the coefficients. An element of GF(2^k) is its bits.
// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT if one is no integer or does not fit.
pk_status pk_poly_to_u8(struct pk_context *ctx, uint8_t *low_first, size_t *len, const struct pk_poly *f);

// As pk_poly_from_u8, for this type of integer. The caller owns `*out`.
pk_status pk_poly_from_u16(struct pk_context *ctx,
                           struct pk_poly **out,
                           const struct pk_ring *ring,
                           const uint16_t *low_first,
                           size_t len);

// Writes the coefficients. An element of GF(2^k) is its bits.
// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT if one is no integer or does not fit.
pk_status pk_poly_to_u16(struct pk_context *ctx, uint16_t *low_first, size_t *len, const struct pk_poly *f);

// As pk_poly_from_u8, for this type of integer. The caller owns `*out`.
pk_status pk_poly_from_u32(struct pk_context *ctx,
                           struct pk_poly **out,
                           const struct pk_ring *ring,
                           const uint32_t *low_first,
                           size_t len);

// Writes the coefficients. An element of GF(2^k) is its bits.
// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT if one is no integer or does not fit.
pk_status pk_poly_to_u32(struct pk_context *ctx, uint32_t *low_first, size_t *len, const struct pk_poly *f);

// As pk_poly_from_u8, for this type of integer. The caller owns `*out`.
pk_status pk_poly_from_u64(struct pk_context *ctx,
                           struct pk_poly **out,
                           const struct pk_ring *ring,
                           const uint64_t *low_first,
                           size_t len);

// Writes the coefficients. An element of GF(2^k) is its bits.
// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT if one is no integer or does not fit.
pk_status pk_poly_to_u64(struct pk_context *ctx, uint64_t *low_first, size_t *len, const struct pk_poly *f);

// As pk_poly_from_u8, for this type of integer. The caller owns `*out`.
pk_status pk_poly_from_i64(struct pk_context *ctx,
                           struct pk_poly **out,
                           const struct pk_ring *ring,
                           const int64_t *low_first,
                           size_t len);

// Writes the coefficients. An element of GF(2^k) is its bits.
// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT if one is no integer or does not fit.
pk_status pk_poly_to_i64(struct pk_context *ctx, int64_t *low_first, size_t *len, const struct pk_poly *f);

// A polynomial over a finite ring, from pk_ring_words_per_coefficient words for each coefficient; `len` counts
// words. A residue is its limbs. An element of GF(p^k) is its k residues from the lowest power of the generator, and
// in characteristic 2 those are bits, 64 to a word. Other residues are reduced. The caller owns `*out`.
// Statuses: PK_UNSUPPORTED over Z and Q; PK_INVALID_ARGUMENT in characteristic 2 for a bit from k up.
pk_status pk_poly_from_words(struct pk_context *ctx,
                             struct pk_poly **out,
                             const struct pk_ring *ring,
                             const uint64_t *words,
                             size_t len);

// Writes what pk_poly_from_words reads.
// Statuses: PK_BUFFER_TOO_SMALL; PK_UNSUPPORTED over Z and Q.
pk_status pk_poly_to_words(struct pk_context *ctx, uint64_t *words, size_t *len, const struct pk_poly *f);

// The polynomial whose coefficient i is bit i % 64 of word i / 64; `len` counts words. The caller owns `*out`.
pk_status pk_poly_from_bits(struct pk_context *ctx,
                            struct pk_poly **out,
                            const struct pk_ring *ring,
                            const uint64_t *words,
                            size_t len);

// Writes what pk_poly_from_bits reads.
// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT for a coefficient other than 0 or 1.
pk_status pk_poly_to_bits(struct pk_context *ctx, uint64_t *words, size_t *len, const struct pk_poly *f);

// The polynomial with `len` integers of any size as coefficients, which mean what they do in pk_poly_from_u8. As in
// GMP, a size counts the limbs of one coefficient and has its sign. `limbs` holds those of each coefficient in turn.
// The caller owns `*out`.
pk_status pk_poly_from_limbs(struct pk_context *ctx,
                             struct pk_poly **out,
                             const struct pk_ring *ring,
                             const int32_t *sizes,
                             size_t len,
                             const uint64_t *limbs,
                             size_t limb_count);

// Writes what pk_poly_from_limbs reads. Both counts are set, even if an array is too short.
// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT if a coefficient is no integer.
pk_status pk_poly_to_limbs(struct pk_context *ctx,
                           int32_t *sizes,
                           size_t *len,
                           uint64_t *limbs,
                           size_t *limb_count,
                           const struct pk_poly *f);

// A numerator with whole coefficients, and the least positive denominator as a constant. The caller owns both.
pk_status pk_poly_to_fraction(struct pk_context *ctx,
                              struct pk_poly **numerator,
                              struct pk_poly **denominator,
                              const struct pk_poly *f);

// `f` over `ring`. Here alone `f` may be from another context, which no other thread may be using. The rings must be
// alike, or else that of `f` must be Z or Q, whose coefficients are then reduced. Into a ring with names, each
// variable goes to the one of its name. The caller owns `*out`.
// Statuses: PK_DIVISION_BY_ZERO if the characteristic divides a denominator; PK_MISMATCH for a name that `ring` lacks.
pk_status pk_poly_copy(struct pk_context *ctx,
                       struct pk_poly **out,
                       const struct pk_ring *ring,
                       const struct pk_poly *f);

// As pk_poly_copy, from the integers modulo n. Each residue becomes the integer above -n/2 and up to n/2. The caller
// owns `*out`.
// Statuses: PK_MISMATCH for other coefficients, or a name that `ring` lacks.
pk_status pk_poly_lift(struct pk_context *ctx,
                       struct pk_poly **out,
                       const struct pk_ring *ring,
                       const struct pk_poly *f);

// The degree plus 1. 0 for the zero polynomial, in several variables, and for NULL.
size_t pk_poly_len(const struct pk_poly *f);

// Whether the two are one polynomial over one ring. False for NULL. In a ring with no names, two whose texts disagree
// about a variable differ. But a variable is printed as x, y, z or x1, and that stands for a name of any other kind.
bool pk_poly_equal(const struct pk_poly *f, const struct pk_poly *g);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_poly_free(struct pk_context *ctx, struct pk_poly *handle);

// Reads one polynomial in infix form and UTF-8. pk_context_error_offset gives the place of an error. The caller owns
// `*out`.
// A ring from pk_ring_with_names reads its own names. Any other numbers the variables of each text afresh, and a later
// call gives PK_MISMATCH if the texts of its operands disagree about one.
// Statuses: PK_SYNTAX, PK_LIMIT, PK_DIVISION_BY_ZERO, PK_ZERO_DIVISOR; PK_MISMATCH for a name that the ring lacks;
// with no heap, PK_UNSUPPORTED for several variables.
pk_status pk_poly_from_text(struct pk_context *ctx,
                            struct pk_poly **out,
                            const struct pk_ring *ring,
                            const char *source);

// As pk_poly_from_text, in the format that a PK_FORMAT constant names.
pk_status pk_poly_from_format(struct pk_context *ctx,
                              struct pk_poly **out,
                              const struct pk_ring *ring,
                              const char *source,
                              int32_t format);

// Refuses a text that would be read, but perhaps not as its writer meant: `1.5D+02` has a variable D, and a second row of
// a list continues the first. pk_context_error and pk_context_error_offset then give the cause and the place.
// Statuses: PK_SYNTAX, PK_LIMIT.
pk_status pk_text_check(struct pk_context *ctx,
                        const struct pk_ring *ring,
                        const char *source,
                        int32_t format);

// Writes the polynomial and a closing zero byte, which `*len` counts. The variables have the ring's names, or else
// are x, or x, y, z, or x1, x2 and so on.
// Statuses: PK_BUFFER_TOO_SMALL.
pk_status pk_poly_to_text(struct pk_context *ctx, char *out, size_t *len, const struct pk_poly *f);

// The library's version, such as "0.2.0". The text is static.
const char *pk_version(void);

// Another handle to the same ring, in constant time, which the caller owns. NULL for NULL.
struct pk_ring *pk_ring_clone(const struct pk_ring *ring);

// Whether the two are in one context and were made alike. False for NULL.
bool pk_ring_equal(const struct pk_ring *a, const struct pk_ring *b);

// Another handle to the same polynomial, in constant time, which the caller owns. So a borrowed one can outlive its
// list. The two may have one address, and each is freed once. NULL for NULL.
struct pk_poly *pk_poly_clone(const struct pk_poly *f);

// The ring, which the polynomial owns. NULL for NULL.
const struct pk_ring *pk_poly_ring(const struct pk_poly *f);

// The degree, which is the total one in several variables, and stops at INT64_MAX. -1 for zero and for NULL.
int64_t pk_poly_degree(const struct pk_poly *f);

// -1, 0 or 1, in an order for sorting that has no algebraic meaning. It is 0 just where pk_poly_equal holds, or both
// are NULL, which comes first. It is total wherever texts agree about their variables, as in a ring with names.
int32_t pk_poly_compare(const struct pk_poly *f, const struct pk_poly *g);

// Equal polynomials have equal hashes. It is not cryptographic, and may change from one release to the next.
uint64_t pk_poly_hash(const struct pk_poly *f);

// f + g. The caller owns `*out`.
pk_status pk_poly_add(struct pk_context *ctx, struct pk_poly **out, const struct pk_poly *f, const struct pk_poly *g);

// f - g. The caller owns `*out`.
pk_status pk_poly_sub(struct pk_context *ctx, struct pk_poly **out, const struct pk_poly *f, const struct pk_poly *g);

// f g. The caller owns `*out`.
pk_status pk_poly_mul(struct pk_context *ctx, struct pk_poly **out, const struct pk_poly *f, const struct pk_poly *g);

// f^exponent. The caller owns `*out`.
// Statuses: PK_LIMIT.
pk_status pk_poly_pow(struct pk_context *ctx, struct pk_poly **out, const struct pk_poly *f, uint64_t exponent);

// The formal derivative. The caller owns `*out`.
pk_status pk_poly_derivative(struct pk_context *ctx, struct pk_poly **out, const struct pk_poly *f);

// The quotient and the remainder of f by g. The caller owns both.
// Statuses: PK_DIVISION_BY_ZERO, PK_ZERO_DIVISOR; PK_INVALID_ARGUMENT over Z if they are not whole.
pk_status pk_poly_div_rem(struct pk_context *ctx,
                          struct pk_poly **quotient,
                          struct pk_poly **remainder,
                          const struct pk_poly *f,
                          const struct pk_poly *g);

// f divided by the constant `divisor`. The caller owns `*out`.
// Statuses: PK_DIVISION_BY_ZERO, PK_ZERO_DIVISOR.
pk_status pk_poly_div_constant(struct pk_context *ctx,
                               struct pk_poly **out,
                               const struct pk_poly *f,
                               const struct pk_poly *divisor);

// The gcd: monic over a finite field, and with a positive leading coefficient over Z and Q. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD.
pk_status pk_gcd(struct pk_context *ctx, struct pk_poly **out, const struct pk_poly *f, const struct pk_poly *g);

// The gcd, and f and g divided by it. The caller owns all three.
// Statuses: PK_NOT_A_FIELD.
pk_status pk_gcd_with_cofactors(struct pk_context *ctx,
                                struct pk_poly **gcd,
                                struct pk_poly **f_cofactor,
                                struct pk_poly **g_cofactor,
                                const struct pk_poly *f,
                                const struct pk_poly *g);

// g(h). The caller owns `*out`.
// Statuses: PK_LIMIT.
pk_status pk_compose(struct pk_context *ctx, struct pk_poly **out, const struct pk_poly *g, const struct pk_poly *h);

// The digits of f in powers of `base`, from the lowest. The caller owns `*out`.
// Statuses: PK_ZERO_DIVISOR; PK_INVALID_ARGUMENT for a constant base.
pk_status pk_taylor(struct pk_context *ctx, struct pk_polys **out, const struct pk_poly *f, const struct pk_poly *base);

// f / g, or NULL with PK_OK if g does not divide f. The caller owns `*out`.
// Statuses: PK_DIVISION_BY_ZERO; PK_ZERO_DIVISOR if the leading coefficient of g has no inverse modulo n.
pk_status pk_poly_div_exact(struct pk_context *ctx,
                            struct pk_poly **out,
                            const struct pk_poly *f,
                            const struct pk_poly *g);

// Whether g divides f in its ring. Zero divides only zero.
// Statuses: PK_ZERO_DIVISOR, as for pk_poly_div_exact.
pk_status pk_poly_is_divisible_by(struct pk_context *ctx, bool *out, const struct pk_poly *f, const struct pk_poly *g);

// -f. The caller owns `*out`.
pk_status pk_poly_neg(struct pk_context *ctx, struct pk_poly **out, const struct pk_poly *f);

// The length of the list, or 0 for NULL.
size_t pk_polys_len(const struct pk_polys *list);

// An item, which the list owns. NULL past the end.
const struct pk_poly *pk_polys_poly(const struct pk_polys *list, size_t index);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_polys_free(struct pk_context *ctx, struct pk_polys *handle);

// The circuit of one of the PK_DESIGN constants, for an f of this degree. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD, PK_WILD, PK_LIMIT.
pk_status pk_circuit_build(struct pk_context *ctx,
                           struct pk_circuit **out,
                           const struct pk_ring *ring,
                           int32_t design,
                           size_t degree,
                           size_t parameter);

// Reads what PK_EXPORT_FILE wrote. The caller owns `*out`.
// Statuses: PK_SYNTAX for a damaged file; PK_UNSUPPORTED for one from a later release.
pk_status pk_circuit_load(struct pk_context *ctx, struct pk_circuit **out, const uint8_t *bytes, size_t len);

// Hands the circuit to `write` in pieces, in the form of one of the PK_EXPORT constants.
// Statuses: PK_UNSUPPORTED for C over Q.
pk_status pk_circuit_export(struct pk_context *ctx,
                            pk_write_fn write,
                            void *data,
                            const struct pk_circuit *circuit,
                            int32_t form);

// The ring of the operands and results, which the circuit owns.
const struct pk_ring *pk_circuit_ring(const struct pk_circuit *circuit);

// The number of operands in one run, or 0 for NULL.
size_t pk_circuit_arity(const struct pk_circuit *circuit);

// The number of gates, without inputs and constants, or 0 for NULL.
size_t pk_circuit_gates(const struct pk_circuit *circuit);

// The number of gates on a longest path, or 0 for NULL.
size_t pk_circuit_depth(const struct pk_circuit *circuit);

// The results for each run of operands, of which there are `count` in all. The runs go through together, and each
// level is shared among the context's threads. The caller owns `*out`.
// Statuses: PK_INVALID_ARGUMENT for an operand of the wrong degree.
pk_status pk_circuit_evaluate(struct pk_context *ctx,
                              struct pk_results **out,
                              const struct pk_circuit *circuit,
                              const struct pk_poly *const *operands,
                              size_t count);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_circuit_free(struct pk_context *ctx, struct pk_circuit *handle);

// The number of runs, or 0 for NULL.
size_t pk_results_len(const struct pk_results *results);

// The results of one run, which the list owns. A decomposition that does not exist has none. NULL past the end.
const struct pk_polys *pk_results_polys(const struct pk_results *results, size_t run);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_results_free(struct pk_context *ctx, struct pk_results *handle);

// Reads one `name = expression` a line, of which the last is the value. The variables are the names that no line
// defines, with x2 before x10. The caller owns `*out`.
// Statuses: PK_SYNTAX, PK_NOT_A_FIELD, PK_DIVISION_BY_ZERO, PK_LIMIT.
pk_status pk_program_from_text(struct pk_context *ctx,
                               struct pk_program **out,
                               const struct pk_ring *ring,
                               const char *source);

// Hands `write` text that pk_program_from_text reads back, in pieces.
pk_status pk_program_to_text(struct pk_context *ctx, pk_write_fn write, void *data, const struct pk_program *program);

// Writes the name of the variable that is this operand of pk_program_circuit, and a closing zero byte, which `*len`
// counts.
// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT past the end.
pk_status pk_program_variable(struct pk_context *ctx,
                              char *out,
                              size_t *len,
                              const struct pk_program *program,
                              size_t index);

// The program as a circuit, which the program owns. It takes a constant for each variable.
const struct pk_circuit *pk_program_circuit(const struct pk_program *program);

// The components of a complete decomposition but the innermost, and the innermost as a program. With no tame
// decomposition the chain is empty and `*inner` is NULL. This answer alone is probabilistic: it is wrong with
// probability at most 2^-64. The caller owns both.
// Statuses: PK_LIMIT, PK_UNDECIDED.
pk_status pk_program_decompose(struct pk_context *ctx,
                               struct pk_chain **outer,
                               struct pk_program **inner,
                               const struct pk_program *program);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_program_free(struct pk_context *ctx, struct pk_program *handle);

// The complete decomposition whose list of degrees is lexicographically least. Every component but the first is
// monic, with constant term 0. The caller owns `*out`.
// Statuses: PK_ZERO_DIVISOR, after which pk_poly_modulus_factor gives the factor.
pk_status pk_decompose(struct pk_context *ctx, struct pk_chain **out, const struct pk_poly *f);

// As pk_decompose, by PK_ALGORITHM_AUTO or PK_ALGORITHM_PARALLEL. The caller owns `*out`.
// Statuses: as pk_decompose.
pk_status pk_decompose_with(struct pk_context *ctx, struct pk_chain **out, const struct pk_poly *f, int32_t algorithm);

// f = g(h) with g of degree `outer`, or two NULLs with PK_OK if there is no such pair. The caller owns both.
// Statuses: PK_WILD if the degree shares a factor with the characteristic; PK_ZERO_DIVISOR.
pk_status pk_decompose_outer(struct pk_context *ctx,
                             struct pk_poly **g,
                             struct pk_poly **h,
                             const struct pk_poly *f,
                             size_t outer);

// Every complete decomposition. The caller owns `*out`.
// Statuses: PK_ZERO_DIVISOR, after which pk_poly_modulus_factor gives the factor.
pk_status pk_decompose_all(struct pk_context *ctx, struct pk_chains **out, const struct pk_poly *f);

// Writes the limbs of the factor that the leading coefficient of f shares with a composite modulus, or none if that
// is 1.
// Statuses: PK_BUFFER_TOO_SMALL.
pk_status pk_poly_modulus_factor(struct pk_context *ctx, uint64_t *limbs, size_t *len, const struct pk_poly *f);

// The number of components, or 0 for NULL.
size_t pk_chain_len(const struct pk_chain *chain);

// A component, counted from the outermost, which the chain owns. NULL past the end.
const struct pk_poly *pk_chain_poly(const struct pk_chain *chain, size_t index);

// False if a component may still have a wild decomposition, and for NULL.
bool pk_chain_is_complete(const struct pk_chain *chain);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_chain_free(struct pk_context *ctx, struct pk_chain *handle);

// The number of chains, or 0 for NULL.
size_t pk_chains_len(const struct pk_chains *chains);

// A chain, which the list owns. NULL past the end.
const struct pk_chain *pk_chains_chain(const struct pk_chains *chains, size_t index);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_chains_free(struct pk_context *ctx, struct pk_chains *handle);

// The determinant of Sylvester's matrix in the variable with this index, with the rows of f first. It is 0 if an operand
// is, and else 1 if both lack the variable. In a ring of one variable the index is 0. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
pk_status pk_resultant(struct pk_context *ctx,
                       struct pk_poly **out,
                       const struct pk_poly *f,
                       const struct pk_poly *g,
                       size_t variable);

// The discriminant in the variable with this index, and 0 if f lacks it. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
pk_status pk_discriminant(struct pk_context *ctx, struct pk_poly **out, const struct pk_poly *f, size_t variable);

// The subresultant remainder sequence in the variable with this index, by falling degree: the operands, with the one of
// higher degree first, and then the subresultant S_(d-1) of those, for the degree d of the polynomial before. Zeros are
// left out. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
pk_status pk_subresultants(struct pk_context *ctx,
                           struct pk_polys **out,
                           const struct pk_poly *f,
                           const struct pk_poly *g,
                           size_t variable);

// The coefficient of x^power, as a constant. Constants are the elements of the ring, and all arithmetic works on
// them. The caller owns `*out`.
pk_status pk_poly_coefficient(struct pk_context *ctx, struct pk_poly **out, const struct pk_poly *f, size_t power);

// The value of f at a constant. The caller owns `*out`.
// Statuses: PK_INVALID_ARGUMENT if the point is no constant; PK_LIMIT.
pk_status pk_poly_evaluate(struct pk_context *ctx,
                           struct pk_poly **out,
                           const struct pk_poly *f,
                           const struct pk_poly *point);

// The value of f at each of `count` constants. Over a finite ring that takes time softly linear in their number and
// the degree. The caller owns `*out`.
// Statuses: PK_INVALID_ARGUMENT if a point is no constant; PK_LIMIT.
pk_status pk_poly_values(struct pk_context *ctx,
                         struct pk_polys **out,
                         const struct pk_poly *f,
                         const struct pk_poly *const *points,
                         size_t count);

// The values of f at `count` points. Point i is coefficient i of `points`, and its value is coefficient i of
// `*out`, which the caller owns.
// Statuses: PK_UNSUPPORTED except in one variable over a finite ring; PK_LIMIT.
pk_status pk_poly_evaluate_each(struct pk_context *ctx,
                                struct pk_poly **out,
                                const struct pk_poly *f,
                                const struct pk_poly *points,
                                size_t count);

// The least common multiple, normalised as the gcd is. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD.
pk_status pk_lcm(struct pk_context *ctx, struct pk_poly **out, const struct pk_poly *f, const struct pk_poly *g);

// f to a power, modulo `modulus`. The exponent is `len` limbs, lowest first. The caller owns `*out`.
// Statuses: PK_UNSUPPORTED except in one variable over a finite ring; PK_DIVISION_BY_ZERO, PK_ZERO_DIVISOR.
pk_status pk_poly_pow_mod(struct pk_context *ctx,
                          struct pk_poly **out,
                          const struct pk_poly *f,
                          const uint64_t *exponent,
                          size_t len,
                          const struct pk_poly *modulus);

// r = s f + t g, by Euclid's algorithm. With a negative `below`, r is the gcd. Otherwise r is the first
// remainder of lower degree than `below`, and t is monic unless it is zero. The caller owns all three.
// Statuses: PK_NOT_A_FIELD; PK_UNSUPPORTED in several variables, or over Z and Q unless `below` is negative.
pk_status pk_extended_gcd(struct pk_context *ctx,
                          struct pk_poly **r,
                          struct pk_poly **s,
                          struct pk_poly **t,
                          const struct pk_poly *f,
                          const struct pk_poly *g,
                          ptrdiff_t below);

// The minimal polynomial of the sequence of the first `count` coefficients of `terms`. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD; PK_UNSUPPORTED except in one variable over a finite ring; PK_LIMIT.
pk_status pk_minimal_polynomial(struct pk_context *ctx,
                                struct pk_poly **out,
                                const struct pk_poly *terms,
                                size_t count);

// The irreducible factors over the field of coefficients, which is Q for Z: by multiplicity, then degree, and in one
// variable then by coefficients from the highest down. Over Q each is primitive with a positive leading coefficient, and
// otherwise it is monic. The unit carries the rest. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD; PK_INVALID_ARGUMENT for zero; PK_LIMIT.
pk_status pk_factor(struct pk_context *ctx,
                    struct pk_factors **out,
                    const struct pk_poly *f);

// For each degree, rising, the product of the distinct irreducible factors of that degree. In place of a
// multiplicity stands that degree. The caller owns `*out`.
// Statuses: as pk_factor; PK_UNSUPPORTED except in one variable over a finite ring.
pk_status pk_distinct_degrees(struct pk_context *ctx, struct pk_factors **out, const struct pk_poly *f);

// The roots in the field of coefficients, as constants with their multiplicities. They rise, except in a number field. Over
// Z they belong to Q. The caller owns `*out`.
// Statuses: as pk_factor; PK_UNSUPPORTED in several variables.
pk_status pk_roots(struct pk_context *ctx,
                   struct pk_factors **out,
                   const struct pk_poly *f);

// Whether f is irreducible over the field of coefficients. Constants are not. It ends at the first sign of a factor.
// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
pk_status pk_is_irreducible(struct pk_context *ctx, bool *out, const struct pk_poly *f);

// The order of f over GF(q): the least e for which f divides x^e - 1. It needs the prime factors of q^n - 1.
// `factors` may supply `count` of them, each as `width` limbs with the lowest first; they are checked. The caller
// owns `*out`.
// Statuses: as pk_distinct_degrees; PK_UNDECIDED if a prime factor is neither found nor supplied; PK_LIMIT.
pk_status pk_poly_order(struct pk_context *ctx,
                        struct pk_order **out,
                        const struct pk_poly *f,
                        const uint64_t *factors,
                        size_t count,
                        size_t width);

// The limbs of the order, lowest first, and none if x divides the polynomial. `*len` is the room on entry, and
// the need on return.
// Statuses: PK_BUFFER_TOO_SMALL.
pk_status pk_order_value(struct pk_context *ctx, uint64_t *limbs, size_t *len, const struct pk_order *order);

// Whether the polynomial is irreducible. False for NULL.
bool pk_order_is_irreducible(const struct pk_order *order);

// Whether the polynomial is irreducible of degree n and has the order q^n - 1. False for NULL.
bool pk_order_is_primitive(const struct pk_order *order);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_order_free(struct pk_context *ctx, struct pk_order *handle);

// The canonical square-free form of n / d. Over Z it belongs to Q. The caller owns `*out`.
// Statuses: PK_DIVISION_BY_ZERO, PK_NOT_A_FIELD.
pk_status pk_cancel(struct pk_context *ctx, struct pk_fraction **out, const struct pk_poly *n, const struct pk_poly *d);

// f g, without expanding any power. The caller owns `*out`.
// Statuses: PK_LIMIT.
pk_status pk_fraction_mul(struct pk_context *ctx,
                          struct pk_fraction **out,
                          const struct pk_fraction *f,
                          const struct pk_fraction *g);

// f / g, without expanding any power. The caller owns `*out`.
// Statuses: PK_DIVISION_BY_ZERO, PK_LIMIT.
pk_status pk_fraction_div(struct pk_context *ctx,
                          struct pk_fraction **out,
                          const struct pk_fraction *f,
                          const struct pk_fraction *g);

// The numerator with the unit of the whole, which the fraction owns.
const struct pk_factors *pk_fraction_numerator(const struct pk_fraction *fraction);

// The denominator, which the fraction owns.
const struct pk_factors *pk_fraction_denominator(const struct pk_fraction *fraction);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_fraction_free(struct pk_context *ctx, struct pk_fraction *handle);

// The coarsest square-free, pairwise coprime basis of `count` polynomials of a ring. The caller owns `*out`.
// Zero has the unit 0.
// Statuses: PK_NOT_A_FIELD.
pk_status pk_ring_basis(struct pk_context *ctx,
                        struct pk_basis **out,
                        const struct pk_ring *ring,
                        const struct pk_poly *const *operands,
                        size_t count);

// The number of elements, or 0 for NULL.
size_t pk_basis_len(const struct pk_basis *basis);

// An element, which the basis owns. NULL past the end.
const struct pk_poly *pk_basis_poly(const struct pk_basis *basis, size_t element);

// The unit of an operand, which the basis owns. NULL past the end.
const struct pk_poly *pk_basis_unit(const struct pk_basis *basis, size_t operand);

// How often an element divides an operand, or 0 past the end of either.
uint64_t pk_basis_exponent(const struct pk_basis *basis, size_t operand, size_t element);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_basis_free(struct pk_context *ctx, struct pk_basis *handle);

// The complete square-free partial fractions of n / d: a polynomial, plus terms numerator / denominator^power.
// Over Z they belong to Q. The caller owns `*out`.
// Statuses: PK_DIVISION_BY_ZERO, PK_NOT_A_FIELD.
pk_status pk_apart(struct pk_context *ctx,
                   struct pk_partial_fractions **out,
                   const struct pk_poly *n,
                   const struct pk_poly *d);

// As pk_apart, over irreducible denominators in one variable, which is 0 in a ring that has no other. Any others are
// parameters: the polynomial part and each numerator are then divided by a scale in those alone.
// Statuses: as pk_apart; PK_INVALID_ARGUMENT for a variable that the ring lacks; PK_LIMIT.
pk_status pk_apart_complete(struct pk_context *ctx,
                            struct pk_partial_fractions **out,
                            const struct pk_poly *n,
                            const struct pk_poly *d,
                            size_t variable);

// What the polynomial part is divided by, which the sum owns. It is 1 unless there are parameters.
const struct pk_poly *pk_partial_fractions_poly_scale(const struct pk_partial_fractions *sum);

// The same for the numerator of a term. NULL past the end.
const struct pk_poly *pk_partial_fractions_scale(const struct pk_partial_fractions *sum, size_t index);

// The polynomial part, which the sum owns.
const struct pk_poly *pk_partial_fractions_poly(const struct pk_partial_fractions *sum);

// The number of terms, or 0 for NULL.
size_t pk_partial_fractions_len(const struct pk_partial_fractions *sum);

// The numerator of a term, which the sum owns. NULL past the end.
const struct pk_poly *pk_partial_fractions_numerator(const struct pk_partial_fractions *sum, size_t index);

// The square-free denominator of a term, which the sum owns. NULL past the end.
const struct pk_poly *pk_partial_fractions_denominator(const struct pk_partial_fractions *sum, size_t index);

// The power of the denominator of a term, or 0 past the end.
uint64_t pk_partial_fractions_power(const struct pk_partial_fractions *sum, size_t index);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_partial_fractions_free(struct pk_context *ctx, struct pk_partial_fractions *handle);

// Hermite's reduction: n / d = (n1 / d1)' + n2 / d2, where d2 is square-free and has higher degree than n2. Over Z
// they belong to Q. The caller owns all four.
// Statuses: PK_DIVISION_BY_ZERO, PK_NOT_A_FIELD; PK_INVALID_ARGUMENT where the characteristic allows none.
pk_status pk_hermite(struct pk_context *ctx,
                     struct pk_poly **n1,
                     struct pk_poly **d1,
                     struct pk_poly **n2,
                     struct pk_poly **d2,
                     const struct pk_poly *n,
                     const struct pk_poly *d);

// A polynomial from `len` terms in any order. `im` may be NULL for real coefficients. `exponents` has `variables`
// entries for each term; in one variable it may be NULL, for the powers 0, 1, 2 and so on. The caller owns `*out`.
// Statuses: PK_LIMIT.
pk_status pk_inexact_from_terms(struct pk_context *ctx,
                                struct pk_inexact **out,
                                size_t variables,
                                const uint32_t *exponents,
                                const double *re,
                                const double *im,
                                size_t len);

// Reads the expression at `index` of those that ";" separates, which share their variables, in natural order.
// I is the imaginary unit. A product remembers its brackets, and PK_TOLERANCE_EACH then belongs to their coefficients.
// pk_context_error_offset gives the place of an error. The caller owns `*out`.
// Statuses: PK_SYNTAX, PK_LIMIT, PK_DIVISION_BY_ZERO.
pk_status pk_inexact_from_text(struct pk_context *ctx, struct pk_inexact **out, const char *source, size_t index);

// As pk_inexact_from_text, in the format that a PK_FORMAT constant names. A list such as `1;2;1` is one polynomial.
pk_status pk_inexact_from_format(struct pk_context *ctx,
                                 struct pk_inexact **out,
                                 const char *source,
                                 int32_t format,
                                 size_t index);

// The number of variables, which is at least 1, or 0 for NULL.
size_t pk_inexact_variables(const struct pk_inexact *f);

// Writes the nonzero terms, rising in lexicographic order, as pk_inexact_from_terms takes them. `*len` counts
// terms. `exponents` and `im` may be NULL if they are not wanted.
// Statuses: PK_BUFFER_TOO_SMALL.
pk_status pk_inexact_to_terms(struct pk_context *ctx,
                              uint32_t *exponents,
                              double *re,
                              double *im,
                              size_t *len,
                              const struct pk_inexact *f);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_inexact_free(struct pk_context *ctx, struct pk_inexact *handle);

// The head is the gcd of highest degree found within the tolerance, and the list has the two cofactors.
// `model` is a PK_TOLERANCE constant. The caller owns `*out`.
pk_status pk_inexact_gcd(struct pk_context *ctx,
                         struct pk_fit **out,
                         const struct pk_inexact *f,
                         const struct pk_inexact *g,
                         double tolerance,
                         int32_t model);

// The head is the unit, and the list has a monic square-free factor for each multiplicity, rising. So a nonzero f
// is square-free if no power exceeds 1. `algorithm` is PK_ALGORITHM_AUTO, _ASFF1 or _ASFF2. The caller owns `*out`.
pk_status pk_inexact_squarefree(struct pk_context *ctx,
                                struct pk_fit **out,
                                const struct pk_inexact *f,
                                double tolerance,
                                int32_t model,
                                int32_t algorithm);

// As pk_inexact_squarefree, with factors that are irreducible over the complex numbers. In one variable a real f gives
// real linear and quadratic factors. The caller owns `*out`.
pk_status pk_inexact_factor(struct pk_context *ctx,
                            struct pk_fit **out,
                            const struct pk_inexact *f,
                            double tolerance,
                            int32_t model);

// Hands `write` an SVG picture of the roots of n, with their multiplicities and discs. Unless `d` is NULL, it shows the
// zeros and poles of n/d, and those that cancel.
// Statuses: PK_DIVISION_BY_ZERO, PK_LIMIT, PK_UNDECIDED.
pk_status pk_inexact_plot(struct pk_context *ctx,
                          pk_write_fn write,
                          void *data,
                          const struct pk_inexact *n,
                          const struct pk_inexact *d,
                          double tolerance,
                          int32_t model);

// The head is the unit. The list has x - root for each distinct root, whose power is the multiplicity and whose
// number is the root. The caller owns `*out`.
pk_status pk_inexact_roots(struct pk_context *ctx,
                           struct pk_fit **out,
                           const struct pk_inexact *f,
                           double tolerance,
                           int32_t model);

// As pk_inexact_squarefree, for n/d without their gcd. The powers of the denominator are negative. The caller owns
// `*out`.
// Statuses: PK_DIVISION_BY_ZERO.
pk_status pk_inexact_cancel(struct pk_context *ctx,
                            struct pk_fit **out,
                            const struct pk_inexact *n,
                            const struct pk_inexact *d,
                            double tolerance,
                            int32_t model);

// Partial fractions: n/d is the head plus, for each entry of the list, its number over the power of its x - pole.
// The caller owns `*out`.
// Statuses: PK_DIVISION_BY_ZERO.
pk_status pk_inexact_apart(struct pk_context *ctx,
                           struct pk_fit **out,
                           const struct pk_inexact *n,
                           const struct pk_inexact *d,
                           double tolerance,
                           int32_t model);

// The head, which the answer owns.
const struct pk_inexact *pk_fit_head(const struct pk_fit *fit);

// The length of the list, or 0 for NULL.
size_t pk_fit_len(const struct pk_fit *fit);

// A polynomial of the list, which the answer owns. NULL past the end.
const struct pk_inexact *pk_fit_poly(const struct pk_fit *fit, size_t index);

// The power of an entry, or 0 past the end.
int64_t pk_fit_power(const struct pk_fit *fit, size_t index);

// Writes the root or the residue of an entry, and 0 in other answers. Either output may be NULL. An index past the
// end is refused.
pk_status pk_fit_number(struct pk_context *ctx, double *re, double *im, const struct pk_fit *fit, size_t index);

// In an answer of pk_inexact_roots, how far the root of an entry moves, to first order, among the polynomials of this
// structure within the tolerance. NaN past the end.
double pk_fit_radius(const struct pk_fit *fit, size_t index);

// The figure that a PK_EVIDENCE constant names. NaN for NULL, or for an unknown key.
double pk_fit_evidence(const struct pk_fit *fit, int32_t key);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_fit_free(struct pk_context *ctx, struct pk_fit *handle);

// The antiderivative of n / d, for Z or Q in one variable. Its parts belong to Q. The caller owns `*out`.
// Statuses: PK_DIVISION_BY_ZERO, PK_LIMIT; PK_UNSUPPORTED for other rings.
pk_status pk_integrate(struct pk_context *ctx,
                       struct pk_antiderivative **out,
                       const struct pk_poly *n,
                       const struct pk_poly *d);

// The rational part, which the antiderivative owns. NULL for NULL.
const struct pk_rational *pk_antiderivative_rational(const struct pk_antiderivative *integral);

// The number of entries, or 0 for NULL.
size_t pk_antiderivative_len(const struct pk_antiderivative *integral);

// The minimal polynomial of an entry, which is irreducible, and which the antiderivative owns. NULL past the end.
const struct pk_poly *pk_antiderivative_minimal(const struct pk_antiderivative *integral, size_t index);

// The P of an entry, in the two variables x and c, which the antiderivative owns. NULL past the end.
const struct pk_poly *pk_antiderivative_argument(const struct pk_antiderivative *integral, size_t index);

// As pk_poly_to_text. Entries of degree 1 and 2 are real logarithms and arctangents, and others SymPy's RootSum.
// Statuses: PK_BUFFER_TOO_SMALL.
pk_status pk_antiderivative_to_text(struct pk_context *ctx,
                                    char *out,
                                    size_t *len,
                                    const struct pk_antiderivative *integral);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_antiderivative_free(struct pk_context *ctx, struct pk_antiderivative *handle);

// The field Q[a]/(modulus), for an irreducible polynomial of degree 2 to 512 over Z or Q. `generator` is the name of a
// in text, or NULL for "a". Gcds and factors over it are monic. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD for a reducible modulus, whose factors pk_factor gives; PK_LIMIT.
pk_status pk_ring_number_field(struct pk_context *ctx,
                               struct pk_ring **out,
                               const struct pk_poly *modulus,
                               const char *generator);

// Q(i), whose generator is "I". The caller owns `*out`.
// Statuses: PK_UNSUPPORTED in a caller's buffer.
pk_status pk_ring_gaussian_rationals(struct pk_context *ctx, struct pk_ring **out);

// For f over a number field, the polynomial over Q that goes with this power of the generator, which is below the
// field's degree. The caller owns `*out`.
// Statuses: PK_UNSUPPORTED over any other ring.
pk_status pk_poly_coordinate(struct pk_context *ctx, struct pk_poly **out, const struct pk_poly *f, size_t power);

// n / d in lowest terms. A `d` that is NULL stands for 1. The caller owns `*out`.
// Statuses: PK_DIVISION_BY_ZERO, PK_NOT_A_FIELD.
pk_status pk_rational_new(struct pk_context *ctx,
                          struct pk_rational **out,
                          const struct pk_poly *n,
                          const struct pk_poly *d);

// As pk_poly_from_text, for an expression that may divide by polynomials and have negative exponents. The caller owns
// `*out`.
// Statuses: those of pk_poly_from_text, and PK_NOT_A_FIELD.
pk_status pk_rational_from_text(struct pk_context *ctx,
                                struct pk_rational **out,
                                const struct pk_ring *ring,
                                const char *source);

// As pk_poly_to_text.
// Statuses: PK_BUFFER_TOO_SMALL.
pk_status pk_rational_to_text(struct pk_context *ctx, char *out, size_t *len, const struct pk_rational *f);

// The numerator, which the function owns. NULL for NULL.
const struct pk_poly *pk_rational_numerator(const struct pk_rational *f);

// The denominator, which the function owns. NULL for NULL.
const struct pk_poly *pk_rational_denominator(const struct pk_rational *f);

// f + g. The caller owns `*out`.
// Statuses: PK_LIMIT.
pk_status pk_rational_add(struct pk_context *ctx,
                          struct pk_rational **out,
                          const struct pk_rational *f,
                          const struct pk_rational *g);

// f - g. The caller owns `*out`.
// Statuses: PK_LIMIT.
pk_status pk_rational_sub(struct pk_context *ctx,
                          struct pk_rational **out,
                          const struct pk_rational *f,
                          const struct pk_rational *g);

// f g. The caller owns `*out`.
// Statuses: PK_LIMIT.
pk_status pk_rational_mul(struct pk_context *ctx,
                          struct pk_rational **out,
                          const struct pk_rational *f,
                          const struct pk_rational *g);

// f / g. The caller owns `*out`.
// Statuses: PK_DIVISION_BY_ZERO, PK_LIMIT.
pk_status pk_rational_div(struct pk_context *ctx,
                          struct pk_rational **out,
                          const struct pk_rational *f,
                          const struct pk_rational *g);

// -f. The caller owns `*out`.
pk_status pk_rational_neg(struct pk_context *ctx, struct pk_rational **out, const struct pk_rational *f);

// f to a power, with 0^0 = 1. The caller owns `*out`.
// Statuses: PK_DIVISION_BY_ZERO, PK_LIMIT.
pk_status pk_rational_pow(struct pk_context *ctx,
                          struct pk_rational **out,
                          const struct pk_rational *f,
                          int64_t exponent);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_rational_free(struct pk_context *ctx, struct pk_rational *handle);

// The real roots of f, which is over Z or Q in one variable, from `low` to `high`, both included. Each of those is a
// constant over Z or Q, or NULL for no bound. The intervals are proved, and at most 10^-places wide. The caller owns
// `*out`.
// Statuses: PK_UNSUPPORTED for other rings; PK_INVALID_ARGUMENT for f = 0 or low > high; PK_LIMIT.
pk_status pk_real_roots(struct pk_context *ctx,
                        struct pk_intervals **out,
                        const struct pk_poly *f,
                        const struct pk_poly *low,
                        const struct pk_poly *high,
                        size_t places);

// The number of distinct roots that pk_real_roots gives. It refines none.
// Statuses: those of pk_real_roots.
pk_status pk_count_real_roots(struct pk_context *ctx,
                              size_t *out,
                              const struct pk_poly *f,
                              const struct pk_poly *low,
                              const struct pk_poly *high);

// The number of roots, or 0 for NULL.
size_t pk_intervals_len(const struct pk_intervals *roots);

// The lower end of an interval, as a constant over Q which the list owns. The ends are equal only if they are the root.
// NULL past the end.
const struct pk_poly *pk_intervals_low(const struct pk_intervals *roots, size_t index);

// The upper end, likewise.
const struct pk_poly *pk_intervals_high(const struct pk_intervals *roots, size_t index);

// The multiplicity of a root, or 0 past the end.
uint64_t pk_intervals_multiplicity(const struct pk_intervals *roots, size_t index);

// A root with just the places that were asked for, such as "-1.41", which errs by less than one in the last. The list
// owns the text. NULL past the end.
const char *pk_intervals_decimal(const struct pk_intervals *roots, size_t index);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_intervals_free(struct pk_context *ctx, struct pk_intervals *handle);

// The degree in one variable, and -1 for zero.
pk_status pk_poly_degree_in(struct pk_context *ctx, int64_t *out, const struct pk_poly *f, size_t variable);

// The coefficient of a power of one variable, which is a polynomial in the others. The caller owns `*out`.
pk_status pk_poly_coefficient_in(struct pk_context *ctx,
                                 struct pk_poly **out,
                                 const struct pk_poly *f,
                                 size_t variable,
                                 uint64_t power);

// The coefficient of the highest power of one variable, and 0 for zero. The caller owns `*out`.
pk_status pk_poly_leading_coefficient_in(struct pk_context *ctx,
                                         struct pk_poly **out,
                                         const struct pk_poly *f,
                                         size_t variable);

// The coefficient of each power of one variable, from the power 0 up to the degree. The caller owns `*out`.
// Statuses: PK_LIMIT.
pk_status pk_poly_coefficients_in(struct pk_context *ctx,
                                  struct pk_polys **out,
                                  const struct pk_poly *f,
                                  size_t variable);

// The derivative in the variable with this index. The caller owns `*out`.
pk_status pk_poly_partial_derivative(struct pk_context *ctx,
                                     struct pk_poly **out,
                                     const struct pk_poly *f,
                                     size_t variable);

// The gcd of the coefficients in one variable, and f over it. The primitive part is monic over a finite field, and over
// Z and Q has coprime integers with a positive leading one. Both are 0 for zero. The caller owns both.
// Statuses: PK_NOT_A_FIELD.
pk_status pk_poly_content_in(struct pk_context *ctx,
                             struct pk_poly **content,
                             struct pk_poly **primitive,
                             const struct pk_poly *f,
                             size_t variable);

// The remainder of l^(m - n + 1) f by g, where their degrees in the variable are m and n, and l is the leading
// coefficient of g in it. For m < n it is f. The caller owns `*out`.
// Statuses: PK_DIVISION_BY_ZERO, PK_LIMIT.
pk_status pk_poly_pseudo_remainder(struct pk_context *ctx,
                                   struct pk_poly **out,
                                   const struct pk_poly *f,
                                   const struct pk_poly *g,
                                   size_t variable);

// f with `values[i]` in place of the variable `variables[i]`, all at once. A value is a polynomial of the same ring, or
// a constant with the same coefficients. The caller owns `*out`.
// Statuses: PK_INVALID_ARGUMENT for a variable that is given twice; PK_LIMIT.
pk_status pk_poly_substitute(struct pk_context *ctx,
                             struct pk_poly **out,
                             const struct pk_poly *f,
                             const size_t *variables,
                             const struct pk_poly *const *values,
                             size_t count);

// Every factor h1(x) - h2(y) of f1(x) - f2(y) in which h1 has lower degree than f1. An `outer` other than 0 keeps
// to that ratio of the degrees. `closure` adds the factors over the algebraic closure. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD; PK_WILD if the characteristic divides `outer`.
pk_status pk_separate(struct pk_context *ctx,
                      struct pk_separation **out,
                      const struct pk_poly *f1,
                      const struct pk_poly *f2,
                      size_t outer,
                      bool closure);

// The number of factors, or 0 for NULL.
size_t pk_separation_len(const struct pk_separation *list);

// False if a wild outer degree was passed over, or for NULL.
bool pk_separation_is_complete(const struct pk_separation *list);

// The h1 of a factor, which is monic with constant term 0. The list owns it. NULL past the end.
const struct pk_poly *pk_separation_h1(const struct pk_separation *list, size_t index);

// The h2 of a factor, or its part that is free of c. The list owns it. NULL past the end.
const struct pk_poly *pk_separation_h2(const struct pk_separation *list, size_t index);

// For a factor outside the field, what c multiplies in h2. The list owns it. Otherwise NULL.
const struct pk_poly *pk_separation_slope(const struct pk_separation *list, size_t index);

// For a factor outside the field, the polynomial whose roots are the values of c. The list owns it. Otherwise NULL.
const struct pk_poly *pk_separation_where(const struct pk_separation *list, size_t index);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_separation_free(struct pk_context *ctx, struct pk_separation *handle);

// The ring with the coefficients of `base`, in 1 to 1024 variables. Like the rest of the functions for several
// variables, it is only in a build with a heap. The caller owns `*out`.
// Statuses: PK_LIMIT.
pk_status pk_ring_with_variables(struct pk_context *ctx,
                                 struct pk_ring **out,
                                 const struct pk_ring *base,
                                 size_t count);

// The number of variables, or 0 for NULL.
size_t pk_ring_variables(const struct pk_ring *ring);

// The sum of `count` terms, in any order. `exponents` holds one for each variable, for each term in turn. The
// coefficient of term i is coefficient i of `coefficients`, a polynomial in one variable over the same ring, so
// every pk_poly_from function can supply them. The caller owns `*out`.
// Statuses: PK_LIMIT.
pk_status pk_poly_from_terms(struct pk_context *ctx,
                             struct pk_poly **out,
                             const struct pk_ring *ring,
                             const uint64_t *exponents,
                             const struct pk_poly *coefficients,
                             size_t count);

// As pk_poly_from_terms, with an array of `count` integers as the coefficients. The caller owns `*out`.
// Statuses: PK_LIMIT.
pk_status pk_poly_from_terms_i64(struct pk_context *ctx,
                                 struct pk_poly **out,
                                 const struct pk_ring *ring,
                                 const uint64_t *exponents,
                                 const int64_t *coefficients,
                                 size_t count);

// The terms as pk_poly_from_terms reads them, falling in lexicographic order. `*count` is the terms that `exponents`
// has room for on entry, and the terms of f on return. The caller owns `*coefficients`, which every pk_poly_to
// function can read.
// Statuses: PK_BUFFER_TOO_SMALL.
pk_status pk_poly_to_terms(struct pk_context *ctx,
                           struct pk_poly **coefficients,
                           uint64_t *exponents,
                           size_t *count,
                           const struct pk_poly *f);

// The number of terms that are not zero.
pk_status pk_poly_term_count(struct pk_context *ctx, size_t *out, const struct pk_poly *f);

// As pk_gcd_with_cofactors, by PK_ALGORITHM_AUTO or one of the constants for gcds. The caller owns all three.
// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
pk_status pk_gcd_with(struct pk_context *ctx,
                      struct pk_poly **gcd,
                      struct pk_poly **f_cofactor,
                      struct pk_poly **g_cofactor,
                      const struct pk_poly *f,
                      const struct pk_poly *g,
                      int32_t algorithm);

// As pk_squarefree_with, in the main variable with this index. The factors that lack it stay whole, in the unit.
// The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
pk_status pk_squarefree_in(struct pk_context *ctx,
                           struct pk_factors **out,
                           const struct pk_poly *f,
                           size_t main_variable,
                           int32_t algorithm);

// The square-free decomposition: a unit, and one factor for each multiplicity, rising. Factors are monic over a
// finite field, and primitive with a positive leading coefficient over Z and Q. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD.
pk_status pk_squarefree(struct pk_context *ctx, struct pk_factors **out, const struct pk_poly *f);

// As pk_squarefree, by one of the PK_ALGORITHM constants. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD.
pk_status pk_squarefree_with(struct pk_context *ctx,
                             struct pk_factors **out,
                             const struct pk_poly *f,
                             int32_t algorithm);

// Whether no factor repeats. Zero is not square-free.
// Statuses: PK_NOT_A_FIELD.
pk_status pk_is_squarefree(struct pk_context *ctx, bool *out, const struct pk_poly *f);

// The product of the square-free factors, each taken once. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD.
pk_status pk_radical(struct pk_context *ctx, struct pk_poly **out, const struct pk_poly *f);

// A polynomial whose k-th power is f, or NULL with PK_OK if the ring has none. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD.
pk_status pk_root(struct pk_context *ctx, struct pk_poly **out, const struct pk_poly *f, uint64_t k);

// The number of factors, or 0 for NULL.
size_t pk_factors_len(const struct pk_factors *factors);

// The constant factor, which the list owns.
const struct pk_poly *pk_factors_unit(const struct pk_factors *factors);

// A factor, which the list owns. NULL past the end.
const struct pk_poly *pk_factors_poly(const struct pk_factors *factors, size_t index);

// The multiplicity of a factor, or 0 past the end.
uint64_t pk_factors_multiplicity(const struct pk_factors *factors, size_t index);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_factors_free(struct pk_context *ctx, struct pk_factors *handle);

// Lets large work run side by side through the host's own threads, of which it then uses up to `threads`, from 1 to
// 256. The context's allocator must be callable from them. No result depends on this. NULL removes the callback, and
// PK_OPTION_THREADS replaces it.
pk_status pk_context_set_parallel_for(struct pk_context *ctx, pk_parallel_for_fn call, void *data, size_t threads);

// A complete decomposition in which wild splits count too. It starts with the components that pk_decompose splits off,
// and the last of those then loses its least inner component, again and again. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
pk_status pk_decompose_wild(struct pk_context *ctx, struct pk_chain **out, const struct pk_poly *f);

// As pk_decompose_outer, for a wild degree too. That may have several splits, of which this is always the same one.
// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
pk_status pk_decompose_wild_outer(struct pk_context *ctx,
                                  struct pk_poly **g,
                                  struct pk_poly **h,
                                  const struct pk_poly *f,
                                  size_t outer);

// As pk_decompose_all, where wild splits count too. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD; PK_LIMIT, as for more than 10,000 chains with a wild degree.
pk_status pk_decompose_wild_all(struct pk_context *ctx, struct pk_chains **out, const struct pk_poly *f);

// As pk_separate, with the wild factors over the field too. Those over its closure are not searched for, so with
// `closure` a wild degree leaves the result incomplete. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
pk_status pk_separate_wild(struct pk_context *ctx,
                           struct pk_separation **out,
                           const struct pk_poly *f1,
                           const struct pk_poly *f2,
                           size_t outer,
                           bool closure);

// The g with f = g(h1, h2) of least degree in its second variable, or NULL with PK_OK if there is none. The operands have
// one variable. Those of g are called u and v, or s and t if the field's generator has one of those names. Over Z, g
// belongs to Q. It is only in a build with a heap. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
pk_status pk_express(struct pk_context *ctx,
                     struct pk_poly **out,
                     const struct pk_poly *f,
                     const struct pk_poly *h1,
                     const struct pk_poly *h2);

// g(h), where at most one variable occurs in g. The caller owns `*out`.
// Statuses: PK_DIVISION_BY_ZERO if h is a constant and a pole of g; PK_LIMIT.
pk_status pk_rational_compose(struct pk_context *ctx,
                              struct pk_rational **out,
                              const struct pk_rational *g,
                              const struct pk_rational *h);

// A complete decomposition, in one variable. Wild splits count too. The caller owns `*out`.
// Statuses: PK_LIMIT.
pk_status pk_rational_decompose(struct pk_context *ctx, struct pk_rational_chain **out, const struct pk_rational *f);

// A chain of two whose first component has degree `outer`, or NULL with PK_OK if there is none. The caller owns `*out`.
// Statuses: PK_LIMIT.
pk_status pk_rational_decompose_outer(struct pk_context *ctx,
                                      struct pk_rational_chain **out,
                                      const struct pk_rational *f,
                                      size_t outer);

// Every complete decomposition. They may differ in length. The caller owns `*out`.
// Statuses: PK_LIMIT, as for more than 10,000 chains.
pk_status pk_rational_decompose_all(struct pk_context *ctx,
                                    struct pk_rational_chains **out,
                                    const struct pk_rational *f);

// The number of components, or 0 for NULL.
size_t pk_rational_chain_len(const struct pk_rational_chain *chain);

// A component, counted from the outermost, which the chain owns. NULL past the end.
const struct pk_rational *pk_rational_chain_component(const struct pk_rational_chain *chain, size_t index);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_rational_chain_free(struct pk_context *ctx, struct pk_rational_chain *handle);

// The number of chains, or 0 for NULL.
size_t pk_rational_chains_len(const struct pk_rational_chains *chains);

// A chain, which the list owns. NULL past the end.
const struct pk_rational_chain *pk_rational_chains_chain(const struct pk_rational_chains *chains, size_t index);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_rational_chains_free(struct pk_context *ctx, struct pk_rational_chains *handle);

// GF(2^degree) on uint8_t, for a degree from 1 to 8. Bit i of `modulus` is its coefficient of a^i, and the top one
// may be left out. Each constructor links only its own arithmetic. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD for a reducible modulus.
pk_status pk_field_binary8(struct pk_context *ctx, struct pk_field **out, uint32_t degree, uint64_t modulus);

// As pk_field_binary8, on uint16_t, for a degree up to 16.
pk_status pk_field_binary16(struct pk_context *ctx, struct pk_field **out, uint32_t degree, uint64_t modulus);

// As pk_field_binary8, on uint32_t, for a degree up to 32.
pk_status pk_field_binary32(struct pk_context *ctx, struct pk_field **out, uint32_t degree, uint64_t modulus);

// As pk_field_binary8, on uint64_t, for a degree up to 64.
pk_status pk_field_binary64(struct pk_context *ctx, struct pk_field **out, uint32_t degree, uint64_t modulus);

// As pk_field_binary8, and faster, with 768 bytes of tables in the context.
pk_status pk_field_binary8_logs(struct pk_context *ctx, struct pk_field **out, uint32_t degree, uint64_t modulus);

// As pk_field_binary16, and faster, with 4 bytes of tables in the context for each element of the field.
pk_status pk_field_binary16_logs(struct pk_context *ctx, struct pk_field **out, uint32_t degree, uint64_t modulus);

// The integers modulo a prime below 2^16, on uint16_t. The caller owns `*out`.
// Statuses: PK_NOT_A_FIELD for a composite.
pk_status pk_field_prime16(struct pk_context *ctx, struct pk_field **out, uint32_t p);

// As pk_field_prime16, on uint32_t, for a prime below 2^32.
pk_status pk_field_prime32(struct pk_context *ctx, struct pk_field **out, uint32_t p);

// Frees the handle, which may be NULL. One from another context is left alone. Its divisors stay valid.
void pk_field_free(struct pk_context *ctx, struct pk_field *handle);

// Prepares a divisor g of positive degree n, whose remainders have n elements. Over uint8_t it has a table of 32 rows.
// `flags` is 0 or a sum of PK_DIVISOR constants. The caller owns `*out`.
pk_status pk_divisor_new(struct pk_context *ctx,
                         struct pk_divisor **out,
                         const struct pk_field *field,
                         const void *g,
                         size_t len,
                         uint32_t flags);

// Prepares a divisor g over GF(2), of positive degree n. In it, in its data and in its remainders, bit j of byte i is
// the coefficient of x^(8i + j), and lengths count bytes. Its top term may be left out. Its remainders take n / 8
// bytes, rounded up, and its table has 256 rows. The caller owns `*out`.
pk_status pk_divisor_of_bits(struct pk_context *ctx,
                             struct pk_divisor **out,
                             size_t degree,
                             const uint8_t *g,
                             size_t len,
                             uint32_t flags);

// out = a modulo g, which needs room for a whole remainder. `*is_zero` says whether g divides a.
// Statuses: PK_UNSUPPORTED for a reflected divisor.
pk_status pk_divisor_remainder(struct pk_context *ctx,
                               void *out,
                               size_t room,
                               bool *is_zero,
                               const struct pk_divisor *divisor,
                               const void *a,
                               size_t len);

// r = r x^m + a x^n modulo g, where `a` has m coefficients and `r` is as long as a remainder. From r = 0 that is the
// CRC of `a`, or minus its check symbols. A long message may come in parts, the highest first.
pk_status pk_divisor_feed(struct pk_context *ctx,
                          void *r,
                          size_t r_len,
                          const struct pk_divisor *divisor,
                          const void *a,
                          size_t len);

// Frees the handle, which may be NULL. One from another context is left alone.
void pk_divisor_free(struct pk_context *ctx, struct pk_divisor *handle);

// a + b.
pk_status pk_element_add(struct pk_context *ctx, uint64_t *out, const struct pk_field *field, uint64_t a, uint64_t b);

// a - b.
pk_status pk_element_sub(struct pk_context *ctx, uint64_t *out, const struct pk_field *field, uint64_t a, uint64_t b);

// a b.
pk_status pk_element_mul(struct pk_context *ctx, uint64_t *out, const struct pk_field *field, uint64_t a, uint64_t b);

// a / b.
// Statuses: PK_DIVISION_BY_ZERO.
pk_status pk_element_div(struct pk_context *ctx, uint64_t *out, const struct pk_field *field, uint64_t a, uint64_t b);

// a to a power of either sign, where 0^0 is 1.
// Statuses: PK_DIVISION_BY_ZERO.
pk_status pk_element_pow(struct pk_context *ctx,
                         uint64_t *out,
                         const struct pk_field *field,
                         uint64_t a,
                         int64_t exponent);

// out[i] += c a[i].
pk_status pk_array_add_scaled(struct pk_context *ctx,
                              void *out,
                              const struct pk_field *field,
                              const void *a,
                              size_t len,
                              uint64_t c);

// out[i] *= a[i].
pk_status pk_array_mul_each(struct pk_context *ctx, void *out, const struct pk_field *field, const void *a, size_t len);

// out[i] /= a[i].
// Statuses: PK_DIVISION_BY_ZERO, after which nothing has changed.
pk_status pk_array_div_each(struct pk_context *ctx, void *out, const struct pk_field *field, const void *a, size_t len);

// out[i] = first ratio^i.
pk_status pk_array_powers(struct pk_context *ctx,
                          void *out,
                          size_t len,
                          const struct pk_field *field,
                          uint64_t first,
                          uint64_t ratio);

// The least out[i] with base^out[i] = a[i]. Without tables, the time grows with the largest.
// Statuses: PK_LIMIT if one is not below `limit`.
pk_status pk_array_logs(struct pk_context *ctx,
                        size_t *out,
                        const struct pk_field *field,
                        const void *a,
                        size_t len,
                        uint64_t base,
                        size_t limit);

// The length of a polynomial without its padding.
pk_status pk_array_len(struct pk_context *ctx, size_t *out, const struct pk_field *field, const void *f, size_t len);

// The product modulo x^room.
pk_status pk_array_mul(struct pk_context *ctx,
                       void *out,
                       size_t room,
                       const struct pk_field *field,
                       const void *a,
                       size_t a_len,
                       const void *b,
                       size_t b_len);

// The quotient and the remainder. An output with no room is not wanted, and is never too short.
// Statuses: PK_DIVISION_BY_ZERO.
pk_status pk_array_div_rem(struct pk_context *ctx,
                           void *q,
                           size_t q_room,
                           void *r,
                           size_t r_room,
                           const struct pk_field *field,
                           const void *a,
                           size_t a_len,
                           const void *b,
                           size_t b_len);

// The derivative.
pk_status pk_array_derivative(struct pk_context *ctx,
                              void *out,
                              size_t room,
                              const struct pk_field *field,
                              const void *f,
                              size_t len);

// The product of x - r over these roots.
pk_status pk_array_with_roots(struct pk_context *ctx,
                              void *out,
                              size_t room,
                              const struct pk_field *field,
                              const void *roots,
                              size_t count);

// out[i] = f(points[i]).
pk_status pk_array_evaluate(struct pk_context *ctx,
                            void *out,
                            const struct pk_field *field,
                            const void *f,
                            size_t len,
                            const void *points,
                            size_t count);

// out[i] = f(first ratio^i).
pk_status pk_array_evaluate_powers(struct pk_context *ctx,
                                   void *out,
                                   size_t count,
                                   const struct pk_field *field,
                                   const void *f,
                                   size_t len,
                                   uint64_t first,
                                   uint64_t ratio);

// The polynomial of least degree with these values at these points.
// Statuses: PK_DIVISION_BY_ZERO if a point comes twice.
pk_status pk_array_interpolate(struct pk_context *ctx,
                               void *out,
                               size_t room,
                               const struct pk_field *field,
                               const void *points,
                               const void *values,
                               size_t count);

// The shortest c, with c[0] = 1, for which the sum of c[j] terms[i - j] is 0 wherever those terms are given. For
// syndromes that is the error locator. It has `*order + 1` coefficients, of which the last may be zero.
pk_status pk_array_berlekamp_massey(struct pk_context *ctx,
                                    void *out,
                                    size_t room,
                                    size_t *order,
                                    const struct pk_field *field,
                                    const void *terms,
                                    size_t count);

// As pk_array_berlekamp_massey, in half the time, for the power sums s_1 to s_2n of a set, given the n odd ones.
// Statuses: PK_UNSUPPORTED unless the characteristic is 2.
pk_status pk_array_berlekamp_massey_odd(struct pk_context *ctx,
                                        void *out,
                                        size_t room,
                                        size_t *order,
                                        const struct pk_field *field,
                                        const void *odd_sums,
                                        size_t count);

// The monic gcd.
pk_status pk_array_gcd(struct pk_context *ctx,
                       void *out,
                       size_t room,
                       const struct pk_field *field,
                       const void *a,
                       size_t a_len,
                       const void *b,
                       size_t b_len);

// r = s a + t b. With `below` at 0, r is the monic gcd. Otherwise r is the first of Euclid's remainders, from b on,
// whose degree is below it, and t is monic unless it is zero. An output with no room is not wanted.
pk_status pk_array_extended_gcd(struct pk_context *ctx,
                                void *r,
                                size_t r_room,
                                void *s,
                                size_t s_room,
                                void *t,
                                size_t t_room,
                                const struct pk_field *field,
                                const void *a,
                                size_t a_len,
                                const void *b,
                                size_t b_len,
                                size_t below);

// Whether no square of positive degree divides f.
pk_status pk_array_is_squarefree(struct pk_context *ctx,
                                 bool *out,
                                 const struct pk_field *field,
                                 const void *f,
                                 size_t len);

// The distinct roots of f, which is not zero, rising.
pk_status pk_array_roots(struct pk_context *ctx,
                         void *out,
                         size_t room,
                         size_t *count,
                         const struct pk_field *field,
                         const void *f,
                         size_t len);

// As pk_array_roots if f has as many as its degree. Otherwise `*count` is 0, and comes sooner.
pk_status pk_array_split(struct pk_context *ctx,
                         void *out,
                         size_t room,
                         size_t *count,
                         const struct pk_field *field,
                         const void *f,
                         size_t len);

// The monic irreducible factors of f, which is not zero, by degree and then by their coefficients from the highest.
// They lie side by side in `out`, for which twice the degree of f is room enough. `degrees` and `multiplicities`
// have room for `most`.
pk_status pk_array_factor(struct pk_context *ctx,
                          void *out,
                          size_t room,
                          size_t *degrees,
                          size_t *multiplicities,
                          size_t most,
                          size_t *count,
                          const struct pk_field *field,
                          const void *f,
                          size_t len);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* POLYKERN_H */

/* The size of a static buffer for pk_context_init, at any alignment. Add PK_CONTEXT_BYTES, the bytes of each field,
 * table and divisor, and the largest scratch of any call. A call on a pk_field or a pk_divisor takes at most one
 * block, of a fixed number of rows, and gives it back. So the sum is enough for any input and any number of calls, as
 * long as no handle is freed and the buffer serves nothing else. `width` is the bytes of an element. */
#define PK_CONTEXT_BYTES (256 + 32 * sizeof(void *))
#define PK_FIELD_BYTES (224 + 12 * sizeof(void *))
/* For pk_field_binary8_logs, whose width is 1, and pk_field_binary16_logs. */
#define PK_LOGS_BYTES(width, degree) ((width) == 1 ? 768 : 16 + ((size_t)4 << (degree)))
/* For pk_divisor_new, with remainders of `len` elements. Past a width of 1 its scratch is PK_SCRATCH_BYTES(width, len). */
#define PK_DIVISOR_BYTES(width, len) (POLYKERN_DIVISOR + ((width) > 1 ? (width) * ((size_t)(len) + 1) : 33 * POLYKERN_ROW(len)))
/* For pk_divisor_of_bits, which takes no scratch. */
#define PK_DIVISOR_OF_BITS_BYTES(degree) (POLYKERN_DIVISOR + 257 * POLYKERN_ROW(((degree) + 7) / 8))
#define POLYKERN_DIVISOR (16 + 24 * sizeof(void *))
#define POLYKERN_ROW(n) ((n) <= 4 ? 4 : (n) <= 8 ? 8 : (n) <= 16 ? 16 : (n) <= 32 ? 32 : ((size_t)(n) + 3) / 4 * 4)
/* For inputs of up to `len` elements: to every call but pk_array_roots, _split and _factor, and to every call. */
#define PK_SCRATCH_BYTES(width, len) (16 + 8 * (width) * ((size_t)(len) + 1))
#define PK_ROOTS_BYTES(width, len) (16 + 17 * (width) * ((size_t)(len) + 1))

/* For pk_poly handles in one variable, over one ring from pk_ring_zp or pk_ring_zn. Add PK_CONTEXT_BYTES and the largest
 * of these that applies. The sum is enough for any input and any number of calls, in a buffer that serves nothing else,
 * if each result that is a list is freed before the next call. It is several times what pk_buffer_bound estimates.
 * `width` is 4 for a modulus below 2^32, and otherwise 8. `len` is the most coefficients of an operand or a result, and
 * for pk_poly_pow_mod and for fractions, of a product of two operands. It is also more than any count of terms or of
 * points that a call is given. `held` is the most handles that the program keeps during a call, with the operands and
 * with the polynomials inside them.
 *
 * Every call that is not named below. None covers reading text, pk_poly_order, pk_decompose_all or pk_ring_basis. */
#define PK_ARITHMETIC_BYTES(width, len, held) POLYKERN_POLYS(POLYKERN_POLY(width, len), held, 16, 0, 0, 0)
/* Also pk_squarefree, pk_squarefree_with, pk_radical and pk_decompose. */
#define PK_DECOMPOSITION_BYTES(width, len, held) POLYKERN_POLYS(POLYKERN_POLY(width, len), held, 16, (len) / 10 * 2 + 14, 4, (len) / 10 + 5)
/* Also the other calls that give a list or a pk_fraction, pk_is_irreducible, pk_hermite, and the exchange of limbs. */
#define PK_LISTS_BYTES(width, len, held) POLYKERN_POLYS(POLYKERN_POLY(2 * (width), len), held, 32, 5 * (size_t)(len), 8, len)
/* The blocks that can be live at once, and the gaps that first fit can leave between them. */
#define POLYKERN_POLYS(row, held, rows, pieces, lists, entries) \
    (1280 + 64 * sizeof(void *) + ((held) + (rows)) * (row) + ((held) + (pieces)) * POLYKERN_RECORD + \
     (lists) * POLYKERN_LIST(entries) + POLYKERN_GAPS(2 * (held) + (rows) + (pieces) + (lists), row, lists, entries))
#define POLYKERN_GAPS(blocks, row, lists, entries) ((blocks) * (row) + 2 * (lists) * POLYKERN_LIST(entries))
#define POLYKERN_POLY(width, len) ((width) * ((size_t)(len) + 1) + 16 > POLYKERN_RECORD ? (width) * ((size_t)(len) + 1) + 16 : POLYKERN_RECORD)
#define POLYKERN_LIST(entries) (16 + 12 * sizeof(void *) * (entries))
#define POLYKERN_RECORD (18 * sizeof(void *) + 48)

/* A program that links a build without `std` may define `void pk_panic(void)`, with C linkage. It is called if
 * polykern meets a fault of its own, and should not return. Without it, such a fault halts in a loop. */
