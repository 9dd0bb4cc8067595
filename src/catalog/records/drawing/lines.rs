//! Splits a script into logical lines, each of which holds one statement.

/// The longest logical line, in bytes. It also bounds the depth of a chain such as `1 + 1 + 1`.
const MAX_LINE_LENGTH: usize = 1500;

/// A line that starts with one of these continues the line above.
const PATH_JOINS: [&str; 3] = ["--", "..", "&"];

/// A mistake in a script, on a line counted from 1.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("line {line} of the script: {message}")]
pub struct SyntaxError {
    pub line: u32,
    pub message: String,
}

/// A line of a script together with those that continue it, without comments.
pub(super) struct LogicalLine {
    /// The line of the script on which it starts, counted from 1.
    pub number: u32,
    pub indent: usize,
    pub text: String,
}

impl LogicalLine {
    pub fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError {
            line: self.number,
            message: message.into(),
        }
    }

    /// Whether the next line, which holds `code` at `indent`, belongs to this one.
    fn is_continued_by(&self, code: &str, indent: usize) -> bool {
        let has_open_parenthesis = self.text.matches('(').count() > self.text.matches(')').count();
        let joins_path = PATH_JOINS.iter().any(|join| code.starts_with(join));
        (has_open_parenthesis && indent > self.indent) || joins_path
    }
}

/// Drops comments and blank lines, and joins to each line those that continue it.
pub(super) fn logical_lines(text: &str) -> Result<Vec<LogicalLine>, SyntaxError> {
    let mut lines: Vec<LogicalLine> = Vec::new();
    for (number, raw) in (1..).zip(text.lines()) {
        let code = without_comment(raw).trim();
        if code.is_empty() {
            continue;
        }

        let indent = raw.chars().take_while(|c| c.is_whitespace()).count();
        match lines.last_mut() {
            Some(last) if last.is_continued_by(code, indent) => {
                last.text.push(' ');
                last.text.push_str(code);
            }
            _ => lines.push(LogicalLine {
                number,
                indent,
                text: code.to_owned(),
            }),
        }

        if let Some(last) = lines.last()
            && last.text.len() > MAX_LINE_LENGTH
        {
            return Err(last.error("the statement is too long: give a part of it a name"));
        }
    }
    Ok(lines)
}

/// A comment is a line that starts with `#`, or the rest of a line from a `#` and a space. The
/// space tells it from a tag or a colour.
pub(super) fn without_comment(line: &str) -> &str {
    let code = line.split_once("# ").map_or(line, |(code, _)| code);
    if code.trim_start().starts_with('#') {
        ""
    } else {
        code
    }
}
