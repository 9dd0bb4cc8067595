//! The defaults and policies that the jobs own. The fronts' tests cover the jobs as a whole.

use std::sync::Arc;

use super::briefs::{self, Changes};
use super::documents::{self, Content, Options, Report};
use super::{Design, DesignSet, Error, Note, catalogs, saving, series, variants};
use crate::catalog::{Catalog, FileNote, Mistake, Remedy};
use crate::design::Request;
use crate::model::Task;
use crate::solve::Stop;
use crate::testing::{all_variants, small};

fn task(catalog: &Arc<Catalog>, brief: &str) -> Arc<Task> {
    briefs::task(catalog, brief, &Changes::default()).unwrap()
}

fn series_of(task: &Arc<Task>, request: &series::Request) -> DesignSet {
    let found = series::find(task, request, &Stop::new(), &mut |_| {});
    found.unwrap().designs()
}

fn two_models() -> series::Request {
    series::Request {
        models: Some(2),
        ..series::Request::default()
    }
}

fn line_sheet(task: &Arc<Task>, options: &Options) -> Result<Report, Error> {
    documents::of_set(&series_of(task, &two_models()), options, &Stop::new())
}

fn colourways_on(report: &Report) -> usize {
    let Content::LineSheet { models, .. } = &report.content else {
        panic!("{report:?}");
    };
    models[0].colourways.len()
}

#[test]
fn a_line_sheet_has_the_colourways_asked_for_or_else_the_briefs_or_else_three() {
    let blouse = task(&catalogs::bundled().unwrap(), "first-blouse");
    let cases = [
        (None, None, 3),
        (Some(2), None, 2),
        (Some(0), None, 0),
        (Some(2), Some(1), 1),
        (None, Some(0), 0),
    ];

    for (in_brief, asked, expected) in cases {
        let task = blouse.changed(|brief| brief.series.colourways = in_brief);
        let options = Options {
            colourways: asked,
            ..Options::default()
        };
        let report = line_sheet(&Arc::new(task.unwrap()), &options).unwrap();
        assert_eq!(colourways_on(&report), expected, "{in_brief:?} {asked:?}");
        assert_eq!(report.notes, []);
    }
}

#[test]
fn unusable_colour_rules_refuse_a_document_only_when_colours_were_asked_for() {
    let blouse = task(&catalogs::bundled().unwrap(), "first-blouse");
    let task = blouse.changed(|brief| {
        brief.colourway.weights.insert("shceme".into(), 1.into());
    });
    let task = Arc::new(task.unwrap());

    let unasked = line_sheet(&task, &Options::default()).unwrap();
    assert_eq!(colourways_on(&unasked), 0);
    assert!(matches!(unasked.notes[..], [Note::UnusableColourRules(_)]));

    let asked = Options {
        colourways: Some(1),
        ..Options::default()
    };
    assert!(matches!(line_sheet(&task, &asked), Err(Error::Mistakes(_))));
}

#[test]
fn a_spread_search_settles_for_nearer_variants_only_when_it_must() {
    let task = task(&small(), "vest");
    let total = all_variants(&task).len();
    let find = |count, distance| {
        let request = Request {
            variants: count,
            distance,
            ..Request::default()
        };
        variants::find_spread(&task, &request, &Stop::new(), &mut |_| {}).unwrap()
    };

    // The vest has three detail groups, so no two variants are four apart.
    assert_eq!(find(2, 3).distance, 3);
    assert_eq!(find(2, 4).distance, 2);
    let all = find(total + 1, 3);
    assert_eq!((all.variants.len(), all.distance), (total, 0));
}

#[test]
fn a_kept_model_has_its_own_name_and_is_not_saved_again() {
    let mut catalog = Catalog::clone(&small());
    let first = series_of(&task(&small(), "vest"), &two_models());
    let ids = saving::add_set(&mut catalog, &first, "Spring");
    assert_eq!(ids, ["spring-1".into(), "spring-2".into()]);

    let request = series::Request {
        keep_saved: vec![ids[1].clone()],
        ..two_models()
    };
    let second = series_of(&task(&Arc::new(catalog.clone()), "vest"), &request);
    let names: Vec<String> = second.designs.iter().map(Design::name).collect();
    assert_eq!(names, ["Spring 2", "Model 2"]);

    let ids = saving::add_set(&mut catalog, &second, "Spring");
    assert_eq!(ids, ["spring-2-2".into()]);
    assert_eq!(catalog.variants[&ids[0]].brief.as_deref(), Some("vest"));
}

#[test]
fn a_front_words_a_remedy_after_the_cause_and_the_place_stays_in_front() {
    fn wording(cause: &str, remedy: Remedy) -> String {
        format!("{cause} [{remedy:?}]")
    }

    let note = FileNote::new("a.csv", "read as GBK").with_remedy(Remedy::ChooseEncoding);
    let note = Note::File(note);
    assert_eq!(note.to_string(), "a.csv: read as GBK");
    assert_eq!(note.worded(wording), "a.csv: read as GBK [ChooseEncoding]");

    let mistake = Mistake::unknown("group", "nek", ["neck"]).with_remedy(Remedy::AllowNewGroups);
    let error = Error::from(mistake);
    assert_eq!(error.remedies(), [Remedy::AllowNewGroups]);
    assert_eq!(
        error.worded(wording),
        "unknown group `nek` [AllowNewGroups]; did you mean `neck`?"
    );
}
