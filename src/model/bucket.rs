//! When a cash flow falls: in a bucket, or at an exact time.

use crate::language::{Language, phrase};

/// A span of time that includes its upper bound.
///
/// Bounds are whole ticks, so that "12 months" and "1 year" are exactly equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Bucket {
    lower: u32,
    upper: u32,
}

const TICKS_PER_MONTH: u32 = 365 * 100;
const TICKS_PER_YEAR: u32 = 12 * TICKS_PER_MONTH;
const TICKS_PER_DAY: u32 = TICKS_PER_YEAR / 365;
const OPEN: u32 = u32::MAX;
const TEMPLATE_BOUNDS_IN_MONTHS: [u32; 13] = [0, 1, 3, 6, 12, 24, 36, 48, 60, 84, 120, 180, 240];
/// After the first day.
const RETURN_BOUNDS_IN_MONTHS: [u32; 17] =
    [1, 3, 6, 9, 12, 18, 24, 36, 48, 60, 72, 84, 96, 108, 120, 180, 240];
/// Up to here the basis survey has a period for each year, so that a swap that starts late is not spread over many.
const BASIS_SURVEY_YEARS: u32 = 20;

impl Bucket {
    /// No cash flow and no bound lies further away.
    pub const HORIZON_YEARS: f64 = 100.0;

    /// A bucket with no upper bound is open.
    pub fn from_years(lower: f64, upper: Option<f64>) -> Option<Self> {
        let ticks = |years: f64| {
            let ticks = (years * f64::from(TICKS_PER_YEAR)).round() as u32;
            (0.0..=Self::HORIZON_YEARS).contains(&years).then_some(ticks)
        };
        let bucket = Self { lower: ticks(lower)?, upper: upper.map_or(Some(OPEN), ticks)? };
        (bucket.lower < bucket.upper).then_some(bucket)
    }

    /// The 13 buckets of the blank workbook.
    pub fn template() -> Vec<Self> {
        Self::from_months(&TEMPLATE_BOUNDS_IN_MONTHS)
    }

    /// The 19 buckets of the EBA's IRRBB return.
    pub fn irrbb_return() -> Vec<Self> {
        Self::between(
            [0, TICKS_PER_DAY]
                .into_iter()
                .chain(RETURN_BOUNDS_IN_MONTHS.map(|months| months * TICKS_PER_MONTH))
                .collect(),
        )
    }

    /// The periods of the blank workbook's basis survey.
    pub fn basis_survey() -> Vec<Self> {
        Self::between((0..=BASIS_SURVEY_YEARS).map(|years| years * TICKS_PER_YEAR).collect())
    }

    fn from_months(bounds: &[u32]) -> Vec<Self> {
        Self::between(bounds.iter().map(|months| months * TICKS_PER_MONTH).collect())
    }

    fn between(lower_bounds: Vec<u32>) -> Vec<Self> {
        let upper_bounds = lower_bounds.iter().skip(1).copied().chain([OPEN]);
        lower_bounds.iter().zip(upper_bounds).map(|(&lower, upper)| Self { lower, upper }).collect()
    }

    /// The finest buckets, from zero and ending open, that cut through none of `buckets`.
    pub fn common(buckets: &[Self]) -> Vec<Self> {
        let mut bounds: Vec<u32> = buckets.iter().map(|bucket| bucket.lower).chain([0]).collect();
        bounds.sort_unstable();
        bounds.dedup();
        bounds.retain(|&bound| !buckets.iter().any(|bucket| bucket.lower < bound && bound < bucket.upper));
        Self::between(bounds)
    }

    /// Buckets from zero and ending open, that include all the `used` and have as many as they can of the `others`'
    /// bounds. `None` if two of the `used` overlap.
    pub fn around(used: &[Self], others: &[Self]) -> Option<Vec<Self>> {
        let mut bounds: Vec<u32> =
            used.iter().chain(others).flat_map(|bucket| [bucket.lower, bucket.upper]).chain([0]).collect();
        bounds.sort_unstable();
        bounds.dedup();
        bounds.retain(|&bound| bound != OPEN && !used.iter().any(|it| it.lower < bound && bound < it.upper));
        Some(Self::between(bounds)).filter(|all| used.iter().all(|bucket| all.contains(bucket)))
    }

