//! The one timing loop, which all contenders share.

use std::time::Instant;

use crate::Outcome;

/// The least seconds that `work` takes in at least three runs and `budget` seconds. Work that takes over two
/// seconds runs once.
pub fn least_seconds(budget: f64, mut work: impl FnMut()) -> f64 {
    let (first, mut least, mut runs) = (Instant::now(), f64::INFINITY, 0);
    while first.elapsed().as_secs_f64() < if runs < 3 { 2.0 } else { budget } {
        let start = Instant::now();
        work();
        (least, runs) = (least.min(start.elapsed().as_secs_f64()), runs + 1);
    }
    least
}

/// The least of each time over several rounds, so that a busy spell of the machine falls on all contenders alike.
/// No round starts after `budget` seconds.
pub fn in_turns<const N: usize>(
    rounds: usize,
    budget: f64,
    mut round: impl FnMut() -> Outcome<[f64; N]>,
) -> Outcome<[f64; N]> {
    let (first, mut least) = (Instant::now(), [f64::INFINITY; N]);
    for _ in (0..rounds).take_while(|_| first.elapsed().as_secs_f64() < budget) {
        least.iter_mut().zip(round()?).for_each(|(least, seconds)| *least = least.min(seconds));
    }
    Ok(least)
}

/// With three digits and a unit.
pub fn shown(seconds: f64) -> String {
    let (value, unit) = match seconds {
        f64::INFINITY => return "-".into(),
        1.0.. => (seconds, "s"),
        1e-3.. => (seconds * 1e3, "ms"),
        1e-6.. => (seconds * 1e6, "µs"),
        _ => (seconds * 1e9, "ns"),
    };
    format!("{value:.*} {unit}", usize::from(value < 100.0) + usize::from(value < 10.0))
}
