//! A check's formulas as a spreadsheet writes them.

use crate::codes::kit::formula::{Formula, Function, LevelSum, Named, Operator};

/// The engine takes a value as over a limit only if it is so by more than round-off.
const ROUND_OFF: &str = "(1+1E-12)";

/// Where the things that a formula names stand in the workbook.
pub struct Places<'a> {
    pub of_value: &'a dyn Fn(Named) -> String,
    /// `None` where the check has no levels to sum, so that the value stands alone.
    pub of_sum: &'a dyn Fn(LevelSum) -> Option<String>,
    pub level_range: &'a str,
    /// The word for it, in quotes.
    pub unlimited: &'a str,
}

pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

impl Places<'_> {
    pub fn write(&self, formula: &Formula) -> String {
        match formula {
            Formula::Number(number) if number.is_infinite() => self.unlimited.into(),
            Formula::Number(number) => number.to_string(),
            Formula::Named(named) => (self.of_value)(*named),
            Formula::Operation(operator, operands) => self.operation(*operator, operands),
            Formula::Function(function, arguments) => {
                let name = match function {
                    Function::Min => "MIN",
                    Function::Max => "MAX",
                    Function::Log10 => "LOG10",
                };
                format!(
                    "{name}({})",
                    arguments.iter().map(|argument| self.write(argument)).collect::<Vec<_>>().join(",")
                )
            }
            Formula::Choice(choice) => {
                format!(
                    "IF({},{},{})",
                    self.is_within(&choice.value, &choice.bound),
                    self.write(&choice.within),
                    self.write(&choice.over)
                )
            }
            Formula::Sum(sum, value) => (self.of_sum)(*sum).unwrap_or_else(|| value.to_string()),
            Formula::LevelRange => self.level_range.into(),
        }
    }

    pub fn is_within(&self, value: &Formula, bound: &Formula) -> String {
        let slack = if bound.value() > 0.0 { format!("*{ROUND_OFF}") } else { String::new() };
        format!("{}<={}{slack}", self.write(value), self.enclosed(bound, 2))
    }

    fn operation(&self, operator: Operator, [left, right]: &[Formula; 2]) -> String {
        let (sign, on_left, on_right) = match operator {
            Operator::Plus => ('+', 1, 2),
            Operator::Minus => ('-', 1, 2),
            Operator::Times => ('*', 2, 3),
            Operator::Over => ('/', 2, 3),
            Operator::Power => ('^', 4, 4),
        };
        format!("{}{sign}{}", self.enclosed(left, on_left), self.enclosed(right, on_right))
    }

    /// In brackets if it binds less tightly than its place needs.
    fn enclosed(&self, formula: &Formula, needed: u8) -> String {
        let binding = match formula {
            Formula::Operation(Operator::Plus | Operator::Minus, _) => 1,
            Formula::Number(number) if *number < 0.0 => 1,
            Formula::Operation(Operator::Times | Operator::Over, _) => 2,
            Formula::Operation(Operator::Power, _) => 3,
            _ => 4,
        };
        if binding < needed { format!("({})", self.write(formula)) } else { self.write(formula) }
    }
}
