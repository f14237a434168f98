//! Printing in several variables.

use super::names::default_name;
use super::{Notation, Printer};
use crate::context::Buf;
use crate::error::Result;
use crate::ring::Coefficients;
use crate::sparse::{Columnar, Sparse};

/// In these names, or else the default ones. The dense ring prints the coefficients, as those of a polynomial whose
/// powers stand for terms.
pub(crate) fn print_sparse<'c, D: Notation<'c> + Columnar<'c>>(
    dense: &D,
    a: &Sparse,
    names: &[&str],
    printer: &mut Printer,
) -> Result<()> {
    let (core, vars, generator) = (dense.core(), a.layout.vars, printer.generator);
    if !names.is_empty() && names.len() < vars {
        let few = fault!(InvalidArgument, "the ring has {} variables, and each needs a name");
        return Err(core.fail(few, [vars as u64, 0]));
    }
    // The power 0 is kept for the constant term.
    let len = a.len() + usize::from(!a.is_zero() && a.key(a.len() - 1).iter().any(|&word| word != 0));
    let places = Buf::collect(core, (0..a.len()).map(|term| Ok((len - 1 - term) as u32)))?;
    let column = dense.columns().scatter(core, &a.column, &places, len)?;
    let monomial = |power: usize, printer: &mut Printer| {
        let exponents = (0..vars).map(|variable| (variable, a.exponent(len - 1 - power, variable)));
        for (count, (variable, exponent)) in exponents.filter(|&(_, exponent)| exponent > 0).enumerate() {
            printer.put(if count > 0 { "*" } else { "" });
            match names.get(variable) {
                Some(name) => printer.power_of(name, exponent),
                None => printer.power_of(&default_name(variable, vars, generator), exponent),
            }
        }
    };
    printer.with_monomials(&monomial, |printer| dense.print(&dense.of_column(column, &a.denominator)?, printer))
}
