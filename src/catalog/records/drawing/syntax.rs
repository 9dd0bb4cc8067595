//! The syntax tree of a script. `docs/drawing.md` describes the language.

use crate::catalog::Rgb;

/// The name by which a definition refers to the one that it overrides.
pub(crate) const OVERRIDDEN: &str = "old";

#[derive(Debug)]
pub(crate) struct Statement {
    /// The line of the script on which it starts, counted from 1.
    pub line: u32,
    pub kind: StatementKind,
}

#[derive(Debug)]
pub(crate) enum StatementKind {
    /// `use collar` brings in a block.
    Use(String),
    /// `hem_y = 60` or `ring(y) = ...` defines a name or function for the whole garment.
    Define {
        name: String,
        params: Vec<String>,
        value: Expr,
    },
    /// `measure upper-arm = 30` defines `name` as the body's measure `id`, or as the estimate if
    /// the body lacks that measure.
    Measure {
        id: String,
        name: String,
        estimate: Expr,
    },
    /// `motif button(p):` defines statements to run wherever the motif is called.
    Motif {
        name: String,
        params: Vec<String>,
        body: Vec<Statement>,
    },
    /// `let p = ...` names a value for the rest of the body that it stands in.
    Let { name: String, value: Expr },
    /// `if front:`, with the body of its `else:` in `otherwise`.
    If {
        test: Expr,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    /// `for t, i in 5:` repeats its body, with a fraction from 0 to 1 and an index from 0.
    For {
        fraction: String,
        index: Option<String>,
        count: Expr,
        body: Vec<Statement>,
    },
    /// `with colour trim:` gives settings to every layer of its body.
    With {
        settings: Vec<Setting>,
        body: Vec<Statement>,
    },
    /// `weave (2, 2):` draws a tile that repeats over all the cloth of a zone.
    Weave {
        size: Expr,
        settings: Vec<Setting>,
        body: Vec<Statement>,
    },
    /// `seam a -- b` draws a path with one of the pens.
    Layer {
        pen: Pen,
        path: Expr,
        settings: Vec<Setting>,
    },
    /// `button(p)` runs a motif.
    Call {
        motif: String,
        args: Vec<Expr>,
        settings: Vec<Setting>,
    },
    /// `finished "Bust" = ...` gives a measurement of the finished garment.
    Finished { label: String, value: Expr },
}

impl Statement {
    /// Calls `visit` on this statement and on all that are nested in it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Statement)) {
        visit(self);
        match &self.kind {
            StatementKind::If {
                then, otherwise, ..
            } => {
                for inner in then.iter().chain(otherwise) {
                    inner.walk(visit);
                }
            }
            StatementKind::Motif { body, .. }
            | StatementKind::For { body, .. }
            | StatementKind::With { body, .. }
            | StatementKind::Weave { body, .. } => {
                for inner in body {
                    inner.walk(visit);
                }
            }
            _ => {}
        }
    }

    /// The expressions of this statement itself, without those of its body.
    pub fn expressions(&self) -> Vec<&Expr> {
        let mut expressions = match &self.kind {
            StatementKind::Use(_) | StatementKind::Motif { .. } | StatementKind::With { .. } => {
                Vec::new()
            }
            StatementKind::Define { value, .. }
            | StatementKind::Let { value, .. }
            | StatementKind::Finished { value, .. } => vec![value],
            StatementKind::Measure { estimate, .. } => vec![estimate],
            StatementKind::If { test, .. } => vec![test],
            StatementKind::For { count, .. } => vec![count],
            StatementKind::Weave { size, .. } => vec![size],
            StatementKind::Layer { path, .. } => vec![path],
            StatementKind::Call { args, .. } => args.iter().collect(),
        };

        expressions.extend(self.settings().iter().filter_map(Setting::expression));
        expressions
    }

    fn settings(&self) -> &[Setting] {
        match &self.kind {
            StatementKind::With { settings, .. }
            | StatementKind::Weave { settings, .. }
            | StatementKind::Layer { settings, .. }
            | StatementKind::Call { settings, .. } => settings,
            _ => &[],
        }
    }
}

