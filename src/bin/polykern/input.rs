//! The text of the operands, from arguments, a file or standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};

use polykern::Text;

use crate::failure::{Failure, NO_ANSWER, note};
use crate::options::Options;

pub fn read(options: &Options) -> Result<String, Failure> {
    if !options.operands.is_empty() {
        // Each has lines of its own, so that a comment ends with its argument.
        let operands: Vec<_> = options.operands.iter().map(|operand| operand.trim_start()).collect();
        return Ok(operands.join(if options.batch { "\n" } else { "\n;\n" }));
    }
    let limit = options.max_memory.unwrap_or(usize::MAX).min(Text::MAX_BYTES);
    let mut bytes = Vec::new();
    let mut fill = |source: &mut dyn Read| source.take(limit as u64 + 1).read_to_end(&mut bytes);
    match options.file.as_deref().filter(|path| path.as_os_str() != "-") {
        Some(path) => File::open(path)
            .and_then(|mut file| fill(&mut file))
            .map_err(|error| Failure::usage(format!("cannot read {}: {error}", path.display()))),
        None => {
            if io::stdin().is_terminal() {
                note("reading from the terminal until the end of input");
            }
            fill(&mut io::stdin()).map_err(|error| Failure::usage(format!("cannot read standard input: {error}")))
        }
    }?;
    if bytes.len() > limit {
        let which = if limit == Text::MAX_BYTES { "limit" } else { "memory limit" };
        return Err(Failure::new(NO_ANSWER, format!("the input is longer than the {which} of {limit} bytes")));
    }
    decode(bytes).ok_or_else(|| Failure::usage("the input is not text in UTF-8 or UTF-16"))
}

/// UTF-16 shows itself by its byte-order mark, or by the zero half of its first character.
fn decode(bytes: Vec<u8>) -> Option<String> {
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
