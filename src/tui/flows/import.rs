//! Imports a user's file, after a preview of what it would change.
//!
//! A file may leave open how it is to be read. The import then fails, or guesses, with a
//! [`Remedy`], and the user is offered the [`Reading`]s that carry that remedy out.

use std::path::PathBuf;
use std::sync::Arc;

use encoding_rs::{Encoding, WINDOWS_1251, WINDOWS_1252};
use ratatui::text::Span;

use super::briefs;
use crate::catalog::{Catalog, Change, Id, Key, Kind, Remedy};
use crate::formats::summary;
use crate::studio::importing::{self, DecimalMark, Imported, LengthUnit, Options};
use crate::studio::{Error, Note};
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::dialog::{Choice, Item, Page, Prompt, typed_path};
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{GOOD, PLAIN, STRONG, WARN};
use crate::tui::{advice, words};

const MAX_LISTED_CHANGES: usize = 300;

/// A file or folder to import, with what the user has said about how to read it.
#[derive(Clone)]
struct Source {
    path: PathBuf,
    options: Options,
}

/// One way to settle something that a file leaves open.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Decimal(DecimalMark),
    Unit(LengthUnit),
    CodePage(&'static Encoding),
    WithNewGroups,
}

/// Every reading that can be chosen, with its label.
const READINGS: [(Reading, &str); 8] = [
    (
        Reading::Decimal(DecimalMark::Point),
        "The point is the decimal mark: 1,250 is over a thousand",
    ),
    (
        Reading::Decimal(DecimalMark::Comma),
        "The comma is the decimal mark: 1,250 is one and a quarter",
    ),
    (
        Reading::Unit(LengthUnit::Centimetre),
        "Lengths are in centimetres",
    ),
    (
        Reading::Unit(LengthUnit::Millimetre),
        "Lengths are in millimetres",
    ),
    (Reading::Unit(LengthUnit::Inch), "Lengths are in inches"),
    (
        Reading::CodePage(WINDOWS_1251),
        "The text is Cyrillic (Windows-1251)",
    ),
    (
        Reading::CodePage(WINDOWS_1252),
        "The text is Western (Windows-1252)",
    ),
    (
        Reading::WithNewGroups,
        "Create the groups that do not exist yet",
    ),
];

impl Reading {
    fn carries_out(self, remedy: Remedy) -> bool {
        match remedy {
            Remedy::ChooseDecimalMark | Remedy::ChooseOtherDecimalMark => {
                matches!(self, Reading::Decimal(_))
            }
            Remedy::ChooseDecimalComma => self == Reading::Decimal(DecimalMark::Comma),
            Remedy::ChooseLengthUnit | Remedy::ChooseOtherLengthUnit | Remedy::SupplyLengthUnit => {
                matches!(self, Reading::Unit(_))
            }
            Remedy::ChooseEncoding => matches!(self, Reading::CodePage(_)),
            Remedy::AllowNewGroups => self == Reading::WithNewGroups,
            _ => false,
        }
    }

    fn apply(self, options: &mut Options) {
        match self {
            Reading::Decimal(mark) => options.decimal = Some(mark),
            Reading::Unit(unit) => options.unit = Some(unit),
            Reading::CodePage(encoding) => options.encoding = Some(encoding),
            Reading::WithNewGroups => options.new_groups = true,
        }
    }
}

/// The readings that carry out any of `remedies`, as the items of a list.
fn readings_for(remedies: &[Remedy]) -> Vec<Item<Reading>> {
    let mut items = Vec::new();
    for (reading, label) in READINGS {
        if remedies.iter().any(|&remedy| reading.carries_out(remedy)) {
            items.push(Item::new(reading, label, ""));
        }
    }
    items
}

/// Asks for a file or folder to import.
pub fn ask(app: &mut App) {
    let title = "Import which file or folder?";
    let help = "Sheets of components, prices, rules, sizes or colours (CSV, TSV, XLSX); bodies \
                from Seamly2D, Valentina or GarmentCode; GIMP palettes; UVL; or a knowledge base. \
                You see what would change first.";
    ask_for_path(app, title, help, Options::default());
}

/// Asks for a picture of the component or saved variant `key`.
pub fn attach(app: &mut App, key: &Key) {
    let subject = words::record(&app.history.catalog, key);
    let title = format!("A picture of the {subject}");
    ask_for_path(app, &title, "An SVG, PNG or JPEG file.", picture_of(key));
}

/// The options for reading a picture of the component or saved variant `key`.
fn picture_of(key: &Key) -> Options {
    Options {
        component: (key.kind == Kind::Component).then(|| key.id.clone()),
        variant: (key.kind == Kind::Variant).then(|| key.id.clone()),
        ..Options::default()
    }
}

fn ask_for_path(app: &mut App, title: &str, help: &str, options: Options) {
    let prompt = Prompt::new(title, help, "", move |app, text| {
        if text.is_empty() {
            return Err("type the name of a file; Tab lists them".to_owned());
        }
        let path = typed_path(text);
        if matches!(path.try_exists(), Ok(false)) {
            return Err(format!("there is no {}", path.display()));
        }

        let options = options.clone();
        read(app, Source { path, options });
        Ok(())
    });
    app.open(prompt.for_file());
}

/// Reads `source` in the background, and then shows its preview or why it was refused.
fn read(app: &mut App, source: Source) {
    let catalog = Arc::clone(&app.history.catalog);
    let activity = format!("Reading {}", source.path.display());

    app.run_in_background(&activity, move |stop| {
        let preview = importing::preview(&catalog, &source.path, &source.options, stop);
        Ok(move |app: &mut App| match preview {
            Ok(imported) => show_preview(app, source, imported),
            Err(error) => show_refusal(app, source, error),
        })
    });
}

