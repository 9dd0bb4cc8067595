//! Finds the scripts that draw a garment or the figure, in the order in which they override.

use super::View;
use super::layers::{Layer, trace};
use super::picture::Caveats;
use super::view::{Presentation, Side, script_flags};
use crate::catalog::drawing::BlockRole;
use crate::catalog::drawing::syntax::StatementKind;
use crate::catalog::{Block, Body, Catalog, Drawing, Id, Kind, Mistake};
use crate::script::{Evaluator, Facts, Program, ScriptValue, Source, SourceLine};

/// A garment or the figure, ready to be traced.
pub(super) struct Drawable<'a> {
    pub program: Program<'a>,
    pub facts: Facts<'a>,
    pub presentation: Presentation,
    has_body: bool,
}

impl<'a> Drawable<'a> {
    /// The assortment's blocks, then its components' drawings in the order of its groups.
    pub fn garment(
        catalog: &'a Catalog,
        assortment: &'a str,
        components: impl Iterator<Item = &'a Id>,
        body: Option<&'a Body>,
    ) -> Self {
        let groups = catalog
            .assortments
            .get(assortment)
            .map_or(&[][..], |a| &a.groups);
        let mut chosen: Vec<_> = components
            .filter_map(|id| catalog.components.get_full(id))
            .map(|(at, id, c)| (groups.iter().position(|g| **g == *id.group()), at, id, c))
            .collect();
        chosen.sort_by_key(|&(group, index, ..)| (group, index));
        chosen.dedup_by_key(|&mut (_, index, ..)| index);
        let drawn = chosen
            .iter()
            .filter_map(|(.., id, _)| Some((*id, catalog.drawings.get(*id)?)));
        let drawings = drawn.map(|(id, drawing)| drawing_source(id, drawing));
        let is_base = |block: &Block| block.assortments.iter().any(|id| **id == *assortment);
        let mut drawable = Self::of(catalog, is_base, drawings.collect(), body);
        drawable.facts.assortment = assortment;
        drawable.facts.chosen = (chosen.iter())
            .map(|(.., id, c)| (id.as_str(), c.tags.iter().map(Id::as_str).collect()))
            .collect();
        drawable
    }

    /// The figure, with the diagram of a measure on it if one is named.
    pub fn figure(catalog: &'a Catalog, measure: Option<&str>, body: Option<&'a Body>) -> Self {
        let shows = |block: &Block| measure.is_some() && block.measure.as_deref() == measure;
        let diagrams = catalog.blocks.iter().filter(|(_, block)| shows(block));
        let diagrams = diagrams.map(|(id, block)| block_source(id, block));
        Self::of(
            catalog,
            |block| block.role == BlockRole::Figure,
            diagrams.collect(),
            body,
        )
    }

    /// Its layers in one view.
    pub fn trace(&self, view: View) -> (Vec<Layer<'_>>, Caveats) {
        let traced = trace(&self.program, &self.facts, view, self.presentation);
        // The default body is no estimate of anyone.
        let estimated = traced
            .estimated
            .into_iter()
            .filter(|_| self.has_body)
            .map(Id::from);
        let mistakes = traced.errors.into_iter().map(|failure| {
            let SourceLine { source, line } = failure.at;
            self.program.sources[source].mistake_on_line(line, Mistake::new(failure.message))
        });
        (
            traced.layers,
            Caveats {
                estimated: estimated.collect(),
                mistakes: mistakes.collect(),
            },
        )
    }

    /// The value of a name that the scripts may define, as the front's left side sees it.
    pub fn value(&self, name: &str) -> Option<ScriptValue> {
        Evaluator::new(
            &self.program,
            &self.facts,
            script_flags(View::Front, Side::Left, self.presentation),
        )
        .name(name)
        .ok()
    }

    fn of(
        catalog: &'a Catalog,
        is_base: impl Fn(&Block) -> bool,
        last: Vec<Source<'a>>,
        body: Option<&'a Body>,
    ) -> Self {
        let bases = catalog.blocks.iter().filter(|(_, block)| is_base(block));
        let wanted = bases
            .map(|(id, _)| id.as_str())
            .chain(last.iter().flat_map(used));
        let mut sources = blocks(catalog, wanted.collect());
        sources.extend(last);
        let measures = body.into_iter().flat_map(|body| {
            body.mm
                .keys()
                .filter_map(|id| Some((id.as_str(), body.measure(id)?.to_f64() / 10.0)))
        });
        let facts = Facts {
            measures: measures.collect(),
            ..Facts::default()
        };
        Self {
            program: Program::new(sources),
            facts,
            presentation: Presentation::Flat,
            has_body: body.is_some(),
        }
    }
}

/// The components that an assortment offers.
pub(crate) fn offered<'a>(
    catalog: &'a Catalog,
    assortment: &'a Id,
) -> impl Iterator<Item = &'a Id> {
    let groups = catalog
        .assortments
        .get(assortment)
        .map_or(&[][..], |record| &record.groups);
    let offers = move |id: &Id| groups.iter().any(|group| **group == *id.group());
    let all = catalog.components.iter();
    all.filter(move |(id, c)| offers(id) && c.is_offered_on(assortment))
        .map(|(id, _)| id)
}

pub(super) fn drawing_source<'a>(id: &'a Id, drawing: &'a Drawing) -> Source<'a> {
    Source {
        kind: Kind::Drawing,
        id,
        script: &drawing.script,
        shows: Some(id),
    }
}

pub(super) fn block_source<'a>(id: &'a Id, block: &'a Block) -> Source<'a> {
    Source {
        kind: Kind::Block,
        id,
        script: &block.script,
        shows: block.measure.as_deref(),
    }
}

fn used<'a>(source: &Source<'a>) -> impl DoubleEndedIterator<Item = &'a str> + use<'a> {
    source
        .script
        .statements()
        .iter()
        .filter_map(|statement| match &statement.kind {
            StatementKind::Use(id) => Some(id.as_str()),
            _ => None,
        })
}

/// The wanted blocks and all that they use, each once and after those that it uses.
fn blocks<'a>(catalog: &'a Catalog, wanted: Vec<&'a str>) -> Vec<Source<'a>> {
    let mut ordered = Vec::new();
    let mut seen = vec![false; catalog.blocks.len()];
    let mut pending: Vec<_> = wanted.into_iter().rev().map(|id| (id, false)).collect();
    while let Some((id, is_ready)) = pending.pop() {
        let Some((index, id, block)) = catalog.blocks.get_full(id) else {
            continue;
        };
        let source = block_source(id, block);
        if is_ready {
            ordered.push(source);
        } else if !std::mem::replace(&mut seen[index], true) {
            pending.push((id, true));
            pending.extend(used(&source).rev().map(|id| (id, false)));
        }
    }
    ordered
}
