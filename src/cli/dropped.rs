//! `weldlife bridge.fat`, as when files are dropped on the program: its window must stay until it has been read.

use std::io::IsTerminal;
use std::path::PathBuf;

use super::arguments::{Fonts, Projects, Strict, Verify};
use super::projects::{Found, has_extension};
use super::status::Status;
use super::{assess, package, terminal};
use crate::input::loader::Keep;
use crate::output;

/// The arguments, if they are nothing but projects and packages.
pub fn files() -> Option<Vec<PathBuf>> {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    Some(paths).filter(|paths| {
        !paths.is_empty() && paths.iter().all(|path| has_extension(path, "fat") || has_extension(path, "zip"))
    })
}

pub fn run(paths: Vec<PathBuf>) -> Status {
    let (packages, projects): (Vec<_>, Vec<_>) =
        paths.into_iter().partition(|path| has_extension(path, "zip"));
    let verify = |package| terminal::status_of(package::verify(&Verify { package, fonts: Fonts::default() }));
    let status = packages.into_iter().map(verify).fold(build(projects), Status::max);
    if std::io::stdin().is_terminal() {
        terminal::message("Press Enter to close. Enter キーで閉じます。");
        let _ = std::io::stdin().read_line(&mut String::new());
    }
    status
}

/// Into `out` beside each project, as the current folder may be anywhere.
fn build(paths: Vec<PathBuf>) -> Status {
    let options = Projects { paths, scenario: None, strict: Strict { strict: false } };
    Found::search(&options.paths).for_each(Keep::Hashes, &options, |file, calculation| {
        let Ok(calculation) = calculation else { return Ok(()) };
        terminal::print(&assess::overview(file, calculation));
        let folder = file.path.with_file_name("out").join(file.stem());
        let documents = output::documents(calculation, &Fonts::default().style(None))?;
        terminal::absent_fonts(&documents.absent_fonts);
        documents.write(&folder)?;
        terminal::print(&terminal::harmless(&format!(
            "wrote the report, the page and the workbook to {}",
            folder.display()
        )));
        Ok(())
    })
}
