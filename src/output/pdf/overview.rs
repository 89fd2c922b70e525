//! What the templates are given for the report's front part.

use std::collections::HashMap;

use minijinja::value::Serde;
use minijinja::{Value, context};

use super::{Chosen, figures, volume_name};
use crate::assess::joint::JointResult;
use crate::base::note::{Note, Warning};
use crate::base::wording::Wording;
use crate::calculation::Calculation;
use crate::compare::joints::Standing;
use crate::fatigue::safety::Safety;
use crate::mechanics::vehicle::{Axle, gross_weight};
use crate::model::Project;
use crate::output::{Setting, describe};

const GOVERNING_ROWS: usize = 10;
const RULE_ROWS: usize = 40;
const NAMES_IN_A_LIST: usize = 24;
const LISTED_FILES: usize = 400;
const LISTED_AXLES: usize = 240;

/// With more joints than this, the front part lists only each member's worst; the volumes and workbook have all.
const LISTED_JOINTS: usize = 1000;

fn row(result: &JointResult, sheet: Option<usize>) -> Value {
    let check = &result.overall;
    context! {
        member => &result.member,
        joint => &result.joint,
        position => Serde(result.position),
        type => check.joint_type,
        max_range => Serde(check.outcome.max_range),
        damage => check.outcome.damage,
        to_date => Serde(check.to_date),
        yields => result.yields(),
        short_by_rule => result.is_short_by_a_rule(),
        short_crack => result.has_short_crack(),
        sheet,
        ..Value::from(Serde(Standing::from(result)))
    }
}

/// The rows of a volume's own list of joints.
pub fn rows(joints: &[Chosen<'_>]) -> Value {
    joints.iter().map(|one| row(one.result, Some(one.index))).collect()
}

pub fn said(wording: &Wording, notes: &[Note]) -> String {
    notes.iter().map(|note| wording.note(note)).collect::<Vec<_>>().join(&wording.text("common.separator"))
}

fn full_name(member: &str, joint: &str) -> String {
    if joint.is_empty() { member.to_owned() } else { format!("{member} / {joint}") }
}

/// Some names, and how many more there are.
fn name_list(names: &[String]) -> Value {
    context! { names => names[..names.len().min(NAMES_IN_A_LIST)].join(", "), more => names.len().saturating_sub(NAMES_IN_A_LIST) }
}

/// Each distinct warning once, with the joints that it is about.
fn grouped(warnings: &[Warning], wording: &Wording) -> Value {
    let mut groups: Vec<(&Note, Vec<String>)> = Vec::new();
    let mut places: HashMap<&Note, usize> = HashMap::new();
    for warning in warnings {
        let place = *places.entry(&warning.note).or_insert_with(|| {
            groups.push((&warning.note, Vec::new()));
            groups.len() - 1
        });
        groups[place]
            .1
            .extend(Some(full_name(&warning.member, &warning.joint)).filter(|name| !name.is_empty()));
    }
    groups.iter().map(|(note, names)| context! { text => wording.note(note), ..name_list(names) }).collect()
}

/// Each distinct set of safety factors, with the members or joints that have it.
fn safety_groups(project: &Project) -> Value {
    let mut groups: Vec<(Safety, Vec<String>)> = Vec::new();
    for member in &project.members {
        let is_uniform = member.joints.windows(2).all(|pair| pair[0].safety == pair[1].safety);
        for joint in member.joints.iter().take(if is_uniform { 1 } else { usize::MAX }) {
            let name = full_name(&member.name, if is_uniform { "" } else { &joint.name });
            match groups.iter_mut().find(|(safety, _)| *safety == joint.safety) {
                Some((_, names)) => names.push(name),
                None => groups.push((joint.safety, vec![name])),
            }
        }
    }
    let group = |(safety, names): &(Safety, Vec<String>)| context! { factors => Serde(safety), product => safety.product(), factor => safety.factor(), ..name_list(names) };
    groups.iter().map(group).collect()
}

fn axle_diagram(axles: &[Axle]) -> Value {
    let length = axles.last().map(|last| last.behind).unwrap_or_default();
    let listed = &axles[..axles.len().min(LISTED_AXLES)];
    let text = |value: f64| super::literal::short(value);
    context! {
        count => axles.len(),
        weight => gross_weight(axles).kn(),
        length => length.metres(),
        places => axles.iter().take(2000).map(|axle| if length.mm() > 0.0 { (axle.behind / length * 1e3).round() / 1e3 } else { 0.5 }).collect::<Value>(),
        loads => listed.iter().map(|axle| text(axle.load.kn())).collect::<Value>(),
        spacings => listed.windows(2).map(|pair| text((pair[1].behind - pair[0].behind).metres())).collect::<Value>(),
    }
}

fn loads(project: &Project, wording: &Wording) -> Value {
    let unit = |unit| context! { made_of => said(wording, &describe::load_unit(unit)), ..Value::from(Serde(Brief::of(unit))) };
    let vehicles = project.vehicles().into_iter().map(|vehicle| context! { name => &vehicle.name, weights => Serde(&vehicle.weights), diagram => axle_diagram(&vehicle.axles) });
    let cranes = project.cranes().into_iter().map(|crane| context! { name => &crane.name, lift_shares => Serde(&crane.lift_shares), diagram => axle_diagram(&crane.wheels) });
    context! {
        load_units => project.load_units.iter().map(unit).collect::<Value>(),
        vehicles => vehicles.collect::<Value>(),
        cranes => cranes.collect::<Value>(),
        periods => Serde(project.periods.iter().filter(|period| !period.name.is_empty()).collect::<Vec<_>>()),
    }
}

/// A load unit without its axles.
#[derive(serde::Serialize)]
struct Brief<'a> {
    name: &'a str,
    description: &'a str,
    kind: crate::model::load::Kind,
    frequency: f64,
    impact: f64,
    load_factor: f64,
    lane: Option<&'a str>,
    direction: Option<crate::model::load::Direction>,
    stops: Option<&'a [crate::model::load::Stop]>,
}

