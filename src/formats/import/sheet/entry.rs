//! How one cell reads: as text, a list or an amount.

use super::super::names::{Names, brief};
use super::super::number::{DecimalMark, Unit, Written, per};
use super::grid::{Cell, Row, tidy};
use super::header::Column;
use super::table::Table;
use crate::catalog::{Amount, Catalog, Id, Kind, Mistake, Remedy};

/// One cell that holds something, with all that a message about it needs.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub table: &'a Table<'a>,
    pub row: &'a Row,
    pub column: &'a Column,
    pub cell: &'a Cell,
}

impl<'a> Table<'a> {
    pub fn entry(&'a self, row: &'a Row, column: &'a Column) -> Option<Entry<'a>> {
        row.under(column.under).map(|cell| Entry {
            table: self,
            row,
            column,
            cell,
        })
    }

    pub fn field(&'a self, row: &'a Row, field: &'static str) -> Option<Entry<'a>> {
        self.entry(row, self.column(field)?)
    }
}

impl Entry<'_> {
    pub fn text(&self) -> &str {
        &self.cell.text
    }

    /// A dash alone takes a value away.
    pub fn clears(&self) -> bool {
        ["-", "–", "—"].contains(&self.text())
    }

    pub fn blame(&self, mistake: Mistake) -> Mistake {
        let message = format!("column `{}`: {}", self.column.heading, mistake.message);
        Mistake { message, ..mistake }.placed(self.table.grid.place(self.row, self.cell))
    }

    pub fn wrong(&self, what: impl std::fmt::Display) -> Mistake {
        self.blame(Mistake::new(format!("`{}` {what}", brief(self.text()))))
    }

    /// Leaves `field` alone if it is what the cell was written from.
    pub fn set_text(&self, field: &mut String) {
        if tidy(field) != self.text() {
            *field = if self.clears() {
                String::new()
            } else {
                self.text().to_owned()
            };
        }
    }

    /// The cell if it is an id, else one made from it.
    pub fn id(&self) -> Result<Id, Mistake> {
        word(self.text())
            .filter(|_| !self.clears())
            .ok_or_else(|| self.wrong("has no letter or digit to make an id from"))
    }

    fn items(&self) -> impl Iterator<Item = &str> {
        let items = self.text().split([',', ';', '|', '\n']).map(str::trim);
        items.filter(|item| !item.is_empty() && !self.clears())
    }

    pub fn tags(&self) -> Vec<Id> {
        let words = self.items().flat_map(str::split_whitespace);
        words.filter_map(word).collect()
    }

    /// Records by id or display name, between commas, or by id between spaces.
    pub fn records(
        &self,
        catalog: &Catalog,
        kind: Kind,
        names: &Names,
    ) -> Result<Vec<Id>, Mistake> {
        let mut ids = Vec::new();
        for item in self.items() {
            let by_words = || {
                item.split_whitespace()
                    .map(|word| names.find(catalog, word))
                    .collect()
            };
            let found: Option<Vec<_>> = names
                .find(catalog, item)
                .map(|id| vec![id])
                .or_else(by_words);
            ids.extend(found.ok_or_else(|| self.blame(catalog.unknown(kind, &brief(item))))?);
        }
        Ok(ids)
    }

    pub fn written(&self) -> Result<Written, Mistake> {
        let written = self
            .cell
            .number
            .map(Written::exact)
            .or_else(|| Written::read(self.text()));
        let advise = |advice: &str| self.blame(Mistake::new(advice));
        written.ok_or_else(|| match self.text() {
            super::workbook::A_DATE => {
                advise("the cell is a date or time; write a plain number, such as 3.5 for 3:30")
            }
            super::workbook::AN_UNSAVED_FORMULA => {
                advise("the cell's formula has no result yet; open the workbook and save it again")
            }
            _ => self.wrong("is not a number"),
        })
    }

    pub fn value(&self, written: &Written) -> Result<f64, Mistake> {
        let Table {
            marks,
            options,
            grid,
            ..
        } = self.table;
        if let Some(mark) = options.decimal {
            return written.with(mark).ok_or_else(|| {
                self.wrong("does not have the chosen decimal mark")
                    .with_remedy(Remedy::ChooseOtherDecimalMark)
            });
        } else if let Some(value) = written.certain() {
            return Ok(value);
        }
        let own = marks
            .get(&self.column.under)
            .filter(|shown| !shown.is_empty());
        let shown = own
            .cloned()
            .unwrap_or_else(|| marks.values().flatten().copied().collect());
        let mark = match shown.split_first() {
            Some((first, rest)) => rest.iter().all(|mark| mark == first).then_some(*first),
            None if grid.separator == Some(',') && !self.text().contains(',') => {
                self.table.note_with_remedy(
                    "a point is read as the decimal mark".into(),
                    Remedy::ChooseDecimalComma,
                );
                Some(DecimalMark::Point)
            }
            None => None,
        };
        mark.and_then(|mark| written.with(mark)).ok_or_else(|| {
            let [point, comma] = [DecimalMark::Point, DecimalMark::Comma]
                .map(|mark| written.with(mark).unwrap_or_default());
            self.wrong(format_args!(
                "could be {point} or {comma}, and the other cells do not settle it"
            ))
            .with_remedy(Remedy::ChooseDecimalMark)
        })
    }

    /// The unit beside the number, or else the heading's.
    fn stated<'w>(&'w self, written: &'w Written) -> &'w str {
        if written.unit.is_empty() {
            &self.column.unit
        } else {
            &written.unit
        }
    }

    /// The cell as an amount in `unit`, which is as the catalog spells it.
    pub fn amount(&self, unit: &str) -> Result<Amount, Mistake> {
        let written = self.written()?;
        self.converted(&written, self.stated(&written), unit, 1.0)
    }

    /// The cell as so much of `unit` for each `bought`, which is a unit too. What it is for may
    /// stand in the cell, the heading, a `unit` column or the title.
    pub fn price(&self, unit: &str, bought: &str) -> Result<Amount, Mistake> {
        let written = self.written()?;
        let [own, headed] =
            [&written.unit, &self.column.unit].map(|text| match Unit::named(text) {
                Some(Unit::Length(_)) => ("", Some(text.as_str())),
                _ => per(text),
            });
        let listed = self
            .table
            .field(self.row, "unit")
            .map(|entry| entry.cell.text.as_str());
        let sold_by = own.1.or(headed.1).or(listed).or(self.table.sold_by);
        let mut factor = 1.0;
        if let Some((by, Unit::Length(to))) = sold_by.zip(Unit::named(bought)) {
            let counted = Written::read(by).and_then(|w| Some((w.certain()?, w.unit)));
            let (count, word) = counted.unwrap_or((1.0, by.to_owned()));
            let Some(Unit::Length(from)) = Unit::named(&word).filter(|_| count > 0.0) else {
                return Err(self.wrong(format_args!("is for each {by}, not for each {bought}")));
            };
            factor = to / (count * from);
            if factor != 1.0 {
                self.table.note(format!(
                    "prices for each {by} were converted to each {bought}"
                ));
            }
        }
        self.converted(
            &written,
            if own.0.is_empty() { headed.0 } else { own.0 },
            unit,
            factor,
        )
    }

    /// The currency that the row or the title names.
    fn currency(&self) -> Option<&str> {
        self.table
            .field(self.row, "currency")
            .map(|entry| entry.cell.text.as_str())
            .or(self.table.currency)
    }

    fn converted(
        &self,
        written: &Written,
        stated: &str,
        unit: &str,
        factor: f64,
    ) -> Result<Amount, Mistake> {
        let (mut value, heading) = (self.value(written)? * factor, &self.column.heading);
        let is_money = matches!(Unit::named(unit), Some(Unit::Money(_)));
        if let Some(currency) = self.currency().filter(|_| is_money && stated.is_empty())
            && Unit::named(currency) != Unit::named(unit)
        {
            self.unconverted(currency, unit);
        }
        let mut is_computed = written.is_fraction || self.cell.number.is_some() || factor != 1.0;
        if !stated.is_empty() && !stated.eq_ignore_ascii_case(unit) {
            match (Unit::named(stated), Unit::named(unit)) {
                (Some(from), Some(to)) if from == to => {}
                (Some(Unit::Length(from)), Some(Unit::Length(to)))
                | (Some(Unit::Time(from)), Some(Unit::Time(to))) => {
                    self.table.note(format!(
                        "column `{heading}` was converted from {stated} to {unit}"
                    ));
                    (value, is_computed) = (value * from / to, true);
                }
                (Some(Unit::Money(_)), None) if unit.is_empty() => {}
                (Some(Unit::Money(_)), Some(Unit::Money(_)) | None) => {
                    self.unconverted(stated, unit)
                }
                _ if !self
                    .column
                    .unit
                    .to_lowercase()
                    .starts_with(&stated.to_lowercase()) =>
                {
                    return Err(self.wrong(match unit {
                        "" => "is not a number".to_owned(),
                        unit => format!("is not a number of {unit}"),
                    }));
                }
                _ if unit.is_empty() => {}
                _ => self.unconverted(stated, unit),
            }
        }
        let amount = Amount::from_f64(value)
            .map_err(|error| self.wrong(format_args!("cannot be kept: {error}")))?;
        // A workbook's 0.1 + 0.2 is off by far less than this.
        if (amount.to_f64() - value).abs() > 1e-12 + 1e-14 * value.abs() {
            if !is_computed {
                return Err(self.wrong("has more than the three decimal places of an amount"));
            }
            self.table.note(format!(
                "column `{heading}` was rounded to three decimal places"
            ));
        }
        Ok(amount)
    }

    fn unconverted(&self, stated: &str, unit: &str) {
        let heading = &self.column.heading;
        self.table.note(format!("column `{heading}` is in {stated} but the catalog counts {unit}; its numbers were not converted"));
    }
}

/// `text` if it is an id, else one made from it.
pub fn word(text: &str) -> Option<Id> {
    Id::parse(text, 1).ok().or_else(|| Id::slug(text))
}
