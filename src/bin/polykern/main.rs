//! The `polykern` command. It reads, calls the library and prints, and holds no mathematics.

mod batch;
mod commands;
mod failure;
mod files;
mod input;
mod job;
mod options;
mod rings;
mod watch;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::ArgMatches;
use polykern::Context;

use commands::Command;
use commands::circuit::Call;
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
    if let ("circuit", Some((action, matches))) = (name, matches.subcommand()) {
        return on_files(action, matches, out);
    }
    match commands::ALL.iter().find(|command| command.name == name) {
        Some(_) if name == "decompose" && matches.contains_id("program") => on_files(name, matches, out),
        Some(command) => on_text(command, matches, out),
        None => Ok(out.write_all(&options::generate(matches, name)?).map(|()| 0)?),
    }
}

/// Runs `work` in a context that has one of this many equal shares of the memory and the threads.
fn in_context<T>(
    options: &Options,
    watch: &Watch,
    shares: usize,
    work: impl FnOnce(&Context) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let expired = || watch.expired();
    let context = Context::new();
    context.set_cancel(&expired);
    context.set_memory_limit(options.max_memory.map(|bytes| bytes / shares));
    context.set_seed(options.seed);
    context.set_backend(options.backend)?;
    context.set_threads(usize::from(options.threads) / shares)?;
    work(&context)
}

fn on_files(action: &str, matches: &ArgMatches, out: &mut dyn Write) -> Result<u8, Failure> {
    let options = &Options::read(matches)?;
    let watch = Watch::start(options.timeout);
    in_context(options, &watch, 1, |context| watch.during(|| Call { context, options, matches }.run(action, out)))
}

fn on_text(command: &'static Command, matches: &ArgMatches, out: &mut dyn Write) -> Result<u8, Failure> {
    let options = &Options::read(matches)?;
    let watch = &*Watch::start(options.timeout);
    in_context(options, watch, 1, |context| {
        let session = Session::new(context, command, options, matches, watch)?;
        let text = input::read(options)?;
        if !options.batch {
            return Ok(writeln!(out, "{}", session.solve(&text)?).map(|()| 0)?);
        }
        let threads = input::lines(&text).take(options.threads.into()).count();
        if threads <= 1 {
            return batch::print(input::lines(&text).map(|line| session.solve(line)), out);
        }
        let worker: batch::Worker = &|serve| {
            in_context(options, watch, threads, |context| {
                let session = Session::new(context, command, options, matches, watch)?;
                serve(&|line| session.solve(line));
                Ok(())
            })
        };
        batch::side_by_side(&input::lines(&text).collect::<Vec<_>>(), threads, worker, out)
    })
}
