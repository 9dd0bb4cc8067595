//! What a user can do about a mistake or a note, as a value that each front words for itself.

/// What the user can do to get past an error, or to have a file read differently.
///
/// The text of an error or a note says only what happened. How to act on it depends on the front:
/// the command line names a flag, the workspace offers a choice, and a program sets an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Remedy {
    /// Say whether the point or the comma is a sheet's decimal mark.
    ChooseDecimalMark,
    /// A number does not fit the decimal mark that was chosen, so choose the other one.
    ChooseOtherDecimalMark,
    /// The point was taken as the decimal mark. Choose the comma if points set off thousands.
    ChooseDecimalComma,
    /// Say in which unit a size chart gives its lengths.
    ChooseLengthUnit,
    /// A size chart's unit was worked out from its figures. Choose another if that was wrong.
    ChooseOtherLengthUnit,
    /// A body file lacks a unit that can be read. Correct the file, or choose a unit.
    SupplyLengthUnit,
    /// The file names its own unit, so there is no need to choose one.
    OmitLengthUnit,
    /// The file's code page was guessed. Name it if letters come out wrong.
    ChooseEncoding,
    /// Allow the sheet to add groups that the catalog lacks.
    AllowNewGroups,
    /// Name the sizes and heights to take from a multisize file.
    ChooseSizes,
    /// Say which component or saved variant a picture shows.
    ChoosePictureSubject,
    /// Name a component or saved variant only when the file is a picture.
    OmitPictureSubject,
    /// The knowledge base does not fit the store's, so use it alone or in a new store.
    UseSeparateStore,
    /// Name the folder of the store.
    ChooseStoreFolder,
    /// Restore a backup of the damaged store, or move its folder away to start afresh.
    RestoreBackup,
    /// Look up which backups the store has.
    ListBackups,
    /// Only a new store can start empty, so name a new folder for it.
    StartEmptyInNewStore,
    /// Search for colourways by themselves, which tells the rules that conflict.
    SeeColourConflict,
}
