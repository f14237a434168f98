//! The table of commands. A family of commands is a file here, and a line for each in [`ALL`].

mod arithmetic;
pub mod circuit;
mod decompose;
mod eliminate;
mod euclid;
mod express;
mod factoring;
mod fraction;
pub mod inexact;
mod integrate;
mod separate;
mod squarefree;
pub mod substitute;

use clap::Arg;

use crate::failure::Failure;
use crate::job::{Answer, Job};
use crate::options::{choice, option};

pub const ALL: &[Command] = &[
    squarefree::SQF,
    squarefree::IS_SQUAREFREE,
    squarefree::RADICAL,
    squarefree::ROOT,
    arithmetic::GCD,
    decompose::DECOMPOSE,
    arithmetic::COMPOSE,
    express::EXPRESS,
    substitute::SUBSTITUTE,
    arithmetic::TAYLOR,
    arithmetic::EXPAND,
    factoring::FACTOR,
    factoring::IS_IRREDUCIBLE,
    factoring::ROOTS,
    factoring::ORDER,
    fraction::CANCEL,
    fraction::BASIS,
    fraction::APART,
    fraction::HERMITE,
    integrate::INTEGRATE,
    eliminate::RESULTANT,
    eliminate::DISCRIMINANT,
    eliminate::SUBRESULTANTS,
    eliminate::REAL_ROOTS,
    separate::SEPARATE,
    euclid::DIV_REM,
    euclid::DERIVATIVE,
    euclid::LCM,
    euclid::EXTENDED_GCD,
    euclid::POW_MOD,
    euclid::EVALUATE,
    euclid::MINIMAL_POLYNOMIAL,
];

pub struct Command {
    pub name: &'static str,
    pub about: &'static str,
    /// A whole command line, for the help.
    pub example: &'static str,
    /// Whether a composite modulus is refused.
    pub needs_field: bool,
    /// Its own arguments, which come before the operands.
    pub arguments: fn() -> Vec<Arg>,
    pub run: Run,
}

pub type Run = fn(&Job) -> Result<Answer, Failure>;

/// `--algorithm`, whose default is `auto`.
fn algorithms<T: Copy + Send + Sync>(table: &'static [(&'static str, T)]) -> Arg {
    let help = "The method, which changes the time and never an exact answer";
    option("algorithm", "A", help).default_value("auto").value_parser(choice(table))
}

/// `--algorithm` for a command that has one method.
fn only_auto() -> Arg {
    algorithms(&[("auto", ())]).hide(true)
}
