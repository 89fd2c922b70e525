//! Messages about the user's input: where, what, and how to mend it.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

/// The text of a project file, or of one cell of a joint schedule.
#[derive(Debug)]
pub struct Source {
    /// What messages call it.
    pub label: String,
    /// Its path from the project's folder.
    pub path: String,
    pub text: String,
    /// The row of a schedule's cell.
    pub first_line: usize,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(label: String, path: String, text: String, first_line: usize) -> Arc<Self> {
        Arc::new(Self { label, path, text, first_line, line_starts: OnceLock::new() })
    }
}

/// A stretch of a source.
#[derive(Clone)]
pub struct Span {
    pub source: Arc<Source>,
    pub range: Range<usize>,
}

impl Span {
    pub fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    /// The span of `part`, which must be a slice of this span's source.
    pub fn narrowed(&self, part: &str) -> Self {
        let start = part.as_ptr() as usize - self.source.text.as_ptr() as usize;
        Self { source: Arc::clone(&self.source), range: start..start + part.len() }
    }

    /// The number of its first line, and that line's bytes.
    fn line(&self) -> (usize, Range<usize>) {
        let text = &self.source.text;
        let starts = self.source.line_starts.get_or_init(|| {
            std::iter::once(0).chain(memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1)).collect()
        });
        let index = starts.partition_point(|&start| start <= self.range.start) - 1;
        (
            self.source.first_line + index,
            starts[index]..starts.get(index + 1).map_or(text.len(), |next| next - 1),
        )
    }
}

impl fmt::Display for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.source.label, self.line().0)
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// What is wrong and how to mend it, before it is known where.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fault {
    pub cause: String,
    pub hint: String,
    pub kind: FaultKind,
}

/// What a caller may need to know of a fault besides its words.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FaultKind {
    Input,
    /// Its hint names a setting. This is the same hint for the command line.
    Setting {
        as_option: String,
    },
    /// It lies with this machine's fonts, and not with the input.
    MissingFont,
    /// It lies with this machine's temporary folder.
    NoRoom,
}

/// How a hint writes a setting: as a key of the language, or as an option of a command.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    Key,
    Option,
}

impl Spelling {
    pub fn name(self, key: &str) -> String {
        match self {
            Self::Key => format!("`{key}`"),
            Self::Option => format!("`--{}`", key.replace('_', "-")),
        }
    }

    pub fn set(self, key: &str, value: &str) -> String {
        match self {
            Self::Key => format!("`{key} = {value}`"),
            Self::Option if value == "[]" => self.name(key),
            Self::Option => format!("`--{} {value}`", key.replace('_', "-")),
        }
    }
}

impl Fault {
    pub fn new(cause: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { cause: cause.into(), hint: hint.into(), kind: FaultKind::Input }
    }

    /// A fault that a setting mends.
    pub fn of_setting(cause: impl Into<String>, hint: impl Fn(Spelling) -> String) -> Self {
        let kind = FaultKind::Setting { as_option: hint(Spelling::Option) };
        Self { kind, ..Self::new(cause, hint(Spelling::Key)) }
    }

    /// With any setting in its hint spelled as an option.
    pub fn for_command_line(self) -> Self {
        match self.kind {
            FaultKind::Setting { as_option } => Self::new(self.cause, as_option),
            _ => self,
        }
    }

    pub fn at(self, span: &Span) -> Diagnostic {
        Diagnostic { fault: self, span: Some(span.clone()) }
    }
}

#[derive(Debug, Clone)]
pub struct Diagnostic {
    pub fault: Fault,
    pub span: Option<Span>,
}

impl Diagnostic {
    pub fn render(&self, coloured: bool) -> String {
        let mut group = Group::with_title(Level::ERROR.primary_title(self.fault.cause.as_str()));
        if let Some(span) = &self.span {
            let (number, line) = span.line();
            let (text, label) = (&span.source.text[line.clone()], span.source.label.as_str());
            let marked = span.range.start - line.start..span.range.end.min(line.end) - line.start;
            // The renderer trims a long line, but only after it has measured all of it.
            group = if text.len() > 20_000 || text.contains(|c: char| c.is_control() && c != '\t') {
                group.element(
                    Origin::path(label).line(number).char_column(text[..marked.start].chars().count() + 1),
                )
            } else {
                let snippet = Snippet::source(text).path(label).line_start(number);
                group.element(snippet.annotation(AnnotationKind::Primary.span(marked)))
            };
        }
        let hint = self.fault.hint.replace(|c: char| c.is_control(), " ");
        let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group.element(Level::HELP.with_name("hint").message(hint))])
    }
}

/// Everything that was wrong with an input. Its `Display` form gives each file, line, cause and hint.
#[derive(Debug, Clone)]
pub struct Error {
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// In order of place, each said once: a member's bad default is met by every joint.
    pub(crate) fn sorted(mut diagnostics: Vec<Diagnostic>) -> Self {
        diagnostics.sort_by_cached_key(Self::identity);
        diagnostics.dedup_by(|a, b| Self::identity(a) == Self::identity(b));
        Self { diagnostics }
    }

    pub(crate) fn is_all(&self, kind: &FaultKind) -> bool {
        self.diagnostics.iter().all(|found| found.fault.kind == *kind)
    }

    /// With each cause said to arise in some part of the project.
    pub(crate) fn within(mut self, part: &str) -> Self {
        self.diagnostics
            .iter_mut()
            .for_each(|error| error.fault.cause = format!("in {part}: {}", error.fault.cause));
        self
    }

    fn identity(diagnostic: &Diagnostic) -> (Option<(String, usize, String, usize)>, String) {
        let place = |span: &Span| {
            (span.source.path.clone(), span.line().0, span.source.label.clone(), span.range.start)
        };
        (diagnostic.span.as_ref().map(place), diagnostic.fault.cause.clone())
    }

    pub(crate) fn render(&self, coloured: bool) -> String {
        let shown = self.diagnostics.iter().take(crate::base::limits::ERRORS);
        let mut text: Vec<String> = shown.map(|diagnostic| diagnostic.render(coloured)).collect();
        if self.diagnostics.len() > text.len() {
            text.push(format!("There are more errors; these are the first {}.", text.len()));
        }
        text.join("\n\n")
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self { diagnostics: vec![Diagnostic { fault, span: None }] }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

impl std::error::Error for Error {}

/// The candidate that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.chars().take(100).collect::<String>().to_lowercase();
    let distance = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let related = word.len() >= 4
            && candidate.len() >= 4
            && (candidate.contains(&word) || word.contains(&candidate));
        strsim::osa_distance(&word, &candidate).min(if related { 2 } else { usize::MAX })
    };
    let allowed = (word.chars().count() / 3).max(if word.len() >= 4 { 2 } else { 1 });
    let scored = candidates.into_iter().map(|candidate| (distance(candidate), candidate));
    scored
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, found)| found)
}

/// A hint that offers the nearest candidate, or else lists them.
pub fn suggest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let candidates: Vec<&str> = candidates.into_iter().collect();
    match nearest(word, candidates.iter().copied()) {
        Some(found) => format!("did you mean `{found}`?"),
        None if candidates.is_empty() => "none is declared".into(),
        None if candidates.len() > 40 => format!("choose from {}, …", candidates[..40].join(", ")),
        None => format!("choose from {}", candidates.join(", ")),
    }
}

/// The start of a user's text, short enough for a message.
pub fn excerpt(text: &str) -> String {
    let mut short: String =
        text.trim().chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.trim().chars().nth(60).is_some() {
        short.push('…');
    }
    short
}
