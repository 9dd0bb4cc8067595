//! Colours: colourways for the variant in hand.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::cards::{Card, Cards};
use super::{draw_colouring_notes, draw_wait};
use crate::catalog::colourway::{ColourTerms, Colourway};
use crate::catalog::{ComponentName, Id, Kind};
use crate::design::colour::Offer;
use crate::studio::Design;
use crate::studio::colourways::{self, Colouring};
use crate::tui::action::Action;
use crate::tui::advice;
use crate::tui::app::{App, Tone};
use crate::tui::dialog::{Choice, Form, Item};
use crate::tui::flows::briefs;
use crate::tui::open_brief::SEARCH_TIMEOUT;
use crate::tui::preview::Subject;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{self, ACCENT, BAD, MUTED, STRONG, WARN};
use crate::tui::ui::{Ui, cells, cut_bottom, cut_left, cut_top};
use crate::tui::work::{Job, PollStatus, Work};

const MOST_OFFERS: usize = 12;

pub struct Colours {
    pub cards: Cards,
    count: usize,
    pub work: Work<(u64, Vec<ComponentName>, ColourTerms, usize), Colouring>,
}

impl Default for Colours {
    fn default() -> Colours {
        Colours {
            cards: Cards::default(),
            count: colourways::USUAL_COUNT,
            work: Work::default(),
        }
    }
}

impl Colours {
    fn offers(&self) -> &[Offer] {
        self.work.latest().map_or(&[], |answer| &answer.offers)
    }
}

/// The job of finding `count` colourways that serve all `models`.
pub fn search(
    models: Vec<Design>,
    count: usize,
) -> impl FnOnce(&Job<Colouring>) -> Result<Colouring, String> {
    move |job| {
        colourways::find(&models, count, &job.stop.within(SEARCH_TIMEOUT))
            .map_err(advice::error_text)
    }
}

/// Why a search gave no colourway.
pub fn trouble<K>(work: &Work<K, Colouring>) -> Option<String> {
    let conflict = work
        .value()
        .map(|answer| &answer.conflict)
        .filter(|rules| !rules.is_empty());
    let said = conflict.map(|rules| {
        let rules: Vec<_> = rules.iter().map(|rule| rule.why()).collect();
        format!("No colourway keeps all of these:\n{}", rules.join("\n"))
    });
    said.or(work.failure().map(str::to_owned))
}

pub fn refresh(app: &mut App, poll_status: &PollStatus) {
    let screen = &mut app.screens.colours;
    let Some(design) = app.open_brief.shown_design() else {
        return screen.work = Work::default();
    };
    let key = (
        app.open_brief.version,
        design.variant.components.clone(),
        design.task.brief.colourway.clone(),
        screen.count,
    );
    screen
        .work
        .want(key, poll_status, || search(vec![design], screen.count));
    screen
        .cards
        .cursor
        .set(screen.cards.cursor.at, screen.offers().len());
}

/// In the colourways that are in use, or else in the one under the cursor.
pub fn selected_design(app: &App) -> Option<Design> {
    let (screen, mut design) = (&app.screens.colours, app.open_brief.shown_design()?);
    if design.colourways.is_empty() {
        design.colourways.extend(
            screen
                .offers()
                .get(screen.cards.cursor.at)
                .map(|o| o.colourway.clone()),
        );
    }
    Some(design)
}

pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    let screen = &mut app.screens.colours;
    let current = screen
        .offers()
        .get(screen.cards.cursor.at)
        .map(|offer| offer.colourway.clone());
    match action {
        Action::Move(step) => screen.cards.step(step, screen.offers().len()),
        Action::More => screen.count = (screen.count + 1).min(MOST_OFFERS),
        Action::Fewer => screen.count = (screen.count - 1).max(1),
        Action::Toggle => {
            let (colourway, used) = (
                current.ok_or("There is no colourway here")?,
                &mut app.open_brief.colourways,
            );
            let said = match used.iter().position(|other| *other == colourway) {
                Some(index) => format!("{} is no longer in use", used.remove(index).name),
                None => {
                    used.insert(0, colourway);
                    format!("{} is in use: s saves it with the variant", used[0].name)
                }
            };
            app.say(Tone::Done, said);
        }
        Action::Edit => {
            let catalog = &app.history.catalog;
            let form = Form::of(catalog, briefs::key(app)?, None);
            app.open(form.only(catalog, "colourway", "Rules for colourways"));
        }
        Action::Colourway => pin(
            app,
            &current.ok_or("There is no colourway here: E changes the pins")?,
        ),
        _ => {}
    }
    Ok(())
}

/// Each zone of `colourway`, as its garment, its word and its colour.
fn zones(colourway: &Colourway) -> impl Iterator<Item = (&Id, &Id, &Id)> {
    let all = colourway.colours.iter();
    all.flat_map(|(garment, zones)| {
        zones
            .iter()
            .map(move |(zone, colour)| (garment, zone, colour))
    })
}

