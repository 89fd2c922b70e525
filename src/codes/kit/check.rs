//! From what a code makes of one stress to its verdict, life and margin.

use std::fmt::Debug;
use std::sync::Arc;

use serde::Serialize;

use super::case::{Case, CheckKind};
use super::standing::Standing;
use super::steps::Steps;
use crate::base::diagnostic::Fault;
use crate::base::note::Note;
use crate::base::numeric::{exceeds, total};
use crate::base::quantity::{Extremes, Quantity, Stress, Time};
use crate::cycles::gauging::Gauging;
use crate::cycles::load_cycles::{LoadCycles, has_own_load, live_bounds};
use crate::cycles::units::Counter;
use crate::fatigue::loading::{Loading, Part};
use crate::fatigue::miner::{Carried, Criterion, Outcome, settled};
use crate::fatigue::reserve::{self, Response};
use crate::model::Project;
use crate::model::joint::State;

/// A code's own values of one check. They are written into the results beside the common ones.
pub trait Working: Debug + Send + Sync + erased_serde::Serialize {
    /// The check step by step, for any output to lay out.
    fn steps(&self, check: &Check, state: &State, project: &Project) -> Steps;

    /// The factors and settings that were chosen for the joint, each under the wording's key for it.
    fn conditions(&self) -> Vec<(&'static str, Setting)>;

    /// The wording's keys for the choices and the unconfirmed figures that the check relies on.
    fn assumptions(&self, check: &Check) -> Vec<&'static str>;

    /// Tables that its sheet shows before the steps.
    fn tables(&self, _: &Check, _: &State, _: &Project) -> Vec<Table> {
        Vec::new()
    }

    /// R, where the code finds one.
    fn stress_ratio(&self) -> Option<f64> {
        None
    }

    /// The wording's key for the requirement, where the code states it as one bound on the range, with no damage sum.
    fn bound_on_range(&self) -> Option<&'static str> {
        None
    }

    /// The least and the greatest live stress, where the code takes them otherwise than over all its loads.
    fn live_stress(&self) -> Option<Extremes> {
        None
    }

    /// What the reader should be warned of, besides what holds for every code.
    fn cautions(&self, _: &Check, _: &Case<'_>) -> Vec<Note> {
        Vec::new()
    }
}

erased_serde::serialize_trait_object!(Working);

#[derive(Debug, Clone, PartialEq)]
pub enum Setting {
    Number(f64),
    Words(Note),
}

#[derive(Debug, Clone)]
pub struct Table {
    pub title: Note,
    pub headers: Vec<Note>,
    pub rows: Vec<Vec<f64>>,
}

/// What a code's utilisation is a ratio of, where the damage sum decides.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RatioOf {
    Ranges,
    Damage,
}

