//! Messages for people, and exit codes.

use std::fmt::Arguments;
use std::io::{self, Write};

use polykern::{Error, Status, TextError};

use crate::output;

pub const BAD_INPUT: u8 = 2;
pub const NO_ANSWER: u8 = 3;
pub const TIMED_OUT: &str = "the work passed the time limit of --timeout";

/// The characters shown on each side of a caret.
const MARGIN: usize = 36;

pub struct Failure {
    pub code: u8,
    pub message: String,
    /// The line at fault and a caret, or nothing.
    excerpt: String,
}

/// Writes to standard error. If that is closed, there is nobody to tell.
pub fn note(message: &str) {
    _ = writeln!(io::stderr(), "polykern: {message}");
}

/// Ends the process from any thread. The answers so far still count. It allocates nothing.
pub fn quit(code: u8, message: Arguments) -> ! {
    output::close();
    if code != 0 {
        _ = writeln!(io::stderr(), "polykern: {message}");
    }
    std::process::exit(code.into())
}

/// Ends the process with this exit code, once all is written, or with this failure.
pub fn finish(outcome: Result<u8, Failure>) -> ! {
    match outcome.and_then(|code| Ok(output::flush().map(|()| code)?)) {
        Ok(code) => std::process::exit(code.into()),
        Err(Failure { code, message, excerpt }) => quit(code, format_args!("{message}{excerpt}")),
    }
}

impl Failure {
    pub fn new(code: u8, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), excerpt: String::new() }
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(BAD_INPUT, message)
    }

    /// An error in `text`. The number of the line is given if it is `numbered` and there are several.
    pub fn in_text(error: TextError, text: &str, numbered: bool) -> Self {
        let mut failure = Self::from(error.error());
        let Some((before, after)) = error.offset().and_then(|at| text.split_at_checked(at)) else { return failure };
        let left = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let right = after.split(['\n', '\r']).next().unwrap_or_default();
        let column = left.chars().count();
        let line = if numbered && text.trim_end().contains('\n') {
            format!("line {}, ", before.matches('\n').count() + 1)
        } else {
            String::new()
        };
        failure.message = format!("{line}column {}: {}", column + 1, failure.message);
        if [left, right].iter().any(|side| side.contains(char::REPLACEMENT_CHARACTER)) {
            failure.message += "; this line is not text in UTF-8 or UTF-16, so save the file as one of those";
        }
        let dots = |cut: bool| if cut { "..." } else { "" };
        let left = dots(column > MARGIN).to_owned() + &printable(left.chars().skip(column.saturating_sub(MARGIN)));
        let right = printable(right.chars().take(MARGIN)) + dots(right.chars().nth(MARGIN).is_some());
        failure.excerpt = format!("\n  {left}{right}\n  {}^", " ".repeat(left.chars().count()));
        failure
    }

    /// Names the option or argument that the failure is about.
    pub fn about(mut self, what: &str) -> Self {
        self.message = format!("{what}: {}", self.message);
        self
    }
}

/// Control characters from a file must not reach the terminal.
fn printable(signs: impl Iterator<Item = char>) -> String {
    signs.map(|sign| if sign.is_control() { ' ' } else { sign }).collect()
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error.status() {
            Status::Cancelled => Self::new(NO_ANSWER, TIMED_OUT),
            Status::OutOfMemory | Status::Limit | Status::Wild | Status::Undecided | Status::Internal => {
                Self::new(NO_ANSWER, error.to_string())
            }
            _ => Self::usage(error.to_string()),
        }
    }
}

/// A failure to write. A reader that has seen enough is not one.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        let code = if error.kind() == io::ErrorKind::BrokenPipe { 0 } else { NO_ANSWER };
        Self::new(code, format!("cannot write the result: {error}"))
    }
}
