//! Small things that every stage uses.

use rustc_hash::FxBuildHasher;
use std::cell::Cell;

const UNGUARDED_LEVELS: u32 = 16;

/// Iterates in order of insertion, so output never depends on a hash.
pub type IndexMap<K, V> = indexmap::IndexMap<K, V, FxBuildHasher>;
pub type IndexSet<T> = indexmap::IndexSet<T, FxBuildHasher>;

/// Runs one level of a recursion whose depth the input controls, growing the stack on demand.
#[inline]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    thread_local!(static DEPTH: Cell<u32> = const { Cell::new(0) });
    let depth = DEPTH.replace(DEPTH.get() + 1);
    // Finding the end of the stack takes system calls, which a shallow script can do without.
    let result =
        if depth < UNGUARDED_LEVELS { level() } else { stacker::maybe_grow(64 * 1024, 4 * 1024 * 1024, level) };
    DEPTH.set(depth);
    result
}

/// Frees a large structure on another thread, so that a response need not wait for it.
pub fn drop_elsewhere(garbage: impl Send + 'static) {
    // If no thread can be started, the closure is dropped here, and the garbage with it.
    let _ = std::thread::Builder::new().spawn(move || drop(garbage));
}

/// Every unordered pair of distinct positions, in lexicographic order.
pub fn pairs<T: Copy>(items: &[T]) -> impl Iterator<Item = (T, T)> + '_ {
    (0..items.len()).flat_map(move |k| items[k + 1..].iter().map(move |&b| (items[k], b)))
}

/// Shrinks a refuted set until no member can go. `refute` gives the part of a subset that it needs, if it refutes it.
pub fn minimise<T: Copy + Ord, E>(
    mut untried: Vec<T>,
    mut refute: impl FnMut(&[T]) -> Result<Option<Vec<T>>, E>,
) -> Result<Vec<T>, E> {
    let mut needed = Vec::new();
    while let Some(member) = untried.pop() {
        match refute(&[&needed[..], &untried].concat())? {
            Some(mut core) => {
                core.sort_unstable();
                untried.retain(|member| core.binary_search(member).is_ok());
            }
            None => needed.push(member),
        }
    }
    needed.reverse();
    Ok(needed)
}

/// Declares an index into an arena.
macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id_type;
