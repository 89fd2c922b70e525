//! From the syntax tree to the checked model, with one module for each kind of block.
//!
//! `schema` checks the tree's names, the readers take its values, and anything that no reader took is an
//! error: nothing is ignored.

mod channel;
mod codes;
mod crack;
mod curve;
mod declarations;
mod document;
mod form;
mod frequency;
mod girder;
mod hot_spot;
mod influence;
mod joint;
mod lane;
mod library;
mod load_unit;
mod member;
mod period;
mod project;
mod reasons;
mod record;
mod rule;
mod schema;
mod section;
mod section_property;
mod site;
mod slips;
mod spectrum;
mod stress;
mod structure;
mod study;
mod surface;
mod traffic_record;
mod vehicle;
pub mod vehicle_file;

use std::collections::VecDeque;

use rayon::prelude::*;

use crate::base::diagnostic::{Diagnostic, Error, Fault, Span, suggest};
use crate::base::limits;
use crate::base::note::Warning;
use crate::codes::CODES;
use crate::codes::kit::code::Classed;
use crate::input::column_source::TableUse;
use crate::input::loader::Loader;
use crate::input::table::shelf::Shelf;
use crate::input::traffic::Garage;
use crate::language::context::{Context, Found, Holding};
use crate::language::syntax::Block;
use crate::language::{include, keywords, scenario, schedule};
use crate::model::Project;

/// A project as one scenario, or none, leaves it.
#[derive(Debug)]
pub struct Variant {
    pub scenario: Option<String>,
    pub description: String,
    /// Where the scenario is declared.
    pub span: Option<Span>,
    pub project: Project,
    /// For each joint, its details under the chosen codes.
    pub classed: Vec<Vec<Classed>>,
    pub tree: Block,
    /// About how much memory it takes, counted in joints.
    pub weight: usize,
}

/// So many samples of a record take as much memory as a joint.
const SAMPLES_IN_A_JOINT: usize = 2_000;

/// A project's files, from which its scenarios are read a few at a time: all at once, they may not fit into memory.
pub struct Reading<'a> {
    shelf: Shelf<'a>,
    garage: Garage,
    schedules: (Vec<TableUse>, Vec<Warning>),
    /// As no reader has marked it.
    tree: Option<Block>,
    waiting: VecDeque<Block>,
}

impl<'a> Reading<'a> {
    /// Reads the project as it stands, or one scenario in its place, which then leaves no others to read.
    pub fn start(loader: &'a Loader, chosen: Option<&str>) -> Result<(Variant, Self), Error> {
        let mut errors = Vec::new();
        let mut tree = include::read_tree(loader, &mut errors)?;
        let scenarios = tree.take_blocks("scenario");
        if let Some(one_more) = scenarios.get(limits::SCENARIOS) {
            let cause = format!("there are more scenarios than the limit of {}", limits::SCENARIOS);
            return Err(Error::sorted(vec![
                Fault::new(cause, "keep the others in another project").at(&one_more.span),
            ]));
        }
        let shelf = Shelf::new(loader);
        let schedules = schedule::expand(&mut tree, &shelf, &mut errors);
        keywords::check_scenarios(&scenarios, &schema::FILE, &mut errors);

        let mut reading =
            Self { shelf, garage: Garage::default(), schedules, tree: None, waiting: VecDeque::new() };
        let main = if let Some(name) = chosen {
            let scenario = scenarios.iter().find(|block| block.is_named(name)).ok_or_else(|| {
                let cause = format!("{} has no scenario `{name}`", loader.label(loader.project()));
                Fault::new(cause, suggest(name, scenarios.iter().map(Block::name)))
            })?;
            reading.scenario(&tree, scenario, &mut errors)
        } else {
            reading.tree = (!scenarios.is_empty()).then(|| tree.clone());
            reading.waiting = scenarios.into();
            reading.variant(tree, &mut errors)
        };
        match main {
            Some(main) if errors.is_empty() => Ok((main, reading)),
            _ => Err(reading.with_other_errors(errors)),
        }
    }

