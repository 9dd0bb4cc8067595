//! Which sketch shows a variant or a record.

use std::hash::Hash;

use ratatui::layout::{Margin, Rect};

use super::app::App;
use super::desk::Piece;
use super::ui::prose::Prose;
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
}

impl<'a> Subject<'a> {
    pub fn new(task: &'a Task, variant: &'a Variant, colourway: Option<&'a Colourway>) -> Self {
        let (garments, body) = (&task.brief.garments, task.brief.body.as_ref());
        Subject { garments, components: &variant.components, body, colourway, highlight: None }
    }

    pub fn of(piece: &'a Piece) -> Self {
        Subject::new(&piece.task, &piece.variant, piece.colourways.first())
    }

    /// Laid out to be as large as it can in a frame that is `aspect` times as wide as it is high.
    pub fn sketch(
        self,
        catalog: &Catalog,
        view: View,
        aspect: f64,
    ) -> Result<Sketch, NothingToDraw> {
        let colours = self.colourway.map(|colourway| colourway.looks(catalog));
        let body = self.body.and_then(|id| catalog.bodies.get(id)).map(AsRef::as_ref);
        let design = Design::new(catalog, self.garments, self.components);
        let design = design.body(body).colours(colours.as_ref()).highlight(self.highlight);
        let sides: &[_] = match view {
            View::Figure => return design.figure(),
            View::Front if aspect < 1.0 => return design.together(sketch::View::Front),
            View::Front => &[sketch::View::Front],
            View::Flats => &sketch::View::BOTH,
        };
        let flats = sides.iter().flat_map(|&side| self.garments.iter().map(move |id| (id, side)));
        let flats =
            flats.filter_map(|(id, side)| Some((String::new(), design.flat(id, side).ok()?)));
        let flats: Vec<_> = flats.collect();
        let scale = |sheet: &Sketch| (aspect / sheet.size().0).min(1.0 / sheet.size().1);
        let even = (1..=flats.len()).filter(|columns| flats.len() % columns == 0);
        let sheets = even.map(|columns| Sketch::sheet(flats.clone(), columns));
        sheets.max_by(|a, b| scale(a).total_cmp(&scale(b))).map_or_else(|| design.flats(), Ok)
    }

    fn is_coloured(self, view: View) -> bool {
        self.colourway.is_some() || view == View::Figure
    }

    pub fn draw(self, ui: &mut Ui<'_>, area: Rect, app: &App) {
        let (catalog, view) = (&app.library.catalog, app.settings.view);
        if catalog.blocks.is_empty() {
            return self.list(ui, area, catalog);
        }
        let colours = self.colourway.map(|colourway| format!("{colourway:?}"));
        let shown = (self.garments, self.components, self.body, colours, self.highlight);
        let key = (app.library.basis, shown, view);
        ui.sketch(area, key, self.is_coloured(view), || {
            self.sketch(catalog, view, aspect(area)).map_err(|e| e.to_string())
        });
    }

    /// What stands for the sketch in a knowledge base that has no drawings.
    fn list(self, ui: &mut Ui<'_>, area: Rect, catalog: &Catalog) {
        let mut prose = Prose::default();
        for garment in self.garments {
            let own = self.components.iter().filter(|name| name.garment == *garment);
            let own = own.take(area.area() as usize / 2).map(|name| &name.component);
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
        catalog.assortments[*garment].groups.iter().any(|group| **group == *id.group())
            && catalog.components.get(id).is_some_and(|component| component.is_offered_on(garment))
    };
    let mut garments: Vec<_> = catalog.assortments.keys().filter(offers).collect();
    garments.sort_by_key(|garment| !first.contains(garment));
    garments
}

/// Draws the record `key` of `catalog`, which `state` stands for. Each `turn` gives another view
/// of it. Returns a caption.
pub fn record(
    ui: &mut Ui<'_>,
    area: Rect,
    (catalog, state): (&Catalog, impl Hash),
    key: &Key,
    turn: usize,
    app: &App,
) -> String {
    let brief = app.desk.task().map(|task| &task.brief);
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
    let identity = (state, key, turn, body, &garments, app.settings.view);
    let Some(turn) = turn.checked_sub(pictures.len()) else {
        let (id, picture) = pictures[turn];
        ui.picture(area, identity, &picture.file);
        return catalog.title(Kind::Picture, id).to_owned();
    };
    let mut show = |is_coloured, make: &dyn Fn() -> Result<Sketch, NothingToDraw>| {
        ui.sketch(area, &identity, is_coloured, || make().map_err(|error| error.to_string()));
    };
    let mut show_garments = |components: &[ComponentName], body, colourway| {
        let all: indexmap::IndexSet<_> =
            components.iter().map(|name| name.garment.clone()).collect();
        let (garments, view) = (&Vec::from_iter(all), app.settings.view.after(turn));
        let subject = Subject { garments, components, body, colourway, highlight: None };
        show(subject.is_coloured(view), &|| subject.sketch(catalog, view, aspect(area)));
        view.word().to_owned()
    };
    let measures = body.and_then(|id| catalog.bodies.get(id)).map(AsRef::as_ref);
    match catalog.get(key) {
        Some(Record::Component(_) | Record::Drawing(_)) => {
            let Some(&garment) = garments.get(turn) else { return String::new() };
            let name = ComponentName { garment: garment.clone(), component: key.id.clone() };
            let whole = || Design::showing(catalog, &name).body(measures).preview();
            let is_near = key.kind == Kind::Drawing || area.height < WHOLE_GARMENT_ROWS;
            show(false, &|| if is_near { whole().map(Sketch::close_up) } else { whole() });
            return catalog.title(Kind::Assortment, garment).to_owned();
        }
        Some(Record::Variant(saved)) => {
            let body = saved.terms.as_ref().and_then(|terms| terms.body.as_ref());
            return show_garments(&saved.components, body, saved.colourways.first());
        }
        Some(Record::Kernel(kernel)) => return show_garments(&kernel.components, body, None),
        Some(Record::Measure(_)) => {
            show(false, &|| sketch::measure_diagram(catalog, &key.id, measures))
        }
        Some(Record::Body(own)) => show(false, &|| sketch::bare_figure(catalog, Some(&own))),
        Some(Record::Colour(_)) => swatches(ui, area, catalog, std::slice::from_ref(&key.id)),
        Some(Record::Palette(palette)) => swatches(ui, area, catalog, &palette.colours),
        _ => {}
    }
    String::new()
}

fn swatches(ui: &mut Ui<'_>, area: Rect, catalog: &Catalog, colours: &[Id]) {
    let columns = colours.len().isqrt() + usize::from(colours.len().isqrt().pow(2) < colours.len());
    let rows = colours.len().div_ceil(columns.max(1));
    for spot in area.positions() {
        let column = usize::from(spot.x - area.x) * columns / usize::from(area.width);
        let row = usize::from(spot.y - area.y) * rows / usize::from(area.height);
        let colour = colours.get(row * columns + column).and_then(|id| catalog.colours.get(id));
        if let Some((colour, cell)) = colour.zip(ui.buffer.cell_mut(spot)) {
            cell.set_symbol("█").set_fg(theme::colour(colour.rgb()));
        }
    }
}
