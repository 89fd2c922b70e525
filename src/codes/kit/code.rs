//! What a design code is to the rest of the program.

use std::fmt::Debug;

use super::case::Case;
use super::check::Check;
use crate::base::diagnostic::Fault;
use crate::cycles::gauging::Gauging;
use crate::language::fields::Fields;
use crate::language::schema::Schema;
use crate::model::joint::{Form, State};

pub struct Code {
    /// Its key in the results, and its section of the wording.
    pub name: &'static str,
    /// The block that chooses it for a project, and that a member or a joint overrides key by key.
    pub block: &'static Schema,
    /// Reads how it classes a joint, from the joint, the code's block as the joint sees it, and its form.
    pub read: Reader,
}

pub type Reader = for<'a> fn(&Fields<'a>, &Fields<'a>, &Form) -> Option<Box<dyn Detail>>;

impl Debug for Code {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.name)
    }
}

/// A joint as one code classes it.
pub trait Detail: Debug + Send + Sync {
    /// Checks one stress. A case that the code does not cover is a fault that says what to declare.
    fn check(&self, case: &Case<'_>) -> Result<Check, Fault>;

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
