//! What algebra systems write round a polynomial: `f(x) =`, PARI's `Mod(..)` and `Pol(..)`, and SymPy's `Poly(..)`.

use super::lexer::{Lexeme, Lexer, Token, run};
use super::{Name, Parsed, Syntax};

/// Passes a leading `f =`, `f(x, y) =`, `f :=` or PARI's `%1 =`, and returns the name.
pub(super) fn skip_head<'t>(lexer: &mut Lexer<'t>) -> Parsed<Option<Token<'t>>> {
    let mut ahead = *lexer;
    ahead.skip_blanks();
    if let Some(history) = ahead.rest().strip_prefix('%') {
        ahead.at += 1 + run(history, |sign| sign.is_ascii_digit());
        if ahead.take(Lexeme::Equals).is_some() {
            *lexer = ahead;
        }
        return Ok(None);
    }
    let Some(name) = ahead.take(Lexeme::Name) else { return Ok(None) };
    let has_arguments = ahead.take(Lexeme::Open(b')')).is_some();
    if has_arguments {
        while ahead.take(Lexeme::Name).is_some() && ahead.take(Lexeme::Comma).is_some() {}
        if ahead.take(Lexeme::Close(b')')).is_none() {
            return Ok(None);
        }
    }
    if ahead.take(Lexeme::Defines).is_none() {
        if ahead.take(Lexeme::Equals).is_none() {
            return Ok(None);
        }
        if !has_arguments && is_last_zero(&mut { ahead }) {
            let fault = fault!(Syntax, "this could define the name as zero or be an equation; write one side alone");
            return Err(fault.at(name.at));
        }
    }
    *lexer = ahead;
    Ok(Some(name))
}

/// Passes a zero, and says whether there was one and it ends the expression.
pub(super) fn is_last_zero(lexer: &mut Lexer) -> bool {
    lexer.take(Lexeme::Number).is_some_and(|zero| zero.text.bytes().all(|byte| matches!(byte, b'0' | b'.')))
        && lexer.peek().is_ok_and(|next| matches!(next.kind, Lexeme::Semicolon | Lexeme::End))
}

/// Passes the arguments after a comma, up to the bracket that closes them. They name no variable in use.
pub(super) fn skip_arguments(lexer: &mut Lexer) {
    let mut depth = 0usize;
    let end = lexer.rest().bytes().position(|byte| {
        let closes = byte == b')' && depth == 0;
        depth = (depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        closes
    });
    lexer.at += end.unwrap_or(lexer.rest().len());
}

/// Reads a modulus into the program.
fn modulus<'t>(program: &mut Syntax<'_, 't>, lexer: &mut Lexer<'t>) -> Parsed<()> {
    let token = lexer.next()?;
    if token.kind != Lexeme::Number || !token.text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(fault!(Syntax, "a modulus here must be a whole number in decimal").at(token.at));
    }
    program.set_modulus(token.text, token.at)
}

/// Reads the modulus of a `Mod` into the program: a number, or a polynomial whose own `Mod`s have numbers.
pub(super) fn any_modulus<'t>(program: &mut Syntax<'_, 't>, lexer: &mut Lexer<'t>) -> Parsed<()> {
    let (mut ahead, mut end) = (*lexer, *lexer);
    if ahead.take(Lexeme::Number).is_some() && ahead.take(Lexeme::Close(b')')).is_some() {
        return modulus(program, lexer);
    }
    skip_arguments(&mut end);
    lexer.skip_blanks();
    let (at, text, mut has_name) = (lexer.at, lexer.rest().get(..end.at.saturating_sub(lexer.at)).unwrap_or(""), false);
    while lexer.peek()?.at < end.at {
        let token = lexer.next()?;
        has_name |= token.kind == Lexeme::Name && token.text != "Mod";
        if token.kind == Lexeme::Comma {
            modulus(program, lexer)?;
        }
    }
    let bare = |text: &'t str| text.bytes().filter(|byte| !byte.is_ascii_whitespace());
    match program.extension.get_or_insert((text, at)) {
        _ if !has_name => {
            Err(fault!(Syntax, "a modulus here must be a whole number in decimal, or a polynomial").at(at))
        }
        // The shorter spelling stays, so that no comparison takes longer than the reading before it.
        first if bare(first.0).eq(bare(text)) => {
            *first = if text.len() < first.0.len() { (text, at) } else { *first };
            Ok(())
        }
        _ => Err(fault!(Mismatch, "this modulus conflicts with an earlier one").at(at)),
    }
}

