//! Size charts.

use std::collections::HashMap;

use super::super::measures::{self, Measures, is_likely};
use super::super::number::{LengthUnit, Unit, Written};
use super::entry::Entry;
use super::grid::Row;
use super::header::{Column, Meaning};
use super::table::Table;
use crate::catalog::{Amount, Body, Catalog, Id, Kind, Mistake, Mistakes, Remedy};

const MIDDLE: &str = "each range was taken at its middle";

pub fn import(table: &Table<'_>, catalog: &mut Catalog) -> Result<(), Mistakes> {
    let (unit, known) = (chart_unit(table)?, Measures::new(catalog));
    let label = |row| table.field(row, "id").or(table.field(row, "name"));
    let mut repeats = HashMap::<_, usize>::new();
    table
        .rows
        .iter()
        .filter_map(|row| label(row))
        .for_each(|l| *repeats.entry(&l.cell.text).or_default() += 1);
    let height = table
        .columns
        .iter()
        .find(|column| column.meaning == Meaning::Measure("height".into()));
    table.each_record(catalog, Kind::Body, |row, catalog| {
        let label = label(row).ok_or_else(|| table.wrong(row, "this row has no size or name"))?;
        // A standard lists each size once for each height.
        let height = height
            .and_then(|column| table.entry(row, column))
            .filter(|_| repeats[&label.cell.text] > 1);
        let name = height.map_or(label.text().to_owned(), |h| {
            format!("{}/{}", label.text(), h.text())
        });
        let is_id = label.column.meaning == Meaning::Field("id") && height.is_none();
        let mut id = Id::slug(&name.replace('+', " plus"))
            .filter(|_| !is_id)
            .map_or_else(|| label.id(), Ok)?;
        let new = || Body {
            source: table.grid.origin.file_name(),
            ..Body::default()
        };
        if !is_id && catalog.bodies.contains_key(&id) {
            let mut own = new();
            fill(table, row, unit, &mut own)?;
            id = free_of_others(table, catalog, id, &own);
        }
        let mut body = catalog
            .bodies
            .get(&id)
            .map_or_else(new, |old| Body::clone(old));
        fill(table, row, unit, &mut body)?;
        known.sort(&mut body.mm);
        if height.is_some() {
            body.name = name;
        }
        measures::doubt(&id, &body.mm)
            .into_iter()
            .for_each(|doubt| table.note(doubt));
        catalog.insert(id.clone(), body);
        Ok(id)
    })
}

/// Most charts have an S and a 42, and two charts' figures must not blend into one body. So where
/// `id` is a body from elsewhere that `own` contradicts, the id starts with this chart's name.
fn free_of_others(table: &Table<'_>, catalog: &Catalog, id: Id, own: &Body) -> Id {
    let Some(other) = catalog.bodies.get(&id) else {
        return id;
    };
    let differs = own
        .mm
        .iter()
        .any(|(measure, mm)| other.mm.get(measure).is_some_and(|n| n != mm));
    if !differs || other.source.is_empty() || other.source == own.source {
        return id;
    }
    let origin = &table.grid.origin;
    let sheet = own.source.split_once('[').map_or("", |(_, sheet)| sheet);
    let Some(chart) = Id::slug(&format!("{} {sheet}", origin.stem)) else {
        return id;
    };
    table.note(format!(
        "where a size already has other figures from another file, its id starts with `{chart}-`; \
         an `id` column would replace them"
    ));
    format!("{chart}-{id}").as_str().into()
}

