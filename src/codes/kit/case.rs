//! One stress at one joint, as it is handed to a code.

use std::sync::Arc;

use serde::Serialize;

use crate::base::quantity::Stress;
use crate::cycles::gauging::Gauging;
use crate::cycles::units::Counter;
use crate::fatigue::reserve::Response;
use crate::model::Project;
use crate::model::joint::{Joint, State};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum CheckKind {
    Normal,
    Shear,
    Principal,
    /// The same three on the throat of a fillet weld.
    Root,
    RootShear,
    RootPrincipal,
}

impl CheckKind {
    pub fn is_shear(self) -> bool {
        matches!(self, Self::Shear | Self::RootShear)
    }

    pub fn is_root(self) -> bool {
        matches!(self, Self::Root | Self::RootShear | Self::RootPrincipal)
    }
}

#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub project: &'a Project,
    pub joint: &'a Joint,
    /// The place of `state` among the joint's.
    pub stage: usize,
    pub state: &'a State,
    pub kind: CheckKind,
    pub gauging: Gauging,
    /// The same check in the services whose damage is kept.
    pub earlier: &'a [Arc<dyn Response>],
}

impl<'a> Case<'a> {
    pub fn counter(&self) -> Counter<'a> {
        Counter { project: self.project, state: self.state, gauging: self.gauging }
    }

    pub fn dead_stress(&self) -> Option<Stress> {
        self.gauging.dead_stress(self.state)
    }
}
