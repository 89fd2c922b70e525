//! Calculations set against each other: before and after a change, and several structures ranked.

pub mod joints;
pub mod permit;
pub mod ranking;
mod transport;

use serde::Serialize;

use crate::calculation::Calculation;
use crate::language::changes::{self, Data, InputChange};

#[derive(Debug, Clone, Serialize)]
pub struct Side {
    pub project: String,
    pub file: String,
    pub scenario: Option<String>,
    pub date: String,
    pub joints: usize,
    pub failing: usize,
    /// The codes that it is checked to.
    pub codes: Vec<&'static str>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Changes {
    pub old: Side,
    pub new: Side,
    pub inputs: Vec<InputChange>,
    pub details: Vec<joints::JointChange>,
}

impl Changes {
    /// As people read it. The JSON keeps its order by utilisation.
    pub fn by_load_ratio(&self) -> Self {
        Self { details: joints::by_load_ratio(&self.details), ..self.clone() }
    }

    pub fn between(old: &Calculation, new: &Calculation) -> Self {
        let side = |calculation: &Calculation| Side {
            project: calculation.project.name.clone(),
            file: calculation.file.to_string(),
            scenario: calculation.scenario.clone(),
            date: calculation.project.document.date.clone(),
            joints: calculation.assessment.joints.len(),
            failing: calculation.assessment.failing(),
            codes: calculation.assessment.codes().iter().map(|code| code.name).collect(),
        };
        let mut changed = changes::of_trees(&old.tree, &new.tree);
        changed.extend(changes::of_data(&data(old), &data(new)));
        Self {
            old: side(old),
            new: side(new),
            inputs: changed,
            details: joints::changes(&old.assessment.joints, &new.assessment.joints),
        }
    }
}

fn data(calculation: &Calculation) -> Data<'_> {
    Data { project_file: &calculation.file, inputs: &calculation.inputs, tables: &calculation.project.tables }
}
