//! The summary sheet with its chart, and the scenarios side by side.

use rust_xlsxwriter::{Chart, ChartLine, ChartSolidFill, ChartType};

use super::book::{Book, Cell, Written, row};
use super::comparison::input_row;
use crate::assess::result::JointResult;
use crate::base::note::Note;
use crate::calculation::{Calculation, Compared};
use crate::model::joint::Joint;
use crate::output::describe;

/// The most points that Excel takes in one series.
const CHART_POINTS: u32 = 32_000;

const COLUMNS: &str = "member joint type category load_ratio verdict life_years utilisation load_factor traffic_factor lowest_category remarks";
const BY_CODE: &str = "category load_ratio life_years verdict";
const TO_DATE: &str = "damage_to_date remaining_years end_year";

pub fn add(book: &Book<'_>, calculation: &Calculation) -> Written {
    let Calculation { project, assessment, .. } = calculation;
    let rows =
        project.joints().zip(&assessment.joints).map(|((_, joint), result)| joint_row(book, joint, result));
    let mut headers =
        book.headers(&format!("{COLUMNS} {}", if project.start_year.is_some() { TO_DATE } else { "" }));
    let codes = assessment.codes();
    let first_code_column = headers.len();
    for code in codes.iter().filter(|_| codes.len() > 1) {
        let name = book.say(&format!("{}.name", code.name));
        headers.extend(book.headers(BY_CODE).into_iter().map(|header| format!("{name}: {header}")));
    }
    let code_columns = first_code_column..headers.len();
    headers.extend(book.headers("position section description"));
    let (count, failing) = (assessment.joints.len(), assessment.failing());
    let mut conclusion = vec![describe::conclusion(&assessment.headline())];
    conclusion
        .extend(calculation.scenario.iter().map(|name| Note::new("conclusion.scenario").with("name", name)));
    conclusion.extend(
        (!assessment.warnings.is_empty())
            .then(|| Note::new("workbook.warnings").with("count", assessment.warnings.len())),
    );
    conclusion.extend(
        (assessment.in_doubt() > 0)
            .then(|| Note::new("conclusion.in_doubt").with("count", assessment.in_doubt())),
    );
    let conclusion = conclusion.iter().map(|note| book.wording.note(note)).collect::<Vec<_>>().join(" ");

    // It stays in memory however long it is, as the chart takes its stored values from there.
    let mut sheet = book.sheet("summary")?;
    sheet.heading(&project.name, 14.0)?;
    sheet.line(&conclusion)?;
    sheet.next_row += 1;
    let first = sheet.next_row + 1;
    sheet.main_table(&headers, rows, 2)?;
    sheet.colour_verdicts(5)?;
    code_columns.skip(3).step_by(4).try_for_each(|column| sheet.colour_verdicts(column))?;
    if count > 0 {
        let (name, last) = (sheet.worksheet.name(), first + (count as u32).min(CHART_POINTS) - 1);
        let mut chart = Chart::new(ChartType::Column);
        let series = chart.add_series().set_categories((name.as_str(), first, 1, last, 1)).set_values((
            name.as_str(),
            first,
            4,
            last,
            4,
        ));
        series.set_format(ChartSolidFill::new().set_color("#4A6785")).set_gap(60);
        chart.title().set_name(&sheet.book.say("workbook.load_ratio_chart"));
        chart
            .y_axis()
            .set_name(&headers[4])
            .set_min(0.0)
            .set_num_format("0.0")
            .set_major_gridlines_line(ChartLine::new().set_color("#D5DAE0"));
        if failing == 0 {
            chart.y_axis().set_max(1.0);
        }
        chart.legend().set_hidden();
        // Beside a long table it stays in view; under a short one it prints on the same page.
        let (row, column) =
            if count > 20 { (first, headers.len() as u16 + 1) } else { (sheet.next_row + 1, 0) };
        sheet.worksheet.insert_chart(row, column, chart.set_width(760).set_height(340))?;
        if count > 20 {
            sheet.worksheet.set_print_area(0, 0, sheet.next_row, headers.len() as u16 - 1)?;
        }
    }
    sheet.finish()
}

fn joint_row(book: &Book<'_>, joint: &Joint, result: &JointResult) -> Vec<Cell> {
    let (standing, of_code) = (result.standing, result.governing());
    let check = of_code.governing();
    let lowest_category = result.primary().standing.reserve.lowest_category;
    let mut cells = row![
        &result.member,
        &result.joint,
        joint.states[check.stage].form.joint_type,
        &check.category,
        Cell::Ratio(standing.load_ratio),
        book.marked_verdict(standing.verdict, result.is_in_doubt()),
        book.life(standing.life_years, standing.has_life),
        Cell::Ratio(of_code.most_used().check.utilisation),
        book.limited(standing.reserve.load_factor),
        book.limited(standing.reserve.traffic_factor),
        lowest_category.map(|category| category.map_or_else(|| book.say("common.none"), str::to_owned)),
        book.wording.list(&describe::remarks(result)),
    ];
    if let Some(to_date) = standing.to_date {
        cells.extend(row![
            to_date.damage_to_date,
            book.life(to_date.remaining_years, standing.has_life),
            to_date.end_year.filter(|_| standing.has_life)
        ]);
    }
    for own in result.codes.iter().filter(|_| result.codes.len() > 1) {
        let standing = own.standing;
        let verdict =
            book.marked_verdict(standing.verdict, standing.passes() && !result.doubts.open.is_empty());
        cells.extend(row![
            &own.governing().category,
            Cell::Ratio(standing.load_ratio),
            book.life(standing.life_years, standing.has_life),
            verdict
        ]);
    }
    let section = joint.as_built().stress.site().map(|site| &site.section.name);
    cells.extend(row![joint.position.map(|at| at.metres()), section, &joint.description]);
    cells
}

pub fn add_scenarios(book: &Book<'_>, calculation: &Calculation) -> Written {
    if calculation.scenarios.is_empty() {
        return Ok(());
    }
    let base = book.say("scenario.base");
    let names = std::iter::once(&base).chain(calculation.scenarios.iter().map(|scenario| &scenario.name));
    let mut headers = book.headers("member joint");
    headers.extend(names.flat_map(|name| {
        book.headers("load_ratio life_years verdict")
            .into_iter()
            .map(move |header| format!("{name}: {header}"))
    }));
    let joint_row = |joint: &Compared<'_>| {
        let mut cells = row![joint.member, joint.joint];
        cells.extend(joint.briefs.iter().flat_map(|own| match own {
            None => row!["", "", ""],
            Some(own) => row![
                Cell::Ratio(own.load_ratio),
                book.life(own.governing_life_years, own.has_life),
                book.marked_verdict(own.verdict, own.in_doubt)
            ],
        }));
        cells
    };
    let joints = calculation.joints_by_scenario();
    let changes = calculation.scenarios.iter().flat_map(|scenario| {
        scenario.changes.iter().map(|change| [row![&scenario.name], input_row(book, change)].concat())
    });

    // Four scenarios make a row as long as that of another sheet.
    let mut sheet =
        book.sheet_of_rows("scenarios", joints.len() * calculation.scenarios.len().div_ceil(4))?;
    sheet.main_table(&headers, joints.iter().map(joint_row), 2)?;
    (4..headers.len()).step_by(3).try_for_each(|column| sheet.colour_verdicts(column))?;
    sheet.next_row += 1;
    sheet.section("changes.inputs", "scenario subject key old new change", changes)?;
    sheet.finish()
}
