//! Arithmetic and primality modulo numbers of several limbs, with no heap.
