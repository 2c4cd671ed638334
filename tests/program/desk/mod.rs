//! Each person's routine at the desk, in Chromium, and the desk's guards.

mod bank;
mod deciding;
mod filing;
mod guards;
mod meanings;
mod publisher;
mod record;
mod start;
