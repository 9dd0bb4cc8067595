//! The report of what is on screen: saved, opened or printed.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::catalog::{Amount, Amounts, Catalog, Id, Kind};
use crate::design::quality::{Comparison, MOST_COMPARED};
use crate::formats::export::{SheetFormat, components_sheet};
use crate::formats::write_file;
use crate::model::{Figure, Variant};
use crate::report::{self, Format, Paper, Style};
use crate::sketch::Sketch;
use crate::tui::action::Screen;
use crate::tui::app::{App, Effect, Tone};
use crate::tui::dialog::{Choice, Item, Page, Prompt, typed_path};
use crate::tui::flows::Settings;
use crate::tui::flows::variants::full_name;
use crate::tui::open_brief::Piece;
use crate::tui::preview::Subject;
use crate::tui::screens::{series, tradeoff};
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::PLAIN;

const PNG_PIXELS: u32 = 2400;

#[derive(Clone)]
enum Sort {
    SpecSheet,
    /// With the least total penalty that a series could have.
    LineSheet(Option<Amount>),
    Comparison {
        weights: Amounts,
        differences_only: bool,
        /// The trade-off that its variants are points of.
        front: Option<(Vec<Variant>, [Figure; 2])>,
    },
}

#[derive(Clone)]
struct Report {
    sort: Sort,
    pieces: Vec<Piece>,
    /// The name of its file, without the extension.
    stem: String,
    settings: Settings,
}

enum Delivery {
    Save(PathBuf),
    Open,
    Print,
}

impl Report {
    fn of_screen(app: &App) -> Result<Report, String> {
        let piece = match app.screen {
            Screen::Catalog | Screen::Check => app
                .piece()
                .map_err(|_| "Move to a saved variant to report on it")?,
            _ => app.piece()?,
        };
        let (compare, weights) = (&app.screens.compare, piece.task.brief.ranking.clone());
        let weights = app
            .open_brief
            .task()
            .map_or(weights, |task| task.brief.ranking.clone());
        let differences_only = compare.differences_only;
        let comparison = |front| Sort::Comparison {
            weights,
            differences_only,
            front,
        };
        let (sort, pieces) = match app.screen {
            Screen::Compare if app.open_brief.search.is_running() => {
                return Err("Still solving: wait, or Esc stops with the best so far".to_owned());
            }
            Screen::Compare => {
                let profiles = compare
                    .work
                    .value()
                    .into_iter()
                    .flat_map(|shown| &shown.profiles);
                (comparison(None), profiles.map(Piece::from).collect())
            }
            Screen::Series if series::is_colouring(app) => {
                return Err("Still choosing colours".to_owned());
            }
            Screen::Series => (
                Sort::LineSheet(app.screens.series.work.value().map(|answer| answer.bound)),
                series::pieces(app),
            ),
            Screen::Tradeoff => {
                let points = tradeoff::pieces(app);
                let front = points.iter().map(|point| point.variant.clone()).collect();
                let figures = app.screens.tradeoff.figures(&piece.task);
                (
                    comparison(figures.map(|figures| (front, figures))),
                    spread(points),
                )
            }
            _ => (
                Sort::SpecSheet,
                vec![Piece {
                    name: full_name(app, &piece),
                    ..piece.clone()
                }],
            ),
        };
        let subject = piece
            .saved
            .as_ref()
            .filter(|_| app.screen == Screen::Catalog)
            .or(app.open_brief.id.as_ref());
        let mut report = Report {
            sort,
            pieces,
            stem: String::new(),
            settings: app.settings,
        };
        report.stem = format!(
            "{}-{}",
            subject.map_or("saved", Id::as_str),
            report.noun().replace(' ', "-")
        );
        Ok(report)
    }

