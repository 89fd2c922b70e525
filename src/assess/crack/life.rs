//! One crack under its loads: how long it lasts, and what that means for its joint.

use super::loads::CrackLoads;
use crate::base::diagnostic::Fault;
use crate::base::numeric::Trial;
use crate::base::quantity::{Quantity, Stress, Time};
use crate::codes::kit::standing::Standing;
use crate::fatigue::crack::growth::{Course, End, Growth, Limits};
use crate::fatigue::crack::law::{Constants, YearlyGrowth};
use crate::fatigue::crack::shapes::Crack;
use crate::fatigue::reserve;
use crate::model::Project;
use crate::model::crack::{CrackCase, GrowthCurve};
use crate::model::joint::Joint;

/// A search for a factor ends within 2e-6 of it, which is finer than the life itself.
const HALVINGS: u32 = 23;

#[derive(Clone, Copy)]
pub struct LoadedCrack<'a> {
    pub project: &'a Project,
    pub joint: &'a Joint,
    pub case: &'a CrackCase,
    pub constants: Constants,
    pub loads: &'a CrackLoads,
}

/// `stress_ratio` is the joint's R, which Yamada's threshold needs unless the crack has its own.
pub fn constants(case: &CrackCase, stress_ratio: Option<f64>) -> Result<Constants, Fault> {
    Ok(match case.curve {
        GrowthCurve::Conservative => Constants::CONSERVATIVE,
        GrowthCurve::Mean => Constants::MEAN,
        GrowthCurve::Mori => Constants::MORI,
        GrowthCurve::Own => case.own_constants.unwrap_or(Constants::CONSERVATIVE),
        GrowthCurve::Yamada => Constants::yamada(
            case.stress_ratio.or(stress_ratio).filter(|&ratio| ratio < 1.0).ok_or_else(|| {
                Fault::new(
                    "Yamada's threshold needs a stress ratio under 1",
                    "add `stress_ratio` to the crack; he takes 0.5 for welds with residual stress",
                )
            })?,
        ),
    })
}

impl<'a> LoadedCrack<'a> {
    pub fn peak_stress(&self) -> Stress {
        self.case.peak_stress.unwrap_or(self.loads.peak_stress())
    }

    pub fn growth(&self) -> Growth<'a> {
        let yearly = self.loads.stretches.iter().map(|stretch| {
            YearlyGrowth::new(self.case.law, self.constants, &stretch.ordinary)
                .with_representative(&stretch.representative)
        });
        self.growth_with(yearly.collect())
    }

    fn growth_with(&self, yearly: Vec<YearlyGrowth>) -> Growth<'a> {
        let (case, loads) = (self.case, self.loads);
        let limits = Limits {
            final_size: case.final_size,
            toughness: case.toughness,
            yield_stress: self
                .joint
                .states
                .iter()
                .filter_map(|state| state.yield_stress)
                .reduce(Quantity::min),
            peak_stress: self.peak_stress(),
            rare_range: loads.rare_range,
        };
        Growth {
            plate: &case.plate,
            calendar: loads.calendar(),
            yearly,
            limits,
            fixed_aspect: case.fixed_aspect,
        }
    }

    pub fn grows_under_maximum(&self, growth: &Growth<'_>, crack: Crack) -> bool {
        self.loads.rare_range > growth.threshold_range(crack)
    }

    /// A maximum load unit has no frequency, so alone it gives a life only to a crack that it does not grow.
    fn is_unknown(&self, growth: &Growth<'_>, crack: Crack) -> bool {
        !self.loads.has_cycles() && self.grows_under_maximum(growth, crack)
    }

    pub fn course(&self, growth: &Growth<'_>) -> Course {
        let course = growth.course(self.case.initial);
        if course.life.is_none() && self.is_unknown(growth, self.case.initial) {
            return Course { end: End::Unknown, life: Some(Time::zero()), ..course };
        }
        course
    }

    /// The life of a crack of any size. Where none can be given, it is 0.
    pub fn life_of(&self, growth: &Growth<'_>, crack: Crack) -> Option<Time> {
        if self.is_unknown(growth, crack) { Some(Time::zero()) } else { growth.life(crack) }
    }

    pub fn life(&self) -> Option<Time> {
        self.life_of(&self.growth(), self.case.initial)
    }

    /// The time for which it stays in service: to the end of the design life, or until it is repaired.
    pub fn horizon(&self) -> Time {
        self.loads.until_removed.unwrap_or(self.project.remaining_design_life())
    }

    /// A crack that is really there must last for some time, even where the design life is over.
    pub fn required_life(&self) -> Time {
        match self.case.required_life {
            Some(life) => life,
            None if self.horizon().is_positive() || !self.case.is_found => self.horizon(),
            None => self.joint.inspection_interval.unwrap_or(self.project.design_life),
        }
    }

    pub fn is_enough(&self, life: Option<Time>) -> bool {
        life.is_none_or(|life| life.is_positive() && life >= self.required_life())
    }

    /// Table 4.4 does not hold for a joint with a planar defect (C3.4), so the crack limits the joint.
    pub fn standing(&self, growth: &Growth<'_>, course: &Course) -> Standing {
        let trial = |load: f64, traffic: f64| {
            let loaded = LoadedCrack { loads: &self.loads.scaled(load, traffic), ..*self };
            let growth =
                loaded.growth_with(growth.yearly.iter().map(|own| own.scaled(load, traffic)).collect());
            let life = loaded.life_of(&growth, self.case.initial);
            Trial { holds: self.is_enough(life), margin: growth.margin(life, self.required_life()) }
        };
        let load_factor = reserve::search_guided(HALVINGS, |factor| trial(factor, 1.0));
        let traffic_factor = reserve::search_guided(HALVINGS, |factor| trial(1.0, factor));
        let before_repair =
            course.life.filter(|&life| self.loads.until_removed.is_none_or(|until| life < until));
        let age_at_end = before_repair.map(|life| self.project.age().unwrap_or_default() + life);
        let standing =
            Standing::new(self.project, self.is_enough(course.life), load_factor, traffic_factor, age_at_end);
        Standing { has_life: course.end != End::Unknown, ..standing }
    }
}
