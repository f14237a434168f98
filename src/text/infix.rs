//! Infix text to postfix, by Dijkstra's shunting yard.

use super::lexer::{Dialect, Lexeme, Lexer, Token};
use super::{Op, Parsed, Syntax, exponent, limits, names, wrappers};
use crate::context::Buf;

/// An operator or bracket that waits for its operand to end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Waiting {
    Apply(Op),
    Raise,
    /// It holds the byte that closes it.
    Bracket(u8, Role),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Group,
    Mod,
    Poly,
    Numerator,
    Denominator,
    /// The entries of PARI's `Pol`.
    List,
}

/// Where the reading of `Pol([..])` stands.
#[derive(Clone, Copy)]
struct List {
    variable: u32,
    /// Of the entry that is being read.
    power: usize,
    rises: bool,
}

impl Waiting {
    fn precedence(self) -> u8 {
        match self {
            Self::Bracket(..) => 0,
            Self::Apply(Op::Add | Op::Subtract) => 1,
            Self::Apply(Op::Negate) => 3,
            Self::Apply(_) => 2,
            Self::Raise => 4,
        }
    }
}

struct Parser<'p, 'c, 't> {
    program: &'p mut Syntax<'c, 't>,
    lexer: Lexer<'t>,
    waiting: Buf<'c, (Waiting, usize)>,
    /// How many of those that wait are `Raise`.
    exponents: usize,
    list: Option<List>,
}

pub(super) fn parse<'t>(program: &mut Syntax<'_, 't>, dialect: Dialect, known: &[&'t str]) -> Parsed<()> {
    let lexer = Lexer::new(program.text, dialect);
    names::collect(program, lexer, known)?;
    let mut parser = Parser { waiting: Buf::new(program.core), program, lexer, exponents: 0, list: None };
    loop {
        let head = wrappers::skip_head(&mut parser.lexer)?;
        if head.is_none() && parser.lexer.take(Lexeme::Semicolon).is_some() {
            continue;
        }
        if head.is_none() && parser.lexer.take(Lexeme::End).is_some() {
            return Ok(());
        }
        if let Some(head) = head.filter(|head| names::find(&parser.program.variables, head.text).is_ok()) {
            let fault = fault!(Syntax, "this name is defined and also used; write an equation with 0 on the right");
            return Err(fault.at(head.at));
        }
        parser.operand()?;
        while parser.operator()? {
            parser.operand()?;
        }
        parser.program.end_operand()?;
        parser.lexer.take(Lexeme::Semicolon);
    }
}

impl<'t> Parser<'_, '_, 't> {
    fn wait(&mut self, what: Waiting, at: usize) -> Parsed<()> {
        if self.waiting.len() >= limits::NESTING {
            return Err(limits::deep_nesting(self.program.core).at(at));
        }
        self.exponents += usize::from(what == Waiting::Raise);
        Ok(self.waiting.push((what, at))?)
    }

    /// Applies the waiting operators that bind at least this tightly.
    fn reduce(&mut self, precedence: u8) -> Parsed<()> {
        while let Some(&(what, at)) = self.waiting.last().filter(|(what, _)| what.precedence() >= precedence) {
            self.waiting.pop();
            self.exponents -= usize::from(what == Waiting::Raise);
            if let Waiting::Apply(op) = what {
                self.program.emit(op, at)?;
            } else {
                let (exponent, is_negative) = exponent::take(self.program, at)?;
                self.raise(exponent, is_negative, at)?;
            }
        }
        Ok(())
    }

    fn raise(&mut self, exponent: u64, is_negative: bool, at: usize) -> Parsed<()> {
        // A negative power of a number, as in 10^{-20}, is a quotient in every ring.
        if let Some(base) = self.program.nodes.last_mut().filter(|node| is_negative && matches!(node.op, Op::Number(_)))
        {
            let (op, base_at) = (core::mem::replace(&mut base.op, Op::Implied(true)), base.at as usize);
            self.program.emit(op, base_at)?;
            return [Op::power(exponent), Op::Divide].into_iter().try_for_each(|op| self.program.emit(op, at));
        }
        self.program.emit(Op::power(exponent), at)?;
        if is_negative && exponent > 0 { self.program.emit(Op::Invert, at) } else { Ok(()) }
    }

    fn binary(&mut self, op: Op, at: usize) -> Parsed<()> {
        self.reduce(Waiting::Apply(op).precedence())?;
        self.wait(Waiting::Apply(op), at)
    }

    fn open_brace(&mut self, role: Role) -> Parsed<()> {
        let fault = fault!(Syntax, "a LaTeX fraction needs both of its parts in braces");
        let brace = self.lexer.take(Lexeme::Open(b'}')).ok_or(fault.at(self.lexer.at))?;
        self.wait(Waiting::Bracket(b'}', role), brace.at)
    }

