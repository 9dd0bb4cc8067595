//! The records that a program's scripts come from, and the order in which blocks run.

use crate::catalog::drawing::Script;
use crate::catalog::drawing::syntax::StatementKind;
use crate::catalog::{Block, Catalog, Drawing, Focus, Id, Key, Kind, Mistake, Step};

/// A script, and the record that holds it.
#[derive(Debug, Clone, Copy)]
pub struct Source<'a> {
    pub kind: Kind,
    pub id: &'a Id,
    pub script: &'a Script,
    /// The component or measure that its layers show.
    pub shows: Option<&'a str>,
}

impl<'a> Source<'a> {
    pub fn of_block(id: &'a Id, block: &'a Block) -> Self {
        Self {
            kind: Kind::Block,
            id,
            script: &block.script,
            shows: block.measure.as_deref(),
        }
    }

    pub fn of_drawing(id: &'a Id, drawing: &'a Drawing) -> Self {
        Self {
            kind: Kind::Drawing,
            id,
            script: &drawing.script,
            shows: Some(id),
        }
    }

    /// Makes a mistake point at a part of this script.
    pub fn mistake_at(&self, focus: Focus, mistake: Mistake) -> Mistake {
        Mistake {
            record: Some(Key::new(self.kind, self.id)),
            ..mistake.at(vec![Step::key("script")], focus)
        }
    }

    /// Makes a mistake point at a line of this script, and name that line in its message.
    pub fn mistake_on_line(&self, line: u32, mut mistake: Mistake) -> Mistake {
        mistake.message = format!("line {line} of the script: {}", mistake.message);
        self.mistake_at(self.script.focus_on_line(line), mistake)
    }

    /// The ids of the blocks that its `use` statements bring in.
    fn used_blocks(&self) -> impl DoubleEndedIterator<Item = &'a str> + use<'a> {
        let statements = self.script.statements().iter();
        statements.filter_map(|statement| match &statement.kind {
            StatementKind::Use(id) => Some(id.as_str()),
            _ => None,
        })
    }
}

/// The sources of a whole program: the base blocks and every block that is used, then `last`.
///
/// Each block comes once, and after those that it uses, so that it overrides their definitions.
pub fn with_used_blocks<'a>(
    catalog: &'a Catalog,
    is_base: impl Fn(&Block) -> bool,
    last: Vec<Source<'a>>,
) -> Vec<Source<'a>> {
    let bases = catalog.blocks.iter().filter(|(_, block)| is_base(block));
    let mut wanted: Vec<&str> = bases.map(|(id, _)| id.as_str()).collect();
    wanted.extend(last.iter().flat_map(Source::used_blocks));

    // This is a depth-first search in post-order. It keeps its own stack, since a chain of blocks
    // can be of any length.
    let mut sources = Vec::new();
    let mut is_seen = vec![false; catalog.blocks.len()];
    let mut stack: Vec<Visit> = wanted.into_iter().rev().map(Visit::Enter).collect();
    while let Some(visit) = stack.pop() {
        match visit {
            Visit::Enter(id) => {
                if let Some((index, id, block)) = catalog.blocks.get_full(id)
                    && !is_seen[index]
                {
                    is_seen[index] = true;
                    let source = Source::of_block(id, block);
                    stack.push(Visit::Leave(source));
                    stack.extend(source.used_blocks().rev().map(Visit::Enter));
                }
            }
            Visit::Leave(source) => sources.push(source),
        }
    }

    sources.extend(last);
    sources
}

/// A step of the search through the blocks.
enum Visit<'a> {
    /// Look up the block with this id, and visit those that it uses.
    Enter(&'a str),
    /// All the blocks that this one uses have been visited.
    Leave(Source<'a>),
}
