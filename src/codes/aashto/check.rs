//! One stress at one joint under the fatigue truck.

use std::sync::Arc;

use serde::Serialize;

use super::category::Category;
use crate::base::diagnostic::Fault;
use crate::base::numeric::exceeds;
use crate::base::quantity::{Extremes, Quantity, Stress};
use crate::codes::kit::case::Case;
use crate::codes::kit::categories::{Categories, Found};
use crate::codes::kit::check::{Basis, Check, RatioOf};
use crate::codes::kit::code::Detail;
use crate::codes::kit::own_load;
use crate::cycles::lanes::Passage;
use crate::cycles::load_cycles::LoadCycles;
use crate::fatigue::miner::Criterion;
use crate::fatigue::reserve::{self, Proportional};
use crate::mechanics::standard_vehicles::{axles_of, track_of};
use crate::model::load::Direction;

pub const IMPACT: f64 = 0.15;
/// The load factors of Fatigue I and Fatigue II.
pub const FIRST_FACTOR: f64 = 1.75;
pub const SECOND_FACTOR: f64 = 0.80;
pub const DAYS: f64 = 365.0;

/// Within this share of its span from an inner support, a truck makes so many cycles.
const SUPPORT_SHARE: f64 = 0.1;
const CYCLES_AT_SUPPORT: f64 = 1.5;

#[derive(Debug, Clone, Copy)]
pub struct Traffic {
    /// A day, in one direction.
    pub trucks: f64,
    /// The share of them in one lane.
    pub lane_share: f64,
}

#[derive(Debug, Clone)]
pub struct AashtoDetail {
    pub edition: &'static str,
    pub categories: Categories<Category>,
    pub traffic: Traffic,
    pub cycles_per_truck: Option<f64>,
    pub is_fracture_critical: bool,
    pub compression_exempts: bool,
    pub in_ksi: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub enum LimitState {
    #[serde(rename = "fatigue_1")]
    First,
    #[serde(rename = "fatigue_2")]
    Second,
    /// The dead load keeps the detail in compression.
    #[serde(rename = "none")]
    Exempt,
}

#[derive(Debug, Serialize)]
pub struct AashtoWorking {
    pub limit_state: LimitState,
    pub single_lane_trucks: f64,
    pub cycles_per_truck: f64,
    /// Over all lanes, with impact.
    pub live_stress: Extremes,
    /// Where it can exempt the detail.
    #[serde(skip)]
    pub dead_compression: Option<Stress>,
    /// Those that the joint's place on a beam gives.
    #[serde(skip)]
    pub cycles_on_beam: Option<f64>,
    #[serde(skip)]
    pub found: Found<Category>,
    #[serde(skip)]
    pub detail: AashtoDetail,
}

impl Detail for AashtoDetail {
    fn uses_load_units(&self) -> bool {
        false
    }

