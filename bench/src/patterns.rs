//! Random problems with a pattern, which dense random operands never have.

use fastrand::Rng;
use polykern::{Context, Poly, Ring};

use crate::Outcome;
use crate::factoring::swinnerton_dyer;
use crate::problem::{Domain, Operation, Problem, extension, integers, modulo};

const RINGS: [Domain; 25] = [
    integers(3),
    integers(3),
    integers(8),
    integers(8),
    integers(30),
    integers(64),
    integers(200),
    integers(1000),
    integers(8000),
    modulo("2"),
    modulo("3"),
    modulo("7"),
    modulo("31"),
    modulo("251"),
    modulo("4093"),
    modulo("32003"),
    modulo("2^31 - 1"),
    modulo("2^61 - 1"),
    modulo("2^127 - 1"),
    extension("2", "a^2 + a + 1"),
    extension("2", "a^8 + a^4 + a^3 + a^2 + 1"),
    extension("3", "a^2 + 2*a + 2"),
    extension("5", "a^3 + 3*a + 3"),
    extension("251", "a^2 + 242*a + 6"),
    extension("65519", "a^2 + 1"),
];

const VARIABLES: [&str; 8] = ["x", "xy", "xy", "xyz", "xyz", "wxyz", "uvwxyz", "rstuvwxyz"];

/// No operand has more terms than this, and no product on the way to one takes more products of terms.
const TERMS: usize = 20_000;
const PRODUCTS: usize = 1_000_000;

/// The draws from this number on are factored.
pub const FACTORING: u64 = 1_000_000;

struct Drawer<'a, 'c> {
    domain: Domain,
    ring: &'a Ring<'c>,
    rng: &'a mut Rng,
    sizes: u32,
    /// A word for each factor that was drawn.
    label: String,
}

fn joined(parts: impl Iterator<Item = String>, sign: &str) -> String {
    format!("({})", parts.collect::<Vec<_>>().join(sign))
}

/// By the first row.
pub fn determinant(rows: &[Vec<String>], columns: &[usize]) -> String {
    let Some((row, rest)) = rows.split_first() else { return "1".into() };
    let minor = |(index, &column): (usize, &usize)| {
        let others: Vec<_> = columns.iter().copied().filter(|&other| other != column).collect();
        format!("({})*{}*{}", if index % 2 == 0 { 1 } else { -1 }, row[column], determinant(rest, &others))
    };
    joined(columns.iter().enumerate().map(minor), "+")
}

impl<'c> Drawer<'_, 'c> {
    /// A factor of one of the kinds. Its terms grow about fourfold with each step of `size`, from 0 to 3.
    fn text(&mut self, size: u32) -> (&'static str, String) {
        let (mut domain, rng) = (self.domain, &mut *self.rng);
        if domain.bits > 0 && rng.u8(..3) == 0 {
            domain.bits = 3;
        }
        if rng.u8(..4) == 0 {
            let start = rng.usize(..domain.variables.len());
            domain.variables = &domain.variables[start..=rng.usize(start..domain.variables.len())];
        }
        let (names, terms): (Vec<char>, usize) = (domain.variables.chars().collect(), rng.usize(2..=4) << (2 * size));
        let (count, each) =
            (names.len(), |form: &dyn Fn(char) -> String, sign| joined(names.iter().map(|&v| form(v)), sign));
        // The total degree, and the degree in each variable, at which a dense polynomial has about that many terms.
        let simplex = (1..).find(|&n| (1..=count).fold(1, |ways, k| ways * (n + 1 + k) / k) > terms).unwrap_or(1);
        let side = ((terms as f64).powf(1.0 / count as f64) as usize).max(1);
        let linear = |rng: &mut Rng| {
            let terms = names.iter().map(|name| format!("{}*{name}", domain.coefficient(rng))).collect::<Vec<_>>();
            format!("({}+{})", terms.join("+"), domain.coefficient(rng))
        };
        match rng.u8(..12) {
            0 | 1 => ("dense", domain.sparse(rng, 2 * terms, side)),
            2 | 3 => {
                let degree = side * rng.usize(2..=4);
                ("sparse", domain.sparse(rng, terms, degree))
            }
            4 => {
                let degree = 2 * side + 1;
                (
                    "monic",
                    format!("{}+{}", domain.sparse(rng, terms, degree - 1), each(&|v| format!("{v}^{degree}"), "+")),
                )
            }
            5 => ("power", format!("{}^{simplex}", linear(rng))),
            6 => ("Fateman", format!("(1+{})^{simplex}+{}", each(&String::from, "+"), domain.coefficient(rng))),
            7 => {
                let part =
                    |at| Domain { variables: &domain.variables[at..=at], ..domain }.sparse(rng, side + 1, side + 1);
                ("contents", joined((0..count).map(part), "*"))
            }
            8 => {
                let binomial = |name| format!("({name}^{}-1)", rng.usize(1..=4 << size));
                ("binomials", joined(names.iter().take(2 + 2 * size as usize).map(binomial), "*"))
            }
            9 => {
                let order = 2 + size as usize;
                let mut entry = || format!("({}+{})", names[rng.usize(..count)], rng.u8(..3));
                let rows: Vec<Vec<_>> = (0..order).map(|_| (0..order).map(|_| entry()).collect()).collect();
                ("determinant", determinant(&rows, &Vec::from_iter(0..order)))
            }
            10 => {
                // At higher degrees FLINT can take many minutes, and it cannot be cancelled.
                let most = if domain.extension.is_empty() { 300 } else { 24 };
                let (terms, degree) = (rng.usize(2..=4), rng.usize(most / 2..=most) / count);
                ("lacunary", domain.sparse(rng, terms, degree))
            }
            _ if count > 2 && rng.bool() => {
                let pairs = (1..count.min(2 + size as usize)).flat_map(|j| (0..j).map(move |i| (i, j)));
                ("Vandermonde", joined(pairs.map(|(i, j)| format!("({}-{})", names[i], names[j])), "*"))
            }
            _ => {
                let sum = |power: usize| each(&|v| format!("{v}^{power}"), "+");
                let (first, second) = (sum(rng.usize(1..=3)), sum(rng.usize(1..=4)));
                ("symmetric", format!("{first}^{simplex}+{}*{second}+1", domain.coefficient(rng)))
            }
        }
    }

    /// One time in `trivial`, the factor is 1.
    fn factor(&mut self, trivial: u8) -> Outcome<Poly<'c>> {
        // Powers of the longest coefficients would take minutes to expand.
        let size = self.rng.u32(..if self.domain.bits > 1000 { 2 } else { self.sizes });
        let (kind, text) = if self.rng.u8(..trivial) == 0 { ("one", "1".into()) } else { self.text(size) };
        let factor = self.domain.read(self.ring, &text)?.remove(0);
        self.label += &format!(" {kind}({})", factor.term_count()?);
        Ok(factor)
    }
}

