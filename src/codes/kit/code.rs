//! What a design code is to the rest of the program.

use std::fmt::Debug;

use super::case::{Case, CheckKind};
use super::check::Check;
use crate::base::diagnostic::{Fault, excerpt};
use crate::cycles::gauging::Gauging;
use crate::fatigue::curve::SnCurve;
use crate::input::text::plain;
use crate::language::fields::Fields;
use crate::language::schema::Schema;
use crate::model::joint::{Form, State};
use crate::model::load::VehicleShare;

pub struct Code {
    /// Its key in the results, and its section of the wording.
    pub name: &'static str,
    /// The block that chooses it for a project, and that a member or a joint overrides key by key. Its keys for a
    /// weld's root start with `root_`, and those for a shear stress have `shear_` in them.
    pub block: &'static Schema,
    /// Pairs of its keys that exclude each other, so that a scenario's one takes away the project's other.
    pub alternatives: &'static [&'static [&'static str]],
    /// Reads how it classes a joint.
    pub read: fn(&Inputs<'_, '_>) -> Option<Box<dyn Detail>>,
    /// The wording's keys for the stages of its check, which open its chapter of the report.
    pub flow: &'static [&'static str],
    /// The titles of those values of its steps that the chapter lists for every check.
    pub summary: &'static [&'static str],
    /// What it makes of a joint type, for the catalogue. Empty where the category must be declared.
    pub category_of: fn(&str) -> &'static str,
    /// The curves that a joint's `compare` can name.
    pub curves: fn() -> Vec<(String, SnCurve)>,
    /// The project that `init` writes for it.
    pub starter: &'static str,
}

/// What a code reads a joint from.
pub struct Inputs<'r, 'a> {
    pub joint: &'r Fields<'a>,
    /// The code's block, as the joint sees it.
    pub block: &'r Fields<'a>,
    pub form: &'r Form,
    /// The vehicles of the mix that a key names.
    pub mix: &'r dyn Fn(&Fields<'a>, &str) -> Option<Vec<VehicleShare>>,
}

impl Inputs<'_, '_> {
    /// The declared edition, which must be one of these.
    pub fn edition(&self, known: &[&'static str], remark: &str) -> Option<&'static str> {
        let hint = format!("write `edition = {}`{remark}", known.join("` or `"));
        self.block.require("edition", &hint)?;
        let written = self.block.text("edition")?;
        known.iter().copied().find(|edition| *edition == plain(written.trim())).or_else(|| {
            let cause = format!(
                "edition `{}` of `{}` is not implemented",
                excerpt(&written),
                self.block.block().keyword
            );
            self.block.error("edition", cause, hint)
        })
    }
}

impl Debug for Code {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.name)
    }
}

/// A joint as one code classes it.
pub trait Detail: Debug + Send + Sync {
    /// Checks one stress. A case that the code does not cover is a fault that says what to declare.
    fn check(&self, case: &Case<'_>) -> Result<Check, Fault>;

    /// Whether a stress of this kind has a check of its own.
    fn checks_alone(&self, _: CheckKind, _: &State) -> bool {
        true
    }

    /// The check of normal and shear stress together, where the code has one.
    fn interaction(&self, _: &Case<'_>, _normal: &Check, _shear: &Check) -> Option<Check> {
        None
    }

    /// How the code counts the joint's main stress.
    fn gauging(&self, state: &State) -> Gauging {
        Gauging::plain(state)
    }

    /// False where the code prescribes its own load.
    fn uses_load_units(&self) -> bool {
        true
    }

    /// The partial factor that was chosen on the strength of inspections, where the code has one.
    fn inspection_factor(&self) -> Option<f64> {
        None
    }
}

/// A joint under one code: its detail in each of its states.
#[derive(Debug)]
pub struct Classed {
    pub code: &'static Code,
    pub details: Vec<Box<dyn Detail>>,
}
