//! A running desk, and a person at it who uses the keyboard.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::PathBuf;
use std::process::{Child, Stdio};

use serde_json::json;

use super::Scratch;
use super::browser::Browser;

pub struct Desk {
    process: Child,
    pub address: String,
}

impl Desk {
    pub fn start(scratch: &Scratch) -> Self {
        let mut command = scratch.command(["desk", "--no-browser"]);
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { process, address }
    }

    pub fn host_and_key(&self) -> (&str, &str) {
        self.address.strip_prefix("http://").unwrap().trim_end_matches('/').split_once('/').unwrap()
    }

    /// Sends the request as it is written, which no browser would. Returns the status.
    pub fn send(&self, line: &str, headers: &str, body: &[u8]) -> u16 {
        let mut stream = TcpStream::connect(self.host_and_key().0).unwrap();
        stream
            .write_all(
                &[format!("{line} HTTP/1.1\r\n{headers}\r\nConnection: close\r\n\r\n").as_bytes(), body]
                    .concat(),
            )
            .unwrap();
        let mut reply = Vec::new();
        stream.read_to_end(&mut reply).unwrap();
        String::from_utf8_lossy(&reply[9..12]).parse().unwrap()
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

impl Browser {
    /// Presses Enter on the first link or button with these words, and returns the next page's text.
    #[track_caller]
    pub fn press(&mut self, words: &str) -> String {
        let find = format!(
            "[...document.querySelectorAll('a, button')].find(part => part.innerText == {})",
            json!(words)
        );
        assert_eq!(self.evaluate(&format!("{find}.focus() ?? true")), true, "no {words} in {}", self.text());
        self.events.clear();
        self.call(
            "Input.dispatchKeyEvent",
            json!({"type": "keyDown", "key": "Enter", "windowsVirtualKeyCode": 13, "text": "\r"}),
        );
        self.wait_for_page();
        let is_inside = |url: &str| url.starts_with("http://127.0.0.1:") || url.starts_with("data:");
        assert!(
            self.events.iter().filter_map(|event| event["params"]["request"]["url"].as_str()).all(is_inside)
        );
        assert_eq!(self.evaluate("document.documentElement.scrollWidth > innerWidth"), false);
        self.text()
    }

    pub fn text(&mut self) -> String {
        self.evaluate("document.body.innerText").as_str().unwrap().to_owned()
    }

    #[track_caller]
    pub fn enter(&mut self, field: &str, value: &str) {
        let set =
            format!("document.querySelector('[name={field}]:not([type=hidden])').value = {}", json!(value));
        assert_eq!(self.evaluate(&set), value);
    }

    /// Drags the files onto the field.
    pub fn drop_on(&mut self, field: &str, files: &[PathBuf]) {
        let find = format!("document.querySelector('[name={field}]')");
        let corner =
            self.evaluate(&format!("{find}.scrollIntoView(), {find}.getBoundingClientRect().toJSON()"));
        let [x, y] = ["right", "bottom"].map(|edge| corner[edge].as_f64().unwrap() - 20.0);
        for step in ["dragEnter", "dragOver", "drop"] {
            let data = json!({"items": [], "files": files, "dragOperationsMask": 1});
            self.call("Input.dispatchDragEvent", json!({"type": step, "x": x, "y": y, "data": data}));
        }
        let has_arrived = (0..500).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(20));
            self.evaluate(&format!("{find}.files.length")) == files.len()
        });
        assert!(has_arrived, "{field}");
    }
}
