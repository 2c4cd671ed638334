//! Lists of contracts as banks really export them: odd rows, doubts and forms.

use proptest::prelude::*;
use rust_xlsxwriter::Format;

use crate::support::flows::{assert_same_flows, sums};
use crate::support::{Book, Ran, Scratch, assert_close, seeded};

const HEADINGS: &str = "Id;Post;Valuta;Nominellt belopp;Ränta;Förfallodag;Nästa ränteändring;Räntebindning;\
    Referensränta;Marginal;Betalningar per år;Amortering;Amorteringsbelopp;Restvärde;Startdag;Förfallen";
const MORTGAGE: &str = "B1;Bolån;SEK;1000000;3;2050-06-28;2024-06-28;Fast;;;12;Rak";

fn fill_all(lists: &[&[u8]]) -> (Scratch, Ran) {
    let scratch = Scratch::new();
    let names: Vec<String> = (1..=lists.len()).map(|number| format!("{number}.csv")).collect();
    names.iter().zip(lists).for_each(|(name, list)| scratch.write(name, list));
    let options = ["fill", "--date", "2021-12-31", "--to", "bank.xlsx", "--flows", "flows.csv", "--json"];
    let ran = scratch.pelare2(options.into_iter().chain(names.iter().map(String::as_str)));
    (scratch, ran)
}

fn fill(list: impl AsRef<[u8]>) -> (Scratch, Ran) {
    fill_all(&[list.as_ref()])
}

fn with_mortgage(rows: &str) -> String {
    format!("{HEADINGS}\n{MORTGAGE}\n{rows}\n")
}

fn flows_of(list: impl AsRef<[u8]>) -> String {
    let (scratch, ran) = fill(list);
    ran.succeeded();
    scratch.read("flows.csv")
}

fn codes(ran: &Ran, severity: &str) -> String {
    let findings = ran.all_findings(severity);
    findings.iter().filter_map(|finding| finding.split(' ').next()).collect::<Vec<_>>().join(" ")
}

#[test]
fn an_odd_row_is_entered_as_its_tidy_twin_and_gets_one_finding() {
    let cases = [
        ("X;Båtlån;kr;0;fem;1999-01-01", "", "note", "zero-balances"),
        ("X;Bolån;SEK;-500;3;2030-01-01", "X;Bolån;SEK;-500", "note", "negative-balances"),
        (
            "X;Övrig utlåning;SEK;50;3;2021-10-02",
            "X;Övrig utlåning;SEK;50;;2022-01-01",
            "note",
            "due-contracts",
        ),
        (
            "X;Bolån;SEK;50;3;2023-01-01;2021-12-31;Rörlig",
            "X;Bolån;SEK;50;3;2023-01-01;2022-03-31",
            "note",
            "repricing-not-needed",
        ),
        (
            "X;Bolån;SEK;50;3;2023-01-01;2021-11-30;Fast",
            "X;Bolån;SEK;50;3;2023-01-01;2022-01-01",
            "warning",
            "repricing-passed",
        ),
        (
            "X;Bolån;SEK;50;3;2030-01-01;2022-05-01;Rörlig",
            "X;Bolån;SEK;50;3;2030-01-01;2022-03-31",
            "warning",
            "repricing-too-late",
        ),
        (MORTGAGE, "", "warning", "duplicate-rows"),
        ("X;Obligationsterminer;SEK;50;3;2030-01-01;;;;;;;;;2021-12-31", "", "warning", "settled-futures"),
        (
            "X;Bolån;SEK;50;3;;2024-01-01;;;;12;Annuitet",
            "X;Bolån;SEK;50;3;2024-01-01;;;;;12",
            "warning",
            "no-amortisation",
        ),
        (
            "X;Bolån;SEK;50;3;2024-01-01;;;;;12;Ingen;1",
            "X;Bolån;SEK;50;3;2024-01-01;;;;;12",
            "warning",
            "instalment-not-used",
        ),
        (
            "X;Bolån;SEK;50;3;2024-01-01;;;;;12;Rak;;60",
            "X;Bolån;SEK;50;3;2024-01-01;;;;;12",
            "warning",
            "residual-too-large",
        ),
        ("X;Bolån;SEK;50;NULL;2024-01-01", "X;Bolån;SEK;50;0;2024-01-01", "warning", "rates-missing"),
        ("X;Bolån;SEK;50;;2024-01-01", "X;Bolån;SEK;50;0;2024-01-01", "warning", "rates-missing"),
        (
            "X;Bolån;SEK;50;3;;;;STIBOR 3M",
            "X;Bolån;SEK;50;3;2022-03-31;;;STIBOR 3M",
            "warning",
            "basis-risk-missing",
        ),
        (
            "X;Bolån;SEK;50;3;2023-01-01\nNULL;Bolån;SEK;1000050;NULL",
            "X;Bolån;SEK;50;3;2023-01-01",
            "warning",
            "taken-as-total",
        ),
        ("Summa konton;Eget kapital;SEK;50", "X;Eget kapital;SEK;50", "warning", "taken-as-contract"),
        (";Summa;;999000", "", "warning", "wrong-total"),
        (
            "X;Bolån;SEK;1200;12;2024-01-01;;;;;12;Annuitet;11",
            "X;Bolån;SEK;1200;12;2024-01-01;;;;;12",
            "warning",
            "",
        ),
        (
            "X;Bolån;SEK;1200;3;2024-01-01;;;;;Kvartalsvis;Rak;0",
            "X;Bolån;SEK;1200;3;2024-01-01;;;;;4",
            "warning",
            "",
        ),
    ];
    for (odd, tidy, severity, code) in cases {
        let (scratch, ran) = fill(with_mortgage(odd));
        let ran = ran.succeeded();
        assert_eq!(codes(&ran, severity), code, "{odd}");
        let expected = match tidy {
            "X;Bolån;SEK;-500" => flows_of(with_mortgage("")) + ",SEK,mortgages,nominal,2022-01-01,-500\n",
            _ => flows_of(with_mortgage(tidy)),
        };
        assert_same_flows(&scratch.read("flows.csv"), &expected, odd);
        for line in ran.json()["reconciliation"].as_array().unwrap() {
            let figure = |key: &str| line[key].as_f64().unwrap();
            assert!((figure("listed") - figure("left_out") - figure("in_workbook")).abs() < 1e-6, "{odd}");
        }
    }
}

