//! One problem: what its command works with, and what the work costs.

mod answer;
mod operands;
mod session;

use std::cell::{Cell, RefCell};
use std::time::Instant;

use clap::ArgMatches;
use polykern::{Context, Error, Format, Ring, Text};

use crate::failure::Failure;
use crate::options::Options;

pub use answer::{Answer, bracketed, finished, written};
pub use operands::{Operands, note_warnings};
pub use session::Session;

/// What a command works with.
pub struct Job<'c, 'b> {
    /// The command's own arguments.
    pub matches: &'c ArgMatches,
    pub options: &'c Options,
    pub context: &'c Context<'b>,
    pub ring: Ring<'c>,
    source: &'c str,
    /// Dropped before the computation, which is measured without it.
    text: RefCell<Option<Text<'c, 'c>>>,
    variables: Vec<String>,
    cost: Cell<Expense>,
    /// The doubts about the reading of the text.
    warnings: Cell<Vec<String>>,
}

/// What `--stats` reports.
#[derive(Clone, Copy, Default)]
pub struct Expense {
    /// The seconds that went into making the ring.
    pub setup: f64,
    /// The seconds of the computation.
    pub work: f64,
    pub peak_bytes: usize,
}

/// The result of `work`, and its seconds.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

impl<'c> Job<'c, '_> {
    pub fn variables(&self) -> Vec<&str> {
        self.variables.iter().map(String::as_str).collect()
    }

    /// Runs the computation, which is what `--stats` measures.
    pub fn compute<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Failure> {
        Ok(self.measure(work)?)
    }

    pub fn measure<T>(&self, work: impl FnOnce() -> T) -> T {
        if self.options.stats {
            // Tables that reading the input built are part of the cost.
            self.context.drop_tables();
            self.context.reset_peak();
        }
        let (result, work) = timed(work);
        self.cost.set(Expense { work, peak_bytes: self.context.peak_bytes(), ..self.cost.get() });
        result
    }

    /// The index of the variable with this name, which may be spelt in any way that the input may. None if the input
    /// lacks it.
    pub fn find_variable(&self, name: &str) -> Result<Option<usize>, Failure> {
        let index_of = |name: &str| self.variables.iter().position(|own| own == name);
        let spelt = || {
            let text = Text::parse_in(&self.ring, name, Format::Infix).ok().filter(|text| text.count() == 1)?;
            let first = text.variables().next()?.to_string();
            (written(&text.poly(0, &self.ring).ok()?, &[&first]).ok()? == first).then_some(first)
        };
        let name = if index_of(name).is_some() { Some(name.into()) } else { spelt() };
        name.map(|name| index_of(&name)).ok_or_else(|| Failure::usage("expected the name of one variable"))
    }

    /// As [`find_variable`](Self::find_variable), for one that the input must have.
    pub fn variable(&self, name: &str) -> Result<usize, Failure> {
        let index = self.find_variable(name).ok().flatten();
        index.ok_or_else(|| Failure::usage(format!("the input has no variable {name}")))
    }

    /// The variable of `--main`, which is never guessed among several.
    pub fn main_variable(&self) -> Result<usize, Failure> {
        match (self.matches.get_one::<String>("main"), &self.variables[..]) {
            (_, []) | (None, [_]) => Ok(0),
            (Some(name), _) => self.variable(name).map_err(|failure| failure.about("--main")),
            (None, [first, ..]) => {
                Err(Failure::usage(format!("the input has several variables; name the main one, as in --main {first}")))
            }
        }
    }
}
