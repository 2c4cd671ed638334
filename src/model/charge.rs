//! The add-on as a tree of charges: a branch for each risk, and its parts below it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{ChargeKey, Field, Part, Risk};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Charge {
    pub key: ChargeKey,
    /// Kronor. `None` is "not reported", which is never shown or stored as zero.
    pub amount: Option<f64>,
    pub parts: Vec<Charge>,
    pub source: ChargeSource,
}

/// Where a charge's amount comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChargeSource {
    /// FI's standard method.
    Method,
    SumOfParts,
    /// The firm's own model, whose result stands in this field of the cover.
    OwnModel(Field),
}

impl Charge {
    /// A risk that has no parts.
    pub fn whole(risk: Risk, amount: Option<f64>) -> Self {
        Self { key: ChargeKey::Risk(risk), amount, parts: Vec::new(), source: ChargeSource::Method }
    }

    pub fn part(part: Part, amount: Option<f64>, source: ChargeSource) -> Self {
        Self { key: ChargeKey::Part(part), amount, parts: Vec::new(), source }
    }

    /// The sum of the parts that were reported.
    pub fn sum_of(risk: Risk, parts: Vec<Self>) -> Self {
        let amount = total(parts.iter().filter_map(|part| part.amount));
        Self { key: ChargeKey::Risk(risk), amount, parts, source: ChargeSource::SumOfParts }
    }

    pub fn find(&self, part: Part) -> Option<&Self> {
        self.parts.iter().find(|charge| charge.key == ChargeKey::Part(part))
    }

    pub fn parts_not_reported(&self) -> impl Iterator<Item = ChargeKey> {
        self.parts.iter().filter(|part| part.amount.is_none()).map(|part| part.key)
    }
}

/// `None` if there is nothing to add.
pub(crate) fn total(amounts: impl Iterator<Item = f64>) -> Option<f64> {
    amounts.reduce(|sum, amount| sum + amount)
}

/// A charge for every risk, reported or not.
#[derive(Clone, Debug)]
pub(crate) struct AddOn(BTreeMap<Risk, Charge>);

impl AddOn {
    /// The only way to make one, so that no risk can be left out.
    pub fn of(mut charge_for: impl FnMut(Risk) -> Option<Charge>) -> Self {
        Self(Risk::all().map(|risk| (risk, charge_for(risk).unwrap_or(Charge::whole(risk, None)))).collect())
    }

    pub fn risks(&self) -> impl Iterator<Item = (Risk, &Charge)> {
        self.0.iter().map(|(risk, charge)| (*risk, charge))
    }

    pub fn parts(&self) -> impl Iterator<Item = &Charge> {
        self.0.values().flat_map(|risk| &risk.parts)
    }

    pub fn amount_of(&self, key: ChargeKey) -> Option<f64> {
        self.0.values().chain(self.parts()).find(|charge| charge.key == key)?.amount
    }

    pub fn amounts(&self) -> Amounts {
        Amounts(self.risks().filter_map(|(risk, charge)| Some((risk, charge.amount?))).collect())
    }

    pub fn total(&self) -> Option<f64> {
        self.amounts().total()
    }

    /// The risks that were not reported, and then such parts of those that were.
    pub fn lacking(&self) -> Vec<ChargeKey> {
        let lacking = self.0.values().chain(self.parts()).filter(|charge| charge.amount.is_none());
        lacking.map(|charge| charge.key).collect()
    }
}

/// Kronor for each risk that has an amount, as records and decisions store them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Amounts(BTreeMap<Risk, f64>);

impl FromIterator<(Risk, f64)> for Amounts {
    fn from_iter<I: IntoIterator<Item = (Risk, f64)>>(amounts: I) -> Self {
        Self(amounts.into_iter().collect())
    }
}

impl Amounts {
    pub fn get(&self, risk: Risk) -> Option<f64> {
        self.0.get(&risk).copied()
    }

    /// Risks are added with no diversification (dnr 14-14414 §5).
    pub fn total(&self) -> Option<f64> {
        total(self.0.values().copied())
    }

    pub fn not_reported(&self) -> Vec<Risk> {
        Risk::all().filter(|risk| self.get(*risk).is_none()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_was_not_reported_is_named_and_adds_nothing() {
        let parts = vec![
            Charge::part(Part::Gap, Some(5.0), ChargeSource::Method),
            Charge::part(Part::BasisRisk, None, ChargeSource::Method),
        ];
        let add_on = AddOn::of(|risk| match risk {
            Risk::Market => Some(Charge::sum_of(risk, parts.clone())),
            Risk::Concentration => None,
            Risk::Pension => Some(Charge::whole(risk, Some(2.0))),
        });
        assert_eq!(add_on.total(), Some(7.0));
        assert_eq!(
            add_on.lacking(),
            [ChargeKey::Risk(Risk::Concentration), ChargeKey::Part(Part::BasisRisk)]
        );
        assert_eq!(
            serde_json::to_string(&add_on.amounts()).unwrap(),
            r#"{"market_risk":5.0,"pension_risk":2.0}"#
        );
    }
}
