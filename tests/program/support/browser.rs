//! Headless Chromium, driven through its DevTools protocol on the loopback address.

use std::io::{BufRead, BufReader};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use std::time::Duration;

use serde_json::{Value, json};
use tungstenite::stream::MaybeTlsStream;
use tungstenite::{Message, WebSocket};

pub struct Browser {
    process: Child,
    socket: WebSocket<MaybeTlsStream<TcpStream>>,
    session: Option<String>,
    last_id: u64,
    /// Since the last page was opened.
    pub events: Vec<Value>,
    _profile: tempfile::TempDir,
}

pub struct Tab(Option<String>);

/// Chromium's sandbox does not start for root, who owns what a root process creates.
#[cfg(unix)]
fn is_root(own_folder: &Path) -> bool {
    std::os::unix::fs::MetadataExt::uid(&own_folder.metadata().unwrap()) == 0
}

#[cfg(not(unix))]
fn is_root(_: &Path) -> bool {
    false
}

impl Browser {
    pub fn if_installed(skipped: &str) -> Option<Self> {
        let names = ["chromium", "chromium-browser", "google-chrome", "chrome", "msedge"];
        Some(Self::start(&super::tool(&names, skipped)?))
    }

    fn start(program: &Path) -> Self {
        let profile = tempfile::tempdir().unwrap();
        let mut command = Command::new(program);
        command.args([
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--remote-debugging-port=0",
        ]);
        command.args(["--disable-background-networking", "--disable-component-update", "--disable-sync"]);
        command.arg(format!("--user-data-dir={}", profile.path().display()));
        command.args(is_root(profile.path()).then_some("--no-sandbox"));
        let mut process = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let mut log = BufReader::new(process.stderr.take().unwrap()).lines().map_while(Result::ok);
        let address =
            log.find_map(|line| Some(line.strip_prefix("DevTools listening on ")?.to_owned())).unwrap();
        std::thread::spawn(move || log.count());
        let (socket, _) = tungstenite::connect(address).unwrap();
        if let MaybeTlsStream::Plain(stream) = socket.get_ref() {
            stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
        }
        let mut browser =
            Self { process, socket, session: None, last_id: 0, events: Vec::new(), _profile: profile };
        browser.new_tab();
        browser
    }

    /// Opens an empty tab and goes to it. Returns the tab that was left, if there was one.
    pub fn new_tab(&mut self) -> Tab {
        let left = Tab(self.session.take());
        let target = self.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].clone();
        let attached = self.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}));
        self.session = attached["sessionId"].as_str().map(str::to_owned);
        for domain in ["Page", "Network", "Log", "Runtime"] {
            self.call(&format!("{domain}.enable"), json!({}));
        }
        left
    }

    /// Goes to that tab, which then stands for the one that was left.
    pub fn switch(&mut self, tab: &mut Tab) {
        std::mem::swap(&mut self.session, &mut tab.0);
        self.call("Page.bringToFront", json!({}));
    }

    fn receive(&mut self) -> Value {
        serde_json::from_str(self.socket.read().unwrap().to_text().unwrap()).unwrap()
    }

    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.last_id += 1;
        let mut request = json!({"id": self.last_id, "method": method, "params": parameters});
        if let Some(session) = &self.session {
            request["sessionId"] = json!(session);
        }
        self.socket.send(Message::text(request.to_string())).unwrap();
        loop {
            let mut message = self.receive();
            if message["id"] == self.last_id {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    pub fn open(&mut self, page: &Path, width: u32) {
        self.visit(&format!("file://{}", page.display()), width);
    }

    pub fn visit(&mut self, address: &str, width: u32) {
        self.call(
            "Emulation.setDeviceMetricsOverride",
            json!({"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": false}),
        );
        self.events.clear();
        self.call("Page.navigate", json!({"url": address}));
        self.wait_for_page();
    }

    pub fn wait_for_page(&mut self) {
        self.wait_for(|event| {
            event["method"] == "Page.loadEventFired" || event["params"]["type"] == "BackForwardCacheRestore"
        });
    }

    /// The first such event in this tab since the events were cleared.
    pub fn wait_for(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(event) =
                self.events.iter().find(|event| event["sessionId"] == json!(self.session) && is_it(event))
            {
                return event.clone();
            }
            let event = self.receive();
            self.events.push(event);
        }
    }

    pub fn evaluate(&mut self, expression: &str) -> Value {
        self.call(
            "Runtime.evaluate",
            json!({"expression": expression, "returnByValue": true, "awaitPromise": true}),
        )["result"]["value"]
            .take()
    }

    /// Fails if axe finds anything on the page as it stands.
    #[track_caller]
    pub fn assert_is_accessible(&mut self) {
        static AXE: LazyLock<Option<String>> = LazyLock::new(|| {
            let script =
                std::fs::read_to_string(super::in_project("tools/node_modules/axe-core/axe.min.js")).ok();
            super::or_skipped(script, "axe-core (npm install, in tools)", "the checks of accessibility")
        });
        let Some(axe) = &*AXE else { return };
        let run = "axe.run({resultTypes: ['violations']}).then(found => found.violations.map(it => [it.id, it.nodes[0].html]))";
        assert_eq!(
            self.evaluate(&format!("{axe}\n;{run}")),
            json!([]),
            "{}",
            self.evaluate("document.title")
        );
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Asked to close, it takes its helper processes with it.
        if self.socket.send(Message::text(json!({"id": 0, "method": "Browser.close"}).to_string())).is_err() {
            _ = self.process.kill();
        }
        _ = self.process.wait();
    }
}
