//! A sheet of checks for each code, and the histograms behind them, in live formulas that a checker can trace.
//!
//! A check is one row, and each value of its steps has a column. A formula names a cell of its own row, or finds
//! another row by the check's number, so that a sheet may be sorted.

use rayon::prelude::*;
use rust_xlsxwriter::XlsxError;
use rust_xlsxwriter::utility::{column_number_to_name, quote_sheet_name};

use super::book::{Book, Cell, MOST_ROWS, Written, row};
use super::formulas::{Places, quoted};
use crate::assess::result::{CheckResult, JointResult};
use crate::base::numeric::power;
use crate::calculation::Calculation;
use crate::codes::is_jssc;
use crate::codes::kit::case::CheckKind;
use crate::codes::kit::check::Check;
use crate::codes::kit::formula::{Formula, LevelSum, Named};
use crate::codes::kit::standing::Verdict;
use crate::codes::kit::steps::{Content, LevelRule, Steps, Symbol, Value};
use crate::model::Project;
use crate::model::joint::Joint;
use crate::output::{describe, levels};

const FIRST_COLUMNS: &str = "member joint check type category";
const LAST_COLUMNS: &str = "verdict load_ratio hot_spot_factor description position section check_number";
const LEVEL_COLUMNS: &str = "member joint check load_unit period range level_cycles damaging level_life level_damage level_moment condensed code check_number check_row";

/// The histogram sheet is held to about this many rows, and one check to this many.
const ALL_LEVELS: usize = 100_000;
const LEVELS_OF_ONE_CHECK: usize = 400;

const CHECKS_AT_ONCE: usize = 1_000;

/// The sheet row of the first check or level, under a line of notes and the header.
const FIRST_ROW: usize = 3;

struct Checked<'a> {
    joint: &'a Joint,
    result: &'a JointResult,
    check: &'a Check,
    /// The joint's checks under this code, whose rows follow each other.
    siblings: &'a [CheckResult],
    steps: Steps,
    /// Counted over all codes, from 1.
    number: usize,
}

/// The values that any check of one code has, in the order of its steps.
#[derive(Default)]
struct Columns(Vec<(Symbol, String)>);

impl Columns {
    fn find(&self, value: &Value) -> Option<usize> {
        self.0.iter().position(|(symbol, of)| *symbol == value.symbol && *of == value.of)
    }

    /// The sheet's column of the checks' numbers, which is its last.
    fn of_number(&self) -> usize {
        FIRST_COLUMNS.split(' ').count() + self.0.len() + LAST_COLUMNS.split(' ').count() - 1
    }

    fn include(&mut self, steps: &Steps) {
        let mut next = 0;
        for value in &steps.values {
            let place = self.find(value).unwrap_or_else(|| {
                self.0.insert(next, (value.symbol, value.of.clone()));
                next
            });
            next = next.max(place + 1);
        }
    }

    fn headers(&self, book: &Book<'_>) -> Vec<String> {
        let header = |(symbol, of): &(Symbol, String)| {
            let (mut text, sign) = (book.say(symbol.title), symbol.sign.replace("_[", "").replace(']', ""));
            if symbol.unit == "ksi" {
                text = text.replace(&book.wording.unit("MPa"), "ksi");
            }
            if !text.contains('[') {
                text.extend((!text.contains(&sign)).then(|| format!(" {sign}")));
                text.extend(
                    (!symbol.unit.is_empty()).then(|| format!(" [{}]", book.wording.unit(symbol.unit))),
                );
            }
            if of.is_empty() { text } else { format!("{of}: {text}") }
        };
        [book.headers(FIRST_COLUMNS), self.0.iter().map(header).collect(), book.headers(LAST_COLUMNS)]
            .concat()
    }
}

fn address(column: usize, row: usize) -> String {
    format!("{}{row}", column_number_to_name(column as u16))
}

fn whole_column(column: usize) -> String {
    format!("${0}:${0}", column_number_to_name(column as u16))
}

