//! Pillar 2 capital for Swedish banks.
mod language;
mod model;
mod read;
mod rules;
