//! Warnings and assumptions, kept as a wording key and its arguments so that any language can say them.

use crate::base::diagnostic::Span;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Note {
    pub key: &'static str,
    pub arguments: Vec<(&'static str, Argument)>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Argument {
    Text(String),
    /// Something that is itself said in the reader's language.
    Note(Note),
}

impl Note {
    pub fn new(key: &'static str) -> Self {
        Self { key, arguments: Vec::new() }
    }

    pub fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.arguments.push((name, Argument::Text(value.to_string())));
        self
    }

    pub fn with_note(mut self, name: &'static str, note: Self) -> Self {
        self.arguments.push((name, Argument::Note(note)));
        self
    }

    /// Its key without the section: what the JSON and `accept` call it.
    pub fn code(&self) -> &'static str {
        self.key.rsplit('.').next().unwrap_or_default()
    }

    pub fn argument(&self, name: &str) -> Option<&Argument> {
        self.arguments.iter().find(|(known, _)| *known == name).map(|(_, argument)| argument)
    }

    /// With a number, to four significant figures.
    pub fn with_number(self, name: &'static str, value: f64) -> Self {
        self.with(name, crate::base::figures::short(value))
    }
}

#[derive(Debug, Clone)]
pub struct Warning {
    pub note: Note,
    pub span: Span,
    /// Empty where it is not about one member, or one joint.
    pub member: String,
    pub joint: String,
    pub reach: Reach,
    /// The engineer's reason, once it is accepted for every joint that it reaches.
    pub accepted: Option<String>,
}

/// The joints whose result a warning puts in doubt.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Reach {
    /// Its own joint or member, or else all.
    Named,
    /// Those that a load unit, a vehicle or a curve of this name bears on.
    LoadUnit(String),
    Vehicle(String),
    Curve(String),
    NoJoint,
}

impl Warning {
    pub fn new(note: Note, span: &Span, member: &str, joint: &str) -> Self {
        Self {
            note,
            span: span.clone(),
            member: member.into(),
            joint: joint.into(),
            reach: Reach::Named,
            accepted: None,
        }
    }

    /// What it says of whom, wherever in the input that stands.
    pub fn identity(&self) -> (&Note, &str, &str) {
        (&self.note, &self.member, &self.joint)
    }

    /// By place in the input.
    pub fn order(&self) -> impl Ord {
        let source = &self.span.source;
        (&source.path, source.first_line, self.span.range.start, &self.note, &self.member, &self.joint)
    }
}
