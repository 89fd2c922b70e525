//! A measured record in a `stress` or `shear` block: its columns, its times and its cleaning.

use std::sync::Arc;

use super::library::Library;
use super::section_property::{area, section_modulus};
use super::slips;
use crate::codes::needs_whole_records;
use crate::input::column_source::ColumnSource;
use crate::input::measure::{MODULUS, MOMENT, Measure, NUMBER, RATE, SECTION_FORCE, STRAIN, STRESS, TIME};
use crate::input::record;
use crate::input::table::clock::TimeChoice;
use crate::input::table::samples::RecordRequest;
use crate::language::context::{Context, Holding};
use crate::language::fields::{Fields, all};
use crate::language::table_source;
use crate::language::value::List;
use crate::mechanics::beam::Effect;
use crate::mechanics::section::Section;
use crate::model::record::{Cleaning, Lasting, RecordSource, Surveyed};
use crate::records::findings;
use crate::records::recorder::{Held, Recorder};

const MEASURES: [Measure; 4] = [STRESS, STRAIN, SECTION_FORCE, MOMENT];

/// A record of up to so many bytes takes less memory than its joint.
const ALWAYS_HELD: u64 = 4096;

pub struct Reader<'r, 'a> {
    /// The `stress` or `shear` block.
    pub fields: &'r Fields<'a>,
    pub joint: &'r Fields<'a>,
    pub sections: &'r Library<Arc<Section>>,
    pub lasting: Lasting,
}

impl<'a> Reader<'_, 'a> {
    /// The MPa in one unit of one of the measures. `owner` has the area or the section modulus.
    pub fn to_stress(&self, measure: usize, owner: &Fields<'a>) -> Option<f64> {
        let giver = if self.fields.has("elastic_modulus") { self.fields } else { self.joint };
        let modulus = giver.get::<f64>("elastic_modulus", MODULUS);
        match measure {
            0 => Some(1.0),
            1 => {
                if !giver.has("elastic_modulus") {
                    self.fields
                        .require("elastic_modulus", "a strain needs it: add `elastic_modulus = 205 GPa`")?;
                }
                slips::in_modulus(giver, modulus?);
                modulus.map(|modulus| modulus * 1e-6)
            }
            2 => {
                let effects = [("axial", Effect::Axial), ("shear", Effect::Shear)];
                let effect = if owner.has("section") {
                    owner.need_choice("effect", &effects)?
                } else {
                    owner.choice("effect", &effects).unwrap_or(Effect::Axial)
                };
                // kN to N, and kN·m to N·mm.
                Some(1e3 / area(owner, effect, self.sections)?)
            }
            _ => {
                owner.choice("effect", &[("moment", Effect::Moment)]);
                Some(1e6 / section_modulus(owner, self.sections)?.value)
            }
        }
    }

    /// The record that a block names: one column, or the sum of its `term` blocks.
    pub fn source(&self, block: &Fields<'a>, key: &str) -> Option<RecordSource> {
        let blocks = block.repeated("term");
        let terms = if blocks.is_empty() {
            vec![self.term(block, self.fields, key)?]
        } else {
            all(blocks.into_iter().map(|term| self.summed_term(term, block, key)))?
        };
        let cleaning = Cleaning {
            removes_spikes: self
                .fields
                .choice("spikes", &[("keep", false), ("remove", true)])
                .unwrap_or(false),
            baseline: if self.has_baseline() { self.fields.get("baseline", TIME) } else { None },
        };
        let timing = block.clone().backed_by(self.fields);
        let time = match timing.one_of(&["time_column", "rate"]) {
            Some("rate") => TimeChoice::Rate(timing.get("rate", RATE.within(1e-6, 1e7))?),
            Some(_) => TimeChoice::Column(table_source::column_choice(&timing, "time_column")?),
            None if self.lasting == Lasting::Recorded || cleaning.baseline.is_some() => TimeChoice::Needed,
            None => TimeChoice::IfEvident,
        };
        Some(RecordSource {
            load_unit: self.fields.name().into(),
            request: RecordRequest {
                terms: terms.iter().map(|(column, factor)| (column.request.clone(), *factor)).collect(),
                time,
            },
            columns: terms.into_iter().map(|(column, _)| column).collect(),
            cleaning,
            lasting: self.lasting,
            has_zero: self.fields.has("zero"),
        })
    }

    /// A baseline finds the zero, so the nearer of the two keys decides.
    pub fn has_baseline(&self) -> bool {
        self.fields.one_of(&["zero", "baseline"]) == Some("baseline")
    }

    fn term(&self, block: &Fields<'a>, owner: &Fields<'a>, key: &str) -> Option<(ColumnSource, f64)> {
        let (column, measure) = table_source::column(block, key, &MEASURES, true)?;
        let factor = column.scale * self.to_stress(measure, owner)?;
        Some((column, factor))
    }

    fn summed_term(&self, term: Fields<'a>, block: &Fields<'a>, key: &str) -> Option<(ColumnSource, f64)> {
        term.require("column", "name the column that this term takes")?;
        if block.alone().has("column") {
            return block.error(
                "column",
                "`column` and `term` cannot both be given",
                "make that column a `term` too",
            );
        }
        let factor = term.get("factor", NUMBER).unwrap_or(1.0);
        let term = term.backed_by(block);
        self.term(&term, &term, key).map(|(column, to_stress)| (column, factor * to_stress))
    }

    pub fn is_long(&self, source: &RecordSource) -> bool {
        let ColumnSource { files, options, .. } = &source.columns[0];
        let Context { holding, shelf, .. } = self.fields.context;
        let is_spared = *holding == Holding::Needed
            && record::size(shelf.loader, files) > ALWAYS_HELD
            && !needs_whole_records(self.joint);
        is_spared || record::is_long(shelf.loader, files, options, &source.request)
    }

    /// Reads a record whole, in MPa.
    pub fn hold(&self, block: &Fields<'a>, source: &RecordSource) -> Option<(List, Surveyed)> {
        let ColumnSource { files, options, span, .. } = &source.columns[0];
        if block.context.holds_too_much() {
            return None;
        }
        let recorder = Recorder::new(Held::default(), source.cleaning, &source.request.time);
        let read = recorder.read(block.context.shelf, files, options, &source.request);
        let (held, survey, facts) = block.report(read.map_err(|fault| fault.at(span)))?;
        block.context.note_held(held.samples.len());
        let accepted = block.report(findings::accept(source, &facts, survey, &held.samples))?;
        accepted.tables.into_iter().for_each(|table| block.context.note_table(table));
        accepted.warnings.into_iter().for_each(|(note, span)| block.warn(&span, note));
        let span = block.block().span.clone();
        Some((
            List {
                values: held.samples,
                measure: 0,
                span,
                skipped_lines: held.skipped_rows,
                ends_early: false,
                width: 0,
            },
            accepted.record,
        ))
    }
}
