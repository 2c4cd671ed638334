//! The parameters on one date, typed. Names, values and sources are in `data/parameters.toml`.

use std::collections::HashMap;

use serde::Deserialize;

use super::Correlations;
use crate::model::{IssuerCategory, Method, PensionMethod};

pub(crate) const BASIS_POINT: f64 = 1e-4;
pub(crate) const PERCENT: f64 = 1e-2;

macro_rules! tables {
    ($($name:ident { $($field:ident: $type:ty),* $(,)? })*) => {
        $(
            #[derive(Clone, Debug, Deserialize)]
            #[serde(deny_unknown_fields)]
            pub(crate) struct $name { $(pub $field: $type),* }
        )*
    };
}

tables! {
    Parameters {
        market_risk: MarketRisk,
        calibration: Calibration,
        concentration_risk: Concentration,
        pension_risk: Pension,
        traffic_light: TrafficLight,
        mortgage_floor: MortgageFloor,
        publication: Publication,
        checks: Checks,
    }
    MarketRisk {
        method: Method,
        tenors_years: Vec<u32>,
        open_bucket_end_years: f64,
        stress_bp: f64,
        short_weight_end_years: f64,
        mean_of_bounds_until_years: f64,
        own_spread_bp: f64,
        simplified: Simplified,
        gap: Gap,
        shocks_bp: HashMap<String, [f64; 3]>,
        spreads_bp: HashMap<IssuerCategory, [f64; 7]>,
        basis: Basis,
    }
    Simplified { coupon_percent: f64, yield_percent: f64, open_bucket_extra_years: f64 }
    Gap {
        uniform_shock_bp: f64,
        decay_years: f64,
        steepener_weights: [f64; 2],
        flattener_weights: [f64; 2],
        floor_2020_start_bp: f64,
        floor_2020_yearly_bp: f64,
        floor_2024_start_bp: f64,
        floor_2024_yearly_bp: f64,
        core_deposit_cap_percent: f64,
        deposit_term_cap_years: f64,
        non_performing_threshold_percent: f64,
        outlier_gain_weight_percent: f64,
        outlier_limit_percent: f64,
    }
    Basis { start_bp: f64, yearly_bp: f64, stibor_exempt_months: f64 }
    Calibration {
        currencies: Vec<String>,
        window_years: u32,
        change_months: u32,
        rank: usize,
        least_stress_bp: f64,
        least_changes: usize,
    }
    Concentration {
        largest_names: usize,
        name_cap_percent: f64,
        name_factor: f64,
        irb_lgd_variance: f64,
        irb_delta: f64,
        irb_least_names: usize,
        sector_cap_percent: f64,
        sector_factor: f64,
        sector_exponent: f64,
        geographic_cap_percent: f64,
        geographic_factor: f64,
        geographic_exponent: f64,
        sweden_threshold_percent: f64,
        sweden_charge_percent: f64,
    }
    Pension {
        method: PensionMethod,
        currency_percent: f64,
        curve: PensionCurve,
        method_2014: Pension2014,
        flat_rate: FlatRate,
        calculated: Calculated,
    }
    PensionCurve { blend_start_years: f64, blend_end_years: f64 }
    Pension2014 {
        nominal_rate_bp: f64,
        real_rate_bp: f64,
        swedish_equities_percent: f64,
        foreign_equities_percent: f64,
        foreign_equities_with_currency_risk_percent: f64,
        property_percent: f64,
        spread_rise_percent: f64,
        least_spread_rise_bp: f64,
        risk_margin_percent: f64,
        scaling: f64,
        correlations: Correlations,
    }
    FlatRate {
        assets_percent: f64,
        obligations_percent: f64,
        accounting_obligations_factor: f64,
        limit_kronor: f64,
        group_limit_percent: f64,
        solo_limit_percent: f64,
    }
    Calculated {
        deduction_bp: f64,
        move_tenors_years: Vec<f64>,
        moves_bp: Vec<f64>,
        moves_percent: Vec<f64>,
        equities_percent: [f64; 3],
        property_percent: f64,
        infrastructure_percent: f64,
        covered_bond_spread_percent: f64,
        step_spreads_percent: [f64; 7],
        unrated_spread_percent: f64,
        band_ends_years: [f64; 2],
        later_band_spreads_percent: [f64; 2],
        concentration_charge_percent: f64,
        concentration_threshold_percent: f64,
        covered_bond_weight_percent: f64,
        equity_correlations: Correlations,
        market_correlations: Correlations,
        insurance_correlations: Correlations,
        overall_correlations: Correlations,
    }
    TrafficLight {
        deduction_bp: f64,
        ultimate_rate_percent: f64,
        ultimate_rate_moves_as_years: f64,
        move_tenors_years: Vec<f64>,
        parallel_bp: Vec<f64>,
        parallel_percent: Vec<f64>,
        twist_bp: Vec<f64>,
        twist_percent: Vec<f64>,
        equities_percent: [f64; 4],
        property_percent: f64,
        credit_percent: [f64; 7],
        lapse_percent: f64,
        lapse_j16_percent: f64,
        financial_correlations: Correlations,
        insurance_correlations: Correlations,
        overall_correlations: Correlations,
    }
    MortgageFloor {
        floor_percent: f64,
        correlation_percent: f64,
        confidence_percent: f64,
        scaling: f64,
        capital_to_weight: f64,
    }
    Publication {
        groups: usize,
        minimum_cet1_percent: f64,
        minimum_other_capital_percent: f64,
        conservation_buffer_percent: f64,
        major_bank_cet1_share_percent: f64,
        other_cet1_share_percent: f64,
        regime_has_changed: bool,
    }
    Checks {
        market_days_back: u64,
        tiny_quotes_percent: f64,
        conversion_factor_percent: f64,
        least_assets_percent: f64,
        most_assets_percent: f64,
        pool_percent: f64,
        detailed_scale_factor: f64,
        detailed_difference_percent: f64,
        memos_of_2020_apply: bool,
    }
}
