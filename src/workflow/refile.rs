//! Choosing filed workbooks to assess again, from the copies that the record keeps.
//!
//! Such a workbook keeps its place in the order of arrival, so filing it again never displaces a later one.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use rayon::prelude::*;

use super::inputs::{Origin, WorkbookFile, WorkbookFiles};
use super::todays::{Todays, days_back, text_of};
use super::{Error, Settings, teach};
use crate::assessment::Assessment;
use crate::assessor::Assessor;
use crate::journal::{Institution, Record, State, Version, VersionKey};
use crate::model::{Currency, Finding, MarketRow, Severity, Taught, institution_key};
use crate::register::{self, KeptVersion, Observer, Register};

/// What has changed at the desk.
pub(crate) enum Cause {
    /// Rates have been added, and these rows have been given other figures.
    Rates { corrected: Vec<MarketRow> },
    /// Nothing has, but the user asks for this version.
    Asked(VersionKey),
    /// A word has been taught for this version, and may stand in others too.
    Taught(VersionKey),
    /// These words have been undone, or given other meanings.
    Forgotten(Vec<Taught>),
}

/// A version's workbook, as today's market data and labels read it.
pub(crate) fn read_again(kept: &KeptVersion, settings: &Settings) -> Result<Assessment, Error> {
    Ok(kept.assess_with(&Todays::of(settings)?.assessor_for(kept)?)?)
}

/// One that lay in another institution's inbox folder does not get in by being filed again.
pub(crate) fn may_be_filed_again(record: &Record, assessment: &Assessment) -> bool {
    let numbers = record.number.as_deref().zip(assessment.institution_number());
    numbers.is_none_or(|(filed, own)| institution_key(filed) == institution_key(own))
}

