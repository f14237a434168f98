//! `circuit` and `decompose --program`, which work on files.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::{Arg, ArgGroup, ArgMatches, value_parser};
use polykern::{Circuit, Context, Design, Poly, Program, Ring, Text};
use serde_json::json;

use super::decompose::{composition, remark};
use crate::batch::Replies;
use crate::failure::Failure;
use crate::files::Input;
use crate::input::Lines;
use crate::job::{Answer, Expense, finished, timed, written};
use crate::options::{Options, option, with_common};
use crate::watch::Watch;
use crate::{files, input, output, rings};

/// The largest circuit file.
const MAX_BYTES: usize = u32::MAX as usize;

/// The lines of a batch that are evaluated together.
const TOGETHER: usize = 64;

fn path(name: &'static str) -> Arg {
    Arg::new(name).value_name("FILE").value_parser(value_parser!(PathBuf))
}

/// `--program` and what goes with it.
pub fn program_arguments() -> [Arg; 3] {
    let variables =
        Arg::new("variables").long("variables").value_name("X,Y,..").value_delimiter(',').requires("program");
    [
        path("program")
            .long("program")
            .conflicts_with_all(["operands", "file", "batch"])
            .help("Take F from a straight-line program"),
        variables.help("The program's variables, so that any other undefined name is refused"),
        path("output").short('o').long("output").help("Where to save the circuit, or a program's innermost component"),
    ]
}

pub fn interface() -> clap::Command {
    let number = |name, help| option(name, "N", help).value_parser(value_parser!(usize));
    let build = clap::Command::new("build")
        .about("Build the circuit of a complete decomposition, or of another design")
        .args([
            number("degree", "The degree of the input"),
            number("outer", "Find G(H) with G of this degree"),
            number("root", "Find the root of this order of a series that starts with 1"),
            number("taylor", "Expand in powers of a monic base of this degree"),
        ]);
    let build = build.args(program_arguments()).mut_arg("output", |output| output.required(true));
    let build = build.group(ArgGroup::new("source").args(["degree", "program"]).required(true));
    let build = build.group(ArgGroup::new("design").args(["outer", "root", "taylor", "program"]));
    let saved = || path("circuit").required(true).help("The file that circuit build saved");
    let eval = clap::Command::new("eval").about("Run a saved circuit").arg(saved());
    let to = Arg::new("to").long("to").required(true).value_parser(["c", "dot"]).help("C99, or Graphviz");
    let export = clap::Command::new("export").about("Print a saved circuit").args([saved(), to]);
    clap::Command::new("circuit")
        .about("Build, run and export arithmetic circuits of logarithmic depth")
        .after_help("Example:\n  polykern circuit build --mod 101 --degree 6 --outer 2 -o six.circuit")
        .subcommand_required(true)
        .subcommands([build, eval, export].map(|action| action.defer(with_common)))
}

pub struct Call<'a, 'b> {
    context: &'a Context<'b>,
    options: &'a Options,
    matches: &'a ArgMatches,
    watch: &'a Watch,
    /// The seconds that making the ring or loading the circuit took, until an answer is charged with them.
    setup: Cell<f64>,
}

impl<'a, 'b> Call<'a, 'b> {
    pub fn new(context: &'a Context<'b>, options: &'a Options, matches: &'a ArgMatches, watch: &'a Watch) -> Self {
        Self { context, options, matches, watch, setup: Cell::new(0.0) }
    }

    fn set_up<T>(&self, work: impl FnOnce() -> T) -> T {
        let (made, seconds) = timed(work);
        self.setup.set(self.setup.get() + seconds);
        made
    }

    fn path(&self, name: &str) -> Option<&Path> {
        self.matches.get_one::<PathBuf>(name).map(PathBuf::as_path)
    }

