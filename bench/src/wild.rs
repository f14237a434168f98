//! Wild and rational decomposition, as a multiple of the time that FLINT takes to factor the numerator of f(x) - f(y).
//! Methods that start from those factors cannot be faster than that.

use fastrand::Rng;
use polykern::{Context, RationalFunction};

use crate::Outcome;
use crate::peers::Peer;
use crate::problem::{Domain, Operation, Problem, extension, integers, modulo};
use crate::timing::{least_seconds, shown};

const BUDGET: f64 = 0.1;

/// The degrees of the components, outermost first. With one, f is most likely indecomposable.
const SHAPES: &[&[usize]] = &[&[16], &[4, 4], &[64], &[8, 8], &[4, 4, 4], &[256], &[16, 16], &[4, 4, 4, 4]];

/// As [`SHAPES`], in characteristic 3.
const TERNARY: &[&[usize]] = &[&[27], &[3, 9], &[81], &[9, 9], &[243], &[9, 3, 9]];

struct Row<'a> {
    domain: Domain,
    degrees: &'a [usize],
    is_rational: bool,
}

impl Row<'_> {
    /// A composition of this shape, with a derivative.
    fn draw<'c>(&self, context: &'c Context, rng: &mut Rng) -> Outcome<RationalFunction<'c>> {
        let ring = self.domain.ring(context)?;
        let mut f = ring.parse_rational("x")?;
        for &degree in self.degrees {
            let inner = loop {
                let below = if self.is_rational { self.domain.dense(rng, degree - 1) } else { "1".into() };
                let h = ring.parse_rational(&format!("{}/{below}", self.domain.dense(rng, degree)))?;
                if h.numerator().degree() == Some(degree) && !h.numerator().derivative()?.is_zero() {
                    break h;
                }
            };
            f = f.compose(&inner)?;
        }
        Ok(f)
    }

    fn ours(&self, f: &RationalFunction) -> Outcome<f64> {
        if f.decompose()?.len() < self.degrees.len() {
            return Err(format!("a component was missed: {f}").into());
        }
        Ok(least_seconds(BUDGET, || drop(f.decompose())))
    }

    fn flint(&self, f: &RationalFunction) -> Outcome<f64> {
        let (domain, [n, d]) = (Domain { variables: "xy", ..self.domain }, [f.numerator(), f.denominator()]);
        let operands =
            format!("({n})*({}) - ({})*({d})", d.to_string().replace('x', "y"), n.to_string().replace('x', "y"));
        let polys = domain.read(n.ring(), &operands)?;
        let problem = Problem { label: String::new(), domain, operation: Operation::Factor, operands };
        Ok(Peer::Flint.run(&problem, &polys, Some(BUDGET))?.seconds)
    }

    fn label(&self) -> String {
        self.degrees.iter().map(usize::to_string).collect::<Vec<_>>().join(" o ")
    }
}

pub fn run(seed: u64) -> Outcome {
    let (context, mut rng) = (Context::new(), Rng::with_seed(seed));
    let families = [
        (modulo("2"), SHAPES, false),
        (modulo("3"), TERNARY, false),
        // Here FLINT takes minutes at degree 256.
        (extension("2", "a^8 + a^4 + a^3 + a + 1"), &SHAPES[..5], false),
        (modulo("2"), &SHAPES[..5], true),
        (modulo("2305843009213693951"), SHAPES, true),
        // And here on the last shape.
        (integers(4), &SHAPES[..7], true),
    ];
    println!("| function | degrees | ring | polykern | FLINT | multiple |\n| --- | --- | --- | --: | --: | --: |");
    let mut multiples = Vec::new();
    for (domain, shapes, is_rational) in families {
        for row in shapes.iter().map(|degrees| Row { domain, degrees, is_rational }) {
            let (f, kind) = (row.draw(&context, &mut rng)?, if is_rational { "rational" } else { "polynomial" });
            let times @ [ours, flint] = [row.ours(&f)?, row.flint(&f)?];
            println!(
                "| {kind} | {} | {} | {} | {:.3} |",
                row.label(),
                domain.name(),
                times.map(shown).join(" | "),
                ours / flint
            );
            multiples.push(ours / flint);
        }
    }
    let mean = (multiples.iter().map(|multiple| multiple.ln()).sum::<f64>() / multiples.len() as f64).exp();
    println!("\nGeometric mean {mean:.3}, greatest {:.2}.\n", multiples.iter().copied().fold(0.0, f64::max));
    growth(&context, &mut rng)
}

/// The median of five draws over GF(2).
fn growth(context: &Context, rng: &mut Rng) -> Outcome {
    println!(
        "| degree | random | two components | components of degree 4 | x^n + x |\n| --: | --: | --: | --: | --: |"
    );
    for bits in 4..=10 {
        let quartics: Vec<_> = std::iter::repeat_n(4, bits / 2).chain((bits % 2 == 1).then_some(2)).collect();
        print!("| {} |", 1 << bits);
        for degrees in [&[1 << bits][..], &[1 << (bits / 2), 1 << bits.div_ceil(2)], &quartics] {
            let row = Row { domain: modulo("2"), degrees, is_rational: false };
            let mut times = (0..5).map(|_| row.ours(&row.draw(context, rng)?)).collect::<Outcome<Vec<_>>>()?;
            times.sort_by(f64::total_cmp);
            print!(" {} |", shown(times[2]));
        }
        let additive = modulo("2").ring(context)?.parse(&format!("x^(2^{bits}) + x"))?;
        println!(" {} |", shown(least_seconds(BUDGET, || drop(additive.decompose_wild()))));
    }
    Ok(())
}
