//! Checks that the mortgages can be held against the risk-weight floor.

use super::context::Context;
use super::readings::Reading;
use crate::methods::mortgage_floor::{MortgageFloor, against_floor};
use crate::model::{Column, Message, Named, SheetKind, message};
use crate::parameters::DatedParameters;

pub(super) fn assess(context: &mut Context) -> Option<MortgageFloor> {
    let submission = context.submission;
    let place = submission.filled.get(&SheetKind::MortgageFloor)?;
    if context.findings.has_errors_on(place) {
        return None;
    }
    if submission.mortgages.iter().all(|grade| grade.exposure == 0.0) {
        context.report(message::NothingToMeasure { input: Named(Column::Exposure) }.at(place));
        return None;
    }
    if DatedParameters::is_unconfirmed("mortgage_floor.floor_percent", context.date) {
        context.rely_on(&[Reading::FloorLevel]);
    }
    Some(against_floor(&submission.mortgages, &context.parameters.mortgage_floor))
}
