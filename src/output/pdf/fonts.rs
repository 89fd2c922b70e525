//! Fonts: those inside the program, then the project's, those on the font path, and the system's.
//! Outside fonts are looked for only when a character needs one, so most reports are the same everywhere.

use std::collections::{BTreeSet, HashMap};
use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};

use fontdb::{Database, FaceInfo};
use serde::{Deserialize, Serialize};
use typst::foundations::Bytes;
use typst::text::{Font, FontInfo};

use crate::base::diagnostic::{Fault, FaultKind};
use crate::input::loader::sha256;
use crate::output::Setting;

const TEXT_FAMILY: &str = "Libertinus Serif";

/// Japanese families in order of preference, ahead of Chinese ones whose forms differ.
const JAPANESE: [&str; 14] = [
    "BIZ UDPGothic",
    "Noto Sans CJK JP",
    "Noto Sans JP",
    "Source Han Sans JP",
    "Yu Gothic",
    "Hiragino Sans",
    "Hiragino Kaku Gothic ProN",
    "Meiryo",
    "IPAexGothic",
    "IPAexMincho",
    "IPAPGothic",
    "TakaoPGothic",
    "MS PGothic",
    "MS Gothic",
];

/// A font as a package's manifest records it.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct FontUse {
    pub name: String,
    pub sha256: String,
}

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
    pub families: Vec<String>,
    pub used: Vec<FontUse>,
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
            project: project.map(Face::new).collect(),
            installed: Default::default(),
            loaded: Mutex::default(),
        }
    }

    /// Fonts that have every character of the texts.
    pub fn covering(&self, texts: &[&str], is_japanese: bool) -> Result<Chosen, Fault> {
        let is_selector = |c: &char| matches!(c, '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}');
        let mut needed: BTreeSet<char> =
            texts.iter().flat_map(|text| text.chars()).filter(|c| !c.is_ascii() && !is_selector(c)).collect();
        let mut faces: Vec<Face> = BUILT_IN.iter().chain(&self.project).cloned().collect();
        needed.retain(|&c| !BUILT_IN.iter().any(|face| has(face.font.info(), c)));
        let mut families = vec![TEXT_FAMILY.to_owned()];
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
            needed.retain(|&c| c != wanted && !family.iter().any(|face| has(face.font.info(), c)));
            families.extend(family.first().map(|face| face.font.info().family.clone()));
        }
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

    /// The regular and bold faces of the best installed family that has a character.
    fn installed_family(&self, wanted: char) -> Option<Vec<Face>> {
        let family_of =
            |face: &FaceInfo| face.families.first().map_or(String::new(), |(name, _)| name.clone());
        (0..self.installed.len()).find_map(|place| {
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
                    .with_face_data(face.id, FontInfo::new)
                    .flatten()
                    .is_some_and(|info| has(&info, wanted))
            };
            let regular = upright.iter().copied().find(covers)?;
            let bold = upright
                .iter()
                .copied()
                .find(|face| family_of(face) == family_of(regular) && face.weight.0 == 700);
            let load = |face: &FaceInfo| {
                database
                    .with_face_data(face.id, |data, index| Font::new(Bytes::new(data.to_vec()), index))
                    .flatten()
                    .map(Face::new)
            };
            let mut loaded = self.loaded.lock().unwrap_or_else(PoisonError::into_inner);
            let family = loaded
                .entry((place, regular.post_script_name.clone()))
                .or_insert_with(|| std::iter::once(regular).chain(bold).filter_map(load).collect());
            Some(family.clone()).filter(|family| !family.is_empty())
        })
    }
}

fn has(info: &FontInfo, c: char) -> bool {
    info.coverage.contains(u32::from(c)) && !info.is_last_resort()
}

fn preference(family: &str) -> usize {
    JAPANESE.iter().position(|known| known.eq_ignore_ascii_case(family)).unwrap_or(JAPANESE.len())
}

fn missing(needed: &BTreeSet<char>, is_japanese: bool) -> Fault {
    let sample: Vec<String> =
        needed.iter().take(4).map(|&c| format!("{c} (U+{:04X})", u32::from(c))).collect();
    let is_kana_or_kanji = |c: &char| matches!(c, '\u{3000}'..='\u{9FFF}' | '\u{FF00}'..='\u{FFEF}');
    let install = if is_japanese || needed.iter().any(is_kana_or_kanji) {
        "install a Japanese font, such as IPAex Gothic (Debian: fonts-ipaexfont-gothic) or Noto Sans CJK JP"
    } else {
        "install a font that has them, such as one of the Noto family"
    };
    let hint = format!(
        "{install}; or put its file in a `fonts` folder beside the project, or name its folder with `--font-path`"
    );
    Fault {
        kind: FaultKind::MissingFont,
        ..Fault::new(format!("no font here can print {}", sample.join(", ")), hint)
    }
}
