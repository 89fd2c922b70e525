//! Where a code is silent the program chooses. A report states each choice that it relies on.

use super::crack::result::CrackResult;
use super::result::JointResult;
use crate::base::note::Note;
use crate::codes::is_jssc;
use crate::mechanics::hot_spot::TubularForm;
use crate::mechanics::section::Section;
use crate::mechanics::spectrum::Distribution;
use crate::model::Project;
use crate::model::joint::{Joint, State};
use crate::model::stress::{Declared, StressSource};
use crate::model::structure::{Roadway, Structure};
use crate::model::study::{CurveOrigin, Rule};

pub fn relied_on(project: &Project, results: &[JointResult]) -> Vec<Note> {
    let has_jssc = results.first().is_none_or(|result| is_jssc(result.primary().code));
    let mut keys =
        vec![if has_jssc { "assumption.scope" } else { "assumption.fatigue_alone" }, "assumption.calendar"];
    let of_codes = results
        .iter()
        .flat_map(JointResult::checks)
        .flat_map(|own| own.check.working.assumptions(&own.check));
    for key in of_codes {
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    let candidates =
        [of_structures(project), of_joints(project), of_loads(project), of_cracks(results)].concat();
    keys.extend(candidates.into_iter().filter(|(_, is_relied_on)| *is_relied_on).map(|(key, _)| key));
    keys.into_iter().map(Note::new).collect()
}

type Candidates = Vec<(&'static str, bool)>;

fn of_structures(project: &Project) -> Candidates {
    let any = |holds: &dyn Fn(&Structure) -> bool| project.structures.iter().any(|own| holds(own));
    let any_section =
        |holds: &dyn Fn(&Section) -> bool| any(&|own| own.layout().sections().any(|section| holds(section)));
    let mut roadways = project
        .joints()
        .flat_map(|(_, joint)| joint.channels())
        .flat_map(|channel| &channel.lines)
        .filter_map(|line| line.roadway.as_ref());
    vec![
        ("assumption.grillage", any(&Structure::is_deck)),
        ("assumption.slab", any_section(&|section| section.composite.is_some())),
        ("assumption.box", any_section(&|section| section.web_spacing().is_some())),
        ("assumption.dead_stages", any(&|own| own.layout().has_dead_load())),
        ("assumption.worst_place", project.joints().any(|(_, joint)| joint.search.is_some())),
        ("assumption.surface", roadways.any(|(roadway, _)| matches!(roadway, Roadway::Surface { .. }))),
    ]
}

fn of_joints(project: &Project) -> Candidates {
    let any_joint = |holds: &dyn Fn(&Joint) -> bool| project.joints().any(|(_, joint)| holds(joint));
    let any_state = |holds: &dyn Fn(&State) -> bool| any_joint(&|joint| joint.states.iter().any(holds));
    let tubular = |state: &State| state.form.hot_spot.as_ref()?.tubular.map(|node| node.form);
    let has_henry = project.rules.iter().any(|rule| matches!(rule, Rule::Henry));
    vec![
        ("assumption.yield_undeclared", any_state(&|state| state.yield_stress.is_none())),
        ("assumption.yield", any_state(&|state| state.yield_stress.is_some())),
        ("assumption.worst_plane", any_state(&|state| state.principal)),
        ("assumption.root", any_state(&|state| state.form.root.is_some())),
        ("assumption.repair", any_joint(&Joint::is_repaired)),
        ("assumption.tubular", any_state(&|state| tubular(state).is_some())),
        ("assumption.tubular_k1", any_state(&|state| tubular(state) == Some(TubularForm::K1))),
        ("assumption.tubular_k2", any_state(&|state| tubular(state) == Some(TubularForm::K2))),
        (
            "assumption.fitted_limit",
            any_state(&|state| state.form.curve.as_ref().is_some_and(|curve| curve.fit.is_some())),
        ),
        (
            "assumption.other_codes",
            any_joint(&|joint| joint.compare.iter().any(|curve| curve.origin == CurveOrigin::OtherCode)),
        ),
        ("assumption.henry", has_henry || any_joint(&|joint| !joint.sequences.is_empty())),
    ]
}

fn of_loads(project: &Project) -> Candidates {
    let any_declared = |holds: &dyn Fn(&Declared) -> bool| {
        project.joints().flat_map(|(_, joint)| joint.declared()).any(|(_, declared)| holds(declared))
    };
    let any_spectrum = |holds: &dyn Fn(Distribution) -> bool| {
        project.load_units.iter().filter_map(|unit| unit.spectrum.as_ref()?.distribution).any(holds)
            || any_declared(
                &|declared| matches!(declared.source, StressSource::Spectrum(form, _) if holds(form)),
            )
    };
    vec![
        ("assumption.gate", any_declared(&|declared| declared.gate.is_some())),
        ("assumption.weibull", any_spectrum(&|form| matches!(form, Distribution::Weibull { .. }))),
        ("assumption.rayleigh", any_spectrum(&|form| matches!(form, Distribution::Rayleigh { .. }))),
        ("assumption.traffic_record", project.traffic_records().iter().any(|record| record.summary.is_timed)),
        ("assumption.traffic_alone", project.traffic_records().iter().any(|record| !record.summary.is_timed)),
        ("assumption.growth", project.periods.iter().any(|period| period.growth != 0.0)),
        ("assumption.standard_vehicles", project.vehicles().iter().any(|vehicle| vehicle.standard)),
    ]
}

fn of_cracks(results: &[JointResult]) -> Candidates {
    let any =
        |holds: &dyn Fn(&CrackResult) -> bool| results.iter().flat_map(|result| &result.cracks).any(holds);
    vec![
        ("assumption.crack", any(&|_| true)),
        ("assumption.found_crack", any(&|crack| crack.found)),
        ("assumption.surface_crack", any(&|crack| crack.half_length.is_some())),
        (
            "assumption.edge_crack",
            any(&|crack| !crack.restrained && crack.growth.iter().any(|step| step.shape == "edge")),
        ),
        ("assumption.flaws", any(&|crack| crack.flaws > 1)),
    ]
}
