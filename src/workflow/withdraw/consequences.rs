//! What counts once something has been taken back or restored, and what the user should know about that.

use chrono::NaiveDate;

use crate::journal::{Institution, Slot, State, Subject};
use crate::language::phrase::{proposal, withdrawal as words};
use crate::model::{Findings, Message, Quarter, Words, message, today};
use crate::report::acts;
use crate::workflow::outdated::outdated_quarters;

pub(crate) struct Consequences {
    pub subject: Subject,
    pub is_undo: bool,
    /// What counts afterwards, in sentences.
    pub now: Vec<Words>,
    /// The version that counts for that reporter and date, and the decision that is in force today.
    pub current_version: Option<u32>,
    pub decision_in_force: Option<u32>,
    pub findings: Findings,
}

impl Consequences {
    pub(super) fn of(subject: Subject, is_undo: bool, before: &State, after: &State) -> Self {
        let mut all = Self {
            subject: subject.clone(),
            is_undo,
            now: Vec::new(),
            current_version: None,
            decision_in_force: None,
            findings: Findings::default(),
        };
        let institution = subject.institution().and_then(|folder| after.institutions.get(folder));
        match (&subject, institution) {
            (Subject::Versions { date, numbers, .. }, Some(institution)) => {
                all.of_versions(institution, *date, numbers)
            }
            (Subject::Decision { number, .. }, Some(institution)) => {
                all.of_decision(institution, *number, before)
            }
            (Subject::Proposal { number, .. }, Some(institution)) => all.of_proposal(institution, *number),
            (Subject::Quarter { quarter, .. }, _) => all.of_quarter(*quarter, after),
            (_, None) => {}
        }
        all
    }

    /// What was done, as a sentence.
    pub fn done(&self) -> Words {
        Words::of(|language| acts::withdrawal(&self.subject, self.is_undo, language))
    }

    fn of_versions(&mut self, institution: &Institution, date: Option<NaiveDate>, numbers: &[u32]) {
        let versions: Vec<_> =
            numbers.iter().filter_map(|number| institution.version(date, *number)).collect();
        let mut slots: Vec<Slot> = versions.iter().map(|version| version.record.slot()).collect();
        slots.sort();
        slots.dedup();
        for slot in slots {
            let Some(counted) = institution.counted(slot).map(|version| &version.record) else {
                self.now.push(words::NO_VERSION_COUNTS.into());
                continue;
            };
            self.current_version.get_or_insert(counted.version);
            self.now.push(Words::of(|language| {
                let total =
                    counted.figures.amounts.total().map_or("–".to_owned(), |total| language.kronor(total));
                language.fill(words::VersionCounts {
                    version: &counted.version.to_string(),
                    file: &counted.file,
                    total: &total,
                })
            }));
            let twin = versions.iter().find(|it| !self.is_undo && it.record.has_workbook_of(counted));
            if let Some(twin) = twin {
                self.findings.push(
                    message::SameWorkbookCounts { version: counted.version, withdrawn: twin.record.version }
                        .finding(),
                );
            }
        }
    }

    fn of_decision(&mut self, institution: &Institution, number: u32, before: &State) {
        let all = &institution.decisions;
        let Some(decision) = all.numbered(number) else { return };
        // For a decision that has not begun, what matters is the day that it would have.
        let day = today().max(decision.effective);
        let in_force = all.in_force(decision.level, day);
        self.decision_in_force = in_force.map(|it| it.number);
        self.now.push(Words::of(|language| match in_force {
            Some(it) => language.fill(words::DecisionInForce {
                number: &it.number.to_string(),
                day: &day.to_string(),
                total: &language.kronor(it.total()),
            }),
            None => language.fill(words::NoDecisionInForce { day: &day.to_string() }),
        }));
        let stays_void = |old: &u32| all.numbered(*old).is_some_and(|old| all.may_be_replaced(old));
        if let Some(replaced) = decision.replaces.filter(stays_void) {
            self.findings.push(message::DecisionStaysVoid { number: replaced, withdrawn: number }.finding());
        }
        for quarter in outdated_quarters(decision, all, before) {
            self.findings.push(message::PublicationOutdated { quarter }.finding());
        }
    }

    fn of_proposal(&mut self, institution: &Institution, number: u32) {
        let open = institution.proposal(number).and_then(|it| institution.open_proposal(it.decision.level));
        self.now.push(match open {
            Some(open) => Words::saying(proposal::IsOpen { number: &open.number.to_string() }),
            None => proposal::NONE_OPEN.into(),
        });
    }

    fn of_quarter(&mut self, quarter: Quarter, after: &State) {
        self.now.push(if self.is_undo { words::BACK_IN_PUBLIC } else { words::OUT_OF_PUBLIC }.into());
        let later = after.public_editions().filter(|it| it.quarter > quarter && !self.is_undo);
        for edition in later.filter(|edition| edition.shown.has_quarter(quarter)) {
            let (quarter, later) = (quarter.to_string(), edition.quarter.to_string());
            self.findings.push(message::WithdrawnQuarterShown { quarter, later }.finding());
        }
        after.published().about_disagreements().into_iter().for_each(|warning| self.findings.push(warning));
    }
}
