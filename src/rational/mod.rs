//! Z and Q: reduce, solve modulo primes, lift, certify.