    fn noun(&self) -> &'static str {
        match self.sort {
            Sort::SpecSheet => "spec sheet",
            Sort::LineSheet(_) => "line sheet",
            Sort::Comparison { front: None, .. } => "comparison",
            Sort::Comparison { .. } => "trade-off",
        }
    }

    /// Gives what the file cannot show, if anything.
    fn write(&self, path: &Path, catalog: &Catalog) -> Result<Option<String>, String> {
        if let Some(is_svg) = sketch_format(path) {
            let sketch = |piece: &Piece| {
                Ok((
                    piece.name.clone(),
                    Subject::of(piece).sketch(catalog, self.settings.view, 1.4)?,
                ))
            };
            let cells = self
                .pieces
                .iter()
                .map(sketch)
                .collect::<Result<_, crate::sketch::NothingToDraw>>();
            let sheet = Sketch::sheet(
                cells.map_err(|error| error.to_string())?,
                self.pieces.len().min(4),
            );
            let bytes = if is_svg {
                Ok(sheet.svg().into_bytes())
            } else {
                sheet.png(PNG_PIXELS, PNG_PIXELS)
            };
            write_file(path, &bytes.map_err(|error| error.to_string())?).map_err(|m| m.cause())?;
            return Ok(None);
        }
        let mut profiles = self
            .pieces
            .iter()
            .map(Piece::profile)
            .collect::<Result<Vec<_>, _>>()?;
        let usual = match self.sort {
            Sort::SpecSheet => report::USUAL_COLOURWAYS,
            Sort::Comparison { .. } => 1,
            Sort::LineSheet(_) => 0,
        };
        for profile in profiles
            .iter_mut()
            .filter(|profile| profile.colourways.is_empty())
        {
            let (task, variant) = (&profile.task, std::slice::from_ref(&profile.variant));
            // Colour rules that cannot be kept are for the Colours screen to explain.
            let count = report::unasked(task, usual);
            profile.colourways = report::colourways(task, variant, count).unwrap_or_default();
        }
        let document = match &self.sort {
            Sort::SpecSheet => {
                report::spec_sheet(profiles.first().ok_or("there is no variant")?, &[])
            }
            Sort::LineSheet(bound) => report::line_sheet(&profiles, *bound),
            Sort::Comparison {
                weights,
                differences_only,
                front,
            } => {
                let comparison =
                    Comparison::new(profiles, weights).map_err(|mistake| mistake.cause())?;
                match front {
                    Some((front, figures)) => {
                        report::tradeoff(front, *figures, &comparison, *differences_only)
                    }
                    None => report::comparison(&comparison, *differences_only),
                }
            }
        };
        document
            .save(path, self.settings.style)
            .map_err(|mistake| mistake.cause())?;
        Ok(Format::of(path)
            .ok()
            .and_then(|format| document.shortfall(format)))
    }

    fn order(self, app: &mut App, delivery: Delivery) {
        app.effect = Some(Effect::Files(Box::new(|app| self.deliver(app, delivery))));
    }

    fn deliver(self, app: &mut App, delivery: Delivery) {
        let (noun, catalog) = (self.noun(), Arc::clone(&app.history.catalog));
        app.run_in_background(&format!("Writing the {noun}"), move |_| {
            let path = match &delivery {
                Delivery::Save(path) => path.clone(),
                // The viewer or the print queue reads it after this program has let go of it.
                Delivery::Open | Delivery::Print => {
                    let folder = tempfile::Builder::new().prefix("croquis-").tempdir();
                    let folder = folder
                        .map_err(|error| format!("cannot make a temporary folder: {error}"))?;
                    folder.keep().join(format!("{}.pdf", self.stem))
                }
            };
            let shortfall = self.write(&path, &catalog)?;
            let said = match delivery {
                Delivery::Save(_) => Ok(format!("Saved the {noun} as {}", path.display())),
                Delivery::Open => report::open(&path).map(|()| format!("Opened the {noun}")),
                Delivery::Print => {
                    report::print(&path).map(|()| format!("Sent the {noun} to the printer"))
                }
            };
            let said = said.map_err(|mistake| {
                format!("{}. Press r to save the {noun} elsewhere.", mistake.cause())
            })?;
            Ok(move |app: &mut App| match shortfall {
                Some(shortfall) => app.warn(format!("{said}, but {shortfall}")),
                None => app.say(Tone::Done, said),
            })
        });
    }
}

/// For a picture's file, whether it is an SVG.
fn sketch_format(path: &Path) -> Option<bool> {
    let extension = path.extension()?.to_str()?.to_lowercase();
    matches!(extension.as_str(), "svg" | "png").then_some(extension == "svg")
}

/// As many as a comparison holds, from the first to the last.
fn spread(pieces: Vec<Piece>) -> Vec<Piece> {
    let last = pieces.len().saturating_sub(1);
    let is_taken =
        |index: usize| (0..MOST_COMPARED).any(|slot| slot * last / (MOST_COMPARED - 1) == index);
    pieces
        .into_iter()
        .enumerate()
        .filter(|(index, _)| is_taken(*index))
        .map(|(_, piece)| piece)
        .collect()
}

fn with_report(app: &mut App, then: impl FnOnce(&mut App, Report)) {
    match Report::of_screen(app) {
        Ok(report) => then(app, report),
        Err(cause) => app.warn(cause),
    }
}

