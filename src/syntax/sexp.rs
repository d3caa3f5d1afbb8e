//! S-expressions, as views into the flat arena of one command.

use super::Position;
use crate::fault::{Cause, Checked, Fault};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    List,
    Symbol,
    QuotedSymbol,
    Keyword,
    Numeral,
    Decimal,
    Hexadecimal,
    Binary,
    String,
}

/// Offsets count from the start of the command, whose length is limited so that they fit.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
    /// The items of a list are adjacent in [`Tree::nodes`].
    pub first_item: u32,
    pub item_count: u32,
}

#[derive(Default)]
pub(super) struct Tree {
    pub text: String,
    /// Where the command starts in `text`.
    pub start: usize,
    /// Where it starts in the input.
    pub position: Position,
    pub nodes: Vec<Node>,
}

#[derive(Clone, Copy)]
pub struct Sexp<'a> {
    pub(super) tree: &'a Tree,
    pub(super) node: &'a Node,
}

/// The items of a list, or the last few of them.
#[derive(Clone, Copy)]
pub struct List<'a> {
    tree: &'a Tree,
    nodes: &'a [Node],
}

impl<'a> Sexp<'a> {
    pub fn kind(self) -> Kind {
        self.node.kind
    }

    /// The source text, with any bars, quotes and comments.
    pub fn text(self) -> &'a str {
        let start = self.tree.start;
        &self.tree.text[start + self.node.start as usize..start + self.node.end as usize]
    }

    /// The line on which the whole command starts.
    pub fn command_line(self) -> usize {
        self.tree.position.line
    }

    /// The name, if this is a symbol.
    pub fn symbol(self) -> Option<&'a str> {
        match self.kind() {
            Kind::Symbol => Some(self.text()),
            Kind::QuotedSymbol => Some(self.text().trim_matches('|')),
            _ => None,
        }
    }

    /// Whether this is the reserved word `word`. Bars make it an ordinary symbol.
    pub fn is(self, word: &str) -> bool {
        self.text() == word
    }

    pub fn list(self) -> Option<List<'a>> {
        (self.kind() == Kind::List).then(|| self.items())
    }

    /// An atom has none.
    pub fn items(self) -> List<'a> {
        let nodes = &self.tree.nodes[self.node.first_item as usize..][..self.node.item_count as usize];
        List { tree: self.tree, nodes }
    }

    /// The remaining items, if this is a list that starts with the reserved word `word`.
    pub fn after(self, word: &str) -> Option<List<'a>> {
        self.items().split_first().filter(|(head, _)| head.is(word)).map(|(_, rest)| rest)
    }

    pub fn fault(self, cause: Cause) -> Fault {
        Fault::new(self.node.start as usize, cause)
    }

    /// The fault of finding this in place of `expected`.
    #[cold]
    pub fn instead_of(self, expected: &'static str) -> Fault {
        self.fault(Cause::Expected { expected, found: self.excerpt() })
    }

    pub fn expect_symbol(self) -> Checked<&'a str> {
        self.symbol().ok_or_else(|| self.instead_of("a symbol"))
    }

    /// The text of a token of `kind`, which `expected` describes.
    pub fn expect_kind(self, kind: Kind, expected: &'static str) -> Checked<&'a str> {
        if self.kind() == kind { Ok(self.text()) } else { Err(self.instead_of(expected)) }
    }

    pub fn expect_list(self, expected: &'static str) -> Checked<List<'a>> {
        self.list().ok_or_else(|| self.instead_of(expected))
    }

    /// The items of a list of exactly `N`, which `form` describes.
    pub fn expect_form<const N: usize>(self, form: &'static str) -> Checked<[Self; N]> {
        self.list().and_then(List::exactly).ok_or_else(|| self.instead_of(form))
    }

    pub fn expect_bool(self) -> Checked<bool> {
        self.symbol().and_then(|name| name.parse().ok()).ok_or_else(|| self.instead_of("true or false"))
    }

    /// A numeral that counts something, so that it must fit in 32 bits.
    pub fn expect_count(self) -> Checked<u32> {
        if self.kind() != Kind::Numeral {
            return Err(self.instead_of("a numeral"));
        }
        self.text().parse().map_err(|_| self.instead_of("a numeral below 2^32"))
    }

    /// The tokens as they were written, with single spaces between items and no comments.
    pub fn normalised(self) -> String {
        self.normalised_up_to(usize::MAX)
    }

    /// The start of the text, for a message.
    pub fn excerpt(self) -> String {
        abridge(&self.normalised_up_to(4 * EXCERPT_CHARACTERS))
    }

    fn normalised_up_to(self, bytes: usize) -> String {
        let mut text = String::new();
        let mut open = Vec::new();
        let mut next = Some(self);
        while text.len() <= bytes {
            match next {
                Some(item) => {
                    if !text.is_empty() && !text.ends_with('(') {
                        text.push(' ');
                    }
                    text.push_str(if item.kind() == Kind::List { "(" } else { item.text() });
                    open.extend(item.list().map(List::iter));
                }
                None => {
                    text.push(')');
                    open.pop();
                }
            }
            let Some(items) = open.last_mut() else { break };
            next = items.next();
        }
        text
    }
}

impl<'a> List<'a> {
    pub fn len(self) -> usize {
        self.nodes.len()
    }

    pub fn is_empty(self) -> bool {
        self.nodes.is_empty()
    }

    pub fn get(self, index: usize) -> Option<Sexp<'a>> {
        self.nodes.get(index).map(|node| Sexp { tree: self.tree, node })
    }

    pub fn iter(self) -> impl ExactSizeIterator<Item = Sexp<'a>> {
        self.nodes.iter().map(move |node| Sexp { tree: self.tree, node })
    }

    pub fn split_first(self) -> Option<(Sexp<'a>, Self)> {
        let (node, nodes) = self.nodes.split_first()?;
        Some((Sexp { tree: self.tree, node }, Self { tree: self.tree, nodes }))
    }

    pub fn exactly<const N: usize>(self) -> Option<[Sexp<'a>; N]> {
        let nodes: &[Node; N] = self.nodes.try_into().ok()?;
        Some(nodes.each_ref().map(|node| Sexp { tree: self.tree, node }))
    }

    /// Reads the items as keywords, each with its value if it has one.
    pub fn attributes(self) -> impl Iterator<Item = Checked<Attribute<'a>>> {
        let mut items = self.iter().peekable();
        std::iter::from_fn(move || {
            let keyword = items.next()?;
            if keyword.kind() != Kind::Keyword {
                return Some(Err(keyword.instead_of("a keyword")));
            }
            Some(Ok(Attribute { keyword, value: items.next_if(|item| item.kind() != Kind::Keyword) }))
        })
    }
}

#[derive(Clone, Copy)]
pub struct Attribute<'a> {
    pub keyword: Sexp<'a>,
    value: Option<Sexp<'a>>,
}

impl<'a> Attribute<'a> {
    pub fn value(self) -> Checked<Sexp<'a>> {
        self.value.ok_or_else(|| self.keyword.fault(Cause::MissingValue(self.keyword.excerpt())))
    }
}

const EXCERPT_CHARACTERS: usize = 100;

/// Cuts `text` to a length that suits a message.
pub fn abridge(text: &str) -> String {
    match text.char_indices().nth(EXCERPT_CHARACTERS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
