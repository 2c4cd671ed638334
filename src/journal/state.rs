//! What counts, as a function of the acts.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::act::{Act, Adoption, Deed, Note};
use super::case::{self, Case};
use super::edition::KeptEdition;
use super::institution::Institution;
use super::proposal::{Closed, KeptProposal};
use super::roster::{Listed, Roster};
use super::version::{Filing, Version, VersionKey};
use super::withdrawal::Subject;
use crate::model::{Decision, Proposal, Withdrawn};

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// By the name of its folder.
    pub institutions: BTreeMap<String, Institution>,
    /// In the order that they were published.
    pub editions: Vec<KeptEdition>,
    pub roster: Roster,
    /// The folders of an older format that could not be read, and are yet to be adopted.
    pub unadopted: Vec<String>,
    /// The acts that concern no single institution, in order.
    pub other_acts: Vec<Deed>,
    /// The place of the next workbook in the order of arrival.
    pub next_place: usize,
}

impl State {
    pub fn after(deeds: impl IntoIterator<Item = Deed>) -> Self {
        let mut state = Self::default();
        deeds.into_iter().for_each(|deed| state.apply(deed));
        state
    }

    /// An act on something that the journal lacks has no effect, as after entries have been given up.
    pub fn apply(&mut self, deed: Deed) {
        match &deed.act {
            Act::Filed(filing) => self.file(filing),
            Act::SentAgain(key) => {
                let place = self.take_place();
                self.change_version(key, |version| version.place = place);
            }
            Act::WarningsChanged { version, changes } => {
                self.change_version(version, |version| version.later_warnings = changes.clone());
            }
            Act::PutBack { version, files } => {
                self.change_version(version, |it| Arc::make_mut(&mut it.filing).files.extend(files.clone()));
            }
            Act::Decided { institution, decision } => self.decide(institution, decision),
            Act::Proposed { institution, proposal } => self.propose(institution, proposal),
            Act::Noted(note) => self.note(note),
            Act::Listed(list) => self.list(list),
            Act::Published(edition) => {
                self.editions.push(KeptEdition {
                    edition: edition.clone(),
                    at: deed.at.clone(),
                    withdrawn: None,
                });
            }
            Act::Withdrawn(withdrawal) => {
                let mark =
                    Withdrawn { by: deed.by.clone(), at: deed.at.clone(), reason: withdrawal.reason.clone() };
                self.mark(&withdrawal.subject, Some(mark));
            }
            Act::Restored(withdrawal) => self.mark(&withdrawal.subject, None),
            Act::Adopted(adoption) => self.adopt(adoption),
            Act::Repaired { .. } => {}
        }
        match deed.act.institution().map(str::to_owned) {
            Some(folder) => self.institution_mut(&folder).acts.push(deed),
            None => self.other_acts.push(deed),
        }
    }

    fn institution_mut(&mut self, folder: &str) -> &mut Institution {
        self.institutions.entry(folder.to_owned()).or_insert_with(|| {
            let mut institution = Institution::new(folder);
            institution.decisions.last_days = self.roster.last_days(folder);
            institution
        })
    }

    fn take_place(&mut self) -> usize {
        self.next_place += 1;
        self.next_place - 1
    }

    fn change_version(&mut self, key: &VersionKey, change: impl FnOnce(&mut Version)) {
        let institution = self.institutions.get_mut(&key.institution);
        institution.and_then(|institution| institution.version_mut(key.date, key.number)).map(change);
    }

    fn file(&mut self, filing: &Arc<Filing>) {
        let mut place = self.take_place();
        if let Some(key) = &filing.rereads {
            self.change_version(key, |first| {
                place = first.place;
                // Within its own slot, the later reading takes over by itself, and can be withdrawn.
                first.is_reread |=
                    (&first.institution, first.record.slot()) != (&filing.institution, filing.record.slot());
            });
        }
        let institution = self.institution_mut(&filing.institution);
        // One that is adopted late came before those with higher numbers.
        let later =
            institution.on(filing.record.date).iter().filter(|it| it.record.version > filing.record.version);
        let place = later.map(|it| it.place.saturating_sub(1)).fold(place, usize::min);
        institution.add(Version::new(filing.clone(), place));
    }

    fn decide(&mut self, folder: &str, decision: &Arc<Decision>) {
        let institution = self.institution_mut(folder);
        institution.lost_decisions.retain(|number| *number != decision.number);
        institution.decisions.add(decision.clone());
        institution.close_proposals(decision.level, |proposal| match decision.proposal {
            Some(approved) if approved == proposal.number => Closed::Approved(decision.number),
            _ => Closed::LaterDecision(decision.number),
        });
    }

    fn propose(&mut self, folder: &str, proposal: &Arc<Proposal>) {
        let institution = self.institution_mut(folder);
        institution.close_proposals(proposal.decision.level, |_| Closed::LaterProposal(proposal.number));
        let counted =
            institution.decided_in(&proposal.decision).and_then(|it| institution.counted(it.record.slot()));
        institution.proposals.push(KeptProposal {
            proposal: proposal.clone(),
            acts_before: institution.acts.len(),
            counted: counted.map(|version| version.record.version),
            followed_by: None,
            withdrawn: None,
        });
    }

    fn note(&mut self, note: &Note) {
        if let Some(number) = note.reviewed {
            let key = VersionKey { institution: note.institution.clone(), date: Some(note.date), number };
            self.change_version(&key, |version| version.reviewed = version.warnings_now());
        }
    }

    fn list(&mut self, list: &[Listed]) {
        self.roster.replace(list);
        for (folder, institution) in &mut self.institutions {
            institution.decisions.last_days = self.roster.last_days(folder);
        }
    }

    fn mark(&mut self, subject: &Subject, mark: Option<Withdrawn>) {
        match subject {
            Subject::Versions { institution, date, numbers } => {
                for &number in numbers {
                    let key = VersionKey { institution: institution.clone(), date: *date, number };
                    self.change_version(&key, |version| version.withdrawn = mark.clone());
                }
            }
            Subject::Decision { institution, number } => {
                self.institution_mut(institution).decisions.mark(*number, mark);
            }
            Subject::Proposal { institution, number } => {
                let mut proposals = self.institution_mut(institution).proposals.iter_mut();
                proposals
                    .find(|it| it.number == *number)
                    .into_iter()
                    .for_each(|it| it.withdrawn = mark.clone());
            }
            Subject::Quarter { quarter, editions } => {
                for edition in &mut self.editions {
                    if edition.quarter == *quarter && editions.contains(&edition.number) {
                        edition.withdrawn = mark.clone();
                    }
                }
            }
        }
    }

    fn adopt(&mut self, adoption: &Adoption) {
        self.unadopted = adoption.unreadable.clone();
        for (folder, numbers) in &adoption.lost_decisions {
            self.institution_mut(folder).lost_decisions = numbers.clone();
        }
    }

    /// For an adopted version, which was taken in before its files were read.
    pub fn take_checksums_from(&mut self, act: &Act) {
        if let Act::Filed(filing) = act {
            self.change_version(&filing.key(), |version| version.filing = filing.clone());
        }
    }

    pub fn version(&self, key: &VersionKey) -> Option<&Version> {
        self.institutions.get(&key.institution)?.version(key.date, key.number)
    }

    /// By institution, and then by date.
    pub fn cases(&self) -> Vec<Case<'_>> {
        case::cases(self.institutions.values())
    }
}
