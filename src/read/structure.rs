//! `beam` and `section` blocks.

use super::slips;
use crate::base::limits;
use crate::base::quantity::Length;
use crate::input::measure::{AREA, NUMBER, SECOND_MOMENT, SIZE, SPAN, THICKNESS};
use crate::language::fields::{Fields, all};
use crate::mechanics::beam::Beam;
use crate::mechanics::section::{ISection, Plate};

/// Section properties in powers of mm, as far as they are known.
pub struct Section {
    pub second_moment: Option<f64>,
    pub area: Option<f64>,
    pub shear_area: Option<f64>,
    pub plates: Option<ISection>,
}

pub fn beam(fields: &Fields<'_>) -> Option<Beam> {
    let spans = fields.need_list("spans", SPAN)?;
    if spans.values.len() > limits::SPANS {
        return fields.error(
            "spans",
            format!("there are more spans than the limit of {}", limits::SPANS),
            "model the spans near the joints only",
        );
    }
    let mut stiffness = vec![1.0; spans.values.len()];
    if fields.has("stiffness") {
        let given = fields.need_list_of("stiffness", &[NUMBER.within(1e-6, 1e18), SECOND_MOMENT], false)?;
        fields.check_paired(["spans", "stiffness"], &spans, &given)?;
        stiffness = given.values;
    }
    Some(Beam { spans: spans.quantities(), stiffness })
}

pub fn section(fields: &Fields<'_>) -> Option<Section> {
    let plate_keys = [
        ("top_width", SIZE),
        ("top_thickness", THICKNESS),
        ("web_thickness", THICKNESS),
        ("web_height", SIZE),
        ("bottom_width", SIZE),
        ("bottom_thickness", THICKNESS),
    ];
    if !plate_keys.iter().any(|(key, _)| fields.has(key)) {
        let (area, shear_area) = (fields.get("area", AREA), fields.get("shear_area", AREA));
        return Some(Section {
            second_moment: fields.get("second_moment", SECOND_MOMENT),
            area,
            shear_area,
            plates: None,
        });
    }
    let sizes: Vec<Length> = all(plate_keys.map(|(key, measure)| fields.need(key, measure)))?;
    for ((key, _), &size) in plate_keys.iter().zip(&sizes).filter(|((key, _), _)| key.ends_with("thickness"))
    {
        slips::in_thickness(fields, key, Some(size));
    }
    let plate = |index: usize| Plate { width: sizes[2 * index], height: sizes[2 * index + 1] };
    let plates = ISection::new(plate(0), plate(1), plate(2));
    Some(Section {
        second_moment: Some(plates.second_moment),
        area: Some(plates.area),
        shear_area: Some(plates.web_area),
        plates: Some(plates),
    })
}
