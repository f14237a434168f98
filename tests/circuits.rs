//! Circuits against the sequential algorithms, their files and exports, programs, and threads.

#![cfg(feature = "std")]

use std::process::Command;

use polykern::{Circuit, Context, DecomposeAlgorithm, Design, Poly, Program, Ring, Status};

fn rings<'c>(context: &'c Context) -> Vec<Ring<'c>> {
    let (two, three) = (Ring::gf2(context).unwrap(), Ring::zp(context, 3).unwrap());
    let extensions = [Ring::gf(&two, 2), Ring::gf(&three, 2)];
    let others = [
        Ring::zp(context, 998244353),
        Ring::zp(context, u64::MAX - 58),
        Ring::zp_limbs(context, &[13, 1]),
        Ring::rationals(context),
    ];
    [two, three].into_iter().chain(extensions.into_iter().chain(others).map(Result::unwrap)).collect()
}

/// A monic polynomial with small coefficients, which over an extension involve the generator.
fn monic<'c>(ring: &Ring<'c>, degree: usize, seed: &mut u64) -> Poly<'c> {
    let mut next = || {
        *seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1);
        *seed >> 61
    };
    let a = if ring.degree() > 1 { "a" } else { "0" };
    let terms: String = (0..degree).map(|power| format!("+({}+{}*{a})*x^{power}", next(), next())).collect();
    ring.parse(&format!("x^{degree}{terms}")).unwrap()
}

fn bytes(circuit: &Circuit) -> Vec<u8> {
    let mut saved = Vec::new();
    circuit.save(&mut |bytes| saved.extend(bytes)).unwrap();
    saved
}

fn text(write: impl FnOnce(&mut dyn FnMut(&str)) -> Result<(), polykern::Error>) -> String {
    let mut text = String::new();
    write(&mut |piece| text.push_str(piece)).unwrap();
    text
}

#[test]
fn a_saved_circuit_agrees_with_the_sequential_split() {
    let (context, seed) = (Context::new(), &mut 1);
    for ring in rings(&context) {
        for (outer, inner) in [(1, 3), (2, 1), (2, 3), (3, 2), (5, 2)] {
            let built = Circuit::build(&ring, Design::Outer { degree: outer * inner, outer });
            if ring.characteristic() == [outer as u64] {
                assert_eq!(built.unwrap_err().status(), Status::Wild);
                continue;
            }
            let circuit = Circuit::load(&context, &bytes(&built.unwrap())).unwrap();
            let mut inputs = Vec::new();
            for _ in 0..3 {
                let f = monic(&ring, outer, seed)
                    .compose(&monic(&ring, inner, seed))
                    .unwrap()
                    .mul(&ring.parse("-1").unwrap())
                    .unwrap();
                inputs.extend([f.add(&monic(&ring, 1, seed)).unwrap(), monic(&ring, outer * inner, seed), f]);
            }
            for (f, found) in inputs.iter().zip(circuit.evaluate(&inputs.iter().collect::<Vec<_>>()).unwrap().iter()) {
                assert_eq!(**found, *f.decompose_outer(outer).unwrap().map_or(vec![], Vec::from), "{ring:?} {f}");
            }
            assert_eq!(circuit.evaluate(&[&monic(&ring, 1, seed)]).unwrap_err().status(), Status::InvalidArgument);
        }
    }
}

#[test]
fn the_complete_circuit_finds_the_first_chain() {
    let (context, seed) = (Context::new(), &mut 2);
    for (p, shapes) in [
        (65521, &[&[2, 2, 3][..], &[3, 2, 2], &[4, 3], &[2, 6], &[12]][..]),
        (65521, &[&[2, 2, 2, 2], &[4, 2, 2], &[2, 8]]),
        (2, &[&[3, 3], &[9]]),
        (5, &[&[7]]),
        (5, &[&[1]]),
    ] {
        let ring = Ring::zp(&context, p).unwrap();
        let degree = shapes[0].iter().product();
        let circuit = Circuit::build(&ring, Design::Complete { degree }).unwrap();
        let composed = |shape: &&[usize]| {
            shape.iter().fold(ring.parse("x").unwrap(), |g, &degree| g.compose(&monic(&ring, degree, seed)).unwrap())
        };
        for f in shapes.iter().map(composed).chain([ring.parse(&format!("3x^{degree} + 1")).unwrap()]) {
            assert_eq!(*circuit.evaluate(&[&f]).unwrap()[0], *f.decompose().unwrap().components());
            assert_eq!(f.decompose_with(DecomposeAlgorithm::Parallel), f.decompose());
        }
    }
}

