//! One set of quarterly figures, the headroom, and what the report says of a quarter.

use crate::support::book::sound_bank;
use crate::support::{Ran, Scratch, assert_close, in_project};

const HEADINGS: &str = "quarter,institution,total_assets,rea,own_funds,cet1,major_bank,countercyclical_buffer,\
    systemic_buffer,tier1,leverage_exposure,filed_requirement,published";

/// Banks 1 and upwards, each with a Pillar 2 requirement of 1 %, and so 11.5 % before its own buffers.
fn decided(count: u32) -> Scratch {
    let scratch = Scratch::new();
    for number in (1..=count).map(|number| number.to_string()) {
        let book = sound_bank().field("Institutnummer", &number).field("Institut", &format!("Bank {number}"));
        scratch.run(&book, &[]).succeeded();
        let amounts = "--set market_risk=40000000 --set concentration_risk=0 --set pension_risk=0";
        command(&scratch, &format!("decide {number} 2022-12-31 --effective 2023-01-01 --reason r {amounts}"))
            .succeeded();
    }
    scratch
}

fn command(scratch: &Scratch, line: &str) -> Ran {
    scratch.pelare2(line.split_whitespace().chain(["--json"]))
}

fn row(quarter: &str, bank: u32, buffer: f64) -> String {
    format!("{quarter},{bank},10000,5000,1500,1200,no,{buffer},0\n")
}

/// `quarter` may be followed by options.
fn publish(scratch: &Scratch, quarter: &str, rows: &str) -> Ran {
    scratch.write("figures.csv", format!("{HEADINGS}\n{rows}"));
    command(scratch, &format!("publish {quarter} --figures figures.csv"))
}

fn warnings(ran: &Ran) -> Vec<String> {
    ran.all_findings("warning").into_iter().filter(|code| code != "few-groups").collect()
}

fn page(scratch: &Scratch, quarter: &str) -> String {
    scratch.read(&format!("output/publications/{quarter}/capital-requirements-{quarter}.html"))
}

#[track_caller]
fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "{words}");
}

#[test]
fn a_corrected_row_stays_corrected() {
    let scratch = decided(1);
    command(&scratch, "publish 2023Q2").failed_with("--figures");
    publish(&scratch, "2023Q2", &row("2023Q2", 1, 2.0)).succeeded();
    assert_close(publish(&scratch, "2023Q3", &row("2023Q3", 1, 2.5)).figure("/groups/0/change"), 0.5);
    let mended = publish(&scratch, "2023Q2", &row("2023Q2", 1, 1.5));
    assert_eq!(warnings(&mended), ["later-quarter-differs"]);
    assert_says(
        &mended.stdout,
        "as 13.50% for Bank 1 (1) in 2023Q2, and this one has 13.00%. Publish 2023Q3 again",
    );
    let again = command(&scratch, "publish 2023Q3");
    assert_eq!(warnings(&again), [""; 0]);
    assert_close(again.figure("/groups/0/change"), 1.0);

    let old_mistake = publish(&scratch, "2023Q4", &(row("2023Q2", 1, 2.0) + &row("2023Q4", 1, 2.5)));
    assert_eq!(warnings(&old_mistake), ["history-restated", "earlier-row-changed"]);
    assert_says(&old_mistake.stdout, "countercyclical_buffer was 1.5%, and is 2%");
    assert!(!scratch.path("output/.quarterly-figures").exists());
}

#[test]
fn a_figure_is_restated_from_the_unrounded_one() {
    let scratch = decided(1);
    publish(&scratch, "2023Q1", &row("2023Q1", 1, 3.97502)).succeeded();
    assert_says(&page(&scratch, "2023Q1"), "15.48%");
    let rows = row("2023Q1", 1, 3.0) + &row("2023Q2", 1, 3.0);
    assert_says(&publish(&scratch, "2023Q2", &rows).stdout, "published as 15.48%");
    // It has been told once, and keeps its mark until the first quarter's own report agrees.
    assert_eq!(warnings(&publish(&scratch, "2023Q2", &rows)), [""; 0]);
    assert_says(&page(&scratch, "2023Q2"), "14.50% *");
    command(&scratch, "publish 2023Q1").succeeded();
    command(&scratch, "publish 2023Q2").succeeded();
    assert!(!["14.50% *", "(corrected)"].iter().any(|mark| page(&scratch, "2023Q2").contains(mark)));
}

