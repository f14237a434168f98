//! The text of the operands, from arguments, a file or standard input.

use std::io::{self, IsTerminal};
use std::path::Path;

use polykern::Text;

use crate::failure::{Failure, note};
use crate::files;
use crate::options::Options;

pub fn read(options: &Options) -> Result<String, Failure> {
    if !options.operands.is_empty() {
        // Each has lines of its own, so that a comment ends with its argument.
        let operands: Vec<_> = options.operands.iter().map(|operand| operand.trim_start()).collect();
        return Ok(operands.join(if options.batch { "\n" } else { "\n;\n" }));
    }
    let path = options.file.as_deref().unwrap_or(Path::new("-"));
    if path.as_os_str() == "-" && io::stdin().is_terminal() {
        note("reading from the terminal until the end of input");
    }
    let bytes = files::read(path, Text::MAX_BYTES, options.max_memory)?;
    decode(bytes)
}

pub fn decode(bytes: Vec<u8>) -> Result<String, Failure> {
    unicode(bytes).ok_or_else(|| Failure::usage("the input is not text in UTF-8 or UTF-16"))
}

/// UTF-16 shows itself by its byte-order mark, or by the zero half of its first character.
fn unicode(bytes: Vec<u8>) -> Option<String> {
    let unit = match bytes[..] {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => u16::from_be_bytes,
        _ => return String::from_utf8(bytes).ok(),
    };
    let (pairs, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}

/// The problems of a batch. Blank lines and comments are none.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.trim_start_matches('\u{feff}').split(['\n', '\r']).filter(|line| {
        let line = line.trim_start();
        !(line.is_empty() || line.starts_with('#') || line.starts_with("//"))
    })
}