    /// Reads signs and opening brackets, up to and with the number or variable that follows them.
    fn operand(&mut self) -> Parsed<()> {
        loop {
            let token = self.lexer.next()?;
            let at = token.at;
            match token.kind {
                Lexeme::Plus => {}
                Lexeme::Minus => self.wait(Waiting::Apply(Op::Negate), at)?,
                Lexeme::Open(b']') => {
                    return Err(fault!(Syntax, "a vector is no polynomial; put Pol( ) round it").at(at));
                }
                Lexeme::Name if wrappers::starts_list(token, self.lexer) => {
                    if !self.open_list(token)? {
                        return Ok(());
                    }
                }
                Lexeme::Open(closer) => self.wait(Waiting::Bracket(closer, Role::Group), at)?,
                Lexeme::Fraction => self.open_brace(Role::Numerator)?,
                Lexeme::Number => return self.number(token),
                Lexeme::Name
                    if matches!(token.text, "Mod" | "Poly" | "PurePoly")
                        && self.lexer.take(Lexeme::Open(b')')).is_some() =>
                {
                    if self.exponents > 0 {
                        return Err(exponent::NOT_A_NUMBER.at(at));
                    }
                    self.wait(Waiting::Bracket(b')', if token.text == "Mod" { Role::Mod } else { Role::Poly }), at)?;
                }
                Lexeme::Name => return self.name(token),
                Lexeme::End | Lexeme::Semicolon => {
                    let at = self.waiting.last().map_or(at, |&(_, at)| at);
                    return Err(fault!(Syntax, "the expression ends too soon; a term must follow").at(at));
                }
                _ => return Err(fault!(Syntax, "expected a number, a variable or an opening bracket").at(at)),
            }
        }
    }

    fn number(&mut self, token: Token) -> Parsed<()> {
        if let Some(mark) = token.text.bytes().position(|byte| matches!(byte, b'e' | b'E'))
            && names::find(&self.program.variables, &token.text[mark..=mark]).is_ok()
        {
            let fault = fault!(Syntax, "this letter could be a power of ten or the variable; write * or 10^");
            return Err(fault.at(token.at + mark));
        }
        self.program.emit_number(token.at, token.text.len()).map(|()| self.program.doubt_exponent())
    }

    /// Says whether an entry must come.
    fn open_list(&mut self, name: Token<'t>) -> Parsed<bool> {
        if self.list.is_some() {
            return Err(fault!(Syntax, "a list inside Pol is not read; print the polynomial instead").at(name.at));
        }
        let (count, variable) = wrappers::open_list(&mut self.lexer)?;
        let unknown = fault!(Syntax, "the variable of Pol must be one name").at(variable.at);
        let variable = names::find(&self.program.variables, variable.text).map_err(|_| unknown)? as u32;
        self.program.emit(Op::Implied(false), name.at)?;
        if self.lexer.take(Lexeme::Close(b']')).is_some() {
            return wrappers::close_list(&mut self.lexer).map(|_| false);
        }
        let rises = name.text == "Polrev";
        self.list = Some(List { variable, power: if rises { 0 } else { count - 1 }, rises });
        self.wait(Waiting::Bracket(b']', Role::List), name.at).map(|()| true)
    }

    /// Ends an entry at a comma or at the closing bracket. Says whether another must come.
    fn close_entry(&mut self, List { variable, power, rises }: List, token: Token, at: usize) -> Parsed<bool> {
        self.program.add_term(Op::Add, variable, power, token.at)?;
        match token.kind {
            Lexeme::Comma => {
                self.list =
                    Some(List { variable, power: if rises { power + 1 } else { power.saturating_sub(1) }, rises });
                self.wait(Waiting::Bracket(b']', Role::List), at).map(|()| true)
            }
            Lexeme::Close(b']') => wrappers::close_list(&mut self.lexer).map(|_| false),
            _ => Err(fault!(Syntax, "expected the bracket that closes the last open one").at(token.at)),
        }
    }

    /// A variable, or several in a row, of which an exponent raises only the last.
    fn name(&mut self, Token { text, at, .. }: Token<'t>) -> Parsed<()> {
        if text == "I" {
            return self.program.emit(Op::Imaginary, at);
        }
        let mut done = 0;
        while done < text.len() {
            let fault = fault!(Syntax, "a function is not a polynomial; for a product, write * before the bracket");
            let (index, len) = names::first_piece(&self.program.variables, &text[done..]).ok_or(fault.at(at))?;
            if done > 0 {
                self.juxtapose(at + done)?;
            }
            self.program.emit(Op::Variable(index as u32), at + done)?;
            done += len;
        }
        Ok(())
    }

    /// A product with no sign. After a division it is clear only in a fraction of two numbers, as in 3/4x.
    fn juxtapose(&mut self, at: usize) -> Parsed<()> {
        self.reduce(3)?;
        if let Some((Waiting::Apply(Op::Divide), _)) = self.waiting.last() {
            let mut ops = self.program.nodes.iter().rev().map(|node| node.op).filter(|&op| op != Op::Negate);
            if !matches!([ops.next(), ops.next()], [Some(Op::Number(_)), Some(Op::Number(_))]) {
                return Err(fault!(Syntax, "this factor could be in the divisor or not; write * or brackets").at(at));
            }
        }
        self.binary(Op::Multiply, at)
    }

