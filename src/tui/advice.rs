//! Errors, notes and remedies in the workspace's words.
//!
//! A remedy names the key that carries it out. Where the workspace has none, it names the page of
//! the manual that says what to do.

use crate::catalog::Remedy;
use crate::studio::{Error, Note};

/// What to tell the user about `error`.
pub fn error_text(error: impl Into<Error>) -> String {
    error.into().worded(advise)
}

/// What to tell the user about `note`.
pub fn note_text(note: &Note) -> String {
    note.worded(advise)
}

/// `cause`, which says what happened, followed by what the user can do about it.
fn advise(cause: &str, remedy: Remedy) -> String {
    let advice = match remedy {
        // These come with a refused import, whose page offers the choice on Enter.
        Remedy::ChooseDecimalMark | Remedy::ChooseOtherDecimalMark => {
            "Enter lets you choose the decimal mark"
        }
        Remedy::ChooseLengthUnit | Remedy::SupplyLengthUnit => "Enter lets you choose the unit",
        Remedy::AllowNewGroups => "Enter lets you create the group",

        // These come with the preview of an import.
        Remedy::ChooseDecimalComma => "if points set off thousands, r reads it that way",
        Remedy::ChooseOtherLengthUnit => "r reads it in another unit",
        Remedy::ChooseEncoding => "if letters come out wrong, r reads it in another code page",

        Remedy::ChoosePictureSubject => "in the catalog, A attaches a picture to a record",
        Remedy::OmitPictureSubject => "i imports any other file",
        Remedy::SeeColourConflict => "4 shows the rules that conflict",

        // The workspace cannot carry these out.
        Remedy::ChooseSizes => "the manual's page on importing says how to take other sizes",
        Remedy::UseSeparateStore | Remedy::StartEmptyInNewStore | Remedy::ChooseStoreFolder => {
            "the manual's page on the store says how to work in another store"
        }
        Remedy::RestoreBackup | Remedy::ListBackups => {
            "the manual's page on the store says how to bring back a backup"
        }

        // The file's own unit has been used, so there is nothing left to do.
        Remedy::OmitLengthUnit => return cause.to_owned(),
    };
    format!("{}; {advice}", cause.trim_end_matches('.'))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::StoreError;

    #[test]
    fn a_remedy_names_a_key_or_else_a_page_of_the_manual() {
        assert!(note_text(&Note::NoColourway).ends_with("; 4 shows the rules that conflict"));

        let damaged = error_text(StoreError::Damaged("studio".into(), "a torn page".into()));
        assert!(damaged.contains("left as it is; the manual's page on the store"));
    }
}
