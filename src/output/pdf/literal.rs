//! Values as Typst literals. Whatever a template prints goes through here, so text stays text.

use std::fmt::Write;

use minijinja::Value;
use minijinja::value::ValueKind;
use unicode_width::UnicodeWidthChar;

use crate::output::numbers::RAISED;

/// A word longer than this gets places to break, so that it cannot overflow its cell.
const LONGEST_WORD: usize = 18;
const PIECE: usize = 9;

const LOWERED: &str = "0123456789−";

/// A string literal. The `\u{…}` escapes mean the same in markup, so it is harmless even where a template
/// forgets the `#` before it.
pub fn string(text: &str, out: &mut String) {
    out.push('"');
    for c in text.chars() {
        match c {
            '\\' | '"' | '#' | '$' | '*' | '_' | '`' | '<' | '@' | '[' | ']' | '~' | '/' | '\n' => {
                let _ = write!(out, "\\u{{{:x}}}", u32::from(c));
            }
            // PDF/A has no place for characters that print nothing.
            '\u{AD}'
            | '\u{200B}'..='\u{200F}'
            | '\u{202A}'..='\u{202E}'
            | '\u{2060}'..='\u{206F}'
            | '\u{FEFF}'
            | '\u{FFFE}'
            | '\u{FFFF}' => {}
            _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => out.push(' '),
            _ => out.push(c),
        }
    }
    out.push('"');
}

/// Text for the page: a string, `raised(…)` for a power of ten, or `wrap(…)` of the pieces between which
/// a line may break.
pub fn prose(text: &str, out: &mut String) {
    let base = text.trim_end_matches(|c| RAISED.contains(c));
    if base.len() < text.len() && base.ends_with("10") && text.len() < 32 {
        let lowered = text[base.len()..]
            .chars()
            .filter_map(|c| RAISED.chars().zip(LOWERED.chars()).find(|pair| pair.0 == c));
        out.push_str("raised(");
        string(base, out);
        let _ = write!(out, ",\"{}\")", lowered.map(|(_, digit)| digit).collect::<String>());
        return;
    }
    let is_gap = |c: char| c.is_whitespace() || c.width() == Some(2);
    let mut cuts = Vec::new();
    for word in text.split(is_gap).filter(|word| word.chars().count() > LONGEST_WORD) {
        let start = word.as_ptr() as usize - text.as_ptr() as usize;
        let (mut length, mut after_mark) = (0, false);
        for (at, c) in word.char_indices().filter(|(_, c)| c.width() != Some(0)) {
            if length >= PIECE || (after_mark && length > 2) {
                cuts.push(start + at);
                length = 0;
            }
            (length, after_mark) = (length + 1, matches!(c, '_' | '/' | '.' | '-'));
        }
    }
    if cuts.is_empty() {
        return string(text, out);
    }
    out.push_str("wrap(");
    let mut from = 0;
    for cut in cuts.into_iter().chain([text.len()]) {
        string(&text[from..cut], out);
        out.push(',');
        from = cut;
    }
    out.push(')');
}

pub fn value(value: &Value, out: &mut String) {
    match (value.kind(), value.as_str()) {
        (_, Some(code)) if value.is_safe() => out.push_str(code),
        (_, Some(text)) => prose(text, out),
        (ValueKind::Bool, _) => out.push_str(if value.is_true() { "true" } else { "false" }),
        (ValueKind::Number, _) => match f64::try_from(value.clone()) {
            Ok(number) if !number.is_finite() => out.push_str("none"),
            Ok(number) if !(0.0..1e15).contains(&number) => drop(write!(out, "({number:?})")),
            Ok(number) => drop(write!(out, "{number}")),
            Err(_) => drop(write!(out, "({value})")),
        },
        (ValueKind::Seq | ValueKind::Iterable, _) => {
            out.push('(');
            for item in value.try_iter().into_iter().flatten() {
                self::value(&item, out);
                out.push(',');
            }
            out.push(')');
        }
        (ValueKind::Map, _) => {
            out.push_str("(:");
            for key in value.try_iter().into_iter().flatten() {
                string(&key.to_string(), out);
                out.push(':');
                self::value(&value.get_item(&key).unwrap_or_default(), out);
                out.push(',');
            }
            out.push(')');
        }
        _ => out.push_str("none"),
    }
}

/// On one line of at most `most` columns, of which a kanji or a capital takes more than a small letter.
pub fn clipped(text: &str, most: usize) -> String {
    let mut used = 0;
    let fits = |c: &char| {
        used += if c.is_uppercase() || "mw@%".contains(*c) { 2 } else { c.width().unwrap_or(1) };
        used <= most
    };
    let kept: String = text.replace('\n', " ").chars().take_while(fits).collect();
    if used > most { kept + "…" } else { kept }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use typst::syntax::{SyntaxKind, parse};

    use super::*;
    use crate::base::testing::seeded;

    proptest! {
        #![proptest_config(seeded(512))]

        #[test]
        fn no_text_becomes_code(text in "[ -~\n主]{0,40}") {
            let mut literal = String::new();
            string(&text, &mut literal);
            let code = parse(&format!("#{literal}"));
            prop_assert_eq!(code.children().map(|node| node.kind()).collect::<Vec<_>>(), [SyntaxKind::Hash, SyntaxKind::Str]);
            let read_back = code.children().find_map(|node| node.cast::<typst::syntax::ast::Str<'_>>()).map(|string| string.get());
            prop_assert_eq!(read_back.as_deref(), Some(text.as_str()));
            prop_assert!(parse(&literal).children().all(|node| node.children().next().is_none() && node.kind() != SyntaxKind::Hash));
        }
    }
}
