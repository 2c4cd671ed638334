//! A person at the desk, who double-clicks every button and reloads every result.
//!
//! Each page that the person comes to is checked: axe finds nothing, nothing is cut off, and no flag is named.

use std::collections::HashSet;
use std::path::PathBuf;
use std::time::Duration;

use serde_json::{Value, json};

use super::Scratch;
use super::browser::{Browser, Tab};
use super::desk::Desk;

const LAPTOP: u32 = 1366;

pub struct Person {
    pub browser: Browser,
    pub desk: Desk,
    pub scratch: Scratch,
    other_tab: Option<Tab>,
    checked: HashSet<String>,
}

/// A page's text.
pub struct Page(pub String);

impl Page {
    #[track_caller]
    pub fn has(self, words: &str) -> Self {
        assert!(self.0.contains(words), "no \"{words}\" in {}", self.0);
        self
    }

    #[track_caller]
    pub fn lacks(self, words: &str) -> Self {
        assert!(!self.0.contains(words), "\"{words}\" in {}", self.0);
        self
    }
}

/// Asks until the answer is yes, for at most a minute.
fn eventually(mut holds: impl FnMut() -> bool) -> bool {
    (0..3000).any(|_| {
        std::thread::sleep(Duration::from_millis(20));
        holds()
    })
}

impl Person {
    /// At the Start page of a desk with an empty output folder.
    pub fn if_there_is_a_browser() -> Option<Self> {
        let (browser, scratch) = (Browser::if_installed("the desk")?, Scratch::new());
        let mut person =
            Self { browser, desk: Desk::start(&scratch), scratch, other_tab: None, checked: HashSet::new() };
        person.go("");
        Some(person)
    }

    /// As [`Self::if_there_is_a_browser`], with the tests' market data.
    pub fn with_rates() -> Option<Self> {
        let person = Self::if_there_is_a_browser()?;
        person.scratch.write("output/market.csv", super::flat_market());
        Some(person)
    }

    pub fn go(&mut self, page: &str) -> Page {
        self.browser.visit(&format!("{}{page}", self.desk.address), LAPTOP);
        self.look()
    }

    /// Opens this page in a second tab too, and goes on there.
    pub fn duplicate_tab(&mut self) -> Page {
        let address = self.address();
        self.other_tab = Some(self.browser.new_tab());
        self.browser.visit(&address, LAPTOP);
        self.look()
    }

    pub fn switch_tab(&mut self) {
        self.browser.switch(self.other_tab.as_mut().unwrap());
    }

    pub fn address(&mut self) -> String {
        self.browser.evaluate("location.href").as_str().unwrap().to_owned()
    }

    pub fn text(&mut self) -> String {
        self.browser
            .evaluate("document.body.innerText")
            .as_str()
            .unwrap()
            .replace('\u{a0}', " ")
            .replace('\u{ad}', "")
    }

    #[track_caller]
    fn look(&mut self) -> Page {
        // A page that shows progress replaces itself.
        while self.browser.events.iter().any(|event| event["params"]["response"]["headers"]["refresh"] == "1")
        {
            self.browser.events.clear();
            self.browser.wait_for_page();
        }
        let mut requested =
            self.browser.events.iter().filter_map(|event| event["params"]["request"]["url"].as_str());
        assert!(requested.all(|url| url.starts_with("http://127.0.0.1:") || url.starts_with("data:")));
        let text = self.text();
        if self.checked.insert(text.clone()) {
            assert!(!text.contains(" --"), "a flag in {text}");
            let boxes = "[document.documentElement, ...document.querySelectorAll('.scroll')]";
            assert_eq!(
                self.browser.evaluate(&format!("{boxes}.some(it => it.scrollWidth > it.clientWidth)")),
                false,
                "cut off: {text}"
            );
            self.browser.assert_is_accessible();
        }
        Page(text)
    }

    /// A script's expression for the first such element with these words, in a row that has those.
    #[track_caller]
    fn find(&mut self, kind: &str, words: &str, row: &str) -> String {
        let element = format!(
            "[...document.querySelectorAll('{kind}')].find(it => it.innerText.replace(/^\\d+\\s+/, '') == {} && \
             (it.closest('tr')?.innerText ?? '').includes({}))",
            json!(words),
            json!(row)
        );
        assert_eq!(
            self.browser.evaluate(&format!("{element} != null")),
            true,
            "no {words} in {}",
            self.text()
        );
        element
    }

    /// Follows a link with the keyboard.
    #[track_caller]
    pub fn follow(&mut self, words: &str) -> Page {
        self.follow_in("", words)
    }

    #[track_caller]
    pub fn follow_in(&mut self, row: &str, words: &str) -> Page {
        let link = self.find("a", words, row);
        self.browser.evaluate(&format!("{link}.focus()"));
        self.browser.events.clear();
        let enter = json!({"type": "keyDown", "key": "Enter", "windowsVirtualKeyCode": 13, "text": "\r"});
        self.browser.call("Input.dispatchKeyEvent", enter);
        self.browser.wait_for_page();
        self.look()
    }

