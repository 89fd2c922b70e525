//! The fatigue vehicles of EN 1991-2 and AASHTO. The figures were not read in the standards themselves.

use super::vehicle::{Axle, axles};
use crate::base::quantity::{Force, Length};

const KIP: f64 = 4.448_221_615_260_5;
const FOOT: f64 = 0.3048;

/// Name, axle loads in kN, spacings in m.
const VEHICLES: [(&str, &[f64], &[f64]); 7] = [
    ("aashto_fatigue_truck", &[8.0 * KIP, 32.0 * KIP, 32.0 * KIP], &[14.0 * FOOT, 30.0 * FOOT]),
    ("en_flm3", &[120.0, 120.0, 120.0, 120.0], &[1.2, 6.0, 1.2]),
    ("en_flm4_1", &[70.0, 130.0], &[4.5]),
    ("en_flm4_2", &[70.0, 120.0, 120.0], &[4.2, 1.3]),
    ("en_flm4_3", &[70.0, 150.0, 90.0, 90.0, 90.0], &[3.2, 5.2, 1.3, 1.3]),
    ("en_flm4_4", &[70.0, 140.0, 90.0, 90.0], &[3.4, 6.0, 1.8]),
    ("en_flm4_5", &[70.0, 130.0, 90.0, 80.0, 80.0], &[4.8, 3.6, 4.4, 1.3]),
];

/// The shares of the five lorries of model 4 in each kind of traffic.
const MIXES: [(&str, [f64; 5]); 3] = [
    ("en_flm4_long", [0.20, 0.05, 0.50, 0.15, 0.10]),
    ("en_flm4_medium", [0.40, 0.10, 0.30, 0.15, 0.05]),
    ("en_flm4_local", [0.80, 0.05, 0.05, 0.05, 0.05]),
];

pub fn vehicles() -> impl Iterator<Item = (&'static str, Vec<Axle>)> {
    VEHICLES.into_iter().map(|(name, loads, spacings)| {
        let loads: Vec<Force> = loads.iter().copied().map(Force::from_kn).collect();
        let spacings: Vec<Length> = spacings.iter().copied().map(Length::from_metres).collect();
        (name, axles(&loads, &spacings))
    })
}

/// The distance between the two wheel lines of one of them.
pub fn track_of(name: &str) -> Length {
    Length::from_metres(if name.starts_with("aashto") { 6.0 * FOOT } else { 2.0 })
}

/// The axles of one of them.
pub fn axles_of(name: &str) -> Vec<Axle> {
    vehicles().filter(|(own, _)| *own == name).flat_map(|(_, axles)| axles).collect()
}

/// Each mix with its vehicles' names and shares.
pub fn mixes() -> impl Iterator<Item = (&'static str, Vec<(&'static str, f64)>)> {
    MIXES
        .into_iter()
        .map(|(name, shares)| (name, VEHICLES[2..].iter().map(|lorry| lorry.0).zip(shares).collect()))
}
