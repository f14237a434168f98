//! GF(p^k).
