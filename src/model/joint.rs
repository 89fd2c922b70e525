//! A joint: its detail, its sizes, and the stresses that the load units cause in it.

use std::sync::Arc;

use serde::Serialize;

use super::crack::CrackCase;
use super::study::{NamedCurve, Sequence};
use crate::base::diagnostic::Span;
use crate::base::quantity::{Extremes, Length, Stress, Time};
use crate::fatigue::category::{Category, Family};
use crate::fatigue::corrections::Sizes;
use crate::fatigue::curve::DesignCurve;
use crate::fatigue::joint_type::{JointType, Remark, SizeEffect};
use crate::fatigue::safety::Safety;
use crate::input::column_source::ColumnSource;
use crate::mechanics::beam::Effect;
use crate::mechanics::histogram::Histogram;
use crate::mechanics::hot_spot::{Extrapolation, Tubular, TubularFactor};
use crate::mechanics::influence::InfluenceLine;
use crate::mechanics::outline::Point;
use crate::mechanics::spectrum::Distribution;

#[derive(Debug)]
pub struct Joint {
    pub name: String,
    pub description: String,
    pub span: Span,
    /// Its place along the member.
    pub position: Option<Length>,
    pub detail: Detail,
    pub sizes: Sizes,
    pub safety: Safety,
    /// α.
    pub correction: f64,
    pub dead_stress: Option<Stress>,
    pub stress_ratio: Option<f64>,
    pub yield_stress: Option<Stress>,
    pub hot_spot: Option<HotSpot>,
    pub root: Option<Root>,
    /// The stress that the detail is classified for.
    pub stress: Channel,
    /// A shear stress that acts with it (6.8).
    pub shear: Option<Channel>,
    /// Whether the two are checked as one principal stress.
    pub principal: bool,
    pub inspection_interval: Option<Time>,
    pub cracks: Vec<CrackCase>,
    pub sequences: Vec<Sequence>,
    pub compare: Vec<Arc<NamedCurve>>,
}

impl Joint {
    pub fn records(&mut self) -> impl Iterator<Item = &mut Record> {
        let actions =
            std::iter::once(&mut self.stress).chain(&mut self.shear).flat_map(|channel| &mut channel.actions);
        actions.filter_map(|(_, action)| match action {
            Action::Declared(Declared { source: StressSource::Record(record), .. }) => Some(&mut **record),
            _ => None,
        })
    }

    /// The checked stress over the declared one: the hot-spot factor, or 1.
    pub fn concentration(&self) -> f64 {
        self.hot_spot.as_ref().map_or(1.0, |spot| spot.factor)
    }
}

/// The strength of a joint, and where it comes from.
#[derive(Debug, Clone)]
pub struct Detail {
    pub joint_type: Option<&'static JointType>,
    /// The remark of Table 4.4 that changed the type's category.
    pub remark: Option<Remark>,
    /// `None` for the user's own curve.
    pub category: Option<Category>,
    /// The name of the category or the curve.
    pub label: String,
    pub curve: DesignCurve,
    pub family: Family,
    pub size_effect: SizeEffect,
}

impl Detail {
    pub fn of_category(category: Category, size_effect: SizeEffect) -> Self {
        Self {
            joint_type: None,
            remark: None,
            category: Some(category),
            label: category.name().into(),
            curve: category.curve(),
            family: category.family(),
            size_effect,
        }
    }

    pub fn of_type(joint_type: &'static JointType, remark_applies: bool) -> Self {
        Self {
            joint_type: Some(joint_type),
            remark: joint_type.remark.filter(|_| remark_applies),
            ..Self::of_category(joint_type.category_with(remark_applies), joint_type.size_effect)
        }
    }
}

/// The root of a load-carrying fillet joint, checked beside its toe.
#[derive(Debug, Clone, Serialize)]
pub struct Root {
    #[serde(skip)]
    pub detail: Detail,
    pub groove: Length,
    pub welds: f64,
    /// The throat stress over the plate's stress.
    pub stress_ratio: f64,
}

#[derive(Debug, Clone, Serialize)]
pub struct HotSpot {
    pub load_carrying_fillet: bool,
    pub finished: bool,
    /// The hot-spot stress over the declared stress.
    pub factor: f64,
    pub extrapolation: Option<Extrapolation>,
    /// Surface stresses under one load, and the nominal stress under it.
    pub readings: Vec<Stress>,
    pub nominal: Option<Stress>,
    pub tubular: Option<Tubular>,
    pub tubular_factor: Option<TubularFactor>,
}

/// One component of stress, for each load unit that reaches the joint.
#[derive(Debug)]
pub struct Channel {
    /// By the load unit's index, in order.
    pub actions: Vec<(usize, Action)>,
    pub lines: Vec<LaneLine>,
}

impl Channel {
    pub fn action(&self, unit: usize) -> Option<&Action> {
        self.actions.iter().find(|(index, _)| *index == unit).map(|(_, action)| action)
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

#[derive(Debug)]
pub struct Declared {
    pub source: StressSource,
    /// The time that it stands for, if it is not one occurrence.
    pub duration: Option<Time>,
    /// Ranges under this are noise.
    pub gate: Option<Stress>,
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

/// A record too long to hold.
#[derive(Debug)]
pub struct Record {
    pub source: ColumnSource,
    /// The MPa in one of the file's own unit.
    pub scale: f64,
    /// Empty until `records` has counted it.
    pub counted: Arc<CountedRecord>,
}

/// What is kept of a long record, in the file's own unit.
#[derive(Debug, Default)]
pub struct CountedRecord {
    pub cycles: Histogram,
    pub extremes: Extremes,
    pub outline: Vec<Point>,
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
    pub at: Option<Length>,
    /// `None` where the ordinates are stresses.
    pub effect: Option<Effect>,
    /// The section modulus in mm³, negative above the neutral axis, or the area in mm².
    pub property: Option<f64>,
    /// I in mm⁴ and the distance below the neutral axis, where they gave the section modulus.
    pub second_moment: Option<f64>,
    pub distance: Option<Length>,
}
