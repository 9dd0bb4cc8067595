//! Users' own files, with a preview of what they would change.

use std::path::PathBuf;
use std::sync::Arc;

use ratatui::text::Span;

use super::briefs;
use crate::catalog::{Catalog, Change, Id, Key, Kind};
use crate::formats::import::{self, DecimalMark, LengthUnit, Options};
use crate::formats::summary;
use crate::tui::app::App;
use crate::tui::dialog::{Choice, Item, Page, Prompt, typed_path};
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{GOOD, PLAIN, STRONG, WARN};
use crate::tui::words;

const MOST_LISTED: usize = 300;

/// The flag that an error names, and an answer to it.
type Answer = (&'static str, &'static str, fn(&mut Options));

const ANSWERS: [Answer; 8] = [
    (
        "--decimal",
        "The point is the decimal mark: 1,250 is over a thousand",
        |o| o.decimal = Some(DecimalMark::Point),
    ),
    (
        "--decimal",
        "The comma is the decimal mark: 1,250 is one and a quarter",
        |o| o.decimal = Some(DecimalMark::Comma),
    ),
    ("--unit", "Lengths are in centimetres", |o| {
        o.unit = Some(LengthUnit::Centimetre)
    }),
    ("--unit", "Lengths are in millimetres", |o| {
        o.unit = Some(LengthUnit::Millimetre)
    }),
    ("--unit", "Lengths are in inches", |o| {
        o.unit = Some(LengthUnit::Inch)
    }),
    ("--encoding", "The text is Cyrillic (Windows-1251)", |o| {
        o.encoding = Some(encoding_rs::WINDOWS_1251)
    }),
    ("--encoding", "The text is Western (Windows-1252)", |o| {
        o.encoding = Some(encoding_rs::WINDOWS_1252)
    }),
    (
        "--new-groups",
        "Create the groups that do not exist yet",
        |o| o.new_groups = true,
    ),
];

fn ask_for(app: &mut App, title: String, help: &str, options: Options) {
    let prompt = Prompt::new(title, help, "", move |app, text| {
        let path = typed_path(text);
        match path.try_exists() {
            _ if text.is_empty() => {
                return Err("type the name of a file; Tab lists them".to_owned());
            }
            Ok(false) => return Err(format!("there is no {}", path.display())),
            _ => read(app, path, options.clone()),
        }
        Ok(())
    });
    app.open(prompt.for_file());
}

pub fn ask(app: &mut App) {
    let help = "Sheets of components, prices, rules, sizes or colours (CSV, TSV, XLSX); bodies \
                from Seamly2D, Valentina or GarmentCode; GIMP palettes; UVL; or a knowledge base. \
                You see what would change first.";
    ask_for(
        app,
        "Import which file or folder?".to_owned(),
        help,
        Options::default(),
    );
}

/// Asks for a picture of the component or saved variant `key`.
pub fn attach(app: &mut App, key: Key) {
    let title = format!(
        "A picture of the {}",
        words::record(&app.history.catalog, &key)
    );
    ask_for(app, title, "An SVG, PNG or JPEG file.", showing(key));
}

fn showing(Key { kind, id }: Key) -> Options {
    let id = |wanted| (kind == wanted).then(|| id.clone());
    Options {
        component: id(Kind::Component),
        variant: id(Kind::Variant),
        ..Options::default()
    }
}

fn read(app: &mut App, path: PathBuf, options: Options) {
    let catalog = Arc::clone(&app.history.catalog);
    app.run_in_background(&format!("Reading {}", path.display()), move |_| {
        let read = import::read(&path, &options, &catalog);
        let read = read.map(|read| (catalog.changes_to(&read.catalog), read.notes));
        Ok(move |app: &mut App| match read {
            Ok((changes, notes)) => {
                let prose = preview(&changes, &notes);
                confirm(app, prose, changes, path, options);
            }
            Err(mistakes) => refuse(app, &mistakes.to_string(), path, options),
        })
    });
}

