//! Tells of sheets and fields that the method needs and lacks, or has and does not use.

use crate::model::{Field, Item, Message, Method, Named, Place, SheetKind, Side, Term, message};
use crate::rules::context::Context;

/// Warns of positions whose risk is in neither a sheet nor a VaR.
pub(super) fn warn_of_missing_sheets(context: &mut Context) {
    let submission = context.submission;
    let cover = &submission.cover;
    if !cover.joint_var.is_blank() {
        return;
    }
    let mut items = submission.currency_sheets.iter().flat_map(|sheet| &sheet.sums).map(|sum| sum.item);
    if cover.credit_spread_var.is_blank()
        && !submission.has(SheetKind::CreditSpread)
        && items.clone().any(|item| item == Item::DebtSecuritiesHeld)
    {
        context.report(message::NoCreditSpreadSheet.finding());
    }
    if cover.basis_var.is_blank()
        && !submission.has(SheetKind::BasisSurvey)
        && items.any(|item| item.side() == Side::Derivatives)
    {
        context.report(message::NoBasisSurvey.finding());
    }
}

/// Tells of what is filled in for the later methods only.
pub(super) fn note_unused(context: &mut Context, method: Method) {
    fn note(context: &mut Context, method: Method, place: &Place, input: impl Term) {
        context.report(message::NotUsedByMethod { input: Named(input), method: method.year() }.at(place));
    }
    let submission = context.submission;
    let cover = &context.submission.cover;
    for sheet in [SheetKind::CreditSpread, SheetKind::BasisSurvey, SheetKind::NonPerforming] {
        if let Some(place) = submission.filled.get(&sheet) {
            note(context, method, place, sheet);
        }
    }
    for (field, answer) in
        [(Field::DepositModel, &cover.deposit_model), (Field::ExcludeMargins, &cover.exclude_margins)]
    {
        if answer.is_yes() {
            note(context, method, &answer.place, field);
        }
    }
    let vars = [
        (Field::CreditSpreadVar, &cover.credit_spread_var),
        (Field::BasisVar, &cover.basis_var),
        (Field::JointVar, &cover.joint_var),
    ];
    for (field, var) in vars.into_iter().filter(|(_, var)| !var.is_blank()) {
        note(context, method, &var.place, field);
    }
}