    /// Some more scenarios, until they reach that weight. None when all have been read.
    pub fn next_scenarios(&mut self, weight: usize) -> Result<Vec<Variant>, Error> {
        let mut batch: Vec<Variant> = Vec::new();
        while !self.waiting.is_empty() && batch.iter().map(|own| own.weight).sum::<usize>() < weight {
            let (variants, errors) = self.next_pair(None);
            if !errors.is_empty() {
                return Err(self.with_other_errors(errors));
            }
            batch.extend(variants);
        }
        Ok(batch)
    }

    /// Two side by side, since a part of each reading takes only one core.
    fn next_pair(&mut self, earlier: Option<&Diagnostic>) -> (Vec<Variant>, Vec<Diagnostic>) {
        let pair: Vec<Block> = self.waiting.drain(..self.waiting.len().min(2)).collect();
        let read = |block: &Block| {
            let mut errors = earlier.cloned().into_iter().collect();
            (self.tree.as_ref().and_then(|tree| self.scenario(tree, block, &mut errors)), errors)
        };
        let (variants, errors): (Vec<Option<Variant>>, Vec<Vec<Diagnostic>>) =
            pair.par_iter().map(read).unzip();
        (variants.into_iter().flatten().collect(), errors.concat())
    }

    /// One run tells the errors of every scenario.
    fn with_other_errors(&mut self, mut errors: Vec<Diagnostic>) -> Error {
        while !self.waiting.is_empty() {
            let (_, others) = self.next_pair(errors.first());
            errors.extend(others);
        }
        Error::sorted(errors)
    }

    fn scenario(&self, tree: &Block, scenario: &Block, errors: &mut Vec<Diagnostic>) -> Option<Variant> {
        let alternatives: Vec<&[&str]> = CODES.iter().flat_map(|code| code.alternatives).copied().collect();
        let variant = self.variant(scenario::apply(tree, scenario, &alternatives, errors), errors)?;
        Some(Variant {
            scenario: Some(scenario.name().to_owned()),
            description: scenario::description(scenario),
            span: Some(scenario.span.clone()),
            ..variant
        })
    }

    fn variant(&self, mut tree: Block, errors: &mut Vec<Diagnostic>) -> Option<Variant> {
        keywords::check(&mut tree, &schema::FILE, errors);
        let read = |holding| {
            let context = Context::new(&tree, &self.shelf, holding);
            (project::read(&context, &self.garage), context.finish())
        };
        let (mut project, mut found) = read(Holding::Short);
        if found.held_samples > Holding::Short.most_samples() {
            drop(project);
            (project, found) = read(Holding::Needed);
        }
        let Found { errors: own_errors, mut warnings, mut tables, held_samples } = found;
        if held_samples > limits::HELD_SAMPLES {
            let cause = format!(
                "the records that must be held whole have more than the limit of {} samples",
                limits::HELD_SAMPLES
            );
            let hint = "`bending`, surface points, a principal stress and `welded = no` need whole records; shorten them, or split the project";
            errors.push(Fault::new(cause, hint).at(&tree.span));
            return None;
        }
        errors.extend(own_errors);
        if errors.is_empty() {
            keywords::check_all_used(&tree, errors);
        }
        if project.is_none() && errors.is_empty() {
            errors.push(
                Fault::new("the project could not be read", "please report this with the file")
                    .at(&tree.span),
            );
        }
        tables.extend_from_slice(&self.schedules.0);
        warnings.extend_from_slice(&self.schedules.1);
        let (mut project, classed) = project?;
        project.add_findings(warnings, tables);
        let weight = classed.len() + held_samples / SAMPLES_IN_A_JOINT;
        Some(Variant {
            scenario: None,
            description: String::new(),
            span: None,
            project,
            classed,
            tree,
            weight,
        })
    }
}
