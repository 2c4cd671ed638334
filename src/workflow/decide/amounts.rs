//! From a version's figures to the decided ones: first without the reliefs that are left out, then with what is set.

use std::collections::BTreeMap;

use super::request::Request;
use crate::model::{
    Amounts, ChargeKey, DecidedRelief, Field, Omitted, Part, Risk, RosterRow, Snapshot, part_relieved_by,
};
use crate::register::KeptVersion;
use crate::workflow::{DecisionRefusal, Error, ReviewRefusal};

pub(super) struct DecidedAmounts {
    pub risks: Amounts,
    pub parts: BTreeMap<Part, f64>,
    /// Those that the request leaves out, and the version uses.
    pub without: Vec<Omitted>,
    pub reliefs: Vec<DecidedRelief>,
    pub waived: Vec<ChargeKey>,
}

/// The figures before any amount is set, and the reliefs that they rest on, each with what it saves.
struct Basis {
    figures: Snapshot,
    reliefs: Vec<(Field, Option<f64>)>,
}

pub(super) fn decided(
    request: &Request,
    kept: &KeptVersion,
    listed: Option<&RosterRow>,
) -> Result<DecidedAmounts, Error> {
    let is_asked = |relief: &Omitted| request.without.iter().flatten().any(|asked| asked == relief);
    let without: Vec<Omitted> = kept.version.facts.omissible().filter(is_asked).collect();
    let Basis { figures, reliefs } =
        if without.is_empty() { as_filed(kept) } else { assessed_without(&without, kept)? };
    let (risks, parts) = with_amounts_set(&figures, request)?;

    let is_set = |key: ChargeKey| request.amounts_set().any(|(set, _)| set.overlaps(key));
    let is_waived = |key: &ChargeKey| listed.is_some_and(|row| row.waives(*key)) && !is_set(*key);
    let waived: Vec<ChargeKey> = figures.not_reported().filter(is_waived).collect();
    let mut unexplained = figures.amounts.not_reported();
    unexplained.retain(|risk| !waived.contains(&ChargeKey::Risk(*risk)));
    if risks.total().is_none() && request.additions.is_empty() {
        return Err(DecisionRefusal::NoAmounts.into());
    } else if request.reason.is_none() && request.changes_an_amount() {
        return Err(DecisionRefusal::ChangeNeedsReason.into());
    } else if request.reason.is_none() && !unexplained.is_empty() {
        return Err(DecisionRefusal::GapNeedsReason(unexplained).into());
    }

    let is_granted = |claim| listed.is_some_and(|row| row.grants(claim, request.reporting_date));
    let reliefs = reliefs
        .into_iter()
        .filter(|(claim, _)| !is_set(ChargeKey::Part(part_relieved_by(*claim))))
        .map(|(relief, saved)| DecidedRelief { relief, saved, is_granted: is_granted(relief) })
        .collect();
    Ok(DecidedAmounts { risks, parts, without, reliefs, waived })
}

fn as_filed(kept: &KeptVersion) -> Basis {
    let reliefs = kept.version.facts.reliefs.iter().map(|(claim, relief)| (*claim, relief.saved()));
    Basis { figures: kept.version.record.figures.clone(), reliefs: reliefs.collect() }
}

fn assessed_without(without: &[Omitted], kept: &KeptVersion) -> Result<Basis, Error> {
    let mut claims = kept.version.facts.reliefs.iter().map(|(claim, relief)| (Omitted::of(*claim), relief));
    if let Some((unknown, _)) = claims.find(|(it, relief)| without.contains(it) && relief.without.is_none()) {
        return Err(ReviewRefusal::NoStandardFigure(unknown).into());
    }
    let mut assessor = kept.assessor()?;
    assessor.without = without.to_vec();
    let assessment = kept.assess_with(&assessor)?;
    let (filed, figures) = (&kept.version.record.figures, assessment.snapshot());
    let lacks_more = figures.not_reported().any(|key| filed.not_reported().all(|known| known != key));
    let market_risk = assessment.figures.as_ref().and_then(|figures| figures.market_risk());
    match market_risk.filter(|_| assessment.is_accepted() && !lacks_more) {
        Some(risk) => {
            Ok(Basis { figures, reliefs: risk.reliefs.iter().map(|it| (it.field, it.saved())).collect() })
        }
        None => Err(ReviewRefusal::NoStandardFigure(without[0]).into()),
    }
}

/// A risk that is set has no parts. One with a part that is set is the sum of its parts.
fn with_amounts_set(
    figures: &Snapshot,
    request: &Request,
) -> Result<(Amounts, BTreeMap<Part, f64>), ReviewRefusal> {
    let mut risks: BTreeMap<Risk, f64> =
        Risk::all().filter_map(|risk| Some((risk, figures.amounts.get(risk)?))).collect();
    let mut parts = figures.parts();
    for (key, kronor) in request.amounts_set() {
        let risk = key.risk();
        match key {
            ChargeKey::Risk(_) => {
                risks.insert(risk, kronor);
                parts.retain(|part, _| ChargeKey::Part(*part).risk() != risk);
            }
            ChargeKey::Part(part) => {
                *parts.get_mut(&part).ok_or(ReviewRefusal::NoSuchPart(key))? = kronor;
                risks.insert(risk, risk.parts().filter_map(|part| parts.get(&part)).sum());
            }
        }
    }
    Ok((risks.into_iter().collect(), parts))
}
