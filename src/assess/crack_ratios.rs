//! A damage rule's life over the crack-growth life, as Mori's section 5.1 compares them.

use serde::Serialize;

use super::result::JointResult;
use crate::base::numeric::total;
use crate::base::quantity::{Quantity, Time};
use crate::model::Project;
use crate::model::joint::Joint;
use crate::model::study::Rule;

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
        [crack] if joint.as_built().form.curve.is_some() && project.age().is_none() => {
            crack.life_years.filter(|life| life.is_positive())
        }
        _ => None,
    };
    let crack_lives: Vec<Option<Time>> = project.joints().zip(results).map(crack_life).collect();
    let of_rule = |(index, rule): (usize, &Rule)| {
        let ratio = |(result, crack_life): (&JointResult, &Option<Time>)| {
            Some(result.primary().checks[0].studies.rules.0.get(index)?.life_years? / (*crack_life)?)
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
