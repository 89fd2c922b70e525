//! Records too long to hold. Each file is streamed once for all its columns, and counted on the way.

use std::sync::{Arc, Mutex, PoisonError};

use crate::diagnostic::Fault;
use crate::input::loader::Loader;
use crate::input::path::InputPath;
use crate::input::table::TableOptions;
use crate::input::table::column::{ColumnFacts, ColumnRequest};
use crate::input::table::stream::{self, Summary};
use crate::mechanics::outline::{Point, thinned, thinned_samples};
use crate::mechanics::rainflow::{Residue, Tally};
use crate::model::joint::CountedRecord;

pub type Counted = Result<(Arc<CountedRecord>, ColumnFacts), Fault>;

#[derive(Debug, Clone, PartialEq)]
pub struct Wanted {
    pub path: InputPath,
    pub options: TableOptions,
    pub column: ColumnRequest,
    pub residue: Residue,
}

#[derive(Default)]
pub struct Records {
    slots: Mutex<Vec<(Wanted, Option<Counted>)>>,
}

impl Records {
    /// The record, if it has been counted. If not, it will be by [`Self::count_pending`].
    pub fn get(&self, wanted: Wanted) -> Option<Counted> {
        let mut slots = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, counted)) = slots.iter().find(|(other, _)| *other == wanted) {
            return counted.clone();
        }
        slots.push((wanted, None));
        None
    }

    /// Says whether there was anything to count.
    pub fn count_pending(&self, loader: &Loader) -> bool {
        let mut slots = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        let mut any = false;
        while let Some(Wanted { path, options, .. }) =
            slots.iter().find(|slot| slot.1.is_none()).map(|slot| slot.0.clone())
        {
            let same_file = |(wanted, counted): &&mut (Wanted, Option<Counted>)| {
                counted.is_none() && wanted.path == path && wanted.options == options
            };
            let group: Vec<_> = slots.iter_mut().filter(same_file).collect();
            let columns: Vec<ColumnRequest> = group.iter().map(|(wanted, _)| wanted.column.clone()).collect();
            let results = stream::summarise::<Counting>(loader, &path, &options, &columns)
                .unwrap_or_else(|fault| columns.iter().map(|_| Err(fault.clone())).collect());
            for ((wanted, counted), result) in group.into_iter().zip(results) {
                *counted =
                    Some(result.map(|(counting, facts)| (Arc::new(counting.finish(wanted.residue)), facts)));
            }
            any = true;
        }
        any
    }
}

#[derive(Default)]
pub struct Counting {
    tally: Tally,
    samples: usize,
    outline: Vec<Point>,
}

impl Summary for Counting {
    fn of(samples: &[f64]) -> Self {
        Self { tally: Tally::of(samples), samples: samples.len(), outline: thinned_samples(samples, 64) }
    }

    fn append(&mut self, later: Self) {
        self.tally.append(later.tally);
        self.outline.extend(later.outline.into_iter().map(|(at, value)| (at + self.samples as f64, value)));
        self.samples += later.samples;
    }
}

impl Counting {
    pub fn finish(self, residue: Residue) -> CountedRecord {
        CountedRecord {
            extremes: self.tally.extremes().unwrap_or_default(),
            cycles: self.tally.into_histogram(residue),
            outline: thinned(self.outline.into_iter(), 1000),
        }
    }
}
