//! The words of reports and warnings, from one catalogue per language.
//!
//! An entry may hold `{name}` for an argument, `_[ce]` for a subscript and `^[m]` for an exponent.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Serialize;

use crate::base::note::{Argument, Note};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
pub enum Language {
    #[default]
    #[serde(rename = "en")]
    English,
    #[serde(rename = "ja")]
    Japanese,
}

impl Language {
    pub const NAMES: [(&str, Self); 2] = [("en", Self::English), ("ja", Self::Japanese)];

    pub fn code(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    pub fn catalogue_text(self) -> &'static str {
        match self {
            Self::English => include_str!("../../templates/wording/en.toml"),
            Self::Japanese => include_str!("../../templates/wording/ja.toml"),
        }
    }

    pub fn wording(self) -> &'static Wording {
        static ENGLISH: LazyLock<Wording> = LazyLock::new(|| Wording::built_in(Language::English));
        static JAPANESE: LazyLock<Wording> = LazyLock::new(|| Wording::built_in(Language::Japanese));
        match self {
            Self::English => &ENGLISH,
            Self::Japanese => &JAPANESE,
        }
    }
}

/// Whether an earlier version had this entry, or a template with this hash. A house style may still hold it.
pub fn is_retired(key: &str) -> bool {
    include_str!("../../templates/retired.txt").lines().any(|line| line.split(' ').next() == Some(key))
}