#[test]
fn roots_and_digits_are_those_of_the_definitions() {
    let (context, seed) = (Context::new(), &mut 3);
    for ring in rings(&context) {
        let (x, one) = (ring.parse("x").unwrap(), ring.parse("1").unwrap());
        let root = monic(&ring, 5, seed).mul(&x).unwrap().add(&one).unwrap();
        let [_, series] = root.pow(5).unwrap().div_rem(&x.pow(7).unwrap()).unwrap();
        let circuit = Circuit::build(&ring, Design::Root { degree: 6, order: 5 }).unwrap();
        assert_eq!(*circuit.evaluate(&[&series]).unwrap()[0], [root]);
        let (f, h) = (monic(&ring, 7, seed), monic(&ring, 3, seed));
        let circuit = Circuit::build(&ring, Design::Taylor { degree: 7, base: 3 }).unwrap();
        assert_eq!(circuit.evaluate(&[&f, &h]).unwrap()[0], f.taylor(&h).unwrap());
    }
}

#[test]
fn each_doubling_adds_about_as_many_levels() {
    let context = Context::new();
    let ring = Ring::zp(&context, 998244353).unwrap();
    let designs: [fn(usize) -> Design; 2] =
        [|n| Design::Root { degree: n - 1, order: 3 }, |n| Design::Taylor { degree: n, base: 2 }];
    for design in designs {
        let depths = [4, 8, 16, 32].map(|n| Circuit::build(&ring, design(n)).unwrap().depth());
        assert!(depths[3] - depths[2] <= depths[1] - depths[0] + 1, "{depths:?}");
    }
}

/// Puts the checksum right after an edit.
fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.truncate(bytes.len() - 8);
    let sum =
        bytes.iter().fold(0xcbf29ce484222325u64, |sum, &byte| (sum ^ u64::from(byte)).wrapping_mul(0x100000001b3));
    [bytes, sum.to_le_bytes().into()].concat()
}

#[test]
fn damaged_files_and_huge_designs_are_refused() {
    let context = Context::new();
    let ring = Ring::zp(&context, 101).unwrap();
    let saved = bytes(Program::parse(&ring, "f = x*y", None).unwrap().circuit());
    let refusal = |bytes: &[u8]| Circuit::load(&context, bytes).unwrap_err().to_string();
    assert!((0..saved.len()).all(|len| refusal(&saved[..len]).contains("truncated")));
    let edited = |at: usize, byte: u8| [&saved[..at], &[byte], &saved[at + 1..]].concat();
    assert!(refusal(&edited(17, 2)).contains("version 2"));
    assert!(refusal(&edited(30, 77)).contains("corrupt"));
    assert!(refusal(&sealed(edited(saved.len() - 12, 2))).contains("cyclic"));
    assert!(refusal(b"x^2 + 1").contains("not a circuit"));
    let build = |degree| Circuit::build(&ring, Design::Outer { degree, outer: 2 }).unwrap_err();
    assert_eq!(
        [build(1 << 30).status(), build(4000).status(), build(7).status()],
        [Status::Limit, Status::Limit, Status::InvalidArgument]
    );
    context.set_memory_limit(Some(1 << 20));
    assert!(build(100).to_string().contains("memory limit"));
}

#[test]
fn a_file_of_the_first_version_still_opens() {
    let context = Context::new();
    let circuit = Circuit::load(&context, include_bytes!("data/version-1.circuit")).unwrap();
    let f = circuit.ring().parse("(x^2 + a*x)^2 + 1").unwrap();
    assert_eq!(format!("{:?}", &*circuit.evaluate(&[&f]).unwrap()[0]), "[x^2 + 1, x^2 + a*x]");
}

