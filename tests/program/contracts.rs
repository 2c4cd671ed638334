//! `fill`, from a list of contracts to a workbook that `run` accepts.

use std::fs;
use std::io::Cursor;

use calamine::{Data, DataType, Reader, Xlsx};
use proptest::prelude::*;

use crate::support::book::DETAILED;
use crate::support::{Book, Ran, Scratch, assert_close, sample, seeded};

const HEADINGS: &str =
    "Id,Post,Valuta,Nominellt belopp,Ränta,Förfallodag,Referensränta,Marginal,Betalningar per år";
const BOND: &str = "B1,Räntebärande värdepapper,SEK,1000,3.5,2023-12-31,,,1";
const LOAN: &str = "L1,Övrig utlåning,SEK,2500.5,4,2022-06-30,,,2";

fn list(rows: &[&str]) -> String {
    format!("{HEADINGS}\n{}\n", rows.join("\n"))
}

fn fill(scratch: &Scratch, arguments: &[&str]) -> Ran {
    scratch.pelare2([&["fill", "--date", "2021-12-31", "--to", "bank.xlsx", "--json"], arguments].concat())
}

fn fill_from(content: impl AsRef<[u8]>) -> (Scratch, Ran) {
    let scratch = Scratch::new();
    scratch.write("list.csv", content);
    let ran = fill(&scratch, &["list.csv", "--flows", "flows.csv"]);
    (scratch, ran)
}

fn workbook(scratch: &Scratch) -> Vec<u8> {
    fs::read(scratch.path("bank.xlsx")).unwrap()
}

fn workbook_from(content: impl AsRef<[u8]>) -> Vec<u8> {
    let (scratch, ran) = fill_from(content);
    assert_eq!(ran.succeeded().findings("warning"), [""; 0]);
    workbook(&scratch)
}

fn rows_of(workbook: Vec<u8>, sheet: &str) -> Vec<Vec<Data>> {
    let range = Xlsx::new(Cursor::new(workbook)).unwrap().worksheet_range(sheet).unwrap();
    range.rows().map(<[Data]>::to_vec).collect()
}

#[test]
fn every_flow_is_listed_with_its_contract() {
    let (scratch, ran) = fill_from(list(&[BOND, &LOAN.replace("L1", "=L1")]));
    assert_eq!(ran.succeeded().figure("/reconciliation/0/in_workbook"), 2500.5);
    let flows = scratch.read("flows.csv");
    let flows: Vec<Vec<&str>> = flows.lines().skip(1).map(|line| line.split(',').collect()).collect();
    let expected = [
        ("B1", "2022-12-31", 35.0),
        ("B1", "2023-12-31", 1000.0),
        ("B1", "2023-12-31", 35.0),
        ("'=L1", "2022-06-30", 2500.5),
        ("'=L1", "2022-06-30", 50.01),
    ];
    assert_eq!(flows.len(), expected.len());
    for (flow, (id, date, amount)) in flows.iter().zip(expected) {
        assert_eq!([flow[0], flow[4]], [id, date]);
        assert_close(flow[5].parse().unwrap(), amount);
    }
}

