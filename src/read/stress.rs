//! `stress` and `shear` blocks: a history, a record, a histogram or a spectrum.

use super::{hot_spot, slips, spectrum};
use crate::base::note::Note;
use crate::base::quantity::Stress;
use crate::input::column_source::ColumnSource;
use crate::input::measure::{COUNT, MODULUS, Measure, RANGE, STRAIN, STRESS, TIME};
use crate::input::table::stream;
use crate::language::fields::{Fields, all};
use crate::language::syntax::STRESS_FORMS;
use crate::language::table_source;
use crate::language::value::{self, List};
use crate::mechanics::histogram::{Cycle, Histogram};
use crate::model::joint::HotSpot;
use crate::model::stress::{Declared, Record, StressSource, Zero};

const STRESS_OR_STRAIN: [Measure; 2] = [STRESS, STRAIN];

/// What changes the meaning of a stress, so that losing it must not go unnoticed.
const WEIGHTY_KEYS: [&str; 2] = ["duration", "bending"];

/// Whether all the blocks of this name hold only settings, and none is the joint's own.
pub fn gives_only_defaults(fields: &Fields<'_>, joint: &Fields<'_>) -> bool {
    fields.depth_in(joint) != Some(0)
        && !fields.layers().iter().any(|layer| layer.holds_stress() || layer.damaged)
}

/// The nearest block that holds a stress replaces any other that does. Those that hold none give it their keys.
pub fn read<'a>(namesakes: &Fields<'a>, joint: &Fields<'a>, spot: Option<&HotSpot>) -> Option<Declared> {
    let layers = namesakes.layers();
    let holder = layers.iter().position(|layer| layer.holds_stress()).unwrap_or(0);
    let with_defaults = namesakes.keeping(|depth| depth <= holder || !layers[depth].holds_stress());
    let has_defaults = with_defaults.layers().len() > holder + 1;
    // A default that does not suit this joint's stress must not keep the project from opening.
    let suits = !has_defaults
        || with_defaults.is_readable(joint, |own, joint| read_block(own, joint, spot).is_some());
    let fields = if suits { with_defaults } else { namesakes.keeping(|depth| depth <= holder) };
    let declared = read_block(&fields, joint, spot)?;

    let was_given = |key: &str| {
        layers.iter().any(|layer| {
            layer.words().chain(layer.replaced_keys.iter().map(String::as_str)).any(|word| word == key)
        })
    };
    let is_kept =
        |key: &str| if key == "bending" { declared.has_bending() } else { declared.duration.is_some() };
    let mut dropped: Vec<&str> =
        WEIGHTY_KEYS.into_iter().filter(|key| was_given(key) && !is_kept(key)).collect();
    if !suits {
        dropped = layers[holder + 1..]
            .iter()
            .filter(|layer| !layer.holds_stress())
            .flat_map(|layer| layer.words())
            .collect();
    }
    for key in dropped {
        fields.warn(
            &fields.block().span,
            Note::new("warning.default_dropped").with("key", key).with("unit", fields.name()),
        );
    }
    Some(Declared { has_defaults: has_defaults && suits, ..declared })
}

fn read_block<'a>(fields: &Fields<'a>, joint: &Fields<'a>, spot: Option<&HotSpot>) -> Option<Declared> {
    let (duration, gate) = (fields.get("duration", TIME), fields.get("gate", RANGE));
    let reader = Reader { fields, joint };
    let form = fields.need_one_of(
        &STRESS_FORMS,
        "add `history = [0, 42, -8, 0] MPa`, or `ranges` and `counts`, or a `file`",
    )?;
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
    let zero = match source {
        StressSource::Histogram(_) | StressSource::Spectrum(..) => Zero::Known(Stress::default()),
        _ => reader.zero(form)?,
    };
    Some(Declared { source, duration, gate, zero, has_defaults: false })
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
        slips::in_modulus(owner, modulus?);
        modulus.map(|modulus| modulus * 1e-6)
    }

    /// Numbers that are written out are stresses as they stand. Those of a file may have an offset.
    fn zero(&self, form: &str) -> Option<Zero> {
        if let Some(entry) = self.fields.entry("zero") {
            let (value, measure) = self.fields.report(value::quantity_of(entry, &STRESS_OR_STRAIN))?;
            return Some(Zero::Known(Stress::from_mpa(value * self.to_stress(measure)?)));
        }
        let is_written = |block: &Fields<'_>| block.has("history") && block.child("history").is_none();
        let is_written = if form == "point" {
            self.fields.repeated("point").iter().all(is_written)
        } else {
            is_written(self.fields)
        };
        Some(if is_written { Zero::Known(Stress::default()) } else { Zero::Undeclared })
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

pub fn has_shear(joint: &Fields<'_>) -> bool {
    joint.has("shear_influence") || joint.children("shear").iter().any(|own| !gives_only_defaults(own, joint))
}

/// Whether a joint asks for the principal check.
pub fn is_principal(joint: &Fields<'_>) -> bool {
    has_shear(joint) && joint.choice("combine", &[("separate", false), ("principal", true)]).unwrap_or(false)
}
