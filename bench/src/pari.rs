//! PARI/GP as a peer, by way of scripts for `gp`, which Debian has as pari-gp.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::Outcome;

/// What the script prints. Each statement is one line of it, and any error of `gp` is one here.
pub fn run(script: &str) -> Outcome<String> {
    let options = ["-q", "-f", "-D", "parisize=512M", "-D", "nbthreads=1", "-D", "colors=no", "-D", "recover=0"];
    let started = Command::new("gp").args(options).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = started.map_err(|error| format!("this part needs PARI/GP: {error}"))?;
    let mut input = child.stdin.take().ok_or("no pipe")?;
    // A long script may print more than a pipe holds before it has been read to its end.
    let output = std::thread::scope(|scope| {
        scope.spawn(move || input.write_all(script.as_bytes()).and_then(|()| input.write_all(b"\nprint(\"end\")\n")));
        child.wait_with_output()
    })?;
    let printed = String::from_utf8(output.stdout)?;
    Ok(printed.strip_suffix("end\n").ok_or("gp stopped at an error")?.into())
}

/// The seconds of one `call` after the `setup`, in the fastest of three batches. The clock of `gp` counts milliseconds, so
/// a batch takes at least a third of the `budget`.
pub fn seconds(setup: &str, call: &str, budget: f64) -> Outcome<f64> {
    let span = (budget * 1000.0 / 3.0).max(30.0);
    let batch = format!("my(t0 = getabstime(), n0 = 0); until(getabstime() - t0 >= {span}, {call}; n0++)");
    let timed = format!("batch0() = {batch}; (getabstime() - t0) / n0;\nfirst0 = batch0();");
    let least = "printf(\"%.6f\\n\", if(first0 > 2000, first0, vecmin([first0, batch0(), batch0()])))";
    Ok(run(&format!("{setup};\n{timed}\n{least}"))?.trim().parse::<f64>()? / 1000.0)
}
