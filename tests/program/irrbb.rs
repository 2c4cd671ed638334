//! `fill` from the EBA's IRRBB return.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{DataType, Reader, Xlsx};

use crate::support::book::sound_bank;
use crate::support::{Ran, Scratch, in_project, sample, zipped};
use crate::watching::{Watcher, wait_for};

/// The files of a package, by name.
#[derive(Clone)]
struct Return(BTreeMap<String, String>);

const MILLION: f64 = 1e6;

impl Return {
    /// For [`sound_bank`]: 9,000 million of loans in two to three years, and as much in deposits.
    fn sound() -> Self {
        let report = r#"{"documentInfo":{"extends":["http://www.eba.europa.eu/eu/fr/xbrl/crr/fws/irrbb/4.2/mod/irrbb.json"]}}"#;
        let files = [
            ("report.json", report),
            (
                "parameters.csv",
                "name,value\nentityID,rs:70001.CON\nrefPeriod,2022-12-31\nbaseCurrency,iso4217:SEK\n",
            ),
            ("FilingIndicators.csv", "templateID,reported\nJ_01.00,true\nJ_03.00,true\nJ_06.00,true\n"),
        ];
        let empty = Self(files.map(|(name, text)| (name.to_owned(), text.to_owned())).into());
        let rows = [
            (50, 150, 3000.0),
            (50, 330, 6000.0),
            (10, 150, 3000.0),
            (10, 330, 6000.0),
            (270, 320, 9000.0),
            (200, 320, 9000.0),
        ];
        rows.into_iter()
            .fold(empty, |filed, (row, column, amount)| filed.fact("06.00.a", (row, column), amount, "SEK"))
    }

    fn fact(mut self, table: &str, (row, column): (u16, u16), millions: f64, currency: &str) -> Self {
        let template = match &table[..2] {
            "01" => "J 01".to_owned(),
            "02" | "03" => "J 02-03".to_owned(),
            _ => format!("J 05-07 {}", &table[6..]),
        };
        let datapoints = std::fs::read_to_string(in_project("src/data/eba_datapoints.csv")).unwrap();
        let id = datapoints
            .lines()
            .find_map(|line| line.strip_prefix(&format!("{template},{row:04},{column:04},")))
            .unwrap();
        let file = self.0.entry(format!("j_{table}.csv")).or_insert("SCI,datapoint,factValue\n".to_owned());
        *file += &format!("eba_CU:{currency},{id},{}\n", millions * MILLION);
        self
    }

    fn with(mut self, file: &str, old: &str, new: &str) -> Self {
        assert!(self.0[file].contains(old));
        self.0.insert(file.to_owned(), self.0[file].replacen(old, new, 1));
        self
    }

    fn bytes(&self) -> Vec<u8> {
        zipped(self.0.iter().map(|(name, text)| (format!("paket/reports/{name}"), text.clone().into_bytes())))
    }
}

fn fill(scratch: &Scratch, package: Vec<u8>, options: &[&str]) -> Ran {
    scratch.write("irrbb.zip", package);
    scratch.pelare2([&["fill", "irrbb.zip", "--to", "bank.xlsx", "--force", "--json"], options].concat())
}

fn check(scratch: &Scratch, options: &[&str]) -> Ran {
    scratch.pelare2([&["check", "bank.xlsx", "--json"], options].concat()).succeeded()
}

fn codes(ran: &Ran, severity: &str) -> Vec<String> {
    ran.all_findings(severity).iter().map(|finding| finding.split(' ').next().unwrap().to_owned()).collect()
}

/// A row's amounts in millions by their buckets' headings, and what it says of its origin.
fn row_of(scratch: &Scratch, sheet: &str, label: &str) -> (Vec<(String, f64)>, String) {
    let bytes = std::fs::read(scratch.path("bank.xlsx")).unwrap();
    let range = Xlsx::new(Cursor::new(bytes)).unwrap().worksheet_range(sheet).unwrap();
    let find = |label: &str| range.rows().find(|row| row[0] == label).unwrap();
    let (headings, row) = (find("Nominella belopp"), find(label));
    let amounts = (1..=19)
        .filter_map(|column| Some((headings[column].to_string(), row[column].get_float()? / MILLION)));
    (amounts.collect(), row[21].to_string())
}

