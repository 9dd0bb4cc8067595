//! The store, under everything that can go wrong around it.

use std::process::Stdio;
use std::time::Instant;

use crate::export::files;
use crate::import::small_studio;
use crate::support::Studio;

/// A sheet that gives the same cost to forty components.
fn costs(cost: usize) -> String {
    let rows: String = (0..40)
        .map(|n| format!("edge.e{n},Edge {n},{cost}\n"))
        .collect();
    format!("id,name,cost\n{rows}")
}

/// The cost of those components, which must all be there and agree.
fn stored_cost(studio: &Studio) -> usize {
    let components = studio.json("list components");
    let ours = components
        .as_array()
        .unwrap()
        .iter()
        .filter(|c| c["name"].as_str().unwrap().starts_with("Edge "));
    let costs: Vec<_> = ours
        .map(|component| component["uses"]["cost"].as_u64().unwrap())
        .collect();
    assert_eq!(costs, [costs[0]; 40]);
    costs[0] as usize
}

#[test]
fn a_hundred_kills_each_leave_the_store_as_before_or_as_after() {
    let (studio, mut random) = (small_studio(), fastrand::Rng::with_seed(11));
    let start = Instant::now();
    studio.write("costs.csv", costs(0)).ok("import costs.csv");
    let (mut span, mut cost, mut kills, mut outcomes) = (start.elapsed(), 0, 0, [0, 0]);
    while kills < 100 {
        studio.write("costs.csv", costs(cost + 1));
        let mut import = studio
            .command("import costs.csv")
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        std::thread::sleep(span.mul_f64(0.5 + random.f64()));
        import.kill().unwrap();
        let is_finished = import.wait().unwrap().success();
        let now = stored_cost(&studio);
        assert!(
            now == cost + 1 || now == cost && !is_finished,
            "{now} after {cost}"
        );
        // The wait homes in on the moment of the write, however fast this machine is.
        span = span.mul_f64(if now == cost { 1.1 } else { 0.85 });
        outcomes[now - cost] += 1;
        (cost, kills) = (now, kills + usize::from(!is_finished));
    }
    assert!(outcomes.iter().all(|&count| count > 0), "{outcomes:?}");
    studio
        .write("costs.csv", costs(cost + 1))
        .ok("import costs.csv");
    let names = studio
        .path("store")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name());
    assert_eq!(
        names
            .filter(|name| name.to_string_lossy().starts_with("croquis-db-"))
            .count(),
        1
    );
}

#[test]
fn processes_that_write_at_once_lose_nothing() {
    let studio = Studio::new();
    std::thread::scope(|scope| {
        for writer in 0..4 {
            let studio = &studio;
            scope.spawn(move || {
                for round in 0..5 {
                    let name = format!("c{writer}{round}");
                    studio
                        .write(&format!("{name}.toml"), format!("[colour.{name}]"))
                        .ok(&format!("import {name}.toml --empty"));
                    assert!(studio.ok("list colours").contains(&name));
                }
            });
        }
    });
    assert_eq!(studio.json("list colours").as_array().unwrap().len(), 20);
}

#[test]
fn a_backup_undoes_an_import_and_a_restore() {
    let studio = small_studio();
    (1..=12).for_each(|cost| {
        drop(
            studio
                .write("costs.csv", costs(cost))
                .ok("import costs.csv"),
        )
    });
    let backups = studio.json("backups");
    assert_eq!(backups.as_array().unwrap().len(), 10);
    assert_eq!(backups[0]["occasion"], "after importing costs.csv");
    studio.ok(&format!("backups restore {}", backups[9]["number"]));
    assert_eq!(stored_cost(&studio), 3);
    studio.ok(&format!("backups restore {}", backups[0]["number"]));
    assert_eq!(stored_cost(&studio), 12);
    assert!(
        studio
            .run("backups restore 999")
            .err
            .contains("no backup 999")
    );
}

