//! The tables of one project. Each file is read once, however many joints use it.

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
}

pub struct Shelf<'a> {
    pub loader: &'a Loader,
    opened: Mutex<Opened>,
}

impl<'a> Shelf<'a> {
    pub fn new(loader: &'a Loader) -> Self {
        Self { loader, opened: Mutex::default() }
    }

    pub fn table(&self, path: &InputPath, options: &TableOptions) -> Result<Arc<Table>, Fault> {
        let mut opened = self.opened.lock().unwrap_or_else(PoisonError::into_inner);
        let Opened { files, tables } = &mut *opened;
        let table = tables.entry((path.clone(), options.clone())).or_insert_with(|| {
            let label = self.loader.label(path);
            let contents = files.entry(path.clone()).or_insert_with(|| self.contents(path, &label));
            match contents.as_ref().map_err(Fault::clone)? {
                Contents::Text(bytes) => {
                    let text = text::decode(bytes, options.encoding, &label)?;
                    Table::from_text(label, text, options).map(Arc::new)
                }
                Contents::Sheets(sheets) => {
                    let (name, grid) = chosen_sheet(sheets, options.sheet.as_deref(), &label)?;
                    Ok(Arc::new(Table::from_grid(label, Some(name.clone()), grid.clone(), options)))
                }
            }
        });
        table.clone()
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

fn chosen_sheet<'s>(
    sheets: &'s [(String, Grid)],
    wanted: Option<&str>,
    label: &str,
) -> Result<&'s (String, Grid), Fault> {
    let names = || sheets.iter().map(|(name, _)| name.as_str());
    let Some(wanted) = wanted else {
        let mut filled = sheets.iter().filter(|(_, grid)| !grid.rows.is_empty());
        return match (filled.next(), filled.next()) {
            (Some(only), None) => Ok(only),
            (None, _) => Err(Fault::new(format!("{label} is empty"), "check the file")),
            _ => Err(Fault::of_setting(format!("{label} has several sheets"), |spell| {
                format!("{} must say which; {}", spell.name("sheet"), suggest("", names()))
            })),
        };
    };
    let by_number = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    let found = sheets.iter().find(|(name, _)| folded(name) == folded(wanted)).or_else(by_number);
    found.ok_or_else(|| {
        Fault::new(format!("{label} has no sheet `{}`", excerpt(wanted)), suggest(wanted, names()))
    })
}