/// None if it is zero or too large.
fn product<'c>(factors: &[&Poly<'c>]) -> Outcome<Option<Poly<'c>>> {
    let mut all = factors[0].clone();
    for factor in &factors[1..] {
        if all.term_count()? * factor.term_count()? > PRODUCTS {
            return Ok(None);
        }
        all = all.mul(factor)?;
    }
    Ok((1..=TERMS).contains(&all.term_count()?).then_some(all))
}

/// A product, which may have a square, a stride or a composition in it, or 1 added. FLINT cannot be cancelled, so it is small.
fn to_factor(domain: Domain, ring: &Ring, rng: &mut Rng) -> Outcome<Problem> {
    let is_alone = domain.variables.len() == 1;
    loop {
        let mut drawer = Drawer { domain, ring, rng, sizes: 3 + u32::from(is_alone), label: "factors of".into() };
        let [a, b, c] = [drawer.factor(16)?, drawer.factor(8)?, drawer.factor(2)?];
        let Some(f) = product(&[&a, &b, &c])? else { continue };
        let f = format!("({})", domain.write(&f)?);
        let (how, text) = match drawer.rng.u8(..8) {
            0 => ("plus 1", format!("{f} + 1")),
            1 => ("with c squared", format!("{f}*({})", domain.write(&c)?)),
            2 => ("at x^2", f.replace('x', "(x^2)")),
            3 if is_alone => ("at a cubic", f.replace('x', "(x^3 - x + 1)")),
            4 if is_alone && domain.bits > 0 => {
                ("times Swinnerton-Dyer", format!("{f}*{}", swinnerton_dyer(drawer.rng.usize(3..=6))?))
            }
            _ => ("", f),
        };
        let f = domain.read(ring, &text)?.remove(0);
        if (2..=TERMS / 8).contains(&f.term_count()?) && f.degree() < Some(if is_alone { 600 } else { 100 }) {
            return Ok(Problem::new(Operation::Factor, domain, format!("{} {how}", drawer.label), domain.write(&f)?));
        }
    }
}

/// The problem that a seed stands for.
pub fn draw(seed: u64) -> Outcome<Problem> {
    let (rng, context) = (&mut Rng::with_seed(seed), Context::new());
    let domain = Domain { variables: VARIABLES[rng.usize(..VARIABLES.len())], ..RINGS[rng.usize(..RINGS.len())] };
    let (ring, is_gcd) = (&domain.ring(&context)?, rng.u8(..5) < 3);
    if seed >= FACTORING {
        return to_factor(domain, ring, rng);
    }
    // Small factors always fit, so this ends.
    loop {
        let mut drawer = Drawer { domain, ring, rng, sizes: 4, label: if is_gcd { "gcd of" } else { "sqf of" }.into() };
        let [a, b, c] = [drawer.factor(8)?, drawer.factor(if is_gcd { 8 } else { 16 })?, drawer.factor(6)?];
        let d = drawer.factor(1 + u8::from(seed.is_multiple_of(3)) * 100)?;
        let operands = if is_gcd {
            drawer.label += ", as a c d and b c";
            vec![product(&[&a, &c, &d])?, product(&[&b, &c])?]
        } else {
            let power = [2, 2, 2, 3, 4, 7][drawer.rng.usize(..6)];
            drawer.label += &format!(", as a b^{power} d^3");
            vec![product(&[vec![&b; power], vec![&d; 3], vec![&a]].concat())?]
        };
        let is_fit = |poly: &Poly| poly.term_count().is_ok_and(|terms| terms > 1 && terms * domain.bits < 200 * TERMS);
        let Some(operands) = operands.into_iter().map(|poly| poly.filter(is_fit)).collect::<Option<Vec<_>>>() else {
            continue;
        };
        let texts = operands.iter().map(|poly| domain.write(poly)).collect::<Outcome<Vec<_>>>()?;
        let operation = if is_gcd { Operation::Gcd } else { Operation::Squarefree };
        return Ok(Problem::new(operation, domain, drawer.label, texts.join(";")));
    }
}
