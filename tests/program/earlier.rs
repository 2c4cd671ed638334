//! The checks against the previous reporting date.

use crate::support::book::*;
use crate::support::{Ran, Scratch};
use crate::watching::{Watcher, wait_for};

/// [`sound_bank`] a year before.
fn year_before() -> Book {
    sound_bank().dated("2021-12-31").set("SEK!C3", "3900")
}

fn after(earlier: &Book, book: &Book) -> Ran {
    let scratch = Scratch::new();
    scratch.run(earlier, &[]).succeeded();
    scratch.run(book, &[]).succeeded()
}

#[track_caller]
fn warns(earlier: Book, expected: &str) {
    assert_eq!(after(&earlier, &sound_bank()).all_findings("warning").join(", "), expected);
}

#[test]
fn what_has_changed_more_than_a_year_does() {
    warns(year_before(), "");
    warns(year_before().set("SEK!C3", "4000"), "unlikely-repeat SEK");
    warns(year_before().field("Primärkapital", "300"), "unlikely-change Uppgifter!B8");
    warns(year_before().field("Storleksklass", "Mindre"), "unlikely-choice-change Uppgifter!B5");
    warns(year_before().field("VaR basisrisk", "300"), "unlikely-add-on-change");
    warns(
        year_before().set("Geografisk_Koncentration!B2", "9300\n200"),
        "unlikely-change Geografisk_Koncentration!B3",
    );
    let euros = format!("Nominella belopp|{HEADINGS}\nTillgångar\nBolån||60\nSkulder\nEget kapital|60");
    warns(year_before().sheet("EUR", &euros), "unlikely-gone");
    assert_eq!(
        after(&year_before(), &sound_bank().without("Pensionsrisk")).all_findings("warning"),
        ["unlikely-gone"]
    );
    let hedged = |book: Book, legs: &str| book.set("SEK!C12", legs);
    let turned = after(&hedged(year_before(), "1500||||-1500"), &hedged(sound_bank(), "-1500||||1500"));
    assert_eq!(turned.all_findings("warning"), ["unlikely-hedge-change SEK!G12"]);
}

/// [`sound_bank`], with the mortgages of a bank that has many of them.
fn lender() -> Book {
    sound_bank().set("SEK!B3", "500|3000|300|600|1200|900|300|200")
}

#[test]
fn a_slip_is_named_with_or_without_market_data() {
    let cases = [
        (
            "SEK!B3",
            "|500|3000|300|600|1200|900|300|200",
            "unlikely-term-change SEK!D3",
            "one bucket too far to the right",
        ),
        (
            "SEK!B3",
            "||500|3000|300|600|1200|900|300|200",
            "unlikely-term-change SEK!E3",
            "two buckets too far to the right",
        ),
        (
            "SEK!B3",
            "3800|600|1200|900|300|200||",
            "unlikely-term-change SEK!B3",
            "two buckets too far to the left",
        ),
        ("SEK!B3", "|||||200|300|900|1200|600|300|3000|500", "unlikely-term-change SEK!M3", "reverse order"),
        ("SEK!B3", "7000|||||||", "unlikely-term-change SEK!B3", "one bucket"),
        ("SEK!I3", "2000", "unlikely-zero SEK!I3", "a zero too many"),
        ("SEK!G3", "", "unlikely-row-change SEK!G3", "amount been left out"),
        ("SEK!F5", "|", "unlikely-gone SEK", "Debt securities"),
        ("SEK!F7", "|", "unlikely-term-change SEK!G7", "coupons in that bucket"),
        ("SEK!F5", "1000|1000", "unlikely-row-change SEK!G5", "counted twice"),
        ("SEK!F5", "0.5|0.5", "unlikely-line-change SEK!G5", "another unit"),
        ("SEK!C12", "||||", "unlikely-gone SEK", "Interest rate swaps"),
        ("SEK!B8", "||||3300|\n", "unlikely-row-change SEK!F8", "put on this row"),
    ];
    for (cell, typed, warning, words) in cases {
        for options in [&["--market", "market.csv"][..], &[]] {
            let scratch = Scratch::new();
            scratch.write("own/then.xlsx", lender().dated("2021-12-31").set("SEK!C3", "2900").bytes());
            scratch.write("own/now.xlsx", lender().set(cell, typed).bytes());
            let ran = scratch.pelare2(
                ["check", "own/now.xlsx", "--previous", "own/then.xlsx", "--json"].iter().chain(options),
            );
            let is_named = ran.all_findings("warning").iter().any(|found| found == warning)
                && ran.stdout.contains(words);
            assert!(is_named, "{typed} at {cell}: {:?}", ran.json()["findings"]);
        }
    }
}

#[test]
fn coupons_show_a_slip_in_one_long_amount() {
    let with_long_loans = |book: Book| book.set("SEK!L3", "80").set("SEK!J16", "7|7|10");
    let then = with_long_loans(year_before());
    for (cell, typed, expected) in [
        ("SEK!L3", "80", ""),
        ("SEK!L3", "|80", "SEK!M3"),
        ("SEK!L3", "", "SEK!L3"),
        ("SEK!L3", "8", "SEK!L3"),
    ] {
        let warnings =
            after(&then, &with_long_loans(sound_bank()).set(cell, typed)).all_findings("warning").join(", ");
        assert_eq!(warnings.trim_start_matches("unlikely-term-change "), expected);
    }
}

