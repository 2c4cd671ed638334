//! What the desk remembers while it runs. Each thing has a number, which the address of its page holds.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A request that panics must not stop the desk.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Beyond `MOST_KEPT` of them, the oldest is forgotten.
pub(super) struct Numbered<T, const MOST_KEPT: usize = 2000>(Mutex<BTreeMap<u64, Arc<T>>>);

impl<T, const MOST_KEPT: usize> Default for Numbered<T, MOST_KEPT> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T, const MOST_KEPT: usize> Numbered<T, MOST_KEPT> {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_oldest_is_forgotten_and_its_number_is_not_used_again() {
        let kept = Numbered::<char, 2>::default();
        assert_eq!(['a', 'b', 'c'].map(|thing| kept.keep(thing)), ["1", "2", "3"]);
        assert_eq!(
            ["1", "2", "3"].map(|number| kept.get(number).map(|it| *it)),
            [None, Some('b'), Some('c')]
        );
    }
}
