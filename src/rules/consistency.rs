//! Checks across sheets, which catch a wrong unit or currency whatever the method.

use super::context::Context;
use super::detailed::{self, Discrepancy};
use super::irrbb;
use crate::methods::numerics::sum;
use crate::model::{
    Answer, Currency, CurrencySheet, Field, Item, Message, Named, OptionAnswer, Percent, SheetForm, Side,
    message,
};
use crate::parameters::PERCENT;

/// Returns what is left to judge once the gap charge is known.
pub(super) fn check(context: &mut Context) -> Vec<Discrepancy> {
    let mut discrepancies = Vec::new();
    let submission = context.submission;
    // Sums over a sheet with an unreadable cell would only echo that error.
    let is_sound = |sheet: &&CurrencySheet| !context.findings.has_errors_on(&sheet.place);
    let sound: Vec<&CurrencySheet> = submission.currency_sheets.iter().filter(is_sound).collect();
    for sheet in &submission.currency_sheets {
        check_conversion_factor(context, sheet);
    }
    for sheet in &sound {
        match (sheet.form, submission.currency_sheet(sheet.currency, SheetForm::Buckets)) {
            (SheetForm::Buckets, _) => check_core_deposits(context, sheet),
            (SheetForm::Detailed, Some(buckets))
                if sound.iter().any(|sound| std::ptr::eq(*sound, buckets)) =>
            {
                discrepancies.extend(detailed::compare_with_buckets(context, sheet, buckets));
            }
            (SheetForm::Detailed, None)
                if sheet.amounts_in() != Currency::SEK && sheet.reporting_currency.is_blank() =>
            {
                context
                    .report(message::DetailedCurrencyUnstated { currency: sheet.currency }.at(&sheet.place));
            }
            (SheetForm::Detailed, _) => {}
        }
    }
    if submission.cover.is_from_return() {
        irrbb::workbook::findings(submission).into_iter().for_each(|finding| context.report(finding));
    }
    let carried = &submission.cover.other_sheets_from;
    if let Some(date) = carried.get().filter(|date| Some(*date) != submission.cover.date.get()) {
        context.report(
            message::SheetsFromOtherDate { date, field: Named(Field::OtherSheetsFrom) }.at(&carried.place),
        );
    }
    let has_options = |answer: &&OptionAnswer| {
        answer.has_exposure == Some(Answer::Yes) || answer.gross.is_some_and(|gross| gross > 0.0)
    };
    if let Some(answer) = submission.options.iter().find(has_options) {
        context.report(message::OptionsReported.at(&answer.place));
    }
    discrepancies
}

fn check_conversion_factor(context: &mut Context, sheet: &CurrencySheet) -> Option<()> {
    let stated = sheet.conversion_factor.get()?;
    let rate = context.fx(sheet.amounts_in(), &sheet.place)?;
    if (stated / rate - 1.0).abs() > context.parameters.checks.conversion_factor_percent * PERCENT {
        let finding = message::ConversionFactorDiffers { value: stated, currency: sheet.amounts_in(), rate }
            .at(&sheet.conversion_factor.place);
        context.report(finding);
    }
    Some(())
}

fn check_core_deposits(context: &mut Context, sheet: &CurrencySheet) {
    let deposits = sum(sheet.non_maturity_deposits().map(|position| -position.amount));
    if let Some(core) = sheet.core_deposits.get().filter(|core| *core > deposits * (1.0 + 1e-12)) {
        let finding = message::ExceedsWhole {
            part: Named(Field::CoreDeposits),
            amount: core,
            whole: Named(Item::NonMaturityDeposits),
            limit: deposits,
        }
        .at(&sheet.core_deposits.place);
        context.report(finding);
    }
}

pub(super) fn compare_with_total_assets(context: &mut Context) -> Option<()> {
    let submission = context.submission;
    if submission.currency_sheets.iter().any(|sheet| context.findings.has_errors_on(&sheet.place)) {
        return None;
    }
    let checks = &context.parameters.checks;
    let total_assets =
        submission.cover.total_assets.get().filter(|_| !submission.currency_sheets.is_empty())?;
    let mut share_of_all = 0.0;
    for sheet in submission.sheet_of_each_currency() {
        let share = sum(sheet.nominal(Side::Assets).map(|row| row.amount))
            * context.fx(sheet.amounts_in(), &sheet.place)?
            / total_assets.max(1.0);
        let limit = checks.pool_percent * PERCENT;
        if sheet.currency == Currency::POOLED && share > limit {
            context.report(
                message::PoolTooLarge { share: Percent(share), limit: Percent(limit) }.at(&sheet.place),
            );
        }
        share_of_all += share;
    }
    if !(checks.least_assets_percent * PERCENT..=checks.most_assets_percent * PERCENT).contains(&share_of_all)
    {
        context.report(
            message::AssetsImplausible { share: Percent(share_of_all) }
                .at(&submission.cover.total_assets.place),
        );
    }
    Some(())
}
