//! Runs a template and compiles what it yields.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use minijinja::value::{Serde, merge_maps};
use minijinja::{Environment, ErrorKind, Value, context};

use super::apart::{self, Overrun};
use super::faults::{Faults, is_code};
use super::filters::{as_string, environment};
use super::fonts::{Family, FontFinder};
use super::templates::TEMPLATES;
use super::typesetter::{self, Job, Outcome};
use crate::base::diagnostic::{Fault, nearest};
use crate::base::limits;
use crate::base::wording::Language;
use crate::input::text;
use crate::model::document::FontUse;
use crate::output::{Setting, stamp};

/// Where Typst finds the list of fonts, which is known only once the text is.
const FONT_LIST: &str = "fonts.typ";

/// Names another number of seconds for a house style, on a slow machine.
const SECONDS_VARIABLE: &str = "WELDLIFE_TEMPLATE_SECONDS";

/// What templates yield, up to its limit.
#[derive(Default)]
struct Yield(Vec<u8>);

impl std::io::Write for Yield {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.extend_from_slice(bytes);
        if self.0.len() as u64 > limits::TEMPLATE_OUTPUT {
            Err(std::io::ErrorKind::FileTooLarge.into())
        } else {
            Ok(bytes.len())
        }
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

pub struct Typeset {
    pub bytes: Vec<u8>,
    /// The fonts that it may use.
    pub fonts: Vec<FontUse>,
    /// The families that a house style names, and that are not here.
    pub absent: Vec<String>,
}

pub struct Engine<'a> {
    setting: &'a Setting<'a>,
    environment: Environment<'static>,
    /// All that Typst may read.
    files: BTreeMap<String, typst::foundations::Bytes>,
    fonts: FontFinder<'a>,
    faults: Faults<'a>,
}

impl<'a> Engine<'a> {
    pub fn new(setting: &'a Setting<'a>) -> Result<Self, Fault> {
        let mut engine = Self {
            setting,
            environment: environment(setting),
            files: BTreeMap::new(),
            fonts: FontFinder::new(setting),
            faults: Faults(setting.document),
        };
        for (name, text) in TEMPLATES {
            engine.add(name, (*text).to_owned())?;
        }
        // A house style's `sheet.typ.j2` may still include the steps by their earlier name.
        engine.add("sheet-check.typ.j2", "{% include \"sheet-steps.typ.j2\" %}".into())?;
        let own = &setting.document.templates;
        for file in own {
            let is_text = is_code(&file.name);
            let is_known = TEMPLATES.iter().any(|(name, _)| *name == file.name);
            let is_used = || {
                own.iter().any(|other| {
                    memchr::memmem::find(&other.contents, file.name.as_bytes()).is_some()
                        && other.name != file.name
                })
            };
            if is_text && !is_known && !is_used() {
                let hint = nearest(&file.name, TEMPLATES.iter().map(|(name, _)| *name));
                let hint = hint.map_or("`weldlife templates` writes the built-in ones".into(), |name| {
                    format!("did you mean `{name}`?")
                });
                return Err(Fault::new(
                    format!("{} overrides no template, and no other template uses it", file.label),
                    hint,
                ));
            } else if is_text {
                engine.add(&file.name, text::decode(&file.contents, None, &file.label)?)?;
            } else {
                engine
                    .files
                    .insert(file.name.clone(), typst::foundations::Bytes::new(file.contents.to_vec()));
            }
        }
        if let Some((name, logo)) = logo_name(setting).zip(setting.document.logo.as_ref()) {
            engine.files.insert(name, typst::foundations::Bytes::new(logo.contents.to_vec()));
        }
        Ok(engine)
    }

    fn add(&mut self, name: &str, text: String) -> Result<(), Fault> {
        if name.ends_with(".j2") {
            self.environment
                .add_template_owned(name.to_owned(), text)
                .map_err(|error| self.faults.of_template(&error))
        } else {
            self.files.insert(name.into(), typst::foundations::Bytes::from_string(text));
            Ok(())
        }
    }