#[test]
fn an_old_quarter_keeps_its_names_and_a_new_name_corrects_nothing() {
    let scratch = decided(1);
    publish(&scratch, "2023Q1", &row("2023Q1", 1, 2.0)).succeeded();
    scratch.run(&sound_bank().field("Institutnummer", "1").field("Institut", "Nya banken"), &[]).succeeded();
    let name =
        |options| command(&scratch, &format!("publish 2023Q1 {options}")).json()["groups"][0]["name"].clone();
    assert_eq!([name(""), name("--rename"), name("")], ["Bank 1", "Nya banken", "Nya banken"]);
    command(&scratch, "withdraw 1 2022-12-31 --version 2 --reason r").succeeded();
    assert_eq!(name(""), "Bank 1");
    assert!(!page(&scratch, "2023Q1").contains("(corrected)"));
}

#[test]
fn the_report_opens_with_the_range_the_largest_change_and_the_least_headroom() {
    let scratch = decided(2);
    // Bank 2 has 13 % of capital, all of it CET1, against 14 %. Bank 1 has Tier 1 of 1,300 against 3 % of 29,000.
    let rows = row("2023Q1", 1, 2.0)
        + &row("2023Q1", 2, 1.0)
        + "2023Q2,1,10000,5000,1500,1200,no,1.5,0,1300,29000\n2023Q2,2,9000,5000,650,650,no,2.5,0,650,10000";
    let ran = publish(&scratch, "2023Q2", &rows);
    assert_close(ran.figure("/groups/1/headroom"), -1.0);
    assert_eq!(ran.json()["groups"][1]["binding"], "total");
    let page = page(&scratch, "2023Q2");
    assert_says(&page, "On 30 June 2023, the total");
    assert_says(&page, "ranged from 13.00% of the risk exposure amount for Bank 1 to 14.00% for Bank 2");
    assert_says(&page, "a rise of 1.50 percentage points for Bank 2, mainly in the countercyclical buffer");
    assert_says(
        &page,
        "Bank 2 had the least headroom, and fell 1.00 percentage points short of the total requirement",
    );
    assert_says(
        &page,
        "For Bank 1, the margin over the leverage requirement is smaller still: SEK 430.0 million",
    );
    // Bank 1 has CET1 of 24 % against 9.0625 %, and the two have the same REA.
    assert_says(&page, "All groups together</td><td class=\"number\">6.97<");
    assert!(!page.contains("invented"));
}

#[test]
fn a_comment_is_plain_text_and_stays_until_another_is_given() {
    let scratch = decided(1);
    scratch.write("comment.txt", "<b>Rates</b>\r\nrose.\r\n\r\nSecond.");
    publish(&scratch, "2023Q1 --comment comment.txt", &row("2023Q1", 1, 2.0)).succeeded();
    assert_eq!(warnings(&publish(&scratch, "2023Q1", &row("2023Q1", 1, 1.0))), ["comment-kept"]);
    assert_says(
        &page(&scratch, "2023Q1").replace("&#x2F;", "/"),
        "<p>&lt;b&gt;Rates&lt;/b&gt; rose.</p>\n<p>Second.</p>",
    );
    scratch.write("comment.txt", "");
    command(&scratch, "publish 2023Q1 --comment comment.txt").succeeded();
    assert!(!page(&scratch, "2023Q1").contains("Second."));
    scratch.write("comment.docx", sound_bank().bytes());
    command(&scratch, "publish 2023Q1 --comment comment.docx").failed_with("not plain text");
}