fn pinned<'a>(app: &'a App, garment: &Id, zone: &Id) -> Option<&'a Id> {
    app.open_brief
        .task()?
        .brief
        .colourway
        .pin
        .get(garment)?
        .get(zone)
}

fn pin(app: &mut App, colourway: &Colourway) {
    let catalog = &app.history.catalog;
    let item = |(garment, zone, colour): (&Id, &Id, &Id)| {
        let title = format!("{} {zone}", catalog.title(Kind::Assortment, garment));
        let value = (garment.clone(), zone.clone(), colour.clone(), title.clone());
        let note = catalog.title(Kind::Colour, colour);
        Item::new(value, title, note).ticked(pinned(app, garment, zone).is_some())
    };
    let items = zones(colourway).map(item).collect();
    app.open(Choice::one(
        "Pin the colour of which zone?",
        items,
        |app, (garment, zone, now, title)| {
            let colours = Item::records(&app.history.catalog, Kind::Colour, |id| *id == now);
            let any = Item::new(None, "Any colour", "unpins the zone");
            let items = [any]
                .into_iter()
                .chain(colours.into_iter().map(|item| item.map(Some)))
                .collect();
            app.open(Choice::one(
                title.clone(),
                items,
                move |app, colour: Option<Id>| {
                    let name = colour.as_ref().map_or("any colour", |id| {
                        app.history.catalog.title(Kind::Colour, id)
                    });
                    briefs::edit(app, format!("{title}: {name}"), |brief| {
                        let zones = brief.colourway.pin.entry(garment).or_default();
                        match colour {
                            Some(colour) => zones.insert(zone, colour),
                            None => zones.shift_remove(&zone),
                        };
                        brief.colourway.pin.retain(|_, zones| !zones.is_empty());
                    });
                },
            ));
        },
    ));
}

pub fn draw(ui: &mut Ui<'_>, mut area: Rect, app: &App) {
    let (screen, catalog) = (&app.screens.colours, &app.history.catalog);
    let current = screen.offers().get(screen.cards.cursor.at);
    let Some((design, current)) = app.open_brief.shown_design().zip(current) else {
        let inside = ui.panel(area, briefs::title(app), true);
        return match trouble(&screen.work) {
            _ if catalog.colours.is_empty() => ui.notice(
                inside,
                "There are no colours yet: i imports a palette.",
                MUTED,
            ),
            Some(trouble) => ui.notice(inside, &format!("{trouble}\n\nE changes the rules."), BAD),
            None => draw_wait(ui, inside, app, &screen.work, "Choosing colours"),
        };
    };
    let rows = cells(current.colourway.colours.len() + current.broken.len()).min(area.height / 5);
    let below = cut_bottom(&mut area, if rows == 0 { 0 } else { rows + 2 });
    let mut inside = ui.panel(
        area,
        format!("{} · {}", briefs::title(app), design.name()),
        true,
    );
    if let Some(colouring) = screen.work.latest() {
        draw_colouring_notes(ui, &mut inside, &colouring.notes);
    }
    let cards = screen.offers().iter().map(|offer| {
        let mark = if app.open_brief.colourways.contains(&offer.colourway) {
            "◆ "
        } else {
            ""
        };
        let chips = offer
            .colourway
            .hex
            .values()
            .map(|&colour| Span::styled("■", theme::colour(colour)));
        let harmony = Span::styled(format!(" harmony {:.2}", offer.harmony), MUTED);
        Card {
            title: Line::from(vec![
                Span::styled(mark, ACCENT),
                Span::styled(&offer.colourway.name, STRONG),
            ]),
            subject: Subject::new(&design.task, &design.variant, Some(&offer.colourway)),
            caption: chips.chain([harmony]).collect(),
        }
    });
    screen.cards.draw(ui, inside, app, cards.collect());
    let busy = if screen.work.is_running() {
        ui.spinner
    } else {
        ""
    };
    ui.note(
        area,
        format!("{busy} ◆ {} in use", app.open_brief.colourways.len()).trim_start(),
        MUTED,
    );

    let mut inside = ui.panel(below, current.colourway.name.as_str(), false);
    for (garment, zones) in &current.colourway.colours {
        let mut row = cut_top(&mut inside, 1);
        ui.put(
            cut_left(&mut row, 10),
            Span::styled(catalog.title(Kind::Assortment, garment), STRONG),
        );
        let zone = |(zone, colour): (&Id, &Id)| {
            let chip = current
                .colourway
                .look(catalog, colour)
                .map(|look| Span::styled("█ ", theme::colour(look)));
            let pin = if pinned(app, garment, zone).is_some() {
                " ◆"
            } else {
                ""
            };
            let name = Span::raw(format!("{}{pin}  ", catalog.title(Kind::Colour, colour)));
            [
                Span::styled(format!("{zone} "), MUTED),
                chip.unwrap_or_default(),
                name,
            ]
        };
        ui.put(row, zones.iter().flat_map(zone).collect::<Line>());
    }
    let mut broken = Prose::default();
    current
        .broken
        .iter()
        .for_each(|rule| _ = broken.styled(format!("✗ {rule}"), WARN));
    ui.prose(inside, &broken);
}
