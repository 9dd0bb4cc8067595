//! The library's jobs beyond solving, held against the command line and against brute force.

use croquis::{
    Amount, Catalog, DecimalMark, ErrorKind, ImportOptions, Look, NoteKind, Remedy, Report,
    ReportOptions, Search, Sheet, Status, Stop, Store, Variant,
};
use serde_json::{Value, json};

use crate::support::{SMALL, Sandbox};

/// More than the small knowledge base has for any brief.
const ALL: usize = 10_000;

fn small() -> Catalog {
    Catalog::parse(SMALL).unwrap()
}

fn best(catalog: &Catalog, brief: &str) -> Variant {
    let brief = catalog.brief(brief).unwrap();
    brief.solve(1, &Search::new()).unwrap().variants()[0].clone()
}

fn cancelled() -> Stop {
    let stop = Stop::new();
    stop.cancel();
    stop
}

#[test]
fn options_agree_with_the_list_of_all_variants() {
    let brief = small().brief("vest").unwrap().pin("pocket.pouch").unwrap();
    let all = brief.solve(ALL, &Search::new()).unwrap();
    let options = brief.options(&Search::new()).unwrap();
    let variants_with = |name: &str| {
        let variants = all.variants().iter();
        variants
            .filter(|variant| variant.components().any(|own| own == name))
            .count()
    };

    let total = all.variants().len();
    assert_eq!(
        options.forced().collect::<Vec<_>>(),
        ["vest.cut.boxy", "vest.pocket.pouch"]
    );
    assert!(options.forced().all(|name| variants_with(name) == total));
    assert!(options.excluded().all(|name| variants_with(name) == 0));
    assert!(
        options
            .open()
            .all(|name| (1..total).contains(&variants_with(name)))
    );
    assert_eq!(options.excluded().count() + options.open().count(), 7);

    let why = brief.why("cut.slim", &Search::new()).unwrap().to_string();
    assert!(why.contains("A pouch bulges on a slim cut."), "{why}");
}

#[test]
fn every_repair_gives_the_brief_a_variant() {
    let brief = small().brief("too-cheap").unwrap();
    let answer = brief.solve(1, &Search::new()).unwrap();
    let diagnosis = answer.diagnosis().unwrap();
    assert!(diagnosis.is_minimal());

    // The boxy cut, the crew neck and the pouch come to 5.9, and a bound deep neck to 6.
    let raise = ("limit.cost".to_owned(), Some("5.9".parse().unwrap()));
    let mut changes = diagnosis
        .repairs()
        .iter()
        .flat_map(|repair| repair.changes());
    assert!(changes.any(|change| change == raise));

    for repair in diagnosis.repairs() {
        let repaired = brief.repaired(repair).unwrap();
        let status = repaired.solve(1, &Search::new()).unwrap().status();
        assert_eq!(status, Status::Optimal, "{repair}");
    }
}

#[test]
fn no_point_of_a_tradeoff_is_beaten_and_none_is_missing() {
    let brief = small().brief("vest").unwrap();
    let figures = |variant: &Variant| (variant.resource("cost").unwrap(), variant.penalty());
    let all = brief.solve(ALL, &Search::new()).unwrap();
    let all: Vec<(Amount, Amount)> = all.variants().iter().map(figures).collect();

    let mut unbeaten = all.clone();
    unbeaten.retain(|own| {
        let mut others = all.iter().filter(|other| *other != own);
        !others.any(|other| other.0 <= own.0 && other.1 <= own.1)
    });
    unbeaten.sort();
    unbeaten.dedup();

    let tradeoff = brief
        .tradeoff(["cost", "penalty"], ALL, &Search::new())
        .unwrap();
    assert_eq!(
        tradeoff.points().iter().map(figures).collect::<Vec<_>>(),
        unbeaten
    );
    let report = tradeoff.report(&ReportOptions::new()).unwrap();
    assert!(report.to_string().contains("Point 2"));
}

