//! The joint schedule that `weldlife init --schedule` writes for the user to fill in.

use rust_xlsxwriter::{Color, DataValidation, Format, Formula, Workbook, XlsxError};

use crate::base::wording::Language;
use crate::codes::jssc::joint_type::CATALOGUE;
use crate::output::starter::phrase;

const HEADERS: [&str; 9] = [
    "member",
    "joint",
    "type",
    "at [m]",
    "thickness [mm]",
    "dead_stress [MPa]",
    "influence.section_modulus [cm3]",
    "description",
    "# remarks (not read)",
];

const JAPANESE_HEADERS: [&str; 9] = [
    "部材",
    "継手",
    "継手の種類",
    "位置 [m]",
    "板厚 [mm]",
    "死荷重応力 [MPa]",
    "influence.section_modulus [cm3]",
    "説明",
    "# 備考（読み込まれません）",
];

const EXAMPLES: [(&str, &str, [f64; 4], &str); 3] = [
    ("stiffener", "d.3", [15.0, 28.0, 95.0, 21_000.0], "Toe of a transverse stiffener's weld"),
    ("splice", "b.3(1)", [10.0, 28.0, 90.0, 19_000.0], "Shop butt weld in the bottom flange"),
    ("gusset", "e.3", [7.5, 12.0, 70.0, 22_000.0], "Bracing gusset on the web"),
];

const ROWS_WITH_A_LIST: u32 = 5000;

pub fn starter_schedule(language: Language) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    let header = Format::new().set_bold().set_background_color(Color::RGB(0xDD_E3EA));
    let headers = HEADERS
        .into_iter()
        .zip(JAPANESE_HEADERS)
        .map(|both| if language == Language::Japanese { both.1 } else { both.0 });
    let joints = workbook.add_worksheet().set_name(phrase("Joints", language))?;
    joints.write_row_with_format(0, 0, headers, &header)?.set_freeze_panes(1, 2)?;
    // As text, so that Excel makes no date of a name such as 1-2.
    joints.set_column_range_format(0, 2, &Format::new().set_num_format("@"))?;
    for (column, text) in HEADERS.iter().enumerate() {
        joints.set_column_width(
            column as u16,
            if *text == "description" { 40.0 } else { text.len().max(10) as f64 + 2.0 },
        )?;
    }
    for (row, (name, joint_type, numbers, description)) in (1..).zip(EXAMPLES) {
        joints
            .write_row(row, 0, ["G1", &phrase(name, language), joint_type])?
            .write_row(row, 3, numbers)?
            .write(row, 7, phrase(description, language))?;
    }
    let types = DataValidation::new().allow_list_formula(Formula::new(format!(
        "='{}'!$A$2:$A${}",
        phrase("Types", language),
        CATALOGUE.len() + 1
    )));
    joints.add_data_validation(
        1,
        2,
        ROWS_WITH_A_LIST,
        2,
        &types.set_error_message(phrase("Choose a type from the sheet Types.", language))?,
    )?;

    let wording = language.wording();
    let list = workbook.add_worksheet().set_name(phrase("Types", language))?;
    let headers = ["column.type", "column.category", "column.description"].map(|key| wording.text(key));
    list.write_row_with_format(0, 0, headers, &header)?.set_column_width(2, 100)?.set_freeze_panes(1, 0)?;
    for (row, entry) in (1..).zip(&CATALOGUE) {
        list.write_row(
            row,
            0,
            [entry.id, entry.category.name(), &wording.text(&format!("joint_type.{}", entry.id))],
        )?;
    }
    workbook.save_to_buffer()
}
