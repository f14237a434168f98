//! Remainders by a divisor that is prepared once. The same register is a systematic encoder and a CRC.
//!
//! With g of degree n, the register takes r and a polynomial a of length m to r x^m + a x^n modulo g. Over GF(2) and
//! over bytes in characteristic 2 that runs from tables. A g over GF(2) is first multiplied by the power of x that
//! makes its degree whole bytes.

use super::shifter::{Shifter, highest};
use super::{Arrays, NO_ELEMENT, SHORT, UNEQUAL, copy};
use crate::context::{Buf, Core};
use crate::error::{Fault, Result};
use crate::field::small::SharedKernel;

/// How a [`Divisor`](crate::Divisor) reads its data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DivisorOptions {
    is_falling: bool,
    is_reflected: bool,
}

impl DivisorOptions {
    /// Data starts with its lowest coefficient.
    pub const fn new() -> Self {
        Self { is_falling: false, is_reflected: false }
    }

    /// Data starts with its highest element or byte, as most messages do. Remainders still start with their lowest.
    pub const fn falling(self) -> Self {
        Self { is_falling: true, ..self }
    }

    /// For a reflected CRC over GF(2): data and remainders both have their highest coefficient in bit 0 of byte 0.
    pub const fn reflected(self) -> Self {
        Self { is_falling: true, is_reflected: true }
    }
}

const CONSTANT: Fault = fault!(InvalidArgument, "the divisor is a constant");

type Advance = fn(&Prepared, &[u8], &mut [u8], &[u8], bool) -> Result<()>;

enum Feedback<'c> {
    Table(Shifter<'c>),
    /// The divisor, made monic. The method is named here, so that a divisor of bits does not link it.
    Rows(Buf<'c, u64>, Advance),
}

pub(crate) struct Prepared<'c> {
    pub core: &'c Core,
    /// None over GF(2) with packed bits.
    kernel: Option<SharedKernel<'c>>,
    feedback: Feedback<'c>,
    options: DivisorOptions,
    /// The bytes of a remainder, and of an element.
    pub len: usize,
    pub width: usize,
    /// The bits of a remainder's bytes that it does not use.
    spare: u32,
}

impl<'c> Prepared<'c> {
    pub fn new(core: &'c Core, kernel: &SharedKernel<'c>, g: &[u8], options: DivisorOptions) -> Result<Self> {
        let field = Arrays::new(core, &**kernel);
        let (g, width) = (field.operand(g)?, field.width);
        if options.is_reflected {
            return Err(fault!(InvalidArgument, "only a divisor of packed bits can be reflected"));
        }
        let len = g.len().checked_sub(width).filter(|&len| len > 0).ok_or(CONSTANT)?;
        let feedback = if width == 1 {
            // A row for what is no element is never used.
            let (inverse, largest) = (kernel.invert(field.top(g)), kernel.facts().largest);
            let multiple =
                |c: u8, at: usize| kernel.mul(kernel.mul(u64::from(c) & largest, inverse), g[at].into()) as u8;
            Feedback::Table(Shifter::new::<false>(core, len, multiple)?)
        } else {
            let mut words = Buf::zeroed(core, g.len())?;
            field.make_monic(copy(bytemuck::must_cast_slice_mut(&mut words), g));
            Feedback::Rows(words, advance_by_rows)
        };
        Ok(Self { core, kernel: Some(kernel.share(core)), feedback, options, len, width, spare: 0 })
    }

    /// x^degree plus the polynomial whose coefficient of x^(8i + j) is bit j of byte i, which may have that term too.
    pub fn of_bits(core: &'c Core, degree: usize, g: &[u8], options: DivisorOptions) -> Result<Self> {
        let (len, spare) = (degree.div_ceil(8), degree.wrapping_neg() as u32 % 8);
        if degree == 0 {
            return Err(CONSTANT);
        }
        let (top, lead) = (degree / 8, 1u8 << (degree % 8));
        if g.iter().enumerate().any(|(at, &byte)| at > top && byte > 0 || at == top && byte / 2 >= lead) {
            return Err(fault!(InvalidArgument, "the divisor has a term above its degree"));
        }
        let multiple = |c, at| multiple_of_bits(g, degree, c, at, options.is_reflected);
        let feedback = Feedback::Table(Shifter::new::<true>(core, len, multiple)?);
        Ok(Self { core, kernel: None, feedback, options, len, width: 1, spare })
    }

    fn check(&self, a: &[u8]) -> Result<()> {
        if self.kernel.as_ref().is_none_or(|kernel| kernel.are_elements(a)) { Ok(()) } else { Err(NO_ELEMENT) }
    }

