//! The colours screen: colourways for the design in Compose.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::cards::{self, Card};
use super::notices::{draw_colouring_notes, draw_wait, with_spinner};
use crate::catalog::colourway::Colourway;
use crate::catalog::{Id, Kind};
use crate::design::colour::Offer;
use crate::studio::Design;
use crate::tui::action::Action;
use crate::tui::app::{App, Tone};
use crate::tui::dialog::{Choice, Form, Item};
use crate::tui::flows::briefs;
use crate::tui::preview::Subject;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{self, BAD, MUTED, STRONG, WARN};
use crate::tui::ui::{PANEL_MARGIN, Ui, cells, cut_bottom, cut_left, cut_top, percent_of};

/// The most of the height that the lines about the current colourway take.
const MAX_DETAILS_PERCENT: usize = 20;
const GARMENT_WIDTH: u16 = 10;

pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    let screen = &mut app.screens.colours;
    let current = screen.current().map(|offer| offer.colourway.clone());

    match action {
        Action::Move(step) => screen.cards.step(step, screen.offers().len()),
        Action::More => screen.offer_more(),
        Action::Fewer => screen.offer_fewer(),
        Action::Toggle => toggle_use(app, current.ok_or("There is no colourway here")?),
        Action::Colourway => {
            let colourway = current.ok_or("There is no colourway here: E changes the pins")?;
            choose_zone_to_pin(app, &colourway);
        }
        Action::Edit => {
            let catalog = &app.history.catalog;
            let form = Form::of(catalog, briefs::key(app)?, None);
            app.open(form.only(catalog, "colourway", "Rules for colourways"));
        }
        _ => {}
    }
    Ok(())
}

/// Puts `colourway` first among those in use, or takes it out if it is there.
fn toggle_use(app: &mut App, colourway: Colourway) {
    let in_use = &mut app.open_brief.colourways;
    let name = colourway.name.clone();

    if let Some(index) = in_use.iter().position(|other| *other == colourway) {
        in_use.remove(index);
        app.say(Tone::Done, format!("{name} is no longer in use"));
    } else {
        in_use.insert(0, colourway);
        app.say(
            Tone::Done,
            format!("{name} is in use: s saves it with the variant"),
        );
    }
}

/// A zone of a garment, with its colour in the colourway under the cursor.
struct ColouredZone {
    garment: Id,
    zone: Id,
    colour: Id,
    /// What the zone is called, such as "Blouse trim".
    title: String,
}

fn is_pinned(app: &App, garment: &Id, zone: &Id) -> bool {
    let pins = app
        .open_brief
        .task()
        .and_then(|task| task.brief.colourway.pin.get(garment));
    pins.is_some_and(|pins| pins.contains_key(zone))
}

fn choose_zone_to_pin(app: &mut App, colourway: &Colourway) {
    let catalog = &app.history.catalog;

    let mut items = Vec::new();
    for (garment, zones) in &colourway.colours {
        for (zone, colour) in zones {
            let title = format!("{} {zone}", catalog.title(Kind::Assortment, garment));
            let value = ColouredZone {
                garment: garment.clone(),
                zone: zone.clone(),
                colour: colour.clone(),
                title: title.clone(),
            };
            let item = Item::new(value, title, catalog.title(Kind::Colour, colour));
            items.push(item.ticked(is_pinned(app, garment, zone)));
        }
    }

    let title = "Pin the colour of which zone?";
    app.open(Choice::one(title, items, choose_colour_to_pin));
}

fn choose_colour_to_pin(app: &mut App, zone: ColouredZone) {
    let mut items = vec![Item::new(None, "Any colour", "unpins the zone")];
    for item in Item::records(&app.history.catalog, Kind::Colour, |id| *id == zone.colour) {
        items.push(item.map(Some));
    }

    app.open(Choice::one(zone.title.clone(), items, |app, colour| {
        pin_colour(app, zone, colour);
    }));
}

/// Pins `colour` to the zone in the open brief, or unpins the zone if there is no colour.
fn pin_colour(app: &mut App, target: ColouredZone, colour: Option<Id>) {
    let name = match &colour {
        Some(id) => app.history.catalog.title(Kind::Colour, id),
        None => "any colour",
    };

    briefs::edit(app, format!("{}: {name}", target.title), |brief| {
        let pins = brief.colourway.pin.entry(target.garment).or_default();
        match colour {
            Some(colour) => pins.insert(target.zone, colour),
            None => pins.shift_remove(&target.zone),
        };
        brief.colourway.pin.retain(|_, pins| !pins.is_empty());
    });
}

