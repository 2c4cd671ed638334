//! A bank says what its list's headings and words mean, and changes its mind.

use serde_json::json;

use crate::support::book::sound_bank;
use crate::support::person::{Page, Person};

const ANSWER: &str = "Remember this, and read the list again";
const SEE: &str = "See or change what the list’s words mean";
const FILLED: &str = "Download the filled workbook";

/// The name of the field that asks what the word means.
#[track_caller]
fn field(person: &mut Person, word: &str) -> String {
    let script = format!(
        "[...document.querySelectorAll('label.select')].find(it => it.innerText.slice(1).startsWith({}))?.control.name ?? ''",
        json!(format!("{word}”"))
    );
    let name = person.browser.evaluate(&script).as_str().unwrap().to_owned();
    assert!(!name.is_empty(), "no {word} in {}", person.text());
    name
}

#[track_caller]
fn meaning(person: &mut Person, word: &str) -> String {
    let field = field(person, word);
    person.value(&field).as_str().unwrap().to_owned()
}

#[track_caller]
fn choose(person: &mut Person, answers: &[(&str, &str)]) {
    for (word, meaning) in answers {
        let field = field(person, word);
        person.enter(&field, meaning);
    }
}

fn fill(person: &mut Person, list: &str, button: &str) -> Page {
    person.scratch.write("export.csv", list);
    person.follow("Bank");
    person.drop_on("lists", &["export.csv"]).enter("date", "2022-12-31").press(button)
}

/// The add-on of a list in our own words, as the command gives it.
fn add_on(person: &Person, tidy: &str) -> String {
    person.scratch.write("tidy.csv", tidy);
    person
        .scratch
        .pelare2(["fill", "tidy.csv", "--date", "2022-12-31", "--to", "tidy.xlsx", "--force"])
        .succeeded();
    format!(
        "SEK {:.1} million",
        person.scratch.pelare2(["check", "tidy.xlsx", "--json"]).figure("/total") / 1e6
    )
}

#[test]
fn amounts_under_amortering_give_one_question_and_negative_liabilities_another() {
    let Some(mut person) = Person::with_rates() else { return };
    let loans: String =
        (1..=60).map(|id| format!("L{id};Bolån;SEK;9000000;3;2030-06-30;12;{id}00\n")).collect();
    let list = |amount: &str, repaid: &str, deposit: &str| {
        format!(
            "Id;Post;Valuta;{amount};Ränta;Förfallodag;Betalningar per år;{repaid}\n{loans}\
             K1;Tidsbunden inlåning;SEK;{deposit};1;2024-06-30;;\n"
        )
    };
    let expected = add_on(&person, &list("Nominellt belopp", "Amorteringsbelopp", "300000000"));
    person.follow("På svenska");
    fill(&mut person, &list("Nominellt belopp", "Amortering", "-300000000"), "Fyll i")
        .has("värdena ser inte ut så")
        .has("skulderna har motsatt tecken")
        .lacks("”2000” betyder");
    assert_eq!(meaning(&mut person, "Amortering"), "columns.instalment");
    assert_eq!(meaning(&mut person, "Nominellt belopp"), "columns.ledger_balance");
    person.press("Spara svaren och läs listan på nytt").has("Sparade svar: 2.");
    person.follow("In English").has(&expected);
}

#[test]
fn codes_a_unit_and_dates_that_stand_for_none_can_all_be_answered() {
    let Some(mut person) = Person::with_rates() else { return };
    let tidy = "Post;Valuta;Nominellt belopp;Ränta;Förfallodag;Nästa ränteändring;Amortering\n\
                Bolån;SEK;900000000;3;2030-06-30;;Rak\nBolån;SEK;800000000;3;;2026-06-30;Ingen\n";
    let expected = add_on(&person, tidy);
    let export = "Post;Valuta;SALDO (tkr);Ränta;Förfallodag;Nästa ränteändring;Amortering\n\
                  Bolån;SEK;900000;3;2030-06-30;saknas;1\nBolån;SEK;800000;3;31-DEC-99;2026-06-30;2\n";
    fill(&mut person, export, "Fill in");
    assert_eq!(meaning(&mut person, "SALDO"), "columns.nominal");
    person.press(ANSWER).has("its values do not look like that");
    choose(&mut person, &[("Amortering", "columns.amortisation")]);
    person.press(ANSWER);
    let answers = [
        ("1", "amortisations.straight"),
        ("2", "amortisations.at_maturity"),
        ("saknas", "clues.no_date"),
        ("31-DEC-99", "clues.no_date"),
    ];
    choose(&mut person, &answers);
    person.press(ANSWER).has(&expected);
}