#[test]
fn each_row_goes_to_its_item_with_its_sign_and_says_where_it_came_from() {
    let filed = Return::sound()
        .fact("06.00.a", (140, 70), 5.0, "x46")
        .fact("06.00.a", (470, 80), 7.0, "x46")
        .fact("06.00.a", (530, 250), -2.0, "x46")
        .fact("06.00.a", (530, 130), 1.0, "x46")
        .fact("06.00.a", (530, 380), 3.0, "x46")
        .fact("06.00.b", (270, 140), 9000.0, "SEK")
        .fact("06.00.b", (50, 70), 9000.0, "SEK")
        .fact("01.00", (40, 10), -150.0, "x1");
    let scratch = Scratch::new();
    assert_eq!(
        fill(&scratch, filed.bytes(), &[]).succeeded().figure("/own_figures/total/parallel_up"),
        -150.0 * MILLION
    );
    let amounts = |pairs: &[(&str, f64)]| {
        pairs.iter().map(|(bucket, amount)| (bucket.to_string(), *amount)).collect::<Vec<_>>()
    };
    let (swaps, origin) = row_of(&scratch, "XXX", "Ränteswappar");
    assert_eq!(
        swaps,
        amounts(&[("0-1 dag", 5.0), ("1 dag-1 mån", -7.0), ("1-1,5 år", 4.0), (">20 år", -2.0)])
    );
    assert_eq!(origin, "J 06.00.a rad 0140, J 06.00.a rad 0470 med omvänt tecken, J 06.00.a rad 0530");
    assert_eq!(
        row_of(&scratch, "SEK", "Övrig utlåning").0,
        amounts(&[("1 dag-1 mån", 6000.0), ("2-3 år", 3000.0)])
    );
    assert_eq!(
        row_of(&scratch, "SEK", "Icke tidsbunden inlåning"),
        (amounts(&[("1,5-2 år", 9000.0)]), "J 06.00.b rad 0270".into())
    );
    let told = scratch.pelare2(["fill", "irrbb.zip", "--to", "again.xlsx"]).succeeded().stdout;
    assert!(told.contains("−150.0") && told.contains("FI’s method gives other figures"), "{told}");
}

#[test]
fn the_sample_return_gives_about_the_gap_of_that_banks_workbook() {
    let (scratch, market, own) =
        (Scratch::new(), sample("market.csv"), sample("91007-ovningsbanken-2025.xlsx"));
    let package = std::fs::read(sample("91007-ovningsbanken-irrbb-2025.zip")).unwrap();
    assert_eq!(
        codes(&fill(&scratch, package, &["--from", &own, "--lang", "en"]).succeeded(), "warning"),
        [""; 0]
    );
    let (found, expected) =
        (check(&scratch, &["--market", &market]), scratch.pelare2(["check", &own, "--json"]));
    assert_eq!(codes(&found, "warning"), [""; 0]);
    // The buckets differ, and the book is hedged.
    assert!((found.figure("/market_risk/gap") / expected.figure("/market_risk/gap") - 1.0).abs() < 0.25);
    for figure in ["/market_risk/basis_risk", "/market_risk/credit_spread", "/concentration_risk/total"] {
        crate::support::assert_close(found.figure(figure), expected.figure(figure));
    }
    assert_eq!(
        [&found.json()["readings"]["return_flows"], &found.json()["readings"]["return_sign"]],
        ["unconfirmed"; 2]
    );
    for note in ["return-small-currencies", "return-prepayments"] {
        assert!(codes(&found, "note").contains(&note.to_owned()));
    }
}

