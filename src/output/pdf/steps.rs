//! A check's steps as Typst.

use minijinja::{Value, context};

use super::filters::sentence;
use super::literal;
use crate::base::wording::Wording;
use crate::codes::kit::steps::Steps;
use crate::output::steps::{self, Notation, Part};

const TYPST: Notation = Notation {
    number: |text| {
        let mut code = String::from("#");
        literal::prose(text, &mut code);
        code + " "
    },
    sign: math,
    owned: |sign, owner| {
        let mut name = String::new();
        literal::string(&format!("({})", literal::clipped(owner, 24)), &mut name);
        format!("attach({sign}, tr: #{name})")
    },
    power: |base, exponent| format!("{base}^({exponent})"),
    sum: "sum",
    minus: "-",
    times: "times",
    beside: "thin",
    over: "\\/",
    at_most: "<=",
    log: "log_10 ",
};

/// Each step with its `title`, `clause` and `lines`. A line is a list of parts: `math` with a `unit`, or `text`.
pub fn view(steps: &Steps, is_shear: bool, wording: &Wording) -> Value {
    let part = |part: &Part<'_>| match part {
        Part::Math { math, unit } => context! { math => Value::from_safe_string(format!("${math}$")), unit },
        Part::Text(note) => context! { text => sentence(wording, note) },
        Part::Remark(note) => context! { text => sentence(wording, note), is_remark => true },
    };
    let written = steps::write(steps, is_shear, wording, &TYPST).into_iter().map(|(step, lines)| {
        let lines: Value = lines.iter().map(|line| line.iter().map(part).collect::<Value>()).collect();
        context! { title => sentence(wording, &step.title), clause => step.clause, lines }
    });
    written.collect()
}

/// Such as `Δ σ_"max"` from `Δσ_[max]`.
pub fn math(sign: &str) -> String {
    let (base, subscript) = sign.split_once("_[").unwrap_or((sign, ""));
    let letters = |text: &str| match text.chars().count() {
        2.. if text.is_ascii() => format!("\"{text}\""),
        _ => text.chars().map(String::from).collect::<Vec<_>>().join(" ").replace(" ′", "'"),
    };
    match subscript.strip_suffix(']') {
        Some(subscript) => format!("{}_({})", letters(base), letters(subscript)),
        None => letters(base),
    }
}
