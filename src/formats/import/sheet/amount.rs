//! Reads a cell as an exact amount in the unit that the catalog counts in.
//!
//! Lengths and times are converted. Money never is, since there is no rate to convert it at, so
//! another currency only gets a note.

use super::table_cell::TableCell;
use crate::catalog::{Amount, Mistake};
use crate::formats::import::number::WrittenNumber;
use crate::formats::import::unit::{Rate, Unit, is_length, is_money, millimetres_in};

/// An amount is taken as exact if it is this near to the value that was read. A workbook's
/// 0.1 + 0.2 is off by far less.
const ABSOLUTE_TOLERANCE: f64 = 1e-12;
const RELATIVE_TOLERANCE: f64 = 1e-14;

/// The cell as an amount in `unit`, which is spelled as in the catalog and may be empty.
pub fn read(cell: TableCell<'_>, unit: &str) -> Result<Amount, Mistake> {
    let number = cell.number()?;
    to_amount(cell, &number, cell.unit_of(&number), unit, 1.0)
}

/// The cell as a price in `currency` for each `per`, which is a unit such as `m`.
///
/// What the sheet's price is for may stand in the cell, the heading, a `unit` column or the title.
pub fn read_price(cell: TableCell<'_>, currency: &str, per: &str) -> Result<Amount, Mistake> {
    let number = cell.number()?;
    let in_cell = price_rate(&number.unit);
    let in_heading = price_rate(&cell.column.unit);

    let written_per = in_cell
        .per
        .or(in_heading.per)
        .or(text_in_same_row(cell, "unit"))
        .or(cell.table.title.priced_per);
    let factor = match written_per {
        Some(written_per) => price_factor(cell, written_per, per)?,
        None => 1.0,
    };

    let written_currency = if in_cell.paid_in.is_empty() {
        in_heading.paid_in
    } else {
        in_cell.paid_in
    };
    to_amount(cell, &number, written_currency, currency, factor)
}

/// Reads the unit of a price. A length alone, as in `Price (m)`, is what the price is for.
fn price_rate(unit: &str) -> Rate<'_> {
    if is_length(unit) {
        Rate {
            paid_in: "",
            per: Some(unit),
        }
    } else {
        Rate::parse(unit)
    }
}

/// The factor from a price for each `written_per`, such as `10 cm`, to one for each `per`.
fn price_factor(cell: TableCell<'_>, written_per: &str, per: &str) -> Result<f64, Mistake> {
    let Some(wanted_mm) = millimetres_in(per) else {
        return Ok(1.0);
    };
    let Some(written_mm) = length_in_mm(written_per) else {
        return Err(cell.mistake(format!("is for each {written_per}, not for each {per}")));
    };

    let factor = wanted_mm / written_mm;
    if factor != 1.0 {
        cell.table.note(format!(
            "prices for each {written_per} were converted to each {per}"
        ));
    }
    Ok(factor)
}

/// The millimetres in a unit such as `yd`, or in a positive length such as `10 cm`.
fn length_in_mm(text: &str) -> Option<f64> {
    if let Some(number) = WrittenNumber::parse(text)
        && let Some(count) = number.unambiguous_value()
    {
        let unit_mm = millimetres_in(&number.unit)?;
        return (count > 0.0).then_some(count * unit_mm);
    }
    millimetres_in(text)
}

fn text_in_same_row<'a>(cell: TableCell<'a>, field: &str) -> Option<&'a str> {
    let column = cell.table.column(field)?;
    TableCell::new(cell.table, cell.row, column).map(TableCell::text)
}

/// Multiplies the cell's `number` by `factor`, and converts it from `written_unit` to `unit`.
fn to_amount(
    cell: TableCell<'_>,
    number: &WrittenNumber,
    written_unit: &str,
    unit: &str,
    factor: f64,
) -> Result<Amount, Mistake> {
    let mut value = cell.value_of(number)? * factor;
    let mut is_computed = number.is_fraction || cell.cell.number.is_some() || factor != 1.0;
    if written_unit.is_empty() {
        check_implied_currency(cell, unit);
    } else if let Some(converted) = convert(cell, value, written_unit, unit)? {
        value = converted;
        is_computed = true;
    }

    let amount = Amount::from_f64(value)
        .map_err(|error| cell.mistake(format!("cannot be kept: {error}")))?;

    // A computed value may be rounded, but digits that the user typed are never dropped.
    let tolerance = ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * value.abs();
    let is_rounded = (amount.to_f64() - value).abs() > tolerance;
    if is_rounded && !is_computed {
        return Err(cell.mistake("has more than the three decimal places of an amount"));
    }
    if is_rounded {
        let heading = &cell.column.heading;
        cell.table.note(format!(
            "column `{heading}` was rounded to three decimal places"
        ));
    }
    Ok(amount)
}

/// Leaves a note if `unit` is a currency, and the cell's row or the title names another.
fn check_implied_currency(cell: TableCell<'_>, unit: &str) {
    let implied = text_in_same_row(cell, "currency").or(cell.table.title.currency);
    if let Some(implied) = implied
        && is_money(unit)
        && Unit::named(implied) != Unit::named(unit)
    {
        note_not_converted(cell, implied, unit);
    }
}

/// Converts `value` from `written_unit` to `unit`, or gives `None` if it is to stay as it is.
fn convert(
    cell: TableCell<'_>,
    value: f64,
    written_unit: &str,
    unit: &str,
) -> Result<Option<f64>, Mistake> {
    if written_unit.eq_ignore_ascii_case(unit) {
        return Ok(None);
    }

    match (Unit::named(written_unit), Unit::named(unit)) {
        (Some(from), Some(to)) if from == to => return Ok(None),
        (Some(Unit::Length(from)), Some(Unit::Length(to)))
        | (Some(Unit::Time(from)), Some(Unit::Time(to))) => {
            let heading = &cell.column.heading;
            cell.table.note(format!(
                "column `{heading}` was converted from {written_unit} to {unit}"
            ));
            return Ok(Some(value * from / to));
        }
        (Some(Unit::Money(_)), Some(Unit::Money(_)) | None) => {}
        _ => check_unit_is_in_heading(cell, written_unit, unit)?,
    }

    if !unit.is_empty() {
        note_not_converted(cell, written_unit, unit);
    }
    Ok(None)
}

/// Refuses a unit that cannot be converted, unless the heading gives it for the whole column.
fn check_unit_is_in_heading(
    cell: TableCell<'_>,
    written_unit: &str,
    unit: &str,
) -> Result<(), Mistake> {
    let heading_unit = cell.column.unit.to_lowercase();
    if heading_unit.starts_with(&written_unit.to_lowercase()) {
        Ok(())
    } else if unit.is_empty() {
        Err(cell.mistake("is not a number"))
    } else {
        Err(cell.mistake(format!("is not a number of {unit}")))
    }
}

fn note_not_converted(cell: TableCell<'_>, written_unit: &str, unit: &str) {
    let heading = &cell.column.heading;
    cell.table.note(format!(
        "column `{heading}` is in {written_unit} but the catalog counts {unit}; its numbers were \
         not converted"
    ));
}
