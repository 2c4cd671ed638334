//! What the case handler asks for, and what a correction carries over.

use chrono::NaiveDate;

use crate::language::Language;
use crate::methods::capital_shares::{chosen_terms, parameters_of};
use crate::model::{Addition, Amounts, Decision, Level, Risk, Terms};
use crate::workflow::{DecisionRefusal, Error};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Replacement {
    Kronor(f64),
    /// Takes back a replacement that a correction would carry over.
    Assessed,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub number: String,
    pub reporting_date: NaiveDate,
    /// Needed only if both levels have an accepted submission.
    pub level: Option<Level>,
    /// Without it, the latest accepted one.
    pub version: Option<u32>,
    pub replaces: Option<u32>,
    /// It states all that the decision is to hold, so a correction carries no amount or term over.
    pub is_whole: bool,
    /// Without it, today.
    pub effective: Option<NaiveDate>,
    pub replacements: Vec<(Risk, Replacement)>,
    pub additions: Vec<Addition>,
    pub terms: Terms,
    pub reason: Option<String>,
    pub reference: Option<String>,
    /// Without it, the user's login name.
    pub made_by: Option<String>,
    /// The sheet's. Without it, that of the settings.
    pub language: Option<Language>,
    /// The version that the user has seen. The decision is refused if another one is current.
    pub version_seen: Option<u32>,
    /// The number that the user's draft had. It keeps a second click, or a reload, from deciding twice.
    pub number_seen: Option<u32>,
}

impl Request {
    /// For the amounts as they were assessed.
    pub fn new(number: &str, reporting_date: NaiveDate) -> Self {
        Self { number: number.to_owned(), reporting_date, ..Self::default() }
    }

    /// Without blank texts. It is refused if it gives anything twice.
    pub(super) fn tidied(self) -> Result<Self, DecisionRefusal> {
        for (index, (risk, _)) in self.replacements.iter().enumerate() {
            if self.replacements[..index].iter().any(|(earlier, _)| earlier == risk) {
                return Err(DecisionRefusal::ReplacedTwice(*risk));
            }
        }
        for (index, Addition { name, .. }) in self.additions.iter().enumerate() {
            if self.additions[..index].iter().any(|earlier| earlier.is_named(name)) {
                return Err(DecisionRefusal::AddedTwice(name.clone()));
            }
        }
        let stated = |text: Option<String>| text.filter(|text| !text.trim().is_empty());
        Ok(Self {
            reason: stated(self.reason),
            reference: stated(self.reference),
            made_by: stated(self.made_by),
            ..self
        })
    }

    /// With all of the old decision that the request does not change.
    pub(super) fn correcting(self, old: &Decision) -> Result<Self, Error> {
        if self.reason.is_none() {
            return Err(DecisionRefusal::CorrectionNeedsReason.into());
        }
        let is_on_other_figures =
            self.reporting_date != old.reporting_date || self.level.is_some_and(|level| level != old.level);
        if is_on_other_figures && self.version.is_none() {
            return Err(DecisionRefusal::OtherSubmission {
                number: old.number,
                date: old.reporting_date,
                level: old.level,
            }
            .into());
        }

        let request = Self {
            level: self.level.or(Some(old.level)),
            version: self.version.or(Some(old.version)),
            effective: self.effective.or(Some(old.effective)),
            language: self.language.or(old.language),
            ..self
        };
        if request.is_whole { Ok(request) } else { request.carrying_over(old) }
    }

    fn carrying_over(self, old: &Decision) -> Result<Self, Error> {
        let mut additions = old.additions.clone();
        for new in self.additions {
            match additions.iter().position(|known| known.is_named(&new.name)) {
                Some(index) if new.amount == 0.0 => _ = additions.remove(index),
                Some(index) => additions[index] = new,
                None if new.amount == 0.0 => {
                    let known = old.additions.iter().map(|addition| addition.name.clone()).collect();
                    return Err(DecisionRefusal::NoSuchAddition { name: new.name, known }.into());
                }
                None => additions.push(new),
            }
        }
        let carried_over = old.replaced_amounts().map(|(risk, kronor)| (risk, Replacement::Kronor(kronor)));
        Ok(Self {
            replacements: carried_over.chain(self.replacements).collect(),
            additions,
            terms: self.terms.or(chosen_terms(old.terms, &parameters_of(old).map_err(Error::Internal)?)),
            reference: self.reference.or(old.reference.clone()),
            ..self
        })
    }

    /// The assessed amounts with the replacements, if the request is complete. Of two for one risk, the later counts.
    pub(super) fn decided_amounts(&self, assessed: &Amounts) -> Result<Amounts, DecisionRefusal> {
        let amount = |risk| match self.replacements.iter().rfind(|(replaced, _)| *replaced == risk) {
            Some((_, Replacement::Kronor(kronor))) => Some(*kronor),
            Some((_, Replacement::Assessed)) | None => assessed.get(risk),
        };
        let decided: Amounts = Risk::all().filter_map(|risk| Some((risk, amount(risk)?))).collect();
        if decided.total().is_none() && self.additions.is_empty() {
            return Err(DecisionRefusal::NoAmounts);
        }
        if self.reason.is_none() {
            if !self.replacements.is_empty() || !self.additions.is_empty() {
                return Err(DecisionRefusal::ChangeNeedsReason);
            }
            if !assessed.not_reported().is_empty() {
                return Err(DecisionRefusal::GapNeedsReason(assessed.not_reported()));
            }
        }
        Ok(decided)
    }
}
