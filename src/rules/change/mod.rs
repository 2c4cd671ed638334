//! Why the add-on has moved since the previous reporting date.
//!
//! The earlier submission is changed one thing at a time: first to today's rules, and then to today's market. What
//! remains up to today's figure is positions. The order is ours, and another would share the change out otherwise.

mod moves;
mod revaluing;
mod split;

pub(crate) use moves::{GapMoves, RowMove};
pub(crate) use split::{Cause, Causes, Change, Earlier, split};
