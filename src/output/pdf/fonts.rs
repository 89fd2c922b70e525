//! Fonts: those inside the program, then the project's, those on the font path, and the system's.
//! Outside fonts are looked for only when a character needs one, so most reports are the same everywhere.

use std::collections::{BTreeSet, HashMap};
use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};

use fontdb::{Database, FaceInfo};
use typst::foundations::Bytes;
use typst::text::{Font, FontInfo};

use crate::base::diagnostic::{Fault, FaultKind};
use crate::input::loader::sha256;
use crate::model::document::FontUse;
use crate::output::Setting;

const TEXT_FAMILY: &str = "Libertinus Serif";

/// Japanese families with serifs, which match the Latin text and the formulas.
const MINCHO: [&str; 9] = [
    "BIZ UDPMincho",
    "Yu Mincho",
    "Noto Serif CJK JP",
    "Noto Serif JP",
    "Source Han Serif JP",
    "Hiragino Mincho ProN",
    "IPAexMincho",
    "IPAPMincho",
    "MS PMincho",
];

/// The other Japanese families, which still come ahead of Chinese ones, whose forms differ.
const GOTHIC: [&str; 13] = [
    "BIZ UDPGothic",
    "Noto Sans CJK JP",
    "Noto Sans JP",
    "Source Han Sans JP",
    "Yu Gothic",
    "Hiragino Sans",
    "Hiragino Kaku Gothic ProN",
    "Meiryo",
    "IPAexGothic",
    "IPAPGothic",
    "TakaoPGothic",
    "MS PGothic",
    "MS Gothic",
];

#[derive(Clone)]
struct Face {
    font: Font,
    record: FontUse,
}

impl Face {
    fn new(font: Font) -> Self {
        let name = font.post_script_name().unwrap_or_else(|| font.info().family.clone());
        Self { record: FontUse { name, sha256: sha256(font.data()) }, font }
    }
}

static BUILT_IN: LazyLock<Vec<Face>> = LazyLock::new(|| {
    let fonts = typst_assets::fonts().flat_map(|data| Font::iter(Bytes::new(data)));
    fonts.filter(|font| font.info().family != "New Computer Modern").map(Face::new).collect()
});

pub struct Chosen {
    pub faces: Vec<Font>,
    /// For running text, in order.
    pub families: Vec<Family>,
    pub used: Vec<FontUse>,
}

pub struct Family {
    pub name: String,
    /// A pattern of the characters that it is kept to.
    pub covers: Option<&'static str>,
}

/// What Shift-JIS calls user-defined characters (外字). Their meaning differs from font to font.
const PRIVATE: &str = r"\p{Co}";
const ASCII: &str = r"[ -~]";

fn is_private(c: char) -> bool {
    matches!(c, '\u{E000}'..='\u{F8FF}' | '\u{F0000}'..)
}

/// Whether a font's licence lets it go into a PDF.
fn may_embed(data: &[u8], index: u32) -> bool {
    ttf_parser::Face::parse(data, index)
        .is_ok_and(|face| face.permissions() != Some(ttf_parser::Permissions::Restricted))
}

pub struct FontFinder<'a> {
    setting: &'a Setting<'a>,
    project: Vec<Face>,
    /// The font path's, then the system's.
    installed: [OnceLock<Database>; 2],
    loaded: Mutex<HashMap<(usize, String), Vec<Face>>>,
}

impl<'a> FontFinder<'a> {
    pub fn new(setting: &'a Setting<'a>) -> Self {
        let project =
            setting.document.fonts.iter().flat_map(|file| Font::iter(Bytes::new(file.contents.to_vec())));
        Self {
            setting,
            project: project.filter(|font| may_embed(font.data(), font.index())).map(Face::new).collect(),
            installed: Default::default(),
            loaded: Mutex::default(),
        }
    }

    /// Fonts that have every character of the texts, and those of the `named` families that are installed.
    pub fn covering(&self, texts: &[&str], is_japanese: bool, named: &[String]) -> Result<Chosen, Fault> {
        let is_selector = |c: &char| matches!(c, '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}');
        let mut needed: BTreeSet<char> =
            texts.iter().flat_map(|text| text.chars()).filter(|c| !c.is_ascii() && !is_selector(c)).collect();
        let mut faces: Vec<Face> = BUILT_IN.iter().chain(&self.project).cloned().collect();
        needed.retain(|&c| is_private(c) || !BUILT_IN.iter().any(|face| has(face.font.info(), c)));
        let mut families = vec![Family { name: TEXT_FAMILY.to_owned(), covers: None }];
        while let Some(&wanted) = needed.first() {
            let in_project = self
                .project
                .iter()
                .filter(|face| has(face.font.info(), wanted))
                .min_by_key(|face| preference(&face.font.info().family));
            let family = match in_project {
                Some(face) => vec![face.clone()],
                None => self
                    .installed_family(wanted)
                    .inspect(|family| faces.extend_from_slice(family))
                    .ok_or_else(|| missing(&needed, is_japanese))?,
            };
            let is_covered = |c: char| {
                is_private(c) == is_private(wanted) && family.iter().any(|face| has(face.font.info(), c))
            };
            needed.retain(|&c| c != wanted && !is_covered(c));
            let name = family[0].font.info().family.clone();
            if is_private(wanted) {
                families.insert(0, Family { name, covers: Some(PRIVATE) });
                continue;
            }
            // Beside Japanese without serifs, Latin text takes the same family, unless a house style sets the type.
            let has_own_type = self.setting.document.templates.iter().any(|file| file.name == "style.typ");
            if is_japanese && !has_own_type && GOTHIC.contains(&name.as_str()) && families.len() == 1 {
                families.insert(0, Family { name: name.clone(), covers: Some(ASCII) });
            }
            families.push(Family { name, covers: None });
        }
        faces.extend(named.iter().flat_map(|name| self.named_family(name)));
        Ok(Chosen {
            used: faces.iter().map(|face| face.record.clone()).collect(),
            faces: faces.into_iter().map(|face| face.font).collect(),
            families,
        })
    }

