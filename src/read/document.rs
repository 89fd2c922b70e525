//! The `project` block's keys for the report.

use crate::base::limits;
use crate::base::note::{Note, Reach};
use crate::base::wording::{Language, is_retired};
use crate::input::loader::sha256;
use crate::input::path::InputPath;
use crate::language::fields::Fields;
use crate::model::document::{Document, Resource, Revision, Sheets};

const FONT_EXTENSIONS: [&str; 4] = ["ttf", "otf", "ttc", "otc"];
const IMAGE_EXTENSIONS: [&str; 4] = ["png", "jpg", "jpeg", "svg"];

pub fn read(fields: &Fields<'_>) -> Document {
    let text = |fields: &Fields<'_>, key| fields.text(key).unwrap_or_default();
    let revision = |block: Fields<'_>| Revision {
        name: block.name().into(),
        date: text(&block, "date"),
        description: text(&block, "description"),
    };
    let sheets = [("all", Sheets::All), ("governing", Sheets::Governing), ("none", Sheets::None)];
    let is_font = |path: &InputPath| FONT_EXTENSIONS.contains(&path.extension().as_str());
    Document {
        description: text(fields, "description"),
        client: text(fields, "client"),
        contract: text(fields, "contract"),
        header_logo: fields.has("logo") && fields.flag("header_logo").unwrap_or(false),
        author: text(fields, "author"),
        number: text(fields, "document_number"),
        date: text(fields, "date"),
        revisions: fields.repeated("revision").into_iter().map(revision).collect(),
        language: fields.choice("language", &Language::NAMES).unwrap_or_default(),
        sheets: fields.choice("sheets", &sheets).unwrap_or_default(),
        logo: logo(fields),
        templates: path(fields, "templates").map(|folder| templates(fields, &folder)).unwrap_or_default(),
        fonts: files(
            fields,
            "fonts",
            &path(fields, "fonts").unwrap_or_else(|| InputPath::beside_project("fonts")),
            is_font,
        ),
    }
}

/// The steps of a check were once written out in this template. They now come from the code, as data.
const RETIRED_TEMPLATE: &str = "sheet-check.typ.j2";

/// An unchanged copy of an earlier version's template would hold back the report, and is left out.
fn templates(fields: &Fields<'_>, folder: &InputPath) -> Vec<Resource> {
    let mut own = files(fields, "templates", folder, |_| true);
    own.retain(|file| !is_retired(&sha256(&file.contents)));
    for file in own.extract_if(.., |file| file.name == RETIRED_TEMPLATE) {
        fields.warn_for(
            Reach::NoJoint,
            "templates",
            Note::new("warning.template_retired").with("file", &file.name),
        );
    }
    own
}

fn path(fields: &Fields<'_>, key: &str) -> Option<InputPath> {
    Some(InputPath::resolve(&fields.span(key).source.path, &fields.text(key)?))
}

fn logo(fields: &Fields<'_>) -> Option<Resource> {
    let path = path(fields, "logo")?;
    if !IMAGE_EXTENSIONS.contains(&path.extension().as_str()) {
        return fields.error(
            "logo",
            format!("the logo `{path}` is not a picture that a report can hold"),
            "use a PNG, JPEG or SVG file",
        );
    }
    resource(fields, "logo", &path)
}

fn resource(fields: &Fields<'_>, key: &str, path: &InputPath) -> Option<Resource> {
    let loader = fields.context.shelf.loader;
    let contents =
        fields.report(loader.read(path, limits::FILE_SIZE).map_err(|fault| fault.at(fields.span(key))))?;
    Some(Resource { name: path.file_name().into(), label: loader.label(path), contents })
}

fn files(
    fields: &Fields<'_>,
    key: &str,
    folder: &InputPath,
    wanted: impl Fn(&InputPath) -> bool,
) -> Vec<Resource> {
    let loader = fields.context.shelf.loader;
    let paths: Vec<InputPath> = loader.list(folder).into_iter().filter(wanted).collect();
    if paths.is_empty() && fields.has(key) {
        fields.error::<()>(
            key,
            format!("there are no {key} in {}", loader.label(folder)),
            "give the folder that holds them",
        );
    }
    let read = |path: &InputPath| match key == "templates" && loader.is_link(path) {
        true => fields.error(
            key,
            format!("{} is a link, and templates reach no file outside their folder", loader.label(path)),
            "put a copy there",
        ),
        false => resource(fields, key, path),
    };
    paths.iter().filter_map(read).collect()
}
