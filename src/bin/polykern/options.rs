//! The options that every command takes, and the help, completions and manual page made from them.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgMatches, Args, FromArgMatches, ValueEnum, value_parser};
use clap_complete::Shell;
use polykern::{Backend, Format, Tolerance};

use crate::commands;
use crate::failure::Failure;

pub const BACKENDS: &[(&str, Backend)] = &[
    ("auto", Backend::Auto),
    ("portable", Backend::Portable),
    ("avx2", Backend::Avx2),
    ("avx512", Backend::Avx512),
    ("neon", Backend::Neon),
];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Notation {
    Infix,
    Singular,
    Flint,
    Ntl,
    HighFirst,
    LowFirst,
    Hex,
    Crc,
    CrcReflected,
    Koopman,
}

#[derive(Args)]
pub struct Options {
    /// Polynomials; with none, they are read from standard input, separated by ";"
    #[arg(value_name = "POLYNOMIAL")]
    pub operands: Vec<String>,
    /// Take coefficients modulo N, such as 101, 0x65 or 2^255-19 [default: rational coefficients]
    #[arg(long = "mod", value_name = "N")]
    pub modulus: Option<String>,
    /// With --mod p, the field Z_p[a]/(M), whose generator is the variable of M
    #[arg(long, value_name = "M", requires = "modulus")]
    pub ext: Option<String>,
    /// Inexact coefficients: each operand is within this relative 2-norm distance; "auto" guesses --digits
    #[arg(long, value_name = "T", value_parser = tolerance, conflicts_with_all = ["modulus", "digits"])]
    pub tol: Option<Accuracy>,
    /// Inexact coefficients: each has this many correct digits, and absent terms are zero
    #[arg(long, value_name = "D", value_parser = digits, conflicts_with = "modulus")]
    pub digits: Option<Accuracy>,
    /// How the input is written
    #[arg(long, default_value = "infix")]
    format: Notation,
    /// The degree of a CRC, for the formats crc and crc-reflected
    #[arg(long, value_name = "W", value_parser = value_parser!(u32).range(1..))]
    width: Option<u32>,
    /// Read the operands from a file, or from standard input for "-"
    #[arg(short, long, conflicts_with = "operands")]
    pub file: Option<PathBuf>,
    /// Solve one problem for each line, and print one result for each
    #[arg(long)]
    pub batch: bool,
    /// Print each result as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Report the seconds, peak bytes and backend of the computation alone
    #[arg(long)]
    pub stats: bool,
    /// The instruction set of the arithmetic
    #[arg(long, default_value = "auto", value_parser = choice(BACKENDS))]
    pub backend: Backend,
    /// Seed the random choices, which change the time and never an exact answer
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Use this many threads, which changes the time and never the answer
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u16).range(1..=256))]
    pub threads: u16,
    /// Stop with exit code 3 after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Stop with exit code 3 if the work needs more; K, M and G are powers of 1024
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    pub max_memory: Option<usize>,
}

/// Reads one of the names of a table as its value.
pub fn choice<T: Copy + Send + Sync>(table: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(table.iter().map(|(name, _)| name))
        .try_map(|given| table.iter().find(|(name, _)| *name == given).map(|&(_, value)| value).ok_or("unknown name"))
}

/// A tolerance, or none where the text is to suggest one.
#[derive(Clone, Copy)]
pub struct Accuracy(pub Option<Tolerance>);

fn tolerance(text: &str) -> Result<Accuracy, String> {
    if text == "auto" {
        return Ok(Accuracy(None));
    }
    let size = text.trim().parse().map_err(|_| "expected a number, such as 1e-9, or auto")?;
    Ok(Accuracy(Some(Tolerance::norm(size).map_err(|error| error.to_string())?)))
}

fn digits(text: &str) -> Result<Accuracy, String> {
    let digits = text.parse().map_err(|_| "expected a number of digits, such as 6")?;
    Ok(Accuracy(Some(Tolerance::digits(digits).map_err(|error| error.to_string())?)))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a positive number of seconds")
}

fn bytes(text: &str) -> Result<usize, &'static str> {
    let scaled = [('K', 10), ('M', 20), ('G', 30)]
        .into_iter()
        .find_map(|(unit, shift)| Some((text.strip_suffix([unit, unit.to_ascii_lowercase()])?, shift)));
    let (digits, shift) = scaled.unwrap_or((text, 0));
    let count = digits.parse::<usize>().ok().and_then(|count| count.checked_mul(1 << shift));
    count.ok_or("expected a number of bytes, such as 1000000 or 64M")
}

