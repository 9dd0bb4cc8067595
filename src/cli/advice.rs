//! Remedies in the command line's words: the flags and commands that carry them out.

use crate::catalog::Remedy;

/// `cause`, which says what happened, with the flag or command that deals with it.
///
/// Notes are part of the JSON of `import`, so their wording is released and stays as it is.
pub fn advise(cause: &str, remedy: Remedy) -> String {
    match remedy {
        Remedy::ChooseDecimalMark => format!("{cause}; give --decimal point or --decimal comma"),
        Remedy::ChooseOtherDecimalMark => format!("{cause}, which --decimal names"),
        Remedy::ChooseDecimalComma => format!("{cause}; --decimal comma reads it as thousands"),
        Remedy::ChooseLengthUnit => format!("{cause}; give --unit mm, cm or in"),
        Remedy::ChooseOtherLengthUnit => format!("{cause} (--unit names another)"),
        Remedy::SupplyLengthUnit => format!("{cause}; or give --unit"),
        Remedy::OmitLengthUnit => {
            "--unit does not apply, since the file has its own <unit>".to_owned()
        }
        Remedy::ChooseEncoding => {
            format!("{cause}; if letters come out wrong, name its code page with --encoding")
        }
        Remedy::AllowNewGroups => format!("{cause} (--new-groups would add it)"),
        Remedy::ChooseSizes => {
            format!("{cause}; `croquis import` takes others with --sizes and --heights")
        }
        Remedy::ChoosePictureSubject => format!("{cause}, with --component or --variant"),
        Remedy::OmitPictureSubject => {
            "--component and --variant go with one .svg, .png or .jpg file".to_owned()
        }
        Remedy::UseSeparateStore => format!(
            "{cause}. To use a whole other knowledge base, open it with --kb, or import it with \
             --empty into a new --store"
        ),
        Remedy::StartEmptyInNewStore => format!("{cause}, so --empty removed nothing from it"),
        Remedy::ChooseStoreFolder => format!("{cause}; name one with --store or CROQUIS_STORE"),
        Remedy::RestoreBackup => format!(
            "{cause}\n`croquis backups` lists its backups, and `croquis backups restore` brings \
             back the newest; or move the folder away to start afresh"
        ),
        Remedy::ListBackups => format!("{cause}; `croquis backups` lists them"),
        Remedy::SeeColourConflict => format!("{cause}; `croquis colourways` says why"),
    }
}