fn level_column(key: &str) -> usize {
    LEVEL_COLUMNS.split(' ').take_while(|known| *known != key).count()
}

fn level_address(key: &str, row: usize) -> String {
    address(level_column(key), row)
}

/// Adds the sheet of each code, and returns the rows of the histogram sheet that their formulas point into.
pub fn add(book: &Book<'_>, calculation: &Calculation) -> Result<Vec<Vec<Cell>>, XlsxError> {
    let Calculation { project, assessment, .. } = calculation;
    let most_levels = (ALL_LEVELS / assessment.checks().count().max(1)).clamp(1, LEVELS_OF_ONE_CHECK);
    let (mut level_rows, mut numbered) = (Vec::new(), 0);
    for (place, code) in assessment.codes().into_iter().enumerate() {
        let pairs = project.joints().zip(&assessment.joints);
        let all: Vec<_> = pairs
            .flat_map(|((_, joint), result)| {
                result.codes[place].checks.iter().map(move |own| (joint, result, &own.check))
            })
            .collect();
        let first_number = numbered + 1;
        numbered += all.len();
        // The steps of all checks would take too much memory, so they are worked out for the columns, and again for the rows.
        let checks = || {
            let with_steps = |index: usize| {
                let (joint, result, check) = all[index];
                checked(project, (joint, result), place, check, first_number + index)
            };
            let batches = (0..all.len())
                .step_by(CHECKS_AT_ONCE)
                .map(|first| first..all.len().min(first + CHECKS_AT_ONCE));
            batches.flat_map(move |batch| batch.into_par_iter().map(with_steps).collect::<Vec<_>>())
        };
        let mut columns = Columns::default();
        checks().for_each(|checked| columns.include(&checked.steps));

        let key = if is_jssc(code) { "joints" } else { code.name };
        let of_code = CodeSheet {
            book,
            project,
            columns: &columns,
            name: book.say(&format!("sheet_name.{key}")),
            code: code.name,
            most_levels,
            first_number,
        };
        let rows =
            (FIRST_ROW..).zip(checks()).map(|(row, checked)| of_code.row(row, &checked, &mut level_rows));
        let headers = columns.headers(book);
        let mut sheet = book.sheet_of_rows(key, all.len())?;
        sheet.line(&sheet.book.say("workbook.joints_note"))?;
        sheet.main_table(&headers, rows, 2)?;
        sheet.worksheet.set_print_fit_to_pages(3, 0).set_repeat_columns(0, 1)?;
        sheet.colour_verdicts(headers.len() - LAST_COLUMNS.split(' ').count())?;
        sheet.keep_off_paper()?;
        sheet.finish()?;
    }
    Ok(level_rows)
}

fn checked<'a>(
    project: &Project,
    (joint, result): (&'a Joint, &'a JointResult),
    code: usize,
    check: &'a Check,
    number: usize,
) -> Checked<'a> {
    Checked {
        joint,
        result,
        check,
        number,
        siblings: &result.codes[code].checks,
        steps: check.working.steps(check, &joint.states[check.stage], project),
    }
}

pub fn add_histograms(book: &Book<'_>, rows: Vec<Vec<Cell>>) -> Written {
    let headers = book.headers(LEVEL_COLUMNS);
    let mut sheet = book.sheet_of_rows("histograms", rows.len())?;
    sheet.line(&sheet.book.say("workbook.histograms_note"))?;
    sheet.main_table(&headers, rows, 2)?;
    sheet.keep_off_paper()?;
    sheet.finish()
}

struct CodeSheet<'a, 'b> {
    book: &'b Book<'a>,
    project: &'b Project,
    columns: &'b Columns,
    name: String,
    code: &'static str,
    most_levels: usize,
    /// Of the check in its first row.
    first_number: usize,
}

impl CodeSheet<'_, '_> {
    fn names(&self, checked: &Checked<'_>) -> Vec<Cell> {
        row![
            &checked.result.member,
            &checked.result.joint,
            describe::check_title(checked.check, self.book.wording)
        ]
    }

