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

use crate::base::diagnostic::{Diagnostic, Error, Fault, Span, suggest};
use crate::base::note::Warning;
use crate::codes::CODES;
use crate::codes::kit::code::Classed;
use crate::input::column_source::TableUse;
use crate::input::loader::Loader;
use crate::input::table::shelf::Shelf;
use crate::input::traffic::Garage;
use crate::language::context::{Context, Found};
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
}

#[derive(Debug)]
pub struct Reading {
    pub main: Variant,
    /// The declared scenarios, unless one was chosen.
    pub scenarios: Vec<Variant>,
}

pub fn read(loader: &Loader, chosen_scenario: Option<&str>) -> Result<Reading, Error> {
    let mut errors = Vec::new();
    let mut tree = include::read_tree(loader, &mut errors)?;
    let (shelf, garage) = (Shelf::new(loader), Garage::default());
    let scenarios = tree.take_blocks("scenario");
    if let Some(one_more) = scenarios.get(crate::base::limits::SCENARIOS) {
        let cause = format!("there are more scenarios than the limit of {}", crate::base::limits::SCENARIOS);
        return Err(Error::sorted(vec![
            Fault::new(cause, "keep the others in another project").at(&one_more.span),
        ]));
    }
    let schedules = schedule::expand(&mut tree, &shelf, &mut errors);
    keywords::check_scenarios(&scenarios, &schema::FILE, &mut errors);

    if let Some(name) = chosen_scenario.filter(|name| !scenarios.iter().any(|block| block.is_named(name))) {
        let cause = format!("{} has no scenario `{name}`", loader.label(loader.project()));
        return Err(Fault::new(cause, suggest(name, scenarios.iter().map(Block::name))).into());
    }
    let wanted = scenarios.iter().filter(|block| chosen_scenario.is_none_or(|name| block.is_named(name)));
    let alternatives: Vec<&[&str]> = CODES.iter().flat_map(|code| code.alternatives).copied().collect();
    let changed: Vec<_> =
        wanted.map(|block| (block, scenario::apply(&tree, block, &alternatives, &mut errors))).collect();
    let mut read_variant = |scenario: Option<&Block>, mut tree: Block| {
        let (project, classed) = read_project(&mut tree, &shelf, &garage, &schedules, &mut errors)?;
        let description = scenario.map(scenario::description).unwrap_or_default();
        Some(Variant {
            scenario: scenario.map(|block| block.name().to_owned()),
            description,
            span: scenario.map(|block| block.span.clone()),
            project,
            classed,
            tree,
        })
    };
    let base = chosen_scenario.is_none().then(|| read_variant(None, tree));
    let others = changed.into_iter().map(|(block, tree)| read_variant(Some(block), tree));
    let mut variants = base.into_iter().chain(others).collect::<Vec<_>>().into_iter().flatten();
    match variants.next() {
        Some(main) if errors.is_empty() => Ok(Reading { main, scenarios: variants.collect() }),
        _ => Err(Error::sorted(errors)),
    }
}

fn read_project(
    tree: &mut Block,
    shelf: &Shelf<'_>,
    garage: &Garage,
    (schedules, of_schedules): &(Vec<TableUse>, Vec<Warning>),
    errors: &mut Vec<Diagnostic>,
) -> Option<(Project, Vec<Vec<Classed>>)> {
    keywords::check(tree, &schema::FILE, errors);
    let context = Context::new(tree, shelf);
    let project = project::read(&context, garage);
    let Found { errors: found, mut warnings, mut tables } = context.finish();
    errors.extend(found);
    if errors.is_empty() {
        keywords::check_all_used(tree, errors);
    }
    if project.is_none() && errors.is_empty() {
        errors.push(
            Fault::new("the project could not be read", "please report this with the file").at(&tree.span),
        );
    }
    tables.extend_from_slice(schedules);
    warnings.extend_from_slice(of_schedules);
    let (mut project, classed) = project?;
    project.add_findings(warnings, tables);
    Some((project, classed))
}
