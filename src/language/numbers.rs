//! Numbers as each language writes them.

use super::{Language, phrase};

impl Language {
    /// With grouped thousands and exactly `decimals` decimals.
    pub(crate) fn number(self, value: f64, decimals: usize) -> String {
        // `format!` rounds an exact half to the even digit, where Excel and people round it up.
        self.styled(
            value < 0.0,
            &format!("{:.decimals$}", if value.abs() < 1e12 { value.abs().next_up() } else { value.abs() }),
        )
    }

    /// With no more decimals than the value needs, and at most six.
    pub(crate) fn brief(self, value: f64) -> String {
        if value.abs() >= 1e21 {
            return format!("{value:e}");
        }
        let digits = format!("{:.6}", value.abs());
        self.styled(value < 0.0, digits.trim_end_matches('0').trim_end_matches('.'))
    }

    /// As [`Self::brief`], in a form that is read back in only one way: `1.234` could be over a thousand.
    pub(crate) fn for_typing(self, value: f64) -> String {
        let digits = format!("{value:.6}");
        let digits = digits.trim_end_matches('0').trim_end_matches('.');
        let has_three_decimals = digits.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3);
        digits.replace('.', self.pick(".", ",")) + if has_three_decimals { "0" } else { "" }
    }

    pub(crate) fn percent(self, fraction: f64, decimals: usize) -> String {
        self.number(fraction * 100.0, decimals) + self.percent_sign()
    }

    pub(crate) fn percent_sign(self) -> &'static str {
        self.pick("%", "\u{a0}%")
    }

    /// With one decimal, or with as many as an amount that someone has typed needs.
    pub(crate) fn millions_as_set(self, kronor: f64) -> String {
        let is_enough = |decimals: &usize| kronor % 10_f64.powi(6 - *decimals as i32) == 0.0;
        self.number(kronor / 1e6, (1..=6).find(is_enough).unwrap_or(1))
    }

    /// Kronor in millions, or whole when there is less than one million.
    pub(crate) fn kronor(self, amount: f64) -> String {
        if amount.abs() < 1e6 {
            self.fill(phrase::unit::Kronor { amount: &self.number(amount, 0) })
        } else {
            self.fill(phrase::unit::MillionKronor { amount: &self.number(amount / 1e6, 1) })
        }
    }

    fn styled(self, negative: bool, digits: &str) -> String {
        let (group_mark, decimal_mark) = self.pick((',', '.'), ('\u{a0}', ','));
        let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
        let mut text = String::new();
        if negative && digits.bytes().any(|digit| matches!(digit, b'1'..=b'9')) {
            text.push('−');
        }
        for (index, digit) in whole.chars().enumerate() {
            if index > 0 && (whole.len() - index) % 3 == 0 {
                text.push(group_mark);
            }
            text.push(digit);
        }
        if !decimals.is_empty() {
            text.push(decimal_mark);
            text.push_str(decimals);
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::Language::{English, Swedish};

    #[test]
    fn each_language_has_its_own_marks() {
        assert_eq!(English.number(-1_234_567.26, 1), "−1,234,567.3");
        assert_eq!(Swedish.number(1234.5, 2), "1\u{a0}234,50");
        assert_eq!(Swedish.percent(0.0125, 2), "1,25\u{a0}%");
        assert_eq!(English.brief(1200.0), "1,200");
    }

    #[test]
    fn a_loss_that_rounds_to_zero_has_no_sign() {
        assert_eq!(English.number(-0.04, 1), "0.0");
    }
}
