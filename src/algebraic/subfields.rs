//! The components of a rational function over a number field. As over Q, primes settle what they can.

use super::modular::elements;
use super::{Algebraic, AlgebraicPoly};
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::field::extension::{Base, Quotient};
use crate::modular::{self, ByPrimes, Guided, Problem};
use crate::rational::subfields::{checked_poles, image_poles, image_splits};
use crate::ring::{Dense, Outcome};
use crate::structure::factor::factor;
use crate::structure::subfields::{Function, Pairs, Subfields, Wanted, at_integers};

impl<'c> Subfields<'c> for Algebraic<'c, '_> {
    fn search(&self, f: &Function<AlgebraicPoly<'c>>, wanted: Wanted) -> Result<Pairs<'c, AlgebraicPoly<'c>>> {
        let inputs = [self.field.modulus.terms(), f.num.terms(), f.den.terms()];
        let solver: Guided =
            &|attempt, images, _| in_residue_field(Field::new(attempt.core, attempt.kernel), &images, wanted);
        let problem = Problem { solver, field_bits: [0; 2], answer_bits: None };
        if modular::solve(self.core, &mut ByPrimes::new(self.core, &inputs), problem, &mut |_, _| Ok(true))? {
            at_integers(self, f, wanted)
        } else {
            Ok(Buf::new(self.core))
        }
    }

    fn poles(&self, parts: [&AlgebraicPoly<'c>; 3]) -> Result<Option<AlgebraicPoly<'c>>> {
        self.solve(&parts, &image_poles, |lift, _| checked_poles(self, parts, self.lifted(lift, 0)?))
    }
}

/// [`image_splits`] in the least residue field of an unramified prime, for the images of the modulus and of both parts.
fn in_residue_field<'w>(prime: Field<'w, '_>, images: &[Dense<'w>], wanted: Wanted) -> Result<Outcome<'w>> {
    let (core, n, factors) = (prime.core, images[0].degree(), factor(prime, &images[0])?.factors);
    if factors.iter().any(|factor| factor.multiplicity > 1) {
        return Ok(Outcome::Unfit);
    }
    let (modulus, degree) = (&factors[0].poly, factors[0].poly.degree());
    let kernel = (degree > 1).then(|| Quotient::new(core, Base::Borrowed(prime.kernel), modulus.all())).transpose()?;
    let field = kernel.as_ref().map_or(prime, |kernel| Field::new(core, kernel));
    let reduced = |image: &Dense| {
        let len = image.len.div_ceil(n);
        let mut residues = prime.zeros(len * degree)?;
        for at in 0..len {
            core.poll()?;
            let rest = prime.remainder(&prime.poly(image.part(at * n..(at + 1) * n))?, modulus)?;
            prime.kernel.copy(residues.part_mut(at * degree..at * degree + rest.len), rest.all());
        }
        elements(prime, field, residues.all(), degree, len)
    };
    let parts = [reduced(&images[1])?, reduced(&images[2])?];
    if parts.iter().any(|part| field.is_zero(part.lead())) {
        return Ok(Outcome::Unfit);
    }
    Ok(match image_splits(field, &parts, wanted)? {
        Outcome::Solved(_) => crate::rational::solved(core, 0, [prime.one()?])?,
        other => other,
    })
}
