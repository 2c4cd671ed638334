//! Units as people write them: `tkr`, `SEK million`, `(%)`, `Belopp i MSEK`.

use crate::model::{Clue, Currency, Labels, Scale, Unit, folded};

/// What may be joined to a letter for its scale, as in `MSEK` and `EURm`.
const CURRENCY_WORDS: [(&str, &str); 14] = [
    ("kr", "SEK"),
    ("kronor", "SEK"),
    ("sek", "SEK"),
    ("nok", "NOK"),
    ("dkk", "DKK"),
    ("eur", "EUR"),
    ("euro", "EUR"),
    ("€", "EUR"),
    ("usd", "USD"),
    ("$", "USD"),
    ("gbp", "GBP"),
    ("£", "GBP"),
    ("chf", "CHF"),
    ("jpy", "JPY"),
];

/// These give a scale only beside a currency.
const SHORT_SCALES: [(&str, Scale); 12] = [
    ("t", Scale::Thousands),
    ("k", Scale::Thousands),
    ("m", Scale::Millions),
    ("mn", Scale::Millions),
    ("mm", Scale::Millions),
    ("md", Scale::Billions),
    ("mdr", Scale::Billions),
    ("mrd", Scale::Billions),
    ("b", Scale::Billions),
    ("bn", Scale::Billions),
    ("hela", Scale::Units),
    ("whole", Scale::Units),
];

/// A unit is a few words, so a longer text is not searched.
const LONGEST_TEXT: usize = 300;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct UnitText {
    /// `None` for a currency's name alone, which is no unit.
    pub scale: Option<Scale>,
    pub currency: Option<Currency>,
}

#[derive(Clone, Copy, PartialEq)]
enum UnitToken {
    Unit(UnitText),
    /// "i" or "in".
    In,
    Punctuation,
    Number,
    Filler,
    Other,
}

fn currency_named(word: &str) -> Option<Currency> {
    CURRENCY_WORDS.iter().find(|(name, _)| *name == word).and_then(|(_, code)| Currency::parse(code))
}

fn short_scale(word: &str) -> Option<Scale> {
    SHORT_SCALES.iter().find(|(name, _)| *name == word).map(|(_, scale)| *scale)
}

/// `tkr`, `MSEK` or `SEKm`.
fn joined_unit(word: &str) -> Option<UnitText> {
    CURRENCY_WORDS.iter().find_map(|(name, code)| {
        let scale = short_scale(word.strip_suffix(name).or_else(|| word.strip_prefix(name))?)?;
        Some(UnitText { scale: Some(scale), currency: Currency::parse(code) })
    })
}

/// What is spelt in several words, or with marks, and the one word that it stands for.
const SPELLINGS: [(&str, &str); 15] = [
    ("1 000-tal", " tusental "),
    ("1000-tal", " tusental "),
    ("'000s", " tusental "),
    ("'000", " tusental "),
    ("’000", " tusental "),
    ("(000s)", " tusental "),
    ("(000)", " tusental "),
    (",000", " 000"),
    ("000's", "000s"),
    ("*1", " x 1"),
    ("* 1", " x 1"),
    ("×", " x "),
    ("x1", "x 1"),
    ("basis points", "bp"),
    ("per cent", "%"),
];

/// The text with a space between all its words and marks.
fn spaced(text: &str) -> String {
    let mut text = folded(text);
    if ["000", "basis", "cent"].iter().any(|part| text.contains(part)) {
        text = SPELLINGS.iter().fold(text, |text, (spelt, word)| text.replace(spelt, word));
    }
    let mut spaced = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '%' | '(' | ')' | '[' | ']' | ',' | ':' | ';' | '€' | '$' | '£' => {
                spaced.extend([' ', character, ' '])
            }
            '.' | '_' | '*' | '!' => spaced.push(' '),
            _ => spaced.push(character),
        }
    }
    if spaced.contains("000") { with_zeros_as_words(&spaced) } else { spaced }
}

/// `x 1000`, `SEK 000` and `000s` are scales. The zeros of an amount, as in `10 000 kr`, are not.
fn with_zeros_as_words(spaced: &str) -> String {
    let is_number = |word: &&str| word.starts_with(|c: char| c.is_ascii_digit());
    let is_currency = |word: Option<&&str>| word.is_some_and(|word| currency_named(word).is_some());
    let words: Vec<&str> = spaced.split_ascii_whitespace().collect();
    let mut runs = words.chunk_by(|one, next| is_number(one) && is_number(next)).peekable();
    let mut written: Vec<&str> = Vec::new();
    while let Some(run) = runs.next() {
        let number = run.concat();
        let digits = number.trim_end_matches('s');
        let scale = match digits.strip_prefix('1').unwrap_or(digits) {
            "000" => Some("tusental"),
            "000000" => Some("miljoner"),
            _ => None,
        };
        let is_led = matches!(written.last(), Some(&("x" | "i" | "in")))
            && !written.iter().nth_back(1).is_some_and(|word| word.len() < 4 && is_number(word));
        let is_beside_currency =
            is_currency(written.last()) || is_currency(runs.peek().and_then(|next| next.first()));
        let is_scale = is_led || number.ends_with('s') || number.starts_with('0') && is_beside_currency;
        let Some(scale) = scale.filter(|_| is_scale) else {
            written.extend(run);
            continue;
        };
        if written.pop_if(|word| *word == "x").is_some() && !is_currency(written.last()) {
            written.push("i");
        }
        written.push(scale);
    }
    written.join(" ")
}