#[test]
fn two_headings_cannot_be_given_one_meaning_and_an_answer_is_changed_by_going_back() {
    let Some(mut person) = Person::with_rates() else { return };
    let tidy = |item| {
        format!(
            "Post;Valuta;Nominellt belopp;Ränta;Förfallodag\nBolån;SEK;900000000;3;2030-06-30\n{item};SEK;500000000;2;2029-06-30\n"
        )
    };
    let [wrong, right] =
        ["Övrig utlåning", "Emitterade värdepapper"].map(|item| add_on(&person, &tidy(item)));
    let export = "Post;Valuta;SALDO;BEVILJAT;Ränta;Förfallodag\nBolån;SEK;900000000;1;3;2030-06-30\n\
                  MTN-lån;SEK;500000000;1;2;2029-06-30\n";
    fill(&mut person, export, "Fill in");
    choose(&mut person, &[("BEVILJAT", "columns.ledger_balance")]);
    person.press(ANSWER).has("“SALDO” and “BEVILJAT” cannot both be read as");
    assert!(!person.scratch.path("output/labels.toml").exists());
    choose(&mut person, &[("BEVILJAT", "columns.ignored")]);
    person.press(ANSWER);
    assert_eq!(meaning(&mut person, "MTN-lån"), "");
    choose(&mut person, &[("MTN-lån", "rows.other_loans")]);
    person.press(ANSWER).has(&wrong);
    person.duplicate_tab();
    person.switch_tab();

    person.back();
    assert_eq!(meaning(&mut person, "MTN-lån"), "rows.other_loans");
    // Further back is the page that refused the two headings.
    person.back();
    let shown = ["Post", "BEVILJAT", "MTN-lån"].map(|word| meaning(&mut person, word));
    assert_eq!(shown, ["columns.item", "columns.ignored", "rows.other_loans"]);
    choose(&mut person, &[("MTN-lån", "rows.debt_securities_issued")]);
    person.press(ANSWER).has(&right).lacks("have changed since");
    person.follow(SEE).has("“Förfallodag” means").lacks("“Bolån” means");
    choose(&mut person, &[("MTN-lån", "")]);
    person.press(ANSWER).has("What do these mean?").lacks(FILLED);
    person.switch_tab();
    person.reload().has(&wrong).has("The taught words have changed since");
    person.follow("Bank");
    person.follow("Taught words").has("BEVILJAT").lacks("MTN-lån");
}

#[test]
fn a_filed_workbook_that_rested_on_a_changed_word_is_filed_again() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.write("output/labels.toml", "[rows]\nmortgages = ['Guld']\n");
    person.scratch.write("bank.xlsx", sound_bank().set("SEK!A3", "Guld").bytes());
    person.follow("Case handler");
    person.drop_on("workbooks", &["bank.xlsx"]).press("File");
    fill(
        &mut person,
        "Post;Valuta;Nominellt belopp;Ränta;Förfallodag\nGuld;SEK;900000000;3;2030-06-30\n",
        "Fill in",
    );
    person.follow(SEE);
    choose(&mut person, &[("Guld", "rows.term_deposits")]);
    person.press(ANSWER).has(FILLED);
    person.follow("See what was filed again").has("bank.xlsx").has("New versions: 1.");
}

#[test]
fn a_list_that_is_tried_gets_the_same_questions() {
    let Some(mut person) = Person::with_rates() else { return };
    let list =
        |amount, item| format!("Post;Valuta;{amount};Ränta;Förfallodag\n{item};SEK;400000000;3;2029-06-30\n");
    person.scratch.write("bank.xlsx", sound_bank().bytes());
    person.scratch.write("tidy.csv", list("Nominellt belopp", "Bolån"));
    person.scratch.write("own.csv", list("SALDO", "Villalån"));
    let checked = person.scratch.pelare2(["check", "bank.xlsx", "--with", "tidy.csv", "--json"]);
    let [before, after] = ["/total", "/what_if/total"].map(|pointer| checked.figure(pointer) / 1e6);
    person.follow("Bank");
    person.drop_on("workbook", &["bank.xlsx"]).press("Check");
    person.drop_on("with", &["own.csv"]).press("Try the list").has("“SALDO” means").lacks("Rejected");
    person.press(ANSWER).has("“Villalån” means");
    assert!(
        String::from_utf8(person.download("Download the bad rows", "bad-rows.csv"))
            .unwrap()
            .contains("Villalån")
    );
    person.press(ANSWER).has(&format!("{before:.1}\t{after:.1}"));
    person.follow("See or change what the tried list’s words mean");
    assert_eq!(meaning(&mut person, "Villalån"), "rows.mortgages");
}
