//! Every operation, over every ring, runs out of memory at each allocation and is cancelled at each poll.
//! Each time the status is right, nothing leaks, and the context then still gives the answer.

#![cfg(feature = "std")]
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicUsize, Ordering};

use polykern::{
    Circuit, Context, DecomposeAlgorithm, Design, Error, Evidence, Format, Inexact, InexactAlgorithm, Poly, Program,
    RationalFunction, Ring, SquarefreeAlgorithm, Status, Text, Tolerance,
};

type Operation = for<'c> fn(&Poly<'c>, &Poly<'c>) -> Result<Vec<Poly<'c>>, Error>;
type Constructor = for<'c> fn(&'c Context) -> Result<Ring<'c>, Error>;

const F: &str = "(x^3 + x)^2 (x^3 + x + 1)^3";
const G: &str = "x^3 + x";

/// Each takes F and G, and gives the polynomials of its result.
const OPERATIONS: &[(&str, Operation)] = &[
    ("add", |f, g| copies([&f.add(g)?, &f.sub(g)?])),
    ("mul", |f, g| copies([&f.mul(g)?, &g.pow(5)?, &f.derivative()?])),
    ("div_rem", |f, g| copies(&f.div_rem(g)?)),
    ("gcd", |f, g| copies([&f.gcd(g)?])),
    ("gcd_with_cofactors", |f, g| copies(&f.gcd_with_cofactors(g)?.1)),
    ("compose", |f, g| copies([&f.compose(g)?])),
    ("taylor", |f, g| copies(f.taylor(g)?.iter())),
    ("squarefree", |f, _| factors(f.squarefree()?)),
    ("musser", |f, _| factors(f.squarefree_with(SquarefreeAlgorithm::Musser)?)),
    ("tobey_horowitz", |f, _| factors(f.squarefree_with(SquarefreeAlgorithm::TobeyHorowitz)?)),
    ("is_squarefree", |f, g| copies([if f.is_squarefree()? { f } else { g }])),
    ("radical", |f, _| copies([&f.radical()?])),
    ("root", |f, _| copies(&f.pow(2)?.root(2)?)),
    ("decompose", |f, _| copies(f.decompose()?.components())),
    ("decompose_outer", |f, _| copies(f.decompose_outer(5)?.iter().flatten())),
    ("decompose_all", |f, _| copies(f.decompose_all()?.iter().flat_map(|chain| chain.components()))),
    ("copy_to", |f, _| copies([&f.copy_to(f.ring())?])),
    ("write_text", |f, _| f.write_text(&[], &mut |_| {}).and_then(|()| copies([f]))),
    ("product", |f, _| {
        let product = Text::parse_in(f.ring(), F, Format::Infix)?.product(0, f.ring())?;
        factors(product.squarefree_with(SquarefreeAlgorithm::Auto)?)
    }),
    ("decompose_parallel", |f, _| copies(f.decompose_with(DecomposeAlgorithm::Parallel)?.components())),
    ("circuit", |_, g| {
        let (circuit, one) = (Circuit::build(g.ring(), Design::Root { degree: 3, order: 5 })?, g.pow(0)?);
        circuit.save(&mut |_| {}).and_then(|()| circuit.write_dot(&mut |_| {}))?;
        if !g.ring().characteristic().is_empty() {
            circuit.write_c(&mut |_| {})?;
        }
        copies(circuit.evaluate(&[&g.add(&one)?])?[0].iter())
    }),
    ("program", |f, _| {
        let program = Program::parse(f.ring(), "f = (x*y)^2", None)?;
        program.write_text(&mut |_| {})?;
        // A small field would spend the sweep on finding its extension.
        if f.ring().characteristic().len() == 2 { copies(program.decompose()?.0.components()) } else { copies([f]) }
    }),
    ("lcm", |f, g| copies([&f.lcm(g)?, &f.evaluate(&g.coefficient(1)?)?])),
    ("values", |f, g| copies(f.values(&[&g.coefficient(0)?, &g.coefficient(1)?, &f.coefficient(6)?])?.iter())),
    ("names", |f, _| {
        let ring = f.ring().with_names(&["t"])?;
        copies([&ring.parse("(t + 1) t + 1")?.mul(&ring.variable("t")?)?.copy_to(f.ring())?])
    }),
    ("cancel", |f, g| copies(g.cancel(f)?.mul(&g.cancel(f)?)?.denominator().iter().map(|(poly, _)| poly))),
    ("basis", |f, g| copies(f.ring().basis(&[f, g])?.elements())),
    ("apart", |f, g| copies(g.apart(f)?.terms().map(|(numerator, ..)| numerator))),
    ("factor", |f, _| factors(f.factor()?)),
    ("roots", |f, _| factors(f.roots()?)),
    ("is_irreducible", |f, g| copies([if g.is_irreducible()? { f } else { g }])),
    ("apart_complete", |f, g| copies(g.apart_complete(f, 0)?.terms().map(|(numerator, ..)| numerator))),
    ("hermite", |_, g| copies(&g.derivative()?.hermite(g)?)),
    ("wild", |_, g| {
        let f = g.mul(g)?.add(g)?;
        let (one, pair, all) = (f.decompose_wild()?, f.decompose_wild_outer(2)?, f.decompose_wild_all()?);
        copies(one.components().iter().chain(pair.iter().map(|pair| &pair.inner)).chain(all[0].components()))
    }),
    ("separate_wild", |_, g| {
        copies(g.pow(2)?.separate_wild(&g.pow(2)?, None, false)?.factors().iter().map(|it| it.h2()))
    }),
    ("rational_chain", |_, g| {
        let h = g.ring().parse_rational("x + 1/x")?;
        let f = h.compose(&h)?;
        let (one, pair, all) = (f.decompose()?, f.decompose_outer(2)?, f.decompose_all()?);
        copies(one.iter().chain(pair.iter().flatten()).chain(&all[0]).map(|part| part.numerator()))
    }),
    ("express", |f, g| copies([if f.express(&g.pow(2)?, &g.pow(2)?.add(g)?)?.is_some() { f } else { g }])),
    ("separate", |f, _| copies(f.separate(f, None, true)?.factors().iter().map(|factor| factor.h2()))),
];