pub fn draw(ui: &mut Ui<'_>, mut area: Rect, app: &App) {
    let screen = &app.screens.colours;
    let Some((design, current)) = app.open_brief.shown_design().zip(screen.current()) else {
        draw_without_offers(ui, area, app);
        return;
    };

    // The lower panel has a line for each garment and for each broken rule.
    let lines = cells(current.colourway.colours.len() + current.broken.len());
    let lines = lines.min(percent_of(area.height, MAX_DETAILS_PERCENT));
    let details_height = if lines == 0 {
        0
    } else {
        lines + 2 * PANEL_MARGIN.vertical
    };
    let details_area = cut_bottom(&mut area, details_height);

    draw_offers(ui, area, app, &design);
    draw_details(ui, details_area, app, current);
}

fn draw_without_offers(ui: &mut Ui<'_>, area: Rect, app: &App) {
    let screen = &app.screens.colours;
    let inside = ui.panel(area, briefs::title(app), true);

    if app.history.catalog.colours.is_empty() {
        let text = "There are no colours yet: i imports a palette.";
        ui.notice(inside, text, MUTED);
    } else if let Some(cause) = screen.why_none() {
        ui.notice(inside, &format!("{cause}\n\nE changes the rules."), BAD);
    } else {
        draw_wait(ui, inside, app, &screen.work, "Choosing colours");
    }
}

fn draw_offers(ui: &mut Ui<'_>, area: Rect, app: &App, design: &Design) {
    let screen = &app.screens.colours;
    let in_use = &app.open_brief.colourways;

    let title = format!("{} · {}", briefs::title(app), design.name());
    let mut inside = ui.panel(area, title, true);
    if let Some(colouring) = screen.work.latest() {
        draw_colouring_notes(ui, &mut inside, &colouring.notes);
    }

    let cards = screen.offers().iter().map(|offer| Card {
        title: offer.colourway.name.clone(),
        is_marked: in_use.contains(&offer.colourway),
        subject: Subject::new(&design.task, &design.variant, Some(&offer.colourway)),
        caption: caption(offer),
    });
    cards::draw(ui, inside, app, &screen.cards, cards.collect());

    let status = with_spinner(ui, &screen.work, format!("◆ {} in use", in_use.len()));
    ui.note(area, &status, MUTED);
}

/// A chip of each colour, and the harmony.
fn caption(offer: &Offer) -> Line<'static> {
    let mut line = Line::default();
    for &colour in offer.colourway.hex.values() {
        line.push_span(Span::styled("■", theme::colour(colour)));
    }
    line.push_span(Span::styled(
        format!(" harmony {:.2}", offer.harmony),
        MUTED,
    ));
    line
}

/// The colour of every zone, a garment to a line, and then the soft rules that `offer` breaks.
fn draw_details(ui: &mut Ui<'_>, area: Rect, app: &App, offer: &Offer) {
    let catalog = &app.history.catalog;
    let colourway = &offer.colourway;
    let mut inside = ui.panel(area, colourway.name.as_str(), false);

    for (garment, zones) in &colourway.colours {
        let mut line = Line::default();
        for (zone, colour) in zones {
            line.push_span(Span::styled(format!("{zone} "), MUTED));
            if let Some(look) = colourway.look(catalog, colour) {
                line.push_span(Span::styled("█ ", theme::colour(look)));
            }
            let mark = if is_pinned(app, garment, zone) {
                " ◆"
            } else {
                ""
            };
            line.push_span(format!("{}{mark}  ", catalog.title(Kind::Colour, colour)));
        }

        let mut row = cut_top(&mut inside, 1);
        let title = Span::styled(catalog.title(Kind::Assortment, garment), STRONG);
        ui.put(cut_left(&mut row, GARMENT_WIDTH), title);
        ui.put(row, line);
    }

    let mut broken = Prose::default();
    for rule in &offer.broken {
        broken.styled(format!("✗ {rule}"), WARN);
    }
    ui.prose(inside, &broken);
}