/// A stretch of a sentence.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Piece<'a> {
    Text(&'a str),
    Argument(&'a str),
    Subscript(&'a str),
    Exponent(&'a str),
}

#[derive(Debug, Clone, Default)]
pub struct Wording {
    entries: BTreeMap<String, String>,
}

impl Wording {
    fn built_in(language: Language) -> Self {
        Self::default().with(language.catalogue_text()).expect("a test parses the built-in catalogues")
    }

    /// With the entries of another catalogue in place of its own.
    pub fn with(mut self, catalogue: &str) -> Result<Self, toml::de::Error> {
        let sections: BTreeMap<String, BTreeMap<String, String>> = toml::from_str(catalogue)?;
        for (section, entries) in sections {
            self.entries.extend(entries.into_iter().map(|(key, text)| (format!("{section}.{key}"), text)));
        }
        Ok(self)
    }

    /// An entry that replaces none of the built-in ones, with the nearest of those.
    pub fn mistyped_key<'a>(&'a self, built_in: &'a Self) -> Option<(&'a str, &'a str)> {
        let key = self.entries.keys().find(|key| {
            !built_in.entries.contains_key(*key) && !key.starts_with("own.") && !is_retired(key)
        })?;
        Some((key, built_in.entries.keys().min_by_key(|known| strsim::osa_distance(key, known))?))
    }

    /// The names of one section's entries.
    pub fn names_in(&self, section: &'static str) -> impl Iterator<Item = &str> {
        self.entries.keys().filter_map(move |key| key.strip_prefix(section)?.strip_prefix('.'))
    }

    pub fn pieces(&self, key: &str) -> Option<impl Iterator<Item = Piece<'_>>> {
        let mut rest = self.entries.get(key)?.as_str();
        Some(std::iter::from_fn(move || {
            let enclosed = |open: &str, close: char| rest.strip_prefix(open)?.split_once(close);
            let (piece, after) = if let Some((name, after)) = enclosed("{", '}') {
                (Piece::Argument(name), after)
            } else if let Some((text, after)) = enclosed("_[", ']') {
                (Piece::Subscript(text), after)
            } else if let Some((text, after)) = enclosed("^[", ']') {
                (Piece::Exponent(text), after)
            } else {
                let first = rest.chars().next()?.len_utf8();
                let (text, after) =
                    rest.split_at(rest[first..].find(['{', '_', '^']).map_or(rest.len(), |at| first + at));
                (Piece::Text(text), after)
            };
            rest = after;
            Some(piece)
        }))
    }

    /// An entry as plain text.
    pub fn text(&self, key: &str) -> String {
        self.filled(key, |_| None)
    }

    pub fn note(&self, note: &Note) -> String {
        self.filled(note.key, |name| note.argument(name))
    }

    /// A unit's symbol as the language's engineers write it.
    pub fn unit(&self, symbol: &str) -> String {
        if symbol == "MPa" { self.text("common.stress_unit") } else { symbol.into() }
    }

    /// Several notes in a row.
    pub fn list(&self, notes: &[Note]) -> String {
        notes.iter().map(|note| self.note(note)).collect::<Vec<_>>().join(&self.text("common.separator"))
    }

    fn filled<'a>(&self, key: &str, argument: impl Fn(&str) -> Option<&'a Argument>) -> String {
        debug_assert!(self.entries.contains_key(key), "no wording for {key}");
        let text = |piece| match piece {
            Piece::Text(text) | Piece::Subscript(text) => text.to_owned(),
            Piece::Exponent(text) if text.contains('/') => format!("^({text})"),
            Piece::Exponent(text) => format!("^{text}"),
            Piece::Argument(name) => match argument(name) {
                Some(Argument::Text(text)) => text.clone(),
                Some(Argument::Note(note)) => self.note(note),
                None => name.to_owned(),
            },
        };
        self.pieces(key).map_or_else(|| key.to_owned(), |pieces| pieces.map(text).collect())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::codes::jssc::joint_type::CATALOGUE;
    use crate::fatigue::crack::shapes::SHAPES;
    use crate::model::study::Rule;

    #[test]
    fn every_language_has_every_entry_with_the_same_arguments() {
        let outline = |language: Language| -> BTreeSet<(&str, Option<&str>)> {
            let wording = language.wording();
            let argument = |piece| if let Piece::Argument(name) = piece { Some(name) } else { None };
            wording
                .entries
                .keys()
                .flat_map(|key| {
                    wording
                        .pieces(key)
                        .unwrap()
                        .map(argument)
                        .chain([None])
                        .map(move |name| (key.as_str(), name))
                })
                .collect()
        };
        let (english, japanese) = (outline(Language::English), outline(Language::Japanese));
        assert_eq!(english.symmetric_difference(&japanese).next(), None);
    }

    #[test]
    fn every_key_in_the_code_and_templates_has_an_entry() {
        let entries = &Language::English.wording().entries;
        let sections: BTreeSet<&str> = entries.keys().filter_map(|key| key.split('.').next()).collect();
        let mut wanted: Vec<String> =
            CATALOGUE.iter().map(|entry| format!("joint_type.{}", entry.id)).collect();
        wanted.extend(
            Rule::all()
                .flat_map(|rule| ["rule", "rule_note"].map(|section| format!("{section}.{}", rule.name()))),
        );
        wanted.extend(SHAPES.map(|shape| format!("shape.{}", shape.name())));
        let folders = ["src", "templates"].map(|folder| format!("{}/{folder}", env!("CARGO_MANIFEST_DIR")));
        for file in
            folders.iter().flat_map(walkdir::WalkDir::new).flatten().filter(|entry| entry.path().is_file())
        {
            let text = std::fs::read_to_string(file.path()).unwrap();
            let is_key = |quoted: &&str| {
                let is_name = |name: &str| {
                    name.ends_with(char::is_alphanumeric)
                        && name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_')
                };
                let is_file = |name: &str| ["pdf", "xlsx", "json", "typ", "fat"].contains(&name);
                quoted.split_once('.').is_some_and(|(section, name)| {
                    sections.contains(section) && is_name(name) && !is_file(name)
                })
            };
            wanted.extend(text.split('"').filter(is_key).map(str::to_owned));
        }
        assert!(wanted.len() > 300);
        assert_eq!(wanted.iter().find(|key| !entries.contains_key(*key)), None);
    }
}
