//! What a person sees around the figures is read as they would read it, in every format.

use crate::support::book::*;
use crate::support::office::resave;
use crate::support::xlsb::xlsb;
use crate::support::{Scratch, assess, tool, with_replaced};

const HOLDINGS: &str = "Instrument|Emittentkategori|Kreditbetyg|Valuta|Marknadsvärde|Spreadduration";
const BONDS: &str = "A|Övriga|AA|SEK|100|2\nB|Övriga|AA|SEK|250|3\nC|Övriga|AA|SEK|70|4";
const BONDS_IN_THOUSANDS: &str =
    "A|Övriga|AA|SEK|100000|2\nB|Övriga|AA|SEK|250000|3\nC|Övriga|AA|SEK|70000|4";

fn holdings(rows: &str) -> Book {
    later_bank().sheet("Kreditspreadrisk", rows)
}

fn bonds() -> Book {
    holdings(&format!("{HOLDINGS}\n{BONDS}"))
}

fn bond(cell: &str, typed: &str) -> Book {
    bonds().set(&format!("Kreditspreadrisk!{cell}"), typed)
}

fn mortgages(rows: &str) -> Book {
    bank().sheet("Riskviktsgolv", rows)
}

fn names(rows: &str) -> Book {
    let book = bank().field("Kreditriskmetod", "Schablon").field("Kapitalkrav för kreditrisk", "40");
    book.field("Total kreditexponering", "900")
        .sheet("Namnkoncentration", &format!("Motpart|Exponeringsklass|Exponering\n{rows}"))
}

