//! The little numerical work that several methods share.

/// Where `function` crosses zero between `low` and `high`, by bisection.
pub(crate) fn root(function: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> Option<f64> {
    let at_low = function(low);
    let at_high = function(high);
    if at_low.is_nan() || at_high.is_nan() || (at_low > 0.0) == (at_high > 0.0) {
        return None;
    }
    for _ in 0..64 {
        let middle = low.midpoint(high);
        if (function(middle) > 0.0) == (at_low > 0.0) { low = middle } else { high = middle }
    }
    Some(low.midpoint(high))
}

/// Linear between the points, and flat outside them. `xs` rise, and `ys` are as many.
pub(crate) fn interpolate(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    let points = || xs.iter().copied().zip(ys.iter().copied());
    let before = points().take_while(|(known, _)| *known <= x).last();
    let after = points().find(|(known, _)| *known > x);
    match (before, after) {
        (Some((x0, y0)), Some((x1, y1))) => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
        (Some((_, y)), None) | (None, Some((_, y))) => y,
        (None, None) => f64::NAN,
    }
}

/// The times and amounts of a bond of 1 with annual coupons, counted back from maturity.
pub(crate) fn bond_flows(coupon: f64, maturity: f64) -> Vec<(f64, f64)> {
    let mut flows = Vec::new();
    let mut years_before_maturity = 0.0;
    while maturity - years_before_maturity > 1e-9 {
        flows.push((maturity - years_before_maturity, coupon));
        years_before_maturity += 1.0;
    }
    flows.push((maturity, 1.0));
    flows
}

/// A sum that is zero, not negative zero, when there is nothing to add.
pub(crate) fn sum(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |sum, value| sum + value)
}

/// The value or zero, whichever is larger. Unlike `max`, it lets a failed calculation show.
pub(crate) fn at_least_zero(value: f64) -> f64 {
    if value <= 0.0 { 0.0 } else { value }
}

/// `exp(x) − 1`, without the rounding error that the subtraction has for a small `x`.
pub(crate) fn exp_minus_one(x: f64) -> f64 {
    x.exp_m1()
}

/// `1 − exp(x)`, likewise.
pub(crate) fn one_minus_exp(x: f64) -> f64 {
    -x.exp_m1()
}

/// `ln(1 + x)`, likewise.
pub(crate) fn ln_one_plus(x: f64) -> f64 {
    x.ln_1p()
}

/// `None` if there are no values.
pub(crate) fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    let (lower, upper) = (values.get(values.len().checked_sub(1)? / 2)?, values.get(values.len() / 2)?);
    Some((lower + upper) / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn interpolation_is_linear_inside_and_flat_outside() {
        let at = |x| interpolate(&[2.0, 5.0, 7.0], &[-60.0, -75.0, -80.0], x);
        assert_eq!([1.0, 2.0, 3.0, 6.0, 30.0].map(at), [-60.0, -60.0, -65.0, -77.5, -80.0]);
    }

    #[test]
    fn a_root_needs_a_change_of_sign() {
        assert!((root(|x| x * x - 2.0, 0.0, 2.0).unwrap() - std::f64::consts::SQRT_2).abs() < 1e-15);
        assert_eq!(root(|x| x * x + 1.0, 0.0, 2.0), None);
    }
}
