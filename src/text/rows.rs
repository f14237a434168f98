//! The entries of one list, and what the gaps between them say of its layout.

use super::cells::{Cell, cell};
use super::doubts::Doubt;
use super::layout::{self, eat};
use super::lexer::Lexer;
use super::{Parsed, Syntax};
use crate::context::Buf;

/// NumPy breaks a line only when it is far longer than this.
const SHORT_LINE: usize = 40;

/// What kind of list is read.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// Where the list starts, with its bracket.
    pub start: usize,
    /// Without one, the list ends with the text or at a `;`.
    pub closer: Option<char>,
    /// Whether it may come from a person, a spreadsheet, NumPy or MATLAB.
    pub is_plain: bool,
    /// Whether `;` separates entries.
    pub takes_semicolons: bool,
}

/// What stands between two entries.
struct Gap<'t> {
    start: usize,
    /// Up to the end of its first line, or to a comment.
    first_line: &'t str,
    breaks: bool,
    separators: usize,
    has_semicolon: bool,
    /// The lines in it that hold only commas and quotes.
    empty_rows: &'t str,
    /// Whether MATLAB's heading says that the row goes on.
    continues: bool,
}

impl<'t> Gap<'t> {
    fn read(text: &'t str, lexer: &mut Lexer<'t>, frame: Frame, is_first: bool) -> Self {
        let (start, mut separators, mut has_semicolon) = (lexer.at, 0, false);
        let empty_rows =
            if frame.is_plain && frame.closer.is_none() { layout::skip_empty_rows(lexer, false) } else { "" };
        while !is_first && (eat(lexer, ',') || (frame.takes_semicolons && eat(lexer, ';'))) {
            (separators, has_semicolon) = (separators + 1, has_semicolon || text[..lexer.at].ends_with(';'));
        }
        lexer.skip_blanks();
        let whole = &text[start..lexer.at];
        let (first_line, breaks) =
            (whole.split(['\n', '\r', '#', '/']).next().unwrap_or(""), whole.contains(['\n', '\r']));
        let continues = frame.is_plain && layout::skip_columns(lexer);
        Self { start, first_line, breaks, separators, has_semicolon, empty_rows, continues }
    }
}

/// How the entries have been laid out so far.
#[derive(Default)]
pub(super) struct Shape {
    has_commas: Option<bool>,
    has_tabs: bool,
    /// Whether any row has several entries.
    pub is_wide: bool,
    /// Where the current line starts.
    line: usize,
    /// The first break between lines that nothing marks as a continuation.
    first_break: Option<usize>,
    /// The first `;` in brackets, which ends a row of MATLAB's.
    first_semicolon: Option<usize>,
    /// The first line that is empty, or an empty field in quotes.
    first_blank: Option<usize>,
    /// The first gap that is one space.
    first_space: Option<usize>,
}

impl Shape {
    /// Takes the gap before the entry at `at`, which is not the first.
    fn pass(&mut self, program: &mut Syntax, frame: Frame, gap: &Gap, at: usize) -> Parsed<()> {
        if at == gap.start {
            return Err(fault!(Syntax, "expected a comma or a space after the coefficient").at(at));
        } else if gap.separators > 1 {
            return Err(fault!(Syntax, "a field here is empty; write 0 for a coefficient of zero").at(gap.start));
        }
        let has_commas = gap.separators > 0 || (gap.empty_rows.trim() == "," && self.has_commas == Some(true));
        let is_matrix = gap.has_semicolon && frame.closer.is_some();
        // With both, "1,5 2,5" could hold decimal commas.
        if !is_matrix && *self.has_commas.get_or_insert(has_commas) != has_commas {
            let row = fault!(
                Syntax,
                "this is a second row, or the comma before it marks decimals; put ; between polynomials"
            );
            let mixed = fault!(Syntax, "separate all coefficients by commas or none, and use a decimal point");
            return Err(if gap.breaks && !has_commas { row.at(at) } else { mixed.at(gap.start) });
        } else if frame.is_plain && !has_commas && !gap.breaks && gap.first_line.contains("\t\t") {
            program.doubt(Doubt::Empty, gap.start);
        }
        self.has_tabs |= !gap.breaks && gap.first_line.contains('\t');
        self.is_wide |= !gap.breaks && !is_matrix;
        self.first_semicolon = self.first_semicolon.or(is_matrix.then_some(at));
        let whole = &program.text[gap.start..at];
        let is_blank = gap.empty_rows.trim() == "\"\"" || (whole.trim().is_empty() && whole.matches('\n').count() > 1);
        self.first_blank = self.first_blank.or(is_blank.then_some(gap.start));
        self.first_space = self.first_space.or((whole == " ").then_some(gap.start));
        // Many languages group digits with a space that does not break.
        if matches!(whole, "\u{a0}" | "\u{2009}" | "\u{202f}") {
            program.doubt(Doubt::Group, gap.start);
        }
        let is_wrapped = gap.continues || (frame.closer.is_some() && gap.start - self.line >= SHORT_LINE);
        if gap.breaks && !is_wrapped && (gap.separators == 0 || (gap.has_semicolon && !is_matrix)) {
            self.first_break.get_or_insert(at);
        }
        self.line = if gap.breaks { at } else { self.line };
        Ok(())
    }

