//! Writing files whole or not at all, and never over someone else's.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::stamp;
use crate::base::diagnostic::Fault;

#[derive(Debug, Clone)]
pub struct OutputFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// Replaces this program's earlier files of these names. Every file is checked and written out in full
/// before the first is put in place, so a failure leaves the earlier ones as they were.
pub fn write_all(folder: &Path, files: &[OutputFile]) -> Result<(), Fault> {
    files.iter().try_for_each(|file| check_replaceable(folder, &file.name))?;
    for (file, staged) in files.iter().zip(stage(folder, files)?) {
        let path = folder.join(&file.name);
        staged.persist(&path).map_err(|error| unwritable(&path, &error.error))?;
    }
    Ok(())
}

/// Writes files that the user will go on to edit, and so replaces none.
pub fn create_all(folder: &Path, files: &[OutputFile]) -> Result<(), Fault> {
    if let Some(path) =
        files.iter().map(|file| folder.join(&file.name)).find(|path| path.symlink_metadata().is_ok())
    {
        return Err(Fault::new(
            format!("{} already exists, and is left as it is", path.display()),
            "choose another name or folder",
        ));
    }
    for (file, staged) in files.iter().zip(stage(folder, files)?) {
        let path = folder.join(&file.name);
        staged.persist_noclobber(&path).map_err(|error| unwritable(&path, &error.error))?;
    }
    Ok(())
}

/// Removes this program's files of a kind that the new set no longer has.
pub fn remove_stale(folder: &Path, kept: &[OutputFile], is_of_kind: impl Fn(&str) -> bool) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        if is_of_kind(&name) && kept.iter().all(|file| file.name != name) && is_ours(&entry.path()) {
            // One that is open in a reader goes at the next build.
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn is_ours(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|metadata| metadata.is_file())
        && fs::read(path).is_ok_and(|bytes| stamp::is_ours(&bytes))
}

fn check_replaceable(folder: &Path, name: &str) -> Result<(), Fault> {
    let path = folder.join(name);
    let Ok(metadata) = path.symlink_metadata() else { return Ok(()) };
    // Excel and LibreOffice keep such a file beside a workbook while it is open; Windows also locks it.
    let lock =
        [format!("~${name}"), format!(".~lock.{name}#")].into_iter().find(|lock| folder.join(lock).exists());
    let is_locked = metadata.is_file()
        && (metadata.permissions().readonly() || OpenOptions::new().append(true).open(&path).is_err());
    if lock.is_some() || is_locked {
        let stale =
            lock.map_or(String::new(), |lock| format!("; if it is not open, delete `{lock}` beside it"));
        let cause =
            format!("{} is open in another program, or is read-only; nothing was written", path.display());
        return Err(Fault::new(
            cause,
            format!("close it in Excel or the PDF reader and run the command again{stale}"),
        ));
    }
    if is_ours(&path) {
        return Ok(());
    }
    let cause = format!(
        "{} was not written by weldlife, or has been changed since; nothing was written",
        path.display()
    );
    Err(Fault::new(cause, "move or delete it, or choose another place with `--out`"))
}

fn stage(folder: &Path, files: &[OutputFile]) -> Result<Vec<NamedTempFile>, Fault> {
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    fs::create_dir_all(folder).map_err(|error| unwritable(folder, &error))?;
    let write = |file: &OutputFile| {
        // Opened as any file is, so that it gets the usual permissions and not a temporary file's.
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        let mut staged =
            tempfile::Builder::new().prefix(".weldlife-").suffix(".tmp").make_in(folder, create)?;
        staged.write_all(&file.bytes)?;
        staged.as_file().sync_all()?;
        Ok(staged)
    };
    files
        .iter()
        .map(|file| write(file).map_err(|error| unwritable(&folder.join(&file.name), &error)))
        .collect()
}

fn unwritable(path: &Path, error: &io::Error) -> Fault {
    Fault::new(
        format!("cannot write {}: {error}", path.display()),
        "check the folder, your right to write there, and the free space",
    )
}
