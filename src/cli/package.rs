//! `pack` and `verify`.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::arguments::{Pack, Verify};
use super::projects::{Found, has_extension};
use super::status::Status;
use super::terminal::{self, BAD, GOOD, counted, harmless};
use super::{assess, projects};
use crate::base::diagnostic::{Error, Fault};
use crate::base::limits;
use crate::calculation::Calculation;
use crate::input::loader::{Keep, Loader, sha256};
use crate::output::files::{self, OutputFile};
use crate::package::{self, Package, Verification};

pub fn pack(arguments: &Pack) -> Result<Status, Error> {
    if !arguments.file.is_dir() {
        return pack_one(&arguments.file, &arguments.out, arguments);
    }
    if has_extension(&arguments.out, "zip") {
        return Err(Fault::new(
            "each project of a folder gets a package of its own",
            "name a folder for them: `--out packages`",
        )
        .into());
    }
    let found = Found::search(std::slice::from_ref(&arguments.file));
    found.check_distinct(&arguments.out)?;
    let packed = found.projects.iter().map(|file| {
        pack_one(&file.path, &arguments.out.join(file.stem()).with_added_extension("zip"), arguments)
    });
    Ok(packed.map(terminal::status_of).fold(found.status(), Status::max))
}

fn pack_one(file: &Path, out: &Path, arguments: &Pack) -> Result<Status, Error> {
    let name = out.file_name().filter(|_| !out.is_dir()).map(|name| name.to_string_lossy().into_owned());
    let name = name.ok_or_else(|| {
        Fault::new(
            format!("{} is a folder", out.display()),
            "give the package's own name: `--out bridge.zip`",
        )
    })?;
    let calculation =
        Calculation::run(&Loader::on_disk(file, Keep::Contents), arguments.scenario.as_deref())?;
    projects::report_warnings(&calculation);
    let documents = crate::output::documents(&calculation, &arguments.fonts.style(None))?;
    terminal::absent_fonts(&documents.absent_fonts);
    let bytes = package::pack(&calculation, documents)?;
    let hash = sha256(&bytes);
    let replaced = read(out).ok().map(|earlier| sha256(&earlier)).filter(|earlier| *earlier != hash);
    files::write_all(out.parent().unwrap_or(Path::new("")), &[OutputFile { name, bytes }])?;
    if let Some(earlier) = replaced {
        terminal::warn(&format!(
            "{} has replaced another package, whose SHA-256 was {earlier}",
            out.display()
        ));
    }
    terminal::print(&format!(
        "{}: {}\nSHA-256 {hash}",
        out.display(),
        assess::conclusion(&calculation.assessment.headline())
    ));
    Ok(projects::strictness(&calculation, &arguments.strict))
}

pub fn read(path: &Path) -> Result<Vec<u8>, Fault> {
    let loader = Loader::on_disk(path, Keep::Names);
    loader.read(loader.project(), limits::PACKAGE_UNPACKED).map(std::sync::Arc::unwrap_or_clone)
}

pub fn verify(arguments: &Verify) -> Result<Status, Error> {
    let mut status = Status::Success;
    for path in packages_at(&arguments.package) {
        status = status.max(verify_one(&path, arguments)?);
    }
    Ok(status)
}

/// A folder is either one package that was unpacked, or holds packages as `pack` writes them for a folder.
fn packages_at(path: &Path) -> Vec<PathBuf> {
    let entries = WalkDir::new(path).into_iter().flatten();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.path().to_owned()).collect();
    let is_unpacked = files.iter().any(|file| file.ends_with(package::MANIFEST));
    files.retain(|file| has_extension(file, "zip") && file.is_file());
    files.sort();
    if is_unpacked || files.is_empty() { vec![path.to_owned()] } else { files }
}

fn verify_one(path: &Path, arguments: &Verify) -> Result<Status, Error> {
    let opened = if path.is_dir() { Package::in_folder(path) } else { Package::open(&read(path)?) };
    let Verification { problems, remarks, reports_compared, corrected } = match opened {
        Ok(package) => package.verify(&arguments.fonts.style(None)),
        Err(fault) => Verification {
            problems: vec![format!("{}; {}", fault.cause, fault.hint)],
            ..Verification::default()
        },
    };
    let lines = problems.iter().chain(&remarks).chain(&corrected.lines).flat_map(|text| text.lines());
    lines.for_each(|line| terminal::print(&harmless(line)));
    let path = path.display();
    terminal::print(&match problems.len() {
        0 if corrected.joints > 0 => {
            let turning = match corrected.turned {
                0 => "no verdict turns".to_owned(),
                1 => format!("{BAD}1 verdict turns{BAD:#}"),
                count => format!("{BAD}{count} verdicts turn{BAD:#}"),
            };
            format!(
                "{path}: intact, but later corrections change {}; {turning}",
                counted(corrected.joints, "result")
            )
        }
        0 if reports_compared => format!("{path}: {GOOD}intact and reproduced{GOOD:#}"),
        0 => format!("{path}: {GOOD}intact, and its results reproduced{GOOD:#}; the PDF was not made again"),
        count => format!("{path}: {BAD}NOT VERIFIED{BAD:#}, {}", counted(count, "problem")),
    });
    Ok(Status::from_pass(problems.is_empty() && corrected.joints == 0))
}
