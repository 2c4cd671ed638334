//! The mark on something that has been taken back.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Withdrawn {
    pub by: Option<String>,
    /// In UTC. All that one withdrawal took has the same time.
    pub at: String,
    pub reason: String,
}

impl Withdrawn {
    pub fn day(&self) -> &str {
        self.at.get(..10).unwrap_or(&self.at)
    }
}
