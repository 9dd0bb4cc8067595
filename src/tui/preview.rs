//! Which sketch shows a variant or a record.

use std::hash::Hash;
use std::sync::Arc;

use ratatui::layout::{Margin, Rect};

use super::app::App;
use super::ui::prose::Prose;
use super::ui::sketch_cache::Art;
use super::ui::{Ui, theme};
use super::words::titles;
use crate::catalog::colourway::Colourway;
use crate::catalog::{Catalog, ComponentName, Id, Key, Kind, Picture, Record, choice};
use crate::model::{Task, Variant};
use crate::sketch::{self, Design, NothingToDraw, Sketch};

/// In fewer rows a small part cannot be made out on its whole garment.
const WHOLE_GARMENT_ROWS: u16 = 20;

choice! {
    /// How a variant is drawn.
    pub enum View {
        Front = "front",
        Flats = "front and back",
        Figure = "figure",
    }
}

impl View {
    pub fn after(self, steps: usize) -> View {
        View::ALL[(self as usize + steps) % View::ALL.len()]
    }
}

/// Garments to draw.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    garments: &'a [Id],
    components: &'a [ComponentName],
    body: Option<&'a Id>,
    pub colourway: Option<&'a Colourway>,
    pub highlight: Option<&'a ComponentName>,
    /// What its neighbours on the screen have too.
    common: &'a [ComponentName],
}

impl<'a> Subject<'a> {
    pub fn new(task: &'a Task, variant: &'a Variant, colourway: Option<&'a Colourway>) -> Self {
        let (garments, body) = (&task.brief.garments, task.brief.body.as_ref());
        Subject {
            colourway,
            ..Subject::plain(garments, &variant.components, body)
        }
    }

    fn plain(garments: &'a [Id], components: &'a [ComponentName], body: Option<&'a Id>) -> Self {
        Subject {
            garments,
            components,
            body,
            colourway: None,
            highlight: None,
            common: &[],
        }
    }

    /// Where a list stands for the sketch, it leaves out what is `common` to all beside it.
    pub fn beside(self, common: &'a [ComponentName]) -> Self {
        Subject { common, ..self }
    }

    /// Laid out to be as large as it can in a frame that is `aspect` times as wide as it is high.
    fn sketch(self, catalog: &Catalog, view: View, aspect: f64) -> Result<Sketch, NothingToDraw> {
        let colours = self.colourway.map(|colourway| colourway.looks(catalog));
        let body = self
            .body
            .and_then(|id| catalog.bodies.get(id))
            .map(AsRef::as_ref);
        let design = Design::new(catalog, self.garments, self.components);
        let design = design
            .body(body)
            .colours(colours.as_ref())
            .highlight(self.highlight);
        let sides: &[_] = match view {
            View::Figure => return design.figure(),
            View::Front if aspect < 1.0 => return design.together(sketch::View::Front),
            View::Front => &[sketch::View::Front],
            View::Flats => &sketch::View::BOTH,
        };
        let flats = design.flat_cells(sides);
        let scale = |sheet: &Sketch| (aspect / sheet.size().0).min(1.0 / sheet.size().1);
        let even = (1..=flats.len()).filter(|&columns| flats.len().is_multiple_of(columns));
        let sheets = even.map(|columns| Sketch::sheet(flats.clone(), columns));
        sheets
            .max_by(|a, b| scale(a).total_cmp(&scale(b)))
            .map_or_else(|| design.flats(), Ok)
    }

    pub fn draw(self, ui: &mut Ui<'_>, area: Rect, app: &App) {
        self.draw_in(
            ui,
            area,
            &app.history.catalog,
            app.history.knowledge_revision,
            app.settings.view,
        );
    }

