//! The starters' words in another language. Their figures stand once, in the English ones.

use crate::base::wording::Language;

/// Lines of an English phrase and its Japanese. A phrase stands before any that is a part of it.
const JAPANESE: &str = include_str!("../../templates/starter/ja.txt");

/// The same for names, which are replaced only as whole words.
const JAPANESE_NAMES: &str = include_str!("../../templates/starter/ja-names.txt");

fn pairs(list: &str) -> impl Iterator<Item = (&str, &str)> {
    list.lines().filter_map(|line| line.split_once(" | "))
}

pub fn phrase(text: &str, language: Language) -> String {
    if language == Language::English {
        return text.to_owned();
    }
    let text =
        pairs(JAPANESE).fold(text.to_owned(), |text, (english, japanese)| text.replace(english, japanese));
    let is_gap = |c: char| !c.is_ascii_alphanumeric() && c != '_';
    let with_name = |piece: &str| {
        let word = piece.trim_end_matches(is_gap);
        let name = pairs(JAPANESE_NAMES).find(|pair| pair.0 == word).map_or(word, |pair| pair.1);
        format!("{name}{}", &piece[word.len()..])
    };
    text.split_inclusive(is_gap).map(with_name).collect()
}

/// With its report in that language too.
pub fn project(text: &str, language: Language) -> String {
    if language == Language::English {
        return text.to_owned();
    }
    let lines = text.lines().filter(|line| !line.trim_start().starts_with("# language"));
    let text: String = lines.flat_map(|line| [line, "\n"]).collect();
    phrase(&text, language).replacen(
        "design_life",
        &format!("language = {}, design_life", language.code()),
        1,
    )
}
