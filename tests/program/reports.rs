//! What the reports hold, and that a user's text stays text in all of them.

use std::io::Cursor;

use calamine::{Reader, Xlsx};

use crate::support::book::{HOLDING_HEADINGS, PENSION_HEADINGS, later_bank};
use crate::support::{Scratch, bank, sample, unzipped};

#[test]
fn the_same_input_gives_the_same_bytes() {
    let reports = || {
        let scratch = Scratch::new();
        scratch
            .pelare2([
                "run",
                &sample("91001-exempelbanken-2014.xlsx"),
                &sample("91008-latsaskredit-2025.xlsx"),
            ])
            .succeeded();
        let mut files = scratch.files("output");
        // These say when.
        files.retain(|name, _| {
            !name.ends_with("record.json") && !name.starts_with("journal/") && name != "pelare2.json"
        });
        files
    };
    let first = reports();
    assert!(first.len() >= 10 && first == reports());
}

#[test]
fn the_summary_leads_with_the_add_on_in_each_languages_style() {
    let book =
        bank().field("Enhet", "Miljoner").field("Riskvägt exponeringsbelopp", "500").field("Nivå", "Solo");
    for (language, style) in [("en", "SEK {}.{} million"), ("sv", "{},{} mnkr")] {
        let scratch = Scratch::new();
        let tenths = (scratch.run(&book, &["--lang", language]).figure("/total") / 1e5).round() as u32;
        let expected =
            style.replacen("{}", &(tenths / 10).to_string(), 1).replacen("{}", &(tenths % 10).to_string(), 1);
        let page = scratch.read("output/70001/2014-12-31/summary.html");
        assert_eq!(page.split("<strong>").nth(1).unwrap().split('<').next().unwrap(), expected);
        assert!(page.contains(&format!("<html lang=\"{language}\">")));
    }
}

#[test]
fn the_summary_names_what_is_missing_and_only_the_readings_that_were_used() {
    let scratch = Scratch::new();
    scratch.run(&later_bank(), &[]).succeeded();
    let page = scratch.read("output/70001/2021-12-31/summary.html");
    assert!(
        page.contains("not in the total: concentration risk, pension risk, credit spread risk, basis risk")
    );
    assert!(page.contains("worst of all eight") && !page.contains("preliminary calibration"));
}

#[test]
fn positions_are_signed_whole_units_with_their_cells() {
    let scratch = Scratch::new();
    scratch.run(&bank(), &[]).succeeded();
    let positions = scratch.read("output/70001/2014-12-31/positions.csv");
    assert_eq!(positions.lines().count(), 17);
    assert!(
        positions
            .contains("\nSEK,SEK,liabilities,debt_securities_issued,nominal,0.25,0.5,,-400000000,SEK,D9\n")
    );
    scratch.run(&bank(), &["--lang", "sv"]).succeeded();
    assert!(
        scratch
            .read("output/70001/2014-12-31/positions.csv")
            .contains(";nominal;0,25;0,5;;-400000000;SEK;D9\n")
    );
}

#[test]
fn a_users_text_stays_text_and_steers_no_path() {
    const TEXT: &str = "=HYPERLINK(1) <script>x</script> {{ 7 }} ../../up \u{1b}[2J\u{9b}\u{202e}";
    let holdings = format!("{HOLDING_HEADINGS}\n'{TEXT}|Övriga|AAA|||SEK|10|||2");
    let book = later_bank()
        .field("Institut", &format!("'{TEXT}"))
        .field("Institutnummer", "../x")
        .sheet("Kreditspreadrisk", &holdings);
    let scratch = Scratch::new();
    scratch.write("in/bank.xlsx", book.copy("SEK", "=SEK").without("SEK").bytes());
    scratch.write("in/other.xlsx", bank().set("SEK!F6", &format!("'{TEXT}")).bytes());
    let printed = scratch.pelare2(["run", "in", "--market", "market.csv"]).stdout
        + &scratch.pelare2(["check", "in", "--json"]).stdout;
    assert!(printed.contains("<script>") && !printed.contains(['\u{1b}', '\u{9b}', '\u{202e}']));

    assert!(
        scratch
            .files("")
            .keys()
            .all(|name| name.starts_with("output/") || name.starts_with("in/") || name == "market.csv")
    );
    for (name, content) in scratch.files("output").into_iter().filter(|(name, _)| !name.contains("inputs")) {
        let text = String::from_utf8_lossy(&content).into_owned();
        if name.ends_with(".html") {
            assert!(text.contains("&lt;script&gt;") && !text.contains("<script>x"), "{name}");
        } else if name.ends_with(".csv") {
            assert!(text.contains(",'=SEK,") && !text.contains(",=SEK"), "{name}");
        } else if name.ends_with(".xlsx") {
            let mut workbook = Xlsx::new(Cursor::new(content)).unwrap();
            for sheet in workbook.sheet_names() {
                assert!(
                    workbook
                        .worksheet_formula(&sheet)
                        .unwrap()
                        .cells()
                        .all(|(.., formula)| !formula.contains("HYPERLINK")),
                    "{name}"
                );
            }
        }
    }
}

#[test]
fn a_foundations_name_stays_text_in_a_chart_title() {
    for name in ["=[1]Stiftelsen", "=(Summary!A1)", "Summary!A1"] {
        let items = [
            "Förpliktelser|100",
            "Aktier typ A|50",
            "Fastigheter|30",
            "Infrastruktur|20",
            "Långsiktig terminsränta|0.04",
        ];
        let rows: String = items.map(|item| format!("\n'{name}|{item}")).concat();
        let book = later_bank().sheet("Pensionsrisk", &format!("{PENSION_HEADINGS}{rows}")).sheet(
            "Pensionskassaflöden",
            &format!("Stiftelse|Tid (år)|Tillgångar|Förpliktelser\n'{name}|10||120"),
        );
        let scratch = Scratch::new();
        scratch.run(&book, &[]).succeeded();
        let parts = unzipped(&scratch.files("output/70001/2021-12-31")["results.xlsx"]);
        let charts = parts.into_iter().filter(|(part, _)| part.starts_with("xl/charts/"));
        let titled: Vec<String> = charts
            .map(|(_, xml)| String::from_utf8(xml).unwrap())
            .filter(|xml| xml.contains("Market risks"))
            .collect();
        assert!(
            titled.len() == 1 && titled[0].contains(&format!("<a:t>\u{2060}{name}: Market risks")),
            "{name}"
        );
    }
}

#[test]
fn the_results_workbook_has_contents_and_charts_in_millions() {
    let scratch = Scratch::new();
    scratch.run(&bank(), &[]).succeeded();
    let path = scratch.path("output/70001/2014-12-31/results.xlsx");
    let mut workbook: calamine::Xlsx<_> = calamine::open_workbook(&path).unwrap();
    let contents = workbook.worksheet_range("Contents").unwrap();
    let listed: Vec<String> = contents.rows().skip(4).map(|row| row[0].to_string()).collect();
    assert_eq!(listed, workbook.sheet_names()[1..]);
    let parts = crate::support::unzipped(&std::fs::read(path).unwrap());
    let (_, chart) = parts.iter().find(|(name, _)| name == "xl/charts/chart1.xml").unwrap();
    assert!(String::from_utf8_lossy(chart).contains("0,,\""));
}
