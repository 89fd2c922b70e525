//! `stress` and `shear` blocks: a history, a record, a histogram or a spectrum.

use super::{hot_spot, spectrum};
use crate::input::column_source::ColumnSource;
use crate::input::measure::{COUNT, MODULUS, Measure, RANGE, STRAIN, STRESS, TIME};
use crate::input::table::stream;
use crate::language::fields::{Fields, all};
use crate::language::table_source;
use crate::language::value::List;
use crate::mechanics::histogram::{Cycle, Histogram};
use crate::model::joint::{Declared, HotSpot, Record, StressSource};

const STRESS_OR_STRAIN: [Measure; 2] = [STRESS, STRAIN];

pub fn read<'a>(fields: &Fields<'a>, joint: &Fields<'a>, spot: Option<&HotSpot>) -> Option<Declared> {
    let (duration, gate) = (fields.get("duration", TIME), fields.get("gate", RANGE));
    let reader = Reader { fields, joint };
    let forms = ["history", "file", "table", "ranges", "weibull", "rayleigh", "point"];
    let form = fields
        .need_one_of(&forms, "add `history = [0, 42, -8, 0] MPa`, or `ranges` and `counts`, or a `file`")?;
    let extrapolation = spot.filter(|spot| spot.readings.is_empty()).and_then(|spot| spot.extrapolation);
    if extrapolation.is_some() != (form == "point") {
        let hint = "`point` blocks go with `hot_spot { extrapolation = … }`, unless that has `readings`";
        return fields.error("", "the stress does not match the joint's `hot_spot`", hint);
    }
    let source = match form {
        "ranges" => {
            let levels = fields.need_pairs(["ranges", "counts"], [RANGE, COUNT])?;
            StressSource::Histogram(Histogram::new(levels.into_iter().map(Cycle::from_mpa)))
        }
        "weibull" | "rayleigh" => spectrum::read(&fields.child(form)?, true)
            .map(|(form, levels)| StressSource::Spectrum(form, levels))?,
        "point" => {
            let points = all(fields.repeated("point").iter().map(|point| reader.history(point)))?;
            hot_spot::check_point_count(fields, "point", extrapolation?, points.len())?;
            points[1..].iter().try_for_each(|point| {
                fields.check_paired(["the first point", "this one"], &points[0], point)
            })?;
            StressSource::SurfacePoints(points.into_iter().map(List::quantities).collect())
        }
        _ => reader.history_or_record()?,
    };
    Some(Declared { source, duration, gate })
}

struct Reader<'r, 'a> {
    fields: &'r Fields<'a>,
    joint: &'r Fields<'a>,
}

impl<'a> Reader<'_, 'a> {
    /// The MPa in one unit of a measure.
    fn to_stress(&self, measure: usize) -> Option<f64> {
        let owner = if self.fields.has("elastic_modulus") { self.fields } else { self.joint };
        let modulus = owner.get::<f64>("elastic_modulus", MODULUS);
        if measure == 0 {
            return Some(1.0);
        }
        if !owner.has("elastic_modulus") {
            self.fields.require("elastic_modulus", "a strain needs it: add `elastic_modulus = 205 GPa`")?;
        }
        modulus.map(|modulus| modulus * 1e-6)
    }

    fn in_mpa(&self, mut list: List) -> Option<List> {
        let scale = self.to_stress(list.measure)?;
        list.values.iter_mut().for_each(|value| *value *= scale);
        Some(list)
    }

    /// The column that a block names, by its own keys or by a `history` block.
    fn column(block: &Fields<'a>) -> Option<Option<(ColumnSource, usize)>> {
        let source = if block.has("history") { block.child("history") } else { Some(block.clone()) };
        source.map_or(Some(None), |source| {
            table_source::column(&source, "history", &STRESS_OR_STRAIN, true).map(Some)
        })
    }

    fn history(&self, block: &Fields<'a>) -> Option<List> {
        let list = match Self::column(block)? {
            Some(column) => table_source::read(block, column)?,
            None => block.need_list_of("history", &STRESS_OR_STRAIN, true)?,
        };
        if list.values.len() < 2 {
            return block.error(
                "history",
                "a history of one value has no range",
                "give the whole passage, such as `[0, 42, 0] MPa`",
            );
        }
        self.in_mpa(list)
    }

    fn history_or_record(&self) -> Option<StressSource> {
        let (fields, context) = (self.fields, self.fields.context);
        let is_long = |(source, _): &(ColumnSource, usize)| {
            stream::suits(context.shelf.loader, &source.path, &source.options, &source.request)
        };
        // Stresses that are added sample by sample must be held whole.
        let is_added = fields.has("bending") || is_principal(self.joint);
        if let Some((source, measure)) = Self::column(fields)?.filter(|column| !is_added && is_long(column)) {
            let scale = source.scale * self.to_stress(measure)?;
            return Some(StressSource::Record(Box::new(Record {
                source,
                scale,
                counted: Default::default(),
            })));
        }
        let samples = self.history(fields);
        let mut bending = None;
        if fields.block().keyword == "stress" && fields.has("bending") {
            let list = self.in_mpa(fields.need_list_of("bending", &STRESS_OR_STRAIN, true)?)?;
            fields.check_paired(["history", "bending"], samples.as_ref()?, &list)?;
            self.joint.require(
                "thickness",
                "the share of bending depends on it (JSSC 5.2.2): add `thickness = … mm`",
            )?;
            bending = Some(list.quantities());
        }
        Some(StressSource::History { samples: samples?.quantities(), bending })
    }
}

pub fn stress_ratio(fields: &Fields<'_>) -> Option<f64> {
    match fields.get("stress_ratio", crate::input::measure::NUMBER)? {
        1.0 => fields.error(
            "stress_ratio",
            "a stress ratio of 1 is a stress that never changes",
            "R is the least stress over the greatest",
        ),
        ratio => Some(ratio),
    }
}

/// Whether a joint asks for the principal check.
pub fn is_principal(joint: &Fields<'_>) -> bool {
    let has_shear = joint.has("shear") || joint.has("shear_influence");
    has_shear && joint.choice("combine", &[("separate", false), ("principal", true)]).unwrap_or(false)
}
