//! All that is reported of one crack.

use serde::Serialize;

use super::inspection::{self, Inspection};
use super::life::LoadedCrack;
use crate::base::note::Note;
use crate::base::quantity::{Length, Quantity, Stress, Time};
use crate::codes::kit::standing::Standing;
use crate::fatigue::calendar::Calendar;
use crate::fatigue::crack::factors::{Factors, Gradient};
use crate::fatigue::crack::growth::{Course, End, Growth, Limits, Station, range_lasting_a_year};
use crate::fatigue::crack::law::{Constants, Law, YearlyGrowth};
use crate::fatigue::curve::REFERENCE_CYCLES;
use crate::mechanics::histogram::{Cycle, Histogram};
use crate::model::crack::GrowthCurve;

/// About how many rows the table of growth has.
const TABLE_ROWS: usize = 10;

#[derive(Debug, Serialize)]
pub struct CrackResult {
    pub name: String,
    /// It is 0 where `end` is `Unknown`.
    pub life_years: Option<Time>,
    pub life_cycles: Option<f64>,
    pub end: End,
    /// Under the remaining design life, or the life required of it.
    pub short: bool,
    /// It is there, and not postulated.
    pub found: bool,
    /// Of a found crack: 1 over the factor on live load at which it just lasts `required_years`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub load_ratio: Option<f64>,
    pub shape: &'static str,
    pub size: Length,
    pub half_length: Option<Length>,
    pub final_size: Option<Length>,
    pub thickness: Option<Length>,
    pub width: Option<Length>,
    pub flaws: usize,
    pub fixed_aspect: bool,
    pub restrained: bool,
    /// Where F_g comes from.
    pub gradient: &'static str,
    pub weld_length: Option<Length>,
    pub law: Law,
    pub curve: GrowthCurve,
    pub constants: Constants,
    pub toughness: Option<f64>,
    pub peak_stress: Stress,
    /// The constant range above which it grows: the fatigue limit of a joint with this flaw (A.1.1).
    pub threshold_range: Stress,
    /// The constant range under which it lasts 2e6 cycles.
    pub strength: Stress,
    pub required_years: Time,
    /// The largest a that lasts `required_years`; `None` if none does.
    pub tolerable_size: Option<Length>,
    pub inspection: Inspection,
    pub growth: Vec<GrowthStep>,
    /// Every step, for the plot.
    #[serde(skip)]
    pub stations: Vec<Station>,
    /// What a found crack leaves of its joint.
    #[serde(skip)]
    pub standing: Option<Standing>,
}

#[derive(Debug, Serialize)]
pub struct GrowthStep {
    pub years: Time,
    pub cycles: f64,
    pub shape: &'static str,
    pub a: Length,
    pub b: Option<Length>,
    /// At the tip that lengthens a fastest.
    pub factors: Factors,
    /// ΔK under the largest range, in MPa√m.
    pub delta_k_a: f64,
    pub delta_k_b: Option<f64>,
}

impl CrackResult {
    /// The shortest life first.
    pub fn urgency(&self, other: &Self) -> std::cmp::Ordering {
        let life = |crack: &Self| crack.life_years.map_or(f64::INFINITY, Time::years);
        life(self).total_cmp(&life(other))
    }

    /// Whether it is found, and fails its joint.
    pub fn fails(&self) -> bool {
        self.standing.is_some_and(|standing| !standing.passes())
    }
}

pub fn assess(crack: &LoadedCrack<'_>, inspection_factor: Option<f64>, notes: &mut Vec<Note>) -> CrackResult {
    let (case, growth) = (crack.case, crack.growth());
    let (course, required_years) = (crack.course(&growth), crack.required_life());
    let short = !crack.is_enough(course.life) || course.life.is_some_and(|life| life < crack.horizon());
    let inspection = inspection::of_crack(crack, course.life, inspection_factor);
    notes.extend(inspection::caution(inspection.earned_factor, inspection_factor));
    notes.extend(cautions(crack, &growth, &course, short));
    let (standing, is_elliptical) =
        (case.is_found.then(|| crack.standing(&growth, &course)), case.initial.shape.is_elliptical());
    CrackResult {
        name: case.name.clone(),
        life_years: course.life,
        life_cycles: course.life.and(course.stations.last()).map(|last| last.cycles),
        end: course.end,
        short,
        found: case.is_found,
        load_ratio: standing.map(|standing| standing.load_ratio),
        shape: case.initial.shape.name(),
        size: Length::from_mm(case.initial.size.a),
        half_length: is_elliptical.then_some(Length::from_mm(case.initial.size.b)),
        final_size: case.final_size,
        thickness: if is_elliptical {
            Some(case.plate.thickness)
        } else {
            crack.joint.as_built().form.sizes.thickness
        },
        width: Some(case.plate.width).filter(|width| width.mm().is_finite()),
        flaws: case.flaws,
        fixed_aspect: case.fixed_aspect,
        restrained: case.plate.is_restrained,
        gradient: match case.plate.gradient {
            _ if case.plate.constant_factor.is_some() => "constant",
            Gradient::WeldToe(_) => "weld_toe",
            Gradient::Table(_) if is_elliptical => "table",
            Gradient::Uniform | Gradient::Table(_) => "uniform",
        },
        weld_length: if let Gradient::WeldToe(length) = case.plate.gradient { Some(length) } else { None },
        law: case.law,
        curve: case.curve,
        constants: crack.constants,
        toughness: case.toughness,
        peak_stress: crack.peak_stress(),
        threshold_range: growth.threshold_range(case.initial),
        strength: strength(crack, &growth),
        required_years,
        tolerable_size: growth
            .tolerable_size(case.initial, required_years, |other| crack.life_of(&growth, other)),
        inspection,
        growth: table(&course.stations).map(|station| step(station, &growth)).collect(),
        stations: course.stations,
        standing,
    }
}

