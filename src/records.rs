//! Records too long to hold. The model names them; here each file is streamed once for all its columns, and
//! counted on the way.

use std::sync::Arc;

use crate::base::diagnostic::{Diagnostic, Error, Fault};
use crate::base::note::Warning;
use crate::input::column_source::ColumnSource;
use crate::input::loader::Loader;
use crate::input::table::column::{ColumnFacts, ColumnRequest};
use crate::input::table::stream::{self, Summary};
use crate::mechanics::outline::{Point, thinned, thinned_samples};
use crate::mechanics::rainflow::{Residue, Tally};
use crate::mechanics::rest::Rest;
use crate::model::Project;
use crate::model::stress::CountedRecord;

type Counted = Result<(Arc<CountedRecord>, ColumnFacts), Fault>;

/// A column to count. Joints and scenarios that name the same one share it.
struct Wanted {
    source: ColumnSource,
    residue: Residue,
}

impl Wanted {
    fn is_in_file_of(&self, source: &ColumnSource) -> bool {
        self.source.path == source.path && self.source.options == source.options
    }

    fn is(&self, source: &ColumnSource, residue: Residue) -> bool {
        self.is_in_file_of(source) && self.source.request == source.request && self.residue == residue
    }
}

/// Counts every long record of a project and its scenarios.
pub fn count(mut projects: Vec<&mut Project>, loader: &Loader) -> Result<(), Error> {
    let mut wanted: Vec<Wanted> = Vec::new();
    for project in &mut projects {
        let residue = project.residue;
        for record in
            project.members.iter_mut().flat_map(|member| &mut member.joints).flat_map(|joint| joint.records())
        {
            if !wanted.iter().any(|known| known.is(&record.source, residue)) {
                wanted.push(Wanted { source: record.source.clone(), residue });
            }
        }
    }
    let counted = count_by_file(wanted, loader);
    let errors: Vec<Diagnostic> =
        projects.into_iter().flat_map(|project| hand_out(project, &counted)).collect();
    if errors.is_empty() { Ok(()) } else { Err(Error::sorted(errors)) }
}

fn count_by_file(mut wanted: Vec<Wanted>, loader: &Loader) -> Vec<(Wanted, Counted)> {
    let mut counted = Vec::new();
    while let Some(file) = wanted.first().map(|first| first.source.clone()) {
        let group: Vec<Wanted> = wanted.extract_if(.., |other| other.is_in_file_of(&file)).collect();
        let columns: Vec<ColumnRequest> = group.iter().map(|one| one.source.request.clone()).collect();
        let results = stream::summarise::<Counting>(loader, &file.path, &file.options, &columns)
            .unwrap_or_else(|fault| columns.iter().map(|_| Err(fault.clone())).collect());
        for (one, result) in group.into_iter().zip(results) {
            let result = result.map(|(counting, facts)| (Arc::new(counting.finish(one.residue)), facts));
            counted.push((one, result));
        }
    }
    counted
}

/// Gives each record of a project its cycles, and returns what was wrong with them.
fn hand_out(project: &mut Project, counted: &[(Wanted, Counted)]) -> Vec<Diagnostic> {
    let (mut errors, mut warnings, mut tables) = (Vec::new(), Vec::new(), Vec::new());
    for member in &mut project.members {
        for joint in &mut member.joints {
            let name = joint.name.clone();
            for record in joint.records() {
                let source = &record.source;
                let Some((_, found)) = counted.iter().find(|(one, _)| one.is(source, project.residue)) else {
                    continue;
                };
                let accepted = found
                    .clone()
                    .map_err(|fault| fault.at(&source.span))
                    .and_then(|(cycles, facts)| Ok((source.accept(&facts, &[])?, cycles, facts)));
                match accepted {
                    Ok((table, cycles, facts)) => {
                        let warning = |note| Warning::new(note, &source.gaps_span, &member.name, &name);
                        warnings.extend(source.skipped_gaps(&facts).map(warning));
                        tables.push(table);
                        record.counted = cycles;
                    }
                    Err(error) => errors.push(error),
                }
            }
        }
    }
    project.add_findings(warnings, tables);
    errors
}

#[derive(Default)]
pub struct Counting {
    tally: Tally,
    rest: Rest,
    samples: usize,
    outline: Vec<Point>,
}

impl Summary for Counting {
    fn of(samples: &[f64]) -> Self {
        Self {
            tally: Tally::of(samples),
            rest: Rest::of(samples),
            samples: samples.len(),
            outline: thinned_samples(samples, 64),
        }
    }

    fn append(&mut self, later: Self) {
        self.tally.append(later.tally);
        self.rest.append(later.rest);
        self.outline.extend(later.outline.into_iter().map(|(at, value)| (at + self.samples as f64, value)));
        self.samples += later.samples;
    }
}

impl Counting {
    pub fn finish(self, residue: Residue) -> CountedRecord {
        let extremes = self.tally.extremes().unwrap_or_default();
        CountedRecord {
            extremes,
            rests_at_zero: self.rest.is_at_zero(extremes),
            cycles: self.tally.into_histogram(residue),
            outline: thinned(self.outline.into_iter(), 1000),
        }
    }
}
