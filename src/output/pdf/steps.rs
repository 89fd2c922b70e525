//! A check's steps as Typst: each formula in symbols, then in numbers, then its result.

use minijinja::{Value as View, context};

use super::filters::sentence;
use super::literal;
use crate::base::figures;
use crate::base::note::Note;
use crate::base::wording::Wording;
use crate::codes::kit::formula::{Formula, Function, LevelSum, Named, Operator};
use crate::codes::kit::steps::{Content, Line, Step, Steps};

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Quotient,
    Product,
    Power,
    Atom,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum In {
    Symbols,
    Numbers,
}

struct Writer<'a> {
    steps: &'a Steps,
    wording: &'a Wording,
    is_shear: bool,
    /// The values whose formulas have been written out.
    shown: Vec<bool>,
    /// The lane or the like of the value that is being written. Any other's is named in its formula.
    of: &'a str,
}

/// Each step with its `title`, `clause` and `lines`. A line is a list of parts: `math` with a `unit`, or `text`.
pub fn view(steps: &Steps, is_shear: bool, wording: &Wording) -> View {
    let mut writer = Writer { steps, wording, is_shear, shown: vec![false; steps.values.len()], of: "" };
    let step = |step: &Step| {
        let mut lines: Vec<Vec<View>> = Vec::new();
        for line in &step.lines {
            match (line, lines.last_mut()) {
                (Line::Remark(note), Some(last)) => {
                    last.push(context! { text => sentence(wording, note), is_remark => true })
                }
                (Line::Text(note) | Line::Remark(note), _) => {
                    lines.push(vec![context! { text => sentence(wording, note) }])
                }
                (Line::Values(values), _) => {
                    lines.push(values.iter().map(|&named| writer.part(named)).collect())
                }
            }
        }
        context! { title => sentence(wording, &step.title), clause => step.clause, lines }
    };
    steps.steps.iter().filter(|step| !step.is_hidden).map(step).collect()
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

impl Writer<'_> {
    fn part(&mut self, named: Named) -> View {
        let value = &self.steps.values[named.index];
        self.of = &value.of;
        let (math, unit) = match &value.content {
            Content::Test(left, right) => {
                let (one, other) = (left.value(), right.value());
                let apart = |own: f64, against: f64| {
                    if against == 1.0 { figures::utilisation(own) } else { figures::beside(own, against) }
                };
                let relation = if value.value == 1.0 { "<=" } else { ">" };
                let unit = if let Formula::Named(side) = left {
                    self.steps.values[side.index].symbol.unit
                } else {
                    ""
                };
                (
                    format!(
                        "{} {relation} {}",
                        self.side(left, &apart(one, other)),
                        self.side(right, &figures::beside(other, one))
                    ),
                    unit,
                )
            }
            _ => (self.chain(named, &self.result(named)), value.symbol.unit),
        };
        context! { math => View::from_safe_string(format!("${math}$")), unit => self.wording.unit(unit) }
    }

    fn side(&mut self, formula: &Formula, result: &str) -> String {
        match formula {
            Formula::Named(named) => self.chain(*named, result),
            Formula::Number(_) => self.write(formula, In::Symbols).0,
            _ => {
                [self.write(formula, In::Symbols).0, self.write(formula, In::Numbers).0, self.number(result)]
                    .join(" = ")
            }
        }
    }

    /// The sign, the formula, its numbers and the result, less any that says nothing new.
    fn chain(&mut self, named: Named, result: &str) -> String {
        let value = &self.steps.values[named.index];
        let mut links = vec![self.sign(value.symbol.sign)];
        if let Content::Derived(formula) = &value.content
            && !std::mem::replace(&mut self.shown[named.index], true)
            && !matches!(formula.taken(), Formula::Number(_))
        {
            links.push(self.write(formula, In::Symbols).0);
            if !matches!(formula.taken(), Formula::Sum(..) | Formula::Named(_)) {
                links.push(self.write(formula, In::Numbers).0);
            }
        }
        links.push(self.number(result));
        links.retain(|link| !link.is_empty());
        links.dedup();
        links.join(" = ")
    }

    fn result(&self, named: Named) -> String {
        match &self.steps.values[named.index].content {
            Content::Derived(formula) if !matches!(formula.taken(), Formula::Number(_)) => {
                figures::significant(named.value, 4)
            }
            _ => self.in_formula(named),
        }
    }

    fn in_formula(&self, named: Named) -> String {
        let declared = figures::trimmed(named.value, 9);
        if declared.len() <= 8 { declared } else { figures::short(named.value) }
    }

    fn number(&self, text: &str) -> String {
        let mut code = String::from("#");
        let text = if text == "∞" {
            self.wording.note(&Note::new("common.unlimited"))
        } else {
            literal::typeset(text)
        };
        literal::prose(&text, &mut code);
        code + " "
    }

    fn sign(&self, sign: &str) -> String {
        if self.is_shear { math(&sign.replace('σ', "τ")) } else { math(sign) }
    }

    fn write(&self, formula: &Formula, form: In) -> (String, Binding) {
        let number = |text: String| {
            let binding = if text.starts_with('-') {
                Binding::Sum
            } else if text.contains('e') {
                Binding::Product
            } else {
                Binding::Atom
            };
            (self.number(&text), binding)
        };
        match (formula.taken(), form) {
            (Formula::Number(value), _) => number(figures::declared(*value)),
            (Formula::Named(named), In::Symbols)
                if !self.steps.values[named.index].symbol.sign.is_empty() =>
            {
                let value = &self.steps.values[named.index];
                let sign = self.sign(value.symbol.sign);
                if value.of.is_empty() || value.of == self.of {
                    return (sign, Binding::Atom);
                }
                let mut owner = String::new();
                literal::string(&format!("({})", literal::clipped(&value.of, 24)), &mut owner);
                (format!("attach({sign}, tr: #{owner})"), Binding::Power)
            }
            (Formula::Named(named), _) => number(self.in_formula(*named)),
            (Formula::Sum(_, value), In::Numbers) => number(figures::short(*value)),
            (Formula::Sum(LevelSum::Cycles, _), _) => ("sum n_i".into(), Binding::Product),
            (Formula::Sum(LevelSum::Moment, _), _) => {
                (format!("sum {}^m n_i", self.sign("Δσ_[i]")), Binding::Product)
            }
            (Formula::Sum(LevelSum::Damage, _), _) => ("sum n_i \\/ N_i".into(), Binding::Quotient),
            (Formula::Operation(operator, operands), _) => self.operation(*operator, operands, form),
            (Formula::Function(function, arguments), _) => {
                let arguments: Vec<String> =
                    arguments.iter().map(|argument| self.write(argument, form).0).collect();
                let name = match function {
                    Function::Min => "min",
                    Function::Max => "max",
                    Function::Log10 => "log_10 ",
                };
                (format!("{name}({})", arguments.join(", ")), Binding::Atom)
            }
            (Formula::Choice(_) | Formula::LevelRange, _) => (self.sign("Δσ_[i]"), Binding::Atom),
        }
    }

    fn operation(&self, operator: Operator, [left, right]: &[Formula; 2], form: In) -> (String, Binding) {
        let at_least = |formula: &Formula, needed: Binding| match self.write(formula, form) {
            (text, binding) if binding < needed => format!("({text})"),
            (text, _) => text,
        };
        match operator {
            Operator::Plus => (
                format!("{} + {}", at_least(left, Binding::Sum), at_least(right, Binding::Quotient)),
                Binding::Sum,
            ),
            Operator::Minus => (
                format!("{} - {}", at_least(left, Binding::Sum), at_least(right, Binding::Quotient)),
                Binding::Sum,
            ),
            Operator::Times => {
                let (one, other) = (at_least(left, Binding::Product), at_least(right, Binding::Product));
                let sign = if form == In::Numbers || other.starts_with('#') { "times" } else { "thin" };
                (format!("{one} {sign} {other}"), Binding::Product)
            }
            Operator::Over => (
                format!("{} \\/ {}", at_least(left, Binding::Product), at_least(right, Binding::Power)),
                Binding::Quotient,
            ),
            Operator::Power => (
                format!("{}^({})", at_least(left, Binding::Atom).trim_end(), self.write(right, form).0),
                Binding::Power,
            ),
        }
    }
}
