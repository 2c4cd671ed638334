//! The case handler decides, and corrects a decision.

use serde_json::{Value, json};

use crate::record::with_mortgages;
use crate::support::book::sound_bank;
use crate::support::person::Person;
use crate::watching::{Watcher, wait_for};

fn decision(person: &Person, number: u32) -> Value {
    person.scratch.json(&format!("output/70001/decisions/{number:04}.json"))
}

fn decisions_made(person: &Person) -> usize {
    person
        .scratch
        .files("output")
        .keys()
        .filter(|name| name.contains("/decisions/") && name.ends_with(".json"))
        .count()
}

#[test]
fn what_is_decided_is_what_the_last_page_showed_and_it_is_decided_once() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.run(&sound_bank(), &[]).succeeded();
    person.follow("Case handler");
    person.follow("Decide").has("SEK million");
    person
        .enter("market_risk", "2 000 000")
        .enter("guidance", "1.5")
        .enter("step", "decide")
        .press("Check the decision")
        .has("in millions of kronor");
    assert_eq!(person.browser.evaluate("document.querySelector('[aria-invalid]').name"), "market_risk");
    person
        .enter("market_risk", "20")
        .enter("step", "decide")
        .press("Check the decision")
        .has("Give a reason");
    person
        .enter("reason", "<b>See the review</b>")
        .enter("step", "decide")
        .press("Check the decision")
        .has("<b>See the review</b>")
        .has("Nothing is decided yet");
    assert_eq!(
        person.browser.evaluate("document.querySelectorAll('input:not([type=hidden]), select').length"),
        0
    );

    person.follow("Change the answers");
    assert_eq!([person.value("market_risk"), person.value("guidance")], ["20", "1.5"]);
    person
        .enter("market_risk", "25,5")
        .enter("added_name_1", "Model risk")
        .enter("added_amount_1", "1234 tkr");
    person.enter("step", "decide").press("Check the decision").has("25.5");
    person.follow("På svenska").has("25,5").has("Inget är beslutat än");
    person.follow("In English");
    person.duplicate_tab();
    assert_eq!(decisions_made(&person), 0);

    person.press("Make this decision").has("Decision 1 is made");
    person.back().has("This decision has been made").lacks("Make this decision");
    person.switch_tab();
    person.press("Make this decision").has("Decision 1 is made");
    assert_eq!(decisions_made(&person), 1);
    let made = decision(&person, 1);
    assert_eq!(
        [&made["decided"]["market_risk"], &made["additions"][0]["amount"], &made["guidance"]],
        [25.5e6, 1.234e6, 1.5]
    );
    person.follow("Open the decision sheet").has("Model risk");
    person.follow("Back to the desk").has("0\nNeed attention");
    person.go("handler?show=all").has("Decided: SEK");
}

#[test]
fn a_form_starts_from_the_decision_in_force_and_a_correction_holds_just_what_it_shows() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.run(&sound_bank(), &[]).succeeded();
    let options = "decide|70001|2022-12-31|--effective|2023-03-31|--set|market_risk=123456000|--add|A=1000000|--add|B=2000000|\
                   --add|C=3000000|--guidance|1.125|--cet1-share|70|--reference|23-1|--reason|r";
    person.scratch.pelare2(options.split('|')).succeeded();
    person.scratch.run(&sound_bank().set("SEK!C3", "4100"), &[]).succeeded();
    person.follow("Case handler").has("1\nChanged since decision");
    person.follow("Decide again").has("The form starts from decision 1").has("set its own amount");
    assert_eq!(
        ["added_name_3", "added_amount_3", "cet1_share", "tier1_share"].map(|name| person.value(name)),
        ["C", "3", "70", ""]
    );

    person.back();
    person.follow("Testbanken AB");
    person.follow("Correct this decision").has("Correct decision 1");
    assert_eq!(
        ["effective", "reference", "version"].map(|name| person.value(name)),
        ["2023-03-31", "23-1", "1"]
    );
    person.duplicate_tab();
    person
        .enter("reason", "Typo")
        .enter("step", "decide")
        .press("Check the decision")
        .has("No amount, term or date differs");
    person.switch_tab();
    person
        .enter("added_name_2", "")
        .enter("added_amount_2", "")
        .enter("cet1_share", "")
        .enter("reason", "B was wrong");
    person.enter("step", "decide").press("Check the decision").has("B\t2.0\t–\tchanges");
    person.press("Make this decision").has("Decision 2 is made");
    let made = decision(&person, 2);
    assert_eq!(
        [&made["decided"]["market_risk"], &made["guidance"], &made["cet1_share"]],
        [123_456_000.0, 1.125, 56.25]
    );
    assert_eq!([&made["replaces"], &made["version"]], [1, 1]);
    assert_eq!(made["additions"], json!([{"name": "A", "amount": 1e6}, {"name": "C", "amount": 3e6}]));
    person.follow("All on this bank").has("Replaced by 2");

    person.switch_tab();
    person.press("Make this decision").has("Another decision has been made meanwhile");
    person.follow("Change the answers").has("Correct decision 2 instead");
    assert_eq!(decisions_made(&person), 2);
}

#[test]
fn a_submissions_warnings_are_in_the_desks_language_whatever_it_was_filed_in() {
    let Some(mut person) = Person::with_rates() else { return };
    let book = sound_bank().set("SEK!C3", "40000");
    let [english, swedish] = ["en", "sv"].map(|language| {
        let findings =
            person.scratch.run(&book, &["--lang", language, "--out", language]).json()["findings"].take();
        findings[0]["message"].as_str().unwrap().replace('\u{a0}', " ")
    });
    person.scratch.run(&book, &[]).succeeded();
    person.go("sv/handler");
    person.follow("Se varningarna").has(&swedish);
    person.follow("Besluta").has(&swedish).lacks(&english);
    person.enter("reason", "r").press("Granska beslutet").has(&swedish).lacks(&english);
}

#[test]
fn a_version_that_a_watcher_files_meanwhile_is_not_decided_unseen() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.run(&with_mortgages(100), &[]).succeeded();
    person.go("institution?folder=70001");
    person.follow("Decide");
    person.enter("reason", "As reviewed").enter("step", "decide").press("Check the decision");
    let _watcher = Watcher::start(&person.scratch, "en");
    person.scratch.write("inbox/new.xlsx", with_mortgages(123).bytes());
    wait_for(&person.scratch, "inbox/new.xlsx.receipt.html", "Accepted");
    person.press("Make this decision").has("A newer version has arrived");
    assert_eq!(decisions_made(&person), 0);

    person.follow("Change the answers").has("rests on version 2");
    person.enter("step", "decide").press("Check the decision").has("As reviewed");
    person.press("Make this decision");
    assert_eq!(decision(&person, 1)["version"], 2);
}
