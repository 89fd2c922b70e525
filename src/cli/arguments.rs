//! The commands and their options.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use crate::base::wording::Language;
use crate::codes::CODES;
use crate::input::table::Delimiter;
use crate::input::table::notation::Decimal;
use crate::mechanics::rainflow::Residue;
use crate::output::Style;

/// Fatigue design checks for steel structures: JSSC, Japan Road Association, EN 1993, AASHTO and DNV
#[derive(Parser)]
#[command(
    name = "weldlife",
    version,
    after_help = "\
Examples:
  weldlife init bridge.fat          write a starter project
  weldlife check bridge.fat         print each joint's verdict
  weldlife build bridge.fat         write out/bridge/report.pdf, report.html, summary.xlsx and results.json
  weldlife watch bridge.fat         keep that page up to date as you edit
  weldlife pack bridge.fat --out bridge.zip
  weldlife bridge.fat               check and build, as when the file is dropped on the program

Exit status: 0 all joints pass; 1 a joint fails, a package does not verify, or --strict meets a warning;
 2 bad input or usage."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Assess projects and print a table of their joints
    #[command(
        after_help = "Examples:\n  weldlife check bridge.fat\n  weldlife check bridges --json\n  weldlife check bridge.fat --scenario heavier"
    )]
    Check(Check),
    /// Write each project's PDF report, page, workbook and JSON results
    #[command(
        after_help = "Examples:\n  weldlife build bridge.fat\n  weldlife build bridges --out reports --language ja"
    )]
    Build(Build),
    /// Keep a project's report.html up to date while you edit it
    #[command(after_help = "Example:\n  weldlife watch bridge.fat      then open out/bridge/report.html")]
    Watch(Watch),
    /// Compare two projects or packages, or two folders of them
    #[command(
        after_help = "Examples:\n  weldlife diff submitted.zip bridge.fat\n  weldlife diff bridge.fat bridge.fat --scenario heavier --out changes"
    )]
    Diff(Diff),
    /// Rank bridges by what one heavy vehicle costs them, without editing any
    #[command(
        after_help = "Examples:\n  weldlife permit transporter.fat bridges\n  weldlife permit transporter.fat bridges --frequency \"2 per week\" --for \"2 years\" --out permit"
    )]
    Permit(Permit),
    /// Write a calculation package: inputs, results, reports and hashes in one zip
    #[command(after_help = "Example:\n  weldlife pack bridge.fat --out bridge.zip")]
    Pack(Pack),
    /// Check a package's hashes and recompute it
    #[command(after_help = "Example:\n  weldlife verify bridge.zip")]
    Verify(Verify),
    /// Write a commented starter project
    #[command(
        after_help = "Examples:\n  weldlife init\n  weldlife init girder.fat --schedule\n  weldlife init bridge.fat --deck"
    )]
    Init(Init),
    /// List or search the 78 joint types of Table 4.4
    #[command(after_help = "Examples:\n  weldlife joints gusset as-welded\n  weldlife joints d.7")]
    Joints(Joints),
    /// Show what a record holds, and its rainflow histogram
    #[command(
        after_help = "Examples:\n  weldlife count gauges.csv --column 2\n  weldlife count log.xlsx --sheet June --column CH1 --residue half --bins 10"
    )]
    Count(Count),
    /// Write the report's templates and wording into a folder, to be overridden
    #[command(after_help = "Example:\n  weldlife templates house-style")]
    Templates {
        /// The folder to write into
        #[arg(default_value = "templates")]
        folder: PathBuf,
    },
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  weldlife completions bash > ~/.local/share/bash-completion/completions/weldlife"
    )]
    Completions { shell: clap_complete::Shell },
}

fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| *name)).try_map(|word| {
        choices.iter().find(|(name, _)| *name == word).map(|(_, value)| *value).ok_or("unknown value")
    })
}

#[derive(Args)]
pub struct Projects {
    /// Project files, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Assess this scenario in place of the project as it stands
    #[arg(long, value_name = "NAME")]
    pub scenario: Option<String>,
    #[command(flatten)]
    pub strict: Strict,
}