/// As [`OPERATIONS`], and in several variables too.
const EVERYDAY: &[(&str, Operation)] = &[
    ("coefficients", |f, g| copies(f.coefficients_in(0)?.iter().chain([&f.leading_coefficient_in(0)?, &g.negated()?]))),
    ("pseudo_remainder", |f, g| copies([&f.pseudo_remainder(&g.partial_derivative(0)?.add(g)?, 0)?])),
    ("resultant", |f, g| copies([&f.add(&g.pow(0)?)?.resultant(g, 0)?, &g.discriminant(0)?])),
    ("subresultants", |f, g| copies(f.partial_derivative(0)?.subresultants(g, 0)?.iter())),
    ("substitute", |f, g| copies([&f.substitute(&[(0, g)])?])),
    ("divide", |f, g| copies([&f.divide(g)?.remainder])),
    ("content", |f, g| copies([&f.content_in(0)?.primitive, if f.is_divisible_by(g)? { f } else { g }])),
    ("quotient", |f, _| {
        let [n, d] = Text::parse_in(f.ring(), "-(1/x + 1)^3 / (x + 1)", Format::Infix)?.quotient(0, f.ring())?;
        copies(n.iter().chain(d.iter()).map(|(base, _)| base))
    }),
    ("rational", |f, g| {
        let (own, read) = (RationalFunction::new(g, f)?, f.ring().parse_rational("1/x + x^-2")?);
        let whole = (&own + &read - &own.pow(-1)?)?.div(&read)?.negated()?;
        whole.write_text(&[], &mut |_| {}).and_then(|()| copies([whole.numerator(), whole.denominator()]))
    }),
    ("lift", |f, _| {
        let is_modular = f.ring().degree() == 1 && !f.ring().characteristic().is_empty();
        if is_modular { copies([&f.lift_to(f.ring())?]) } else { copies([f]) }
    }),
];

