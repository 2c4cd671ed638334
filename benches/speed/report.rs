//! Prints the measurements, and holds them against the targets.

use crate::measure::Measurement;

/// What was not measured has no row, and nor have the targets that need it.
pub fn print(results: &[(&str, Measurement)]) {
    println!("\n| Work | Seconds | Peak MB |\n|---|--:|--:|");
    for (name, Measurement { seconds, megabytes }) in results {
        println!("| {name} | {seconds:.2} | {megabytes:.0} |");
    }
    let of = |wanted: &str| results.iter().find(|(name, _)| *name == wanted).map(|(_, measured)| measured);
    let seconds = |name| of(name).map_or(f64::NAN, |measured| measured.seconds);
    let megabytes = |name| of(name).map_or(f64::NAN, |measured| measured.megabytes);
    let times = |name, other| seconds(name) / seconds(other);
    let (rows, loans) = ("run, 1,000,000 rows", "fill, 1,000,000 loans");
    let borrowers = "fill, 1,000,000 loans with counterparties";
    let targets = [
        ("1,000,000 rows, times calamine's read", times(rows, "calamine streams 1,000,000 rows"), 1.25),
        (
            "The same with distinct times",
            times("run, 1,000,000 distinct times", "calamine streams 1,000,000 distinct times"),
            2.0,
        ),
        ("1,000,000 rows, times pandas' load", times(rows, "pandas loads 1,000,000 rows"), 1.0),
        ("1,000,000 rows, peak MB", megabytes(rows), 150.0),
        ("Ten times the rows, times the time", times(rows, "run, 100,000 rows"), 11.0),
        (
            "Ten times the counterparties, times the time",
            times("run, 500,000 counterparties", "run, 50,000 counterparties"),
            11.0,
        ),
        ("Ten times the loans, times the time", times(loans, "fill, 100,000 loans"), 11.0),
        ("150 plain workbooks, seconds", seconds("run, 150 plain workbooks"), 3.0),
        (
            "150 medium banks, times python-calamine's load",
            times("run, 150 medium banks", "python-calamine loads 150 medium banks"),
            3.0,
        ),
        (
            "150 large banks, times python-calamine's load",
            times("run, 150 large banks", "python-calamine loads 150 large banks"),
            3.0,
        ),
        ("1 submission into 1,500, seconds", seconds("run, 1 submission into 1,500"), 1.0),
        ("1,000,000 loans, seconds", seconds(loans), 1.0),
        ("A loan, percent of QuantLib's time", times(loans, "QuantLib, 10,000 loans"), 1.0),
        ("1,000,000 loans, peak MB", megabytes(loans), 150.0),
        ("The same with counterparties, times the time", times(borrowers, loans), 2.0),
        ("The same with counterparties, peak MB", megabytes(borrowers), 300.0),
        ("5,000,000 loans, peak MB", megabytes("fill, 5,000,000 loans"), 300.0),
    ];
    println!("\n| Target | Measured | At most | |\n|---|--:|--:|---|");
    for (name, measured, most) in targets.into_iter().filter(|(_, measured, _)| !measured.is_nan()) {
        println!("| {name} | {measured:.2} | {most} | {} |", if measured <= most { "met" } else { "missed" });
    }
}