    /// r = r x^m + a x^n modulo the divisor. A failure other than cancellation changes nothing.
    pub fn feed(&self, r: &mut [u8], a: &[u8]) -> Result<()> {
        if r.len() != self.len {
            return Err(UNEQUAL);
        }
        self.check(r).and(self.check(a))?;
        if self.spare > 0 && r[self.len - 1] >> (8 - self.spare) != 0 {
            return Err(fault!(InvalidArgument, "the register has a bit past the degree of the divisor"));
        }
        if self.options.is_reflected {
            r.reverse();
            let done = self.advance(r, a, true);
            r.reverse();
            return done;
        }
        shift_up(r, self.spare);
        let done = self.advance(r, a, true);
        shift_down(r, self.spare);
        done
    }

    /// out = a modulo the divisor. Gives whether that is zero.
    pub fn remainder(&self, out: &mut [u8], a: &[u8]) -> Result<bool> {
        if self.options.is_reflected {
            return Err(fault!(Unsupported, "a reflected divisor can only be fed"));
        }
        self.check(a)?;
        out.fill(0);
        let (r, mut low) = (out.get_mut(..self.len).ok_or(SHORT)?, a);
        let high = highest(&mut low, a.len().saturating_sub(self.len), self.options.is_falling);
        self.copy_rising(r, low);
        self.advance(r, high, false)?;
        if self.spare > 0 {
            // The bits from x^n up go through the register once more.
            let top = shift_up(r, self.spare);
            self.advance(r, &[top], false)?;
            shift_down(r, self.spare);
        }
        Ok(r.iter().all(|&byte| byte == 0))
    }

    /// Copies data, with its lowest element first.
    #[inline(never)]
    fn copy_rising(&self, out: &mut [u8], a: &[u8]) {
        for (at, &byte) in a.iter().enumerate() {
            out[if self.options.is_falling { (a.len() - 1 - at) ^ (self.width - 1) } else { at }] = byte;
        }
    }

    /// r = r + a x^n modulo the divisor or, with `takes_r`, r x^m + a x^n.
    #[inline(never)]
    fn advance(&self, r: &mut [u8], a: &[u8], takes_r: bool) -> Result<()> {
        match &self.feedback {
            Feedback::Table(shifter) => shifter.shift(self.core, r, a, self.options.is_falling, takes_r),
            Feedback::Rows(g, advance) => advance(self, bytemuck::must_cast_slice(g), r, a, takes_r),
        }
    }
}

/// [`Prepared::advance`] by the kernel's division, a few times n elements at a time.
fn advance_by_rows(own: &Prepared, g: &[u8], r: &mut [u8], mut a: &[u8], takes_r: bool) -> Result<()> {
    let (n, kernel) = (own.len, &**own.kernel.as_ref().ok_or(CONSTANT)?);
    let mut scratch = Arrays::new(own.core, kernel).scratch::<8>(n)?;
    let [register, window] = scratch.parts([1, 7]);
    if takes_r {
        register[..n].swap_with_slice(r);
    }
    while !a.is_empty() {
        own.core.poll()?;
        let part = highest(&mut a, window.len() - n, own.options.is_falling);
        window.fill(0);
        own.copy_rising(&mut window[n..], part);
        kernel.add_scaled(&mut window[part.len()..], &register[..n], 1);
        kernel.divide(&mut window[..n + part.len()], &g[..n], 1);
        copy(register, &window[..n]);
    }
    kernel.add_scaled(r, register, 1);
    Ok(())
}

/// One byte of c times a divisor of bits, where that is shifted to a degree of whole bytes.
#[inline(never)]
fn multiple_of_bits(g: &[u8], degree: usize, c: u8, at: usize, is_reflected: bool) -> u8 {
    // Bytes `at - 2` to `at` of the divisor reach this one.
    let mut window = 0u32;
    for back in 0..3 {
        let at = at.wrapping_sub(back);
        window = window << 8 | u32::from(g.get(at).copied().unwrap_or(0)) | u32::from(at == degree / 8) << (degree % 8);
    }
    let (mut window, mut c, mut sum) = (window << (degree.wrapping_neg() % 8), c, 0);
    while c > 0 {
        (sum, window, c) = (sum ^ (window * u32::from(c & 1)), window << 1, c >> 1);
    }
    let byte = (sum >> 16) as u8;
    if is_reflected { byte.reverse_bits() } else { byte }
}

/// Multiplies by x^bits, for fewer than 8, and gives the bits that leave.
#[inline(never)]
fn shift_up(a: &mut [u8], bits: u32) -> u8 {
    a.iter_mut().fold(0, |carry, byte| {
        let wide = u32::from(*byte) << bits;
        *byte = wide as u8 | carry;
        (wide >> 8) as u8
    })
}

#[inline(never)]
fn shift_down(a: &mut [u8], bits: u32) {
    a.iter_mut().rev().fold(0, |above, byte| {
        let old = u32::from(*byte);
        *byte = ((above << 8 | old) >> bits) as u8;
        old
    });
}
