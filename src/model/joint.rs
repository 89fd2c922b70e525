//! A joint: its form, its sizes and its repairs.

use std::sync::Arc;

use serde::Serialize;

use super::crack::CrackCase;
use super::stress::{Action, Channel, Declared};
use super::study::{NamedCurve, Sequence};
use crate::base::diagnostic::Span;
use crate::base::quantity::{Length, Stress, Time};
use crate::fatigue::calendar::Service;
use crate::fatigue::curve::Family;
use crate::mechanics::hot_spot::{Extrapolation, Tubular, TubularFactor};

#[derive(Debug)]
pub struct Joint {
    pub name: String,
    pub description: String,
    pub span: Span,
    /// Its place along the member.
    pub position: Option<Length>,
    /// As it was built, and then as each repair leaves it.
    pub states: Vec<State>,
    pub inspection_interval: Option<Time>,
    pub cracks: Vec<CrackCase>,
    pub sequences: Vec<Sequence>,
    pub compare: Vec<Arc<NamedCurve>>,
    /// The keys that it or its member declares, and that have no effect on it.
    pub unused: Vec<&'static str>,
    /// The name of the joint whose rule made it.
    pub rule: Option<String>,
    /// Where it stands for the worst of several places.
    pub search: Option<Search>,
}

/// The places that were checked for one joint: the two sides of a step, the two webs of a box, or a whole weld.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Search {
    pub places: usize,
    pub from: Length,
    pub to: Length,
}

/// A joint as it stands for some part of the life.
#[derive(Debug)]
pub struct State {
    /// The repair that it starts with.
    pub repair: Option<Repair>,
    pub service: Service,
    pub form: Form,
    pub dead_stress: Option<Stress>,
    pub yield_stress: Option<Stress>,
    /// The stress that the detail is classified for.
    pub stress: Channel,
    /// A shear stress that acts with it (JSSC 6.8).
    pub shear: Option<Channel>,
    /// Whether the two are also checked together, on the worst plane.
    pub principal: bool,
}

/// JSSC 8.3.
#[derive(Debug, Clone, Serialize)]
pub struct Repair {
    pub name: String,
    pub description: String,
    pub year: f64,
    pub resets_damage: bool,
    /// Work on a weld's toe does nothing for its root.
    pub resets_root_damage: bool,
    /// On all live stress.
    pub stress_factor: f64,
}

impl Joint {
    pub fn as_built(&self) -> &State {
        &self.states[0]
    }

    pub fn is_repaired(&self) -> bool {
        self.states.len() > 1
    }

    pub fn channels(&self) -> impl Iterator<Item = &Channel> {
        self.states.iter().flat_map(State::channels)
    }

    /// Every stress that is declared for it, with its load unit.
    pub fn declared(&self) -> impl Iterator<Item = (usize, &Declared)> {
        self.channels().flat_map(Channel::declared)
    }

    pub fn channels_mut(&mut self) -> impl Iterator<Item = &mut Channel> {
        self.states.iter_mut().flat_map(|state| std::iter::once(&mut state.stress).chain(&mut state.shear))
    }

    pub fn declared_mut(&mut self) -> impl Iterator<Item = &mut Declared> {
        let channels = self.channels_mut();
        channels.flat_map(|channel| &mut channel.actions).filter_map(|(_, action)| match action {
            Action::Declared(declared) => Some(declared),
            _ => None,
        })
    }
}

impl State {
    pub fn channels(&self) -> impl Iterator<Item = &Channel> {
        std::iter::once(&self.stress).chain(&self.shear)
    }

    pub fn has_bending(&self) -> bool {
        self.stress.declared().any(|(_, declared)| declared.has_bending())
    }
}

/// What a joint is, whichever code it is checked to.
#[derive(Debug, Clone)]
pub struct Form {
    /// Its id in JSSC Table 4.4, by which the other codes know it too.
    pub joint_type: Option<&'static str>,
    /// A curve of the user's own.
    pub curve: Option<Arc<NamedCurve>>,
    pub family: Family,
    pub sizes: Sizes,
    pub hot_spot: Option<HotSpot>,
    pub root: Option<Root>,
}

impl Form {
    /// The checked stress over the declared one: the hot-spot factor, or 1.
    pub fn concentration(&self) -> f64 {
        self.hot_spot.as_ref().map_or(1.0, |spot| spot.factor)
    }
}

/// The sizes of a welded joint, as far as they are declared.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
pub struct Sizes {
    pub thickness: Option<Length>,
    pub attachment: Option<Length>,
    pub leg: Option<Length>,
    pub attachment_length: Option<Length>,
}

/// The root of a load-carrying fillet joint, checked beside its toe.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Root {
    pub groove: Length,
    pub welds: f64,
    /// The throat stress over the plate's stress.
    pub stress_ratio: f64,
}

impl Root {
    /// JSSC Table 4.4 (d).
    pub fn new(thickness: Length, leg: Length, groove: Length, welds: f64) -> Self {
        Self {
            groove,
            welds,
            stress_ratio: thickness / ((leg + groove) * (welds * std::f64::consts::FRAC_1_SQRT_2)),
        }
    }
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
