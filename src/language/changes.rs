//! Which inputs changed, in the terms that the engineer wrote them in.

use std::collections::{BTreeSet, HashMap, HashSet};

use serde::Serialize;

use crate::base::figures::declared;
use crate::input::column_source::TableUse;
use crate::input::loader::InputFile;
use crate::input::number;
use crate::input::path::InputPath;
use crate::input::text::plain;
use crate::input::unit::Unit;
use crate::language::syntax::{Block, Entry, Form};
use crate::language::value;

/// A longer list is described rather than quoted.
const QUOTED_ITEMS: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Change {
    Changed,
    Added,
    Removed,
}

#[derive(Debug, Clone, Serialize)]
pub struct InputChange {
    pub change: Change,
    /// Such as `traffic`, `G1 / J1 / stress traffic`, or a file's name.
    pub subject: String,
    /// Empty where a whole block or file is meant.
    pub key: String,
    pub old: Option<String>,
    pub new: Option<String>,
    /// The keyword of the block at the top level that it lies in, where `subject` gives only that block's name.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub block: String,
}

impl InputChange {
    fn new(subject: &str, key: &str, old: Option<String>, new: Option<String>) -> Self {
        let change = match (&old, &new) {
            (None, Some(_)) => Change::Added,
            (Some(_), None) => Change::Removed,
            _ => Change::Changed,
        };
        Self { change, subject: subject.into(), key: key.into(), old, new, block: String::new() }
    }

    fn whole(subject: &str, change: Change) -> Self {
        Self { change, ..Self::new(subject, "", None, None) }
    }
}

/// The same value in other units, or in another layout or order, is no change.
pub fn of_trees(old: &Block, new: &Block) -> Vec<InputChange> {
    let mut changes = Vec::new();
    compare_blocks(old, new, "", &mut changes);
    changes
}

/// A block's keyword, its name, and its place among namesakes.
type Identity = (String, String, usize);

fn identified(parent: &Block) -> Vec<(Identity, &Block)> {
    let mut counts: HashMap<(String, String), usize> = HashMap::new();
    let identify = |block| {
        let block: &Block = block;
        let name = if block.keyword == "project" { String::new() } else { plain(block.name()).into_owned() };
        let count =
            counts.entry((block.keyword.clone(), name.clone())).and_modify(|count| *count += 1).or_default();
        ((block.keyword.clone(), name, *count), block)
    };
    parent.blocks.iter().map(identify).collect()
}

fn subject_of(parent: &str, (keyword, _, place): &Identity, block: &Block, with_keyword: bool) -> String {
    let is_self_evident = !with_keyword && (parent.is_empty() || keyword == "joint");
    let own = match block.name.as_deref().filter(|_| keyword != "project") {
        Some(name) if is_self_evident => name.to_owned(),
        Some(name) => format!("{keyword} {name}"),
        None if *place > 0 => format!("{keyword} {}", place + 1),
        None => keyword.clone(),
    };
    if parent.is_empty() { own } else { format!("{parent} / {own}") }
}

fn compare_blocks(old: &Block, new: &Block, subject: &str, changes: &mut Vec<InputChange>) {
    if old.keyword == "project" && old.name != new.name {
        changes.push(InputChange::new(subject, "name", old.name.clone(), new.name.clone()));
    }
    let find = |block: &'_ Block, key: &str| block.entries.iter().position(|entry| entry.key == key);
    for entry in &new.entries {
        match find(old, &entry.key).map(|at| &old.entries[at]) {
            Some(before) if is_same(before, entry) => {}
            Some(before) => changes.push(changed_entry(subject, before, entry)),
            None => changes.push(InputChange::new(subject, &entry.key, None, Some(shown(entry)))),
        }
    }
    let dropped = old.entries.iter().filter(|entry| find(new, &entry.key).is_none());
    changes.extend(dropped.map(|entry| InputChange::new(subject, &entry.key, Some(shown(entry)), None)));

    let (before, after) = (identified(old), identified(new));
    let mut unmatched: HashMap<&Identity, &Block> =
        before.iter().map(|(identity, block)| (identity, *block)).collect();
    for (identity, block) in &after {
        match unmatched.remove(identity) {
            Some(earlier) => {
                let known = changes.len();
                compare_blocks(earlier, block, &subject_of(subject, identity, block, false), changes);
                if subject.is_empty() && ["section", "deck", "beam"].contains(&block.keyword.as_str()) {
                    changes[known..].iter_mut().for_each(|change| change.block.clone_from(&block.keyword));
                }
            }
            None => changes.push(added_block(subject, identity, block)),
        }
    }
    let removed = before.iter().filter(|(identity, _)| unmatched.contains_key(identity));
    changes.extend(removed.map(|(identity, block)| {
        InputChange::whole(&subject_of(subject, identity, block, true), Change::Removed)
    }));
}

