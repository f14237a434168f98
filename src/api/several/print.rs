//! Printing in several variables, and the names that variables have by default.

use crate::api::family::Family;
use crate::api::print::Printer;
use crate::context::Buf;
use crate::error::Result;
use crate::rational::{IntPoly, RatioPoly, Rationals};
use crate::sparse::{Space, Sparse};

/// x, y and z for up to three variables, and else x1, x2 and so on. None of them is the generator's name.
pub(super) fn default_name(variable: usize, count: usize, generator: &str) -> heapless::String<8> {
    use core::fmt::Write;
    let (mut name, letters) = (heapless::String::new(), ["x", "y", "z"]);
    // There are at most 1024 variables, so the name fits.
    let _ = match letters.get(..count) {
        Some(letters) if !letters.contains(&generator) => name.write_str(letters[variable]),
        _ => write!(name, "{}{}", if generator.starts_with('x') && generator != "x" { 'y' } else { 'x' }, variable + 1),
    };
    name
}

/// The family of one variable prints the coefficients, as those of a dense polynomial whose powers stand for terms.
pub(super) fn print(space: Space, a: &Sparse, printer: &mut Printer) -> Result<()> {
    let (names, generator) = (printer.variables, printer.generator);
    if !names.is_empty() && names.len() < space.vars {
        let few = fault!(InvalidArgument, "the ring has {} variables, and each needs a name");
        return Err(space.core.fail(few, [space.vars as u64, 0]));
    }
    // The power 0 is kept for the constant term.
    let len = a.len() + usize::from(!a.is_zero() && a.key(a.len() - 1).iter().any(|&word| word != 0));
    let places = Buf::collect(space.core, (0..a.len()).map(|term| Ok((len - 1 - term) as u32)))?;
    let column = space.scatter(&a.column, &places, len)?;
    let monomial = |power: usize, printer: &mut Printer| {
        let exponents = (0..space.vars).map(|variable| (variable, a.exponent(len - 1 - power, variable)));
        for (count, (variable, exponent)) in exponents.filter(|&(_, exponent)| exponent > 0).enumerate() {
            printer.put(if count > 0 { "*" } else { "" });
            match names.get(variable) {
                Some(name) => printer.power_of(name, exponent),
                None => printer.power_of(&default_name(variable, space.vars, generator), exponent),
            }
        }
    };
    printer.with_monomials(&monomial, |printer| match space.field {
        Some(field) => field.print(&column.finite, printer),
        None => {
            let denominator = a.denominator.copy(space.core)?;
            Rationals { core: space.core }
                .print(&RatioPoly::new(space.core, IntPoly::new(column.whole), denominator)?, printer)
        }
    })
}
