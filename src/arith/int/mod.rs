//! Unbounded integers, as limbs in a context.
