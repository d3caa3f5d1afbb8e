//! For each basic unknown, a row: how it changes with the variables that are not basic.

use super::{Terms, Var};
use crate::number::Rational;

pub type Row = Vec<(Var, Rational)>;

/// Both tables are by variable.
#[derive(Default)]
pub struct Tableau {
    rows: Vec<Row>,
    /// The unknowns whose rows have the variable.
    columns: Vec<Vec<Var>>,
    spare: Row,
    /// The number of entries.
    pub size: usize,
}

impl Tableau {
    pub fn add_variable(&mut self) {
        self.rows.push(Vec::new());
        self.columns.push(Vec::new());
    }

    pub fn clear(&mut self) {
        self.rows.fill_with(Vec::new);
        self.columns.fill_with(Vec::new);
        self.size = 0;
    }

    #[inline]
    pub fn row(&self, unknown: Var) -> &Terms {
        &self.rows[unknown.index()]
    }

    #[inline]
    pub fn column(&self, var: Var) -> &[Var] {
        &self.columns[var.index()]
    }

    #[inline]
    pub fn entry(&self, unknown: Var, var: Var) -> &Rational {
        let row = self.row(unknown);
        &row[row.partition_point(|term| term.0 < var)].1
    }

    pub fn insert_row(&mut self, unknown: Var, row: &Terms) {
        row.iter().for_each(|term| self.columns[term.0.index()].push(unknown));
        self.rows[unknown.index()].extend_from_slice(row);
        self.size += row.len();
    }

    pub fn remove_row(&mut self, unknown: Var) {
        self.size -= self.rows[unknown.index()].len();
        for (var, _) in self.rows[unknown.index()].drain(..) {
            forget(&mut self.columns[var.index()], unknown);
        }
    }

    /// Replaces `var` by `terms` in every row. Returns the number of entries that this took.
    pub fn substitute(&mut self, var: Var, terms: &Terms) -> usize {
        let (mut column, mut work) = (std::mem::take(&mut self.columns[var.index()]), 0);
        for unknown in column.drain(..) {
            let (row, merged) = (&mut self.rows[unknown.index()], &mut self.spare);
            self.size -= row.len();
            let factor = row.remove(row.partition_point(|term| term.0 < var)).1;
            let mut old = row.drain(..);
            for (added, coefficient) in terms {
                while old.as_slice().first().is_some_and(|term| term.0 < *added) {
                    merged.extend(old.next());
                }
                if old.as_slice().first().is_some_and(|term| term.0 == *added)
                    && let Some((_, mut sum)) = old.next()
                {
                    sum.add_product(coefficient, &factor);
                    if sum.is_zero() {
                        forget(&mut self.columns[added.index()], unknown);
                    } else {
                        merged.push((*added, sum));
                    }
                } else {
                    merged.push((*added, coefficient * &factor));
                    self.columns[added.index()].push(unknown);
                }
            }
            merged.extend(old);
            work += merged.len();
            self.size += merged.len();
            std::mem::swap(row, merged);
        }
        self.columns[var.index()] = column;
        work
    }
}

fn forget(column: &mut Vec<Var>, unknown: Var) {
    column.swap_remove(column.iter().rposition(|&other| other == unknown).expect("a row is in its columns"));
}