/// What a layer does with its path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pen {
    /// Written `piece`. It is filled and edged, and is part of the garment's outline.
    Cloth,
    /// A colour with no edge.
    Fill,
    /// A see-through shadow.
    Shade,
    /// A heavy line.
    Edge,
    /// A line of middle weight.
    Seam,
    /// A dashed line, for topstitching.
    Stitch,
    /// The finest line.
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

    pub fn from_word(word: &str) -> Option<Pen> {
        let &(_, pen) = Pen::WORDS.iter().find(|(known, _)| *known == word)?;
        Some(pen)
    }
}

/// What follows a comma after a layer or a motif's call, or stands in a `with`.
#[derive(Debug)]
pub(crate) enum Setting {
    Colour(Expr),
    /// `at 45`: higher levels are nearer to the viewer.
    Level(Expr),
    /// `in PATH`: the layer shows only inside this shape.
    Inside(Expr),
    Width(Expr),
    Opacity(Expr),
    /// `of collar`: the layer belongs to the chosen component of this group.
    Of(String),
}

impl Setting {
    fn expression(&self) -> Option<&Expr> {
        match self {
            Setting::Colour(value)
            | Setting::Level(value)
            | Setting::Inside(value)
            | Setting::Width(value)
            | Setting::Opacity(value) => Some(value),
            Setting::Of(_) => None,
        }
    }
}

#[derive(Debug)]
pub(crate) enum Expr {
    Number(f64),
    Colour(Rgb),
    Name(String),
    /// `(x, y)`
    Point(Box<[Expr; 2]>),
    /// `p.x`
    X(Box<Expr>),
    /// `p.y`
    Y(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// A function's name and its arguments.
    Call(String, Vec<Expr>),
    /// True when the question holds for any of the ids.
    Ask(Question, Vec<String>),
    /// Two or more knots, as in `a -- b .. c`.
    Path(Vec<KnotExpr>),
}

impl Expr {
    pub fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
        Expr::Binary(operator, Box::new([left, right]))
    }

    /// Calls `visit` on this expression and on all its parts.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match self {
            Expr::Number(_) | Expr::Colour(_) | Expr::Name(_) | Expr::Ask(..) => {}
            Expr::X(inner) | Expr::Y(inner) | Expr::Not(inner) => inner.walk(visit),
            Expr::Point(pair) | Expr::Binary(_, pair) => {
                pair[0].walk(visit);
                pair[1].walk(visit);
            }
            Expr::Call(_, args) => {
                for arg in args {
                    arg.walk(visit);
                }
            }
            Expr::Path(knots) => {
                for knot in knots {
                    knot.walk(visit);
                }
            }
        }
    }
}

/// A point or path within a longer path, with its headings: `{arriving} through {leaving}`.
#[derive(Debug)]
pub(crate) struct KnotExpr {
    /// Whether it is reached by a curve (`..`) and not by a straight line (`--`).
    pub curved: bool,
    pub arriving: Option<Expr>,
    pub through: Expr,
    pub leaving: Option<Expr>,
}

impl KnotExpr {
    fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        if let Some(heading) = &self.arriving {
            heading.walk(visit);
        }
        self.through.walk(visit);
        if let Some(heading) = &self.leaving {
            heading.walk(visit);
        }
    }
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
    /// `a & b`: both paths, with the pen lifted between them.
    Beside,
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// What a script can ask about the design that it draws.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Question {
    /// Whether a component is chosen.
    Has,
    /// Whether the garment is of an assortment.
    On,
    /// Whether the garment is worn under one of an assortment.
    Under,
    /// Whether the garment is worn over one of an assortment.
    Over,
    /// Whether the body has a measure.
    Known,
}

impl Question {
    pub fn from_word(word: &str) -> Option<Question> {
        match word {
            "has" => Some(Question::Has),
            "on" => Some(Question::On),
            "under" => Some(Question::Under),
            "over" => Some(Question::Over),
            "known" => Some(Question::Known),
            _ => None,
        }
    }
}