/// As [`OPERATIONS`], over finite fields alone.
const FINITE_OPERATIONS: &[(&str, Operation)] = &[
    ("distinct_degrees", |f, _| factors(f.distinct_degrees()?)),
    ("order", |f, g| copies([if g.derivative()?.order(&[])?.is_primitive() { f } else { g }])),
    ("evaluate_each", |f, g| copies([&f.evaluate_each(g, 5)?])),
    ("pow_mod", |f, g| copies([&g.pow_mod(&[77], f)?])),
    ("extended_gcd", |f, g| copies(&f.extended_gcd(&g.derivative()?, None)?)),
    ("minimal_polynomial", |f, _| copies([&f.minimal_polynomial(16)?])),
];

/// Those that need no gcd, and so work modulo a composite.
const WITHOUT_GCDS: &str = "add mul div_rem compose taylor decompose decompose_outer decompose_all decompose_parallel \
                            copy_to write_text values names evaluate_each pow_mod coefficients pseudo_remainder \
                            substitute divide lift";

/// Those that work modulo a composite in several variables.
const IN_SEVERAL: &str = "multinomial recurrence names terms coefficients pseudo_remainder substitute divide lift";

fn operations(ring: &str) -> impl Iterator<Item = &'static (&'static str, Operation)> {
    let all = OPERATIONS.iter().chain(EVERYDAY).chain(if matches!(ring, "Q" | "Z") { &[] } else { FINITE_OPERATIONS });
    all.filter(move |(name, _)| !ring.starts_with("Z/") || WITHOUT_GCDS.split(' ').any(|other| other == *name))
}

const RINGS: &[(&str, Constructor)] = &[
    ("Z_3", |context| Ring::zp(context, 3)),
    ("a 61-bit prime", |context| Ring::zp(context, (1 << 61) - 1)),
    ("GF(2)", |context| Ring::gf2(context)),
    ("GF(2^8)", |context| Ring::gf(&Ring::gf2(context)?, 8)),
    ("GF(7^2)", |context| Ring::gf(&Ring::zp(context, 7)?, 2)),
    ("a 65-bit prime", |context| Ring::zp_limbs(context, &[13, 1])),
    ("Q", |context| Ring::rationals(context)),
    ("Z", |context| Ring::integers(context)),
    ("Z/77", |context| Ring::zn(context, 77)),
    ("Z/(2^64 + 1)", |context| Ring::zn_limbs(context, &[1, 1])),
];

/// The rings with gcds.
fn domains() -> impl Iterator<Item = &'static (&'static str, Constructor)> {
    RINGS.iter().filter(|(name, _)| !name.starts_with("Z/"))
}

thread_local! {
    /// Allocations count this down to 1, and then all fail: a context tries a second time after giving memory back.
    static COUNTDOWN: Cell<usize> = const { Cell::new(0) };
}

struct Failing;

// SAFETY: every request goes to the system's allocator or is refused.
unsafe impl GlobalAlloc for Failing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let fails = COUNTDOWN.get() == 1;
        COUNTDOWN.set(COUNTDOWN.get().saturating_sub((!fails).into()));
        // SAFETY: the caller's promise.
        if fails { std::ptr::null_mut() } else { unsafe { System.alloc(layout) } }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Failing = Failing;

/// Runs the test's own allocations, which must not fail.
fn exempt<T>(work: impl FnOnce() -> T) -> T {
    let left = COUNTDOWN.take();
    let done = work();
    COUNTDOWN.set(left);
    done
}

fn copies<'p, 'c: 'p>(polys: impl IntoIterator<Item = &'p Poly<'c>>) -> Result<Vec<Poly<'c>>, Error> {
    exempt(|| polys.into_iter().map(Poly::try_clone).collect())
}

fn factors(factors: polykern::Factors) -> Result<Vec<Poly>, Error> {
    copies(factors.iter().map(|(poly, _)| poly))
}

