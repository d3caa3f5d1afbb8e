//! Writes a term so that it reads back in the script, with the sugar and the definitions that reading took out.

use super::conventions::is_numbered_wire;
use super::shape::{Bindings, bound, is_small, matches, name, negated};
use crate::logic::{Environment, FunctionKind, Op, Pool, TermId, quote_symbol, show_ratio};
use crate::number::Rational;
use crate::util::deep;
use rustc_hash::{FxHashMap, FxHashSet};

/// A definition: its name, its parameters and its body.
type Definition<'e> = (&'e str, &'e [TermId], TermId);

pub struct Speller<'e> {
    environment: &'e Environment,
    pool: &'e Pool,
    /// By the operator at the head of their bodies.
    definitions: FxHashMap<Op, Vec<Definition<'e>>>,
    /// The names of the bound variables and the shared terms that are in scope.
    locals: FxHashMap<TermId, String>,
    /// The names that a new local would hide.
    taken: FxHashSet<String>,
    text: String,
}

impl<'e> Speller<'e> {
    pub fn new(environment: &'e Environment) -> Self {
        let pool = &environment.pool;
        let mut definitions = FxHashMap::<Op, Vec<Definition>>::default();
        for definition @ (name, _, body) in environment.definitions() {
            if !pool.arguments(body).is_empty() && !is_numbered_wire(name) && is_small(pool, body) {
                definitions.entry(pool.op(body)).or_default().push(definition);
            }
        }
        let (locals, taken, text) = Default::default();
        Self { environment, pool, definitions, locals, taken, text }
    }

    pub fn spell(&mut self, term: TermId) -> String {
        let subterms = self.pool.subterms([term]);
        let binders = subterms.iter().filter_map(|&subterm| self.pool.binder(subterm));
        let bound: FxHashSet<&TermId> = binders.flat_map(|(variables, _)| variables).collect();
        let free = subterms.iter().filter(|subterm| !bound.contains(subterm));
        self.taken = free.map(|&subterm| name(self.pool, subterm).to_owned()).collect();
        self.write_sharing(term);
        std::mem::take(&mut self.text)
    }

    /// A name for `term` that hides none in use.
    fn bind(&mut self, term: TermId, stem: &str) -> String {
        let names = [stem.to_owned()].into_iter().chain((self.taken.len()..).map(|number| format!("{stem}_{number}")));
        let is_defined = |name: &str| self.definitions.values().flatten().any(|definition| definition.0 == name);
        let mut free = names.filter(|name| !self.taken.contains(name) && !is_defined(name));
        let name = free.next().expect("there are endless names");
        self.locals.insert(term, quote_symbol(&name).into());
        self.taken.insert(name.clone());
        name
    }

    fn unbind(&mut self, terms: &[TermId], names: &[String]) {
        terms.iter().for_each(|term| _ = self.locals.remove(term));
        names.iter().for_each(|name| _ = self.taken.remove(name));
    }

    /// A large term keeps its sharing, since its tree may be exponentially larger.
    fn write_sharing(&mut self, root: TermId) {
        let mut shared = Vec::new();
        if !is_small(self.pool, root) {
            let (mut left, mut uses) = (vec![root], FxHashMap::<TermId, usize>::default());
            while let Some(term) = left.pop() {
                let count = uses.entry(term).and_modify(|count| *count += 1).or_insert(1);
                match *count {
                    _ if self.pool.arguments(term).is_empty() || self.locals.contains_key(&term) => {}
                    1 if self.pool.binder(term).is_none() => left.extend(self.pool.arguments(term)),
                    2 => shared.push(term),
                    _ => {}
                }
            }
            shared.sort_unstable();
        }
        let mut names = Vec::new();
        for &term in &shared {
            let name = self.bind(term, "shared");
            self.text += &format!("(let (({name} ");
            self.write_node(term);
            self.text += ")) ";
            names.push(name);
        }
        self.write(root);
        self.text += &")".repeat(shared.len());
        self.unbind(&shared, &names);
    }

    fn write(&mut self, term: TermId) {
        match self.locals.get(&term) {
            Some(name) => self.text += name,
            None => deep(|| self.write_node(term)),
        }
    }

    fn write_call(&mut self, head: &str, arguments: &[TermId]) {
        if arguments.is_empty() {
            return self.text += head;
        }
        self.text += "(";
        self.text += head;
        for &argument in arguments {
            self.text += " ";
            self.write(argument);
        }
        self.text += ")";
    }

    /// The name and the arguments of the first definition that expands to `term`.
    fn folded(&self, term: TermId) -> Option<(&'e str, Vec<TermId>)> {
        self.definitions.get(&self.pool.op(term))?.iter().find_map(|&(name, parameters, body)| {
            let mut bindings = Bindings::new();
            let is_match = matches(self.pool, body, term, &mut bindings)
                && bindings.iter().all(|(variable, value)| parameters.contains(variable) || variable == value);
            let arguments = parameters.iter().map(|&parameter| bound(&bindings, parameter)).collect::<Option<_>>();
            Some((name, arguments.filter(|_| is_match && !self.taken.contains(name))?))
        })
    }

    fn write_node(&mut self, term: TermId) {
        let (pool, arguments) = (self.pool, self.pool.arguments(term));
        if let Some((name, arguments)) = self.folded(term) {
            return self.write_call(&quote_symbol(name), &arguments);
        }
        match (pool.op(term), pool.binder(term)) {
            (_, Some((variables, body))) => {
                let names = Vec::from_iter(variables.iter().map(|&variable| self.bind(variable, name(pool, variable))));
                let declare =
                    |&variable| format!("({} {})", self.locals[&variable], pool.show_sort(pool.sort_of(variable)));
                let declarations = Vec::from_iter(variables.iter().map(declare)).join(" ");
                self.text += &format!("({} ({declarations}) ", pool.head(term));
                self.write_sharing(body);
                self.text += ")";
                self.unbind(variables, &names);
            }
            (Op::Or, _) if arguments.len() == 2 && pool.op(arguments[0]) == Op::Not => {
                self.write_call("=>", &[negated(pool, arguments[0]).unwrap_or(term), arguments[1]]);
            }
            (Op::Add, _) => self.write_sum(arguments),
            (Op::Apply(constant), _) if arguments.is_empty() && pool.kind(term) == Some(FunctionKind::Declared) => {
                self.text += &self.environment.spell_constant(constant).unwrap_or_else(|| pool.show(term));
            }
            _ => self.write_call(&pool.head(term), arguments),
        }
    }

    /// What ends a sum and is negative is subtracted.
    fn write_sum(&mut self, summands: &[TermId]) {
        let pool = self.pool;
        let is_negative = |&term: &TermId| {
            pool.op(term) == Op::Negate || Rational::of_term(pool, term).is_some_and(|v| v.is_negative())
        };
        let (added, taken) = summands.split_at(summands.iter().rposition(|term| !is_negative(term)).unwrap_or(0) + 1);
        if taken.is_empty() {
            return self.write_call("+", summands);
        }
        self.text += "(- ";
        if let [only] = added {
            self.write(*only)
        } else {
            self.write_call("+", added)
        }
        for &term in taken {
            self.text += " ";
            match Rational::of_term(pool, term).map(|value| value.abs()) {
                Some(size) if matches!(pool.op(term), Op::Numeral(_)) => self.text += &size.to_string(),
                Some(size) => self.text += &show_ratio(&size.numerator(), &size.denominator()),
                None => self.write(pool.arguments(term)[0]),
            }
        }
        self.text += ")";
    }
}