impl<'a> Brief<'a> {
    fn of(unit: &'a crate::model::load::LoadUnit) -> Self {
        Self {
            name: &unit.name,
            description: &unit.description,
            kind: unit.kind,
            frequency: unit.frequency,
            impact: unit.impact,
            load_factor: unit.load_factor,
            lane: unit.lane.as_deref(),
            direction: unit.traffic.as_ref().map(|traffic| traffic.direction),
            stops: unit.route.as_ref().map(|route| route.stops.as_slice()),
        }
    }
}

fn scenarios(calculation: &Calculation, wording: &Wording) -> Value {
    let joints = &calculation.assessment.joints;
    let variants = || {
        std::iter::once(&calculation.assessment)
            .chain(calculation.scenarios.iter().map(|scenario| &scenario.assessment))
    };
    let worst = |index: usize| {
        variants()
            .map(|assessment| &assessment.joints[index])
            .min_by(|a, b| a.severity(b))
            .unwrap_or(&joints[index])
    };
    let mut order: Vec<usize> =
        if calculation.scenarios.is_empty() { Vec::new() } else { (0..joints.len()).collect() };
    order.sort_by(|&a, &b| worst(a).severity(worst(b)));
    let row = |&index: &usize| {
        let standings: Vec<Standing> =
            variants().map(|assessment| (&assessment.joints[index]).into()).collect();
        context! { member => &joints[index].member, joint => &joints[index].joint, standings => Serde(standings) }
    };
    let scenario = |scenario: &crate::calculation::Scenario| {
        let changes = Serde(&scenario.changes[..scenario.changes.len().min(RULE_ROWS)]);
        let warnings = grouped(&scenario.assessment.warnings, wording);
        context! { name => &scenario.name, description => &scenario.description, changes, failing => scenario.assessment.failing(), warnings }
    };
    context! {
        scenarios => calculation.scenarios.iter().map(scenario).collect::<Value>(),
        scenario_rows => order.iter().take(RULE_ROWS).map(row).collect::<Value>(),
    }
}

