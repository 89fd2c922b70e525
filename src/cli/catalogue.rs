//! `joints`.

use super::arguments::Joints;
use super::status::Status;
use super::terminal::{self, Cell};
use crate::base::wording::Language;
use crate::codes::jssc::category::Category;
use crate::codes::jssc::joint_type::{CATALOGUE, JointType, SizeEffect};
use crate::input::text::folded;

pub fn run(arguments: &Joints) -> Status {
    let words = folded(&arguments.words.join(" "));
    let rows: Vec<Vec<Cell>> = (CATALOGUE.iter())
        .filter(|entry| words.split_whitespace().all(|word| matches(entry, word)))
        .map(|entry| {
            let strength = entry.category.curve().strength.mpa().to_string();
            [
                entry.id,
                entry.category.name(),
                &strength,
                &description(entry, arguments.language),
                &keys(entry),
            ]
            .map(Cell::from)
            .into()
        })
        .collect();
    if rows.is_empty() {
        terminal::message(
            "no joint type has all of these words; try fewer, such as `gusset`, `butt`, `cruciform` or `bolt`",
        );
    } else {
        // The description is too long to align what follows it.
        let joined = |mut row: Vec<Cell>| {
            let keys = row.pop().map(|cell| cell.text).filter(|keys| !keys.is_empty());
            row[3].text.extend(keys.map(|keys| format!("  [{keys}]")));
            row
        };
        terminal::print(&terminal::table(
            &["type", "category", ">MPa", "description  [keys that it takes]"],
            rows.into_iter().map(joined).collect(),
        ));
    }
    Status::Success
}

fn description(entry: &JointType, language: Language) -> String {
    language.wording().text(&format!("joint_type.{}", entry.id))
}

fn matches(entry: &JointType, word: &str) -> bool {
    let is_category = |category: &Category| category.name().eq_ignore_ascii_case(word);
    match word.as_bytes() {
        _ if Category::ALL.iter().any(is_category) => is_category(&entry.category),
        [b'a'..=b'g', b'.', ..] => entry.id.starts_with(word),
        _ => Language::NAMES.iter().any(|(_, language)| {
            folded(&description(entry, *language)).contains(word.strip_suffix('s').unwrap_or(word))
        }),
    }
}

fn keys(entry: &JointType) -> String {
    let thickness = (entry.size_effect != SizeEffect::None).then_some("thickness");
    thickness.into_iter().chain(entry.keys()).collect::<Vec<_>>().join(", ")
}
