//! The bank of `docs/example.md`. Its figures were worked out from `docs/methods.md`, without the program.

use crate::support::book::{HEADINGS, cover};
use crate::support::{Book, Ran, Scratch, in_project};

/// Each scenario's key, its name on the page, and its outcome in millions.
const OUTCOMES: [(&str, &str, &str); 8] = [
    ("plus_200", "+200 bp", "−20.79"),
    ("minus_200", "−200 bp", "21.92"),
    ("parallel_up", "Parallel up", "−20.79"),
    ("parallel_down", "Parallel down", "21.92"),
    ("steepener", "Steepener", "3.90"),
    ("flattener", "Flattener", "−8.61"),
    ("short_up", "Short rates up", "−16.32"),
    ("short_down", "Short rates down", "16.95"),
];
const CHARGE: &str = "20.79";
/// Each bucket's midpoint and net flow.
const FLOWS: [(f64, f64); 3] = [(0.75, 424.0), (1.5, -492.0), (2.5, 618.0)];

fn page() -> String {
    std::fs::read_to_string(in_project("docs/example.md")).unwrap().replace('\r', "")
}

fn bank() -> Book {
    let kronor = format!(
        "Nominella belopp|{HEADINGS}
        Tillgångar
        Bolån||||||600
        Övrig utlåning||||400
        Skulder
        Emitterade värdepapper|||||500
        Icke tidsbunden inlåning|400
        Eget kapital|100

        Kupongbetalningar|{HEADINGS}
        Tillgångar
        Bolån||||18|18|18
        Övrig utlåning||||16
        Skulder
        Emitterade värdepapper||||10|10"
    );
    cover("2025-12-31")
        .field("Institut", "Räknebanken AB")
        .field("Institutnummer", "91099")
        .field("Storleksklass", "Mindre")
        .field("Balansomslutning", "1000")
        .sheet("SEK", &kronor)
}

/// Runs the bank on the page's own market file.
fn assessed() -> Ran {
    let (page, scratch) = (page(), Scratch::new());
    let (_, rest) = page.split_once("```csv flat.csv\n").unwrap();
    scratch.write("market.csv", rest.split_once("```").unwrap().0);
    scratch.run(&bank(), &[]).succeeded()
}

/// A number as the page writes it.
fn written(number: f64, decimals: usize) -> String {
    format!("{number:.decimals$}").replace('-', "−")
}

#[test]
fn the_program_and_the_page_have_the_same_outcomes_and_charge() {
    let (page, ran) = (page(), assessed());
    let millions = |pointer: &str| written(ran.figure(pointer) / 1e6, 2);
    assert_eq!(ran.all_findings("warning"), Vec::<String>::new());
    assert_eq!(ran.json()["market_risk"]["method"], "2024");
    for (key, name, outcome) in OUTCOMES {
        assert_eq!(millions(&format!("/market_risk/scenarios/{key}/total")), outcome, "{key}");
        let (start, end) = (format!("| {name} |"), format!("| {outcome} |"));
        assert!(page.lines().any(|line| line.starts_with(&start) && line.ends_with(&end)), "{name}");
    }
    assert_eq!(millions("/market_risk/gap"), CHARGE);
    assert!(page.contains(&format!("**{CHARGE}** million")));
}

#[test]
fn the_pages_steps_lead_to_the_programs_charge() {
    let page = page();
    let value_at = |rate: f64| {
        let mut sum = 0.0;
        for (years, flow) in FLOWS {
            let factor = (-rate * years).exp();
            let row =
                format!("| {years} | {} | {factor:.6} | {} |", written(flow, 0), written(flow * factor, 2));
            assert!(page.contains(&row), "{row}");
            sum += flow * factor;
        }
        assert!(page.contains(&format!("| Sum | | | {sum:.2} |")), "{sum}");
        sum
    };
    let rate = 1.02_f64.ln();
    let loss = value_at(rate) - value_at(rate + 0.02);
    assert!((assessed().figure("/market_risk/gap") / 1e6 - loss).abs() < 1e-6, "{loss}");
}
