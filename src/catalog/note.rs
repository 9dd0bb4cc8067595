//! What a user should know about how a file was read.

use std::fmt;

use super::Remedy;

/// Something that was guessed, converted or left out while a file was read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FileNote {
    /// The file that it is about. It is empty when `text` names the file itself.
    pub file: String,
    pub text: String,
    /// How to have the file read differently.
    pub remedy: Option<Remedy>,
}

impl FileNote {
    pub fn new(file: &str, text: impl fmt::Display) -> FileNote {
        FileNote {
            file: file.to_owned(),
            text: text.to_string(),
            remedy: None,
        }
    }

    #[must_use]
    pub fn with_remedy(self, remedy: Remedy) -> FileNote {
        FileNote {
            remedy: Some(remedy),
            ..self
        }
    }
}

/// The file and the text, without the remedy.
impl fmt::Display for FileNote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.file.is_empty() {
            write!(f, "{}: ", self.file)?;
        }
        f.write_str(&self.text)
    }
}
