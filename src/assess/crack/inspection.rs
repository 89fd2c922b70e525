//! The inspection factor that a joint's interval earns (JSSC Commentary 8.1).

use serde::Serialize;

use super::life::LoadedCrack;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::base::quantity::{Length, Quantity, Time};
use crate::fatigue::crack::inspection::earned_factor;
use crate::fatigue::crack::law::Constants;
use crate::fatigue::crack::shapes::Crack;
use crate::model::Project;
use crate::model::crack::GrowthCurve;
use crate::model::joint::Joint;

/// Where traffic changes, intervals are tried from this many even dates, and from the start of each period.
const DATES: u32 = 24;

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Inspection {
    pub detectable_size: Length,
    /// The conservative life from that size, if it is there in the year of assessment.
    pub life_years: Option<Time>,
    /// The same in the worst interval of the remaining life. An interval under it earns γi = 0.90.
    pub worst_life_years: Option<Time>,
    /// How long after the year of assessment that interval starts.
    pub worst_from_years: Time,
    pub interval_years: Option<Time>,
    pub earned_factor: Option<f64>,
    /// `None` where no chosen code has such a factor.
    pub declared_factor: Option<f64>,
}

/// `own_life` is that of the crack as it is declared.
pub fn of_crack(crack: &LoadedCrack<'_>, own_life: Option<Time>, declared_factor: Option<f64>) -> Inspection {
    let (case, interval) = (crack.case, crack.joint.inspection_interval);
    let detectable_size = case.detectable_size.unwrap_or(Length::from_mm(case.initial.size.a));
    let detectable = Crack { size: case.initial.size.scaled_to(detectable_size.mm()), ..case.initial };
    let life_from = |start: Time| {
        let later =
            LoadedCrack { constants: Constants::CONSERVATIVE, loads: &crack.loads.later_by(start), ..*crack };
        later.life_of(&later.growth(), detectable)
    };
    let is_own = case.detectable_size.is_none() && case.curve == GrowthCurve::Conservative;
    let life_years = if is_own { own_life } else { life_from(Time::zero()) };

    let years = |life: Option<Time>| life.map_or(f64::INFINITY, Time::years);
    let mut worst = (life_years, Time::zero());
    for start in later_starts(crack, interval) {
        let life = life_from(start);
        // The two integrations of one life differ by more than round-off.
        if years(life) < 0.999 * years(worst.0) {
            worst = (life, start);
        }
    }
    Inspection {
        detectable_size,
        life_years,
        worst_life_years: worst.0,
        worst_from_years: worst.1,
        interval_years: interval,
        earned_factor: interval.map(|interval| earned_factor(interval, worst.0, crack.project.design_life)),
        declared_factor,
    }
}

fn later_starts(crack: &LoadedCrack<'_>, interval: Option<Time>) -> Vec<Time> {
    let calendar = crack.loads.calendar();
    if matches!(calendar.0[..], [only] if only.growth <= 0.0) {
        return Vec::new();
    }
    let last = (crack.horizon() - interval.unwrap_or_default()).max(Time::zero());
    let even = (1..=DATES).map(|date| last * (f64::from(date) / f64::from(DATES)));
    let periods = calendar.dated().map(|(start, _)| start).filter(|&start| start < crack.horizon());
    periods.chain(even).filter(|start| start.is_positive()).collect()
}

/// Without a crack analysis, an interval earns γi by its share of the design life alone.
pub fn earned_without_cracks(project: &Project, joint: &Joint) -> Option<f64> {
    let interval = joint.inspection_interval.filter(|_| joint.cracks.is_empty())?;
    Some(earned_factor(interval, Some(Time::zero()), project.design_life))
}

pub fn caution(earned: Option<f64>, declared: Option<f64>) -> Option<Note> {
    let (earned, declared) = earned.zip(declared).filter(|&(earned, declared)| exceeds(earned, declared))?;
    Some(
        Note::new("warning.inspection_factor")
            .with_number("declared", declared)
            .with_number("earned", earned),
    )
}