fn cautions(crack: &LoadedCrack<'_>, growth: &Growth<'_>, course: &Course, is_short: bool) -> Vec<Note> {
    let about = |key| Note::new(key).with("crack", &crack.case.name);
    let life = match course.life {
        _ if course.end == End::Unknown => Some(about("warning.crack_life_unknown")),
        Some(life) if crack.case.is_found && !crack.is_enough(course.life) => Some(
            about("warning.crack_fails")
                .with_number("life", life.years())
                .with_number("required", crack.required_life().years()),
        ),
        Some(life) => is_short.then(|| about("warning.crack_short").with_number("life", life.years())),
        None => crack
            .grows_under_maximum(growth, crack.case.initial)
            .then(|| about("warning.crack_under_maximum")),
    };
    let has_no_life = crack.case.required_life.is_none() && !crack.horizon().is_positive();
    let unrequired = has_no_life.then(|| match crack.case.is_found {
        true => about("warning.life_assumed").with_number("required", crack.required_life().years()),
        false => about("warning.no_life_required"),
    });
    let meets_edge = course.stations.iter().any(|station| station.crack.overruns_one_edge(&crack.case.plate));
    [life, unrequired, meets_edge.then(|| about("warning.crack_meets_edge"))].into_iter().flatten().collect()
}

/// The constant range under which the crack lasts 2e6 cycles.
fn strength(crack: &LoadedCrack<'_>, in_service: &Growth<'_>) -> Stress {
    let case = crack.case;
    let at_constant_range = |range: Stress| Growth {
        calendar: Calendar::steady(),
        yearly: vec![YearlyGrowth::new(
            case.law,
            crack.constants,
            &Histogram::new([Cycle { range, count: REFERENCE_CYCLES }]),
        )],
        limits: Limits { final_size: case.final_size, ..Limits::default() },
        ..*in_service
    };
    range_lasting_a_year(case.initial, at_constant_range)
}

/// The first and last stations, both sides of each change of shape, and some between.
fn table(stations: &[Station]) -> impl Iterator<Item = &Station> {
    let log_size = |station: &Station| libm::log(station.crack.size.a);
    let spacing = (log_size(&stations[stations.len() - 1]) - log_size(&stations[0])).abs().max(1e-9)
        / (TABLE_ROWS - 1) as f64;
    let class = move |station: &Station| {
        (station.crack.shape.name(), ((log_size(station) - log_size(&stations[0])) / spacing) as i64)
    };
    let is_wanted = move |at: usize| {
        let next = stations.get(at + 1);
        at == 0
            || class(&stations[at]) != class(&stations[at - 1])
            || next.is_some_and(|next| class(next).0 != class(&stations[at]).0)
            || (next.is_none() && stations[at].crack.size != stations[0].crack.size)
    };
    (0..stations.len()).filter(move |&at| is_wanted(at)).map(|at| &stations[at])
}

fn step(station: &Station, growth: &Growth<'_>) -> GrowthStep {
    let (crack, range) = (station.crack, growth.yearly[station.period].largest_range());
    let deepening = crack.tips(growth.plate).filter(|tip| tip.moves.a > 0.0).map(|tip| tip.factors);
    let factors = deepening.max_by(|a, b| a.product().total_cmp(&b.product())).unwrap_or(Factors::ONE);
    let delta_k = |factors: Factors| factors.intensity(crack.size.a) * range.mpa();
    GrowthStep {
        years: station.time,
        cycles: station.cycles,
        shape: crack.shape.name(),
        a: Length::from_mm(crack.size.a),
        b: crack.shape.is_elliptical().then_some(Length::from_mm(crack.size.b)),
        factors,
        delta_k_a: delta_k(factors),
        delta_k_b: crack.tips(growth.plate).find(|tip| tip.moves.b > 0.0).map(|tip| delta_k(tip.factors)),
    }
}