    fn database(&self, place: usize) -> &Database {
        self.installed[place].get_or_init(|| {
            let mut database = Database::new();
            match place {
                0 => self.setting.font_paths.iter().for_each(|folder| database.load_fonts_dir(folder)),
                _ if std::env::var_os("WELDLIFE_IGNORE_SYSTEM_FONTS").is_some() => {}
                _ => database.load_system_fonts(),
            }
            database
        })
    }

    /// Every face of the installed family that a house style names.
    fn named_family(&self, name: &str) -> Vec<Face> {
        let in_place = |place: usize| {
            let database = self.database(place);
            let is_named = |face: &&FaceInfo| face.families.iter().any(|(own, _)| own.to_lowercase() == name);
            let mut faces: Vec<Face> =
                database.faces().filter(is_named).filter_map(|face| load(database, face)).collect();
            faces.sort_by(|a, b| a.record.cmp(&b.record));
            Some(faces).filter(|faces| !faces.is_empty())
        };
        (0..self.installed.len()).find_map(in_place).unwrap_or_default()
    }

    /// The regular and bold faces of the best installed family that has a character.
    fn installed_family(&self, wanted: char) -> Option<Vec<Face>> {
        let family_of =
            |face: &FaceInfo| face.families.first().map_or(String::new(), |(name, _)| name.clone());
        // Only a font that the user has pointed to can be meant for a user-defined character.
        (0..if is_private(wanted) { 1 } else { self.installed.len() }).find_map(|place| {
            let database = self.database(place);
            let mut upright: Vec<&FaceInfo> =
                database.faces().filter(|face| face.style == fontdb::Style::Normal).collect();
            upright.sort_by_cached_key(|face| {
                (
                    preference(&family_of(face)),
                    family_of(face),
                    face.weight.0.abs_diff(400),
                    face.post_script_name.clone(),
                )
            });
            let covers = |face: &&FaceInfo| {
                database
                    .with_face_data(face.id, |data, index| {
                        FontInfo::new(data, index).filter(|_| may_embed(data, index))
                    })
                    .flatten()
                    .is_some_and(|info| has(&info, wanted))
            };
            let regular = upright.iter().copied().find(covers)?;
            let bold = upright
                .iter()
                .copied()
                .find(|face| family_of(face) == family_of(regular) && face.weight.0 == 700);
            let mut loaded = self.loaded.lock().unwrap_or_else(PoisonError::into_inner);
            let family = loaded.entry((place, regular.post_script_name.clone())).or_insert_with(|| {
                std::iter::once(regular).chain(bold).filter_map(|face| load(database, face)).collect()
            });
            Some(family.clone()).filter(|family| !family.is_empty())
        })
    }
}

fn load(database: &Database, face: &FaceInfo) -> Option<Face> {
    let font =
        |data: &[u8], index| Font::new(Bytes::new(data.to_vec()), index).filter(|_| may_embed(data, index));
    database.with_face_data(face.id, font).flatten().map(Face::new)
}

fn has(info: &FontInfo, c: char) -> bool {
    info.coverage.contains(u32::from(c)) && !info.is_last_resort()
}

fn preference(family: &str) -> usize {
    MINCHO.iter().chain(&GOTHIC).position(|known| known.eq_ignore_ascii_case(family)).unwrap_or(usize::MAX)
}

fn missing(needed: &BTreeSet<char>, is_japanese: bool) -> Fault {
    let sample: Vec<String> =
        needed.iter().take(8).map(|&c| format!("{c} (U+{:04X})", u32::from(c))).collect();
    let is_kana_or_kanji = |c: &char| matches!(c, '\u{3000}'..='\u{9FFF}' | '\u{FF00}'..='\u{FFEF}');
    let install = if needed.first().is_some_and(|&c| is_private(c)) {
        "these are user-defined characters (外字): write standard ones in their place, or take the font that defines them (on Windows EUDC.TTE, renamed to end in .ttf)"
    } else if is_japanese || needed.iter().any(is_kana_or_kanji) {
        "install a Japanese font, such as IPAex Gothic (Debian: fonts-ipaexfont-gothic) or Noto Sans CJK JP"
    } else {
        "install a font that has them, such as one of the Noto family"
    };
    let hint = format!(
        "{install}; a font's file can go in a `fonts` folder beside the project, or in one that `--font-path` names. A font that forbids embedding is passed over"
    );
    Fault {
        kind: FaultKind::MissingFont,
        ..Fault::new(format!("no font here can print {}", sample.join(", ")), hint)
    }
}
