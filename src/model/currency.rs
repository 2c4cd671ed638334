//! Three-letter currency codes.

use std::fmt;

/// ISO 4217 codes that a Swedish bank may hold, with those replaced since 2010.
const KNOWN: &str = "AED ARS AUD BGN BRL CAD CHF CLP CNH CNY COP CZK DKK EEK EGP EUR GBP HKD HRK HUF IDR ILS INR \
    ISK JPY KES KRW KWD KZT LTL LVL MAD MXN MYR NGN NOK NZD PEN PHP PKR PLN QAR RON RSD RUB SAR SEK SGD THB TRY TWD \
    UAH USD VND XXX ZAR";

/// A currency, or `XXX` for the pool of small currencies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Currency([u8; 3]);

impl Currency {
    pub const SEK: Self = Self(*b"SEK");
    pub const EUR: Self = Self(*b"EUR");
    pub const POOLED: Self = Self(*b"XXX");

    /// The currencies that FI's workbook has sheets for (dnr 14-14414 §8.1).
    pub const PREPARED: [Self; 6] =
        [Self::SEK, Self(*b"NOK"), Self(*b"DKK"), Self::EUR, Self(*b"USD"), Self::POOLED];

    pub fn parse(text: &str) -> Option<Self> {
        let letters: [u8; 3] = text.trim().as_bytes().try_into().ok()?;
        letters.iter().all(u8::is_ascii_alphabetic).then(|| Self(letters.map(|c| c.to_ascii_uppercase())))
    }

    pub fn code(&self) -> &str {
        std::str::from_utf8(&self.0).unwrap_or_default()
    }

    /// Tells `GBP` from a word such as `FAQ` where nothing else does.
    pub fn is_well_known(self) -> bool {
        KNOWN.split(' ').any(|code| code == self.code())
    }

    /// The currency that amounts are in unless a sheet says otherwise: the pool is in kronor.
    pub fn denomination(self) -> Self {
        if self == Self::POOLED { Self::SEK } else { self }
    }

    /// Sorts kronor first and the pool last.
    pub fn report_order(self) -> (bool, bool, Self) {
        (self != Self::SEK, self == Self::POOLED, self)
    }
}

impl fmt::Display for Currency {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.code())
    }
}