/// It is quoted with its values, and with the blocks in it.
fn added_block(parent: &str, identity: &Identity, block: &Block) -> InputChange {
    InputChange {
        new: Some(contents(block)).filter(|text| !text.is_empty()),
        ..InputChange::whole(&subject_of(parent, identity, block, true), Change::Added)
    }
}

fn contents(block: &Block) -> String {
    let entries = block.entries.iter().map(|entry| format!("{} = {}", entry.key, shown(entry)));
    let inner = block.blocks.iter().map(|child| {
        let header = format!("{} {}", child.keyword, child.name());
        format!("{} {{ {} }}", header.trim_end(), contents(child))
    });
    let mut quoted: Vec<String> = entries.chain(inner).take(QUOTED_ITEMS + 1).collect();
    quoted.iter_mut().skip(QUOTED_ITEMS).for_each(|more| *more = "…".into());
    quoted.join(", ")
}

/// The numbers of a value, and its unit as written.
fn numbers(entry: &Entry) -> Option<(Vec<f64>, String)> {
    match &entry.form {
        Form::Bare => number::leading(entry.span.text()).map(|(value, unit)| (vec![value], unit)),
        Form::List { items, unit } => Some((value::numbers(items).ok()?, unit.text().to_owned())),
        Form::Text(_) => None,
    }
}

fn in_base_units(entry: &Entry) -> Option<(Vec<f64>, Unit)> {
    let (values, unit) = numbers(entry)?;
    let unit = if unit.is_empty() { Unit::ONE } else { Unit::parse(&unit)? };
    Some((values.into_iter().map(|value| value * unit.size).collect(), unit))
}

fn is_close(one: f64, other: f64) -> bool {
    (one - other).abs() <= 1e-12 * one.abs()
}

fn is_same(old: &Entry, new: &Entry) -> bool {
    if old.span.text() == new.span.text() {
        return true;
    }
    let names = |entry| {
        value::names(entry)
            .ok()
            .map(|names| names.iter().map(|(name, _)| plain(name).into_owned()).collect::<Vec<_>>())
    };
    match (in_base_units(old), in_base_units(new)) {
        (Some((before, old_unit)), Some((after, new_unit))) => {
            old_unit.dimension == new_unit.dimension
                && before.len() == after.len()
                && before.iter().zip(&after).all(|(&a, &b)| is_close(a, b))
        }
        _ => names(old).is_some() && names(old) == names(new),
    }
}

fn changed_entry(subject: &str, old: &Entry, new: &Entry) -> InputChange {
    let (before, after) = (shown(old), shown(new));
    // Two long lists may have the same description: then the first item that differs tells them apart.
    let first_difference = numbers(old).zip(numbers(new)).filter(|_| before == after).and_then(
        |((old_values, old_unit), (new_values, new_unit))| {
            let at = old_values.iter().zip(&new_values).position(|(a, b)| a != b)?;
            let item = |value: f64, unit: &str| Some(format!("{value} {unit}").trim_end().to_owned());
            Some(InputChange::new(
                subject,
                &format!("{}[{}]", new.key, at + 1),
                item(old_values[at], &old_unit),
                item(new_values[at], &new_unit),
            ))
        },
    );
    first_difference.unwrap_or_else(|| InputChange::new(subject, &new.key, Some(before), Some(after)))
}

