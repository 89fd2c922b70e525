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
    /// The sum of what normal and shear stress spend.
    Interaction,
    RootInteraction,
}

impl CheckKind {
    pub fn is_shear(self) -> bool {
        matches!(self, Self::Shear | Self::RootShear)
    }

    pub fn is_root(self) -> bool {
        matches!(self, Self::Root | Self::RootShear | Self::RootPrincipal | Self::RootInteraction)
    }

    /// The normal and the shear check that an interaction is made of.
    pub fn parts(self) -> Option<[Self; 2]> {
        match self {
            Self::Interaction => Some([Self::Normal, Self::Shear]),
            Self::RootInteraction => Some([Self::Root, Self::RootShear]),
            _ => None,
        }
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

    /// The dead stress, where all of it is known. A dead shear is not declared, and acts on an inclined plane too.
    pub fn known_dead_stress(&self) -> Option<Stress> {
        self.dead_stress().filter(|_| !self.kind.is_shear() && self.gauging.shear == 0.0)
    }

    pub fn dead_stress(&self) -> Option<Stress> {
        self.gauging.dead_stress(self.state)
    }
}
