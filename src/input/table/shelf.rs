//! The tables of one project. Each file is read once, however many joints use it.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::grid::Grid;
use super::{Table, TableOptions, workbook};
use crate::base::diagnostic::{Fault, excerpt, suggest};
use crate::base::limits;
use crate::input::loader::Loader;
use crate::input::path::InputPath;
use crate::input::text::{self, folded};

enum Contents {
    Text(crate::input::loader::Bytes),
    Sheets(Vec<(String, Grid)>),
}

/// A file with how to read it.
type Key = (InputPath, TableOptions);
type Made = Result<Arc<Table>, Fault>;
type Split = Result<Arc<(Grid, bool)>, Fault>;

/// Ranges may overlap, so those that were cut are forgotten when they have more cells than this in all.
const KEPT_CELLS: usize = 8_000_000;

/// The files of records stay open up to so many bytes in all. Of any more, only the last few do.
const KEPT_RECORD_BYTES: u64 = 64 << 20;
const RECENT_RECORDS: usize = 8;

#[derive(Default)]
struct Opened {
    files: HashMap<InputPath, Result<Arc<Contents>, Fault>>,
    tables: HashMap<Key, Made>,
    /// The whole texts that ranges are cut from.
    split: HashMap<Key, Split>,
    cut: HashMap<Key, Arc<Table>>,
    cut_cells: usize,
    kept_records: HashSet<InputPath>,
    kept_record_bytes: u64,
    recent_records: VecDeque<InputPath>,
}

pub struct Shelf<'a> {
    pub loader: &'a Loader,
    opened: Mutex<Opened>,
}

impl<'a> Shelf<'a> {
    pub fn new(loader: &'a Loader) -> Self {
        Self { loader, opened: Mutex::default() }
    }

    fn opened(&self) -> MutexGuard<'_, Opened> {
        self.opened.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Where no sheet is named, it is the only one that holds anything, or the only one that `suits`.
    pub fn table(&self, path: &InputPath, options: &TableOptions, suits: &dyn Fn(&Table) -> bool) -> Made {
        let label = self.loader.label(path);
        let contents = self
            .opened()
            .files
            .entry(path.clone())
            .or_insert_with(|| self.contents(path, &label).map(Arc::new))
            .clone()?;
        let sheets = match &*contents {
            Contents::Sheets(sheets) => sheets,
            Contents::Text(bytes) => return self.of_text((path.clone(), options.clone()), bytes, label),
        };
        let candidates = candidates(sheets, options.sheet.as_deref(), &label)?;
        let mut found = Vec::new();
        for (name, grid) in &candidates {
            let key = (path.clone(), TableOptions { sheet: Some(name.clone()), ..options.clone() });
            let make = || Table::from_grid(label.clone(), Some(name.clone()), Cow::Borrowed(grid), options);
            let table =
                if options.range.is_some() { self.cut(key, make) } else { self.whole(key, || Ok(make()))? };
            if candidates.len() == 1 || suits(&table) {
                found.push(table);
            }
        }
        if found.len() == 1 {
            return Ok(found.remove(0));
        }
        Err(Fault::of_setting(format!("{label} has several sheets"), |spell| {
            format!(
                "{} must say which; {}",
                spell.name("sheet"),
                suggest("", candidates.iter().map(|(name, _)| name.as_str()))
            )
        }))
    }

    /// Says that a file has been read as a record. A project may have thousands, too many to keep open.
    pub fn note_record(&self, path: &InputPath) {
        let (size, mut opened) = (self.loader.size(path).unwrap_or(0), self.opened());
        if opened.kept_records.contains(path) || opened.recent_records.contains(path) {
            return;
        }
        if opened.kept_record_bytes < KEPT_RECORD_BYTES {
            opened.kept_record_bytes += size;
            opened.kept_records.insert(path.clone());
            return;
        }
        opened.recent_records.push_front(path.clone());
        if let Some(oldest) = opened.recent_records.remove(RECENT_RECORDS) {
            opened.files.remove(&oldest);
            opened.tables.retain(|key, _| key.0 != oldest);
            opened.split.retain(|key, _| key.0 != oldest);
        }
    }

    fn of_text(&self, (path, options): Key, bytes: &[u8], label: String) -> Made {
        let text = || text::decode(bytes, options.encoding, &label);
        let uncut = (path.clone(), TableOptions { range: None, ..options.clone() });
        if options.range.is_none() {
            return self.whole(uncut, || Table::from_text(label.clone(), text()?, &options));
        }
        let split = || Table::split(&label, text()?, &options).map(Arc::new);
        let whole = self.opened().split.entry(uncut).or_insert_with(split).clone()?;
        let (grid, doubtful) = &*whole;
        Ok(self.cut((path, options.clone()), || {
            Table::from_split(label, (Cow::Borrowed(grid), *doubtful), &options)
        }))
    }

    fn whole(&self, key: Key, make: impl FnOnce() -> Result<Table, Fault>) -> Made {
        self.opened().tables.entry(key).or_insert_with(|| make().map(Arc::new)).clone()
    }

    /// Several threads may cut at once.
    fn cut(&self, key: Key, make: impl FnOnce() -> Table) -> Arc<Table> {
        if let Some(known) = self.opened().cut.get(&key) {
            return Arc::clone(known);
        }
        let table = Arc::new(make());
        let (mut opened, cells) = (self.opened(), table.grid.cells.len());
        // A few are kept whatever their size, for the many joints that may each take a column of them.
        if opened.cut_cells > KEPT_CELLS && opened.cut.len() > 4 {
            (opened.cut, opened.cut_cells) = Default::default();
        }
        opened.cut_cells += cells;
        opened.cut.insert(key, Arc::clone(&table));
        table
    }

    fn contents(&self, path: &InputPath, label: &str) -> Result<Contents, Fault> {
        let bytes = self.loader.read(path, limits::FILE_SIZE)?;
        if workbook::is_workbook(&bytes) {
            workbook::read(&bytes, label).map(Contents::Sheets)
        } else {
            Ok(Contents::Text(bytes))
        }
    }
}

/// The sheet that is named, or else those that hold something: the visible ones, if there are any.
fn candidates<'s>(
    sheets: &'s [(String, Grid)],
    wanted: Option<&str>,
    label: &str,
) -> Result<Vec<&'s (String, Grid)>, Fault> {
    let Some(wanted) = wanted else {
        let mut filled: Vec<_> = sheets.iter().filter(|(_, grid)| !grid.rows.is_empty()).collect();
        if filled.iter().any(|(_, grid)| !grid.is_hidden) {
            filled.retain(|(_, grid)| !grid.is_hidden);
        }
        return if filled.is_empty() {
            Err(Fault::new(format!("{label} is empty"), "check the file"))
        } else {
            Ok(filled)
        };
    };
    let by_number = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    let found = sheets.iter().find(|(name, _)| folded(name) == folded(wanted)).or_else(by_number);
    found.map(|sheet| vec![sheet]).ok_or_else(|| {
        Fault::new(
            format!("{label} has no sheet `{}`", excerpt(wanted)),
            suggest(wanted, sheets.iter().map(|(name, _)| name.as_str())),
        )
    })
}
