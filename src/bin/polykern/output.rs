//! Standard output, through one buffer that any thread can empty. Nothing is allocated while it is locked.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::{Mutex, OnceLock};

use crate::threads::lock;

static BUFFER: OnceLock<Mutex<BufWriter<Stdout>>> = OnceLock::new();

pub fn write(bytes: &[u8]) -> io::Result<()> {
    lock(BUFFER.get_or_init(|| BufWriter::new(io::stdout()).into())).write_all(bytes)
}

/// In one piece, so that the buffer never ends within a line.
pub fn line(mut text: String) -> io::Result<()> {
    text.reserve_exact(1);
    text.push('\n');
    write(text.as_bytes())
}

pub fn flush() -> io::Result<()> {
    BUFFER.get().map_or(Ok(()), |buffer| lock(buffer).flush())
}

/// Flushes as well as it can, and keeps every thread from writing more.
pub fn close() {
    if let Some(mut buffer) = BUFFER.get().map(lock) {
        _ = buffer.flush();
        std::mem::forget(buffer);
    }
}
