//! What joints may refer to.

use std::sync::Arc;

use super::library::Library;
use super::structure::Section;
use crate::language::fields::Fields;
use crate::mechanics::beam::Beam;
use crate::model::load::LoadUnit;
use crate::model::study::NamedCurve;

pub struct Declarations<'a> {
    pub safety: Option<Fields<'a>>,
    pub load_units: Library<LoadUnit>,
    pub beams: Library<Beam>,
    pub sections: Library<Section>,
    pub curves: Library<Arc<NamedCurve>>,
}