/// For each operation and ring, runs `attempt` with n = 0, 1, .. until it gives the answer of an undisturbed run.
/// It passes the check a context, and a switch that turns the n-th disturbance on and off.
fn sweep(expected: Status, attempt: impl Fn(usize, &dyn Fn(&Context, &dyn Fn(bool)) -> bool) -> bool) {
    let mut most_failures = 0;
    for (ring_name, constructor) in RINGS {
        for (name, operation) in operations(ring_name) {
            let check = |context: &Context, disturb: &dyn Fn(bool)| {
                let ring = constructor(context).unwrap();
                let (f, g) = (ring.parse(F).unwrap(), ring.parse(G).unwrap());
                context.trim();
                let before = context.bytes_in_use();
                disturb(true);
                let outcome = operation(&f, &g);
                disturb(false);
                let (answer, done) = (operation(&f, &g).unwrap(), outcome.is_ok());
                match outcome {
                    Ok(polys) => assert_eq!(polys, answer, "{name} over {ring_name}"),
                    Err(error) => assert_eq!(error.status(), expected, "{name} over {ring_name}"),
                }
                drop(answer);
                context.trim();
                assert_eq!(context.bytes_in_use(), before, "{name} over {ring_name} leaks");
                done
            };
            let ends = (0..100_000).position(|n| attempt(n, &check));
            most_failures = most_failures.max(ends.unwrap_or_else(|| panic!("{name} over {ring_name} never ends")));
        }
    }
    assert!(most_failures >= 10, "the disturbance is not felt");
}

#[test]
fn each_call_to_the_heap_may_fail() {
    sweep(Status::OutOfMemory, |n, check| check(&Context::new(), &|on| COUNTDOWN.set(if on { n + 1 } else { 0 })));
}

#[test]
fn every_memory_limit_gives_the_answer_or_a_status() {
    sweep(Status::OutOfMemory, |n, check| {
        let context = Context::new();
        check(&context, &|on| context.set_memory_limit(on.then(|| context.bytes_in_use() + 16 * n + n * n)))
    });
}

#[test]
fn each_poll_may_cancel() {
    sweep(Status::Cancelled, |n, check| {
        let left = AtomicUsize::new(usize::MAX);
        let stop = || left.fetch_sub(1, Ordering::Relaxed) == 0;
        let context = Context::new();
        context.set_cancel(&stop);
        check(&context, &|on| left.store(if on { n } else { usize::MAX }, Ordering::Relaxed))
    });
}

#[test]
fn every_buffer_gives_the_answer_or_a_status() {
    let mut buffer = vec![MaybeUninit::uninit(); 1 << 17];
    for (ring_name, constructor) in RINGS {
        let heap = Context::new();
        let ring = constructor(&heap).unwrap();
        if ring.characteristic().is_empty() {
            assert_eq!(constructor(&Context::with_buffer(&mut buffer)).unwrap_err().status(), Status::Unsupported);
            continue;
        }
        for (name, operation) in operations(ring_name) {
            let answer = operation(&ring.parse(F).unwrap(), &ring.parse(G).unwrap()).unwrap();
            let fits = (0..1000).map(|n| 29 * n + n * n / 10).any(|bytes| {
                let context = Context::with_buffer(&mut buffer[bytes % 8..][..bytes]);
                let run = || constructor(&context).and_then(|small| operation(&small.parse(F)?, &small.parse(G)?));
                let outcome =
                    run().and_then(|polys| polys.iter().map(|f| f.copy_to(&ring)).collect::<Result<Vec<_>, _>>());
                context.trim();
                assert_eq!(context.bytes_in_use(), 0, "{name} over {ring_name} leaks");
                outcome
                    .map(|polys| assert_eq!(polys, answer))
                    .map_err(|error| assert_eq!(error.status(), Status::OutOfMemory))
                    .is_ok()
            });
            assert!(fits, "{name} over {ring_name} fits no buffer");
        }
    }
}

