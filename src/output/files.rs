//! Writing files whole or not at all, and never over someone else's.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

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
    let staged = stage(folder, files)?;
    put_in_place(files.iter().map(|file| folder.join(&file.name)).zip(staged).collect())
}

/// Windows refuses to rename over a file that another program holds. Those that were replaced by then are put back.
fn put_in_place(files: Vec<(PathBuf, NamedTempFile)>) -> Result<(), Fault> {
    let mut replaced: Vec<(PathBuf, Option<TempPath>)> = Vec::new();
    for (path, staged) in files {
        match spare_of(&path)
            .and_then(|spare| staged.persist(&path).map(|_| spare).map_err(|error| error.error))
        {
            Ok(spare) => replaced.push((path, spare)),
            Err(error) => {
                for (path, spare) in replaced {
                    let _ = spare.map_or_else(|| fs::remove_file(&path), |spare| Ok(spare.persist(&path)?));
                }
                let cause = format!(
                    "cannot replace {}: {error}; the earlier files are left as they were",
                    path.display()
                );
                return Err(Fault::new(
                    cause,
                    "close the program that has it open, and run the command again",
                ));
            }
        }
    }
    Ok(())
}

/// A second name for a file that exists, or a copy where the drive has no links. It goes when it is dropped.
fn spare_of(path: &Path) -> io::Result<Option<TempPath>> {
    if !path.exists() {
        return Ok(None);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let copy =
        |spare: &Path| io::copy(&mut fs::File::open(path)?, &mut fs::File::create_new(spare)?).map(drop);
    let make = |spare: &Path| fs::hard_link(path, spare).or_else(|_| copy(spare));
    Ok(Some(
        tempfile::Builder::new().prefix(".weldlife-").suffix(".old").make_in(folder, make)?.into_temp_path(),
    ))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_rename_leaves_the_earlier_files_and_no_new_one() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        fs::write(path("a"), "old").unwrap();
        let files = ["a", "b", "c"].map(|name| OutputFile { name: name.into(), bytes: b"new".into() });
        let staged = stage(folder.path(), &files).unwrap();
        assert!(put_in_place(["a", "b", "nowhere/c"].map(path).into_iter().zip(staged).collect()).is_err());
        assert_eq!(fs::read(path("a")).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
