//! What a user should know about a job that was done.

use std::fmt;
use std::path::PathBuf;

use super::error::Wording;
use crate::catalog::colourway::Zone;
use crate::catalog::{FileNote, Id, Key, Mistake, Remedy};

/// Something that was guessed, left out or cut short.
///
/// `Display` says what happened. A front shows [`Note::worded`], which adds its advice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Note {
    /// How a file was read or written.
    File(FileNote),
    /// The search for variants ended before it proved them best.
    NotProvedBest,
    FewerVariants {
        found: usize,
        wanted: usize,
    },
    FewerColourways {
        found: usize,
        wanted: usize,
    },
    /// A colour is pinned to a zone that the designs do not show.
    UnusedColourPin {
        garment: Id,
        zone: Zone,
    },
    /// A document has line drawings, because the colour rules allow no colourway.
    NoColourway,
    /// A document has line drawings, because there is a mistake in the colour rules.
    UnusableColourRules(Mistake),
    /// A document lacks colourways that a longer search might have found.
    ColouringStopped,
    /// A drawing script has a mistake, so its layer is missing from a sketch.
    LayerLeftOut(Mistake),
    /// The titles of the measures that the body lacks, and that were estimated to draw it.
    DrawnFromEstimates(Vec<String>),
    /// A sheet holds only the sketches that were drawn before it was stopped.
    SheetCutShort {
        drawn: usize,
        wanted: usize,
    },
    /// No font has these characters, so a file of this format shows boxes for them.
    MissingCharacters {
        characters: Vec<char>,
        format: &'static str,
    },
    /// An empty store was asked for, but it already holds records.
    StoreIsNotNew,
    /// Both the user and the bundled knowledge base have changed this record.
    OwnChangeKept(Key),
    /// The bundled change to this record would put a mistake in the user's catalog.
    BundledChangeWaits(Key),
    /// Where the files of a damaged store were moved to.
    DamagedFilesKept(PathBuf),
    /// An exported model's weights were multiplied by this, to make them whole.
    ObjectiveScaled(u64),
}

/// How many of the characters that no font has are quoted.
const QUOTED_CHARACTERS: usize = 12;

impl Note {
    /// The note for a file of `format` that shows boxes for `characters`, if there are any.
    pub(super) fn missing_characters(characters: Vec<char>, format: &'static str) -> Option<Note> {
        (!characters.is_empty()).then_some(Note::MissingCharacters { characters, format })
    }

    /// What the user can do about it.
    pub fn remedy(&self) -> Option<Remedy> {
        match self {
            Note::File(note) => note.remedy,
            Note::NoColourway => Some(Remedy::SeeColourConflict),
            Note::StoreIsNotNew => Some(Remedy::StartEmptyInNewStore),
            _ => None,
        }
    }

    /// The message for a user, with the remedy in the front's own words.
    pub fn worded(&self, wording: Wording) -> String {
        let Some(remedy) = self.remedy() else {
            return self.to_string();
        };
        match self {
            Note::File(note) => FileNote::new(&note.file, wording(&note.text, remedy)).to_string(),
            _ => wording(&self.to_string(), remedy),
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Note::File(note) => note.fmt(f),
            Note::NotProvedBest => {
                f.write_str("the search stopped early, so a better variant may exist")
            }
            Note::FewerVariants { found, wanted } => {
                write!(f, "found only {found} of {wanted} variants")
            }
            Note::FewerColourways { found, wanted } => {
                write!(f, "the colours and rules allow only {found} of {wanted}")
            }
            Note::UnusedColourPin { garment, zone } => {
                let zone = zone.word();
                write!(f, "the {garment} shows no {zone}, so that pin is not used")
            }
            Note::NoColourway => {
                f.write_str("no colourway was found under the brief's colour rules")
            }
            Note::UnusableColourRules(mistake) => {
                write!(f, "no colourway was looked for: {}", mistake.cause())
            }
            Note::ColouringStopped => f.write_str("the search for colourways stopped early"),
            Note::LayerLeftOut(mistake) => write!(f, "a layer was left out: {mistake}"),
            Note::DrawnFromEstimates(measures) => {
                let measures = measures.join(", ").to_lowercase();
                write!(f, "Drawn from estimates of: {measures}")
            }
            Note::SheetCutShort { drawn, wanted } => {
                write!(f, "it was stopped after {drawn} of {wanted} sketches")
            }
            Note::MissingCharacters { characters, format } => {
                let quoted: String = characters.iter().take(QUOTED_CHARACTERS).collect();
                write!(
                    f,
                    "no font on this system has letters such as {quoted}, so the {format} shows \
                     boxes for them"
                )
            }
            Note::StoreIsNotNew => f.write_str("the store is not new"),
            Note::OwnChangeKept(key) => write!(f, "`{key}` changed in both; your side stays"),
            Note::BundledChangeWaits(key) => write!(
                f,
                "the bundled change to `{key}` does not fit your catalog, and waits"
            ),
            Note::DamagedFilesKept(folder) => {
                write!(f, "the damaged files are kept in {}", folder.display())
            }
            Note::ObjectiveScaled(scale) => write!(
                f,
                "this format takes whole weights, so its objective is {scale} times the penalty"
            ),
        }
    }
}
