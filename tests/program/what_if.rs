//! A bank's own estimate, with and without further contracts.

use crate::support::book::sound_bank;
use crate::support::{Ran, Scratch, assert_close, bank};

const HEADINGS: &str = "Id;Post;Valuta;Nominellt belopp;Ränta;Förfallodag;Referensränta";
const BOOK: &str =
    "1;Bolån;SEK;900000000;3;2026-06-30;\n2;Emitterade värdepapper;SEK;500000000;2;2023-03-15;STIBOR 6M\n";
const SWAPS: &str = "3;Ränteswappar;SEK;-400000000;2;2025-09-15;\n4;Ränteswappar;SEK;400000000;2;2025-09-15;STIBOR 6M\n\
    5;Ränteswappar;EUR;-9000000;1;2027-01-15;\n6;Ränteswappar;EUR;9000000;1;2027-01-15;EURIBOR 6M\n";

fn with_lists() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("book.csv", format!("{HEADINGS}\n{BOOK}"));
    scratch.write("swaps.csv", format!("{HEADINGS}\n{SWAPS}"));
    scratch
}

fn check(scratch: &Scratch, options: &[&str]) -> Ran {
    scratch.pelare2(["check", "bank.xlsx"].iter().chain(options))
}

#[test]
fn contracts_that_are_tried_give_what_they_would_if_they_were_filled_in() {
    for size in ["Storleksklass=Medelstor", "Storleksklass=Stor"] {
        let scratch = with_lists();
        let fill =
            ["fill", "--date", "2021-12-31", "--to", "bank.xlsx", "--force", "--cover", size, "book.csv"];
        scratch.pelare2(fill.iter().chain(&["swaps.csv"])).succeeded();
        let filled = check(&scratch, &["--json"]);
        scratch.pelare2(fill).succeeded();
        let tried = check(&scratch, &["--with", "swaps.csv", "--json"]);
        for key in ["/total", "/market_risk/gap", "/market_risk/basis_risk"] {
            assert_close(tried.figure(&format!("/what_if{key}")), filled.figure(key));
            assert_eq!(tried.figure(key), check(&scratch, &["--json"]).figure(key));
        }
        assert!(!scratch.path("output").exists());
    }
}

#[test]
fn basis_risk_that_is_not_reported_stays_so() {
    let scratch = with_lists();
    scratch.write("bank.xlsx", bank().dated("2021-12-31").bytes());
    assert!(
        check(&scratch, &["--with", "swaps.csv", "--json"]).json()["what_if"]["market_risk"]["basis_risk"]
            .is_null()
    );
    let printed = check(&scratch, &["--with", "swaps.csv"]).succeeded().stdout;
    assert!(
        ["With the contracts", "basis risk stays too", "no decision"]
            .iter()
            .all(|words| printed.contains(words)),
        "{printed}"
    );
}

#[test]
fn a_what_if_that_cannot_be_worked_out_gives_no_figure() {
    let scratch = with_lists();
    scratch.write("bank.xlsx", bank().dated("2021-12-31").bytes());
    for (old, new) in [("2025-09-15", "soon"), (";EUR;", ";USD;")] {
        scratch.write("bad.csv", format!("{HEADINGS}\n{}", SWAPS.replace(old, new)));
        let ran = check(&scratch, &["--with", "bad.csv", "--json"]);
        assert!(ran.status == Some(1) && ran.json()["what_if"].is_null(), "{ran:?}");
    }
    check(&scratch, &["--with", "swaps.csv", "./swaps.csv"]).failed_with("given twice");
    scratch.write("own/bank.xlsx", bank().bytes());
    scratch.pelare2(["check", "own/bank.xlsx", "--with", "swaps.csv"]).failed_with("no market data");
}

#[test]
fn a_report_says_that_it_is_an_estimate_and_leaves_no_old_figures() {
    let scratch = Scratch::new();
    scratch.write("bank.xlsx", bank().bytes());
    check(&scratch, &["--report", "estimate"]).succeeded();
    assert!(
        scratch.read("estimate/summary.html").contains("This is an estimate")
            && !scratch.path("output").exists()
    );
    assert_eq!(scratch.json("estimate/result.json"), scratch.run(&bank(), &[]).json());
    assert!(!scratch.read("output/70001/2014-12-31/summary.html").contains("This is an estimate"));
    check(&scratch, &["--report", "output/70001/2014-12-31"]).failed_with("is in an output folder");

    scratch.write("bank.xlsx", bank().set("SEK!F6", "x").bytes());
    check(&scratch, &["--report", "estimate"]);
    assert_eq!(scratch.files("estimate").into_keys().collect::<Vec<_>>(), ["result.json", "summary.html"]);
}

#[test]
fn contracts_of_an_unlikely_size_and_a_swap_with_one_leg_are_warned_of() {
    let scratch = Scratch::new();
    scratch.write("bank.xlsx", sound_bank().bytes());
    let cases = [
        ("Bolån;SEK;500", "what-if-size"),
        ("Bolån;SEK;5E+10", "what-if-size"),
        ("Bolån;SEK;5E+8", ""),
        ("Ränteswappar;SEK;5E+8", "legs-do-not-net"),
        // Contracts that cancel are not small.
        ("FX-swappar;SEK;5E+8;3;2025-12-31\nFX-swappar;SEK;-5E+8", ""),
    ];
    for (contract, warning) in cases {
        scratch.write(
            "new.csv",
            format!("Post;Valuta;Nominellt belopp;Ränta;Förfallodag\n{contract};3;2025-12-31\n"),
        );
        assert_eq!(
            check(&scratch, &["--with", "new.csv", "--json"]).succeeded().all_findings("warning").join(" "),
            warning
        );
    }
}
