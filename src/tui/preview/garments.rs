//! Draws garments on the screen: as a sketch, or as a list where there are no drawings.

use std::collections::HashSet;
use std::hash::Hash;
use std::sync::Arc;

use ratatui::layout::{Margin, Rect};

use crate::catalog::colourway::Colourway;
use crate::catalog::{Catalog, ComponentName, Id, Kind};
use crate::model::{Task, Variant};
use crate::sketch::{self, NothingToDraw, Sketch};
use crate::tui::app::App;
use crate::tui::settings::View;
use crate::tui::ui::Ui;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::sketch_cache::Art;
use crate::tui::words::titles;

/// A terminal's cell is about this many times as high as it is wide.
const CELL_HEIGHT_IN_WIDTHS: f64 = 2.0;

/// Garments to draw.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub(super) garments: &'a [Id],
    pub(super) components: &'a [ComponentName],
    pub(super) body: Option<&'a Id>,
    pub(super) colourway: Option<&'a Colourway>,
    pub highlight: Option<&'a ComponentName>,
    /// The components that its neighbours on the screen have too. A list leaves them out.
    pub common: &'a [ComponentName],
}

impl<'a> Subject<'a> {
    pub fn new(task: &'a Task, variant: &'a Variant, colourway: Option<&'a Colourway>) -> Self {
        Subject {
            garments: &task.brief.garments,
            components: &variant.components,
            body: task.brief.body.as_ref(),
            colourway,
            highlight: None,
            common: &[],
        }
    }

    /// Draws it from the workspace's catalog, in the view that the user has chosen.
    pub fn draw(self, ui: &mut Ui<'_>, area: Rect, app: &App) {
        let version = app.history.knowledge_revision;
        self.draw_from(ui, area, &app.history.catalog, version, app.settings.view);
    }

    /// Draws it from `catalog`. The sketch is cached for as long as `version` stays the same.
    pub(super) fn draw_from(
        self,
        ui: &mut Ui<'_>,
        area: Rect,
        catalog: &Arc<Catalog>,
        version: impl Hash,
        view: View,
    ) {
        if catalog.blocks.is_empty() {
            self.draw_as_list(ui, area, catalog);
            return;
        }

        let key = SketchKey {
            version,
            garments: self.garments,
            components: self.components,
            body: self.body,
            highlight: self.highlight,
            colourway: format!("{:?}", self.colourway),
            view,
        };
        let job = SketchJob {
            catalog: Arc::clone(catalog),
            garments: self.garments.to_vec(),
            components: self.components.to_vec(),
            body: self.body.cloned(),
            colourway: self.colourway.cloned(),
            highlight: self.highlight.cloned(),
            view,
            aspect: f64::from(area.width) / f64::from(area.height.max(1)) / CELL_HEIGHT_IN_WIDTHS,
        };
        ui.art(area, key, move || job.run());
    }

    fn draw_as_list(self, ui: &mut Ui<'_>, area: Rect, catalog: &Catalog) {
        let common: HashSet<_> = self.common.iter().collect();
        // A title and its comma take two cells at least, so no more than this many can show.
        let max_titles = area.area() as usize / 2;

        let mut prose = Prose::default();
        for garment in self.garments {
            let listed = self
                .components
                .iter()
                .filter(|name| name.garment == *garment && !common.contains(name))
                .take(max_titles)
                .map(|name| &name.component);
            prose.heading(catalog.title(Kind::Assortment, garment));
            prose.plain(titles(catalog, Kind::Component, listed));
        }
        ui.prose(area.inner(Margin::new(0, 1)), &prose);
    }
}

/// Everything that a sketch depends on, apart from its size.
#[derive(Hash)]
struct SketchKey<'a, V> {
    version: V,
    garments: &'a [Id],
    components: &'a [ComponentName],
    body: Option<&'a Id>,
    highlight: Option<&'a ComponentName>,
    /// A colourway cannot be hashed, so its debug text stands for it.
    colourway: String,
    view: View,
}

/// A copy of a [`Subject`] that can be sketched on another thread.
struct SketchJob {
    catalog: Arc<Catalog>,
    garments: Vec<Id>,
    components: Vec<ComponentName>,
    body: Option<Id>,
    colourway: Option<Colourway>,
    highlight: Option<ComponentName>,
    view: View,
    /// The width of the room for it, over the height.
    aspect: f64,
}

impl SketchJob {
    fn run(self) -> Result<Art, String> {
        let sketch = self.sketch().map_err(|error| error.to_string())?;
        if self.colourway.is_some() || self.view == View::Figure {
            Ok(Art::Coloured(sketch))
        } else {
            Ok(Art::Lines(sketch))
        }
    }

    fn sketch(&self) -> Result<Sketch, NothingToDraw> {
        let catalog = &self.catalog;
        let colours = self
            .colourway
            .as_ref()
            .map(|colourway| colourway.looks(catalog));
        let body = self.body.as_ref().and_then(|id| catalog.bodies.get(id));
        let sketcher = sketch::Sketcher::new(catalog, &self.garments, &self.components)
            .body(body.map(Arc::as_ref))
            .colours(colours.as_ref())
            .highlight(self.highlight.as_ref());

        // In an upright room, an outfit's garments are largest when they are layered as worn.
        let flats = match self.view {
            View::Figure => return sketcher.figure(),
            View::Front if self.aspect < 1.0 => return sketcher.together(sketch::View::Front),
            View::Front => sketcher.flat_cells(&[sketch::View::Front]),
            View::Flats => sketcher.flat_cells(&sketch::View::BOTH),
        };

        // Of the grids that have no empty cell, take the one that can be drawn largest.
        let largest = (1..=flats.len())
            .filter(|&columns| flats.len().is_multiple_of(columns))
            .map(|columns| Sketch::sheet(flats.clone(), columns))
            .max_by(|a, b| self.scale_to_fit(a).total_cmp(&self.scale_to_fit(b)));

        // With no flat to show, asking for them gives the error that names the garments.
        largest.map_or_else(|| sketcher.flats(), Ok)
    }

    /// The scale at which `sheet` fits the room, if that is 1 high.
    fn scale_to_fit(&self, sheet: &Sketch) -> f64 {
        let (width, height) = sheet.size();
        (self.aspect / width).min(1.0 / height)
    }
}
