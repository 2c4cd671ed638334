//! What a reader must know beside a version's total.

use super::entries::{Index, IndexEntry, name_and_tone};
use crate::journal::{Flag, Review, Status};
use crate::language::phrase::review as words;
use crate::language::{Language, phrase, printable};
use crate::methods::pension::traffic_light::TrafficLight;
use crate::model::{ChargeKey, Ingredient, today};
use crate::report::sections;

/// What made it a new version, unless that was simply another workbook.
pub(in crate::report) fn why_new(entry: &IndexEntry, language: Language) -> Option<String> {
    if let Some(old) = entry.record.recalculates {
        return Some(language.fill(phrase::index::Recalculates { version: &old.to_string() }));
    }
    let difference = entry
        .record
        .difference
        .as_ref()
        .filter(|it| !matches!(it.ingredients[..], [] | [Ingredient::Workbook]))?;
    let names: Vec<&str> = difference.ingredients.iter().map(|part| language.text(part.name())).collect();
    Some(language.fill(phrase::index::Differs {
        version: &difference.from_version.to_string(),
        parts: &names.join(", "),
    }))
}

/// Of a version by itself, whatever FI's list says.
pub(in crate::report) fn remarks(entry: &IndexEntry, language: Language) -> String {
    let lacking: Vec<ChargeKey> = entry.record.figures.lacking.iter().copied().map(ChargeKey::Part).collect();
    [about_standing(entry, language), about_figures(entry, &lacking, language)].concat().join(". ")
}

/// With what lies behind each of its flags.
pub(in crate::report) fn of_review(index: &Index, review: &Review, language: Language) -> String {
    let mut remarks = about_case(index, review, language);
    if let Some(entry) = index.entry_of(review) {
        remarks.extend(about_standing(entry, language));
        remarks.extend(about_figures(entry, &review.lacking(), language));
    }
    remarks.join(". ")
}

fn about_case(index: &Index, review: &Review, language: Language) -> Vec<String> {
    let mut remarks = Vec::new();
    let due = review
        .listed
        .and_then(|row| row.due)
        .filter(|_| review.is_under_review && review.counted().is_none());
    remarks.extend(due.map(|date| language.fill(words::Due { date: &date.to_string() })));
    if let Some(proposal) = review.case.and_then(|case| case.proposal) {
        let name = proposal.decision.made_by.as_deref().unwrap_or_default();
        remarks.push(language.fill(words::OpenProposal { number: &proposal.number.to_string(), name }));
        remarks
            .extend(proposal.reply_by.map(|date| language.fill(words::ReplyBy { date: &date.to_string() })));
        let overtaking = review.overtaking_version().map(|version| version.record.version.to_string());
        remarks.extend(overtaking.map(|version| language.fill(words::Overtaken { version: &version })));
    }
    if review.has(Flag::ReliefNotGranted) {
        let reliefs = &sections::reliefs_in_words(review.reliefs_not_granted().into_iter(), language);
        remarks.push(language.fill(words::NotGranted { reliefs }));
    }
    let tests = review.counted().into_iter().flat_map(|version| version.facts.outlier_tests.values());
    let loss = tests
        .filter(|test| test.outlier == Some(true))
        .filter_map(|test| test.share_of_tier_one)
        .reduce(f64::max);
    remarks.extend(loss.map(|share| language.fill(words::Loses { share: &language.percent(share, 1) })));
    remarks.extend(
        review.other_name(index.state).map(|name| language.fill(words::Named { name: &printable(name) })),
    );
    let is_at_other_level =
        review.listed.is_none() && index.state.roster.nearest_row(review.folder, review.level).is_some();
    remarks.extend(is_at_other_level.then(|| language.text(words::OTHER_LEVEL).to_owned()));
    remarks.extend(review.within().map(|group| language.fill(words::Within { group })));
    remarks
}

pub(super) fn about_standing(entry: &IndexEntry, language: Language) -> Vec<String> {
    let fixed = |phrase| language.text(phrase).to_owned();
    let mut remarks = Vec::new();
    if let Some(withdrawn) = &entry.version.withdrawn {
        let reason = withdrawn.reason.trim_end_matches('.');
        remarks.push(language.fill(phrase::withdrawal::Marked { day: withdrawn.day(), reason }));
    }
    if let Some(case) = entry.case.filter(|case| !case.last.is(case.current)) {
        remarks.push(language.fill(phrase::index::Standing { version: &entry.record.version.to_string() }));
        // The status is the later file's, and must not hide this.
        remarks.extend(case.status_of_decision().map(|status| fixed(name_and_tone(status).0)));
    }
    remarks.extend((entry.record.date > Some(today())).then(|| fixed(phrase::index::DATE_IN_FUTURE)));
    if entry.record.accepted && entry.case.is_some() && entry.status() != Status::Decided {
        remarks.extend(entry.record.number.is_none().then(|| fixed(words::NO_NUMBER)));
        remarks.extend(entry.record.figures.amounts.total().is_none().then(|| fixed(words::NO_ADD_ON)));
    }
    remarks.extend(entry.is_gone.then(|| fixed(phrase::index::FILES_GONE)));
    remarks
}

fn about_figures(entry: &IndexEntry, lacking: &[ChargeKey], language: Language) -> Vec<String> {
    let (figures, warnings) = (&entry.record.figures, entry.version.count_warnings());
    let is_seen = !entry.version.has_unreviewed_warnings()
        || entry.institution.decisions_on(entry.version).next().is_some();
    let doubt = (warnings > 0).then(|| {
        if is_seen {
            return language.fill(words::WarningsSeen { count: &warnings.to_string() });
        }
        sections::in_doubt(warnings, entry.version.count_explained(), language)
            .trim_end_matches('.')
            .to_owned()
    });
    let lacking = (!lacking.is_empty()).then(|| {
        language
            .fill(phrase::index::Lacks { parts: &sections::charge_names(lacking.iter().copied(), language) })
    });
    let awaited =
        if entry.case.is_some() { &entry.last().record.awaited_rates } else { &entry.record.awaited_rates };
    let rates = (!awaited.is_empty())
        .then(|| language.fill(phrase::index::LacksRates { currencies: &awaited.join(", ") }));
    let light = figures.traffic_light_ratio.map(|ratio| {
        if TrafficLight::is_red_at(ratio) { phrase::index::RED_LIGHT } else { phrase::index::GREEN_LIGHT }
    });
    let others = light.into_iter().chain(figures.is_overridden.then_some(phrase::index::OVERRIDDEN));
    doubt
        .into_iter()
        .chain(why_new(entry, language))
        .chain(lacking)
        .chain(rates)
        .chain(others.map(|key| language.text(key).to_owned()))
        .collect()
}