    /// A check's row. Its levels are added to the histogram's rows.
    fn row(&self, row: usize, checked: &Checked<'_>, level_rows: &mut Vec<Vec<Cell>>) -> Vec<Cell> {
        let (book, check, steps) = (self.book, checked.check, &checked.steps);
        let places_in_row: Vec<usize> =
            steps.values.iter().map(|value| self.columns.find(value).unwrap_or(0)).collect();
        let column_of = |named: Named| FIRST_COLUMNS.split(' ').count() + places_in_row[named.index];
        let of_value = |named: Named| address(column_of(named), row);

        let first_level = FIRST_ROW + level_rows.len();
        if let Some(rule) = &steps.levels {
            level_rows.extend(self.level_rows(first_level, checked, rule, &column_of));
        }
        let levels = first_level..FIRST_ROW + level_rows.len();
        let of_sum = |sum: LevelSum| {
            let sheet = quote_sheet_name(&book.say("sheet_name.histograms"));
            let column = |key| format!("{sheet}!{}", whole_column(level_column(key)));
            let of_check = format!("{},{}", column("check_number"), address(self.columns.of_number(), row));
            (!levels.is_empty() && levels.end <= MOST_ROWS).then(|| match sum {
                LevelSum::Cycles => {
                    format!("SUMIFS({},{of_check},{},1)", column("level_cycles"), column("damaging"))
                }
                LevelSum::Moment => format!("SUMIFS({},{of_check})", column("level_moment")),
                LevelSum::Damage => format!("SUMIFS({},{of_check})", column("level_damage")),
            })
        };
        let places = Places {
            of_value: &of_value,
            of_sum: &of_sum,
            level_range: "",
            unlimited: &quoted(&book.say("common.unlimited")),
        };

        let mut values = vec![Cell::Empty; self.columns.0.len()];
        for (value, &place) in steps.values.iter().zip(&places_in_row) {
            values[place] = match value.content {
                Content::Borrowed(kind, title) => self.borrowed(row, checked, kind, title, value.value),
                _ => self.cell(value, &places),
            };
        }
        let form = &checked.joint.states[check.stage].form;
        let last = row![
            self.verdict(checked, &places),
            Cell::Ratio(check.standing.load_ratio),
            form.hot_spot.as_ref().map(|spot| spot.factor),
            &checked.joint.description,
            checked.joint.position.map(|at| at.metres()),
            checked.joint.as_built().stress.site().map(|site| &site.section.name),
            checked.number
        ];
        [self.names(checked), row![form.joint_type, &check.category], values, last].concat()
    }

    /// A reference to another row of the same joint.
    fn borrowed(&self, row: usize, checked: &Checked<'_>, kind: CheckKind, title: &str, value: f64) -> Cell {
        let place = |kind| {
            checked
                .siblings
                .iter()
                .position(|own| own.check.kind == kind && own.check.stage == checked.check.stage)
        };
        let column = self.columns.0.iter().position(|(symbol, of)| symbol.title == title && of.is_empty());
        match (column, place(kind), place(checked.check.kind)) {
            (Some(column), Some(other), Some(own)) => {
                let (values, numbers) =
                    (whole_column(FIRST_COLUMNS.split(' ').count() + column), self.columns.of_number());
                let number = format!("{}{:+}", address(numbers, row), other as isize - own as isize);
                Cell::Formula(
                    format!("INDEX({values},MATCH({number},{},0))", whole_column(numbers)),
                    Box::new(value.into()),
                )
            }
            _ => value.into(),
        }
    }

