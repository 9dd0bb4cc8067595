//! What keys do on the trade-off screen.

use std::sync::Arc;

use super::chart::which_is_better;
use crate::model::{Figure, Task};
use crate::tui::action::{Action, Screen};
use crate::tui::app::App;
use crate::tui::dialog::{Choice, Item};
use crate::tui::state::tradeoff::Axes;

pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    let task = app.open_brief.required_task()?;
    let screen = &mut app.screens.tradeoff;
    let axes = screen
        .axes(&task)
        .ok_or("There is no resource or indicator to trade")?;

    match action {
        Action::Move(step) => screen.step(step, axes),
        Action::Toggle => screen.lifts_bounds = !screen.lifts_bounds,
        Action::SolveAgain => screen.work.invalidate(),
        Action::Open => {
            app.open_brief.opened_design = Some(app.selected_design()?);
            app.go(Screen::Compose);
        }
        Action::ChooseXAxis => {
            choose_figure(app, task, "What runs across?", axes.across, move |figure| {
                axes.with_across(figure)
            });
        }
        Action::ChooseYAxis => {
            choose_figure(app, task, "What runs up?", axes.up, move |figure| {
                axes.with_up(figure)
            });
        }
        _ => {}
    }
    Ok(())
}

/// Lists the task's figures, to put one in the place of `current`.
fn choose_figure(
    app: &mut App,
    task: Arc<Task>,
    title: &str,
    current: Figure,
    axes_with: impl FnOnce(Figure) -> Axes + 'static,
) {
    let mut items = Vec::new();
    for figure in task.figures() {
        let item = Item::new(figure, task.figure_title(figure), which_is_better(figure));
        items.push(item.ticked(figure == current));
    }

    app.open(Choice::one(title, items, move |app, figure| {
        app.screens.tradeoff.set_axes(&task, axes_with(figure));
    }));
}
