//! Gcds and factors over number fields, beside PARI/GP.

use std::fmt::Write;

use fastrand::Rng;
use polykern::{Context, Factors, Poly, RationalFunction, Ring};

use crate::timing::{least_seconds, shown};
use crate::{Outcome, pari};

const BUDGET: f64 = 0.3;

/// Generic, cyclic and multiquadratic fields. Modulo no prime do the last two stay irreducible.
const FIELDS: &[&str] = &[
    "a^2 + 1",
    "a^3 - 2",
    "a^4 + a + 7",
    "a^6 - a^3 - 1",
    "a^12 + a^11 + a^10 + a^9 + a^8 + a^7 + a^6 + a^5 + a^4 + a^3 + a^2 + a + 1",
    "a^16 - a - 1",
    "a^8 - 40*a^6 + 352*a^4 - 960*a^2 + 576",
    "a^16 + 1",
];

/// What `gp` needs to compare answers: monic forms, and factors as a set.
const CHECKS: &str = "lead(f) = while(type(f) == \"t_POL\", f = pollead(f)); f;
monic(f) = simplify(liftall(f / lead(f)));
listed(F) = Set(vector(#F~, k, [monic(F[k, 1] * one), F[k, 2]]));
grouped(F) = Set([[monic(one * prod(k = 1, #F~, F[k, 1]^(F[k, 2] == e))), e] | e <- Set(F[, 2])]);
values(f) = [subst(one * f, x, k) | k <- [1009, 1013]];";

fn field<'c>(context: &'c Context, modulus: &str) -> Outcome<Ring<'c>> {
    Ok(Ring::number_field(&Ring::rationals(context)?.parse(modulus)?, "a")?)
}

fn element(rng: &mut Rng, ring: &Ring, bits: u32) -> String {
    let terms = (0..ring.degree()).map(|power| format!("({})*a^{power}", rng.i64(-(1 << (bits - 1))..1 << (bits - 1))));
    format!("({})", terms.collect::<Vec<_>>().join(" + "))
}

fn monic(rng: &mut Rng, ring: &Ring, degree: usize, bits: u32) -> String {
    let terms = (0..degree).map(|power| format!(" + {}*x^{power}", element(rng, ring, bits)));
    format!("(x^{degree}{})", terms.collect::<String>())
}

fn listed(factors: &Factors) -> String {
    let pairs = factors.iter().map(|(poly, multiplicity)| format!("[simplify({poly}), {multiplicity}]"));
    format!("Set([{}])", pairs.collect::<Vec<_>>().join(", "))
}

/// The condition under which `gp` has our gcd of two operands, or our factors of one.
fn agreement(operands: &[Poly]) -> Outcome<String> {
    Ok(match operands {
        [f, g] => format!("monic(gcd(one * ({f}), one * ({g})) * one) == {}", f.gcd(g)?),
        _ => format!("listed(nffactor(nf, {})) == {}", operands[0], listed(&operands[0].factor()?)),
    })
}

/// The conditions for the other operations, in one variable.
fn further(operands: &[Poly]) -> Outcome<String> {
    let f = &operands[0];
    let [_, g] = operands else {
        let roots = f.roots()?.iter().map(|(root, _)| format!("simplify({root})")).collect::<Vec<_>>().join(", ");
        let inner = f.ring().parse("x^2/3 + b*x")?;
        let chain = f.compose(&inner)?.decompose()?;
        let again =
            chain.components().iter().fold("x".into(), |all: String, part| format!("subst({all}, x, one * ({part}))"));
        return Ok([
            format!("grouped(nffactor(nf, {f})) == {}", listed(&f.squarefree()?)),
            format!("Set(simplify(liftall(nfroots(nf, {f})))) == Set([{roots}])"),
            format!("{} > 1 || poldegree({f}, x) < 2", chain.components().len()),
            format!("values({again}) == values(subst({f}, x, one * ({inner})))"),
        ]
        .map(|condition| format!("({condition})"))
        .join(" && "));
    };
    let (other, fraction) = (g.add(&g.pow(0)?)?, RationalFunction::new(f, g)?);
    let (above, below, parts) = (fraction.numerator(), fraction.denominator(), f.apart_complete(g, 0)?);
    let terms = parts.terms().map(|(num, den, power)| format!(" + ({num}) / subst(one * ({den}), x, 1009)^{power}"));
    Ok([
        format!("polresultant(one * ({f}), one * ({other}), x) == one * ({})", f.resultant(&other, 0)?),
        format!("one * ({above}) * ({g}) == one * ({below}) * ({f})"),
        format!("poldegree(gcd(one * ({above}), one * ({below})), x) == 0"),
        format!("values({}{})[1] * values({g})[1] == values({f})[1]", parts.poly(), terms.collect::<String>()),
    ]
    .join(" && "))
}

fn setup(modulus: &str) -> String {
    format!("m = {modulus}; one = Mod(1, m); nf = nfinit(m);\n{CHECKS}")
}

fn problems(rng: &mut Rng, ring: &Ring, modulus: &str) -> Vec<(&'static str, Vec<String>)> {
    let mut pair = |degree, bits, is_monic: bool| {
        let mut part = || match is_monic {
            true => monic(rng, ring, degree, bits),
            false => format!("({} + {}*x^{degree})", monic(rng, ring, degree, bits), element(rng, ring, bits)),
        };
        let common = part();
        vec![format!("{common}*{}", part()), format!("{common}*{}", part())]
    };
    let mut all = vec![
        ("gcd, 5 + 5, 20 bits", pair(5, 20, true)),
        ("gcd, 50 + 50, 30 bits", pair(50, 30, true)),
        ("gcd, 10 + 10, 10 bits, not monic", pair(10, 10, false)),
    ];
    let mut product =
        |count, degree, bits| vec![(0..count).map(|_| monic(rng, ring, degree, bits)).collect::<Vec<_>>().join("*")];
    all.push(("factor, 4 + 4 + 4, 10 bits", product(3, 4, 10)));
    all.push(("factor, 20 + 20, 20 bits", product(2, 20, 20)));
    all.push(("factor, irreducible 30, 20 bits", product(1, 30, 20)));
    all.push(("factor, the modulus", vec![modulus.replace('a', "x")]));
    all
}

/// PARI's `nfinit` is not timed.
pub fn run(seed: u64) -> Outcome {
    let (rng, context, mut ratios) = (&mut Rng::with_seed(seed), Context::new(), [vec![], vec![]]);
    println!("| problem | field's degree | polykern | PARI/GP | ratio |\n| --- | --: | --: | --: | --: |");
    for modulus in FIELDS {
        let ring = field(&context, modulus)?;
        for (label, texts) in problems(rng, &ring, modulus) {
            let operands = texts.iter().map(|text| ring.parse(text)).collect::<Result<Vec<_>, _>>()?;
            if pari::run(&format!("{}\nprint({})", setup(modulus), agreement(&operands)?))?.trim() != "1" {
                return Err(format!("PARI has another answer to: {label}, modulo {modulus}").into());
            }
            let (f, g) = (&operands[0], &operands[operands.len() - 1]);
            let (ours, call) = match operands.len() {
                2 => (least_seconds(BUDGET, || drop(f.gcd(g))), "gcd(f, g)"),
                _ => (least_seconds(BUDGET, || drop(f.factor())), "nffactor(nf, f)"),
            };
            let theirs = pari::seconds(&format!("{}\nf = one * ({f}); g = one * ({g})", setup(modulus)), call, BUDGET)?;
            println!("| {label} | {} | {} | {} | {:.1} |", ring.degree(), shown(ours), shown(theirs), theirs / ours);
            ratios[operands.len() % 2].push(theirs / ours);
        }
    }
    for (name, ratios) in ["Gcds", "Factors"].iter().zip(ratios) {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        println!("\n{name}: geometric mean {mean:.1}, least {:.2}.", ratios.iter().copied().fold(f64::MAX, f64::min));
    }
    Ok(())
}

/// Small problems with fractions, repeats, rational parts and second variables. Our generator b is a or a/3, so half of
/// our moduli are not monic.
pub fn differential(seed: u64) -> Outcome {
    let (rng, context) = (&mut Rng::with_seed(seed), Context::new());
    let moduli = FIELDS.iter().chain(&["a^2 - 5", "a^3 - a^2 - 2*a - 8", "a^4 - 10*a^2 + 1"]);
    for (modulus, scale) in moduli.flat_map(|modulus| [(modulus, 1), (modulus, 3)]) {
        let scaled = Ring::rationals(&context)?.parse(&modulus.replace('a', &format!("({scale}*b)")))?;
        let (ring, mut script) = (Ring::number_field(&scaled, "b")?, format!("{}\nb = a/{scale};", setup(modulus)));
        let cases = 2000 / ring.degree();
        for case in 0..cases {
            let (bits, other) =
                ([1, 2, 8, 40][rng.usize(..4)], if case % 8 == 0 && ring.degree() < 5 { "y" } else { "1" });
            let mut part = || {
                let coefficient = |power| match rng.usize(..4) {
                    0 => format!(" + {}*x^{power}", rng.u32(..4)),
                    _ => {
                        format!(" + {}/{}*x^{power}*{other}^{}", element(rng, &ring, bits), rng.u32(1..4), rng.u32(..2))
                    }
                };
                let terms = [0, 1, 2, 3].map(coefficient);
                let (degree, count) = (rng.usize(1..4), rng.usize(1..3));
                format!("(x^{degree}/7{})^{count}", terms[..rng.usize(degree..=degree + 1)].concat())
            };
            let common = part();
            let texts = [format!("{common}*{}", part()), format!("{common}*{}", part())];
            let texts = texts.map(|text| text.replace('a', "b"));
            let ring = if other == "y" { ring.with_names(&["x", "y"])? } else { ring.clone() };
            let operands = texts[..2 - case % 2].iter().map(|text| ring.parse(text)).collect::<Result<Vec<_>, _>>()?;
            let more = if other == "1" && ring.degree() <= 8 { further(&operands)? } else { "1".into() };
            write!(script, "\nif(!({} && {more}), print(\"{}\"))", agreement(&operands)?, texts.join("; "))?;
        }
        if let Some(case) = pari::run(&script)?.lines().next() {
            return Err(format!("a mismatch modulo {modulus}, with b = a/{scale}, on {case}").into());
        }
        println!("{cases} cases agree with PARI/GP modulo {modulus}, with b = a/{scale}");
    }
    Ok(())
}