/// `None` for a word that changes nothing.
fn token_of(word: &str, neighbours: &[&str], labels: &Labels) -> Option<UnitToken> {
    let meanings = labels.meanings(word);
    let is_beside_currency = |_: &Scale| neighbours.iter().any(|word| currency_named(word).is_some());
    let taught = || meanings.get::<Unit>().filter(|unit| *unit != Unit::Units).map(Unit::scale);
    let scale = if word == "%" {
        Some(Scale::Percent)
    } else {
        meanings.get().or(short_scale(word).filter(is_beside_currency))
    };
    let unit = joined_unit(word)
        .unwrap_or_else(|| UnitText { scale: scale.or_else(taught), currency: currency_named(word) });
    let is_year = word.len() == 4 && (word.starts_with("19") || word.starts_with("20"));
    Some(match word {
        _ if unit != UnitText::default() => UnitToken::Unit(unit),
        "i" | "in" => UnitToken::In,
        "of" => return None,
        _ if !word.contains(char::is_alphanumeric) => UnitToken::Punctuation,
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) && !is_year => UnitToken::Number,
        _ if matches!(meanings.get(), Some(Clue::Filler | Clue::Summed)) => UnitToken::Filler,
        _ => UnitToken::Other,
    })
}

/// Words that make one unit together, such as `SEK million`, become one token.
/// `None` as soon as a token that is no unit fails `may_stand`.
fn tokens(text: &str, labels: &Labels, may_stand: impl Fn(&UnitToken) -> bool) -> Option<Vec<UnitToken>> {
    if text.len() > LONGEST_TEXT {
        return None;
    }
    let spaced = spaced(text);
    let words: Vec<&str> = spaced.split_ascii_whitespace().collect();
    let mut tokens = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let neighbours = &words[index.saturating_sub(1)..words.len().min(index + 2)];
        let Some(token) = token_of(word, neighbours, labels) else { continue };
        match (tokens.last_mut(), token) {
            (Some(UnitToken::Unit(earlier)), UnitToken::Unit(next))
                if earlier.scale.is_none() || next.scale.is_none() =>
            {
                *earlier = UnitText {
                    scale: earlier.scale.or(next.scale),
                    currency: earlier.currency.or(next.currency),
                };
            }
            (_, UnitToken::Unit(_)) => tokens.push(token),
            _ => tokens.push(Some(token).filter(&may_stand)?),
        }
    }
    Some(tokens)
}

fn only_unit(text: &str, labels: &Labels, may_stand_beside: &[UnitToken]) -> Option<UnitText> {
    let tokens = tokens(text, labels, |token| may_stand_beside.contains(token))?;
    let mut others = tokens.iter().filter(|token| !may_stand_beside.contains(token));
    match (others.next(), others.next()) {
        (Some(UnitToken::Unit(unit)), None) => Some(*unit),
        _ => None,
    }
}

/// A text that is a unit and nothing else, such as `(tkr)` or `i procent`.
pub(crate) fn alone(text: &str, labels: &Labels) -> Option<UnitText> {
    only_unit(text, labels, &[UnitToken::In, UnitToken::Punctuation])
}

/// The scale of amounts in a line that says nothing else, such as `Alla belopp i tkr`.
pub(crate) fn in_statement(text: &str, labels: &Labels) -> Option<Scale> {
    let unit = only_unit(text, labels, &[UnitToken::In, UnitToken::Punctuation, UnitToken::Filler])?;
    unit.scale.filter(|scale| scale.of_amounts().is_some())
}

/// The scale of amounts that a title gives. An amount in it, as in `Över 10 mkr`, gives none; nor do two scales.
pub(crate) fn in_title(text: &str, labels: &Labels) -> Option<Scale> {
    let tokens = tokens(text, labels, |_| true)?;
    let mut scales = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let UnitToken::Unit(UnitText { scale: Some(scale), currency }) = *token else { continue };
        let is_stated = match (tokens[..index].last(), tokens.get(index + 1)) {
            (Some(UnitToken::In), _) => true,
            (Some(UnitToken::Number), _) | (_, Some(UnitToken::Number)) => false,
            (None | Some(UnitToken::Punctuation), None | Some(UnitToken::Punctuation)) => true,
            _ => currency.is_some(),
        };
        if is_stated && scale.of_amounts().is_some() {
            scales.push(scale);
        }
    }
    scales.dedup();
    if let [scale] = scales[..] { Some(scale) } else { None }
}