impl Options {
    pub fn read(matches: &ArgMatches) -> Result<Self, Failure> {
        let options = Self::from_arg_matches(matches).map_err(|error| Failure::usage(error.to_string()))?;
        match (matches!(options.format, Notation::Crc | Notation::CrcReflected), options.width) {
            (true, None) => Err(Failure::usage("a CRC constant leaves out its top term, so --width must say where")),
            (false, Some(_)) => Err(Failure::usage("--width belongs with --format crc or crc-reflected")),
            _ => Ok(options),
        }
    }

    pub fn is_inexact(&self) -> bool {
        self.tol.or(self.digits).is_some()
    }

    pub fn format(&self) -> Format {
        match self.format {
            Notation::Infix => Format::Infix,
            Notation::Singular => Format::Singular,
            Notation::Flint => Format::Flint,
            Notation::Ntl => Format::Ntl,
            Notation::HighFirst => Format::HighFirst,
            Notation::LowFirst => Format::LowFirst,
            Notation::Hex => Format::Hex,
            Notation::Crc => Format::Crc(self.width.unwrap_or_default()),
            Notation::CrcReflected => Format::CrcReflected(self.width.unwrap_or_default()),
            Notation::Koopman => Format::Koopman,
        }
    }
}

/// The process's arguments. A space goes before each that starts with a minus sign and is no option.
pub fn arguments() -> impl Iterator<Item = OsString> {
    let mut is_path = false;
    std::env::args_os().map(move |argument| {
        let text = argument.to_str().unwrap_or_default();
        let was_path =
            std::mem::replace(&mut is_path, matches!(text, "-f" | "--file" | "-o" | "--output" | "--program"));
        let is_option = text.starts_with("--") || matches!(text, "-" | "-f" | "-o" | "-h" | "-V");
        if text.starts_with('-') && !is_option && !was_path { format!(" {text}").into() } else { argument }
    })
}

pub fn interface() -> clap::Command {
    let commands = commands::ALL.iter().map(|command| {
        let base = clap::Command::new(command.name).args((command.arguments)());
        Options::augment_args(base).about(command.about).after_help(format!("Example:\n  {}", command.example))
    });
    let examples: Vec<_> = commands::ALL.iter().map(|command| command.example).collect();
    let codes = "Exit codes: 0 for an answer, 2 for bad input, 3 for a limit or an undecided question.";
    let shell = Arg::new("shell").required(true).value_parser(value_parser!(Shell));
    clap::Command::new("polykern")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Square-free factors, functional decompositions and gcds of polynomials")
        .after_help(format!("Examples:\n  {}\n\n{codes}", examples.join("\n  ")))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(commands)
        .subcommand(commands::circuit::interface())
        .subcommand(clap::Command::new("completions").about("Print completions for a shell").arg(shell))
        .subcommand(clap::Command::new("man").about("Print the manual page"))
}

/// A section of the manual page.
fn options_section(owner: &str, command: clap::Command, out: &mut Vec<u8>) -> std::io::Result<()> {
    let mut section = Vec::new();
    clap_mangen::Man::new(command.disable_help_flag(true)).render_options_section(&mut section)?;
    let heading = format!(".SH OPTIONS OF {}", owner.to_uppercase());
    out.extend(String::from_utf8_lossy(&section).replacen(".SH OPTIONS", &heading, 1).bytes());
    Ok(())
}

/// The output of `completions` or `man`.
pub fn generate(matches: &ArgMatches, name: &str) -> Result<Vec<u8>, Failure> {
    let mut out = Vec::new();
    if name == "man" {
        clap_mangen::Man::new(interface()).render(&mut out)?;
        let common = Options::augment_args(clap::Command::new("polykern"));
        options_section("every command", common.clone(), &mut out)?;
        let is_common = |arg: &Arg| common.get_arguments().any(|other| other.get_id() == arg.get_id());
        for command in interface().get_subcommands() {
            for leaf in command.get_subcommands().chain([command]) {
                let own = leaf.clone().mut_args(|arg| if is_common(&arg) { arg.hide(true) } else { arg });
                if own.get_arguments().any(|arg| !arg.is_hide_set() && !arg.is_positional()) {
                    let mut words = vec![command.get_name(), leaf.get_name()];
                    words.dedup();
                    options_section(&words.join(" "), own, &mut out)?;
                }
            }
        }
    } else if let Some(&shell) = matches.get_one::<Shell>("shell") {
        clap_complete::generate(shell, &mut interface(), "polykern", &mut out);
    }
    Ok(out)
}
