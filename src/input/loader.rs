//! The one door through which input is read. It records every file, so a package can never miss one.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use sha2::{Digest, Sha256};
use unicode_normalization::UnicodeNormalization;

use super::path::InputPath;
use crate::base::diagnostic::{Fault, nearest};
use crate::base::limits;

pub type Bytes = Arc<Vec<u8>>;

/// How much the loader keeps of what it reads.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    Names,
    Hashes,
    Contents,
}

#[derive(Debug, Clone)]
pub struct InputFile {
    pub path: InputPath,
    pub size: u64,
    /// Empty under [`Keep::Names`].
    pub sha256: String,
    pub contents: Option<Bytes>,
}

#[derive(Debug)]
enum Store {
    /// The project's folder.
    Disk(PathBuf),
    /// A package's entries, and the entry of the project file. Nothing outside them can be read.
    Package { entries: BTreeMap<String, Bytes>, project: String },
}

#[derive(Debug)]
pub struct Loader {
    store: Store,
    project: InputPath,
    keep: Keep,
    files: Mutex<BTreeMap<InputPath, InputFile>>,
}

impl Loader {
    pub fn on_disk(project_file: &Path, keep: Keep) -> Self {
        let name = project_file.file_name().unwrap_or_default().to_string_lossy();
        let store = Store::Disk(project_file.parent().unwrap_or(Path::new("")).to_owned());
        Self { store, project: InputPath::beside_project(&name), keep, files: Mutex::default() }
    }

    pub fn in_package(entries: BTreeMap<String, Bytes>, project_entry: &str) -> Self {
        let project = InputPath::beside_project(project_entry.rsplit('/').next().unwrap_or_default());
        let store = Store::Package { entries, project: project_entry.to_owned() };
        Self { store, project, keep: Keep::Hashes, files: Mutex::default() }
    }

    pub fn project(&self) -> &InputPath {
        &self.project
    }

    /// What messages call a file: a path that the user can open from where they stand.
    pub fn label(&self, path: &InputPath) -> String {
        match &self.store {
            Store::Disk(folder) => on_disk(folder, path).display().to_string(),
            Store::Package { project, .. } => path.entry(project),
        }
    }

