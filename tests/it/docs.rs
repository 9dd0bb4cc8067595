//! The manual's commands run, its examples load, and its links lead somewhere.
//!
//! Each page gets an empty folder and a fresh store. Its `sh` blocks run in order, and a block
//! whose first line is a comment such as `# collar.toml` is written to that file first.

use std::path::{Path, PathBuf};

use crate::support::Studio;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The path and text of the README and of every page under `docs`, subfolders included.
fn pages() -> Vec<(PathBuf, String)> {
    let mut paths = vec![root().join("README.md")];
    let mut folders = vec![root().join("docs")];
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "md") {
                paths.push(path);
            }
        }
    }

    paths
        .into_iter()
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

/// Each fenced block's language and text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'))
}

/// Runs `line`. A comment such as `# exit 3` says that it does not succeed.
fn run(studio: &Studio, page: &Path, line: &str) {
    let Some(arguments) = line.strip_prefix("croquis ") else {
        return;
    };
    let (arguments, comment) = arguments.split_once(" # ").unwrap_or((arguments, ""));
    let code = comment
        .split_once("exit ")
        .map_or(0, |(_, code)| code[..1].parse().unwrap());
    let arguments = arguments.replace(
        "--kb examples/",
        &format!("--kb {}/examples/", root().display()),
    );
    let run = studio.run(&arguments);
    assert_eq!(run.code, code, "{}: `{line}`: {}", page.display(), run.err);
}

#[test]
fn the_commands_of_every_page_run() {
    std::thread::scope(|scope| {
        for (path, page) in pages() {
            scope.spawn(move || {
                let studio = Studio::new();
                for (language, text) in blocks(&page) {
                    let (first, rest) = text.split_once('\n').unwrap_or_default();
                    let name = first
                        .strip_prefix("# ")
                        .filter(|name| !name.contains(' ') && name.contains('.'));
                    match name {
                        Some(name) => drop(studio.write(name, rest)),
                        None if language == "sh" => {
                            text.lines().for_each(|line| run(&studio, &path, line))
                        }
                        None => {}
                    }
                }
            });
        }
    });
}

#[test]
fn the_examples_in_help_parse() {
    let studio = Studio::new();
    let top = studio.ok("--help");
    let listed = top
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next());
    for command in commands.filter(|&command| command != "help") {
        let help = studio.ok(&format!("{command} --help"));
        let examples: Vec<_> = help
            .lines()
            .filter_map(|line| line.strip_prefix("  croquis "))
            .collect();
        assert!(!examples.is_empty(), "`{command} --help` has no example");
        for example in examples {
            let arguments = ["  ", " > ", " | "]
                .iter()
                .fold(example, |rest, end| rest.split(end).next().unwrap());
            // The missing knowledge base stops the command once its arguments have been accepted.
            let missing = if arguments.contains("--kb") {
                ""
            } else {
                "--kb missing.toml"
            };
            let run = studio.run(&format!("{} {missing}", arguments.replace("~/", "")));
            assert!(
                !run.err.contains("try '--help'"),
                "`{example}`: {}",
                run.err
            );
        }
    }
}

#[test]
fn links_and_source_paths_exist() {
    for (path, page) in pages() {
        let links = page
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        for link in links.filter(|link| !link.contains("://")) {
            assert!(
                path.parent().unwrap().join(link).exists(),
                "{}: {link}",
                path.display()
            );
        }
        for source in page
            .split('`')
            .filter(|word| word.starts_with("src/") && !word.contains([' ', '{', '*']))
        {
            assert!(root().join(source).exists(), "{}: {source}", path.display());
        }
    }
}
