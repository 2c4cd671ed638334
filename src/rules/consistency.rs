//! Checks across sheets, which catch a wrong unit or currency whatever the method.

use super::context::Context;
use crate::methods::numerics::sum;
use crate::model::{
    Answer, Bucket, Code, Currency, CurrencySheet, Field, Item, OptionAnswer, Payment, Percent, SheetForm,
    Side,
};
use crate::parameters::PERCENT;

pub(super) fn check(context: &mut Context) {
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
                compare_with_buckets(context, sheet, buckets);
            }
            (SheetForm::Detailed, None)
                if sheet.amounts_in() != Currency::SEK && sheet.reporting_currency.is_blank() =>
            {
                context
                    .report(Code::DetailedCurrencyUnstated.at(&sheet.place).with("currency", sheet.currency));
            }
            (SheetForm::Detailed, _) => {}
        }
    }
    if sound.len() == submission.currency_sheets.len() {
        compare_with_total_assets(context);
    }
    let has_options = |answer: &&OptionAnswer| {
        answer.has_exposure == Some(Answer::Yes) || answer.gross.is_some_and(|gross| gross > 0.0)
    };
    if let Some(answer) = submission.options.iter().find(has_options) {
        context.report(Code::OptionsReported.at(&answer.place));
    }
}

fn check_conversion_factor(context: &mut Context, sheet: &CurrencySheet) -> Option<()> {
    let stated = sheet.conversion_factor.get()?;
    let rate = context.fx(sheet.amounts_in(), &sheet.place)?;
    if (stated / rate - 1.0).abs() > context.parameters.checks.conversion_factor_percent * PERCENT {
        let finding = Code::ConversionFactorDiffers.at(&sheet.conversion_factor.place).with("value", stated);
        context.report(finding.with("currency", sheet.amounts_in()).with("rate", rate));
    }
    Some(())
}

fn check_core_deposits(context: &mut Context, sheet: &CurrencySheet) {
    let deposits = sum(sheet.non_maturity_deposits().map(|position| -position.amount));
    if let Some(core) = sheet.core_deposits.get().filter(|core| *core > deposits * (1.0 + 1e-12)) {
        let finding = Code::ExceedsWhole.at(&sheet.core_deposits.place).naming("part", Field::CoreDeposits);
        context.report(
            finding.with("amount", core).naming("whole", Item::NonMaturityDeposits).with("limit", deposits),
        );
    }
}

fn compare_with_buckets(
    context: &mut Context,
    detailed: &CurrencySheet,
    bucketed: &CurrencySheet,
) -> Option<()> {
    let checks = &context.parameters.checks;
    let conversion = if detailed.amounts_in() == bucketed.amounts_in() {
        1.0
    } else {
        context.fx(detailed.amounts_in(), &detailed.place)?
            / context.fx(bucketed.amounts_in(), &bucketed.place)?
    };
    let buckets = Bucket::common(&bucketed.buckets);
    let mut differences = vec![0.0; buckets.len()];
    let [detailed_gross, bucketed_gross] =
        [(detailed, conversion), (bucketed, -1.0)].map(|(sheet, factor)| {
            sum(sheet.counted().map(|position| {
                differences[position.timing.index_in(&buckets)] += factor * position.amount;
                (factor * position.amount).abs()
            }))
        });
    let other = bucketed.place.sheet.as_deref()?;
    if detailed_gross > checks.detailed_scale_factor * bucketed_gross
        || detailed_gross * checks.detailed_scale_factor < bucketed_gross
    {
        let ratio = Percent(detailed_gross / bucketed_gross.max(1.0));
        context.report(Code::DetailedScale.at(&detailed.place).with("ratio", ratio).with("other", other));
        return None;
    }
    let difference = sum(differences.iter().map(|difference| difference.abs()));
    if difference > checks.detailed_difference_percent * PERCENT * bucketed_gross {
        let (worst, _) = buckets.iter().zip(&differences).max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
        let finding = Code::DetailedDiffers.at(&detailed.place).with("other", other);
        context.report(finding.with("share", Percent(difference / bucketed_gross)).with("bucket", *worst));
    }
    Some(())
}

fn compare_with_total_assets(context: &mut Context) -> Option<()> {
    let submission = context.submission;
    let checks = &context.parameters.checks;
    let total_assets =
        submission.cover.total_assets.get().filter(|_| !submission.currency_sheets.is_empty())?;
    let mut share_of_all = 0.0;
    for sheet in &submission.currency_sheets {
        if sheet.form == SheetForm::Detailed
            && submission.currency_sheet(sheet.currency, SheetForm::Buckets).is_some()
        {
            continue;
        }
        let assets = sheet.positions.iter().filter(|position| {
            position.item.side() == Side::Assets
                && position.item != Item::CommercialMargins
                && position.payment != Some(Payment::Coupon)
        });
        let share = sum(assets.map(|position| position.amount))
            * context.fx(sheet.amounts_in(), &sheet.place)?
            / total_assets.max(1.0);
        let limit = checks.pool_percent * PERCENT;
        if sheet.currency == Currency::POOLED && share > limit {
            context.report(
                Code::PoolTooLarge
                    .at(&sheet.place)
                    .with("share", Percent(share))
                    .with("limit", Percent(limit)),
            );
        }
        share_of_all += share;
    }
    if !(checks.least_assets_percent * PERCENT..=checks.most_assets_percent * PERCENT).contains(&share_of_all)
    {
        context.report(
            Code::AssetsImplausible
                .at(&submission.cover.total_assets.place)
                .with("share", Percent(share_of_all)),
        );
    }
    Some(())
}
