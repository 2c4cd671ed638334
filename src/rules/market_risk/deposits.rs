//! Finds the modelled deposits that count, and tells of each cap that bites.

use super::flows::{Component, Flow};
use crate::methods::deposits::{self, Capped, DepositProfile};
use crate::model::{
    Cells, Currency, CurrencySheet, Field, Item, Message, Named, Percent, SheetForm, Timing, message, named,
};
use crate::parameters::PERCENT;
use crate::rules::context::Context;
use crate::rules::readings::Reading;

/// One sheet's deposits outside its first bucket. Amounts are positive, and worth `fx` kronor each.
#[derive(Clone, Debug)]
pub(crate) struct DepositModel {
    pub currency: Currency,
    pub cells: Cells,
    fx: f64,
    core: f64,
    pub reported: DepositProfile,
    pub counted: Capped,
}

impl DepositModel {
    pub fn core_kronor(&self) -> f64 {
        self.core * self.fx
    }

    pub fn reported_kronor(&self) -> f64 {
        self.reported.amount() * self.fx
    }

    pub fn counted_kronor(&self) -> f64 {
        self.counted.amount * self.fx
    }

    /// In the amounts of a book that are worth `book_fx` kronor each.
    pub(super) fn flows(&self, book_fx: f64) -> impl Iterator<Item = Flow> {
        let conversion = self.fx / book_fx;
        self.counted.profile.0.iter().map(move |&(years, amount)| {
            Flow::new(Timing::Exact(years), Component::ModelledDeposits, -amount * conversion)
        })
    }
}

pub(super) fn modelled(context: &mut Context) -> Vec<DepositModel> {
    let submission = context.submission;
    submission.sheets_of(SheetForm::Buckets).filter_map(|sheet| model_of(context, sheet)).collect()
}

fn model_of(context: &mut Context, sheet: &CurrencySheet) -> Option<DepositModel> {
    let parameters = &context.parameters.market_risk;
    let (mut reported, mut cells) = (DepositProfile(Vec::new()), Cells::on(&sheet.place));
    for position in sheet.non_maturity_deposits() {
        if !matches!(position.timing, Timing::Bucket(bucket) if bucket.is_first()) {
            reported.0.push((position.timing.years(parameters.open_bucket_end_years), -position.amount));
            cells.add(position, position.amount);
        }
    }
    let has_profile = reported.amount() > 0.0 && reported.mean_term() > 0.0;
    let (stated, needed) = match (context.submission.cover.deposit_model.is_yes(), sheet.core_deposits.get())
    {
        (true, Some(core)) if has_profile => {
            let fx = context.fx(sheet.amounts_in(), &sheet.place)?;
            let counted = deposits::capped(&reported, core, &parameters.gap);
            let model = DepositModel { currency: sheet.currency, cells, fx, core, reported, counted };
            report_caps(context, sheet, &model);
            return Some(model);
        }
        (true, Some(_)) => (Field::CoreDeposits, named([Item::NonMaturityDeposits])),
        (true, None) if has_profile => (Field::DepositModel, named([Field::CoreDeposits])),
        // A return gives its core deposits whether or not FI has accepted the model.
        (false, Some(_)) if context.submission.cover.is_from_return() => return None,
        (false, Some(_)) => (Field::CoreDeposits, named([Field::DepositModel])),
        (_, None) => return None,
    };
    let not_applied =
        message::ReliefNotApplied { stated: Named(stated), needed }.at(&sheet.core_deposits.place);
    context.report(not_applied.in_currency(sheet.currency));
    None
}

fn report_caps(context: &mut Context, sheet: &CurrencySheet, model: &DepositModel) {
    let place = &sheet.core_deposits.place;
    let limits = &context.parameters.market_risk.gap;
    if model.counted.amount < model.reported.amount() {
        let share = Percent(limits.core_deposit_cap_percent * PERCENT);
        context.report(message::DepositVolumeCapped { currencies: sheet.currency, share }.at(place));
    }
    if model.counted.mean_term < model.reported.mean_term() {
        let finding = message::DepositDurationCapped {
            currencies: sheet.currency,
            allowed: limits.deposit_term_cap_years,
        }
        .at(place);
        context.report(finding);
    }
    context.rely_on(&[Reading::DepositCaps]);
}
