//! What the publication calls its groups, kinds of capital and layers.

use crate::language::phrase::{column, layer, publication};
use crate::language::{Language, Phrase};
use crate::methods::capital_stack::{Capital, Layer};
use crate::rules::publication::{Group, Item};

pub(crate) fn name_of(group: &Group, language: Language) -> String {
    group.name.clone().unwrap_or_else(|| nameless(&group.id, language))
}

pub(super) fn nameless(number: &str, language: Language) -> String {
    format!("{} {number}", language.text(column::INSTITUTION))
}

pub(crate) fn item_name(item: Item, capital: Capital) -> Phrase {
    match item {
        Item::Layer(layer) => layer_name(layer),
        Item::Requirement => capital.requirement_name(),
        Item::Held => CapitalNames::of(capital).held,
        Item::Change => publication::CHANGE,
        Item::Guidance => publication::GUIDANCE,
        Item::WithGuidance => publication::WITH_GUIDANCE,
        Item::Margin => publication::MARGIN,
        Item::MarginOverGuidance => publication::MARGIN_GUIDANCE,
        Item::AsPublished => publication::AS_PUBLISHED,
    }
}

pub(crate) struct CapitalNames {
    pub title: Phrase,
    pub sheet: Phrase,
    pub requirement: Phrase,
    pub held: Phrase,
}

impl CapitalNames {
    pub fn of(capital: Capital) -> Self {
        use publication::*;
        let [title, sheet, held] = match capital {
            Capital::Total => [TOTAL_TITLE, TOTAL_SHEET, TOTAL_ACTUAL],
            Capital::Tier1 => [TIER1_TITLE, TIER1_SHEET, TIER1_ACTUAL],
            Capital::Cet1 => [CET1_TITLE, CET1_SHEET, CET1_ACTUAL],
            Capital::Leverage => [LEVERAGE_TITLE, LEVERAGE_SHEET, TIER1_ACTUAL],
        };
        Self { title, sheet, requirement: capital.requirement_name(), held }
    }
}

pub(super) fn layer_name(layer: Layer) -> Phrase {
    match layer {
        Layer::MinimumCet1 => layer::MINIMUM_CET1,
        Layer::MinimumOtherCapital => layer::MINIMUM_OTHER_CAPITAL,
        Layer::MinimumAdditionalTier1 => layer::MINIMUM_ADDITIONAL_TIER1,
        Layer::MinimumLeverage => layer::MINIMUM,
        Layer::Risk(risk) => risk.names().title,
        Layer::OtherRisks => layer::OTHER,
        Layer::DecidedLeverage => layer::PILLAR_TWO,
        Layer::MortgageFloor => layer::MORTGAGE_FLOOR,
        Layer::SystemicPillar2 => layer::SYSTEMIC_PILLAR2,
        Layer::SystemicBuffer => layer::SYSTEMIC_BUFFER,
        Layer::OsiiBuffer => layer::OSII_BUFFER,
        Layer::CountercyclicalBuffer => layer::COUNTERCYCLICAL_BUFFER,
        Layer::ConservationBuffer => layer::CONSERVATION_BUFFER,
    }
}
