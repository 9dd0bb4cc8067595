//! The library as a program written against its first release sees it. These calls must keep
//! compiling, and keep their results.

use std::time::Duration;

use croquis::{Amount, AmountError, Catalog, Deviation, Engine, Paper, Search, Status, Stop};

use crate::support::{SMALL, Studio};

#[test]
fn a_brief_is_changed_solved_and_reported() {
    let studio = Studio::new();
    let catalog = Catalog::read(studio.write("kb.toml", SMALL).path("kb.toml")).unwrap();
    assert_eq!(
        catalog.briefs().collect::<Vec<_>>(),
        ["hike", "vest", "too-cheap"]
    );
    let brief = catalog
        .brief("vest")
        .unwrap()
        .pin("vest.pocket.pouch")
        .unwrap()
        .ban("vest.edge.binding")
        .unwrap();
    let brief = brief
        .limit("cost", Amount::from(6))
        .unwrap()
        .floor("warmth", "2.5".parse().unwrap())
        .unwrap();
    let search = Search::new()
        .engine(Engine::LClass)
        .gap(Deviation::Percent(Amount::ZERO));
    let answer = brief
        .solve(3, &search.time_limit(Duration::from_secs(600)))
        .unwrap();
    assert_eq!(
        (answer.status(), answer.bound()),
        (Status::Optimal, Some(Amount::from(2)))
    );
    let [only] = answer.variants() else {
        panic!("{answer:?}")
    };
    assert_eq!(
        only.components().collect::<Vec<_>>(),
        ["vest.cut.boxy", "vest.neck.crew", "vest.pocket.pouch"]
    );
    assert_eq!(
        (only.penalty(), only.broken().collect::<Vec<_>>()),
        (Amount::from(2), vec!["snug"])
    );
    assert_eq!(
        only.resource("cost").map(Amount::millionths),
        Some(5_900_000)
    );
    assert_eq!(
        (only.indicator("warmth"), only.indicator("shine")),
        (Some(Amount::from(3)), None)
    );
    assert!(
        only.spec_sheet("Mine")
            .unwrap()
            .to_string()
            .contains("Pouch pocket")
    );
    answer
        .comparison()
        .unwrap()
        .paper(Paper::Letter)
        .mono()
        .save(studio.path("out.pdf"))
        .unwrap();
    assert!(studio.read("out.pdf").starts_with(b"%PDF"));
}

#[test]
fn a_series_shares_its_kernel() {
    let brief = Catalog::parse(SMALL).unwrap().brief("vest").unwrap();
    let series = brief.series(3, &Search::new().distance(2)).unwrap();
    assert_eq!(
        (series.status(), series.penalty(), series.bound()),
        (Status::Optimal, Some(Amount::ZERO), Some(Amount::ZERO))
    );
    assert_eq!(series.kernel().collect::<Vec<_>>(), ["vest.cut.slim"]);
    assert_eq!(series.models().len(), 3);
    assert!(
        series
            .line_sheet()
            .unwrap()
            .to_string()
            .contains("Slim cut")
    );
}

#[test]
fn no_variant_is_an_answer_and_a_mistake_is_an_error() {
    let catalog = Catalog::parse(SMALL).unwrap();
    let answer = catalog
        .brief("too-cheap")
        .unwrap()
        .solve(1, &Search::new())
        .unwrap();
    assert_eq!(
        (answer.status(), answer.bound(), answer.conflict().count()),
        (Status::Infeasible, None, 3)
    );
    assert!(answer.comparison().is_err());
    assert!(
        catalog
            .brief("hkie")
            .unwrap_err()
            .to_string()
            .contains("did you mean `hike`")
    );
    assert!(
        catalog
            .brief("vest")
            .unwrap()
            .limit("cots", Amount::ZERO)
            .is_err()
    );
    assert!(
        Catalog::parse("[rule.r]")
            .unwrap_err()
            .to_string()
            .contains("text:1:7")
    );
    assert_eq!("0.0001".parse::<Amount>(), Err(AmountError::TooPrecise));
}

#[test]
fn a_cancelled_search_claims_nothing() {
    let stop = Stop::new();
    stop.cancel();
    let brief = Catalog::bundled().unwrap().brief("office-outfit").unwrap();
    assert_eq!(
        brief
            .solve(1, &Search::new().stopped_by(&stop))
            .unwrap()
            .status(),
        Status::Unknown
    );
}

#[test]
fn the_library_reads_what_the_program_stored() {
    let studio = Studio::new();
    studio.write("kb.toml", SMALL).ok("import kb.toml --empty");
    assert_eq!(
        Catalog::stored(Some(&studio.path("store")))
            .unwrap()
            .briefs()
            .count(),
        3
    );
}
