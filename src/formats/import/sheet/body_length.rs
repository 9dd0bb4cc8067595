//! Reads a cell of a size chart as a length: `88`, `34½"`, `5'4"`, `86–90` or `34" (86 cm)`.

use super::table_cell::TableCell;
use crate::catalog::Mistake;
use crate::formats::import::number::WrittenNumber;
use crate::formats::import::unit::{LengthUnit, MM_PER_FOOT, millimetres_in};

const INCHES_PER_FOOT: f64 = 12.0;
const RANGE_NOTE: &str = "each range was taken at its middle";

/// A figure of a size chart. A value of 0 means that the measure is not given.
#[derive(Clone, Copy)]
pub struct ChartLength {
    pub value: f64,
    /// The millimetres in its unit, if the cell or its column names one.
    pub mm_per_unit: Option<f64>,
}

/// The whole measure that `cell` stands for. Its column may give only a half, or one end of a
/// range.
pub fn read_measure(cell: TableCell<'_>) -> Result<ChartLength, Mistake> {
    let mut length = read_cell(cell)?;

    if let Some(position) = cell.column.upper_end
        && let Some(upper_cell) = cell.row.cell_at(position)
    {
        cell.table.note(RANGE_NOTE);
        let upper = read_cell(TableCell {
            cell: upper_cell,
            ..cell
        })?;
        length.value = (length.value + upper.value) / 2.0;
    }

    if cell.column.portion.is_half {
        let heading = &cell.column.heading;
        let message = format!("`{heading}` is half a girth, and was doubled");
        cell.table.note(message);
        length.value *= 2.0;
    }
    Ok(length)
}

/// The length that is written in `cell`.
fn read_cell(cell: TableCell<'_>) -> Result<ChartLength, Mistake> {
    if cell.is_dash() {
        return Ok(ChartLength {
            value: 0.0,
            mm_per_unit: None,
        });
    }

    match cell.number() {
        Ok(number) => {
            let has_decimal_feet = is_feet(&cell.column.unit) && cell.text().contains(['.', ',']);
            if has_decimal_feet {
                let message = "feet are read as decimals, so 5.5 is 5'6\"; five feet five is 5'5\"";
                cell.table.note(message);
            }
            length_of(cell, &number)
        }
        Err(not_a_number) => {
            let text = without_second_unit(cell);
            parse_range(cell, text)
                .or_else(|| parse_length(cell, text))
                .ok_or(not_a_number)
        }
    }
}

/// The length that a `number` of `cell` gives.
fn length_of(cell: TableCell<'_>, number: &WrittenNumber) -> Result<ChartLength, Mistake> {
    let mm_per_unit = millimetres_in(cell.unit_of(number));
    if mm_per_unit.is_none() && !number.unit.is_empty() {
        return Err(cell.mistake("is not a length"));
    }
    Ok(ChartLength {
        value: cell.value_of(number)?,
        mm_per_unit,
    })
}

/// The cell's text without a repeat in another unit: `34"` of `34" (86 cm)`.
fn without_second_unit<'a>(cell: TableCell<'a>) -> &'a str {
    let text = cell.text();
    let Some((first, second)) = text.split_once(['\n', '(']).or(text.split_once(" / ")) else {
        return text;
    };

    let repeat = parse_length(cell, second.trim_end_matches(')'));
    if repeat.is_some_and(|length| length.mm_per_unit.is_some()) {
        first.trim()
    } else {
        text
    }
}

/// The middle of a range such as `86–90 cm`, where `text` is some part of `cell`.
fn parse_range(cell: TableCell<'_>, text: &str) -> Option<ChartLength> {
    let (lower, upper) = text
        .split_once(['–', '—'])
        .or(text.split_once(" to "))
        .or(text.split_once('-'))?;
    let (lower, upper) = parse_length(cell, lower).zip(parse_length(cell, upper))?;

    // The ends of one size are near each other, unlike the two numbers of `5-11`.
    let is_range = lower.value < upper.value && upper.value < 2.0 * lower.value;
    if !is_range {
        return None;
    }
    cell.table.note(RANGE_NOTE);
    Some(ChartLength {
        value: (lower.value + upper.value) / 2.0,
        mm_per_unit: upper.mm_per_unit.or(lower.mm_per_unit),
    })
}

/// A single length, where `text` is some part of `cell`.
fn parse_length(cell: TableCell<'_>, text: &str) -> Option<ChartLength> {
    match WrittenNumber::parse(text) {
        Some(number) if !is_feet(&number.unit) => length_of(cell, &number).ok(),
        _ => Some(ChartLength {
            value: parse_feet_and_inches(text)?,
            mm_per_unit: Some(LengthUnit::Inch.mm()),
        }),
    }
}

fn is_feet(unit: &str) -> bool {
    millimetres_in(unit) == Some(MM_PER_FOOT)
}

/// Reads `5'4"` or `5 ft 4 1/2 in` as a number of inches.
fn parse_feet_and_inches(text: &str) -> Option<f64> {
    let (feet, inches) = text
        .split_once(['\'', '′', '’'])
        .or(text.split_once("ft"))?;
    let feet: u8 = feet.trim().parse().ok()?;
    let inches = match inches.trim() {
        "" => 0.0,
        inches => parse_inches(inches)?,
    };

    let is_under_a_foot = (0.0..INCHES_PER_FOOT).contains(&inches);
    is_under_a_foot.then_some(f64::from(feet) * INCHES_PER_FOOT + inches)
}

fn parse_inches(text: &str) -> Option<f64> {
    let number = WrittenNumber::parse(text)?;
    let is_inches = number.unit.is_empty() || number.unit.parse() == Ok(LengthUnit::Inch);
    number.unambiguous_value().filter(|_| is_inches)
}
