//! The case handler files workbooks, works through the queue and teaches the reader.

use serde_json::json;

use crate::record::with_mortgages;
use crate::support::book::sound_bank;
use crate::support::person::Person;
use crate::support::{Book, assert_close, assess, bank};

fn of(number: u32, book: Book) -> Book {
    book.field("Institutnummer", &number.to_string()).field("Institut", &format!("Bank {number} AB"))
}

#[test]
fn a_hundred_and_fifty_banks_give_one_summary_and_a_queue() {
    let Some(mut person) = Person::with_rates() else { return };
    let names: Vec<String> = (1..=150).map(|number| format!("{number}/pelare2.xlsx")).collect();
    for (number, name) in (1..).zip(&names) {
        let book = match number {
            1..=3 => sound_bank().set("SEK!C3", "mycket"),
            4..=5 => sound_bank().dated("2023-12-31"),
            6 => sound_bank().set("SEK!C3", "40000"),
            _ => sound_bank(),
        };
        person.scratch.write(name, of(number, book).bytes());
    }
    person.scratch.write("letter.pdf", "%PDF");
    let names: Vec<&str> = names.iter().map(String::as_str).chain(["letter.pdf"]).collect();
    person.follow("Case handler");
    let counts = "3\nRejected\n2\nWaiting for rates\n1\nAccepted, in doubt\n0\nChanged since decision\n144\nAccepted, not decided";
    person
        .drop_on("workbooks", &names)
        .press("File")
        .has("Files: 151. New versions: 150.")
        .has("1\nNot filed")
        .has(counts);
    assert_eq!(person.browser.evaluate("document.querySelectorAll('.notice').length"), 0);

    let counts = "3\nRejected\n2\nWaiting for rates\n0\nNot filed\n145\nAccepted, not decided";
    person.follow("Go to the work queue").has("1\nIn doubt").has("150\nNeed attention").has(counts);
    let statuses: Vec<String> =
        person.rows().iter().map(|row| row.split('\t').nth(3).unwrap().to_owned()).collect();
    assert_eq!(
        statuses[2..7],
        ["Rejected", "Waiting for rates", "Waiting for rates", "Accepted, in doubt", "Accepted"]
    );
    assert_eq!(
        person.browser.evaluate(
            "[...document.querySelectorAll('tbody tr')].every(row => row.lastChild.firstChild.href)"
        ),
        true
    );
    person.browser.evaluate("document.querySelector('[name=filter]').focus()");
    person.browser.call("Input.insertText", json!({"text": "137 AB"}));
    assert_eq!(person.rows().len(), 1);

    person.follow("Rejected");
    assert_eq!(person.rows().len(), 3);
    person.follow("På svenska").has("Handläggare");
    assert_eq!(person.rows().len(), 3);
    person.follow_in("Bank 2 AB", "Se felen").has("Underkänd").has("Blad SEK, cell C3");
    assert_eq!(
        person.download("Bankens arbetsbok", "pelare2.xlsx"),
        std::fs::read(person.scratch.path("2/pelare2.xlsx")).unwrap()
    );
    person.follow("Sammanfattning");
    person.follow("Allt om banken").has("Bank 2 AB").has("Versioner");
}

#[test]
fn the_last_drop_counts_even_from_a_page_that_was_gone_back_to() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.write("a.xlsx", with_mortgages(100).bytes());
    person.scratch.write("b.xlsx", with_mortgages(200).bytes());
    person.scratch.write("c.xlsx", bank().set("SEK!F6", "mycket").bytes());
    person.follow("Case handler");
    person.drop_on("workbooks", &["b.xlsx", "a.xlsx"]).press("File").has("the last by name counts");
    for (name, version) in [("a.xlsx", 3), ("b.xlsx", 4), ("a.xlsx", 5)] {
        person.back();
        person.drop_on("workbooks", &[name]).press("File").has("New versions: 1.");
        let record = person.scratch.json("output/70001/2014-12-31/record.json");
        assert_eq!((&record["file"], &record["version"]), (&json!(name), &json!(version)));
    }
    person.back();
    person.drop_on("workbooks", &["c.xlsx"]).press("File");
    person.follow("Case handler").has("1\nNeed attention\n1\nRejected").has("version 5, which still counts");
}

