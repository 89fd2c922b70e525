//! The sheet of cracks: the inspection plan, and each crack's growth.

use super::book::{Book, Cell, Written, row};
use crate::calculation::Calculation;
use crate::fatigue::crack::growth::End;

const PLAN: &str = "member joint crack shape size half_length law growth_curve life_years life_cycles end short threshold_range \
    crack_strength required_years tolerable_size detectable_size longest_interval interval earned_factor inspection found load_ratio";
const GROWTH: &str =
    "member joint crack shape size half_length elapsed_years cycles f_g f_e f_s f_t f_h delta_k_a delta_k_b";

pub fn add(book: &Book<'_>, calculation: &Calculation) -> Written {
    let (mut plan, mut growth) = (Vec::new(), Vec::new());
    let shape = |name: &str| book.say(&format!("shape.{name}"));
    for (result, crack) in calculation.assessment.cracks_by_urgency() {
        let (names, inspection) = (row![&result.member, &result.joint, &crack.name], crack.inspection);
        let cells = row![
            shape(crack.shape),
            crack.size,
            crack.half_length,
            book.name_of("law", crack.law),
            book.name_of("growth_curve", crack.curve),
            book.life(crack.life_years, crack.end != End::Unknown),
            book.life(crack.life_cycles, crack.end != End::Unknown),
            book.name_of("end", crack.end),
            book.yes(crack.short),
            crack.threshold_range,
            crack.strength,
            crack.required_years,
            crack.tolerable_size,
            inspection.detectable_size,
            book.limited(inspection.worst_life_years),
            inspection.interval_years,
            inspection.earned_factor,
            inspection.declared_factor,
            book.yes(crack.found),
            crack.load_ratio.map(Cell::Ratio),
        ];
        plan.push([names.clone(), cells].concat());
        for step in &crack.growth {
            let factors = step.factors;
            let sizes = row![shape(step.shape), step.a, step.b, step.years, step.cycles];
            let rest = row![
                factors.gradient,
                factors.shape,
                factors.surface,
                factors.finite,
                factors.eccentricity,
                step.delta_k_a,
                step.delta_k_b
            ];
            growth.push([names.clone(), sizes, rest].concat());
        }
    }
    let headers = book.headers(PLAN);
    let mut sheet = book.sheet_of_rows("cracks", growth.len())?;
    sheet.line(&sheet.book.say(if plan.is_empty() { "workbook.no_cracks" } else { "cracks.intro" }))?;
    sheet.main_table(&headers, plan, 3)?;
    sheet.next_row += 1;
    sheet.section("cracks.growth", GROWTH, growth)?;
    sheet.finish()
}
