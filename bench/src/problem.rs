//! Rings, random inputs, and one operation on them as polykern runs it.

use fastrand::Rng;
use polykern::{Context, Format, Natural, Poly, Ring, Text};

use crate::Outcome;
use crate::timing::least_seconds;

/// A ring of polynomials.
#[derive(Clone, Copy)]
pub struct Domain {
    /// "0" for Z.
    pub modulus: &'static str,
    /// A polynomial in a, or empty.
    pub extension: &'static str,
    /// One letter each.
    pub variables: &'static str,
    /// The size of random integers.
    pub bits: usize,
}

pub const fn modulo(modulus: &'static str) -> Domain {
    Domain { modulus, extension: "", variables: "x", bits: 0 }
}

pub const fn integers(bits: usize) -> Domain {
    Domain { bits, ..modulo("0") }
}

pub const fn extension(modulus: &'static str, extension: &'static str) -> Domain {
    Domain { extension, ..modulo(modulus) }
}

impl Domain {
    pub fn ring<'c>(self, context: &'c Context) -> Outcome<Ring<'c>> {
        let base = match Natural::parse(context, self.modulus)?.limbs() {
            [] => Ring::integers(context)?,
            [2] => Ring::gf2(context)?,
            limbs => Ring::zp_limbs(context, limbs)?,
        };
        Ok(if self.extension.is_empty() { base } else { Ring::extension(&base.parse(self.extension)?, "a")? })
    }

    fn extension_degree(self) -> usize {
        let digits = self.extension.trim_start_matches("a^").split(' ').next();
        digits.and_then(|digits| digits.parse().ok()).unwrap_or(1)
    }

    pub fn name(self) -> String {
        match (self.modulus, self.extension_degree()) {
            ("0", _) => format!("Z, {} bits", self.bits),
            (p, 1) => format!("GF({p})"),
            (p, degree) => format!("GF({p}^{degree})"),
        }
    }

    pub fn coefficient(self, rng: &mut Rng) -> String {
        if self.extension_degree() > 1 {
            let p = self.modulus.parse().unwrap_or(u64::MAX);
            let terms: Vec<_> =
                (0..self.extension_degree()).map(|power| format!("{}*a^{power}", rng.u64(..p))).collect();
            return format!("({})", terms.join("+"));
        }
        // Residues are drawn longer than their modulus, and reduced as they are read.
        let bits = if self.bits > 0 {
            self.bits
        } else if self.modulus.len() > 7 {
            320
        } else {
            80
        };
        let digits = match bits {
            ..128 => rng.u128(..1 << bits).to_string(),
            _ => (0..bits * 30_103 / 100_000).map(|_| rng.digit(10)).collect(),
        };
        format!("({}{digits})", if rng.bool() { "-" } else { "" })
    }

    /// Of exactly this degree, and monic over a field.
    pub fn dense(self, rng: &mut Rng, degree: usize) -> String {
        let lead = if self.bits > 0 {
            format!("(2*{}+1)", Self { bits: self.bits - 1, ..self }.coefficient(rng))
        } else {
            "1".into()
        };
        let terms: String = (0..degree).map(|power| format!("{}*x^{power}+", self.coefficient(rng))).collect();
        format!("({terms}{lead}*x^{degree})")
    }

    /// With about this many terms, and at most this degree in each variable.
    pub fn sparse(self, rng: &mut Rng, terms: usize, degree: usize) -> String {
        let mut term = || {
            let powers: String =
                self.variables.chars().map(|name| format!("*{name}^{}", rng.usize(..=degree))).collect();
            self.coefficient(rng) + &powers
        };
        format!("({})", (0..terms).map(|_| term()).collect::<Vec<_>>().join("+"))
    }

    /// A product of about this degree, with a factor of each multiplicity.
    pub fn powers(self, rng: &mut Rng, degree: usize, multiplicities: std::ops::RangeInclusive<usize>) -> String {
        let each = (degree / multiplicities.clone().sum::<usize>()).max(1);
        multiplicities.map(|count| format!("{}^{count}", self.dense(rng, each))).collect::<Vec<_>>().join("*")
    }

    /// The polynomials of a text, which `;` separates.
    pub fn read<'c>(self, ring: &Ring<'c>, text: &str) -> Outcome<Vec<Poly<'c>>> {
        // A last operand names every variable, so that all texts agree on them.
        let all: Vec<_> = self.variables.chars().map(String::from).collect();
        let text = format!("{text};{}", all.join("+"));
        let text = Text::parse_in(ring, &text, Format::Infix)?;
        (0..text.count() - 1).map(|index| Ok(text.poly(index, ring)?)).collect()
    }

    pub fn write(self, poly: &Poly) -> Outcome<String> {
        let names: Vec<_> = self.variables.split_inclusive(|_| true).collect();
        let mut text = String::new();
        poly.write_text(&names, &mut |piece| text.push_str(piece))?;
        Ok(text)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Squarefree,
    /// With both cofactors.
    Gcd,
    Factor,
    Roots,
    /// polykern decomposes g(h), and a peer merely composes it.
    Decompose,
}

pub struct Problem {
    pub label: String,
    pub operation: Operation,
    pub domain: Domain,
    pub operands: String,
}

impl Problem {
    pub fn new(operation: Operation, domain: Domain, label: impl Into<String>, operands: String) -> Self {
        Self { label: label.into(), operation, domain, operands }
    }

    fn timed(&self, context: &Context, f: &Poly, operands: &[Poly]) -> Result<f64, polykern::Error> {
        context.drop_tables();
        let start = std::time::Instant::now();
        match self.operation {
            Operation::Squarefree => f.squarefree().map(drop),
            Operation::Gcd => f.gcd_with_cofactors(&operands[1]).map(drop),
            Operation::Factor => f.factor().map(drop),
            Operation::Roots => f.roots().map(drop),
            Operation::Decompose => f.decompose().map(drop),
        }?;
        Ok(start.elapsed().as_secs_f64())
    }

    /// One run of any operation but a decomposition.
    pub fn seconds_once(&self, context: &Context, operands: &[Poly]) -> Result<f64, polykern::Error> {
        self.timed(context, &operands[0], operands)
    }

    /// Our time. Each run builds its tables anew, while the peers keep theirs.
    pub fn seconds(&self, context: &Context, operands: &[Poly], budget: f64) -> Outcome<f64> {
        let composed =
            (self.operation == Operation::Decompose).then(|| operands[0].compose(&operands[1])).transpose()?;
        let (f, mut least) = (composed.as_ref().unwrap_or(&operands[0]), Ok::<_, polykern::Error>(f64::INFINITY));
        least_seconds(budget, || least = least.and_then(|least| Ok(self.timed(context, f, operands)?.min(least))));
        Ok(least?)
    }
}