    /// Reads what follows an operand. Says whether another operand must come.
    fn operator(&mut self) -> Parsed<bool> {
        loop {
            let before = self.lexer;
            let token = self.lexer.next()?;
            let at = token.at;
            match token.kind {
                Lexeme::Plus => self.binary(Op::Add, at)?,
                Lexeme::Minus => self.binary(Op::Subtract, at)?,
                Lexeme::Times => self.binary(Op::Multiply, at)?,
                Lexeme::Over => self.binary(Op::Divide, at)?,
                Lexeme::Caret => self.wait(Waiting::Raise, at)?,
                Lexeme::Raised(power, is_negative) => {
                    if power > limits::EXPONENT {
                        return Err(limits::large_exponent(self.program.core).at(at));
                    }
                    if matches!(self.lexer.peek()?.kind, Lexeme::Caret | Lexeme::Raised(..)) {
                        return Err(fault!(Syntax, "a second exponent needs brackets").at(self.lexer.at));
                    }
                    self.raise(power, is_negative, at)?;
                    continue;
                }
                Lexeme::Close(_) | Lexeme::Comma => {
                    if !self.close(token)? {
                        continue;
                    }
                }
                Lexeme::Name | Lexeme::Open(_) | Lexeme::Fraction | Lexeme::Number if token.starts_line => {
                    let fault = fault!(Syntax, "no operator joins this line to the last; put ; between polynomials");
                    return Err(fault.at(at));
                }
                Lexeme::Fraction if self.program.nodes.last().is_some_and(|node| matches!(node.op, Op::Number(_))) => {
                    if !matches!(self.waiting.last(), Some((Waiting::Raise, _))) {
                        return Err(fault!(Syntax, "this could be a mixed number or a product; write + or *").at(at));
                    }
                    self.lexer = before;
                    self.juxtapose(at)?;
                }
                Lexeme::Name | Lexeme::Open(_) | Lexeme::Fraction => {
                    self.lexer = before;
                    self.juxtapose(at)?;
                }
                Lexeme::Number => return Err(fault!(Syntax, "an operator is missing before this number").at(at)),
                Lexeme::Equals if wrappers::is_last_zero(&mut self.lexer) => return self.finish(),
                Lexeme::Equals | Lexeme::Defines => {
                    return Err(fault!(Syntax, "an equation must have 0 alone on its right side").at(at));
                }
                Lexeme::Quote => return Err(fault!(Syntax, "a quotation mark has no meaning here").at(at)),
                Lexeme::End | Lexeme::Semicolon => {
                    self.lexer = before;
                    return self.finish();
                }
            }
            return Ok(true);
        }
    }

    fn finish(&mut self) -> Parsed<bool> {
        self.reduce(1)?;
        self.waiting.last().map_or(Ok(false), |&(_, at)| Err(fault!(Syntax, "this bracket is never closed").at(at)))
    }

    /// Ends the innermost bracket at a closing one or a comma. Says whether an operand must come.
    fn close(&mut self, mut token: Token<'t>) -> Parsed<bool> {
        self.reduce(1)?;
        let open = self.waiting.pop();
        if let Some((Waiting::Bracket(_, Role::List), at)) = open
            && let Some(list) = self.list.take()
        {
            return self.close_entry(list, token, at);
        }
        match (token.kind, open) {
            (Lexeme::Comma, Some((Waiting::Bracket(_, role @ (Role::Mod | Role::Poly)), _))) => {
                let read = if role == Role::Mod { wrappers::any_modulus } else { wrappers::poly_arguments };
                read(self.program, &mut self.lexer)?;
                token = self.lexer.next()?;
            }
            (Lexeme::Comma, _) => {
                let fault = fault!(Syntax, "a comma is not allowed: write a decimal point, or ; between polynomials");
                return Err(fault.at(token.at));
            }
            (_, Some((Waiting::Bracket(_, Role::Mod), _))) => {
                return Err(fault!(Syntax, "Mod needs a modulus after a comma").at(token.at));
            }
            _ => {}
        }
        match open {
            Some((Waiting::Bracket(closer, role), at)) if token.kind == Lexeme::Close(closer) => {
                match role {
                    Role::Numerator => self.open_brace(Role::Denominator)?,
                    Role::Denominator => self.program.emit(Op::Divide, at)?,
                    _ => {}
                }
                Ok(role == Role::Numerator)
            }
            Some(_) => Err(fault!(Syntax, "expected the bracket that closes the last open one").at(token.at)),
            None => Err(fault!(Syntax, "this bracket closes nothing").at(token.at)),
        }
    }
}
