//! Which joints each warning bears on, and which warnings the engineer has accepted.

use std::collections::{BTreeSet, HashMap};

use super::result::JointResult;
use crate::base::note::{Argument, Reach, Warning};
use crate::input::text::plain;
use crate::model::joint::Joint;
use crate::model::load::LoadUnit;
use crate::model::{Acceptance, Member, Project};

/// Marks the joints and the warnings. Returns, for each acceptance, how many warnings it covers.
pub fn settle(project: &Project, warnings: &mut [Warning], results: &mut [JointResult]) -> Vec<usize> {
    let joints: Vec<(&Member, &Joint)> = project.joints().collect();
    let places: HashMap<(&str, &str), usize> =
        joints.iter().enumerate().map(|(at, (member, joint))| ((&*member.name, &*joint.name), at)).collect();
    let mut by_owner: HashMap<(&str, &str), Vec<usize>> = HashMap::new();
    for (index, acceptance) in project.acceptances.iter().enumerate() {
        by_owner.entry((&acceptance.member, &acceptance.joint)).or_default().push(index);
    }
    let acceptance_for = |warning: &Warning, member: &str, joint: &str, rule: Option<&str>| {
        let nearest_first = [(member, joint), (member, rule.unwrap_or(joint)), (member, ""), ("", "")]
            .into_iter()
            .filter_map(|owner| by_owner.get(&owner));
        nearest_first.flatten().copied().find(|&index| covers(&project.acceptances[index], warning))
    };

    let mut uses = vec![0; project.acceptances.len()];
    for warning in warnings {
        let reached: Vec<usize> = match places.get(&(&*warning.member, &*warning.joint)) {
            Some(&own) => vec![own],
            None => (0..joints.len()).filter(|&at| reaches(project, warning, joints[at])).collect(),
        };
        let mut found = Vec::new();
        for &at in &reached {
            let accepted =
                acceptance_for(warning, &joints[at].0.name, &joints[at].1.name, joints[at].1.rule.as_deref());
            let doubts = &mut results[at].doubts;
            let codes = if accepted.is_some() { &mut doubts.accepted } else { &mut doubts.open };
            if !codes.contains(&warning.note.code()) {
                codes.push(warning.note.code());
            }
            found.push(accepted);
        }
        if reached.is_empty() {
            found.push(acceptance_for(warning, &warning.member, "", None));
        }
        let distinct: BTreeSet<usize> = found.iter().flatten().copied().collect();
        distinct.into_iter().for_each(|acceptance| uses[acceptance] += 1);
        if found.iter().all(Option::is_some) {
            warning.accepted = found[0].map(|acceptance| project.acceptances[acceptance].reason.clone());
        }
    }
    uses
}

fn covers(acceptance: &Acceptance, warning: &Warning) -> bool {
    let mentions = |name: &String| {
        let is_it = |text: &String| plain(text) == plain(name);
        warning
            .note
            .arguments
            .iter()
            .any(|(_, argument)| matches!(argument, Argument::Text(text) if is_it(text)))
    };
    acceptance.code == warning.note.code() && acceptance.about.as_ref().is_none_or(mentions)
}

fn reaches(project: &Project, warning: &Warning, (member, joint): (&Member, &Joint)) -> bool {
    let any_unit = |holds: &dyn Fn(&LoadUnit) -> bool| {
        joint
            .channels()
            .flat_map(|channel| &channel.actions)
            .any(|(unit, _)| holds(&project.load_units[*unit]))
    };
    match &warning.reach {
        Reach::Named => warning.member.is_empty() || warning.member == member.name,
        Reach::LoadUnit(name) => any_unit(&|unit| unit.name == *name),
        Reach::Vehicle(name) => any_unit(&|unit| {
            unit.vehicles().any(|vehicle| vehicle.name == *name)
                || unit.recorded.as_ref().is_some_and(|own| own.name == *name)
        }),
        Reach::Curve(name) => {
            joint.states.iter().filter_map(|state| state.form.curve.as_ref()).any(|curve| curve.name == *name)
        }
        Reach::NoJoint => false,
    }
}
