//! A bank checks a workbook, fills one in and tries a swap.

use crate::support::book::sound_bank;
use crate::support::person::Person;
use crate::support::{assert_close, bank, sample};

const HEADINGS: &str = "Id;Post;Valuta;Nominellt belopp;Ränta;Förfallodag;Referensränta";

fn millions(kronor: f64) -> String {
    format!("{:.1}", kronor / 1e6)
}

#[test]
fn an_error_is_shown_in_its_cell_as_text_and_nothing_is_filed() {
    let Some(mut person) = Person::if_there_is_a_browser() else { return };
    const TYPED: &str = "<img src=x onerror=alert(1)>";
    person.scratch.write("bank.xlsx", bank().field("Institut", TYPED).set("SEK!F6", TYPED).bytes());
    person.follow("Bank").lacks("Results");
    person.drop_on("workbook", &["bank.xlsx"]).press("Check").has("Sheet SEK, cell F6");
    assert_eq!(person.browser.evaluate("document.querySelector('td .status').innerText.trim()"), TYPED);
    assert_eq!(
        person.browser.evaluate("document.querySelector('thead').innerText.trim()"),
        "A\tD\tE\tF\tG\tH"
    );
    assert_eq!(person.browser.evaluate("document.images.length"), 0);
    person.follow("På svenska").has("Blad SEK, cell F6");
    person.back().has("Sheet SEK, cell F6");
    assert!(!person.scratch.path("output/pelare2.json").exists());
}

#[test]
fn a_bank_sees_its_add_on_its_change_and_what_a_swap_would_do() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.write("before.xlsx", sound_bank().dated("2021-12-31").set("SEK!G3", "900").bytes());
    person.scratch.write("bank.xlsx", sound_bank().bytes());
    let legs = "1;Ränteswappar;SEK;-400000000;2,5;2027-09-15;\n2;Ränteswappar;SEK;400000000;2;2027-09-15;STIBOR 6M\n";
    person.scratch.write("swap.csv", format!("{HEADINGS}\n{legs}"));
    person.scratch.write("bad.csv", format!("{HEADINGS}\n{}", legs.replace("2,5", "hög")));
    let checked = person.scratch.pelare2(["check", "bank.xlsx", "--with", "swap.csv", "--json"]);
    let [total, with_swap] = ["/total", "/what_if/total"].map(|pointer| millions(checked.figure(pointer)));
    assert_ne!(total, with_swap);

    person.follow("Bank");
    person.drop_on("workbook", &["bank.xlsx"]).drop_on("previous", &["before.xlsx"]);
    person.press("Check").has(&format!("SEK {total} million")).has("Since last time").has("2021-12-31");
    person
        .enter("side", "pay")
        .enter("index", "STIBOR 6M")
        .enter("nominal", "400")
        .enter("fixed", "2.5")
        .enter("floating", "2");
    person.enter("maturity", "2020-09-15").press("Try the swap").has("after the reporting date");
    person.enter("maturity", "2027-09-15").press("Try the swap").has(&format!("{total}\t{with_swap}"));
    let result: serde_json::Value =
        serde_json::from_slice(&person.download("Results (JSON)", "result.json")).unwrap();
    assert_close(result["what_if"]["total"].as_f64().unwrap(), checked.figure("/what_if/total"));
    person.follow("The full report").has("What if");
    person.follow("Back to the desk").has("Pay fixed 2.5% against STIBOR 6M");

    person
        .drop_on("with", &["bad.csv"])
        .press("Try the list")
        .has("could not be tried")
        .has("hög")
        .has("Download the bad rows")
        .lacks("Rejected");
    person.drop_on("with", &["swap.csv"]).press("Try the list").has(&format!("{total}\t{with_swap}"));
}

