//! What other rules, another method or other rates would do to every bank's add-on. Nothing is filed.

use std::path::{Path, PathBuf};

use chrono::NaiveDate;
use rayon::prelude::*;

use super::{Error, ReviewRefusal, Settings};
use crate::assessment::Assessment;
use crate::assessor::Assessor;
use crate::disk;
use crate::journal::{Queue, Review};
use crate::model::{Finding, Level, Message, Severity, Words, message, today};
use crate::register::{self, KeptVersion, Observer, Register};
use crate::report::impact::{self, BankImpact, Change, Impact};

/// The settings' rules, method and market file are the change.
pub(crate) fn impact(date: NaiveDate, settings: &Settings, observer: &dyn Observer) -> Result<Impact, Error> {
    if settings.rules_file.is_none() && settings.method.is_none() && settings.market_file.is_none() {
        return Err(ReviewRefusal::NoChangeOfRules.into());
    }
    let mut other = settings.assessor()?;
    settings.market_file.iter().try_for_each(|path| other.load_market(path))?;
    let register = Register::open(&settings.output, observer)?;
    let reviews = register.state().reviews(today());
    let cases: Vec<&Review> =
        Queue::of(&reviews, Some(date)).all().filter(|it| it.total().is_some()).collect();
    if cases.is_empty() {
        return Err(ReviewRefusal::NothingToAssess(date).into());
    }
    let kept: Vec<_> =
        cases.iter().filter_map(|case| case.counted()).map(|version| register.kept(version)).collect();
    let changes: Vec<Result<Change, Words>> =
        kept.into_par_iter().map(|kept| assess_twice(kept, &other)).collect();

    let mut findings: Vec<Finding> = counted_twice(&cases).collect();
    let mut banks = Vec::new();
    for (case, change) in cases.iter().zip(changes) {
        let change = change
            .map_err(|cause| findings.push(message::ImpactLeftOut { name: case.name, cause }.finding()));
        banks.push(BankImpact::of(case, change.ok()));
    }
    let name_of =
        |file: &Option<crate::settings_file::SettingsFile>| file.as_ref().map(|file| file.name.clone());
    Ok(Impact {
        date,
        rules: name_of(&other.rules_file),
        method: settings.method,
        market: name_of(&other.market_file),
        banks,
        findings: findings.into_iter().collect(),
    })
}

/// An error is why it could not be done.
fn assess_twice(kept: Result<KeptVersion, register::Error>, other: &Assessor) -> Result<Change, Words> {
    let in_words = |error: register::Error| Words::of(|language| error.worded(language));
    let kept = kept.map_err(in_words)?;
    let mut assessor = kept.assessor().map_err(in_words)?;
    let before = total_of(&kept.assess_with(&assessor).map_err(in_words)?)?;
    assessor.override_with(other);
    assessor.market = other.market.clone().or(assessor.market);
    Ok(Change { before, after: total_of(&kept.assess_with(&assessor).map_err(in_words)?)? })
}

fn total_of(assessment: &Assessment) -> Result<f64, Words> {
    assessment.total().ok_or_else(|| {
        let error = assessment.findings().into_iter().find(|finding| finding.severity() == Severity::Error);
        error.map_or(crate::language::phrase::stale::NO_ADD_ON.into(), |it| {
            Words::of(|language| it.one_line(language))
        })
    })
}

fn counted_twice<'a>(cases: &'a [&Review]) -> impl Iterator<Item = Finding> + 'a {
    let has_group =
        |solo: &Review| cases.iter().any(|it| it.folder == solo.folder && it.level == Level::Group);
    let twice =
        cases.iter().filter(move |it| it.level == Level::Solo && it.within().is_none() && has_group(it));
    twice.map(|solo| message::ImpactCountsTwice { name: solo.name }.finding())
}

/// Returns the page's path.
pub(crate) fn write_report(impact: &Impact, folder: &Path, settings: &Settings) -> Result<PathBuf, Error> {
    if register::is_in_an_output_folder(folder) {
        return Err(Error::ReportInRecord(folder.to_owned()));
    }
    disk::create_folders(folder)?;
    let (page, language) = (folder.join(impact::PAGE), settings.language);
    disk::replace(
        &folder.join(impact::WORKBOOK),
        impact::workbook(impact, language).map_err(Error::Internal)?,
    )?;
    disk::replace(&page, impact::page(impact, language).map_err(Error::Internal)?)?;
    Ok(page)
}
