//! The stresses that the load units cause in a joint.

use std::borrow::Cow;
use std::sync::Arc;

use serde::Serialize;

use super::record::{Record, Surveyed};
use super::structure::{Lane, Roadway, Site};
use crate::base::quantity::{Length, Stress, Time};
use crate::mechanics::beam::{Beam, Effect, Side};
use crate::mechanics::histogram::Histogram;
use crate::mechanics::influence::InfluenceLine;
use crate::mechanics::spectrum::Distribution;
use crate::mechanics::stream::Counted;

/// One component of stress, for each load unit that reaches the joint.
#[derive(Debug)]
pub struct Channel {
    /// By the load unit's index, in order.
    pub actions: Vec<(usize, Action)>,
    pub lines: Vec<LaneLine>,
    /// What each load unit with a traffic record does on those lines, once it has been counted.
    pub recorded: Vec<(usize, Arc<Counted>)>,
}

impl Channel {
    pub fn action(&self, unit: usize) -> Option<&Action> {
        let place = self.actions.binary_search_by_key(&unit, |(index, _)| *index).ok()?;
        Some(&self.actions[place].1)
    }

    /// For load units that have no action yet.
    pub fn add_actions(&mut self, actions: Vec<(usize, Action)>) {
        self.actions.reserve_exact(actions.len());
        self.actions.extend(actions);
        self.actions.sort_by_key(|(index, _)| *index);
    }

    pub fn declared(&self) -> impl Iterator<Item = (usize, &Declared)> {
        self.actions.iter().filter_map(|(unit, action)| Some((*unit, action.declared()?)))
    }

    pub fn counted(&self, unit: usize) -> Option<&Counted> {
        self.recorded.iter().find(|(index, _)| *index == unit).map(|(_, counted)| &**counted)
    }

    /// Its place on a structure that the program analyses.
    pub fn site(&self) -> Option<&Arc<Site>> {
        self.lines.first()?.site.as_ref()
    }

    /// A line without a lane serves every lane.
    pub fn line(&self, lane: Option<&str>) -> Option<&LaneLine> {
        self.lines.iter().find(|line| line.lane.is_none() || line.lane.as_deref() == lane)
    }
}

#[derive(Debug)]
pub enum Action {
    Declared(Declared),
    /// The load unit's vehicles or crane on the joint's influence lines.
    Moving,
    /// The load unit's spectrum, scaled to the range under its maximum load unit.
    Relative,
}

impl Action {
    pub fn declared(&self) -> Option<&Declared> {
        if let Self::Declared(declared) = self { Some(declared) } else { None }
    }
}

#[derive(Debug)]
pub struct Declared {
    pub source: StressSource,
    /// The time that it stands for, if it is not one occurrence.
    pub duration: Option<Time>,
    /// Ranges under this are noise.
    pub gate: Option<Stress>,
    pub zero: Zero,
    /// Some of its keys come from a block that gives only defaults.
    pub has_defaults: bool,
    /// The records that it is read from: one, or with bending or surface points several.
    pub records: Vec<Surveyed>,
}

/// What a history reads when the structure carries no live load.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Zero {
    Known(Stress),
    /// It comes from a file, and may have a gauge's offset in it.
    Undeclared,
}

impl Declared {
    pub fn has_bending(&self) -> bool {
        matches!(self.source, StressSource::History { bending: Some(_), .. })
    }
}

#[derive(Debug)]
pub enum StressSource {
    History {
        samples: Vec<Stress>,
        bending: Option<Vec<Stress>>,
    },
    /// Histories at the read-out points of a hot spot.
    SurfacePoints(Vec<Vec<Stress>>),
    Record(Box<Record>),
    Histogram(Histogram),
    Spectrum(Distribution, Histogram),
}

#[derive(Debug, Serialize)]
pub struct LaneLine {
    pub lane: Option<String>,
    #[serde(skip)]
    pub line: InfluenceLine,
    /// The stress in MPa for a unit of the line, with the share.
    #[serde(skip)]
    pub factor: f64,
    pub share: f64,
    pub beam: Option<String>,
    #[serde(skip)]
    pub supports: Option<Arc<Beam>>,
    pub at: Option<Length>,
    #[serde(skip)]
    pub side: Side,
    /// `None` where the ordinates are stresses.
    pub effect: Option<Effect>,
    /// The section modulus in mm³, negative above the neutral axis, or the area in mm².
    pub property: Option<f64>,
    /// I in mm⁴ and the distance below the neutral axis, where they gave the section modulus.
    pub second_moment: Option<f64>,
    pub distance: Option<Length>,
    #[serde(skip)]
    pub site: Option<Arc<Site>>,
    /// Where the line is that of a lane's own wheels, and others give another.
    #[serde(skip)]
    pub roadway: Option<(Roadway, Arc<Lane>)>,
}

impl LaneLine {
    /// A line whose ordinates are stresses.
    pub fn new(line: InfluenceLine) -> Self {
        Self {
            lane: None,
            line,
            factor: 1.0,
            share: 1.0,
            beam: None,
            supports: None,
            at: None,
            side: Side::Right,
            effect: None,
            property: None,
            second_moment: None,
            distance: None,
            site: None,
            roadway: None,
        }
    }

    pub fn in_lane(roadway: Roadway, lane: &Arc<Lane>) -> Self {
        let line = roadway.line(&lane.wheels(None, Length::default()));
        Self { lane: Some(lane.name.clone()), roadway: Some((roadway, Arc::clone(lane))), ..Self::new(line) }
    }

    /// As a vehicle meets it that has a `track` of its own, or runs beside the middle of the lane.
    pub fn met_by(&self, track: Option<Length>, wander: Length) -> Cow<'_, InfluenceLine> {
        match &self.roadway {
            Some((roadway, lane)) if lane.wheels(track, wander) != lane.wheels(None, Length::default()) => {
                Cow::Owned(roadway.line(&lane.wheels(track, wander)))
            }
            _ => Cow::Borrowed(&self.line),
        }
    }

    /// Each distance from the middle of the lane, with its share of the crossings.
    pub fn wander(&self) -> &[(Length, f64)] {
        self.roadway.as_ref().map_or(&NO_WANDER, |(_, lane)| &lane.wander)
    }
}

pub const NO_WANDER: [(Length, f64); 1] = [(Length::from_mm(0.0), 1.0)];
