//! Seeded mutation fuzzing of the parsers and the circuit loader. `c-tests/fuzz.c` does the same for C calls.
//!
//! `POLYKERN_FUZZ_SECONDS` makes each test go on for that long, from a seed that it prints.

#![cfg(feature = "std")]

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Instant, SystemTime};

use polykern::{Circuit, Context, Design, Error, Format, Poly, Program, Ring, Status, Text, Tolerance};

const TEXTS: &[&str] = &[
    "3x^3 + 4x**2 - x - 2; (x + 1)^2 (x - 1)/4",
    "f(t) = (2t − 1)² \\cdot \\frac{t}{4} = 0",
    "$\\left(x^{10} - 0.25e1\\right)$ # note\r\n",
    "Poly(x**2 - 2*x + 1, x, modulus=7)",
    "Mod(3, 7)*x^2 + Mod(1, 7);",
    "2xy + x^2 y_1 - y + a*x^(2^3)",
    "x2y3+2x-1",
    "(2 - z^-1)/(1 - z⁻²) + 1/y",
    "3 7  1 5 2",
    "[1, -5/3, 2]",
    "0x11b",
    "Pol([1, Mod(2, 7), 3.0 E-1], t) + Mod(a, a^2 + 1)",
    "PurePoly(y*x**2 + 1.5D+02, x, domain='ZZ[y]')",
    "[[1 0] [] 0x3]",
    "p =\n 1.0e+03 *\n Columns 1 through 2\n 0.5 + 1i  2\n Column 3\n 4",
    "a;b\n1;\"2\";3\n;;\n",
    "array([1. +2.j, (3-1j)], dtype=complex)",
    "u = x*(y + 1)^2 - 7/2\nv = -u*u + a // note\nf = v^3 + v",
];

const PIECES: &[&str] = &[
    "(",
    ")",
    "^",
    "**",
    "*",
    "/",
    "+",
    "-",
    "x",
    "y",
    "a",
    "I",
    "0",
    "9",
    "e",
    ".",
    ",",
    ";",
    "=",
    "\n",
    " ",
    "²",
    "⁻",
    "−",
    "{",
    "}",
    "\\",
    "\\frac",
    "Mod(",
    "0x",
    "18446744073709551616",
    "4294967296",
    "1e400",
    "\u{feff}",
    "é",
    "#",
    "[",
    "]",
    "_",
    "j",
    "\"",
    "\t",
    "Pol([",
];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (((self.0 >> 32) * bound as u64) >> 32) as usize
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    /// A few edits, which mostly fall in the first `focus` bytes.
    fn mutate(&mut self, bytes: &mut Vec<u8>, focus: usize, mut piece: impl FnMut(&mut Self) -> Vec<u8>) {
        for _ in 0..=self.below(4) {
            let reach = if self.below(2) == 0 { focus.min(bytes.len()) } else { bytes.len() };
            let start = self.below(reach + 1);
            let end = bytes.len().min(start + self.below(3));
            let new = match self.below(4) {
                0 => Vec::new(),
                1 => bytes[start..bytes.len().min(start + 9)].to_vec(),
                _ => piece(self),
            };
            bytes.splice(start..end, new);
        }
    }
}

/// Runs `case` in contexts with small budgets. It must not panic, leak or meet an internal fault.
fn fuzz(rounds: usize, case: impl Fn(&Context, &mut Random) -> Result<(), Error>) {
    let seconds = std::env::var("POLYKERN_FUZZ_SECONDS").ok().map(|seconds| seconds.parse::<u64>().unwrap());
    let first = seconds.map_or(0, |_| SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs() << 24);
    let (start, mut answered, mut done) = (Instant::now(), 0, 0);
    while seconds.map_or(done < rounds, |seconds| start.elapsed().as_secs() < seconds) {
        let (seed, polls) = (first + done as u64, AtomicUsize::new(0));
        let stop = || polls.fetch_add(1, Ordering::Relaxed) > 20_000;
        let context = Context::new();
        context.set_memory_limit(Some(1 << 20));
        context.set_cancel(&stop);
        let run = std::panic::AssertUnwindSafe(|| case(&context, &mut Random(seed.wrapping_mul(0x9e3779b97f4a7c15))));
        let outcome = std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("the seed {seed} fails"));
        assert!(!outcome.is_err_and(|error| error.status() == Status::Internal), "{seed}: {outcome:?}");
        context.trim();
        assert_eq!(context.bytes_in_use(), 0, "the seed {seed} leaks");
        (answered, done) = (answered + usize::from(outcome.is_ok()), done + 1);
    }
    println!("{done} cases from the seed {first}, of which {answered} were accepted");
    assert!(answered > done / 100 && answered < done, "the mutations are too wild or too tame");
}

fn ring<'c>(context: &'c Context, random: &mut Random) -> Result<Ring<'c>, Error> {
    match random.below(5) {
        0 => Ring::gf2(context),
        1 => Ring::zp(context, 7),
        2 => Ring::gf(&Ring::zp(context, 3)?, 2),
        3 => Ring::zp_limbs(context, &[13, 1]),
        _ => Ring::rationals(context),
    }
}

/// As [`ring`], or else a number field, which no circuit takes.
fn any_ring<'c>(context: &'c Context, random: &mut Random) -> Result<Ring<'c>, Error> {
    match random.below(8) {
        0 => Ring::gaussian_rationals(context),
        1 => Ring::number_field(&Ring::rationals(context)?.parse("2*a^3 - a - 3")?, "a"),
        _ => ring(context, random),
    }
}