#[test]
fn slips_in_the_rows_are_told() {
    let scratch = decided(2);
    let with_second = |quarter, second: &str| {
        publish(&scratch, quarter, &format!("{}{quarter},2,{second}", row(quarter, 1, 2.0)))
    };
    let second = "9000,5000,1500,1200,no";
    with_second("2023Q1", &format!("{second},,0")).failed_with("Write 0 if the group has no such buffer");
    with_second("2023Q1", &format!("{second},2,0,,,,yes")).failed_with("every row needs one");
    assert_eq!(warnings(&with_second("2023Q1", &format!("{second},2,0,,,13.54"))), ["filed-differs"]);
    assert_eq!(warnings(&with_second("2023Q1", &format!("{second},2,0,,,13.53"))), [""; 0]);
    assert_eq!(
        warnings(&publish(&scratch, "2023Q2", &row("2023Q2", 1, 2.0))),
        ["group-left", "no-quarterly-figures"]
    );
    assert!(
        warnings(&with_second("2199Q1", &format!("{second},2,0"))).contains(&"quarter-not-ended".to_owned())
    );

    let major_banks = "2024Q1,1,10000,5000,1500,1200,yes,2,3\n2024Q1,2,9000,5000,1500,1200,yes,2,0.05";
    assert!(warnings(&publish(&scratch, "2024Q1", major_banks)).contains(&"unlikely-fraction".to_owned()));
    scratch.write("one.toml", "[publication]\ngroups = 1");
    let in_billions = row("2023Q4", 1, 2.0) + "2023Q4,2,12,5000,1500,1200,no,2,0";
    assert_eq!(
        warnings(&publish(&scratch, "2023Q4 --rules one.toml", &in_billions)),
        ["unlikely-total-assets"]
    );
}

#[test]
fn a_report_on_the_samples_says_that_they_are_invented() {
    let scratch = Scratch::new();
    scratch.publish_samples("en");
    assert_says(&page(&scratch, "2015Q4"), "Its banks and their figures are invented");
}

fn stored_by_release_0_3() -> Scratch {
    let scratch = Scratch::new();
    for (name, content) in scratch.files(in_project("tests/stored/0.3").to_str().unwrap()) {
        scratch.write(&name, content);
    }
    scratch
}

#[test]
fn an_adopted_quarter_is_published_again_from_its_kept_rows_and_corrects_nothing() {
    let scratch = stored_by_release_0_3();
    let ran = command(&scratch, "publish 2026Q3");
    assert_close(
        ran.figure("/groups/0/total_requirement"),
        scratch.json("published.json")["groups"][0]["total_requirement"].as_f64().unwrap(),
    );
    assert_close(ran.figure("/groups/0/change"), 0.01);
    assert!(!page(&scratch, "2026Q3").contains("(corrected)"));
}

#[test]
fn an_adopted_quarter_has_its_own_rows_before_those_of_a_later_file() {
    let scratch = stored_by_release_0_3();
    let third = scratch.read("output/.quarterly-figures/2026Q3");
    // The second quarter's folder has been moved to the website, and its file has another buffer for both quarters.
    scratch
        .write("output/.quarterly-figures/2026Q2", third.replace(",1.99,", ",1.5,").replace(",2.00,", ",1,"));
    assert_close(command(&scratch, "publish 2026Q3").figure("/groups/0/change"), 0.5);
    assert_eq!(command(&scratch, "verify").status, Some(0));
}

#[test]
fn an_adopted_quarter_whose_figures_cannot_be_read_is_warned_of() {
    let scratch = stored_by_release_0_3();
    scratch.write("output/publications/2026Q3/capital-requirements-2026Q3.csv", "saved;by;Excel");
    scratch.write("next.csv", scratch.read("quarterly.csv").replace("2026Q3", "2026Q4"));
    let ran = command(&scratch, "publish 2026Q4 --figures next.csv");
    assert!(warnings(&ran).contains(&"published-unreadable".to_owned()), "{ran:?}");
}
