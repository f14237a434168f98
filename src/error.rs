//! Statuses, and the errors that carry them.
//!
//! Inside the crate a failure is a [`Fault`]: one pointer to a static cause, so that `?` is cheap in time
//! and in flash. The numbers that its text mentions wait in the context until the boundary joins the two
//! into an [`Error`]. Nothing is formatted until someone asks.

use core::fmt;

/// The kind of a failure. The numbers are those of the C ABI, and never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(i32)]
pub enum Status {
    /// The context's buffer, its memory limit or the heap is exhausted.
    OutOfMemory = 1,
    /// The cancellation callback asked to stop.
    Cancelled = 2,
    /// An argument is outside the operation's domain.
    InvalidArgument = 3,
    /// The operands belong to different rings or contexts.
    Mismatch = 4,
    /// A field is needed, and the modulus is composite or reducible.
    NotAField = 5,
    /// A divisor or denominator is zero in the ring.
    DivisionByZero = 6,
    /// A nonzero coefficient has no inverse, which reveals a factor of the modulus.
    ZeroDivisor = 7,
    /// The characteristic divides the outer degree, where the tame method decides nothing.
    Wild = 8,
    /// The text is not a polynomial, or the file is not in its format.
    Syntax = 9,
    /// The input is past a stated limit.
    Limit = 10,
    /// This ring, build or processor does not offer the operation.
    Unsupported = 11,
    /// The question was not decided within the bounded effort that it gets.
    Undecided = 12,
    /// The caller's output array is too short.
    BufferTooSmall = 13,
    /// A fault in polykern itself.
    Internal = 14,
}

/// A status and its text, in which each `{}` stands for the next of the error's numbers.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Cause {
    pub status: Status,
    pub text: &'static str,
}

/// A failure on its way up. `Core::fail` adds numbers to one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fault(pub &'static Cause);

impl Fault {
    pub fn is(self, status: Status) -> bool {
        self.0.status == status
    }
}

pub(crate) type Result<T> = core::result::Result<T, Fault>;

/// `result.lend()?` is `&result?` without a move of the value, which costs flash at each use.
pub(crate) trait Lend<T> {
    fn lend(&self) -> Result<&T>;
}

impl<T> Lend<T> for Result<T> {
    #[inline(always)]
    fn lend(&self) -> Result<&T> {
        self.as_ref().map_err(|&fault| fault)
    }
}

/// `fault!(Status, "text")` is a [`Fault`] with that cause.
macro_rules! fault {
    ($status:ident, $text:expr) => {
        $crate::error::Fault(&$crate::error::Cause { status: $crate::error::Status::$status, text: $text })
    };
}

/// The numbers that an [`Error`] holds. In the C library for bare metal no Rust program sees one, so they stay in the
/// context until the message is asked for, and an error is one word.
#[cfg(all(target_os = "none", feature = "c-runtime"))]
type Numbers = [u32; 0];
#[cfg(not(all(target_os = "none", feature = "c-runtime")))]
type Numbers = [u64; 2];

/// Why a call failed: a [`Status`] for programs, and a message that names the cause for people.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Error {
    cause: &'static Cause,
    numbers: Numbers,
}

impl Error {
    pub(crate) const HOLDS_NUMBERS: bool = size_of::<Numbers>() > 0;

    pub(crate) const fn new(fault: Fault, _numbers: [u64; 2]) -> Self {
        #[cfg(all(target_os = "none", feature = "c-runtime"))]
        let _numbers = [];
        Self { cause: fault.0, numbers: _numbers }
    }

    /// The kind of the failure.
    pub fn status(&self) -> Status {
        self.cause.status
    }

    /// For a public call made from inside the crate.
    pub(crate) fn fault(&self) -> Fault {
        Fault(self.cause)
    }

    /// Hands the message to `put` a byte at a time, with none of `core::fmt` linked. `rest` is the context's numbers.
    #[allow(clippy::useless_conversion, reason = "the type depends on the build")]
    pub(crate) fn render(&self, rest: &[u64], put: &mut dyn FnMut(u8)) {
        let mut numbers = self.numbers.iter().map(|&number| u64::from(number)).chain(rest.iter().copied());
        let mut text = self.cause.text.as_bytes();
        while let [byte, rest @ ..] = text {
            text = rest;
            if let (b'{', [b'}', rest @ ..]) = (byte, rest) {
                text = rest;
                put_decimal(numbers.next().unwrap_or(0), put);
            } else {
                put(*byte);
            }
        }
    }
}

fn put_decimal(number: u64, put: &mut dyn FnMut(u8)) {
    if number >= 10 {
        put_decimal(number / 10, put);
    }
    put(b'0' + (number % 10) as u8);
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut done = Ok(());
        // The texts of causes are ASCII.
        self.render(&[], &mut |byte| done = done.and_then(|()| fmt::Write::write_char(out, byte.into())));
        done
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?}: {self}", self.status())
    }
}

impl core::error::Error for Error {}
