//! What to draw, and the drawings that can be made of it.

use std::collections::BTreeSet;

use super::figure::pose;
use super::garment::{Drawable, offered};
use super::ink::{Inker, outline};
use super::layers::trace;
use super::output::DotGrid;
use super::picture::{Caveats, Mark};
use super::view::Presentation;
use super::{Colours, NothingToDraw, Sketch, View, Zone};
use crate::catalog::drawing::syntax::Pen;
use crate::catalog::{Body, Catalog, ComponentName, Id};
use crate::design::colour::Zones;
use crate::model::{Task, Variant};

/// A garment or outfit, with the body and the colours to draw it in.
#[derive(Clone, Debug)]
pub struct Design<'a> {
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
    let shown = |garment: &Id| {
        let all = models
            .iter()
            .flat_map(|model| Design::of(task, model).zones(garment));
        (
            garment.clone(),
            all.collect::<BTreeSet<_>>().into_iter().collect(),
        )
    };
    task.brief.garments.iter().map(shown).collect()
}

/// Levels go in hundreds: behind the body, on it, on the arms, and over all. An outfit is stacked
/// tier by tier, so that an arm can lie over a skirt and under a sleeve.
fn tier(level: f64) -> i32 {
    (level / 100.0).floor().clamp(-1.0, 2.0) as i32
}

impl<'a> Design<'a> {
    /// In black and white, on the default body. The components need not make a valid variant.
    pub fn new(catalog: &'a Catalog, garments: &[Id], components: &[ComponentName]) -> Self {
        let (garments, components) = (garments.to_vec(), components.to_vec());
        Self {
            catalog,
            garments,
            components,
            body: None,
            colours: None,
            highlight: None,
        }
    }

