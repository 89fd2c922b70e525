//! The 78 joint types of JSSC Table 4.4, with its remarks as rules.

use serde::Serialize;

use super::category::Category::{self, *};
use crate::base::numeric::exceeds;

/// Whether the thickness correction of 4.5 applies to a type.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SizeEffect {
    None,
    /// A cruciform toe: it applies unless the attachment is thin.
    Toe,
    Always,
}

/// A remark that moves a type to another category.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Remark {
    /// Punched holes lower the category by one.
    PunchedHoles,
    /// Inner defects proven smaller than 1.5 mm by 4 mm raise it to C.
    ProvenDefects,
    /// A smooth bead from automatic welding raises it to B (Commentary 4.3).
    AutomaticWelding,
}

/// A dimension that tells neighbouring types apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dimension {
    /// Bolts in the direction of stress, on one side.
    Bolts,
    /// l, in mm.
    Length,
    /// r/d.
    RadiusRatio,
    /// r, in mm.
    Radius,
    /// d₀, in mm.
    Diameter,
}

/// The values of a dimension for which a type holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Band {
    pub dimension: Dimension,
    low: f64,
    high: f64,
    /// The types that hold for other values.
    others: &'static [&'static str],
}

#[derive(Debug, PartialEq)]
pub struct JointType {
    pub id: &'static str,
    pub category: Category,
    pub size_effect: SizeEffect,
    pub remark: Option<Remark>,
    pub band: Option<Band>,
}

const fn plain(id: &'static str, category: Category) -> JointType {
    JointType { id, category, size_effect: SizeEffect::None, remark: None, band: None }
}

impl JointType {
    const fn toe(self) -> Self {
        Self { size_effect: SizeEffect::Toe, ..self }
    }

    const fn thick(self) -> Self {
        Self { size_effect: SizeEffect::Always, ..self }
    }

    const fn remark(self, remark: Remark) -> Self {
        Self { remark: Some(remark), ..self }
    }

    const fn band(self, dimension: Dimension, low: f64, high: f64, others: &'static [&'static str]) -> Self {
        Self { band: Some(Band { dimension, low, high, others }), ..self }
    }

    pub fn find(id: &str) -> Option<&'static Self> {
        CATALOGUE.iter().find(|entry| entry.id == id)
    }

    /// The category, given whether the condition of the type's remark is met.
    pub fn category_with(&self, remark_applies: bool) -> Category {
        match self.remark.filter(|_| remark_applies) {
            None => self.category,
            Some(Remark::PunchedHoles) => self.category.lowered(),
            Some(Remark::ProvenDefects) => C,
            Some(Remark::AutomaticWelding) => B,
        }
    }

    /// How many fillet welds share the load, where this is the toe of a load-carrying fillet joint.
    pub fn root(&self) -> Option<f64> {
        match self.id {
            "d.9(1)" => Some(1.0),
            id if id.starts_with("d.7") => Some(2.0),
            _ => None,
        }
    }

    /// The type for the root of so many welds: one around a hollow section, or two at a plate.
    pub fn root_of(welds: f64) -> Option<&'static Self> {
        Self::find(if welds == 1.0 { "d.9(2)" } else { "d.8" })
    }

    /// The keys that it takes, beside its sizes.
    pub fn keys(&self) -> Vec<&'static str> {
        let dimensions: &[&str] = match self.band.map(|band| band.dimension) {
            Some(Dimension::Bolts) => &["bolts"],
            Some(Dimension::Length) => &["attachment_length"],
            Some(Dimension::RadiusRatio) => &["radius", "plate_width"],
            Some(Dimension::Radius) => &["radius"],
            Some(Dimension::Diameter) => &["diameter"],
            None => &[],
        };
        let remark = self.remark.map(|remark| match remark {
            Remark::PunchedHoles => "holes",
            Remark::ProvenDefects => "defects_proven",
            Remark::AutomaticWelding => "welding",
        });
        let others =
            [remark, self.root().map(|_| "root"), (self.id == PROFILED_COVER_PLATE).then_some("main_leg")];
        dimensions.iter().copied().chain(others.into_iter().flatten()).collect()
    }

    /// Whether this is a root failure of a cruciform joint, checked on the throat.
    pub fn is_root(&self) -> bool {
        matches!(self.id, "d.8" | "d.9(2)")
    }
}

