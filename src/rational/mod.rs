//! Dense polynomials over Z and Q: reduce, solve modulo primes, lift, certify.

mod int_poly;
mod product;
mod ratio_poly;
#[cfg(test)]
mod tests;

pub(crate) use int_poly::IntPoly;
pub(crate) use ratio_poly::RatioPoly;
