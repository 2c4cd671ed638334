//! What the case handler asks for, and what a correction carries over.

use chrono::NaiveDate;

use crate::language::{Language, printable};
use crate::methods::capital_shares::{chosen_terms, parameters_of};
use crate::model::{Addition, ChargeKey, Decision, Level, Omitted, Terms};
use crate::workflow::{DecisionRefusal, Error, ReviewRefusal};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Replacement {
    Kronor(f64),
    /// Takes back a replacement that a correction would carry over.
    Assessed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Step {
    #[default]
    Decide,
    Propose,
    /// The proposal with this number.
    Approve(u32),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub step: Step,
    /// The last day for the firm's comments on a proposal.
    pub reply_by: Option<NaiveDate>,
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
    pub replacements: Vec<(ChargeKey, Replacement)>,
    /// The reliefs to do without. An empty list ends those that a correction would carry over.
    pub without: Option<Vec<Omitted>>,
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

    /// It says more than who approves, from when and under which case number.
    fn has_terms(&self) -> bool {
        let has_amounts =
            !self.replacements.is_empty() || !self.additions.is_empty() || self.without.is_some();
        let has_subject = self.level.is_some() || self.version.is_some() || self.replaces.is_some();
        has_amounts || has_subject || self.terms != Terms::default() || self.reason.is_some()
    }

    /// Without blank texts. It is refused if it gives anything twice, or what its step cannot use.
    pub(super) fn tidied(self) -> Result<Self, Error> {
        if self.reply_by.is_some() && self.step != Step::Propose {
            return Err(ReviewRefusal::ReplyWithoutProposal.into());
        } else if matches!(self.step, Step::Approve(_)) && self.has_terms() {
            return Err(ReviewRefusal::ApprovalWithTerms.into());
        }
        for (index, (key, _)) in self.replacements.iter().enumerate() {
            match self.replacements[..index].iter().map(|(earlier, _)| *earlier).find(|it| it.overlaps(*key))
            {
                Some(earlier) if earlier == *key => return Err(DecisionRefusal::ReplacedTwice(*key).into()),
                Some(ChargeKey::Risk(_)) => return Err(ReviewRefusal::RiskAndPart(*key).into()),
                Some(part) => return Err(ReviewRefusal::RiskAndPart(part).into()),
                None => {}
            }
        }
        for (index, Addition { name, .. }) in self.additions.iter().enumerate() {
            if self.additions[..index].iter().any(|earlier| earlier.is_named(name)) {
                return Err(DecisionRefusal::AddedTwice(name.clone()).into());
            }
        }
        let stated =
            |text: Option<String>| text.map(|text| printable(&text)).filter(|text| !text.trim().is_empty());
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
        let is_given_anew = |key: ChargeKey| self.replacements.iter().any(|(new, _)| new.overlaps(key));
        let carried_over = old.replaced_amounts().filter(|(key, _)| !is_given_anew(*key));
        let carried_over = carried_over.map(|(key, kronor)| (key, Replacement::Kronor(kronor)));
        Ok(Self {
            replacements: carried_over.chain(self.replacements.iter().copied()).collect(),
            without: self.without.or(Some(old.without.clone())),
            additions,
            terms: self.terms.or(chosen_terms(old.terms, &parameters_of(old).map_err(Error::Internal)?)),
            reference: self.reference.or(old.reference.clone()),
            ..self
        })
    }

    /// The amounts that take the place of assessed ones.
    pub(super) fn amounts_set(&self) -> impl Iterator<Item = (ChargeKey, f64)> {
        self.replacements.iter().filter_map(|(key, replacement)| match replacement {
            Replacement::Kronor(kronor) => Some((*key, *kronor)),
            Replacement::Assessed => None,
        })
    }

    pub(super) fn changes_an_amount(&self) -> bool {
        let omits = self.without.as_ref().is_some_and(|without| !without.is_empty());
        omits || !self.replacements.is_empty() || !self.additions.is_empty()
    }
}
