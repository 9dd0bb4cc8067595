//! The help page and the command palette, which are both made from the table of bindings.

use ratatui::style::Style;
use ratatui::text::Span;

use crate::tui::action::{Action, BINDINGS, KeyContext, Pane, Screen, bindings};
use crate::tui::app::App;
use crate::tui::dialog::{Choice, Item, Page};
use crate::tui::state::compose::part_status::PartStatus;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{INFO, PLAIN};

/// The width of the help page's column of keys and marks.
const KEYS_WIDTH: usize = 13;

/// What a screen is for, to someone who sees it for the first time.
fn purpose(screen: Screen) -> &'static str {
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

/// Opens the help page for the screen in view.
pub fn show(app: &mut App) {
    let mut prose = Prose::of(purpose(app.screen), PLAIN);

    for context in contexts_to_explain(app) {
        prose.heading(context.title());
        for binding in bindings(context) {
            add_entry(&mut prose, binding.keys, INFO, binding.help);
        }

        if context == KeyContext::Screen(Screen::Compose) {
            prose.heading("Marks");
            for legend in PartStatus::ALL.map(PartStatus::legend) {
                let name = format!("{} {}", legend.mark, legend.word);
                add_entry(&mut prose, &name, legend.style, legend.meaning);
            }
        }
    }

    app.open(Page::new("Help", prose));
}

/// The contexts whose keys work now. In Compose, the other panes follow the screen's own keys.
fn contexts_to_explain(app: &App) -> Vec<KeyContext> {
    let mut contexts = app.key_contexts();
    if app.screen != Screen::Compose {
        return contexts;
    }

    let mut other_panes = Pane::ALL.map(KeyContext::Pane).to_vec();
    other_panes.retain(|pane| !contexts.contains(pane));

    let first_general = contexts
        .iter()
        .position(|&context| context == KeyContext::Lists);
    let first_general = first_general.unwrap_or(contexts.len());
    contexts.splice(first_general..first_general, other_panes);
    contexts
}

fn add_entry(prose: &mut Prose, keys: &str, style: Style, meaning: &str) {
    let lead = Span::styled(format!("{keys:KEYS_WIDTH$} "), style);
    prose.item(lead, meaning, PLAIN);
}

/// An action, with the context that gives it its meaning.
struct Command {
    context: KeyContext,
    action: Action,
}

/// Opens the palette. It lists the commands that work here, and then those of the other screens.
pub fn palette(app: &mut App) {
    let here = app.key_contexts();
    let mut contexts = here.clone();
    for (context, _) in BINDINGS {
        if !here.contains(context) {
            contexts.push(*context);
        }
    }

    // The keys for moving and those of dialogs are not commands.
    contexts.retain(|context| {
        matches!(
            context,
            KeyContext::Anywhere | KeyContext::Screen(_) | KeyContext::Pane(_)
        )
    });

    let mut items = Vec::new();
    for context in contexts {
        for binding in bindings(context) {
            let action = binding.action;
            if action == Action::Palette {
                continue;
            }

            let note = if here.contains(&context) {
                binding.first_key().to_owned()
            } else {
                format!("{} {}", context.title(), binding.first_key())
            };
            items.push(Item::new(Command { context, action }, binding.help, note));
        }
    }

    app.open(Choice::one("Commands", items, run_command));
}

/// Goes to the context of `command`, and asks for it to be carried out there.
fn run_command(app: &mut App, command: Command) {
    match command.context {
        KeyContext::Screen(screen) if screen != app.screen => app.go(screen),
        KeyContext::Pane(pane) => {
            app.screens.compose.pane = pane;
            app.go(Screen::Compose);
        }
        _ => {}
    }
    app.requested_action = Some(command.action);
}
