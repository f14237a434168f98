//! Remainders by a divisor that is prepared once. The same register is a systematic encoder and a CRC.
//!
//! With g of degree n, the register takes r and a polynomial a of length m to r x^m + a x^n modulo g. Over GF(2) and
//! over bytes in characteristic 2 that runs from tables. A g over GF(2) is first multiplied by the power of x that
//! makes its degree whole bytes.

use super::shifter::{self, Shifter};
use super::{Arrays, NO_ELEMENT, SHORT, UNEQUAL, copy};
use crate::context::{Buf, Core};
use crate::error::{Fault, Result};
use crate::field::small::SharedKernel;

/// How a [`Divisor`](crate::Divisor) reads its data, and how large its table is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DivisorOptions {
    is_falling: bool,
    is_reflected: bool,
    is_by_bytes: bool,
}

impl DivisorOptions {
    /// Data starts with its lowest coefficient, and the table has 32 rows.
    pub const fn new() -> Self {
        Self { is_falling: false, is_reflected: false, is_by_bytes: false }
    }

    /// Data starts with its highest element or byte, as most messages do. Remainders still start with their lowest.
    pub const fn falling(self) -> Self {
        Self { is_falling: true, ..self }
    }

    /// For a reflected CRC over GF(2): data and remainders both have their highest coefficient in bit 0 of byte 0.
    pub const fn reflected(self) -> Self {
        Self { is_falling: true, is_reflected: true, ..self }
    }

    /// The table has 256 rows, which is up to twice as fast.
    pub const fn large_table(self) -> Self {
        Self { is_by_bytes: true, ..self }
    }
}

const CONSTANT: Fault = fault!(InvalidArgument, "a prepared divisor must have positive degree");