    fn check(&self, case: &Case<'_>) -> Result<Check, Fault> {
        let found = self.categories.of(case, "aashto", "category")?;
        let truck = |lane| Passage {
            axles: axles_of("aashto_fatigue_truck"),
            track: track_of("aashto_fatigue_truck"),
            lane,
            direction: Direction::Both,
            factor: 1.0 + IMPACT,
            per_year: 0.0,
        };
        let lanes = own_load::lanes_of(case, "aashto")?;
        let passages: Vec<LoadCycles> =
            lanes.into_iter().map(|lane| case.counter().of_passage(truck(lane))).collect();
        let range = passages.iter().map(LoadCycles::span).fold(Stress::zero(), Quantity::max);
        let live_stress =
            passages.iter().filter_map(|own| own.extremes).fold(Extremes::default(), Extremes::union);

        let cycles_on_beam = cycles_on_beam(case);
        let cycles_per_truck =
            self.cycles_per_truck.or(cycles_on_beam).ok_or_else(|| no_cycles_per_truck(case))?;
        let single_lane_trucks = self.traffic.trucks * self.traffic.lane_share;
        let worst = passages.iter().position(|passage| passage.span() == range);
        let as_cycle = |(at, passage): (usize, &LoadCycles)| {
            passage.as_one_cycle(if Some(at) == worst {
                DAYS * cycles_per_truck * single_lane_trucks
            } else {
                0.0
            })
        };
        let loads: Vec<LoadCycles> = passages.iter().enumerate().map(as_cycle).collect();
        let loading = Arc::new(own_load::loading(case, &loads));

        // Fatigue I and the exemption are both limits on 0.80·Δf, which is what Fatigue II sums.
        let first_limit = found.category.threshold * (SECOND_FACTOR / FIRST_FACTOR);
        let is_compression = |dead: &Stress| {
            *dead < Stress::zero() || !(dead.is_positive() || live_stress.greatest.is_positive())
        };
        let dead_compression = case
            .known_dead_stress()
            .filter(|dead| self.compression_exempts && is_compression(dead))
            .map(|dead| -dead);
        let exempt_factor = dead_compression.map_or(0.0, |dead| {
            if live_stress.greatest.is_positive() {
                dead / (live_stress.greatest * FIRST_FACTOR)
            } else {
                f64::INFINITY
            }
        });
        let exempt_limit = Stress::from_mpa(if exempt_factor.is_finite() {
            range.mpa() * SECOND_FACTOR * exempt_factor
        } else {
            f64::INFINITY
        });
        let with_limit = |limit: Stress| Criterion {
            limit: Some(limit),
            limit_alone: self.is_fracture_critical,
            safety_factor: SECOND_FACTOR,
            ..Criterion::on(found.category.curve())
        };
        let either = with_limit(first_limit.max(exempt_limit));
        let is_exempt = !exceeds(1.0, exempt_factor);
        let criterion = if is_exempt { either.clone() } else { with_limit(first_limit) };

        let outcome = criterion.outcome(&loading, reserve::carried(case.earlier, 1.0));
        let limit_state = match outcome.simplified_ratio {
            Some(_) if is_exempt => LimitState::Exempt,
            Some(ratio) if self.is_fracture_critical || ratio <= outcome.range_ratio => LimitState::First,
            _ => LimitState::Second,
        };
        let basis = Basis {
            ratio_of: RatioOf::Ranges,
            category: found.category.name.into(),
            safety_factor: if limit_state == LimitState::Second { SECOND_FACTOR } else { FIRST_FACTOR },
            c_r: 1.0,
            c_t: 1.0,
            loads,
            response: Arc::new(Proportional { loading: Arc::clone(&loading), criterion: either }),
            loading,
            criterion,
            working: Arc::new(AashtoWorking {
                limit_state,
                single_lane_trucks,
                cycles_per_truck,
                live_stress,
                dead_compression,
                cycles_on_beam,
                found,
                detail: self.clone(),
            }),
        };
        Check::new(case, basis)
    }
}

fn cycles_on_beam(case: &Case<'_>) -> Option<f64> {
    if let Some((_, to_next)) = case.state.stress.site().and_then(|site| site.cross_beam_spacings()) {
        // Transverse members: 2 at a spacing of 20 ft or less.
        return Some(if to_next.is_some_and(|apart| apart.mm() <= 20.0 * 304.8 + 1.0) { 2.0 } else { 1.0 });
    }
    let places = own_load::places(case.gauging.gauges(case.state))?;
    let is_near = places.iter().any(|place| place.beam.support_near(place.at, SUPPORT_SHARE).is_some());
    Some(if is_near { CYCLES_AT_SUPPORT } else { 1.0 })
}

fn no_cycles_per_truck(case: &Case<'_>) -> Fault {
    Fault::new(
        format!("`{}` has no `cycles_per_truck`, and no beam gives them", case.joint.name),
        "add `aashto { cycles_per_truck = 1 }`: 1.5 near an inner support, 2 for cross members at 20 ft or less, 5 for cantilevers and orthotropic decks",
    )
}
