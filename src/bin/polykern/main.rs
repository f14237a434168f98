//! The `polykern` command. It reads, calls the library and prints, and holds no mathematics.

mod commands;
mod failure;
mod input;
mod job;
mod options;
mod rings;
mod watch;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::ArgMatches;
use polykern::Context;
use serde_json::json;

use commands::Command;
use failure::Failure;
use job::Session;
use options::Options;
use watch::Watch;

fn main() -> ExitCode {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match dispatch(&mut out).and_then(|code| Ok(out.flush().map(|()| code)?)) {
        Ok(code) => code.into(),
        Err(failure) => {
            // The answers before the failure still count, and a second failure would add nothing.
            _ = out.flush();
            failure.report()
        }
    }
}

fn dispatch(out: &mut dyn Write) -> Result<u8, Failure> {
    let matches = options::interface().get_matches_from(options::arguments());
    let (name, matches) = matches.subcommand().ok_or_else(|| Failure::usage("a command is needed"))?;
    match commands::ALL.iter().find(|command| command.name == name) {
        Some(command) => run(command, matches, out),
        None => Ok(out.write_all(&options::generate(matches, name)?).map(|()| 0)?),
    }
}

fn run(command: &'static Command, matches: &ArgMatches, out: &mut dyn Write) -> Result<u8, Failure> {
    let options = Options::read(matches)?;
    let watch = Watch::start(options.timeout);
    let expired = || watch.expired();
    let context = Context::new();
    context.set_cancel(&expired);
    context.set_memory_limit(options.max_memory);
    context.set_seed(options.seed);
    context.set_backend(options.backend)?;
    let session = Session::new(&context, command, &options, matches, &watch)?;
    let text = input::read(&options)?;
    if !options.batch {
        writeln!(out, "{}", session.solve(&text)?)?;
        return Ok(0);
    }
    let mut code = 0;
    for line in input::lines(&text) {
        match session.solve(line) {
            Ok(answer) => writeln!(out, "{answer}")?,
            Err(failure) if watch.expired() => return Err(failure),
            Err(failure) => {
                writeln!(out, "{}", json!({ "error": failure.message }))?;
                // Bad input outranks a limit.
                code = if code == failure::BAD_INPUT { code } else { failure.code };
            }
        }
    }
    if code != 0 {
        failure::note("some lines have an error in place of their result");
    }
    Ok(code)
}
