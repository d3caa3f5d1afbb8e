//! Finds the text that each part of a goal was read from. A term has lost its sugar, and the names of definitions.

use crate::logic::{Op, Pool, TermId};
use crate::syntax::{Kind, Sexp};
use crate::util::deep;
use rustc_hash::{FxHashMap, FxHashSet};

/// With its `let`s expanded, a text may be exponentially longer.
const MAX_BYTES: usize = 4_096;

#[derive(Default)]
pub struct Written<'s> {
    /// What each occurrence of a name that a `let` binds stands for, by its address.
    values: FxHashMap<*const u8, Sexp<'s>>,
    texts: FxHashMap<TermId, Sexp<'s>>,
}

/// The meanings of each local name, innermost last. A variable has none.
type Scope<'s> = FxHashMap<&'s str, Vec<Option<Sexp<'s>>>>;

impl<'s> Written<'s> {
    /// `formula` was read from `text`.
    pub fn new(pool: &Pool, formula: TermId, text: Sexp<'s>) -> Self {
        let mut written = Self::default();
        written.resolve(text, &mut Scope::default());
        let mut left = vec![(formula, text)];
        while let Some((formula, text)) = left.pop() {
            let text = written.bare(text);
            if written.texts.contains_key(&formula) {
                continue;
            }
            written.texts.insert(formula, text);
            let Some((head, parts)) = text.items().split_first() else { continue };
            let arguments = pool.arguments(formula);
            match (head.text(), pool.op(formula), pool.binder(formula)) {
                ("forall", _, Some((_, body))) => left.extend(parts.get(1).map(|text| (body, text))),
                ("and", Op::And, _) | ("or", Op::Or, _) | ("not", Op::Not, _) => {
                    left.extend(Vec::from_iter(arguments.iter().copied().zip(parts.iter())).into_iter().rev());
                }
                ("=>" | "implies", Op::Or, _) => left.extend(arguments.last().copied().zip(parts.iter().last())),
                _ => {}
            }
        }
        written
    }

    fn resolve(&mut self, text: Sexp<'s>, scope: &mut Scope<'s>) {
        let meaning = text.symbol().and_then(|name| *scope.get(name)?.last()?);
        self.values.extend(meaning.map(|value| (text.text().as_ptr(), value)));
        let binder =
            text.items().exactly::<3>().filter(|[head, ..]| matches!(head.text(), "let" | "forall" | "exists"));
        let Some([head, bindings, body]) = binder else {
            return text.items().iter().skip(1).for_each(|item| deep(|| self.resolve(item, scope)));
        };
        let pairs = bindings.items().iter().filter_map(|binding| binding.items().exactly::<2>());
        let locals =
            Vec::from_iter(pairs.filter_map(|[name, value]| Some((name.symbol()?, head.is("let").then_some(value)))));
        locals.iter().filter_map(|local| local.1).for_each(|value| deep(|| self.resolve(value, scope)));
        locals.iter().for_each(|&(name, value)| scope.entry(name).or_default().push(value));
        deep(|| self.resolve(body, scope));
        locals.iter().for_each(|(name, _)| _ = scope.entry(name).or_default().pop());
    }

    /// `text` without the `let`s and the annotations around it.
    fn bare(&self, mut text: Sexp<'s>) -> Sexp<'s> {
        loop {
            let value = self.values.get(&text.text().as_ptr()).copied();
            let inner = || text.after("let").and_then(|rest| rest.get(1)).or_else(|| text.after("!")?.get(0));
            let Some(inner) = value.or_else(inner) else { return text };
            text = inner;
        }
    }

    /// The formulas that are written with `or`. In a definition, whose text is gone, one of negations alone counts so.
    pub fn disjunctions(&self, pool: &Pool) -> FxHashSet<TermId> {
        let has_only_negations = |formula| pool.arguments(formula).iter().all(|&member| pool.op(member) == Op::Not);
        let is_disjunction = |formula, text: Sexp| {
            text.after("or").is_some()
                || (text.after("=>").or(text.after("implies")).is_none()
                    && pool.op(formula) == Op::Or
                    && has_only_negations(formula))
        };
        self.texts
            .iter()
            .filter(|(formula, text)| is_disjunction(**formula, **text))
            .map(|(&formula, _)| formula)
            .collect()
    }

    /// On one line, with no `let` and no annotation.
    pub fn text(&self, formula: TermId) -> Option<String> {
        let mut text = String::new();
        self.write(*self.texts.get(&formula)?, &mut text).map(|()| text)
    }

    fn write(&self, part: Sexp<'s>, text: &mut String) -> Option<()> {
        let part = self.bare(part);
        // The names that its cases bind have not been told from those of a `let`.
        if text.len() > MAX_BYTES || (part.after("match").is_some() && !self.values.is_empty()) {
            return None;
        }
        if part.kind() != Kind::List {
            *text += part.text();
            return Some(());
        }
        *text += "(";
        for (position, item) in part.items().iter().enumerate() {
            *text += if position == 0 { "" } else { " " };
            deep(|| self.write(item, text))?;
        }
        *text += ")";
        Some(())
    }
}
