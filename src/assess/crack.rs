//! A crack's remaining life, its tolerable size and its inspection (JSSC Appendix, chapter 8).

use serde::Serialize;

use super::check::{self, CheckKind, CheckResult};
use super::joint::JointResult;
use crate::base::diagnostic::{Diagnostic, Fault};
use crate::base::note::Note;
use crate::base::numeric::{exceeds, total};
use crate::base::quantity::{Length, Quantity, Stress, Time};
use crate::fatigue::calendar::Calendar;
use crate::fatigue::crack::factors::{Factors, Gradient};
use crate::fatigue::crack::growth::{End, Growth, Limits, Station, range_lasting_a_year};
use crate::fatigue::crack::inspection::earned_factor;
use crate::fatigue::crack::law::{Constants, Law, YearlyGrowth};
use crate::fatigue::crack::shapes::Crack;
use crate::fatigue::curve::REFERENCE_CYCLES;
use crate::mechanics::histogram::{Cycle, Histogram};
use crate::model::Project;
use crate::model::crack::{CrackCase, GrowthCurve};
use crate::model::joint::Joint;
use crate::model::load::Kind;
use crate::model::study::Rule;

/// About how many rows the table of growth has.
const TABLE_ROWS: usize = 10;

#[derive(Debug, Serialize)]
pub struct CrackResult {
    pub name: String,
    pub life_years: Option<Time>,
    pub life_cycles: Option<f64>,
    pub end: End,
    /// Under the remaining design life, or the life required of it.
    pub short: bool,
    pub shape: &'static str,
    pub size: Length,
    pub half_length: Option<Length>,
    pub final_size: Option<Length>,
    pub thickness: Option<Length>,
    pub width: Option<Length>,
    pub flaws: usize,
    pub fixed_aspect: bool,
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
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Inspection {
    pub detectable_size: Length,
    /// The conservative life from that size. An interval under it earns γi = 0.90.
    pub life_years: Option<Time>,
    pub interval_years: Option<Time>,
    pub earned_factor: Option<f64>,
    pub declared_factor: f64,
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

fn constants(case: &CrackCase, check: &CheckResult) -> Result<Constants, Fault> {
    Ok(match case.curve {
        GrowthCurve::Conservative => Constants::CONSERVATIVE,
        GrowthCurve::Mean => Constants::MEAN,
        GrowthCurve::Mori => Constants::MORI,
        GrowthCurve::Own => case.own_constants.unwrap_or(Constants::CONSERVATIVE),
        GrowthCurve::Yamada => Constants::yamada(
            case.stress_ratio.or(check.stress_ratio).filter(|&ratio| ratio < 1.0).ok_or_else(|| {
                Fault::new(
                    "Yamada's threshold needs a stress ratio under 1",
                    "add `stress_ratio` to the crack; he takes 0.5 for welds with residual stress",
                )
            })?,
        ),
    })
}

pub fn assess(
    project: &Project,
    joint: &Joint,
    case: &CrackCase,
    check: &CheckResult,
    notes: &mut Vec<Note>,
) -> Result<CrackResult, Diagnostic> {
    let own_constants = constants(case, check).map_err(|fault| fault.at(&case.span))?;
    // The crack is found in the year of assessment, and meets the traffic from then on.
    let (calendar, first, grown) = check.loading.calendar.after_age(project.age().unwrap_or_default());
    let mut yearly = check.loading.yearly().split_off(first);
    yearly[0] = yearly[0].scaled(1.0, grown);
    let peak_stress = case.peak_stress.unwrap_or(check.bounds.greatest.max(Stress::zero()));
    let limits = Limits {
        final_size: case.final_size,
        toughness: case.toughness,
        yield_stress: joint.yield_stress,
        peak_stress,
        rare_range: check::largest_range(project, &check.loads, Kind::Maximum).unwrap_or_default(),
    };
    let growth = |constants: Constants, calendar: &Calendar, yearly: &[Histogram], limits: Limits| Growth {
        plate: &case.plate,
        calendar: calendar.clone(),
        yearly: yearly.iter().map(|cycles| YearlyGrowth::new(case.law, constants, cycles)).collect(),
        limits,
        fixed_aspect: case.fixed_aspect,
    };
    let in_service = growth(own_constants, &calendar, &yearly, limits);
    let course = in_service.course(case.initial);
    let at_constant_range = |range: Stress| {
        let cycles = Histogram::new([Cycle { range, count: REFERENCE_CYCLES }]);
        growth(
            own_constants,
            &Calendar::steady(),
            &[cycles],
            Limits { final_size: case.final_size, ..Limits::default() },
        )
    };

    let detectable_size = case.detectable_size.unwrap_or(Length::from_mm(case.initial.size.a));
    let detectable = Crack { size: case.initial.size.scaled_to(detectable_size.mm()), ..case.initial };
    let inspected_life = match case.detectable_size {
        None if case.curve == GrowthCurve::Conservative => course.life,
        _ => growth(Constants::CONSERVATIVE, &calendar, &yearly, limits).life(detectable),
    };
    let earned = joint
        .inspection_interval
        .map(|interval| earned_factor(interval, inspected_life, project.design_life));
    warn_of_inspection(joint, earned, notes);

    let required_years = case.required_life.unwrap_or(project.remaining_design_life());
    let short = course.life.is_some_and(|life| {
        life < required_years.max(project.remaining_design_life()) || !life.is_positive()
    });
    if let Some(life) = course.life.filter(|_| short) {
        notes.push(
            Note::new("warning.crack_short").with("crack", &case.name).with_number("life", life.years()),
        );
    }
    if !required_years.is_positive() {
        notes.push(Note::new("warning.no_life_required").with("crack", &case.name));
    }
    if course.stations.iter().any(|station| station.crack.overruns_one_edge(&case.plate)) {
        notes.push(Note::new("warning.crack_meets_edge").with("crack", &case.name));
    }
    if check.check == CheckKind::Shear {
        notes.push(Note::new("warning.crack_in_shear").with("crack", &case.name));
    }
    let is_elliptical = case.initial.shape.is_elliptical();
    Ok(CrackResult {
        name: case.name.clone(),
        life_years: course.life,
        life_cycles: course.life.and(course.stations.last()).map(|last| last.cycles),
        end: course.end,
        short,
        shape: case.initial.shape.name(),
        size: Length::from_mm(case.initial.size.a),
        half_length: is_elliptical.then_some(Length::from_mm(case.initial.size.b)),
        final_size: case.final_size,
        thickness: if is_elliptical { Some(case.plate.thickness) } else { joint.sizes.thickness },
        width: Some(case.plate.width).filter(|width| width.mm().is_finite()),
        flaws: case.flaws,
        fixed_aspect: case.fixed_aspect,
        gradient: match case.plate.gradient {
            _ if case.plate.constant_factor.is_some() => "constant",
            Gradient::Uniform => "uniform",
            Gradient::WeldToe(_) => "weld_toe",
            Gradient::Table(_) => "table",
        },
        weld_length: if let Gradient::WeldToe(length) = case.plate.gradient { Some(length) } else { None },
        law: case.law,
        curve: case.curve,
        constants: own_constants,
        toughness: case.toughness,
        peak_stress,
        threshold_range: in_service.threshold_range(case.initial),
        strength: range_lasting_a_year(case.initial, at_constant_range),
        required_years,
        tolerable_size: in_service.tolerable_size(case.initial, required_years),
        inspection: Inspection {
            detectable_size,
            life_years: inspected_life,
            interval_years: joint.inspection_interval,
            earned_factor: earned,
            declared_factor: joint.safety.inspection,
        },
        growth: table(&course.stations).map(|station| step(station, &in_service)).collect(),
        stations: course.stations,
    })
}

/// Without a crack analysis, an interval earns γi by its share of the design life alone.
pub fn check_inspection_without_cracks(project: &Project, joint: &Joint, notes: &mut Vec<Note>) {
    let interval = joint.inspection_interval.filter(|_| joint.cracks.is_empty());
    warn_of_inspection(
        joint,
        interval.map(|interval| earned_factor(interval, Some(Time::zero()), project.design_life)),
        notes,
    );
}

fn warn_of_inspection(joint: &Joint, earned: Option<f64>, notes: &mut Vec<Note>) {
    if let Some(earned) = earned.filter(|&earned| exceeds(earned, joint.safety.inspection)) {
        notes.push(
            Note::new("warning.inspection_factor")
                .with_number("declared", joint.safety.inspection)
                .with_number("earned", earned),
        );
    }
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

/// A damage rule's life over the crack-growth life, as Mori's section 5.1 compares them.
#[derive(Debug, Serialize)]
pub struct RuleRatio {
    pub rule: &'static str,
    pub joints: usize,
    pub mean: f64,
    pub least: f64,
    pub greatest: f64,
}

/// Over the new joints that have one crack and a curve of their own, which can be that crack's.
pub fn rule_ratios(project: &Project, results: &[JointResult]) -> Vec<RuleRatio> {
    let crack_life = |((_, joint), result): ((_, &Joint), &JointResult)| match &result.cracks[..] {
        [crack] if joint.detail.category.is_none() && project.age().is_none() => {
            crack.life_years.filter(|life| life.is_positive())
        }
        _ => None,
    };
    let crack_lives: Vec<Option<Time>> = project.joints().zip(results).map(crack_life).collect();
    let of_rule = |(index, rule): (usize, &Rule)| {
        let ratio = |(result, crack_life): (&JointResult, &Option<Time>)| {
            Some(result.checks()[0].rules.0[index].life_years? / (*crack_life)?)
        };
        let ratios: Vec<f64> = results.iter().zip(&crack_lives).filter_map(ratio).collect();
        Some(RuleRatio {
            rule: rule.name(),
            joints: ratios.len(),
            least: ratios.iter().copied().reduce(f64::min)?,
            greatest: ratios.iter().copied().reduce(f64::max)?,
            mean: total(ratios.iter().copied()) / ratios.len() as f64,
        })
    };
    project.rules.iter().enumerate().filter_map(of_rule).collect()
}
