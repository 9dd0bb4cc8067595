//! `croquis solve` on .cnf, .wcnf and .opb files.

use serde_json::json;

use crate::support::{Sandbox, items};

/// A MaxSAT problem with one hard clause and three soft ones. Its least penalty is 3.
const WEIGHTED: &str = "p wcnf 3 4 9\n9 1 2 0\n3 -1 0\n5 -2 0\n1 3 -1 0\n";

/// Solves `problem` as the file `name`, and checks how the output ends.
#[track_caller]
fn assert_answer_ends_with(name: &str, problem: &str, ending: &str) {
    let sandbox = Sandbox::new();
    sandbox.write(name, problem);

    let out = sandbox.ok(&format!("solve {name}"));
    assert!(out.ends_with(ending), "{name}: {out}");
    assert!(!sandbox.path("store").exists());
}

#[test]
fn each_form_gets_its_usual_lines() {
    let cnf = "p cnf 3 2\n1 0\n-1 -2 0\n";
    assert_answer_ends_with("a.cnf", cnf, "s SATISFIABLE\nv 1 -2 -3 0\n");

    assert_answer_ends_with("b.WCNF", WEIGHTED, "o 3\ns OPTIMUM FOUND\nv 1 -2 3\n");

    let opb = "min: -2 x1 -3 x2;\n+1 x1 +1 x2 <= 1;";
    assert_answer_ends_with("c.opb", opb, "o -3\ns OPTIMUM FOUND\nv -x1 x2\n");
}

#[test]
fn an_unsatisfiable_file_exits_3() {
    let sandbox = Sandbox::new();
    sandbox.write("d.wcnf", "h 1 0\nh -1 0\n");

    let run = sandbox.run("solve d.wcnf");
    assert_eq!(run.code, 3);
    assert_eq!(run.out, "s UNSATISFIABLE\n");
    assert!(!sandbox.path("store").exists());
}

#[test]
fn every_engine_lists_the_least_penalties() {
    let sandbox = Sandbox::new();
    sandbox.write("a.wcnf", WEIGHTED);

    for engine in ["auto", "relax", "lclass"] {
        let answer = sandbox.json(&format!("solve a.wcnf --variants 9 --engine {engine}"));
        assert_eq!(answer["status"], "optimal");
        assert_eq!(answer["bound"], 3);

        let variants = items(&answer["variants"]);
        let penalties: Vec<_> = variants.iter().map(|variant| &variant["penalty"]).collect();
        assert_eq!(penalties, [3, 4, 5, 5, 8, 9]);
        assert_eq!(variants[0]["components"], json!(["x1", "x3"]));
    }
}

#[test]
fn variables_that_no_clause_uses_still_tell_variants_apart() {
    let sandbox = Sandbox::new();
    sandbox.write("a.cnf", "p cnf 3 1\n2 0\n");

    let answer = sandbox.json("solve a.cnf --variants 9");
    assert_eq!(items(&answer["variants"]).len(), 4);
}

#[test]
fn a_file_saved_by_windows_reads_the_same() {
    let text = format!("\u{feff}c задача\n{WEIGHTED}").replace('\n', "\r\n");
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let sandbox = Sandbox::new();
    sandbox.write("a.wcnf", utf16);

    assert_eq!(sandbox.json("solve a.wcnf")["penalty"], 3);
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("a.wcnf", "h 1 0\n99999999999999999999 -1 0\n");

    for (line, code, cause) in [
        ("solve a.wcnf", 1, "a.wcnf:2:1: a weight must lie within"),
        ("solve missing.cnf", 1, "cannot read missing.cnf"),
        ("solve a.txt", 1, ".cnf, .wcnf or .opb"),
        ("solve a.wcnf --pin x1", 2, "--pin is for a brief"),
    ] {
        sandbox.run(line).assert_failed(code, cause);
    }
}
