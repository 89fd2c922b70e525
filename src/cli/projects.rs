//! From the paths on the command line to project files.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::arguments::{Projects, Strict};
use super::status::Status;
use super::terminal;
use crate::base::diagnostic::{Error, Fault};
use crate::calculation::Calculation;
use crate::input::loader::{Keep, Loader};
use crate::input::record::files::matches;
use crate::language;

pub struct ProjectFile {
    pub path: PathBuf,
    /// Its path below the folder it was found in, or else its name.
    pub relative: PathBuf,
    pub in_folder: bool,
}

impl ProjectFile {
    /// Its relative path, the same on every platform.
    pub fn name(&self) -> String {
        self.relative.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
    }

    /// Its relative path without the extension. A stem of dots alone would lead out of a folder, and so keeps it.
    pub fn stem(&self) -> PathBuf {
        let is_dots =
            self.relative.file_stem().is_none_or(|stem| stem.to_string_lossy().chars().all(|c| c == '.'));
        if is_dots { self.relative.clone() } else { self.relative.with_extension("") }
    }
}

/// In capitals or not, as Windows takes it.
pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

#[derive(Default)]
pub struct Found {
    pub projects: Vec<ProjectFile>,
    /// The `.fat` files in the folders that have no `project` block.
    fragments: Vec<PathBuf>,
    has_errors: bool,
    /// Whether the packages in a folder count as projects.
    takes_packages: bool,
}

impl Found {
    /// Reports what it cannot search, and goes on.
    pub fn search(paths: &[PathBuf]) -> Self {
        Self::search_for(paths, false)
    }

    pub fn search_for(paths: &[PathBuf], takes_packages: bool) -> Self {
        let mut found = Self { takes_packages, ..Self::default() };
        for path in paths {
            if let Some(pattern) = path
                .file_name()
                .and_then(|name| name.to_str())
                .filter(|name| name.contains('*') && !path.exists())
            {
                found.search_pattern(path, pattern);
            } else if path.is_dir() {
                found.search_folder(path);
            } else {
                let relative = path.file_name().map(PathBuf::from).unwrap_or_default();
                found.projects.push(ProjectFile { path: path.clone(), relative, in_folder: false });
            }
        }
        let mut seen = HashSet::new();
        found.projects.retain(|project| {
            seen.insert(std::path::absolute(&project.path).unwrap_or_else(|_| project.path.clone()))
        });
        found
    }

    /// The shells of Windows hand on `*.fat` as it is typed. Letter case counts for nothing there.
    fn search_pattern(&mut self, path: &Path, pattern: &str) {
        let names = std::fs::read_dir(path.with_file_name("."))
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(|entry| entry.file_name().into_string().ok());
        let is_wanted =
            |name: &String| !name.starts_with('.') && matches(&pattern.to_lowercase(), &name.to_lowercase());
        let mut files: Vec<PathBuf> = names
            .filter(is_wanted)
            .map(|name| path.with_file_name(name))
            .filter(|file| file.is_file())
            .collect();
        files.sort();
        let (projects, fragments): (Vec<_>, Vec<_>) = files
            .into_iter()
            .partition(|file| language::include::is_project(&Loader::on_disk(file, Keep::Names)));
        if projects.is_empty() {
            self.fail(Fault::new(
                format!("no project matches {}", path.display()),
                "`*` stands for any part of a file's name",
            ));
        }
        self.fragments.extend(fragments);
        let project = |path: PathBuf| ProjectFile {
            relative: path.file_name().unwrap_or_default().into(),
            path,
            in_folder: false,
        };
        self.projects.extend(projects.into_iter().map(project));
    }

