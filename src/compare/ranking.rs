//! Several structures in order of urgency.

use serde::Serialize;

use crate::assess::brief::{Brief, Remaining};
use crate::assess::result::by_utilisation;
use crate::base::quantity::{Time, least};
use crate::calculation::Calculation;
use crate::codes::kit::standing::Verdict;

#[derive(Debug, Clone, Serialize)]
pub struct Ranked {
    /// Its path within the folder that was built.
    pub file: String,
    pub project: String,
    pub joints: usize,
    pub failing: usize,
    /// Those of its most used joint. The load ratio is that of the next two, and the remaining life is the least.
    pub member: String,
    pub joint: String,
    #[serde(flatten)]
    pub governing: Brief,
    pub load_ratio_member: String,
    pub load_ratio_joint: String,
    /// How many joints pass with a warning that is not accepted.
    pub joints_in_doubt: usize,
    pub shortest_life_years: Option<Time>,
    pub short_cracks: usize,
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Ranking {
    pub projects: Vec<Ranked>,
    /// The files that had errors.
    pub not_assessed: Vec<String>,
}

impl Ranking {
    /// As people read it. The JSON keeps its order by utilisation.
    pub fn by_load_ratio(&self) -> Self {
        let mut ranking = self.clone();
        ranking.projects.sort_by(|a, b| b.governing.load_ratio.total_cmp(&a.governing.load_ratio));
        ranking
    }

    /// A project without joints has no place in it.
    pub fn add(&mut self, file: String, calculation: &Calculation) {
        let (assessment, joints) = (&calculation.assessment, &calculation.assessment.joints);
        let key = |brief: &Brief| (brief.verdict == Verdict::Pass, brief.utilisation);
        let most_used = joints
            .iter()
            .map(|joint| (joint, Brief::from(joint)))
            .min_by(|a, b| by_utilisation(key(&a.1), key(&b.1)));
        let Some(((most_used, brief), governing)) = most_used.zip(assessment.governing()) else { return };
        let entry = Ranked {
            file,
            project: calculation.project.name.clone(),
            joints: joints.len(),
            failing: assessment.failing(),
            member: most_used.member.clone(),
            joint: most_used.joint.clone(),
            governing: Brief {
                load_ratio: governing.standing.load_ratio,
                remaining: Remaining::least(joints),
                ..brief
            },
            load_ratio_member: governing.member.clone(),
            load_ratio_joint: governing.joint.clone(),
            joints_in_doubt: assessment.in_doubt(),
            shortest_life_years: joints.iter().map(|joint| joint.standing.life_years).fold(None, least),
            short_cracks: assessment.short_cracks(),
        };
        let urgency = |ranked: &Ranked| (ranked.failing > 0, ranked.governing.utilisation);
        let at = self.projects.partition_point(|other| urgency(other) >= urgency(&entry));
        self.projects.insert(at, entry);
    }
}