fn refuse(app: &mut App, cause: &str, path: PathBuf, options: Options) {
    if cause.contains("--component") && options.component.is_none() && options.variant.is_none() {
        let catalog = &app.history.catalog;
        let of = |kind| {
            Item::records(catalog, kind, |_| false)
                .into_iter()
                .map(move |item| item.map(|id| Key { kind, id }))
        };
        let items = of(Kind::Variant).chain(of(Kind::Component)).collect();
        return app.open(Choice::one(
            "What does the picture show?",
            items,
            |app, key| read(app, path, showing(key)),
        ));
    }
    let answers = ANSWERS
        .into_iter()
        .filter(|(flag, ..)| cause.contains(flag));
    let answers: Vec<_> = answers
        .map(|(_, label, answer)| Item::new(answer, label, ""))
        .collect();
    let page = Page::new("Nothing was imported", Prose::of(cause, PLAIN));
    app.open(match answers.is_empty() {
        true => page.asking(["read it again", "close"], |app| read(app, path, options)),
        false => page.asking(["settle it", "close"], |app| {
            app.open(Choice::one(
                "How is the file to be read?",
                answers,
                |app, answer| {
                    let mut options = options;
                    answer(&mut options);
                    read(app, path, options);
                },
            ));
        }),
    });
}

fn confirm(app: &mut App, prose: Prose, changes: Vec<Change>, path: PathBuf, options: Options) {
    let name = path
        .file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned();
    if changes.is_empty() {
        return app.open(Page::new(format!("{name} changes nothing"), prose));
    }
    app.open(Page::new(format!("Import {name}?"), prose).asking(
        ["import", "cancel"],
        move |app| {
            let mut catalog = Catalog::clone(&app.history.catalog);
            if changes
                .iter()
                .any(|change| catalog.get(&change.key) != change.before)
            {
                // Another terminal has changed what the preview showed.
                return read(app, path, options);
            }
            catalog.apply(&changes);
            app.history.back_up_next(format!("importing {name}"));
            let said = format!(
                "Imported {name}: {}",
                summary::totals(&changes, false).to_lowercase()
            );
            match app.commit(said, catalog) {
                Ok(()) => offer_new(app, &changes),
                Err(cause) => app.warn(cause),
            }
        },
    ));
}

/// A file that brings one brief or one body was most likely imported to be used at once.
fn offer_new(app: &mut App, changes: &[Change]) {
    let only = |kind| {
        let mut new = changes
            .iter()
            .filter(|c| c.key.kind == kind && c.before.is_none());
        new.next()
            .filter(|_| new.next().is_none())
            .map(|change| change.key.clone())
    };
    let body = || only(Kind::Body).filter(|_| app.open_brief.task().is_some());
    let Some(key) = only(Kind::Brief).or_else(body) else {
        return;
    };
    let text = format!(
        "The {} is imported.",
        words::record(&app.history.catalog, &key)
    );
    let (title, take): (_, fn(&mut App, Id)) = match key.kind {
        Kind::Brief => ("Open the new brief?", briefs::open),
        _ => ("Design for the new body?", briefs::design_for),
    };
    let page = Page::new(title, Prose::of(text, PLAIN));
    app.open(page.asking(["yes", "not now"], move |app| take(app, key.id)));
}

fn preview(changes: &[Change], notes: &[crate::catalog::FileNote]) -> Prose {
    let mut prose = Prose::of(summary::totals(changes, true), STRONG);
    notes
        .iter()
        .for_each(|note| _ = prose.item(Span::styled("! ", WARN), note.to_string(), WARN));
    prose.gap();
    for change in changes.iter().take(MOST_LISTED) {
        prose.styled(
            summary::line(change),
            if change.before.is_none() { GOOD } else { PLAIN },
        );
    }
    if changes.len() > MOST_LISTED {
        prose.muted(format!("and {} more", changes.len() - MOST_LISTED));
    }
    prose
}