/// The currency that a title says all amounts are in, as `Omräknat till SEK` and `Alla belopp i SEK` do.
pub(crate) fn currency_of_all(text: &str, labels: &Labels) -> Option<Currency> {
    if text.len() > LONGEST_TEXT {
        return None;
    }
    let spaced = spaced(text);
    let words: Vec<&str> = spaced.split_ascii_whitespace().collect();
    let Some(place) = words.iter().position(|word| labels.find(word) == Some(Clue::Converted)) else {
        let unit = only_unit(text, labels, &[UnitToken::In, UnitToken::Punctuation, UnitToken::Filler])?;
        return unit.currency.filter(|_| unit.scale.is_none() && labels.has_clue(text, Clue::Summed));
    };
    let is_denied = words[..place].iter().any(|word| ["ej", "inte", "icke", "not"].contains(word));
    let mut following = words[place + 1..].iter().take(3).filter(|_| !is_denied);
    following.find_map(|word| currency_named(word).or_else(|| joined_unit(word)?.currency))
}

/// Parts `2 400 tkr` or `SEK 9.5 bn` into its number and its unit.
pub(crate) fn around_number<'a>(text: &'a str, labels: &Labels) -> Option<(&'a str, UnitText)> {
    let is_of_a_unit = |character: char| character.is_alphabetic() || "€$£".contains(character);
    let (before, rest) = text.split_at(text.find(|c: char| !is_of_a_unit(c) && !c.is_whitespace())?);
    let (number, after) = rest.split_at(rest.find(is_of_a_unit).unwrap_or(rest.len()));
    let unit = alone(&format!("{before} {after}"), labels)?;
    unit.scale.is_none_or(|scale| scale.of_amounts().is_some()).then_some((number, unit))
}

/// The ways to part a heading or a label into a name and an ending that is short enough to be a unit.
pub(crate) fn endings(text: &str) -> impl Iterator<Item = (&str, &str)> {
    const LONGEST_UNIT: usize = 30;
    let starts = text.match_indices([' ', '\n', '\u{a0}', '(', '[', ',', '%', '_']).map(|(start, _)| start);
    starts.filter(|start| *start > 0 && text.len() - start <= LONGEST_UNIT).map(|start| text.split_at(start))
}

/// The ways to part it into a name and a unit, as in `Exponering, tkr`.
pub(crate) fn splits<'a>(text: &'a str, labels: &Labels) -> impl Iterator<Item = (&'a str, UnitText)> {
    endings(text).filter_map(move |(name, ending)| Some((name, alone(ending, labels)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_gives_its_unit() {
        let cases = [
            (
                Some(Scale::Thousands),
                "Belopp i tkr|tkr|Innehav 2014-12-31, TSEK|Holdings (SEK '000)|In thousands of SEK|Innehav 2014 KSEK|Belopp i 1 000-tal kronor|Tusental kronor|Belopp i tkr 31 december|Belopp x 1000|SEK x 1 000|Lån (×1000)|SEK*1000|SEK 000|Amounts in 000s|Belopp i 1 000 kr",
            ),
            (
                Some(Scale::Millions),
                "MSEK|Amounts in SEK m|Exponering, mnkr|EURm|(miljoner kronor)|Holdings in € m|SEK x 1,000,000|Belopp i 1 000 000 kr",
            ),
            (Some(Scale::Billions), "Belopp i mdkr|SEK bn"),
            (Some(Scale::Units), "Belopp i hela kronor|Belopp i ental"),
            (
                None,
                "Kronor|Belopp i SEK|Exponeringar över 10 mkr|Above SEK 5 million|Över MSEK 10|Rapport mars|Business units|Från tkr till mkr|PD i procent|Miljonprogrammet|Över 10 000 kr|Above SEK 1,000|12 x 1000 kr|000",
            ),
        ];
        for (expected, titles) in cases {
            for title in titles.split('|') {
                assert_eq!(in_title(title, &Labels::default()), expected, "{title}");
            }
        }
    }

    #[test]
    fn a_remark_is_no_statement_of_the_unit() {
        let labels = Labels::default();
        assert_eq!(in_statement("Alla belopp anges i tkr.", &labels), Some(Scale::Thousands));
        assert_eq!(in_statement("Källa: huvudboken, som förs i tkr", &labels), None);
    }
}
