//! The brief pane: what is to be designed, for whom, and within which limits and floors.

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::garment_title;
use crate::catalog::{Amount, Brief, Id, Kind};
use crate::design::quality;
use crate::model::{Figure, Task, Variant};
use crate::tui::action::{Action, Move};
use crate::tui::app::App;
use crate::tui::dialog::{Choice, Item, Prompt, typed};
use crate::tui::flows::briefs;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, GOOD, INFO, MUTED, PLAIN, WARN};
use crate::tui::ui::{Ui, bar, cells, cut_left, cut_right, percent_of, rounded};
use crate::tui::words::titles;

/// A resource or indicator, of one garment or of all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gauge {
    figure: Figure,
    garment: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    Garments,
    Body,
    Sets,
    Gauge(Gauge),
    OwnBound,
    Kernel,
    Hold,
    Goals,
}

pub fn of(task: &Task) -> Vec<Term> {
    let when = |kind, term| (task.catalog.count(kind) > 0).then_some(term);
    let figures = || task.figures().skip(1);
    let whole = figures().map(|figure| Gauge {
        figure,
        garment: None,
    });
    let own = bounded(task).filter(|gauge| gauge.garment.is_some());
    let mut terms = vec![Term::Garments];
    terms.extend(
        [
            when(Kind::Body, Term::Body),
            when(Kind::RuleSet, Term::Sets),
        ]
        .into_iter()
        .flatten(),
    );
    terms.extend(whole.chain(own).map(Term::Gauge));
    terms.extend((task.garments.len() > 1 && figures().count() > 0).then_some(Term::OwnBound));
    terms.extend([Term::Kernel, Term::Hold, Term::Goals]);
    terms
}

/// The figures that have a limit or a floor.
pub fn bounded(task: &Task) -> impl Iterator<Item = Gauge> {
    task.bounds.iter().map(|bound| Gauge {
        figure: bound.figure,
        garment: bound.garment,
    })
}

impl Gauge {
    fn is_limit(self) -> bool {
        matches!(self.figure, Figure::Resource(_))
    }

