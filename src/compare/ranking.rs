//! Several structures in order of urgency.

use serde::Serialize;

use super::joints::Standing;
use crate::assess::check::least;
use crate::base::quantity::Time;
use crate::calculation::Calculation;

#[derive(Debug, Serialize)]
pub struct Ranked {
    /// Its path within the folder that was built.
    pub file: String,
    pub project: String,
    pub joints: usize,
    pub failing: usize,
    /// Those of its governing joint.
    pub member: String,
    pub joint: String,
    #[serde(flatten)]
    pub governing: Standing,
    pub shortest_life_years: Option<Time>,
    pub short_cracks: usize,
}

#[derive(Debug, Default, Serialize)]
pub struct Ranking {
    pub projects: Vec<Ranked>,
    /// The files that had errors.
    pub not_assessed: Vec<String>,
}

impl Ranking {
    /// A project without joints has no place in it.
    pub fn add(&mut self, file: String, calculation: &Calculation) {
        let joints = &calculation.assessment.joints;
        let Some(governing) = calculation.assessment.governing() else { return };
        let entry = Ranked {
            file,
            project: calculation.project.name.clone(),
            joints: joints.len(),
            failing: calculation.assessment.failing(),
            member: governing.member.clone(),
            joint: governing.joint.clone(),
            governing: governing.into(),
            shortest_life_years: joints
                .iter()
                .map(|joint| joint.overall.outcome.life_years)
                .fold(None, least),
            short_cracks: calculation.assessment.short_cracks(),
        };
        let urgency = |ranked: &Ranked| (ranked.failing > 0, ranked.governing.utilisation);
        let at = self.projects.partition_point(|other| urgency(other) >= urgency(&entry));
        self.projects.insert(at, entry);
    }
}
