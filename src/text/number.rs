//! Numeric literals.

/// The letters that start a power of ten.
pub(super) const MARKS: [char; 4] = ['e', 'E', 'd', 'D'];

/// A literal without a sign. Its value is the integer of its digits times 10^`scale`.
#[derive(Clone, Copy)]
pub(crate) struct Number<'t> {
    /// May hold a point and continuation lines.
    mantissa: &'t str,
    pub radix: u32,
    /// Saturated, far past any limit.
    pub scale: i64,
}

/// The length of the backslash and line break that start `bytes`, or 0.
pub(super) fn continuation(bytes: &[u8]) -> usize {
    match bytes {
        [b'\\', b'\n', ..] => 2,
        [b'\\', b'\r', b'\n', ..] => 3,
        _ => 0,
    }
}

/// Which powers of ten may end a literal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exponents {
    Plain,
    /// `1.5D+02` too.
    Fortran,
    /// `1.5 E-2` too.
    Pari,
    /// Only as in `1.500e+02`, since otherwise e is a variable.
    Singular,
}

/// The length of the decimal literal that starts `bytes`, or 0. Maple breaks long ones with a backslash.
pub(super) fn literal_len(bytes: &[u8], exponents: Exponents) -> usize {
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let digits = |mut at: usize| {
        while is_digit(at) {
            at += 1;
            let skip = continuation(&bytes[at..]);
            at += if is_digit(at + skip) { skip } else { 0 };
        }
        at
    };
    let mut end = digits(0);
    if bytes.get(end) == Some(&b'.') && (end > 0 || is_digit(1)) {
        end = digits(end + 1);
    }
    let has_point = || bytes[..end].contains(&b'.');
    let mark = match (exponents, &bytes[end..]) {
        _ if end == 0 => 0,
        (Exponents::Singular, [b'e', b'+' | b'-', ..]) => has_point().into(),
        (Exponents::Singular, _) => 0,
        (_, [b'e' | b'E', ..]) | (Exponents::Fortran, [b'd' | b'D', ..]) => 1,
        (Exponents::Pari, [b' ', b'e' | b'E', ..]) if has_point() => 2,
        _ => 0,
    };
    if mark > 0 {
        let first = end + mark + usize::from(matches!(bytes.get(end + mark), Some(b'+' | b'-')));
        end = if is_digit(first) { digits(first) } else { end };
    }
    end
}

impl<'t> Number<'t> {
    /// `text` is a literal that the lexer accepted.
    pub fn new(text: &'t str) -> Self {
        if let [b'0', b'x' | b'X', ..] = text.as_bytes() {
            return Self { mantissa: &text[2..], radix: 16, scale: 0 };
        }
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Self { mantissa: text, radix: 10, scale: 0 };
        }
        let (mut mantissa, exponent) =
            text.split_once(MARKS).map_or((text, ""), |(left, right)| (left.trim_end(), right));
        let digits = exponent.bytes().filter(u8::is_ascii_digit);
        let size = digits.fold(0, |size: i64, digit| (size * 10 + i64::from(digit - b'0')).min(1 << 59));
        let mut scale = if exponent.starts_with('-') { -size } else { size };
        if let Some(point) = mantissa.find('.') {
            // Without its trailing zeros, 3.0 needs no division, and so is valid modulo 2 and 5.
            mantissa = mantissa.trim_end_matches('0');
            scale -= mantissa[point..].bytes().filter(u8::is_ascii_digit).count() as i64;
        }
        Self { mantissa, radix: 10, scale }
    }

    /// The values of the digits, highest first.
    pub fn digits(&self) -> impl Iterator<Item = u8> + use<'t> {
        let radix = self.radix;
        self.mantissa.bytes().filter_map(move |byte| char::from(byte).to_digit(radix).map(|digit| digit as u8))
    }

    /// The digits in groups that fit a word, highest first: each value, and the power of the radix that it spans.
    pub fn words(&self) -> impl Iterator<Item = (u64, u64)> + use<'t> {
        let (mut digits, radix) = (self.digits(), u64::from(self.radix));
        core::iter::from_fn(move || {
            let group = digits.by_ref().take(if radix == 10 { 19 } else { 15 });
            let word = group.fold((0, 1), |(value, span), digit| (value * radix + u64::from(digit), span * radix));
            (word.1 > 1).then_some(word)
        })
    }

    /// About the binary logarithm of the numerator and the denominator together.
    pub fn bits(&self) -> u64 {
        let digits = match self.mantissa.parse::<u64>() {
            Ok(value) => return u64::from(64 - value.saturating_sub(1).leading_zeros()) + self.scale_bits(),
            Err(_) => self.mantissa.len() as u64,
        };
        digits * 10 / 3 + self.scale_bits()
    }

    fn scale_bits(&self) -> u64 {
        self.scale.unsigned_abs() * 10 / 3
    }
}