#[test]
fn what_the_library_saves_is_what_the_command_line_saves() {
    let by_command = Sandbox::new();
    by_command.ok("colourways first-blouse --models 2 --count 2 --save Spring");
    by_command.ok("solve day-dress --save Monday");
    by_command.ok("kernels day-dress --save Column");

    let by_library = Sandbox::new();
    let store = Store::open(Some(&by_library.path("store"))).unwrap();
    let catalog = store.catalog().unwrap();
    let search = Search::new();
    let series = catalog
        .brief("first-blouse")
        .unwrap()
        .series(2, &search)
        .unwrap();
    let colourways = series.find_colourways(2, &search).unwrap();
    let series = series.in_colourways(colourways.found());
    let kernels = catalog
        .brief("day-dress")
        .unwrap()
        .kernels(1, &search)
        .unwrap();

    assert_eq!(
        store.save_series(&series, "Spring").unwrap(),
        ["spring-1", "spring-2"]
    );
    assert_eq!(
        store.save(&best(&catalog, "day-dress"), "Monday").unwrap(),
        "monday"
    );
    assert_eq!(
        store.save_kernel(&kernels.variants()[0], "Column").unwrap(),
        "column"
    );
    for list in ["list variants", "list kernels"] {
        assert_eq!(by_library.json(list), by_command.json(list));
    }

    let recalled = store.catalog().unwrap().saved_variant("spring-2").unwrap();
    assert_eq!(recalled.name(), "Spring 2");
    assert_eq!(
        recalled.colourways()[1].name(),
        colourways.found()[1].name()
    );
}

#[test]
fn a_pinned_colour_is_in_every_colourway() {
    let brief = Catalog::bundled().unwrap().brief("office-outfit").unwrap();
    let brief = brief.colour("skirt", "body", "navy").unwrap();
    let answer = brief.solve(1, &Search::new()).unwrap();
    let colourways = answer.variants()[0]
        .find_colourways(2, &Search::new())
        .unwrap();

    assert_eq!(colourways.found().len(), 2);
    for colourway in colourways.found() {
        assert_eq!(colourway.colour("skirt", "body"), Some("navy"));
        let [red, _, blue] = colourway.rgb("skirt", "body").unwrap();
        assert!(blue > red);
    }
}

#[test]
fn an_import_that_leaves_something_open_says_what_would_settle_it() {
    let sandbox = Sandbox::new();
    sandbox.write("prices.csv", "id;cost\nneck.crew;1,250\n");
    let path = sandbox.path("prices.csv");

    let error = small().import(&path, &ImportOptions::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert_eq!(error.remedies(), [Remedy::ChooseDecimalMark]);
    assert_eq!(error.mistakes()[0].place.as_ref().unwrap().line, 2);
    assert!(!error.to_string().contains("--"), "{error}");

    let settled = ImportOptions::new().decimal_mark(DecimalMark::Comma);
    let (catalog, import) = small().import(&path, &settled).unwrap();
    assert_eq!(import.changed(), ["component.neck.crew"]);
    assert!(import.lines()[0].contains("0.1 → 1.25"), "{import:?}");
    assert_eq!(catalog.briefs().count(), 3);

    // The command line words the same remedy as its flag.
    sandbox.write("kb.toml", SMALL);
    let run = sandbox.run("import prices.csv --kb kb.toml --dry-run");
    assert!(run.err.contains("give --decimal point or"), "{run:?}");
}

#[test]
fn a_store_takes_an_import_unless_it_is_a_dry_run_or_stopped() {
    let sandbox = Sandbox::new();
    let path = sandbox.write("kb.toml", SMALL).path("kb.toml");
    let store = Store::open(Some(&sandbox.path("store"))).unwrap();
    let empty = ImportOptions::new().starting_empty();

    let tried = store.import(&path, &empty.clone().dry_run()).unwrap();
    assert!(tried.added().contains(&"brief.hike".to_owned()));
    let stopped = store.import(&path, &empty.clone().stopped_by(&cancelled()));
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Stopped);

    assert_eq!(store.import(&path, &empty).unwrap().added(), tried.added());
    assert_eq!(store.catalog().unwrap().briefs().count(), 3);

    let vest = best(&store.catalog().unwrap(), "vest");
    let refused = store.clone().stopped_by(&cancelled()).save(&vest, "Mine");
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Stopped);
    assert_eq!(sandbox.json("list variants"), json!([]));
}

