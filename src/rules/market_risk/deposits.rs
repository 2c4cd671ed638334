//! Modelled non-maturity deposits, within FI's two caps (dnr 19-4434 §3.1.4).

use super::flows::{Component, Flow};
use crate::model::{Code, Currency, CurrencySheet, Field, Item, Percent, SheetForm, Timing};
use crate::rules::context::Context;
use crate::rules::numerics::sum;
use crate::rules::parameters::PERCENT;
use crate::rules::readings::Reading;

/// One sheet's deposits outside its first bucket. Amounts are positive, and worth `fx` kronor each.
#[derive(Clone, Debug)]
pub(crate) struct DepositModel {
    pub currency: Currency,
    pub fx: f64,
    pub core: f64,
    pub reported: f64,
    pub counted: f64,
    pub reported_term: f64,
    pub counted_term: f64,
    /// Midpoint and amount, as reported.
    profile: Vec<(f64, f64)>,
}

impl DepositModel {
    /// In the amounts of a book that are worth `book_fx` kronor each.
    pub(super) fn flows(&self, book_fx: f64) -> impl Iterator<Item = Flow> {
        let conversion = self.fx / book_fx;
        let (scale, shortening) = (self.counted / self.reported, self.counted_term / self.reported_term);
        let flow = move |&(years, amount): &(f64, f64)| {
            Flow::new(
                Timing::Exact(years * shortening),
                Component::ModelledDeposits,
                -amount * scale * conversion,
            )
        };
        self.profile.iter().map(flow)
    }
}

pub(super) fn modelled(context: &mut Context) -> Vec<DepositModel> {
    let submission = context.submission;
    submission.sheets_of(SheetForm::Buckets).filter_map(|sheet| model_of(context, sheet)).collect()
}

fn model_of(context: &mut Context, sheet: &CurrencySheet) -> Option<DepositModel> {
    let parameters = &context.parameters.market_risk;
    let later = sheet
        .non_maturity_deposits()
        .filter(|p| !matches!(p.timing, Timing::Bucket(bucket) if bucket.is_first()));
    let profile: Vec<(f64, f64)> =
        later.map(|p| (p.timing.years(parameters.open_bucket_end_years), -p.amount)).collect();
    let reported = sum(profile.iter().map(|(_, amount)| *amount));
    let reported_term = sum(profile.iter().map(|(years, amount)| years * amount)) / reported;
    let has_profile = reported > 0.0 && reported_term > 0.0;
    let not_applied = Code::ReliefNotApplied.at(&sheet.core_deposits.place);
    let not_applied = match (context.submission.cover.deposit_model.is_yes(), sheet.core_deposits.get()) {
        (true, Some(core)) if has_profile => {
            let counted = reported.min(core * parameters.gap.core_deposit_cap_percent * PERCENT);
            let counted_term = reported_term.min(parameters.gap.deposit_term_cap_years);
            let (currency, fx) = (sheet.currency, context.fx(sheet.amounts_in(), &sheet.place)?);
            let model =
                DepositModel { currency, fx, core, reported, counted, reported_term, counted_term, profile };
            report_caps(context, sheet, &model);
            return Some(model);
        }
        (true, Some(_)) => {
            not_applied.naming("stated", Field::CoreDeposits).naming("needed", Item::NonMaturityDeposits)
        }
        (true, None) if has_profile => {
            not_applied.naming("stated", Field::DepositModel).naming("needed", Field::CoreDeposits)
        }
        (false, Some(_)) => {
            not_applied.naming("stated", Field::CoreDeposits).naming("needed", Field::DepositModel)
        }
        (_, None) => return None,
    };
    context.report(not_applied);
    None
}

fn report_caps(context: &mut Context, sheet: &CurrencySheet, model: &DepositModel) {
    let place = &sheet.core_deposits.place;
    if model.counted < model.reported {
        let finding = Code::DepositVolumeCapped.at(place).with("currency", sheet.amounts_in());
        let share = Percent(context.parameters.market_risk.gap.core_deposit_cap_percent * PERCENT);
        context.report(
            finding
                .with("reported", model.reported.round())
                .with("allowed", model.counted.round())
                .with("share", share),
        );
    }
    if model.counted_term < model.reported_term {
        let finding = Code::DepositDurationCapped.at(place).with("allowed", model.counted_term);
        context.report(finding.with("reported", (model.reported_term * 100.0).round() / 100.0));
    }
    context.rely_on(&[Reading::DepositCaps]);
}
