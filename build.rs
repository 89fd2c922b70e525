//! Fingerprints the source, so that `verify` can tell whether this program should give a package's very bytes.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

fn main() -> io::Result<()> {
    let mut hasher = Sha256::new();
    for folder in ["src", "grammar", "templates"] {
        println!("cargo::rerun-if-changed={folder}");
        add(Path::new(folder), &mut hasher)?;
    }
    let fingerprint: String = hasher.finalize().iter().take(8).map(|byte| format!("{byte:02x}")).collect();
    println!("cargo::rustc-env=WELDLIFE_SOURCE={fingerprint}");
    Ok(())
}

fn add(path: &Path, hasher: &mut Sha256) -> io::Result<()> {
    if path.is_file() {
        hasher.update(fs::read(path)?);
        return Ok(());
    }
    let mut entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    // What a file manager leaves in a folder is no part of the source. Names are ordered as text, as on every system.
    let name = |entry: &PathBuf| entry.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    entries.retain(|entry| {
        !name(entry).starts_with('.') && !["thumbs.db", "desktop.ini"].contains(&name(entry).as_str())
    });
    entries.sort_by_key(name);
    entries.iter().try_for_each(|entry| add(entry, hasher))
}
