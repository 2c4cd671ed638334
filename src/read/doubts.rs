//! Warns where what is read may differ from what a person sees, once for each cause.

use std::collections::HashSet;
use std::sync::Arc;

use super::grid::{Cell, Look, PercentSign, Sheet, StatedUnit, Value};
use crate::model::layout::ExpectedValue;
use crate::model::{CellRef, Code, Findings, Localised, Message, Percent, Scale, Words, message};

/// What one finding stands for, within a sheet.
#[derive(PartialEq, Eq, Hash)]
enum Coverage {
    Sheet,
    Row(u32),
    Column(u16),
    StatedAt(CellRef),
    InFormat(Scale),
}

impl Coverage {
    fn of(unit: StatedUnit, cell: &Cell) -> Self {
        if unit.at == cell.at && cell.unit != Some(unit) {
            Self::InFormat(unit.scale)
        } else {
            Self::StatedAt(unit.at)
        }
    }
}

#[derive(Default)]
pub(super) struct CellDoubts {
    told: HashSet<(Code, Arc<str>, Coverage)>,
}

impl CellDoubts {
    fn is_new(&mut self, code: Code, sheet: &Sheet, extent: Coverage) -> bool {
        self.told.insert((code, sheet.name.clone(), extent))
    }

    /// For any cell that is read.
    pub fn about_any(&mut self, findings: &mut Findings, sheet: &Sheet, cell: &Cell) {
        if cell.look.is_struck && self.is_new(Code::StruckThrough, sheet, Coverage::Row(cell.at.row)) {
            findings.push(message::StruckThrough { value: cell.shown() }.at(&sheet.at(cell.at)));
        }
        if cell.look.is_stale && self.is_new(Code::CalculationOff, sheet, Coverage::Sheet) {
            findings.push(message::CalculationOff { value: cell.shown() }.at(&sheet.at(cell.at)));
        }
    }

    pub fn about_number(
        &mut self,
        findings: &mut Findings,
        sheet: &Sheet,
        cell: &Cell,
        kind: &ExpectedValue,
    ) {
        if kind.is_amount() {
            self.about_hiding(findings, sheet, cell);
        }
        if cell.look == Look::default() {
            return;
        }
        self.about_any(findings, sheet, cell);
        let Value::Number(stored) = cell.value else { return };
        let mut format = cell.look.format;
        if matches!(kind, ExpectedValue::Rate(_)) {
            format.percent = None;
        }
        let differs = format.shown(stored) != stored || format.percent == Some(PercentSign::Literal);
        if differs && self.is_new(Code::ShownDiffers, sheet, Coverage::Sheet) {
            let shown = Words::of(|language| match format.percent {
                Some(_) => Percent(format.shown(stored) / 100.0).text(language),
                None => format.shown(stored).text(language),
            });
            findings.push(message::ShownDiffers { stored, shown }.at(&sheet.at(cell.at)));
        }
    }

    fn about_hiding(&mut self, findings: &mut Findings, sheet: &Sheet, cell: &Cell) {
        let CellRef { row, column } = cell.at;
        let extent = if sheet.hidden.has_row(row) || cell.look.format.shows_nothing {
            Coverage::Row(row)
        } else if sheet.hidden.has_column(column) {
            Coverage::Column(column)
        } else {
            return;
        };
        if self.is_new(Code::HiddenCells, sheet, extent) {
            findings.push(message::HiddenCells.at(&sheet.at(cell.at)));
        }
    }

    pub fn about_unit(
        &mut self,
        findings: &mut Findings,
        sheet: &Sheet,
        cell: &Cell,
        unit: StatedUnit,
        usual: Scale,
    ) {
        if self.is_new(Code::OtherUnit, sheet, Coverage::of(unit, cell)) {
            let finding = message::OtherUnit { unit: unit.scale, usual, first: cell.at.to_string() }
                .at(&sheet.at(unit.at));
            findings.push(finding);
        }
    }

    pub fn about_rate_unit(
        &mut self,
        findings: &mut Findings,
        sheet: &Sheet,
        cell: &Cell,
        unit: StatedUnit,
        rate: f64,
    ) {
        if rate != 0.0 && self.is_new(Code::ReadAsPercent, sheet, Coverage::of(unit, cell)) {
            let finding = message::ReadAsPercent {
                unit: unit.scale,
                value: cell.shown(),
                first: cell.at.to_string(),
                percent: Percent(rate),
            }
            .at(&sheet.at(unit.at));
            findings.push(finding);
        }
    }
}
