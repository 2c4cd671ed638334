//! A version's own settings, with today's rates and words wherever there are any.

use std::sync::Arc;

use chrono::NaiveDate;

use super::{Error, Settings, teach};
use crate::assessor::Assessor;
use crate::model::{Labels, Market, Taught};
use crate::read;
use crate::register::KeptVersion;
use crate::settings_file::SettingsFile;

pub(super) struct Todays {
    /// Only its market data and its labels are used.
    pub assessor: Assessor,
    /// The labels are the output folder's own, or it has none.
    are_folders_labels: bool,
    /// Words that have just been undone or changed. They go, also from labels of the version's own.
    pub forgotten: Vec<Taught>,
}

impl Todays {
    pub fn of(settings: &Settings) -> Result<Self, Error> {
        let are_folders_labels = settings.labels_file.is_none() || settings.has_folders_labels();
        Ok(Self { assessor: settings.filing_assessor()?, are_folders_labels, forgotten: Vec::new() })
    }

    pub fn assessor_for(&self, kept: &KeptVersion) -> Result<Assessor, Error> {
        let mut assessor = kept.assessor()?;
        if let Some((date, market)) = kept.version.record.date.zip(self.assessor.market.as_deref()) {
            self.use_rates(&mut assessor, market, date)?;
        } else {
            (assessor.market, assessor.market_file) =
                (self.assessor.market.clone(), self.assessor.market_file.clone());
        }
        let follows_these = kept.version.has_folders_labels && self.are_folders_labels;
        let own_words = assessor.labels_file.as_ref().filter(|_| !follows_these).map(text_of);
        let todays_words = self.assessor.labels_file.as_ref().map(text_of).unwrap_or_default();
        match own_words.map(|own| teach::with_words_of(&todays_words, &own, &self.forgotten)) {
            Some(both) if both != todays_words => {
                assessor.labels = Labels::extended(&both).map_err(Error::Label)?;
                let name = assessor.labels_file.map(|file| file.name).unwrap_or_default();
                assessor.labels_file = Some(SettingsFile::holding(name, both.into_bytes()));
            }
            _ => assessor = assessor.with_labels_of(&self.assessor),
        }
        Ok(assessor)
    }

    /// A kept row stays only for a currency that today's market data lacks on that date.
    fn use_rates(&self, assessor: &mut Assessor, todays: &Market, date: NaiveDate) -> Result<(), Error> {
        let days_back = days_back(assessor, date)?;
        let kept = assessor.market.iter().flat_map(|kept| kept.rows.clone());
        let lacking: Vec<_> =
            kept.filter(|((currency, _), _)| todays.row(*currency, date, days_back).is_none()).collect();
        if lacking.is_empty() {
            (assessor.market, assessor.market_file) =
                (self.assessor.market.clone(), self.assessor.market_file.clone());
        } else {
            assessor.market = Some(Arc::new(Market {
                rows: todays.rows.clone().into_iter().chain(lacking).collect(),
                ..Market::default()
            }));
        }
        Ok(())
    }
}

/// How many days before the reporting date a market row may be from.
pub(super) fn days_back(assessor: &Assessor, date: NaiveDate) -> Result<u64, Error> {
    Ok(assessor.parameters().on(date).map_err(Error::Internal)?.checks.market_days_back)
}

pub(super) fn text_of(file: &SettingsFile) -> String {
    read::decode(&file.bytes).to_string()
}
