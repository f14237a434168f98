//! What algebra systems write round a polynomial: `f(x) =`, PARI's `Mod(..)` and SymPy's `Poly(..)`.

use super::lexer::{Lexeme, Lexer, Token, run};
use super::{Parsed, Syntax};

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
pub(super) fn modulus<'t>(program: &mut Syntax<'_, 't>, lexer: &mut Lexer<'t>) -> Parsed<()> {
    let token = lexer.next()?;
    if token.kind != Lexeme::Number || !token.text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(fault!(Syntax, "a modulus here must be a whole number in decimal").at(token.at));
    }
    program.set_modulus(token.text, token.at)
}

/// Reads the arguments of `Poly` after its first comma, up to the closing bracket.
pub(super) fn poly_arguments<'t>(program: &mut Syntax<'_, 't>, lexer: &mut Lexer<'t>) -> Parsed<()> {
    let unknown = fault!(Syntax, "Poly takes variables, modulus=N, and the domain ZZ, QQ, RR, CC or GF(p)");
    loop {
        let name = lexer.take(Lexeme::Name).ok_or(unknown.at(lexer.at))?;
        match (lexer.take(Lexeme::Equals), name.text) {
            (None, _) => {}
            (_, "modulus") => modulus(program, lexer)?,
            (_, "domain") => {
                lexer.take(Lexeme::Quote);
                match lexer.next()?.text {
                    "ZZ" | "QQ" | "RR" | "CC" => {}
                    "GF" | "FF" if lexer.take(Lexeme::Open(b')')).is_some() => {
                        modulus(program, lexer)?;
                        lexer.take(Lexeme::Close(b')')).ok_or(unknown.at(lexer.at))?;
                    }
                    _ => return Err(unknown.at(name.at)),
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
