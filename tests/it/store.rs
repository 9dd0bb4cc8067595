//! The store, under everything that can go wrong around it.

use std::fs;
use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::support::{Sandbox, items};

/// The number of components in `costs.csv`.
const SHEET_ROWS: usize = 40;

/// Writes `costs.csv`, a sheet that gives all its components the same cost.
fn write_costs(sandbox: &Sandbox, cost: u64) {
    let mut sheet = "id,name,cost\n".to_owned();
    for row in 0..SHEET_ROWS {
        sheet += &format!("edge.e{row},Edge {row},{cost}\n");
    }
    sandbox.write("costs.csv", sheet);
}

fn import_costs(sandbox: &Sandbox, cost: u64) {
    write_costs(sandbox, cost);
    sandbox.ok("import costs.csv");
}

/// The stored cost of the sheet's components, which must all be there and agree.
fn stored_cost(sandbox: &Sandbox) -> u64 {
    let mut costs = Vec::new();
    for component in items(&sandbox.json("list components")) {
        let is_from_sheet = component["name"].as_str().unwrap().starts_with("Edge ");
        if is_from_sheet {
            costs.push(component["uses"]["cost"].as_u64().unwrap());
        }
    }

    assert_eq!(costs, [costs[0]; SHEET_ROWS]);
    costs[0]
}

/// Starts to import `costs.csv`, and kills the program after `delay`. It returns true if the
/// import had finished by then.
fn import_and_kill(sandbox: &Sandbox, delay: Duration) -> bool {
    let mut command = sandbox.command("import costs.csv");
    let mut import = command.stdout(Stdio::null()).spawn().unwrap();
    std::thread::sleep(delay);
    import.kill().unwrap();
    import.wait().unwrap().success()
}

/// How many databases the store's folder holds, counting any that a killed run left behind.
fn database_count(sandbox: &Sandbox) -> usize {
    let entries = sandbox.path("store").read_dir().unwrap();
    entries
        .map(|entry| entry.unwrap().file_name())
        .filter(|name| name.to_string_lossy().starts_with("croquis-db-"))
        .count()
}

#[test]
fn a_hundred_kills_each_leave_the_store_as_before_or_as_after() {
    let sandbox = Sandbox::with_small_store();
    let mut random = fastrand::Rng::with_seed(11);

    // The first kills come after about the time that a whole import takes.
    let mut cost = 0;
    let start = Instant::now();
    import_costs(&sandbox, cost);
    let mut mean_delay = start.elapsed();

    let mut kills = 0;
    let mut left_as_before = 0;
    let mut left_as_after = 0;
    while kills < 100 {
        write_costs(&sandbox, cost + 1);
        let delay = mean_delay.mul_f64(0.5 + random.f64());
        let is_finished = import_and_kill(&sandbox, delay);
        if !is_finished {
            kills += 1;
        }

        // The delay homes in on the moment of the write, however fast this machine is.
        let cost_now = stored_cost(&sandbox);
        if cost_now == cost {
            assert!(!is_finished, "a finished import left the cost at {cost}");
            left_as_before += 1;
            mean_delay = mean_delay.mul_f64(1.1);
        } else {
            assert_eq!(cost_now, cost + 1);
            left_as_after += 1;
            mean_delay = mean_delay.mul_f64(0.85);
        }
        cost = cost_now;
    }
    assert!(left_as_before > 0, "every kill came after the write");
    assert!(left_as_after > 0, "every kill came before the write");

    // The next write clears away what the killed runs left.
    import_costs(&sandbox, cost + 1);
    assert_eq!(database_count(&sandbox), 1);
}

/// Imports a colour called `name`, and checks that the store then lists it.
fn import_colour(sandbox: &Sandbox, name: &str) {
    sandbox.write(&format!("{name}.toml"), format!("[colour.{name}]"));
    sandbox.ok(&format!("import {name}.toml --empty"));
    assert!(sandbox.ok("list colours").contains(name));
}

#[test]
fn processes_that_write_at_once_lose_nothing() {
    const WRITERS: usize = 4;
    const ROUNDS: usize = 5;

    let sandbox = &Sandbox::new();
    std::thread::scope(|scope| {
        for writer in 0..WRITERS {
            scope.spawn(move || {
                for round in 0..ROUNDS {
                    import_colour(sandbox, &format!("c{writer}{round}"));
                }
            });
        }
    });

    assert_eq!(items(&sandbox.json("list colours")).len(), WRITERS * ROUNDS);
}

#[test]
fn a_backup_undoes_an_import_and_a_restore() {
    let sandbox = Sandbox::with_small_store();
    for cost in 1..=12 {
        import_costs(&sandbox, cost);
    }

    // The last ten backups are kept, and listed from the newest.
    let backups = sandbox.json("backups");
    assert_eq!(items(&backups).len(), 10);
    let newest = &backups[0];
    let oldest = &backups[9];
    assert_eq!(newest["occasion"], "after importing costs.csv");

    sandbox.ok(&format!("backups restore {}", oldest["number"]));
    assert_eq!(stored_cost(&sandbox), 3);
    sandbox.ok(&format!("backups restore {}", newest["number"]));
    assert_eq!(stored_cost(&sandbox), 12);

    let unknown = sandbox.run("backups restore 999");
    unknown.assert_err_contains("no backup 999");
}

