//! A scenario laid over the project: its entries take the place of the project's, block by block.

use std::collections::{HashMap, HashSet};

use super::syntax::Block;
use super::value;
use crate::base::diagnostic::{Diagnostic, Fault, suggest};
use crate::input::text::plain;

/// A scenario that sets one key of a group also takes away the project's choice among the others.
const ALTERNATIVES: [&[&str]; 11] = [
    &["type", "category", "curve", "hot_spot"],
    &["section_modulus", "area", "section"],
    &["fibre", "distance", "above_bottom", "below_top"],
    &["beam", "ordinates", "deck", "grid"],
    &["at", "every"],
    &["girder", "offset"],
    &["skew", "support_angle"],
    &["stiffness", "sections"],
    &["frequency", "crossings"],
    &["vehicle", "crane"],
    &["axles", "car"],
];

/// Blocks that are replaced whole, with all their kind where they have no names.
const REPLACED: [&str; 7] = ["stress", "shear", "spectrum", "car", "together", "flaw", "point"];

pub fn description(scenario: &Block) -> String {
    scenario.entries.iter().find_map(|entry| value::text(entry).ok()).unwrap_or_default()
}

/// `alternatives` are further groups of keys that exclude each other.
pub fn apply(
    project: &Block,
    scenario: &Block,
    alternatives: &[&[&str]],
    errors: &mut Vec<Diagnostic>,
) -> Block {
    let mut tree = project.clone();
    let changes = Block { entries: Vec::new(), ..scenario.clone() };
    overlay(&mut tree, changes, scenario, &[&ALTERNATIVES, alternatives].concat(), errors);
    tree
}

fn overlay(
    base: &mut Block,
    mut changes: Block,
    scenario: &Block,
    alternatives: &[&[&str]],
    errors: &mut Vec<Diagnostic>,
) {
    if let Some(new) = changes.blocks.iter_mut().find(|block| block.keyword == "spectrum") {
        let old = base.blocks.iter().filter(|block| block.keyword == "spectrum");
        new.replaced_keys = old.flat_map(Block::words).map(str::to_owned).collect();
    }
    let is_setting = |block: &&Block| block.name.is_none() || REPLACED[2..].contains(&block.keyword.as_str());
    let keys = changes.entries.iter().map(|entry| &entry.key);
    for word in keys.chain(changes.blocks.iter().filter(is_setting).map(|block| &block.keyword)) {
        let is_rival = |other: &str| {
            alternatives.iter().any(|group| group.contains(&word.as_str()) && group.contains(&other))
        };
        let is_entry = changes.entries.iter().any(|entry| entry.key == *word);
        let goes = |other: &str, is_block: bool| match other == word {
            true => !is_block || is_entry || REPLACED.contains(&other),
            false => is_rival(other) && base.keyword != "file",
        };
        let loses_hot_spot =
            word != "hot_spot" && goes("hot_spot", true) && base.words().any(|own| own == "hot_spot");
        let (entries, blocks) = (std::mem::take(&mut base.entries), std::mem::take(&mut base.blocks));
        let entries = entries.into_iter().filter(|entry| !goes(&entry.key, false)).collect();
        let blocks = blocks.into_iter().filter(|block| !goes(&block.keyword, true)).collect();
        (base.entries, base.blocks) = (entries, blocks);
        base.replaced_keys.extend(loses_hot_spot.then(|| "hot_spot".to_owned()));
    }
    base.damaged |= changes.damaged;
    base.entries.extend(changes.entries);

    // A scenario may change thousands of joints or load units, so they are not searched for one by one.
    let identity = |block: &Block| (block.keyword.clone(), plain(block.name()).into_owned());
    let changed: HashSet<&str> = changes.blocks.iter().map(|block| block.keyword.as_str()).collect();
    let mut places = HashMap::new();
    for (at, block) in base.blocks.iter().enumerate().filter(|(_, block)| changed.contains(&*block.keyword)) {
        places.entry(identity(block)).or_insert(at);
    }
    for change in changes.blocks {
        let keyword = change.keyword.as_str();
        let matches = |block: &Block| {
            block.keyword == keyword && (keyword == "project" || block.is_named(change.name()))
        };
        let known = places.get(&identity(&change)).copied();
        match known
            .or_else(|| base.blocks.iter().position(matches))
            .filter(|_| !REPLACED[2..].contains(&keyword))
        {
            _ if ["scenario", "schedule"].contains(&keyword) => {
                errors.push(
                    Fault::new(
                        format!("a scenario cannot hold a `{keyword}`"),
                        "move it out of the scenario",
                    )
                    .at(&change.span),
                );
            }
            // A stress block that holds only settings changes, or is changed, key by key.
            Some(at)
                if REPLACED.contains(&keyword) && change.holds_stress() && base.blocks[at].holds_stress() =>
            {
                let replaced_keys = base.blocks[at].words().map(str::to_owned).collect();
                base.blocks[at] = Block { replaced_keys, ..change };
            }
            Some(at) => overlay(&mut base.blocks[at], change, scenario, alternatives, errors),
            None if may_be_new(base, &change, scenario) => base.blocks.push(change),
            None => {
                let others = base.blocks.iter().filter(|block| block.keyword == keyword).map(Block::name);
                let cause = format!("the project has no {} for the scenario to change", change.title());
                errors.push(Fault::new(cause, suggest(change.name(), others)).at(&change.span));
            }
        }
    }
}

/// A mistyped name must not pass as something new that changes nothing.
fn may_be_new(parent: &Block, block: &Block, scenario: &Block) -> bool {
    match (parent.keyword.as_str(), block.keyword.as_str()) {
        ("file", "load_unit") => {
            block.entries.iter().any(|entry| ["vehicle", "crane"].contains(&entry.key.as_str()))
                && block.entries.len() > 1
        }
        (
            "file",
            "vehicle" | "traffic_mix" | "traffic_record" | "crane" | "beam" | "deck" | "section" | "curve"
            | "table",
        ) => mentions(scenario, block),
        // It overrides one of the joints that a rule makes, which the rule's reader checks.
        (_, "joint") => plain(block.name()).rsplit_once('@').is_some_and(|(rule, _)| {
            parent.blocks.iter().any(|other| other.keyword == "joint" && other.is_named(rule))
        }),
        (_, "member") => false,
        _ => true,
    }
}

fn mentions(block: &Block, named: &Block) -> bool {
    let mut names = block.entries.iter().flat_map(|entry| value::names(entry).unwrap_or_default());
    names.any(|(name, _)| named.is_named(&name)) || block.blocks.iter().any(|child| mentions(child, named))
}
