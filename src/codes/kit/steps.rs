//! A check as data: steps with a name and a clause, and in them values with their formulas. A code writes them
//! once, and the report and the workbook lay them out.

use super::case::CheckKind;
use super::formula::{Formula, Named};
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::base::quantity::{Quantity, Stress};

/// What a value is called.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Symbol {
    /// The wording's key for its column.
    pub title: &'static str,
    /// Such as `Δσ_[max]`. Under shear, τ takes the place of σ. A ratio may have none.
    pub sign: &'static str,
    pub unit: &'static str,
}

pub const fn symbol(title: &'static str, sign: &'static str, unit: &'static str) -> Symbol {
    Symbol { title, sign, unit }
}

#[derive(Debug, Clone)]
pub struct Value {
    pub symbol: Symbol,
    /// The lane or the like that it belongs to; empty for the whole check.
    pub of: String,
    pub value: f64,
    pub content: Content,
}

#[derive(Debug, Clone)]
pub enum Content {
    Given,
    Derived(Formula),
    /// The value of this title in another check of the same joint.
    Borrowed(CheckKind, &'static str),
    /// Whether the first is within the second.
    Test(Formula, Formula),
}

#[derive(Debug, Clone)]
pub enum Line {
    /// Each with its formula and numbers, if it has them.
    Values(Vec<Named>),
    Text(Note),
    /// It goes on the line before it.
    Remark(Note),
}

#[derive(Debug, Clone)]
pub struct Step {
    pub title: Note,
    pub clause: &'static str,
    pub lines: Vec<Line>,
    /// It has nothing to tell a reader, but the workbook needs its formulas when an input is changed there.
    pub is_hidden: bool,
}

/// How a workbook finds the damage of each level from the check's own values.
#[derive(Debug, Clone)]
pub struct LevelRule {
    /// A level damages if it is above this.
    pub cut_off: Option<Named>,
    /// N, in terms of `Formula::LevelRange`.
    pub life: Formula,
    /// The same for a level of a representative load unit.
    pub first_slope_life: Formula,
    pub slope: Named,
    /// For each load, the values that its ranges and its counts are in proportion to. Empty where they are given.
    pub scales: Vec<[Named; 2]>,
}

#[derive(Debug, Clone, Default)]
pub struct Steps {
    pub steps: Vec<Step>,
    /// In the order of their definition.
    pub values: Vec<Value>,
    /// The tests that the verdict needs to be met.
    pub requirements: Vec<Named>,
    pub levels: Option<LevelRule>,
    of: String,
    in_ksi: bool,
}

impl Steps {
    /// With every stress in ksi, or else in MPa.
    pub fn in_ksi(in_ksi: bool) -> Self {
        Self { in_ksi, ..Self::default() }
    }

    /// The first value of a title that belongs to the whole check.
    pub fn find(&self, title: &str) -> Option<&Value> {
        self.values.iter().find(|value| value.symbol.title == title && value.of.is_empty())
    }

    pub fn start(&mut self, title: &'static str, clause: &'static str) {
        self.steps.push(Step { title: Note::new(title), clause, lines: Vec::new(), is_hidden: false });
        self.of.clear();
    }

    /// A step that is repeated, such as for each lane. Its title takes `name`, and so do its values' columns.
    pub fn start_for(&mut self, title: &'static str, name: &str, clause: &'static str) {
        self.steps.push(Step {
            title: Note::new(title).with("name", name),
            clause,
            lines: Vec::new(),
            is_hidden: false,
        });
        self.of = name.into();
    }

    pub fn hide_if(&mut self, is_hidden: bool) {
        if let Some(step) = self.steps.last_mut() {
            step.is_hidden = is_hidden;
        }
    }

    fn add(&mut self, symbol: Symbol, value: f64, content: Content) -> Named {
        let (symbol, value) = match (symbol.unit, &content) {
            ("MPa", Content::Given) if self.in_ksi => {
                (Symbol { unit: "ksi", ..symbol }, Stress::from_mpa(value).ksi())
            }
            ("MPa", _) if self.in_ksi => (Symbol { unit: "ksi", ..symbol }, value),
            _ => (symbol, value),
        };
        self.values.push(Value { symbol, of: self.of.clone(), value, content });
        Named { index: self.values.len() - 1, value }
    }

    fn line(&mut self, line: Line) {
        if let Some(step) = self.steps.last_mut() {
            step.lines.push(line);
        }
    }

    /// An input. It shows only where a formula uses it, or where `show` is called.
    pub fn given(&mut self, symbol: Symbol, value: impl Quantity) -> Named {
        self.add(symbol, value.base(), Content::Given)
    }

    /// An input on a line of its own.
    pub fn state(&mut self, symbol: Symbol, value: impl Quantity) -> Named {
        let named = self.given(symbol, value);
        self.show(&[named]);
        named
    }

    /// A value of another check of the joint, on a line of its own.
    pub fn borrow(&mut self, symbol: Symbol, value: f64, check: CheckKind, title: &'static str) -> Named {
        let named = self.add(symbol, value, Content::Borrowed(check, title));
        self.show(&[named]);
        named
    }

    /// A result that shows only where a test uses it, or where `show` is called.
    pub fn define(&mut self, symbol: Symbol, formula: impl Into<Formula>) -> Named {
        let formula = formula.into();
        self.add(symbol, formula.value(), Content::Derived(formula))
    }

    /// A result on a line of its own.
    pub fn derive(&mut self, symbol: Symbol, formula: impl Into<Formula>) -> Named {
        let named = self.define(symbol, formula);
        self.show(&[named]);
        named
    }

    pub fn show(&mut self, values: &[Named]) {
        self.line(Line::Values(values.to_vec()));
    }

    /// Shows whether a value is within its bound.
    pub fn test(
        &mut self,
        title: &'static str,
        value: impl Into<Formula>,
        bound: impl Into<Formula>,
    ) -> Named {
        let (value, bound) = (value.into(), bound.into());
        let is_met = !exceeds(value.value(), bound.value());
        let named = self.add(symbol(title, "", ""), f64::from(is_met), Content::Test(value, bound));
        self.show(&[named]);
        named
    }

    /// A test that the joint must meet.
    pub fn require(&mut self, title: &'static str, value: impl Into<Formula>, bound: impl Into<Formula>) {
        let test = self.test(title, value, bound);
        self.requirements.push(test);
    }

    pub fn say(&mut self, note: Note) {
        self.line(Line::Text(note));
    }

    pub fn remark(&mut self, note: Note) {
        self.line(Line::Remark(note));
    }
}
