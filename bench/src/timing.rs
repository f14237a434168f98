//! The one timing loop, which all contenders share.

use std::time::Instant;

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

/// With three digits and a unit.
pub fn shown(seconds: f64) -> String {
    let (value, unit) = match seconds {
        f64::INFINITY => return "-".into(),
        1.0.. => (seconds, "s"),
        1e-3.. => (seconds * 1e3, "ms"),
        _ => (seconds * 1e6, "µs"),
    };
    format!("{value:.*} {unit}", usize::from(value < 100.0) + usize::from(value < 10.0))
}
