//! A project read and assessed, with its scenarios: all that the outputs are made from.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use crate::assess::brief::{Brief, Headline, NamedBrief};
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
use crate::read::{Reading, Variant};
use crate::records::long::Counts;

/// Scenarios are read and counted together up to this weight, in joints. Beyond it in all, only their briefs are kept.
const HELD_WEIGHT: usize = 30_000;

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
    pub headline: Headline,
    pub joints: Vec<NamedBrief>,
    /// Those that the project lacks.
    pub warnings: Vec<Warning>,
    /// `None` for the later scenarios of a large project.
    pub whole: Option<(Project, Assessment)>,
}

/// One joint as it stands and in each scenario. A scenario that changes a rule may lack it.
pub struct Compared<'a> {
    pub member: &'a str,
    pub joint: &'a str,
    pub briefs: Vec<Option<Cow<'a, Brief>>>,
}

impl Scenario {
    /// `known` are the warnings that the project has as it stands.
    fn beside(
        main: &Variant,
        as_it_stands: &Assessment,
        known: &HashSet<(&Note, &str, &str)>,
        mut variant: Variant,
        is_kept_whole: bool,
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
            headline: assessment.headline(),
            joints: assessment.joints.iter().map(NamedBrief::from).collect(),
            warnings: std::mem::take(&mut assessment.warnings),
            whole: is_kept_whole.then_some((variant.project, assessment)),
        })
    }
}

impl Calculation {
    pub(crate) fn joints_by_scenario(&self) -> Vec<Compared<'_>> {
        let own =
            self.assessment.joints.iter().map(|own| (0, &own.member, &own.joint, Cow::Owned(own.into())));
        let of_scenarios = (1..).zip(&self.scenarios).flat_map(|(column, scenario)| {
            scenario
                .joints
                .iter()
                .map(move |own| (column, &own.member, &own.joint, Cow::Borrowed(&own.brief)))
        });
        let (mut rows, mut places) = (Vec::new(), HashMap::new());
        for (column, member, joint, brief) in own.chain(of_scenarios) {
            let row = *places.entry((member, joint)).or_insert_with(|| {
                rows.push(Compared { member, joint, briefs: vec![None; self.scenarios.len() + 1] });
                rows.len() - 1
            });
            rows[row].briefs[column] = Some(brief);
        }
        rows
    }

    /// How many warnings of the project and its scenarios are not accepted.
    pub(crate) fn open_warnings(&self) -> usize {
        let of_scenarios = self.scenarios.iter().flat_map(|scenario| &scenario.warnings);
        self.assessment.warnings.iter().chain(of_scenarios).filter(|own| own.accepted.is_none()).count()
    }

    pub(crate) fn run(loader: &Loader, scenario: Option<&str>) -> Result<Self, Error> {
        let (mut main, mut reading) = Reading::start(loader, scenario)?;
        let (mut batch, mut counts) = (reading.next_scenarios(HELD_WEIGHT)?, Counts::default());
        count_cycles(std::iter::once(&mut main).chain(&mut batch), &mut counts, loader)?;
        let assessment = assess_main(&mut main)?;
        let known: HashSet<_> = assessment.warnings.iter().map(Warning::identity).collect();
        let (mut scenarios, mut held) = (Vec::new(), 0);
        while !batch.is_empty() {
            let with_choice = |variant: Variant| {
                held += variant.weight;
                (variant, held <= HELD_WEIGHT)
            };
            let chosen: Vec<(Variant, bool)> = batch.into_iter().map(with_choice).collect();
            let outcomes: Vec<_> = chosen
                .into_par_iter()
                .map(|(variant, is_kept)| Scenario::beside(&main, &assessment, &known, variant, is_kept))
                .collect();
            scenarios.extend(outcomes.into_iter().collect::<Result<Vec<_>, _>>()?);
            batch = reading.next_scenarios(HELD_WEIGHT)?;
            count_cycles(batch.iter_mut(), &mut counts, loader)?;
        }
        Ok(Self::new(main, assessment, scenarios, loader))
    }

    /// Of a project that has been read, without its scenarios.
    pub(crate) fn of(mut main: Variant, loader: &Loader) -> Result<Self, Error> {
        count_cycles(std::iter::once(&mut main), &mut Counts::default(), loader)?;
        let assessment = assess_main(&mut main)?;
        Ok(Self::new(main, assessment, Vec::new(), loader))
    }

    fn new(main: Variant, assessment: Assessment, scenarios: Vec<Scenario>, loader: &Loader) -> Self {
        let Variant { scenario, project, tree, .. } = main;
        let (file, inputs) = (loader.project().clone(), loader.files());
        Self { file, scenario, project, tree, assessment, scenarios, inputs }
    }
}

/// Long records and recorded traffic are gone through once for all these variants.
fn count_cycles<'v>(
    variants: impl Iterator<Item = &'v mut Variant>,
    counts: &mut Counts,
    loader: &Loader,
) -> Result<(), Error> {
    let mut projects: Vec<&mut Project> = variants.map(|variant| &mut variant.project).collect();
    counts.fill(&mut projects, loader)?;
    recorded::count_all(projects);
    Ok(())
}

fn assess_main(main: &mut Variant) -> Result<Assessment, Error> {
    assess::places::keep_worst(&mut main.project, &mut main.classed)?;
    assess::assess(&main.project, &main.classed, |_| None)
}
