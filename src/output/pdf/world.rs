//! What Typst can see: files held in memory, the chosen fonts, and no clock, disk or network.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use typst::diag::{FileError, FileResult};
use typst::foundations::{Bytes, Datetime, Duration};
use typst::syntax::{FileId, RootedPath, Source, VirtualPath, VirtualRoot};
use typst::text::{Font, FontBook};
use typst::utils::LazyHash;
use typst::{Library, LibraryExt};

pub const MAIN: &str = "main.typ";

static STANDARD: LazyLock<LazyHash<Library>> = LazyLock::new(|| LazyHash::new(Library::default()));
static QUICKENED: LazyLock<LazyHash<Library>> = LazyLock::new(|| {
    let mut library = Library::default();
    super::table::install(&mut library.rules);
    super::pieces::install(&mut library.rules);
    LazyHash::new(library)
});

pub struct World {
    library: &'static LazyHash<Library>,
    main: FileId,
    sources: BTreeMap<String, Source>,
    files: BTreeMap<String, Bytes>,
    book: LazyHash<FontBook>,
    fonts: Vec<Font>,
}

fn id_of(name: &str) -> Option<FileId> {
    Some(RootedPath::new(VirtualRoot::Project, VirtualPath::new(name).ok()?).intern())
}

/// `None` for a file of a Typst package.
fn name_of(id: FileId) -> Option<&'static str> {
    let path = id.get();
    matches!(path.root(), VirtualRoot::Project).then(|| path.vpath().get_without_slash())
}

impl World {
    /// A house style may do anything with a table, and so gets Typst as it is.
    pub fn new(main: String, files: BTreeMap<String, Bytes>, fonts: Vec<Font>, is_house_style: bool) -> Self {
        let library = if is_house_style { &*STANDARD } else { &*QUICKENED };
        let typst_files = files.iter().filter(|(name, _)| name.ends_with(".typ"));
        let texts = typst_files
            .filter_map(|(name, bytes)| Some((name.clone(), bytes.as_str().ok()?.to_owned())))
            .chain([(MAIN.to_owned(), main)]);
        let sources =
            texts.filter_map(|(name, text)| Some((name.clone(), Source::new(id_of(&name)?, text)))).collect();
        let main = id_of(MAIN).expect("a plain file name is a valid path");
        Self { library, main, sources, files, book: LazyHash::new(FontBook::from_fonts(&fonts)), fonts }
    }

    /// A source's name and text.
    pub fn text_of(&self, id: FileId) -> Option<(String, &str)> {
        let (name, source) = self.sources.get_key_value(name_of(id)?)?;
        Some((name.clone(), source.text()))
    }
}

fn found<T: Clone>(among: &BTreeMap<String, T>, id: FileId) -> FileResult<T> {
    let name = name_of(id).ok_or(FileError::AccessDenied)?;
    among.get(name).cloned().ok_or_else(|| FileError::NotFound(name.into()))
}

impl typst::World for World {
    fn library(&self) -> &LazyHash<Library> {
        self.library
    }

    fn book(&self) -> &LazyHash<FontBook> {
        &self.book
    }

    fn main(&self) -> FileId {
        self.main
    }

    fn source(&self, id: FileId) -> FileResult<Source> {
        found(&self.sources, id)
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        found(&self.files, id)
    }

    fn font(&self, index: usize) -> Option<Font> {
        self.fonts.get(index).cloned()
    }

    fn today(&self, _: Option<Duration>) -> Option<Datetime> {
        None
    }
}
