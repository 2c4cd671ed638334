//! Making or extending the market file from EIOPA's and the ECB's downloads, or from another market file.

use std::path::{Path, PathBuf};

use chrono::NaiveDate;

use super::settings::lock_folder;
use super::starters::Existing;
use super::{Error, Settings};
use crate::assessor::Assessor;
use crate::language::{Language, file_name, phrase};
use crate::model::{Downloads, Market, MarketRow};
use crate::register::scan::MARKET_FILE;
use crate::report::plain::market_file;
use crate::rules::derived_market::{self, Derived};
use crate::settings_file::SettingsFile;
use crate::{disk, read};

#[derive(Default)]
pub(crate) struct Extended {
    /// For the downloads' dates and currencies, as they now stand in the file.
    pub rows: Vec<MarketRow>,
    pub added: usize,
    /// The rows that have got other figures.
    pub replaced: Vec<MarketRow>,
    /// The rows that had other figures, and were left as they were.
    pub kept: Vec<MarketRow>,
    /// A copy of the file as it was, if that had anything that the new one lacks.
    pub copy: Option<PathBuf>,
    /// Each date whose exchange rates are from an earlier day, with that day.
    pub earlier_rates: Vec<(NaiveDate, NaiveDate)>,
}

impl Extended {
    /// What was done, in sentences.
    pub fn account(&self, language: Language) -> Vec<String> {
        let [added, replaced] = &[self.added, self.replaced.len()].map(|count| count.to_string());
        let mut dates: Vec<String> = self.rows.iter().map(|row| row.date.to_string()).collect();
        dates.dedup();
        let mut sentences =
            vec![language.fill(phrase::downloads::Done { dates: &dates.join(", "), added, replaced })];
        for (date, day) in &self.earlier_rates {
            let (date, day) = (&date.to_string(), &day.to_string());
            sentences.push(language.fill(phrase::downloads::EarlierRates { date, day }));
        }
        if !self.kept.is_empty() {
            let rows: Vec<String> =
                self.kept.iter().map(|row| format!("{} {}", row.currency, row.date)).collect();
            sentences.push(language.fill(phrase::downloads::Kept { rows: &rows.join(", ") }));
        }
        sentences.extend(
            self.copy
                .as_ref()
                .map(|copy| language.fill(phrase::downloads::Copied { file: &file_name(copy) })),
        );
        sentences
    }
}

/// Nothing is written unless every file can be read.
pub(crate) fn extend(
    files: &[PathBuf],
    target: &Path,
    existing: Existing,
    settings: &Settings,
) -> Result<Extended, Error> {
    let assessor = settings.assessor()?;
    let Derived { rows, earlier_rates } = rows_in(files, &assessor)?;
    // Two desks must not lose each other's rates. A file that lies elsewhere is the user's own.
    let is_shared = disk::inspect(&settings.output)?.is_some() || target.starts_with(&settings.output);
    let _lock = is_shared.then(|| lock_folder(&settings.output)).transpose()?;
    let (mut market, old_file) = match disk::inspect(&disk::target_of(target))? {
        Some(_) => {
            SettingsFile::parse("market", target, |bytes| read::csv::market_in_csv(bytes, &assessor.labels))
                .map(|(market, file)| (market, Some(file)))?
        }
        None => (Market::default(), None),
    };
    let as_it_was = written(&market);
    let mut extended = Extended { earlier_rates, ..merge(&mut market, rows, existing) };
    if extended.added == 0 && extended.replaced.is_empty() {
        return Ok(extended);
    }
    if let Some(old) =
        old_file.filter(|old| !extended.replaced.is_empty() || *old.bytes != *as_it_was.as_bytes())
    {
        let copy = target.with_extension(format!("{}.old", &old.sha256[..8]));
        disk::replace(&copy, &old.bytes)?;
        extended.copy = Some(copy);
    }
    if let Some(folder) = target.parent() {
        disk::create_folders(folder)?;
    }
    disk::replace(&disk::target_of(target), written(&market))?;
    Ok(extended)
}

fn rows_in(files: &[PathBuf], assessor: &Assessor) -> Result<Derived, Error> {
    let (mut downloads, mut has_downloads, mut rows) = (Downloads::default(), false, Vec::new());
    for file in files {
        let as_download = SettingsFile::parse("downloaded", file, |bytes| {
            read::downloads::read(bytes, &assessor.labels, &mut downloads)
        });
        let Err(no_download) = as_download else {
            has_downloads = true;
            continue;
        };
        match SettingsFile::parse("market", file, |bytes| read::csv::market(bytes, &assessor.labels)) {
            Ok((market, _)) => rows.extend(market.rows.into_values()),
            Err(no_market) if file.ends_with(MARKET_FILE) || has_market_headings(file, assessor) => {
                return Err(no_market.into());
            }
            Err(_) => return Err(no_download.into()),
        }
    }
    if !has_downloads {
        rows.sort_by_key(|row| (row.date, row.currency.report_order()));
        return Ok(Derived { rows, ..Derived::default() });
    }
    let mut derived = derived_market::derive(&downloads, &assessor.parameters())?;
    derived.rows.splice(..0, rows);
    Ok(derived)
}

fn has_market_headings(file: &Path, assessor: &Assessor) -> bool {
    matches!(read::load(file), Ok(Ok(bytes)) if read::csv::has_market_headings(&bytes, &assessor.labels))
}

fn written(market: &Market) -> String {
    let mut rows: Vec<MarketRow> = market.rows.values().cloned().collect();
    rows.sort_by_key(|row| (row.date, row.currency.report_order()));
    market_file(&rows)
}

fn merge(market: &mut Market, rows: Vec<MarketRow>, existing: Existing) -> Extended {
    let mut extended = Extended::default();
    for new in rows {
        let row = market.rows.entry((new.currency, new.date)).or_insert_with(|| {
            extended.added += 1;
            new.clone()
        });
        // As written, since the last binary digit of a rate may differ.
        if market_file(std::slice::from_ref(row)) != market_file(std::slice::from_ref(&new)) {
            match existing {
                Existing::Keep => extended.kept.push(row.clone()),
                Existing::Replace => {
                    extended.replaced.push(new.clone());
                    *row = new;
                }
            }
        }
        extended.rows.push(row.clone());
    }
    extended
}
