//! A basis: prime hypotheses that cover every hypothesis between them, none of them needlessly.

use super::{Implicates, sort};
use crate::atoms::{Cube, Outcome, Switch};
use crate::budget::Exhausted;

impl Implicates<'_> {
    pub fn find_basis(&mut self) -> Result<(), Exhausted> {
        self.cover(usize::MAX)?;
        sort(&mut self.primes);
        let mut switches: Vec<Switch> = self.primes.clone().iter().map(|prime| self.switch_for(prime)).collect();
        self.drop_redundant(&mut switches)?;
        while self.shorten_one(&mut switches)? {
            self.drop_redundant(&mut switches)?;
        }
        Ok(())
    }

    /// Weakens each A-clause that the earlier ones leave uncovered, the shortest first, until there are `enough` primes.
    pub fn cover(&mut self, enough: usize) -> Result<(), Exhausted> {
        let mut cubes = self.projection.formula.clone();
        sort(&mut cubes);
        let covered = self.solver.new_switch();
        for cube in cubes {
            if self.primes.len() < enough && self.solver.is_satisfiable(&[covered], &cube)? {
                let prime = self.weaken(cube)?;
                self.solver.forbid(&prime, Some(covered));
                self.primes.push(prime);
            }
        }
        self.solver.retire(covered);
        Ok(())
    }

    fn switch_for(&mut self, prime: &Cube) -> Switch {
        let switch = self.solver.new_switch();
        self.solver.forbid(prime, Some(switch));
        switch
    }

    /// `switches[k]` turns on the implicate of `primes[k]`. The longest are dropped first.
    fn drop_redundant(&mut self, switches: &mut Vec<Switch>) -> Result<(), Exhausted> {
        let mut order: Vec<usize> = (0..self.primes.len()).collect();
        order.sort_by_key(|&k| self.primes[k].len());
        (*switches, self.primes) = order.into_iter().map(|k| (switches[k], self.primes[k].clone())).unzip();
        for position in (0..self.primes.len()).rev() {
            let switch = switches.remove(position);
            if self.solver.is_satisfiable(switches, &self.primes[position])? {
                switches.insert(position, switch);
            } else {
                self.solver.retire(switch);
                self.primes.remove(position);
            }
        }
        Ok(())
    }

    /// Replaces one entry by a shorter prime that covers all that only it covered, if there is one.
    fn shorten_one(&mut self, switches: &mut [Switch]) -> Result<bool, Exhausted> {
        for position in (0..self.primes.len()).rev() {
            if self.primes[position].len() < 2 {
                break;
            }
            let others = [&switches[..position], &switches[position + 1..]].concat();
            if let Some(shorter) = self.shorter_cover(&others, self.primes[position].clone())? {
                self.solver.retire(switches[position]);
                switches[position] = self.switch_for(&shorter);
                self.primes[position] = shorter;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Looks among the literals that hold wherever `prime` does and the `others` do not.
    fn shorter_cover(&mut self, others: &[Switch], prime: Cube) -> Result<Option<Cube>, Exhausted> {
        let Some(mut consequences) = self.consequences(others, &prime)? else { return Ok(None) };
        // For each model of F met, the consequences that exclude it. A hypothesis needs one of each.
        let mut exclusions: Vec<Cube> = Vec::new();
        while let Some(candidate) = hitting_set(&exclusions, prime.len() - 1) {
            match self.solver.solve(&[self.formula], &candidate)? {
                Outcome::Model(model) => exclusions.push(self.violated_consequences(&mut consequences, &model)?),
                Outcome::Core(core) => {
                    return Ok(Some(self.weaken(core)?).filter(|shorter| shorter.len() < prime.len()));
                }
            }
        }
        Ok(None)
    }
}

/// At most `size` literals that meet every set. It is greedy, so it may miss some.
fn hitting_set(sets: &[Cube], size: usize) -> Option<Cube> {
    let mut chosen = Cube::new();
    let mut open: Vec<&Cube> = sets.iter().collect();
    while let Some(smallest) = open.iter().min_by_key(|set| set.len()) {
        let hits = |literal| open.iter().filter(|set| set.contains(literal)).count();
        let best = *smallest.iter().max_by_key(|&literal| (hits(literal), std::cmp::Reverse(literal)))?;
        if chosen.len() == size {
            return None;
        }
        chosen.push(best);
        open.retain(|set| !set.contains(&best));
    }
    Some(chosen)
}