#[derive(Args)]
pub struct Strict {
    /// Exit with 1 while any warning is not accepted in the project
    #[arg(long)]
    pub strict: bool,
}

#[derive(Args, Default)]
pub struct Fonts {
    /// A folder of fonts to search before the system's; WELDLIFE_FONT_PATH may list more
    #[arg(long = "font-path", value_name = "DIR")]
    font_paths: Vec<PathBuf>,
}

impl Fonts {
    pub fn style(&self, language: Option<Language>) -> Style {
        let from_environment = std::env::var_os("WELDLIFE_FONT_PATH").unwrap_or_default();
        let listed = std::env::split_paths(&from_environment).filter(|path| !path.as_os_str().is_empty());
        Style { language, font_paths: self.font_paths.iter().cloned().chain(listed).collect() }
    }
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub projects: Projects,
    /// Print one line of JSON for each project
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    pub projects: Projects,
    /// The folder to write into; each project gets a folder of its own there
    #[arg(long, value_name = "DIR", default_value = "out")]
    pub out: PathBuf,
    /// The language of the documents, in place of the project's own
    #[arg(long, value_parser = one_of(&Language::NAMES))]
    pub language: Option<Language>,
    #[command(flatten)]
    pub fonts: Fonts,
}

#[derive(Args)]
pub struct Watch {
    /// The project file
    pub file: PathBuf,
    /// The folder to write into; the project gets a folder of its own there
    #[arg(long, value_name = "DIR", default_value = "out")]
    pub out: PathBuf,
    /// Assess this scenario in place of the project as it stands
    #[arg(long, value_name = "NAME")]
    pub scenario: Option<String>,
    /// The language of the page, in place of the project's own
    #[arg(long, value_parser = one_of(&Language::NAMES))]
    pub language: Option<Language>,
}

#[derive(Args)]
pub struct Diff {
    /// The project, package or folder before the change
    pub old: PathBuf,
    /// The project, package or folder after it
    pub new: PathBuf,
    /// Print the comparison as one line of JSON
    #[arg(long)]
    pub json: bool,
    /// Also write changes.pdf, changes.xlsx and changes.json into this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Take this scenario of NEW
    #[arg(long, value_name = "NAME")]
    pub scenario: Option<String>,
    #[command(flatten)]
    pub strict: Strict,
    /// The language of the documents, in place of NEW's own
    #[arg(long, value_parser = one_of(&Language::NAMES))]
    pub language: Option<Language>,
    #[command(flatten)]
    pub fonts: Fonts,
}

#[derive(Args)]
pub struct Permit {
    /// A file that holds the `vehicle`
    pub file: PathBuf,
    /// Project files, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Which vehicle, if the file has several
    #[arg(long, value_name = "NAME")]
    pub vehicle: Option<String>,
    /// How often it crosses in all [default: 1]
    #[arg(long, value_name = "N", conflicts_with = "frequency", value_parser = clap::value_parser!(u32).range(1..))]
    pub crossings: Option<u32>,
    /// Or how often it comes, such as "2 per week"
    #[arg(long, requires = "lasting")]
    pub frequency: Option<String>,
    /// For how long, such as "2 years", from each project's year of assessment [default: 1 day]
    #[arg(long = "for", value_name = "TIME")]
    pub lasting: Option<String>,
    /// Its impact, such as 0.1 [default: the largest of each bridge's own vehicles, or else 0.2]
    #[arg(long)]
    pub impact: Option<f64>,
    /// Try only this lane, and not each in turn
    #[arg(long, value_name = "NAME")]
    pub lane: Option<String>,
    /// Print one line of JSON
    #[arg(long)]
    pub json: bool,
    /// Also write permit.pdf, permit.xlsx and permit.json into this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// The language of the documents, in place of the first project's
    #[arg(long, value_parser = one_of(&Language::NAMES))]
    pub language: Option<Language>,
    #[command(flatten)]
    pub fonts: Fonts,
}

