//! `watch`: writes the page again whenever one of a project's files is saved.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use super::arguments::Watch;
use super::projects::{self, Found};
use super::status::Status;
use super::{assess, terminal};
use crate::base::diagnostic::{Error, Fault};
use crate::calculation::Calculation;
use crate::input::loader::{Keep, Loader, sha256};
use crate::output::files::{self, OutputFile};
use crate::output::page::{self, PAGE, PULSE, Page, Watched};
use crate::output::{self, Style};

/// Files are looked at, and not listened to, since a network drive tells of no change.
const LOOK_EVERY: Duration = Duration::from_millis(60);
const BEAT_EVERY: Duration = Duration::from_secs(2);

/// What changes when a file is saved, or when one comes into a folder.
#[derive(PartialEq)]
enum Look {
    File(u64, Option<SystemTime>),
    Folder(Vec<PathBuf>),
    /// It cannot be found, or it changed while it was being read.
    Unknown,
}

fn look_at(path: &Path) -> Look {
    if let Ok(entries) = std::fs::read_dir(path) {
        // Excel's locks, and files that are being written, come and go.
        let is_passing = |name: &PathBuf| name.to_string_lossy().starts_with(['.', '~']);
        let mut names: Vec<PathBuf> = entries
            .flatten()
            .map(|entry| entry.file_name().into())
            .filter(|name| !is_passing(name))
            .collect();
        names.sort();
        return Look::Folder(names);
    }
    path.metadata().map_or(Look::Unknown, |own| Look::File(own.len(), own.modified().ok()))
}

struct Watcher<'a> {
    arguments: &'a Watch,
    folder: PathBuf,
    /// The last that was made without an error.
    page: Page,
    error: Option<String>,
    revision: String,
    /// Each file as it was before it was last read, with the folders that they are in.
    seen: BTreeMap<PathBuf, Look>,
}

pub fn run(arguments: &Watch) -> Result<Status, Error> {
    if !arguments.file.is_file() {
        let cause = format!("there is no file {}", arguments.file.display());
        return Err(Fault::new(cause, "name one project file; `weldlife init` writes one").into());
    }
    let found = Found::search(std::slice::from_ref(&arguments.file));
    let file = &found.projects[0];
    let mut watcher = Watcher {
        arguments,
        folder: arguments.out.join(file.stem()),
        page: Page::empty(&file.name(), arguments.language.unwrap_or_default()),
        error: None,
        revision: String::new(),
        seen: BTreeMap::new(),
    };
    watcher.assess();
    watcher.write_page(0)?;
    let page = watcher.folder.join(PAGE);
    terminal::message(&format!("open {} in a browser; it follows each save. Ctrl+C stops.", page.display()));

    let (mut beat, mut last_beat, mut written) = (0, Instant::now(), Some(look_at(&page)));
    loop {
        std::thread::sleep(LOOK_EVERY);
        let is_due = last_beat.elapsed() > BEAT_EVERY;
        // An error may be that of a file which is missing, and so is not among those that are looked at.
        let has_news = (watcher.has_changed() || (is_due && watcher.error.is_some())) && watcher.assess();
        if !(has_news || is_due) {
            continue;
        }
        (beat, last_beat) = (beat + 1, Instant::now());
        if has_news || written != Some(look_at(&page)) {
            // A browser may hold the page for a moment. Until it is written, no pulse says that it is up to date.
            let outcome =
                watcher.write_page(beat).inspect_err(|fault| terminal::error(&fault.clone().into()));
            written = outcome.ok().map(|()| look_at(&page));
        } else {
            let _ = files::write_all(&watcher.folder, &[watcher.pulse(beat)]);
        }
    }
}

impl Watcher<'_> {
    fn has_changed(&self) -> bool {
        self.seen.iter().any(|(path, look)| look_at(path) != *look)
    }

    /// Whether there is anything new to show.
    fn assess(&mut self) -> bool {
        let (started, mut before) = (SystemTime::now(), std::mem::take(&mut self.seen));
        before.iter_mut().for_each(|(path, look)| *look = look_at(path));
        let loader = Loader::on_disk(&self.arguments.file, Keep::Names);
        let style = Style { language: self.arguments.language, ..Style::default() };
        let outcome = Calculation::run(&loader, self.arguments.scenario.as_deref()).and_then(|calculation| {
            self.page = output::page(&calculation, &style)?;
            projects::report_warnings(&calculation);
            terminal::print(&assess::conclusion(&calculation.assessment.headline()));
            Ok(())
        });

        let read = loader.files().into_iter().map(|file| PathBuf::from(loader.label(&file.path)));
        let files: Vec<PathBuf> =
            read.chain([self.arguments.file.clone()]).map(|path| Path::new(".").join(path)).collect();
        let folders = files.iter().filter_map(|path| path.parent());
        for path in files.iter().map(PathBuf::as_path).chain(folders) {
            let first_look = || match look_at(path) {
                Look::File(_, Some(saved)) if saved >= started => Look::Unknown,
                look => look,
            };
            self.seen
                .entry(path.to_owned())
                .or_insert_with(|| before.remove(path).unwrap_or_else(first_look));
        }

        let message = outcome.as_ref().err().map(|error| error.render(false));
        let is_new = message.is_none() || message != self.error;
        if let Some(error) = outcome.err().filter(|_| is_new) {
            terminal::error(&error);
        }
        self.error = message;
        is_new
    }

    fn pulse(&self, beat: u64) -> OutputFile {
        OutputFile { name: PULSE.into(), bytes: page::pulse(&self.revision, beat) }
    }

    fn write_page(&mut self, beat: u64) -> Result<(), Fault> {
        let html = |revision| self.page.to_html(Some(Watched { revision, error: self.error.as_deref() }));
        let revision = sha256(&html(""));
        let bytes = html(&revision);
        self.revision = revision;
        files::write_all(&self.folder, &[OutputFile { name: PAGE.into(), bytes }, self.pulse(beat)])
    }
}
