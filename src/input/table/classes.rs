//! Cells that stand for a number: the classes of a histogram, and the outcome of a test.

use crate::input::number;
use crate::input::text::folded;

/// Such as `10-20`, `10～20`, `(10, 20]`, `<10` or `>100`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Class {
    pub from: f64,
    /// `None` where it is open.
    pub to: Option<f64>,
}

impl Class {
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > 48 || !text.contains(|c: char| c.is_numeric()) {
            return None;
        }
        let text = folded(text).replace(' ', "");
        let bound = |part: &str| number::whole(part).filter(|_| !part.starts_with(['-', '+']));
        let after = |marks: &[&str]| marks.iter().find_map(|mark| bound(text.strip_prefix(mark)?));
        let before = |marks: &[&str]| marks.iter().find_map(|mark| bound(text.strip_suffix(mark)?));
        if let Some(from) =
            after(&[">=", ">", "≥", "≧", "over"]).or_else(|| before(&["+", "<", "~", "〜", "以上", "超"]))
        {
            return Some(Self { from, to: None });
        }
        if let Some(to) =
            after(&["<=", "<", "≤", "≦", "~", "〜", "under"]).or_else(|| before(&["以下", "未満"]))
        {
            return Some(Self { from: 0.0, to: Some(to) });
        }
        let interval =
            text.strip_prefix(['(', '[', ']']).and_then(|inner| inner.strip_suffix([')', ']', '[']));
        let (marks, pair): (&[&str], &str) = match interval {
            Some(inner) => (&[";", ",", "-"], inner),
            None => (
                &["-", "~", "〜", "–", "−", "to", "..", "以上"],
                text.trim_end_matches("未満").trim_end_matches("以下"),
            ),
        };
        let (from, to) = marks
            .iter()
            .filter_map(|mark| pair.split_once(mark))
            .find_map(|(from, to)| bound(from).zip(bound(to)))?;
        (from < to).then_some(Self { from, to: Some(to) })
    }
}

/// 1 for a specimen that ran out, and 0 for one that failed. "True" and "yes" could mean either.
pub fn run_out(text: &str) -> Option<f64> {
    match folded(text).replace([' ', '-', '_'], "").as_str() {
        "runout" | "ro" | "unbroken" | "nofailure" | "suspended" | "censored" | "未破断" | "非破断"
        | "未破壊" => Some(1.0),
        "failure" | "failed" | "fail" | "fracture" | "fractured" | "broken" | "破断" | "破壊" => {
            Some(0.0)
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classes_as_people_write_them() {
        for text in
            ["10-20", "10 - 20", "10～20", "１０〜２０", "(10, 20]", "[10;20)", "10 to 20", "10以上20未満"]
        {
            assert_eq!(Class::parse(text), Some(Class { from: 10.0, to: Some(20.0) }), "{text}");
        }
        for text in [">100", "≥ 100", "100+", "100～", "100以上"] {
            assert_eq!(Class::parse(text), Some(Class { from: 100.0, to: None }), "{text}");
        }
        for text in ["20-10", "2024-03-05", "-5", "CH-1", "1-1", "1e-3"] {
            assert_eq!(Class::parse(text), None, "{text}");
        }
    }
}
