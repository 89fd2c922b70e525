//! What the readers of one project share: its tables, and the errors and warnings found so far.

use std::sync::{Mutex, PoisonError};

use super::syntax::Block;
use crate::base::diagnostic::Diagnostic;
use crate::base::note::Warning;
use crate::input::column_source::TableUse;
use crate::input::table::shelf::Shelf;

pub struct Context<'a> {
    pub root: &'a Block,
    pub shelf: &'a Shelf<'a>,
    pub named_tables: Vec<&'a Block>,
    found: Mutex<Found>,
}

#[derive(Default)]
pub struct Found {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Warning>,
    pub tables: Vec<TableUse>,
}

impl<'a> Context<'a> {
    pub fn new(root: &'a Block, shelf: &'a Shelf<'a>) -> Self {
        let named_tables = root.blocks.iter().filter(|block| block.keyword == "table").collect();
        Self { root, shelf, named_tables, found: Mutex::default() }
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

    /// Everything found, in the order in which the threads found it.
    pub fn finish(self) -> Found {
        self.found.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
