//! One stress at one joint, through JSSC chapters 4 and 6.

use std::cmp::Ordering;

use serde::Serialize;

use super::cautions::cautions;
use super::study::{self, Comparison, EquivalentRanges, RuleLives};
use crate::base::diagnostic::Fault;
use crate::base::figures::short;
use crate::base::note::Note;
use crate::base::numeric::{exceeds, total};
use crate::base::quantity::{Extremes, Quantity, Stress, Time};
use crate::cycles::{self, Component, LoadCycles};
use crate::fatigue::category::{Category, Family};
use crate::fatigue::check::{Loading, Outcome, Simplified, check};
use crate::fatigue::corrections::{CableFault, MeanStress, MeanStressRule, ThicknessRule};
use crate::fatigue::curve::DesignCurve;
use crate::fatigue::joint_type::Remark;
use crate::fatigue::reserve;
use crate::model::joint::{Detail, Joint};
use crate::model::load::Kind;
use crate::model::{Period, Project};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum CheckKind {
    Normal,
    Shear,
    Principal,
    Root,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Pass,
    Fail,
}

#[derive(Debug, Clone, Serialize)]
pub struct CheckResult {
    pub category: String,
    pub safety_factor: f64,
    pub c_r: f64,
    pub c_t: f64,
    #[serde(flatten)]
    pub outcome: Outcome,
    pub verdict: Verdict,
    pub check: CheckKind,
    #[serde(rename = "type")]
    pub joint_type: Option<&'static str>,
    pub remark: Option<Remark>,
    pub curve: DesignCurve,
    pub corrected_curve: DesignCurve,
    pub dead_stress: Option<Stress>,
    /// Over the load units that give R, with the unloaded state.
    pub live_stress: Option<Extremes>,
    pub stress_ratio: Option<f64>,
    pub mean_stress_rule: MeanStressRule,
    pub thickness_rule: ThicknessRule,
    #[serde(rename = "yield")]
    pub yield_check: Option<YieldCheck>,
    pub load_units: Vec<LoadResult>,
    /// The damage of each period within the design life, where there are several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub period_damage: Vec<f64>,
    #[serde(flatten)]
    pub to_date: Option<ToDate>,
    pub reserve: Reserve,
    pub rules: RuleLives,
    pub equivalent_ranges: EquivalentRanges,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub comparisons: Vec<Comparison>,
    #[serde(skip)]
    pub component: Component,
    #[serde(skip)]
    pub loading: Loading,
    /// In the order of `load_units`.
    #[serde(skip)]
    pub loads: Vec<LoadCycles>,
    /// Bounds on dead plus live stress under every load unit.
    #[serde(skip)]
    pub bounds: Extremes,
}

/// JSSC 1.4.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct YieldCheck {
    pub limit: Stress,
    /// The greatest nominal stress, in tension or compression.
    pub peak: Stress,
    pub exceeded: bool,
}

#[derive(Debug, Clone, Serialize)]
pub struct LoadResult {
    pub name: String,
    pub live_factor: f64,
    pub max_range: Stress,
    /// Of one occurrence.
    pub cycles: f64,
    pub damage: f64,
    pub damage_share: f64,
}

/// Where an existing structure stands (JSSC 1.3).
#[derive(Debug, Clone, Copy, Serialize)]
pub struct ToDate {
    pub damage_to_date: Option<f64>,
    /// Zero once the life has run out.
    pub remaining_years: Option<Time>,
    /// The calendar year in which the life runs out.
    pub end_year: Option<f64>,
}

/// `None` is unlimited; for the category, it is that none of the family passes.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Reserve {
    pub load_factor: Option<f64>,
    pub traffic_factor: Option<f64>,
    pub lowest_category: Option<Category>,
}

pub struct Subject<'a> {
    pub project: &'a Project,
    pub joint: &'a Joint,
    pub kind: CheckKind,
    pub component: Component,
    pub detail: &'a Detail,
    pub dead_stress: Option<Stress>,
    /// The checked stress over the nominal stress, to which the yield limit applies.
    pub concentration: f64,
}

/// The lesser of two values, of which `None` is unlimited.
pub fn least<Q: Quantity>(one: Option<Q>, other: Option<Q>) -> Option<Q> {
    one.into_iter().chain(other).reduce(Q::min)
}

impl CheckResult {
    pub fn yields(&self) -> bool {
        self.yield_check.is_some_and(|check| check.exceeded)
    }

    pub fn severity(&self, other: &Self) -> Ordering {
        let passes = |check: &Self| check.verdict == Verdict::Pass;
        passes(self).cmp(&passes(other)).then(other.outcome.utilisation.total_cmp(&self.outcome.utilisation))
    }

