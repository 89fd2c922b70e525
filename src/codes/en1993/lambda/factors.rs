//! λ1 and λmax of a road bridge, from the region and the critical length (EN 1993-2 9.5.2).

use serde::Serialize;

use super::Declared;
use crate::base::numeric::exceeds;
use crate::base::quantity::Length;
use crate::codes::kit::formula::{Formula, up_to};
use crate::codes::kit::own_load::Place;
use crate::mechanics::beam::Effect;

/// The formulas hold for these lengths, in m.
pub const SHORTEST: f64 = 10.0;
pub const LONGEST: f64 = 80.0;
/// A section is in the region of an inner support within this share of its span.
const SUPPORT_SHARE: f64 = 0.15;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Region {
    Midspan,
    Support,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Site {
    pub region: Region,
    pub critical_length: Length,
}

impl Site {
    pub fn on_beam(Place { beam, at, side, effect }: Place<'_>) -> Self {
        let span = beam.span_of(at, side);
        let (region, critical_length) = match (beam.support_near(at, SUPPORT_SHARE), effect) {
            (Some([left, right]), Effect::Moment) => (Region::Support, (left + right) / 2.0),
            (Some(_), _) => (Region::Support, span),
            (None, Effect::Moment) => (Region::Midspan, span),
            (None, _) => (Region::Midspan, span * 0.4),
        };
        Self { region, critical_length }
    }

    pub fn is_covered(self) -> bool {
        !exceeds(SHORTEST, self.critical_length.metres()) && !exceeds(self.critical_length.metres(), LONGEST)
    }

    /// λ1 and λmax in terms of L in m. The check and its steps both take them from here.
    pub fn formulas(self, length: &Formula) -> [Formula; 2] {
        let beyond = |metres: f64| length.clone() - metres;
        match self.region {
            Region::Midspan => [
                2.55 - 0.7 * beyond(10.0) / 70.0,
                up_to(length.clone(), 25.0, 2.5 - 0.5 * beyond(10.0) / 15.0, 2.0),
            ],
            Region::Support => [
                up_to(length.clone(), 30.0, 2.0 - 0.3 * beyond(10.0) / 20.0, 1.7 + 0.5 * beyond(30.0) / 50.0),
                up_to(length.clone(), 30.0, 1.8, 1.8 + 0.9 * beyond(30.0) / 50.0),
            ],
        }
    }

    pub fn values(self) -> [f64; 2] {
        self.formulas(&self.critical_length.metres().into()).map(|formula| formula.value())
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Factors {
    pub lambda_1: f64,
    pub lambda_max: f64,
    /// `None` where both are declared.
    pub site: Option<Site>,
    pub is_from_beam: bool,
    pub declared: Declared,
}

/// Why there are none.
pub enum Wanting {
    Site,
    Factors(Length),
}

impl Factors {
    pub fn new(region: Option<Region>, declared: Declared, on_beam: Option<Site>) -> Result<Self, Wanting> {
        if let Some((lambda_1, lambda_max)) = declared.lambda_1.zip(declared.lambda_max) {
            return Ok(Self { lambda_1, lambda_max, site: None, is_from_beam: false, declared });
        }
        let region = region.or(on_beam.map(|site| site.region)).ok_or(Wanting::Site)?;
        let of_beam = on_beam.filter(|site| site.region == region).map(|site| site.critical_length);
        let site =
            Site { region, critical_length: declared.critical_length.or(of_beam).ok_or(Wanting::Site)? };
        if !site.is_covered() {
            return Err(Wanting::Factors(site.critical_length));
        }
        let [lambda_1, lambda_max] = site.values();
        Ok(Self {
            lambda_1: declared.lambda_1.unwrap_or(lambda_1),
            lambda_max: declared.lambda_max.unwrap_or(lambda_max),
            site: Some(site),
            is_from_beam: declared.critical_length.is_none(),
            declared,
        })
    }

    /// λ, given the product of λ2, λ3 and λ4.
    pub fn held(&self, others: f64) -> f64 {
        (self.lambda_1 * others).min(self.lambda_max)
    }
}
