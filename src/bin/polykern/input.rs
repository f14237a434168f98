//! The text of the operands, from arguments, a file or standard input: whole, or a line at a time.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use polykern::{Context, Format, Text};

use crate::failure::{Failure, note};
use crate::files::Input;
use crate::options::Options;

/// The most that is read at a time.
const CHUNK: usize = 1 << 16;

/// A title or a comment may hold bytes of another encoding. Anywhere else the parser refuses what replaces them.
fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
}

/// A file as UTF-8. UTF-16 shows itself by its byte-order mark, or by the zero half of its first character.
fn decoded(path: &Path, options: &Options) -> Result<Input, Failure> {
    let mut input = Input::open(path, Text::MAX_BYTES, options.max_memory)?;
    let mut start = Vec::new();
    input.bytes.by_ref().take(2).read_to_end(&mut start).map_err(|error| input.unreadable(error))?;
    let encoding = match start[..] {
        [0xff, 0xfe] | [1..=0x7f, 0] => Some(UTF_16LE),
        [0xfe, 0xff] | [0, 1..=0x7f] => Some(UTF_16BE),
        _ => None,
    };
    // A terminal reports its end only once.
    let rest = input.bytes.take(if start.len() < 2 { 0 } else { u64::MAX });
    input.bytes = Box::new(io::Cursor::new(start).chain(rest));
    if encoding.is_some() {
        input.bytes = Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(input.bytes));
    }
    Ok(input)
}

fn open(options: &Options) -> Result<Input, Failure> {
    if !options.operands.is_empty() {
        // Each has lines of its own, so that a comment ends with its argument.
        let operands: Vec<_> = options.operands.iter().map(|operand| operand.trim_start()).collect();
        return Ok(Input::of(if options.batch { operands.join("\n") + "\n" } else { operands.join("\n;\n") }));
    }
    let path = options.file.as_deref().unwrap_or(Path::new("-"));
    if path.as_os_str() == "-" && io::stdin().is_terminal() {
        note("reading from the terminal until the end of input");
    }
    decoded(path, options)
}

pub fn read(options: &Options) -> Result<String, Failure> {
    open(options)?.read_all().map(text)
}

pub fn read_file(path: &Path, options: &Options) -> Result<String, Failure> {
    decoded(path, options)?.read_all().map(text)
}

/// The problems of a batch, as they come. Empty rows and comments are none.
pub struct Lines {
    input: BufReader<Input>,
    ready: VecDeque<String>,
    /// The start of the line after those.
    begun: Vec<u8>,
    flows: bool,
    end: Option<Result<(), Failure>>,
}

impl Lines {
    pub fn open(options: &Options) -> Result<Self, Failure> {
        let input = BufReader::with_capacity(CHUNK, open(options)?);
        Ok(Self { input, ready: VecDeque::new(), begun: Vec::new(), flows: false, end: None })
    }

    /// Waits for a line, and returns how many are in sight: none at the end, and any number if one more has begun.
    /// It reads on to `wanted` lines only while whole chunks come, and end within a line.
    pub fn wait(&mut self, wanted: usize) -> usize {
        while self.end.is_none() && (self.ready.is_empty() || (self.flows && self.ready.len() < wanted)) {
            match self.read_chunk() {
                Ok(len @ 1..) => self.flows = len == CHUNK && !self.begun.is_empty(),
                end => self.end = Some(end.map(drop)),
            }
        }
        if self.end.is_some() || self.begun.trim_ascii().is_empty() { self.ready.len() } else { usize::MAX }
    }

    /// Returns its bytes, which are none at the end of the input.
    fn read_chunk(&mut self) -> Result<usize, Failure> {
        let len = self.input.fill_buf().map(<[u8]>::len).map_err(|error| self.input.get_ref().unreadable(error))?;
        let chunk = if len == 0 { b"\n" } else { self.input.buffer() };
        for (index, piece) in chunk.split(|byte| matches!(byte, b'\n' | b'\r')).enumerate() {
            if index > 0 {
                self.ready.extend(problem(std::mem::take(&mut self.begun)));
            }
            self.input.get_ref().check_length(self.begun.len() + piece.len(), "a line of the input")?;
            self.begun.extend_from_slice(piece);
        }
        self.input.consume(len);
        Ok(len)
    }

    /// The lines that can be taken with no wait.
    pub fn ready(&self) -> usize {
        self.ready.len()
    }

    pub fn take(&mut self, most: usize) -> Vec<String> {
        self.ready.drain(..most.min(self.ready.len())).collect()
    }

    /// Fails if the input broke off.
    pub fn finish(self) -> Result<(), Failure> {
        self.end.unwrap_or(Ok(()))
    }
}

fn problem(line: Vec<u8>) -> Option<String> {
    let mut line = text(line);
    line.drain(..line.len() - line.trim_start_matches('\u{feff}').len());
    let words = line.trim_start_matches(|sign: char| sign.is_whitespace() || ",;\"".contains(sign));
    // A row that starts with a spreadsheet's error is no comment, and the parser warns of just those.
    let is_failed = || {
        let (context, list) = (Context::new(), format!("0 {words}"));
        Text::parse(&context, &list, Format::HighFirst).is_ok_and(|text| text.warnings().count() > 0)
    };
    (!(words.is_empty() || (words.starts_with('#') && !is_failed()) || words.starts_with("//"))).then_some(line)
}
