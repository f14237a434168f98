//! The `polykern` command. It reads, calls the library and prints, and holds no mathematics.

mod allocator;
mod batch;
mod commands;
mod failure;
mod files;
mod input;
mod job;
mod options;
mod output;
mod rings;
mod threads;
mod watch;

use std::alloc::System;
use std::io::{self, Write};
use std::{panic, thread};

use clap::ArgMatches;
use polykern::Context;

use batch::Replies;
use commands::Command;
use commands::circuit::Call;
use failure::{Failure, NO_ANSWER};
use input::Lines;
use job::Session;
use options::Options;
use watch::Watch;

fn main() {
    // Rust panics where the system refuses a new thread its signal stack, and would then abort.
    panic::set_hook(Box::new(|cause| failure::quit(NO_ANSWER, format_args!("cannot go on: {cause}"))));
    failure::finish(dispatch())
}

fn dispatch() -> Result<u8, Failure> {
    let matches = match options::interface().try_get_matches_from(options::arguments()) {
        Ok(matches) => matches,
        Err(error) if error.use_stderr() => error.exit(),
        Err(help) => return Ok(help.print().and_then(|()| io::stdout().flush()).map(|()| 0)?),
    };
    let (name, matches) = matches.subcommand().ok_or_else(|| Failure::usage("a command is needed"))?;
    let command = commands::ALL.iter().find(|command| command.name == name);
    let (action, matches) = match matches.subcommand() {
        None if command.is_none() => return Ok(output::write(&options::generate(matches, name)?).map(|()| 0)?),
        action => action.unwrap_or((name, matches)),
    };
    let command = command.filter(|_| name != "decompose" || !matches.contains_id("program"));
    let (options, watch) = (&Options::read(matches)?, &Watch::default());
    let work = |context: &Context| match command {
        Some(command) => on_text(context, command, options, matches, watch),
        None => Call::new(context, options, matches, watch).run(action),
    };
    // The watch's threads end with the process.
    thread::scope(|scope| {
        failure::finish(watch.start(scope, options).and_then(|()| in_context(options, watch, 1, &work)))
    })
}

/// Runs `work` in a context that has one of this many equal shares of the memory and the threads.
fn in_context(
    options: &Options,
    watch: &Watch,
    shares: usize,
    work: &dyn Fn(&Context) -> Result<u8, Failure>,
) -> Result<u8, Failure> {
    let (expired, enter) = (|| watch.expired(), |stage| watch.enter(stage));
    let context = Context::with_allocator(&System);
    context.set_cancel(&expired);
    context.set_progress(&enter);
    context.set_memory_limit(options.max_memory.map(|bytes| bytes / shares));
    context.set_seed(options.seed);
    context.set_backend(options.backend)?;
    context.set_threads(options.threads / shares)?;
    work(&context)
}

fn on_text(
    context: &Context,
    command: &'static Command,
    options: &Options,
    matches: &ArgMatches,
    watch: &Watch,
) -> Result<u8, Failure> {
    let session = Session::new(context, command, options, matches, watch)?;
    if !options.batch {
        return Ok(output::line(session.solve(&input::read(options)?)?).map(|()| 0)?);
    }
    let (mut lines, mut replies) = (Lines::open(options)?, Replies::default());
    while let width @ 1.. = lines.wait(1).min(options.threads) {
        if width == 1 {
            replies.print_all(&mut lines.take(usize::MAX).into_iter().map(|line| session.solve(&line)))?;
            continue;
        }
        context.trim();
        // Fewer lines than threads are a round of their own. With enough, the threads stay to the end of the input.
        batch::side_by_side(&mut lines, &mut replies, width, width == options.threads, &|serve| {
            in_context(options, watch, width, &|context| {
                let session = Session::new(context, command, options, matches, watch)?;
                serve(&|line| session.solve(line)).map(|()| 0)
            })
        });
    }
    lines.finish().map(|()| replies.code())
}