    /// The governing one of several checks, with the shortest lives and least reserves of them all.
    pub fn overall(checks: &[Self]) -> Self {
        let mut overall = checks.iter().min_by(|a, b| a.severity(b)).unwrap_or(&checks[0]).clone();
        for other in checks {
            overall.outcome.life_years = least(overall.outcome.life_years, other.outcome.life_years);
            overall.reserve.load_factor = least(overall.reserve.load_factor, other.reserve.load_factor);
            overall.reserve.traffic_factor =
                least(overall.reserve.traffic_factor, other.reserve.traffic_factor);
            if let (Some(ours), Some(theirs)) = (&mut overall.to_date, other.to_date) {
                ours.remaining_years = least(ours.remaining_years, theirs.remaining_years);
                ours.end_year = least(ours.end_year, theirs.end_year);
            }
            overall.rules.shorten_to(&other.rules);
        }
        overall
    }
}

pub fn run(
    subject: &Subject<'_>,
    loads: Vec<LoadCycles>,
    notes: &mut Vec<Note>,
) -> Result<CheckResult, Fault> {
    let Subject { project, joint, detail, .. } = *subject;
    let loading = cycles::loading(project, &loads);
    let live_stress = subject.live_stress(&loads);
    let mean_stress = match (joint.stress_ratio, subject.dead_stress.zip(live_stress)) {
        (Some(ratio), _) => MeanStress::Declared(ratio),
        (None, Some((dead, live))) => MeanStress::Total(live.shifted(dead)),
        (None, None) => MeanStress::Unknown,
    };
    let (c_r, mean_stress_rule) =
        mean_stress.correction(detail.family).map_err(|fault| subject.cable_fault(fault, mean_stress))?;
    let (c_t, thickness_rule) = joint.sizes.correction(detail.size_effect);
    let (curve, safety_factor) = (detail.curve.corrected(c_r * c_t), joint.safety.factor());
    let outcome = check(&loading, &curve, safety_factor);
    subject.check_is_meaningful(&loading, &outcome)?;

    let live_bounds = subject.live_bounds(&loads);
    let bounds = live_bounds.shifted(subject.dead_stress.unwrap_or_default());
    let yield_check = subject.yield_check(bounds);
    let yields = yield_check.is_some_and(|check| check.exceeded);

    let fixed_factor =
        |c_r: f64| reserve::range_factor(&loading, &detail.curve.corrected(c_r * c_t), safety_factor);
    let mut load_factor = match (mean_stress, subject.dead_stress.zip(live_stress)) {
        (MeanStress::Total(_), Some((dead, live))) => {
            reserve::load_factor(fixed_factor(1.0), detail.family, dead, live)
        }
        _ => fixed_factor(c_r),
    };
    if let Some(check) = yield_check {
        let limit = check.limit * subject.concentration;
        load_factor = load_factor.min(reserve::yield_factor(
            limit,
            subject.dead_stress.unwrap_or_default(),
            live_bounds,
        ));
    }
    let reserve = Reserve {
        load_factor: Some(load_factor).filter(|factor| factor.is_finite()),
        traffic_factor: if yields { Some(0.0) } else { reserve::traffic_factor(&outcome) },
        lowest_category: reserve::lowest_category(&loading, detail.family, c_r * c_t, safety_factor)
            .filter(|_| !yields),
    };

    let by_part = outcome.damage_by_part(&loading, project.design_life);
    let damage_of = |chosen: &dyn Fn(usize, usize) -> bool| {
        total(
            loading
                .parts
                .iter()
                .zip(&by_part)
                .filter(|(part, _)| chosen(part.load, part.period))
                .map(|(_, damage)| *damage),
        )
    };
    let load_result = |(index, load): (usize, &LoadCycles)| {
        let damage = damage_of(&|load, _| load == index);
        LoadResult {
            name: project.load_units[load.unit].name.clone(),
            live_factor: load.live_factor,
            max_range: load.cycles.largest_range(),
            cycles: load.cycles.cycles(),
            damage,
            damage_share: if damage > 0.0 { damage / outcome.damage } else { 0.0 },
        }
    };
    let periods = if project.periods.len() > 1 { 0..project.periods.len() } else { 0..0 };
    let yearly = loading.yearly();
    let (rules, equivalent_ranges) = study::rules(project, detail, &loading, &yearly, &curve);
    let result = CheckResult {
        category: detail.label.clone(),
        safety_factor,
        c_r,
        c_t,
        verdict: if outcome.passes() && !yields { Verdict::Pass } else { Verdict::Fail },
        check: subject.kind,
        joint_type: detail.joint_type.map(|joint_type| joint_type.id),
        remark: detail.remark,
        curve: detail.curve,
        corrected_curve: curve,
        dead_stress: subject.dead_stress,
        live_stress,
        stress_ratio: mean_stress.ratio(),
        mean_stress_rule,
        thickness_rule,
        yield_check,
        load_units: loads.iter().enumerate().map(load_result).collect(),
        period_damage: periods.map(|wanted| damage_of(&|_, period| period == wanted)).collect(),
        to_date: to_date(project, &loading, &outcome),
        reserve,
        rules,
        equivalent_ranges,
        comparisons: if std::ptr::eq(detail, &joint.detail) {
            study::comparisons(joint, &loading, &yearly)
        } else {
            Vec::new()
        },
        outcome,
        component: subject.component,
        loading,
        loads,
        bounds,
    };
    notes.extend(cautions(subject, &result));
    Ok(result)
}