    pub fn lower(self) -> f64 {
        f64::from(self.lower) / f64::from(TICKS_PER_YEAR)
    }

    pub fn upper(self) -> Option<f64> {
        (self.upper != OPEN).then(|| f64::from(self.upper) / f64::from(TICKS_PER_YEAR))
    }

    /// The upper bound, where an open bucket ends at `open_end` years or where it starts.
    pub fn end(self, open_end: f64) -> f64 {
        self.upper().unwrap_or(open_end.max(self.lower()))
    }

    pub fn midpoint(self, open_end: f64) -> f64 {
        (self.lower() + self.end(open_end)) / 2.0
    }

    pub fn is_first(self) -> bool {
        self.lower == 0
    }

    pub fn follows(self, previous: Self) -> bool {
        self.lower == previous.upper
    }

    /// Whether a bound of the blank workbook lies strictly inside.
    pub fn is_coarser_than_template(self) -> bool {
        Self::template().iter().any(|fine| self.lower < fine.lower && fine.lower < self.upper)
    }

    /// A heading that the reader understands and that Excel does not take for a date.
    pub fn heading(self, language: Language) -> String {
        let days = |ticks: u32| {
            (1..TICKS_PER_MONTH)
                .contains(&ticks)
                .then(|| language.brief(f64::from(ticks) / f64::from(TICKS_PER_DAY)))
        };
        let in_days = |days: &str| {
            format!(
                "{days} {}",
                language.text(if days == "1" { phrase::unit::DAY } else { phrase::unit::DAYS })
            )
        };
        let (per_year, unit) = match self.upper() {
            Some(upper) if upper <= 1.0 => (12.0, language.text(phrase::unit::MONTHS)),
            _ => (1.0, language.text(phrase::unit::YEARS)),
        };
        let bound = |years: f64| language.brief(years * per_year);
        match (days(self.lower), days(self.upper), self.upper()) {
            (lower, Some(upper), _) => format!("{}-{}", lower.as_deref().unwrap_or("0"), in_days(&upper)),
            (Some(lower), None, Some(upper)) => format!("{}-{} {unit}", in_days(&lower), bound(upper)),
            (None, None, Some(upper)) => format!("{}-{} {unit}", bound(self.lower()), bound(upper)),
            (_, None, None) => format!(">{} {unit}", bound(self.lower())),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Timing {
    Bucket(Bucket),
    /// Years from the reporting date.
    Exact(f64),
}

impl Timing {
    /// The exact time, or the bucket's midpoint.
    pub fn years(self, open_end: f64) -> f64 {
        match self {
            Self::Bucket(bucket) => bucket.midpoint(open_end),
            Self::Exact(years) => years,
        }
    }

    /// Buckets in order, and then exact times in order.
    pub fn sort_key(self) -> (bool, u64) {
        match self {
            Self::Bucket(bucket) => (false, u64::from(bucket.lower) << 32 | u64::from(bucket.upper)),
            Self::Exact(years) => (true, years.abs().to_bits()),
        }
    }

    /// Which of `buckets`, which run from zero and end open, holds this time.
    pub fn index_in(self, buckets: &[Bucket]) -> usize {
        match self {
            Self::Bucket(span) => buckets.partition_point(|bucket| bucket.upper <= span.lower),
            // The margin keeps 1/12, typed with a few decimals, in the first month.
            Self::Exact(years) => {
                buckets.partition_point(|bucket| bucket.upper().is_some_and(|upper| upper + 1e-6 < years))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bucket_includes_its_upper_bound() {
        let buckets = Bucket::template();
        let index = |years| Timing::Exact(years).index_in(&buckets);
        assert_eq!([0.0, 1.0 / 12.0, 1.0, 1.01, 20.0, 100.0].map(index), [0, 0, 3, 4, 11, 12]);
    }

    #[test]
    fn common_buckets_keep_only_shared_bounds() {
        let mixed = [Bucket::from_months(&[0, 3, 6, 12]), Bucket::from_months(&[0, 6, 12, 24])].concat();
        assert_eq!(Bucket::common(&mixed), Bucket::from_months(&[0, 6, 12]));
    }
}
