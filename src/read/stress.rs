//! `stress` and `shear` blocks: a history, a record, a histogram or a spectrum.

use std::sync::Arc;

use super::library::Library;
use super::{hot_spot, record, spectrum};
use crate::base::note::Note;
use crate::base::quantity::{Stress, Time};
use crate::input::measure::{COUNT, Measure, RANGE, STRAIN, STRESS, TIME};
use crate::language::fields::{Fields, all};
use crate::language::syntax::STRESS_FORMS;
use crate::language::value::{self, List};
use crate::mechanics::histogram::{Cycle, Histogram};
use crate::mechanics::section::Section;
use crate::model::joint::HotSpot;
use crate::model::record::{Lasting, Record, Surveyed};
use crate::model::stress::{Declared, StressSource, Zero};

const STRESS_OR_STRAIN: [Measure; 2] = [STRESS, STRAIN];

/// What changes the meaning of a stress, so that losing it must not go unnoticed.
const WEIGHTY_KEYS: [&str; 2] = ["duration", "bending"];

/// What is the same for every stress of one joint.
#[derive(Clone, Copy)]
pub struct Setting<'s> {
    pub hot_spot: Option<&'s HotSpot>,
    pub sections: &'s Library<Arc<Section>>,
    pub is_principal: bool,
}

/// Whether all the blocks of this name hold only settings, and none is the joint's own.
pub fn gives_only_defaults(fields: &Fields<'_>, joint: &Fields<'_>) -> bool {
    fields.depth_in(joint) != Some(0)
        && !fields.layers().iter().any(|layer| layer.holds_stress() || layer.damaged)
}

/// The nearest block that holds a stress replaces any other that does. Those that hold none give it their keys.
pub fn read<'a>(namesakes: &Fields<'a>, joint: &Fields<'a>, setting: Setting<'_>) -> Option<Declared> {
    let layers = namesakes.layers();
    let holder = layers.iter().position(|layer| layer.holds_stress()).unwrap_or(0);
    let with_defaults = namesakes.keeping(|depth| depth <= holder || !layers[depth].holds_stress());
    let has_defaults = with_defaults.layers().len() > holder + 1;
    // A default that does not suit this joint's stress must not keep the project from opening.
    let suits = !has_defaults
        || with_defaults.is_readable(joint, |own, joint| read_block(own, joint, setting).is_some());
    let fields = if suits { with_defaults } else { namesakes.keeping(|depth| depth <= holder) };
    let declared = read_block(&fields, joint, setting)?;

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

fn read_block<'a>(fields: &Fields<'a>, joint: &Fields<'a>, setting: Setting<'_>) -> Option<Declared> {
    let lasting = match fields.written_as("duration").as_deref() {
        Some("recorded") => fields.text("duration").map(|_| Lasting::Recorded)?,
        _ => fields.get("duration", TIME).map_or(Lasting::OneOccurrence, Lasting::Declared),
    };
    let gate = fields.get("gate", RANGE);
    let mut reader = Reader {
        fields,
        joint,
        is_principal: setting.is_principal,
        of_files: record::Reader { fields, joint, sections: setting.sections, lasting },
        records: Vec::new(),
    };
    let form = fields.need_one_of(
        &STRESS_FORMS,
        "add `history = [0, 42, -8, 0] MPa`, or `ranges` and `counts`, or a `file`",
    )?;
    let extrapolation =
        setting.hot_spot.filter(|spot| spot.readings.is_empty()).and_then(|spot| spot.extrapolation);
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
            let points = all(fields.repeated("point").iter().map(|point| reader.history(point, "history")))?;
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
    let duration = match (lasting, &source, reader.records.first()) {
        (Lasting::OneOccurrence, ..) => None,
        (Lasting::Declared(time), ..) => Some(time),
        // It is known once the record has been counted.
        (Lasting::Recorded, StressSource::Record(_), _) => Some(Time::default()),
        (Lasting::Recorded, _, Some(first)) => first.survey.recorded(),
        (Lasting::Recorded, _, None) => {
            return fields.error(
                "duration",
                "only a record from a file has a recorded duration",
                "give the time that it stands for, such as `duration = 24 hours`",
            );
        }
    };
    Some(Declared { source, duration, gate, zero, has_defaults: false, records: reader.records })
}

struct Reader<'r, 'a> {
    fields: &'r Fields<'a>,
    joint: &'r Fields<'a>,
    is_principal: bool,
    of_files: record::Reader<'r, 'a>,
    /// Those that have been read whole.
    records: Vec<Surveyed>,
}

impl<'a> Reader<'_, 'a> {
    /// Numbers that are written out are stresses as they stand. Those of a file may have an offset.
    fn zero(&self, form: &str) -> Option<Zero> {
        if self.of_files.has_baseline() {
            let is_written = self.records.is_empty()
                && form != "file"
                && form != "table"
                && self.fields.child("history").is_none();
            if is_written {
                return self.fields.error(
                    "baseline",
                    "only a record from a file has a baseline",
                    "remove `baseline`",
                );
            }
            return Some(Zero::Known(Stress::default()));
        }
        if let Some(entry) = self.fields.entry("zero") {
            let (value, measure) = self.fields.report(value::quantity_of(entry, &STRESS_OR_STRAIN))?;
            return Some(Zero::Known(Stress::from_mpa(
                value * self.of_files.to_stress(measure, self.fields)?,
            )));
        }
        let is_written = |block: &Fields<'_>| block.has("history") && block.child("history").is_none();
        let is_written = if form == "point" {
            self.fields.repeated("point").iter().all(is_written)
        } else {
            is_written(self.fields)
        };
        Some(if is_written { Zero::Known(Stress::default()) } else { Zero::Undeclared })
    }

    /// The block that names the file of a key, which for `history` may be the block itself.
    fn file_block(block: &Fields<'a>, key: &str) -> Option<Fields<'a>> {
        match block.has(key) {
            true if key == "history" => block.child(key),
            true => block.column_block(key),
            false => Some(block.clone()),
        }
    }

    /// In MPa.
    fn history(&mut self, block: &Fields<'a>, key: &str) -> Option<List> {
        let list = if let Some(own) = Self::file_block(block, key) {
            let (list, record) = self.of_files.hold(&own, &self.of_files.source(&own, key)?)?;
            self.records.push(record);
            list
        } else {
            let mut list = block.need_list_of(key, &STRESS_OR_STRAIN, true)?;
            let scale = self.of_files.to_stress(list.measure, self.fields)?;
            list.values.iter_mut().for_each(|value| *value *= scale);
            list
        };
        if list.values.len() < 2 && key == "history" {
            return block.error(
                key,
                "a history of one value has no range",
                "give the whole passage, such as `[0, 42, 0] MPa`",
            );
        }
        Some(list)
    }

    fn history_or_record(&mut self) -> Option<StressSource> {
        let fields = self.fields;
        // Stresses that are added sample by sample must be held whole.
        let is_added = fields.has("bending") || self.is_principal;
        if let Some(own) = Self::file_block(fields, "history").filter(|_| !is_added) {
            let source = self.of_files.source(&own, "history")?;
            if self.of_files.is_long(&source) {
                return Some(StressSource::Record(Box::new(Record { source, counted: Default::default() })));
            }
        }
        let samples = self.history(fields, "history");
        let mut bending = None;
        if fields.block().keyword == "stress" && fields.has("bending") {
            let list = self.history(fields, "bending")?;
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
