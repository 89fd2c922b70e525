//! A package that has been unpacked, and perhaps zipped again.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;
use walkdir::WalkDir;

use super::MANIFEST;
use super::archive::{Entries, too_large};
use super::manifest::Manifest;
use crate::base::diagnostic::Fault;
use crate::base::limits;
use crate::input::path::is_stray;

/// Every file below a folder. A link is not followed, and so counts as missing.
pub fn read(folder: &Path) -> Result<Entries, Fault> {
    let unreadable = |error: &dyn std::fmt::Display| {
        Fault::new(format!("cannot read {}: {error}", folder.display()), "check your right to read it")
    };
    let (mut entries, mut size) = (Entries::new(), 0);
    for entry in WalkDir::new(folder) {
        let entry = entry.map_err(|error| unreadable(&error))?;
        let metadata = entry.path().symlink_metadata().map_err(|error| unreadable(&error))?;
        if !metadata.is_file() {
            continue;
        }
        size += metadata.len();
        if size > limits::PACKAGE_UNPACKED || entries.len() == limits::PACKAGE_ENTRIES {
            return Err(too_large());
        }
        let parts: Vec<_> = entry
            .path()
            .strip_prefix(folder)
            .unwrap_or(entry.path())
            .iter()
            .map(|part| part.to_string_lossy())
            .collect();
        entries.insert(
            parts.join("/"),
            Arc::new(std::fs::read(entry.path()).map_err(|error| unreadable(&error))?),
        );
    }
    Ok(entries)
}

fn is_left_by_a_system(path: &str) -> bool {
    path.rsplit('/').next().is_some_and(is_stray)
}

/// Takes the files out of the one folder that holds them all, if there is one. Returns that folder.
pub fn lift(entries: &mut Entries) -> Option<String> {
    let folders = entries
        .keys()
        .filter_map(|path| path.strip_suffix(MANIFEST))
        .filter(|folder| folder.is_empty() || folder.ends_with('/'));
    let folder = folders.min_by_key(|folder| folder.len()).filter(|folder| !folder.is_empty())?.to_owned();
    if !entries.keys().all(|path| path.starts_with(&folder) || is_left_by_a_system(path)) {
        return None;
    }
    let inner = std::mem::take(entries)
        .into_iter()
        .filter_map(|(path, bytes)| Some((path.strip_prefix(&folder)?.to_owned(), bytes)));
    *entries = inner.collect();
    Some(folder)
}

/// Drops the stray files that the manifest does not list, and spells each name as it does: macOS stores ガ as two
/// characters. Returns how many files were dropped.
pub fn restore_names(entries: &mut Entries, manifest: &Manifest) -> usize {
    let listed: HashMap<String, &str> =
        manifest.files.iter().map(|file| (file.path.nfc().collect(), file.path.as_str())).collect();
    let as_listed = |path: &str| listed.get(&path.nfc().collect::<String>()).copied();
    let count = entries.len();
    entries.retain(|path, _| !is_left_by_a_system(path) || as_listed(path).is_some());
    let misspelt: Vec<(String, &str)> =
        entries.keys().filter_map(|path| Some((path.clone(), as_listed(path)?))).collect();
    for (path, proper) in misspelt {
        if !entries.contains_key(proper)
            && let Some(bytes) = entries.remove(&path)
        {
            entries.insert(proper.to_owned(), bytes);
        }
    }
    count - entries.len()
}
