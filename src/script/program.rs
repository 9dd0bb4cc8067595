//! The scripts of one garment, with their definitions gathered so that they can be looked up.

use std::collections::HashMap;

use super::source::Source;
use crate::catalog::drawing::syntax::{Expr, Statement, StatementKind};
use crate::catalog::{Kind, Mistake};

/// A line of one of a program's sources.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct SourceLine {
    /// An index into [`Program::sources`].
    pub source: usize,
    /// Counted from 1.
    pub line: u32,
}

/// What a definition is looked up by. A plain name is a function of no arguments.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Signature<'a> {
    pub name: &'a str,
    /// The number of arguments.
    pub arity: usize,
    /// A motif and a function may share a name.
    pub is_motif: bool,
}

impl<'a> Signature<'a> {
    pub fn function(name: &'a str, arity: usize) -> Self {
        Self {
            name,
            arity,
            is_motif: false,
        }
    }

    pub fn plain_name(name: &'a str) -> Self {
        Self::function(name, 0)
    }

    pub fn motif(name: &'a str, arity: usize) -> Self {
        Self {
            name,
            arity,
            is_motif: true,
        }
    }

    /// The signature that a statement defines, if any.
    fn defined_by(statement: &'a StatementKind) -> Option<Self> {
        match statement {
            StatementKind::Define { name, params, .. } => Some(Self::function(name, params.len())),
            StatementKind::Measure { name, .. } => Some(Self::plain_name(name)),
            StatementKind::Motif { name, params, .. } => Some(Self::motif(name, params.len())),
            _ => None,
        }
    }

    pub fn is_plain_name(self) -> bool {
        !self.is_motif && self.arity == 0
    }

    /// Whether the two differ at most in their names.
    pub(super) fn is_called_like(self, other: Signature<'_>) -> bool {
        self.arity == other.arity && self.is_motif == other.is_motif
    }

    /// What to say when nothing has this signature.
    pub fn undefined_message(self) -> String {
        let Self { name, arity, .. } = self;
        if self.is_plain_name() {
            return format!("`{name}` is not defined");
        }

        let what = if self.is_motif { "motif" } else { "function" };
        let values = if arity == 1 { "value" } else { "values" };
        format!("no {what} `{name}` takes {arity} {values}")
    }
}

/// A statement that defines a name, a function or a motif.
pub(super) struct Definition<'a> {
    pub signature: Signature<'a>,
    pub at: SourceLine,
    pub statement: &'a StatementKind,
    /// The definition counts only when all of these hold.
    pub conditions: Vec<Condition<'a>>,
    /// The index of the last definition before it that has the same signature.
    pub overridden: Option<usize>,
}

/// The test of an `if` around a definition.
#[derive(Clone, Copy)]
pub(super) struct Condition<'a> {
    pub test: &'a Expr,
    /// How the test must come out: false for a definition under `else`.
    pub expected: bool,
}

/// Scripts that run together and share their definitions.
pub struct Program<'a> {
    /// In the order in which they run. A later one overrides an earlier one.
    pub sources: Vec<Source<'a>>,
    pub(super) definitions: Vec<Definition<'a>>,
    /// The index of the last definition of each signature.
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
            let statements = program.sources[source].script.statements();
            program.gather_definitions(source, statements, &[]);
        }
        program
    }

    /// Adds the definitions among `statements`, which stand under `conditions`.
    fn gather_definitions(
        &mut self,
        source: usize,
        statements: &'a [Statement],
        conditions: &[Condition<'a>],
    ) {
        for statement in statements {
            if let StatementKind::If {
                test,
                then,
                otherwise,
            } = &statement.kind
            {
                for (branch, expected) in [(then, true), (otherwise, false)] {
                    let inner = [conditions, &[Condition { test, expected }]].concat();
                    self.gather_definitions(source, branch, &inner);
                }
            } else if let Some(signature) = Signature::defined_by(&statement.kind) {
                let overridden = self.latest.insert(signature, self.definitions.len());
                self.definitions.push(Definition {
                    signature,
                    at: SourceLine {
                        source,
                        line: statement.line,
                    },
                    statement: &statement.kind,
                    conditions: conditions.to_vec(),
                    overridden,
                });
            }
        }
    }

    /// The index of the definition to try first when a script of `source` uses `signature`.
    ///
    /// That is the last one, unless no block defines the name. Then the script's own definition
    /// comes first, so that two components may each have their `tip`.
    pub(super) fn first_candidate(&self, signature: Signature<'_>, source: usize) -> Option<usize> {
        let latest = *self.latest.get(&signature)?;
        let mut latest_in_source = None;

        let mut next = Some(latest);
        while let Some(index) = next {
            let definition = &self.definitions[index];
            if self.sources[definition.at.source].kind == Kind::Block {
                return Some(latest);
            }
            if definition.at.source == source && latest_in_source.is_none() {
                latest_in_source = Some(index);
            }
            next = definition.overridden;
        }
        latest_in_source.or(Some(latest))
    }

    /// Whether any script defines it, under whatever conditions.
    pub fn defines(&self, signature: Signature<'_>) -> bool {
        self.latest.contains_key(&signature)
    }

    /// The defined names that could stand where `wanted` does.
    pub fn names_like(&self, wanted: Signature<'_>) -> impl Iterator<Item = &'a str> {
        self.definitions
            .iter()
            .filter(move |definition| definition.signature.is_called_like(wanted))
            .map(|definition| definition.signature.name)
    }

    /// A mistake that points at a line of the program.
    pub fn mistake(&self, at: SourceLine, message: impl Into<String>) -> Mistake {
        self.sources[at.source].mistake_on_line(at.line, Mistake::new(message))
    }
}