impl Band {
    pub fn contains(&self, value: f64) -> bool {
        match self.dimension {
            Dimension::Bolts | Dimension::Length | Dimension::Diameter => {
                exceeds(value, self.low) && !exceeds(value, self.high)
            }
            Dimension::RadiusRatio | Dimension::Radius => {
                !exceeds(self.low, value) && (self.high == ANY || exceeds(self.high, value))
            }
        }
    }

    /// The types to use instead for a value outside this band.
    pub fn types_for(&self, value: f64) -> Vec<&'static str> {
        let fits = |band: Band| band.dimension != self.dimension || band.contains(value);
        let others = self.others.iter().filter_map(|id| JointType::find(id));
        others.filter(|other| other.band.is_none_or(fits)).map(|other| other.id).collect()
    }
}

/// A fillet leg under this share of the plate's thickness has no category (Table 4.4 (d), Commentary 4.3).
pub const LEAST_LEG_RATIO: f64 = 0.4;

/// The end weld of this cover plate has unequal legs. With smaller ones the type is the plain one (Table 4.4 (f)).
pub const PROFILED_COVER_PLATE: &str = "f.2(1)";
pub const PLAIN_COVER_PLATE: &str = "f.2(2)";
/// Its leg over the cover plate's thickness. Along the main plate it is twice as long.
pub const COVER_LEG_RATIO: f64 = 0.8;

const ANY: f64 = f64::MAX / 2.0;
const THIRD: f64 = 1.0 / 3.0;
const FRICTION: &[&str] = &["a.6(1)", "a.6(2)", "a.6(3)"];
const IN_PLANE: &[&str] = &["e.5(1)", "e.5(2)", "e.5(3)"];

pub static CATALOGUE: [JointType; 78] = {
    use {Dimension::*, Remark::*};
    [
        plain("a.1(1)", A),
        plain("a.1(2)", B),
        plain("a.1(3)", C),
        plain("a.2(1)", B),
        plain("a.2(2)", B),
        plain("a.2(3)", C),
        plain("a.3", B),
        plain("a.4", C).remark(PunchedHoles),
        plain("a.5(1)", B).band(RadiusRatio, 0.2, ANY, &["a.5(2)"]),
        plain("a.5(2)", C).band(RadiusRatio, 0.1, 0.2, &["a.5(1)"]),
        plain("a.5(3)", C).band(RadiusRatio, 0.2, ANY, &["a.5(4)"]),
        plain("a.5(4)", D).band(RadiusRatio, 0.1, 0.2, &["a.5(3)"]),
        plain("a.6(1)", B).remark(PunchedHoles).band(Bolts, 0.0, 4.0, FRICTION),
        plain("a.6(2)", C).remark(PunchedHoles).band(Bolts, 4.0, 15.0, FRICTION),
        plain("a.6(3)", D).remark(PunchedHoles).band(Bolts, 15.0, ANY, FRICTION),
        plain("a.7", B).remark(PunchedHoles).band(Bolts, 0.0, 4.0, &[]),
        plain("a.8", B).remark(PunchedHoles),
        plain("b.1", B),
        plain("b.2", C),
        plain("b.3(1)", D),
        plain("b.3(2)", D),
        plain("b.3(3)", F),
        plain("b.3(4)", F),
        plain("c.1(1)", B),
        plain("c.1(2)", C).remark(AutomaticWelding),
        plain("c.2", D).remark(ProvenDefects),
        plain("c.3", D).remark(ProvenDefects),
        plain("c.4", E),
        plain("c.5", E),
        plain("c.6", G),
        plain("c.7(1)", D).band(RadiusRatio, 0.2, ANY, &["c.7(2)"]),
        plain("c.7(2)", E).band(RadiusRatio, 0.1, 0.2, &["c.7(1)"]),
        plain("d.1", D).toe(),
        plain("d.2", D),
        plain("d.3", E).toe(),
        plain("d.4", E).toe(),
        plain("d.5(1)", F).toe().band(Diameter, 0.0, 100.0, &["d.5(2)"]),
        plain("d.5(2)", G).toe().band(Diameter, 100.0, ANY, &["d.5(1)"]),
        plain("d.6(1)", D).toe(),
        plain("d.6(2)", D),
        plain("d.6(3)", E).toe(),
        plain("d.6(4)", F).toe(),
        plain("d.7(1)", E).toe(),
        plain("d.7(2)", E),
        plain("d.7(3)", F).toe(),
        plain("d.7(4)", F).toe(),
        plain("d.8", H).thick(),
        plain("d.9(1)", H).toe(),
        plain("d.9(2)", H).thick(),
        plain("e.1(1)", E).band(Length, 0.0, 100.0, &["e.3", "e.4(1)"]),
        plain("e.1(2)", F).band(Length, 0.0, 100.0, &["e.3", "e.4(2)"]),
        plain("e.2", E).band(Radius, 40.0, ANY, &["e.1(1)", "e.4(1)"]),
        plain("e.3", G).band(Length, 100.0, ANY, &["e.1(1)", "e.1(2)"]),
        plain("e.4(1)", F).band(Length, 100.0, ANY, &["e.1(1)"]),
        plain("e.4(2)", G).band(Length, 100.0, ANY, &["e.1(2)"]),
        plain("e.5(1)", D).band(RadiusRatio, THIRD, ANY, IN_PLANE),
        plain("e.5(2)", E).band(RadiusRatio, 0.2, THIRD, IN_PLANE),
        plain("e.5(3)", F).band(RadiusRatio, 0.1, 0.2, IN_PLANE),
        plain("e.6(1)", G),
        plain("e.6(2)", H),
        plain("e.7", H),
        plain("f.1(1)", E).band(Length, 0.0, 300.0, &["f.2(1)", "f.2(2)"]),
        plain("f.1(2)", F).thick().band(Length, 0.0, 300.0, &["f.2(2)"]),
        plain("f.2(1)", D).band(Length, 300.0, ANY, &["f.1(1)"]),
        plain("f.2(2)", G).thick().band(Length, 300.0, ANY, &["f.1(2)"]),
        plain("f.3(1)", E),
        plain("f.3(2)", S),
        plain("f.4(1)", H),
        plain("f.4(2)", H),
        plain("f.4(3)", H),
        plain("f.4(4)", S),
        plain("g.1(1)", K1),
        plain("g.1(2)", K2),
        plain("g.2(1)", K1),
        plain("g.2(2)", K2),
        plain("g.2(3)", K3),
        plain("g.3(1)", K4),
        plain("g.3(2)", K5),
    ]
};

