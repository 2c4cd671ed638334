//! Watching an inbox. The front calls [`Watcher::poll`] until it is stopped, and shows the events.

mod events;
mod queue;
mod settings;
mod watcher;

pub(crate) use events::Event;
pub(crate) use watcher::Watcher;
