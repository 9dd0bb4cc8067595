//! Draws the preview of a record: its pictures, garments, diagram or swatches.

use std::hash::Hash;
use std::sync::Arc;

use indexmap::IndexSet;
use ratatui::layout::Rect;

use super::garments::Subject;
use crate::catalog::colourway::Colourway;
use crate::catalog::{Catalog, ComponentName, Id, Key, Kind, Picture, Record};
use crate::sketch;
use crate::tui::app::App;
use crate::tui::settings::View;
use crate::tui::ui::sketch_cache::Art;
use crate::tui::ui::{Ui, theme};

/// In fewer rows a small part cannot be made out on its whole garment, and is shown close up.
const MIN_ROWS_FOR_WHOLE_GARMENT: u16 = 20;

/// Whether records of this kind have a preview.
pub fn is_drawn(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Component | Drawing | Variant | Kernel | Picture | Measure | Body | Colour | Palette
    )
}

/// The user's own pictures of the record `key`.
pub fn pictures<'a>(catalog: &'a Catalog, key: &Key) -> Vec<(&'a Id, &'a Picture)> {
    let mut pictures = Vec::new();
    for (id, picture) in &catalog.pictures {
        let subject = match key.kind {
            Kind::Component => picture.component.as_ref(),
            Kind::Variant => picture.variant.as_ref(),
            Kind::Picture => Some(id),
            _ => None,
        };
        if subject == Some(&key.id) {
            pictures.push((id, picture.as_ref()));
        }
    }
    pictures
}

/// Everything that a preview depends on, apart from its size.
#[derive(Hash)]
struct PreviewKey<'a, V> {
    version: V,
    record: &'a Key,
    turn: usize,
    body: Option<&'a Id>,
    garments: &'a [&'a Id],
}

/// Draws the record `key` of `catalog`, and returns a caption, which may be empty.
///
/// `turn` counts through the record's pictures and then its sketches, wrapping round. The preview
/// is cached for as long as `version` stays the same.
pub fn record(
    ui: &mut Ui<'_>,
    area: Rect,
    catalog: &Arc<Catalog>,
    version: impl Hash,
    key: &Key,
    turn: usize,
    app: &App,
) -> String {
    // The body and the garments of the open brief are the likeliest to be of interest.
    let brief = app.open_brief.task().map(|task| &task.brief);
    let body = brief.and_then(|brief| brief.body.as_ref());
    let mut garments = garments_offering(catalog, &key.id);
    if let Some(brief) = brief {
        garments.sort_by_key(|garment| !brief.garments.contains(garment));
    }

    let pictures = pictures(catalog, key);
    let sketch_count = match key.kind {
        Kind::Component | Kind::Drawing => garments.len(),
        Kind::Variant | Kind::Kernel => View::ALL.len(),
        Kind::Picture => 0,
        _ => 1,
    };
    let turn = turn % (pictures.len() + sketch_count).max(1);
    let cache_key = PreviewKey {
        version,
        record: key,
        turn,
        body,
        garments: &garments,
    };

    if let Some((id, picture)) = pictures.get(turn) {
        let file = Arc::clone(&picture.file);
        ui.art(area, cache_key, || Ok(Art::Picture(file)));
        return catalog.title(Kind::Picture, id).to_owned();
    }

    let sketch_index = turn - pictures.len();
    let record = catalog.get(key);
    if let Some(outfit) = record.as_ref().and_then(|record| Outfit::of(record, body)) {
        let view = app.settings.view.after(sketch_index);
        outfit
            .subject()
            .draw_from(ui, area, catalog, cache_key, view);
        return view.word().to_owned();
    }

    match &record {
        Some(Record::Colour(_)) => draw_swatches(ui, area, catalog, std::slice::from_ref(&key.id)),
        Some(Record::Palette(palette)) => draw_swatches(ui, area, catalog, &palette.colours),
        _ => {
            let garment = garments.get(sketch_index).copied();
            let job = DiagramJob {
                catalog: Arc::clone(catalog),
                key: key.clone(),
                garment: garment.cloned(),
                body: body.cloned(),
                rows: area.height,
            };
            ui.art(area, cache_key, move || job.run());
            return garment
                .map_or("", |id| catalog.title(Kind::Assortment, id))
                .to_owned();
        }
    }
    String::new()
}

