//! The settings of a run, and the way from a file to its assessment.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use chrono::NaiveDate;

use crate::assessment::{Assessment, Provenance, Source};
use crate::model::Method;
use crate::model::{Code, Finding, Findings, Labels, Market, Submission};
use crate::parameters::DatedParameters;
use crate::rules;
use crate::{files, read};

/// A settings file as it was read.
#[derive(Clone, Debug)]
pub(crate) struct SettingsFile {
    pub name: String,
    pub sha256: String,
    pub bytes: Arc<[u8]>,
}

impl SettingsFile {
    /// Reads the file and parses it. An error names the file.
    pub fn parse<T>(kind: &str, path: &Path, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<(T, Self)> {
        let context = || format!("the {kind} file {} cannot be used", path.display());
        let bytes = read::load_text(path).with_context(context)?;
        let parsed = parse(&bytes).with_context(context)?;
        Ok((
            parsed,
            Self { name: files::file_name(path), sha256: files::sha256(&bytes), bytes: bytes.into() },
        ))
    }
}

/// Assesses workbooks. It starts with the built-in labels and parameters, and no market data.
#[derive(Clone, Debug, Default)]
pub struct Assessor {
    pub(crate) labels: Labels,
    rules: DatedParameters,
    market: Option<Arc<Market>>,
    pub(crate) method: Option<Method>,
    pub(crate) default_date: Option<NaiveDate>,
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
    pub fn with_market(self, path: impl AsRef<Path>) -> Result<Self> {
        let (market, file) =
            SettingsFile::parse("market", path.as_ref(), |bytes| read::csv::market(bytes, &self.labels))?;
        Ok(Self { market: Some(Arc::new(market)), market_file: Some(file), ..self })
    }

    /// Overrides parameters from a TOML file.
    pub fn with_rules(self, path: impl AsRef<Path>) -> Result<Self> {
        let (rules, file) = SettingsFile::parse("rules", path.as_ref(), |bytes| {
            DatedParameters::overridden_by(&read::decode(bytes))
        })?;
        Ok(Self { rules, rules_file: Some(file), ..self })
    }

    /// Adds names for sheets, fields and rows from a TOML file. Call it before [`Self::with_market`] if
    /// the file names that one's columns.
    pub fn with_labels(self, path: impl AsRef<Path>) -> Result<Self> {
        let (labels, file) =
            SettingsFile::parse("labels", path.as_ref(), |bytes| Labels::extended(&read::decode(bytes)))?;
        Ok(Self { labels, labels_file: Some(file), ..self })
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
        let loaded = read::load(path);
        let bytes = loaded.as_deref().unwrap_or_default();
        let evaluate = || {
            // calamine can panic on a damaged file, and one file must not stop the rest.
            let contained =
                catch_unwind(AssertUnwindSafe(|| self.evaluate(loaded.as_deref().map_err(Finding::clone)?)));
            contained.unwrap_or_else(|_| Err(Code::InternalError.finding()))
        };
        let (evaluated, sha256) = rayon::join(evaluate, || files::sha256(bytes));
        let mut assessment = evaluated.unwrap_or_else(|finding| {
            let mut findings = Findings::default();
            findings.push(finding);
            Assessment::new(Submission::default(), findings, Provenance::of(self))
        });
        assessment.source = Source { path: path.to_owned(), sha256, bytes: loaded.ok() };
        assessment
    }

    /// The parameters with every override, the chosen method among them.
    pub(crate) fn rules(&self) -> DatedParameters {
        let mut rules = self.rules.clone();
        self.method.inspect(|method| rules.choose(*method));
        rules
    }

    fn evaluate(&self, bytes: &[u8]) -> Result<Assessment, Finding> {
        let (submission, mut findings) = read::submission(bytes, &self.labels, self.default_date)?;
        let (mut figures, mut provenance) = (None, Provenance::of(self));
        if let Some(date) = submission.cover.date.get() {
            let rules = self.rules();
            let parameters = &rules.on(date).map_err(|_| Code::InternalError.finding())?;
            let inputs =
                rules::Inputs { submission: &submission, date, parameters, market: self.market.as_deref() };
            (figures, provenance.market_rows) = rules::assess(&inputs, &mut findings);
            provenance.parameters = rules.in_force(date);
        }
        if self.market.is_none() {
            findings.push(Code::MarketNotChecked.finding());
        }
        Ok(Assessment { figures, ..Assessment::new(submission, findings, provenance) })
    }
}
