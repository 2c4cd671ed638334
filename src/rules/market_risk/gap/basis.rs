//! The choice between a firm's detailed sheets, its bucket sheets and the simplified method.

use crate::language::{Phrase, phrase};
use crate::model::{CurrencySheet, Message, Method, Named, SheetForm, Side, SizeClass, message};
use crate::rules::context::Context;
use crate::rules::market_risk::flows::SheetFlows;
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
    sheets: &'l [SheetFlows<'a>],
    given: Option<FlowBasis>,
) -> (FlowBasis, Vec<&'l SheetFlows<'a>>) {
    let submission = context.submission;
    let size_class = &context.submission.cover.size_class;
    let has = |form| submission.sheets_of(form).next().is_some();
    let is_small = || {
        size_class.get() == Some(SizeClass::Small)
            || !submission.sheets_of(SheetForm::Buckets).any(CurrencySheet::has_coupons)
    };
    let basis = given.unwrap_or_else(|| match size_class.get() {
        Some(SizeClass::Large) => FlowBasis::Detailed,
        None if has(SheetForm::Detailed) => FlowBasis::Detailed,
        Some(SizeClass::Small) | None if is_small() && method.has_simplified_form() => FlowBasis::Simplified,
        _ => FlowBasis::Buckets,
    });
    match size_class.get() {
        Some(class) if !has(SheetForm::Buckets) => {
            context.report(message::NoBucketSheets { class: Named(class) }.at(&size_class.place))
        }
        None if size_class.is_blank() && !sheets.is_empty() => {
            context.report(message::BasisAssumed { basis: basis.phrase() }.at(&size_class.place));
            context.rely_on(&[Reading::BasisAssumed]);
        }
        _ => {}
    }
    let mut chosen = Vec::new();
    for sheet_flows in sheets {
        if is_valued(context, sheet_flows.sheet, basis) {
            chosen.push(sheet_flows);
        }
    }
    (basis, chosen)
}

/// Also reports what the basis needs of the sheet's currency and lacks.
fn is_valued(context: &mut Context, sheet: &CurrencySheet, basis: FlowBasis) -> bool {
    let submission = context.submission;
    let currency_has = |form| submission.currency_sheet(sheet.currency, form).is_some();

    if sheet.form == SheetForm::Detailed {
        if basis != FlowBasis::Detailed && !currency_has(SheetForm::Buckets) {
            context.report(message::DetailedOnly { currency: sheet.currency }.at(&sheet.place));
        }
        return basis == FlowBasis::Detailed;
    }
    if basis == FlowBasis::Detailed {
        if currency_has(SheetForm::Detailed) {
            return false;
        }
        context.report(message::NoDetailedSheet { currency: sheet.currency }.at(&sheet.place));
    }
    let needs_coupons = basis != FlowBasis::Simplified
        && !submission.cover.is_from_return()
        && sheet.counted().any(|position| position.item.side() != Side::Derivatives);
    if needs_coupons && !sheet.has_coupons() && !context.findings.has_errors_on(&sheet.place) {
        context.report(message::NoCoupons.at(&sheet.place));
    }
    true
}