#[test]
fn a_rejection_stays_in_the_queue_until_its_own_bank_sends_another_file() {
    let Some(mut person) = Person::with_rates() else { return };
    person.follow("Case handler");
    let unreadable = b"no workbook".to_vec();
    let rejected = of(1, bank().set("SEK!F6", "mycket")).bytes();
    // Nothing says whose the unreadable file is, so it stays until it is withdrawn.
    for (bytes, count) in
        [(unreadable, 1), (rejected, 2), (of(2, bank()).bytes(), 2), (of(1, bank()).bytes(), 1)]
    {
        person.scratch.write("pelare2.xlsx", bytes);
        person.drop_on("workbooks", &["pelare2.xlsx"]).press("File");
        person.back().has(&format!("Need attention\n{count}\nRejected"));
    }
}

#[test]
fn a_word_is_taught_for_the_workbook_in_its_own_tab_and_can_be_undone() {
    let Some(mut person) = Person::with_rates() else { return };
    let book = |number, row: &str| of(number, bank().insert("SEK", 9, &format!("{row}|||||500")));
    person.scratch.write("1/bank.xlsx", book(1, "Guldkontot").bytes());
    person.scratch.write("2/bank.xlsx", book(2, "Silverkontot").bytes());
    person.follow("Case handler");
    person.drop_on("workbooks", &["1/bank.xlsx", "2/bank.xlsx"]).press("File").has("2\nRejected");
    person.follow_in("Bank 1 AB", "See the errors").has("“Guldkontot” means");
    person.duplicate_tab();
    person.follow("Case handler");
    person.follow_in("Bank 2 AB", "See the errors").has("“Silverkontot” means");

    person.switch_tab();
    person
        .enter("key", "other_liabilities")
        .press("Remember this, and file the workbook again")
        .has("Bank 1 AB")
        .lacks("Bank 2 AB");
    assert!(person.scratch.read("output/labels.toml").contains("other_liabilities = [\"Guldkontot\"]"));
    let total = person.scratch.json("output/1/2014-12-31/result.json")["total"].as_f64().unwrap();
    assert_close(total, assess(&book(1, "Övriga skulder")).figure("/total"));
    assert_eq!(
        ["1", "2"]
            .map(|number| person.scratch.json(&format!("output/{number}/2014-12-31/record.json"))["version"]
                .clone()),
        [2, 1]
    );
    person.back().has("Version 2 has come after this one").lacks("Remember this");

    // The other tab's page is out of date once its bank has sent another workbook.
    person.scratch.run(&of(2, bank()), &[]).succeeded();
    person.switch_tab();
    person
        .enter("key", "other_liabilities")
        .press("Remember this, and file the workbook again")
        .has("A newer version has arrived");
    assert!(!person.scratch.read("output/labels.toml").contains("Silverkontot"));

    person.follow("Case handler");
    person.follow("Taught words").has("Guldkontot\tA row or product\tOther liabilities");
    person.follow("Undo");
    person.press("Forget the word").has("Files: 1.").has("1\nRejected").has("Bank 1 AB");
    person.back().has("No word has been taught");
    person.follow("Case handler").has("1\nRejected");

    // The word can be taught anew, also as it was.
    person.follow_in("Bank 1 AB", "See the errors");
    person.enter("key", "other_liabilities").press("Remember this, and file the workbook again");
    person.follow("Case handler").has("0\nRejected");
}

#[test]
fn a_workbook_can_be_filed_again_with_a_word_that_another_has_taught() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.run(&bank().insert("SEK", 9, "Guldkontot|||||500"), &[]);
    person.scratch.write("output/labels.toml", "[rows]\nother_liabilities = ['Guldkontot']");
    person.follow("Case handler");
    person.follow("See the errors").has("Rejected").lacks("Accepted").lacks("Remember this");
    person.press("File the workbook again").has("New versions: 1.").has("0\nRejected");
}

#[test]
fn filing_shows_progress_and_leaves_the_other_pages_free() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.run(&bank(), &[]).succeeded();
    person.follow("Case handler");
    person.drop_on("workbooks", &["bank.xlsx"]);
    // As a watcher does while it writes. The batch cannot end until it lets go.
    let lock = std::fs::File::options().write(true).open(person.scratch.path("output/.lock")).unwrap();
    lock.lock().unwrap();
    person.browser.events.clear();
    person.browser.evaluate("document.forms[0].submit()");
    person.browser.wait_for_page();
    // It would replace itself while it is being looked at.
    person.browser.call("Page.stopLoading", json!({}));
    assert!(person.text().contains("Workbooks: 1. Done: 0%."));
    person.browser.assert_is_accessible();
    let batch = person.address().replace(&person.desk.address, "");
    person.go("bank").has("Check a workbook");
    drop(lock);
    person.go(&batch).has("On file already: 1.");
}
