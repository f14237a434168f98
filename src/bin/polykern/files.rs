//! Files: read within a limit, and replaced all at once.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, NO_ANSWER};

/// A stream of bytes, and the limit on what may be held of it at one time.
pub struct Input {
    pub bytes: Box<dyn Read + Send>,
    path: PathBuf,
    limit: usize,
    limit_name: &'static str,
}

impl Input {
    /// A file, or standard input for `-`.
    pub fn open(path: &Path, most: usize, memory: Option<usize>) -> Result<Self, Failure> {
        let (limit, limit_name) =
            memory.filter(|&memory| memory < most).map_or((most, "limit"), |memory| (memory, "memory limit"));
        let mut input = Self { bytes: Box::new(io::stdin()), path: path.into(), limit, limit_name };
        if path.as_os_str() != "-" {
            input.bytes = Box::new(File::open(path).map_err(|error| input.unreadable(error))?);
        }
        Ok(input)
    }

    pub fn of(text: String) -> Self {
        Self { limit: text.len(), bytes: Box::new(io::Cursor::new(text)), path: PathBuf::new(), limit_name: "limit" }
    }

    pub fn unreadable(&self, error: io::Error) -> Failure {
        Failure::usage(format!("cannot read {}: {error}", self.path.display()))
    }

    pub fn check_length(&self, len: usize, what: &str) -> Result<(), Failure> {
        let Self { limit, limit_name, .. } = *self;
        let refusal = || Failure::new(NO_ANSWER, format!("{what} is longer than the {limit_name} of {limit} bytes"));
        if len > limit { Err(refusal()) } else { Ok(()) }
    }

    pub fn read_all(mut self) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        let done = self.bytes.by_ref().take(self.limit as u64 + 1).read_to_end(&mut bytes);
        self.check_length(done.map_err(|error| self.unreadable(error))?, "the input").map(|()| bytes)
    }
}

impl Read for Input {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(out)
    }
}

/// Replaces the file all at once, so that a failure leaves the old one whole.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    // A link keeps pointing at the file, and a device or a pipe is written to, not replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let done = match fs::metadata(&target) {
        Ok(old) if !old.is_file() => fs::write(&target, bytes),
        old => through_draft(&target, bytes, old.ok().map(|old| old.permissions())),
    };
    done.map_err(|error| Failure::new(NO_ANSWER, format!("cannot write {}: {error}", path.display())))
}

fn through_draft(target: &Path, bytes: &[u8], permissions: Option<fs::Permissions>) -> io::Result<()> {
    let draft = target.with_file_name(format!(".polykern-{}.part", std::process::id()));
    let mut file = OpenOptions::new().write(true).create_new(true).open(&draft)?;
    let written = permissions.map_or(Ok(()), |old| file.set_permissions(old)).and_then(|()| file.write_all(bytes));
    let done = written.and_then(|()| file.sync_all()).and_then(|()| fs::rename(&draft, target));
    done.inspect_err(|_| _ = fs::remove_file(&draft))
}
