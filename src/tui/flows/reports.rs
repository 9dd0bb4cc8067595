//! Saves, opens or prints the report of what is on screen.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::catalog::{Id, Kind};
use crate::formats::export::SheetFormat;
use crate::printable::capitalised;
use crate::report::{Format, Paper, Style};
use crate::solve::Stop;
use crate::studio::sheets::{self, Flats, Look, SheetFile};
use crate::studio::{Design, DesignSet, Error, Note, SetKind, documents, exporting};
use crate::tui::action::Screen;
use crate::tui::advice;
use crate::tui::app::{App, Effect, Tone};
use crate::tui::dialog::{Choice, Item, Page, Prompt, typed_path};
use crate::tui::settings::{Settings, View};
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::PLAIN;

/// What a report is about.
#[derive(Clone)]
enum Subject {
    /// It gets a spec sheet.
    Design(Box<Design>),
    /// Its kind decides which document it gets.
    Set(DesignSet),
}

impl Subject {
    /// What is on screen, or why that cannot be reported on yet.
    fn of_screen(app: &App) -> Result<Subject, String> {
        let selected = app.selected_design();
        if selected.is_err() && matches!(app.screen, Screen::Catalog | Screen::Check) {
            return Err("Move to a saved variant to report on it".to_owned());
        }
        let selected = selected?;

        let set = match app.screen {
            Screen::Compare if app.open_brief.search.is_running() => {
                return Err("Still solving: wait, or Esc stops with the best so far".to_owned());
            }
            Screen::Series if app.screens.series.colouring.is_running() => {
                return Err("Still choosing colours".to_owned());
            }
            Screen::Compare => app.screens.compare.designs(),
            Screen::Series => app.screens.series.designs(&app.open_brief),
            Screen::Tradeoff => app.screens.tradeoff.designs(&app.open_brief),
            _ => return Ok(Subject::Design(Box::new(selected))),
        };
        Ok(Subject::Set(set))
    }

    /// What its document is called.
    fn noun(&self) -> &'static str {
        let Subject::Set(set) = self else {
            return "spec sheet";
        };
        match set.kind {
            SetKind::Alternatives => "comparison",
            SetKind::Series { .. } => "line sheet",
            SetKind::Tradeoff { .. } => "trade-off",
        }
    }
}

/// Everything that it takes to write a report, as it was when the user asked.
#[derive(Clone)]
struct Report {
    subject: Subject,
    options: documents::Options,
    settings: Settings,
    /// The usual name of its file, without the extension.
    file_stem: String,
}

/// Where a report goes.
enum Destination {
    File(PathBuf),
    Viewer,
    Printer,
}

impl Report {
    fn of_screen(app: &App) -> Result<Report, String> {
        let subject = Subject::of_screen(app)?;
        let options = documents::Options {
            weights: app.open_brief.task().map(|task| task.brief.ranking.clone()),
            differences_only: app.screens.compare.differences_only,
            ..documents::Options::default()
        };

        let named_after = match &subject {
            Subject::Design(design) if app.screen == Screen::Catalog => &design.saved,
            _ => &app.open_brief.id,
        };
        let name = named_after.as_ref().map_or("saved", Id::as_str);
        let file_stem = format!("{name}-{}", subject.noun().replace(' ', "-"));

        Ok(Report {
            subject,
            options,
            settings: app.settings,
            file_stem,
        })
    }

    /// Has the report written in the background, and says so once it has reached `destination`.
    fn send_to(self, app: &mut App, destination: Destination) {
        let activity = format!("Writing the {}", self.subject.noun());
        write_in_background(app, activity, move || self.deliver(&destination));
    }

    fn deliver(&self, destination: &Destination) -> Result<Written, String> {
        let path = match destination {
            Destination::File(path) => path.clone(),
            Destination::Viewer | Destination::Printer => self.temporary_path()?,
        };
        let notes = self.write(&path).map_err(advice::error_text)?;

        let noun = match SheetFile::of(&path) {
            Ok(_) => "sketches",
            Err(_) => self.subject.noun(),
        };
        let delivered = match destination {
            Destination::File(_) => Ok(format!("Saved the {noun} as {}", path.display())),
            Destination::Viewer => documents::open(&path).map(|()| format!("Opened the {noun}")),
            Destination::Printer => {
                documents::print(&path).map(|()| format!("Sent the {noun} to the printer"))
            }
        };
        match delivered {
            Ok(message) => Ok(Written { message, notes }),
            Err(error) => {
                let cause = advice::error_text(error);
                Err(format!("{cause}. Press r to save the {noun} elsewhere."))
            }
        }
    }

