//! A form of the desk. It needs no script.

use std::collections::BTreeMap;

use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Form {
    pub action: &'static str,
    /// Follows the action in the address that the form is sent to.
    pub query: String,
    /// The browser must not put back what was chosen before, when the user goes back to it.
    pub is_never_restored: bool,
    button: &'static str,
    inputs: Vec<FormField>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Control {
    Hidden,
    Text,
    /// Text on the form's whole width.
    Line,
    Date,
    Checkbox,
    Select,
    File,
    Files,
    /// Its label heads the inputs that follow.
    Heading,
}

#[derive(Serialize)]
struct FormField {
    control: Control,
    name: String,
    label: String,
    hint: String,
    value: String,
    /// Values and their words.
    choices: Vec<(String, String)>,
    is_required: bool,
    is_faulty: bool,
    begins_row: bool,
}

impl Form {
    pub fn new(action: &'static str, button: &'static str) -> Self {
        Self { action, query: String::new(), is_never_restored: false, button, inputs: Vec::new() }
    }

    pub fn with(mut self, control: Control, name: &str, label: &str) -> Self {
        self.inputs.push(FormField {
            control,
            name: name.to_owned(),
            label: label.to_owned(),
            hint: String::new(),
            value: String::new(),
            choices: Vec::new(),
            is_required: false,
            is_faulty: false,
            begins_row: false,
        });
        self
    }

    pub fn heading(self, words: &str) -> Self {
        self.with(Control::Heading, "", words)
    }

    pub fn hidden(self, name: &str, value: &str) -> Self {
        self.with(Control::Hidden, name, "").holding(value)
    }

    pub fn select(self, name: &str, label: &str, choices: Vec<(String, String)>) -> Self {
        self.with(Control::Select, name, label).change_last(|input| input.choices = choices)
    }

    pub fn holding(self, value: &str) -> Self {
        self.change_last(|input| input.value = value.to_owned())
    }

    pub fn hinting(self, hint: &str) -> Self {
        self.change_last(|input| input.hint = hint.to_owned())
    }

    pub fn on_new_row(self) -> Self {
        self.change_last(|input| input.begins_row = true)
    }

    pub fn required(self) -> Self {
        self.change_last(|input| input.is_required = true)
    }

    /// Puts back what was typed in it, and marks the field that could not be used.
    pub fn fill_in(&mut self, typed: &BTreeMap<String, String>, faulty: Option<&str>) {
        for input in self.inputs.iter_mut().filter(|input| input.control != Control::Hidden) {
            input.value = typed.get(&input.name).cloned().unwrap_or_default();
            input.is_faulty = faulty == Some(&input.name);
        }
    }

    fn change_last(mut self, change: impl FnOnce(&mut FormField)) -> Self {
        self.inputs.last_mut().map(change);
        self
    }
}
