//! `init` and `templates`: files for the user to edit.

use std::path::Path;

use super::arguments::Init;
use super::projects::has_extension;
use super::status::Status;
use super::terminal;
use crate::base::diagnostic::{Error, Fault};
use crate::base::wording::Language;
use crate::codes::{CODES, is_jssc};
use crate::output::files::{self, OutputFile};
use crate::output::{pdf, starter, workbook};

const JOINTS: &str = include_str!("../../templates/starter/joints.fat");
const DECK: &str = include_str!("../../templates/starter/deck.fat");
const SCHEDULE: &str = include_str!("../../templates/starter/schedule.fat");

pub fn project(arguments: &Init) -> Result<Status, Error> {
    let is_file = has_extension(&arguments.path, "fat") || arguments.path.is_file();
    let path = if is_file { arguments.path.clone() } else { arguments.path.join("project.fat") };
    let name_with = |extension: &str| {
        path.with_extension(extension).file_name().unwrap_or_default().to_string_lossy().into_owned()
    };
    let code = CODES.iter().find(|code| code.name == arguments.code).unwrap_or(&CODES[0]);
    let text = match (is_jssc(code), arguments.schedule) {
        _ if arguments.deck => DECK.into(),
        (true, false) => format!("{}\n{JOINTS}", code.starter),
        (true, true) => format!("{}\n{SCHEDULE}", code.starter),
        (false, false) => code.starter.into(),
        (false, true) => {
            let hint = format!(
                "write it without `--code`; then add the `{0}` block, and columns such as `{0}.category`",
                code.name
            );
            return Err(Fault::new("the starter with a schedule is checked to the JSSC", hint).into());
        }
    };
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let text = starter::project(&text, arguments.language)
        .replace("{workbook}", &name_with("xlsx").replace('"', "\"\""));
    let mut written = vec![OutputFile { name, bytes: text.into_bytes() }];
    if arguments.schedule {
        let bytes = workbook::starter_schedule(arguments.language)
            .map_err(|error| Fault::new(error.to_string(), "please report this"))?;
        written.push(OutputFile { name: name_with("xlsx"), bytes });
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    files::create_all(folder, &written)?;
    written.iter().for_each(|file| terminal::print(&format!("wrote {}", folder.join(&file.name).display())));
    terminal::print(&format!("next: weldlife build {}", path.display()));
    Ok(Status::Success)
}

pub fn templates(folder: &Path) -> Result<Status, Error> {
    let catalogues =
        Language::NAMES.map(|(code, language)| (format!("{code}.toml"), language.catalogue_text()));
    let all = pdf::TEMPLATES.iter().map(|(name, text)| ((*name).to_owned(), *text)).chain(catalogues);
    let written: Vec<OutputFile> = all.map(|(name, text)| OutputFile { name, bytes: text.into() }).collect();
    files::create_all(folder, &written)?;
    terminal::print(&format!("wrote {} files to {}", written.len(), folder.display()));
    terminal::print(
        "next: keep those you change, and name the folder in the project block with `templates = \"…\"`",
    );
    Ok(Status::Success)
}
