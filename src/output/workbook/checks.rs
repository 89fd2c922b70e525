//! The check sheet and the histograms behind it, in live formulas that a checker can trace.
//!
//! A formula is written with `{key}` for the cell in its own row under that column's key.

use rust_xlsxwriter::utility::{column_number_to_name, quote_sheet_name};

use super::book::{Book, Cell, MOST_ROWS, Written};
use crate::assess::check::{CheckResult, Verdict};
use crate::assess::joint::JointResult;
use crate::calculation::Calculation;
use crate::fatigue::check::Simplified;
use crate::fatigue::corrections::{MeanStressRule, ThicknessRule};
use crate::model::joint::Joint;
use crate::output::levels::{self, Level};

const CHECK_COLUMNS: &str = "member joint check type category slope strength fatigue_limit cut_off thickness size_effect c_t \
    dead_stress least_live greatest_live stress_ratio c_r redundancy importance inspection safety_factor \
    corrected_strength corrected_limit corrected_cut_off max_range simplified_ratio simplified design_cycles equivalent_range \
    allowable_range range_ratio damage damage_limit yield_limit peak_stress utilisation verdict life_years hot_spot_factor description";
const LEVEL_COLUMNS: &str = "member joint check load_unit period range level_cycles damaging level_life level_damage level_moment condensed";

/// The histogram sheet is held to about this many rows, and one check to this many.
const ALL_LEVELS: usize = 100_000;
const LEVELS_OF_ONE_CHECK: usize = 400;

/// The sheet row of the first check or level, under a line of notes and the header.
const FIRST_ROW: usize = 3;

/// The engine takes a value as over a limit only if it is so by more than round-off.
const ROUND_OFF: &str = "(1+1E-12)";

struct Columns(Vec<&'static str>);

impl Columns {
    fn new(keys: &'static str) -> Self {
        Self(keys.split_whitespace().collect())
    }

    fn index(&self, key: &str) -> usize {
        self.0.iter().position(|known| *known == key).expect("a formula names only columns of its sheet")
    }

    fn address(&self, key: &str, row: usize) -> String {
        format!("{}{row}", column_number_to_name(self.index(key) as u16))
    }

    fn formula(&self, row: usize, template: &str, result: impl Into<Cell>) -> Cell {
        let resolved = template
            .split(['{', '}'])
            .enumerate()
            .map(|(at, part)| if at % 2 == 0 { part.to_owned() } else { self.address(part, row) });
        Cell::Formula(resolved.collect(), Box::new(result.into()))
    }
}

struct Sheets<'a, 'b> {
    book: &'b Book<'a>,
    checks: Columns,
    levels: Columns,
    check_sheet: String,
    level_sheet: String,
}

/// Adds the check sheet, and returns the rows of the histogram sheet that its formulas point into.
pub fn add(
    book: &mut Book<'_>,
    calculation: &Calculation,
) -> Result<Vec<Vec<Cell>>, rust_xlsxwriter::XlsxError> {
    let Calculation { project, assessment, .. } = calculation;
    let name = |key| quote_sheet_name(&book.say(key));
    let sheets = Sheets {
        book,
        checks: Columns::new(CHECK_COLUMNS),
        levels: Columns::new(LEVEL_COLUMNS),
        check_sheet: name("sheet_name.joints"),
        level_sheet: name("sheet_name.histograms"),
    };
    let count = assessment.checks().count();
    let most = (ALL_LEVELS / count.max(1)).clamp(1, LEVELS_OF_ONE_CHECK);
    let (mut check_rows, mut level_rows) = (Vec::new(), Vec::new());
    for ((_, joint), result) in project.joints().zip(&assessment.joints) {
        for check in result.checks() {
            let (row, first_level, levels) =
                (FIRST_ROW + check_rows.len(), FIRST_ROW + level_rows.len(), levels::of(check, most, 4));
            for level in &levels.rows {
                let source = level.source.map(|(load, period)| {
                    (check.load_units[load].name.as_str(), project.periods[period].name.as_str())
                });
                level_rows.push(sheets.level_row(
                    FIRST_ROW + level_rows.len(),
                    row,
                    (result, check),
                    level,
                    source,
                    levels.condensed,
                ));
            }
            check_rows.push(sheets.check_row(
                row,
                first_level..FIRST_ROW + level_rows.len(),
                joint,
                result,
                check,
            ));
        }
    }
    let (headers, verdict_column) = (book.headers(CHECK_COLUMNS), sheets.checks.index("verdict"));
    let mut sheet = book.sheet("joints")?;
    sheet.line(&sheet.book.say("workbook.joints_note"))?;
    sheet.main_table(&headers, check_rows, 2)?;
    sheet.worksheet.set_print_fit_to_pages(3, 0).set_repeat_columns(0, 1)?;
    sheet.colour_verdicts(verdict_column)?;
    sheet.finish()?;
    Ok(level_rows)
}

pub fn add_histograms(book: &mut Book<'_>, rows: Vec<Vec<Cell>>) -> Written {
    let headers = book.headers(LEVEL_COLUMNS);
    let mut sheet = book.sheet("histograms")?;
    sheet.line(&sheet.book.say("workbook.histograms_note"))?;
    sheet.main_table(&headers, rows, 2)?;
    sheet.finish()
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\"").replace(['{', '}'], ""))
}