/// Fails the n-th allocation of `is_right` for each n of `moments` until it ends, and then likewise the n-th poll.
fn disturb(
    name: &str,
    context: &Context,
    moments: impl Iterator<Item = usize> + Clone,
    is_right: impl Fn() -> Result<bool, Error>,
) {
    thread_local! {
        static POLLS: Cell<usize> = const { Cell::new(usize::MAX) };
    }
    for status in [Status::OutOfMemory, Status::Cancelled] {
        let ends = moments.clone().any(|n| {
            context.trim();
            let before = context.bytes_in_use();
            context.set_cancel(&|| POLLS.replace(POLLS.get().wrapping_sub(1)) == 0);
            POLLS.set(if status == Status::Cancelled { n } else { usize::MAX });
            COUNTDOWN.set(if status == Status::OutOfMemory { n + 1 } else { 0 });
            let outcome = is_right().map_err(|error| error.status());
            COUNTDOWN.set(0);
            context.clear_cancel();
            context.trim();
            assert_eq!(context.bytes_in_use(), before, "{name} leaks");
            assert!(outcome == Ok(true) || outcome == Err(status), "{name}: {outcome:?}");
            outcome.is_ok()
        });
        assert!(ends, "{name} never ends");
    }
}

#[test]
fn operations_in_several_variables_may_fail_at_each_allocation_and_poll() {
    use polykern::GcdAlgorithm::{Brown, Ez, Sparse};
    let operations: &[(&str, Operation)] = &[
        ("arithmetic", |f, g| copies(&f.mul(g)?.sub(&g.pow(2)?)?.div_exact(g)?)),
        ("chunks", |f, g| copies(&f.pow(3)?.mul(&g.pow(9)?)?.div_exact(&g.pow(8)?)?)),
        ("multinomial", |f, _| copies([&f.ring().parse("x + 2y + 1")?.pow(5)?])),
        ("recurrence", |f, _| copies([&f.ring().parse("x^2*y + 2x*y + x + y^2 + 3")?.pow(24)?])),
        ("brown", |f, g| copies(&f.gcd_with(g, Brown)?.1)),
        ("sparse", |f, g| copies(&f.gcd_with(g, Sparse)?.1)),
        ("ez", |f, g| copies(&f.gcd_with(g, Ez)?.1)),
        ("squarefree", |f, _| factors(f.squarefree()?)),
        ("factor", |f, _| {
            factors(
                f.ring().with_variables(3)?.parse("(x^2*y + y^2*z^2 + x + z) (x^2 + x*y*z + y^2*z^2 + 1)")?.factor()?,
            )
        }),
        ("apart_complete", |f, g| copies(g.apart_complete(&f.mul(f)?, 0)?.terms().map(|(numerator, ..)| numerator))),
        ("ez_yun", |f, _| factors(f.squarefree_in(1, SquarefreeAlgorithm::EzYun)?)),
        ("root", |_, g| copies(&g.pow(2)?.root(2)?)),
        ("decompose", |f, g| copies(f.ring().parse("x^2 + x")?.compose(g)?.decompose()?.components())),
        ("wild", |f, g| copies(f.ring().parse("x^3 + x")?.compose(g)?.decompose_wild_all()?[0].components())),
        ("parallel", |_, g| copies(g.pow(6)?.decompose_with(DecomposeAlgorithm::Parallel)?.components())),
        ("names", |f, _| {
            let ring = f.ring().with_names(&["y", "t", "x"])?;
            copies([&f.copy_to(&ring)?.mul(&ring.variable("t")?)?.add(&ring.parse("t - y")?)?])
        }),
        ("terms", |f, _| f.write_text(&[], &mut |_| {}).and_then(|()| copies([&f.copy_to(f.ring())?]))),
    ];
    for ((ring_name, constructor), (name, operation)) in [0, 1, 6, 7, 8]
        .iter()
        .flat_map(|&ring| operations.iter().chain(EVERYDAY).map(move |operation| (RINGS[ring], operation)))
        .filter(|((ring, _), (name, _))| !ring.starts_with("Z/") || IN_SEVERAL.split(' ').any(|other| other == *name))
    {
        let context = Context::new();
        let ring = constructor(&context).unwrap();
        let [f, g] = ["(x*y + y + 1)^2 (x + y)", "(x*y + y + 1) (x - y)"].map(|text| ring.parse(text).unwrap());
        let answer = operation(&f, &g).unwrap();
        // Every early disturbance, and a sample of the later ones.
        let moments = (0..10_000).map(|n| n + n * n / 64);
        disturb(&format!("{name} over {ring_name}"), &context, moments, || Ok(operation(&f, &g)? == answer));
    }
}

