//! The choice between a firm's detailed sheets, its bucket sheets and the simplified method.

use crate::language::{Phrase, phrase};
use crate::model::{Code, CurrencySheet, SheetForm, Side, SizeClass};
use crate::rules::context::Context;
use crate::rules::market_risk::Method;
use crate::rules::market_risk::flows::Ladder;
use crate::rules::readings::Reading;

/// Which of a firm's sheets are valued, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum FlowBasis {
    Detailed,
    Buckets,
    Simplified,
}

impl FlowBasis {
    pub fn phrase(self) -> Phrase {
        match self {
            Self::Detailed => phrase::basis::DETAILED,
            Self::Buckets => phrase::basis::BUCKETS,
            Self::Simplified => phrase::basis::SIMPLIFIED,
        }
    }
}

/// The basis, and the one sheet that is valued for each currency.
pub(super) fn choose<'l, 'a>(
    context: &mut Context,
    method: Method,
    ladders: &'l [Ladder<'a>],
) -> (FlowBasis, Vec<&'l Ladder<'a>>) {
    let (submission, size_class) = (context.submission, &context.submission.cover.size_class);
    let has = |form| submission.sheets_of(form).next().is_some();
    let is_small = || {
        size_class.get() == Some(SizeClass::Small)
            || !submission.sheets_of(SheetForm::Buckets).any(CurrencySheet::has_coupons)
    };
    let basis = match size_class.get() {
        Some(SizeClass::Large) => FlowBasis::Detailed,
        None if has(SheetForm::Detailed) => FlowBasis::Detailed,
        Some(SizeClass::Small) | None if is_small() && !method.has_shocks() => FlowBasis::Simplified,
        _ => FlowBasis::Buckets,
    };
    match size_class.get() {
        Some(class) if !has(SheetForm::Buckets) => {
            context.report(Code::NoBucketSheets.at(&size_class.place).naming("class", class))
        }
        None if size_class.is_blank() && !ladders.is_empty() => {
            context.report(Code::BasisAssumed.at(&size_class.place).with("basis", basis.phrase()));
            context.rely_on(&[Reading::BasisAssumed]);
        }
        _ => {}
    }
    let mut is_chosen = |sheet: &CurrencySheet| {
        let has_twin = |form| submission.currency_sheet(sheet.currency, form).is_some();
        let about = |code: Code| code.at(&sheet.place).with("currency", sheet.currency);
        match (sheet.form, basis) {
            (SheetForm::Detailed, FlowBasis::Detailed) => return true,
            (SheetForm::Detailed, _) if !has_twin(SheetForm::Buckets) => {
                context.report(about(Code::DetailedOnly))
            }
            (SheetForm::Buckets, FlowBasis::Detailed) if !has_twin(SheetForm::Detailed) => {
                context.report(about(Code::NoDetailedSheet))
            }
            _ => {}
        }
        let is_chosen = sheet.form == SheetForm::Buckets
            && (basis != FlowBasis::Detailed || !has_twin(SheetForm::Detailed));
        let bears_coupons = || sheet.counted().any(|position| position.item.side() != Side::Derivatives);
        if is_chosen
            && basis != FlowBasis::Simplified
            && !sheet.has_coupons()
            && bears_coupons()
            && !context.findings.has_errors_on(&sheet.place)
        {
            context.report(Code::NoCoupons.at(&sheet.place));
        }
        is_chosen
    };
    (basis, ladders.iter().filter(|ladder| is_chosen(ladder.sheet)).collect())
}