#[test]
fn exported_c_gives_the_same_answer() {
    let (context, seed) = (Context::new(), &mut 4);
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    for ring in rings(&context).iter().filter(|ring| !ring.characteristic().is_empty()) {
        let outer = if ring.characteristic() == [2] { 3 } else { 2 };
        let circuit = Circuit::build(ring, Design::Outer { degree: 2 * outer, outer }).unwrap();
        let f = monic(ring, outer, seed).compose(&monic(ring, 2, seed)).unwrap();
        let halves = |poly: &Poly| {
            let (p, mut words) = (ring.characteristic(), [0; 64]);
            poly.to_words(&mut words).unwrap();
            let words = &words[..(poly.degree().unwrap() + 1) * ring.words_per_coefficient()];
            let limbs = (64 * p.len() - p[p.len() - 1].leading_zeros() as usize).div_ceil(32);
            let residues = words.chunks(p.len()).flat_map(|residue| match p {
                [2] => (0..ring.degree()).map(|bit| residue[0] >> bit & 1).collect::<Vec<_>>(),
                _ => (0..limbs).map(|at| residue[at / 2] >> (at % 2 * 32) & 0xffff_ffff).collect(),
            });
            residues.map(|word| format!("{word}u,")).collect::<String>()
        };
        let expected: String = f.decompose_outer(outer).unwrap().unwrap().iter().map(halves).collect();
        let main = format!(
            "int main(void) {{ static element w[WIRES]; uint32_t in[] = {{{}}}, want[] = {{{expected}}}, out[OUTPUTS * IO_WORDS];
            return polykern_circuit(out, in, w) || sizeof out != sizeof want || memcmp(out, want, sizeof out); }}",
            halves(&f)
        );
        std::fs::write(folder.join("circuit.c"), text(|out| circuit.write_c(out)) + &main).unwrap();
        let flags = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "circuit.c", "-o", "circuit"];
        assert!(Command::new("cc").current_dir(folder).args(flags).status().unwrap().success());
        assert!(Command::new(folder.join("circuit")).status().unwrap().success(), "{ring:?}");
    }
}

#[test]
fn names_stay_text_in_exports() {
    let context = Context::new();
    let saved = bytes(Program::parse(&Ring::zp(&context, 7).unwrap(), "f = abcd + int", None).unwrap().circuit());
    let at = saved.windows(4).position(|name| name == b"abcd").unwrap();
    let circuit = Circuit::load(&context, &sealed([&saved[..at], b"\"*/\\", &saved[at + 4..]].concat())).unwrap();
    for export in [text(|out| circuit.write_c(out)), text(|out| circuit.write_dot(out))] {
        assert!(export.contains("(U+0022)(U+002A)(U+002F)(U+005C)"));
    }
}

/// The value of a program at a point that depends on the variables' names alone.
fn value<'c>(program: &Program<'c>, round: u64) -> Poly<'c> {
    let ring = program.circuit().ring();
    let point = |name: &str| {
        monic(ring, 1, &mut name.bytes().fold(round, |seed, byte| 131 * seed + u64::from(byte))).coefficient(0).unwrap()
    };
    let point: Vec<_> = program.variables().map(point).collect();
    program.circuit().evaluate(&point.iter().collect::<Vec<_>>()).unwrap()[0][0].try_clone().unwrap()
}

