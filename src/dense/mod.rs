//! Univariate
