//! A joint as EN 1993-1-9 classes it, and which of the two methods checks it.

use super::category::{BUTT_WELD, Category};
use super::lambda::{self, Method};
use super::strength::{PartialFactor, Strength};
use super::{damage, interaction};
use crate::base::diagnostic::Fault;
use crate::codes::kit::case::Case;
use crate::codes::kit::categories::Categories;
use crate::codes::kit::check::Check;
use crate::codes::kit::code::Detail;
use crate::cycles::gauging::Gauging;
use crate::model::joint::State;

#[derive(Debug, Clone)]
pub struct EnDetail {
    pub categories: Categories<Category>,
    pub partial_factor: PartialFactor,
    /// Where it is declared whether k_s applies.
    pub size_effect: Option<bool>,
    pub is_welded: bool,
    /// Near an expansion joint.
    pub extra_impact: f64,
    /// Without it, the damage sum.
    pub lambda: Option<Method>,
}

impl Detail for EnDetail {
    fn gauging(&self, state: &State) -> Gauging {
        let plain = Gauging::plain(state);
        Gauging {
            correction: plain.correction * (1.0 + self.extra_impact),
            keeps_histories: !self.is_welded && self.lambda.is_none(),
            ..plain
        }
    }

    fn uses_load_units(&self) -> bool {
        !matches!(self.lambda, Some(Method::Road(_)))
    }

    fn check(&self, case: &Case<'_>) -> Result<Check, Fault> {
        let found = self.categories.of(case, "en1993", "category")?;
        let has_size_effect =
            self.size_effect.unwrap_or(found.is_declared || case.state.form.joint_type == Some(BUTT_WELD));
        let strength = Strength::new(case, found, has_size_effect, self.partial_factor, self.extra_impact);
        match &self.lambda {
            None => damage::check(case, strength, self.is_welded),
            Some(method) => lambda::check::check(case, strength, method, self.is_welded),
        }
    }

    fn interaction(&self, case: &Case<'_>, normal: &Check, shear: &Check) -> Option<Check> {
        Some(interaction::check(case, normal, shear, self.lambda.is_some()))
    }
}