#[test]
fn a_package_that_cannot_be_trusted_is_refused_by_name_and_nothing_is_written() {
    let sound = Return::sound;
    let flows = "j_06.00.a.csv";
    let cases = [
        (
            sound().with("report.json", "mod/irrbb", "mod/gsii").bytes(),
            "no-irrbb-return",
            "another return, GSII",
        ),
        (
            br#"<xbrli:xbrl xmlns:xbrli="http://www.xbrl.org/2003/instance">"#.to_vec(),
            "no-irrbb-return",
            "older XML form",
        ),
        (zipped([("lista.csv", vec![1])]), "no-irrbb-return", "no reports/report.json"),
        (
            zipped([("a/reports/report.json", vec![]), ("b/reports/report.json", vec![])]),
            "no-irrbb-return",
            "several",
        ),
        (sound().bytes()[..300].to_vec(), "return-damaged", "cut short"),
        (sound().with("parameters.csv", "2022-12-31", "igår").bytes(), "return-damaged", "is not a date"),
        (sound().with("parameters.csv", "70001", "../70001").bytes(), "return-damaged", "a number or an LEI"),
        (sound().with(flows, "3000000000", "NaN").bytes(), "return-damaged", "is not an amount"),
        (sound().with(flows, "3000000000", "3,5").bytes(), "return-damaged", "more values"),
        (sound().with(flows, "3000000000", "3E+09").bytes(), "return-damaged", "Excel has rounded"),
        (sound().with(flows, "CU:SEK", "CU:x99").bytes(), "return-damaged", "a currency"),
        (
            sound().with("FilingIndicators.csv", "J_06.00,true", "J_06.00,false").bytes(),
            "return-without-flows",
            "J 06.00 has facts",
        ),
        (sound().fact("06.00.a", (50, 150), 1.0, "SEK").bytes(), "return-fact-twice", "another value"),
        (sound().fact("06.00.a", (240, 150), -9001.0, "SEK").bytes(), "return-liabilities-negative", "SEK"),
        (
            sound()
                .fact("07.00.a", (50, 150), 1.0, "SEK")
                .with("FilingIndicators.csv", "J_01", "J_07")
                .bytes(),
            "return-in-two-templates",
            "J 06.00, J 07.00",
        ),
    ];
    for (package, code, words) in cases {
        let scratch = Scratch::new();
        let ran = fill(&scratch, package, &[]);
        assert_eq!((ran.status, codes(&ran, "error")), (Some(1), vec![code.to_owned()]));
        assert!(ran.stdout.contains(words) && !scratch.path("bank.xlsx").exists(), "{ran:?}");
    }
}

#[test]
fn a_doubt_is_told_and_kept_and_no_sign_is_turned() {
    let sound = Return::sound;
    let paying = |stated| {
        let legs =
            sound().fact("06.00.a", (470, 170), 1000.0, "SEK").fact("06.00.a", (200, 170), 1000.0, "SEK");
        legs.fact("03.00", (470, 40), stated, "SEK")
    };
    let cases = [
        (paying(-80.0), ""),
        (paying(80.0), "return-sign"),
        (sound().fact("06.00.a", (120, 150), 7.0, "SEK"), "return-total"),
        (sound().fact("06.00.a", (120, 150), 5.0, "SEK"), ""),
        (sound().fact("01.00", (40, 10), -150.0, "SEK"), ""),
        (sound().fact("01.00", (40, 10), -15_000.0, "SEK"), "return-flows-too-small"),
        (sound().fact("01.00", (40, 10), -15.0, "EUR"), "return-flows-too-small"),
        (
            sound().fact("01.00", (40, 10), -150.0, "SEK").fact("01.00", (40, 10), -170.0, "x1"),
            "return-currency-missing",
        ),
        (sound().with("report.json", "4.2", "5.0"), "return-release"),
        (sound().fact("02.00", (470, 40), 1.0, "SEK"), "return-not-reported"),
        (sound().fact("06.00.a", (50, 150), 1.0, "x1"), "return-flows-without-currency"),
        (sound().fact("06.00.b", (290, 10), 9500.0, "SEK"), "return-core-deposits"),
        (sound().fact("06.00.b", (290, 260), 5000.0, "SEK"), ""),
    ];
    let scratch = Scratch::new();
    for (filed, code) in cases {
        assert_eq!(codes(&fill(&scratch, filed.bytes(), &[]).succeeded(), "warning").join(" "), code);
        let kept: Vec<String> =
            codes(&check(&scratch, &[]), "warning").into_iter().filter(|it| !it.starts_with("no-")).collect();
        assert_eq!(kept.join(" "), code);
    }
    fill(&scratch, paying(80.0).bytes(), &[]);
    assert_eq!(row_of(&scratch, "SEK", "Ränteswappar").0, [("4-5 år".to_owned(), -1000.0)]);
    fill(&scratch, paying(0.0).bytes(), &[]);
    assert!(codes(&check(&scratch, &[]), "note").contains(&"return-sign-unchecked".to_owned()));
}

