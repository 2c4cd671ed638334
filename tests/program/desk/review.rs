//! A review at the desk: FI's list, notes, a proposal and its approval, and the impact of new rules.

use crate::support::person::Person;
use crate::support::{bank, sample};

#[test]
fn the_list_starts_from_those_who_have_filed_and_comes_back_unchanged() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.run(&bank(), &[]).succeeded();
    person.scratch.write("list.csv", "institution,name,handler,review_date,due,margins,waived\n70002,Sen Bank,B,2014-12-31,2015-03-31,2014-12-31,gap + pension_risk\n");
    person.go("handler");
    person.follow("FI’s list of institutions").has("There is no list yet");
    person.drop_on("list", &["list.csv"]).press("Enter the list").has("Added: 70002 Sen Bank");
    for (words, name, outcome) in [
        ("Download the list as a workbook", "institutions.xlsx", "Added: 70001 Testbanken AB."),
        ("Hämta listan som arbetsbok", "institut.xlsx", "Listan är densamma som den förra"),
    ] {
        let workbook = person.download(words, name);
        person.scratch.write(name, workbook);
        let is_english = name == "institutions.xlsx";
        person
            .drop_on("list", &[name])
            .press(if is_english { "Enter the list" } else { "Registrera listan" })
            .has(outcome)
            .lacks("Changed for");
        person.follow(if is_english { "På svenska" } else { "In English" });
    }
    person.go("handler?handler=B").has("1\nOverdue").lacks("Testbanken");
    person.follow("Sen Bank");
    person.enter("text", "Reminded them").press("Add the note").has("Reminded them");
}

#[test]
fn a_case_is_reviewed_proposed_and_approved() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.run(&bank(), &[]).succeeded();
    person.go("handler").has("1\nIn doubt");
    person.follow("See the warnings");
    person.enter("text", "They are explained").press("I have looked at these warnings");
    person.go("handler").lacks("1\nIn doubt");
    person.follow("Decide");
    person
        .enter("gap", "15.25")
        .enter("reason", "A later date")
        .enter("by", "First")
        .press("Check the decision");
    person.press("Make this proposal").has("Proposal 1 is made").has("This is preliminary").has("15.25");
    person.enter("by", "first").press("Approve it, and make the decision").has("First made the proposal");
    person.go("handler").has("1\nProposed");
    person.follow("Approve");
    person.enter("by", "Second").enter("effective", "2099-01-01");
    person
        .press("Approve it, and make the decision")
        .has("Decision 1 is made")
        .has("In force from 2099-01-01");
    assert_eq!(person.scratch.json("output/70001/decisions/0001.json")["decided_parts"]["gap"], 15.25e6);
}

#[test]
fn other_rules_are_compared() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.pelare2(["run", &sample("91004-fiktiva-2025.xlsx")]).succeeded();
    person.go("handler");
    person.follow("What a change of rules would do");
    person.press("Compare").has("nothing to compare with");
    let rules = person.download(
        "Download an example of rules: the Basel Committee’s shocks of July 2024",
        "basel-2024-shocks.toml",
    );
    person.scratch.write("rules.toml", rules);
    person
        .drop_on("rules", &["rules.toml"])
        .press("Compare")
        .has("Change in all add-ons together")
        .has("Fiktiva");
    assert!(person.download("Download the workbook", "impact.xlsx").starts_with(b"PK"));
}
