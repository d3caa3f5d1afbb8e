//! The atoms that a list of abducibles gives rise to.

use super::{Abducible, AtomLiteral, Cube, Valuation};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Cardinalities, Cardinality, Pool, SortId, TermId};
use crate::util::{IndexMap, pairs};

/// How many of the abducibles are to equal an earlier one, in quarters.
#[derive(Clone, Copy)]
pub enum Density {
    Low = 1,
    Half,
    High,
    Full,
}

impl Density {
    pub const ALL: [Self; 4] = [Self::Full, Self::High, Self::Half, Self::Low];
}

#[derive(Clone, Default)]
pub struct Vocabulary {
    /// By abducible.
    pub sorts: Vec<SortId>,
    by_sort: IndexMap<SortId, Vec<Abducible>>,
    /// The sorts with more abducibles than values, and the number of those values.
    crowded: Vec<(SortId, usize)>,
    lines: Vec<Vec<Abducible>>,
}

impl Vocabulary {
    /// With `has_order`, numbers are compared by size too.
    pub fn new(pool: &Pool, abducibles: &[TermId], has_order: bool) -> Self {
        let sorts: Vec<SortId> = abducibles.iter().map(|&term| pool.sort_of(term)).collect();
        let mut by_sort: IndexMap<SortId, Vec<Abducible>> = IndexMap::default();
        (0..).zip(&sorts).for_each(|(k, &sort)| by_sort.entry(sort).or_default().push(k));
        let mut sizes = Cardinalities::default();
        let crowded = by_sort.iter().filter_map(|(&sort, group)| match sizes.of(pool, sort) {
            Cardinality::Finite(size) if sort != SortId::BOOL && size < group.len() as u64 => {
                Some((sort, size as usize))
            }
            _ => None,
        });
        let numbers = [SortId::INT, SortId::REAL].into_iter().filter_map(|sort| by_sort.get(&sort));
        let lines = numbers.filter(|group| has_order && group.len() > 1).cloned().collect();
        Self { sorts, crowded: crowded.collect(), lines, by_sort }
    }

    /// The groups of abducibles that are compared by size.
    pub fn lines(&self) -> &[Vec<Abducible>] {
        &self.lines
    }

    pub fn is_ordered(&self, abducible: Abducible) -> bool {
        self.lines.iter().any(|line| self.sorts[line[0] as usize] == self.sorts[abducible as usize])
    }

    /// The abducibles of each sort that has too few values for them to differ, and that number.
    pub fn crowds(&self) -> impl Iterator<Item = (&[Abducible], usize)> {
        self.crowded.iter().map(|(sort, size)| (&self.by_sort[sort][..], *size))
    }

    /// Each way to have more classes than a sort has values. There are exponentially many.
    pub fn overflows(&self, budget: &Budget) -> Result<Vec<Cube>, Exhausted> {
        let mut cubes = Vec::new();
        for (group, size) in self.crowds() {
            let mut subsets = vec![(Vec::new(), 0)];
            while let Some((chosen, next)) = subsets.pop() {
                budget.tick()?;
                if chosen.len() > size {
                    cubes.push(pairs(&chosen).map(|(a, b)| AtomLiteral::equality(a, b, false)).collect());
                } else if chosen.len() + group.len() - next > size {
                    subsets.push((chosen.clone(), next + 1));
                    subsets.push(([chosen, vec![group[next]]].concat(), next + 1));
                }
            }
        }
        Ok(cubes)
    }

    fn booleans(&self) -> impl Iterator<Item = AtomLiteral> {
        self.by_sort.get(&SortId::BOOL).into_iter().flatten().map(|&p| AtomLiteral::boolean(p, true))
    }

    fn groups(&self) -> impl Iterator<Item = &Vec<Abducible>> {
        self.by_sort.iter().filter(|(sort, _)| **sort != SortId::BOOL).map(|(_, group)| group)
    }

    /// Those that do not compare by size.
    pub fn atoms(&self) -> Cube {
        let equalities = self.groups().flat_map(|group| pairs(group)).map(|(a, b)| AtomLiteral::equality(a, b, true));
        self.booleans().chain(equalities).collect()
    }

    /// The values of the Boolean abducibles, and the fewest literals that give the classes and their order.
    pub fn spanning(&self, valuation: &Valuation) -> Cube {
        let members = self.groups().flatten().filter(|&&k| valuation.class_of(k) != k);
        let equalities = members.map(|&k| AtomLiteral::equality(valuation.class_of(k), k, true));
        let neighbours = valuation.chains().iter().flat_map(|chain| chain.windows(2));
        let steps = neighbours.map(|pair| [pair[0], pair[1]].map(|k| valuation.class_of(k)));
        let rises = steps.filter(|[a, b]| a != b).map(|[a, b]| AtomLiteral::less(a, b));
        self.booleans().map(|atom| atom.with_sign(valuation.satisfies(atom))).chain(equalities).chain(rises).collect()
    }

    /// Literals that look random, the same for the same `seed`. They may contradict each other.
    pub fn scatter(&self, seed: u64, density: Density) -> Cube {
        let mut state = seed;
        // Knuth's linear congruential generator.
        let mut below = |bound: usize| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 33) as usize % bound
        };
        let mut cube = Vec::from_iter(self.booleans().map(|atom| atom.with_sign(below(2) == 0)));
        for group in self.groups() {
            for (position, &a) in group.iter().enumerate().skip(1) {
                let b = group[below(position)];
                if below(4) < density as usize {
                    cube.push(AtomLiteral::equality(a, b, true));
                } else if self.is_ordered(a) {
                    cube.push(if below(2) == 0 { AtomLiteral::less(a, b) } else { AtomLiteral::less(b, a) });
                }
            }
        }
        cube
    }

    /// A cube that only `valuation` satisfies.
    pub fn describe(&self, valuation: &Valuation) -> Cube {
        let mut cube = self.spanning(valuation);
        for group in self.groups().filter(|group| !self.is_ordered(group[0])) {
            let least: Vec<Abducible> = group.iter().copied().filter(|&k| valuation.class_of(k) == k).collect();
            cube.extend(pairs(&least).map(|(a, b)| AtomLiteral::equality(a, b, false)));
        }
        cube
    }
}
