//! The names of a ring's variables, and which variable each name in a text stands for.

use crate::context::{Buf, Core};
use crate::error::Result;
use crate::text::{Parsed, Syntax, natural_order};

/// A name for each variable, or an empty one where it is not known. Each is followed by a zero byte.
#[derive(Eq, PartialOrd, Ord)]
pub(crate) struct Names<'c>(Buf<'c, u8>);

/// Names are so short that a call to `memcmp` would cost more than the loop.
impl PartialEq for Names<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.0.iter().zip(other.0.iter()).all(|(own, other)| own == other)
    }
}

impl<'c> Names<'c> {
    pub fn new(core: &'c Core) -> Self {
        Self(Buf::new(core))
    }

    /// Appends a name, without LaTeX's marks.
    pub fn push(&mut self, name: &str) -> Result<()> {
        self.0.reserve((self.0.len() + name.len() + 1).next_power_of_two())?;
        name.bytes().filter(|byte| !b"\\{}".contains(byte)).chain([0]).try_for_each(|byte| self.0.push(byte))
    }

    pub fn of<'a>(core: &'c Core, names: impl IntoIterator<Item = &'a str>) -> Result<Self> {
        let mut all = Self::new(core);
        names.into_iter().try_for_each(|name| all.push(name)).map(|()| all)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn with_ends(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.0.split_inclusive(|&byte| byte == 0)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        self.with_ends().map(|name| str::from_utf8(&name[..name.len() - 1]).unwrap_or_default())
    }
}

/// In several variables: x, y and z for up to three, and else x1, x2 and so on. None of them is the generator's name.
#[cfg(feature = "alloc")]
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

/// Whether a ring with no names prints a variable as `printed`, and no ring would print one as `spoken`.
pub(crate) fn stands_for([printed, spoken]: [&str; 2], _variable: usize, count: usize, generator: &str) -> bool {
    let is_printed = match count {
        #[cfg(feature = "alloc")]
        2.. => default_name(_variable, count, generator) == printed,
        _ => printed == if generator == "x" { "y" } else { "x" },
    };
    is_printed && !matches!(spoken.as_bytes(), [b'x'..=b'z', digits @ ..] if digits.iter().all(u8::is_ascii_digit))
}

/// The variables of a text, as those of a ring.
pub(crate) struct Variables<'c> {
    /// The ring's variable for each name in the text, or none for the generator.
    pub places: Buf<'c, Option<usize>>,
    /// In a ring with no names, what the text calls each variable. Empty if it has none.
    pub spoken: Names<'c>,
}

impl<'c> Variables<'c> {
    /// Each name of the text but the generator's is one of these.
    pub fn by_name(core: &'c Core, program: &Syntax, generator: Option<usize>, names: &Names) -> Parsed<Self> {
        let mut places = Buf::filled(core, program.variables.len(), None)?;
        for (variable, name) in names.iter().enumerate() {
            program.index_of(name).into_iter().for_each(|index| places[index] = Some(variable));
        }
        let unknown = (0..places.len()).filter(|&index| places[index].is_none() && Some(index) != generator);
        match unknown.map(|index| program.variables[index].at).min() {
            Some(at) => Err(fault!(Mismatch, "the ring has no variable with this name").at(at)),
            None => Ok(Self { places, spoken: Names::new(core) }),
        }
    }

    /// For a ring of `count` variables with no names. A text with as many gives them in their natural order, and any
    /// other must use the default names, which avoid the `reserved` one.
    pub fn by_order(
        core: &'c Core,
        program: &Syntax,
        generator: Option<usize>,
        count: usize,
        reserved: Option<&str>,
    ) -> Parsed<Self> {
        let (mut places, mut spoken, mut next) = (Buf::new(core), Names::new(core), 0);
        for (index, name) in program.variables.iter().enumerate() {
            places.push((Some(index) != generator).then_some(next))?;
            if Some(index) != generator {
                spoken.push(name.text)?;
                next += 1;
            }
        }
        #[cfg(feature = "alloc")]
        if next != count && next > 0 {
            spoken = Names::new(core);
            (0..count)
                .try_for_each(|variable| spoken.push(&default_name(variable, count, reserved.unwrap_or_default())))?;
            let unknown = fault!(Mismatch, "name all {} variables of the ring, or use only its default names");
            let found = Self::by_name(core, program, generator, &spoken);
            places = found
                .map_err(|found| found.at.map_or(found, |at| core.fail(unknown, [count as u64, 0]).at(at)))?
                .places;
        }
        #[cfg(not(feature = "alloc"))]
        let _ = (count, reserved);
        Ok(Self { places, spoken })
    }
}

impl Names<'_> {
    /// Fails unless the parser reads each as one variable of its own.
    pub fn check(core: &Core, names: &[&str], generator: Option<&str>) -> Result<()> {
        if let Some(index) = names.iter().position(|name| !crate::text::is_variable(name)) {
            let bad = fault!(
                InvalidArgument,
                "name {} must be a letter and then letters or digits, and not I, mod or a function"
            );
            return Err(core.fail(bad, [index as u64, 0]));
        }
        let mut sorted = Buf::collect(core, generator.iter().chain(names).map(Ok))?;
        sorted.sort_unstable_by(|a, b| natural_order(a, b));
        if sorted.is_sorted_by(|a, b| natural_order(a, b).is_lt()) {
            return Ok(());
        }
        Err(fault!(InvalidArgument, "the names of the variables and of the generator must all differ"))
    }
}
