//! Gathers and validates the exposures that concentration risk is worked out from.

use std::collections::{BTreeMap, HashMap};

use super::context::Context;
use super::readings::Reading;
use crate::language::phrase;
use crate::methods::concentration::{self as method, Counterparty};
use crate::methods::numerics::sum;
use crate::model::{
    Charge, ChargeSource, Column, CreditRiskMethod, Exposure, ExposureClass, Field, Message, Named, Part,
    Percent, Place, Region, Risk, Sector, SheetKind, Term, likeness_key, message, name_key,
};

#[derive(Clone, Debug)]
pub(crate) struct Share<T> {
    pub of: T,
    pub exposure: f64,
    pub share: f64,
}

/// What one of the three charges is made of.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measure {
    /// The Herfindahl index; for names under the standardised approach, the adjusted one.
    pub index: f64,
    pub rate: f64,
    /// The Pillar 1 requirement that the rate applies to.
    pub base: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Breakdown<T> {
    /// Largest first. For names, only the largest.
    pub shares: Vec<Share<T>>,
    pub count: usize,
    pub measure: Measure,
}

#[derive(Clone, Debug)]
pub(crate) struct Concentration {
    pub names: Option<Breakdown<String>>,
    pub sectors: Option<Breakdown<Sector>>,
    pub regions: Option<Breakdown<Region>>,
}

impl Concentration {
    /// In the order of the charge's parts.
    pub fn measures(&self) -> [(Part, Option<Measure>); 3] {
        [
            (Part::Name, self.names.as_ref().map(|names| names.measure)),
            (Part::Sector, self.sectors.as_ref().map(|sectors| sectors.measure)),
            (Part::Geographic, self.regions.as_ref().map(|regions| regions.measure)),
        ]
    }

    pub fn charge(&self) -> Charge {
        let parts = self.measures().map(|(part, measure)| {
            Charge::part(part, measure.map(|measure| measure.base * measure.rate), ChargeSource::Method)
        });
        Charge::sum_of(Risk::Concentration, parts.into())
    }
}

pub(super) fn assess(context: &mut Context) -> Option<Concentration> {
    const SHEETS: [SheetKind; 3] =
        [SheetKind::NameConcentration, SheetKind::SectorConcentration, SheetKind::GeographicConcentration];
    let submission = context.submission;
    if !SHEETS.iter().any(|sheet| submission.has(*sheet)) {
        return None;
    }
    context.note_consultation_text(Risk::Concentration);
    for sheet in SHEETS {
        if !submission.has(sheet) {
            context.report(message::ConcentrationIncomplete { sheet: Named(sheet) }.finding());
        }
    }
    Some(Concentration { names: names(context), sectors: sectors(context), regions: regions(context) })
}

fn pillar_one_requirement(context: &mut Context) -> Option<f64> {
    context.findings.require(&context.submission.cover.credit_risk_capital, Field::CreditRiskCapital)
}

/// The sum, unless it is zero, which leaves every share undefined.
fn positive(context: &mut Context, total: f64, sheet: SheetKind, column: Column) -> Option<f64> {
    let place = context.submission.place_of(sheet);
    if total <= 0.0 && !context.findings.has_errors_on(&place) {
        context.report(message::NothingToMeasure { input: Named(column) }.at(&place));
    }
    (total > 0.0).then_some(total)
}

/// With the rate left at zero.
fn by_group<'a, T: Term + Ord + 'a>(
    context: &mut Context,
    sheet: SheetKind,
    rows: impl Iterator<Item = &'a Exposure<T>>,
) -> Option<Breakdown<T>> {
    if !context.submission.has(sheet) {
        return None;
    }
    let mut groups = BTreeMap::new();
    for row in rows {
        *groups.entry(row.to).or_insert(0.0) += row.amount;
    }
    let exposures: Vec<f64> = groups.values().copied().collect();
    let base = pillar_one_requirement(context);
    let total = positive(context, sum(exposures.iter().copied()), sheet, Column::Exposure)?;
    let mut shares: Vec<_> =
        groups.into_iter().map(|(of, exposure)| Share { of, exposure, share: exposure / total }).collect();
    shares.sort_by(|a, b| b.exposure.total_cmp(&a.exposure));
    let measure = Measure { index: method::herfindahl(&exposures), rate: 0.0, base: base? };
    Some(Breakdown { count: shares.len(), shares, measure })
}

fn sectors(context: &mut Context) -> Option<Breakdown<Sector>> {
    let rows = context.submission.sectors.iter().filter(|row| row.to != Sector::Sovereigns);
    let mut sectors = by_group(context, SheetKind::SectorConcentration, rows)?;
    context.rely_on(&[Reading::SectorExponent]);
    if context.submission.sectors.iter().any(|row| row.is_by_code) {
        context.rely_on(&[Reading::IndustryCodes]);
    }
    sectors.measure.rate = method::sector_rate(sectors.measure.index, &context.parameters.concentration_risk);
    Some(sectors)
}

fn regions(context: &mut Context) -> Option<Breakdown<Region>> {
    let submission = context.submission;
    let parameters = &context.parameters.concentration_risk;
    let mut regions = by_group(context, SheetKind::GeographicConcentration, submission.regions.iter())?;
    let sweden = regions.shares.iter().find(|region| region.of == Region::Sweden);
    let in_sweden = sweden.map_or(0.0, |sweden| sweden.share);
    if let Some(rate) = method::sweden_rate(in_sweden, parameters) {
        let finding = message::ConcentratedInSweden { share: Percent(in_sweden), charge: Percent(rate) }
            .at(&submission.place_of(SheetKind::GeographicConcentration));
        context.report(finding);
        context.rely_on(&[Reading::SwedenCharge]);
        regions.measure.rate = rate;
    } else {
        context.rely_on(&[Reading::GeographicExponent]);
        regions.measure.rate = method::geographic_rate(regions.measure.index, parameters);
    }
    Some(regions)
}

