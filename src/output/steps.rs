//! A check's steps written out: each formula in symbols, then in numbers, then its result.

use super::numbers;
use crate::base::figures;
use crate::base::note::Note;
use crate::base::wording::Wording;
use crate::codes::kit::formula::{Formula, Function, LevelSum, Named, Operator};
use crate::codes::kit::steps::{Content, Line, Step, Steps};

/// How one kind of document writes mathematics.
pub struct Notation {
    pub number: fn(&str) -> String,
    /// From a sign such as `Δσ_[max]`.
    pub sign: fn(&str) -> String,
    /// A sign with the name of the lane or the like that it belongs to.
    pub owned: fn(&str, &str) -> String,
    pub power: fn(&str, &str) -> String,
    pub sum: &'static str,
    pub minus: &'static str,
    pub times: &'static str,
    /// Between two signs that are multiplied.
    pub beside: &'static str,
    pub over: &'static str,
    pub at_most: &'static str,
    pub log: &'static str,
}

pub enum Part<'a> {
    Math { math: String, unit: String },
    Text(&'a Note),
    Remark(&'a Note),
}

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
    notation: &'a Notation,
    is_shear: bool,
    /// The values whose formulas have been written out.
    shown: Vec<bool>,
    /// The lane or the like of the value that is being written. Any other's is named in its formula.
    of: &'a str,
}

/// Each step that is shown, with its lines.
pub fn write<'a>(
    steps: &'a Steps,
    is_shear: bool,
    wording: &Wording,
    notation: &Notation,
) -> Vec<(&'a Step, Vec<Vec<Part<'a>>>)> {
    let mut writer =
        Writer { steps, wording, notation, is_shear, shown: vec![false; steps.values.len()], of: "" };
    let step = |step: &'a Step| {
        let mut lines: Vec<Vec<Part<'a>>> = Vec::new();
        for line in &step.lines {
            match (line, lines.last_mut()) {
                (Line::Remark(note), Some(last)) => last.push(Part::Remark(note)),
                (Line::Text(note) | Line::Remark(note), _) => lines.push(vec![Part::Text(note)]),
                (Line::Values(values), _) => {
                    lines.push(values.iter().map(|&named| writer.part(named)).collect())
                }
            }
        }
        (step, lines)
    };
    steps.steps.iter().filter(|step| !step.is_hidden).map(step).collect()
}

impl Writer<'_> {
    fn part(&mut self, named: Named) -> Part<'static> {
        let value = &self.steps.values[named.index];
        self.of = &value.of;
        let (math, unit) = match &value.content {
            Content::Test(left, right) => {
                let (one, other) = (left.value(), right.value());
                let apart = |own: f64, against: f64| {
                    if against == 1.0 { figures::utilisation(own) } else { figures::beside(own, against) }
                };
                let relation = if value.value == 1.0 { self.notation.at_most } else { ">" };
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
        Part::Math { math, unit: self.wording.unit(unit) }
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
        (self.notation.number)(&if text == "∞" {
            self.wording.text("common.unlimited")
        } else {
            numbers::typeset(text)
        })
    }

    fn sign(&self, sign: &str) -> String {
        (self.notation.sign)(&sign.replace('σ', if self.is_shear { "τ" } else { "σ" }))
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
                ((self.notation.owned)(&sign, &value.of), Binding::Power)
            }
            (Formula::Named(named), _) => number(self.in_formula(*named)),
            (Formula::Sum(_, value), In::Numbers) => number(figures::short(*value)),
            (Formula::Sum(sum, _), _) => {
                let (notation, count) = (self.notation, self.sign("n_[i]"));
                match sum {
                    LevelSum::Cycles => (format!("{} {count}", notation.sum), Binding::Product),
                    LevelSum::Moment => (
                        format!("{} {} {count}", notation.sum, (notation.power)(&self.sign("Δσ_[i]"), "m")),
                        Binding::Product,
                    ),
                    LevelSum::Damage => (
                        format!("{} {count} {} {}", notation.sum, notation.over, self.sign("N_[i]")),
                        Binding::Quotient,
                    ),
                }
            }
            (Formula::Operation(operator, operands), _) => self.operation(*operator, operands, form),
            (Formula::Function(function, arguments), _) => {
                let arguments: Vec<String> =
                    arguments.iter().map(|argument| self.write(argument, form).0).collect();
                let name = match function {
                    Function::Min => "min",
                    Function::Max => "max",
                    Function::Log10 => self.notation.log,
                };
                (format!("{name}({})", arguments.join(", ")), Binding::Atom)
            }
            (Formula::Choice(_) | Formula::LevelRange, _) => (self.sign("Δσ_[i]"), Binding::Atom),
        }
    }

    fn starts_with_number(&self, formula: &Formula) -> bool {
        match formula.taken() {
            Formula::Number(_) => true,
            Formula::Named(named) => self.steps.values[named.index].symbol.sign.is_empty(),
            Formula::Operation(Operator::Times | Operator::Power, operands) => {
                self.starts_with_number(&operands[0])
            }
            _ => false,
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
                format!(
                    "{} {} {}",
                    at_least(left, Binding::Sum),
                    self.notation.minus,
                    at_least(right, Binding::Quotient)
                ),
                Binding::Sum,
            ),
            Operator::Times => {
                let (one, other) = (at_least(left, Binding::Product), at_least(right, Binding::Product));
                let sign = if form == In::Numbers || self.starts_with_number(right) {
                    self.notation.times
                } else {
                    self.notation.beside
                };
                (format!("{one} {sign} {other}"), Binding::Product)
            }
            Operator::Over => (
                format!(
                    "{} {} {}",
                    at_least(left, Binding::Product),
                    self.notation.over,
                    at_least(right, Binding::Power)
                ),
                Binding::Quotient,
            ),
            Operator::Power => (
                (self.notation.power)(at_least(left, Binding::Atom).trim_end(), &self.write(right, form).0),
                Binding::Power,
            ),
        }
    }
}