#[test]
fn a_doubt_is_a_warning_that_the_workbook_keeps_without_ids() {
    let swap = |fixed: &str, floating: &str| {
        format!("Hemlig1;Ränteswappar;SEK;{fixed};2025-01-01\nHemlig2;Ränteswappar;SEK;{floating}")
    };
    let cases = [
        ("Hemlig1;Tidsbunden inlåning;SEK;50;25;2023-01-01".to_owned(), "high-rates"),
        ("Hemlig1;Övrig utlåning;SEK;50;0,045;2023-01-01".to_owned(), "tiny-rates"),
        ("Hemlig1;Bolån;SEK;50;3;2030-01-01;;;STIBOR 3M;85".to_owned(), "high-margins"),
        ("Hemlig1;Bolån;SEK;50;3;2099-12-31;;Fast".to_owned(), "endless-fixing"),
        ("Hemlig1;Bolån;SEK;50;3;2056-01-01;NULL;Bunden".to_owned(), "long-fixing"),
        ("Hemlig1;Icke tidsbunden inlåning;SEK;50;1;31-DEC-99".to_owned(), "endless-fixing"),
        ("Hemlig1;Bolån;SEK;900000;0,031;2023-01-01".to_owned(), "tiny-rates"),
        ("Hemlig1;Övrig utlåning;SEK;50;3;2028-01-01".to_owned(), "long-fixing"),
        ("Hemlig1;Bolån;SEK;50 EUR;3;2023-01-01".to_owned(), "amount-in-other-currency"),
        (swap("100;2", "100;1;2025-01-01;;;STIBOR 3M"), "legs-do-not-net"),
        (swap("-100;2", "100;1;2025-01-01"), "few-indexed-legs"),
        (swap("-100;", "100;1;2025-01-01;;;STIBOR 3M"), "leg-without-rate"),
        (swap("-100;2", "100;1;2025-01-01;;;STIBOR 3M"), ""),
        ("Hemlig1;Bolån;SEK;50000;3;2028-01-01".to_owned(), ""),
    ];
    for (rows, code) in cases {
        let (scratch, ran) = fill(with_mortgage(&rows));
        assert_eq!(codes(&ran.succeeded(), "warning"), code, "{rows}");
        for language in ["en", "sv"] {
            let checked = scratch.pelare2(["check", "bank.xlsx", "--json", "--lang", language]).succeeded();
            let kept: Vec<String> =
                checked.all_findings("warning").into_iter().filter(|it| it.contains("Underlagets")).collect();
            assert_eq!(
                kept.join(""),
                if code.is_empty() { String::new() } else { format!("{code} Underlagets_Varningar!A5") }
            );
            assert!(!checked.stdout.contains("Hemlig"));
        }
    }
}