    /// Double-clicks a button, and reloads the page that it leads to. The answer to the first click is held back,
    /// so that both clicks always reach the desk.
    #[track_caller]
    pub fn press(&mut self, words: &str) -> Page {
        let button = self.find("form button", words, "");
        assert_eq!(self.browser.evaluate(&format!("{button}.form.checkValidity()")), true, "{words}");
        let [x, y] = self.point_in(&button);
        self.browser.call(
            "Fetch.enable",
            json!({"patterns": [{"urlPattern": "*token=*", "requestStage": "Response"}]}),
        );
        let mut answer = Value::Null;
        for count in [1, 2] {
            self.browser.events.clear();
            for step in ["mousePressed", "mouseReleased"] {
                self.browser.call(
                    "Input.dispatchMouseEvent",
                    json!({"type": step, "x": x, "y": y, "button": "left", "clickCount": count}),
                );
            }
            answer = self.browser.wait_for(|event| event["method"] == "Fetch.requestPaused")["params"].take();
            assert_eq!(answer["responseStatusCode"], 303);
        }
        self.browser.call("Fetch.continueRequest", json!({"requestId": answer["requestId"]}));
        self.browser.wait_for_page();
        let page = self.look();
        self.browser.call("Fetch.disable", json!({}));
        assert_eq!(self.reload().0, page.0);
        page
    }

    fn point_in(&mut self, element: &str) -> [f64; 2] {
        let edges = self.browser.evaluate(&format!(
            "{element}.scrollIntoView({{block: 'center'}}), {element}.getBoundingClientRect().toJSON()"
        ));
        ["right", "bottom"].map(|edge| edges[edge].as_f64().unwrap() - 12.0)
    }

    #[track_caller]
    pub fn reload(&mut self) -> Page {
        self.browser.events.clear();
        self.browser.call("Page.reload", json!({}));
        self.browser.wait_for_page();
        self.look()
    }

    #[track_caller]
    pub fn back(&mut self) -> Page {
        let history = self.browser.call("Page.getNavigationHistory", json!({}));
        let before = &history["entries"][history["currentIndex"].as_u64().unwrap() as usize - 1];
        self.browser.events.clear();
        self.browser.call("Page.navigateToHistoryEntry", json!({"entryId": before["id"]}));
        self.browser.wait_for_page();
        assert!(self.address().starts_with(&self.desk.address), "Back gave {}", self.text());
        self.look()
    }

    fn field(name: &str) -> String {
        format!("document.querySelector('[name={name}]:not([type=hidden])')")
    }

    #[track_caller]
    pub fn enter(&mut self, name: &str, value: &str) -> &mut Self {
        let field = Self::field(name);
        assert_eq!(
            self.browser.evaluate(&format!("{field}.value = {}, {field}.value", json!(value))),
            value,
            "{name}"
        );
        self
    }

    pub fn value(&mut self, name: &str) -> Value {
        self.browser.evaluate(&format!("{}.value", Self::field(name)))
    }

    /// Drags files onto the field. Their paths are from the scratch folder.
    #[track_caller]
    pub fn drop_on(&mut self, name: &str, files: &[&str]) -> &mut Self {
        let (field, files): (_, Vec<PathBuf>) =
            (Self::field(name), files.iter().map(|file| self.scratch.path(file)).collect());
        let [x, y] = self.point_in(&field);
        for step in ["dragEnter", "dragOver", "drop"] {
            let data = json!({"items": [], "files": files, "dragOperationsMask": 1});
            self.browser.call("Input.dispatchDragEvent", json!({"type": step, "x": x, "y": y, "data": data}));
        }
        assert!(
            eventually(|| self.browser.evaluate(&format!("{field}.files.length")) == files.len()),
            "{name}"
        );
        self
    }

    /// Saves what a link leads to as `downloads/<name>`, where `name` is the one that the desk must give it.
    #[track_caller]
    pub fn download(&mut self, words: &str, name: &str) -> Vec<u8> {
        let (link, path) = (self.find("a", words, ""), self.scratch.path(&format!("downloads/{name}")));
        _ = std::fs::remove_file(&path);
        self.browser.call(
            "Page.setDownloadBehavior",
            json!({"behavior": "allow", "downloadPath": self.scratch.path("downloads")}),
        );
        self.browser.evaluate(&format!("{link}.click()"));
        assert!(eventually(|| path.metadata().is_ok_and(|file| file.len() > 0)), "{name}");
        std::fs::read(path).unwrap()
    }

    /// The text of each row that is shown in the page's first table.
    pub fn rows(&mut self) -> Vec<String> {
        let rows = "[...document.querySelector('tbody')?.rows ?? []].filter(row => !row.hidden).map(row => row.innerText)";
        serde_json::from_value(self.browser.evaluate(rows)).unwrap()
    }
}
