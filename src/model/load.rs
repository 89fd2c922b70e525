//! Load units (JSSC 5.1) and the vehicles, cranes and spectra they are made of.

use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::period::Window;
use super::traffic::TrafficRecord;
use crate::base::quantity::{Force, Length, Time};
use crate::mechanics::histogram::Histogram;
use crate::mechanics::spectrum::Distribution;
use crate::mechanics::vehicle::Axle;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    #[default]
    Ordinary,
    Representative,
    Maximum,
}

#[derive(Debug, Clone, Serialize)]
pub struct LoadUnit {
    pub name: String,
    pub description: String,
    pub kind: Kind,
    /// Per unit term. Zero for a maximum load unit.
    pub frequency: f64,
    pub impact: f64,
    pub load_factor: f64,
    pub lane: Option<String>,
    pub traffic: Option<Traffic>,
    pub route: Option<Route>,
    pub spectrum: Option<RelativeSpectrum>,
    #[serde(rename = "traffic_record", skip_serializing_if = "Option::is_none", serialize_with = "name_of")]
    pub recorded: Option<Arc<TrafficRecord>>,
    /// Where it comes for only a part of the life.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub window: Option<Window>,
}

fn name_of<S: Serializer>(record: &Option<Arc<TrafficRecord>>, serializer: S) -> Result<S::Ok, S::Error> {
    record.as_ref().map(|record| &record.name).serialize(serializer)
}

impl LoadUnit {
    /// With nothing but a name.
    pub fn named(name: &str) -> Self {
        Self {
            name: name.into(),
            description: String::new(),
            kind: Kind::Ordinary,
            frequency: 0.0,
            impact: 0.0,
            load_factor: 1.0,
            lane: None,
            traffic: None,
            route: None,
            spectrum: None,
            recorded: None,
            window: None,
        }
    }

    /// What its stresses are multiplied by.
    pub fn stress_factor(&self) -> f64 {
        (1.0 + self.impact) * self.load_factor
    }

    /// Its own vehicles, and those that cross with them.
    pub fn vehicles(&self) -> impl Iterator<Item = &Vehicle> {
        self.traffic.iter().flat_map(|traffic| {
            let companions = traffic.together.iter().map(|other| &*other.vehicle);
            traffic.mix.iter().map(|part| &*part.vehicle).chain(companions)
        })
    }

    pub fn moves(&self) -> bool {
        self.traffic.is_some() || self.route.is_some() || self.recorded.is_some()
    }

    /// The lane of its own vehicle or crane, then those of the vehicles that cross with it; or those of its record.
    pub fn lanes(&self) -> impl Iterator<Item = Option<&str>> {
        let companions = self.traffic.iter().flat_map(|traffic| &traffic.together);
        let recorded = self
            .recorded
            .iter()
            .flat_map(|record| &record.lanes)
            .map(|lane| lane.name.as_deref().or(self.lane.as_deref()));
        let own = self.recorded.is_none().then_some(self.lane.as_deref());
        own.into_iter().chain(recorded).chain(companions.map(|companion| companion.lane.as_deref()))
    }
}

#[derive(Debug, Serialize)]
pub struct Vehicle {
    pub name: String,
    pub axles: Vec<Axle>,
    /// Its weight distribution (5.1.1); one class of factor 1 if it has none.
    pub weights: Vec<WeightClass>,
    /// Whether it is one of the built-in vehicles of other codes.
    pub standard: bool,
    /// Between its two wheel lines, where it is not the lane's.
    #[serde(skip)]
    pub track: Option<Length>,
}

impl Vehicle {
    pub fn standard(name: &str, axles: Vec<Axle>, track: Length) -> Self {
        Self {
            name: name.into(),
            axles,
            weights: vec![WeightClass { factor: 1.0, share: 1.0 }],
            standard: true,
            track: Some(track),
        }
    }
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct WeightClass {
    pub factor: f64,
    pub share: f64,
}

#[derive(Debug, Clone, Serialize)]
pub struct VehicleShare {
    pub vehicle: Arc<Vehicle>,
    pub share: f64,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    #[default]
    Forward,
    Backward,
    /// Half of the crossings each way.
    Both,
}

#[derive(Debug, Clone, Serialize)]
pub struct Traffic {
    pub mix: Vec<VehicleShare>,
    pub direction: Direction,
    pub together: Vec<Companion>,
}

/// A vehicle that crosses at the same time as a load unit's own, and at the same speed.
#[derive(Debug, Clone, Serialize)]
pub struct Companion {
    pub vehicle: Arc<Vehicle>,
    pub lane: Option<String>,
    /// Whether it runs against the load unit's own vehicle.
    pub oncoming: bool,
    /// How far the first vehicle has gone when this one enters.
    pub offset: Length,
}

#[derive(Debug, Serialize)]
pub struct Crane {
    pub name: String,
    /// The wheels on this runway with nothing lifted.
    pub wheels: Vec<Axle>,
    /// The share of the lifted load that each wheel takes.
    pub lift_shares: Vec<f64>,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Stop {
    /// The position of the leading wheel.
    pub at: Length,
    /// What hangs from the hook when the crane leaves.
    pub lifted: Force,
}

/// A crane's round of duty. After the last stop it returns to the first.
#[derive(Debug, Clone, Serialize)]
pub struct Route {
    pub crane: Arc<Crane>,
    pub stops: Vec<Stop>,
}

/// A histogram whose ranges are shares of a joint's largest range under a load unit (5.3).
#[derive(Debug, Clone, Serialize)]
pub struct RelativeSpectrum {
    /// The maximum load unit that gives that range; else it is this load unit's own.
    #[serde(skip)]
    pub reference: Option<usize>,
    pub distribution: Option<Distribution>,
    /// Per occurrence, with shares in place of ranges.
    #[serde(skip)]
    pub levels: Histogram,
    /// The time that the counts stand for.
    pub duration: Option<Time>,
}
