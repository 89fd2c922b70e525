//! A formula as data. It has a value, and each output can write it in symbols, in numbers or as a live formula.

use std::ops::{Add, Div, Mul, Sub};

use crate::base::numeric::{exceeds, power};

/// A value that the steps of a check have named, by its place among them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Named {
    pub index: usize,
    pub value: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Plus,
    Minus,
    Times,
    Over,
    Power,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Function {
    Min,
    Max,
    Log10,
}

/// A sum over the damaging levels of the design life.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LevelSum {
    /// Σ n.
    Cycles,
    /// Σ n·Δσ^m.
    Moment,
    /// Σ n/N.
    Damage,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Formula {
    /// Infinity stands for unlimited.
    Number(f64),
    Named(Named),
    Operation(Operator, Box<[Formula; 2]>),
    Function(Function, Vec<Formula>),
    Choice(Box<Choice>),
    Sum(LevelSum, f64),
    /// The range of one level, in the formula for its life.
    LevelRange,
}

/// A report shows the branch that is taken, and a workbook keeps both.
#[derive(Debug, Clone, PartialEq)]
pub struct Choice {
    pub value: Formula,
    pub bound: Formula,
    pub within: Formula,
    pub over: Formula,
}

impl Choice {
    pub fn taken(&self) -> &Formula {
        if exceeds(self.value.value(), self.bound.value()) { &self.over } else { &self.within }
    }
}

impl Formula {
    pub const UNLIMITED: Self = Self::Number(f64::INFINITY);

    pub fn value(&self) -> f64 {
        match self {
            Self::Number(value) | Self::Named(Named { value, .. }) | Self::Sum(_, value) => *value,
            Self::Operation(operator, operands) => {
                let (left, right) = (operands[0].value(), operands[1].value());
                match operator {
                    Operator::Plus => left + right,
                    Operator::Minus => left - right,
                    Operator::Times => left * right,
                    Operator::Over => left / right,
                    Operator::Power => power(left, right),
                }
            }
            Self::Function(function, arguments) => {
                let values = arguments.iter().map(Self::value);
                match function {
                    Function::Min => values.fold(f64::INFINITY, f64::min),
                    Function::Max => values.fold(f64::NEG_INFINITY, f64::max),
                    Function::Log10 => values.map(libm::log10).sum(),
                }
            }
            Self::Choice(choice) => choice.taken().value(),
            Self::LevelRange => f64::NAN,
        }
    }

    /// Itself, or the branch that it comes to.
    pub fn taken(&self) -> &Self {
        if let Self::Choice(choice) = self { choice.taken().taken() } else { self }
    }
}

pub fn pow(base: impl Into<Formula>, exponent: impl Into<Formula>) -> Formula {
    Formula::Operation(Operator::Power, Box::new([base.into(), exponent.into()]))
}

/// The power 1/`degree`.
pub fn root(base: impl Into<Formula>, degree: impl Into<Formula>) -> Formula {
    pow(base, 1.0 / degree.into())
}

pub fn min(one: impl Into<Formula>, other: impl Into<Formula>) -> Formula {
    Formula::Function(Function::Min, vec![one.into(), other.into()])
}

pub fn max(one: impl Into<Formula>, other: impl Into<Formula>) -> Formula {
    Formula::Function(Function::Max, vec![one.into(), other.into()])
}

pub fn log10(value: impl Into<Formula>) -> Formula {
    Formula::Function(Function::Log10, vec![value.into()])
}

/// `Min` or `Max` of any number of values; 0 of none.
pub fn extreme(function: Function, values: impl IntoIterator<Item = Named>) -> Formula {
    let mut values: Vec<Formula> = values.into_iter().map(Formula::from).collect();
    if values.len() > 1 {
        Formula::Function(function, values)
    } else {
        values.pop().unwrap_or(Formula::Number(0.0))
    }
}

/// `within` if `value` is no more than `bound`, and else `over`.
pub fn up_to(
    value: impl Into<Formula>,
    bound: impl Into<Formula>,
    within: impl Into<Formula>,
    over: impl Into<Formula>,
) -> Formula {
    Formula::Choice(Box::new(Choice {
        value: value.into(),
        bound: bound.into(),
        within: within.into(),
        over: over.into(),
    }))
}

impl From<f64> for Formula {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<Named> for Formula {
    fn from(named: Named) -> Self {
        Self::Named(named)
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $operator:ident) => {
        impl<Right: Into<Formula>> $trait<Right> for Formula {
            type Output = Formula;
            fn $method(self, right: Right) -> Formula {
                Formula::Operation(Operator::$operator, Box::new([self, right.into()]))
            }
        }

        impl<Right: Into<Formula>> $trait<Right> for Named {
            type Output = Formula;
            fn $method(self, right: Right) -> Formula {
                Formula::from(self).$method(right)
            }
        }

        impl $trait<Formula> for f64 {
            type Output = Formula;
            fn $method(self, right: Formula) -> Formula {
                Formula::from(self).$method(right)
            }
        }

        impl $trait<Named> for f64 {
            type Output = Formula;
            fn $method(self, right: Named) -> Formula {
                Formula::from(self).$method(right)
            }
        }
    };
}

operator!(Add, add, Plus);
operator!(Sub, sub, Minus);
operator!(Mul, mul, Times);
operator!(Div, div, Over);
