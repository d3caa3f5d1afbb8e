//! Reads one top-level S-expression at a time from a stream.
//!
//! The source is read only when the text at hand is used up, so a dialogue never waits for a byte
//! beyond a closing parenthesis. Only the current command is kept. After a fault, the next call
//! skips what is left of the faulty command.

use super::decode::Decoder;
use super::sexp::{Node, Tree};
use super::token::{self, Lexeme};
use super::{Kind, Position, Sexp};
use crate::fault::{Cause, Checked, Fault};
use std::io::{self, Read};

/// The command's own parentheses do not count.
const MAX_NESTING: usize = 1_000_000;
const MAX_COMMAND_BYTES: usize = 1 << 30;
const CHUNK_BYTES: usize = 32 * 1024;

/// A list whose closing parenthesis is still to come.
struct OpenList {
    start: u32,
    /// Where its items begin in [`Reader::loose`].
    first_item: usize,
}

pub struct Reader<R> {
    source: R,
    chunk: Vec<u8>,
    decoder: Decoder,
    exhausted: bool,
    tree: Tree,
    /// How much of `tree.text` has been scanned.
    cursor: usize,
    /// The lexeme that the cursor is in.
    lexeme: Option<Lexeme>,
    /// Where the latest lexeme starts in the command.
    lexeme_start: usize,
    open: Vec<OpenList>,
    /// The items of the open lists.
    loose: Vec<Node>,
    /// While a faulty command is skipped, how many of its parentheses are open.
    skipping: Option<usize>,
    memory_bytes: usize,
}

