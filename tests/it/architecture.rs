//! The source keeps the rules that `docs/maintainers/architecture.md` states.

use std::path::{Path, PathBuf};

/// The modules from the top down. Each may use only those in later rows.
const LAYERS: &[&[&str]] = &[
    &["cli", "api"],
    &["tui"],
    &["studio"],
    &["report"],
    &["sketch"],
    &["store", "design"],
    &["formats", "model", "script"],
    &["catalog"],
    &["solve", "geometry", "typeset", "printable"],
];

/// A file of the product, without its tests.
struct Source {
    path: PathBuf,
    /// The top-level module that it belongs to.
    module: String,
    code: String,
}

fn sources() -> Vec<Source> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut sources = Vec::new();
    let mut unread = vec![root.clone()];

    while let Some(path) = unread.pop() {
        if path.is_dir() {
            unread.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let relative = path.strip_prefix(&root).unwrap().with_extension("");
        let parts: Vec<&str> = relative.iter().map(|part| part.to_str().unwrap()).collect();
        let is_test = parts.iter().any(|part| part.contains("test"));
        let is_crate_root = ["lib", "main"].contains(&parts[0]);
        if is_test || is_crate_root || path.extension().unwrap() != "rs" {
            continue;
        }

        let text = std::fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        sources.push(Source {
            module: parts[0].to_owned(),
            code: code.to_owned(),
            path,
        });
    }
    sources
}

fn layer_of(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

/// The word that each occurrence of `prefix` in `code` is followed by.
fn words_after<'a>(prefix: &'a str, code: &'a str) -> impl Iterator<Item = &'a str> {
    code.split(prefix).skip(1).map(|rest| {
        let end = rest.find(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter));
        &rest[..end.unwrap_or(rest.len())]
    })
}

#[test]
fn a_module_uses_only_those_below_it() {
    for source in sources() {
        let place = source.path.display();
        let own = layer_of(&source.module).unwrap_or_else(|| panic!("{place} is in no layer"));

        for used in words_after("crate::", &source.code).filter(|used| *used != source.module) {
            let is_below = layer_of(used).is_none_or(|layer| layer > own);
            assert!(is_below, "{place} uses `{used}`, which is not below it");
        }
    }
}

#[test]
fn only_the_command_line_names_its_flags() {
    let sources = sources();
    let (cli, others): (Vec<_>, Vec<_>) = sources.iter().partition(|file| file.module == "cli");
    let flags_in = |file: &Source| -> Vec<String> {
        let after_space = words_after(" --", &file.code);
        let in_quotes = words_after("`--", &file.code).chain(words_after("(--", &file.code));
        let flags = after_space.chain(in_quotes);
        flags
            .filter(|word| word.starts_with(char::is_alphabetic))
            .map(str::to_owned)
            .collect()
    };

    assert!(cli.iter().any(|file| !flags_in(file).is_empty()));
    for file in others {
        assert_eq!(flags_in(file), [""; 0], "in {}", file.path.display());
    }
}

#[test]
fn commands_are_no_library_for_each_other() {
    let sources = sources();
    let commands: Vec<&Source> = sources
        .iter()
        .filter(|file| file.path.iter().any(|part| part == "commands"))
        .collect();

    assert!(commands.len() > 10);
    for file in commands {
        let uses_another = file.code.contains("commands::") || file.code.contains("super::");
        assert!(!uses_another, "{} uses a command", file.path.display());
    }
}
