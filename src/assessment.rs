//! The outcome for one workbook: its findings, its figures and what they were made from.

use std::path::PathBuf;
use std::sync::Arc;

use chrono::NaiveDate;

use crate::language::{file_name, phrase, shortened};
use crate::model::{
    ChargeKey, Code, Currency, Finding, Findings, Market, MarketRow, Message, Severity, Snapshot, Submission,
    institution_key, message,
};
use crate::parameters::{InForce, Parameters};
use crate::rules::change::{self, Change, Earlier};
use crate::rules::contracts::Ledger;
use crate::rules::sense::{Dated, Review, gone_since_version};
use crate::rules::what_if::{self, WhatIf};
use crate::rules::{Figures, Inputs};
use crate::settings_file::SettingsFile;

#[derive(Debug, Default)]
pub(crate) struct Source {
    pub path: PathBuf,
    pub sha256: String,
    /// `None` if the file could not be read or was too large.
    pub bytes: Option<Vec<u8>>,
}

/// Everything but the workbook that a result depends on.
#[derive(Debug)]
pub(crate) struct Provenance {
    pub market_file: Option<SettingsFile>,
    pub rules_file: Option<SettingsFile>,
    pub labels_file: Option<SettingsFile>,
    pub market_rows: Vec<MarketRow>,
    pub parameters: Vec<InForce>,
    /// The same parameters, typed. `None` without a reporting date.
    pub typed_parameters: Option<Parameters>,
    /// All of it, and not only the rows that were used.
    pub market: Option<Arc<Market>>,
}

impl Provenance {
    pub fn overrides(&self) -> impl Iterator<Item = &InForce> {
        self.parameters.iter().filter(|parameter| parameter.is_overridden)
    }
}

/// One workbook, read and assessed.
#[derive(Debug)]
pub struct Assessment {
    pub(crate) source: Source,
    pub(crate) submission: Submission,
    pub(crate) findings: Findings,
    pub(crate) figures: Option<Figures>,
    pub(crate) review: Option<Review>,
    pub(crate) provenance: Provenance,
    /// Since the previous reporting date, by cause.
    pub(crate) change: Option<Change>,
    pub(crate) what_if: Option<WhatIf>,
}

impl Assessment {
    pub(crate) fn new(submission: Submission, findings: Findings, provenance: Provenance) -> Self {
        Self {
            source: Source::default(),
            submission,
            findings,
            figures: None,
            review: None,
            provenance,
            change: None,
            what_if: None,
        }
    }

    /// Whether no finding is an error.
    pub fn is_accepted(&self) -> bool {
        !self.findings.has_errors()
    }

    /// The name on the cover, or else the file's name.
    pub fn institution_name(&self) -> String {
        let from_file =
            || shortened(&self.source.path.file_stem().unwrap_or_default().to_string_lossy(), 200);
        self.submission.cover.name.get().unwrap_or_else(from_file)
    }

    /// FI's number for the institution, if the workbook states it.
    pub fn institution_number(&self) -> Option<&str> {
        self.submission.cover.number.as_ref().map(String::as_str)
    }

    /// The reporting date, if there is one.
    pub fn date(&self) -> Option<NaiveDate> {
        self.submission.cover.date.get()
    }

    /// Errors first, then warnings, then notes.
    pub fn findings(&self) -> Vec<Finding> {
        self.findings.sorted()
    }

    /// Market, concentration and pension risk together, in kronor.
    ///
    /// `None` if the submission was rejected, reported none of the three, or had no market data to be
    /// assessed with. [`Self::to_json`] has the parts, and says which were not reported.
    pub fn total(&self) -> Option<f64> {
        self.figures.as_ref()?.add_on.total()
    }

    /// Adds the warnings that only the institution's submission for an earlier date can show, and splits the change
    /// since then into its causes. Or it adds a warning that says why `previous` is no such submission.
    pub fn compare_with(&mut self, previous: &Self) {
        if self.review.is_none() {
            return;
        }
        let numbers = self.institution_number().zip(previous.institution_number());
        let reason = match previous.as_dated() {
            None => phrase::previous::HAS_ERRORS,
            Some(_) if numbers.is_some_and(|(own, other)| institution_key(own) != institution_key(other)) => {
                phrase::previous::OTHER_INSTITUTION
            }
            Some(_) if self.submission.cover.level() != previous.submission.cover.level() => {
                phrase::previous::OTHER_LEVEL
            }
            Some(earlier) if !self.reaches_back_to(earlier.date) => phrase::previous::OUT_OF_REACH,
            Some(earlier) => return self.compare_with_earlier(earlier.date, earlier.figures, Some(previous)),
        };
        self.add_finding(message::PreviousNotCompared { reason }.finding());
    }

    /// Whether it can be compared with a submission of that date.
    fn reaches_back_to(&self, earlier: NaiveDate) -> bool {
        self.review
            .as_ref()
            .zip(self.date())
            .is_some_and(|(review, date)| review.reaches_back_to(earlier, date))
    }

    fn as_dated(&self) -> Option<Dated> {
        Some(Dated {
            date: self.date()?,
            figures: self.snapshot(),
            profile: self.review.as_ref()?.profile.clone(),
        })
    }

