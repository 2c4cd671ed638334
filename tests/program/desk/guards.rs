//! Who may use the desk, and what it may reach.

use crate::support::desk::Desk;
use crate::support::person::Person;
use crate::support::{Scratch, assess, bank, in_project};

const IS_REFUSED: &str = "document.body.innerText.startsWith('Use the address')";

#[test]
fn another_site_cannot_use_the_desk() {
    let Some(Person { mut browser, desk, scratch, .. }) = Person::if_there_is_a_browser() else { return };
    let (host, key) = desk.host_and_key();
    for address in
        [format!("http://{host}/"), format!("http://{}/{key}/", host.replace("127.0.0.1", "localhost"))]
    {
        browser.visit(&address, 1280);
        assert_eq!(browser.evaluate(IS_REFUSED), true);
    }
    let form = format!(
        "<form method=post enctype=multipart/form-data action={}samples><button>Go</button></form>",
        desk.address
    );
    scratch.write("other.html", form);
    browser.open(&scratch.path("other.html"), 1280);
    browser.events.clear();
    browser.evaluate("document.forms[0].submit()");
    browser.wait_for_page();
    assert_eq!(browser.evaluate(IS_REFUSED), true);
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
    assert_eq!(post(257 << 20, &"x".repeat(257 << 20)), 303);
    assert!(!scratch.path("output/.desk").exists());
    let body = "--b\r\nContent-Disposition: form-data; name=\"workbook\"; filename=\"../../../up.xlsx\"\r\n\r\nx\r\n--b--\r\n";
    assert_eq!(post(body.len(), body), 303);
    let kept = Vec::from_iter(scratch.files("output/.desk/uploads"));
    assert!(
        matches!(&kept[..], [(path, content)] if path.ends_with("/workbook/00000/up.xlsx") && content == b"x")
    );
    for page in [
        "filled?upload=..",
        "report/../-/summary.html",
        "workbook?folder=..&version=1",
        "quarter?figures=../market.csv",
    ] {
        assert_eq!(get(page), 404, "{page}");
    }
}

#[test]
fn a_drop_over_the_limit_gets_our_own_message() {
    let Some(mut person) = Person::if_there_is_a_browser() else { return };
    std::fs::File::create(person.scratch.path("large.xlsx")).unwrap().set_len(300 << 20).unwrap();
    person.follow("Bank");
    person.drop_on("workbook", &["large.xlsx"]).press("Check").has("over 256 MiB").has("Check a workbook");
}

#[test]
fn no_finding_names_a_flag_since_any_may_be_shown_at_the_desk() {
    let files = Vec::from_iter(std::fs::read_dir(in_project("src/data/findings")).unwrap());
    assert!(!files.is_empty());
    for file in files {
        let findings = std::fs::read_to_string(file.unwrap().path()).unwrap();
        assert_eq!(findings.lines().find(|line| line.contains(" --")), None);
    }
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
