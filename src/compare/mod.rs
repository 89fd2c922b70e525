//! Calculations set against each other: before and after a change, and several structures ranked.

pub mod joints;
pub mod ranking;

use serde::Serialize;

use crate::calculation::Calculation;
use crate::language::changes::{self, Data, InputChange};

#[derive(Debug, Serialize)]
pub struct Side {
    pub project: String,
    pub file: String,
    pub scenario: Option<String>,
    pub date: String,
    pub joints: usize,
    pub failing: usize,
}

#[derive(Debug, Serialize)]
pub struct Changes {
    pub old: Side,
    pub new: Side,
    pub inputs: Vec<InputChange>,
    pub details: Vec<joints::JointChange>,
}

impl Changes {
    pub fn between(old: &Calculation, new: &Calculation) -> Self {
        let side = |calculation: &Calculation| Side {
            project: calculation.project.name.clone(),
            file: calculation.file.to_string(),
            scenario: calculation.scenario.clone(),
            date: calculation.project.document.date.clone(),
            joints: calculation.assessment.joints.len(),
            failing: calculation.assessment.failing(),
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
