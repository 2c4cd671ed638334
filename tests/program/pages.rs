//! Every kind of page in headless Chromium, in both languages.

use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::json;

use crate::support::book::sound_bank;
use crate::support::browser::Browser;
use crate::support::{Scratch, bank, sample};
use crate::watching::{Watcher, wait_for};

const PHONE: u32 = 360;
const DESKTOP: u32 = 1280;
/// An A4 page within its margins, upright and on its side, in CSS pixels.
const PAPER: (u32, u32) = (687, 1016);

const UNFOLD: &str = "document.querySelectorAll('details').forEach(part => part.open = true)";

fn check(browser: &mut Browser, page: &Path) {
    browser.call("Emulation.setEmulatedMedia", json!({"media": "screen"}));
    browser.open(page, PHONE);
    browser.evaluate(UNFOLD);
    let shown = page.display();
    assert!(browser.evaluate("document.querySelector('h1').innerText.length") != 0, "{shown}");
    assert_eq!(
        browser.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth"),
        false,
        "{shown}"
    );
    for link in
        browser.evaluate("[...document.links].map(link => link.getAttribute('href')).filter(to => to != '#top' && !document.getElementById(to.slice(1)))").as_array().unwrap()
    {
        assert!(page.with_file_name(link.as_str().unwrap()).is_file(), "{shown} links to {link}");
    }
    let events = |methods: &[&str]| {
        browser
            .events
            .iter()
            .filter(|event| methods.iter().any(|method| event["method"] == *method))
            .collect::<Vec<_>>()
    };
    let complaints = events(&["Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown"]);
    assert!(complaints.is_empty(), "{shown}: {complaints:?}");
    let requests = events(&["Network.requestWillBeSent"]);
    let addresses: Vec<&str> = requests
        .iter()
        .filter_map(|event| event["params"]["request"]["url"].as_str())
        .filter(|url| !url.starts_with("data:"))
        .collect();
    assert!(addresses.len() == 1 && addresses[0].starts_with("file:"), "{shown}: {addresses:?}");

    browser.open(page, DESKTOP);
    browser.evaluate(UNFOLD);
    browser.assert_is_accessible();
    let cut_off =
        "[...document.querySelectorAll('.scroll')].filter(box => box.scrollWidth > box.clientWidth).length";
    assert_eq!(browser.evaluate(cut_off), 0, "{shown} is cut off on a desktop");

    let is_wide = browser.evaluate("document.body.classList.contains('wide')") == true;
    browser.call("Emulation.setEmulatedMedia", json!({"media": "print"}));
    browser.open(page, if is_wide { PAPER.1 } else { PAPER.0 });
    browser.evaluate(UNFOLD);
    let too_wide = "[...document.querySelectorAll('table')].filter(table => table.offsetWidth > innerWidth).map(table => table.tHead.innerText)";
    assert_eq!(browser.evaluate(too_wide), json!([]), "{shown} is cut off in print");
}

#[test]
fn pages_are_self_contained_fit_a_phone_and_print_whole() {
    let Some(mut browser) = Browser::if_installed("the pages in a browser") else { return };
    for (language, publication) in [("en", "capital-requirements"), ("sv", "kapitalkrav")] {
        let scratch = Scratch::new();
        scratch.publish_samples(language);
        for number in 91_001..=91_011 {
            let options = [
                "2025-12-31",
                "--effective",
                "2026-03-31",
                "--guidance",
                "1",
                "--reason",
                "r",
                "--lang",
                language,
            ];
            scratch.pelare2(["decide", &number.to_string()].iter().chain(&options)).succeeded();
        }
        scratch.pelare2(["publish", "2026Q3", "--figures", &sample("quarterly.csv")]).succeeded();
        scratch.write(
            "inbox/bank.xlsx",
            bank().field("Institut", &"Långtnamn".repeat(20)).set("SEK!F6", &"x".repeat(300)).bytes(),
        );
        let _watcher = Watcher::start(&scratch, language);
        wait_for(&scratch, "inbox/bank.xlsx.receipt.html", "not-a-number");
        let summaries = ["91001/2025", "91001/2014", "91008/2025", "91020/2025", "70001/2014"]
            .map(|start| format!("output/{start}-12-31/summary.html"));
        let others = [
            "output/index.html",
            "output/91001/decisions/0002.html",
            &format!("output/publications/2026Q3/{publication}-2026Q3.html"),
            "inbox/bank.xlsx.receipt.html",
            &format!("output/publications/2015Q4/{publication}-2015Q4.html"),
        ];
        summaries
            .iter()
            .map(String::as_str)
            .chain(others)
            .for_each(|page| check(&mut browser, &scratch.path(page)));
    }
}