#[test]
fn business_is_no_slip() {
    let year_before = lender().dated("2021-12-31").set("SEK!C3", "2900");
    let businesses = [
        // The securities are sold, and the money is lent short.
        lender().set("SEK!F5", "100|").set("SEK!C4", "1900").set("SEK!E18", "4|4|"),
        // The bank grows by a third, all of it in long mortgages.
        lender().set("SEK!H3", "1800|1700").set("SEK!G7", "4000").field("Balansomslutning", "13000"),
        // The hedge is more than doubled, and a bond and a swap are a year shorter.
        lender().set("SEK!C12", "2000|||-2000|").set("SEK!E7", "2000|1000|").set("SEK!E21", "60|20|"),
    ];
    for book in businesses {
        let warnings = after(&year_before, &book).all_findings("warning");
        let on_rows = ["unlikely-row", "unlikely-term", "unlikely-line", "unlikely-zero", "unlikely-gone"];
        assert!(
            !warnings.iter().any(|warning| on_rows.iter().any(|code| warning.starts_with(code))),
            "{warnings:?}"
        );
    }
}

#[test]
fn two_sheets_that_are_swapped_or_typed_in_kronor_are_named() {
    let sheet = |rows: &str| format!("Nominella belopp|{HEADINGS}\nTillgångar\n{rows}");
    let (loans, bonds) = (
        sheet("Bolån|||||10|10|10\nSkulder\nEget kapital|30"),
        sheet("Övrig utlåning||||||||300\nSkulder\nEget kapital|300"),
    );
    let with = |book: Book, euros: &str, pool: &str| book.sheet("EUR", euros).sheet("XXX", pool);
    let earlier = with(year_before(), &loans, &bonds);
    assert!(
        after(&earlier, &with(sound_bank(), &bonds, &loans)).stdout.contains("Have the two been swapped")
    );
    assert!(
        after(&earlier, &with(sound_bank(), &loans.replace("0|", "00|").replace("10\n", "100\n"), &bonds))
            .stdout
            .contains("kronor and EUR")
    );
}

#[test]
fn an_old_date_or_another_institution_is_not_compared_with() {
    warns(sound_bank().dated("2018-12-31").without("Pensionsrisk"), "");
    warns(sound_bank().dated("2021-12-31").field("Institut", "Annan Bank"), "identity-changed Uppgifter!B1");
}

#[test]
fn two_dates_in_one_run_are_compared_as_if_filed_one_by_one() {
    let scratch = Scratch::new();
    scratch.write("in/a.xlsx", sound_bank().bytes());
    scratch.write("in/b.xlsx", sound_bank().dated("2021-12-31").bytes());
    let ran = scratch.pelare2(["run", "in", "--market", "market.csv", "--json"]);
    assert!(ran.stdout.lines().next().unwrap().contains("unlikely-repeat"), "{ran:?}");
    assert_eq!(scratch.json("output/70001/2022-12-31/result.json")["compared_with"], "2021-12-31");
    assert_eq!(
        scratch.pelare2(["run", "in", "--market", "market.csv"]).stdout.matches("unchanged").count(),
        2
    );
}

#[test]
fn a_bank_can_compare_before_it_sends_even_without_market_data() {
    let check = |previous: Book| {
        let scratch = Scratch::new();
        scratch.write("own/now.xlsx", sound_bank().bytes());
        scratch.write("own/then.xlsx", previous.bytes());
        scratch
            .pelare2(["check", "own/now.xlsx", "--previous", "own/then.xlsx", "--json"])
            .all_findings("warning")
    };
    assert_eq!(check(year_before()), [""; 0]);
    assert_eq!(check(sound_bank().dated("2021-12-31")), ["unlikely-repeat SEK"]);
    for unfit in [sound_bank(), year_before().field("Institutnummer", "2"), year_before().set("SEK!C3", "x")]
    {
        assert_eq!(check(unfit), ["previous-not-compared"]);
    }
}

#[test]
fn a_receipt_cites_the_earlier_filing_only_in_the_institutions_own_folder() {
    let scratch = Scratch::new();
    scratch.run(&year_before().field("Primärkapital", "321"), &[]).succeeded();
    let _watcher = Watcher::start(&scratch, "en");
    scratch.write("inbox/anyone/bank.xlsx", sound_bank().bytes());
    let receipt = wait_for(&scratch, "inbox/anyone/bank.xlsx.receipt.html", "</html>");
    assert!(receipt.contains("Warnings: 0") && !receipt.contains("321.0") && !receipt.contains("2021-12-31"));
    scratch.write("inbox/70001/bank.xlsx", sound_bank().bytes());
    wait_for(&scratch, "inbox/70001/bank.xlsx.receipt.html", "SEK 321.0 million on 2021-12-31");
}

#[test]
fn a_previous_date_that_is_filed_afterwards_is_compared_with_in_the_index() {
    let scratch = Scratch::new();
    let now = scratch.run(&sound_bank(), &[]).figure("/total");
    let then = scratch.run(&year_before().field("Primärkapital", "7000"), &[]).figure("/total");
    let index = scratch.read("output/index.html");
    assert!(index.contains("SEK 7,000.0 million on 2021-12-31"));
    assert!(index.contains(&format!(">{:.1}</td>", (now - then) / 1e6).replace('-', "−")));

    scratch.run(&year_before(), &[]).succeeded();
    assert!(!scratch.read("output/index.html").contains("SEK 7,000.0 million on 2021-12-31"));
    assert_eq!(scratch.json("output/70001/2022-12-31/record.json")["version"], 1);
}
