//! What to draw, and the drawings that can be made of it.

use std::collections::BTreeSet;
use std::slice;

use indexmap::IndexMap;

use super::canvas::{Caveats, Sketch};
use super::drawable::{Drawable, is_base_of, offered};
use super::error::NothingToDraw;
use super::ink::{Inker, LevelledMark, add_outline};
use super::outfit;
use super::output::DotGrid;
use super::pose::apply_pose;
use super::view::{Presentation, View};
use crate::catalog::colourway::Zone;
use crate::catalog::{Body, Catalog, ComponentName, Id, Rgb};
use crate::design::colour::Zones;
use crate::model::{Task, Variant};
use crate::script::ScriptValue;

const MM_PER_CM: f64 = 10.0;

/// A preview is from behind only if the back shows over so many times as much of the component.
const BACK_PREVIEW_RATIO: usize = 3;

/// The colour of each zone, by garment and then by [`Zone::word`].
pub type Colours = IndexMap<Id, IndexMap<Id, Rgb>>;

/// A garment or outfit, with the body and the colours to draw it in.
#[derive(Clone, Debug)]
pub struct Sketcher<'a> {
    catalog: &'a Catalog,
    garments: Vec<Id>,
    pub(super) components: Vec<ComponentName>,
    body: Option<&'a Body>,
    colours: Option<&'a Colours>,
    highlight: Option<ComponentName>,
}

/// A measurement of the finished garment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finished {
    pub name: String,
    pub mm: i64,
}

/// For each garment of the task, every zone that any of the models shows.
pub fn zones_of(task: &Task, models: &[Variant]) -> Zones {
    let by_garment = task.brief.garments.iter().map(|garment| {
        let mut zones = BTreeSet::new();
        for model in models {
            zones.extend(Sketcher::of(task, model).zones(garment));
        }
        (garment.clone(), zones.into_iter().collect())
    });
    by_garment.collect()
}

// Saying what to draw.
impl<'a> Sketcher<'a> {
    /// In black and white, on the default body. The components need not make a valid variant.
    pub fn new(catalog: &'a Catalog, garments: &[Id], components: &[ComponentName]) -> Self {
        Self {
            catalog,
            garments: garments.to_vec(),
            components: components.to_vec(),
            body: None,
            colours: None,
            highlight: None,
        }
    }

    /// One component, highlighted on a plain garment. Draw it with [`Sketcher::preview`].
    pub fn showing(catalog: &'a Catalog, shown: &ComponentName) -> Self {
        let garment = &shown.garment;

        // List the components of the plain garment, those that the shown one needs, and itself.
        let mut wanted: Vec<&Id> = Vec::new();
        for block in catalog.blocks.values() {
            if is_base_of(block, garment) {
                wanted.extend(&block.shown_with);
            }
        }
        if let Some(drawing) = catalog.drawings.get(&shown.component) {
            wanted.extend(&drawing.shown_with);
        }
        wanted.retain(|&id| offered(catalog, garment).any(|on_offer| on_offer == id));
        wanted.push(&shown.component);

        // Keep the last of each group.
        let mut components: Vec<ComponentName> = Vec::new();
        for id in wanted {
            components.retain(|earlier| earlier.group() != id.group());
            components.push(ComponentName {
                garment: garment.clone(),
                component: id.clone(),
            });
        }

        Self::new(catalog, slice::from_ref(garment), &components).highlight(Some(shown))
    }

    /// A variant of the task, on the task's body.
    pub fn of(task: &'a Task, variant: &Variant) -> Self {
        Self::new(&task.catalog, &task.brief.garments, &variant.components).body(task.body())
    }

    /// Sized for this body. Measures that it lacks are estimated.
    #[must_use]
    pub fn body(self, body: Option<&'a Body>) -> Self {
        Self { body, ..self }
    }

