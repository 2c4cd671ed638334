//! The publisher fills in the quarterly figures, previews and publishes.

use calamine::{Data, Reader};

use crate::support::book::sound_bank;
use crate::support::person::Person;
use crate::support::{Book, Scratch};

const PAGE: &str = "output/publications/2023Q2/capital-requirements-2023Q2.html";
const FIGURES: &str =
    "quarter,institution,total_assets,rea,own_funds,cet1,major_bank,countercyclical_buffer,systemic_buffer
2023Q2,70001,10000,5000,1500,1200,no,2,0";

fn decide(scratch: &Scratch, options: &str) {
    let fixed = ["decide", "70001", "2022-12-31", "--effective", "2023-03-31", "--reason", "r"];
    scratch.pelare2(fixed.into_iter().chain(options.split_whitespace())).succeeded();
}

#[test]
fn only_what_was_previewed_is_published_and_a_republication_is_marked() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.run(&sound_bank(), &[]).succeeded();
    person.scratch.write("figures.csv", FIGURES);
    person.scratch.write("other/figures.csv", FIGURES.replace(",no,2,", ",no,1,"));
    person.follow("Publisher").has("Nothing has been published yet");
    person
        .drop_on("figures", &["figures.csv"])
        .press("Use these figures")
        .has("No decision in force")
        .lacks("See the draft");
    decide(&person.scratch, "--set market_risk=100000000 --set concentration_risk=0 --set pension_risk=0");
    person.duplicate_tab();
    person.drop_on("figures", &["other/figures.csv"]).press("Use these figures");
    person.switch_tab();
    person.reload();

    // 8 % in Pillar 1, 100 of the decided 4,000 in Pillar 2, and buffers of 2.5 and 2 %.
    person.follow("See the draft").has("This is a draft").has("15.00%");
    person.follow("Continue to publish").has("15.00%");
    decide(&person.scratch, "--replaces 1 --set market_risk=150000000");
    person.press("Publish").has("has changed since you saw the draft");
    assert!(!person.scratch.path("output/publications").exists());
    person.follow("Look at the quarter again");
    person.follow("See the draft");
    person.follow("Continue to publish").has("16.25%");
    person.press("Publish").has("2023Q2 is published");
    person.back().has("nothing has changed since").lacks("Confirm");
    assert!(!person.scratch.path("output/earlier-publications").exists());
    let page = person.scratch.read(PAGE);
    assert!(page.contains("16.25%") && !["orrected", "raft", "desk"].iter().any(|word| page.contains(word)));
    person.follow("Publisher").has("Nothing has changed");

    decide(&person.scratch, "--replaces 2 --set market_risk=200000000");
    person.reload().has("The figures differ for Testbanken AB");
    person.follow("See what changed").has("Total requirement\t16.25%\t17.50%");
    person.follow("See the draft").has("(corrected)");
    person.follow("Continue to publish").has("17.50%").has("marked as corrected");
    person.duplicate_tab();
    person.press("Publish");
    person.switch_tab();
    person.press("Publish").has("2023Q2 is published");
    assert!(!person.scratch.path("output/earlier-publications/2023Q2-v2").exists());
    person.follow("Open the publication").has("This is a corrected publication").has("17.50%");
    person.follow("Back to the desk").has("Nothing has changed");
}

#[test]
fn the_workbook_of_figures_lists_the_groups_and_is_taken_back() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.run(&sound_bank(), &[]).succeeded();
    person
        .scratch
        .run(&sound_bank().field("Institutnummer", "70002").field("Institut", "Lilla banken"), &[])
        .succeeded();
    decide(&person.scratch, "--set market_risk=100000000 --set concentration_risk=0 --set pension_risk=0");
    person.scratch.write("figures.csv", FIGURES.replace(",1500,", ",1500.125,"));
    person.scratch.pelare2(["publish", "2023Q2", "--figures", "figures.csv"]).succeeded();

    for (language, name, button) in
        [("en", "quarterly-figures", "Use these figures"), ("sv", "kvartalssiffror", "Använd siffrorna")]
    {
        person.go(&format!("{language}/publisher"));
        person.browser.evaluate("Object.assign(document.querySelector('.links a'), {innerText: 'It', search: '?figures=2023Q2&quarter=2023Q3'})");
        let blank = person.download("It", &format!("{name}-2023Q3.xlsx"));
        let sheet = calamine::open_workbook_auto_from_rs(std::io::Cursor::new(blank))
            .unwrap()
            .worksheet_range_at(0)
            .unwrap()
            .unwrap();
        let mut rows: Vec<Vec<String>> =
            sheet.rows().map(|row| row.iter().map(Data::to_string).collect()).collect();
        let listed: Vec<String> = rows[4..].iter().map(|row| row[..6].join("|")).collect();
        assert_eq!(
            listed,
            [
                "2023Q3|70001|Testbanken AB|||",
                "2023Q3|70002|Lilla banken|||",
                "2023Q2|70001|Testbanken AB|10000|5000|1500.125"
            ]
        );

        // As it is, it has only the earlier quarter, and gives just what was published.
        let ran = person.scratch.pelare2([
            "publish",
            "2023Q2",
            "--figures",
            &format!("downloads/{name}-2023Q3.xlsx"),
        ]);
        assert!(
            ran.succeeded().stdout.contains("15.00%") && !person.scratch.read(PAGE).contains("corrected")
        );

        rows[5][2].clear();
        let mut fill_in = |typed: &str| {
            rows[4].splice(3..11, typed.split('|').map(str::to_owned));
            let text: Vec<String> = rows.iter().map(|row| row.join("|")).collect();
            Book::default().sheet("Siffror", &text.join("\n")).bytes()
        };
        person.scratch.write("filled.xlsx", fill_in("10000|mycket|1500||1200||2|0"));
        person
            .drop_on("figures", &["filled.xlsx"])
            .press(button)
            .has("filled.xlsx")
            .has("Siffror")
            .has(if language == "sv" { "”mycket” står där ett tal ska stå" } else { "cell E5" });
        person.scratch.write("filled.xlsx", fill_in("10000|5000|1500||1200||1.5%|0"));
        person.drop_on("figures", &["filled.xlsx"]).press(button).has("2023Q3").lacks("70002");
    }
    let ran = person.scratch.pelare2(["publish", "2023Q3", "--figures", "filled.xlsx"]).succeeded();
    assert!(ran.stdout.contains("14.50%"), "{ran:?}");
}

#[test]
fn old_drops_are_removed_but_the_figures_that_release_0_2_kept_are_offered() {
    let Some(mut person) = Person::with_rates() else { return };
    for number in 70_001..=70_008 {
        person.scratch.run(&sound_bank().field("Institutnummer", &number.to_string()), &[]).succeeded();
        person
            .scratch
            .pelare2([
                "decide",
                &number.to_string(),
                "2022-12-31",
                "--effective",
                "2023-03-31",
                "--reason",
                "r",
            ])
            .succeeded();
    }
    let old_drop = "output/.desk/uploads/20200101-120000-00000000/figures/00000/old.csv";
    person.scratch.write(old_drop, FIGURES);
    person.scratch.write(
        "output/.desk/quarterly.csv",
        FIGURES.to_owned() + "\n2023Q1,70008,10000,5000,1500,1200,no,2,0",
    );
    person.follow("Publisher").has("old.csv");
    person.follow("quarterly.csv").has("See the draft").has("70008").lacks("70007").has("with no figures: 2");
    person.drop_on("figures", &["output/.desk/quarterly.csv"]).press("Use these figures");
    assert!(!person.scratch.path(old_drop).exists());
}
