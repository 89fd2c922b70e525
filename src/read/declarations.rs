//! What joints may refer to.

use std::sync::Arc;

use super::library::Library;
use super::structure::BeamModel;
use super::vehicle::Mix;
use crate::base::quantity::Time;
use crate::codes::kit::code::Code;
use crate::language::fields::Fields;
use crate::mechanics::section::Section;
use crate::model::load::LoadUnit;
use crate::model::structure::Structure;
use crate::model::study::NamedCurve;

pub struct Declarations<'a> {
    /// The codes that the project is checked to, each with its block at the top level.
    pub codes: Vec<(&'static Code, Option<Fields<'a>>)>,
    /// The year in which the design life starts, if that is declared, and its length. `None` after an error.
    pub life: Option<(Option<f64>, Time)>,
    /// In the year of assessment.
    pub age: Option<Time>,
    pub load_units: Library<LoadUnit>,
    pub vehicles: Library<Mix>,
    pub beams: Library<BeamModel>,
    pub decks: Library<Arc<Structure>>,
    pub sections: Library<Arc<Section>>,
    pub curves: Library<Arc<NamedCurve>>,
}
