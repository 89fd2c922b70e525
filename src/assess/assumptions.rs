//! Where the Recommendations are silent the program chooses. A report states each choice that it relies on.

use super::joint::JointResult;
use crate::base::note::Note;
use crate::fatigue::corrections::{MeanStressRule, ThicknessRule};
use crate::mechanics::hot_spot::TubularForm;
use crate::mechanics::spectrum::Distribution;
use crate::model::Project;
use crate::model::joint::{Action, Declared, Joint, StressSource};
use crate::model::study::{CurveOrigin, Rule};

pub fn relied_on(project: &Project, results: &[JointResult]) -> Vec<Note> {
    let any_joint = |holds: &dyn Fn(&Joint) -> bool| project.joints().any(|(_, joint)| holds(joint));
    let checks = || results.iter().flat_map(JointResult::checks);
    let cracks = || results.iter().flat_map(|result| &result.cracks);
    let any_declared = |holds: &dyn Fn(&Declared) -> bool| {
        let is_it =
            |(_, action): &(usize, Action)| matches!(action, Action::Declared(declared) if holds(declared));
        any_joint(&|joint| {
            joint.stress.actions.iter().chain(joint.shear.iter().flat_map(|shear| &shear.actions)).any(is_it)
        })
    };
    let any_spectrum = |holds: &dyn Fn(Distribution) -> bool| {
        project.load_units.iter().filter_map(|unit| unit.spectrum.as_ref()?.distribution).any(holds)
            || any_declared(
                &|declared| matches!(declared.source, StressSource::Spectrum(form, _) if holds(form)),
            )
    };
    let by_category = |rule| checks().any(|check| check.joint_type.is_none() && check.thickness_rule == rule);
    let has_order_rule = any_joint(&|joint| !joint.sequences.is_empty())
        || project.rules.iter().any(|rule| matches!(rule, Rule::Henry));
    let gains_from_mean_stress = |rule| {
        matches!(
            rule,
            MeanStressRule::Compressive | MeanStressRule::MostlyCompressive | MeanStressRule::Cable
        )
    };

    let candidates = [
        ("assumption.scope", true),
        ("assumption.calendar", true),
        ("assumption.counted_alone", !results.is_empty()),
        ("assumption.yield_undeclared", checks().any(|check| check.yield_check.is_none())),
        ("assumption.yield", checks().any(|check| check.yield_check.is_some())),
        (
            "assumption.stress_ratio",
            checks()
                .any(|check| check.dead_stress.is_some() || gains_from_mean_stress(check.mean_stress_rule)),
        ),
        ("assumption.category_thickness", by_category(ThicknessRule::Thick)),
        ("assumption.no_thickness", by_category(ThicknessRule::Undeclared)),
        ("assumption.principal", any_joint(&|joint| joint.principal)),
        ("assumption.root", any_joint(&|joint| joint.root.is_some())),
        ("assumption.gate", any_declared(&|declared| declared.gate.is_some())),
        ("assumption.weibull", any_spectrum(&|form| matches!(form, Distribution::Weibull { .. }))),
        ("assumption.rayleigh", any_spectrum(&|form| matches!(form, Distribution::Rayleigh { .. }))),
        (
            "assumption.tubular",
            any_joint(&|joint| joint.hot_spot.as_ref().is_some_and(|spot| spot.tubular.is_some())),
        ),
        (
            "assumption.tubular_k1",
            any_joint(&|joint| {
                joint
                    .hot_spot
                    .as_ref()
                    .and_then(|spot| spot.tubular)
                    .is_some_and(|node| node.form == TubularForm::K1)
            }),
        ),
        (
            "assumption.tubular_k2",
            any_joint(&|joint| {
                joint
                    .hot_spot
                    .as_ref()
                    .and_then(|spot| spot.tubular)
                    .is_some_and(|node| node.form == TubularForm::K2)
            }),
        ),
        ("assumption.growth", project.periods.iter().any(|period| period.growth != 0.0)),
        ("assumption.standard_vehicles", project.vehicles().iter().any(|vehicle| vehicle.standard)),
        (
            "assumption.other_codes",
            any_joint(&|joint| joint.compare.iter().any(|curve| curve.origin == CurveOrigin::OtherCode)),
        ),
        ("assumption.henry", has_order_rule),
        ("assumption.crack", cracks().next().is_some()),
        ("assumption.surface_crack", cracks().any(|crack| crack.half_length.is_some())),
        ("assumption.flaws", cracks().any(|crack| crack.flaws > 1)),
    ];
    candidates.into_iter().filter(|(_, relied_on)| *relied_on).map(|(key, _)| Note::new(key)).collect()
}
