//! The gates and the depth of circuits, counted from their graphs.

use polykern::{Circuit, Context, Design, Ring};

use crate::Outcome;

pub fn run(_seed: u64) -> Outcome {
    let context = Context::new();
    let ring = Ring::zp(&context, 998244353)?;
    println!(
        "| degree | square root | digits in a quadratic | outer degree near √n | complete |\n| --: | --: | --: | --: | --: |"
    );
    for degree in [8usize, 16, 32, 64, 128] {
        let outer = Design::Outer { degree, outer: 1 << (degree.ilog2() / 2) };
        print!("| {degree} |");
        for design in [
            Design::Root { degree: degree - 1, order: 2 },
            Design::Taylor { degree, base: 2 },
            outer,
            Design::Complete { degree },
        ] {
            let circuit = Circuit::build(&ring, design)?;
            print!(" {} / {} |", circuit.gates(), circuit.depth());
        }
        println!();
    }
    Ok(())
}