#[derive(Args)]
pub struct Pack {
    /// The project file, or a folder of projects
    pub file: PathBuf,
    /// The package to write; for a folder, the folder to write one for each project into
    #[arg(long, value_name = "PACKAGE.zip")]
    pub out: PathBuf,
    #[command(flatten)]
    pub strict: Strict,
    /// Pack this scenario in place of the project as it stands
    #[arg(long, value_name = "NAME")]
    pub scenario: Option<String>,
    #[command(flatten)]
    pub fonts: Fonts,
}

#[derive(Args)]
pub struct Verify {
    /// The package to check, or the folder that it was unpacked into
    #[arg(value_name = "PACKAGE.zip")]
    pub package: PathBuf,
    #[command(flatten)]
    pub fonts: Fonts,
}

#[derive(Args)]
pub struct Init {
    /// The project file to write, or a folder for project.fat
    #[arg(default_value = "project.fat")]
    pub path: PathBuf,
    /// Put the joints in an Excel schedule beside it, with a drop-down of joint types
    #[arg(long)]
    pub schedule: bool,
    /// Describe a whole bridge: girders, slab, cross beams and lanes, with its joints by rule
    #[arg(long, conflicts_with_all = ["schedule", "code"])]
    pub deck: bool,
    /// The design code to write a starter for
    #[arg(long, value_parser = code_names(), default_value = "jssc")]
    pub code: String,
    /// The language of the starter's comments, its report and its schedule
    #[arg(long, value_parser = one_of(&Language::NAMES), default_value = "en")]
    pub language: Language,
}

#[derive(Args)]
pub struct Joints {
    /// Words that must all occur, in English or Japanese; or an id, or a category
    pub words: Vec<String>,
    /// The language of the descriptions
    #[arg(long, value_parser = one_of(&Language::NAMES), default_value = "en")]
    pub language: Language,
}

#[derive(Args)]
pub struct Count {
    /// A text file, a workbook or a TDMS file; a name with `*`, in quotes, reads all that match as one record
    pub file: PathBuf,
    /// A number from 1, or a header's text. It may be left out for one column, or for time and one channel
    #[arg(long)]
    pub column: Option<String>,
    /// A workbook's sheet
    #[arg(long)]
    pub sheet: Option<String>,
    /// The cells to read, such as B2:D100
    #[arg(long)]
    pub range: Option<String>,
    /// What to make of the turning points that are left
    #[arg(long, value_parser = one_of(&Residue::NAMES), default_value = "paired")]
    pub residue: Residue,
    /// The number of classes in the histogram
    #[arg(long, default_value_t = 20, value_parser = clap::value_parser!(u16).range(1..=10_000))]
    pub bins: u16,
    /// Leave out ranges under this, in the file's own unit
    #[arg(long, default_value_t = 0.0, value_name = "RANGE")]
    pub gate: f64,
    /// Whether a gap is an error or is skipped
    #[arg(long, value_parser = one_of(&[("error", false), ("skip", true)]), default_value = "error", action = clap::ArgAction::Set)]
    pub gaps: bool,
    /// The values that mean "no reading", in place of the usual overflow marks; with none given, no value does
    #[arg(long, value_name = "VALUE", value_delimiter = ',', num_args = 0..=1, allow_negative_numbers = true)]
    pub missing: Option<Vec<f64>>,
    /// The decimal mark, where the file does not show it
    #[arg(long, value_parser = one_of(&Decimal::NAMES))]
    pub decimal: Option<Decimal>,
    /// The delimiter, where the file does not show it
    #[arg(long, value_parser = one_of(&Delimiter::NAMES))]
    pub delimiter: Option<Delimiter>,
    /// Such as utf-8, shift_jis or windows-1252
    #[arg(long)]
    pub encoding: Option<String>,
    /// The number of lines above the data
    #[arg(long, value_name = "N")]
    pub header_rows: Option<u32>,
    /// Print one line of JSON
    #[arg(long)]
    pub json: bool,
}

fn code_names() -> PossibleValuesParser {
    PossibleValuesParser::new(CODES.iter().map(|code| code.name))
}
