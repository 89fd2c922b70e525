//! A record of the vehicles that really crossed.

use std::sync::Arc;

use serde::Serialize;

use crate::base::quantity::{Force, Length, Time};
use crate::input::traffic::gather::{Skipped, Vehicles};
use crate::mechanics::fleet::Passing;
use crate::mechanics::vehicle::gross_weight;

/// Gross weights are counted in so many classes of equal width.
const WEIGHT_CLASSES: usize = 24;
const HEAVIEST_LISTED: usize = 5;

#[derive(Debug, Serialize)]
pub struct TrafficRecord {
    pub name: String,
    #[serde(rename = "duration_years")]
    pub duration: Time,
    /// Where a vehicle in a backward lane enters.
    pub length: Option<Length>,
    /// In the order of the fleet's.
    pub lanes: Vec<RecordedLane>,
    #[serde(flatten)]
    pub summary: Summary,
    #[serde(skip)]
    pub vehicles: Arc<Vehicles>,
}

#[derive(Debug, Serialize)]
pub struct RecordedLane {
    /// `None` where the load unit gives it.
    pub name: Option<String>,
    pub is_backward: bool,
    #[serde(flatten)]
    pub share: Share,
}

/// Some of a record's vehicles.
#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Share {
    pub vehicles: usize,
    pub per_day: f64,
    pub mean_weight: Force,
    pub greatest_weight: Force,
}

#[derive(Debug, Serialize)]
pub struct Summary {
    pub files: Vec<String>,
    pub is_timed: bool,
    #[serde(flatten)]
    pub all: Share,
    /// The first and the last vehicle.
    pub from: String,
    pub to: String,
    pub has_own_classes: bool,
    pub classes: Vec<(String, Share)>,
    /// The vehicles in equal classes of gross weight, from 0 to the greatest.
    pub weights: Vec<usize>,
    pub heaviest: Vec<Heavy>,
    pub skipped: Vec<Skipped>,
}

#[derive(Debug, Serialize)]
pub struct Heavy {
    pub weight: Force,
    pub axles: Vec<Force>,
    pub length: Length,
    pub lane: Option<String>,
    pub time: String,
    /// Its file and line.
    pub place: String,
}

impl Share {
    pub fn of(vehicles: &Vehicles, duration: Time, is_chosen: impl Fn(&Passing) -> bool) -> Self {
        let (fleet, mut share, mut total) = (&vehicles.fleet, Self::default(), Force::default());
        for weight in
            fleet.passings.iter().filter(|own| is_chosen(own)).map(|own| gross_weight(fleet.axles_of(own)))
        {
            (share.vehicles, total) = (share.vehicles + 1, total + weight);
            share.greatest_weight =
                if weight > share.greatest_weight { weight } else { share.greatest_weight };
        }
        Self {
            per_day: share.vehicles as f64 / (365.0 * duration.years()),
            mean_weight: total / share.vehicles.max(1) as f64,
            ..share
        }
    }
}

impl Summary {
    pub fn new(vehicles: &Vehicles, duration: Time, lanes: &[RecordedLane]) -> Self {
        let (fleet, all) = (&vehicles.fleet, Share::of(vehicles, duration, |_| true));
        let (mut weights, mut heaviest) = (vec![0; WEIGHT_CLASSES], Vec::<(Force, &Passing)>::new());
        for passing in &fleet.passings {
            let weight = gross_weight(fleet.axles_of(passing));
            weights[((weight / all.greatest_weight * WEIGHT_CLASSES as f64) as usize)
                .min(WEIGHT_CLASSES - 1)] += 1;
            heaviest.insert(heaviest.partition_point(|(other, _)| *other >= weight), (weight, passing));
            heaviest.truncate(HEAVIEST_LISTED);
        }
        let heavy = |(weight, passing): (Force, &Passing)| Heavy {
            weight,
            axles: fleet.axles_of(passing).iter().map(|axle| axle.load).collect(),
            length: fleet.length_of(passing),
            lane: lanes[usize::from(passing.lane)].name.clone(),
            time: vehicles.moment(passing.time),
            place: vehicles.place(passing.origin),
        };
        let class = |(index, name): (usize, &String)| {
            (name.clone(), Share::of(vehicles, duration, |own| usize::from(own.class) == index))
        };
        let [from, to] =
            [0, fleet.passings.len() - 1].map(|index| vehicles.moment(fleet.passings[index].time));
        Self {
            files: vehicles.files.clone(),
            is_timed: fleet.is_timed,
            all,
            from,
            to,
            has_own_classes: vehicles.has_own_classes,
            classes: vehicles.classes.iter().enumerate().map(class).collect(),
            weights,
            heaviest: heaviest.into_iter().map(heavy).collect(),
            skipped: vehicles.skipped.clone(),
        }
    }
}