#[test]
fn a_stop_ends_the_wait_for_a_store_that_another_process_holds() {
    let sandbox = Sandbox::new();
    sandbox.write("kb.toml", SMALL).ok("import kb.toml --empty");
    let lock = std::fs::File::open(sandbox.path("store/croquis-lock")).unwrap();
    lock.lock().unwrap();

    let soon = Stop::new().within(std::time::Duration::from_millis(50));
    let store = Store::open(Some(&sandbox.path("store"))).unwrap();
    let refused = store
        .stopped_by(&soon)
        .save(&best(&small(), "vest"), "Mine");
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Stopped);
}

#[test]
fn a_stopped_sheet_or_report_is_given_with_a_note() {
    let catalog = Catalog::bundled().unwrap();
    let ids = catalog.saved_variants().take(3);
    let saved: Vec<Variant> = ids.map(|id| catalog.saved_variant(id).unwrap()).collect();

    let whole = Sheet::of(&saved, &Look::new()).unwrap();
    let short = Sheet::of(&saved, &Look::new().stopped_by(&cancelled())).unwrap();
    assert!(whole.notes().is_empty() && whole.svg().len() > short.svg().len());
    assert_eq!(short.notes()[0].kind(), NoteKind::StoppedEarly);
    assert!(short.png(200).unwrap().starts_with(b"\x89PNG"));

    let options = ReportOptions::new().stopped_by(&cancelled());
    let report = Report::spec_sheet(&best(&catalog, "first-blouse"), &options).unwrap();
    assert_eq!(report.notes()[0].kind(), NoteKind::StoppedEarly);
}

#[test]
fn a_png_and_a_pdf_say_which_letters_no_font_has() {
    // Unicode has assigned nothing to this code point, so no machine has a font for it.
    let name = "Dress \u{50000}";
    let dress = best(&Catalog::bundled().unwrap(), "day-dress").named(name);
    let sandbox = Sandbox::new();

    let sheet = Sheet::of(std::slice::from_ref(&dress), &Look::new()).unwrap();
    let report = Report::spec_sheet(&dress, &ReportOptions::new().colourways(0)).unwrap();
    let in_png = sheet.write(sandbox.path("dress.png")).unwrap();
    let in_pdf = report.write(sandbox.path("dress.pdf")).unwrap();

    for notes in [in_png, in_pdf] {
        assert_eq!(notes[0].kind(), NoteKind::MissingCharacters);
        assert!(notes[0].to_string().contains('\u{50000}'));
    }
    assert_eq!(sheet.write(sandbox.path("dress.svg")).unwrap(), []);
}

#[test]
fn errors_have_kinds() {
    let vest = best(&small(), "vest");
    let undrawn = Sheet::of(std::slice::from_ref(&vest), &Look::new());
    assert_eq!(undrawn.unwrap_err().kind(), ErrorKind::NothingToDraw);

    let empty = Report::comparison(&[], &ReportOptions::new());
    assert_eq!(empty.unwrap_err().kind(), ErrorKind::NoVariant);

    let sandbox = Sandbox::new();
    let nowhere = sandbox.write("file", "").path("file/sheet.txt");
    let unwritten = vest.spec_sheet("Vest").unwrap().save(nowhere);
    assert_eq!(unwritten.unwrap_err().kind(), ErrorKind::Output);

    let unknown = small().brief("hkie").unwrap_err();
    assert_eq!(unknown.mistakes()[0].suggestion.as_deref(), Some("hike"));
}

#[test]
fn a_check_finds_what_the_command_does() {
    let sandbox = Sandbox::new();
    let printed = sandbox
        .write("kb.toml", SMALL)
        .run("check --kb kb.toml --json")
        .json();
    let expected: Vec<(&Value, &Value)> = printed["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|finding| (&finding["kind"], &finding["record"]))
        .collect();

    let checkup = small().check(&Search::new());
    assert!(checkup.is_complete && checkup.findings[0].is_error);
    assert_eq!(checkup.findings.len(), expected.len());
    for (finding, (kind, record)) in checkup.findings.iter().zip(expected) {
        assert_eq!(json!(finding.kind), *kind);
        assert_eq!(json!(finding.record), *record);
    }
}