    /// From `catalog`, which `version` stands for.
    fn draw_in(
        self,
        ui: &mut Ui<'_>,
        area: Rect,
        catalog: &Arc<Catalog>,
        version: impl Hash,
        view: View,
    ) {
        if catalog.blocks.is_empty() {
            return self.list(ui, area, catalog);
        }
        let (catalog, colourway) = (Arc::clone(catalog), self.colourway.cloned());
        let lists = (self.garments.to_vec(), self.components.to_vec());
        let (body, highlight) = (self.body.cloned(), self.highlight.cloned());
        let colours = format!("{colourway:?}");
        let key = (
            version,
            self.garments,
            self.components,
            self.body,
            self.highlight,
            colours,
            view,
        );
        ui.art(area, key, move || {
            let (garments, components) = (&lists.0, &lists.1);
            let (body, colourway, highlight) =
                (body.as_ref(), colourway.as_ref(), highlight.as_ref());
            let subject = Subject {
                colourway,
                highlight,
                ..Subject::plain(garments, components, body)
            };
            let sketch = subject
                .sketch(&catalog, view, aspect(area))
                .map_err(|e| e.to_string());
            sketch.map(if colourway.is_some() || view == View::Figure {
                Art::Coloured
            } else {
                Art::Lines
            })
        });
    }

    /// What stands for the sketch in a knowledge base that has no drawings.
    fn list(self, ui: &mut Ui<'_>, area: Rect, catalog: &Catalog) {
        let mut prose = Prose::default();
        let common: std::collections::HashSet<_> = self.common.iter().collect();
        for garment in self.garments {
            let own = self
                .components
                .iter()
                .filter(|name| name.garment == *garment);
            let own = own.filter(|name| !common.contains(name));
            let own = own
                .take(area.area() as usize / 2)
                .map(|name| &name.component);
            prose.heading(catalog.title(Kind::Assortment, garment));
            prose.plain(titles(catalog, Kind::Component, own));
        }
        ui.prose(area.inner(Margin::new(0, 1)), &prose);
    }
}

/// A cell is about twice as high as it is wide.
fn aspect(area: Rect) -> f64 {
    f64::from(area.width) / f64::from(area.height.max(1)) / 2.0
}

/// Whether records of this kind have a preview.
pub fn is_drawn(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Component | Drawing | Variant | Kernel | Picture | Measure | Body | Colour | Palette
    )
}

/// The user's own pictures of a component or a saved variant.
pub fn pictures<'a>(catalog: &'a Catalog, key: &Key) -> Vec<(&'a Id, &'a Picture)> {
    let shows = |id: &Id, picture: &Picture| match key.kind {
        Kind::Component => picture.component.as_ref() == Some(&key.id),
        Kind::Variant => picture.variant.as_ref() == Some(&key.id),
        Kind::Picture => *id == key.id,
        _ => false,
    };
    catalog
        .pictures
        .iter()
        .map(|(id, picture)| (id, &**picture))
        .filter(|(id, p)| shows(id, p))
        .collect()
}

/// The assortments that offer the component `id`, those in `first` first.
fn wearers<'a>(catalog: &'a Catalog, id: &Id, first: &[Id]) -> Vec<&'a Id> {
    let offers = |garment: &&Id| {
        catalog.assortments[*garment]
            .groups
            .iter()
            .any(|group| **group == *id.group())
            && catalog
                .components
                .get(id)
                .is_some_and(|component| component.is_offered_on(garment))
    };
    let mut garments: Vec<_> = catalog.assortments.keys().filter(offers).collect();
    garments.sort_by_key(|garment| !first.contains(garment));
    garments
}