/// Asks where to save `what`, and again before a file is overwritten. `offer` lends its parts to
/// a name that lacks them, and `check` gives what goes with a name's extension.
fn ask_for_file<T: 'static>(
    app: &mut App,
    [what, help, offer]: [&str; 3],
    check: fn(&Path) -> Result<T, String>,
    save: impl FnOnce(&mut App, PathBuf, T) + Clone + 'static,
) {
    let usual = PathBuf::from(offer);
    let prompt = Prompt::new(
        format!("Save the {what} as"),
        help,
        offer,
        move |app, text| {
            let (mut path, save) = (typed_path(text), save.clone());
            if path.is_dir() {
                path.push(&usual);
            }
            if path.extension().is_none()
                && !path.set_extension(usual.extension().unwrap_or_default())
            {
                return Err("type the name of a file".to_owned());
            }
            let format = check(&path)?;
            match path
                .parent()
                .filter(|folder| !folder.as_os_str().is_empty())
            {
                Some(folder) if !folder.is_dir() => {
                    return Err(format!("there is no folder {}", folder.display()));
                }
                _ if path.exists() => {
                    let text = Prose::of(format!("{} exists already.", path.display()), PLAIN);
                    let page = Page::new("Overwrite the file?", text);
                    app.open(
                        page.asking(["overwrite", "keep it"], move |app| save(app, path, format)),
                    );
                }
                _ => save(app, path, format),
            }
            Ok(())
        },
    );
    app.open(prompt.for_file());
}

pub fn save(app: &mut App) {
    if app.screen == Screen::Catalog && app.screens.catalog.kind() == Kind::Component {
        return save_components(app);
    }
    with_report(app, |app, report| {
        let help = "The extension picks the format: .pdf .html .md .csv .xlsx .txt, or .svg .png \
                    for the sketches alone.";
        let check = |path: &Path| match sketch_format(path) {
            Some(_) => Ok(()),
            None => Format::of(path)
                .map(drop)
                .map_err(|mistake| mistake.cause()),
        };
        let words = [report.noun(), help, &format!("{}.pdf", report.stem)];
        ask_for_file(app, words, check, |app, path, ()| {
            report.order(app, Delivery::Save(path))
        });
    });
}

fn save_components(app: &mut App) {
    let help = "A sheet to edit and bring back with i: .xlsx, .csv or .tsv.";
    let check = |path: &Path| {
        let format = path
            .extension()
            .and_then(|own| SheetFormat::of_extension(own.to_str()?));
        format.ok_or_else(|| "a sheet's name ends in .xlsx, .csv or .tsv".to_owned())
    };
    ask_for_file(
        app,
        ["components", help, "components.xlsx"],
        check,
        |app, path, format| {
            let catalog = Arc::clone(&app.history.catalog);
            let write = move |_: &_| {
                let written =
                    components_sheet(&catalog, format).and_then(|all| write_file(&path, &all));
                written.map_err(|mistake| mistake.cause())?;
                let said = format!("Saved the components as {}", path.display());
                Ok(|app: &mut App| app.say(Tone::Done, said))
            };
            app.effect = Some(Effect::Files(Box::new(|app| {
                app.run_in_background("Writing the sheet", write)
            })));
        },
    );
}

pub fn open(app: &mut App) {
    with_report(app, |app, report| report.order(app, Delivery::Open));
}

pub fn print(app: &mut App) {
    with_report(app, |app, report| {
        let text = format!(
            "It goes to the default printer: {}. O changes that.",
            describe(app.settings.style)
        );
        let page = Page::new(
            format!("Print the {}?", report.noun()),
            Prose::of(text, PLAIN),
        );
        app.open(page.asking(["print", "cancel"], |app| {
            report.order(app, Delivery::Print)
        }));
    });
}

fn describe(Style { paper, mono }: Style) -> String {
    let paper = if paper == Paper::Letter {
        "Letter"
    } else {
        "A4"
    };
    format!(
        "{paper}, {}",
        if mono { "black and white" } else { "in colour" }
    )
}

pub fn set_up(app: &mut App) {
    let styles = [Paper::A4, Paper::Letter]
        .into_iter()
        .flat_map(|paper| [false, true].map(|mono| Style { paper, mono }));
    let items = styles
        .map(|style| Item::new(style, describe(style), "").ticked(style == app.settings.style));
    let items = items.collect();
    app.open(Choice::one("Pages of reports", items, |app, style| {
        app.settings.style = style;
        app.say(Tone::Done, format!("Reports are {}", describe(style)));
    }));
}
