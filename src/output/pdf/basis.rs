//! What the templates are given for the design basis: the loads, and each code's conditions.

use std::collections::HashMap;

use minijinja::value::Serde;
use minijinja::{Value, context};

use crate::assess::Assessment;
use crate::assess::result::JointResult;
use crate::base::wording::Wording;
use crate::codes::kit::check::Setting;
use crate::mechanics::vehicle::{Axle, gross_weight};
use crate::model::Project;
use crate::model::load::{Direction, Kind, LoadUnit, Stop};
use crate::model::traffic::TrafficRecord;
use crate::output::{describe, figures, numbers};

const NAMES_IN_A_LIST: usize = 24;
const LISTED_AXLES: usize = 240;

pub fn full_name(member: &str, joint: &str) -> String {
    if joint.is_empty() { member.to_owned() } else { format!("{member} / {joint}") }
}

/// Some names, and how many more there are.
pub fn name_list(names: &[String]) -> Value {
    context! { names => names[..names.len().min(NAMES_IN_A_LIST)].join(", "), more => names.len().saturating_sub(NAMES_IN_A_LIST) }
}

/// Each distinct set of conditions under the code at one place among the chosen, with the members or joints that have it.
pub fn conditions(assessment: &Assessment, code: usize, wording: &Wording) -> Vec<Value> {
    type Conditions = Vec<(&'static str, Setting)>;
    let of_joint = |result: &JointResult| result.codes[code].checks[0].check.working.conditions();
    let mut groups: Vec<(Conditions, Vec<String>)> = Vec::new();
    let mut places: HashMap<String, usize> = HashMap::new();
    for member in assessment.joints.chunk_by(|a, b| a.member == b.member) {
        let all: Vec<Conditions> = member.iter().map(of_joint).collect();
        let is_uniform = all.windows(2).all(|pair| pair[0] == pair[1]);
        for (result, conditions) in member.iter().zip(all).take(if is_uniform { 1 } else { usize::MAX }) {
            let name = full_name(&result.member, if is_uniform { "" } else { &result.joint });
            // Numbers cannot be keys, but their text can.
            let place = *places.entry(format!("{conditions:?}")).or_insert_with(|| {
                groups.push((conditions, Vec::new()));
                groups.len() - 1
            });
            groups[place].1.push(name);
        }
    }
    let value = |setting: &Setting| match setting {
        Setting::Number(number) => Value::from(*number),
        Setting::Words(note) => super::filters::sentence(wording, note),
    };
    let group = |(conditions, names): &(Conditions, Vec<String>)| {
        let items = conditions.iter().map(|(key, setting)| context! { key => *key, value => value(setting) });
        let by_name = Value::from_pairs(
            conditions.iter().map(|(key, setting)| (key.rsplit('.').next().unwrap_or(key), value(setting))),
        );
        context! { items => items.collect::<Value>(), factors => by_name.clone(), ..minijinja::value::merge_maps([by_name, name_list(names)]) }
    };
    groups.iter().map(group).collect()
}

pub fn axle_diagram(axles: &[Axle]) -> Value {
    let length = axles.last().map(|last| last.behind).unwrap_or_default();
    let listed = &axles[..axles.len().min(LISTED_AXLES)];
    let text = |value: f64| numbers::short(value);
    context! {
        count => axles.len(),
        weight => gross_weight(axles).kn(),
        length => length.metres(),
        places => axles.iter().take(2000).map(|axle| if length.mm() > 0.0 { (axle.behind / length * 1e3).round() / 1e3 } else { 0.5 }).collect::<Value>(),
        loads => listed.iter().map(|axle| text(axle.load.kn())).collect::<Value>(),
        spacings => listed.windows(2).map(|pair| text((pair[1].behind - pair[0].behind).metres())).collect::<Value>(),
    }
}

pub fn loads(project: &Project, wording: &Wording) -> Value {
    let unit = |unit| context! { made_of => wording.list(&describe::load_unit(unit)), ..Value::from(Serde(Unit::of(unit))) };
    let vehicles = project.vehicles().into_iter().map(|vehicle| context! { name => &vehicle.name, weights => Serde(&vehicle.weights), diagram => axle_diagram(&vehicle.axles) });
    let record = |record: &TrafficRecord| {
        let (duration, plot) =
            (wording.note(&describe::time(record.duration)), Serde(figures::weights(&record.summary)));
        context! { duration, plot, ..Value::from(Serde(record)) }
    };
    let cranes = project.cranes().into_iter().map(|crane| context! { name => &crane.name, lift_shares => Serde(&crane.lift_shares), diagram => axle_diagram(&crane.wheels) });
    context! {
        load_units => project.load_units.iter().map(unit).collect::<Value>(),
        vehicles => vehicles.collect::<Value>(),
        traffic_records => project.traffic_records().into_iter().map(record).collect::<Value>(),
        cranes => cranes.collect::<Value>(),
        periods => Serde(project.periods.iter().filter(|period| !period.name.is_empty()).collect::<Vec<_>>()),
    }
}

/// A load unit without its axles.
#[derive(serde::Serialize)]
struct Unit<'a> {
    name: &'a str,
    description: &'a str,
    kind: Kind,
    frequency: f64,
    impact: f64,
    load_factor: f64,
    lane: Option<&'a str>,
    direction: Option<Direction>,
    stops: Option<&'a [Stop]>,
}

impl<'a> Unit<'a> {
    fn of(unit: &'a LoadUnit) -> Self {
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
