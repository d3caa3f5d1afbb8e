//! The symbols of a clause set: their names, their precedence and their sorts.

use super::term::{Head, Symbol, Term, Terms};
use crate::atoms::Abducible;
use crate::budget::{Budget, Exhausted};
use crate::logic::{Cardinalities, Cardinality, FunctionId, FunctionKind, Op, Pool, SortId, TermId, quote_symbol};
use crate::util::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// An operator at one sort: `select` on two array sorts is two symbols.
type Instance = (Op, SortId, SmallVec<[SortId; 4]>);

#[derive(Default)]
pub struct Signature {
    /// In order of precedence.
    symbols: IndexSet<Instance>,
    abducibles: IndexSet<TermId>,
    constants: IndexMap<SortId, Vec<Term>>,
    infinite_sorts: FxHashSet<SortId>,
    /// By index sort, the name of a sort that has constant arrays.
    constant_arrays: FxHashMap<SortId, String>,
}

fn instance(pool: &Pool, term: TermId) -> Instance {
    (pool.op(term), pool.sort_of(term), pool.arguments(term).iter().map(|&a| pool.sort_of(a)).collect())
}

impl Signature {
    /// `subterms` are those of the clauses, arguments first. Also returns the abstraction of each.
    pub fn new(
        pool: &Pool,
        terms: &mut Terms,
        subterms: &[TermId],
        abducibles: &[TermId],
        defined: &IndexSet<FunctionId>,
        budget: &Budget,
    ) -> Result<(Self, FxHashMap<TermId, Term>), Exhausted> {
        let abducibles: IndexSet<TermId> = abducibles.iter().copied().collect();
        let is_symbol = |term: &TermId| !pool.is_variable(*term) && !abducibles.contains(term);
        let mut occurrences: Vec<TermId> = subterms.iter().copied().filter(is_symbol).collect();
        let indices: FxHashSet<TermId> = subterms
            .iter()
            .filter(|&&t| matches!(pool.op(t), Op::Select | Op::Store))
            .map(|&t| pool.arguments(t)[1])
            .collect();
        budget.check()?;
        occurrences.sort_by_cached_key(|&term| (rank(pool, term, &indices), term));
        let mut signature = Self { abducibles, ..Self::default() };
        for &term in [TermId::TRUE].iter().chain(&occurrences) {
            budget.tick()?;
            signature.symbols.insert(instance(pool, term));
        }
        let level = |symbol: &Instance| if let Op::Apply(p) = symbol.0 { defined.get_index_of(&p) } else { None };
        terms.levels = signature.symbols.iter().map(|symbol| level(symbol).map_or(0, |k| k as u32 + 1)).collect();
        let mut cardinalities = Cardinalities::default();
        let mut abstracted: FxHashMap<TermId, Term> = FxHashMap::default();
        for term in Vec::from_iter(signature.abducibles.iter().chain(subterms).copied()) {
            budget.tick()?;
            let sort = pool.sort_of(term);
            let head = match signature.abducible(term) {
                Some(abducible) => Head::Abducible(abducible),
                None if pool.is_variable(term) => Head::Variable(term.index() as u32),
                None => {
                    Head::Symbol(Symbol::new(signature.symbols.get_index_of(&instance(pool, term)).expect("a symbol")))
                }
            };
            let arguments: Vec<Term> = pool.arguments(term).iter().map(|argument| abstracted[argument]).collect();
            let abstraction = terms.make(head, &arguments, sort);
            let is_new = abstracted.insert(term, abstraction).is_none();
            if is_new && sort != SortId::BOOL && terms.is_ground(abstraction) && arguments.is_empty() {
                signature.constants.entry(sort).or_default().push(abstraction);
            }
            if cardinalities.of(pool, sort) == Cardinality::Infinite {
                signature.infinite_sorts.insert(sort);
            }
            if let (Op::ConstArray, Some((index, _))) = (pool.op(term), pool.array_sorts(sort)) {
                signature.constant_arrays.entry(index).or_insert_with(|| pool.sort_excerpt(sort));
            }
        }
        Ok((signature, abstracted))
    }

    pub fn abducible(&self, term: TermId) -> Option<Abducible> {
        self.abducibles.get_index_of(&term).map(|position| position as Abducible)
    }

    pub fn has_abducibles(&self) -> bool {
        !self.abducibles.is_empty()
    }

    /// The constants of a sort, abducibles included.
    pub fn constants(&self, sort: SortId) -> &[Term] {
        self.constants.get(&sort).map_or(&[], Vec::as_slice)
    }

    pub fn is_infinite(&self, sort: SortId) -> bool {
        self.infinite_sorts.contains(&sort)
    }

    pub fn constant_array_over(&self, index: SortId) -> Option<String> {
        self.constant_arrays.get(&index).cloned()
    }

    pub fn abducible_name(&self, pool: &Pool, abducible: Abducible) -> String {
        pool.show(self.abducibles[abducible as usize])
    }

    pub fn symbol_name(&self, pool: &Pool, symbol: Symbol) -> String {
        match self.symbols[symbol.index()].0 {
            Op::Apply(f) if pool.function(f).kind == FunctionKind::Opaque => pool.function(f).name.to_string(),
            Op::Apply(f) => quote_symbol(&pool.function(f).name).into_owned(),
            Op::Numeral(value) => pool.value(value).to_string(),
            Op::Offset(value) => format!("{:+}", pool.value(value)),
            Op::ConstArray => "const".into(),
            Op::Add => "+".into(),
            Op::Multiply => "*".into(),
            Op::Less => "<".into(),
            Op::LessEqual => "<=".into(),
            Op::Word(value) => format!("bv{}", pool.value(value)),
            Op::Bits(operator) => operator.name().into_owned(),
            Op::Arithmetic(operator) => operator.name().into(),
            Op::Ratio(numerator, denominator) => format!("{}/{}", pool.value(numerator), pool.value(denominator)),
            op => format!("{op:?}").to_lowercase(),
        }
    }
}

/// The classes of the precedence, least first. Within a class, later terms are greater, so a name is
/// greater than the constants in its definition.
///
/// Arrays above elements above indices is what Armando, Bonacina, Ranise and Schulz ask for.
fn rank(pool: &Pool, term: TermId, indices: &FxHashSet<TermId>) -> u8 {
    let sort = pool.sort_of(term);
    match pool.op(term) {
        Op::True | Op::False => 0,
        _ if !pool.arguments(term).is_empty() => 6,
        _ if pool.constructor_of(term).is_some() || matches!(pool.op(term), Op::Numeral(_)) => 1,
        _ if sort == SortId::BOOL => 2,
        _ if pool.array_sorts(sort).is_some() => 5,
        _ if indices.contains(&term) => 3,
        _ => 4,
    }
}
