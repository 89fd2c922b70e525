//! A project read and assessed, with its scenarios: all that the outputs are made from.

use crate::assess::{self, Assessment};
use crate::base::diagnostic::Error;
use crate::input::loader::{InputFile, Loader};
use crate::input::path::InputPath;
use crate::language::changes::{self, InputChange};
use crate::language::syntax::Block;
use crate::model::Project;
use crate::read::{self, Reading, Variant};
use crate::records;

/// A project with its results.
#[derive(Debug)]
#[non_exhaustive]
pub struct Calculation {
    pub(crate) file: InputPath,
    /// The scenario that was chosen in place of the project as it stands.
    pub(crate) scenario: Option<String>,
    pub(crate) project: Project,
    pub(crate) tree: Block,
    pub(crate) assessment: Assessment,
    pub(crate) scenarios: Vec<Scenario>,
    pub(crate) inputs: Vec<InputFile>,
}

#[derive(Debug)]
pub struct Scenario {
    pub name: String,
    pub description: String,
    pub changes: Vec<InputChange>,
    /// Its joints are the project's, in the same order. Its warnings are those that the project lacks.
    pub assessment: Assessment,
}

impl Calculation {
    pub(crate) fn run(loader: &Loader, scenario: Option<&str>) -> Result<Self, Error> {
        let Reading { mut main, mut scenarios } = read::read(loader, scenario)?;
        let variants = std::iter::once(&mut main).chain(&mut scenarios);
        records::count(variants.map(|variant| &mut variant.project).collect(), loader)?;
        let assessment = assess::assess(&main.project)?;
        let known: std::collections::HashSet<_> =
            assessment.warnings.iter().map(|warning| warning.identity()).collect();
        let beside = |variant: Variant| {
            let name = variant.scenario.unwrap_or_default();
            let mut assessment = assess::assess(&variant.project)
                .map_err(|error| error.within(&format!("scenario `{name}`")))?;
            assessment.warnings.retain(|warning| !known.contains(&warning.identity()));
            Ok(Scenario {
                name,
                description: variant.description,
                changes: changes::of_trees(&main.tree, &variant.tree),
                assessment,
            })
        };
        let scenarios = scenarios.into_iter().map(beside).collect::<Result<_, Error>>()?;
        let Variant { scenario, project, tree, .. } = main;
        Ok(Self {
            file: loader.project().clone(),
            scenario,
            project,
            tree,
            assessment,
            scenarios,
            inputs: loader.files(),
        })
    }
}
