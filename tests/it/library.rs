//! The library as a program written against its first release sees it. These calls must keep
//! compiling, and keep their results.

use std::time::Duration;

use croquis::{Amount, AmountError, Catalog, Deviation, Engine, Paper, Search, Status, Stop};

use crate::support::{SMALL, Sandbox};

#[test]
fn a_brief_is_changed_solved_and_reported() {
    let sandbox = Sandbox::with_small_file();
    let catalog = Catalog::read(sandbox.path("small.toml")).unwrap();
    let briefs: Vec<_> = catalog.briefs().collect();
    assert_eq!(briefs, ["hike", "vest", "too-cheap"]);

    // Narrow the brief until it has only one variant.
    let brief = catalog.brief("vest").unwrap();
    let brief = brief.pin("vest.pocket.pouch").unwrap();
    let brief = brief.ban("vest.edge.binding").unwrap();
    let brief = brief.limit("cost", Amount::from(6)).unwrap();
    let brief = brief.floor("warmth", "2.5".parse().unwrap()).unwrap();

    let search = Search::new()
        .engine(Engine::LClass)
        .gap(Deviation::Percent(Amount::ZERO))
        .time_limit(Duration::from_secs(600));
    let answer = brief.solve(3, &search).unwrap();
    assert_eq!(answer.status(), Status::Optimal);
    assert_eq!(answer.bound(), Some(Amount::from(2)));
    let [variant] = answer.variants() else {
        panic!("{answer:?}")
    };

    // The variant gives its components and figures.
    assert_eq!(
        variant.components().collect::<Vec<_>>(),
        ["vest.cut.boxy", "vest.neck.crew", "vest.pocket.pouch"]
    );
    assert_eq!(variant.penalty(), Amount::from(2));
    assert_eq!(variant.broken().collect::<Vec<_>>(), ["snug"]);
    let cost = variant.resource("cost");
    assert_eq!(cost.map(Amount::millionths), Some(5_900_000));
    assert_eq!(variant.indicator("warmth"), Some(Amount::from(3)));
    assert_eq!(variant.indicator("shine"), None);

    // A document can be shown as text, or saved.
    let spec_sheet = variant.spec_sheet("Mine").unwrap();
    assert!(spec_sheet.to_string().contains("Pouch pocket"));
    let comparison = answer.comparison().unwrap().paper(Paper::Letter).mono();
    comparison.save(sandbox.path("out.pdf")).unwrap();
    assert!(sandbox.read("out.pdf").starts_with(b"%PDF"));
}

#[test]
fn a_series_shares_its_kernel() {
    let brief = Catalog::parse(SMALL).unwrap().brief("vest").unwrap();
    let series = brief.series(3, &Search::new().distance(2)).unwrap();

    assert_eq!(series.status(), Status::Optimal);
    assert_eq!(series.penalty(), Some(Amount::ZERO));
    assert_eq!(series.bound(), Some(Amount::ZERO));
    assert_eq!(series.kernel().collect::<Vec<_>>(), ["vest.cut.slim"]);
    assert_eq!(series.models().len(), 3);

    let line_sheet = series.line_sheet().unwrap();
    assert!(line_sheet.to_string().contains("Slim cut"));
}

#[test]
fn no_variant_is_an_answer() {
    let brief = Catalog::parse(SMALL).unwrap().brief("too-cheap").unwrap();
    let answer = brief.solve(1, &Search::new()).unwrap();

    assert_eq!(answer.status(), Status::Infeasible);
    assert_eq!(answer.bound(), None);
    assert_eq!(answer.conflict().count(), 3);
    assert!(answer.comparison().is_err());
}

#[test]
fn a_mistake_is_an_error() {
    let catalog = Catalog::parse(SMALL).unwrap();
    let unknown_brief = catalog.brief("hkie").unwrap_err();
    assert!(unknown_brief.to_string().contains("did you mean `hike`"));

    let vest = catalog.brief("vest").unwrap();
    assert!(vest.limit("cots", Amount::ZERO).is_err());

    let empty_rule = Catalog::parse("[rule.r]").unwrap_err();
    assert!(empty_rule.to_string().contains("text:1:7"));

    assert_eq!("0.0001".parse::<Amount>(), Err(AmountError::TooPrecise));
}

#[test]
fn a_cancelled_search_claims_nothing() {
    let stop = Stop::new();
    stop.cancel();

    let brief = Catalog::bundled().unwrap().brief("office-outfit").unwrap();
    let answer = brief.solve(1, &Search::new().stopped_by(&stop)).unwrap();
    assert_eq!(answer.status(), Status::Unknown);
}

#[test]
fn the_library_reads_what_the_program_stored() {
    let sandbox = Sandbox::with_small_store();
    let catalog = Catalog::stored(Some(&sandbox.path("store"))).unwrap();
    assert_eq!(catalog.briefs().count(), 3);
}
