//! The cover's fields that a return settles, held against what the user and the bank's own workbook say.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use crate::language::{Language, phrase};
use crate::model::{
    Answer, Cover, Field, FieldValue, Finding, FlowSource, IrrbbReturn, Labels, Level, Localised, Message,
    Named, SizeClass, Term, Words, institution_key, message,
};

/// What has been said beside the return.
pub(crate) struct Claimed<'a> {
    pub date: Option<NaiveDate>,
    /// The workbook that the rest is carried over from, with its file's name.
    pub workbook: Option<(&'a Cover, &'a str)>,
}

/// Adds the return's fields to `cover`, which has those that the user has set.
pub(crate) fn settle_identity(
    filed: &IrrbbReturn,
    claimed: &Claimed,
    cover: &mut BTreeMap<Field, FieldValue>,
    (labels, language): (&Labels, Language),
) -> Vec<Finding> {
    let typed = |field| match cover.get(&field) {
        Some(FieldValue::Text(text)) => Some(text.clone()),
        _ => None,
    };
    let mut findings = Vec::new();
    let mut differs = |field: Field, value: String, own: String, file: Option<&str>| {
        let given = Words::of(|language| match file {
            Some(file) => language.fill(phrase::irrbb::InWorkbook { file, value: &value.text(language) }),
            None => language.fill(phrase::irrbb::WasGiven { value: &value.text(language) }),
        });
        findings.push(message::ReturnDiffers { field: Named(field), own, given }.finding());
    };
    let (workbook, file) = claimed.workbook.unzip();
    if let Some(date) = claimed.date.filter(|date| *date != filed.date) {
        differs(Field::ReportingDate, date.to_string(), filed.date.to_string(), None);
    }
    let numbers =
        [(typed(Field::InstitutionNumber), None), (workbook.and_then(|cover| cover.number.get()), file)];
    for (number, file) in numbers.clone() {
        if let Some((number, own)) =
            number.zip(filed.number()).filter(|(number, own)| institution_key(number) != institution_key(own))
        {
            differs(Field::InstitutionNumber, number, own.to_owned(), file);
        }
    }
    let typed_level = typed(Field::Level).and_then(|text| labels.find::<Level>(&text));
    // A workbook with neither a number nor a level says nothing of whose it is.
    let its_level =
        workbook.filter(|cover| !cover.level.is_blank() || !cover.number.is_blank()).map(Cover::level);
    for (level, file) in [(typed_level, None), (its_level, file)] {
        if let Some(level) = level.filter(|level| *level != filed.level) {
            differs(
                Field::Level,
                level.label(language).to_owned(),
                filed.level.label(language).to_owned(),
                file,
            );
        }
    }
    if let Some(class) = typed(Field::SizeClass).filter(|text| labels.find(text) != Some(SizeClass::Medium)) {
        differs(Field::SizeClass, class, SizeClass::Medium.label(language).to_owned(), None);
    }
    if filed.number().is_none() && numbers.iter().all(|(number, _)| number.is_none()) {
        findings.push(message::ReturnWithoutNumber { value: &filed.identifier }.finding());
    }

    let text = |text: &str| FieldValue::Text(text.to_owned());
    cover.extend(filed.number().map(|number| (Field::InstitutionNumber, text(number))));
    cover.insert(Field::Level, text(filed.level.label(language)));
    // This class has its buckets valued.
    cover.insert(Field::SizeClass, text(SizeClass::Medium.label(language)));
    cover.insert(Field::Source, text(FlowSource::IrrbbReturn.label(language)));
    if workbook.is_some_and(|cover| cover.exclude_margins.is_yes())
        && !cover.contains_key(&Field::ExcludeMargins)
    {
        cover.insert(Field::ExcludeMargins, text(Answer::No.label(language)));
        findings.push(message::ReturnMarginsIncluded.finding());
    }
    findings
}