#[test]
fn what_only_a_whole_list_shows_is_doubted() {
    let clean = with_mortgage("B2;Bolån;SEK;5;3;2023-01-01;;Fast");
    assert_eq!(codes(&fill(format!("{clean}B3;Bolån;SEK;5;3;2023-01-01")).1, "warning"), "list-cut-off");
    assert_eq!(codes(&fill(format!("{clean}\n(2 rows affected)")).1, "warning"), "");
    let in_euros = fill("Post;Nominellt belopp (EUR)\nEget kapital;5\n").1;
    assert_eq!(
        (codes(&in_euros, "warning"), &in_euros.json()["reconciliation"][0]["currency"]),
        ("no-currency-column".into(), &"EUR".into())
    );
    let next_month = clean.replace("1000000", "998000").replace(";5;", ";4;");
    assert_eq!(codes(&fill_all(&[clean.as_bytes(), next_month.as_bytes()]).1, "warning"), "lists-overlap");

    let half_read = Book::default()
        .sheet("Lån", "Post|Valuta|Nominellt belopp|Förfallodag\nBolån|SEK|5|28/12/2023\nBolån|SEK|6");
    let half_read = half_read.bytes_with("Lån", |sheet| {
        sheet.write_number_with_format(2, 3, 44_989, &Format::new().set_num_format("yyyy-mm-dd")).unwrap();
    });
    assert_eq!(codes(&fill(half_read).1, "warning"), "dates-swapped");
    let in_percent = Book::default().sheet("Lån", "Post|Valuta|Nominellt belopp|Ränta|Förfallodag\nBolån|SEK|100|0.5|2022-12-31\nBolån|SEK|100|2|2022-12-31");
    let (scratch, ran) = fill(in_percent.bytes());
    assert_eq!(codes(&ran, "note"), "rates-in-percent");
    let bonds =
        "Post|Valuta|Nominellt belopp|Ränta|Förfallodag\nRäntebärande värdepapper|SEK|100|0.125|2022-12-31";
    assert_eq!(
        codes(&fill(in_percent.sheet("Obl (tkr)", bonds).bytes()).1, "warning"),
        "other-unit rates-in-two-forms"
    );
    for (title, warning) in
        [("Uttag per 2021-09-30", "list-from-earlier-date"), ("Lån 2021-01-01 till 2021-12-30", "")]
    {
        assert_eq!(codes(&fill(format!("{title}\n{clean}")).1, "warning"), warning);
    }
    assert_close(sums(&scratch.read("flows.csv"))["SEK mortgages coupon 2022-12-31"], 2.5);
}

#[test]
fn the_last_row_may_show_how_to_read_the_first() {
    let filler: String = (0..3000).map(|number| format!("K{number};Eget kapital;SEK;1\n")).collect();
    let list = |first: &str, last: &str| format!("{HEADINGS}\n{first}\n{filler}{last}\n");
    let expected = flows_of(list("B1;Bolån;SEK;250000;3;2023-04-03", "B2;Bolån;SEK;5,5;3;2023-04-13"));
    let found = flows_of(list("B1;Bolån;SEK;250.000;3;03/04/2023", "B2;Bolån;SEK;5,5;3;13/04/2023"));
    assert_same_flows(&found, &expected, "conventions");
    assert_eq!(
        codes(&fill(list("1001.1;Bolån;SEK;250.000;3;2023-04-03", "")).1, "error"),
        "ambiguous-number"
    );
}

#[test]
fn what_could_hide_a_contract_is_an_error() {
    let cases = [
        ("Id,Post,Valuta,Nominellt belopp\nE1,Eget kapital,SEK,5", "missing-input"),
        ("Lånenr;Produkt;Valuta;Saldo\nE1;Eget kapital;SEK;5", "unknown-value"),
        ("Summa Equity;;SEK;5;3;2023-01-01", "missing-input"),
        ("X;Bolån;SEK;-20000;3;2023-01-01", "contract-fault"),
        ("X;Bolån;SEK;50;3;2023-01-01;;;;;;;1", "contract-fault"),
        ("X;Bolån;SEK;50;3;2023-01-01;;;;;Vid förfall", "contract-fault"),
        ("X;Bolån;SEK;50;3;5", "not-a-date"),
    ];
    for (rows, code) in cases {
        assert!(codes(&fill(with_mortgage(rows)).1, "error").contains(code), "{rows}");
    }
    assert_eq!(codes(&fill(format!("{MORTGAGE}\n{}", with_mortgage(""))).1, "error"), "no-table");
}