#[test]
fn number_fields_may_fail_at_each_allocation_and_poll() {
    let own: &[(&str, Operation)] = &[
        ("coordinate", |f, _| copies([&f.coordinate(1)?.copy_to(f.ring())?])),
        ("field", |f, _| {
            let modulus = f.coordinate(0)?.ring().with_variables(1)?.parse("2*b^3 - b - 3")?;
            copies([&Ring::number_field(&modulus, "b")?.parse("1/(b + 1)")?])
        }),
    ];
    let in_one: &[(&str, Operation)] = &[("extended_gcd", |f, g| copies(&f.extended_gcd(&g.derivative()?, None)?))];
    for (modulus, y) in [("a^2 - 5", "1"), ("a^2 - 5", "y"), ("2*a^4 + a + 1", "y")] {
        let context = Context::new();
        let ring = Ring::number_field(&Ring::rationals(&context).unwrap().parse(modulus).unwrap(), "a").unwrap();
        let texts = ["(x^2 + a*x + y)^2 (a*x + y/2) (x^2 - 5*y^2)", "(x^2 + a*x + y) (x + y)"];
        let [f, g] = texts.map(|text| ring.parse(&text.replace('y', y)).unwrap());
        let shared = OPERATIONS.iter().filter(|(name, _)| match y {
            "1" => !matches!(*name, "circuit" | "program"),
            _ => matches!(*name, "mul" | "gcd_with_cofactors" | "squarefree" | "factor"),
        });
        for (name, operation) in shared.chain(own).chain(if y == "1" { in_one } else { &[] }) {
            let (answer, moments) =
                (operation(&f, &g).unwrap(), std::iter::successors(Some(0), |n| Some(n + 1 + n / 8)));
            disturb(&format!("{name} modulo {modulus}"), &context, moments.take(150), || {
                Ok(operation(&f, &g)? == answer)
            });
        }
    }
}

#[test]
fn factoring_over_the_integers_may_fail_at_each_allocation_and_poll() {
    let texts = [
        "(x^4 - 10x^2 + 1)(3^90 x^3 + x + 7^40)(x - 5)",
        "x^18 + 27",
        "x^12 - 1",
        "(x - 1)^64 - 4",
        "(x^4 + x)^16 - 1",
    ];
    for text in texts {
        let context = Context::new();
        let f = Ring::integers(&context).unwrap().parse(text).unwrap();
        let (answer, moments) = (f.factor().unwrap(), (0..10_000).map(|n| n + n * n / 16));
        disturb(text, &context, moments, || Ok(f.factor()? == answer && f.roots()?.len() < answer.len()));
    }
}

#[test]
fn elimination_may_fail_at_each_allocation_and_poll() {
    let resultant: Operation = |f, g| copies([&f.resultant(g, 0)?]);
    let roots: Operation = |f, g| {
        let roots = f.real_roots_between(None, Some(g), 25)?;
        copies(roots.iter().map(|root| root.low()).chain([if f.count_real_roots(None, None)? > 3 { f } else { g }]))
    };
    let integral: Operation = |f, g| {
        let found = f.integrate(g)?;
        found.write_text(&[], &mut |_| {}).and_then(|()| copies(found.logarithms().iter().map(|log| log.argument())))
    };
    let dense = ["(x + y + 1)^8 + x^3*y + 2", "(x - y + 2)^7 + x*y^2 + x"];
    for (ring, texts, operation) in [
        ("Z_3", dense, resultant),
        ("a 61-bit prime", dense, resultant),
        ("GF(7^2)", dense, resultant),
        ("Z", dense, resultant),
        ("Z", ["(3x + 7)^12 + x", "(5x - 9)^11 + 1"], resultant),
        ("Q", ["(x^9 - 2 (101x - 1)^2) (x^2 - 2)^2 (2x - 1)", "1/2"], roots),
        ("Q", ["x^4 + 1", "(x^3 - 2) (x^2 + 3)^2 (x^2 - 5) x"], integral),
    ] {
        let context = Context::new();
        let (name, constructor) = RINGS.iter().find(|(name, _)| *name == ring).unwrap();
        let ring = constructor(&context).unwrap();
        let [f, g] = texts.map(|text| ring.parse(text).unwrap());
        let (answer, moments) = (operation(&f, &g).unwrap(), (0..10_000).map(|n| n + n * n / 16));
        disturb(&format!("{} over {name}", texts[0]), &context, moments, || Ok(operation(&f, &g)? == answer));
    }
}

