//! A project read and assessed, with its scenarios: all that the outputs are made from.

use std::collections::{HashMap, HashSet};

use crate::assess::result::JointResult;
use crate::assess::{self, Assessment};
use crate::base::diagnostic::Error;
use crate::base::note::{Note, Reach, Warning};
use crate::cycles::recorded;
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
    pub project: Project,
    /// Its warnings are those that the project lacks.
    pub assessment: Assessment,
}

impl Scenario {
    /// `known` are the warnings that the project has as it stands.
    fn beside(
        main: &Variant,
        as_it_stands: &Assessment,
        known: &HashSet<(&Note, &str, &str)>,
        mut variant: Variant,
    ) -> Result<Self, Error> {
        let name = variant.scenario.unwrap_or_default();
        let within = |error: Error| error.within(&format!("scenario `{name}`"));
        assess::places::keep_worst(&mut variant.project, &mut variant.classed).map_err(within)?;
        // Most often it changes a member's default that every joint overrides.
        let changes_nothing = |joints: &[JointResult]| {
            let is_idle = !joints.is_empty()
                && joints.len() == as_it_stands.joints.len()
                && joints.iter().zip(&as_it_stands.joints).all(|(own, other)| own.is_same_as(other));
            let span = variant.span.as_ref().filter(|_| is_idle && as_it_stands.low_cycle.is_empty())?;
            Some(Warning {
                reach: Reach::NoJoint,
                ..Warning::new(Note::new("warning.scenario_idle"), span, "", "")
            })
        };
        let mut assessment =
            assess::assess(&variant.project, &variant.classed, changes_nothing).map_err(within)?;
        assessment.warnings.retain(|warning| !known.contains(&warning.identity()));
        Ok(Self {
            name,
            description: variant.description,
            changes: changes::of_trees(&main.tree, &variant.tree),
            project: variant.project,
            assessment,
        })
    }
}

impl Calculation {
    /// Each joint as it stands and in each scenario. A scenario that changes a rule has other joints.
    pub(crate) fn joints_by_scenario(&self) -> Vec<Vec<Option<&JointResult>>> {
        let all = std::iter::once(&self.assessment).chain(self.scenarios.iter().map(|own| &own.assessment));
        let (mut rows, mut places) = (Vec::<Vec<Option<&JointResult>>>::new(), HashMap::new());
        for (column, result) in
            all.enumerate().flat_map(|(column, own)| own.joints.iter().map(move |result| (column, result)))
        {
            let row = *places.entry((&result.member, &result.joint)).or_insert_with(|| {
                rows.push(vec![None; self.scenarios.len() + 1]);
                rows.len() - 1
            });
            rows[row][column] = Some(result);
        }
        rows
    }

    /// How many warnings of the project and its scenarios are not accepted.
    pub(crate) fn open_warnings(&self) -> usize {
        let scenarios = self.scenarios.iter().map(|scenario| &scenario.assessment);
        std::iter::once(&self.assessment).chain(scenarios).flat_map(Assessment::open_warnings).count()
    }

    pub(crate) fn run(loader: &Loader, scenario: Option<&str>) -> Result<Self, Error> {
        Self::of(read::read(loader, scenario)?, loader)
    }

    pub(crate) fn of(Reading { mut main, mut scenarios }: Reading, loader: &Loader) -> Result<Self, Error> {
        let variants = std::iter::once(&mut main).chain(&mut scenarios);
        records::long::count(variants.map(|variant| &mut variant.project).collect(), loader)?;
        recorded::count_all(
            std::iter::once(&mut main).chain(&mut scenarios).map(|variant| &mut variant.project).collect(),
        );
        assess::places::keep_worst(&mut main.project, &mut main.classed)?;
        let assessment = assess::assess(&main.project, &main.classed, |_| None)?;
        let known: HashSet<_> = assessment.warnings.iter().map(Warning::identity).collect();
        let scenarios =
            scenarios.into_iter().map(|variant| Scenario::beside(&main, &assessment, &known, variant));
        let scenarios: Vec<Scenario> = scenarios.collect::<Result<_, Error>>()?;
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