fn fill(table: &Table<'_>, row: &Row, unit: Option<f64>, body: &mut Body) -> Result<(), Mistake> {
    for entry in table
        .columns
        .iter()
        .filter_map(|column| table.entry(row, column))
    {
        match &entry.column.meaning {
            Meaning::Field("name") => entry.set_text(&mut body.name),
            Meaning::Field("about") => entry.set_text(&mut body.about),
            Meaning::Field("source") => entry.set_text(&mut body.source),
            Meaning::Measure(id) => {
                let (value, own) = girth(table, entry)?;
                let no_unit = || {
                    entry
                        .wrong("has no unit")
                        .with_remedy(Remedy::ChooseLengthUnit)
                };
                let mm = match own.or(unit) {
                    _ if value == 0.0 => 0.0,
                    Some(unit) if own.is_none() && **id == *"height" => height(entry, value, unit),
                    unit => value * unit.ok_or_else(no_unit)?,
                };
                match Amount::from_f64(mm).ok().filter(|&mm| mm >= Amount::ZERO) {
                    None => return Err(entry.wrong("is not a length that a body has")),
                    Some(Amount::ZERO) => drop(body.mm.shift_remove(id)),
                    Some(mm) => drop(body.mm.insert(id.clone(), mm)),
                }
            }
            _ => {}
        }
    }
    Ok(())
}

/// Heights are often in centimetres or metres beside girths in inches.
fn height(entry: Entry<'_>, value: f64, unit: f64) -> f64 {
    let fits = |word: &&str| mm_in(word).is_some_and(|mm| is_likely("height", value * mm));
    let fitting: Vec<_> = ["mm", "cm", "m", "in"].into_iter().filter(fits).collect();
    match fitting[..] {
        [word] if !is_likely("height", value * unit) => {
            let heading = &entry.column.heading;
            entry.table.note(format!(
                "`{heading}` was read as {word}, which alone fits people"
            ));
            value * mm_in(word).unwrap_or(unit)
        }
        _ => value * unit,
    }
}

/// As [`length`], for the whole measure, of which the column may give half or one end of a range.
fn girth(table: &Table<'_>, entry: Entry<'_>) -> Result<(f64, Option<f64>), Mistake> {
    let (mut value, unit) = length(table, entry)?;
    if let Some(cell) = entry
        .column
        .other_end
        .and_then(|under| entry.row.under(under))
    {
        table.note(MIDDLE.into());
        value = (value + length(table, Entry { cell, ..entry })?.0) / 2.0;
    }
    if entry.column.part.is_half {
        table.note(format!(
            "`{}` is half a girth, and was doubled",
            entry.column.heading
        ));
        value *= 2.0;
    }
    Ok((value, unit))
}

fn mm_in(unit: &str) -> Option<f64> {
    if let Some(Unit::Length(mm)) = Unit::named(unit) {
        Some(mm)
    } else {
        None
    }
}

/// A cell's figure, and the millimetres in its unit if it or its column names one.
fn length(table: &Table<'_>, entry: Entry<'_>) -> Result<(f64, Option<f64>), Mistake> {
    if entry.clears() {
        return Ok((0.0, None));
    }
    let figure = |written: &Written| {
        let stated = if written.unit.is_empty() {
            &entry.column.unit
        } else {
            &written.unit
        };
        match mm_in(stated) {
            None if !written.unit.is_empty() => Err(entry.wrong("is not a length")),
            unit => Ok((entry.value(written)?, unit)),
        }
    };
    let whole = entry.written();
    if let Ok(written) = &whole {
        if Unit::named(&entry.column.unit) == Unit::named("ft") && entry.text().contains(['.', ','])
        {
            table
                .note("feet are read as decimals, so 5.5 is 5'6\"; five feet five is 5'5\"".into());
        }
        return figure(written);
    }
    let one = |text: &str| match Written::read(text) {
        Some(written) if written.unit != "'" && Unit::named(&written.unit) != Unit::named("ft") => {
            figure(&written).ok()
        }
        _ => feet_and_inches(text).map(|inches| (inches, Some(LengthUnit::Inch.mm()))),
    };
    // Of `34" (86 cm)` the first is enough.
    let text = entry.text();
    let both = text.split_once(['\n', '(']).or(text.split_once(" / "));
    let has_unit = |text: &str| one(text.trim_end_matches(')')).is_some_and(|own| own.1.is_some());
    let text = both
        .filter(|(_, other)| has_unit(other))
        .map_or(text, |(first, _)| first.trim());
    let ends = text
        .split_once(['–', '—'])
        .or(text.split_once(" to "))
        .or(text.split_once('-'));
    let range = ends.and_then(|(least, most)| one(least).zip(one(most)));
    if let Some(((least, first), (most, second))) =
        range.filter(|((least, _), (most, _))| least < most && *most < 2.0 * least)
    {
        table.note(MIDDLE.into());
        return Ok(((least + most) / 2.0, second.or(first)));
    }
    one(text).map_or_else(|| whole.and_then(|written| figure(&written)), Ok)
}