    fn search_folder(&mut self, folder: &Path) {
        let mut files = Vec::new();
        // Hidden files include the `._name.fat` that macOS leaves on shared drives.
        let is_visible = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
        };
        for entry in WalkDir::new(folder).into_iter().filter_entry(is_visible) {
            match entry {
                Ok(entry) => files.push(entry.path().to_owned()),
                Err(error) => self.fail(Fault::new(
                    format!("cannot search {}: {error}", folder.display()),
                    "check your right to read it",
                )),
            }
        }
        files.retain(|path| {
            (has_extension(path, "fat") || (self.takes_packages && has_extension(path, "zip")))
                && !path.is_dir()
        });
        files.sort();
        let (projects, fragments): (Vec<_>, Vec<_>) = files.into_iter().partition(|path| {
            has_extension(path, "zip") || language::include::is_project(&Loader::on_disk(path, Keep::Names))
        });
        if projects.is_empty() {
            self.fail(Fault::new(
                format!("there is no `.fat` file with a `project` block in {}", folder.display()),
                "`weldlife init` writes one",
            ));
        }
        self.fragments.extend(fragments);
        let project = |path: PathBuf| ProjectFile {
            relative: path.strip_prefix(folder).unwrap_or(&path).to_owned(),
            path,
            in_folder: true,
        };
        self.projects.extend(projects.into_iter().map(project));
    }

    /// Letter case does not tell the outputs of two projects apart on Windows or macOS.
    pub fn check_distinct(&self, out: &Path) -> Result<(), Fault> {
        let mut taken = HashMap::new();
        for file in &self.projects {
            let place = out.join(file.stem()).display().to_string();
            if let Some(other) = taken.insert(place.to_lowercase(), &file.path) {
                let cause = format!(
                    "{} and {} would both be written to {place}",
                    other.display(),
                    file.path.display()
                );
                return Err(Fault::new(cause, "rename one, or build the folder that holds both"));
            }
        }
        Ok(())
    }

    pub fn status(&self) -> Status {
        if self.has_errors { Status::BadInput } else { Status::Success }
    }

    fn fail(&mut self, fault: Fault) {
        terminal::error(&fault.into());
        self.has_errors = true;
    }

    /// Assesses each project and hands it to `act`. One bad project does not stop the others.
    pub fn for_each(
        &self,
        keep: Keep,
        options: &Projects,
        mut act: impl FnMut(&ProjectFile, Result<&Calculation, &Error>) -> Result<(), Error>,
    ) -> Status {
        let mut status = self.status();
        let mut read = HashSet::new();
        for (index, project) in self.projects.iter().enumerate() {
            let loader = Loader::on_disk(&project.path, keep);
            let calculation = Calculation::run(&loader, options.scenario.as_deref());
            if !self.fragments.is_empty() {
                read.extend(
                    loader
                        .files()
                        .iter()
                        .filter_map(|file| Path::new(&loader.label(&file.path)).canonicalize().ok()),
                );
            }
            calculation.iter().for_each(report_warnings);
            let acted = act(project, calculation.as_ref());
            status = status.max(
                match calculation.as_ref().and_then(|calculation| acted.as_ref().map(|()| calculation)) {
                    Ok(calculation) => {
                        Status::from_pass(calculation.passes()).max(strictness(calculation, &options.strict))
                    }
                    Err(error) => {
                        terminal::error(error);
                        Status::BadInput
                    }
                },
            );
            // Freeing a large model takes longer than leaving it to the end of the process.
            if index + 1 == self.projects.len() {
                std::mem::forget(calculation);
            }
        }
        // A project whose keyword is mistyped would otherwise be passed over in silence.
        for fragment in
            self.fragments.iter().filter(|path| path.canonicalize().is_ok_and(|path| !read.contains(&path)))
        {
            terminal::warn(&format!(
                "{} has no `project` block and no project includes it, so it was not assessed",
                fragment.display()
            ));
        }
        status
    }
}

pub fn report_warnings(calculation: &Calculation) {
    terminal::warnings(&calculation.assessment.warnings, None);
    calculation
        .scenarios
        .iter()
        .for_each(|scenario| terminal::warnings(&scenario.warnings, Some(&scenario.name)));
}

/// Under `--strict`, a warning that is not accepted counts as a failure.
pub fn strictness(calculation: &Calculation, option: &Strict) -> Status {
    let open = if option.strict { calculation.open_warnings() } else { 0 };
    if open > 0 {
        terminal::message(&format!(
            "--strict: {} not accepted; mend the input, or add `accept <code in brackets> {{ reason = \"…\" }}`",
            if open == 1 { "1 warning is".into() } else { format!("{open} warnings are") }
        ));
    }
    Status::from_pass(open == 0)
}