    fn word(self) -> &'static str {
        if self.is_limit() { "limit" } else { "floor" }
    }

    pub fn title(self, task: &Task) -> String {
        let figure = task.figure_title(self.figure);
        self.garment.map_or(figure.to_owned(), |g| {
            format!("{figure}, {}", garment_title(task, g))
        })
    }

    fn bound(self, task: &Task) -> Option<Amount> {
        let mut bounds = task.bounds.iter();
        bounds
            .find(|b| b.figure == self.figure && b.garment == self.garment)
            .map(|b| b.amount)
    }

    /// What the variant on show comes to, looked up by name since its task may be an earlier one.
    fn reached(self, task: &Task, shown: Option<(&Arc<Task>, &Variant)>) -> Option<Amount> {
        let (own, variant) = shown?;
        let place = |garment: usize| {
            own.garments
                .iter()
                .position(|g| g.id == task.garments[garment].id)
        };
        let totals = match self.garment {
            Some(garment) => &variant.garments[place(garment)?],
            None => &variant.totals,
        };
        let amounts = if self.is_limit() {
            &totals.resources
        } else {
            &totals.indicators
        };
        amounts.get(task.figure_id(self.figure)).copied()
    }

    fn set(self, app: &mut App, task: &Task, amount: Option<Amount>) {
        let (title, word) = (self.title(task), self.word());
        let said = match amount {
            Some(amount) => format!(
                "Set the {word} on {title} to {}",
                task.quantity(self.figure, amount)
            ),
            None => format!("Removed the {word} on {title}"),
        };
        briefs::edit(app, said, |brief| {
            let own = self
                .garment
                .map(|g| brief.per.entry(task.garments[g].id.clone()).or_default());
            let (limit, floor) = match own {
                Some(own) => (&mut own.limit, &mut own.floor),
                None => (&mut brief.limit, &mut brief.floor),
            };
            let (amounts, id) = (
                if self.is_limit() { limit } else { floor },
                task.figure_id(self.figure),
            );
            match amount {
                Some(amount) => amounts.insert(id.into(), amount),
                None => amounts.shift_remove(id),
            };
            brief
                .per
                .retain(|_, own| !own.limit.is_empty() || !own.floor.is_empty());
        });
    }

    fn ask(self, app: &mut App, task: &Arc<Task>) {
        let (title, unit) = (self.title(task), task.figure_unit(self.figure));
        let unit = if unit.is_empty() {
            String::new()
        } else {
            format!(" ({unit})")
        };
        let heading = format!(
            "{title}: at {}{unit}",
            if self.is_limit() { "most" } else { "least" }
        );
        let now = self
            .reached(task, app.open_brief.shown_variant())
            .map(|now| format!("This variant has {}. ", rounded(now)));
        let help = format!(
            "{}Leave it empty for no {}.",
            now.unwrap_or_default(),
            self.word()
        );
        let (offer, task) = (
            self.bound(task).map(|bound| bound.to_string()),
            Arc::clone(task),
        );
        app.open(Prompt::new(
            heading,
            help,
            offer.unwrap_or_default(),
            move |app, text| {
                self.set(app, &task, typed::parse_amount(text)?);
                Ok(())
            },
        ));
    }

    /// A bound that is not there yet starts from what the variant has.
    fn nudge(self, app: &mut App, task: &Task, up: bool) {
        let from = self
            .bound(task)
            .or(self.reached(task, app.open_brief.shown_variant()))
            .unwrap_or_default();
        let step = Amount::from_millionths(match from.to_f64().abs() {
            1000.0.. => 50_000_000,
            100.0.. => 5_000_000,
            10.0.. => 1_000_000,
            _ if !self.is_limit() && from.whole().is_some() => 1_000_000,
            _ => 100_000,
        });
        let to = if up {
            from.floor_to(step) + step
        } else {
            from.ceil_to(step) - step
        };
        self.set(app, task, to.writable().ok().or(self.bound(task)));
    }

    /// "≤ 60 EUR", or the unit alone.
    fn against(self, task: &Task) -> String {
        let sign = if self.is_limit() { "≤" } else { "≥" };
        match self.bound(task) {
            Some(bound) => format!("{sign} {}", task.quantity(self.figure, bound)),
            None => task.figure_unit(self.figure).to_owned(),
        }
    }

    /// Its title in so many cells, a bar, and the figure against its bound.
    pub fn draw(self, ui: &mut Ui<'_>, mut row: Rect, labels: u16, app: &App, task: &Task) {
        let (reached, bound) = (
            self.reached(task, app.open_brief.shown_variant()),
            self.bound(task),
        );
        ui.put(cut_left(&mut row, labels), self.title(task));
        let tails = bounded(task).map(|gauge| Span::raw(gauge.against(task)).width());
        let mut tail = cut_right(&mut row, cells(tails.max().unwrap_or(0).max(3) + 1));
        cut_left(&mut tail, 1);
        ui.put(tail, Span::styled(self.against(task), MUTED));
        let figure = reached.map(rounded).unwrap_or_default();
        ui.put_right(cut_right(&mut row, cells(figure.len() + 1).max(6)), figure);
        let Some((reached, bound)) = reached.zip(bound) else {
            return;
        };
        let part = if bound > Amount::ZERO {
            reached.to_f64() / bound.to_f64()
        } else {
            1.0
        };
        let (part, style) = match self.is_limit() {
            true if reached > bound => (1.0, BAD),
            false if reached < bound => (part / 2.0, BAD),
            true => (part, if part > 0.97 { WARN } else { INFO }),
            // A floor stands half way along its bar.
            false => (part / 2.0, if reached == bound { WARN } else { GOOD }),
        };
        cut_left(&mut row, 1);
        ui.put(row, bar(part, row.width, style));
    }
}

