//! Choosing and checking the kernel for a finite ring.