    /// The folder is not removed, since a viewer or a print queue reads the file later.
    fn temporary_path(&self) -> Result<PathBuf, String> {
        let folder = tempfile::Builder::new().prefix("croquis-").tempdir();
        let folder = folder.map_err(|error| format!("cannot make a temporary folder: {error}"))?;
        Ok(folder.keep().join(format!("{}.pdf", self.file_stem)))
    }

    fn write(&self, path: &Path) -> Result<Vec<Note>, Error> {
        // Nothing cancels this stop, so the file is whole even if the user quits at once.
        let stop = Stop::new();
        if SheetFile::of(path).is_ok() {
            self.write_sketches(path, &stop)
        } else {
            self.write_document(path, &stop)
        }
    }

    fn write_sketches(&self, path: &Path, stop: &Stop) -> Result<Vec<Note>, Error> {
        let set = match self.subject.clone() {
            Subject::Design(design) => DesignSet::from(*design),
            Subject::Set(set) => set,
        };
        let sheet = sheets::of_designs(&set, &look_of(self.settings.view), stop)?;
        let file_notes = sheet.write(path, None)?;
        Ok([sheet.notes, file_notes].concat())
    }

    fn write_document(&self, path: &Path, stop: &Stop) -> Result<Vec<Note>, Error> {
        let report = match &self.subject {
            Subject::Design(design) => documents::spec_sheet(design, &self.options, stop)?,
            Subject::Set(set) => documents::of_set(set, &self.options, stop)?,
        };
        let file_notes = documents::write(&report.compose(), path, self.settings.style)?;
        Ok([report.notes, file_notes].concat())
    }
}

/// How a sheet draws what the screen shows in `view`.
fn look_of(view: View) -> Look {
    let flats = match view {
        View::Front => Flats::Fronts,
        View::Flats => Flats::FrontAndBack,
        View::Figure => Flats::None,
    };
    Look {
        figure: view == View::Figure,
        flats,
        ..Look::default()
    }
}

/// What to tell the user about a file that has been written.
struct Written {
    message: String,
    notes: Vec<Note>,
}

impl Written {
    fn tell(self, app: &mut App) {
        if self.notes.is_empty() {
            app.say(Tone::Done, self.message);
            return;
        }

        let mut lines = vec![self.message];
        for note in &self.notes {
            lines.push(capitalised(&advice::note_text(note)));
        }
        app.warn(lines.join("\n"));
    }
}

/// Asks the event loop to run `write` in the background. Quitting waits for it.
fn write_in_background(
    app: &mut App,
    activity: String,
    write: impl FnOnce() -> Result<Written, String> + Send + 'static,
) {
    app.effect = Some(Effect::Files(Box::new(move |app| {
        app.run_in_background(&activity, |_| {
            let written = write()?;
            Ok(|app: &mut App| written.tell(app))
        });
    })));
}

/// Asks where to save the report of the screen, or the catalog's components if they are listed.
pub fn save(app: &mut App) -> Result<(), String> {
    if app.screen == Screen::Catalog && app.screens.catalog.kind() == Kind::Component {
        save_components(app);
        return Ok(());
    }

    let report = Report::of_screen(app)?;
    let question = FileQuestion {
        noun: report.subject.noun(),
        help: "The extension picks the format: .pdf .html .md .csv .xlsx .txt, or .svg .png for \
               the sketches alone.",
        usual_name: format!("{}.pdf", report.file_stem),
        format_of: check_report_format,
    };
    question.ask(app, |app, path, ()| {
        report.send_to(app, Destination::File(path))
    });
    Ok(())
}

fn check_report_format(path: &Path) -> Result<(), String> {
    if SheetFile::of(path).is_err() {
        Format::of(path).map_err(advice::error_text)?;
    }
    Ok(())
}

fn save_components(app: &mut App) {
    let question = FileQuestion {
        noun: "components",
        help: "A sheet to edit and bring back with i: .xlsx, .csv or .tsv.",
        usual_name: "components.xlsx".to_owned(),
        format_of: sheet_format,
    };
    question.ask(app, write_components);
}

