//! Market data and the samples.

use crate::downloads::{ECB, of_2022};
use crate::support::bank;
use crate::support::person::Person;

#[test]
fn the_two_sources_come_in_separate_drops_and_what_waited_is_then_assessed() {
    let Some(mut person) = Person::if_there_is_a_browser() else { return };
    person.scratch.write("bank.xlsx", bank().dated("2022-12-31").bytes());
    person.scratch.write("eiopa.xlsx", of_2022().bytes());
    person.scratch.write("ecb.csv", ECB);
    person.follow("Case handler");
    person
        .drop_on("workbooks", &["bank.xlsx"])
        .press("File")
        .has("1\nWaiting for rates")
        .has("0\nRejected")
        .has("lacks SEK");
    assert!(person.scratch.read("output/index.html").contains("Waiting for rates"));
    person.follow("Add rates").has("eiopa.europa.eu").has("ecb.europa.eu");

    person.drop_on("eiopa", &["eiopa.xlsx"]).press("Add to the market data").has("Now drop the ECB’s file");
    assert!(!person.scratch.path("output/market.csv").exists());
    person.follow("På svenska").has("Släpp nu ECB:s fil");
    person.follow("In English");
    person
        .drop_on("ecb", &["ecb.csv"])
        .press("Add to the market data")
        .has("Rows added: 3")
        .has("0\nWaiting for rates");
    let record = person.scratch.json("output/70001/2022-12-31/record.json");
    assert_eq!(
        (&record["version"], &record["accepted"], &record["file"]),
        (&2.into(), &true.into(), &"bank.xlsx".into())
    );
    person.back().has("The latest dates in the market data are 2022-12-31");
}

#[test]
fn a_file_that_waits_is_shown_can_be_removed_and_keeps_no_other_out() {
    let Some(mut person) = Person::if_there_is_a_browser() else { return };
    person.scratch.write("eiopa.xlsx", of_2022().bytes());
    person.drop_on("eiopa", &["eiopa.xlsx"]).press("Add to the market data").has("eiopa.xlsx\tRemove");
    person.follow("Remove").lacks("eiopa.xlsx");
    person.back().has("eiopa.xlsx");
    person
        .drop_on("own", &["market.csv"])
        .press("Add to the market data")
        .has("The latest dates in the market data")
        .has("eiopa.xlsx was not added");
}

#[test]
fn a_workbook_that_waited_never_displaces_one_that_came_after_it() {
    let Some(mut person) = Person::with_rates() else { return };
    let with_dollars =
        |number| bank().field("Institutnummer", number).copy("SEK", "USD").set("USD!B1", "USD");
    person.scratch.write("a.xlsx", with_dollars("70001").bytes());
    person.scratch.write("b.xlsx", with_dollars("70002").bytes());
    person.scratch.write("later.xlsx", bank().bytes());
    person.follow("Case handler");
    person.drop_on("workbooks", &["a.xlsx", "b.xlsx"]).press("File").has("2\nWaiting for rates");
    person.follow("Case handler");
    person.drop_on("workbooks", &["later.xlsx"]).press("File");

    // The rates come by another way than the Start page.
    let dollars = format!("2014-12-31,USD,8,{}\n", ["1.5"; 13].join(","));
    person.scratch.write("output/market.csv", person.scratch.read("market.csv") + &dollars);
    person.follow("Case handler");
    person.press("Assess those that waited").has("Files: 2.").has("b.xlsx");
    assert_eq!(person.scratch.json("output/70001/2014-12-31/record.json")["file"], "later.xlsx");
    person.follow("Case handler").lacks("Assess those that waited");
}

#[test]
fn the_swedish_desk_tells_of_a_bad_market_file_in_swedish() {
    let Some(mut person) = Person::if_there_is_a_browser() else { return };
    person.scratch.write("egna räntor.csv", "Datum;Valuta;Växelkurs;1 år;2 år\n2022-12-31;SEK;1;hög;2\n");
    person.scratch.write("ecb.csv", ECB.replace("1.25", "x"));
    person.follow("På svenska");
    person
        .drop_on("own", &["egna räntor.csv"])
        .press("Lägg till marknadsdata")
        .has("Rad 2, kolumn ”1 år”: ”hög” står där ett tal ska stå.");
    person
        .drop_on("ecb", &["ecb.csv"])
        .press("Lägg till marknadsdata")
        .has("Rad 3: ”x” är ingen kurs för USD.");
    person.follow("In English").has("Line 3: \"x\" is no rate for USD.");
}

#[test]
fn the_samples_have_a_folder_and_market_data_of_their_own() {
    let Some(mut person) = Person::with_rates() else { return };
    person.duplicate_tab();
    person.press("Try the samples").has("You are trying the samples");
    let states =
        "1\nRejected\n1\nWaiting for rates\n1\nNot filed\n13\nAccepted, not decided\n1\nProposed\n1\nDecided";
    person.follow("Go to the work queue").has(states).has("2\nRelief not granted");
    person.follow("Case handler").has("Exempelbanken");
    person.follow("Publisher");
    assert_eq!(person.follow("quarterly.csv").0.matches("No decision in force").count(), 10);
    person.follow("Leave the samples").lacks("You are trying").lacks("2025-12-31");

    person.switch_tab();
    person.press("Try the samples").has("Exempelbanken");
    person.go("handler").lacks("Exempelbanken");
    assert_eq!(person.scratch.read("output/market.csv"), person.scratch.read("market.csv"));
    assert!(!person.scratch.path("output/pelare2.json").exists());
}
