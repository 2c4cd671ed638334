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
        sense: Sense,
    }
    MarketRisk {
        method: Method,
        tenors_years: Vec<u32>,
        open_bucket_end_years: f64,
        stress_bp: f64,
        short_weight_end_years: f64,
        mean_of_bounds_until_years: f64,
        quote_floor_bp: f64,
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
        narrow_band_gain_weight_percent: f64,
        narrow_band_currency: String,
        earnings_limit_percent: f64,
        earnings_horizon_years: f64,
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
        requirement_percent: f64,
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
        minimum_additional_tier1_percent: f64,
        minimum_leverage_percent: f64,
        cet1_share_percent: f64,
        tier1_share_percent: f64,
        is_decided_in_percent: bool,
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
        shock_bp: f64,
        flat_rate_percent: f64,
        detailed_value_of_gap_percent: f64,
        detailed_value_of_assets_percent: f64,
        bound_margin_days: f64,
        return_total_percent: f64,
        return_sign_of_assets_percent: f64,
        memos_of_2020_apply: bool,
    }
    Sense {
        funding_of_assets_percent: [f64; 2],
        assets_of_total_assets_percent: [f64; 2],
        return_assets_of_total_assets_percent: [f64; 2],
        rea_of_total_assets_percent: [f64; 2],
        tier_one_of_total_assets_percent: [f64; 2],
        tier_one_of_rea_percent: [f64; 2],
        credit_exposure_of_total_assets_percent: [f64; 2],
        credit_requirement_of_rea_percent: [f64; 2],
        breakdown_of_credit_exposure_percent: [f64; 2],
        names_of_credit_exposure_percent: [f64; 2],
        largest_name_of_tier_one_percent: [f64; 2],
        unexpected_losses_of_requirement_percent: [f64; 2],
        holdings_of_securities_percent: [f64; 2],
        var_of_securities_percent: [f64; 2],
        basis_row_of_total_assets_percent: [f64; 2],
        core_of_deposits_percent: [f64; 2],
        non_performing_of_total_assets_percent: [f64; 2],
        portfolio_flows_of_exposures_percent: [f64; 2],
        prices_of_exposures_percent: [f64; 2],
        mortgages_of_total_assets_percent: [f64; 2],
        pension_assets_of_obligations_percent: [f64; 2],
        obligations_of_total_assets_percent: [f64; 2],
        obligation_flows_of_obligations_percent: [f64; 2],
        asset_flows_of_bonds_percent: [f64; 2],
        reported_requirement_of_obligations_percent: [f64; 2],
        insurance_risks_of_obligations_percent: [f64; 2],
        adjustment_of_obligations_percent: [f64; 2],
        traffic_light_item_of_total_assets_percent: [f64; 2],
        add_on_of_rea_percent: [f64; 2],
        add_on_of_total_assets_percent: [f64; 2],
        total_assets_kronor: [f64; 2],
        small_class_most_kronor: f64,
        medium_class_least_kronor: f64,
        large_class_least_kronor: f64,
        rate_legs_net_percent: f64,
        currency_legs_net_percent: f64,
        negative_assets_percent: f64,
        coupon_most_percent: f64,
        asset_coupon_least_percent: f64,
        margins_of_coupons_percent: f64,
        material_percent: f64,
        beyond_coupons_percent: f64,
        unrated_spread_bp: f64,
        longest_maturity_years: f64,
        longest_duration_years: f64,
        shortest_obligations_years: f64,
        listed_share_with_few_names_percent: f64,
        mean_pd_percent: f64,
        mean_lgd_percent: [f64; 2],
        floor_effect_percent: f64,
        change: ChangeLimits,
        slip: SlipLimits,
        market: MarketLimits,
        quarterly: QuarterlyLimits,
        decision: DecisionLimits,
    }
    ChangeLimits {
        most_months: u32,
        figure_factor: f64,
        figure_percent: f64,
        part_factor: f64,
        part_percent: f64,
        derivatives_of_rea_percent: f64,
        add_on_factor: f64,
        add_on_of_rea_percent: f64,
    }
    SlipLimits {
        least_of_add_on_percent: f64,
        assumed_add_on_of_rea_percent: f64,
        assumed_add_on_of_assets_percent: f64,
        cell_unexplained_percent: f64,
        row_unexplained_percent: f64,
        any_unexplained_percent: f64,
        least_cell_factor: f64,
        least_row_factor: f64,
        sharp_row_factor: f64,
        coupon_factor: f64,
        shape_change: f64,
        emptied_shape_change: f64,
    }
    MarketLimits {
        spike_bp: f64,
        end_bp: f64,
        shift_bp: f64,
        fx_factor: f64,
        nearest_months: u32,
        usual_fx: HashMap<String, f64>,
    }
    QuarterlyLimits {
        rea_factor: f64,
        own_funds_of_rea_percent: [f64; 2],
        leverage_exposure_of_total_assets_percent: [f64; 2],
        systemic_fraction_percent: f64,
        major_bank_fraction_percent: f64,
        filed_difference_percent: f64,
        least_of_smallest_group_percent: f64,
        countercyclical_fraction_percent: f64,
        risk_weight_fraction_percent: f64,
        decision_most_years: u32,
        quarter_factor: f64,
        buffer_change_percent: f64,
        decision_of_total_assets_percent: f64,
    }
    DecisionLimits {
        least_of_assessed_percent: f64,
        amount_of_rea_percent: [f64; 2],
        least_guidance_percent: f64,
        most_guidance_percent: f64,
        most_leverage_requirement_percent: f64,
        most_times_assessed: f64,
        large_of_rea_percent: f64,
        large_addition_of_rea_percent: f64,
    }
}
