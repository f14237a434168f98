//! What the problems of one run share, and the way of each from its text to its line.

use std::cell::Cell;

use clap::ArgMatches;
use polykern::{Context, Ring, Text};

use super::{Expense, Job, finished, timed};
use crate::commands::{Command, inexact, substitute};
use crate::failure::{Failure, note};
use crate::options::Options;
use crate::rings;
use crate::watch::Watch;

pub struct Session<'c, 'b> {
    context: &'c Context<'b>,
    command: &'static Command,
    options: &'c Options,
    matches: &'c ArgMatches,
    watch: &'c Watch,
    ring: Option<Ring<'c>>,
    /// The seconds that making `ring` took, until a problem is charged with them.
    setup: Cell<f64>,
    noted_decimals: Cell<bool>,
    noted_names: Cell<bool>,
}

impl<'c, 'b> Session<'c, 'b> {
    pub fn new(
        context: &'c Context<'b>,
        command: &'static Command,
        options: &'c Options,
        matches: &'c ArgMatches,
        watch: &'c Watch,
    ) -> Result<Self, Failure> {
        let (ring, setup) = timed(|| rings::of_options(context, options, command.needs_field));
        Ok(Self {
            context,
            command,
            options,
            matches,
            watch,
            ring: ring?,
            setup: setup.into(),
            noted_decimals: false.into(),
            noted_names: false.into(),
        })
    }

    /// The line to print for the operands in `source`.
    pub fn solve(&self, source: &str) -> Result<String, Failure> {
        let (answer, cost) = self.watch.during(|| {
            let operands = substitute::operands(self.command, source)?;
            let mut named = None;
            let job = self.job(source, &operands, &mut named)?;
            let mut answer = inexact::choose(self.command, &job)?(&job)?;
            job.warnings.take().iter().for_each(|warning| answer.warn(warning));
            Ok::<_, Failure>((answer, job.cost.get()))
        })?;
        self.setup.set(0.0);
        Ok(finished(self.context, self.options, answer, cost))
    }

    /// `operands` is what is parsed, and messages show `source`. `named` keeps an extension that the text names.
    fn job<'a>(
        &'a self,
        source: &'a str,
        operands: &'a str,
        named: &'a mut Option<Ring<'c>>,
    ) -> Result<Job<'a, 'b>, Failure> {
        let Self { context, options, matches, .. } = *self;
        let located = |error| Failure::in_text(error, source, options.operands.is_empty());
        let text = match &self.ring {
            Some(ring) => Text::parse_in(ring, operands, options.format),
            None => Text::parse(context, operands, options.format),
        };
        let text = text.map_err(located)?;
        let (modulus, needs) = (text.modulus().map_err(located)?, (options, self.command.needs_field));
        let is_made =
            text.extension().is_some() || (self.ring.is_none() && (modulus.is_some() || text.has_imaginary()));
        let (ring, seconds) = timed(|| rings::of_text(context, &text, modulus, self.ring.as_ref(), needs));
        let setup = self.setup.get() + if is_made { seconds } else { 0.0 };
        let (ring, cost) = (ring?, Expense { setup, ..Expense::default() }.into());
        // Only now is the generator known, which is no variable.
        let text = match text.extension() {
            Some(_) => Text::parse_in(named.insert(ring.clone()), operands, options.format).map_err(located)?,
            None => text,
        };
        let variables: Vec<_> = text.variables().map(|name| name.to_string()).collect();
        if let Some(doubt) = doubtful_name(&variables, options).filter(|_| !self.noted_names.replace(true)) {
            note(&doubt);
        }
        if text.has_decimals() && !options.is_inexact() && !self.noted_decimals.replace(true) {
            note("decimals are read exactly: 0.1 is 1/10; for measured or rounded values, use --tol or --digits");
        }
        Ok(Job {
            matches,
            options,
            context,
            ring,
            source,
            text: Some(text).into(),
            variables,
            cost,
            warnings: Cell::default(),
        })
    }
}

/// A note on a variable that other systems would read as something else.
fn doubtful_name(variables: &[String], options: &Options) -> Option<String> {
    variables.iter().find_map(|name| {
        if options.is_inexact() && matches!(name.as_str(), "i" | "j" | "im") {
            return Some(format!("{name} is read as a variable; the imaginary unit is I"));
        }
        let stem = name.trim_end_matches(|sign: char| sign.is_ascii_digit());
        let is_power = stem.len() == 1 && stem != name && variables.iter().any(|other| other == stem);
        is_power
            .then(|| format!("{name} is read as a variable; for a power of {stem}, write ^ or use --format singular"))
    })
}
