//! The help page and the palette, both made from the table of actions.

use ratatui::text::Span;

use crate::tui::action::{Action, BINDINGS, Binding, Place, Screen, bindings};
use crate::tui::app::App;
use crate::tui::dialog::{Choice, Item, Page};
use crate::tui::screens::compose::State;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{INFO, PLAIN};

const KEYS_WIDTH: usize = 13;

/// What a screen is for, to someone who sees it for the first time.
pub fn purpose(screen: Screen) -> &'static str {
    match screen {
        Screen::Compose => {
            "Say what you want, and the best variant follows. Pin and ban parts, set limits and \
             floors in the brief, and weigh its rules. The penalty is the weight of the soft \
             rules that a variant breaks: less is better."
        }
        Screen::Compare => {
            "Fresh and saved variants side by side, ranked by your weights. A variant is \
             dominated when another is as good on every figure and better on one."
        }
        Screen::Series => "Models that share a kernel, the shape, and differ in their details.",
        Screen::Colours => "Colourways for the variant in Compose, the most harmonious first.",
        Screen::Tradeoff => {
            "What more of one figure costs in another. No variant beats a point on both."
        }
        Screen::Catalog => {
            "Everything that the store holds. A saved variant is marked ! when the knowledge base \
             no longer agrees with it."
        }
        Screen::Check => {
            "Rules that contradict or repeat, components that can never be chosen, and the like."
        }
    }
}

pub fn show(app: &mut App) {
    let mut prose = Prose::of(purpose(app.screen), PLAIN);
    let mut places = app.places();
    for (place, _) in BINDINGS.iter().filter(|_| app.screen == Screen::Compose) {
        if matches!(place, Place::Pane(_)) && !places.contains(place) {
            places.insert(places.len() - 2, *place);
        }
    }
    for place in places {
        prose.heading(place.title());
        for binding in bindings(place) {
            prose.item(
                Span::styled(format!("{:KEYS_WIDTH$} ", binding.keys), INFO),
                binding.help,
                PLAIN,
            );
        }
        if place == Place::Screen(Screen::Compose) {
            prose.heading("Marks");
            for (mark, word, meaning, style) in State::ALL.map(State::look) {
                prose.item(
                    Span::styled(format!("{:KEYS_WIDTH$} ", format!("{mark} {word}")), style),
                    meaning,
                    PLAIN,
                );
            }
        }
    }
    app.open(Page::new("Help", prose));
}

/// The commands of this place, then those of the others, which it goes to first.
pub fn palette(app: &mut App) {
    let here = app.places();
    let others = BINDINGS
        .iter()
        .map(|(place, _)| *place)
        .filter(|place| !here.contains(place));
    let places = here.iter().copied().chain(others);
    let places =
        places.filter(|place| matches!(place, Place::Anywhere | Place::Screen(_) | Place::Pane(_)));
    let item = |place: Place, binding: &Binding| {
        let within = if here.contains(&place) {
            ""
        } else {
            place.title()
        };
        Item::new(
            (place, binding.action),
            binding.help,
            format!("{within} {}", binding.first_key()).trim_start(),
        )
    };
    let all = places.flat_map(|place| bindings(place).iter().map(move |binding| (place, binding)));
    let items = all
        .filter(|(_, b)| b.action != Action::Palette)
        .map(|(place, b)| item(place, b))
        .collect();
    app.open(Choice::one("Commands", items, |app, (place, action)| {
        match place {
            Place::Screen(screen) if screen != app.screen => app.go(screen),
            Place::Pane(pane) => {
                app.screens.compose.pane = pane;
                app.go(Screen::Compose);
            }
            _ => {}
        }
        app.act(action);
    }));
}