/// Those that wait for rates which have come, and those that count and depend on what has changed.
pub(crate) fn concerned_by(
    cause: &Cause,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<WorkbookFiles, Error> {
    let register = match Register::open(&settings.output, observer) {
        Err(register::Error::NoResults(_)) => return Ok(WorkbookFiles::default()),
        register => register?,
    };
    let (state, mut todays) = (register.state(), Todays::of(settings)?);
    let mut versions = in_use(state);
    match cause {
        Cause::Rates { corrected } => {
            let is_near =
                |version: &Version| corrected.iter().any(|row| version.record.date >= Some(row.date));
            versions.retain(|version| is_near(version));
        }
        Cause::Asked(key) => versions = Vec::from_iter(state.version(key)),
        Cause::Taught(key) => {
            // A word that is not known gives an error or a warning.
            versions.retain(|it| (!it.record.accepted || it.record.warnings > 0) && it.key() != *key);
            versions.extend(state.version(key));
        }
        Cause::Forgotten(forgotten) => {
            todays.forgotten = forgotten.clone();
            versions.retain(|version| version.record.made_from.labels.is_some());
        }
    }
    let mut inputs = choose(&register, &versions, |kept| if_concerned(kept, cause, &todays))?;
    let is_chosen = |version: &Version| {
        inputs
            .workbooks
            .iter()
            .any(|input| matches!(&input.origin, Origin::Kept(it, _) if it.key() == version.key()))
    };
    let mut waiting = waiting(state);
    waiting.retain(|version| has_rates_for(version, &todays.assessor) && !is_chosen(version));
    let ready = choose(&register, &waiting, |kept| Ok(Some(todays.assessor_for(kept)?)))?;
    inputs.workbooks.extend(ready.workbooks);
    inputs.problems.extend(ready.problems);
    Ok(inputs)
}

/// Whether any version waits for rates that the market data has.
pub(crate) fn have_rates_come(state: &State, settings: &Settings) -> bool {
    let waiting = waiting(state);
    !waiting.is_empty()
        && settings
            .filing_assessor()
            .is_ok_and(|assessor| waiting.iter().any(|version| has_rates_for(version, &assessor)))
}

/// Those that wait for rates which the output folder's market data has, or else that of one of the `others`.
pub(super) fn whose_rates_are_in(
    register: &Register,
    others: &[&Assessor],
    settings: &Settings,
) -> Result<WorkbookFiles, Error> {
    let waiting = waiting(register.state());
    if waiting.is_empty() {
        return Ok(WorkbookFiles::default());
    }
    let mut sources = vec![Todays::of(&settings.of_the_folder()?)?];
    for other in others {
        let mut todays = Todays::of(&Settings { market_file: None, ..settings.of_the_folder()? })?;
        (todays.assessor.market, todays.assessor.market_file) =
            (other.market.clone(), other.market_file.clone());
        sources.push(todays);
    }
    let source_for =
        |version: &Version| sources.iter().find(|todays| has_rates_for(version, &todays.assessor));
    let ready: Vec<&Version> = waiting.into_iter().filter(|version| source_for(version).is_some()).collect();
    choose(register, &ready, |kept| {
        source_for(&kept.version).map(|todays| todays.assessor_for(kept)).transpose()
    })
}

/// For each reporter and date, the version that counts and the last one that has come.
fn in_use(state: &State) -> Vec<&Version> {
    let mut versions = Vec::new();
    for case in state.cases() {
        versions.push(case.current);
        versions.extend((!case.last.record.has_workbook_of(&case.current.record)).then_some(case.last));
    }
    versions
}

/// Each workbook whose last reading lacked rates, whatever has come after it.
fn waiting(state: &State) -> Vec<&Version> {
    let is_last_reading = |institution: &Institution, version: &Version| {
        let mut readings = institution
            .in_slot(version.record.slot())
            .filter(|it| it.record.has_workbook_of(&version.record));
        !version.is_reread && readings.all(|other| other.order() <= version.order())
    };
    let mut versions = Vec::new();
    for institution in state.institutions.values() {
        versions.extend(
            institution
                .standing()
                .filter(|it| it.record.waits_for_rates() && is_last_reading(institution, it)),
        );
    }
    versions.sort_by_key(|version| version.place);
    versions
}

fn has_rates_for(version: &Version, assessor: &Assessor) -> bool {
    let Some((date, market)) = version.record.date.zip(assessor.market.as_ref()) else { return false };
    let Ok(days_back) = days_back(assessor, date) else { return false };
    let has_row =
        |code: &String| Currency::parse(code).is_some_and(|it| market.row(it, date, days_back).is_some());
    version.record.awaited_rates.iter().all(has_row)
}

/// Today's assessor for the version, if the change concerns it.
fn if_concerned(kept: &KeptVersion, cause: &Cause, todays: &Todays) -> Result<Option<Assessor>, Error> {
    let as_filed = kept.assessor()?;
    let depends_on_it = match cause {
        Cause::Rates { corrected } => {
            let is_used = |row: &MarketRow| {
                as_filed.market.iter().any(|kept| kept.rows.contains_key(&(row.currency, row.date)))
            };
            return corrected.iter().any(is_used).then(|| todays.assessor_for(kept)).transpose();
        }
        Cause::Asked(key) | Cause::Taught(key) if *key == kept.version.key() => {
            return todays.assessor_for(kept).map(Some);
        }
        Cause::Asked(_) | Cause::Taught(_) => true,
        Cause::Forgotten(forgotten) => {
            let own_words =
                as_filed.labels_file.as_ref().and_then(|file| teach::words_in(&text_of(file)).ok());
            own_words.is_some_and(|words| forgotten.iter().any(|word| words.contains(word)))
        }
    };
    if !depends_on_it {
        return Ok(None);
    }
    let assessor = todays.assessor_for(kept)?;
    let with_todays_words = as_filed.with_labels_of(&assessor);
    let (old, new) = (kept.assess_with(&as_filed)?, kept.assess_with(&with_todays_words)?);
    let reads_otherwise = flags(&old) != flags(&new) || old.snapshot() != new.snapshot();
    Ok((reads_otherwise && may_be_filed_again(&kept.version.record, &new)).then_some(assessor))
}

fn flags(assessment: &Assessment) -> Vec<Finding> {
    assessment.findings().into_iter().filter(|finding| finding.severity() != Severity::Note).collect()
}

/// The workbooks are read at once, since they may move when the lock is let go.
fn choose(
    register: &Register,
    versions: &[&Version],
    assessor_for: impl Fn(&KeptVersion) -> Result<Option<Assessor>, Error> + Sync,
) -> Result<WorkbookFiles, Error> {
    let if_chosen = |kept: Result<KeptVersion, register::Error>| {
        let kept = kept?;
        assessor_for(&kept)?.map(|assessor| input(kept, assessor)).transpose()
    };
    let chosen: Vec<_> =
        register.all_kept(versions)?.into_par_iter().map(if_chosen).filter_map(Result::transpose).collect();
    let mut inputs = WorkbookFiles::default();
    for result in chosen {
        match result {
            Ok(input) => inputs.workbooks.push(input),
            Err(error) => inputs.problems.push(error),
        }
    }
    Ok(inputs)
}

fn input(kept: KeptVersion, assessor: Assessor) -> Result<WorkbookFile, Error> {
    let (content, record) = (kept.workbook()?, &kept.version.record);
    let age = record.source_modified.as_ref().and_then(|nanoseconds| nanoseconds.parse().ok());
    Ok(WorkbookFile {
        path: PathBuf::from(&record.file),
        source_key: record.source.clone(),
        size: content.len() as u64,
        modified: age.and_then(|age| SystemTime::UNIX_EPOCH.checked_add(Duration::from_nanos(age))),
        assessor: Arc::new(assessor),
        origin: Origin::Kept(Box::new(kept.version), content),
    })
}
