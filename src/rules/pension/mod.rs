//! Pension risk for banks, and the traffic light for occupational pension firms.

mod calculated;
mod items;
mod method_2014;
mod method_2022;
mod rates;
mod traffic_light;

use std::collections::HashSet;

use serde::Deserialize;

pub(crate) use method_2014::Pooled;
pub(crate) use method_2022::{Foundation, Route};
pub(crate) use rates::RateMove;
pub(crate) use traffic_light::TrafficLight;
pub(super) use traffic_light::assess as traffic_light;

use super::context::Context;
use super::readings::Reading;
use crate::model::{Code, Column, SheetKind, folded};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub(crate) enum PensionMethod {
    #[serde(rename = "2014")]
    Of2014,
    #[serde(rename = "2022")]
    Of2022,
}

#[derive(Clone, Debug)]
pub(crate) enum Detail {
    /// The 2014 method, on all foundations together.
    Pooled(Box<Pooled>),
    /// The 2022 method.
    Foundations(Vec<Foundation>),
}

#[derive(Clone, Debug)]
pub(crate) struct PensionRisk {
    pub requirement: f64,
    pub capital_base: f64,
    pub total: f64,
    pub detail: Detail,
}

impl PensionRisk {
    pub fn method(&self) -> &'static str {
        match self.detail {
            Detail::Pooled(_) => "2014",
            Detail::Foundations(_) => "2022",
        }
    }
}

pub(super) fn assess(context: &mut Context) -> Option<PensionRisk> {
    check_flows_have_an_owner(context);
    context.submission.filled.get(&SheetKind::PensionRisk)?;
    context.rely_on(&[Reading::PensionDates]);
    match context.parameters.pension_risk.method {
        PensionMethod::Of2014 => method_2014::assess(context),
        PensionMethod::Of2022 => method_2022::assess(context),
    }
}

/// Flows that belong to neither a foundation nor the traffic light would be left out unseen.
fn check_flows_have_an_owner(context: &mut Context) {
    let submission = context.submission;
    let has_read_errors = context.has_errors_on(SheetKind::PensionRisk);
    let mut seen: HashSet<String> =
        submission.pension_rows.iter().filter_map(|row| Some(folded(&row.foundation.get()?))).collect();
    for flow in &submission.pension_flows {
        match flow.foundation.get() {
            Some(name) if seen.insert(folded(&name)) && !has_read_errors => {
                context.report(Code::UnknownFoundation.at(&flow.foundation.place).with("value", name));
            }
            None if !submission.filled.contains_key(&SheetKind::TrafficLight) => {
                context.findings.require(&flow.foundation, Column::Foundation);
            }
            _ => {}
        }
    }
}
