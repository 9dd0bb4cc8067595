//! The kinds of record, and the keys that name single records.

use std::fmt;

use super::id::Id;

/// Calls the macro `$define` with the list of all kinds of record.
///
/// A row gives the kind's variant, its struct, its name in the text format, and its table in the
/// catalog. `Kind`, `Record` and `Catalog` are all generated from this one list.
macro_rules! with_all_kinds {
    ($define:ident) => {
        $define! {
            Assortment(Assortment), "assortment", assortments;
            Group(Group), "group", groups;
            Component(Component), "component", components;
            Rule(Rule), "rule", rules;
            RuleSet(RuleSet), "ruleset", rulesets;
            Template(Template), "template", templates;
            Resource(Resource), "resource", resources;
            Indicator(Indicator), "indicator", indicators;
            Brief(Brief), "brief", briefs;
            Kernel(Kernel), "kernel", kernels;
            Variant(SavedVariant), "variant", variants;
            Picture(Picture), "picture", pictures;
            Measure(Measure), "measure", measures;
            Body(Body), "body", bodies;
            Colour(Colour), "colour", colours;
            Palette(Palette), "palette", palettes;
            Block(Block), "block", blocks;
            Drawing(Drawing), "drawing", drawings;
        }
    };
}
pub(super) use with_all_kinds;

macro_rules! define_kind {
    ($($variant:ident($type:ident), $word:literal, $table:ident;)+) => {
        /// A kind of record.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Kind {
            $($variant,)+
        }

        impl Kind {
            pub const ALL: &'static [Kind] = &[$(Kind::$variant),+];

            /// Its table's name in the text format.
            pub fn word(self) -> &'static str {
                match self {
                    $(Kind::$variant => $word,)+
                }
            }

            /// Its name for several records, which is also its table in the catalog.
            pub fn plural(self) -> &'static str {
                match self {
                    $(Kind::$variant => stringify!($table),)+
                }
            }
        }
    };
}

with_all_kinds!(define_kind);

impl Kind {
    /// The kind with this singular or plural name.
    pub fn named(name: &str) -> Option<Kind> {
        Kind::ALL
            .iter()
            .copied()
            .find(|kind| kind.word() == name || kind.plural() == name)
    }

    /// How many words its ids have: two when they start with a group.
    pub fn id_words(self) -> usize {
        if matches!(self, Kind::Component | Kind::Drawing) {
            2
        } else {
            1
        }
    }
}

/// Names one record: `rule.has-a-pocket`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key {
    pub kind: Kind,
    pub id: Id,
}

impl Key {
    pub fn new(kind: Kind, id: &str) -> Key {
        Key {
            kind,
            id: id.into(),
        }
    }

    /// As [`Key::new`], but it shares the text of `id` instead of copying it.
    pub fn of(kind: Kind, id: &Id) -> Key {
        Key {
            kind,
            id: id.clone(),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.kind.word(), self.id)
    }
}
