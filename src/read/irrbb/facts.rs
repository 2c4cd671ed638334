//! The facts of the templates that are read.

use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

use super::header::{template_of, without_prefix};
use super::table::{self, ReturnField};
use crate::language::phrase;
use crate::model::{
    Currency, Datapoint, Finding, Findings, IrrbbReturn, Message, Place, ReturnTable, message,
};
use crate::read::file::return_package::ReturnPackage;

const LARGEST_AMOUNT: f64 = 1e16;

static DATAPOINTS: LazyLock<HashMap<&str, Datapoint>> = LazyLock::new(|| {
    let datapoint = |line: &'static str| {
        let [template, row, column, id] = line.split(',').collect::<Vec<_>>()[..] else { return None };
        let table = match template {
            "J 01" => ReturnTable::Results,
            "J 02-03" => ReturnTable::ChangesInValue,
            "J 05-07 a" => ReturnTable::Contractual,
            "J 05-07 b" => ReturnTable::Behavioural,
            _ => return None,
        };
        Some((id, Datapoint { table, row: row.parse().ok()?, column: column.parse().ok()? }))
    };
    include_str!("../../data/eba_datapoints.csv").lines().filter_map(datapoint).collect()
});

fn tables_of(template: &str) -> &'static [ReturnTable] {
    match template {
        "J 01.00" => &[ReturnTable::Results],
        "J 02.00" | "J 03.00" => &[ReturnTable::ChangesInValue],
        "J 05.00" | "J 06.00" | "J 07.00" => &[ReturnTable::Contractual, ReturnTable::Behavioural],
        _ => &[],
    }
}

/// Adds the facts to `filed`. Returns the templates that have cash flows.
pub(super) fn read(
    package: &ReturnPackage,
    reported: &BTreeSet<String>,
    filed: &mut IrrbbReturn,
    findings: &mut Findings,
) -> Result<Vec<String>, Finding> {
    let mut with_flows = BTreeSet::new();
    for (name, bytes) in package.files() {
        let Some(template) = template_of(name) else { continue };
        if !reported.contains(&template) {
            if bytes.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.trim_ascii().is_empty()).count()
                > 1
            {
                findings.push(message::ReturnNotReported { template }.at(&Place::sheet(&name.into())));
            }
            continue;
        } else if tables_of(&template).is_empty() {
            continue;
        }
        table::read(name, bytes, ["datapoint", "factValue", "SCI", "unit"], |[id, value, sheet, unit]| {
            let known = DATAPOINTS.get(id.text).filter(|point| tables_of(&template).contains(&point.table));
            let Some(&point) = known.filter(|_| !["", "#nil"].contains(&value.text)) else { return Ok(()) };
            if value.text.contains("E+") {
                return Err(value.is_not(phrase::irrbb::ROUNDED));
            }
            let amount = value.text.parse().ok().filter(|amount: &f64| amount.abs() < LARGEST_AMOUNT);
            let amount = amount.ok_or_else(|| value.is_not(phrase::irrbb::AN_AMOUNT))?;
            if !["", "$baseCurrency", filed.base_currency.code()].contains(&without_prefix(unit.text)) {
                return Err(unit.is_not(phrase::irrbb::THE_BASE_CURRENCY));
            }
            let currency = currency_of(&sheet)?;
            let is_flow = matches!(point.table, ReturnTable::Contractual | ReturnTable::Behavioural);
            if is_flow && amount != 0.0 {
                with_flows.insert(template.clone());
                if currency.is_none() {
                    findings.push(message::ReturnFlowsWithoutCurrency.at(&Place::sheet(&name.into())));
                }
            }
            // Cash flows in a second template get an error of their own.
            let earlier = filed.facts.insert((currency, point), amount).filter(|_| with_flows.len() < 2);
            if earlier.is_some_and(|earlier| earlier != amount) {
                findings.push(message::ReturnFactTwice { value: id.text }.at(&value.place()));
            }
            Ok(())
        })?;
    }
    Ok(with_flows.into_iter().collect())
}

/// `None` is the total of all currencies.
fn currency_of(sheet: &ReturnField) -> Result<Option<Currency>, Finding> {
    match without_prefix(sheet.text) {
        "" | "x0" | "x1" => Ok(None),
        "x46" => Ok(Some(Currency::POOLED)),
        code => Currency::parse(code).map(Some).ok_or_else(|| sheet.is_not(phrase::irrbb::A_CURRENCY)),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_line_of_the_table_is_a_datapoint_of_its_own() {
        let lines =
            include_str!("../../data/eba_datapoints.csv").lines().filter(|line| line.starts_with("J "));
        assert_eq!(super::DATAPOINTS.len(), lines.count());
    }
}
