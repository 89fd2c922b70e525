//! What went wrong in a template, told by the user's own file and line.

use super::typesetter::{Failure, Place};
use super::world::MAIN;
use crate::base::diagnostic::Fault;
use crate::model::document::{Document, Resource};

pub fn is_code(name: &str) -> bool {
    name.ends_with(".j2") || name.ends_with(".typ")
}

pub struct Faults<'a>(pub &'a Document);

impl Faults<'_> {
    /// The house style's files that are run.
    pub fn own_code(&self) -> Vec<&str> {
        let files = self.0.templates.iter();
        files.filter(|file| is_code(&file.name)).map(|file| file.label.as_str()).collect()
    }

    pub fn runaway(&self, what: &str, more: &str) -> Fault {
        match &self.own_code()[..] {
            [] => Fault::new(
                format!("the templates {what} for one document"),
                "split the project, or set `sheets = governing`",
            ),
            files => Fault::new(
                format!("the templates {what} for one document, and were stopped"),
                format!("look for a loop that is far too long in {}{more}", files.join(", ")),
            ),
        }
    }

    /// The user's own file, if it overrides this one.
    fn label(&self, name: &str) -> Option<&str> {
        self.0.templates.iter().find(|file| file.name == name).map(|file| file.label.as_str())
    }

    pub fn of_template(&self, error: &minijinja::Error) -> Fault {
        let mut innermost = error;
        while let Some(inner) = std::error::Error::source(innermost).and_then(|source| source.downcast_ref())
        {
            innermost = inner;
        }
        let name = innermost.name().unwrap_or_default();
        let detail = innermost.detail().map_or(String::new(), |detail| format!(": {detail}"));
        let cause = format!(
            "{}:{}: {}{detail}",
            self.label(name).unwrap_or(name),
            innermost.line().unwrap_or(1),
            innermost.kind()
        );
        Fault::new(cause, "compare it with the built-in template, which `weldlife templates` writes")
    }

    pub fn of_typst(&self, error: &Failure, source: &str, spans: &[minijinja::OutputSpan]) -> Fault {
        let is_jpeg = |logo: &&Resource| logo.contents.starts_with(&[0xFF, 0xD8]);
        if let Some(logo) = self.0.logo.as_ref().filter(is_jpeg).filter(|_| error.message.contains("CMYK")) {
            return Fault::new(
                format!(
                    "cannot use the logo {}: its colours are CMYK, which this archival PDF cannot hold",
                    logo.label
                ),
                "save it again as a PNG file, or as a JPEG in RGB",
            );
        }
        let is_about_logo =
            self.0.templates.is_empty() && ["image", "SVG"].iter().any(|word| error.message.contains(word));
        if let Some(logo) = self.0.logo.as_ref().filter(|_| is_about_logo) {
            return Fault::new(
                format!("cannot use the logo {}: {}", logo.label, error.message),
                "save it again as a PNG, JPEG or SVG file",
            );
        }
        let place = |Place { file, line, offset }: &Place| {
            if file != MAIN {
                return Some((file.clone(), *line));
            }
            let start = *offset;
            let origin = spans.iter().find(|origin| origin.output_range().end > start)?;
            let within = source
                .get(origin.output_range().start..start)
                .filter(|_| origin.kind() != minijinja::OutputSpanKind::Expression);
            Some((
                origin.name().to_owned(),
                origin.line() + within.map_or(0, |text| text.matches('\n').count()),
            ))
        };
        // The fault is likelier in the user's file than in a built-in function that it called.
        let places: Vec<(String, usize)> = error.places.iter().filter_map(place).collect();
        let chosen = places.iter().find(|(name, _)| self.label(name).is_some()).or(places.first());
        let place = chosen.map_or("the report".into(), |(name, line)| {
            format!("{}:{line}", self.label(name).unwrap_or(name))
        });
        let hint = error
            .hint
            .as_deref()
            .unwrap_or("check the template there; it may read only the files in its own folder");
        Fault::new(format!("{place}: {}", error.message), hint)
    }
}