/// `5'4"` or `5 ft 4 1/2 in`, in inches.
fn feet_and_inches(text: &str) -> Option<f64> {
    let (feet, inches) = text
        .split_once(['\'', '′', '’'])
        .or(text.split_once("ft"))?;
    let is_inches =
        |written: &Written| written.unit.is_empty() || written.unit.parse() == Ok(LengthUnit::Inch);
    let inches = match inches.trim() {
        "" => 0.0,
        inches => Written::read(inches).filter(is_inches)?.certain()?,
    };
    let feet = f64::from(feet.trim().parse::<u8>().ok()?);
    (0.0..12.0)
        .contains(&inches)
        .then_some(feet * 12.0 + inches)
}

/// The millimetres in the unit of figures that name none: by the flag, the title, or the only unit
/// in which they could be a person's.
fn chart_unit(table: &Table<'_>) -> Result<Option<f64>, Mistake> {
    let mut bare = Vec::new();
    for column @ Column { meaning, .. } in &table.columns {
        let Meaning::Measure(id) = meaning else {
            continue;
        };
        for entry in table.rows.iter().filter_map(|row| table.entry(row, column)) {
            if let Ok((value, None)) = girth(table, entry) {
                bare.extend((value != 0.0).then_some((id, value, entry)));
            }
        }
    }
    let Some((_, _, first)) = bare.first().filter(|_| table.options.unit.is_none()) else {
        return Ok(table.options.unit.map(LengthUnit::mm));
    };
    let headings = table
        .columns
        .iter()
        .filter(|c| !matches!(c.meaning, Meaning::Measure(_)))
        .map(|c| c.heading.as_str());
    // As a word in a sentence, "in" is seldom inches.
    let is_word = |word: &&str| !word.eq_ignore_ascii_case("in");
    let words = table.title_texts().chain(headings).flat_map(|text| {
        text.split(|c: char| !c.is_alphabetic())
            .filter(is_word)
            .chain(text.contains("(in)").then_some("in"))
    });
    let named: Vec<LengthUnit> = words.filter_map(|word| word.parse().ok()).collect();
    let fitting = |but: &str| -> Vec<_> {
        let figures = || bare.iter().filter(|(id, ..)| ***id != *but);
        let fits = |unit: &LengthUnit| figures().all(|(id, n, _)| is_likely(id, n * unit.mm()));
        LengthUnit::ALL.into_iter().filter(fits).collect()
    };
    let fitting = Some(fitting(""))
        .filter(|all| !all.is_empty())
        .unwrap_or_else(|| fitting("height"));
    match (named.split_first(), fitting.as_slice()) {
        (Some((unit, others)), _) if others.iter().all(|other| other == unit) => {
            Ok(Some(unit.mm()))
        }
        (_, [unit]) => {
            let word = unit.word();
            let message =
                format!("no unit is named; read as {word}, the only one that fits people");
            table.note_with_remedy(message, Remedy::ChooseOtherLengthUnit);
            Ok(Some(unit.mm()))
        }
        _ => Err(first
            .wrong("has no unit, and the figures do not settle it")
            .with_remedy(Remedy::ChooseLengthUnit)),
    }
}
