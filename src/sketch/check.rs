//! Finds the mistakes in drawings that parsing them cannot.
//!
//! Every record and every name that a script uses must exist, whatever conditions it stands under.
//! Then every component is drawn on each plain garment that offers it. That finds names which this
//! garment lacks, values of the wrong type, circular definitions and layers that leave the frame.

use std::collections::HashSet;
use std::slice;

use indexmap::{IndexMap, IndexSet};
use kurbo::Shape;

use super::drawable::{Drawable, offered};
use super::sketcher::Sketcher;
use super::view::{Presentation, Side, View, script_flags};
use crate::catalog::drawing::syntax::{Expr, OVERRIDDEN, Pen, Statement, StatementKind};
use crate::catalog::{Catalog, ComponentName, Focus, Id, Key, Kind, Mistake, nearest};
use crate::script::{Program, ScriptValue, Signature, Source, is_built_in};

/// What is wrong with the catalog's blocks and drawings, each with its record and line.
pub fn mistakes(catalog: &Catalog) -> Vec<Mistake> {
    let blocks = catalog
        .blocks
        .iter()
        .map(|(id, block)| Source::of_block(id, block));
    let drawings = catalog
        .drawings
        .iter()
        .map(|(id, drawing)| Source::of_drawing(id, drawing));
    let all_scripts = Program::new(blocks.chain(drawings).collect());

    let mut mistakes = Vec::new();
    let mut checker = DrawingChecker::default();
    for source in &all_scripts.sources {
        mistakes.extend(unknown_records(catalog, source));
        checker.check_names(&all_scripts, source);
    }
    for garment in catalog.assortments.keys() {
        checker.check_garment(catalog, garment);
    }
    checker.check_figures(catalog);

    mistakes.extend(checker.into_mistakes());
    mistakes
}

/// The visible components that have no drawing, on assortments that are drawn at all.
pub fn undrawn(catalog: &Catalog) -> Vec<Id> {
    let drawn_garments = catalog.blocks.values().flat_map(|block| &block.assortments);
    let mut undrawn = IndexSet::new();

    for id in drawn_garments.flat_map(|garment| offered(catalog, garment)) {
        let is_hidden = catalog
            .groups
            .get(id.group())
            .is_some_and(|group| group.hidden);
        if !is_hidden && !catalog.drawings.contains_key(id) {
            undrawn.insert(id.clone());
        }
    }
    undrawn.into_iter().collect()
}

/// A mistake for each record that a script names and the catalog lacks.
fn unknown_records(catalog: &Catalog, source: &Source<'_>) -> Vec<Mistake> {
    let mut mistakes = Vec::new();
    for mention in source.script.mentions() {
        // A script may estimate a measure that no body has.
        let must_exist = mention.kind != Kind::Measure;
        if must_exist && !catalog.contains(mention.kind, mention.id) {
            let unknown = catalog.unknown(mention.kind, mention.id);
            mistakes.push(source.mistake_at(Focus::Bytes(mention.word), unknown));
        }
    }
    mistakes
}

/// Checks scripts, and keeps the first mistake that it finds on each line.
#[derive(Default)]
pub(super) struct DrawingChecker {
    /// By record, and by the byte of its script at which the line starts.
    mistakes: IndexMap<(Option<Key>, usize), Mistake>,
}

impl DrawingChecker {
    /// In the order in which they were found.
    pub fn into_mistakes(self) -> Vec<Mistake> {
        self.mistakes.into_values().collect()
    }

    fn add(&mut self, mistake: Mistake) {
        let line_start = match &mistake.focus {
            Focus::Bytes(bytes) => bytes.start,
            _ => 0,
        };
        let line = (mistake.record.clone(), line_start);
        self.mistakes.entry(line).or_insert(mistake);
    }

