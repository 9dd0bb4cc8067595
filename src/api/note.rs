//! What a user should know about a job that was done.

use std::fmt;

use crate::catalog::Remedy;
use crate::studio;

/// Something that was guessed, left out or cut short. `Display` gives it in words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note(studio::Note);

/// What a note is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoteKind {
    /// Something was guessed, converted or left out as a file was read or written.
    File,
    /// The job was stopped, and gave what it had.
    StoppedEarly,
    /// There are fewer variants or colourways than were asked for.
    FewerThanAsked,
    /// A colour is pinned to a zone that the design does not show.
    UnusedColourPin,
    /// A document has line drawings, because the colour rules give no colourway.
    NoColourway,
    /// A drawing has a mistake, so a layer of a sketch is missing.
    LayerLeftOut,
    /// The body lacks measures, which were estimated to draw it.
    DrawnFromEstimates,
    /// No font on this system has some of the characters in a file.
    MissingCharacters,
    /// Something in the store was kept as it was, or moved aside.
    Store,
}

impl Note {
    pub(super) fn all(notes: Vec<studio::Note>) -> Vec<Note> {
        notes.into_iter().map(Note).collect()
    }

    /// What it is about.
    pub fn kind(&self) -> NoteKind {
        use studio::Note as Inner;
        match self.0 {
            Inner::File(_) | Inner::ObjectiveScaled(_) => NoteKind::File,
            Inner::NotProvedBest | Inner::ColouringStopped | Inner::SheetCutShort { .. } => {
                NoteKind::StoppedEarly
            }
            Inner::FewerVariants { .. } | Inner::FewerColourways { .. } => NoteKind::FewerThanAsked,
            Inner::UnusedColourPin { .. } => NoteKind::UnusedColourPin,
            Inner::NoColourway | Inner::UnusableColourRules(_) => NoteKind::NoColourway,
            Inner::LayerLeftOut(_) => NoteKind::LayerLeftOut,
            Inner::DrawnFromEstimates(_) => NoteKind::DrawnFromEstimates,
            Inner::MissingCharacters { .. } => NoteKind::MissingCharacters,
            Inner::StoreIsNotNew
            | Inner::OwnChangeKept(_)
            | Inner::BundledChangeWaits(_)
            | Inner::DamagedFilesKept(_) => NoteKind::Store,
        }
    }

    /// What can be done about it, if anything. The text does not mention this.
    pub fn remedy(&self) -> Option<Remedy> {
        self.0.remedy()
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
