//! The cycles that a crack meets from the year of assessment on, through any repairs that leave it in place.

use crate::base::quantity::{Quantity, Stress, Time};
use crate::cycles::gauging::Gauging;
use crate::cycles::load_cycles::{self, largest_range, live_bounds};
use crate::cycles::units::Counter;
use crate::fatigue::calendar::{Calendar, Period};
use crate::mechanics::histogram::Histogram;
use crate::model::Project;
use crate::model::joint::{Joint, State};
use crate::model::load::Kind;

/// A stretch of time, with the cycles of a year at its start.
#[derive(Debug, Clone)]
pub struct Stretch {
    pub period: Period,
    pub ordinary: Histogram,
    pub representative: Histogram,
}

#[derive(Debug, Clone, Default)]
pub struct CrackLoads {
    pub stretches: Vec<Stretch>,
    /// The dead stress and the greatest live stress in each state of the joint.
    peaks: Vec<(Stress, Stress)>,
    /// The range of a maximum load unit.
    pub rare_range: Stress,
    pub is_reached: bool,
    /// The time until a repair takes the crack away.
    pub until_removed: Option<Time>,
}

impl CrackLoads {
    /// `gauging_of` gives the stress that opens the crack in the state at some place among the joint's.
    pub fn new(project: &Project, joint: &Joint, gauging_of: impl Fn(usize, &State) -> Gauging) -> Self {
        let (age, mut all) = (project.age().unwrap_or_default(), Self::default());
        for (stage, state) in joint.states.iter().enumerate().filter(|(_, state)| state.service.to > age) {
            if state.service.from > age && state.repair.as_ref().is_some_and(|repair| repair.resets_damage) {
                all.until_removed = all.until_removed.or(Some(state.service.from - age));
            }
            let counter = Counter { project, state, gauging: gauging_of(stage, state) };
            let loads = counter.by_unit();
            let loading = load_cycles::loading(counter.calendar(), project.design_life, &loads);
            all.stretches.extend(loading.calendar.after_age(age).into_iter().map(|left| {
                let cycles = |wanted: bool| {
                    loading
                        .in_period(left.index, |part| part.representative == wanted)
                        .scaled(1.0, left.grown)
                };
                Stretch { period: left.period, ordinary: cycles(false), representative: cycles(true) }
            }));
            // The 4/5 of bending is an allowance for fatigue. Fracture meets all of it.
            let in_full = Gauging { bending: counter.gauging.bending.signum(), ..counter.gauging };
            let live = if state.has_bending() {
                live_bounds(&Counter { gauging: in_full, ..counter }.by_unit())
            } else {
                live_bounds(&loads)
            };
            all.peaks.push((in_full.dead_stress(state).unwrap_or_default(), live.greatest));
            all.rare_range = all.rare_range.max(largest_range(&loads, Kind::Maximum).unwrap_or_default());
            all.is_reached |= !loads.is_empty();
        }
        all
    }

    pub fn calendar(&self) -> Calendar {
        Calendar(self.stretches.iter().map(|stretch| stretch.period).collect())
    }

    /// The greatest tension.
    pub fn peak_stress(&self) -> Stress {
        self.peaks.iter().map(|&(dead, live)| dead + live).fold(Stress::zero(), Quantity::max)
    }

    pub fn has_cycles(&self) -> bool {
        self.stretches
            .iter()
            .any(|stretch| !(stretch.ordinary.is_empty() && stretch.representative.is_empty()))
    }

    /// With factors on all live stress and on all frequencies.
    pub fn scaled(&self, load: f64, traffic: f64) -> Self {
        Self {
            stretches: self.stretches.iter().map(|stretch| stretch.scaled(load, traffic)).collect(),
            peaks: self.peaks.iter().map(|&(dead, live)| (dead, live * load)).collect(),
            rare_range: self.rare_range * load,
            ..*self
        }
    }

    /// As a crack meets them that is first there some time later.
    pub fn later_by(&self, time: Time) -> Self {
        let left = self.calendar().after_age(time).into_iter();
        let stretches = left.map(|left| Stretch {
            period: left.period,
            ..self.stretches[left.index].scaled(1.0, left.grown)
        });
        Self { stretches: stretches.collect(), ..self.clone() }
    }
}

impl Stretch {
    fn scaled(&self, load: f64, traffic: f64) -> Self {
        Self {
            period: self.period,
            ordinary: self.ordinary.scaled(load, traffic),
            representative: self.representative.scaled(load, traffic),
        }
    }
}
