//! The scripts of one garment, with their definitions gathered.

use std::collections::HashMap;

use crate::catalog::drawing::Script;
use crate::catalog::drawing::syntax::{Expr, Statement, StatementKind};
use crate::catalog::{self, Id, Kind, Mistake, Step};

/// The script of a block or a drawing.
#[derive(Debug, Clone, Copy)]
pub struct Source<'a> {
    pub kind: Kind,
    pub id: &'a Id,
    pub script: &'a Script,
    /// The component or measure that its layers show.
    pub shows: Option<&'a str>,
}

impl Source<'_> {
    /// Places a mistake on a line of this script.
    pub fn mistake_on_line(&self, line: u32, mistake: Mistake) -> Mistake {
        Mistake {
            message: format!("line {line} of the script: {}", mistake.message),
            record: Some(catalog::Key::new(self.kind, self.id)),
            ..mistake.at(vec![Step::key("script")], self.script.focus_on_line(line))
        }
    }
}

/// A line of one of a program's sources.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct SourceLine {
    pub source: usize,
    pub line: u32,
}

/// What a definition is looked up by. A plain name is a function of no values.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Signature<'a> {
    pub name: &'a str,
    pub arity: usize,
    pub motif: bool,
}

impl<'a> Signature<'a> {
    pub fn value(name: &'a str, arity: usize) -> Self {
        Self {
            name,
            arity,
            motif: false,
        }
    }

    pub fn motif(name: &'a str, arity: usize) -> Self {
        Self {
            name,
            arity,
            motif: true,
        }
    }

    /// The key that a statement defines, if any.
    pub fn defined_by(kind: &'a StatementKind) -> Option<Self> {
        match kind {
            StatementKind::Define { name, params, .. } => Some(Self::value(name, params.len())),
            StatementKind::Measure { name, .. } => Some(Self::value(name, 0)),
            StatementKind::Motif { name, params, .. } => Some(Self {
                name,
                arity: params.len(),
                motif: true,
            }),
            _ => None,
        }
    }

    /// What to say when nothing has this key.
    pub fn undefined(self) -> String {
        let Self { name, arity, motif } = self;
        let values = if arity == 1 { "value" } else { "values" };
        match (motif, arity) {
            (false, 0) => format!("`{name}` is not defined"),
            (false, _) => format!("no function `{name}` takes {arity} {values}"),
            (true, _) => format!("no motif `{name}` takes {arity} {values}"),
        }
    }
}

pub(super) struct Definition<'a> {
    pub key: Signature<'a>,
    pub at: SourceLine,
    pub kind: &'a StatementKind,
    /// The tests of the `if`s around it, and how each must come out.
    pub guards: Vec<(&'a Expr, bool)>,
    /// The definition that this one overrides.
    pub old: Option<usize>,
}

pub struct Program<'a> {
    pub sources: Vec<Source<'a>>,
    pub(super) definitions: Vec<Definition<'a>>,
    latest: HashMap<Signature<'a>, usize>,
}

impl<'a> Program<'a> {
    pub fn new(sources: Vec<Source<'a>>) -> Self {
        let mut program = Self {
            sources,
            definitions: Vec::new(),
            latest: HashMap::new(),
        };
        for source in 0..program.sources.len() {
            program.gather(source, program.sources[source].script.statements(), &[]);
        }
        program
    }

    fn gather(&mut self, source: usize, statements: &'a [Statement], guards: &[(&'a Expr, bool)]) {
        for Statement { line, kind } in statements {
            if let StatementKind::If {
                test,
                then,
                otherwise,
            } = kind
            {
                self.gather(source, then, &[guards, &[(test, true)]].concat());
                self.gather(source, otherwise, &[guards, &[(test, false)]].concat());
            } else if let Some(key) = Signature::defined_by(kind) {
                let old = self.latest.insert(key, self.definitions.len());
                let at = SourceLine {
                    source,
                    line: *line,
                };
                self.definitions.push(Definition {
                    key,
                    at,
                    kind,
                    guards: guards.to_vec(),
                    old,
                });
            }
        }
    }

    /// The definition to try first for a script of `source`. That is the last one, except that a
    /// name which no block defines is the drawing's own: two components may each have their `tip`.
    pub(super) fn latest(&self, key: Signature<'_>, source: usize) -> Option<usize> {
        let latest = *self.latest.get(&key)?;
        let mut chain = std::iter::successors(Some(latest), |&index| self.definitions[index].old);
        let source_of = |index: usize| self.definitions[index].at.source;
        if chain
            .clone()
            .any(|index| self.sources[source_of(index)].kind == Kind::Block)
        {
            return Some(latest);
        }
        chain
            .find(|&index| source_of(index) == source)
            .or(Some(latest))
    }

    pub fn defines(&self, key: Signature<'_>) -> bool {
        self.latest.contains_key(&key)
    }

    /// The defined names that could stand where `key` does.
    pub fn names_like(&self, key: Signature<'_>) -> impl Iterator<Item = &'a str> {
        let keys = self.definitions.iter().map(|definition| definition.key);
        keys.filter(move |own| (own.arity, own.motif) == (key.arity, key.motif))
            .map(|own| own.name)
    }
}
