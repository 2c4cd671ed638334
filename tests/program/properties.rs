//! What must hold for any amounts.

use proptest::prelude::*;
use serde_json::Value;

use crate::support::book::*;
use crate::support::{assess, seeded};

const DATES: [&str; 3] = ["2014-12-31", "2018-12-31", "2021-12-31"];
const SIZES: [&str; 3] = ["Stor", "Medelstor", "Mindre"];

/// A bucket, and what stands in it as an asset and as a liability.
type Rows = Vec<(usize, f64, f64)>;

fn rows() -> impl Strategy<Value = Rows> {
    prop::collection::vec((0..13_usize, 1.0..900.0, 1.0..900.0), 2..8)
}

/// The rows as buckets, as detailed flows and as counterparties.
fn book(rows: &Rows, scale: f64, date: usize, size: usize) -> Book {
    let lines = |line: &dyn Fn(usize, f64, f64) -> String| {
        rows.iter()
            .map(|&(bucket, asset, debt)| line(bucket, asset * scale, debt * scale))
            .collect::<Vec<_>>()
            .join("\n")
    };
    let assets = lines(&|bucket, asset, _| format!("Bolån{}{asset}", "|".repeat(bucket + 1)));
    let debts = lines(&|bucket, _, debt| format!("Övriga skulder{}{debt}", "|".repeat(bucket + 1)));
    let flows = lines(&|bucket, asset, debt| format!("{}|{asset}|{debt}", bucket as f64 * 1.7));
    let names = lines(&|bucket, asset, _| {
        format!("N{bucket}|Företag|{asset}|0.4|{}|{}", asset / 300.0, asset / 20.0)
    });
    (cover(DATES[date]).field("Storleksklass", SIZES[size]).field("Kreditriskmetod", "IRK"))
        .sheet("SEK", &format!("Nominella belopp|{HEADINGS}\nTillgångar\n{assets}\nSkulder\n{debts}"))
        .sheet(DETAILED, &format!("{FLOW_HEADINGS}\n{flows}"))
        .sheet(
            "Namnkoncentration",
            &format!("Motpart|Exponeringsklass|Exponering|LGD|Förväntad förlust|Oförväntad förlust\n{names}"),
        )
}

fn figures(book: &Book) -> Vec<f64> {
    let result = assess(book).succeeded().json();
    let scenarios =
        result["market_risk"]["scenarios"].as_object().unwrap().values().map(|scenario| &scenario["total"]);
    scenarios
        .chain([&result["concentration_risk"]["name"], &result["total"]])
        .map(|value| Value::as_f64(value).unwrap())
        .collect()
}

fn are_close(found: &[f64], expected: impl Iterator<Item = f64>) -> bool {
    let size = found.iter().fold(1.0_f64, |size, figure| size.max(figure.abs()));
    found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-10 * size)
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn scaling_every_amount_scales_the_result(rows in rows(), scale in 0.001..1000.0, date in 0..3_usize, size in 0..3_usize) {
        let unscaled = figures(&book(&rows, 1.0, date, size));
        prop_assert!(are_close(&figures(&book(&rows, scale, date, size)), unscaled.iter().map(|figure| figure * scale)));
    }

    #[test]
    fn row_order_changes_nothing(
        (rows, shuffled) in rows().prop_flat_map(|rows| (Just(rows.clone()), Just(rows).prop_shuffle())),
        date in 0..3_usize, size in 0..3_usize,
    ) {
        prop_assert!(are_close(&figures(&book(&shuffled, 1.0, date, size)), figures(&book(&rows, 1.0, date, size)).into_iter()));
    }
}