/// Runs commands that must each fail with `message` and touch nothing.
fn assert_refused(studio: &Studio, lines: &[&str], message: &str) {
    let before = files(&studio.path("store"));
    for line in lines {
        let run = studio.run(line);
        assert!(
            run.code == 1 && run.err.contains(message),
            "{line}: {run:?}"
        );
        assert!(files(&studio.path("store")) == before, "{line}");
    }
}

#[test]
fn a_damaged_store_is_left_alone_until_a_backup_is_restored() {
    for victim in ["db", "croquis-store"] {
        let studio = small_studio();
        let sound = studio.json("list components");
        let path = files(&studio.path("store"))
            .into_keys()
            .find(|path| path.ends_with(victim))
            .unwrap();
        std::fs::write(studio.path("store").join(path), "garbage").unwrap();
        assert_refused(
            &studio,
            &["list components", "import small.toml"],
            "is damaged",
        );

        assert!(
            studio
                .run("backups restore")
                .err
                .contains("the damaged files are kept in")
        );
        assert_eq!(studio.json("list components"), sound);
        assert!(
            files(&studio.path("store"))
                .values()
                .any(|bytes| bytes == b"garbage")
        );
    }
}

#[test]
fn a_store_from_a_newer_version_is_left_alone() {
    let studio = small_studio();
    studio.write("store/croquis-store", "format = 999\nlayout = unknown\n");
    assert_refused(
        &studio,
        &["list briefs", "import small.toml", "backups restore"],
        "newer Croquis",
    );
}

/// A cap on the size of files fails a write just as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_changes_nothing() {
    let studio = small_studio();
    studio.write("costs.csv", costs(1)).ok("import costs.csv");
    let about = "x".repeat(4000);
    studio.write(
        "big.toml",
        (0..300)
            .map(|n| format!("colour.c{n}.about = '{about}'\n"))
            .collect::<String>(),
    );
    for blocks in [0, 4, 1100] {
        let script =
            format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" import big.toml --store store");
        let mut shell = std::process::Command::new("sh");
        let run = shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_croquis")])
            .current_dir(studio.path(""))
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&run.stderr);
        assert!(
            run.status.code() == Some(1) && said.contains("the disk is full"),
            "{blocks}: {said}"
        );
        assert_eq!(
            (stored_cost(&studio), studio.json("list colours")),
            (1, serde_json::json!([]))
        );
    }
}

#[cfg(unix)]
#[test]
fn a_read_only_store_can_be_read_but_not_changed() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;

    const NOBODY: u32 = 65534;
    let studio = small_studio();
    studio.write("costs.csv", costs(1));
    let permit = |name, mode| {
        std::fs::set_permissions(studio.path(name), PermissionsExt::from_mode(mode)).unwrap()
    };
    permit("", 0o755);
    permit("store", 0o555);
    // Permissions do not bind root, and another user may not reach the build folder.
    let mut program = std::path::PathBuf::from(env!("CARGO_BIN_EXE_croquis"));
    let is_root = studio.path("store").metadata().unwrap().uid() == 0;
    if is_root {
        let copied = std::process::Command::new("cp")
            .arg(&program)
            .arg(studio.path("croquis"))
            .status();
        assert!(copied.unwrap().success());
        program = studio.path("croquis");
    }
    let run = |line: &str| {
        let mut command = std::process::Command::new(&program);
        if is_root {
            command.uid(NOBODY).env("TMPDIR", "/tmp");
        }
        command
            .args(line.split(' '))
            .args(["--store", "store"])
            .current_dir(studio.path(""))
            .output()
            .unwrap()
    };
    let before = files(&studio.path("store"));
    let (read, write) = (run("list briefs"), run("import costs.csv"));
    permit("store", 0o755);
    assert!(
        String::from_utf8_lossy(&read.stdout).contains("hike"),
        "{read:?}"
    );
    assert!(
        write.status.code() == Some(1)
            && String::from_utf8_lossy(&write.stderr).contains("read-only"),
        "{write:?}"
    );
    assert!(files(&studio.path("store")) == before);
}
