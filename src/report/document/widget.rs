//! What only the desk's pages have, beside forms.

use serde::Serialize;

use super::cell::Tone;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Widget {
    Counts {
        counts: Vec<Count>,
    },
    /// A field that narrows the page's tables as one types.
    Filter,
    Progress {
        label: String,
        done: usize,
        total: usize,
    },
    /// A link that looks like a button, for the next step.
    Next {
        words: &'static str,
        target: String,
    },
}

#[derive(Serialize)]
pub(crate) struct Count {
    pub label: &'static str,
    pub count: usize,
    pub tone: Tone,
    /// Where they are listed.
    pub target: Option<String>,
    pub is_current: bool,
}

#[derive(Serialize)]
pub(crate) struct MenuItem {
    pub words: &'static str,
    pub target: String,
    pub is_current: bool,
}