/// Runs commands that must each fail with `cause`, and change no file of the store.
#[track_caller]
fn assert_refused(sandbox: &Sandbox, lines: &[&str], cause: &str) {
    let before = sandbox.read_folder("store");
    for line in lines {
        sandbox.run(line).assert_failed(1, cause);
        assert!(sandbox.read_folder("store") == before, "{line}");
    }
}

#[test]
fn a_damaged_store_is_left_alone_until_a_backup_is_restored() {
    for file_name in ["db", "croquis-store"] {
        let sandbox = Sandbox::with_small_store();
        let components = sandbox.json("list components");

        let mut paths = sandbox.read_folder("store").into_keys();
        let path = paths.find(|path| path.ends_with(file_name)).unwrap();
        fs::write(sandbox.path("store").join(path), "garbage").unwrap();
        let lines = ["list components", "import small.toml"];
        assert_refused(&sandbox, &lines, "is damaged");

        let restore = sandbox.run("backups restore");
        restore.assert_err_contains("the damaged files are kept in");
        assert_eq!(sandbox.json("list components"), components);
        let files = sandbox.read_folder("store");
        assert!(files.values().any(|bytes| bytes == b"garbage"));
    }
}

#[test]
fn a_store_from_a_newer_version_is_left_alone() {
    let sandbox = Sandbox::with_small_store();
    sandbox.write("store/croquis-store", "format = 999\nlayout = unknown\n");

    let lines = ["list briefs", "import small.toml", "backups restore"];
    assert_refused(&sandbox, &lines, "newer Croquis");
}

/// The failures that take Unix's limits and permissions to bring about.
#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    use serde_json::json;

    use super::{import_costs, stored_cost, write_costs};
    use crate::support::{PROGRAM, Run, Sandbox};

    /// The id of the user `nobody`.
    const NOBODY: u32 = 65534;

    /// Runs `line` with a cap on the size of files, which fails a write just as a full disk does.
    fn run_with_file_size_limit(sandbox: &Sandbox, blocks: u32, line: &str) -> Run {
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" {line} --store store");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, PROGRAM]);
        shell.current_dir(sandbox.path(""));
        Run::of(&mut shell)
    }

    #[test]
    fn a_full_disk_changes_nothing() {
        let sandbox = Sandbox::with_small_store();
        import_costs(&sandbox, 1);

        let about = "x".repeat(4000);
        let mut colours = String::new();
        for colour in 0..300 {
            colours += &format!("colour.c{colour}.about = '{about}'\n");
        }
        sandbox.write("big.toml", colours);

        for blocks in [0, 4, 1100] {
            let run = run_with_file_size_limit(&sandbox, blocks, "import big.toml");
            run.assert_failed(1, "the disk is full");
            assert_eq!(stored_cost(&sandbox), 1, "{blocks} blocks");
            assert_eq!(sandbox.json("list colours"), json!([]), "{blocks} blocks");
        }
    }

    fn set_mode(sandbox: &Sandbox, name: &str, mode: u32) {
        fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
    }

    /// The program as `nobody` runs it. That user may not reach the build folder, so it is a copy.
    fn command_for_nobody(sandbox: &Sandbox) -> Command {
        let copy = sandbox.path("croquis");
        if !copy.exists() {
            // If this process wrote the copy, a child forked by another test could still hold it
            // open for writing, and it would not run.
            let status = Command::new("cp").arg(PROGRAM).arg(&copy).status().unwrap();
            assert!(status.success());
        }

        let mut command = Command::new(copy);
        command.uid(NOBODY).env("TMPDIR", "/tmp");
        command
    }

    /// Runs `line` as a user whom permissions bind, which root is not.
    fn run_unprivileged(sandbox: &Sandbox, line: &str) -> Run {
        let is_root = sandbox.path("store").metadata().unwrap().uid() == 0;
        let mut command = if is_root {
            command_for_nobody(sandbox)
        } else {
            Command::new(PROGRAM)
        };

        command.args(line.split(' ')).args(["--store", "store"]);
        command.current_dir(sandbox.path(""));
        Run::of(&mut command)
    }

    #[test]
    fn a_read_only_store_can_be_read_but_not_changed() {
        let sandbox = Sandbox::with_small_store();
        write_costs(&sandbox, 1);
        set_mode(&sandbox, "", 0o755);
        set_mode(&sandbox, "store", 0o555);
        let before = sandbox.read_folder("store");

        let list = run_unprivileged(&sandbox, "list briefs");
        let import = run_unprivileged(&sandbox, "import costs.csv");
        // The scratch folder must be removable even if an assertion fails.
        set_mode(&sandbox, "store", 0o755);

        assert!(list.out.contains("hike"), "{list:?}");
        import.assert_failed(1, "read-only");
        assert!(sandbox.read_folder("store") == before);
    }
}
