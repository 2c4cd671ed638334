//! What a bank saves by a model or an exclusion that FI must accept.

use crate::model::Field;

/// Something on the cover that needs FI's acceptance, and the charge with and without it.
#[derive(Clone, Debug)]
pub(crate) struct Relief {
    pub field: Field,
    pub with: f64,
    /// `None` where the standard figure cannot be had.
    pub without: Option<f64>,
}

impl Relief {
    pub fn saved(&self) -> Option<f64> {
        self.without.map(|without| without - self.with)
    }
}