    /// Checks that each name in `source` is local, built in, or defined somewhere in `program`.
    fn check_names(&mut self, program: &Program<'_>, source: &Source<'_>) {
        let mut statements = Vec::new();
        for statement in source.script.statements() {
            statement.walk(&mut |inner| statements.push(inner));
        }

        // A local name counts anywhere in its script. Drawing finds one that is out of scope.
        let locals: HashSet<&str> = statements.iter().copied().flat_map(locals_of).collect();
        // Every view has the same flags, and their values do not matter here.
        let flags = script_flags(View::Front, Side::Left, Presentation::Flat);

        for statement in statements {
            let unknown = signatures_used_by(statement).into_iter().find(|&used| {
                let is_local = used.is_plain_name() && locals.contains(used.name);
                let is_known = used.name == OVERRIDDEN
                    || is_local
                    || program.defines(used)
                    || is_built_in(used, &flags);
                !is_known
            });

            if let Some(unknown) = unknown {
                let suggestion = nearest(unknown.name, program.names_like(unknown));
                let mistake = Mistake::new(unknown.undefined_message()).with_suggestion(suggestion);
                self.add(source.mistake_on_line(statement.line, mistake));
            }
        }
    }

    /// Draws a garment with no components, and then the preview of each component that it offers.
    fn check_garment(&mut self, catalog: &Catalog, garment: &Id) {
        let bare = Sketcher::new(catalog, slice::from_ref(garment), &[]);
        self.check_both_views(&bare.drawable(garment));

        for id in offered(catalog, garment) {
            if catalog.drawings.contains_key(id) {
                let name = ComponentName {
                    garment: garment.clone(),
                    component: id.clone(),
                };
                self.check_both_views(&Sketcher::showing(catalog, &name).drawable(garment));
            }
        }
    }

    /// Draws the figure as it wears outfits, and then with the diagram of each measure.
    fn check_figures(&mut self, catalog: &Catalog) {
        let mut figure = Drawable::figure(catalog, None, None);
        figure.presentation = Presentation::Worn;
        self.check_both_views(&figure);

        for block in catalog.blocks.values() {
            if let Some(measure) = block.measure.as_deref() {
                self.check_both_views(&Drawable::figure(catalog, Some(measure), None));
            }
        }
    }

    pub fn check_both_views(&mut self, drawable: &Drawable<'_>) {
        for view in View::BOTH {
            self.check_view(drawable, view);
        }
    }

    /// Draws one view, and notes the statements that fail and the layers that leave the `frame`.
    pub fn check_view(&mut self, drawable: &Drawable<'_>, view: View) {
        let (layers, caveats) = drawable.layers(view);
        for mistake in caveats.mistakes {
            self.add(mistake);
        }

        let Some(frame) = drawable.defined("frame", ScriptValue::path) else {
            return;
        };
        let frame = frame.to_path().bounding_box();
        for layer in &layers {
            // The path of such a layer does not tell how far the drawing reaches.
            let is_exempt =
                layer.style.clip.is_some() || layer.style.tile.is_some() || layer.pen == Pen::Hide;
            if !is_exempt && !frame.contains_rect(layer.curve.to_path().bounding_box()) {
                self.add(
                    drawable
                        .program
                        .mistake(layer.at, "the layer leaves the `frame`"),
                );
            }
        }
    }
}

/// The parameters, loop variables or `let` name that a statement brings in.
fn locals_of(statement: &Statement) -> Vec<&str> {
    match &statement.kind {
        StatementKind::Define { params, .. } | StatementKind::Motif { params, .. } => {
            params.iter().map(String::as_str).collect()
        }
        StatementKind::Let { name, .. } => vec![name],
        StatementKind::For {
            fraction, index, ..
        } => {
            let mut names = vec![fraction.as_str()];
            names.extend(index.as_deref());
            names
        }
        _ => Vec::new(),
    }
}

/// The motif, names and functions that a statement uses outside its body.
fn signatures_used_by(statement: &Statement) -> Vec<Signature<'_>> {
    let mut used = Vec::new();
    if let StatementKind::Call { motif, args, .. } = &statement.kind {
        used.push(Signature::motif(motif, args.len()));
    }

    for expression in statement.expressions() {
        expression.walk(&mut |part| match part {
            Expr::Name(name) => used.push(Signature::plain_name(name)),
            Expr::Call(name, args) => used.push(Signature::function(name, args.len())),
            _ => {}
        });
    }
    used
}
