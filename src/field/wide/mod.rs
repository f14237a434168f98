//! Moduli of more than one word.
