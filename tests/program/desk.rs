//! Each person's routine at the desk, in Chromium, and the desk's guards.

use std::fs;

use serde_json::json;

use crate::record::with_mortgages;
use crate::support::browser::Browser;
use crate::support::desk::Desk;
use crate::support::{Scratch, assert_close, assess, bank, sample};
use crate::watching::{Watcher, wait_for};

fn at_the_desk() -> Option<(Browser, Desk, Scratch)> {
    let (mut browser, scratch) = (Browser::if_installed("the desk")?, Scratch::new());
    let desk = Desk::start(&scratch);
    browser.visit(&desk.address, 1280);
    Some((browser, desk, scratch))
}

#[track_caller]
fn assert_has(page: &str, words: &str) {
    assert!(page.contains(words), "no \"{words}\" in {page}");
}

#[test]
fn a_bank_checks_a_workbook_and_fills_one_in() {
    let Some((mut browser, _desk, scratch)) = at_the_desk() else { return };
    const TYPED: &str = "<img src=x onerror=alert(1)>";
    scratch.write("bank.xlsx", bank().field("Institut", TYPED).set("SEK!F6", TYPED).bytes());
    browser.press("Bank");
    browser.drop_on("workbook", &[scratch.path("bank.xlsx")]);
    assert_has(&browser.press("Check"), "Sheet SEK, cell F6");
    assert_eq!(browser.evaluate("document.querySelector('td .status').innerText.trim()"), TYPED);
    assert_eq!(browser.evaluate("document.querySelector('thead').innerText.trim()"), "A\tD\tE\tF\tG\tH");
    assert_eq!(browser.evaluate("document.images.length"), 0);
    assert!(!scratch.path("output/pelare2.json").exists());

    browser.press("Start");
    browser.drop_on("files", &[sample("market.csv").into()]);
    assert_has(&browser.press("Add to the market data"), "2025-12-31, 2024-12-31");
    browser.press("På svenska");
    browser.press("Bank");
    browser.drop_on("lists", &[sample("91009-skissbanken-avtal-2025.csv").into()]);
    browser.enter("date", "2025-12-31");
    browser.enter("institution", "Skissbanken AB");
    assert_has(&browser.press("Fyll i"), "Hämta den ifyllda arbetsboken");
    browser.call(
        "Page.setDownloadBehavior",
        json!({"behavior": "allow", "downloadPath": scratch.path("downloads")}),
    );
    browser.evaluate("document.querySelector('[href=filled]').click()");
    assert!((0..3000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(20));
        scratch.path("downloads/pelare2.xlsx").exists()
    }));
    let checked = scratch.pelare2(["check", "downloads/pelare2.xlsx", "--json"]).succeeded();
    assert_eq!(checked.json()["institution"]["name"], "Skissbanken AB");
}

#[test]
fn a_case_handler_files_teaches_and_decides_beside_a_watcher() {
    let Some((mut browser, _desk, scratch)) = at_the_desk() else { return };
    let book = |row: &str| bank().insert("SEK", 9, &format!("{row}|||||500"));
    scratch.write("bank.xlsx", book("Guldkontot").bytes());
    browser.press("Case handler");
    browser.drop_on("workbooks", &[scratch.path("bank.xlsx")]);
    assert_has(&browser.press("File"), "no market data yet");
    browser.press("Start");
    browser.drop_on("files", &[scratch.path("market.csv")]);
    browser.press("Add to the market data");
    browser.press("Case handler");
    browser.drop_on("workbooks", &[scratch.path("bank.xlsx")]);
    assert_has(&browser.press("File"), "version 1");

    browser.press("Testbanken AB");
    assert_has(&browser.press("In their cells"), "“Guldkontot” means");
    browser.enter("key", "other_liabilities");
    assert_has(&browser.press("Remember this, and file the workbook again"), "Accepted, version 2");
    assert_has(&scratch.read("output/labels.toml"), "other_liabilities = [\"Guldkontot\"]");
    let filed = scratch.json("output/70001/2014-12-31/result.json");
    assert_close(filed["total"].as_f64().unwrap(), assess(&book("Övriga skulder")).figure("/total"));

    browser.press("Case handler");
    browser.press("Testbanken AB");
    assert_has(&browser.press("Decide"), "Warnings");
    browser.enter("market_risk", "2 000 000");
    assert_has(&browser.press("Show the decision"), "Give a reason");
    browser.enter("reason", "<b>See the review</b>");
    assert_has(&browser.press("Show the decision"), "<b>See the review</b>");
    let _watcher = Watcher::start(&scratch, "en");
    scratch.write("inbox/new.xlsx", with_mortgages(123).bytes());
    wait_for(&scratch, "inbox/new.xlsx.receipt.html", "Accepted");
    assert_has(&browser.press("Make this decision"), "A newer version has arrived");
    assert!(!scratch.path("output/70001/decisions").exists());

    browser.press("Show the decision");
    assert_has(&browser.press("Make this decision"), "Decision 1 is made");
    let decision = scratch.json("output/70001/decisions/0001.json");
    assert_eq!([&decision["version"], &decision["decided"]["market_risk"]], [&json!(3), &json!(2e6)]);
    browser.events.clear();
    browser.call("Page.reload", json!({}));
    browser.wait_for_page();
    assert_has(&browser.text(), "Another decision has been made");
}

