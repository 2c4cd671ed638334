//! A form of the desk. It needs no script.

use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Form {
    action: &'static str,
    button: &'static str,
    inputs: Vec<Input>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Control {
    Hidden,
    Text,
    Date,
    Checkbox,
    Select,
    File,
    Files,
}

#[derive(Serialize)]
struct Input {
    control: Control,
    name: String,
    label: String,
    value: String,
    /// Values and their words.
    choices: Vec<(String, String)>,
    is_required: bool,
}

impl Form {
    pub fn new(action: &'static str, button: &'static str) -> Self {
        Self { action, button, inputs: Vec::new() }
    }

    pub fn with(mut self, control: Control, name: &str, label: &str) -> Self {
        let (name, label) = (name.to_owned(), label.to_owned());
        self.inputs.push(Input {
            control,
            name,
            label,
            value: String::new(),
            choices: Vec::new(),
            is_required: false,
        });
        self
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

    pub fn required(self) -> Self {
        self.change_last(|input| input.is_required = true)
    }

    fn change_last(mut self, change: impl FnOnce(&mut Input)) -> Self {
        self.inputs.last_mut().map(change);
        self
    }
}