    /// In these colours. A zone that they leave out takes the colour that the scripts give it.
    #[must_use]
    pub fn colours(self, colours: Option<&'a Colours>) -> Self {
        Self { colours, ..self }
    }

    /// With this component's layers in the accent colour.
    #[must_use]
    pub fn highlight(self, component: Option<&ComponentName>) -> Self {
        Self {
            highlight: component.cloned(),
            ..self
        }
    }

    pub fn garments(&self) -> &[Id] {
        &self.garments
    }
}

// Drawing it.
impl Sketcher<'_> {
    /// One garment from one side.
    pub fn flat(&self, garment: &Id, view: View) -> Result<Sketch, NothingToDraw> {
        self.draw(slice::from_ref(garment), view, Presentation::Flat)
    }

    /// Cells for [`Sketch::sheet`]: each garment that has a drawing, from one side after another.
    pub fn flat_cells(&self, views: &[View]) -> Vec<(String, Sketch)> {
        let mut cells = Vec::new();
        for &view in views {
            for garment in &self.garments {
                if let Ok(flat) = self.flat(garment, view) {
                    cells.push((String::new(), flat));
                }
            }
        }
        cells
    }

    /// The front and back of every garment that has a drawing: two abreast for one garment, and
    /// for an outfit the fronts in a row above the backs.
    pub fn flats(&self) -> Result<Sketch, NothingToDraw> {
        let cells = self.flat_cells(&View::BOTH);
        if cells.len() > View::BOTH.len() {
            let columns = cells.len().div_ceil(View::BOTH.len());
            return Ok(Sketch::sheet(cells, columns));
        }

        let flats = cells.into_iter().map(|(_, flat)| flat).collect();
        Sketch::row(flats).ok_or_else(|| NothingToDraw::garments(&self.garments))
    }

    /// All the garments as one flat, layered as they are worn.
    pub fn together(&self, view: View) -> Result<Sketch, NothingToDraw> {
        self.draw(&self.garments, view, Presentation::Flat)
    }

    /// The artistic sketch: all the garments, in colour, on the figure.
    pub fn figure(&self) -> Result<Sketch, NothingToDraw> {
        self.draw(&self.garments, View::Front, Presentation::Worn)
    }

    /// The highlighted component's garment, from the front unless the back shows much more of the
    /// component.
    pub fn preview(&self) -> Result<Sketch, NothingToDraw> {
        let Some(shown) = &self.highlight else {
            return self.together(View::Front);
        };

        let front = self.flat(&shown.garment, View::Front);
        let back = self.flat(&shown.garment, View::Back);
        let back_shows_more = match (&front, &back) {
            (Ok(front), Ok(back)) => {
                highlighted_dots(back) > BACK_PREVIEW_RATIO * highlighted_dots(front)
            }
            _ => false,
        };
        if back_shows_more {
            back
        } else {
            front.or(back)
        }
    }

    /// The zones that can be seen on a garment, from the front or from behind.
    pub fn zones(&self, garment: &Id) -> Vec<Zone> {
        let mut zones = BTreeSet::new();
        for view in View::BOTH {
            let Ok(flat) = self.flat(garment, view) else {
                continue;
            };
            for (_, mark) in DotGrid::with_every_mark(&flat).visible() {
                zones.extend(mark.zone);

                // A weave can show the colour of another zone than the one that it covers.
                let Some(fill) = &mark.fill else { continue };
                for weave in &fill.weaves {
                    zones.extend(weave.marks.iter().filter_map(|mark| mark.zone));
                }
            }
        }
        zones.into_iter().collect()
    }

    /// The garment's main finished measurements on the body, as its scripts define them.
    pub fn finished(&self, garment: &Id) -> Vec<Finished> {
        let drawable = self.drawable(garment);
        let measurements = drawable.trace(View::Front).finished.into_iter();
        measurements
            .map(|(name, centimetres)| Finished {
                name: name.into(),
                mm: (centimetres * MM_PER_CM).round() as i64,
            })
            .collect()
    }

    /// One garment, as a flat that is worn with nothing else.
    pub(super) fn drawable<'s>(&'s self, garment: &'s Id) -> Drawable<'s> {
        let components = self
            .components
            .iter()
            .filter(|name| name.garment == *garment)
            .map(|name| &name.component);
        Drawable::garment(self.catalog, garment, components, self.body)
    }

    /// Draws garments over one another, as they are worn.
    fn draw(
        &self,
        garments: &[Id],
        view: View,
        presentation: Presentation,
    ) -> Result<Sketch, NothingToDraw> {
        let order = self.wearing_order(garments);
        let mut caveats = Caveats::default();
        let mut figure = Drawable::figure(self.catalog, None, self.body);
        figure.presentation = Presentation::Worn;

        // Draw each garment. The figure is under them all, and has all their components.
        let mut garment_marks = Vec::new();
        for (index, &garment) in order.iter().enumerate() {
            let mut drawable = self.drawable(garment);
            drawable.facts.over = order[..index].iter().map(|id| id.as_str()).collect();
            drawable.facts.under = order[index + 1..].iter().map(|id| id.as_str()).collect();
            drawable.presentation = presentation;
            garment_marks.push(self.ink_garment(garment, &drawable, view, &mut caveats));

            figure.facts.under.push(garment);
            figure.facts.chosen.append(&mut drawable.facts.chosen);
        }

        // The figure alone would be no drawing of the garments.
        let any_is_drawn = garment_marks
            .iter()
            .flatten()
            .any(|inked| inked.mark.is_drawn());
        if !any_is_drawn {
            return Err(NothingToDraw::garments(garments));
        }

        let marks = match presentation {
            Presentation::Flat => {
                let mut marks = outfit::stack(Vec::new(), garment_marks);
                add_outline(&mut marks);
                marks
            }
            Presentation::Worn => {
                let (layers, figure_caveats) = figure.layers(view);
                caveats.add(figure_caveats);
                let figure_marks = Inker::new(&figure, None, None).marks(&layers);

                let mut marks = outfit::stack(figure_marks, garment_marks);
                apply_pose(&figure, &mut marks);
                marks
            }
        };
        Sketch::framed(marks, caveats).ok_or_else(|| NothingToDraw::garments(garments))
    }

    /// The marks of one garment, in its colours and with its highlight.
    fn ink_garment(
        &self,
        garment: &Id,
        drawable: &Drawable<'_>,
        view: View,
        caveats: &mut Caveats,
    ) -> Vec<LevelledMark> {
        let (layers, garment_caveats) = drawable.layers(view);
        caveats.add(garment_caveats);

        let colours = self.colours.and_then(|colours| colours.get(garment));
        let highlight = match &self.highlight {
            Some(name) if name.garment == *garment => Some(name.component.as_str()),
            _ => None,
        };
        Inker::new(drawable, colours, highlight).marks(&layers)
    }

    /// The garments from the skin outwards.
    fn wearing_order<'g>(&self, garments: &'g [Id]) -> Vec<&'g Id> {
        let mut order: Vec<_> = garments
            .iter()
            .map(|id| (self.wearing_layer(id), id))
            .collect();
        order.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        order.into_iter().map(|(_, id)| id).collect()
    }

    /// How far from the skin a garment is worn. A script's `layer` overrides its assortment's.
    fn wearing_layer(&self, garment: &Id) -> f64 {
        if let Some(layer) = self.drawable(garment).defined("layer", ScriptValue::number) {
            return layer;
        }
        let assortment = self.catalog.assortments.get(garment);
        assortment.map_or(0.0, |assortment| assortment.layer.to_f64())
    }
}

/// How much of the highlighted component can be seen.
fn highlighted_dots(sketch: &Sketch) -> usize {
    let visible = DotGrid::with_every_mark(sketch).visible();
    visible.filter(|(_, mark)| mark.highlighted).count()
}
