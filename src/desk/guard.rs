//! Who may use the desk: a browser on this machine that has been given its address.

use axum::http::HeaderMap;
use axum::http::header::{HOST, ORIGIN};

use crate::digest::sha256;

pub(super) struct Guard {
    host: String,
    key: String,
}

impl Guard {
    pub fn new(port: u16) -> Result<Self, getrandom::Error> {
        let key = format!("{:016x}{:016x}", getrandom::u64()?, getrandom::u64()?);
        Ok(Self { host: format!("127.0.0.1:{port}"), key })
    }

    pub fn address(&self) -> String {
        format!("http://{}{}", self.host, self.root())
    }

    pub fn root(&self) -> String {
        format!("/{}/", self.key)
    }

    /// The path after the key. Another Host is a name that was pointed here, and another Origin is another site.
    pub fn admit<'a>(&self, headers: &HeaderMap, path: &'a str) -> Option<&'a str> {
        let (key, route) = path.strip_prefix('/')?.split_once('/')?;
        // Digests are compared, so that the time taken tells nothing about the key.
        let has_key = sha256(key.as_bytes()) == sha256(self.key.as_bytes());
        let is_own_host = headers.get_all(HOST).iter().eq([&self.host]);
        let is_own_origin =
            headers.get_all(ORIGIN).iter().all(|origin| *origin == format!("http://{}", self.host));
        (has_key && is_own_host && is_own_origin).then_some(route)
    }
}
