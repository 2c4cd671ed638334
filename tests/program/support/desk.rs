//! A running desk.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use super::Scratch;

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
