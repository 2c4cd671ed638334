//! The local web page: a second front on the same use cases as the command line.

mod bank;
mod deciding;
mod exchange;
mod files;
mod guard;
mod handler;
mod publisher;
mod routes;
mod server;
mod start;
mod state;

pub(crate) use server::Server;