impl<R: Read> Reader<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            chunk: vec![0; CHUNK_BYTES],
            decoder: Decoder::default(),
            exhausted: false,
            tree: Tree::default(),
            cursor: 0,
            lexeme: None,
            lexeme_start: 0,
            open: Vec::new(),
            loose: Vec::new(),
            skipping: None,
            memory_bytes: usize::MAX,
        }
    }

    /// Refuses a command whose text and tree take more than `bytes`. One of ordinary size is always read.
    pub fn with_memory(self, bytes: usize) -> Self {
        Self { memory_bytes: bytes.max(1 << 20), ..self }
    }

    /// The next top-level S-expression, or `None` at the end of the input.
    pub fn read(&mut self) -> io::Result<Option<Checked<Sexp<'_>>>> {
        self.tree.nodes.clear();
        self.open.clear();
        self.loose.clear();
        while !self.open.is_empty() || self.loose.is_empty() {
            let is_refused = self.skipping.is_some();
            let is_between_tokens = !is_refused && self.lexeme.is_none() && !self.open.is_empty();
            let step = match is_between_tokens.then(|| self.accept_plain_text()).flatten() {
                Some(step) => step,
                None => match self.scan() {
                    Some(lexeme) => self.accept(lexeme),
                    None if self.exhausted => return Ok(self.finish().map(Err)),
                    None => {
                        self.refill()?;
                        Ok(())
                    }
                },
            };
            if let Err(fault) = step.and_then(|()| if is_refused { Ok(()) } else { self.check_size() }) {
                self.skipping = (!self.open.is_empty() || self.lexeme.is_some()).then_some(self.open.len());
                return Ok(Some(Err(fault)));
            }
        }
        Ok(Some(Ok(Sexp { tree: &self.tree, node: &self.loose[0] })))
    }

    /// Where a fault of the latest command is.
    pub fn locate(&self, fault: &Fault) -> Position {
        self.tree.position.after(&self.tree.text[self.tree.start..][..fault.offset])
    }

    /// The line on which the latest command starts.
    pub fn line(&self) -> usize {
        self.tree.position.line
    }

    /// The text at hand before a fault of the latest command, and the text from it on.
    pub fn text_around(&self, fault: &Fault) -> (&str, &str) {
        self.tree.text.split_at(self.tree.start + fault.offset)
    }

    /// The symbol at the head of the latest command, even if reading it failed.
    pub fn command_name(&self) -> Option<&str> {
        let first = Sexp { tree: &self.tree, node: self.loose.first()? };
        if self.open.is_empty() { first.items().get(0)?.symbol() } else { first.symbol() }
    }

    /// A shortcut through parentheses, spaces and simple symbols, which are most of a script. `None` if there are none.
    fn accept_plain_text(&mut self) -> Option<Checked<()>> {
        let first = self.cursor;
        while !self.open.is_empty() {
            let rest = &self.tree.text.as_bytes()[self.cursor..];
            let start = self.length();
            let step = match rest.first() {
                Some(b' ' | b'\n') => {
                    self.cursor += 1;
                    continue;
                }
                Some(b'(') => Self::open_list,
                Some(b')') => Self::close_list,
                _ => {
                    let Some(length) = token::simple_symbol_length(rest) else { break };
                    self.cursor += length;
                    self.add_token(Kind::Symbol, start);
                    continue;
                }
            };
            (self.lexeme_start, self.cursor) = (start, self.cursor + 1);
            if let Err(fault) = step(self) {
                return Some(Err(fault));
            }
        }
        (self.cursor > first).then_some(Ok(()))
    }

    /// Moves the cursor past one lexeme, or to the end of the text at hand.
    fn scan(&mut self) -> Option<Lexeme> {
        let mut lexeme = match self.lexeme.take() {
            Some(unfinished) => unfinished,
            None => {
                let opening = *self.tree.text.as_bytes().get(self.cursor)?;
                if self.open.is_empty() {
                    self.release_scanned_text();
                }
                self.lexeme_start = self.cursor - self.tree.start;
                self.cursor += 1;
                Lexeme::opened_by(opening)
            }
        };
        let text = self.tree.text.as_bytes();
        while let Ok((rest, continuation)) = lexeme.rest(&text[self.cursor..]) {
            self.cursor = text.len() - rest.len();
            let Some(state) = continuation else { return Some(lexeme) };
            lexeme = state;
        }
        self.cursor = text.len();
        if self.exhausted && !matches!(lexeme, Lexeme::String | Lexeme::QuotedSymbol) {
            return Some(lexeme);
        }
        self.lexeme = Some(lexeme);
        None
    }

    fn accept(&mut self, lexeme: Lexeme) -> Checked<()> {
        if let Some(depth) = self.skipping {
            let depth = depth + usize::from(lexeme == Lexeme::Open) - usize::from(lexeme == Lexeme::Close);
            self.skipping = (depth > 0).then_some(depth);
            return Ok(());
        }
        let start = self.lexeme_start;
        let kind = match lexeme {
            Lexeme::Space | Lexeme::Comment => return Ok(()),
            Lexeme::Open => return self.open_list(),
            Lexeme::Close => return self.close_list(),
            Lexeme::Word => token::classify(&self.tree.text[self.tree.start + start..self.cursor], start)?,
            Lexeme::QuotedSymbol => Kind::QuotedSymbol,
            Lexeme::String | Lexeme::StringAtQuote => Kind::String,
        };
        self.add_token(kind, start);
        Ok(())
    }

    fn add_token(&mut self, kind: Kind, start: usize) {
        self.loose.push(Node { kind, start: start as u32, end: self.length() as u32, first_item: 0, item_count: 0 });
    }

    fn open_list(&mut self) -> Checked<()> {
        self.open.push(OpenList { start: self.lexeme_start as u32, first_item: self.loose.len() });
        if self.open.len() - 1 > MAX_NESTING {
            return Err(Fault::new(self.lexeme_start, Cause::Limit("1,000,000 levels of nesting")));
        }
        Ok(())
    }

    fn close_list(&mut self) -> Checked<()> {
        let list = self.open.pop().ok_or_else(|| Fault::new(self.lexeme_start, Cause::Unopened))?;
        let first_item = self.tree.nodes.len() as u32;
        let item_count = (self.loose.len() - list.first_item) as u32;
        self.tree.nodes.extend(self.loose.drain(list.first_item..));
        self.loose.push(Node {
            kind: Kind::List,
            start: list.start,
            end: self.length() as u32,
            first_item,
            item_count,
        });
        Ok(())
    }

    /// How many bytes of the command have been scanned.
    fn length(&self) -> usize {
        self.cursor - self.tree.start
    }

    fn check_size(&self) -> Checked<()> {
        if self.length() > MAX_COMMAND_BYTES {
            return Err(Fault::new(0, Cause::Limit("1 GiB in one command")));
        }
        if self.length() + (self.tree.nodes.len() + self.loose.len()) * size_of::<Node>() > self.memory_bytes {
            return Err(Fault::new(0, Cause::Limit("--memory for one command")));
        }
        Ok(())
    }

    /// The fault, if the input ends inside a command.
    fn finish(&mut self) -> Option<Fault> {
        let (offset, unclosed) = match self.lexeme.take() {
            _ if self.skipping.is_some() => return None,
            Some(Lexeme::String) => (self.lexeme_start, "string"),
            Some(_) => (self.lexeme_start, "quoted symbol"),
            // Later commands are swallowed whole, so the outermost list is the one to blame.
            None => (self.open.first()?.start as usize, "parenthesis"),
        };
        Some(Fault::new(offset, Cause::Unclosed(unclosed)))
    }

    fn release_scanned_text(&mut self) {
        self.tree.position = self.tree.position.after(&self.tree.text[self.tree.start..self.cursor]);
        self.tree.start = self.cursor;
    }

    fn refill(&mut self) -> io::Result<()> {
        let in_token = !matches!(self.lexeme, None | Some(Lexeme::Space | Lexeme::Comment));
        if self.skipping.is_some() || (self.open.is_empty() && !in_token) {
            self.release_scanned_text();
        }
        self.tree.text.drain(..self.tree.start);
        self.cursor -= std::mem::take(&mut self.tree.start);
        let count = loop {
            match self.source.read(&mut self.chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.exhausted = count == 0;
        self.decoder.decode(&self.chunk[..count], &mut self.tree.text);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    struct Chunks<'a>(std::slice::Chunks<'a, u8>);

    impl Read for Chunks<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.next().unwrap_or_default().read(buffer)
        }
    }

    fn read_all(source: impl Read) -> Vec<String> {
        let mut reader = Reader::new(source).with_memory(1 << 20);
        let mut results = Vec::new();
        while let Some(result) = reader.read().unwrap() {
            let result = result.map(Sexp::normalised);
            results.push(result.unwrap_or_else(|fault| format!("{}: {}", reader.locate(&fault), fault.cause)));
        }
        results
    }

    #[test]
    fn tokens_keep_their_spelling() {
        let text = "( a;)\n|b (;|\"c\"\")\"( ( ) #x0F)) last";
        assert_eq!(read_all(text.as_bytes()), ["(a |b (;| \"c\"\")\" (() #x0F))", "last"]);
    }

    #[test]
    fn the_rest_of_a_faulty_command_is_skipped() {
        let results = read_all("(a (1x \")\" 2y) b)\n (c))".as_bytes());
        let stray = "2:5: this closing parenthesis has no opening one";
        assert_eq!(results, ["1:5: `1x` is not a numeral, a symbol or a keyword", "(c)", stray]);
    }

    #[test]
    fn a_command_over_the_limit_is_refused_once_wherever_the_chunks_end() {
        for excess in [100, CHUNK_BYTES / 2, CHUNK_BYTES + 100, 3 * CHUNK_BYTES] {
            let text = format!("(echo \"{}\") (next)", "a".repeat((1 << 20) + excess));
            for size in [1000, CHUNK_BYTES] {
                let results = read_all(Chunks(text.as_bytes().chunks(size)));
                assert_eq!(results, ["1:1: over the limit of --memory for one command", "(next)"]);
            }
        }
    }

    proptest! {
        #[test]
        fn chunking_changes_nothing(text in "[()()a1 ;|\"\r\né#:]{0,40}", size in 1..5usize) {
            prop_assert_eq!(read_all(Chunks(text.as_bytes().chunks(size))), read_all(text.as_bytes()));
        }
    }
}
