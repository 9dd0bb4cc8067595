//! Finds the mistakes in drawings that reading them cannot.
//!
//! Every name, whatever conditions it stands under, must be defined by some script. Then every
//! component is drawn on each plain garment that offers it, which finds names that this garment
//! lacks, values of the wrong kind, circular definitions and layers that leave the frame.

use std::collections::HashSet;

use indexmap::IndexMap;
use kurbo::Shape;

use super::garment::{Drawable, block_source, drawing_source, offered};
use super::view::{Presentation, Side, script_flags};
use super::{Design, View};
use crate::catalog::drawing::syntax::{Expr, Pen, Statement, StatementKind};
use crate::catalog::{self, Catalog, ComponentName, Focus, Id, Kind, Mistake, Step, nearest};
use crate::script::{Program, Signature, Source, is_builtin, predefined};

/// Mistakes by record and line: the first on a line is enough.
#[derive(Default)]
pub(super) struct Findings(IndexMap<(Option<catalog::Key>, usize), Mistake>);

impl Findings {
    fn note(&mut self, mistake: Mistake) {
        let line = if let Focus::Bytes(bytes) = &mistake.focus {
            bytes.start
        } else {
            0
        };
        self.0
            .entry((mistake.record.clone(), line))
            .or_insert(mistake);
    }

    pub(super) fn into_vec(self) -> Vec<Mistake> {
        self.0.into_values().collect()
    }

    /// Draws the drawable from one side, and notes what goes wrong.
    pub(super) fn draw(&mut self, drawable: &Drawable<'_>, view: View) {
        let (layers, caveats) = drawable.trace(view);
        caveats
            .mistakes
            .into_iter()
            .for_each(|mistake| self.note(mistake));
        let Some(frame) = drawable.value("frame").and_then(|frame| frame.path().ok()) else {
            return;
        };
        let frame = frame.to_path().bounding_box();
        for layer in &layers {
            let is_free = layer.style.clip.is_none() && layer.style.tile.is_none();
            let bounds = layer.curve.to_path().bounding_box();
            if is_free && layer.pen != Pen::Hide && !frame.contains_rect(bounds) {
                let mistake = Mistake::new("the layer leaves the `frame`");
                self.note(
                    drawable.program.sources[layer.at.source]
                        .mistake_on_line(layer.at.line, mistake),
                );
            }
        }
    }

    fn look_up_names(&mut self, program: &Program<'_>) {
        let flags = script_flags(View::Front, Side::Left, Presentation::Flat);
        for source in &program.sources {
            let mut statements = Vec::new();
            source
                .script
                .statements()
                .iter()
                .for_each(|s| s.walk(&mut |s| statements.push(s)));
            let locals: HashSet<&str> = statements.iter().flat_map(|s| bound_by(s)).collect();
            for statement in statements {
                let is_known = |key: &Signature<'_>| {
                    let is_given = || predefined(key.name, &flags).is_some();
                    key.name == "old"
                        || program.defines(*key)
                        || (!key.motif && is_builtin(key.name, key.arity))
                        || (!key.motif
                            && key.arity == 0
                            && (locals.contains(key.name) || is_given()))
                };
                if let Some(key) = used_by(statement).into_iter().find(|key| !is_known(key)) {
                    let suggestion = nearest(key.name, program.names_like(key));
                    self.note(source.mistake_on_line(
                        statement.line,
                        Mistake {
                            suggestion,
                            ..Mistake::new(key.undefined())
                        },
                    ));
                }
            }
        }
    }
}

fn bound_by(statement: &Statement) -> Vec<&str> {
    match &statement.kind {
        StatementKind::Define { params, .. } | StatementKind::Motif { params, .. } => {
            params.iter().map(String::as_str).collect()
        }
        StatementKind::Let { name, .. } => vec![name],
        StatementKind::For {
            fraction, index, ..
        } => index.iter().chain([fraction]).map(String::as_str).collect(),
        _ => Vec::new(),
    }
}

fn used_by(statement: &Statement) -> Vec<Signature<'_>> {
    let mut keys = Vec::new();
    if let StatementKind::Call { motif, args, .. } = &statement.kind {
        keys.push(Signature {
            name: motif,
            arity: args.len(),
            motif: true,
        });
    }
    for expression in statement.expressions() {
        expression.walk(&mut |part| match part {
            Expr::Name(name) => keys.push(Signature::value(name, 0)),
            Expr::Call(name, args) => keys.push(Signature::value(name, args.len())),
            _ => {}
        });
    }
    keys
}

fn unknown_records(catalog: &Catalog, source: &Source<'_>) -> Vec<Mistake> {
    // A script may estimate a measure that no body has.
    let gone = source.script.mentions().into_iter().filter(|mention| {
        mention.kind != Kind::Measure && !catalog.contains(mention.kind, mention.id)
    });
    let mistakes = gone.map(|mention| Mistake {
        record: Some(catalog::Key::new(source.kind, source.id)),
        ..catalog
            .unknown(mention.kind, mention.id)
            .at(vec![Step::key("script")], Focus::Bytes(mention.word))
    });
    mistakes.collect()
}

/// What is wrong with the catalog's blocks and drawings, each with its record and line.
pub fn mistakes(catalog: &Catalog) -> Vec<Mistake> {
    let blocks = catalog
        .blocks
        .iter()
        .map(|(id, block)| block_source(id, block));
    let drawings = catalog
        .drawings
        .iter()
        .map(|(id, drawing)| drawing_source(id, drawing));
    let everything = Program::new(blocks.chain(drawings).collect());
    let mut found = Findings::default();
    found.look_up_names(&everything);
    for garment in catalog.assortments.keys() {
        let bare = Design::new(catalog, std::slice::from_ref(garment), &[]);
        let drawn = offered(catalog, garment).filter(|id| catalog.drawings.contains_key(*id));
        let names = drawn.map(|id| ComponentName {
            garment: garment.clone(),
            component: id.clone(),
        });
        for design in [bare]
            .into_iter()
            .chain(names.map(|name| Design::showing(catalog, &name)))
        {
            let drawable = design.drawable(garment);
            View::BOTH
                .into_iter()
                .for_each(|view| found.draw(&drawable, view));
        }
    }
    let measures = catalog
        .blocks
        .values()
        .filter_map(|block| block.measure.as_deref());
    for measure in [None].into_iter().chain(measures.map(Some)) {
        let mut figure = Drawable::figure(catalog, measure, None);
        if measure.is_none() {
            figure.presentation = Presentation::Worn;
        }
        View::BOTH
            .into_iter()
            .for_each(|view| found.draw(&figure, view));
    }
    let unknown = everything
        .sources
        .iter()
        .flat_map(|source| unknown_records(catalog, source));
    unknown.chain(found.into_vec()).collect()
}

/// The visible components that have no drawing, on assortments that are drawn at all.
pub fn undrawn(catalog: &Catalog) -> Vec<Id> {
    let drawn = catalog.blocks.values().flat_map(|block| &block.assortments);
    let lacks = |id: &&Id| {
        !catalog.drawings.contains_key(*id)
            && !catalog
                .groups
                .get(id.group())
                .is_some_and(|group| group.hidden)
    };
    let lacking: indexmap::IndexSet<_> = drawn
        .flat_map(|garment| offered(catalog, garment))
        .filter(lacks)
        .cloned()
        .collect();
    lacking.into_iter().collect()
}