/// Draws the record `key` of `catalog`, which `version` stands for. Each `turn` gives another view
/// of it. Returns a caption.
pub fn record(
    ui: &mut Ui<'_>,
    area: Rect,
    catalog: &Arc<Catalog>,
    version: impl Hash,
    key: &Key,
    turn: usize,
    app: &App,
) -> String {
    let brief = app.open_brief.task().map(|task| &task.brief);
    let body = brief.and_then(|brief| brief.body.as_ref());
    let garments = wearers(catalog, &key.id, brief.map_or(&[], |brief| &brief.garments));
    let views = match key.kind {
        Kind::Component | Kind::Drawing => garments.len(),
        Kind::Variant | Kind::Kernel => View::ALL.len(),
        Kind::Picture => 0,
        _ => 1,
    };
    let pictures = pictures(catalog, key);
    let turn = turn % (views + pictures.len()).max(1);
    let identity = (version, key, turn, body, &garments);
    let Some(turn) = turn.checked_sub(pictures.len()) else {
        let (id, file) = (pictures[turn].0, Arc::clone(&pictures[turn].1.file));
        ui.art(area, identity, || Ok(Art::Picture(file)));
        return catalog.title(Kind::Picture, id).to_owned();
    };
    let mut show_garments = |components: &[ComponentName], body, colourway| {
        let all: indexmap::IndexSet<_> =
            components.iter().map(|name| name.garment.clone()).collect();
        let (garments, view) = (&Vec::from_iter(all), app.settings.view.after(turn));
        let subject = Subject {
            colourway,
            ..Subject::plain(garments, components, body)
        };
        subject.draw_in(ui, area, catalog, &identity, view);
        view.word().to_owned()
    };
    match catalog.get(key) {
        Some(Record::Variant(saved)) => {
            let body = saved.terms.as_ref().and_then(|terms| terms.body.as_ref());
            return show_garments(&saved.components, body, saved.colourways.first());
        }
        Some(Record::Kernel(kernel)) => return show_garments(&kernel.components, body, None),
        Some(Record::Colour(_)) => swatches(ui, area, catalog, std::slice::from_ref(&key.id)),
        Some(Record::Palette(palette)) => swatches(ui, area, catalog, &palette.colours),
        _ => {
            let garment = garments.get(turn).copied();
            let own = (
                Arc::clone(catalog),
                key.clone(),
                garment.cloned(),
                body.cloned(),
            );
            ui.art(area, identity, move || {
                let (catalog, key, garment, body) = own;
                diagram(&catalog, &key, garment, body, area.height).map(Art::Lines)
            });
            return garment
                .map_or("", |id| catalog.title(Kind::Assortment, id))
                .to_owned();
        }
    }
    String::new()
}

/// A body, a measure, or a component on `garment`, for so many `rows`.
fn diagram(
    catalog: &Catalog,
    key: &Key,
    garment: Option<Id>,
    body: Option<Id>,
    rows: u16,
) -> Result<Sketch, String> {
    let body = if key.kind == Kind::Body {
        Some(&key.id)
    } else {
        body.as_ref()
    };
    let body = body
        .and_then(|id| catalog.bodies.get(id))
        .map(AsRef::as_ref);
    let drawn = match key.kind {
        Kind::Body => sketch::bare_figure(catalog, body),
        Kind::Measure => sketch::measure_diagram(catalog, &key.id, body),
        _ => {
            let garment = garment.ok_or("no garment to show it on")?;
            let name = ComponentName {
                garment,
                component: key.id.clone(),
            };
            let whole = Design::showing(catalog, &name).body(body).preview();
            let is_near = key.kind == Kind::Drawing || rows < WHOLE_GARMENT_ROWS;
            if is_near {
                whole.map(Sketch::close_up)
            } else {
                whole
            }
        }
    };
    drawn.map_err(|error| error.to_string())
}

fn swatches(ui: &mut Ui<'_>, area: Rect, catalog: &Catalog, colours: &[Id]) {
    let columns = colours.len().isqrt() + usize::from(colours.len().isqrt().pow(2) < colours.len());
    let rows = colours.len().div_ceil(columns.max(1));
    for spot in area.positions() {
        let column = usize::from(spot.x - area.x) * columns / usize::from(area.width);
        let row = usize::from(spot.y - area.y) * rows / usize::from(area.height);
        let colour = colours
            .get(row * columns + column)
            .and_then(|id| catalog.colours.get(id));
        if let Some((colour, cell)) = colour.zip(ui.buffer.cell_mut(spot)) {
            cell.set_symbol("█").set_fg(theme::colour(colour.rgb()));
        }
    }
}
