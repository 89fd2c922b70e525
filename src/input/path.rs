//! Paths as a project names them, the same on every system.

use std::fmt;

use serde::Serialize;

/// Where a package keeps files that the project names by an absolute path.
const ABSOLUTE_FOLDER: &str = "_absolute";

/// A path from the project's folder, or an absolute one, with `/` between its parts and `..` only at its start.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(transparent)]
pub struct InputPath(String);

impl InputPath {
    /// The file that `written` means when it stands in the file `from`.
    pub fn resolve(from: &str, written: &str) -> Self {
        let written = written.replace('\\', "/");
        let folder = from.rfind('/').map_or("", |slash| &from[..=slash]);
        let joined = if root_length(&written) > 0 { written } else { format!("{folder}{written}") };
        let (root, rest) = joined.split_at(root_length(&joined));
        let mut parts: Vec<&str> = Vec::new();
        for part in rest.split('/') {
            match part {
                "" | "." => {}
                ".." if !root.is_empty() || parts.last().is_some_and(|last| *last != "..") => {
                    parts.pop();
                }
                _ => parts.push(part),
            }
        }
        Self(format!("{root}{}", parts.join("/")))
    }

    /// A file in the project's own folder, whatever its name holds.
    pub fn beside_project(file_name: &str) -> Self {
        Self(file_name.to_owned())
    }

    pub fn child(&self, name: &str) -> Self {
        Self(if self.0.is_empty() { name.to_owned() } else { format!("{}/{name}", self.0) })
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn file_name(&self) -> &str {
        self.0.rsplit('/').next().unwrap_or_default()
    }

    pub fn extension(&self) -> String {
        self.file_name().rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_lowercase())
    }

    pub fn is_absolute(&self) -> bool {
        root_length(&self.0) > 0
    }

    /// Its entry in a package whose project file has this entry.
    pub fn entry(&self, project_entry: &str) -> String {
        Self::resolve(project_entry, &self.packed()).0
    }

    /// Its place relative to the project's folder in a package.
    pub fn packed(&self) -> String {
        if self.is_absolute() {
            format!("{ABSOLUTE_FOLDER}/{}", self.0.trim_start_matches('/').replace(':', ""))
        } else {
            self.0.clone()
        }
    }
}

/// The length of a leading `/`, `//` or `C:/`.
fn root_length(path: &str) -> usize {
    match path.as_bytes() {
        [b'/', b'/', ..] => 2,
        [b'/', ..] => 1,
        [drive, b':', b'/', ..] if drive.is_ascii_alphabetic() => 3,
        _ => 0,
    }
}

impl fmt::Display for InputPath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// Whether a file's name is one that Windows, macOS or Excel leaves in folders unasked.
pub fn is_stray(name: &str) -> bool {
    name.starts_with("._")
        || name.starts_with("~$")
        || [".ds_store", "thumbs.db", "desktop.ini"].contains(&name.to_lowercase().as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_relative_to_the_file_that_names_it() {
        let resolve = |from, written| InputPath::resolve(from, written).packed();
        assert_eq!(resolve("parts/g1.fat", r"..\data\.\a.csv"), "data/a.csv");
        assert_eq!(resolve("../loads/x.fat", "../../y.fat"), "../../y.fat");
        assert_eq!(resolve("bridge.fat", r"C:\logs\..\..\a.csv"), "_absolute/C/a.csv");
    }
}
