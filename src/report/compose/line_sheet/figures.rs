//! The line sheet's tables of figures: a row for each model, then their total and its bounds.

use crate::catalog::{Amount, Amounts, heading_with_unit};
use crate::design::quality::{Gauge, Profile};
use crate::model::Task;
use crate::report::compose::style_number::style_number;
use crate::report::document::{Cell, Column, Table, Tone};

/// Each model's style number, penalty and resources, against the limits.
pub fn resource_table(task: &Task, models: &[Profile]) -> Table {
    let figures = Figures::select(models, Gauge::is_resource);
    let mut table = Table::new([
        Column::words("Model"),
        Column::words("Style"),
        Column::numbers("Penalty"),
    ]);
    table.columns.extend(figures.columns());

    for (model, gauges) in models.iter().zip(&figures.by_model) {
        let labels = [
            Cell::words(&model.name),
            Cell::words(style_number(model)).toned(Tone::Quiet),
            Cell::number(model.penalty),
        ];
        table.push_labelled(labels, amount_cells(gauges));
    }

    let penalty = models.iter().map(|model| model.penalty).sum();
    let labels = [
        Cell::words("Total"),
        Cell::blank().toned(Tone::Quiet),
        Cell::number(penalty),
    ];
    table.push_total(labels, figures.total_cells());

    figures.add_bound_rows(&mut table, "Limit", &task.brief.series.limit);
    table.without_blank_columns().aligned()
}

/// Each model's indicators, against the floors.
pub fn indicator_table(task: &Task, models: &[Profile]) -> Table {
    let figures = Figures::select(models, |gauge| !gauge.is_resource());
    let mut table = Table::keyed([Column::words("Model")], figures.columns());

    for (model, gauges) in models.iter().zip(&figures.by_model) {
        table.push_labelled([Cell::words(&model.name)], amount_cells(gauges));
    }
    table.push_total([Cell::words("Total")], figures.total_cells());

    figures.add_bound_rows(&mut table, "Floor", &task.brief.series.floor);
    table.without_blank_columns().aligned()
}

/// The gauges that fill one table. All models have the same figures, in the same order.
struct Figures<'a> {
    by_model: Vec<Vec<&'a Gauge>>,
}

impl<'a> Figures<'a> {
    fn select(models: &'a [Profile], is_wanted: fn(&Gauge) -> bool) -> Figures<'a> {
        let by_model = models
            .iter()
            .map(|model| model.totals().filter(|gauge| is_wanted(gauge)).collect())
            .collect();
        Figures { by_model }
    }

    /// The first model's gauges, whose titles, units and bounds stand for those of all models.
    fn of_first_model(&self) -> &[&'a Gauge] {
        self.by_model.first().map_or(&[], Vec::as_slice)
    }

    fn columns(&self) -> Vec<Column> {
        self.of_first_model()
            .iter()
            .map(|gauge| Column::numbers(heading_with_unit(&gauge.title, &gauge.unit)))
            .collect()
    }

    /// The sum of each figure over all models.
    fn total_cells(&self) -> Vec<Cell> {
        let mut totals = vec![Amount::ZERO; self.of_first_model().len()];
        for gauges in &self.by_model {
            for (total, gauge) in totals.iter_mut().zip(gauges) {
                *total += gauge.amount;
            }
        }
        totals.into_iter().map(Cell::number).collect()
    }

    /// Adds the bounds on each model, and those `on_series` as a whole. `word` is what they are
    /// called.
    fn add_bound_rows(&self, table: &mut Table, word: &str, on_series: &Amounts) {
        let gauges = self.of_first_model();

        let on_each: Vec<_> = gauges.iter().map(|gauge| gauge.bound).collect();
        add_bound_row(table, &format!("{word}, each"), &on_each);

        let on_total: Vec<_> = gauges
            .iter()
            .map(|gauge| on_series.get(&gauge.id).copied())
            .collect();
        add_bound_row(table, &format!("{word}, total"), &on_total);
    }
}

fn amount_cells(gauges: &[&Gauge]) -> Vec<Cell> {
    gauges
        .iter()
        .map(|gauge| Cell::number(gauge.amount))
        .collect()
}

/// Adds a quiet row with `bounds` in the table's last columns, unless there is no bound at all.
fn add_bound_row(table: &mut Table, label: &str, bounds: &[Option<Amount>]) {
    if bounds.iter().all(Option::is_none) {
        return;
    }

    let mut cells = vec![Cell::words(label)];
    cells.resize(table.columns.len() - bounds.len(), Cell::blank());
    cells.extend(bounds.iter().copied().map(Cell::optional));
    table.push(cells.into_iter().map(|cell| cell.toned(Tone::Quiet)));
}
