//! The files that the journal can give anew. They are there for people and for programs that read the folder.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::Error;
use super::json_file::to_json;
use super::names::{self, DATA, LATER_WARNINGS, MARKER, SHEET};
use crate::journal::{Closed, Institution, State, Subject, Version};
use crate::model::{Decision, Proposal, WarningChanges, Withdrawn};
use crate::report::decision_sheet::{self, DecidedWorkbook, DecisionSheet, Proposed};
use crate::report::json;
use crate::{FORMAT, PROGRAM};

/// Two are equal if they give the same file.
#[derive(PartialEq)]
pub(super) enum Copy<'a> {
    Decision(&'a Decision),
    Sheet(Sheet<'a>),
    Proposal(&'a Proposal),
    /// With why it is closed, which the sheet says.
    ProposalSheet(&'a Proposal, Option<Closed>, Sheet<'a>),
    Marker(Marker),
    LaterWarnings(LaterWarnings),
}

pub(super) struct Sheet<'a> {
    decision: &'a Decision,
    institution: &'a Institution,
}

/// A sheet changes only to say whether its decision is void.
impl PartialEq for Sheet<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.voidness() == other.voidness()
    }
}

impl Sheet<'_> {
    fn voidness(&self) -> (Option<u32>, Option<&Withdrawn>) {
        let all = &self.institution.decisions;
        (all.replacement_of(self.decision).map(|new| new.number), all.withdrawal_of(self.decision))
    }

    fn render(&self, proposed: Option<Proposed>) -> Result<String, Error> {
        let Self { decision, institution } = *self;
        let record = institution.decided_in(decision).map(|version| &version.record);
        let workbook =
            record.map(|record| DecidedWorkbook { file: &record.file, sha256: &record.input_sha256 });
        let language = decision.language.or(record.map(|record| record.language)).unwrap_or_default();
        let sheet = DecisionSheet { decision, all: &institution.decisions, workbook, proposed };
        decision_sheet::render(&sheet, language).map_err(Error::Output)
    }
}

/// Lies beside what has been withdrawn. Like all that is stored, it may get a field but never lose one.
#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Marker {
    format: u32,
    pub subject: Subject,
    #[serde(flatten)]
    pub withdrawn: Withdrawn,
}

/// How an institution's warnings have changed since their reports were written.
#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct LaterWarnings {
    format: u32,
    pub versions: Vec<OfVersion>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct OfVersion {
    pub date: Option<NaiveDate>,
    pub version: u32,
    program: String,
    #[serde(flatten)]
    pub warnings: WarningChanges,
}

impl Copy<'_> {
    pub fn render(&self) -> Result<String, Error> {
        match self {
            Self::Decision(decision) => to_json(decision),
            Self::Sheet(sheet) => sheet.render(None),
            Self::Proposal(proposal) => to_json(&json::proposal(proposal)),
            Self::ProposalSheet(proposal, closed, sheet) => {
                sheet.render(Some(Proposed::of(proposal, *closed)))
            }
            Self::Marker(marker) => to_json(marker),
            Self::LaterWarnings(warnings) => to_json(warnings),
        }
    }

    fn marker(subject: Subject, withdrawn: &Withdrawn) -> Self {
        Self::Marker(Marker { format: FORMAT, subject, withdrawn: withdrawn.clone() })
    }
}

/// By their paths from the top of the output folder.
pub(super) type Copies<'a> = BTreeMap<String, Copy<'a>>;

pub(super) fn copies(state: &State) -> Copies<'_> {
    state.institutions.values().flat_map(copies_of).chain(markers_of_publications(state)).collect()
}

pub(super) fn markers_of_publications(state: &State) -> Copies<'_> {
    let mut copies = Copies::new();
    for edition in &state.editions {
        if let Some(withdrawn) = &edition.withdrawn {
            let subject = Subject::Quarter { quarter: edition.quarter, editions: vec![edition.number] };
            let path = format!("{}.{MARKER}", names::earlier_publication(edition.quarter, edition.number));
            copies.insert(path, Copy::marker(subject, withdrawn));
        }
    }
    copies
}

pub(super) fn copies_of(institution: &Institution) -> Copies<'_> {
    let (folder, mut copies) = (&institution.folder, Copies::new());
    for decision in institution.decisions.iter() {
        let path = |ending| names::decision_file(folder, decision.number, ending);
        copies.insert(path(DATA), Copy::Decision(decision));
        copies.insert(path(SHEET), Copy::Sheet(Sheet { decision, institution }));
        if let Some(withdrawn) = institution.decisions.withdrawal_of(decision) {
            let subject = Subject::Decision { institution: folder.clone(), number: decision.number };
            copies.insert(path(MARKER), Copy::marker(subject, withdrawn));
        }
    }
    for proposal in &institution.proposals {
        let path = |ending| names::proposal_file(folder, proposal.number, ending);
        let sheet = Sheet { decision: &proposal.decision, institution };
        copies.insert(path(DATA), Copy::Proposal(proposal));
        copies.insert(path(SHEET), Copy::ProposalSheet(proposal, institution.why_closed(proposal), sheet));
        if let Some(withdrawn) = &proposal.withdrawn {
            let subject = Subject::Proposal { institution: folder.clone(), number: proposal.number };
            copies.insert(path(MARKER), Copy::marker(subject, withdrawn));
        }
    }
    for version in &institution.versions {
        if let Some(withdrawn) = &version.withdrawn {
            let (date, number) = (version.record.date, version.record.version);
            let subject = Subject::Versions { institution: folder.clone(), date, numbers: vec![number] };
            let path = format!("{}.{MARKER}", names::archived_version(&version.key()));
            copies.insert(path, Copy::marker(subject, withdrawn));
        }
    }
    let versions: Vec<OfVersion> = institution.versions.iter().filter_map(later_warnings).collect();
    if !versions.is_empty() {
        let warnings = LaterWarnings { format: FORMAT, versions };
        copies.insert(format!("{folder}/{LATER_WARNINGS}"), Copy::LaterWarnings(warnings));
    }
    copies
}

fn later_warnings(version: &Version) -> Option<OfVersion> {
    (version.later_warnings != *WarningChanges::NONE).then(|| OfVersion {
        date: version.record.date,
        version: version.record.version,
        program: PROGRAM.to_owned(),
        warnings: version.later_warnings.clone(),
    })
}