    /// Takes the gap after the last entry. The first entry is at `start`.
    fn end(&self, program: &mut Syntax, frame: Frame, gap: &Gap, start: usize) -> Parsed<()> {
        if let Some(at) = self.first_semicolon.filter(|_| self.is_wide) {
            return Err(fault!(Syntax, "this is a second row; give each polynomial brackets of its own").at(at));
        }
        let (first, before) = (gap.first_line, &program.text[..start]);
        let trails = first.contains([',', ';']) || (self.has_tabs && first.ends_with('\t'));
        let leads = (self.has_tabs && before.ends_with('\t')) || (frame.takes_semicolons && before.ends_with(';'));
        let empty = [(leads, start), (trails, gap.start)].into_iter().find(|side| side.0 && frame.closer.is_none());
        let empty = empty.map(|side| side.1).or(self.first_blank.filter(|_| !self.is_wide));
        let (row, group) = (self.first_break.filter(|_| self.is_wide), self.first_space.filter(|_| self.has_tabs));
        for (doubt, at) in [(Doubt::Empty, empty), (Doubt::Row, row), (Doubt::Group, group)] {
            at.filter(|_| frame.is_plain).into_iter().for_each(|at| program.doubt(doubt, at));
        }
        Ok(())
    }
}

/// Each entry with its position.
pub(super) fn entries<'c, 't>(
    program: &mut Syntax<'c, 't>,
    lexer: &mut Lexer<'t>,
    frame: Frame,
) -> Parsed<(Buf<'c, (Cell, u32)>, Shape)> {
    let (start, mut entries) = (lexer.at, Buf::<(Cell, u32)>::new(program.core));
    let mut shape = Shape { line: start, ..Shape::default() };
    loop {
        let (gap, at) = (Gap::read(program.text, lexer, frame, entries.is_empty()), lexer.at);
        if frame.closer.map_or(lexer.rest().is_empty() || lexer.rest().starts_with(';'), |closer| eat(lexer, closer)) {
            shape.end(program, frame, &gap, start)?;
            break;
        } else if lexer.rest().is_empty() {
            return Err(fault!(Syntax, "this bracket is never closed").at(frame.start));
        } else if !entries.is_empty() {
            shape.pass(program, frame, &gap, at)?;
        }
        if entries.len().is_multiple_of(1 << 14) {
            program.core.poll()?;
        }
        entries.push((cell(lexer)?, at as u32))?;
    }
    let is_whole = |entry: &(Cell, u32)| entry.0.real.is_some() && entry.0.imaginary.is_some();
    let padded = entries.iter().find(|entry| entry.0.is_padded && shape.has_commas == Some(false));
    if let Some(&(_, at)) = padded.filter(|_| !entries.iter().all(is_whole)) {
        return Err(
            fault!(Syntax, "this could be one complex number or two; put commas between entries").at(at as usize)
        );
    }
    Ok((entries, shape))
}