#[test]
fn a_list_as_people_save_it_gives_the_same_workbook() {
    let clean = list(&[BOND, LOAN]);
    let swedish = clean.replace(',', ";").replace('.', ",").replace('\n', "\r\n");
    let utf16 = format!("\u{feff}{}", swedish.replace(';', "\t"));
    let forms = [
        encoding_rs::WINDOWS_1252.encode(&swedish.replace("2500", "2 500")).0.into_owned(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        format!("Avtal per årsskiftet\n\n{clean}\n,,,,,,,,\nSumma,,,3500.5,,,,,\n").into(),
        clean.replace("2023-12-31", "45291").replace("3.5,", "3.5 %,").replace('\n', "\r").into(),
        clean.replace("Post,Valuta,Nominellt belopp,Ränta", "Item,Currency,Nominal amount,Rate").into(),
        Book::default()
            .sheet("Blad1", &clean.replace("3.5,", "0.035,").replace(",4,", ",0.04,").replace(',', "|"))
            .bytes(),
    ];
    let expected = workbook_from(&clean);
    for (number, form) in forms.iter().enumerate() {
        assert!(workbook_from(form) == expected, "form {number}");
    }
}

#[test]
fn several_files_and_a_banks_own_words_are_read() {
    let scratch = Scratch::new();
    scratch.write("bonds.csv", list(&[BOND]));
    scratch.write(
        "loans.csv",
        list(&[LOAN]).replace("Övrig utlåning", "Billån").replace("Nominellt belopp", "Saldo"),
    );
    scratch.write("ours.toml", "[rows]\nother_loans = [\"Billån\"]\n[columns]\nnominal = [\"Saldo\"]\n");
    assert_eq!(fill(&scratch, &["bonds.csv", "loans.csv"]).findings("error"), ["list-unreadable"]);
    fill(&scratch, &["bonds.csv", "loans.csv", "--labels", "ours.toml"]).succeeded();
    assert!(workbook(&scratch) == workbook_from(list(&[BOND, LOAN])));
}

#[test]
fn a_bad_row_is_named_and_nothing_is_written() {
    for (row, expected, says) in [
        ("X7,Bolån,SEK,-5,2,2023-01-01,,,", "contract-fault list.csv!D3", "is negative"),
        ("X7,Bolån,SEK,5,2,2021-10-01,,,", "contract-fault list.csv!F3", "over 90 days before"),
        ("X7,Bolån,SEK,5,2,,,,", "contract-fault list.csv!F3", "is missing"),
        ("X7,Bolån,SEK,5,2,2023-01-01,,,5", "contract-fault list.csv!I3", "1, 2, 3, 4, 6 or 12"),
        ("X7,Bolån,SEK,5,250,2023-01-01,,,", "percent-out-of-range list.csv!E3", "in percent"),
        ("X7,Bolån,SEK,fem,2,2023-01-01,,,", "not-a-number list.csv!D3", "fem"),
        ("X7,Båtlån,SEK,5,2,2023-01-01,,,", "unknown-value list.csv!B3", "Båtlån"),
    ] {
        let (scratch, ran) = fill_from(list(&[BOND, row]));
        assert_eq!((ran.status, ran.findings("error")), (Some(1), vec![expected.to_owned()]));
        assert!(ran.json().to_string().contains(says) && ran.stdout.contains("contract X7"), "{ran:?}");
        assert!(!scratch.path("bank.xlsx").exists() && !scratch.path("flows.csv").exists());
    }
    assert_eq!(fill_from(list(&[&format!("\"{BOND}"), LOAN])).1.status, Some(1));
    let late_quote = format!("{}\"{LOAN}\n{BOND}\n", list(&[BOND; 3000]));
    assert_eq!(fill_from(late_quote).1.findings("error"), ["unclosed-quote list.csv!A3002"]);
    let late_comma = format!("{}X7,Bolån,SEK,5,2,5,2023-01-01,,,4\n", list(&[BOND; 3000]));
    assert_eq!(fill_from(late_comma).1.findings("error"), ["extra-fields list.csv!B3002"]);
    assert_eq!(fill_from(list(&[])).1.findings("error"), ["no-contracts list.csv"]);
}

#[test]
fn every_bad_row_is_listed_and_the_terminal_has_a_line_for_each_fault() {
    let mut rows: Vec<String> =
        (0..10_500).map(|number| format!("X{number},Bolån,SEK,fem,2,2023-01-01,,,")).collect();
    rows.extend(["=B1,Båtlån,SEK,5,2,2023-01-01,,,", "B2,Billån,SEK,5,2,2023-01-01,,,"].map(String::from));
    let (scratch, ran) = fill_from(list(&rows.iter().map(String::as_str).collect::<Vec<_>>()));
    let result = ran.json();
    assert_eq!((ran.status, result["findings"].as_array().unwrap().len()), (Some(1), 10_002));
    assert_eq!([&result["findings"][9_999]["id"], &result["findings"][10_001]["id"]], ["X9999", "B2"]);
    assert_eq!([0, 1, 2].map(|index| result["faults"][index]["rows"].clone()), [10_500, 1, 1]);
    assert_eq!(
        [&result["unknown_words"][1]["table"], &result["unknown_words"][1]["word"]],
        ["rows", "Billån"]
    );
    let file = scratch.read("bank.errors.csv");
    assert_eq!(file.lines().count(), 10_003);
    assert!(file.contains("list.csv,,10502,B10502,'=B1,Item,unknown-value,"));

    let told = scratch.pelare2(["fill", "list.csv", "--date", "2021-12-31", "--to", "bank.xlsx"]).stdout;
    assert!(
        told.lines().count() == 4 && told.contains("10,500 rows. The first are X0 (line 2), X1"),
        "{told}"
    );
    scratch.write("list.csv", list(&[BOND]));
    fill(&scratch, &["list.csv"]).succeeded();
    assert!(!scratch.path("bank.errors.csv").exists());
}

#[test]
fn what_is_doubtful_or_left_out_is_said() {
    for (row, severity, expected) in [
        ("X7,Bolån,SEK,5,2,2051-01-01,,,", "warning", "long-fixing list.csv!F2"),
        (
            "X7,Övrig utlåning,SEK,5,2,2023-01-01,EURIBOR 3M,,",
            "warning",
            "rate-of-other-currency list.csv!G2",
        ),
        ("X7,Bolån,SEK,5,0.025,2023-01-01,,,", "warning", "tiny-rates list.csv!E2"),
        ("X7,Bolån,SEK,5,2,2023-01-01,,,\nSumma,,,5,,,,,", "note", "total-left-out list.csv!B3"),
    ] {
        assert_eq!(fill_from(list(&[row])).1.succeeded().findings(severity), [expected]);
    }
    let ran = fill_from("Post,Valuta,Nominellt belopp,Förfallodag,Förfallen\nBolån,SEK,70,2023-01-01,\nBolån,SEK,5,2020-01-01,Ja\n").1;
    assert_eq!(ran.findings("note"), ["non-performing-left-out list.csv!E3"]);
    let figures = ["listed", "non_performing", "in_workbook"]
        .map(|key| ran.figure(&format!("/reconciliation/0/{key}")));
    assert_eq!(figures, [75.0, 5.0, 70.0]);

    let book = Book::default()
        .sheet("Lån", "Post|Valuta|Nominellt belopp\nEget kapital|SEK|5")
        .sheet("Swappar", "Typ|Summa\nIRS|9");
    assert_eq!(fill_from(book.bytes()).1.findings("warning"), ["no-contracts-on-sheet Swappar"]);
}

#[test]
fn a_workbook_is_replaced_only_by_force_and_has_whole_units() {
    let (scratch, _) = fill_from(list(&[BOND]));
    let first = workbook(&scratch);
    scratch.write("list.csv", list(&[LOAN]));
    fill(&scratch, &["list.csv"]).failed_with("--force");
    fill(&scratch, &["list.csv", "--force", "--cover", "Enhet=Miljoner"]).failed_with("whole");
    assert!(workbook(&scratch) == first);
    fill(&scratch, &["list.csv", "--force"]).succeeded();
    assert!(workbook(&scratch) != first);
}

#[test]
fn a_list_of_many_pieces_is_read_whole_and_alike_on_every_run() {
    let scratch = Scratch::new();
    let row =
        |number| format!("\"{number} {:200}\n\",Tidsbunden inlåning,SEK,{number},2.17,2022-12-31,,,1\n", "x");
    scratch.write("list.csv", format!("{HEADINGS}\n{}", (1..=20_000).map(row).collect::<String>()));
    let [first, second] = [(); 2].map(|()| {
        let ran = fill(&scratch, &["list.csv", "--force"]).succeeded();
        assert_eq!(ran.figure("/reconciliation/0/in_workbook"), 20_000.0 * 20_001.0 / 2.0);
        workbook(&scratch)
    });
    assert!(first == second);
}

#[test]
fn the_sample_list_reads_back_with_no_finding_about_what_was_filled_in() {
    for language in ["sv", "en"] {
        let scratch = Scratch::new();
        let (list, market) = (sample("91009-skissbanken-avtal-2025.csv"), sample("market.csv"));
        let cover = ["Institut=Skissbanken AB", "Institutnummer=91009", "Storleksklass=Stor"]
            .map(|field| ["--cover", field]);
        let arguments =
            ["fill", &list, "--date", "2025-12-31", "--to", "bank.xlsx", "--lang", language, "--json"];
        assert_eq!(
            scratch.pelare2([&arguments, cover.as_flattened()].concat()).succeeded().all_findings("warning"),
            [""; 0]
        );
        let ran = scratch.pelare2(["run", "bank.xlsx", "--market", &market, "--json"]).succeeded();
        assert_eq!(ran.json()["market_risk"]["basis"], "detailed");
        let about_a_sheet: Vec<String> =
            ran.all_findings("warning").into_iter().filter(|finding| finding.contains('!')).collect();
        assert!(
            about_a_sheet.len() == 1 && about_a_sheet[0].starts_with("non-performing-unweighed"),
            "{about_a_sheet:?}"
        );
    }
}

prop_compose! {
    fn any_row()(
        item in prop::sample::select(vec!["Övrig utlåning", "Emitterade värdepapper", "Ränteswappar"]),
        nominal in 1..1_000_000,
        (year, month, day) in (2022..2050, 1..=12, 1..=28),
        index in prop::sample::select(vec![",", "STIBOR 3M,0.5", "SWESTR,1"]),
        payments in prop::sample::select(vec![1, 2, 4, 12]),
    ) -> String {
        format!("A1,{item},SEK,{nominal},3,{year}-{month:02}-{day:02},{index},{payments}")
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn buckets_and_detailed_sheets_agree(rows in prop::collection::vec(any_row(), 1..12)) {
        let (scratch, ran) = fill_from(list(&rows.iter().map(String::as_str).collect::<Vec<_>>()));
        ran.succeeded();
        let filled = workbook(&scratch);
        let sum = |cells: &[Data]| cells.iter().filter_map(DataType::get_float).sum::<f64>();
        let in_buckets: f64 = rows_of(filled.clone(), "SEK").iter().map(|row| match row[0].get_string() {
            Some("Övrig utlåning" | "Ränteswappar") => sum(&row[1..14]),
            Some("Emitterade värdepapper") => -sum(&row[1..14]),
            _ => 0.0,
        }).sum();
        let by_date: f64 = rows_of(filled, DETAILED).iter().filter(|row| row[1].is_datetime())
            .map(|row| sum(&row[2..3]) - sum(&row[3..5]) + sum(&row[5..6])).sum();
        prop_assert!(by_date != 0.0 && (in_buckets - by_date).abs() < 1e-4, "{in_buckets} and {by_date}");
    }
}