/// The question that settles how `source` is read. `before_reading` runs once it is answered.
fn reading_choice(
    mut source: Source,
    readings: Vec<Item<Reading>>,
    before_reading: fn(&mut App),
) -> Choice<Reading> {
    Choice::one(
        "How is the file to be read?",
        readings,
        move |app, reading| {
            before_reading(app);
            reading.apply(&mut source.options);
            read(app, source);
        },
    )
}

fn show_refusal(app: &mut App, source: Source, error: Error) {
    let remedies = error.remedies();
    let has_subject = source.options.component.is_some() || source.options.variant.is_some();
    if remedies.contains(&Remedy::ChoosePictureSubject) && !has_subject {
        choose_picture_subject(app, source.path);
        return;
    }

    let cause = Prose::of(advice::error_text(error), PLAIN);
    let page = Page::new("Nothing was imported", cause);
    let readings = readings_for(&remedies);
    if readings.is_empty() {
        app.open(page.asking(["read it again", "close"], |app| read(app, source)));
    } else {
        app.open(page.asking(["settle it", "close"], |app| {
            app.open(reading_choice(source, readings, |_| {}));
        }));
    }
}

fn choose_picture_subject(app: &mut App, path: PathBuf) {
    let mut items = Vec::new();
    for kind in [Kind::Variant, Kind::Component] {
        for item in Item::records(&app.history.catalog, kind, |_| false) {
            items.push(item.map(|id| Key { kind, id }));
        }
    }

    let title = "What does the picture show?";
    app.open(Choice::one(title, items, |app, key| {
        let options = picture_of(&key);
        read(app, Source { path, options });
    }));
}

fn show_preview(app: &mut App, source: Source, imported: Imported) {
    let name = importing::short_name(&source.path);
    let text = describe(&imported);
    let remedies: Vec<Remedy> = imported.notes.iter().filter_map(Note::remedy).collect();

    let mut page = if imported.changes.is_empty() {
        Page::new(format!("{name} changes nothing"), text)
    } else {
        let source = source.clone();
        let page = Page::new(format!("Import {name}?"), text);
        page.asking(["import", "cancel"], move |app| {
            commit(app, source, &imported.changes);
        })
    };

    // The preview stays under the list of readings, and closes only once one is chosen.
    if !readings_for(&remedies).is_empty() {
        page = page.offering(Action::ReadAgain, "read it another way", move |app| {
            let readings = readings_for(&remedies);
            app.open(reading_choice(source.clone(), readings, |app| {
                app.dialogs.pop();
            }));
        });
    }
    app.open(page);
}

/// The totals of an import, its notes, and a line for each change.
fn describe(Imported { changes, notes }: &Imported) -> Prose {
    let mut prose = Prose::of(summary::totals(changes, true), STRONG);
    for note in notes {
        prose.item(Span::styled("! ", WARN), advice::note_text(note), WARN);
    }

    prose.gap();
    for change in changes.iter().take(MAX_LISTED_CHANGES) {
        let is_new = change.before.is_none();
        prose.styled(summary::line(change), if is_new { GOOD } else { PLAIN });
    }
    if changes.len() > MAX_LISTED_CHANGES {
        prose.muted(format!("and {} more", changes.len() - MAX_LISTED_CHANGES));
    }
    prose
}

/// Makes the `changes` that the preview of `source` showed, as one step that can be undone.
fn commit(app: &mut App, source: Source, changes: &[Change]) {
    let mut catalog = Catalog::clone(&app.history.catalog);

    // If another terminal has changed one of these records, the preview is no longer true.
    let is_stale = changes
        .iter()
        .any(|change| catalog.get(&change.key) != change.before);
    if is_stale {
        read(app, source);
        return;
    }

    catalog.apply(changes);
    let name = importing::short_name(&source.path);
    let totals = summary::totals(changes, false).to_lowercase();
    app.history
        .back_up_next(importing::backup_occasion(&source.path));
    match app.commit(format!("Imported {name}: {totals}"), catalog) {
        Ok(()) => offer_to_use(app, changes),
        Err(cause) => app.warn(cause),
    }
}

/// A file that brings one brief or one body was most likely imported to be used at once.
fn offer_to_use(app: &mut App, changes: &[Change]) {
    if let Some(brief) = only_new_record(changes, Kind::Brief) {
        ask_to_use(app, "Open the new brief?", brief, briefs::open);
    } else if let Some(body) = only_new_record(changes, Kind::Body)
        && app.open_brief.task().is_some()
    {
        ask_to_use(app, "Design for the new body?", body, briefs::design_for);
    }
}

/// The record of `kind` that `changes` add, if they add exactly one.
fn only_new_record(changes: &[Change], kind: Kind) -> Option<Key> {
    let mut added = changes
        .iter()
        .filter(|change| change.key.kind == kind && change.before.is_none());
    let first = added.next()?;
    added.next().is_none().then(|| first.key.clone())
}

fn ask_to_use(app: &mut App, title: &str, key: Key, on_yes: fn(&mut App, Id)) {
    let record = words::record(&app.history.catalog, &key);
    let text = Prose::of(format!("The {record} is imported."), PLAIN);
    let page = Page::new(title, text);
    app.open(page.asking(["yes", "not now"], move |app| on_yes(app, key.id)));
}
