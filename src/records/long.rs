//! Records too long to hold. The model names them; here each file is streamed once for all its columns, and
//! counted on the way.

use std::sync::Arc;

use super::findings;
use super::recorder::{Counting, Recorder};
use crate::base::diagnostic::{Diagnostic, Error, Fault};
use crate::base::note::Warning;
use crate::input::loader::Loader;
use crate::input::record;
use crate::input::table::column::ColumnFacts;
use crate::input::table::shelf::Shelf;
use crate::input::table::stream::Feed;
use crate::mechanics::rainflow::Residue;
use crate::model::Project;
use crate::model::record::{Cleaning, CountedRecord, Lasting, RecordSource, Survey};
use crate::model::stress::StressSource;

type Counted = Result<(Arc<CountedRecord>, Arc<Survey>, Vec<ColumnFacts>), Fault>;

/// A record to count. Joints and scenarios that name the same one share it.
struct Wanted {
    source: RecordSource,
    residue: Residue,
}

impl Wanted {
    fn is_in_files_of(&self, source: &RecordSource) -> bool {
        let (own, other) = (&self.source.columns[0], &source.columns[0]);
        own.files == other.files && own.options == other.options
    }

    fn is(&self, source: &RecordSource, residue: Residue) -> bool {
        self.source.request == source.request
            && self.source.cleaning == source.cleaning
            && self.residue == residue
            && self.is_in_files_of(source)
    }

    fn recorder(&self) -> Recorder<Counting> {
        let RecordSource { columns, cleaning, request, .. } = &self.source;
        let may_round = columns[0].files.len() > 1 || *cleaning != Cleaning::default();
        Recorder::new(Counting::new(may_round), *cleaning, &request.time)
    }
}

/// Counts every long record of a project and its scenarios.
pub fn count(mut projects: Vec<&mut Project>, loader: &Loader) -> Result<(), Error> {
    let mut wanted: Vec<Wanted> = Vec::new();
    for project in &projects {
        for (_, declared) in project.joints().flat_map(|(_, joint)| joint.declared()) {
            if let StressSource::Record(record) = &declared.source
                && !wanted.iter().any(|known| known.is(&record.source, project.residue))
            {
                wanted.push(Wanted { source: record.source.clone(), residue: project.residue });
            }
        }
    }
    let counted = count_by_files(wanted, loader);
    let errors: Vec<Diagnostic> =
        projects.iter_mut().flat_map(|project| hand_out(project, &counted)).collect();
    if errors.is_empty() { Ok(()) } else { Err(Error::sorted(errors)) }
}

fn count_by_files(mut wanted: Vec<Wanted>, loader: &Loader) -> Vec<(Wanted, Counted)> {
    let mut counted = Vec::new();
    while let Some(first) = wanted.first().map(|first| first.source.clone()) {
        let group: Vec<Wanted> = wanted.extract_if(.., |other| other.is_in_files_of(&first)).collect();
        let mut recorders: Vec<_> = group.iter().map(Wanted::recorder).collect();
        let mut feeds: Vec<Feed<'_>> = group
            .iter()
            .zip(&mut recorders)
            .map(|(one, sink)| Feed::new(&one.source.request, sink))
            .collect();
        record::feed(&Shelf::new(loader), &first.columns[0].files, &first.columns[0].options, &mut feeds);
        let outcomes: Vec<_> = feeds.into_iter().map(|feed| feed.outcome).collect();
        for ((one, recorder), outcome) in group.into_iter().zip(recorders).zip(outcomes) {
            let result = outcome.and_then(|facts| {
                let (counting, survey) = recorder.finish()?;
                Ok((Arc::new(counting.finish(one.residue)), survey, facts))
            });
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
            for declared in joint.declared_mut() {
                let StressSource::Record(record) = &mut declared.source else { continue };
                let source = &record.source;
                let Some((_, found)) = counted.iter().find(|(one, _)| one.is(source, project.residue)) else {
                    continue;
                };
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