fn studies(calculation: &Calculation) -> Value {
    let Calculation { project, assessment, .. } = calculation;
    let shortest = |result: &JointResult| {
        result
            .overall
            .rules
            .0
            .iter()
            .filter_map(|rule| rule.life_years)
            .map(|life| life.years())
            .fold(f64::INFINITY, f64::min)
    };
    let mut by_life: Vec<&JointResult> = assessment.joints.iter().collect();
    by_life.sort_by(|a, b| shortest(a).total_cmp(&shortest(b)));
    let rule_row = |result: &&JointResult| {
        context! { member => &result.member, joint => &result.joint, life_years => Serde(result.overall.outcome.life_years), rules => Serde(&result.overall.rules.0) }
    };
    let curve = |result: &crate::assess::study::CurveResult| context! { plot => Serde(figures::named_curve(&result.named)), ..Value::from(Serde(result)) };
    let crack = |(result, crack): (&JointResult, _)| context! { member => &result.member, joint => &result.joint, ..Value::from(Serde(crack)) };
    context! {
        rules => project.rules.iter().map(|rule| rule.name()).collect::<Value>(),
        rule_rows => by_life.iter().take(RULE_ROWS).map(rule_row).collect::<Value>(),
        curves => assessment.curves.iter().map(curve).collect::<Value>(),
        crack_ratios => Serde(&assessment.crack_ratios),
        low_cycle => Serde(&assessment.low_cycle),
        cracks => assessment.cracks_by_urgency().into_iter().take(LISTED_JOINTS).map(crack).collect::<Value>(),
    }
}

/// `own` are the joints whose sheets follow in the same file.
pub fn view(
    calculation: &Calculation,
    setting: &Setting<'_>,
    own: &[Chosen<'_>],
    volumes: &[&[Chosen<'_>]],
) -> Value {
    let (Calculation { project, assessment, inputs, .. }, wording) = (calculation, &*setting.wording);
    let joints = &assessment.joints;
    let joint_row = |index: usize| {
        row(&joints[index], own.binary_search_by_key(&index, |one| one.index).ok().map(|_| index))
    };
    let by_severity = |indexes: std::ops::Range<usize>| {
        let mut order: Vec<usize> = indexes.collect();
        order.sort_by(|&a, &b| joints[a].severity(&joints[b]));
        order
    };
    let is_abridged = joints.len() > LISTED_JOINTS;
    let mut first = 0;
    let members = project.members.iter().filter(|member| !member.joints.is_empty()).map(|member| {
        let range = first..first + member.joints.len();
        first = range.end;
        let (results, order) = (&joints[range.clone()], by_severity(range.clone()));
        let listed: Vec<usize> = if is_abridged {
            order.iter().copied().take(LISTED_JOINTS / 2 / project.members.len()).collect()
        } else {
            range.collect()
        };
        context! {
            name => &member.name,
            description => &member.description,
            count => results.len(),
            failing => results.iter().filter(|result| !result.passes()).count(),
            governing => joint_row(order[0]),
            plot => Serde(figures::along_member(results).filter(|_| !listed.is_empty())),
            rows => listed.into_iter().map(joint_row).collect::<Value>(),
        }
    });
    let volume = |(index, sheets): (usize, &&[Chosen<'_>])| {
        let name = |one: &Chosen<'_>| full_name(&one.result.member, &one.result.joint);
        context! { number => index + 2, file => volume_name(index + 2), first => sheets.first().map(name), last => sheets.last().map(name), count => sheets.len() }
    };
    let conditions = describe::conditions(calculation)
        .into_iter()
        .map(|(key, value)| context! { key, value => wording.note(&value) });
    let file = |file: &crate::input::loader::InputFile| context! { path => file.path.as_str(), size => file.size, sha256 => &file.sha256 };
    let front = context! {
        scenario => calculation.scenario.as_deref(),
        design_life => Serde(project.design_life),
        has_years => project.start_year.is_some(),
        count => joints.len(),
        failing => assessment.failing(),
        short_by_rule => joints.iter().filter(|result| result.passes() && result.is_short_by_a_rule()).count(),
        short_cracks => assessment.short_cracks(),
        governing => by_severity(0..joints.len()).into_iter().take(GOVERNING_ROWS).map(joint_row).collect::<Value>(),
        warnings => grouped(&assessment.warnings, wording),
        conditions => conditions.collect::<Value>(),
        safety => safety_groups(project),
        safety_reasons => Serde(&project.safety_reasons),
        assumptions => assessment.assumptions.iter().map(|note| note.key).collect::<Value>(),
        files => inputs.iter().take(LISTED_FILES).map(file).collect::<Value>(),
        file_count => inputs.len(),
        tables => Serde(&project.tables[..project.tables.len().min(LISTED_FILES)]),
        table_count => project.tables.len(),
        members => members.take(LISTED_JOINTS).collect::<Value>(),
        is_abridged,
        volumes => volumes.iter().enumerate().map(volume).collect::<Value>(),
    };
    minijinja::value::merge_maps([
        front,
        loads(project, wording),
        scenarios(calculation, wording),
        studies(calculation),
    ])
}
