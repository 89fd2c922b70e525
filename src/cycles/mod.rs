//! From the model to stress cycles: what each load unit does to a joint (JSSC chapter 5).

mod crane;
mod declared;
mod traffic;

use serde::Serialize;

use crate::base::quantity::{Extremes, Quantity, Stress, Time};
use crate::fatigue::check::{Loading, Part};
use crate::mechanics::histogram::Histogram;
use crate::mechanics::outline::{Point, thinned};
use crate::mechanics::principal::{direction_swing, greatest_tension, principal_history};
use crate::mechanics::rainflow::{Residue, Tally};
use crate::model::joint::{Action, Channel, Joint};
use crate::model::load::{Kind, LoadUnit};
use crate::model::{Period, Project};

/// Which stress is counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Component {
    /// The stress that the joint is classified for.
    Main,
    Shear,
    Principal,
}

impl Component {
    /// Where its stress is declared. For the principal stress, that is the normal stress's channel.
    pub fn channel(self, joint: &Joint) -> &Channel {
        joint.shear.as_ref().filter(|_| self == Self::Shear).unwrap_or(&joint.stress)
    }
}

/// The cycles of one occurrence of a load unit, with α, impact and all other factors.
#[derive(Debug, Clone)]
pub struct LoadCycles {
    pub unit: usize,
    /// The load unit whose stress it is scaled from.
    pub reference: Option<usize>,
    pub cycles: Histogram,
    /// `None` where a histogram hides them.
    pub extremes: Option<Extremes>,
    /// α·(1 + impact)·load factor.
    pub live_factor: f64,
    /// The unit term over the duration of a record; else 1.
    pub term_factor: f64,
    /// How far the principal direction turns, in degrees.
    pub swing: f64,
}

impl LoadCycles {
    pub fn scaled(&self, factor: f64) -> Self {
        let extremes = self.extremes.map(|extremes| extremes.scaled(factor));
        Self { cycles: self.cycles.scaled(factor, 1.0), extremes, ..*self }
    }

    /// What a period multiplies its stresses by.
    pub fn period_factor(&self, period: &Period) -> f64 {
        period.load_factors[self.unit] * self.reference.map_or(1.0, |unit| period.load_factors[unit])
    }

    pub fn peak_period_factor(&self, project: &Project) -> f64 {
        project.periods.iter().map(|period| self.period_factor(period)).fold(0.0, f64::max)
    }
}

/// What a history is plotted against.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Axis {
    Sample,
    /// Of the leading axle from where it enters, in mm.
    Position,
    /// Along a crane's route, in mm.
    Travel,
}

/// Counted cycles before the factors that the load unit and α bring.
#[derive(Debug, Clone, Default)]
struct Count {
    cycles: Histogram,
    extremes: Option<Extremes>,
    swing: f64,
}

impl Count {
    fn of(history: &[f64], residue: Residue) -> Self {
        let tally = Tally::of(history);
        Self { extremes: tally.extremes(), cycles: tally.into_histogram(residue), swing: 0.0 }
    }

    /// Of a history by itself, or of a normal and a shear history as their principal stress.
    fn of_series(series: &[Vec<f64>], residue: Residue) -> Self {
        match series {
            [normal, shear] => {
                let count = Self::of(&principal_history(normal, shear), residue);
                // The other principal stress may be tensile, and then earns no credit for compression.
                let tension = Stress::from_mpa(greatest_tension(normal, shear));
                let extremes =
                    count.extremes.map(|own| Extremes { greatest: own.greatest.max(tension), ..own });
                Self { swing: direction_swing(normal, shear), extremes, ..count }
            }
            _ => Self::of(&series[0], residue),
        }
    }

    fn scaled(&self, stress_factor: f64, share: f64) -> Self {
        let extremes = self.extremes.map(|extremes| extremes.scaled(stress_factor));
        Self { cycles: self.cycles.scaled(stress_factor, share), extremes, swing: self.swing }
    }

    fn merged(parts: Vec<Self>) -> Self {
        Self {
            extremes: parts.iter().filter_map(|part| part.extremes).reduce(Extremes::union),
            swing: parts.iter().map(|part| part.swing).fold(0.0, f64::max),
            cycles: Histogram::merged(parts.into_iter().map(|part| part.cycles)),
        }
    }
}

/// A channel with the factor that turns its stress into the one that is checked.
#[derive(Clone, Copy)]
struct Gauge<'a> {
    channel: &'a Channel,
    factor: f64,
}

/// The one or two channels that make up a component under one load unit.
fn gauges(joint: &Joint, component: Component, unit: usize) -> Vec<Gauge<'_>> {
    let main = Gauge { channel: &joint.stress, factor: joint.concentration() };
    let shear = joint.shear.as_ref().map(|channel| Gauge { channel, factor: 1.0 });
    let wanted =
        [(component != Component::Shear).then_some(main), shear.filter(|_| component != Component::Main)];
    wanted.into_iter().flatten().filter(|gauge| gauge.channel.action(unit).is_some()).collect()
}

fn unit_factor(unit: &LoadUnit) -> f64 {
    (1.0 + unit.impact) * unit.load_factor
}

