//! The settings of a run, and the way from a file to its assessment.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use chrono::NaiveDate;

use crate::assessment::{Assessment, Provenance, Source};
use crate::model::{Code, Finding, Findings, Labels, Market, Message, Method, Omitted, Submission, message};
use crate::parameters::DatedParameters;
use crate::rules;
use crate::settings_file::{SettingsError, SettingsFile};
use crate::{digest, read};

/// Assesses workbooks. It starts with the built-in labels and parameters, and no market data.
#[derive(Clone, Debug, Default)]
pub struct Assessor {
    pub(crate) labels: Labels,
    parameters: DatedParameters,
    pub(crate) market: Option<Arc<Market>>,
    pub(crate) method: Option<Method>,
    pub(crate) default_date: Option<NaiveDate>,
    /// The reliefs that are not given, whatever the cover claims.
    pub(crate) without: Vec<Omitted>,
    pub(crate) labels_file: Option<SettingsFile>,
    pub(crate) rules_file: Option<SettingsFile>,
    pub(crate) market_file: Option<SettingsFile>,
}

impl Assessor {
    /// An assessor that only validates, until it is given market data.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes swap rates and exchange rates from a CSV file.
    pub fn with_market(mut self, path: impl AsRef<Path>) -> Result<Self> {
        self.load_market(path.as_ref())?;
        Ok(self)
    }

    /// Overrides parameters from a TOML file.
    pub fn with_rules(mut self, path: impl AsRef<Path>) -> Result<Self> {
        self.load_rules(path.as_ref())?;
        Ok(self)
    }

    /// Adds names for sheets, fields and rows from a TOML file. Call it before [`Self::with_market`] if
    /// the file names that one's columns.
    pub fn with_labels(mut self, path: impl AsRef<Path>) -> Result<Self> {
        self.load_labels(path.as_ref())?;
        Ok(self)
    }

    /// Uses this market-risk method in place of the one that the reporting date selects.
    pub fn with_method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Sets the reporting date of workbooks that state none.
    pub fn with_default_date(self, date: NaiveDate) -> Self {
        Self { default_date: Some(date), ..self }
    }

    /// Reads and assesses one workbook. Whatever is wrong with the file is among the findings.
    pub fn assess(&self, path: impl AsRef<Path>) -> Assessment {
        let path = path.as_ref();
        let loaded = read::load(path).unwrap_or_else(|error| {
            Err(message::FileUnreadable { cause: error.cause.to_string() }.finding())
        });
        self.assess_content(path, loaded)
    }

    /// `loaded` is what the file at `path` holds, or why it cannot be had.
    pub(crate) fn assess_content(&self, path: &Path, loaded: Result<Vec<u8>, Finding>) -> Assessment {
        let bytes = loaded.as_deref().unwrap_or_default();
        let evaluate = || {
            // A fault of ours in one file must not stop the rest.
            let contained =
                catch_unwind(AssertUnwindSafe(|| self.evaluate(loaded.as_deref().map_err(Finding::clone)?)));
            contained.unwrap_or_else(|_| Err(message::InternalError.finding()))
        };
        let (evaluated, sha256) = rayon::join(evaluate, || digest::sha256(bytes));
        let mut assessment = evaluated.unwrap_or_else(|finding| {
            let mut findings = Findings::default();
            findings.push(finding);
            Assessment::new(Submission::default(), findings, self.provenance())
        });
        assessment.source = Source { path: path.to_owned(), sha256, bytes: loaded.ok() };
        assessment
    }

    /// Assesses the workbook of an earlier reporting date, for [`Assessment::compare_with`]. The market data may lack that date.
    pub fn assess_previous(&self, path: impl AsRef<Path>) -> Assessment {
        let assessment = self.assess(&path);
        if assessment.findings.has(Code::NoMarketData) {
            Self { market: None, ..self.clone() }.assess(path)
        } else {
            assessment
        }
    }

    /// The other's overrides and method go before its own.
    pub(crate) fn override_with(&mut self, other: &Self) {
        self.parameters.override_with(&other.parameters());
    }

    pub(crate) fn with_labels_of(&self, other: &Self) -> Self {
        Self { labels: other.labels.clone(), labels_file: other.labels_file.clone(), ..self.clone() }
    }

    /// After an error, the earlier market data stays.
    pub(crate) fn load_market(&mut self, path: &Path) -> Result<(), SettingsError> {
        let (market, file) =
            SettingsFile::parse("market", path, |bytes| read::csv::market(bytes, &self.labels))?;
        self.market = Some(Arc::new(market));
        self.market_file = Some(file);
        Ok(())
    }

    pub(crate) fn load_rules(&mut self, path: &Path) -> Result<(), SettingsError> {
        let (parameters, file) =
            SettingsFile::parse("rules", path, |bytes| DatedParameters::overridden_by(&read::decode(bytes)))?;
        self.parameters = parameters;
        self.rules_file = Some(file);
        Ok(())
    }

    pub(crate) fn load_labels(&mut self, path: &Path) -> Result<(), SettingsError> {
        let (labels, file) =
            SettingsFile::parse("labels", path, |bytes| Labels::extended(&read::decode(bytes)))?;
        self.labels = labels;
        self.labels_file = Some(file);
        Ok(())
    }

    /// With no market rows or parameters yet.
    fn provenance(&self) -> Provenance {
        Provenance {
            market_file: self.market_file.clone(),
            rules_file: self.rules_file.clone(),
            labels_file: self.labels_file.clone(),
            market_rows: Vec::new(),
            parameters: Vec::new(),
            typed_parameters: None,
            market: self.market.clone(),
        }
    }

    /// The parameters with every override, the chosen method among them.
    pub(crate) fn parameters(&self) -> DatedParameters {
        let mut parameters = self.parameters.clone();
        if let Some(method) = self.method {
            parameters.choose(method);
        }
        parameters
    }

    fn evaluate(&self, bytes: &[u8]) -> Result<Assessment, Finding> {
        let (mut submission, findings) = read::submission(bytes, &self.labels, self.default_date)?;
        self.without.iter().for_each(|relief| submission.cover.do_without(*relief));
        self.assess_submission(submission, findings)
    }

    /// `findings` are the reader's.
    fn assess_submission(
        &self,
        submission: Submission,
        mut findings: Findings,
    ) -> Result<Assessment, Finding> {
        let mut assessed = rules::Assessed::default();
        let mut provenance = self.provenance();
        if let Some(date) = submission.cover.date.get() {
            let dated = self.parameters();
            let parameters = dated.on(date).map_err(|_| message::InternalError.finding())?;
            let inputs = rules::Inputs {
                submission: &submission,
                date,
                parameters: &parameters,
                market: self.market.as_deref(),
            };
            assessed = rules::assess(&inputs, &mut findings);
            provenance.market_rows = assessed.market_rows;
            provenance.parameters = dated.in_force(date);
            for idle in provenance.overrides().filter(|parameter| parameter.is_idle(&parameters)) {
                findings.push(message::IdleOverride { parameter: &idle.key }.finding());
            }
            provenance.typed_parameters = Some(parameters);
        }
        if self.market.is_none() {
            findings.push(message::MarketNotChecked.finding());
        }
        Ok(Assessment {
            figures: assessed.figures,
            review: assessed.review,
            ..Assessment::new(submission, findings, provenance)
        })
    }
}