/// A workbook, the clean one whose total it must give, and its warnings and errors.
struct Case(Book, Book, &'static str);

fn merges() -> Vec<Case> {
    let unmerged = "Kreditspreadrisk!B3";
    vec![
        Case(bonds().set(unmerged, "|\n|").set("Kreditspreadrisk!B2", "Övriga↓3|AA↓3"), bonds(), ""),
        Case(bond("F2", "2↓2\n"), bond("F3", "2"), ""),
        Case(bond("E2", "100↓2\n"), bond("E3", "0"), ""),
        Case(bank().set("SEK!F6", "600↔2"), bank(), ""),
        Case(bank().set("SEK!F6", "600↔2|45"), bank(), "under-merge SEK!G6"),
        Case(bond("C2", "AA↓2\nBB"), bonds(), "under-merge Kreditspreadrisk!C3"),
        Case(bank().insert("SEK", 7, "||||25").set("SEK!A6", "Bolån↓2"), bank().set("SEK!E6", "25"), ""),
        Case(bank().set("Uppgifter!A6", "Balansomslutning↔2||1000"), bank(), ""),
    ]
}

fn units() -> Vec<Case> {
    let headed =
        |heading: &str, rows| holdings(&format!("{}\n{rows}", HOLDINGS.replace("Marknadsvärde", heading)));
    let capital = |typed| names("A|Företag|30").field("Kapitalkrav för kreditrisk", typed);
    vec![
        Case(
            holdings(&format!("Belopp i tkr\n{HOLDINGS}\n{BONDS_IN_THOUSANDS}")),
            bonds(),
            "other-unit Kreditspreadrisk!A1",
        ),
        Case(holdings(&format!("Innehav (MSEK)\n{HOLDINGS}\n{BONDS}")), bonds(), ""),
        Case(holdings(&format!("Belopp i kronor\n{HOLDINGS}\n{BONDS}")), bonds(), ""),
        Case(
            holdings(&format!("{HOLDINGS}\n{BONDS_IN_THOUSANDS}\n\nAlla belopp i KSEK")),
            bonds(),
            "other-unit Kreditspreadrisk!A6",
        ),
        Case(headed("Marknadsvärde, tkr", BONDS_IN_THOUSANDS), bonds(), "other-unit Kreditspreadrisk!E1"),
        Case(headed("Marknadsvärde (SEK)", BONDS), bonds(), ""),
        Case(
            holdings(&format!("{HOLDINGS}\n||||tkr|år\n{BONDS_IN_THOUSANDS}")),
            bonds(),
            "other-unit Kreditspreadrisk!E2",
        ),
        Case(holdings(&format!("{HOLDINGS}\n||||[mkr]|(år)\n{BONDS}")), bonds(), ""),
        Case(bond("F1", "Spreadduration (månader)\n24\n36\n48"), bonds(), "other-unit Kreditspreadrisk!F1"),
        Case(capital("40000|tkr"), capital("40"), "other-unit Uppgifter!C8"),
        Case(capital("40|mkr"), capital("40"), ""),
        Case(bank().set("SEK!A7", "Övrig utlåning (tkr)|||50000|||||20000"), bank(), "other-unit SEK!A7"),
        Case(
            bank()
                .set("SEK!A12", "Kupongbetalningar, tkr")
                .set("SEK!C14", "3e3||12e3|12e3")
                .set("SEK!D16", "2e3|1e3|1e3|1e3"),
            bank(),
            "other-unit SEK!A12",
        ),
        Case(bank().set("SEK!A3", "Belopp i miljoner kronor"), bank(), ""),
    ]
}

fn formats() -> Vec<Case> {
    let floor = || mortgages("Exponering|PD|LGD\n100|0.002|0.1\n50|0.009|0.15");
    vec![
        Case(bank().set("SEK!F6", "600⟨#,##0.0,⟩"), bank(), "shown-differs SEK!F6"),
        Case(bank().set("SEK!F6", "600⟨#,##0.0⟩"), bank(), ""),
        Case(bank().set("SEK!F6", "600⟨#,##0 \"mkr\"⟩"), bank(), ""),
        Case(bank().set("SEK!F6", "600000⟨#,##0 \"tkr\"⟩"), bank(), "other-unit SEK!F6"),
        Case(mortgages("Exponering|PD (%)|LGD, %\n100|0.2|10\n50|0.9|15"), floor(), ""),
        Case(mortgages("Exponering|PD|LGD\nmkr|%|%\n100|0.2|10\n50|0.9|15"), floor(), ""),
        Case(mortgages("Exponering|PD|LGD\n100|0.2⟨0.00\"%\"⟩|0.1\n50|0.9⟨0.0\\%⟩|0.15"), floor(), ""),
        Case(
            mortgages("Exponering|PD (%)|LGD (%)\n100|0.002⟨0.00%⟩|0.1⟨0%⟩\n50|0.009⟨0.0%⟩|'15 %"),
            floor(),
            "",
        ),
        Case(mortgages("Exponering|PD (bp)|LGD\n100|20|0.1\n50|90|0.15"), floor(), ""),
        Case(bond("E3", "250^1"), bonds(), ""),
        Case(bank().set("SEK!A6", "Bolån^2)").set("SEK!F4", "1-2 år^3"), bank(), ""),
        Case(bond("C2", "AA¹").set("Kreditspreadrisk!E1", "Marknadsvärde^a"), bonds(), ""),
        Case(bond("E3", "250~"), bonds(), "struck-through Kreditspreadrisk!E3"),
        Case(bank().set("SEK!A6", "Bolån~"), bank(), "struck-through SEK!A6"),
        Case(bank().set("Uppgifter!B6", "1000~"), bank(), "struck-through Uppgifter!B6"),
        Case(bond("A3", "B⊘"), bonds(), "hidden-cells Kreditspreadrisk!E3"),
        Case(bank().set("SEK!A8", "Skulder⊘"), bank(), ""),
    ]
}

fn totals() -> Vec<Case> {
    let floor = "Exponering|PD|LGD|Kommentar\n100|0.002|0.1\n50|0.008|0.16";
    let three = |name: &str| names(&format!("A|Företag|30\nB|Företag|10\n{name}|Företag|25"));
    let swaps = |label: &str| {
        bank().insert("SEK", 11, "Derivat").insert("SEK", 12, "Ränteswappar|9||||-9").insert(
            "SEK",
            13,
            &format!("{label}|5||||-5"),
        )
    };
    let mut cases = vec![
        Case(mortgages(&format!("{floor}\n150|0.004|0.12|Summa")), mortgages(floor), ""),
        Case(bond("A5", "Totalt|Övriga|AA|SEK|420|2.9"), bonds(), ""),
        Case(bond("A5", "||||420"), bonds(), "unlabelled-total Kreditspreadrisk!E5"),
        Case(bond("A5", "Summa||||400"), bonds(), "wrong-total Kreditspreadrisk!E5"),
        Case(bank().insert("SEK", 8, "||300|50||600|||20"), bank(), "unlabelled-total SEK!C8"),
        Case(three("Total AB"), three("C"), ""),
        Case(three("Net Insight"), three("C"), ""),
        Case(
            names("A|Företag|30\nB|Företag|10\nTotal AB|Företag|40"),
            names("A|Företag|30\nB|Företag|10"),
            "total-or-name Namnkoncentration!A4",
        ),
        Case(
            names("A|Företag|30\nA Summa||30\nB|Företag|10\nB Summa||10\nTotalsumma||40"),
            names("A|Företag|30\nB|Företag|10"),
            "",
        ),
        Case(swaps("Total return swaps"), swaps("Ränteswappar"), "unknown-row SEK!A13"),
    ];
    for label in ["S:a", "Tillgångar totalt", "Delsumma", "Grand Total", "Total assets", "Utlåning, summa"]
    {
        cases.push(Case(bank().insert("SEK", 8, &format!("{label}||300|50||600|||20")), bank(), ""));
    }
    cases
}

fn headings() -> Vec<Case> {
    let indexed: String =
        BONDS.lines().enumerate().map(|(index, bond)| format!("\n{index}|{bond}")).collect();
    let (first, others) = BONDS.split_once('\n').unwrap();
    let flows = |below: &str| large_bank().insert(DETAILED, 2, below);
    vec![
        Case(holdings(&format!("|{HOLDINGS}{indexed}")), bonds(), ""),
        Case(holdings(&format!("{HOLDINGS}\n'0010|'0020|'0030|'0040|'0050|'0060\n{BONDS}")), bonds(), ""),
        Case(flows("10⟨0000⟩|20⟨0000⟩|30⟨0000⟩|40⟨0000⟩"), large_bank(), ""),
        Case(flows("10|20|30|40"), large_bank(), "taken-as-codes Detaljerade_Kassaflöden_SEK!A2"),
        Case(
            holdings(&format!("Innehav\n{HOLDINGS}\n{first}\nSida 1 av 2\n\nInnehav\n{HOLDINGS}\n{others}")),
            bonds(),
            "",
        ),
        Case(
            holdings(&format!(
                "Instrument↓2|Emittent↔2||Valuta↓2|Marknads-|Spread-\n|Emittentkategori|Kreditbetyg||värde|duration\n{BONDS}"
            )),
            bonds(),
            "",
        ),
        Case(bank().insert("SEK", 8, &format!("Nominella belopp|{HEADINGS}")), bank(), ""),
        Case(
            holdings(&format!("{HOLDINGS}\n{first}\n\nFöregående år\n{HOLDINGS}\n{others}")),
            bonds(),
            "second-table Kreditspreadrisk!A4",
        ),
        Case(bank().field("Balansomslutning", "1000|950"), bank(), "two-values Uppgifter!B6"),
        Case(bank().field("Balansomslutning", "1000|enligt årsredovisningen"), bank(), ""),
        Case(
            bonds().copy("Kreditspreadrisk", "Kreditspread").without("Kreditspreadrisk"),
            bonds(),
            "sheet-misnamed Kreditspread",
        ),
    ]
}

fn cases() -> Vec<Case> {
    [merges(), units(), formats(), totals(), headings()].into_iter().flatten().collect()
}

/// `file` holds each case's workbook in some format, by the case's number.
fn check_all(scratch: &Scratch, file: impl Fn(usize) -> String) {
    let mut faults = Vec::new();
    for (index, Case(dressed, clean, expected)) in cases().iter().enumerate() {
        scratch.write("clean.xlsx", clean.bytes());
        let (clean, seen) = (scratch.assess("clean.xlsx"), scratch.assess(&file(index)));
        if seen.flags_beyond(&clean).join(", ") != *expected
            || seen.total.is_some() && !seen.has_total_of(&clean)
        {
            faults.push(format!(
                "{}: {seen:?}, expected {:?} and {expected:?} of {:?}",
                file(index),
                clean.total,
                dressed.sheets.last()
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn saved(extension: &str, bytes: impl Fn(&Book) -> Vec<u8>) -> Scratch {
    let scratch = Scratch::new();
    for (index, case) in cases().iter().enumerate() {
        scratch.write(&format!("before/{index}.{extension}"), bytes(&case.0));
    }
    scratch
}

#[test]
fn in_xlsx() {
    check_all(&saved("xlsx", Book::bytes), |index| format!("before/{index}.xlsx"));
}

#[test]
fn in_xlsb() {
    check_all(&saved("xlsb", xlsb), |index| format!("before/{index}.xlsb"));
}

#[test]
fn in_xls_and_ods() {
    let Some(office) = tool(&["soffice", "libreoffice"], "what a person sees in xls and ods") else { return };
    let scratch = saved("xlsx", Book::bytes);
    for format in ["xls", "ods"] {
        resave(&office, &scratch, format);
        check_all(&scratch, |index| format!("after/{index}.{format}"));
    }
}

#[test]
fn a_formula_whose_result_is_an_empty_text_is_an_empty_cell() {
    let Some(office) = tool(&["soffice", "libreoffice"], "empty results") else { return };
    let scratch = Scratch::new();
    scratch.write("clean.xlsx", bank().bytes());
    scratch.write("before/bank.xlsx", bank().set("SEK!G6", r#"=IF(F6>0,"",1)"#).bytes());
    for format in ["xlsx", "xls", "ods"] {
        resave(&office, &scratch, format);
        let clean = scratch.assess("clean.xlsx");
        let outcome = scratch.assess(&format!("after/bank.{format}"));
        assert!(
            outcome.flags_beyond(&clean).is_empty() && outcome.has_total_of(&clean),
            "{format}: {outcome:?}"
        );
    }
}

#[test]
fn a_note_says_how_a_percent_or_a_merged_amount_was_read() {
    let notes =
        assess(&mortgages("Exponering|PD (%)|LGD\n100|0.2|0.1").set("SEK!F6", "600↔2")).findings("note");
    for expected in ["read-as-percent Riskviktsgolv!B1", "merged-across-buckets SEK!F6"] {
        assert!(notes.iter().any(|note| note == expected), "{notes:?}");
    }
}

#[test]
fn a_scaling_format_gives_both_the_stored_and_the_shown_value() {
    let ran = assess(&bank().set("SEK!F6", "600⟨#,##0.0,⟩"));
    assert!(ran.stdout.contains("holds 600, but its format shows 0.6"), "{ran:?}");
}

#[test]
fn formulas_are_doubted_only_if_calculation_was_off_or_unfinished() {
    let saved_with = |book: Book, setting: &str| {
        let bytes = with_replaced(&book.bytes(), "workbook.xml", r#"fullCalcOnLoad="1""#, setting);
        Scratch::new().run_bytes(&bytes, &[]).findings("warning").join(", ")
    };
    let with_formula = |result| bank().set("SEK!F6", &format!("=300+300→{result}"));
    assert_eq!(saved_with(with_formula(600), r#"calcMode="manual""#), "calculation-off SEK!F6");
    assert_eq!(saved_with(with_formula(600), r#"calcCompleted="0""#), "calculation-off SEK!F6");
    assert!(saved_with(with_formula(0), r#"calcMode="manual""#).starts_with("calculation-off SEK!F6"));
    assert_eq!(saved_with(with_formula(600), r#"fullCalcOnLoad="1""#), "");
    assert_eq!(saved_with(bank(), r#"calcMode="manual""#), "");
}
