//! What to say of a workbook that has been filled in from a return, and perhaps edited since.

use crate::language::{Phrase, phrase};
use crate::model::{Currency, Finding, Message, Place, SheetForm, SheetKind, Submission, Unit, message};

/// What every such workbook lacks, or may have twice.
pub(crate) fn notes(has_sheet: impl Fn(SheetKind) -> bool) -> impl Iterator<Item = Finding> {
    let has_pensions = has_sheet(SheetKind::PensionRisk) || has_sheet(SheetKind::PensionFlows);
    let always = [message::ReturnSmallCurrencies.finding(), message::ReturnPrepayments.finding()];
    always.into_iter().chain(has_pensions.then(|| message::ReturnPensions.finding()))
}

/// Such a workbook has few other figures to show that an edit has changed what its amounts mean.
pub(in crate::rules) fn findings(submission: &Submission) -> Vec<Finding> {
    let cover = &submission.cover;
    let mut findings: Vec<Finding> =
        notes(|sheet| submission.has(sheet)).map(|note| note.moved_to(&cover.source.place)).collect();
    let mut edited = |edit: Phrase, place: &Place| findings.push(message::ReturnEdited { edit }.at(place));
    if cover.unit.get().is_some_and(|unit| unit != Unit::Units) {
        edited(phrase::irrbb::OTHER_UNIT, &cover.unit.place);
    }
    for sheet in submission.sheets_of(SheetForm::Buckets) {
        if sheet.reporting_currency.is_blank() && sheet.amounts_in() != Currency::SEK {
            edited(phrase::irrbb::NO_REPORTING_CURRENCY, &sheet.reporting_currency.place);
        }
        if sheet.has_coupons() {
            edited(phrase::irrbb::COUPONS, &sheet.place);
        }
    }
    findings
}