#[cfg(test)]
mod tests {
    use super::*;

    /// The strengths at 2e6 cycles that Table C.4.2 of the Commentary lists, type by type.
    #[test]
    fn every_type_has_the_strength_of_the_commentary() {
        let published = "190 155 125 155 155 125 155 125 155 125 125 100 155 125 100 155 155 \
            155 125 100 100 65 65  155 125 100 100 80 80 50 100 80 \
            100 100 80 80 65 50 100 100 80 65 80 80 65 65 40 40 40  80 65 80 50 65 50 100 80 65 50 40 40 \
            80 65 100 50 80 80 40 40 40 80  270 200 270 200 150 65 50";
        let ours: Vec<String> =
            CATALOGUE.iter().map(|entry| entry.category.curve().strength.mpa().to_string()).collect();
        assert_eq!(ours, published.split_whitespace().collect::<Vec<_>>());
    }

    #[test]
    fn the_thickness_effect_is_on_the_types_of_clause_4_5() {
        let listed =
            CATALOGUE.iter().filter(|entry| entry.size_effect != SizeEffect::None).map(|entry| entry.id);
        let clause = "d.1 d.3 d.4 d.5(1) d.5(2) d.6(1) d.6(3) d.6(4) d.7(1) d.7(3) d.7(4) d.8 d.9(1) d.9(2) f.1(2) f.2(2)";
        assert_eq!(listed.collect::<Vec<_>>().join(" "), clause);
    }

    #[test]
    fn a_boundary_value_belongs_to_the_type_the_table_says() {
        let band = |id| JointType::find(id).and_then(|entry| entry.band).unwrap();
        assert!(band("e.1(2)").contains(100.0) && !band("e.3").contains(100.0));
        assert!(band("e.5(1)").contains(100.0 / 300.0) && !band("e.5(2)").contains(100.0 / 300.0));
        assert_eq!(band("a.6(1)").types_for(16.0), ["a.6(3)"]);
        assert!(band("a.7").types_for(5.0).is_empty());
    }
}
