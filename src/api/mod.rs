//! The public Rust types.