pub fn act(app: &mut App, task: &Arc<Task>, action: Action) -> Result<(), String> {
    let (terms, catalog) = (of(task), &task.catalog);
    let cursor = &mut app.screens.compose.terms;
    let Some(&term) = terms.get(cursor.at) else {
        return Ok(());
    };
    let mut clear =
        |what: &str, clear: fn(&mut Brief)| briefs::edit(app, format!("Removed the {what}"), clear);
    match (action, term) {
        (Action::Remove, Term::Body) => clear("body", |brief| brief.body = None),
        (Action::Remove, Term::Sets) => clear("rule sets", |brief| brief.sets.clear()),
        (Action::Remove, Term::Kernel) => clear("kernel", |brief| brief.kernel = None),
        (Action::Remove, Term::Hold) => clear("hold", |brief| brief.hold.clear()),
        (Action::Remove, Term::Goals) => clear("goals", |brief| brief.goals.clear()),
        (Action::Remove, Term::Gauge(gauge)) => gauge.set(app, task, None),
        (Action::More | Action::Move(Move::Right), Term::Gauge(gauge)) => {
            gauge.nudge(app, task, true)
        }
        (Action::Fewer | Action::Move(Move::Left), Term::Gauge(gauge)) => {
            gauge.nudge(app, task, false)
        }
        (Action::Move(Move::Left | Move::Right), _) => {}
        (Action::Move(step), _) => app.screens.compose.terms.step(step, terms.len()),
        (Action::Open, Term::Gauge(gauge)) => gauge.ask(app, task),
        (Action::Open, Term::Garments) => briefs::choose_garments(app)?,
        (Action::Open, Term::Kernel) => briefs::choose_kernel(app)?,
        (Action::Open, Term::Hold) => briefs::choose_hold(app, task)?,
        (Action::Open, Term::Goals) => briefs::choose_goals(app, task),
        (Action::Open, Term::Body) => {
            let bodies = Item::records(catalog, Kind::Body, |id| {
                task.brief.body.as_ref() == Some(id)
            });
            app.open(Choice::one(
                "Design for which body?",
                bodies,
                briefs::design_for,
            ));
        }
        (Action::Open, Term::Sets) => {
            let sets = Item::records(catalog, Kind::RuleSet, |id| {
                task.brief.sets.contains_key(id)
            });
            app.open(Choice::many("Rule sets", sets, |app, ids: Vec<Id>| {
                let said = format!(
                    "Rule sets: {}",
                    titles(&app.history.catalog, Kind::RuleSet, &ids)
                );
                briefs::edit(app, said, |brief| {
                    brief.sets.retain(|id, _| ids.contains(id));
                    ids.into_iter()
                        .for_each(|id| _ = brief.sets.entry(id).or_insert(Amount::ONE));
                });
            }));
        }
        (Action::Open, Term::OwnBound) => {
            let on = |garment| {
                task.figures().skip(1).map(move |figure| Gauge {
                    figure,
                    garment: Some(garment),
                })
            };
            let items = (0..task.garments.len())
                .flat_map(on)
                .map(|g| Item::new(g, g.title(task), g.word()));
            let (items, task) = (items.collect(), Arc::clone(task));
            app.open(Choice::one(
                "Which figure of which garment?",
                items,
                move |app, gauge: Gauge| {
                    gauge.ask(app, &task);
                },
            ));
        }
        _ => return Err("Enter changes this".to_owned()),
    }
    Ok(())
}