#[test]
fn a_labels_file_can_give_our_own_headings_another_meaning_or_none() {
    let own = "Lånenr;Kategori;Valuta;Belopp;Ränta;Villkorsändringsdag;Nästa ränteändring;Betalningar per år;Amortering;Kund\n\
               B1;Villa;SEK;1000;3;2030-01-01;2023-01-01;12;10;Anna\n";
    let (scratch, ran) = fill(own);
    let unknown = ran.json()["unknown_words"].clone();
    assert_eq!([&unknown[1]["word"], &unknown[1]["samples"][0]], ["Kategori", "Villa"]);
    let taught = "[rows]\nmortgages = ['Villa']\n[columns]\ncontract_id = ['Lånenr']\nitem = ['Kategori']\nnominal = ['Belopp']\ninstalment = ['Amortering']\n";
    let options = [
        "fill",
        "1.csv",
        "--date",
        "2021-12-31",
        "--to",
        "bank.xlsx",
        "--flows",
        "flows.csv",
        "--labels",
        "ours.toml",
        "--force",
        "--json",
    ];
    scratch.write("ours.toml", taught);
    let ran = scratch.pelare2(options).succeeded();
    assert!(ran.json()["findings"][0]["message"].as_str().unwrap().contains("“Villkorsändringsdag”, “Kund”"));
    scratch.write("ours.toml", format!("{taught}ignored = ['Kund', 'Villkorsändringsdag']\n"));
    assert_eq!(codes(&scratch.pelare2(options).succeeded(), "warning"), "");
    let twin = format!("{HEADINGS}\nB1;Bolån;SEK;1000;3;;2023-01-01;;;;12;;10\n");
    assert_same_flows(&scratch.read("flows.csv"), &flows_of(twin), "taught");
}

#[test]
fn a_ledgers_signs_and_its_own_date_for_no_end_can_be_taught() {
    let list = |deposit: &str, no_end: &str| {
        format!(
            "Post;Valuta;Saldo;Ränta;Förfallodag\nBolån;SEK;70;3;2023-01-01\nTidsbunden inlåning;SEK;{deposit};2;2023-01-01\nIcke tidsbunden inlåning;SEK;{deposit};1;{no_end}\n"
        )
    };
    let (scratch, _) = fill(list("-50", "31-DEC-99") + "Summa;;-30\n");
    scratch.write("ours.toml", "[columns]\nledger_balance = ['Saldo']\n[clues]\nno_date = ['31-DEC-99']\n");
    let ran = scratch.pelare2([
        "fill",
        "1.csv",
        "--date",
        "2021-12-31",
        "--to",
        "bank.xlsx",
        "--flows",
        "flows.csv",
        "--labels",
        "ours.toml",
        "--json",
    ]);
    assert_eq!(codes(&ran.succeeded(), "warning"), "");
    assert_same_flows(
        &scratch.read("flows.csv"),
        &flows_of(list("50", "4712-12-31").replace("Saldo", "Nominal")),
        "signs",
    );
}

#[test]
fn a_unit_governs_what_it_stands_over() {
    let row = |amounts: &str| format!("Övrig utlåning;SEK;3;2023-12-31;12;{amounts}\n");
    let headings = "Post;Valuta;Ränta;Förfallodag;Betalningar per år;Nominellt belopp;Amorteringsbelopp\n";
    let expected = flows_of(format!("{headings}{}", row("900000;2000")));
    for list in [
        format!("Lån, belopp i tkr\n{headings}{}", row("900;2")),
        format!("{headings}{}\nAlla belopp i tkr\n", row("900;2")),
        format!("{}{}", headings.replace("belopp;", "belopp (tkr);"), row("900;2000")),
        format!("{headings};;%;;;mkr;tkr\n{}", row("0,9;2")),
        format!("sep=;\n{headings}{}", row("900 000,00 kr;2 tkr")),
        format!(
            ";;;;Betalningar;Nominellt;\nPost;Valuta;Ränta;Förfallodag;per år;belopp;Amorteringsbelopp\n{}",
            row("900000;2000")
        ),
    ] {
        assert_same_flows(&flows_of(&list), &expected, &list);
    }
    let in_format = Book::default().sheet(
        "Lån",
        &format!("{headings}{}", row("|2000"))
            .replace(';', "|")
            .replace("|||", "||")
            .replace("|3|", "|0.03|"),
    );
    let in_format = in_format.bytes_with("Lån", |sheet| {
        sheet.write_number_with_format(1, 5, 900, &Format::new().set_num_format("0 \"tkr\"")).unwrap();
    });
    assert_same_flows(&flows_of(in_format), &expected, "format");
}

