//! The options that every command takes, and the help, completions and manual page made from them.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, value_parser};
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

/// The width of a CRC comes from `--width`.
const FORMATS: &[(&str, Format)] = &[
    ("infix", Format::Infix),
    ("singular", Format::Singular),
    ("pari", Format::Pari),
    ("flint", Format::Flint),
    ("ntl", Format::Ntl),
    ("high-first", Format::HighFirst),
    ("low-first", Format::LowFirst),
    ("hex", Format::Hex),
    ("crc", Format::Crc(0)),
    ("crc-reflected", Format::CrcReflected(0)),
    ("koopman", Format::Koopman),
];

pub struct Options {
    pub operands: Vec<String>,
    pub modulus: Option<String>,
    pub ext: Option<String>,
    /// `--tol` or `--digits`.
    pub accuracy: Option<Accuracy>,
    pub format: Format,
    pub file: Option<PathBuf>,
    pub batch: bool,
    pub json: bool,
    pub stats: bool,
    pub backend: Backend,
    pub seed: u64,
    pub threads: usize,
    pub timeout: Option<Duration>,
    pub max_memory: Option<usize>,
}

/// `--name VALUE`.
pub fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

pub fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).action(ArgAction::SetTrue).help(help)
}

/// Adds the options that every command takes.
pub fn with_common(command: clap::Command) -> clap::Command {
    let operands = "Polynomials; with none, they are read from standard input, separated by \";\"";
    let modulus = "Take coefficients modulo N, such as 101, 0x65 or 2^255-19 [default: rational coefficients]";
    let tol = "Inexact coefficients: each operand is within this relative 2-norm distance; \"auto\" guesses --digits";
    command.args([
        Arg::new("operands").value_name("POLYNOMIAL").num_args(1..).action(ArgAction::Append).help(operands),
        option("mod", "N", modulus),
        option("ext", "M", "The field Q[a]/(M), or with --mod p Z_p[a]/(M), whose generator is the variable of M")
            .conflicts_with_all(["tol", "digits"]),
        option("tol", "T", tol).value_parser(tolerance).conflicts_with_all(["mod", "digits"]),
        option("digits", "D", "Inexact coefficients: each has this many correct digits, and absent terms are zero")
            .value_parser(digits)
            .conflicts_with("mod"),
        option("format", "FORMAT", "How the input is written").default_value("infix").value_parser(choice(FORMATS)),
        option("width", "W", "The degree of a CRC, for the formats crc and crc-reflected")
            .value_parser(value_parser!(u32).range(1..)),
        option("file", "FILE", "Read the operands from a file, or from standard input for \"-\"")
            .short('f')
            .value_parser(value_parser!(PathBuf))
            .conflicts_with("operands"),
        flag("batch", "Solve one problem for each line, and print one result for each"),
        flag("json", "Print each result as one JSON object"),
        flag("stats", "Report the seconds, peak bytes and backend of the computation alone"),
        option("backend", "BACKEND", "The instruction set of the arithmetic")
            .default_value("auto")
            .value_parser(choice(BACKENDS)),
        option("seed", "N", "Seed the random choices, which change the time and never an exact answer")
            .default_value("0")
            .value_parser(value_parser!(u64)),
        option("threads", "N", "Use this many threads, which changes the time and never the answer")
            .default_value("1")
            .value_parser(value_parser!(u32).range(1..=256)),
        option("timeout", "SECONDS", "Stop with exit code 3 after this long").value_parser(seconds),
        option("max-memory", "BYTES", "Stop with exit code 3 if the work needs more; K, M and G are powers of 1024")
            .value_parser(bytes),
    ])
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
        let format = match (matches.get_one("format").copied().unwrap_or_default(), matches.get_one("width")) {
            (Format::Crc(_), Some(&width)) => Format::Crc(width),
            (Format::CrcReflected(_), Some(&width)) => Format::CrcReflected(width),
            (Format::Crc(_) | Format::CrcReflected(_), None) => {
                return Err(Failure::usage("a CRC constant leaves out its top term, so --width must say where"));
            }
            (_, Some(_)) => return Err(Failure::usage("--width belongs with --format crc or crc-reflected")),
            (format, None) => format,
        };
        Ok(Self {
            operands: matches.get_many("operands").into_iter().flatten().cloned().collect(),
            modulus: matches.get_one("mod").cloned(),
            ext: matches.get_one("ext").cloned(),
            accuracy: matches.get_one("tol").or(matches.get_one("digits")).copied(),
            format,
            file: matches.get_one("file").cloned(),
            batch: matches.get_flag("batch"),
            json: matches.get_flag("json"),
            stats: matches.get_flag("stats"),
            backend: matches.get_one("backend").copied().unwrap_or_default(),
            seed: matches.get_one("seed").copied().unwrap_or_default(),
            threads: matches.get_one::<u32>("threads").map_or(1, |&threads| threads as usize),
            timeout: matches.get_one("timeout").copied(),
            max_memory: matches.get_one("max-memory").copied(),
        })
    }

    pub fn is_inexact(&self) -> bool {
        self.accuracy.is_some()
    }
}

/// The process's arguments. A space goes before each that starts with a minus sign and is no option.
pub fn arguments() -> impl Iterator<Item = OsString> {
    let mut is_path = false;
    std::env::args_os().map(move |argument| {
        let text = argument.to_str().unwrap_or_default();
        let was_path = std::mem::replace(
            &mut is_path,
            matches!(text, "-f" | "--file" | "-o" | "--output" | "--program" | "--plot"),
        );
        let is_option = text.starts_with("--") || matches!(text, "-" | "-f" | "-o" | "-h" | "-V");
        if text.starts_with('-') && !is_option && !was_path { format!(" {text}").into() } else { argument }
    })
}

pub fn interface() -> clap::Command {
    let commands = commands::ALL.iter().map(|command| {
        let base = clap::Command::new(command.name).args((command.arguments)());
        base.defer(with_common).about(command.about).after_help(format!("Example:\n  {}", command.example))
    });
    let examples: Vec<_> = commands::ALL.iter().map(|command| command.example).collect();
    let codes = "Exit codes: 0 for an answer, 2 for bad input, 3 for a limit or an undecided question.";
    let shell = Arg::new("shell").required(true).value_parser(value_parser!(Shell));
    clap::Command::new("polykern")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Gcds, factors, decompositions and roots of polynomials")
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
        options_section("every command", with_common(clap::Command::new("polykern")), &mut out)?;
        for command in interface().get_subcommands() {
            for leaf in command.get_subcommands().chain([command]) {
                if leaf.get_arguments().any(|arg| !arg.is_hide_set() && !arg.is_positional()) {
                    let mut words = vec![command.get_name(), leaf.get_name()];
                    words.dedup();
                    // The common options, which are deferred, must be there for the others to name.
                    let is_own = |arg: &Arg| leaf.get_arguments().any(|own| own.get_id() == arg.get_id());
                    let all = with_common(leaf.clone().defer(|own| own));
                    options_section(
                        &words.join(" "),
                        all.mut_args(|arg| if is_own(&arg) { arg } else { arg.hide(true) }),
                        &mut out,
                    )?;
                }
            }
        }
    } else if let Some(&shell) = matches.get_one::<Shell>("shell") {
        clap_complete::generate(shell, &mut interface(), "polykern", &mut out);
    }
    Ok(out)
}
