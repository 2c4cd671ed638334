//! Taking things back at the desk, correcting rates, checking the record, and a desk that was stopped.

use crate::record::with_mortgages;
use crate::support::person::Person;
use crate::support::{assess, bank, flat_market};

#[test]
fn a_wrong_filing_is_withdrawn_and_restored() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.run(&with_mortgages(600), &[]).succeeded();
    person.scratch.run(&with_mortgages(700).field("Institut", "Fel Bank"), &[]).succeeded();
    person.go("handler");
    person.follow("Fel Bank");
    person.follow_in("It counts", "Withdraw").has("Version 1 counts");
    person.enter("reason", "Wrong number").enter("by", "A case handler");
    person
        .press("Withdraw")
        .has("Testbanken AB")
        .has("Withdrew version 2 for 2014-12-31.")
        .has("A case handler");
    person.follow("På svenska").has("Återkallade version 2");
    person.follow("Återställ");
    person.enter("reason", "Rätt ändå");
    person.press("Återställ").has("Fel Bank").has("Rätt ändå");
}

#[test]
fn corrected_rates_reach_the_version_that_counts_behind_a_rejection() {
    let Some(mut person) = Person::if_there_is_a_browser() else { return };
    person.scratch.write("output/market.csv", flat_market().replace("2.0", "20"));
    person.scratch.run(&bank(), &["--market", "output/market.csv"]).succeeded();
    person.scratch.run(&bank().set("SEK!F6", "many"), &["--market", "output/market.csv"]);
    person.go("start");
    person.browser.evaluate("document.querySelector('[name=replace]').checked = true");
    person.drop_on("own", &["market.csv"]).press("Add to the market data").has("New versions: 2");
    let current = person.scratch.json("output/70001/2014-12-31/result.json");
    assert_eq!(current["total"], assess(&bank()).figure("/total"));
    person.go("handler").has("Rejected").has("version 3, which still counts");
}

#[test]
fn the_record_is_checked_repaired_and_adopted() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.run(&bank(), &[]).succeeded();
    person.scratch.write("output/70001/2014-12-31/record.json", "edited");
    person.go("handler");
    person.follow("Check the record");
    person.follow("Check now").has("record.json has been changed");
    person.press("Repair the record").has("The journal and the files agree.");

    person.scratch.write("output/journal/00000001.json", "edited");
    person.go("handler").has("00000001.json is missing or has been changed");
    person.follow("Check the record");
    person.enter("reason", "No backup");
    person
        .press("Adopt the folder as it stands")
        .has("Filed bank.xlsx as version 1")
        .has("The journal and the files agree.");
}

#[test]
fn a_desk_that_was_stopped_says_what_it_did_not_file() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.run(&bank(), &[]).succeeded();
    let drop = format!("output/.desk/uploads/{}-00000000", chrono::Local::now().format("%Y%m%d-%H%M%S"));
    person.scratch.write(&format!("{drop}/being-filed"), "");
    person.scratch.write(&format!("{drop}/workbooks/00000/filed.xlsx"), bank().bytes());
    person
        .scratch
        .write(&format!("{drop}/workbooks/00001/left.xlsx"), bank().field("Institutnummer", "70002").bytes());
    person.go("start").has("These were not filed: left.xlsx.");
    person.go("handler");
    person.press("File them now").has("New versions: 1");
    person.go("handler").has("70002").lacks("were not filed");
}