    fn inputs(&self) -> Option<Inputs<'_>> {
        let Provenance { typed_parameters, market, .. } = &self.provenance;
        Some(Inputs {
            submission: &self.submission,
            date: self.date()?,
            parameters: typed_parameters.as_ref()?,
            market: market.as_deref(),
        })
    }

    /// `figures` are those that the earlier date was given. Without its assessment, only they are compared.
    pub(crate) fn compare_with_earlier(
        &mut self,
        date: NaiveDate,
        figures: Snapshot,
        previous: Option<&Self>,
    ) {
        let previous = previous.filter(|previous| previous.is_accepted());
        self.split_change(date, &figures, previous);
        let profile = previous.and_then(|previous| Some(previous.review.as_ref()?.profile.clone()));
        let earlier = Dated { date, figures, profile: profile.unwrap_or_default() };
        if self.reaches_back_to(date)
            && let Some((now, review)) = self.as_dated().zip(self.review.as_mut())
            && let Some(parameters) = &self.provenance.typed_parameters
        {
            review
                .compare(&now, &earlier, parameters)
                .into_iter()
                .for_each(|finding| self.findings.push(finding));
        }
    }

    /// Warns of what it lacks of the version that it takes the place of.
    pub(crate) fn compare_with_displaced(&mut self, version: u32, displaced: &Self) {
        if let Some((now, then)) = self.as_dated().zip(displaced.as_dated())
            && let Some(parameters) = &self.provenance.typed_parameters
            && let Some(finding) = gone_since_version(&now, &then, version, parameters)
        {
            self.findings.push(finding);
        }
    }

    fn split_change(&mut self, date: NaiveDate, then: &Snapshot, previous: Option<&Self>) {
        let Some((inputs, figures)) =
            self.inputs().zip(self.figures.as_ref()).filter(|_| self.total().is_some())
        else {
            return;
        };
        let reason = match previous {
            None => phrase::previous::CANNOT_BE_READ,
            Some(previous) if then.amounts.total().is_some() || previous.figures.is_some() => {
                let market = previous.provenance.market.as_deref();
                let earlier =
                    Earlier { date, submission: &previous.submission, amounts: &then.amounts, market };
                self.change = Some(change::split(&inputs, figures, &earlier));
                return;
            }
            Some(_) => phrase::previous::NO_MARKET_DATA,
        };
        self.findings.push(message::ChangeNotSplit { date, reason }.finding().citing_earlier_filing());
    }

    /// The add-on with further contracts, or the errors that they bring. `None` if it has no add-on without them.
    pub(crate) fn with_contracts(&self, contracts: &Ledger) -> Option<Result<WhatIf, Vec<Finding>>> {
        Some(what_if::assess(&self.inputs()?, self.figures.as_ref()?, contracts))
    }

    pub(crate) fn file_name(&self) -> String {
        file_name(&self.source.path)
    }

    /// `None` unless a share of it can be worked out.
    pub(crate) fn risk_exposure_amount(&self) -> Option<f64> {
        self.submission.cover.risk_exposure_amount.get().filter(|amount| *amount > 0.0)
    }

    pub(crate) fn share_of_rea(&self, kronor: f64) -> Option<f64> {
        Some(kronor / self.risk_exposure_amount()?)
    }

    /// An I/O error kept the file from being read, which says nothing about the workbook.
    pub(crate) fn is_unread(&self) -> bool {
        self.findings.has(Code::FileUnreadable)
    }

    /// An IRRBB return lacks most risks, and must not displace a whole submission.
    pub(crate) fn is_return(&self) -> bool {
        self.findings.has(Code::IsAReturn)
    }

    /// The currencies that the market data lacks, if nothing else keeps it from being accepted.
    pub(crate) fn awaited_rates(&self) -> Vec<Currency> {
        let errors = self.findings().into_iter().filter(|finding| finding.severity() == Severity::Error);
        errors.map(|error| error.lacking_rates()).collect::<Option<_>>().unwrap_or_default()
    }

    pub(crate) fn count(&self, severity: Severity) -> usize {
        self.findings.count(severity)
    }

    /// Adds a finding that comes from where the workbook was left. An error takes the figures away.
    pub(crate) fn add_finding(&mut self, finding: Finding) {
        self.findings.push(finding);
        if self.findings.has_errors() {
            self.figures = None;
            self.review = None;
            self.change = None;
        }
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        let Some(figures) = &self.figures else { return Snapshot::default() };
        Snapshot {
            amounts: figures.add_on.amounts(),
            charges: figures
                .add_on
                .parts()
                .filter_map(|part| Some((part.key.as_str().to_owned(), part.amount?)))
                .collect(),
            lacking: figures
                .add_on
                .lacking()
                .into_iter()
                .filter_map(|key| match key {
                    ChargeKey::Part(part) => Some(part),
                    ChargeKey::Risk(_) => None,
                })
                .collect(),
            is_overridden: self.provenance.overrides().next().is_some(),
            method: figures.market_risk().map(|risk| risk.method),
            risk_exposure_amount: self.risk_exposure_amount(),
            traffic_light_ratio: figures.traffic_light.as_ref().map(|light| light.ratio),
        }
    }
}