#[test]
fn loading_a_circuit_may_fail_at_each_allocation_and_poll() {
    let save = |circuit: &Circuit| {
        let mut bytes = Vec::new();
        circuit.save(&mut |piece| bytes.extend(piece)).map(|()| bytes).unwrap()
    };
    for (name, constructor) in domains() {
        let design = Design::Root { degree: 3, order: 5 };
        let bytes = save(&Circuit::build(&constructor(&Context::new()).unwrap(), design).unwrap());
        let context = Context::new();
        disturb(&format!("loading over {name}"), &context, 0..100_000, || {
            let circuit = Circuit::load(&context, &bytes)?;
            context.clear_cancel();
            Ok(exempt(|| save(&circuit) == bytes))
        });
    }
}

#[test]
fn work_on_threads_may_fail_at_allocations_limits_and_polls() {
    use polykern::GcdAlgorithm::{Brown, Sparse};
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Trouble {
        Heap,
        Limit,
        Cancel,
    }
    let parallel: Operation = |f, _| copies(f.decompose_with(DecomposeAlgorithm::Parallel)?.components());
    let dense =
        ["((x + y + z + 1)^11 + x*y) ((x - y + z + 2)^11 + 3)", "((x + y + z + 1)^11 + x*y) ((x + y - z + 3)^11 + 5)"];
    let cases: [(usize, [&str; 2], Operation); 5] = [
        (1, ["((x^2 + x)^3 + x^2 + x)^2", G], parallel),
        (6, ["((x^2 + x)^3 + x^2 + x)^2", G], parallel),
        (6, ["((x*y + x)^3 + x*y + x)^2", G], parallel),
        (1, dense, |f, g| copies([&f.gcd_with(g, Brown)?.0])),
        (1, dense, |f, g| copies([&f.gcd_with(g, Sparse)?.0])),
    ];
    thread_local! {
        static HAS_POLLED: Cell<bool> = const { Cell::new(false) };
    }
    for (index, (ring, texts, operation)) in cases.into_iter().enumerate() {
        // Starting a thread takes the heap with no way to fail, so only the started ones meet a failing heap.
        let (left, countdown) = (AtomicUsize::new(usize::MAX), AtomicUsize::new(0));
        HAS_POLLED.set(true);
        let stop = || {
            if !HAS_POLLED.replace(true) {
                COUNTDOWN.set(countdown.load(Ordering::Relaxed));
            }
            left.fetch_sub(1, Ordering::Relaxed) == 0
        };
        let context = Context::new();
        context.set_cancel(&stop);
        let ring = RINGS[ring].1(&context).unwrap();
        let [f, g] = texts.map(|text| ring.parse(text).unwrap());
        let answer = operation(&f, &g).unwrap();
        context.set_threads(2).unwrap();
        for trouble in [Trouble::Heap, Trouble::Limit, Trouble::Cancel] {
            let status = if trouble == Trouble::Cancel { Status::Cancelled } else { Status::OutOfMemory };
            // Every early disturbance, and ever fewer of the later ones.
            let failures = std::iter::successors(Some(0), |n| Some(n + 1 + n / 4)).take(80).position(|n| {
                context.trim();
                let before = context.bytes_in_use();
                countdown.store(if trouble == Trouble::Heap { n + 1 } else { 0 }, Ordering::Relaxed);
                context.set_memory_limit((trouble == Trouble::Limit).then_some(before + 64 * n));
                left.store(if trouble == Trouble::Cancel { n } else { usize::MAX }, Ordering::Relaxed);
                let outcome = operation(&f, &g).map(|polys| assert!(polys == answer)).map_err(|error| error.status());
                context.trim();
                assert_eq!(context.bytes_in_use(), before, "case {index} leaks after {trouble:?}");
                assert!(outcome.is_ok() || outcome == Err(status), "case {index} after {trouble:?}: {outcome:?}");
                outcome.is_ok()
            });
            // A small task may have all its memory before it first polls.
            let must_fail = trouble != Trouble::Heap || texts == dense;
            assert!(failures >= Some(must_fail.into()), "case {index} after {trouble:?}: {failures:?}");
        }
    }
}

