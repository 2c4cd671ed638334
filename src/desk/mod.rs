//! The local web page: a second front on the same use cases as the command line.
//!
//! A page is shown only in answer to a GET, and its address says all that it shows. A POST does its work and then
//! leads to such an address. So Back, reloading and a second tab are safe.

mod bank;
mod deciding;
mod exchange;
mod files;
mod filing;
mod filling;
mod guard;
mod handler;
mod job;
mod meanings;
mod memory;
mod publisher;
mod record;
mod refusal;
mod routes;
mod server;
mod start;
mod uploads;
mod visit;
mod withdrawing;
mod words;

pub(crate) use server::Server;
