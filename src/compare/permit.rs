//! What a heavy transport costs each of some bridges.

use serde::Serialize;

pub use super::transport::Transport;
use crate::assess::brief::Remaining;
use crate::assess::result::JointResult;
use crate::base::diagnostic::{Error, Fault, suggest};
use crate::base::numeric::{exceeds, total};
use crate::base::quantity::Stress;
use crate::calculation::Calculation;
use crate::codes::kit::check::Check;
use crate::cycles::load_cycles::Origin;
use crate::cycles::units::Counter;
use crate::input::loader::Loader;
use crate::input::text::plain;
use crate::model::Project;
use crate::model::joint::Joint;
use crate::read::Reading;

#[derive(Debug, Serialize)]
pub struct Permit {
    pub transport: Transport,
    /// The costliest first.
    pub bridges: Vec<Bridge>,
    /// The files that had errors, or no influence line for it to cross.
    pub not_assessed: Vec<String>,
}

#[derive(Debug, Serialize)]
pub struct Bridge {
    pub file: String,
    pub project: String,
    pub impact: f64,
    pub joints: usize,
    /// Those whose stress is declared, so that no vehicle can be run over them.
    pub joints_not_assessed: usize,
    pub failing_before: usize,
    /// The warnings that are not accepted, with the transport.
    pub warnings: usize,
    /// The least of any joint, without the transport.
    pub remaining_before: Option<Remaining>,
    /// The worst first.
    pub lanes: Vec<InLane>,
}

/// The transport in one lane.
#[derive(Debug, Serialize)]
pub struct InLane {
    pub lane: Option<String>,
    /// At the joint where a crossing spends the most.
    #[serde(flatten)]
    pub governing: Cost,
    pub remaining: Option<Remaining>,
    /// The gravest first.
    pub consequences: Vec<Consequence>,
}

/// One crossing at one joint.
#[derive(Debug, Clone, Serialize)]
pub struct Cost {
    pub member: String,
    pub joint: String,
    pub code: &'static str,
    pub range: Stress,
    /// Σ n/N, and that as a share of the damage that is allowed.
    pub damage: f64,
    pub share_of_allowance: f64,
    /// How many mean vehicles of the bridge's own traffic, and how many days of it, do as much. `None` where it does none.
    pub ordinary_lorries: Option<f64>,
    pub days_of_life: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Harm {
    Yields,
    NewlyFails,
    LosesUnlimitedLife,
}

#[derive(Debug, Serialize)]
pub struct Consequence {
    pub member: String,
    pub joint: String,
    pub harm: Harm,
    pub load_ratio_before: f64,
    pub load_ratio: f64,
}

impl InLane {
    /// The lower, the worse.
    fn order(&self, other: &Self) -> std::cmp::Ordering {
        let harm = |lane: &Self| lane.consequences.first().map_or(u8::MAX, |first| first.harm as u8);
        harm(self).cmp(&harm(other)).then(self.governing.order(&other.governing))
    }
}

impl Cost {
    fn order(&self, other: &Self) -> std::cmp::Ordering {
        other
            .share_of_allowance
            .total_cmp(&self.share_of_allowance)
            .then(other.range.mpa().total_cmp(&self.range.mpa()))
    }
}

impl Permit {
    /// Whether every joint could be assessed, passes with it, and keeps any unlimited life.
    pub fn is_harmless(&self) -> bool {
        self.bridges.iter().all(|bridge| {
            bridge.failing_before + bridge.joints_not_assessed == 0 && bridge.lanes[0].consequences.is_empty()
        })
    }

    /// `before` is the project of `loader` as it stands.
    pub fn add(&mut self, file: String, loader: &Loader, before: &Calculation) -> Result<(), Error> {
        let (project, transport) = (&before.project, &self.transport);
        let (mut lanes, mut warnings) = (Vec::new(), 0);
        for lane in lanes_of(project, transport)? {
            let (mut main, _) = Reading::start(loader, None)?;
            let period = transport.add_to(&mut main.project, lane);
            let after = Calculation::of(main, loader)?;
            // A code with its own load passes over the transport, and a limit that it breaks is a consequence. Both are told below.
            warnings = warnings.max(
                after
                    .assessment
                    .open_warnings()
                    .filter(|own| {
                        !["warning.load_units_idle", "warning.limit_broken"].contains(&own.note.key)
                    })
                    .count(),
            );
            lanes.extend(in_lane(lane, before, &after, period, transport.crossings));
        }
        if lanes.is_empty() {
            let cause = format!(
                "no joint of {} has an influence line for the vehicle to cross",
                loader.label(loader.project())
            );
            return Err(Fault::new(cause, "a stress that is declared says nothing of another vehicle; describe the bridge, or give its lines").into());
        }
        lanes.sort_by(InLane::order);
        let bridge = Bridge {
            file,
            project: project.name.clone(),
            impact: transport.impact_on(project),
            joints: before.assessment.joints.len(),
            joints_not_assessed: project
                .joints()
                .filter(|(_, joint)| joint.channels().any(|channel| channel.lines.is_empty()))
                .count(),
            failing_before: before.assessment.failing(),
            warnings,
            remaining_before: Remaining::least(&before.assessment.joints),
            lanes,
        };
        let place = self.bridges.partition_point(|other| other.lanes[0].order(&bridge.lanes[0]).is_le());
        self.bridges.insert(place, bridge);
        Ok(())
    }
}

/// Those that the joints have lines for, or one without a name.
fn lanes_of<'a>(project: &'a Project, transport: &Transport) -> Result<Vec<Option<&'a str>>, Fault> {
    let lines = project.joints().flat_map(|(_, joint)| joint.channels()).flat_map(|channel| &channel.lines);
    let named: std::collections::BTreeSet<&str> = lines.filter_map(|line| line.lane.as_deref()).collect();
    match transport.lane.as_deref().map(plain) {
        _ if named.is_empty() => Ok(vec![None]),
        None => Ok(named.into_iter().map(Some).collect()),
        Some(lane) => named.get(&*lane).map(|&own| vec![Some(own)]).ok_or_else(|| {
            Fault::new(
                format!("`{}` has no lane `{lane}`", project.name),
                suggest(&lane, named.iter().copied()),
            )
        }),
    }
}

