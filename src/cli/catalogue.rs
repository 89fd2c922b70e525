//! `joints`.

use super::arguments::Joints;
use super::bridge_parts::BridgePart;
use super::status::Status;
use super::terminal::{self, Cell};
use crate::base::wording::Language;
use crate::codes::jssc::category::Category;
use crate::codes::jssc::joint_type::{CATALOGUE, JointType, SizeEffect};
use crate::codes::kit::code::Code;
use crate::codes::{CODES, is_jssc};
use crate::input::text::folded;

pub fn run(arguments: &Joints) -> Status {
    let words = folded(&arguments.words.join(" "));
    let part = BridgePart::named_in(&words);
    let has_all = |entry: &JointType, words: &str| words.split_whitespace().all(|word| matches(entry, word));
    let is_of_part = |entry: &JointType| {
        part.as_ref().is_some_and(|(part, others)| part.may_be(entry.id) && has_all(entry, others))
    };
    let chosen = CATALOGUE.iter().filter(|entry| has_all(entry, &words) || is_of_part(entry));
    let rows: Vec<Vec<Cell>> = chosen.map(|entry| row(entry, arguments.language)).collect();
    if let Some((part, _)) = &part {
        terminal::message(&arguments.language.wording().text(part.advice));
        if rows.is_empty() && !part.has_types() {
            return Status::Success;
        }
    }
    if rows.is_empty() {
        terminal::message(
            "no joint type has all of these words; try fewer, such as `gusset`, `butt`, `cruciform` or `bolt`",
        );
    } else {
        let mut headers = vec!["type", "category", ">MPa"];
        headers.extend(other_codes().map(|code| code.name));
        headers.push("description  [keys that it takes]");
        terminal::print(&terminal::table(&headers, rows));
        terminal::message(
            "under another code, several categories go by size, and `-` means that the joint declares its own",
        );
    }
    Status::Success
}

fn other_codes() -> impl Iterator<Item = &'static Code> {
    CODES.iter().copied().filter(|code| !is_jssc(code))
}

fn row(entry: &JointType, language: Language) -> Vec<Cell> {
    let strength = entry.category.curve().strength.mpa().to_string();
    let elsewhere = other_codes()
        .map(|code| (code.category_of)(entry.id))
        .map(|text| if text.is_empty() { "-" } else { text });
    // The description is too long to align what follows it.
    let (mut text, keys) = (description(entry, language), keys(entry));
    text.extend((!keys.is_empty()).then(|| format!("  [{keys}]")));
    [entry.id, entry.category.name(), &strength]
        .into_iter()
        .chain(elsewhere)
        .chain([text.as_str()])
        .map(Cell::from)
        .collect()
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
