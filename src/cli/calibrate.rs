//! `calibrate`.

use std::path::Path;

use anyhow::{Context, Result};

use super::arguments::Options;
use super::terminal::{self, finding_line, print, print_json};
use crate::language::phrase;
use crate::language::phrase::column;
use crate::methods::calibration::Observation;
use crate::report::json;
use crate::workflow;

pub(super) fn calibrate(history: &Path, options: &Options) -> Result<()> {
    let language = options.language();
    let date = options
        .date
        .context("calibrate needs the last day of the period. Give it with --date, like --date 2014-04-30")?;
    let calibration = workflow::calibrate::calibrate(history, date, &options.settings())?;
    if options.json {
        return print_json(&json::calibration(&calibration, language));
    }
    let headings = [
        column::CURRENCY,
        column::FROM,
        column::FROM_RATE,
        column::TO,
        column::TO_RATE,
        column::MOVE_BP,
        column::CHANGES,
    ];
    let mut rows = vec![headings.map(|key| language.text(key).to_owned()).into()];
    rows.extend(calibration.moves.iter().map(|found| {
        let ends =
            [found.change.from, found.change.to].into_iter().flat_map(|Observation { date, percent }| {
                [date.to_string(), language.percent(percent / 100.0, 3)]
            });
        let figures = [language.number(found.change.size_bp(), 1), language.brief(found.changes as f64)];
        [found.currency.to_string()].into_iter().chain(ends).chain(figures).collect()
    }));
    print(&terminal::table(&rows, 1))?;
    calibration.findings.sorted().iter().try_for_each(|finding| print(&finding_line(finding, language)))?;
    // Subtracting two rates leaves noise in the last digits.
    let stress_bp = (calibration.stress_bp * 1e6).round() / 1e6;
    let advice = language.fill(phrase::terminal::Stress { stress: &language.brief(stress_bp) });
    print(&format!("\n{advice}\n\n[market_risk]\nstress_bp = {stress_bp}"))
}