#[test]
fn programs_decompose_without_being_expanded() {
    let context = Context::new();
    for ring in rings(&context) {
        // The top form of u v is zero at every point of GF(2), and the square in the last line cancels.
        let steps = "u = x*y*(x + y) + t1\nv = z + 1 # a comment\nw = u^5*v^5 + u*v + 1\n";
        for (last, degrees) in
            [("f = w", &[5][..]), ("f = (w + 1)^2 - w^2 + w", &[5]), ("f = w + x", &[]), ("f = (x + y)^7", &[7])]
        {
            let f = Program::parse(&ring, &format!("{steps}{last}"), None).unwrap();
            let (outer, inner) = f.decompose().unwrap();
            let degrees = if ring.characteristic() == [3] && last.contains("w^2") { &[] } else { degrees };
            assert_eq!(
                outer.components().iter().map(|g| g.degree().unwrap()).collect::<Vec<_>>(),
                degrees,
                "{ring:?} {last}"
            );
            let Some(inner) = inner else { continue };
            let inner = Program::parse(&ring, &text(|out| inner.write_text(out)), None).unwrap();
            for round in 0..6 {
                assert_eq!(outer.components()[0].evaluate(&value(&inner, round)).unwrap(), value(&f, round));
            }
        }
    }
}

#[test]
fn a_bad_program_is_refused_at_its_place() {
    let context = Context::new();
    let ring = Ring::integers(&context).unwrap();
    for (source, at, cause) in [
        ("f = g + 1\ng = x", 4, "undefined"),
        ("f = f", 4, "undefined"),
        ("f = y", 4, "undefined"),
        ("f = 2x", 5, "operator"),
        ("f = x^2^3", 7, "operator"),
        ("f = x^-1", 5, "exponent"),
        ("f = 1/x", 5, "constant"),
        ("f = x//2 + 1", 5, "comment"),
        ("f = x/0", 5, "zero"),
        ("f = (x", 4, "never closed"),
        ("f = 9^99999999", 5, "limit"),
        ("x + 1", 0, "name and ="),
    ] {
        let error = Program::parse(&ring, source, Some(&["x"])).unwrap_err();
        assert!(error.offset() == Some(at) && error.to_string().contains(cause), "{source}: {error}");
    }
    assert_eq!(Program::parse(&ring, "f = x + I", None).unwrap_err().offset(), Some(8));
    assert!(Program::parse(&ring, "f = x10 + x2 + x1", None).unwrap().variables().eq(["x1", "x2", "x10"]));
    assert_eq!(
        Program::parse(&ring, &format!("f = {}", "x".repeat(257)), None).unwrap_err().error().status(),
        Status::Limit
    );
    let signs = Program::parse(&ring, "f = -2^2 - -3*(1 - 2)/6", None).unwrap();
    assert_eq!(value(&signs, 0).to_string(), "-9/2");
    assert_eq!(Program::parse(&ring, "f = x^5000*y", None).unwrap().decompose().unwrap_err().status(), Status::Limit);
}

#[test]
fn threads_change_no_answer() {
    let answers = [1, 3].map(|threads| {
        let (context, seed) = (Context::new(), &mut 5);
        context.set_threads(threads).unwrap();
        let (field, z) = (Ring::zp(&context, (1 << 61) - 1).unwrap(), Ring::integers(&context).unwrap());
        let f = monic(&field, 150, seed).compose(&monic(&field, 300, seed)).unwrap();
        let square = monic(&z, 1500, seed).add(&z.parse("7^99").unwrap()).unwrap().pow(2).unwrap();
        let circuit = Circuit::build(&field, Design::Outer { degree: 36, outer: 6 }).unwrap();
        let small = monic(&field, 6, seed).compose(&monic(&field, 6, seed)).unwrap();
        let over_z = monic(&z, 6, seed).compose(&monic(&z, 4, seed)).unwrap();
        let values = monic(&field, 400, seed).evaluate_each(&f, 1000);
        assert_eq!(f.decompose().unwrap().components().len(), 2);
        let answer = format!(
            "{:?}",
            (
                f.decompose_with(DecomposeAlgorithm::Parallel),
                square.squarefree(),
                circuit.evaluate(&[&small; 3]),
                over_z.decompose_with(DecomposeAlgorithm::Parallel),
                values
            )
        );
        context.set_memory_limit(Some(context.bytes_in_use() + 100_000));
        assert!(f.decompose_with(DecomposeAlgorithm::Parallel).unwrap_err().to_string().contains("memory limit"));
        answer
    });
    assert!(answers[0] == answers[1] && !answers[0].contains("Err"));
}