#[test]
fn whatever_is_read_prints_as_text_that_reads_the_same() {
    use Format::*;
    let formats = [Singular, Pari, Flint, Ntl, HighFirst, LowFirst, Hex, Crc(12), CrcReflected(64), Koopman];
    fuzz(20_000, |context, random| {
        let mut bytes = random.pick(TEXTS).as_bytes().to_vec();
        random.mutate(&mut bytes, usize::MAX, |random| random.pick(PIECES).as_bytes().to_vec());
        let (source, ring) = (String::from_utf8_lossy(&bytes), any_ring(context, random)?);
        if source.starts_with("u =") {
            return Program::parse(&ring, &source, None)?.decompose().map(drop);
        }
        let format = if random.below(2) == 0 { Infix } else { *random.pick(&formats) };
        let text = Text::parse_in(&ring, &source, format).and_then(Text::joined);
        let text = text.inspect_err(|error| assert!(error.offset().is_none_or(|at| source.is_char_boundary(at))))?;
        assert!(
            text.warnings().all(|warning| warning.offset().is_some_and(|at| source.is_char_boundary(at))),
            "{source}"
        );
        let names: Vec<_> = text.variables().map(|name| name.to_string()).collect();
        assert!(!text.quotient(0, &ring).is_err_and(|error| error.error().status() == Status::Internal), "{source}");
        assert!(!text.rational(0, &ring).is_err_and(|error| error.error().status() == Status::Internal), "{source}");
        let (f, mut printed) = (text.poly(0, &ring)?, String::new());
        f.write_text(&names.iter().map(String::as_str).collect::<Vec<_>>(), &mut |piece| printed.push_str(piece))?;
        // The second operand keeps the variables that cancelled.
        let printed = format!("{printed}; 0 + {}", [&names[..], &["0".into()]].concat().join(" + "));
        match Text::parse_in(&ring, &printed, Infix).and_then(|text| text.poly(0, &ring)) {
            Err(error) if matches!(error.error().status(), Status::OutOfMemory | Status::Cancelled) => {}
            again => {
                assert!(again.as_ref().is_ok_and(|again| *again == f), "{source:?} prints as {printed:?}: {again:?}")
            }
        }
        Ok(())
    });
}

#[test]
fn whatever_is_read_in_doubles_gets_an_answer_within_its_tolerance_or_a_status() {
    let texts = [
        "(x - 0.3)^2 (x^2 + 2.5); (x - 0.3) (x + I)^2",
        "x^3 + 1.333x^2 - 1.222x + 0.2222; 1e-9x^2 + x + 2",
        "(x^2 + y^2) (x y - 1e3) + 0; x + y",
    ];
    fuzz(3000, |context, random| {
        let mut bytes = random.pick(&texts).as_bytes().to_vec();
        let pieces = ["0", "9", "x", "y", "I", "^", "+", "-", "e99", "e-99", "e150", ")(", "^9"];
        random.mutate(&mut bytes, usize::MAX, |random| random.pick(&pieces).as_bytes().to_vec());
        let source = String::from_utf8_lossy(&bytes);
        let (text, size) = (Text::parse(context, &source, Format::Infix)?, *random.pick(&[0.5, 1e-3, 1e-9, 1e-15]));
        let (f, g) = (text.inexact(0)?, text.inexact(1)?);
        let within = if random.below(2) == 0 { Tolerance::norm(size) } else { Tolerance::each(size) }?;
        let evidence = match random.below(6) {
            0 => f.gcd(&g, within)?.evidence(),
            1 => f.factor(within)?.evidence(),
            2 => f.roots(within)?.evidence(),
            3 => f.cancel(&g, within)?.evidence(),
            4 => g.apart(&f, within)?.evidence(),
            _ => return f.plot(Some(&g), within, &mut |piece| assert!(!piece.contains("NaN"), "{source}")),
        };
        assert!(evidence.backward_error() <= evidence.tolerance() && !evidence.condition().is_nan(), "{source}");
        Ok(())
    });
}

#[test]
fn whatever_circuit_loads_can_be_run_and_exported() {
    let (context, mut files) = (Context::new(), Vec::new());
    for seed in 0..12 {
        let ring = ring(&context, &mut Random(seed)).unwrap();
        let program = Program::parse(&ring, "f = x*y + 3", None).unwrap();
        let designs = [
            Design::Outer { degree: 5, outer: 5 },
            Design::Taylor { degree: 2, base: 1 },
            Design::Root { degree: 2, order: 5 },
        ];
        for circuit in designs.map(|design| Circuit::build(&ring, design).unwrap()).iter().chain([program.circuit()]) {
            circuit.save(&mut |bytes| files.push(bytes[..bytes.len() - 8].to_vec())).unwrap();
        }
    }
    fuzz(4000, |context, random| {
        let mut bytes = random.pick(&files).clone();
        let number = |random: &mut Random| {
            [vec![0xff; random.below(16).saturating_sub(6)], vec![random.below(128) as u8 >> random.below(7)]].concat()
        };
        random.mutate(&mut bytes, 50, number);
        let sum =
            bytes.iter().fold(0xcbf29ce484222325u64, |sum, &byte| (sum ^ u64::from(byte)).wrapping_mul(0x100000001b3));
        let circuit = Circuit::load(context, &[bytes, sum.to_le_bytes().into()].concat())?;
        let f = Poly::from_integers(circuit.ring(), &[1; 6][..*random.pick(&[1, 2, 3, 6])])?;
        _ = circuit.evaluate(&[&f, &f]);
        _ = circuit.write_c(&mut |_| {});
        circuit.write_dot(&mut |_| {})
    });
}