impl Sheets<'_, '_> {
    fn names(&self, result: &JointResult, check: &CheckResult) -> [Cell; 3] {
        [(&result.member).into(), (&result.joint).into(), self.book.name_of("check_kind", check.check).into()]
    }

    fn level_row(
        &self,
        row: usize,
        check_row: usize,
        (result, check): (&JointResult, &CheckResult),
        level: &Level,
        source: Option<(&str, &str)>,
        condensed: bool,
    ) -> Vec<Cell> {
        let of_check = |key| format!("{}!{}", self.check_sheet, self.checks.address(key, check_row));
        let formula = |template: &str, result: f64| self.levels.formula(row, template, result);
        let damaging = f64::from(level.damaging);
        let moment =
            damaging * level.count * crate::base::numeric::power(level.range.mpa(), check.curve.slope);
        let cells = [
            source.map_or_else(|| self.book.say("common.all"), |(load, _)| load.to_owned()).into(),
            source.map(|(_, period)| period).into(),
            level.range.into(),
            level.count.into(),
            if level.representative {
                1.0.into()
            } else {
                formula(&format!("IF({{range}}>{}*{ROUND_OFF},1,0)", of_check("corrected_cut_off")), damaging)
            },
            formula(
                &format!("2000000*({}/{{range}})^{}", of_check("corrected_strength"), of_check("slope")),
                level.life,
            ),
            formula("{damaging}*{level_cycles}/{level_life}", level.damage),
            formula(&format!("{{damaging}}*{{level_cycles}}*{{range}}^{}", of_check("slope")), moment),
            self.book.yes(condensed),
        ];
        self.names(result, check).into_iter().chain(cells).collect()
    }

