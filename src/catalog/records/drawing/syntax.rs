//! The tree that a drawing script is read into. docs/drawing.md describes the language.

use crate::catalog::Rgb;

/// A statement and the line of the script, from 1, on which it starts.
#[derive(Debug)]
pub(crate) struct Statement {
    pub line: u32,
    pub kind: StatementKind,
}

#[derive(Debug)]
pub(crate) enum StatementKind {
    /// Brings in a block.
    Use(String),
    /// A name or function for the whole garment, worked out when first needed.
    Define {
        name: String,
        params: Vec<String>,
        value: Expr,
    },
    /// A name for the body's measure `id`, with an estimate for bodies that lack it.
    Measure {
        id: String,
        name: String,
        estimate: Expr,
    },
    Motif {
        name: String,
        params: Vec<String>,
        body: Vec<Statement>,
    },
    /// A name for the lines that follow in the same block.
    Let {
        name: String,
        value: Expr,
    },
    If {
        test: Expr,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    For {
        fraction: String,
        index: Option<String>,
        count: Expr,
        body: Vec<Statement>,
    },
    With {
        settings: Vec<Setting>,
        body: Vec<Statement>,
    },
    /// A tile that repeats over every piece of a zone.
    Weave {
        size: Expr,
        settings: Vec<Setting>,
        body: Vec<Statement>,
    },
    Layer {
        pen: Pen,
        path: Expr,
        settings: Vec<Setting>,
    },
    Call {
        motif: String,
        args: Vec<Expr>,
        settings: Vec<Setting>,
    },
    Finished {
        label: String,
        value: Expr,
    },
}

/// What a layer does with its path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pen {
    /// Cloth: filled, edged, and part of the garment's outline.
    Cloth,
    Fill,
    Shade,
    Edge,
    Seam,
    Stitch,
    Fold,
    /// Draws nothing, but tells where a component is.
    Callout,
    /// Draws nothing, but removes the garments worn underneath from an area.
    Hide,
}

impl Pen {
    pub const WORDS: [(&str, Pen); 9] = [
        ("piece", Pen::Cloth),
        ("fill", Pen::Fill),
        ("shade", Pen::Shade),
        ("edge", Pen::Edge),
        ("seam", Pen::Seam),
        ("stitch", Pen::Stitch),
        ("fold", Pen::Fold),
        ("callout", Pen::Callout),
        ("hide", Pen::Hide),
    ];
}

#[derive(Debug)]
pub(crate) enum Setting {
    Colour(Expr),
    Level(Expr),
    Inside(Expr),
    Width(Expr),
    Opacity(Expr),
    /// The layer belongs to the chosen component of this group.
    Of(String),
}

#[derive(Debug)]
pub(crate) enum Expr {
    Number(f64),
    Colour(Rgb),
    Name(String),
    Point(Box<[Expr; 2]>),
    X(Box<Expr>),
    Y(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    Call(String, Vec<Expr>),
    /// True when the question holds for any of the ids.
    Ask(Question, Vec<String>),
    Path(Vec<KnotExpr>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Beside,
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Question {
    Has,
    On,
    Under,
    Over,
    Known,
}

impl Question {
    pub const WORDS: [(&str, Question); 5] = [
        ("has", Question::Has),
        ("on", Question::On),
        ("under", Question::Under),
        ("over", Question::Over),
        ("known", Question::Known),
    ];
}

/// A point or path within a longer path.
#[derive(Debug)]
pub(crate) struct KnotExpr {
    /// Whether it is reached by a curve (`..`) and not by a straight line (`--`).
    pub curved: bool,
    pub arriving: Option<Expr>,
    pub place: Expr,
    pub leaving: Option<Expr>,
}

impl Statement {
    /// Calls `visit` on this statement and on all that are nested in it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Statement)) {
        visit(self);
        let (first, second): (&[Statement], &[Statement]) = match &self.kind {
            StatementKind::If {
                then, otherwise, ..
            } => (then, otherwise),
            StatementKind::Motif { body, .. }
            | StatementKind::For { body, .. }
            | StatementKind::With { body, .. }
            | StatementKind::Weave { body, .. } => (body, &[]),
            _ => return,
        };
        first
            .iter()
            .chain(second)
            .for_each(|inner| inner.walk(visit));
    }

    /// The expressions of this statement itself.
    pub fn expressions(&self) -> Vec<&Expr> {
        let (own, settings): (&[Expr], &[Setting]) = match &self.kind {
            StatementKind::Use(_) | StatementKind::Motif { .. } => (&[], &[]),
            StatementKind::Define { value, .. }
            | StatementKind::Let { value, .. }
            | StatementKind::Finished { value, .. }
            | StatementKind::Measure {
                estimate: value, ..
            }
            | StatementKind::If { test: value, .. }
            | StatementKind::For { count: value, .. } => (std::slice::from_ref(value), &[]),
            StatementKind::With { settings, .. } => (&[], settings),
            StatementKind::Weave {
                size: value,
                settings,
                ..
            }
            | StatementKind::Layer {
                path: value,
                settings,
                ..
            } => (std::slice::from_ref(value), settings),
            StatementKind::Call { args, settings, .. } => (args, settings),
        };
        let set = settings.iter().filter_map(|setting| match setting {
            Setting::Colour(value)
            | Setting::Level(value)
            | Setting::Inside(value)
            | Setting::Width(value)
            | Setting::Opacity(value) => Some(value),
            Setting::Of(_) => None,
        });
        own.iter().chain(set).collect()
    }
}

impl Expr {
    /// Calls `visit` on this expression and on all its parts.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match self {
            Expr::Number(_) | Expr::Colour(_) | Expr::Name(_) | Expr::Ask(..) => {}
            Expr::X(inner) | Expr::Y(inner) | Expr::Not(inner) => inner.walk(visit),
            Expr::Point(pair) | Expr::Binary(_, pair) => pair.iter().for_each(|e| e.walk(visit)),
            Expr::Call(_, args) => args.iter().for_each(|arg| arg.walk(visit)),
            Expr::Path(knots) => {
                for knot in knots {
                    let parts = knot
                        .arriving
                        .iter()
                        .chain([&knot.place])
                        .chain(&knot.leaving);
                    parts.for_each(|part| part.walk(visit));
                }
            }
        }
    }
}