#[test]
fn a_reader_finds_the_way_around_the_summary_and_the_index() {
    let Some(mut browser) = Browser::if_installed("finding one's way in the pages") else { return };
    for language in ["en", "sv"] {
        let scratch = Scratch::new();
        let banks = ["91002-provbanken", "91001-exempelbanken", "91009-skissbanken"]
            .map(|bank| sample(&format!("{bank}-2025.xlsx")));
        scratch.pelare2(["run", &banks[0], &banks[1], &banks[2], "--lang", language]).succeeded();

        browser.call("Emulation.setEmulatedMedia", json!({"media": "screen"}));
        browser.open(&scratch.path("output/91001/2025-12-31/summary.html"), DESKTOP);
        let shown = "[...document.querySelectorAll('table')].filter(table => table.checkVisibility()).length";
        assert_eq!(browser.evaluate(shown), 0);
        browser.evaluate("document.querySelectorAll('summary')[1].click()");
        assert_ne!(browser.evaluate(shown), 0);

        browser.call("Emulation.setEmulatedMedia", json!({"media": "screen"}));
        browser.open(&scratch.path("output/index.html"), DESKTOP);
        let shown = "[...document.querySelector('tbody').rows].filter(row => !row.hidden).map(row => row.cells[1].innerText)";
        let mut by_add_on = ["91001", "91002", "91009"];
        by_add_on.sort_by_key(|number| {
            scratch.json(&format!("output/{number}/2025-12-31/result.json"))["total"].as_f64().unwrap() as u64
        });
        browser.evaluate("for (const _ of [1, 2]) document.querySelectorAll('th button')[4].click()");
        assert_eq!(browser.evaluate(shown), json!(by_add_on));
        browser.evaluate("document.querySelector('input').focus()");
        browser.call("Input.insertText", json!({"text": "SKISS 2025"}));
        assert_eq!(browser.evaluate(shown), json!(["91009"]));
        assert_eq!(
            browser.evaluate("document.querySelector('.charted').innerText.includes('Provbanken')"),
            true
        );
    }
}

#[test]
fn the_first_page_fits_one_sheet_of_a4() {
    let Some(mut browser) = Browser::if_installed("the first page on paper") else { return };
    for language in ["en", "sv"] {
        let scratch = Scratch::new();
        scratch.pelare2(["run", &sample(""), "--lang", language]).succeeded();
        // As much as a first page can hold: an override, a large change and many long warnings.
        scratch.write("rules.toml", "[market_risk]\nstress_bp = 300");
        scratch.run(&sound_bank().dated("2021-12-31"), &[]).succeeded();
        let slipped = sound_bank().set("SEK!C3", "40000").without("Basisriskenkät").without("Pensionsrisk");
        scratch
            .run(&slipped.field("Primärkapital", "70"), &["--rules", "rules.toml", "--lang", language])
            .succeeded();

        let pages = scratch
            .files("output")
            .into_keys()
            .filter(|name| name.ends_with("summary.html") && !name.contains("/2014"));
        for page in pages {
            browser.open(&scratch.path(&format!("output/{page}")), DESKTOP);
            let pdf = browser.call("Page.printToPDF", json!({"preferCSSPageSize": true}));
            let pdf = BASE64_STANDARD.decode(pdf["data"].as_str().unwrap()).unwrap();
            assert_eq!(
                String::from_utf8_lossy(&pdf).matches("/Type /Page\n").count(),
                1,
                "{page} in {language}"
            );
        }
    }
}