    /// One component, highlighted on a plain garment. Draw it with [`Design::preview`].
    pub fn showing(catalog: &'a Catalog, shown: &ComponentName) -> Self {
        let garment = &shown.garment;
        let blocks = catalog
            .blocks
            .values()
            .filter(|block| block.assortments.contains(garment));
        let needed = catalog
            .drawings
            .get(&shown.component)
            .map_or(&[][..], |d| &d.shown_with);
        let is_offered = |id: &&Id| offered(catalog, garment).any(|own| own == *id);
        let others = blocks
            .flat_map(|block| &block.shown_with)
            .chain(needed)
            .filter(is_offered);
        let mut components: Vec<ComponentName> = Vec::new();
        for id in others.chain([&shown.component]) {
            components.retain(|earlier| earlier.group() != id.group());
            components.push(ComponentName {
                garment: garment.clone(),
                component: id.clone(),
            });
        }
        Self::new(catalog, std::slice::from_ref(garment), &components).highlight(Some(shown))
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

    pub(super) fn drawable<'s>(&'s self, garment: &'s Id) -> Drawable<'s> {
        let own = self
            .components
            .iter()
            .filter(|name| name.garment == *garment);
        Drawable::garment(
            self.catalog,
            garment,
            own.map(|name| &name.component),
            self.body,
        )
    }

    pub(super) fn nothing(garments: &[Id]) -> NothingToDraw {
        let names: Vec<_> = garments.iter().map(|id| format!("`{id}`")).collect();
        NothingToDraw(if names.is_empty() {
            "an empty outfit".into()
        } else {
            names.join(" or ")
        })
    }

    /// One garment from one side.
    pub fn flat(&self, garment: &Id, view: View) -> Result<Sketch, NothingToDraw> {
        self.stack(std::slice::from_ref(garment), view, false)
    }

    /// Cells for [`Sketch::sheet`]: each garment that has a drawing, from one side after another.
    pub fn flat_cells(&self, views: &[View]) -> Vec<(String, Sketch)> {
        let row = |&view| {
            self.garments
                .iter()
                .filter_map(move |id| self.flat(id, view).ok())
        };
        views
            .iter()
            .flat_map(row)
            .map(|flat| (String::new(), flat))
            .collect()
    }

    /// The front and back of every garment that has a drawing: two abreast for one garment, and
    /// for an outfit the fronts in a row above the backs.
    pub fn flats(&self) -> Result<Sketch, NothingToDraw> {
        let cells = self.flat_cells(&View::BOTH);
        match cells.len() {
            0..=2 => Sketch::row(cells.into_iter().map(|(_, flat)| flat).collect())
                .ok_or_else(|| Self::nothing(&self.garments)),
            count => Ok(Sketch::sheet(cells, count.div_ceil(2))),
        }
    }

    /// All the garments as one flat, layered as they are worn.
    pub fn together(&self, view: View) -> Result<Sketch, NothingToDraw> {
        self.stack(&self.garments, view, false)
    }

    /// The artistic sketch: all the garments, in colour, on the figure.
    pub fn figure(&self) -> Result<Sketch, NothingToDraw> {
        self.stack(&self.garments, View::Front, true)
    }

    /// The highlighted component's garment, from the side that shows more of the component.
    pub fn preview(&self) -> Result<Sketch, NothingToDraw> {
        let Some(shown) = &self.highlight else {
            return self.together(View::Front);
        };
        let shown_dots = |sketch: &Sketch| {
            DotGrid::survey(sketch)
                .visible()
                .filter(|(_, mark)| mark.highlighted)
                .count()
        };
        match (
            self.flat(&shown.garment, View::Front),
            self.flat(&shown.garment, View::Back),
        ) {
            (Ok(front), Ok(back)) if shown_dots(&back) > 3 * shown_dots(&front) => Ok(back),
            (front, back) => front.or(back),
        }
    }

    /// The zones that can be seen on a garment, from the front or from behind.
    pub fn zones(&self, garment: &Id) -> Vec<Zone> {
        let mut zones = BTreeSet::new();
        for sketch in View::BOTH
            .into_iter()
            .filter_map(|view| self.flat(garment, view).ok())
        {
            for (_, mark) in DotGrid::survey(&sketch).visible() {
                let weaves = mark.fill.iter().flat_map(|fill| &fill.weaves);
                let woven = weaves
                    .flat_map(|weave| &weave.marks)
                    .filter_map(|mark| mark.zone);
                zones.extend(mark.zone.into_iter().chain(woven));
            }
        }
        zones.into_iter().collect()
    }

    /// The garment's main finished measurements on the body, as its scripts define them.
    pub fn finished(&self, garment: &Id) -> Vec<Finished> {
        let drawable = self.drawable(garment);
        let traced = trace(
            &drawable.program,
            &drawable.facts,
            View::Front,
            drawable.presentation,
        );
        let row = |(name, cm): (&str, f64)| Finished {
            name: name.into(),
            mm: (cm * 10.0).round() as i64,
        };
        traced.finished.into_iter().map(row).collect()
    }

    /// From the skin outwards. A script's `layer` overrides its assortment's.
    fn wearing_order<'g>(&self, garments: &'g [Id]) -> Vec<&'g Id> {
        let layer = |id: &Id| {
            let own = self
                .drawable(id)
                .value("layer")
                .and_then(|value| value.number().ok());
            own.or_else(|| Some(self.catalog.assortments.get(id)?.layer.to_f64()))
                .unwrap_or(0.0)
        };
        let mut order: Vec<_> = garments.iter().map(|id| (layer(id), id)).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        order.into_iter().map(|(_, id)| id).collect()
    }

    fn stack(&self, garments: &[Id], view: View, worn: bool) -> Result<Sketch, NothingToDraw> {
        let order = self.wearing_order(garments);
        let mut caveats = Caveats::default();
        let mut inked = |drawable: &Drawable<'_>, garment: Option<&Id>| {
            let (layers, own) = drawable.trace(view);
            caveats.add(own);
            let colours = self
                .colours
                .zip(garment)
                .and_then(|(colours, id)| colours.get(id));
            let highlight = self
                .highlight
                .as_ref()
                .filter(|name| Some(&name.garment) == garment);
            Inker::new(drawable, colours, highlight.map(|name| &*name.component)).marks(&layers)
        };
        let mut wardrobe = Vec::new();
        let mut figure = Drawable::figure(self.catalog, None, self.body);
        for (index, garment) in order.iter().enumerate() {
            let mut drawable = self.drawable(garment);
            drawable.facts.over = order[..index].iter().map(|id| id.as_str()).collect();
            drawable.facts.under = order[index + 1..].iter().map(|id| id.as_str()).collect();
            if worn {
                drawable.presentation = Presentation::Worn;
            }
            figure.facts.under.push(garment);
            figure
                .facts
                .chosen
                .extend(drawable.facts.chosen.iter().cloned());
            wardrobe.push(inked(&drawable, Some(garment)));
        }
        if !wardrobe.iter().flatten().any(|(_, mark)| mark.is_drawn()) {
            return Err(Self::nothing(garments));
        }
        figure.presentation = Presentation::Worn;
        let bare = if worn {
            inked(&figure, None)
        } else {
            Vec::new()
        };
        let mut marks = layered(bare, wardrobe);
        if worn {
            pose(&figure, &mut marks);
        } else {
            marks.splice(..0, marks.iter().filter_map(outline).collect::<Vec<_>>());
        }
        Sketch::of(marks, caveats).ok_or_else(|| Self::nothing(garments))
    }
}

/// Stacks the figure and its garments, which are given from the skin outwards.
fn layered(figure: Vec<(f64, Mark)>, wardrobe: Vec<Vec<(f64, Mark)>>) -> Vec<Mark> {
    let mut all = Vec::new();
    let mut covers: Vec<(i32, kurbo::BezPath)> = Vec::new();
    for (depth, marks) in (0i32..).zip(wardrobe.into_iter().rev()) {
        let outer = covers.len();
        for (level, mut mark) in marks {
            let tier = tier(level);
            if mark.pen == Some(Pen::Hide) {
                covers.push((tier, mark.path));
                continue;
            }
            let bounds = mark.bounds().inflate(1.0, 1.0);
            let hides = |(own, area): &&(i32, kurbo::BezPath)| {
                *own == tier && area.control_box().overlaps(bounds)
            };
            mark.hidden = covers[..outer]
                .iter()
                .filter(hides)
                .map(|(_, area)| area.clone())
                .collect();
            // Behind the body it is the outer garment that lies deepest.
            all.push(((tier, if tier < 0 { depth } else { -depth }), mark));
        }
    }
    let skin = |tier: i32| (tier, if tier == 2 { i32::MAX } else { i32::MIN });
    all.extend(
        figure
            .into_iter()
            .map(|(level, mark)| (skin(tier(level)), mark)),
    );
    all.sort_by_key(|(order, _)| *order);
    all.into_iter().map(|(_, mark)| mark).collect()
}