fn sheet_format(path: &Path) -> Result<SheetFormat, String> {
    let extension = path.extension().and_then(|extension| extension.to_str());
    let format = extension.and_then(SheetFormat::of_extension);
    format.ok_or_else(|| "a sheet's name ends in .xlsx, .csv or .tsv".to_owned())
}

fn write_components(app: &mut App, path: PathBuf, format: SheetFormat) {
    let catalog = Arc::clone(&app.history.catalog);
    write_in_background(app, "Writing the sheet".to_owned(), move || {
        exporting::as_sheet(&catalog, format, &path).map_err(advice::error_text)?;
        Ok(Written {
            message: format!("Saved the components as {}", path.display()),
            notes: Vec::new(),
        })
    });
}

/// Opens the report of the screen in the system's viewer.
pub fn open(app: &mut App) -> Result<(), String> {
    Report::of_screen(app)?.send_to(app, Destination::Viewer);
    Ok(())
}

/// Asks whether to print the report of the screen.
pub fn print(app: &mut App) -> Result<(), String> {
    let report = Report::of_screen(app)?;
    let title = format!("Print the {}?", report.subject.noun());
    let pages = describe(app.settings.style);
    let text = format!("It goes to the default printer: {pages}. O changes that.");

    let page = Page::new(title, Prose::of(text, PLAIN));
    app.open(page.asking(["print", "cancel"], |app| {
        report.send_to(app, Destination::Printer);
    }));
    Ok(())
}

/// Asks for the paper of reports, and whether they are in colour.
pub fn choose_page_style(app: &mut App) {
    let mut items = Vec::new();
    for paper in [Paper::A4, Paper::Letter] {
        for mono in [false, true] {
            let style = Style { paper, mono };
            items.push(Item::new(style, describe(style), "").ticked(style == app.settings.style));
        }
    }

    app.open(Choice::one("Pages of reports", items, |app, style| {
        app.settings.style = style;
        app.say(Tone::Done, format!("Reports are {}", describe(style)));
    }));
}

fn describe(Style { paper, mono }: Style) -> String {
    let paper = if paper == Paper::Letter {
        "Letter"
    } else {
        "A4"
    };
    let ink = if mono { "black and white" } else { "in colour" };
    format!("{paper}, {ink}")
}

/// The question of where to save a file, whose extension names a format of type `F`.
struct FileQuestion<F> {
    /// What is being saved.
    noun: &'static str,
    help: &'static str,
    /// It is offered, and completes an answer that is only a folder or has no extension.
    usual_name: String,
    format_of: fn(&Path) -> Result<F, String>,
}

impl<F: 'static> FileQuestion<F> {
    /// Calls `save` with the answer. It asks first if that would overwrite a file.
    fn ask(self, app: &mut App, save: impl FnOnce(&mut App, PathBuf, F) + Clone + 'static) {
        let title = format!("Save the {} as", self.noun);
        let prompt = Prompt::new(
            title,
            self.help,
            self.usual_name.clone(),
            move |app, text| {
                let path = self.completed_path(text)?;
                let format = (self.format_of)(&path)?;
                check_folder_exists(&path)?;

                let save = save.clone();
                if path.exists() {
                    let text = Prose::of(format!("{} exists already.", path.display()), PLAIN);
                    let page = Page::new("Overwrite the file?", text);
                    app.open(page.asking(["overwrite", "keep it"], |app| save(app, path, format)));
                } else {
                    save(app, path, format);
                }
                Ok(())
            },
        );
        app.open(prompt.for_file());
    }

    fn completed_path(&self, text: &str) -> Result<PathBuf, String> {
        let usual = Path::new(&self.usual_name);
        let mut path = typed_path(text);
        if path.is_dir() {
            path.push(usual);
        }

        if path.file_name().is_none() {
            return Err("type the name of a file".to_owned());
        }
        if path.extension().is_none() {
            path.set_extension(usual.extension().unwrap_or_default());
        }
        Ok(path)
    }
}

fn check_folder_exists(path: &Path) -> Result<(), String> {
    // A bare file name has an empty parent, which stands for the current folder.
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() && !folder.is_dir() => {
            Err(format!("there is no folder {}", folder.display()))
        }
        _ => Ok(()),
    }
}
