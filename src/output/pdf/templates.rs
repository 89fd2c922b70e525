//! The built-in templates.

macro_rules! templates {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../../../templates/", $name)))),*] };
}

/// The `.j2` files are minijinja templates. The `.typ` files are plain Typst that they import.
pub const TEMPLATES: &[(&str, &str)] = templates![
    "report.typ.j2",
    "volume.typ.j2",
    "changes.typ.j2",
    "ranking.typ.j2",
    "permit.typ.j2",
    "traffic.typ.j2",
    "structure.typ.j2",
    "checks.typ.j2",
    "sheet-site.typ.j2",
    "sheet-passage.typ.j2",
    "structure.typ",
    "sheet-traffic.typ.j2",
    "preamble.typ.j2",
    "macros.typ.j2",
    "cover.typ.j2",
    "conclusion.typ.j2",
    "basis.typ.j2",
    "loads.typ.j2",
    "summary.typ.j2",
    "codes.typ.j2",
    "studies.typ.j2",
    "sheet.typ.j2",
    "sheet-stress.typ.j2",
    "sheet-steps.typ.j2",
    "sheet-source.typ.j2",
    "marks.typ.j2",
    "sheet-hot-spot.typ.j2",
    "sheet-record.typ.j2",
    "sheet-rules.typ.j2",
    "sheet-crack.typ.j2",
    "style.typ",
    "plots.typ",
    "drawing.typ",
    "crack-sketches.typ",
    "joint-sketches.typ",
    "joint-sketches-plain.typ",
    "joint-sketches-welded.typ",
    "joint-sketches-attachments.typ",
];