#[test]
fn inexact_operations_may_fail_at_each_allocation_and_poll() {
    type Operation = for<'c> fn(&Inexact<'c>, &Inexact<'c>, Tolerance) -> Result<Evidence, Error>;
    let (one, two) = ("(x - 0.3)^2 (x + 2); (x - 0.3) (x + I)", "(x + 0.3y)^2; (x + 0.3y) y");
    let (whole, powers) = ("(x - 0.3)^2 (x + 2) + 0; x - 0.3", "((x - 1)(x - 1.01)(x - 1.02))^2 + 0; 1");
    let operations: [(&str, Operation); 13] = [
        (whole, |f, g, within| Ok(f.gcd(g, within)?.evidence())),
        ("(x^2 + y^2) (x + 1) + 0; 1", |f, _, within| Ok(f.factor(within)?.evidence())),
        (powers, |f, _, within| Ok(f.factor(within)?.evidence())),
        (one, |f, g, within| f.plot(Some(g), within, &mut |_| {}).and_then(|()| Ok(f.factor(within)?.evidence()))),
        (one, |f, _, within| Ok(f.factor(within)?.evidence())),
        (one, |f, g, within| Ok(f.gcd(g, within)?.evidence())),
        (one, |f, g, within| Ok(f.gcd(g, within)?.evidence())),
        (two, |f, g, within| Ok(f.gcd(g, within)?.evidence())),
        (one, |f, _, within| Ok(f.squarefree_with(within, InexactAlgorithm::Asff1)?.evidence())),
        (one, |f, _, within| Ok(f.squarefree_with(within, InexactAlgorithm::Asff2)?.evidence())),
        (one, |f, _, within| Ok(f.roots(within)?.evidence())),
        (one, |f, g, within| Ok(g.cancel(f, within)?.evidence())),
        (one, |f, g, within| Ok(g.apart(f, within)?.evidence())),
    ];
    for (index, (source, operation)) in operations.into_iter().enumerate() {
        let within = if index % 2 == 0 { Tolerance::digits(9) } else { Tolerance::norm(1e-9) }.unwrap();
        let run = |context: &Context| {
            let text = Text::parse(context, source, Format::Infix)?;
            operation(&text.inexact(0)?, &text.inexact(1)?, within)
        };
        let answer = run(&Context::new()).unwrap();
        let context = Context::new();
        disturb(&format!("operation {index}"), &context, 0..100_000, || Ok(run(&context)? == answer));
    }
}

#[test]
fn below_degree_64_a_warm_context_asks_the_heap_for_nothing() {
    for (name, constructor) in domains() {
        let context = Context::new();
        let ring = constructor(&context).unwrap();
        let f = ring.parse("((x^7 + x + 1)^3 + x)^2 (x^3 + 2)^7").unwrap();
        let g = ring.parse("(x^9 + x^2 + x)^7 + x^9 + x^2 + x").unwrap();
        context.trim();
        let (before, work) =
            (context.bytes_in_use(), || f.squarefree().and(f.gcd_with_cofactors(&g)).and(g.decompose()).is_ok());
        assert!(work());
        assert_eq!(context.bytes_in_use(), before, "a table was built over {name}");
        COUNTDOWN.set(1);
        let is_done = work();
        COUNTDOWN.set(0);
        assert!(is_done, "the heap was used over {name}");
    }
}