/// Whether this name, which the lexer has just passed, starts `Pol([` or `Polrev([`.
pub(super) fn starts_list(name: Token, mut lexer: Lexer) -> bool {
    matches!(name.text, "Pol" | "Polrev")
        && lexer.take(Lexeme::Open(b')')).is_some()
        && lexer.take(Lexeme::Open(b']')).is_some()
}

/// Passes the two opening brackets of a list. Returns one more than its commas, and the variable that follows it.
pub(super) fn open_list<'t>(lexer: &mut Lexer<'t>) -> Parsed<(usize, Name<'t>)> {
    let (at, _) = (lexer.next()?.at, lexer.next()?);
    let (mut ahead, mut depth, mut count) = (*lexer, 0usize, 1);
    loop {
        match ahead.next()?.kind {
            Lexeme::Close(_) if depth == 0 => return Ok((count, close_list(&mut ahead)?)),
            Lexeme::Close(_) => depth -= 1,
            Lexeme::Open(_) => depth += 1,
            Lexeme::Comma if depth == 0 => count += 1,
            Lexeme::End => return Err(fault!(Syntax, "this bracket is never closed").at(at)),
            _ => {}
        }
    }
}

/// Passes what follows the entries of a list, and returns its variable.
pub(super) fn close_list<'t>(lexer: &mut Lexer<'t>) -> Parsed<Name<'t>> {
    let fault = fault!(Syntax, "expected the variable of Pol, or its closing bracket");
    let mut variable = Name { text: "x", at: lexer.at };
    if lexer.take(Lexeme::Comma).is_some() {
        lexer.take(Lexeme::Quote);
        let name = lexer.take(Lexeme::Name).filter(|name| super::is_variable(name.text)).ok_or(fault.at(lexer.at))?;
        variable = Name { text: name.text, at: name.at };
    }
    lexer.take(Lexeme::Close(b')')).map(|_| variable).ok_or(fault.at(lexer.at))
}

/// Reads the arguments of `Poly` after its first comma, up to the closing bracket.
pub(super) fn poly_arguments<'t>(program: &mut Syntax<'_, 't>, lexer: &mut Lexer<'t>) -> Parsed<()> {
    let unknown = fault!(Syntax, "Poly takes variables, modulus=N, and a domain over ZZ, QQ, RR, CC or GF(p)");
    loop {
        let name = lexer.take(Lexeme::Name).ok_or(unknown.at(lexer.at))?;
        match (lexer.take(Lexeme::Equals), name.text) {
            (None, _) => {}
            (_, "modulus") => modulus(program, lexer)?,
            (_, "domain") => {
                lexer.take(Lexeme::Quote);
                match lexer.next()?.text {
                    "ZZ" | "QQ" | "RR" | "CC" | "ZZ_I" | "QQ_I" | "EX" => {}
                    "GF" | "FF" if lexer.take(Lexeme::Open(b')')).is_some() => {
                        modulus(program, lexer)?;
                        lexer.take(Lexeme::Close(b')')).ok_or(unknown.at(lexer.at))?;
                    }
                    _ => return Err(unknown.at(name.at)),
                }
                // The parameters of ZZ[y], ZZ(y) or QQ<I> stand in the polynomial too.
                for (opener, closer) in [('[', ']'), ('(', ')'), ('<', '>')] {
                    let Some(inside) = lexer.rest().strip_prefix(opener) else { continue };
                    let len = run(inside, |sign| sign.is_alphanumeric() || matches!(sign, '_' | ',' | ' '));
                    lexer.at +=
                        if inside[len..].starts_with(closer) { len + 2 } else { return Err(unknown.at(name.at)) };
                }
                lexer.take(Lexeme::Quote);
            }
            _ => return Err(unknown.at(name.at)),
        }
        if lexer.take(Lexeme::Comma).is_none() {
            return Ok(());
        }
    }
}