/// What a code makes of one stress.
pub struct Basis {
    pub ratio_of: RatioOf,
    pub category: String,
    /// The code's factors for safety, mean stress and thickness, as they are reported.
    pub safety_factor: f64,
    pub c_r: f64,
    pub c_t: f64,
    pub loads: Vec<LoadCycles>,
    pub loading: Arc<Loading>,
    pub criterion: Criterion,
    pub response: Arc<dyn Response>,
    pub working: Arc<dyn Working>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Check {
    pub category: String,
    pub safety_factor: f64,
    pub c_r: f64,
    pub c_t: f64,
    #[serde(flatten)]
    pub outcome: Outcome,
    pub utilisation: f64,
    #[serde(rename = "check")]
    pub kind: CheckKind,
    /// The repair that it follows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after: Option<String>,
    /// The worst plane's angle from the normal stress, in degrees.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plane: Option<f64>,
    pub dead_stress: Option<Stress>,
    #[serde(rename = "yield")]
    pub yield_check: Option<YieldCheck>,
    /// In the order of `loads`.
    pub load_units: Vec<LoadResult>,
    /// The damage of each period within the design life, where there are several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub period_damage: Vec<f64>,
    /// Where a later period breaks the simplified check for all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit_broken: Option<LimitBroken>,
    #[serde(flatten)]
    pub working: Arc<dyn Working>,
    #[serde(skip)]
    pub standing: Standing,
    /// Its load ratio but for yield and any other bound on the stress.
    #[serde(skip)]
    pub fatigue_ratio: f64,
    /// The place of its state among the joint's.
    #[serde(skip)]
    pub stage: usize,
    #[serde(skip)]
    pub gauging: Gauging,
    #[serde(skip)]
    pub loads: Vec<LoadCycles>,
    #[serde(skip)]
    pub loading: Arc<Loading>,
    #[serde(skip)]
    pub criterion: Criterion,
    #[serde(skip)]
    pub response: Arc<dyn Response>,
    #[serde(skip)]
    pub carried: Carried,
    #[serde(skip)]
    pub earlier: Vec<Arc<dyn Response>>,
}

/// JSSC 1.4.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct YieldCheck {
    pub limit: Stress,
    /// The greatest nominal stress, in tension or compression.
    pub peak: Stress,
    pub exceeded: bool,
    /// The factor on live load at which the two meet.
    #[serde(skip)]
    pub load_factor: f64,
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

/// The first period that breaks the fatigue limit, where earlier ones keep it.
#[derive(Debug, Clone, Serialize)]
pub struct LimitBroken {
    pub period: String,
    pub load_unit: String,
    /// With damage counted only from that period on.
    pub life_years: Option<Time>,
    pub end_year: Option<f64>,
}

impl Check {
    pub fn new(case: &Case<'_>, basis: Basis) -> Result<Self, Fault> {
        let Basis {
            ratio_of,
            category,
            safety_factor,
            c_r,
            c_t,
            loads,
            loading,
            criterion,
            response,
            working,
        } = basis;
        let carried = reserve::carried(case.earlier, 1.0);
        let outcome = criterion.outcome(&loading, carried);
        check_is_meaningful(case, &outcome)?;
        let yield_check = yield_check(case, &loads);
        let by_part = outcome.damage_by_part(&loading, loading.design_life);
        let fatigue_factor = reserve::load_factor(&*response, case.earlier);
        let by_damage = match ratio_of {
            RatioOf::Ranges => outcome.range_ratio,
            RatioOf::Damage => settled(carried.used + outcome.wear.used),
        };
        Ok(Self {
            category,
            safety_factor,
            c_r,
            c_t,
            utilisation: utilisation(&outcome, by_damage),
            kind: case.kind,
            after: case.state.repair.as_ref().map(|repair| repair.name.clone()),
            plane: case.gauging.plane,
            dead_stress: case.dead_stress(),
            yield_check,
            load_units: load_results(case.project, &loads, &loading, &by_part),
            period_damage: match loading.calendar.0.len() {
                ..=1 => Vec::new(),
                periods => damage_by(&loading, &by_part, periods, |part| part.period),
            },
            limit_broken: limit_broken(case, &loads, &loading, &criterion, &outcome),
            working,
            standing: standing(case, &loading, &outcome, carried, fatigue_factor, yield_check),
            fatigue_ratio: 1.0 / fatigue_factor,
            stage: case.stage,
            gauging: case.gauging,
            outcome,
            loads,
            loading,
            criterion,
            response,
            carried,
            earlier: case.earlier.to_vec(),
        })
    }

    /// Holds it to a further bound on live stress, beyond which no life can be given.
    pub fn hold_within(&mut self, project: &Project, ratio: f64) {
        let is_met = !exceeds(ratio, 1.0);
        let bound =
            Standing::new(project, is_met, 1.0 / ratio, if is_met { f64::INFINITY } else { 0.0 }, None);
        self.standing = self.standing.limited_by(&Standing { has_life: is_met, ..bound });
    }

    pub fn yields(&self) -> bool {
        self.yield_check.is_some_and(|check| check.exceeded)
    }