#[test]
fn non_performing_assets_go_on_the_cover_in_kronor() {
    let rows = "N1;Bolån;SEK;7000;;2021-12-01;;;;;;;;;;Ja\nN2;Bolån;EUR;100;;2019-01-01;;;;;;;;;;1\nN3;Bolån;GBP;100;;;;;;;;;;;;1";
    let (scratch, ran) = fill(with_mortgage(rows));
    assert_eq!(codes(&ran.succeeded(), "warning"), "non-performing-without-rate");
    assert!(
        codes(&scratch.pelare2(["check", "bank.xlsx", "--json"]).succeeded(), "warning")
            .contains("non-performing-unweighed")
    );
    // With 10 kronor to the euro they are 8,000, which is 2 % of 400,000.
    for (total_assets, status) in [("400000", 1), ("400001", 0)] {
        let cover = format!("Balansomslutning={total_assets}");
        scratch
            .pelare2([
                "fill",
                "1.csv",
                "--date",
                "2021-12-31",
                "--to",
                "bank.xlsx",
                "--force",
                "--cover",
                &cover,
            ])
            .succeeded();
        assert_eq!(scratch.pelare2(["check", "bank.xlsx"]).status, Some(status));
    }
}

const ORDERS: [[usize; 8]; 2] = [[0, 1, 2, 3, 4, 5, 6, 7], [3, 5, 1, 0, 7, 2, 6, 4]];
const COLUMNS: [&str; 8] =
    ["Id", "Post", "Valuta", "Nominellt belopp", "Ränta", "Förfallodag", "Räntebindning", "Amortering"];

prop_compose! {
    fn any_contract()(
        id in prop::sample::select(vec!["A1", "A2", "Summa Equity 4", "Total-EUR", ""]),
        item in prop::sample::select(vec!["Bolån", "Tidsbunden inlåning", "Ränteswappar"]),
        currency in prop::sample::select(vec!["SEK", "EUR"]),
        nominal in prop::sample::select(vec![0, 100, 200, 300, 4711]),
        rate in prop::sample::select(vec!["2.5", "4", "NULL", ""]),
        (year, day) in (2022..2030, 1..=28),
        rate_type in prop::sample::select(vec!["Fast", "Rörlig", "NULL"]),
        amortisation in prop::sample::select(vec!["Rak", "Annuitet", ""]),
    ) -> [String; 8] {
        [id, item, currency, &nominal.to_string(), rate, &format!("{year}-06-{day:02}"), rate_type, amortisation].map(String::from)
    }
}

