//! The sheets for damage rules, and for other curves, load order and low-cycle fatigue.

use super::book::{Book, Cell, Written, row};
use crate::calculation::Calculation;
use crate::output::describe;

pub fn add_rules(book: &Book<'_>, calculation: &Calculation) -> Written {
    let Calculation { project, assessment, .. } = calculation;
    let rule_name = |name: &str| book.say(&format!("rule.{name}"));
    let mut headers = book.headers("member joint check life_years");
    let [years, falling, rising] =
        ["years", "high_to_low", "low_to_high"].map(|key| book.say(&format!("column.{key}")));
    for rule in &project.rules {
        let name = rule_name(rule.name());
        headers.push(format!("{name} {years}"));
        if rule.depends_on_order() {
            headers.extend([&falling, &rising].map(|order| format!("{name}, {order} {years}")));
        }
    }
    headers.extend(book.headers("short outside_basis rms rmc rms_above_limit rmc_above_limit"));
    let mut rows = Vec::new();
    for (result, _, own) in
        assessment.checks().filter(|(.., own)| own.studies.rules.0.len() == project.rules.len())
    {
        let (check, studies) = (&own.check, &own.studies);
        let mut cells = row![
            &result.member,
            &result.joint,
            describe::check_title(check, book.wording),
            book.limited(check.standing.life_years)
        ];
        for rule in &studies.rules.0 {
            cells.push(book.limited(rule.life_years));
            cells.extend(rule.sorted.iter().flat_map(|sorted| {
                [book.limited(sorted.high_to_low_years), book.limited(sorted.low_to_high_years)]
            }));
        }
        let outside: Vec<String> = studies
            .rules
            .0
            .iter()
            .filter(|rule| !rule.within_basis)
            .map(|rule| rule_name(rule.name))
            .collect();
        let (short, ranges) = (studies.rules.0.iter().any(|rule| rule.short), studies.equivalent_ranges);
        cells.extend(row![
            book.yes(short),
            outside.join("; "),
            ranges.rms,
            ranges.rmc,
            ranges.rms_above_limit,
            ranges.rmc_above_limit
        ]);
        rows.push(cells);
    }
    let notes: Vec<String> = project
        .rules
        .iter()
        .map(|rule| {
            format!("{}: {}", rule_name(rule.name()), book.say(&format!("rule_note.{}", rule.name())))
        })
        .collect();
    let mut sheet = book.sheet_of_rows("rules", rows.len())?;
    sheet.line(&sheet.book.say("rules.intro"))?;
    sheet.main_table(&headers, rows, 2)?;
    sheet.next_row += 1;
    notes.iter().try_for_each(|note| sheet.line(note))?;
    sheet.keep_off_paper()?;
    sheet.finish()
}

pub fn add_others(book: &Book<'_>, calculation: &Calculation) -> Written {
    let assessment = &calculation.assessment;
    let (mut comparisons, mut sequences, mut hot_spots) = (Vec::new(), Vec::new(), Vec::new());
    for ((_, joint), result) in calculation.project.joints().zip(&assessment.joints) {
        let names = || row![&result.member, &result.joint];
        for other in result.checks().flat_map(|own| &own.studies.comparisons) {
            comparisons.push(
                [
                    names(),
                    row![
                        &other.curve,
                        other.strength,
                        other.damage,
                        book.limited(other.life_years),
                        book.yes(other.short)
                    ],
                ]
                .concat(),
            );
        }
        for (sequence, rule) in result
            .sequences
            .iter()
            .flat_map(|sequence| sequence.rules.iter().map(move |rule| (sequence, rule)))
        {
            let cycles = [rule.declared_cycles, rule.high_to_low_cycles, rule.low_to_high_cycles]
                .map(|cycles| book.limited(cycles));
            let rest = row![
                rule.life_years.map(|life| book.limited(life)),
                sequence.last_range,
                rule.cycles_left.map(|left| book.limited(left)),
                book.yes(!rule.within_basis)
            ];
            sequences.push(
                [
                    names(),
                    row![&sequence.name, book.say(&format!("rule.{}", rule.rule))],
                    cycles.to_vec(),
                    rest,
                ]
                .concat(),
            );
        }
        if let Some(spot) = &joint.as_built().form.hot_spot {
            let tubular =
                spot.tubular_factor.map_or(Vec::new(), |factor| row![factor.beta, factor.gamma, factor.tau]);
            hot_spots
                .push([names(), row![book.say(describe::hot_spot(spot)), spot.factor], tubular].concat());
        }
    }
    let curves = assessment.curves.iter().map(|result| {
        let (curve, fit) = (&result.named.curve, result.named.fit.as_ref());
        let supported = fit.map(|_| {
            result
                .supported_category
                .map_or_else(|| book.say("common.none"), |category| category.name().to_owned())
        });
        let slopes = curve.segments[0].slope;
        row![
            &result.named.name,
            result.strength,
            slopes,
            curve.fatigue_limit,
            curve.cut_off,
            fit.map(|fit| fit.failures),
            fit.map(|fit| fit.intercept),
            fit.map(|fit| fit.standard_deviation),
            result.mean_strength,
            supported
        ]
    });
    let specimens = assessment.curves.iter().flat_map(|result| {
        let specimens = result.named.fit.iter().flat_map(|fit| &fit.specimens);
        specimens.map(|specimen| {
            row![&result.named.name, specimen.range, specimen.cycles, book.yes(specimen.run_out)]
        })
    });
    let low_cycle = assessment.low_cycle.iter().flat_map(|case| {
        case.criteria.iter().map(|criterion| {
            let name = book.say(&format!("criterion.{}", criterion.name));
            row![
                &case.member,
                &case.name,
                name,
                case.ductility,
                criterion.damage,
                criterion.critical_damage,
                criterion.cov,
                criterion.usage.map(Cell::Ratio),
                criterion.repetitions,
                criterion.life_seconds,
                book.yes(!case.within_basis)
            ]
        })
    });
    let ratios = assessment.crack_ratios.iter().map(|ratio| {
        row![book.say(&format!("rule.{}", ratio.rule)), ratio.joints, ratio.mean, ratio.least, ratio.greatest]
    });
    let sections = [
        ("rules.against_cracks", "rule joints mean least greatest", ratios.collect()),
        ("sheet.hot_spot", "member joint method hot_spot_factor beta gamma tau", hot_spots),
        ("rules.comparisons", "member joint curve strength damage life_years short", comparisons),
        (
            "rules.sequences",
            "member joint sequence rule declared_cycles falling_cycles rising_cycles life_years last_range cycles_left outside_basis",
            sequences,
        ),
        (
            "low_cycle.title",
            "member name criterion ductility damage critical_damage cov usage repetitions life_seconds outside_basis",
            low_cycle.collect(),
        ),
        (
            "curves.title",
            "curve strength slope fatigue_limit cut_off failures intercept deviation mean_strength supported",
            curves.collect(),
        ),
        ("curves.specimens", "curve range cycles run_out", specimens.collect()),
    ];
    if sections.iter().all(|(_, _, rows)| rows.is_empty()) {
        return Ok(());
    }
    let mut sheet = book.sheet_of_rows("studies", sections.iter().map(|(_, _, rows)| rows.len()).sum())?;
    sections.into_iter().try_for_each(|(title, keys, rows)| sheet.section(title, keys, rows))?;
    sheet.finish()
}