/// Sovereigns never count, and under the IRB approach neither do households or municipalities.
fn counterparties<'a>(context: &mut Context<'a>, is_irb: bool) -> Vec<Counterparty<'a>> {
    let mut counterparties: Vec<Counterparty> = Vec::new();
    let mut index_of: HashMap<String, usize> = HashMap::new();
    for row in &context.submission.names {
        let is_left_out = row.class == ExposureClass::Sovereigns
            || is_irb && matches!(row.class, ExposureClass::Retail | ExposureClass::Municipalities);
        if is_left_out || row.exposure == 0.0 {
            continue;
        }
        let index = *index_of.entry(name_key(&row.counterparty)).or_insert(counterparties.len());
        if index == counterparties.len() {
            counterparties.push(Counterparty { name: &row.counterparty, ..Counterparty::default() });
        }
        let party = &mut counterparties[index];
        party.exposure += row.exposure;
        if is_irb {
            // A missing input is an error, so the figure that it leaves out is never shown.
            let mut needed = |input, column| context.findings.require(input, column).unwrap_or(f64::NAN);
            party.exposure_times_lgd += row.exposure * needed(&row.lgd, Column::Lgd);
            party.expected_loss += needed(&row.expected_loss, Column::ExpectedLoss);
            party.unexpected_loss += needed(&row.unexpected_loss, Column::UnexpectedLoss);
        }
    }
    counterparties
}

fn names(context: &mut Context) -> Option<Breakdown<String>> {
    if !context.submission.has(SheetKind::NameConcentration) {
        return None;
    }
    let cover = &context.submission.cover;
    let is_irb = context.findings.require(&cover.credit_risk_method, Field::CreditRiskMethod)?
        == CreditRiskMethod::Irb;
    let mut all = counterparties(context, is_irb);
    let listed = sum(all.iter().map(|party| party.exposure));
    positive(context, listed, SheetKind::NameConcentration, Column::Exposure)?;

    // Selecting the largest, and sorting only those, keeps the time linear in the length of the list.
    let count = context.parameters.concentration_risk.largest_names.min(all.len());
    let largest_first =
        |a: &Counterparty, b: &Counterparty| b.exposure.total_cmp(&a.exposure).then(a.name.cmp(b.name));
    all.select_nth_unstable_by(count - 1, largest_first);
    all[..count].sort_by(largest_first);
    let largest = &all[..count];
    warn_of_similar_names(context, &all, count);

    let measure = if is_irb { irb_measure(context, &all)? } else { standardised_measure(context, largest)? };
    let whole = if is_irb { listed } else { cover.total_credit_exposure.get()? };
    let shares = largest.iter().map(|party| Share {
        of: party.name.to_owned(),
        exposure: party.exposure,
        share: party.exposure / whole,
    });
    Some(Breakdown { shares: shares.collect(), count: all.len(), measure })
}

/// `all` begins with the `largest`. One name that is split in two gives too low a charge.
fn warn_of_similar_names(context: &mut Context, all: &[Counterparty], largest: usize) {
    let mut first_names: HashMap<String, &str> = HashMap::new();
    for (rank, party) in all.iter().enumerate() {
        let key = likeness_key(party.name);
        if let Some(&other) = first_names.get(&key) {
            let row = context.submission.names.iter().find(|row| row.counterparty == party.name);
            let sheet = context.submission.place_of(SheetKind::NameConcentration);
            let place = Place { cell: row.and_then(|row| row.name_cell), ..sheet };
            context.report(message::SimilarNames { value: party.name, other }.at(&place));
            // One warning for each of the largest keeps the time linear.
            first_names.remove(&key);
        } else if rank < largest {
            first_names.insert(key, party.name);
        }
    }
}

fn exposures_of(counterparties: &[Counterparty]) -> Vec<f64> {
    counterparties.iter().map(|party| party.exposure).collect()
}

fn irb_measure(context: &mut Context, all: &[Counterparty]) -> Option<Measure> {
    let parameters = &context.parameters.concentration_risk;
    let unexpected_loss = sum(all.iter().map(|party| party.unexpected_loss));
    let base = positive(context, unexpected_loss, SheetKind::NameConcentration, Column::UnexpectedLoss)?;
    if all.len() < parameters.irb_least_names {
        let finding = message::FewNames { count: all.len(), limit: parameters.irb_least_names }
            .at(&context.submission.place_of(SheetKind::NameConcentration));
        context.report(finding);
    }
    context.rely_on(&[Reading::IrbFormula, Reading::IrbRequirement]);
    Some(Measure {
        index: method::herfindahl(&exposures_of(all)),
        rate: method::irb_name_rate(all, parameters),
        base,
    })
}

fn standardised_measure(context: &mut Context, largest: &[Counterparty]) -> Option<Measure> {
    let stated = &context.submission.cover.total_credit_exposure;
    let base = pillar_one_requirement(context);
    let whole = context.findings.require(stated, Field::TotalCreditExposure)?;
    let exposures = exposures_of(largest);
    let in_largest = sum(exposures.iter().copied());
    if in_largest > whole * (1.0 + 1e-12) {
        let finding = message::ExceedsWhole {
            part: phrase::concentration::LARGEST_SUM,
            amount: in_largest,
            whole: Named(Field::TotalCreditExposure),
            limit: whole,
        }
        .at(&stated.place);
        context.report(finding);
    }
    context.rely_on(&[Reading::NameFactor]);
    let index = method::adjusted_herfindahl(&exposures, whole);
    Some(Measure {
        index,
        rate: method::name_rate(index, &context.parameters.concentration_risk),
        base: base?,
    })
}
