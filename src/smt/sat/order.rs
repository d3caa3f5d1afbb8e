//! Which variable to decide next: the one most active in recent conflicts (VSIDS).

use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

const ABSENT: u32 = u32::MAX;
const DECAY: f64 = 0.95;
const RESCALE_AT: f64 = 1e100;

/// A binary heap of the variables that may be unassigned.
pub struct Order {
    activity: Vec<f64>,
    heap: Vec<u32>,
    /// By variable, its place in the heap.
    places: Vec<u32>,
    increment: f64,
}

impl Default for Order {
    fn default() -> Self {
        Self { activity: Vec::new(), heap: Vec::new(), places: Vec::new(), increment: 1.0 }
    }
}

impl Order {
    pub fn add_variable(&mut self) {
        self.activity.push(0.0);
        self.places.push(ABSENT);
    }

    #[inline]
    pub fn insert(&mut self, variable: usize) {
        if self.places[variable] == ABSENT {
            self.heap.push(variable as u32);
            self.raise(self.heap.len() - 1);
        }
    }

    pub fn first(&self) -> Option<usize> {
        self.heap.first().map(|&variable| variable as usize)
    }

    pub fn remove_first(&mut self) {
        let first = self.heap.swap_remove(0);
        self.places[first as usize] = ABSENT;
        let Some(&moved) = self.heap.first() else { return };
        let (activity, mut place) = (self.activity[moved as usize], 0);
        while let Some(&left) = self.heap.get(2 * place + 1) {
            let mut child = (2 * place + 1, left);
            if let Some(&right) = self.heap.get(2 * place + 2)
                && self.activity[right as usize] > self.activity[left as usize]
            {
                child = (2 * place + 2, right);
            }
            if self.activity[child.1 as usize] <= activity {
                break;
            }
            self.put(child.1, place);
            place = child.0;
        }
        self.put(moved, place);
    }

    #[inline]
    pub fn bump(&mut self, variable: usize) {
        self.bump_by(variable, 1.0);
    }

    /// `share` is the part of what a conflict gives.
    #[inline]
    pub fn bump_by(&mut self, variable: usize, share: f64) {
        self.activity[variable] += share * self.increment;
        if self.places[variable] != ABSENT {
            self.raise(self.places[variable] as usize);
        }
    }

    /// Makes all bumps so far count for less than the next.
    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > RESCALE_AT {
            self.activity.iter_mut().for_each(|activity| *activity /= RESCALE_AT);
            self.increment /= RESCALE_AT;
        }
    }

    /// Puts the variables that have been in a conflict into an order that depends only on `seed`.
    pub fn shuffle(&mut self, seed: u64) {
        self.increment = 1.0;
        for (variable, activity) in self.activity.iter_mut().enumerate().filter(|(_, activity)| **activity > 0.0) {
            *activity = f64::from(FxBuildHasher.hash_one((seed, variable)) as u16) / f64::from(u16::MAX);
        }
        (0..self.heap.len()).for_each(|place| self.raise(place));
    }

    fn raise(&mut self, mut place: usize) {
        let variable = self.heap[place];
        let activity = self.activity[variable as usize];
        while place > 0 {
            let parent = self.heap[(place - 1) / 2];
            if self.activity[parent as usize] >= activity {
                break;
            }
            self.put(parent, place);
            place = (place - 1) / 2;
        }
        self.put(variable, place);
    }

    #[inline]
    fn put(&mut self, variable: u32, place: usize) {
        self.heap[place] = variable;
        self.places[variable as usize] = place as u32;
    }
}