    /// Every file read so far, in order of path.
    pub fn files(&self) -> Vec<InputFile> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner).values().cloned().collect()
    }

    pub fn size(&self, path: &InputPath) -> Result<u64, Fault> {
        let found = match &self.store {
            Store::Disk(folder) => fs::metadata(on_disk(folder, path)).and_then(|metadata| {
                // A device or a pipe might never end.
                if metadata.is_file() {
                    Ok(metadata.len())
                } else {
                    Err(io::Error::other("it is not an ordinary file"))
                }
            }),
            Store::Package { entries, project } => entries
                .get(&path.entry(project))
                .map(|bytes| bytes.len() as u64)
                .ok_or(io::ErrorKind::NotFound.into()),
        };
        found.map_err(|error| self.unreadable(path, &error))
    }

    pub fn read(&self, path: &InputPath, limit: u64) -> Result<Bytes, Fault> {
        let size = self.size_within(path, limit)?;
        let bytes = match &self.store {
            Store::Disk(folder) => {
                Arc::new(fs::read(on_disk(folder, path)).map_err(|error| self.unreadable(path, &error))?)
            }
            Store::Package { entries, project } => Arc::clone(&entries[&path.entry(project)]),
        };
        let sha256 = if self.keep == Keep::Names { String::new() } else { sha256(&bytes) };
        let contents = (self.keep == Keep::Contents).then(|| Arc::clone(&bytes));
        self.record(InputFile { path: path.clone(), size, sha256, contents });
        Ok(bytes)
    }

    /// Lets `consume` read a long file from start to end without holding it.
    pub fn stream<T>(
        &self,
        path: &InputPath,
        consume: impl FnOnce(&mut (dyn Read + Send)) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let folder = match &self.store {
            Store::Disk(folder) if self.keep != Keep::Contents => folder,
            _ => return consume(&mut Cursor::new(self.read(path, limits::PACKAGE_UNPACKED)?.as_slice())),
        };
        let size = self.size_within(path, limits::STREAMED_RECORD)?;
        let file = File::open(on_disk(folder, path)).map_err(|error| self.unreadable(path, &error))?;
        let mut reader = Hashing { file, hasher: (self.keep == Keep::Hashes).then(Sha256::new) };
        let result = consume(&mut reader)?;
        let sha256 = reader.hasher.map_or(String::new(), |hasher| hex(&hasher.finalize()));
        self.record(InputFile { path: path.clone(), size, sha256, contents: None });
        Ok(result)
    }

    /// The files directly in a folder, in order of name, hidden and stray ones apart. Empty if there is no such folder.
    pub fn list(&self, folder: &InputPath) -> Vec<InputPath> {
        let mut names: Vec<String> = match &self.store {
            Store::Disk(root) => {
                let entries = fs::read_dir(on_disk(root, folder).join(".")).into_iter().flatten().flatten();
                let files = entries.filter(|entry| entry.path().is_file());
                files
                    .filter_map(|entry| entry.file_name().into_string().ok())
                    .filter(|name| !super::path::is_stray(name))
                    .collect()
            }
            Store::Package { entries, project } => {
                let prefix = format!("{}/", folder.entry(project));
                let below = entries.keys().filter_map(|name| name.strip_prefix(&prefix));
                below.filter(|name| !name.contains('/')).map(str::to_owned).collect()
            }
        };
        names.sort();
        names.iter().filter(|name| !name.starts_with('.')).map(|name| folder.child(name)).collect()
    }

    /// Whether a file is a link, which could lead anywhere.
    pub fn is_link(&self, path: &InputPath) -> bool {
        matches!(&self.store, Store::Disk(folder) if on_disk(folder, path).is_symlink())
    }

    fn size_within(&self, path: &InputPath, limit: u64) -> Result<u64, Fault> {
        let size = self.size(path)?;
        if size <= limit {
            return Ok(size);
        }
        let (label, size, limit) = (self.label(path), limits::mebibytes(size), limits::mebibytes(limit));
        Err(Fault::new(
            format!("{label} is too large: {size}, where the limit is {limit}"),
            "split it into smaller files",
        ))
    }

    fn record(&self, file: InputFile) {
        self.files.lock().unwrap_or_else(PoisonError::into_inner).insert(file.path.clone(), file);
    }

    fn unreadable(&self, path: &InputPath, error: &io::Error) -> Fault {
        if error.kind() != io::ErrorKind::NotFound {
            let cause = format!("cannot read {}: {error}", self.label(path));
            return Fault::new(cause, "check the path, and that you may read the file");
        }
        let neighbours = self.list(&InputPath::resolve(path.as_str(), "."));
        let hint = match nearest(path.file_name(), neighbours.iter().map(InputPath::file_name)) {
            Some(found) => format!("did you mean `{found}`?"),
            None => "check the path; inside a project it is relative to the file that names it".into(),
        };
        Fault::new(format!("cannot find {}", self.label(path)), hint)
    }
}

/// An unpacked package holds its own copy of each file named by an absolute path, and that copy comes first.
fn on_disk(folder: &Path, path: &InputPath) -> PathBuf {
    let local = folder.join(path.packed());
    let written = if path.is_absolute() && !local.exists() { PathBuf::from(path.as_str()) } else { local };
    if path.as_str().is_ascii() || written.exists() {
        return written;
    }
    // macOS stores ガ as two characters, and Windows as one.
    let forms: [String; 2] = [path.as_str().nfc().collect(), path.as_str().nfd().collect()];
    forms.iter().map(|form| folder.join(form)).find(|other| other.exists()).unwrap_or(written)
}

struct Hashing {
    file: File,
    hasher: Option<Sha256>,
}

impl Read for Hashing {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(buffer)?;
        if let Some(hasher) = &mut self.hasher {
            hasher.update(&buffer[..length]);
        }
        Ok(length)
    }
}

pub fn sha256(bytes: &[u8]) -> String {
    hex(&Sha256::digest(bytes))
}

fn hex(digest: &[u8]) -> String {
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}