/// The cycles from each load unit that reaches the joint.
pub fn count(project: &Project, joint: &Joint, component: Component) -> Vec<LoadCycles> {
    (0..project.load_units.len()).filter_map(|unit| count_unit(project, joint, component, unit)).collect()
}

fn count_unit(project: &Project, joint: &Joint, component: Component, index: usize) -> Option<LoadCycles> {
    let (unit, gauges) = (&project.load_units[index], gauges(joint, component, index));
    let mut live_factor = joint.correction * unit_factor(unit);
    let mut duration: Option<Time> = None;
    let mut spectrum = unit.spectrum.as_ref();
    let count = match gauges.first()?.channel.action(index)? {
        Action::Declared(own) => {
            // A joint's own stress stands as it is, in place of a spectrum scaled from elsewhere.
            (duration, spectrum) = (own.duration, spectrum.filter(|spectrum| spectrum.reference.is_none()));
            declared::count(joint, &gauges, index, project.residue)?
        }
        Action::Moving => match (&unit.traffic, &unit.route) {
            (Some(traffic), _) => traffic::count(&gauges, unit, traffic, project.residue),
            (_, route) => crane::count(&gauges, unit, route.as_ref()?, project.residue),
        },
        Action::Relative => {
            let reference = count_unit(project, joint, component, spectrum?.reference?)?;
            live_factor *= reference.live_factor / joint.correction;
            Count {
                cycles: reference.cycles.scaled(1.0 / reference.live_factor, 1.0),
                extremes: None,
                swing: reference.swing,
            }
        }
    };
    let mut count = count.scaled(live_factor, 1.0);
    if let Some(spectrum) = spectrum {
        count = Count {
            cycles: spectrum.levels.scaled(count.cycles.largest_range().mpa(), 1.0),
            extremes: None,
            ..count
        };
        duration = spectrum.duration.or(duration);
    }
    let term_factor = duration.map_or(1.0, |duration| project.unit_term / duration);
    Some(LoadCycles {
        unit: index,
        reference: spectrum.and_then(|spectrum| spectrum.reference),
        cycles: count.cycles,
        extremes: count.extremes,
        live_factor,
        term_factor,
        swing: count.swing,
    })
}

/// Multiplies the cycles by their frequencies, period by period (5.4).
pub fn loading(project: &Project, loads: &[LoadCycles]) -> Loading {
    let kind = |load: &LoadCycles| project.load_units[load.unit].kind;
    let mut parts = Vec::with_capacity(loads.len() * project.periods.len());
    for (period, traffic) in project.periods.iter().enumerate() {
        for (index, load) in loads.iter().enumerate().filter(|(_, load)| kind(load) != Kind::Maximum) {
            let per_year = traffic.frequencies[load.unit] * load.term_factor / project.unit_term.years();
            let per_year = load.cycles.scaled(load.period_factor(traffic), per_year);
            parts.push(Part {
                load: index,
                period,
                per_year,
                representative: kind(load) == Kind::Representative,
            });
        }
    }
    let has = |wanted| loads.iter().any(|load| kind(load) == wanted);
    let largest = |load: &LoadCycles| load.cycles.largest_range() * load.peak_period_factor(project);
    Loading {
        calendar: project.calendar(),
        design_life: project.design_life,
        only_maximum: has(Kind::Maximum) && parts.iter().all(|part| part.per_year.is_empty()),
        parts,
        max_range: loads.iter().map(largest).fold(Stress::zero(), Quantity::max),
        simplified_applies: !has(Kind::Representative) || has(Kind::Maximum),
    }
}

/// A load unit's stress history for a plot, if it has one. Of a mix, it is the vehicle with the largest range.
pub fn trace(
    project: &Project,
    joint: &Joint,
    component: Component,
    index: usize,
) -> Option<(Axis, Vec<Point>)> {
    let (unit, gauges) = (&project.load_units[index], gauges(joint, component, index));
    let (axis, series) = match (gauges.first()?.channel.action(index)?, &unit.traffic, &unit.route) {
        (Action::Declared(_), ..) => (Axis::Sample, declared::trace(joint, &gauges, index)?),
        (Action::Moving, Some(traffic), _) => (Axis::Position, traffic::trace(&gauges, unit, traffic)?),
        (Action::Moving, _, Some(route)) => (Axis::Travel, crane::histories(&gauges, unit, route)),
        _ => return None,
    };
    let values = match &values_of(&series)[..] {
        [normal, shear] => principal_history(normal, shear),
        single => single[0].clone(),
    };
    let factor = joint.correction * unit_factor(unit);
    Some((axis, thinned(series[0].iter().zip(values).map(|(point, value)| (point.0, value * factor)), 400)))
}

fn values_of(series: &[Vec<Point>]) -> Vec<Vec<f64>> {
    series.iter().map(|points| points.iter().map(|point| point.1).collect()).collect()
}

/// Extra positions in each piece of a response. The principal stress is not a polynomial in the position,
/// so its valleys are found by sampling.
fn samples_between(gauges: &[Gauge<'_>]) -> u32 {
    if gauges.len() > 1 { 31 } else { 0 }
}