fn shown(entry: &Entry) -> String {
    match (&entry.form, numbers(entry)) {
        (Form::List { .. }, Some((values, unit))) => {
            let (least, greatest) = values
                .iter()
                .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &at| (low.min(at), high.max(at)));
            listed(&values, values.len(), (least, greatest), &unit)
        }
        (Form::Text(text), _) => text.clone(),
        _ => entry.span.text().split_whitespace().collect::<Vec<_>>().join(" "),
    }
}

fn listed(values: &[f64], count: usize, (least, greatest): (f64, f64), unit: &str) -> String {
    let text = if values.len() == count && count <= QUOTED_ITEMS {
        format!("[{}] {unit}", values.iter().map(f64::to_string).collect::<Vec<_>>().join(", "))
    } else {
        format!("[{} … {}] {unit} (n = {count})", declared(least), declared(greatest))
    };
    text.trim_end().to_owned()
}

/// What one calculation read.
pub struct Data<'a> {
    pub project_file: &'a InputPath,
    pub inputs: &'a [InputFile],
    pub tables: &'a [TableUse],
}

/// The data files whose bytes changed, and what that did to each column that is read from them.
pub fn of_data(old: &Data<'_>, new: &Data<'_>) -> Vec<InputChange> {
    let earlier: HashMap<&str, &str> =
        old.inputs.iter().map(|file| (file.path.as_str(), file.sha256.as_str())).collect();
    let is_data = |path: &InputPath| path != new.project_file && path.extension() != "fat";
    let changed = new.inputs.iter().filter(|file| {
        is_data(&file.path) && earlier.get(file.path.as_str()).is_some_and(|hash| *hash != file.sha256)
    });
    let changed: Vec<&str> = changed.map(|file| file.path.as_str()).collect();
    let mut changes: Vec<InputChange> =
        changed.iter().map(|path| InputChange::whole(path, Change::Changed)).collect();

    let of_campaigns = |data: &Data<'_>| {
        data.tables.iter().flat_map(|table| table.files.clone()).collect::<BTreeSet<String>>()
    };
    let (old_files, new_files) = (of_campaigns(old), of_campaigns(new));
    changes.extend(new_files.difference(&old_files).map(|path| InputChange::whole(path, Change::Added)));
    changes.extend(old_files.difference(&new_files).map(|path| InputChange::whole(path, Change::Removed)));

    let changed: HashSet<&str> = changed.into_iter().collect();
    let place = |table: &TableUse| {
        (
            table.file.clone(),
            table.sheet.clone(),
            table.column.map(|column| column_name(table, column)),
            table.key.clone(),
        )
    };
    let before: HashMap<_, _> = old.tables.iter().map(|table| (place(table), table)).collect();
    for table in
        new.tables.iter().filter(|table| changed.contains(table.file.as_str()) || !table.files.is_empty())
    {
        let (Some(column), Some(earlier)) = (table.column, before.get(&place(table))) else { continue };
        let (was, is) = (column_shown(earlier), column_shown(table));
        if was != is {
            let subject = [Some(&table.file), table.sheet.as_ref(), table.key.as_ref()]
                .into_iter()
                .flatten()
                .cloned()
                .collect::<Vec<_>>();
            changes.push(InputChange::new(
                &subject.join(" / "),
                &column_name(table, column),
                Some(was),
                Some(is),
            ));
        }
    }
    changes
}

fn column_name(table: &TableUse, column: usize) -> String {
    if table.header.is_empty() { format!("#{column}") } else { table.header.clone() }
}

fn column_shown(table: &TableUse) -> String {
    match table.values[..] {
        [value] => format!("{value} {}", table.unit).trim_end().to_owned(),
        _ => listed(
            &table.values,
            table.rows,
            (table.least.unwrap_or(0.0), table.greatest.unwrap_or(0.0)),
            &table.unit,
        ),
    }
}
