//! A few roots in a small field, by the kernels of firmware. Their closed forms and shared traces outrun the vectors.

use bytemuck::{must_cast_slice, must_cast_slice_mut};

use crate::arith::short::Modulus16;
use crate::array::Arrays;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::{Result, Status};
use crate::field::cutoffs::SMALL_ROOTS;
use crate::field::small::{SharedKernel, Storage, binary, prime};
use crate::ring::Dense;

/// The roots of a product of distinct linear factors, as digits. None where the general method is no slower.
pub(super) fn roots<'c>(field: Field<'c, '_>, f: &Dense) -> Result<Option<Buf<'c, u64>>> {
    if !field.is_fast() || !(2..=SMALL_ROOTS).contains(&f.degree()) {
        return Ok(None);
    }
    let (core, degree) = (field.core, field.kernel.shape().degree as u32);
    // The modulus without its top term is the generator to the power of the degree.
    let mask = || Ok(field.digits(field.pow(&field.of_digits(&[2])?, degree.into())?.all())?[0]);
    let found = match (field.small_characteristic(), degree) {
        (2, 2..=16) => {
            binary::kernel::<u16, u32>(core, degree, mask()?).map(|kernel| by_arrays::<u16>(field, kernel, f))
        }
        (2, 17..=32) => {
            binary::kernel::<u32, u32>(core, degree, mask()?).map(|kernel| by_arrays::<u32>(field, kernel, f))
        }
        (p @ 3..=0xffff, 1) => {
            prime::kernel::<Modulus16>(core, p as u32).map(|kernel| by_arrays::<u16>(field, kernel, f))
        }
        _ => return Ok(None),
    };
    match found {
        // In an extension of an extension that element lies in the lower field, so its own modulus divides this one.
        Err(fault) if fault.is(Status::NotAField) => Ok(None),
        found => found?.map(Some),
    }
}

fn by_arrays<'c, E: Storage>(field: Field<'c, '_>, kernel: SharedKernel, f: &Dense) -> Result<Buf<'c, u64>> {
    let (mut digits, [mut narrow, mut roots]) = (field.digits(f.all())?, [[E::ZERO; SMALL_ROOTS + 1]; 2]);
    narrow.iter_mut().zip(digits.iter()).for_each(|(narrow, &digit)| *narrow = E::low(digit));
    let len =
        Arrays::new(field.core, &*kernel).roots(must_cast_slice_mut(&mut roots), must_cast_slice(&narrow), true)?;
    digits.truncate(len / size_of::<E>());
    digits.iter_mut().zip(roots).for_each(|(digit, root)| *digit = root.into());
    Ok(digits)
}
