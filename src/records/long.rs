//! Records too long to hold. The model names them; here each file is streamed once for all its columns, and
//! counted on the way.

use std::collections::HashMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::findings;
use super::recorder::{Counting, Recorder};
use crate::base::diagnostic::{Diagnostic, Error, Fault};
use crate::base::note::Warning;
use crate::input::loader::Loader;
use crate::input::path::InputPath;
use crate::input::record;
use crate::input::table::TableOptions;
use crate::input::table::column::ColumnFacts;
use crate::input::table::shelf::Shelf;
use crate::input::table::stream::Feed;
use crate::mechanics::rainflow::Residue;
use crate::model::Project;
use crate::model::record::{Cleaning, CountedRecord, Lasting, RecordSource, Survey};
use crate::model::stress::StressSource;

type Counted = Result<(Arc<CountedRecord>, Arc<Survey>, Vec<ColumnFacts>), Fault>;

/// The files of a record, with how to read them.
type Files = (Vec<InputPath>, TableOptions);

fn files_of(source: &RecordSource) -> Files {
    (source.columns[0].files.clone(), source.columns[0].options.clone())
}

/// A record to count. Joints and scenarios that name the same one share it.
struct Wanted {
    source: RecordSource,
    residue: Residue,
    counted: Option<Counted>,
}

impl Wanted {
    fn is(&self, source: &RecordSource, residue: Residue) -> bool {
        self.source.request == source.request
            && self.source.cleaning == source.cleaning
            && self.residue == residue
    }

    fn recorder(&self) -> Recorder<Counting> {
        let RecordSource { columns, cleaning, request, .. } = &self.source;
        let may_round = columns[0].files.len() > 1 || *cleaning != Cleaning::default();
        Recorder::new(Counting::new(may_round), *cleaning, &request.time)
    }
}

/// The records that have been counted for a project and its scenarios.
#[derive(Default)]
pub struct Counts(HashMap<Files, Vec<Wanted>>);

impl Counts {
    /// Gives every long record of these projects its cycles.
    pub fn fill(&mut self, projects: &mut [&mut Project], loader: &Loader) -> Result<(), Error> {
        for project in projects.iter() {
            for (_, declared) in project.joints().flat_map(|(_, joint)| joint.declared()) {
                let StressSource::Record(record) = &declared.source else { continue };
                let known = self.0.entry(files_of(&record.source)).or_default();
                if !known.iter().any(|one| one.is(&record.source, project.residue)) {
                    known.push(Wanted {
                        source: record.source.clone(),
                        residue: project.residue,
                        counted: None,
                    });
                }
            }
        }
        // A streamed file keeps every core busy by itself.
        let (streamed, tables): (Vec<_>, Vec<_>) =
            self.0.iter_mut().partition(|((files, options), group)| {
                group.iter().all(|one| record::is_long(loader, files, options, &one.source.request))
            });
        let shelf = Shelf::new(loader);
        streamed.into_iter().for_each(|(files, group)| count(group, files, &shelf));
        tables.into_par_iter().for_each(|(files, group)| {
            group.par_chunks_mut(1).for_each(|one| count(one, files, &shelf));
        });
        let errors: Vec<Diagnostic> =
            projects.iter_mut().flat_map(|project| hand_out(project, self)).collect();
        if errors.is_empty() { Ok(()) } else { Err(Error::sorted(errors)) }
    }

    fn find(&self, source: &RecordSource, residue: Residue) -> Option<&Counted> {
        self.0.get(&files_of(source))?.iter().find(|one| one.is(source, residue))?.counted.as_ref()
    }
}

/// Those of a group that are not yet counted, in one pass over their files.
fn count(group: &mut [Wanted], (files, options): &Files, shelf: &Shelf<'_>) {
    let waiting: Vec<&mut Wanted> = group.iter_mut().filter(|one| one.counted.is_none()).collect();
    if waiting.is_empty() {
        return;
    }
    let mut recorders: Vec<_> = waiting.iter().map(|one| one.recorder()).collect();
    let mut feeds: Vec<Feed<'_>> =
        waiting.iter().zip(&mut recorders).map(|(one, sink)| Feed::new(&one.source.request, sink)).collect();
    record::feed(shelf, files, options, &mut feeds);
    let outcomes: Vec<_> = feeds.into_iter().map(|feed| feed.outcome).collect();
    for ((one, recorder), outcome) in waiting.into_iter().zip(recorders).zip(outcomes) {
        one.counted = Some(outcome.and_then(|facts| {
            let (counting, survey) = recorder.finish()?;
            Ok((Arc::new(counting.finish(one.residue)), survey, facts))
        }));
    }
}

/// Gives each record of a project its cycles, and returns what was wrong with them.
fn hand_out(project: &mut Project, counts: &Counts) -> Vec<Diagnostic> {
    let (mut errors, mut warnings, mut tables) = (Vec::new(), Vec::new(), Vec::new());
    for member in &mut project.members {
        for joint in &mut member.joints {
            let name = joint.name.clone();
            for declared in joint.declared_mut() {
                let StressSource::Record(record) = &mut declared.source else { continue };
                let source = &record.source;
                let Some(found) = counts.find(source, project.residue) else { continue };
                let found = found.clone().map_err(|fault| fault.at(&source.columns[0].span));
                match found.and_then(|(cycles, survey, facts)| {
                    Ok((findings::accept(source, &facts, survey, &[])?, cycles))
                }) {
                    Ok((accepted, cycles)) => {
                        warnings.extend(
                            accepted
                                .warnings
                                .into_iter()
                                .map(|(note, span)| Warning::new(note, &span, &member.name, &name)),
                        );
                        tables.extend(accepted.tables);
                        if source.lasting == Lasting::Recorded {
                            declared.duration = accepted.record.survey.recorded();
                        }
                        (record.counted, declared.records) = (cycles, vec![accepted.record]);
                    }
                    Err(error) => errors.push(error),
                }
            }
        }
    }
    project.add_findings(warnings, tables);
    errors
}
