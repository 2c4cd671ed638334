//! The kinds of finding, as the build script declares them from `data/findings/`.

use super::Severity;
use crate::language::Language;

include!(concat!(env!("OUT_DIR"), "/codes.rs"));

impl Code {
    /// The message, with each `{name}` replaced in one pass, so that braces in a user's text stay as typed.
    pub(super) fn message(self, language: Language, mut value_of: impl FnMut(&str) -> String) -> String {
        let [english, swedish] = self.wording();
        let mut rest = language.pick(english, swedish);
        let mut message = String::with_capacity(rest.len());
        while let Some((before, after)) = rest.split_once('{') {
            let Some((name, after)) = after.split_once('}') else { break };
            message.push_str(before);
            message.push_str(&value_of(name));
            rest = after;
        }
        message + rest
    }
}

#[cfg(test)]
mod tests {
    use strum::VariantArray;

    use super::*;

    /// With `UPDATE_DOCS=1`, this rewrites the table instead.
    #[test]
    fn the_manual_lists_every_code() {
        const HEADING: &str = "| Code | Severity | Message |\n|---|---|---|\n";
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/findings.md");
        let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        let mut expected = page.split(HEADING).next().unwrap().to_owned() + HEADING;
        for &code in Code::VARIANTS {
            let message = code.message(Language::English, |name| format!("*{name}*"));
            expected += &format!("| `{}` | {} | {message} |\n", <&str>::from(code), code.severity().key());
        }
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, expected).unwrap();
        } else {
            assert!(page == expected, "docs/findings.md is stale: run UPDATE_DOCS=1 cargo test --lib");
        }
    }
}
