//! The limits on inexact problems. `docs/limits.md` lists them for users.

use crate::context::Core;
use crate::error::{Fault, Result};

pub(super) const VARIABLES: usize = 32;
/// In each variable.
pub(super) const DEGREE: u32 = 4096;
/// The total degree of what is factored in several variables.
const FACTORED: u32 = 100;
/// The terms of a polynomial, and the rows of a matrix.
const TERMS: usize = 1 << 18;
/// The stored entries of one matrix or one of its factors.
const ENTRIES: usize = 1 << 24;

fn check(core: &Core, within: bool, fault: Fault, limit: u64) -> Result<()> {
    if within { Ok(()) } else { Err(core.fail(fault, [limit, 0])) }
}

pub(super) fn check_variables(core: &Core, count: usize) -> Result<()> {
    let fault = fault!(Limit, "an inexact polynomial has more variables than the limit of {}");
    check(core, count <= VARIABLES, fault, VARIABLES as u64)
}

pub(super) fn check_degree(core: &Core, degree: u64, limit: u64) -> Result<()> {
    let fault = fault!(Limit, "the degree is past the limit of {} for an inexact polynomial in this many variables");
    check(core, degree <= limit, fault, limit)
}

pub(super) fn check_factored(core: &Core, degree: u32) -> Result<()> {
    let fault = fault!(Limit, "the total degree is past the limit of {} for inexact factors in several variables");
    check(core, degree <= FACTORED, fault, FACTORED.into())
}

pub(super) fn check_terms(core: &Core, count: usize) -> Result<()> {
    check(core, count <= TERMS, fault!(Limit, "an inexact polynomial would pass the limit of {} terms"), TERMS as u64)
}

pub(super) fn check_entries(core: &Core, count: usize) -> Result<()> {
    let fault = fault!(Limit, "a matrix of this inexact problem would pass the limit of {} stored entries");
    check(core, count <= ENTRIES, fault, ENTRIES as u64)
}
