//! Files: read within a limit, and replaced all at once.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::Path;

use crate::failure::{Failure, NO_ANSWER};

/// The bytes of a file, or of standard input for `-`, unless they are past a limit.
pub fn read(path: &Path, most: usize, memory: Option<usize>) -> Result<Vec<u8>, Failure> {
    let (limit, which) =
        memory.filter(|&memory| memory < most).map_or((most, "limit"), |memory| (memory, "memory limit"));
    let mut bytes = Vec::new();
    let mut fill = |source: &mut dyn Read| source.take(limit as u64 + 1).read_to_end(&mut bytes);
    let done = if path.as_os_str() == "-" {
        fill(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| fill(&mut file))
    };
    done.map_err(|error| Failure::usage(format!("cannot read {}: {error}", path.display())))?;
    if bytes.len() > limit {
        return Err(Failure::new(NO_ANSWER, format!("the input is longer than the {which} of {limit} bytes")));
    }
    Ok(bytes)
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