enum Feedback<'c> {
    Table(Shifter<'c>),
    /// The divisor, made monic.
    Rows(Buf<'c, u64>),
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
            let mut shifter = Shifter::new(core, len, options.is_by_bytes)?;
            let mut scratch = field.scratch::<1>(len)?;
            let [row] = scratch.parts([1]);
            for bit in 0..kernel.facts().degree {
                kernel.scale(copy(row, g), kernel.mul(1 << bit, kernel.invert(field.top(g))));
                shifter.add_feedback(bit, &row[..len]);
            }
            Feedback::Table(shifter)
        } else {
            let mut words = Buf::filled(core, g.len().div_ceil(8), 0)?;
            field.make_monic(copy(bytemuck::must_cast_slice_mut(&mut words), g));
            Feedback::Rows(words)
        };
        Ok(Self { core, kernel: Some(kernel.share(core)), feedback, options, len, width, spare: 0 })
    }

    /// x^degree plus the polynomial whose coefficient of x^(8i + j) is bit j of byte i, which may have that term too.
    pub fn of_bits(core: &'c Core, degree: usize, g: &[u8], options: DivisorOptions) -> Result<Self> {
        let (len, spare) = (degree.div_ceil(8), degree.wrapping_neg() as u32 % 8);
        if degree == 0 {
            return Err(CONSTANT);
        }
        let last = g.iter().rposition(|&byte| byte != 0).unwrap_or(0);
        if g.get(last).is_some_and(|&top| last > degree / 8 || last == degree / 8 && top >> (degree % 8) > 1) {
            return Err(fault!(InvalidArgument, "the divisor has a term above its degree"));
        }
        let mut shifter = Shifter::new(core, len, options.is_by_bytes)?;
        let mut rows = Buf::filled(core, len.saturating_mul(3), 0)?;
        let (low, rows) = rows.split_at_mut(len);
        let (row, reflected) = rows.split_at_mut(len);
        copy(low, &g[..len.min(g.len())]);
        shift_up(low, spare);
        copy(row, low);
        for bit in 0..8 {
            if options.is_reflected {
                reflected.iter_mut().zip(&*row).for_each(|(out, byte)| *out = byte.reverse_bits());
                shifter.add_feedback(7 - bit, reflected);
            } else {
                shifter.add_feedback(bit, row);
            }
            if shift_up(row, 1) != 0 {
                add(row, low);
            }
        }
        Ok(Self { core, kernel: None, feedback: Feedback::Table(shifter), options, len, width: 1, spare })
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
            let done = self.advance(r, a);
            r.reverse();
            return done;
        }
        shift_up(r, self.spare);
        let done = self.advance(r, a);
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
        let (r, len) = (out.get_mut(..self.len).ok_or(SHORT)?, self.len.min(a.len()));
        let (high, low) = if self.options.is_falling { a.split_at(a.len() - len) } else { (&a[len..], &a[..len]) };
        self.advance(r, high)?;
        self.add_data(r, low);
        if self.spare > 0 {
            // The bits from x^n up go through the register once more.
            let top = r[self.len - 1] >> (8 - self.spare);
            shift_up(r, self.spare);
            if let Feedback::Table(shifter) = &self.feedback {
                shifter.add_row(r, top);
            }
            shift_down(r, self.spare);
        }
        Ok(r.iter().all(|&byte| byte == 0))
    }

    /// out += a, which is in the order of the data.
    #[inline(never)]
    fn add_data(&self, out: &mut [u8], a: &[u8]) {
        let mut at = 0;
        while at < a.len() {
            // Falling data goes an element at a time.
            let part = if self.options.is_falling { &a[a.len() - at - self.width..][..self.width] } else { a };
            match &self.kernel {
                Some(kernel) if self.width > 1 => kernel.add_scaled(&mut out[at..], part, 1),
                _ => add(&mut out[at..], part),
            }
            at += part.len();
        }
    }

    #[inline(never)]
    fn advance(&self, r: &mut [u8], mut a: &[u8]) -> Result<()> {
        let (n, is_falling) = (self.len, self.options.is_falling);
        match (&self.feedback, &self.kernel) {
            (Feedback::Table(shifter), _) if n <= 32 => shifter.feed(self.core, r, &mut [0; 8], a, is_falling),
            (Feedback::Table(shifter), _) => {
                shifter.feed(self.core, r, &mut Buf::filled(self.core, shifter::words(n), 0)?, a, is_falling)
            }
            (Feedback::Rows(g), Some(kernel)) => {
                let mut scratch = Arrays::new(self.core, &**kernel).scratch::<8>(n)?;
                let [window] = scratch.parts([8]);
                while !a.is_empty() {
                    self.core.poll()?;
                    let (len, part) = (a.len().min(window.len() - n), a);
                    let part = if is_falling { &part[..len] } else { &part[a.len() - len..] };
                    a = if is_falling { &a[len..] } else { &a[..a.len() - len] };
                    window.fill(0);
                    copy(&mut window[len..], r);
                    self.add_data(&mut window[n..], part);
                    kernel.divide(&mut window[..n + len], &bytemuck::must_cast_slice(g)[..n], 1);
                    copy(r, &window[..n]);
                }
                Ok(())
            }
            (Feedback::Rows(_), None) => Err(fault!(Internal, "a divisor has neither a table nor a field")),
        }
    }
}

/// Adds polynomials over GF(2), as far as both go.
fn add(out: &mut [u8], a: &[u8]) {
    out.iter_mut().zip(a).for_each(|(out, a)| *out ^= a);
}

/// Multiplies by x^bits, for fewer than 8, and gives the bits that leave.
#[inline(never)]
fn shift_up(a: &mut [u8], bits: u32) -> u32 {
    a.iter_mut().take_while(|_| bits > 0).fold(0, |carry, byte| {
        let wide = u32::from(*byte) << bits | carry;
        *byte = wide as u8;
        wide >> 8
    })
}

#[inline(never)]
fn shift_down(a: &mut [u8], bits: u32) {
    a.iter_mut().rev().take_while(|_| bits > 0).fold(0, |above, byte| {
        let old = u32::from(*byte);
        *byte = ((above << 8 | old) >> bits) as u8;
        old
    });
}
