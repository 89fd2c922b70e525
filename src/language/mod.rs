//! From project text to the checked model.
//!
//! The text, its includes and its schedules become one syntax tree. `schema` checks the tree's names, `read`
//! takes its values, and anything that no reader took is an error: nothing is ignored.

mod context;
mod fields;
mod include;
mod keywords;
pub mod measure;
mod parser;
mod read;
pub mod records;
mod scenario;
mod schedule;
mod schema;
pub mod syntax;
mod table_source;
#[cfg(test)]
mod tests;
pub mod value;

use context::Context;
pub use include::is_project;
use records::Records;
use syntax::Block;

use crate::diagnostic::{Diagnostic, Error, Fault, suggest};
use crate::input::loader::Loader;
use crate::input::table::shelf::Shelf;
use crate::model::{Project, TableUse};

/// A project as one scenario, or none, leaves it.
#[derive(Debug)]
pub struct Variant {
    pub scenario: Option<String>,
    pub description: String,
    pub project: Project,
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
    let (shelf, records) = (Shelf::new(loader), Records::default());
    let scenarios = tree.take_blocks("scenario");
    if let Some(one_more) = scenarios.get(crate::limits::SCENARIOS) {
        let cause = format!("there are more scenarios than the limit of {}", crate::limits::SCENARIOS);
        return Err(Error::sorted(vec![
            Fault::new(cause, "keep the others in another project").at(&one_more.span),
        ]));
    }
    let schedules = schedule::expand(&mut tree, &shelf, &records, &mut errors);
    keywords::check_scenarios(&scenarios, &mut errors);

    if let Some(name) = chosen_scenario.filter(|name| !scenarios.iter().any(|block| block.is_named(name))) {
        let cause = format!("{} has no scenario `{name}`", loader.label(loader.project()));
        return Err(Fault::new(cause, suggest(name, scenarios.iter().map(Block::name))).into());
    }
    let wanted = scenarios.iter().filter(|block| chosen_scenario.is_none_or(|name| block.is_named(name)));
    let changed: Vec<_> = wanted.map(|block| (block, scenario::apply(&tree, block, &mut errors))).collect();
    let mut read_variant = |scenario: Option<&Block>, mut tree: Block| {
        let project = read_project(&mut tree, &shelf, &records, &schedules, &mut errors)?;
        let description = scenario.map(scenario::description).unwrap_or_default();
        Some(Variant { scenario: scenario.map(|block| block.name().to_owned()), description, project, tree })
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
    records: &Records,
    schedules: &[TableUse],
    errors: &mut Vec<Diagnostic>,
) -> Option<Project> {
    keywords::check(tree, errors);
    loop {
        let context = Context::new(tree, shelf, records);
        let project = read::project(&context);
        // The first reading only learns which columns of long records are wanted, so each is streamed once.
        if records.count_pending(shelf.loader) {
            continue;
        }
        let (found, warnings, tables) = context.finish(schedules);
        errors.extend(found);
        if errors.is_empty() {
            keywords::check_all_used(tree, errors);
        }
        if project.is_none() && errors.is_empty() {
            errors.push(
                Fault::new("the project could not be read", "please report this with the file")
                    .at(&tree.span),
            );
        }
        return project.map(|project| Project { warnings, tables, ..project });
    }
}