/// The assortments that offer the component `id`.
fn garments_offering<'a>(catalog: &'a Catalog, id: &Id) -> Vec<&'a Id> {
    let Some(component) = catalog.components.get(id) else {
        return Vec::new();
    };

    let mut garments = Vec::new();
    for (garment, assortment) in &catalog.assortments {
        let has_group = assortment
            .groups
            .iter()
            .any(|group| group.as_str() == id.group());
        if has_group && component.is_offered_on(garment) {
            garments.push(garment);
        }
    }
    garments
}

/// The garments that a saved variant or a kernel describes.
struct Outfit<'a> {
    garments: Vec<Id>,
    components: &'a [ComponentName],
    body: Option<&'a Id>,
    colourway: Option<&'a Colourway>,
}

impl<'a> Outfit<'a> {
    /// A saved variant has a body of its own, and a kernel is drawn on `brief_body`.
    fn of(record: &'a Record, brief_body: Option<&'a Id>) -> Option<Outfit<'a>> {
        match record {
            Record::Kernel(kernel) => Some(Outfit::new(&kernel.components, brief_body, None)),
            Record::Variant(saved) => {
                let body = saved.terms.as_ref().and_then(|terms| terms.body.as_ref());
                Some(Outfit::new(
                    &saved.components,
                    body,
                    saved.colourways.first(),
                ))
            }
            _ => None,
        }
    }

    fn new(
        components: &'a [ComponentName],
        body: Option<&'a Id>,
        colourway: Option<&'a Colourway>,
    ) -> Outfit<'a> {
        let garments: IndexSet<Id> = components.iter().map(|name| name.garment.clone()).collect();
        Outfit {
            garments: Vec::from_iter(garments),
            components,
            body,
            colourway,
        }
    }

    fn subject(&self) -> Subject<'_> {
        Subject {
            garments: &self.garments,
            components: self.components,
            body: self.body,
            colourway: self.colourway,
            highlight: None,
            common: &[],
        }
    }
}

/// A body, a measure or a component, to be sketched on another thread.
struct DiagramJob {
    catalog: Arc<Catalog>,
    key: Key,
    /// The garment to show a component on.
    garment: Option<Id>,
    body: Option<Id>,
    /// The height of the room for it.
    rows: u16,
}

impl DiagramJob {
    fn run(self) -> Result<Art, String> {
        let catalog = &self.catalog;
        let Key { kind, id } = self.key;
        let body = if kind == Kind::Body {
            Some(&id)
        } else {
            self.body.as_ref()
        };
        let body = body.and_then(|id| catalog.bodies.get(id)).map(Arc::as_ref);

        let sketch = match kind {
            Kind::Body => sketch::bare_figure(catalog, body),
            Kind::Measure => sketch::measure_diagram(catalog, &id, body),
            _ => {
                let name = ComponentName {
                    garment: self.garment.ok_or("no garment to show it on")?,
                    component: id,
                };
                let whole = sketch::Sketcher::showing(catalog, &name)
                    .body(body)
                    .preview();
                let is_close_up = kind == Kind::Drawing || self.rows < MIN_ROWS_FOR_WHOLE_GARMENT;
                if is_close_up {
                    whole.map(sketch::Sketch::close_up)
                } else {
                    whole
                }
            }
        };
        sketch.map(Art::Lines).map_err(|error| error.to_string())
    }
}

/// Fills `area` with a grid of `colours` that is as nearly square as it can be.
fn draw_swatches(ui: &mut Ui<'_>, area: Rect, catalog: &Catalog, colours: &[Id]) {
    let columns = (colours.len() as f64).sqrt().ceil() as usize;
    let rows = colours.len().div_ceil(columns.max(1));

    for position in area.positions() {
        let column = usize::from(position.x - area.x) * columns / usize::from(area.width);
        let row = usize::from(position.y - area.y) * rows / usize::from(area.height);

        if let Some(id) = colours.get(row * columns + column)
            && let Some(colour) = catalog.colours.get(id)
            && let Some(cell) = ui.buffer.cell_mut(position)
        {
            cell.set_symbol("█").set_fg(theme::colour(colour.rgb()));
        }
    }
}
