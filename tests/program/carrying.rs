//! `fill --from`, which keeps the rest of a bank's workbook.

use std::fs;

use serde_json::Value;

use crate::support::book::sound_bank;
use crate::support::{Ran, Scratch, assert_close, sample};

const LIST: &str = "Id;Post;Valuta;Nominellt belopp;Ränta;Förfallodag;Räntebindning\nB1;Bolån;SEK;9000000000;3;2027-12-31;Fast\n";

fn fill(scratch: &Scratch, date: &str, options: &[&str]) -> Ran {
    scratch.write("list.csv", LIST);
    scratch
        .pelare2([&["fill", "list.csv", "--from", "bank.xlsx", "--date", date, "--json"], options].concat())
}

#[track_caller]
fn assert_same(found: &Value, expected: &Value) {
    match expected {
        Value::Object(keys) => keys.iter().for_each(|(key, value)| assert_same(&found[key], value)),
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(index, value)| assert_same(&found[index], value))
        }
        Value::Number(number) => assert_close(found.as_f64().unwrap(), number.as_f64().unwrap()),
        _ => assert_eq!(found, expected),
    }
}

#[test]
fn the_other_risks_of_every_sample_stay_as_they_were() {
    let (scratch, market) = (Scratch::new(), sample("market.csv"));
    let samples = scratch.files(&sample("")).into_iter().filter(|(name, _)| name.ends_with(".xlsx"));
    let mut compared = 0;
    for ((name, bytes), language) in samples.zip(["sv", "en"].into_iter().cycle()) {
        scratch.write("bank.xlsx", bytes);
        let before = scratch.pelare2(["check", "bank.xlsx", "--market", &market, "--json"]).json();
        if before["status"] != "accepted" {
            continue;
        }
        fill(
            &scratch,
            before["date"].as_str().unwrap(),
            &["--to", "new.xlsx", "--force", "--lang", language],
        )
        .succeeded();
        let after = scratch.pelare2(["check", "new.xlsx", "--market", &market, "--json"]).json();
        assert_eq!(after["status"], "accepted", "{name}: {after}");
        for key in ["institution", "concentration_risk", "pension_risk", "mortgage_floor", "traffic_light"] {
            assert_same(&after[key], &before[key]);
        }
        assert_same(&after["market_risk"]["credit_spread"], &before["market_risk"]["credit_spread"]);
        compared += 1;
    }
    assert!(compared > 10);
}

#[test]
fn sheets_from_another_date_are_warned_of_until_the_bank_says_otherwise() {
    let scratch = Scratch::new();
    let answered = sound_bank()
        .dated("2021-12-31")
        .sheet("Förklaringar", "unlikely-assets|Så är det")
        .sheet("Kladd", "Egna|tankar");
    scratch.write("bank.xlsx", answered.bytes());
    let is_warned = |ran: &Ran| {
        ran.all_findings("warning").iter().any(|it| it.starts_with("sheets-from-other-date"))
            && ran.stdout.contains("2021-12-31")
    };
    let check = || scratch.pelare2(["check", "bank.xlsx", "--json"]).succeeded();

    let filled = fill(&scratch, "2022-12-31", &["--to", "bank.xlsx", "--force"]).succeeded();
    assert!(is_warned(&filled) && is_warned(&check()));
    assert!(
        filled.findings("note") == ["sheets-dropped"] && filled.stdout.contains("Kladd, Explanations"),
        "{filled:?}"
    );
    assert_eq!(fs::read(scratch.path("bank.xlsx.old")).unwrap(), answered.bytes());
    // Filling it in again does not make the old sheets new, and loses no earlier file.
    let again =
        fill(&scratch, "2022-12-31", &["--to", "bank.xlsx", "--force", "--cover", "Institut=Ny"]).succeeded();
    assert!(is_warned(&again) && scratch.path("bank.xlsx.2.old").exists());

    scratch.write("bank.xlsx", answered.dated("2022-12-31").field("Övriga blad avser", "").bytes());
    assert!(!is_warned(&fill(&scratch, "2022-12-31", &["--to", "bank.xlsx", "--force"])));
    let parts = crate::support::unzipped(&fs::read(scratch.path("bank.xlsx")).unwrap());
    assert!(
        !is_warned(&check())
            && parts.iter().any(|(_, part)| String::from_utf8_lossy(part).contains("Så är det"))
    );
}

#[test]
fn what_the_lists_cannot_replace_is_warned_of() {
    let scratch = Scratch::new();
    let survey = "SEK|0-1 år|>1 år\nDerivat STIBOR 3M|5|5";
    let book = sound_bank()
        .copy("SEK", "EUR")
        .insert("SEK", 1, "Varaktig inlåning|100")
        .sheet("Basisriskenkät", survey);
    scratch.write("bank.xlsx", book.bytes());
    let warnings = fill(&scratch, "2022-12-31", &["--to", "new.xlsx"]).succeeded().all_findings("warning");
    assert_eq!(warnings, ["core-deposits-dropped", "currency-dropped", "survey-dropped"]);
}

#[test]
fn only_an_error_in_what_is_carried_over_stops_it() {
    let scratch = Scratch::new();
    for (cell, errors) in [
        ("SEK!C3", ""),
        ("Geografisk_Koncentration!B2", "not-a-number Geografisk_Koncentration!B2"),
        ("Uppgifter!B8", "not-a-number Uppgifter!B8"),
    ] {
        scratch.write("bank.xlsx", sound_bank().set(cell, "mycket").bytes());
        assert_eq!(
            fill(&scratch, "2022-12-31", &["--to", "new.xlsx", "--force"]).findings("error").join(""),
            errors
        );
    }
    scratch.write("bank.xlsx", LIST);
    assert!(fill(&scratch, "2022-12-31", &["--to", "other.xlsx"]).stdout.contains("bank.xlsx: "));
    assert!(!scratch.path("other.xlsx").exists());
}

#[test]
fn another_banks_workbook_is_refused() {
    let scratch = Scratch::new();
    scratch.write("bank.xlsx", sound_bank().bytes());
    let ran = fill(
        &scratch,
        "2022-12-31",
        &["--to", "new.xlsx", "--market", "market.csv", "--cover", "Institutnummer=70002"],
    );
    assert_eq!(ran.findings("error"), ["other-banks-workbook"]);
}