#[test]
fn the_return_says_whose_it_is() {
    let scratch = Scratch::new();
    let with_lei = Return::sound().with("parameters.csv", "70001.CON", "549300ABCDEFGHIJKL12.CON");
    assert_eq!(codes(&fill(&scratch, with_lei.bytes(), &[]), "warning"), ["return-without-number"]);
    scratch.write("own.xlsx", sound_bank().bytes());
    fill(&scratch, with_lei.bytes(), &["--from", "own.xlsx"]).succeeded();
    assert_eq!(check(&scratch, &[]).json()["institution"]["id"], "70001");

    scratch.write("other.xlsx", sound_bank().field("Institutnummer", "70002").bytes());
    scratch.write("solo.xlsx", sound_bank().field("Nivå", "Solo").bytes());
    let others: [&[&str]; 5] = [
        &["--date", "2022-09-30"],
        &["--from", "other.xlsx"],
        &["--from", "solo.xlsx"],
        &["--cover", "Nivå=Solo"],
        &["--cover", "Storleksklass=Stor"],
    ];
    for options in others {
        assert_eq!(codes(&fill(&scratch, Return::sound().bytes(), options), "error"), ["return-differs"]);
    }
    scratch.write("list.csv", "Post;Valuta;Nominellt belopp\nEget kapital;SEK;5\n");
    assert_eq!(codes(&fill(&scratch, Return::sound().bytes(), &["list.csv"]), "error"), ["return-not-alone"]);
    scratch
        .pelare2(["fill", "irrbb.zip", "--to", "new.xlsx", "--flows", "flows.csv"])
        .failed_with("Leave out --flows");
}

#[test]
fn what_the_return_has_is_not_counted_twice_and_a_new_source_is_no_slip() {
    let scratch = Scratch::new();
    let portfolio = "Portfölj|Valuta|Tid (år)|Kassaflöde\nP1|SEK|2|400";
    let own = sound_bank()
        .field("Förfallna exponeringar", "400")
        .field("Exkludera kommersiella marginaler", "Ja")
        .field("Storleksklass", "Mindre");
    let own = own.field("Källa", "Huvudboken").sheet("Förfallna_Exponeringar", portfolio);
    scratch.write("own.xlsx", own.bytes());
    scratch.write("then.xlsx", own.clone().dated("2021-12-31").bytes());
    let filled = fill(&scratch, Return::sound().bytes(), &["--from", "own.xlsx"]).succeeded();
    assert!(
        ["return-margins-included", "return-pensions"]
            .iter()
            .all(|note| codes(&filled, "note").contains(&note.to_string()))
    );
    let ran = check(&scratch, &["--previous", "then.xlsx", "--report", "report"]);
    let warnings: Vec<String> =
        codes(&ran, "warning").into_iter().filter(|code| code != "unlikely-add-on-change").collect();
    assert_eq!(warnings, [""; 0]);

    scratch.write("bank.xlsx", own.copy("SEK", "EUR").field("Källa", "IRRBB-rapport").bytes());
    let warnings = codes(&check(&scratch, &[]), "warning");
    assert!(
        ["return-margins-claimed", "return-has-non-performing"]
            .iter()
            .all(|code| warnings.contains(&code.to_string()))
    );
    // Its unit, the currency of its sheet of euros, and the coupons of both sheets.
    assert_eq!(warnings.iter().filter(|code| *code == "return-edited").count(), 4);
    scratch
        .pelare2(["check", "own.xlsx", "--previous", "irrbb.zip"])
        .failed_with("Fill in a workbook from it first");
    scratch.write("list.csv", "Post;Valuta;Nominellt belopp;Förfallodag\nBolån;SEK;5;2023-12-31\n");
    scratch
        .pelare2([
            "fill",
            "list.csv",
            "--date",
            "2022-12-31",
            "--from",
            "bank.xlsx",
            "--to",
            "bank.xlsx",
            "--force",
        ])
        .succeeded();
    assert!(!check(&scratch, &[]).stdout.contains("return-"));
}

