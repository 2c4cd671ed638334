//! What the desk remembers while it runs. Each thing has a number, which the address of its page holds.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A request that panics must not stop the desk.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Beyond this many of a kind, the oldest is forgotten.
const MOST_KEPT: usize = 2000;

pub(super) struct Numbered<T>(Mutex<BTreeMap<u64, Arc<T>>>);

impl<T> Default for Numbered<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Numbered<T> {
    /// Returns its number, as an address has it.
    pub fn keep(&self, thing: impl Into<Arc<T>>) -> String {
        let mut all = locked(&self.0);
        let number = all.last_key_value().map_or(1, |(last, _)| last + 1);
        all.insert(number, thing.into());
        if all.len() > MOST_KEPT {
            all.pop_first();
        }
        number.to_string()
    }

    pub fn get(&self, number: &str) -> Option<Arc<T>> {
        locked(&self.0).get(&number.parse().ok()?).cloned()
    }

    pub fn find(&self, is_it: impl Fn(&T) -> bool) -> Option<Arc<T>> {
        locked(&self.0).values().find(|thing| is_it(thing)).cloned()
    }

    pub fn last(&self) -> Option<Arc<T>> {
        locked(&self.0).values().next_back().cloned()
    }
}
