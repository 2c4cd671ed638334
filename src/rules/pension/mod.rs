//! Pension risk for banks, and the traffic light for occupational pension firms.

mod calculated;
mod method_2014;
mod method_2022;
mod owner;
mod traffic_light;

use std::collections::HashSet;

pub(super) use traffic_light::assess as traffic_light;

use super::context::Context;
use super::readings::Reading;
use crate::methods::numerics::sum;
use crate::methods::pension::method_2014::Pooled;
use crate::methods::pension::method_2022::Foundation;
use crate::model::{Column, Message, PensionMethod, SheetKind, folded, message};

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
    if !context.submission.has(SheetKind::PensionRisk) {
        return None;
    }
    context.rely_on(&[Reading::PensionDates]);
    match context.parameters.pension_risk.method {
        PensionMethod::Of2014 => {
            let pooled = method_2014::assess(context)?;
            Some(PensionRisk {
                requirement: pooled.requirement,
                capital_base: pooled.capital_base,
                total: pooled.add_on,
                detail: Detail::Pooled(Box::new(pooled)),
            })
        }
        PensionMethod::Of2022 => {
            let foundations = method_2022::assess(context)?;
            Some(PensionRisk {
                requirement: sum(foundations.iter().map(|foundation| foundation.requirement)),
                capital_base: sum(foundations.iter().map(Foundation::capital_base)),
                total: sum(foundations.iter().map(Foundation::shortfall)),
                detail: Detail::Foundations(foundations),
            })
        }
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
                context.report(message::UnknownFoundation { value: name }.at(&flow.foundation.place));
            }
            None if !submission.has(SheetKind::TrafficLight) => {
                context.findings.require(&flow.foundation, Column::Foundation);
            }
            _ => {}
        }
    }
}
