//! One problem, from its text to its printed answer.

use std::cell::{Cell, RefCell};
use std::time::Instant;

use clap::ArgMatches;
use polykern::{
    Context, Error, Factors, Format, Inexact, Poly, RationalFunction, Ring, Status, Text, TextError, Tolerance,
};
use serde_json::{Value, json};

use crate::commands::{Command, inexact, substitute};
use crate::failure::{Failure, note};
use crate::options::{BACKENDS, Options};
use crate::rings;
use crate::watch::Watch;

/// What the problems of one run share.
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

/// The operands of a command that takes rational functions too.
pub enum Operands<'c, const N: usize> {
    Polys([Poly<'c>; N]),
    /// One of them divides by more than a constant.
    Functions([RationalFunction<'c>; N]),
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

/// A result for programs, which is an object, and for people, on one line.
pub struct Answer {
    pub json: Value,
    pub text: String,
}

impl Answer {
    /// Adds to the `warning` of the object.
    pub fn warn(&mut self, warning: &str) {
        let earlier = self.json["warning"].as_str().map(|earlier| format!("{earlier}. Also, "));
        self.json["warning"] = (earlier.unwrap_or_default() + warning).into();
    }
}

/// Puts the doubts about the reading of a text on standard error, and returns them.
pub fn note_warnings(text: &Text, source: &str, options: &Options) -> Vec<String> {
    let message = |warning| Failure::in_text(warning, source, options.operands.is_empty()).message;
    text.warnings().map(message).inspect(|warning| note(warning)).collect()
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

impl<'c> Job<'c, '_> {
    fn read<T>(
        &self,
        count: Option<usize>,
        read: impl Fn(&Text<'c, 'c>, usize) -> Result<T, TextError>,
    ) -> Result<Vec<T>, Failure> {
        let Some(text) = self.text.take() else { return Ok(Vec::new()) };
        let located = |error| Failure::in_text(error, self.source, self.options.operands.is_empty());
        let text =
            if count == Some(1) && self.options.operands.len() < 2 { text.joined().map_err(located)? } else { text };
        self.warnings.set(note_warnings(&text, self.source, self.options));
        if let Some(count) = count.filter(|&count| count != text.count()) {
            let (wanted, found) = (format!("{count} polynomial{}", if count == 1 { "" } else { "s" }), text.count());
            let hint = "quote each argument, and put ; between polynomials in a file";
            return Err(Failure::usage(format!("expected {wanted} and found {found}; {hint}")));
        }
        let operands: Result<_, _> = (0..text.count()).map(|index| read(&text, index)).collect();
        operands.map_err(located)
    }

    /// The expanded operands, of which there must be `N`. A command reads its operands once.
    pub fn polys<const N: usize>(&self) -> Result<[Poly<'c>; N], Failure> {
        self.all_polys(Some(N))?.try_into().map_err(|_| Failure::usage("the operands were already read"))
    }

    /// The expanded operands, of which there must be `count` if it is given.
    pub fn all_polys(&self, count: Option<usize>) -> Result<Vec<Poly<'c>>, Failure> {
        self.read(count, |text, index| self.poly(text, index))
    }

    fn poly(&self, text: &Text<'c, 'c>, index: usize) -> Result<Poly<'c>, TextError> {
        let poly = text.poly(index, &self.ring)?;
        if let Some(degree) = poly.degree().filter(|_| self.options.format == Format::Hex) {
            note(&format!("the mask has degree {degree}; for a constant without its top term, use --format crc"));
        }
        Ok(poly)
    }

    /// As [`polys`](Self::polys), unless an operand is no polynomial. Then all are rational functions.
    pub fn polys_or_functions<const N: usize>(&self) -> Result<Operands<'c, N>, Failure> {
        let read = self.read(Some(N), |text, index| match self.poly(text, index) {
            Err(error) if matches!(error.error().status(), Status::Syntax | Status::InvalidArgument) => {
                text.rational(index, &self.ring).map(Err)
            }
            poly => poly.map(Ok),
        })?;
        let operands = if read.iter().all(Result::is_ok) {
            Vec::from_iter(read.into_iter().flatten()).try_into().map(Operands::Polys).ok()
        } else {
            let functions = read.into_iter().map(|operand| operand.map_or_else(Ok, |poly| (&poly).try_into()));
            functions.collect::<Result<Vec<_>, Error>>()?.try_into().map(Operands::Functions).ok()
        };
        operands.ok_or_else(|| Failure::usage("the operands were already read"))
    }

    /// Whether there is just one operand, which has not been read yet.
    pub fn has_one_operand(&self) -> bool {
        self.text.borrow().as_ref().is_some_and(|text| text.count() == 1)
    }

    /// A numerator and a denominator: two polynomials, or the parts of one rational expression.
    pub fn quotient(&self) -> Result<[Poly<'c>; 2], Failure> {
        if !self.has_one_operand() {
            return self.polys();
        }
        let whole = self.read(Some(1), |text, index| text.rational(index, &self.ring))?;
        Ok([whole[0].numerator().clone(), whole[0].denominator().clone()])
    }

    /// As [`quotient`](Self::quotient), with each part as a product of powers.
    pub fn quotient_of_products(&self) -> Result<[Factors<'c>; 2], Failure> {
        if !self.has_one_operand() {
            return self.products();
        }
        let sides = self.read(Some(1), |text, index| text.quotient(index, &self.ring))?.pop();
        sides.ok_or_else(|| Failure::usage("the operands were already read"))
    }

    /// The operands as products of powers, whose bases alone are expanded. `--stats` measures from expanded
    /// coefficients, so with it each whole is one base.
    pub fn products<const N: usize>(&self) -> Result<[Factors<'c>; N], Failure> {
        let products = if self.options.stats || self.options.format == Format::Hex {
            self.all_polys(Some(N))?.into_iter().map(Factors::try_from).collect::<Result<_, _>>()?
        } else {
            self.read(Some(N), |text, index| text.product(index, &self.ring))?
        };
        products.try_into().map_err(|_| Failure::usage("the operands were already read"))
    }

    /// The operands in doubles, their tolerance, and the digits as typed if `--tol auto` raised them.
    pub fn inexact<const N: usize>(&self) -> Result<([Inexact<'c>; N], Tolerance, Option<u32>), Failure> {
        let read_twice = || Failure::usage("the operands were already read");
        let (tolerance, typed) = match self.options.accuracy.and_then(|accuracy| accuracy.0) {
            Some(tolerance) => (tolerance, None),
            None => {
                let text = self.text.borrow();
                let text = text.as_ref().ok_or_else(read_twice)?;
                (text.tolerance()?, text.fewer_digits())
            }
        };
        Ok((self.read(Some(N), Text::inexact)?.try_into().map_err(|_| read_twice())?, tolerance, typed))
    }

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

    /// A name that neither the input nor the generator has.
    fn fresh_name(&self) -> String {
        let letters = "tuvws".chars().map(String::from).chain((1..).map(|index| format!("t{index}")));
        let in_modulus = |name: &String| self.options.ext.as_ref().is_some_and(|modulus| modulus.contains(name));
        letters.into_iter().find(|name| !self.variables.contains(name) && !in_modulus(name)).unwrap_or_default()
    }

    /// The polynomial in the input's variables. Where those are several, an outer component gets a new one.
    pub fn show(&self, poly: &Poly) -> Result<String, Failure> {
        let fresh = (poly.ring().variables() < self.variables.len()).then(|| self.fresh_name());
        let variables: Vec<_> = fresh.iter().chain(&self.variables).map(String::as_str).collect();
        Ok(written(poly, &variables)?)
    }

    pub fn show_all<'p>(&self, polys: impl IntoIterator<Item = &'p Poly<'p>>) -> Result<Vec<String>, Failure> {
        polys.into_iter().map(|poly| self.show(poly)).collect()
    }

    /// `{"poly": P}`.
    pub fn poly_answer(&self, poly: &Poly) -> Result<Answer, Failure> {
        let text = self.show(poly)?;
        Ok(Answer { json: json!({ "poly": text }), text })
    }

    /// `{"unit": C, "factors": [..]}`.
    pub fn factors_answer(&self, factors: &Factors) -> Result<Answer, Failure> {
        let unit = self.show(factors.unit())?;
        let (mut list, mut terms) = (Vec::new(), Vec::new());
        let is_alone = unit == "1" && factors.len() == 1;
        for (poly, multiplicity) in factors.iter() {
            let poly = self.show(poly)?;
            terms.push(match multiplicity {
                1 if is_alone => poly.clone(),
                1 => bracketed(&poly),
                _ => format!("{}^{multiplicity}", bracketed(&poly)),
            });
            list.push(json!({ "poly": poly, "multiplicity": multiplicity }));
        }
        if terms.is_empty() || unit != "1" {
            terms.insert(0, if unit.contains(' ') && !terms.is_empty() { bracketed(&unit) } else { unit.clone() });
        }
        Ok(Answer { json: json!({ "unit": unit, "factors": list }), text: terms.join(" * ") })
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

pub fn bracketed(poly: &str) -> String {
    if poly.contains([' ', '*', '^']) { format!("({poly})") } else { poly.to_owned() }
}

pub fn written(poly: &Poly, variables: &[&str]) -> Result<String, Error> {
    let mut text = String::new();
    poly.write_text(variables, &mut |piece| text.push_str(piece)).map(|()| text)
}

/// The line to print for an answer that cost this much.
pub fn finished(context: &Context, options: &Options, answer: Answer, cost: Expense) -> String {
    let Answer { mut json, text } = answer;
    if options.stats {
        let (seconds, peak_bytes) = (cost.setup + cost.work, cost.peak_bytes);
        let backend = BACKENDS.iter().find(|(_, it)| *it == context.backend()).map_or("", |(name, _)| name);
        json["stats"] =
            json!({ "seconds": seconds, "peak_bytes": peak_bytes, "backend": backend, "setup_seconds": cost.setup });
        if !options.json {
            note(&format!("{seconds:.6} s, {peak_bytes} bytes at the peak, backend {backend}"));
        }
    }
    if options.json { serde_json::to_string(&json).unwrap_or_default() } else { text }
}
