//! The tokens of SMT-LIB 2.6, section 3.1.
//!
//! A lexeme is read in two steps, its opening and its rest. The rest can be resumed at any byte,
//! so a token that arrives in many chunks is still scanned once.

use super::Kind;
use crate::fault::{Cause, Checked, Fault};
use nom::branch::alt;
use nom::bytes::{complete, streaming};
use nom::character::complete::{digit1, hex_digit1};
use nom::combinator::{all_consuming, opt, value};
use nom::{IResult, Parser};

type Scan<'a, T> = IResult<&'a [u8], T, ()>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Open,
    Close,
    Space,
    Comment,
    /// A number, a keyword or a simple symbol.
    Word,
    QuotedSymbol,
    String,
    /// A string up to a quote, which ends it unless another follows.
    StringAtQuote,
}

impl Lexeme {
    pub fn opened_by(byte: u8) -> Self {
        match byte {
            b'(' => Self::Open,
            b')' => Self::Close,
            b';' => Self::Comment,
            b'|' => Self::QuotedSymbol,
            b'"' => Self::String,
            _ if byte.is_ascii_whitespace() => Self::Space,
            _ => Self::Word,
        }
    }

    /// Scans on, to the lexeme's end or to the state in which it continues. It fails only when
    /// all of `input` belongs to the lexeme and more may follow.
    #[inline]
    pub fn rest(self, input: &[u8]) -> Scan<'_, Option<Self>> {
        let through = |end: u8| (streaming::take_till(move |byte| byte == end), streaming::take(1usize));
        match self {
            Self::Open | Self::Close => Ok((input, None)),
            Self::Space => value(None, streaming::take_while(|byte: u8| byte.is_ascii_whitespace())).parse(input),
            Self::Comment => value(None, through(b'\n')).parse(input),
            Self::Word => value(None, streaming::take_till(|byte| ENDS_WORD[usize::from(byte)])).parse(input),
            Self::QuotedSymbol => value(None, through(b'|')).parse(input),
            Self::String => value(Some(Self::StringAtQuote), through(b'"')).parse(input),
            Self::StringAtQuote => opt(value(Self::String, streaming::tag("\""))).parse(input),
        }
    }
}

const ENDS_WORD: [bool; 256] = byte_set(b"();|\" \t\n\r\x0C");
/// The comma is Z3's addition.
const IN_SYMBOL: [bool; 256] =
    byte_set(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789~!@$%^&*_-+=<>.?/,");

const fn byte_set(mut members: &[u8]) -> [bool; 256] {
    let mut set = [false; 256];
    while let [first, rest @ ..] = members {
        set[*first as usize] = true;
        members = rest;
    }
    set
}

fn in_symbol(byte: u8) -> bool {
    IN_SYMBOL[usize::from(byte)]
}

pub fn is_simple_symbol(word: &str) -> bool {
    word.bytes().next().is_some_and(|first| !first.is_ascii_digit()) && word.bytes().all(in_symbol)
}

/// The length of the simple symbol at the start of `input`, if there is one and its end is in sight.
#[inline]
pub fn simple_symbol_length(input: &[u8]) -> Option<usize> {
    let length = input.iter().position(|&byte| !in_symbol(byte))?;
    (length > 0 && !input[0].is_ascii_digit() && ENDS_WORD[usize::from(input[length])]).then_some(length)
}

fn number(input: &[u8]) -> Scan<'_, Kind> {
    let fraction = opt((complete::tag("."), digit1));
    alt((
        (digit1, fraction).map(|(_, fraction)| fraction.map_or(Kind::Numeral, |_| Kind::Decimal)),
        value(Kind::Hexadecimal, (complete::tag("#x"), hex_digit1)),
        value(Kind::Binary, (complete::tag("#b"), complete::is_a("01"))),
    ))
    .parse(input)
}

fn keyword(input: &[u8]) -> Scan<'_, Kind> {
    value(Kind::Keyword, (complete::tag(":"), complete::take_while1(in_symbol))).parse(input)
}

/// The kind of number that all of `word` spells, if any.
pub fn number_kind(word: &str) -> Option<Kind> {
    all_consuming(number).parse(word.as_bytes()).ok().map(|(_, kind)| kind)
}

/// The kind of the word at `offset`.
pub fn classify(word: &str, offset: usize) -> Checked<Kind> {
    if is_simple_symbol(word) {
        return Ok(Kind::Symbol);
    }
    if let Ok((_, kind)) = all_consuming(alt((number, keyword))).parse(word.as_bytes()) {
        return Ok(kind);
    }
    let is_stray = |&(index, character): &(usize, char)| {
        !u8::try_from(character).is_ok_and(|byte| in_symbol(byte) || (index == 0 && b"#:".contains(&byte)))
    };
    Err(match word.char_indices().find(is_stray) {
        Some((index, character)) => Fault::new(offset + index, Cause::Character(character)),
        None => Fault::new(offset, Cause::Word(super::abridge(word))),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_classified() {
        let kinds = ["0", "1.50", "#xfF", "#b01", ":named", "-1", "a.b!"].map(|word| classify(word, 0).unwrap());
        use Kind::*;
        assert_eq!(kinds, [Numeral, Decimal, Hexadecimal, Binary, Keyword, Symbol, Symbol]);
    }

    #[test]
    fn malformed_words_are_refused() {
        for word in ["1a", "1.", "#x", "#b2", ":", "#"] {
            assert!(matches!(*classify(word, 0).unwrap_err().cause, Cause::Word(_)), "{word}");
        }
        assert_eq!(classify("ab'", 10).unwrap_err().offset, 12);
    }
}