#[test]
fn a_folder_gives_a_workbook_for_each_sound_return() {
    let scratch = Scratch::new();
    let of = |entity| Return::sound().with("parameters.csv", "70001.CON", entity);
    scratch.write("returns/a.zip", of("70001.CON").bytes());
    scratch.write("returns/a copy.zip", of("70001.CON").bytes());
    scratch.write("returns/b.zip", b"PK");
    scratch.write("returns/c/solo.ZIP", of("70001.IND").bytes());
    scratch.write("returns/first.zip", of("70002.CON").bytes());
    scratch.write("returns/second.zip", of("70002.CON").fact("06.00.a", (120, 150), 1.0, "SEK").bytes());
    for _ in 0..2 {
        let ran = scratch.pelare2(["fill", "returns", "--to", "filled"]);
        assert!(ran.status == Some(1) && ran.stdout.matches("[return-twice]").count() == 2, "{ran:?}");
        assert_eq!(
            scratch.files("filled").into_keys().collect::<Vec<_>>(),
            ["70001-group-2022-12-31.xlsx", "70001-solo-2022-12-31.xlsx"]
        );
    }
    Return::sound()
        .0
        .iter()
        .for_each(|(name, text)| scratch.write(&format!("unpacked/reports/{name}"), text));
    for path in ["unpacked", "unpacked/reports/j_06.00.a.csv"] {
        scratch.pelare2(["fill", path, "--to", "one.xlsx"]).failed_with("unpacked IRRBB return");
    }
    scratch.pelare2(["fill", "returns", "--to", "one.xlsx"]).failed_with("need a folder");
    scratch
        .pelare2(["fill", "returns", "--to", "filled", "--cover", "Institut=Alla"])
        .failed_with("one bank's");
    scratch.pelare2(["fill", "filled", "--to", "again"]).failed_with("no IRRBB return was found");
}

#[test]
fn a_return_is_recognised_and_never_filed() {
    let scratch = Scratch::new();
    scratch.write("sent/bank.xlsx", sound_bank().bytes());
    scratch.write("sent/irrbb.zip", Return::sound().bytes());
    assert!(
        scratch
            .pelare2(["run", "sent", "--market", "market.csv"])
            .succeeded()
            .stderr
            .contains("it is an IRRBB return")
    );
    let versions =
        || scratch.files("output").into_keys().filter(|name| name.ends_with("record.json")).count();
    let filed = versions();
    for command in ["check", "run"] {
        let ran = scratch.pelare2([command, "sent/irrbb.zip", "--market", "market.csv", "--json"]);
        assert!(
            ran.status == Some(1)
                && ran.findings("error") == ["is-a-return"]
                && ran.stdout.contains("pelare2 fill")
        );
    }
    let _watcher = Watcher::start(&scratch, "en");
    scratch.write("inbox/70001/irrbb.zip", Return::sound().bytes());
    scratch.write("inbox/70001/other.zip", zipped([("notes.txt", vec![1])]));
    wait_for(&scratch, "inbox/70001/irrbb.zip.receipt.html", "pelare2 fill");
    wait_for(&scratch, "log", "other.zip: not filed");
    assert_eq!(versions(), filed);
}
