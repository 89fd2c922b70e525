//! The tables of one project. Each file is read once, however many joints use it.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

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

#[derive(Default)]
struct Opened {
    files: HashMap<InputPath, Result<Contents, Fault>>,
    tables: HashMap<(InputPath, TableOptions), Result<Arc<Table>, Fault>>,
    /// The whole texts that ranges are cut from.
    split: HashMap<(InputPath, TableOptions), Split>,
}

type Split = Result<(Grid, bool), Fault>;

pub struct Shelf<'a> {
    pub loader: &'a Loader,
    opened: Mutex<Opened>,
}

impl<'a> Shelf<'a> {
    pub fn new(loader: &'a Loader) -> Self {
        Self { loader, opened: Mutex::default() }
    }

    /// Where no sheet is named, it is the only one that holds anything, or the only one that `suits`.
    pub fn table(
        &self,
        path: &InputPath,
        options: &TableOptions,
        suits: &dyn Fn(&Table) -> bool,
    ) -> Result<Arc<Table>, Fault> {
        let mut opened = self.opened.lock().unwrap_or_else(PoisonError::into_inner);
        let Opened { files, tables, split } = &mut *opened;
        if let Some(table) = tables.get(&(path.clone(), options.clone())) {
            return table.clone();
        }
        let label = self.loader.label(path);
        let sheets = match files
            .entry(path.clone())
            .or_insert_with(|| self.contents(path, &label))
            .as_ref()
            .map_err(Fault::clone)?
        {
            Contents::Sheets(sheets) => sheets,
            Contents::Text(bytes) => {
                let text = || text::decode(bytes, options.encoding, &label);
                let table = if options.range.is_some() {
                    let key = (path.clone(), TableOptions { range: None, ..options.clone() });
                    let whole =
                        split.entry(key).or_insert_with(|| Table::split(&label, text()?, options)).as_ref();
                    whole
                        .map(|(grid, doubtful)| {
                            Table::from_split(label.clone(), (Cow::Borrowed(grid), *doubtful), options)
                        })
                        .map_err(Fault::clone)
                } else {
                    text().and_then(|text| Table::from_text(label.clone(), text, options))
                };
                return tables.entry((path.clone(), options.clone())).or_insert(table.map(Arc::new)).clone();
            }
        };
        let candidates = candidates(sheets, options.sheet.as_deref(), &label)?;
        let mut found = Vec::new();
        for (name, grid) in &candidates {
            let key = (
                path.clone(),
                TableOptions { sheet: options.sheet.clone().or(Some(name.clone())), ..options.clone() },
            );
            let made = || {
                Ok(Arc::new(Table::from_grid(
                    label.clone(),
                    Some(name.clone()),
                    Cow::Borrowed(grid),
                    options,
                )))
            };
            found.extend(
                Some(tables.entry(key).or_insert_with(made).clone()?)
                    .filter(|table| candidates.len() == 1 || suits(table)),
            );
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
