//! Warnings and assumptions, kept as a wording key and its arguments so that any language can say them.

use crate::diagnostic::Span;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Note {
    pub key: &'static str,
    pub arguments: Vec<(&'static str, String)>,
}

impl Note {
    pub fn new(key: &'static str) -> Self {
        Self { key, arguments: Vec::new() }
    }

    pub fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.arguments.push((name, value.to_string()));
        self
    }

    /// With a number, to four significant figures.
    pub fn with_number(self, name: &'static str, value: f64) -> Self {
        self.with(name, crate::figures::short(value))
    }
}

#[derive(Debug, Clone)]
pub struct Warning {
    pub note: Note,
    pub span: Span,
    /// Empty where it is not about one member, or one joint.
    pub member: String,
    pub joint: String,
}

impl Warning {
    /// By place in the input.
    pub fn order(&self) -> impl Ord {
        let source = &self.span.source;
        (&source.path, source.first_line, self.span.range.start, &self.note, &self.member, &self.joint)
    }
}
