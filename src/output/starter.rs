//! The starters' words in another language. Their figures stand once, in the English ones.

use crate::base::wording::Language;

/// Lines of an English phrase and its Japanese. A phrase stands before any that is a part of it.
const JAPANESE: &str = include_str!("../../templates/starter/ja.txt");

pub fn phrase(text: &str, language: Language) -> String {
    let pairs =
        JAPANESE.lines().filter_map(|line| line.split_once(" | ")).filter(|_| language == Language::Japanese);
    pairs.fold(text.to_owned(), |text, (english, japanese)| text.replace(english, japanese))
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
