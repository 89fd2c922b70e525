//! One stress at one joint: D times the design fatigue factor stays within 1.

use std::sync::Arc;

use serde::Serialize;

use super::curve::{Curve, Environment, Line};
use crate::base::diagnostic::Fault;
use crate::codes::kit::case::{Case, CheckKind};
use crate::codes::kit::categories::{Categories, Found};
use crate::codes::kit::check::{Basis, Check, RatioOf};
use crate::codes::kit::code::Detail;
use crate::cycles::load_cycles;
use crate::fatigue::miner::Criterion;
use crate::fatigue::reserve::Proportional;
use crate::model::joint::State;

#[derive(Debug, Clone)]
pub struct DnvDetail {
    pub categories: Categories<Curve>,
    pub environment: Environment,
    pub design_fatigue_factor: f64,
}

#[derive(Debug, Serialize)]
pub struct DnvWorking {
    pub environment: Environment,
    pub design_fatigue_factor: f64,
    pub thickness_factor: f64,
    #[serde(skip)]
    pub line: Line,
    #[serde(skip)]
    pub found: Found<Curve>,
}

impl Detail for DnvDetail {
    /// There is no curve for shear. The principal check takes it in.
    fn checks_alone(&self, kind: CheckKind, state: &State) -> bool {
        !(kind.is_shear() && state.principal)
    }

    fn check(&self, case: &Case<'_>) -> Result<Check, Fault> {
        if case.kind.is_shear() && case.state.shear.is_some() {
            return Err(Fault::new(
                format!("`dnv` has no curve for the shear stress of `{}`", case.joint.name),
                "add `combine = principal`, with both stresses as histories or lines; or give the principal stress as its `stress`",
            ));
        }
        let found = self.categories.of(case, "dnv", "curve")?;
        let line = found.category.line(self.environment);
        let thickness_factor = line.thickness_factor(case.state.form.sizes.thickness);
        let loads = case.counter().by_unit();
        let loading =
            Arc::new(load_cycles::loading(case.counter().calendar(), case.project.design_life, &loads));
        // To multiply every range is to divide the curve.
        let curve = line.curve().corrected(1.0 / thickness_factor);
        let criterion = Criterion { allowance: 1.0 / self.design_fatigue_factor, ..Criterion::on(curve) };
        let (environment, design_fatigue_factor) = (self.environment, self.design_fatigue_factor);
        let basis = Basis {
            ratio_of: RatioOf::Damage,
            category: found.category.name.into(),
            safety_factor: design_fatigue_factor,
            c_r: 1.0,
            c_t: 1.0 / thickness_factor,
            loads,
            response: Arc::new(Proportional { loading: Arc::clone(&loading), criterion: criterion.clone() }),
            loading,
            criterion,
            working: Arc::new(DnvWorking {
                environment,
                design_fatigue_factor,
                thickness_factor,
                line,
                found,
            }),
        };
        Check::new(case, basis)
    }
}