    fn cell(&self, value: &Value, places: &Places<'_>) -> Cell {
        let is_ratio = value.symbol.sign.is_empty() && value.symbol.title != "column.life_years";
        let shown = match value.value {
            number if number.is_infinite() => self.book.say("common.unlimited").into(),
            number if is_ratio => Cell::Ratio(number),
            number => Cell::Number(number),
        };
        match &value.content {
            Content::Given | Content::Borrowed(..) | Content::Derived(Formula::Number(_)) => shown,
            Content::Derived(formula) => Cell::Formula(places.write(formula), Box::new(shown)),
            Content::Test(left, right) => {
                let [met, not_met] = ["simplified.pass", "simplified.fail"].map(|key| self.book.say(key));
                let formula =
                    format!("IF({},{},{})", places.is_within(left, right), quoted(&met), quoted(&not_met));
                Cell::Formula(formula, Box::new(if value.value == 1.0 { met } else { not_met }.into()))
            }
        }
    }

    fn verdict(&self, checked: &Checked<'_>, places: &Places<'_>) -> Cell {
        let met = quoted(&self.book.say("simplified.pass"));
        let tests: Vec<String> = checked
            .steps
            .requirements
            .iter()
            .map(|&test| format!("{}={met}", (places.of_value)(test)))
            .collect();
        let [pass, fail] = [Verdict::Pass, Verdict::Fail].map(|verdict| quoted(&self.book.verdict(verdict)));
        Cell::Formula(
            format!("IF(AND({}),{pass},{fail})", tests.join(",")),
            Box::new(self.book.verdict(checked.check.standing.verdict).into()),
        )
    }

    fn level_rows(
        &self,
        first: usize,
        checked: &Checked<'_>,
        rule: &LevelRule,
        column_of: &dyn Fn(Named) -> usize,
    ) -> Vec<Vec<Cell>> {
        let (book, check, sheet) = (self.book, checked.check, quote_sheet_name(&self.name));
        let levels = levels::of(check, self.most_levels, 4);
        let level_row = |(row, level): (usize, &levels::Level)| {
            let [range, cycles, damaging, life] =
                ["range", "level_cycles", "damaging", "level_life"].map(|key| level_address(key, row));
            let of_value = &|named| {
                format!(
                    "INDEX({sheet}!{},{})",
                    whole_column(column_of(named)),
                    level_address("check_row", row)
                )
            };
            let places = Places { of_value, of_sum: &|_| None, level_range: &range, unlimited: "" };
            let formula = |text: String, result: f64| Cell::Formula(text, Box::new(result.into()));
            let flag = f64::from(level.damaging);
            let scales = level.source.and_then(|(load, _)| rule.scales.get(load));
            let scaled = |value: f64, which: usize| match scales.map(|scales| scales[which]) {
                Some(scale) if scale.value > 0.0 => {
                    formula(format!("{}*{}", value / scale.value, of_value(scale)), value)
                }
                _ => value.into(),
            };
            let cells = row![
                level
                    .source
                    .map_or_else(|| book.say("common.all"), |(load, _)| check.load_units[load].name.clone()),
                level
                    .source
                    .filter(|_| check.uses_load_units())
                    .map(|(_, period)| &self.project.periods[period].name),
                scaled(level.range.mpa(), 0),
                scaled(level.count, 1),
                match rule.cut_off.filter(|_| !level.representative) {
                    Some(cut_off) => formula(
                        format!("IF({},0,1)", places.is_within(&Formula::LevelRange, &cut_off.into())),
                        flag
                    ),
                    None => flag.into(),
                },
                formula(
                    places.write(if level.representative { &rule.first_slope_life } else { &rule.life }),
                    level.life
                ),
                formula(format!("{damaging}*{cycles}/{life}"), level.damage),
                formula(
                    format!("{damaging}*{cycles}*{range}^{}", of_value(rule.slope)),
                    flag * level.count * power(level.range.mpa(), rule.slope.value)
                ),
                book.yes(levels.condensed),
                book.say(&format!("{}.name", self.code)),
                checked.number,
                formula(
                    format!(
                        "MATCH({},{sheet}!{},0)",
                        level_address("check_number", row),
                        whole_column(self.columns.of_number())
                    ),
                    (FIRST_ROW + checked.number - self.first_number) as f64
                ),
            ];
            [self.names(checked), cells].concat()
        };
        (first..).zip(&levels.rows).map(level_row).collect()
    }
}