    /// The PDF of the template `<name>.typ.j2`.
    pub fn typeset(&self, name: &str, view: Value) -> Result<Typeset, Fault> {
        let started = Instant::now();
        let Setting { document, language, .. } = self.setting;
        let view = merge_maps([
            view,
            context! { document => Serde(document), language => language.code(), logo => logo_name(self.setting), date => Serde(self.setting.date()), version => crate::VERSION },
        ]);
        let template = self
            .environment
            .get_template(&format!("{name}.typ.j2"))
            .map_err(|error| self.faults.of_template(&error))?;
        let mut text = Yield::default();
        template.render_captured_to(view.clone(), &mut text).map_err(|error| match error.kind() {
            ErrorKind::WriteFailure => self
                .faults
                .runaway(&format!("yield more than {}", limits::mebibytes(limits::TEMPLATE_OUTPUT)), ""),
            _ => self.faults.of_template(&error),
        })?;
        let source = String::from_utf8_lossy(&text.0);

        let own_typst = document
            .templates
            .iter()
            .filter(|file| file.name.ends_with(".typ"))
            .filter_map(|file| self.files.get(&file.name));
        let logo = document.logo.iter().filter_map(|logo| std::str::from_utf8(&logo.contents).ok());
        let texts: Vec<&str> =
            own_typst.filter_map(|bytes| bytes.as_str().ok()).chain(logo).chain([&*source]).collect();
        let compile = |named: &[String]| {
            let fonts = self.fonts.covering(&texts, *language == Language::Japanese, named)?;
            let mut files = self.files.clone();
            files
                .insert(FONT_LIST.into(), typst::foundations::Bytes::from_string(font_list(&fonts.families)));
            let job = Job {
                main: source.to_string(),
                files,
                fonts: fonts.faces,
                is_house_style: !self.faults.own_code().is_empty(),
            };
            Ok::<_, Fault>((self.run(job, started)?, fonts.used))
        };
        // Which fonts a house style names shows only once it has run.
        let (mut outcome, mut fonts) = compile(&[])?;
        if !outcome.unknown_fonts.is_empty() {
            (outcome, fonts) = compile(&outcome.unknown_fonts)?;
        }
        match outcome.pdf {
            Ok(bytes) => Ok(Typeset { bytes: stamp::pdf(bytes), fonts, absent: outcome.unknown_fonts }),
            Err(failure) => {
                let spans = template.render_with_spans(view).map(|(_, spans)| spans).unwrap_or_default();
                Err(self.faults.of_typst(&failure, &source, &spans))
            }
        }
    }

    fn run(&self, job: Job, started: Instant) -> Result<Outcome, Fault> {
        if !job.is_house_style {
            return Ok(typesetter::run(job));
        }
        let chosen = std::env::var(SECONDS_VARIABLE).ok().and_then(|seconds| seconds.trim().parse().ok());
        let seconds = chosen.unwrap_or(
            limits::HOUSE_STYLE_SECONDS + job.main.len() as u64 / limits::HOUSE_STYLE_BYTES_A_SECOND,
        );
        let left = Duration::from_secs(seconds).saturating_sub(started.elapsed());
        apart::run(job, left).map_err(|overrun| match overrun {
            Overrun::Time => self.faults.runaway(
                &format!("take more than {seconds} s"),
                &format!("; on a slow machine, set the environment variable {SECONDS_VARIABLE} to more"),
            ),
            Overrun::Memory => self.faults.runaway("run out of memory", ""),
        })
    }
}

fn font_list(families: &[Family]) -> String {
    let entry = |family: &Family| match family.covers {
        Some(pattern) => {
            format!("(name: {}, covers: regex({})),", as_string(&family.name), as_string(pattern))
        }
        None => format!("{},", as_string(&family.name)),
    };
    format!("#let fonts = ({})", families.iter().map(entry).collect::<String>())
}

fn logo_name(setting: &Setting<'_>) -> Option<String> {
    let extension = setting.document.logo.as_ref()?.name.rsplit('.').next()?.to_lowercase();
    Some(format!("project-logo.{extension}"))
}