/// Its label, its value, and what it is for.
fn describe(task: &Task, term: Term) -> (&'static str, String, &'static str) {
    let Task { catalog, brief, .. } = task;
    let or_none = |all: Vec<String>| {
        if all.is_empty() {
            "none".to_owned()
        } else {
            all.join(", ")
        }
    };
    match term {
        Term::Garments => (
            "Garments",
            titles(catalog, Kind::Assortment, &brief.garments),
            "They are designed together.",
        ),
        Term::Body => (
            "Body",
            titles(catalog, Kind::Body, &brief.body),
            "Sketches, cloth and cost follow its measures.",
        ),
        Term::Sets => {
            let set = |(id, &factor): (&Id, &Amount)| match catalog.title(Kind::RuleSet, id) {
                title if factor == Amount::ONE => title.to_owned(),
                title => format!("{title} ×{factor}"),
            };
            let about =
                "Each switches on the rules of an occasion or a season. E gives a set more weight.";
            (
                "Rule sets",
                or_none(brief.sets.iter().map(set).collect()),
                about,
            )
        }
        Term::Kernel => {
            let about = "A kernel fixes the shape, and leaves the details open.";
            (
                "Kernel",
                titles(catalog, Kind::Kernel, &brief.kernel),
                about,
            )
        }
        Term::Hold => {
            let about =
                "Keep a garment of a saved variant as it is, and design the rest around it.";
            (
                "Held garment",
                titles(catalog, Kind::Assortment, brief.hold.keys()),
                about,
            )
        }
        Term::Goals => {
            let about = "What decides between variants of equal penalty.";
            (
                "Tie-break",
                or_none(brief.goals.iter().map(ToString::to_string).collect()),
                about,
            )
        }
        Term::OwnBound | Term::Gauge(_) => (
            "One garment",
            "add a limit or floor".to_owned(),
            "A limit or floor for one garment alone.",
        ),
    }
}

/// Returns the note for the border.
pub fn draw(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task, has_focus: bool) -> String {
    let (terms, labels) = (of(task), percent_of(area.width, 38).min(18));
    ui.list(
        area,
        &app.screens.compose.terms,
        terms.len(),
        has_focus,
        |ui, mut row, index| {
            if let Term::Gauge(gauge) = terms[index] {
                return gauge.draw(ui, row, labels, app, task);
            }
            let (label, value, _) = describe(task, terms[index]);
            let is_unset = value == "none" || terms[index] == Term::OwnBound;
            ui.put(cut_left(&mut row, labels + 1), Span::styled(label, MUTED));
            ui.put(
                row,
                Span::styled(value, if is_unset { MUTED } else { PLAIN }),
            );
        },
    );
    String::new()
}

pub fn detail(app: &App, task: &Task) -> (String, Prose) {
    let mut prose = Prose::default();
    match of(task).get(app.screens.compose.terms.at) {
        Some(&Term::Gauge(gauge)) => {
            let id = task.figure_id(gauge.figure);
            let resource = task.catalog.resources.get(id).filter(|_| gauge.is_limit());
            let scale = || {
                task.catalog
                    .indicators
                    .get(id)
                    .map_or("", |indicator| &indicator.scale)
            };
            if gauge.bound(task).is_none() {
                prose.plain(format!("No {} yet: Enter sets one.", gauge.word()));
            }
            prose
                .plain(largest_shares(app, gauge))
                .muted(resource.map_or_else(scale, |r| &r.about));
            (gauge.title(task), prose)
        }
        Some(&term) => {
            let (label, value, about) = describe(task, term);
            prose
                .plain(if term == Term::OwnBound { "" } else { &value })
                .muted(about);
            (label.to_owned(), prose)
        }
        None => (String::new(), prose),
    }
}

/// The three parts that add most to the figure.
fn largest_shares(app: &App, gauge: Gauge) -> String {
    let Some(design) = app.open_brief.shown_design() else {
        return String::new();
    };
    let largest = quality::largest(&design.task, &design.variant, gauge.figure, gauge.garment);
    let named = largest
        .iter()
        .map(|share| format!("{} {}", share.title, rounded(share.amount)));
    let named = named.collect::<Vec<_>>().join(", ");
    if named.is_empty() {
        named
    } else {
        format!("Most from {named}.")
    }
}
