//! Gathers the scripts that draw a garment or the figure, and the facts that they can ask about.

use super::canvas::Caveats;
use super::layers::{Layer, Traced, trace};
use super::view::{Presentation, Side, View, script_flags};
use crate::catalog::drawing::BlockRole;
use crate::catalog::{Block, Body, Catalog, Id};
use crate::script::{
    ChosenComponent, Evaluator, Facts, Program, ScriptValue, Source, with_used_blocks,
};

/// A garment or the figure, ready to be drawn.
pub(super) struct Drawable<'a> {
    pub program: Program<'a>,
    pub facts: Facts<'a>,
    pub presentation: Presentation,
    /// Whether it is drawn for someone's body, and not for the default one.
    has_body: bool,
}

impl<'a> Drawable<'a> {
    /// A garment. Its assortment's blocks run first, and its components' drawings after them.
    pub fn garment(
        catalog: &'a Catalog,
        assortment: &'a str,
        components: impl Iterator<Item = &'a Id>,
        body: Option<&'a Body>,
    ) -> Self {
        let mut facts = Facts::of_body(body);
        facts.assortment = assortment;

        let mut drawings = Vec::new();
        for index in drawing_order(catalog, assortment, components) {
            let Some((id, component)) = catalog.components.get_index(index) else {
                continue;
            };
            facts.chosen.push(ChosenComponent {
                id,
                tags: component.tags.iter().map(Id::as_str).collect(),
            });
            if let Some(drawing) = catalog.drawings.get(id) {
                drawings.push(Source::of_drawing(id, drawing));
            }
        }

        let sources = with_used_blocks(catalog, |block| is_base_of(block, assortment), drawings);
        Self::new(sources, facts, body)
    }

    /// The figure, with the diagram of a measure on it if one is named.
    pub fn figure(catalog: &'a Catalog, measure: Option<&str>, body: Option<&'a Body>) -> Self {
        let mut diagrams = Vec::new();
        for (id, block) in &catalog.blocks {
            if measure.is_some() && block.measure.as_deref() == measure {
                diagrams.push(Source::of_block(id, block));
            }
        }

        let sources = with_used_blocks(catalog, |block| block.role == BlockRole::Figure, diagrams);
        Self::new(sources, Facts::of_body(body), body)
    }

    fn new(sources: Vec<Source<'a>>, facts: Facts<'a>, body: Option<&Body>) -> Self {
        Self {
            program: Program::new(sources),
            facts,
            presentation: Presentation::Flat,
            has_body: body.is_some(),
        }
    }

    /// All that its scripts make in one view.
    pub fn trace(&self, view: View) -> Traced<'_> {
        trace(&self.program, &self.facts, view, self.presentation)
    }

    /// Its layers in one view, and what a viewer should know about them.
    pub fn layers(&self, view: View) -> (Vec<Layer<'_>>, Caveats) {
        let traced = self.trace(view);
        let mut caveats = Caveats::default();

        // The default body is all estimates, but of nobody, so there is nothing to warn of.
        if self.has_body {
            caveats.estimated = traced.estimated.into_iter().map(Id::from).collect();
        }
        for error in traced.errors {
            caveats
                .mistakes
                .push(self.program.mistake(error.at, error.message));
        }
        (traced.layers, caveats)
    }

    /// An evaluator for definitions that are the same from every side. It is set to the front view
    /// and the wearer's left.
    pub fn evaluator(&self) -> Evaluator<'_> {
        let flags = script_flags(View::Front, Side::Left, self.presentation);
        Evaluator::new(&self.program, &self.facts, flags)
    }

    /// The value of a name, if the scripts define it as the type that `convert` asks for.
    pub fn defined<T>(
        &self,
        name: &str,
        convert: fn(&ScriptValue) -> Result<T, String>,
    ) -> Option<T> {
        let value = self.evaluator().value_of(name).ok()?;
        convert(&value).ok()
    }
}

/// Whether the drawings of an assortment start from this block.
pub(super) fn is_base_of(block: &Block, assortment: &str) -> bool {
    block.assortments.iter().any(|id| id.as_str() == assortment)
}

/// The components that an assortment offers.
pub(crate) fn offered<'a>(
    catalog: &'a Catalog,
    assortment: &'a Id,
) -> impl Iterator<Item = &'a Id> {
    let groups = groups_of(catalog, assortment);
    catalog
        .components
        .iter()
        .filter_map(move |(id, component)| {
            let is_in_groups = groups.iter().any(|group| group.as_str() == id.group());
            (is_in_groups && component.is_offered_on(assortment)).then_some(id)
        })
}

/// An unknown assortment has no groups.
fn groups_of<'a>(catalog: &'a Catalog, assortment: &str) -> &'a [Id] {
    match catalog.assortments.get(assortment) {
        Some(record) => &record.groups,
        None => &[],
    }
}

/// The indices in the catalog of the components that it has, each once. They come in the order of
/// the assortment's groups, and within a group in the catalog's order.
fn drawing_order<'a>(
    catalog: &Catalog,
    assortment: &str,
    components: impl Iterator<Item = &'a Id>,
) -> impl Iterator<Item = usize> {
    let groups = groups_of(catalog, assortment);
    let mut order = Vec::new();
    for id in components {
        if let Some(index) = catalog.components.get_index_of(id) {
            let group_index = groups.iter().position(|group| group.as_str() == id.group());
            order.push((group_index, index));
        }
    }

    order.sort_unstable();
    order.dedup();
    order.into_iter().map(|(_, index)| index)
}
