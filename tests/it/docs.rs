//! The manual's commands run, its examples load, and its links lead somewhere.
//!
//! Each page gets an empty folder and a fresh store. Its `sh` blocks run in order, and a block
//! whose first line is a comment such as `# collar.toml` is written to that file first.

use std::path::{Path, PathBuf};

use crate::support::Sandbox;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// One Markdown file of the manual.
struct Page {
    path: PathBuf,
    text: String,
}

/// A fenced block of a page.
struct Block<'a> {
    language: &'a str,
    text: &'a str,
}

impl Page {
    fn read(path: PathBuf) -> Page {
        let text = std::fs::read_to_string(&path).unwrap();
        Page { path, text }
    }

    fn blocks(&self) -> impl Iterator<Item = Block<'_>> {
        let fenced = self.text.split("```").skip(1).step_by(2);
        fenced.filter_map(|block| {
            let (language, text) = block.split_once('\n')?;
            Some(Block { language, text })
        })
    }

    /// The targets of its links, other than those to the web.
    fn local_links(&self) -> impl Iterator<Item = &str> {
        self.text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next())
            .filter(|link| !link.contains("://"))
    }

    /// The paths in the source that it quotes, other than patterns.
    fn source_paths(&self) -> impl Iterator<Item = &str> {
        self.text
            .split('`')
            .filter(|quoted| quoted.starts_with("src/") && !quoted.contains([' ', '{', '*']))
    }

    fn has_anchor(&self, anchor: &str) -> bool {
        let mut headings = self.text.lines().filter(|line| line.starts_with('#'));
        headings.any(|heading| anchor_of(heading) == anchor)
    }
}

impl Block<'_> {
    /// The name and content of the file that the block stands for, if its first line names one.
    fn as_file(&self) -> Option<(&str, &str)> {
        let (first_line, content) = self.text.split_once('\n')?;
        let name = first_line.strip_prefix("# ")?;
        let is_file_name = name.contains('.') && !name.contains(' ');
        is_file_name.then_some((name, content))
    }
}

/// The README and every page under `docs`, subfolders included.
fn pages() -> Vec<Page> {
    let mut pages = vec![Page::read(root().join("README.md"))];
    let mut folders = vec![root().join("docs")];
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "md") {
                pages.push(Page::read(path));
            }
        }
    }
    pages
}

/// The anchor that GitHub gives to a heading.
fn anchor_of(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase();
    let mut anchor = title.replace(' ', "-");
    anchor.retain(|c| c.is_alphanumeric() || c == '-' || c == '_');
    anchor
}

fn run_page(page: &Page) {
    let sandbox = Sandbox::new();
    for block in page.blocks() {
        if let Some((name, content)) = block.as_file() {
            sandbox.write(name, content);
        } else if block.language == "sh" {
            for line in block.text.lines() {
                run_line(&sandbox, page, line);
            }
        }
    }
}

/// Runs `line` if it calls Croquis. It must succeed, unless a comment such as `# exit 3` follows.
fn run_line(sandbox: &Sandbox, page: &Page, line: &str) {
    let Some(command) = line.strip_prefix("croquis ") else {
        return;
    };
    let (arguments, comment) = command.split_once(" # ").unwrap_or((command, ""));
    let expected_code = match comment.split_once("exit ") {
        Some((_, rest)) => rest[..1].parse().unwrap(),
        None => 0,
    };

    // The manual's paths start from the root of the repository, but the command runs elsewhere.
    let examples = format!("--kb {}/examples/", root().display());
    let run = sandbox.run(&arguments.replace("--kb examples/", &examples));

    let path = page.path.display();
    assert_eq!(run.code, expected_code, "{path}: `{line}`: {}", run.err);
}

#[test]
fn the_commands_of_every_page_run() {
    std::thread::scope(|scope| {
        for page in pages() {
            scope.spawn(move || run_page(&page));
        }
    });
}

/// The commands that the program's own help lists.
fn commands_in(help: &str) -> impl Iterator<Item = &str> {
    let listing = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());

    // A line that is indented further continues the description of the command above it.
    listing
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&command| command != "help")
}

/// Checks that the arguments of an example in a command's help are accepted, without running it.
fn assert_parses(sandbox: &Sandbox, example: &str) {
    // The arguments end at an explanation, a redirection or a pipe.
    let mut arguments = example;
    for end in ["  ", " > ", " | "] {
        arguments = arguments.split(end).next().unwrap();
    }

    // A missing knowledge base stops the command once its arguments have been accepted.
    let mut arguments = arguments.replace("~/", "");
    if !arguments.contains("--kb") {
        arguments.push_str(" --kb missing.toml");
    }

    let run = sandbox.run(&arguments);
    let is_usage_error = run.err.contains("try '--help'");
    assert!(!is_usage_error, "`{example}`: {}", run.err);
}

#[test]
fn the_examples_in_help_parse() {
    let sandbox = Sandbox::new();
    for command in commands_in(&sandbox.ok("--help")) {
        let help = sandbox.ok(&format!("{command} --help"));
        let examples: Vec<_> = help
            .lines()
            .filter_map(|line| line.strip_prefix("  croquis "))
            .collect();

        assert!(!examples.is_empty(), "`{command} --help` has no example");
        for example in examples {
            assert_parses(&sandbox, example);
        }
    }
}

#[test]
fn links_and_source_paths_exist() {
    for page in pages() {
        let path = page.path.display();

        for link in page.local_links() {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.path.clone()
            } else {
                page.path.parent().unwrap().join(file)
            };

            assert!(target.exists(), "{path}: {link}");
            if !anchor.is_empty() {
                assert!(Page::read(target).has_anchor(anchor), "{path}: {link}");
            }
        }

        for source in page.source_paths() {
            assert!(root().join(source).exists(), "{path}: {source}");
        }
    }
}
