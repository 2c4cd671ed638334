//! Pension risk for banks, and the traffic light for occupational pension firms.

pub(crate) mod calculated;
pub(crate) mod combination;
pub(crate) mod items;
pub(crate) mod method_2014;
pub(crate) mod method_2022;
pub(crate) mod rates;
pub(crate) mod traffic_light;