/// The largest range from the load units of one kind, if any reaches the joint.
pub fn largest_range(project: &Project, loads: &[LoadCycles], kind: Kind) -> Option<Stress> {
    let of_kind = loads.iter().filter(|load| project.load_units[load.unit].kind == kind);
    of_kind.map(|load| load.cycles.largest_range() * load.peak_period_factor(project)).reduce(Quantity::max)
}

fn to_date(project: &Project, loading: &Loading, outcome: &Outcome) -> Option<ToDate> {
    let (start, age) = (project.start_year?, project.age());
    Some(ToDate {
        damage_to_date: age.map(|age| total(outcome.damage_by_part(loading, age))),
        remaining_years: outcome.life_years.map(|life| (life - age.unwrap_or_default()).max(Time::zero())),
        end_year: outcome.life_years.map(|life| (start + life.years()).floor()),
    })
}

impl Subject<'_> {
    pub fn at_peak_period(&self, load: &LoadCycles, extremes: Extremes) -> Extremes {
        extremes.scaled(load.peak_period_factor(self.project))
    }

    /// The extremes for R, with the unloaded state: over all load units but the maximum one, if there are any.
    /// Where what occurs in one period gives a lower C_R than all loads at their heaviest, that period decides.
    fn live_stress(&self, loads: &[LoadCycles]) -> Option<Extremes> {
        let is_maximum = |load: &LoadCycles| self.project.load_units[load.unit].kind == Kind::Maximum;
        let acts_alone = loads.iter().all(is_maximum);
        let counted = || loads.iter().filter(|load| acts_alone || !is_maximum(load));
        let under = |factor: &dyn Fn(&LoadCycles) -> f64| {
            counted().try_fold(Extremes::default(), |all, load| {
                Some(all.union(load.extremes?.scaled(factor(load))))
            })
        };
        let heaviest = under(&|load| load.peak_period_factor(self.project))?;
        let Some(dead) = self.dead_stress else { return Some(heaviest) };
        let in_period = |period: &Period| {
            under(&|load| if period.frequencies[load.unit] > 0.0 { load.period_factor(period) } else { 0.0 })
        };
        let periods =
            self.project.periods.iter().filter_map(in_period).filter(|live| live.span().is_positive());
        let c_r = |live: &Extremes| {
            MeanStress::Total(live.shifted(dead)).correction(self.detail.family).map_or(0.0, |(c_r, _)| c_r)
        };
        std::iter::once(heaviest).chain(periods).min_by(|a, b| c_r(a).total_cmp(&c_r(b)))
    }

    /// Over every load unit. A histogram hides its extremes, so its largest range is taken both ways.
    fn live_bounds(&self, loads: &[LoadCycles]) -> Extremes {
        loads.iter().fold(Extremes::default(), |all, load| {
            let range = load.cycles.largest_range();
            all.union(
                self.at_peak_period(
                    load,
                    load.extremes.unwrap_or(Extremes { least: -range, greatest: range }),
                ),
            )
        })
    }

    fn yield_check(&self, bounds: Extremes) -> Option<YieldCheck> {
        // Von Mises, in pure shear.
        let limit =
            self.joint.yield_stress? / if self.detail.family == Family::Shear { 3f64.sqrt() } else { 1.0 };
        let peak = bounds.greatest.max(-bounds.least) / self.concentration;
        Some(YieldCheck { limit, peak, exceeded: exceeds(peak.mpa(), limit.mpa()) })
    }

    fn cable_fault(&self, fault: CableFault, mean_stress: MeanStress) -> Fault {
        let name = &self.joint.name;
        match (fault, mean_stress) {
            (CableFault::RatioUnknown, _) => Fault::new(
                format!("the cable `{name}` has no stress ratio R, which Eq. 4.3 needs"),
                "add `dead_stress` with stress histories, or declare `stress_ratio`; a histogram does not show its extremes",
            ),
            (CableFault::Slack, MeanStress::Total(total)) => Fault::new(
                format!(
                    "the cable `{name}` goes slack: dead plus live stress falls to {} MPa",
                    short(total.least.mpa())
                ),
                "check `dead_stress`; the Recommendations cover cables that stay in tension",
            ),
            (CableFault::Slack, _) => Fault::new(
                format!("the `stress_ratio` of the cable `{name}` means that it goes slack"),
                "for a cable, R is from 0 to under 1",
            ),
        }
    }

    fn check_is_meaningful(&self, loading: &Loading, outcome: &Outcome) -> Result<(), Fault> {
        let name = &self.joint.name;
        if !(outcome.damage.is_finite() && outcome.range_ratio.is_finite()) {
            return Err(Fault::new(
                format!("the damage at `{name}` is too large to compute"),
                "check the frequencies, the growth and the design life",
            ));
        }
        // With no frequencies D would be 0, and the joint would pass on no evidence.
        if loading.only_maximum && outcome.simplified != Simplified::Pass {
            let cause = format!(
                "`{name}` fails the simplified check, and only a maximum load unit gives it any cycles"
            );
            return Err(Fault::new(cause, "the checks of 6.6 and 6.7 need a load unit with a frequency"));
        }
        Ok(())
    }
}