#[test]
fn a_lists_own_words_are_asked_about_once_and_its_bad_rows_are_grouped() {
    let Some(mut person) = Person::with_rates() else { return };
    let export = |date: &str| {
        let loans = (1..=40).map(|id| {
            format!(
                "L{id};Villalån;SEK;1 000 000,00;3;{};Visby\n",
                if id % 10 == 0 { date } else { "2026-06-30" }
            )
        });
        format!(
            "LÅNENR;PRODUKT;VALUTA;SALDO;RÄNTA;SLUTDAG;KONTOR\n{}K1;Guld;SEK;30 000 000,00;1;2024-06-30;Slite\n",
            String::from_iter(loans)
        )
    };
    person.scratch.write("export.csv", export("i morgon"));
    person.follow("Bank");
    person
        .drop_on("lists", &["export.csv"])
        .enter("date", "2022-12-31")
        .press("Fill in")
        .has("“KONTOR” means")
        .has("Visby · Slite");
    let guesses = [1, 2, 3, 4, 5].map(|place| person.value(&format!("meaning_{place}")));
    assert_eq!(
        guesses,
        ["columns.contract_id", "columns.item", "columns.nominal", "columns.maturity_date", ""]
    );
    assert!(!person.scratch.path("output/labels.toml").exists());

    const ANSWER: &str = "Remember this, and read the list again";
    person.enter("meaning_5", "columns.ignored").press(ANSWER).has("“Villalån” means").has("L1 · L2 · L3");
    assert_eq!([person.value("meaning_1"), person.value("meaning_2")], ["rows.mortgages", ""]);
    person.enter("meaning_2", "rows.term_deposits").press(ANSWER).has("“i morgon” means");
    assert!(matches!(&person.rows()[..], [fault] if fault.ends_with("\t4")));
    let bad_rows = String::from_utf8(person.download("Download the bad rows", "bad-rows.csv")).unwrap();
    let ids: Vec<&str> = bad_rows.lines().skip(1).map(|line| line.split(',').nth(4).unwrap()).collect();
    assert_eq!(ids, ["L10", "L20", "L30", "L40"]);
    person.press(ANSWER).has("i morgon");

    person.scratch.write("export.csv", export("2026-06-30"));
    person.scratch.write("rest.xlsx", sound_bank().bytes());
    person.drop_on("lists", &["export.csv"]).drop_on("rest", &["rest.xlsx"]);
    person.press("Fill in").has("Testbanken AB").has("Download the filled workbook").lacks("” means");
    let tidy = export("2026-06-30").replace("Villalån", "Bolån").replace("Guld", "Tidsbunden inlåning");
    person.scratch.write(
        "tidy.csv",
        format!(
            "Id;Post;Valuta;Nominellt belopp;Ränta;Förfallodag;Läses inte\n{}",
            tidy.split_once('\n').unwrap().1
        ),
    );
    person
        .scratch
        .pelare2(["fill", "tidy.csv", "--date", "2022-12-31", "--from", "rest.xlsx", "--to", "tidy.xlsx"])
        .succeeded();
    let total = person.scratch.pelare2(["check", "tidy.xlsx", "--json"]).figure("/total");
    person.reload().has(&format!("SEK {} million", millions(total)));
}

#[test]
fn a_list_of_exposures_is_asked_about_and_the_page_says_which_sheets_are_made() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.write("loans.csv", format!("{HEADINGS}\n1;Bolån;SEK;3000000;3;2025-06-30;\n"));
    let exposures = "Motpart;Exponeringsklass;SNI;Valuta;Exponering\nEken AB;FTG;68201;SEK;2000000\n\
        Asken AB;FTG;47112;SEK;1000000\n";
    person.scratch.write("exposures.csv", exposures);
    person.follow("Bank");
    person.drop_on("lists", &["loans.csv", "exposures.csv"]).enter("date", "2022-12-31");
    person
        .enter("credit_risk_capital", "240 000")
        .press("Fill in")
        .has("“FTG” means")
        .lacks("“68201” means")
        .has("Name_Concentration (see the warning)");
    person
        .enter("meaning_1", "exposure_classes.corporates")
        .press("Remember this, and read the list again")
        .has("Made from the lists: Name_Concentration, Sector_Concentration.")
        .has("Geographic_Concentration (needs the column Country)");
    person
        .follow("På svenska")
        .has("Saknas fortfarande: Kreditspreadrisk (behöver kolumnen Emittentkategori)");
}

#[test]
fn a_return_gives_a_workbook_and_an_add_on_but_is_never_filed() {
    let Some(mut person) = Person::if_there_is_a_browser() else { return };
    let [package, rest, market] =
        ["91007-ovningsbanken-irrbb-2025.zip", "91007-ovningsbanken-2025.xlsx", "market.csv"].map(sample);
    person.scratch.pelare2(["fill", &package, "--from", &rest, "--to", "whole.xlsx"]).succeeded();
    let total =
        person.scratch.pelare2(["check", "whole.xlsx", "--market", &market, "--json"]).figure("/total");
    person.follow("Bank");
    person
        .drop_on("lists", &[&sample("91009-skissbanken-avtal-2025.csv")])
        .press("Fill in")
        .has("needs the reporting date");
    person
        .drop_on("lists", &[&package])
        .drop_on("rest", &[&rest])
        .press("Fill in")
        .has("needs market data")
        .has("J 01.00");
    person.duplicate_tab();
    person.follow("Start");
    person.drop_on("own", &[&market]).press("Add to the market data");
    person.follow("Case handler");
    person
        .drop_on("workbooks", &[&package])
        .press("File")
        .has("It is an IRRBB return")
        .has("New versions: 0.");

    person.switch_tab();
    let page = person.reload().lacks("needs market data");
    assert!(page.0.replace(',', "").contains(&format!("SEK {} million", millions(total))), "{}", page.0);
    person.download("Download the filled workbook", "pelare2-irrbb.xlsx");
}