prop_compose! {
    /// With `|` between its cells.
    fn any_export()(
        title in prop::sample::select(vec!["", "Utlåning per årsskiftet\n", "Belopp i tkr\n", "Uttag ur lånesystemet, mkr\n\n"]),
        order in prop::sample::select(&ORDERS[..]),
        unit in prop::sample::select(vec!["", " (tkr)"]),
        contracts in prop::collection::vec(any_contract(), 1..8),
        has_total: bool,
    ) -> String {
        let line = |cells: &[String; 8]| order.map(|index| cells[index].as_str()).join("|") + "\n";
        let headings = COLUMNS.map(|name| name.replace("belopp", &format!("belopp{unit}")));
        let total = ["Summa", "", "", "1234", "", "", "", ""].map(String::from);
        let lines = [&headings].into_iter().chain(&contracts).chain(has_total.then_some(&total));
        format!("{title}{}", lines.map(line).collect::<String>())
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_same_rows_give_the_same_flows_as_csv_and_as_a_workbook(exports in prop::collection::vec(any_export(), 1..4)) {
        let rows = format!("{}Id|Post|Valuta|Nominellt belopp\nE1|Eget kapital|SEK|7\n", exports.concat());
        let (as_text, as_sheet) = (fill(rows.replace('|', ";")), fill(Book::default().sheet("Lista", &rows).bytes()));
        assert_same_flows(&as_text.0.read("flows.csv"), &as_sheet.0.read("flows.csv"), &rows);
        prop_assert_eq!(codes(&as_text.1, "warning"), codes(&as_sheet.1, "warning"));
    }
}

#[test]
fn a_heading_that_is_taught_with_its_unit_keeps_the_unit() {
    let scratch = Scratch::new();
    scratch.write("list.csv", "Post;Valuta;SALDO (tkr);Ränta;Förfallodag\nBolån;SEK;900;3;2030-06-30\n");
    scratch.write("ours.toml", "[columns]\nnominal = ['SALDO (tkr)']\n");
    let arguments =
        ["fill", "list.csv", "--date", "2025-12-31", "--to", "bank.xlsx", "--labels", "ours.toml"];
    let printed = scratch.pelare2(arguments).succeeded().stdout;
    assert!(printed.contains("900,000"), "{printed}");
}

#[test]
fn a_unit_is_read_as_zeros_and_beside_the_headings() {
    let list = |title: &str, note: &str, amount: &str| {
        format!(
            "{title}\nPost;Valuta;Nominellt belopp;Ränta;Förfallodag{note}\nBolån;SEK;{amount};3;2023-06-30\n"
        )
    };
    let expected = flows_of(list("", "", "5000"));
    for title in ["Belopp x 1000", "SEK x 1 000", "SEK 000", "Amounts in 000s", "Belopp i 1 000 kr"] {
        assert_same_flows(&flows_of(list(title, "", "5")), &expected, title);
    }
    assert_same_flows(&flows_of(list("", ";;Belopp i tkr", "5")), &expected, "beside");
    assert_same_flows(&flows_of(list("Lån över 1 000 kr", "", "5000")), &expected, "an amount");
    let column = list("", ";Belopp i tkr", "5000").replace("06-30", "06-30;5");
    assert_same_flows(&flows_of(column), &expected, "a column");
}

#[test]
fn a_title_of_another_date_or_currency_gets_a_warning() {
    let list = with_mortgage("E1;Bolån;EUR;500;3;2023-06-30");
    let cases = [
        (
            "list-from-earlier-date",
            "Lån per 30 september 2021|Lån Q3 2021|2021 kv 3|Tredje kvartalet 2021|Juni 2021",
        ),
        ("amount-in-other-currency", "Alla belopp omräknade till SEK|Alla belopp i SEK"),
        ("", "Lån Q4 2021|December 2021|Lån sedan mars 2020|Ej omräknade till SEK"),
    ];
    for (warning, titles) in cases {
        for title in titles.split('|') {
            assert_eq!(codes(&fill(format!("{title}\n{list}")).1, "warning"), warning, "{title}");
        }
    }
    let second = format!("{list}\nPer 2021-09-30\n{HEADINGS}\nB2;Bolån;SEK;500;3;2023-06-30\n");
    assert_eq!(codes(&fill(second).1, "warning"), "list-from-earlier-date");
    assert_eq!(codes(&fill(format!("{list}Mall ändrad 2020-01-01\n")).1, "warning"), "");
}

#[test]
fn an_of_which_row_with_an_item_is_not_added() {
    let (alone, with) = (flows_of(with_mortgage("")), |id| {
        flows_of(with_mortgage(&format!("{id};Bolån;SEK;500;3;2023-06-30")))
    });
    assert_same_flows(&with("varav gröna"), &alone, "a part");
    assert_same_flows(&with("Varavägen 3"), &with("B2"), "a name");
}

#[test]
fn terms_that_do_not_fit_the_balance_or_the_item_get_a_warning() {
    let cases = [
        ("X;Bolån;SEK;400000;3;2040-01-01;2024-01-01;Fast;;;12;Rak;500000", "instalment-too-large"),
        ("X;Bolån;SEK;400;3;2040-01-01;2024-01-01;Fast;;;12;Rak;500", ""),
        ("X;Icke tidsbunden inlåning;SEK;500;2;2023-10-01;;Fast", "fixed-term-under-open-item"),
        ("X;Icke tidsbunden inlåning;SEK;500;2;2023-10-01", ""),
    ];
    for (row, warning) in cases {
        assert_eq!(codes(&fill(with_mortgage(row)).1, "warning"), warning, "{row}");
    }
}