    fn ring(&self) -> Result<Ring<'a>, Failure> {
        self.set_up(|| rings::of_options(self.context, self.options, true))?
            .map_or_else(|| Ok(Ring::rationals(self.context)?), Ok)
    }

    fn program(&self, path: &Path) -> Result<Program<'a>, Failure> {
        let text = input::read_file(path, self.options)?;
        let variables: Option<Vec<_>> =
            self.matches.get_many::<String>("variables").map(|names| names.map(String::as_str).collect());
        Program::parse(&self.ring()?, &text, variables.as_deref()).map_err(|error| Failure::in_text(error, &text, true))
    }

    fn load(&self) -> Result<Circuit<'a>, Failure> {
        let path = self.path("circuit").unwrap_or(Path::new("-"));
        let bytes = Input::open(path, MAX_BYTES, self.options.max_memory)?.read_all()?;
        let loaded = self.set_up(move || Circuit::load(self.context, &bytes));
        let circuit = loaded.map_err(|error| Failure::from(error).about(&path.display().to_string()))?;
        if self.options.modulus.is_some() && self.ring()? != *circuit.ring() {
            return Err(Failure::usage("the circuit was built over another ring; it needs no --mod"));
        }
        Ok(circuit)
    }

    fn line(&self, answer: Answer, work: f64) -> String {
        let cost = Expense { setup: self.setup.take(), work, peak_bytes: self.context.peak_bytes() };
        finished(self.context, self.options, answer, cost)
    }

    pub fn run(&self, action: &str) -> Result<u8, Failure> {
        if self.options.is_inexact() {
            return Err(Failure::usage("circuits and programs are exact, and take neither --tol nor --digits"));
        }
        if action != "eval" && (!self.options.operands.is_empty() || self.options.file.is_some() || self.options.batch)
        {
            return Err(Failure::usage("this command takes no polynomials"));
        }
        if matches!(action, "build" | "decompose") && self.path("output") == Some(Path::new("-")) {
            return Err(Failure::usage("-o needs the name of a file"));
        }
        let line = match action {
            "eval" => return self.evaluate(),
            "export" => return self.watch.during(|| self.export()).map(|()| 0),
            "build" => self.watch.during(|| self.build())?,
            _ => self.watch.during(|| self.decompose())?,
        };
        Ok(output::line(line).map(|()| 0)?)
    }

    fn build(&self) -> Result<String, Failure> {
        let (start, number) = (Instant::now(), |name| self.matches.get_one::<usize>(name).copied());
        let degree = number("degree").unwrap_or(0);
        let design = match (number("outer"), number("root"), number("taylor")) {
            (Some(outer), ..) => Design::Outer { degree, outer },
            (_, Some(order), _) => Design::Root { degree, order },
            (.., Some(base)) => Design::Taylor { degree, base },
            _ => Design::Complete { degree },
        };
        let (program, built);
        let circuit = if let Some(path) = self.path("program") {
            program = self.program(path)?;
            program.circuit()
        } else {
            built = Circuit::build(&self.ring()?, design)?;
            &built
        };
        let (seconds, mut saved) = (start.elapsed().as_secs_f64() - self.setup.get(), Ok(()));
        circuit.save(&mut |bytes| saved = self.path("output").map_or(Ok(()), |path| files::replace(path, bytes)))?;
        let (gates, depth) = saved.map(|()| (circuit.gates(), circuit.depth()))?;
        Ok(self.line(
            Answer { json: json!({ "gates": gates, "depth": depth }), text: format!("{gates} gates, depth {depth}") },
            seconds,
        ))
    }

    fn export(&self) -> Result<(), Failure> {
        let (circuit, mut done) = (self.load()?, Ok(()));
        let mut put = |piece: &str| {
            if done.is_ok() {
                done = output::write(piece.as_bytes());
            }
        };
        let is_c = self.matches.get_one::<String>("to").is_some_and(|to| to == "c");
        if is_c { circuit.write_c(&mut put) } else { circuit.write_dot(&mut put) }?;
        Ok(done?)
    }

    fn decompose(&self) -> Result<String, Failure> {
        let program = self.program(self.path("program").unwrap_or(Path::new("-")))?;
        let (found, seconds) = timed(|| program.decompose());
        let (outer, inner) = found?;
        if let Some(path) = self.path("output") {
            let mut text = String::new();
            inner.as_ref().unwrap_or(&program).write_text(&mut |piece| text.push_str(piece))?;
            files::replace(path, text.as_bytes())?;
        }
        let variables: Vec<_> = program.variables().collect();
        let is_free =
            |name: &&str| !variables.contains(name) && !self.options.ext.as_ref().is_some_and(|ext| ext.contains(name));
        let t = ["t", "u", "v", "w"].into_iter().find(is_free).unwrap_or("t_");
        let components = outer.components().iter().map(|g| written(g, &[t])).collect::<Result<Vec<_>, _>>()?;
        let text = composition(&[&components[..], &["the program".into()]].concat()) + remark(outer.is_complete());
        let json = json!({
            "components": components, "complete": outer.is_complete(), "error_bound": Program::ERROR_BOUND, "variables": variables,
        });
        Ok(self.line(Answer { json, text }, seconds))
    }

    /// The operands of one run, and the name of their variable.
    fn operands(&self, circuit: &Circuit<'a>, source: &str) -> Result<(Vec<Poly<'a>>, Vec<String>), Failure> {
        let located = |error| Failure::in_text(error, source, self.options.operands.is_empty());
        let text = Text::parse_in(circuit.ring(), source, self.options.format).map_err(located)?;
        let text = if circuit.arity() == 1 { text.joined().map_err(located)? } else { text };
        crate::job::note_warnings(&text, source, self.options);
        if text.count() != circuit.arity() {
            return Err(Failure::usage(format!(
                "the circuit takes {} operands, and was given {}",
                circuit.arity(),
                text.count()
            )));
        }
        if text.variables().nth(1).is_some() {
            return Err(Failure::usage("a circuit takes polynomials in one variable"));
        }
        let polys = (0..text.count()).map(|index| text.poly(index, circuit.ring())).collect::<Result<_, _>>();
        Ok((polys.map_err(located)?, text.variables().map(|name| name.to_string()).collect()))
    }

    /// A line for each of these problems.
    fn answers(&self, circuit: &Circuit<'a>, sources: &[&str]) -> Result<Vec<String>, Failure> {
        let runs = sources.iter().map(|source| self.operands(circuit, source)).collect::<Result<Vec<_>, _>>()?;
        let (results, seconds) = timed(|| circuit.evaluate(&runs.iter().flat_map(|run| &run.0).collect::<Vec<_>>()));
        let (results, seconds) = (results?, seconds / sources.len() as f64);
        let line = |(polys, (_, names)): (&polykern::Polys, &(_, Vec<String>))| {
            let names: Vec<_> = names.iter().map(String::as_str).collect();
            let polys = polys.iter().map(|poly| written(poly, &names)).collect::<Result<Vec<_>, _>>()?;
            let (json, text) = match circuit.design() {
                Design::Outer { .. } if polys.is_empty() => (json!({ "components": null }), "none".into()),
                Design::Outer { .. } => (json!({ "components": polys }), composition(&polys)),
                Design::Complete { .. } => (json!({ "components": polys, "complete": true }), composition(&polys)),
                Design::Taylor { .. } => (json!({ "digits": polys }), format!("[{}]", polys.join(", "))),
                _ => (json!({ "poly": polys.first() }), polys.join(", ")),
            };
            Ok(self.line(Answer { json, text }, seconds))
        };
        results.iter().zip(&runs).map(line).collect()
    }

    fn evaluate(&self) -> Result<u8, Failure> {
        let circuit = self.watch.during(|| self.load())?;
        let answers = |sources: &[&str]| self.watch.during(|| self.answers(&circuit, sources));
        let alone = |source: &str| answers(&[source]).map(|line| line.concat());
        if !self.options.batch {
            return Ok(output::line(alone(&input::read(self.options)?)?).map(|()| 0)?);
        }
        let (mut lines, mut replies) = (Lines::open(self.options)?, Replies::default());
        while lines.wait(TOGETHER) > 0 {
            let group = lines.take(TOGETHER);
            let sources: Vec<_> = group.iter().map(String::as_str).collect();
            // If any line of a group is bad, each goes alone, so that the rest get their answers.
            match answers(&sources) {
                Ok(answers) => replies.print_all(&mut answers.into_iter().map(Ok)),
                Err(_) => replies.print_all(&mut group.iter().map(|line| alone(line))),
            }?;
        }
        lines.finish().map(|()| replies.code())
    }
}
