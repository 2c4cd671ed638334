//! Basis risk from the survey (dnr 19-4434 §3.3.4).

use crate::model::{BasisInstrument, BasisRow, Code, Currency, ReferenceRate};
use crate::rules::context::{Context, all_tried};
use crate::rules::curve::Curve;
use crate::rules::numerics::sum;
use crate::rules::parameters::BASIS_POINT;
use crate::rules::readings::Reading;

#[derive(Clone, Debug)]
pub(crate) struct StressedRow {
    pub row: BasisRow,
    /// `None` for an exempt rate.
    pub stress_bp: Option<f64>,
    /// Both in kronor.
    pub nominal: f64,
    pub effect: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct CurrencyBasis {
    pub currency: Currency,
    pub rows: Vec<StressedRow>,
    pub charge: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct BasisRisk {
    pub currencies: Vec<CurrencyBasis>,
    pub total: f64,
}

pub(super) fn assess(context: &mut Context) -> Option<BasisRisk> {
    // The survey has one table for each currency, so a currency's rows come together.
    let tables = context.submission.basis_rows.chunk_by(|a, b| a.currency == b.currency);
    let mut currencies =
        all_tried(tables.map(|rows| stress_table(context, rows))).filter(|tables| !tables.is_empty())?;
    currencies.sort_by_key(|table| table.currency.report_order());
    context.rely_on(&[Reading::BasisAnnuity]);
    Some(BasisRisk { total: sum(currencies.iter().map(|table| table.charge)), currencies })
}

fn stress_table(context: &mut Context, rows: &[BasisRow]) -> Option<CurrencyBasis> {
    let stresses: Vec<Option<(f64, f64)>> = rows.iter().map(|row| stress_of(context, row)).collect();
    let (currency, place) = rows.first().map(|row| (row.currency, &row.place))?;
    let (curve, fx) =
        (context.base_curve(currency.denomination(), place)?, context.fx(currency.denomination(), place)?);
    let open_end = context.parameters.market_risk.open_bucket_end_years;
    let stress_row = |(row, stress): (&BasisRow, Option<(f64, f64)>)| {
        let (tenor, stress_bp) = stress.unwrap_or_default();
        let weight = |midpoint| match row.instrument {
            Some(BasisInstrument::Future) => tenor * curve.discount(midpoint),
            _ => annuity(&curve, midpoint),
        };
        let weighted =
            sum(row.nominals.iter().map(|(period, nominal)| nominal * weight(period.midpoint(open_end))));
        StressedRow {
            row: row.clone(),
            stress_bp: stress.map(|(_, stress_bp)| stress_bp),
            nominal: fx * sum(row.nominals.iter().map(|(_, nominal)| *nominal)),
            effect: fx * weighted * stress_bp * BASIS_POINT + 0.0,
        }
    };
    let rows: Vec<StressedRow> = rows.iter().zip(stresses).map(stress_row).collect();
    Some(CurrencyBasis { currency, charge: sum(rows.iter().map(|row| row.effect)).abs(), rows })
}

/// The rate's tenor in years and its stress in basis points, unless it is exempt.
fn stress_of(context: &mut Context, row: &BasisRow) -> Option<(f64, f64)> {
    let parameters = &context.parameters.market_risk.basis;
    if !matches!(row.rate, ReferenceRate::Unsecured { years, .. } if years > 0.0) {
        context.rely_on(&[Reading::OvernightRates]);
    }
    let ReferenceRate::Unsecured { years, is_stibor } = row.rate else { return None };
    if is_stibor && years * 12.0 <= parameters.stibor_exempt_months + 1e-9 {
        match row.instrument {
            Some(BasisInstrument::Derivative | BasisInstrument::Future) => return None,
            Some(BasisInstrument::FloatingRateNote) => {}
            None => {
                context.report(Code::StiborWithoutPrefix.at(&row.place).with("value", row.label.as_str()))
            }
        }
    }
    Some((years, parameters.start_bp + parameters.yearly_bp * years))
}

/// The value of 1 a year until `end`, paid at the end of each year and at `end`.
fn annuity(curve: &Curve, end: f64) -> f64 {
    let starts = (0..).map(f64::from).take_while(|start| *start < end);
    sum(starts
        .map(|start| (start, end.min(start + 1.0)))
        .map(|(start, stop)| (stop - start) * curve.discount(stop)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_step_of_the_annuity_is_shorter() {
        let expected = 1.0 / 1.1 + 1.0 / 1.21 + 0.5 * 1.1_f64.powf(-2.5);
        assert!((annuity(&Curve::from_forwards(|_| 0.1), 2.5) - expected).abs() < 1e-14);
    }
}