#[test]
fn a_publisher_sees_who_lacks_a_decision_previews_and_publishes() {
    let Some((mut browser, desk, scratch)) = at_the_desk() else { return };
    assert_has(&browser.press("File the sample banks"), "Exempelbanken");
    assert!(!scratch.path("output/market.csv").exists());
    browser.press("Publisher");
    browser.drop_on("figures", &[sample("quarterly.csv").into()]);
    assert_eq!(browser.press("Use these figures").matches("No decision in force").count(), 10);
    for number in 91_001..=91_011 {
        scratch
            .pelare2([
                "decide",
                &number.to_string(),
                "2025-12-31",
                "--effective",
                "2026-03-31",
                "--reason",
                "r",
            ])
            .succeeded();
    }
    assert!(!browser.press("Publisher").contains("No decision in force"));
    let preview = browser.press("Preview");
    assert!(preview.contains("Exempelbanken") && !scratch.path("output/publications").exists());
    browser.visit(&format!("{}publisher", desk.address), 1280);
    assert_has(&browser.press("Publish"), "Published");
    assert_has(
        &browser.press("Open the publication"),
        preview.lines().find(|line| line.contains("2026")).unwrap(),
    );
}

#[test]
fn another_site_cannot_use_the_desk() {
    let Some((mut browser, desk, scratch)) = at_the_desk() else { return };
    let (host, key) = desk.host_and_key();
    for address in
        [format!("http://{host}/"), format!("http://{}/{key}/", host.replace("127.0.0.1", "localhost"))]
    {
        browser.visit(&address, 1280);
        assert_has(&browser.text(), "Use the address");
    }
    let form = format!(
        "<form method=post enctype=multipart/form-data action={}samples><button>Go</button></form>",
        desk.address
    );
    scratch.write("other.html", form);
    browser.open(&scratch.path("other.html"), 1280);
    assert_has(&browser.press("Go"), "Use the address");
    assert!(!scratch.path("output").exists());
}

#[test]
fn the_desk_keeps_to_the_output_folder_and_its_limit() {
    let scratch = Scratch::new();
    scratch.run(&bank(), &[]).succeeded();
    let desk = Desk::start(&scratch);
    let (host, key) = desk.host_and_key();
    assert!(
        host.starts_with("127.0.0.1:") && key.len() == 32 && key != Desk::start(&scratch).host_and_key().1
    );
    let own = format!("Host: {host}");
    let get = |path: &str| desk.send(&format!("GET /{key}/{path}"), &own, b"");
    assert_eq!(get("files/index.html"), 200);
    assert_eq!(desk.send(&format!("GET /{}/", "0".repeat(32)), &own, b""), 403);
    assert_eq!(desk.send(&format!("GET /{key}/"), &format!("{own}\r\nOrigin: http://127.0.0.1:1"), b""), 403);
    #[cfg(unix)]
    std::os::unix::fs::symlink(scratch.path("market.csv"), scratch.path("output/link.csv")).unwrap();
    let absolute = scratch.path("market.csv").display().to_string();
    for path in [
        "../market.csv",
        "%2e%2e%2fmarket.csv",
        "70001/..%5c..%5cmarket.csv",
        &absolute,
        "link.csv",
        ".lock",
        "70001",
    ] {
        assert_eq!(get(&format!("files/{path}")), 404, "{path}");
    }

    let post = |length: usize, body: &str| {
        let headers =
            format!("{own}\r\nContent-Type: multipart/form-data; boundary=b\r\nContent-Length: {length}");
        desk.send(&format!("POST /{key}/check"), &headers, body.as_bytes())
    };
    assert_eq!(post(300 << 20, ""), 413);
    let body = "--b\r\nContent-Disposition: form-data; name=\"workbook\"; filename=\"../../../up.xlsx\"\r\n\r\nx\r\n--b--\r\n";
    assert_eq!(post(body.len(), body), 200);
    assert_eq!(fs::read(scratch.path("output/.desk/workbook/up.xlsx")).unwrap(), b"x");
}

#[test]
fn json_is_ascii_so_that_any_pipe_keeps_it() {
    let ran = assess(&bank().field("Institut", "Öresund 𝄞 AB"));
    assert!(ran.stdout.is_ascii());
    assert_eq!(ran.json()["institution"]["name"], "Öresund 𝄞 AB");
}

#[test]
fn a_named_file_that_is_not_there_stops_the_desk_at_once() {
    for option in ["--market", "--labels"] {
        Scratch::new().pelare2(["desk", "--no-browser", option, "mistyped.txt"]).failed_with("mistyped.txt");
    }
}