    fn check_row(
        &self,
        row: usize,
        levels: std::ops::Range<usize>,
        joint: &Joint,
        result: &JointResult,
        check: &CheckResult,
    ) -> Vec<Cell> {
        let (outcome, curve, corrected, book) =
            (&check.outcome, check.curve, check.corrected_curve, self.book);
        let formula = |template: &str, result: Cell| self.checks.formula(row, template, result);
        let range = |key| {
            format!(
                "{}!{}:{}",
                self.level_sheet,
                self.levels.address(key, levels.start),
                self.levels.address(key, levels.end - 1)
            )
        };
        // Without levels, or past Excel's last row, there is nothing to sum and the value stands alone.
        let summed = |template: &dyn Fn() -> String, result: Cell| {
            if levels.is_empty() || levels.end > MOST_ROWS { result } else { formula(&template(), result) }
        };
        let [pass, fail] = [Verdict::Pass, Verdict::Fail].map(|verdict| quoted(&book.verdict(verdict)));
        let [met, not_met] =
            [Simplified::Pass, Simplified::Fail].map(|state| quoted(&book.name_of("simplified", state)));
        let simplified = Cell::from(book.name_of("simplified", outcome.simplified));
        let is_size_effect = matches!(check.thickness_rule, ThicknessRule::Thin | ThicknessRule::Thick);
        let within_yield = if check.yield_check.is_some() {
            format!("{{peak_stress}}<={{yield_limit}}*{ROUND_OFF}")
        } else {
            "TRUE".into()
        };
        let cells = [
            check.joint_type.into(),
            (&check.category).into(),
            curve.slope.into(),
            curve.strength.into(),
            curve.fatigue_limit.into(),
            curve.cut_off.into(),
            joint.sizes.thickness.into(),
            f64::from(is_size_effect).into(),
            formula("IF(AND({size_effect}=1,{thickness}>25),(25/{thickness})^0.25,1)", check.c_t.into()),
            check.dead_stress.into(),
            check.live_stress.map(|live| live.least).into(),
            check.live_stress.map(|live| live.greatest).into(),
            match check.stress_ratio {
                Some(ratio) if joint.stress_ratio.is_none() => {
                    formula("({dead_stress}+{least_live})/({dead_stress}+{greatest_live})", ratio.into())
                }
                ratio => ratio.into(),
            },
            match (check.mean_stress_rule, check.stress_ratio) {
                (MeanStressRule::Cable, _) => {
                    formula("(1-{stress_ratio})/(1-0.9*{stress_ratio})", check.c_r.into())
                }
                (MeanStressRule::Exempt | MeanStressRule::Unknown, _) | (_, None) => check.c_r.into(),
                _ => formula(
                    "IF({stress_ratio}>=1,1.3,IF({stress_ratio}<=-1,1.3*(1-{stress_ratio})/(1.6-{stress_ratio}),1))",
                    check.c_r.into(),
                ),
            },
            joint.safety.redundancy.into(),
            joint.safety.importance.into(),
            joint.safety.inspection.into(),
            formula("MIN(1.25,MAX(0.8,{redundancy}*{importance}*{inspection}))", check.safety_factor.into()),
            formula("{strength}*{c_r}*{c_t}", corrected.strength.into()),
            formula("{fatigue_limit}*{c_r}*{c_t}", corrected.fatigue_limit.into()),
            formula("{cut_off}*{c_r}*{c_t}", corrected.cut_off.into()),
            outcome.max_range.into(),
            outcome
                .simplified_ratio
                .map(|ratio| formula("{safety_factor}*{max_range}/{corrected_limit}", Cell::Ratio(ratio)))
                .into(),
            if outcome.simplified_ratio.is_some() {
                formula(&format!("IF({{simplified_ratio}}<={ROUND_OFF},{met},{not_met})"), simplified)
            } else {
                simplified
            },
            summed(
                &|| format!("SUMPRODUCT({},{})", range("level_cycles"), range("damaging")),
                outcome.design_cycles.into(),
            ),
            summed(
                &|| {
                    format!(
                        "IF({{design_cycles}}>0,(SUM({})/{{design_cycles}})^(1/{{slope}}),0)",
                        range("level_moment")
                    )
                },
                outcome.equivalent_range.into(),
            ),
            formula(
                &format!(
                    "IF({{design_cycles}}>0,{{corrected_strength}}*(2000000/{{design_cycles}})^(1/{{slope}}),{})",
                    quoted(&book.say("common.unlimited"))
                ),
                book.limited(outcome.allowable_range),
            ),
            formula(
                "IF({design_cycles}>0,{safety_factor}*{equivalent_range}/{allowable_range},0)",
                Cell::Ratio(outcome.range_ratio),
            ),
            summed(&|| format!("SUM({})", range("level_damage")), outcome.damage.into()),
            formula("1/{safety_factor}^{slope}", outcome.damage_limit.into()),
            check.yield_check.map(|check| check.limit).into(),
            check.yield_check.map(|check| check.peak).into(),
            formula(
                if outcome.simplified_ratio.is_some() {
                    "MIN({simplified_ratio},{range_ratio})"
                } else {
                    "{range_ratio}"
                },
                Cell::Ratio(outcome.utilisation),
            ),
            formula(
                &format!("IF(AND({{utilisation}}<={ROUND_OFF},{within_yield}),{pass},{fail})"),
                book.verdict(check.verdict).into(),
            ),
            book.limited(outcome.life_years),
            joint.hot_spot.as_ref().map(|spot| spot.factor).into(),
            (&joint.description).into(),
        ];
        self.names(result, check).into_iter().chain(cells).collect()
    }
}