#[test]
fn each_tab_downloads_the_workbook_that_it_filled_in() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.write("list.csv", format!("{HEADINGS}\n1;Bolån;SEK;900000000;3;2026-06-30;\n"));
    person.follow("Bank");
    person.duplicate_tab();
    let names = ["Första banken", "Andra banken"];
    for name in names {
        person
            .drop_on("lists", &["list.csv"])
            .enter("date", "2022-12-31")
            .enter("institution", name)
            .enter("size_class", "medium");
        person.press("Fill in").has(name).has("Pillar 2 add-on");
        person.switch_tab();
    }
    for name in names {
        person.download("Download the filled workbook", "pelare2-2022-12-31.xlsx");
        let checked =
            person.scratch.pelare2(["check", "downloads/pelare2-2022-12-31.xlsx", "--json"]).succeeded();
        assert_eq!(checked.json()["institution"]["name"], name);
        person.switch_tab();
    }
}

#[test]
fn a_return_given_as_the_previous_workbook_is_left_out_and_nothing_is_lost() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.write("list.csv", format!("{HEADINGS}\n1;Bolån;SEK;900000000;3;2026-06-30;\n"));
    person.go("sv/bank");
    // Both forms have a box for it, and the first is not the one that is meant.
    person.browser.evaluate("document.forms[0].remove()");
    person
        .drop_on("lists", &["list.csv"])
        .drop_on("previous", &[&sample("91007-ovningsbanken-irrbb-2025.zip")])
        .enter("date", "2022-12-31")
        .press("Fyll i")
        .has("är en IRRBB-rapport och ingen arbetsbok")
        .has("Fyll i på Uppgifter innan du skickar in den: Institut, Institutnummer.");
    person.download("Hämta den ifyllda arbetsboken", "pelare2-2022-12-31.xlsx");
    person.follow("In English").has("It does not report").has("concentration risk").lacks("Nothing more");
}

#[test]
fn another_banks_workbook_is_not_carried_over() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.write("list.csv", format!("{HEADINGS}\n1;Bolån;SEK;900000000;3;2026-06-30;\n"));
    person.scratch.write("rest.xlsx", sound_bank().bytes());
    person.follow("Bank");
    for (number, outcome) in
        [("70002", "rest.xlsx is the workbook of institution 70001"), ("70001", "Download the filled")]
    {
        person.drop_on("lists", &["list.csv"]).drop_on("rest", &["rest.xlsx"]);
        person.enter("date", "2022-12-31").enter("institution_number", number).press("Fill in").has(outcome);
    }
}

#[test]
fn with_no_rates_for_last_year_the_page_says_so_and_shows_its_total() {
    let Some(mut person) = Person::with_rates() else { return };
    let market = person.scratch.read("output/market.csv");
    let this_year: Vec<&str> = market.lines().filter(|line| !line.starts_with("2021")).collect();
    person.scratch.write("output/market.csv", this_year.join("\n"));
    person.scratch.write("before.xlsx", sound_bank().dated("2021-12-31").set("SEK!G3", "900").bytes());
    person.scratch.write("bank.xlsx", sound_bank().bytes());
    // The tests' rates are the same in both years.
    let total = millions(person.scratch.pelare2(["check", "before.xlsx", "--json"]).figure("/total"));
    person.follow("Bank");
    person
        .drop_on("workbook", &["bank.xlsx"])
        .drop_on("previous", &["before.xlsx"])
        .press("Check")
        .has("no rates for 2021-12-31")
        .has(&format!("gives SEK {total} million with this reporting date’s rates"));
    person.follow("Add rates on the Start page");
    person.drop_on("own", &["market.csv"]).press("Add to the market data");
    person.back();
    person.back().has("Since last time").lacks("no rates for");
}

#[test]
fn a_doubt_about_a_swap_is_not_one_about_the_workbook() {
    let Some(mut person) = Person::with_rates() else { return };
    person.scratch.write("bank.xlsx", sound_bank().bytes());
    person.follow("Bank");
    person.drop_on("workbook", &["bank.xlsx"]).press("Check").has("Warnings: 0");
    person
        .enter("side", "pay")
        .enter("nominal", "900000")
        .enter("fixed", "2.5")
        .enter("maturity", "2099-09-15");
    person
        .press("Try the swap")
        .has("The contracts that are tried come to")
        .has("Warnings: 0")
        .lacks(".swap");
    person.follow("The full report").has("The contracts that are tried come to").lacks(".swap");
}
