//! Works out the unit of the figures in a size chart that name none.

use super::body_length::read_measure;
use super::table::Table;
use super::table_cell::TableCell;
use super::table_row::TableRow;
use crate::catalog::{Id, Mistake, Remedy};
use crate::formats::import::measures::is_plausible;
use crate::formats::import::unit::{LengthUnit, millimetres_in};

/// The units that a height may be in, whatever the rest of its chart is in.
const HEIGHT_UNITS: [&str; 4] = ["mm", "cm", "m", "in"];

/// A figure that has no unit in its cell or its column.
struct BareFigure<'a> {
    measure: &'a Id,
    value: f64,
    cell: TableCell<'a>,
}

/// The unit of the chart's bare figures, or `None` if it has none and the user chose none.
///
/// It is the unit that the user chose, or else the one that the title names, or else the only one
/// in which the figures could be a person's.
pub fn infer(table: &Table<'_>) -> Result<Option<LengthUnit>, Mistake> {
    let figures = bare_figures(table);
    if let Some(chosen) = table.options.unit {
        return Ok(Some(chosen));
    }
    let Some(first) = figures.first() else {
        return Ok(None);
    };
    if let Some(named) = named_unit(table) {
        return Ok(Some(named));
    }

    // The heights may be in a unit of their own, so they are left out if nothing fits with them.
    let mut fitting = plausible_units(figures.iter());
    if fitting.is_empty() {
        fitting = plausible_units(figures.iter().filter(|f| f.measure.as_str() != "height"));
    }
    let [unit] = fitting[..] else {
        let complaint = "has no unit, and the figures do not settle it";
        let mistake = first.cell.mistake(complaint);
        return Err(mistake.with_remedy(Remedy::ChooseLengthUnit));
    };

    let word = unit.word();
    let message = format!("no unit is named; read as {word}, the only one that fits people");
    table.note_with_remedy(message, Remedy::ChooseOtherLengthUnit);
    Ok(Some(unit))
}

/// The chart's figures that have no unit, column by column. Unreadable cells are reported later.
fn bare_figures<'a>(table: &'a Table<'a>) -> Vec<BareFigure<'a>> {
    let mut figures = Vec::new();
    for column in &table.columns {
        let Some(measure) = column.measure() else {
            continue;
        };
        for cell in TableRow::all(table).filter_map(|row| row.cell(column)) {
            if let Ok(length) = read_measure(cell)
                && length.mm_per_unit.is_none()
                && length.value != 0.0
            {
                figures.push(BareFigure {
                    measure,
                    value: length.value,
                    cell,
                });
            }
        }
    }
    figures
}

/// The unit that the title or a heading such as `Size (cm)` names, unless they name several.
fn named_unit(table: &Table<'_>) -> Option<LengthUnit> {
    let other_headings = table
        .columns
        .iter()
        .filter(|column| column.measure().is_none())
        .map(|column| column.heading.as_str());

    let mut named = Vec::new();
    for text in table.title.texts().chain(other_headings) {
        // As a word in a sentence, "in" seldom means inches. In brackets it does.
        let words = text
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.eq_ignore_ascii_case("in"));
        named.extend(words.filter_map(|word| word.parse::<LengthUnit>().ok()));
        if text.contains("(in)") {
            named.push(LengthUnit::Inch);
        }
    }

    let (first, others) = named.split_first()?;
    others.iter().all(|other| other == first).then_some(*first)
}

/// The units in which all of `figures` could be a person's.
fn plausible_units<'a>(
    figures: impl Iterator<Item = &'a BareFigure<'a>> + Clone,
) -> Vec<LengthUnit> {
    let mut units = LengthUnit::ALL.to_vec();
    units.retain(|unit| {
        let mut figures = figures.clone();
        figures.all(|figure| is_plausible(figure.measure, figure.value * unit.mm()))
    });
    units
}

/// The millimetres of a bare height, whose `value` was read from `cell`.
///
/// Heights are often in centimetres or metres beside girths in inches. So if no person has this
/// height in the chart's unit, and exactly one other unit fits, that one is taken.
pub fn height_in_mm(cell: TableCell<'_>, value: f64, chart_unit: LengthUnit) -> f64 {
    let in_chart_unit = value * chart_unit.mm();
    if is_plausible("height", in_chart_unit) {
        return in_chart_unit;
    }

    let fitting: Vec<_> = HEIGHT_UNITS
        .into_iter()
        .filter_map(|word| Some((word, value * millimetres_in(word)?)))
        .filter(|&(_, mm)| is_plausible("height", mm))
        .collect();
    let [(word, mm)] = fitting[..] else {
        return in_chart_unit;
    };

    let heading = &cell.column.heading;
    cell.table.note(format!(
        "`{heading}` was read as {word}, which alone fits people"
    ));
    mm
}
