//! Stresses each row of the basis survey, with the market data that it needs.

use crate::methods::basis_risk::{currency_charge, effect, is_short_stibor, stress_bp};
use crate::methods::numerics::sum;
use crate::model::{BasisRow, Currency, Message, message};
use crate::rules::context::{Context, all_tried};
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
    let parameters = &context.parameters.market_risk;
    for row in rows {
        if row.rate.tenor_years() == 0.0 {
            context.rely_on(&[Reading::OvernightRates]);
        }
        if row.instrument.is_none() && is_short_stibor(row.rate, &parameters.basis) {
            context.report(message::StiborWithoutPrefix { value: row.label.as_str() }.at(&row.place));
        }
    }
    let BasisRow { currency, place, .. } = rows.first()?;
    let curve = context.base_curve(currency.denomination(), place)?;
    let fx = context.fx(currency.denomination(), place)?;
    let stress_row = |row: &BasisRow| {
        let stress_bp = stress_bp(row, &parameters.basis);
        StressedRow {
            row: row.clone(),
            stress_bp,
            nominal: fx * sum(row.nominals.iter().map(|(_, nominal)| *nominal)),
            effect: stress_bp.map_or(0.0, |stress_bp| {
                effect(row, stress_bp, &curve, fx, parameters.open_bucket_end_years)
            }),
        }
    };
    let rows: Vec<StressedRow> = rows.iter().map(stress_row).collect();
    Some(CurrencyBasis {
        currency: *currency,
        charge: currency_charge(rows.iter().map(|row| row.effect)),
        rows,
    })
}