fn in_lane(
    lane: Option<&str>,
    before: &Calculation,
    after: &Calculation,
    period: usize,
    crossings: f64,
) -> Option<InLane> {
    let (mut costs, mut consequences) = (Vec::new(), Vec::new());
    for (((_, joint), new), old) in
        after.project.joints().zip(&after.assessment.joints).zip(&before.assessment.joints)
    {
        let mut harms = vec![
            (new.yields() && !old.yields()).then_some(Harm::Yields),
            (old.passes() && !new.passes()).then_some(Harm::NewlyFails),
            (old.standing.life_years.is_none()
                && (new.standing.life_years.is_some() || limits_kept(new) < limits_kept(old)))
            .then_some(Harm::LosesUnlimitedLife),
        ];
        for (code, check) in
            new.codes.iter().flat_map(|own| own.checks.iter().map(|check| (own.code.name, &check.check)))
        {
            let Some(cost) = cost(&after.project, (joint, new), (code, check), period) else { continue };
            harms.push(harm_beside_own_load(check, &cost, crossings).filter(|&harm| {
                old.passes() && (harm == Harm::NewlyFails || old.standing.life_years.is_none())
            }));
            costs.push(cost);
        }
        let (member, joint) = (new.member.clone(), new.joint.clone());
        let [load_ratio_before, load_ratio] = [old, new].map(|own| own.standing.load_ratio);
        consequences.extend(harms.into_iter().flatten().min().map(|harm| Consequence {
            member,
            joint,
            harm,
            load_ratio_before,
            load_ratio,
        }));
    }
    consequences.sort_by(|a, b| a.harm.cmp(&b.harm).then(b.load_ratio.total_cmp(&a.load_ratio)));
    let (governing, remaining) =
        (costs.into_iter().min_by(Cost::order)?, Remaining::least(&after.assessment.joints));
    Some(InLane { lane: lane.map(str::to_owned), governing, remaining, consequences })
}

/// How many of a joint's checks pass on their fatigue limit, without any sum of damage.
fn limits_kept(result: &JointResult) -> usize {
    result.checks().filter(|own| own.check.outcome.wear.keeps_limit(own.check.carried)).count()
}

/// `None` where the transport does not reach the joint in that check's service.
fn cost(
    project: &Project,
    (joint, result): (&Joint, &JointResult),
    (code, check): (&'static str, &Check),
    period: usize,
) -> Option<Cost> {
    let (unit, counter) = (
        project.load_units.len() - 1,
        Counter { project, state: &joint.states[check.stage], gauging: check.gauging },
    );
    let cycles = counter
        .of_unit(unit)
        .filter(|load| check.kind.parts().is_none() && load.periods.iter().any(|own| own.per_year > 0.0))?
        .cycles;
    let curve = &check.criterion.curve;
    let damage =
        total(cycles.above(curve.cut_off).levels().map(|level| level.count / curve.life(level.range)));

    // A code's own load is the same in every period, and stands for no real vehicles.
    let (own_period, mut yearly, mut vehicles) = (if check.uses_load_units() { period } else { 0 }, 0.0, 0.0);
    for (part, part_damage) in check
        .loading
        .parts
        .iter()
        .zip(&check.outcome.yearly_damage)
        .filter(|(part, _)| part.period == own_period)
    {
        let load = &check.loads[part.load];
        match load.origin {
            Origin::Unit(index) if index == unit => continue,
            Origin::Unit(index) => {
                let each = project.load_units[index]
                    .recorded
                    .as_ref()
                    .map_or(1, |record| record.summary.all.vehicles);
                vehicles += load.periods[own_period].per_year * each as f64;
            }
            Origin::Code(_) => {}
        }
        yearly += part_damage;
    }
    let years = (yearly > 0.0).then(|| damage / yearly);
    Some(Cost {
        member: result.member.clone(),
        joint: result.joint.clone(),
        code,
        range: cycles.largest_range(),
        damage,
        share_of_allowance: damage / check.outcome.damage_limit,
        ordinary_lorries: years.filter(|_| vehicles > 0.0).map(|years| years * vehicles),
        days_of_life: years.map(|years| 365.0 * years),
    })
}

/// A code that brings its own load does not count the transport, so its limit and its allowance are tried here.
fn harm_beside_own_load(check: &Check, cost: &Cost, crossings: f64) -> Option<Harm> {
    let (criterion, wear) = (&check.criterion, &check.outcome.wear);
    let limit = criterion.limit.unwrap_or(criterion.curve.fatigue_limit);
    let breaks_limit = exceeds((cost.range * criterion.safety_factor).mpa(), limit.mpa());
    let is_spent = exceeds(check.carried.used + wear.used + crossings * cost.share_of_allowance, 1.0);
    match check.uses_load_units() || (wear.keeps_limit(check.carried) && !breaks_limit) {
        true => None,
        false if is_spent && !wear.limit_alone => Some(Harm::NewlyFails),
        false => breaks_limit.then_some(Harm::LosesUnlimitedLife),
    }
}