    pub fn uses_load_units(&self) -> bool {
        !has_own_load(&self.loads)
    }
}

/// The ratio of the damage check, or that of the limit where it applies and is smaller or stands alone.
fn utilisation(outcome: &Outcome, by_damage: f64) -> f64 {
    match outcome.simplified_ratio {
        Some(by_limit) if outcome.wear.limit_alone || by_limit < by_damage => by_limit,
        _ => by_damage,
    }
}

fn check_is_meaningful(case: &Case<'_>, outcome: &Outcome) -> Result<(), Fault> {
    let name = &case.joint.name;
    if !(outcome.damage.is_finite() && outcome.range_ratio.is_finite()) {
        return Err(Fault::new(
            format!("the damage at `{name}` is too large to compute"),
            "check the frequencies, the growth and the design life",
        ));
    }
    if outcome.wear.limit_alone && outcome.simplified_ratio.is_none() {
        return Err(Fault::new(
            format!(
                "only a maximum load unit gives `{name}` any cycles, and its curve has no fatigue limit to keep"
            ),
            "a damage sum needs a load unit with a frequency",
        ));
    }
    Ok(())
}

fn standing(
    case: &Case<'_>,
    loading: &Loading,
    outcome: &Outcome,
    carried: Carried,
    fatigue_factor: f64,
    yield_check: Option<YieldCheck>,
) -> Standing {
    let wear = &outcome.wear;
    let yields = yield_check.is_some_and(|check| check.exceeded);
    let has_life = !yields && (!wear.limit_alone || wear.keeps_limit(carried));
    let by_yield = yield_check.map_or(f64::INFINITY, |check| check.load_factor);
    let load_factor = fatigue_factor.min(by_yield);
    let traffic_factor = match has_life {
        false => 0.0,
        true if wear.keeps_limit(carried) => f64::INFINITY,
        true => 1.0 / (carried.used + wear.used),
    };
    let life = wear.life(&loading.calendar, carried);
    let mut standing = Standing {
        has_life,
        ..Standing::new(case.project, wear.passes(carried) && !yields, load_factor, traffic_factor, life)
    };
    if let Some(to_date) = &mut standing.to_date {
        let age = case.project.age().filter(|&age| case.state.service.includes(age));
        to_date.damage_to_date =
            age.map(|age| outcome.carried_damage + total(outcome.damage_by_part(loading, age)));
    }
    standing
}

/// On the nominal stress, with bending in full, and under the load units too where a code has its own load.
fn yield_check(case: &Case<'_>, loads: &[LoadCycles]) -> Option<YieldCheck> {
    // Von Mises, in pure shear.
    let limit = case.state.yield_stress? / if case.kind.is_shear() { 3f64.sqrt() } else { 1.0 };
    let nominal = Gauging { concentration: 1.0, bending: case.gauging.bending.signum(), ..case.gauging };
    let is_nominal = case.gauging.concentration == 1.0 && !case.state.has_bending();
    let has_own_load = has_own_load(loads);
    let mut live = Extremes::default();
    if has_own_load || is_nominal {
        // On an inclined plane the hot spot's factor cannot be taken off again, which is the safe side.
        let concentration = if case.gauging.plane.is_none() { case.gauging.concentration } else { 1.0 };
        live = live_bounds(loads).scaled(1.0 / concentration);
    }
    if has_own_load || !is_nominal {
        live = live.union(live_bounds(&Counter { gauging: nominal, ..case.counter() }.by_unit()));
    }
    let dead = nominal.dead_stress(case.state).unwrap_or_default();
    let peak = (dead + live.greatest).max(-(dead + live.least));
    let load_factor = reserve::yield_factor(limit, dead, live);
    Some(YieldCheck { limit, peak, exceeded: exceeds(peak.mpa(), limit.mpa()), load_factor })
}

/// The parts' damage, added up in so many groups.
fn damage_by(loading: &Loading, by_part: &[f64], groups: usize, group_of: fn(&Part) -> usize) -> Vec<f64> {
    let mut sums = vec![0.0; groups];
    loading.parts.iter().zip(by_part).for_each(|(part, damage)| sums[group_of(part)] += damage);
    sums
}

fn load_results(
    project: &Project,
    loads: &[LoadCycles],
    loading: &Loading,
    by_part: &[f64],
) -> Vec<LoadResult> {
    let whole = total(by_part.iter().copied());
    let result = |(load, damage): (&LoadCycles, f64)| LoadResult {
        name: load.origin.unit(project).name.clone(),
        live_factor: load.live_factor,
        max_range: load.cycles.largest_range(),
        cycles: load.cycles.cycles(),
        damage,
        damage_share: if damage > 0.0 { damage / whole } else { 0.0 },
    };
    loads.iter().zip(damage_by(loading, by_part, loads.len(), |part| part.load)).map(result).collect()
}

fn limit_broken(
    case: &Case<'_>,
    loads: &[LoadCycles],
    loading: &Loading,
    criterion: &Criterion,
    outcome: &Outcome,
) -> Option<LimitBroken> {
    let limit = criterion.limit.filter(|_| outcome.simplified_ratio.is_some_and(|ratio| ratio > 1.0))?;
    let breaker = |period: usize| {
        let breaks = |load: &&LoadCycles| {
            load.acts_in(period)
                && exceeds((load.range_in(period) * criterion.safety_factor).mpa(), limit.mpa())
        };
        Some((period, loads.iter().find(breaks)?))
    };
    let (period, load) = (0..loading.calendar.0.len()).find_map(breaker)?;
    let mut rates = outcome.wear.rates.clone();
    if rates[..period].iter().all(|&rate| rate == 0.0) {
        return None;
    }
    rates[..period].fill(0.0);
    let life_years = loading.calendar.linear_life(&rates, 1.0);
    Some(LimitBroken {
        period: case.project.periods[period].name.clone(),
        load_unit: load.origin.unit(case.project).name.clone(),
        life_years,
        end_year: case.project.start_year.zip(life_years).map(|(start, life)| (start + life.years()).floor()),
    })
}
