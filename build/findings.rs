//! `[not-a-number]`, with `{value}` in its message, becomes the variant `Code::NotANumber` and the struct
//! `message::NotANumber { value }`.

use std::collections::BTreeSet;

use crate::wording::{type_name, value_names};

/// Findings that differ only in this value become one, so it is kept apart from the others.
const CURRENCIES: &str = "currencies";

pub struct Finding {
    code: String,
    name: String,
    severity: String,
    wording: [String; 2],
    values: BTreeSet<String>,
}

pub fn parse(files: &[String]) -> Result<Vec<Finding>, Box<dyn std::error::Error>> {
    let mut findings = Vec::new();
    for file in files {
        for (code, fields) in toml::from_str::<toml::Table>(file)? {
            let text = |key: &str| {
                let text = fields.get(key).and_then(toml::Value::as_str);
                text.map(str::to_owned).ok_or(format!("{code} lacks {key}"))
            };
            let (english, swedish) = (text("en")?, text("sv")?);
            findings.push(Finding {
                name: type_name(&code),
                severity: type_name(&text("severity")?),
                values: value_names(&code, &english, &swedish)?,
                wording: [english, swedish],
                code,
            });
        }
    }
    Ok(findings)
}

pub fn codes(findings: &[Finding]) -> String {
    let each = |line: fn(&Finding) -> String| findings.iter().map(line).collect::<Vec<_>>().join("\n");
    let variants = each(|Finding { code, name, .. }| format!("#[strum(serialize = {code:?})] {name},"));
    let severities = each(|Finding { name, severity, .. }| format!("Self::{name} => Severity::{severity},"));
    let wordings = each(|Finding { name, wording, .. }| format!("Self::{name} => {wording:?},"));
    format!(
        "#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[derive(strum::IntoStaticStr, strum::EnumString, strum::VariantArray)]
        pub(crate) enum Code {{ {variants} }}
        impl Code {{
            pub fn severity(self) -> Severity {{ match self {{ {severities} }} }}
            fn wording(self) -> [&'static str; 2] {{ match self {{ {wordings} }} }}
        }}\n"
    )
}

pub fn messages(findings: &[Finding]) -> String {
    findings.iter().map(message).collect()
}

/// Each field has a type parameter of its own, so that a value can be anything that has words.
fn message(Finding { name, values, .. }: &Finding) -> String {
    let worded: Vec<&String> = values.iter().filter(|value| *value != CURRENCIES).collect();
    let each = |item: fn(&str, String) -> String| -> String {
        worded.iter().map(|value| item(value, format!("{}Value", type_name(value))) + ", ").collect()
    };
    let types = each(|_, parameter| parameter);
    let bounds = each(|_, parameter| format!("{parameter}: Localised"));
    let mut fields = each(|value, parameter| format!("pub {value}: {parameter}"));
    let words = each(|value, _| format!("({value:?}, Words::of(|language| self.{value}.text(language)))"));
    let mut finding = format!("Finding::new(Self::CODE, vec![{words}])");
    if values.contains(CURRENCIES) {
        fields += "pub currencies: super::Currency";
        finding += ".in_currency(self.currencies)";
    }
    let body = if fields.is_empty() { ";".to_owned() } else { format!("{{ {fields} }}") };
    let mut code = format!(
        "pub struct {name}<{types}> {body}
        impl<{bounds}> Message for {name}<{types}> {{
            const CODE: Code = Code::{name};
            fn finding(self) -> Finding {{ {finding} }}
        }}\n"
    );
    if let ([value], 1) = (&worded[..], values.len()) {
        code += &format!(
            "#[allow(dead_code)]
            impl {name}<Words> {{ pub fn of({value}: Words) -> Finding {{ Self {{ {value} }}.finding() }} }}\n"
        );
    }
    code
}
