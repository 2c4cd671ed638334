//! One file for each kind of sheet.

pub(super) mod basis_survey;
mod bucket_totals;
pub(super) mod buckets;
mod concentration;
pub(super) mod cover;
pub(super) mod currency;
pub(super) mod detailed;
mod explanations;
mod holdings;
pub(super) mod kept_warnings;
mod made_up_swaps;
mod mortgages;
mod options;
pub(super) mod pension;
mod portfolios;

use super::cells::Reader;
use super::grid::Sheet;
use crate::model::{SheetKind, Submission, layout};

/// Reads a sheet that is neither the cover nor a currency sheet. Returns whether it held any figures.
pub(super) fn read_named(reader: &mut Reader, sheet: &Sheet, kind: SheetKind, into: &mut Submission) -> bool {
    /// The first filled sheet of a kind is kept; the caller refuses a second.
    fn keep<T>(slot: &mut Vec<T>, rows: Vec<T>) -> bool {
        let is_filled = !rows.is_empty();
        if slot.is_empty() {
            *slot = rows;
        }
        is_filled
    }
    match kind {
        SheetKind::OptionSurvey => keep(&mut into.options, options::read(reader, sheet)),
        SheetKind::BasisSurvey => keep(&mut into.basis_rows, basis_survey::read(reader, sheet)),
        SheetKind::CreditSpread => keep(&mut into.holdings, holdings::read(reader, sheet)),
        SheetKind::NonPerforming => keep(&mut into.portfolios, portfolios::read(reader, sheet)),
        SheetKind::NameConcentration => keep(&mut into.names, concentration::names(reader, sheet)),
        SheetKind::SectorConcentration => keep(&mut into.sectors, concentration::sectors(reader, sheet)),
        SheetKind::GeographicConcentration => keep(&mut into.regions, concentration::regions(reader, sheet)),
        SheetKind::PensionRisk => {
            keep(&mut into.pension_rows, pension::rows(reader, sheet, &layout::PENSION_ITEMS))
        }
        SheetKind::PensionFlows => keep(&mut into.pension_flows, pension::flows(reader, sheet)),
        SheetKind::TrafficLight => {
            keep(&mut into.traffic_light_rows, pension::rows(reader, sheet, &layout::TRAFFIC_LIGHT))
        }
        SheetKind::MortgageFloor => keep(&mut into.mortgages, mortgages::read(reader, sheet)),
        SheetKind::Explanations => {
            explanations::read(reader, sheet);
            false
        }
        SheetKind::MadeUpSwaps => {
            keep(&mut into.made_up_swaps, made_up_swaps::read(reader, sheet));
            false
        }
        SheetKind::KeptWarnings => {
            kept_warnings::read(reader, sheet);
            false
        }
        SheetKind::Instructions
        | SheetKind::Lists
        | SheetKind::Contracts
        | SheetKind::Reconciliation
        | SheetKind::Ignored
        | SheetKind::Cover
        | SheetKind::Detailed => false,
    }
}
