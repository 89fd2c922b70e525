//! What bridge engineers call their details, and the joint types that each may be.

use crate::input::text::folded;

pub struct BridgePart {
    /// Parted by commas, in English and Japanese.
    names: &'static str,
    /// How the ids of its types start. Empty where Table 4.4 has none that fits.
    types: &'static [&'static str],
    /// The wording's key for how to choose among them.
    pub advice: &'static str,
}

const fn part(names: &'static str, types: &'static [&'static str], advice: &'static str) -> BridgePart {
    BridgePart { names, types, advice }
}

const PARTS: [BridgePart; 14] = [
    part(
        "vertical stiffener, transverse stiffener, bearing stiffener, diaphragm, 垂直補剛材, 鉛直補剛材, 支点上補剛材, 中間補剛材, ダイアフラム, ダイヤフラム",
        &["d.1", "d.2", "d.3", "d.4"],
        "part.vertical_stiffener",
    ),
    part(
        "horizontal stiffener, longitudinal stiffener, 水平補剛材",
        &["c.3", "e.1", "e.2", "e.3", "e.4"],
        "part.horizontal_stiffener",
    ),
    part(
        "stiffener, 補剛材, スティフナー, スチフナー",
        &["d.1", "d.2", "d.3", "d.4", "e.1", "e.2", "e.3", "e.4"],
        "part.stiffener",
    ),
    part(
        "cross beam, crossbeam, cross girder, floor beam, 横桁, 横げた, 床桁",
        &["d.3", "d.4", "d.6", "d.7", "d.8", "e."],
        "part.cross_beam",
    ),
    part(
        "lateral bracing, wind bracing, cross frame, sway bracing, bracing, 横構, 対傾構",
        &["e.", "d.3", "d.4", "f.4"],
        "part.bracing",
    ),
    part("web to flange, neck weld, 首溶接, 首部", &["c.1", "c.2", "c.3", "c.6"], "part.web_to_flange"),
    part("sole plate, ソールプレート", &["f.1", "f.2"], "part.sole_plate"),
    part("flange splice, shop splice, thickness transition, 板継ぎ, 板継", &["b."], "part.plate_splice"),
    part(
        "field splice, splice plate, 添接, 連結板, 現場継手",
        &["a.6", "a.7", "b.", "c.6"],
        "part.field_splice",
    ),
    part("shear connector, slab anchor, ずれ止め, ジベル, スラブアンカー", &["f.3"], "part.shear_connector"),
    part("lifting lug, hanger plate, 吊金具, 吊り金具, 吊ピース", &["e.1", "e.3", "d.3", "d.4"], "part.lug"),
    part(
        "orthotropic deck, orthotropic, trough rib, u rib, 鋼床版, Uリブ, トラフリブ",
        &[],
        "part.orthotropic",
    ),
    part("web gap, ウェブギャップ", &[], "part.web_gap"),
    part("rivet, リベット", &[], "part.rivet"),
];

impl BridgePart {
    /// The part with the longest name that stands in some folded words, and the other words.
    pub fn named_in(words: &str) -> Option<(&'static Self, String)> {
        let words = words.replace("web-to-", "web to ").replace("cross-", "cross ").replace("u-rib", "u rib");
        let names =
            PARTS.iter().flat_map(|part| part.names.split(", ").map(move |name| (part, folded(name))));
        let (part, name) =
            names.filter(|(_, name)| words.contains(name)).max_by_key(|(_, name)| name.len())?;
        let (before, after) = words.split_once(&name)?;
        // The rest of an English word is its ending, as in `stiffeners` or `riveted`.
        Some((part, format!("{before} {}", after.trim_start_matches(|c: char| c.is_ascii_alphabetic()))))
    }

    pub fn may_be(&self, id: &str) -> bool {
        self.types.iter().any(|start| id.starts_with(start))
    }

    pub fn has_types(&self) -> bool {
        !self.types.is_empty()
    }
}
