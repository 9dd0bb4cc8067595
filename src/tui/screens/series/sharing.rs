//! Says in words what the models of a series have in common.

use crate::catalog::{ComponentName, Kind};
use crate::design::series::{Series, Sharing};
use crate::model::Task;
use crate::tui::state::compose::terms::Total;
use crate::tui::ui::prose::Prose;

/// The width of the labels in the panel under the models, and on a page of their own.
const PANEL_LABEL_WIDTH: usize = 6;
const PAGE_LABEL_WIDTH: usize = 14;

/// The titles of some of the task's components, on one line.
pub fn component_titles<'a>(
    task: &Task,
    names: impl IntoIterator<Item = &'a ComponentName>,
) -> String {
    let numbers = names.into_iter().filter_map(|name| task.number_of(name));
    let titles: Vec<_> = numbers
        .map(|number| task.components[number].title())
        .collect();
    titles.join(" · ")
}

/// The text for the panel under the models.
pub fn in_short(task: &Task, series: &Series, sharing: &Sharing) -> Prose {
    describe(task, series, sharing, PANEL_LABEL_WIDTH)
}

/// The text for a page, which also has the totals over all models.
pub fn in_full(task: &Task, series: &Series) -> Prose {
    let mut prose = describe(task, series, &series.sharing(task), PAGE_LABEL_WIDTH);
    prose.heading("Over all models");
    prose.labelled("Penalty", PAGE_LABEL_WIDTH, series.penalty.to_string());

    // The totals are in the order of the task's figures: resources, and then indicators.
    let totals = &series.totals;
    let amounts = totals.resources.values().chain(totals.indicators.values());
    for (Total { figure, .. }, &amount) in Total::all(task, None).zip(amounts) {
        let text = task.quantity(figure, amount).at_a_glance();
        prose.labelled(task.figure_title(figure), PAGE_LABEL_WIDTH, text);
    }
    prose
}

fn describe(task: &Task, series: &Series, sharing: &Sharing, label_width: usize) -> Prose {
    let mut prose = Prose::default();

    let kernel = component_titles(task, &series.kernel);
    if !kernel.is_empty() {
        prose.labelled("Kernel", label_width, kernel);
    }
    let common = sharing.common.iter();
    let details = component_titles(task, common.filter(|name| !series.kernel.contains(name)));
    if !details.is_empty() {
        prose.labelled("Also", label_width, details);
    }

    let common_count = sharing.common.len();
    let mut shared = format!("{common_count} of {} components", sharing.distinct());
    for (resource, fraction) in &sharing.shares {
        let resource = task.catalog.title(Kind::Resource, resource).to_lowercase();
        shared += &format!(", {:.0}% of {resource}", fraction * 100.0);
    }
    prose.labelled("Shared", label_width, shared);

    if let Some((least, mean)) = sharing.least_distance.zip(sharing.mean_distance) {
        let text = format!("{least} details at least, {mean:.1} on average");
        prose.labelled("Apart", label_width, text);
    }
    prose
}
