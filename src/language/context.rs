//! What the readers of one project share: its tables, and the errors and warnings found so far.

use std::sync::{Mutex, PoisonError};

use super::syntax::Block;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::note::Warning;
use crate::input::column_source::TableUse;
use crate::input::table::shelf::Shelf;

pub struct Context<'a> {
    pub root: &'a Block,
    pub shelf: &'a Shelf<'a>,
    pub named_tables: Vec<&'a Block>,
    pub holding: Holding,
    found: Mutex<Found>,
}

/// Which records are held whole. The others are counted as they are read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Holding {
    /// All that are not long.
    Short,
    /// Only those of which a result needs every sample, because the short ones together are too many.
    Needed,
}

impl Holding {
    pub fn most_samples(self) -> usize {
        match self {
            Self::Short => 30_000_000,
            Self::Needed => limits::HELD_SAMPLES,
        }
    }
}

#[derive(Default)]
pub struct Found {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Warning>,
    pub tables: Vec<TableUse>,
    /// Once they are more than the holding allows, records are passed over and the reading is void.
    pub held_samples: usize,
}

impl<'a> Context<'a> {
    pub fn new(root: &'a Block, shelf: &'a Shelf<'a>, holding: Holding) -> Self {
        let named_tables = root.blocks.iter().filter(|block| block.keyword == "table").collect();
        Self { root, shelf, named_tables, holding, found: Mutex::default() }
    }

    /// For the same project, with nothing found yet.
    pub fn afresh(&self) -> Self {
        Self { named_tables: self.named_tables.clone(), found: Mutex::default(), ..*self }
    }

    fn found(&self) -> std::sync::MutexGuard<'_, Found> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn error(&self, error: Diagnostic) {
        self.found().errors.push(error);
    }

    pub fn has_errors(&self) -> bool {
        !self.found().errors.is_empty()
    }

    pub fn warn(&self, warning: Warning) {
        self.found().warnings.push(warning);
    }

    pub fn note_table(&self, table: TableUse) {
        self.found().tables.push(table);
    }

    pub fn note_held(&self, samples: usize) {
        self.found().held_samples += samples;
    }

    pub fn holds_too_much(&self) -> bool {
        self.found().held_samples > self.holding.most_samples()
    }

    /// Everything found, in the order in which the threads found it.
    pub fn finish(self) -> Found {
        self.found.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
