//! Composing, repairing, comparing, and the screens that build on a variant.

use super::Sitting;
use crate::catalog::Amount;
use crate::formats::text::{self, Sources};
use crate::store::Store;
use crate::testing::all_variants;
use crate::tui::app::Effect;
use crate::tui::flows::briefs;
use crate::tui::screens::series;

#[test]
fn a_pin_changes_the_variant_and_the_options_without_another_key() {
    let mut sitting = Sitting::new();
    sitting
        .press("b 'vest Enter / 'pouch Enter p Esc Home ↓ →")
        .shows("Boxy cut · forced");
    sitting
        .press("↑")
        .shows("Slim cut · excluded")
        .press("w")
        .shows("A pouch bulges on a slim cut");
    let piece = sitting.app.piece().unwrap();
    let least = all_variants(&piece.task)
        .into_iter()
        .map(|variant| variant.penalty)
        .min();
    assert_eq!(Some(piece.variant.penalty), least);
    assert!(piece.variant.components.contains(&sitting.brief().pin[0]));
}

#[test]
fn a_pin_replaces_its_rival_and_lifts_a_ban() {
    let mut sitting = Sitting::new();
    sitting.press("b 'vest Enter / 'crew Enter p / 'funnel Enter x p");
    let brief = sitting.brief();
    assert_eq!(
        (format!("{:?}", brief.pin), brief.ban.len()),
        ("[vest.neck.funnel]".to_owned(), 0)
    );
}

#[test]
fn an_impossible_budget_is_explained_and_one_key_repairs_it() {
    let mut sitting = Sitting::new();
    sitting
        .press("Tab ↓ Enter 'abc Enter")
        .shows("number")
        .press("Ctrl-U '7,5 Enter");
    assert_eq!(sitting.brief().limit["cost"], "7.5".parse().unwrap());
    sitting
        .shows("No variant fits")
        .shows("Raise Cost")
        .press("2")
        .shows("The brief has no variant");
    sitting
        .press("1 f")
        .lacks("No variant fits")
        .shows("The only variant");
    sitting
        .press("u")
        .shows("No variant fits")
        .press("U")
        .lacks("No variant fits");
    let barest = sitting.app.piece().unwrap().variant.penalty;
    sitting
        .press("u F 'best Enter")
        .shows("for the best design");
    assert!(sitting.app.piece().unwrap().variant.penalty < barest);
}

#[test]
fn rules_are_weighed_and_switched_off_for_one_brief() {
    let mut sitting = Sitting::new();
    sitting.press("Shift-Tab / 'snug Enter Enter '9 Enter + / 'metal Enter Space");
    let brief = sitting.brief();
    assert_eq!(
        (brief.weights["snug"], &*brief.off[0]),
        (Amount::from(10), "metal-matches")
    );
    assert_eq!(sitting.stored().rules["snug"].weight, Some(Amount::from(2)));
}

#[test]
fn a_saved_variant_is_compared_held_and_marked_when_prices_change() {
    let mut sitting = Sitting::new();
    let shown = sitting.press("]").app.piece().unwrap().variant.components;
    sitting.press("s 'Mine Enter").shows("Saved Mine");
    assert_eq!(sitting.stored().variants["mine"].components, shown);
    assert_eq!(sitting.app.piece().unwrap().variant.components, shown);
    sitting.press("2 - a Enter").shows("Mine").lacks("! Mine");
    sitting
        .press("6 Tab Tab Tab B Enter Enter")
        .shows("After Mine");
    assert_eq!(sitting.brief().pin, shown);
    sitting.press("X Tab End ↑ Enter 'shorts Enter");
    assert_eq!(&*sitting.brief().hold["shorts"], "mine");
    let cut = shown[0].component.to_string();
    sitting.press(&format!(
        "Ctrl-F 'component_{cut} Enter Enter PgDn ↑ ↑ Ctrl-X '4 Ctrl-S"
    ));
    sitting
        .press("K 'saved Enter")
        .shows("! Mine")
        .shows("Cost was");
}

#[test]
fn the_ranking_follows_the_designers_weights() {
    let mut sitting = Sitting::new();
    sitting.press("b 'vest Enter 2 w 'warmth Enter '100 Enter");
    let comparison = sitting.app.screens.compare.work.value().unwrap();
    let warmth = |index: usize| comparison.profiles[index].variant.totals.indicators["warmth"];
    let warmest = (0..comparison.profiles.len()).map(warmth).max();
    assert_eq!(Some(warmth(comparison.ranking.places[0].variant)), warmest);
}

#[test]
fn kept_models_stay_while_the_others_are_replaced() {
    let models = |sitting: &Sitting| -> Vec<_> {
        series::pieces(&sitting.app)
            .into_iter()
            .map(|piece| piece.variant.components)
            .collect()
    };
    let mut sitting = Sitting::new();
    let before = models(sitting.press("b 'vest Enter 3 D '1 Enter"));
    assert_eq!(models(sitting.press("→ Space")), before);
    let after = models(sitting.press("R").shows("◆ Model 2"));
    assert_eq!((after.len(), &after[1]), (before.len(), &before[1]));
    assert_eq!(
        after.iter().filter(|model| before.contains(model)).count(),
        1
    );
    assert_eq!(models(sitting.press("u")), before);
    assert_eq!(models(sitting.press("U")), after);
    sitting.press("c '2 Enter s 'Line Enter");
    assert_eq!(sitting.stored().variants["line-2"].colourways.len(), 2);

    let mut again = Sitting::on(sitting.app.library.store.clone());
    let mut later = models(
        again
            .press("b 'vest Enter 3")
            .shows("◆ Model 1")
            .shows("2 in all"),
    );
    later.swap(0, 1);
    assert_eq!(later, after);
    again
        .press("D '3 Enter")
        .shows("cannot exist")
        .shows("model kept and 3 models turned down");
    again.press("X").shows("cannot exist").lacks("model kept");
}

#[test]
fn a_kernel_is_suggested_named_and_pinned() {
    let mut sitting = Sitting::new();
    sitting.press("b 'vest Enter K 'suggest Enter ↓ Enter 'Second Enter");
    assert_eq!(sitting.brief().kernel.as_deref(), Some("second"));
    let (kernel, piece) = (
        &sitting.stored().kernels["second"],
        sitting.app.piece().unwrap(),
    );
    assert!(piece.variant.components.contains(&kernel.components[0]));
}

#[test]
fn a_point_of_the_trade_off_opens_in_compose() {
    let mut sitting = Sitting::new();
    let point = sitting
        .press("b 'vest Enter 5 y 'warmth Enter End")
        .app
        .piece()
        .unwrap();
    let warmest = all_variants(&point.task)
        .iter()
        .map(|v| v.totals.indicators["warmth"])
        .max();
    assert_eq!(Some(point.variant.totals.indicators["warmth"]), warmest);
    sitting.press("Enter").shows(&point.name).shows("[Parts]");
    assert_eq!(sitting.app.piece().unwrap().variant, point.variant);
}

#[test]
fn a_pinned_colour_is_in_the_colourway_that_is_saved() {
    let mut sitting = Sitting::new();
    sitting.press("4 p 'vest Enter 'rust Enter Enter s 'Red Enter");
    assert_eq!(
        &*sitting.stored().variants["red"].colourways[0].colours["vest"]["body"],
        "rust"
    );
}

#[test]
fn a_scheme_is_chosen_and_taken_off_again() {
    let mut sitting = Sitting::new();
    let brief = sitting
        .press("4 E ↓ ↓ ↓ ↓")
        .shows("not set")
        .press("Space Ctrl-S")
        .brief();
    assert_eq!(
        brief.colourway.scheme.map(|scheme| scheme.word()),
        Some("monochrome")
    );
    assert_eq!(
        sitting.press("E ↓ ↓ ↓ ↓ ← Ctrl-S").brief().colourway.scheme,
        None
    );
}

#[test]
fn a_report_asks_before_it_overwrites() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("three.md");
    let save = |sitting: &mut Sitting| {
        sitting
            .press("r")
            .send(crossterm::event::Event::Paste(path.display().to_string()))
            .press("Enter");
    };
    let mut sitting = Sitting::new();
    save(sitting.press("2"));
    let Some(Effect::Files(start)) = sitting.app.effect.take() else {
        panic!("no report")
    };
    start(&mut sitting.app);
    sitting.settle();
    assert!(
        std::fs::read_to_string(&path)
            .unwrap()
            .contains("Variant 3")
    );
    save(&mut sitting);
    assert!(sitting.shows("Overwrite").press("n").app.effect.is_none());
    sitting.press("r 'a.docx Enter").shows(".xlsx");
    assert!(sitting.app.effect.is_none());
}

#[test]
fn a_report_says_what_it_is_of_and_a_trade_off_has_its_chart() {
    let folder = tempfile::tempdir().unwrap();
    let report = |keys: &str| {
        let (mut sitting, path) = (Sitting::new(), folder.path().join(format!("{keys}.html")));
        let typed = crossterm::event::Event::Paste(path.display().to_string());
        sitting.press(keys).press("r").send(typed).press("Enter");
        let Some(Effect::Files(start)) = sitting.app.effect.take() else {
            panic!("no report")
        };
        start(&mut sitting.app);
        sitting.settle();
        std::fs::read_to_string(&path).unwrap()
    };
    assert!(report("]").contains("Hike, variant 2"));
    let front = report("b 'vest Enter 5");
    assert!(front.contains("Cost against Penalty") && front.contains("<svg"));
}

/// The bundled dress, which has many equally good variants.
fn on_the_dress(brief: &str) -> Sitting {
    let mut catalog = text::load(&Sources::bundled()).unwrap();
    catalog.briefs.retain(|id, _| **id == *brief);
    catalog.blocks.clear();
    catalog.drawings.clear();
    Sitting::on(Store::in_memory(catalog))
}

#[test]
fn a_pin_gives_the_design_that_was_previewed_and_undo_the_one_before() {
    let mut sitting = on_the_dress("paper-dress");
    let shown = |sitting: &Sitting| sitting.app.piece().unwrap().variant.components;
    let first = shown(&sitting);
    for part in ["chelsea", "raglan"] {
        sitting.press(&format!("Esc / '{part} Enter"));
        let previewed = sitting
            .app
            .screens
            .compose
            .parts
            .why
            .value()
            .unwrap()
            .1
            .clone()
            .unwrap();
        assert_eq!(shown(sitting.press("p")), previewed.components);
        assert_ne!(previewed.components, first);
    }
    assert_eq!(shown(sitting.press("u u")), first);
}

#[test]
fn a_kernel_lifts_the_pins_that_it_contradicts() {
    let mut sitting = on_the_dress("day-dress");
    let before = sitting.brief();
    sitting.press("K 'sheath Enter").shows("and lifted");
    assert!(sitting.app.piece().is_ok() && sitting.brief().pin.len() < before.pin.len());
    assert!(
        sitting
            .brief()
            .ban
            .contains(&"dress.fabric.jersey".parse().unwrap())
    );
    assert_eq!(sitting.press("u").brief(), before);
}

#[test]
fn a_kernel_keeps_what_changed_in_the_brief_while_it_was_being_chosen() {
    let mut sitting = on_the_dress("day-dress");
    sitting.press("K");
    briefs::edit(&mut sitting.app, String::new(), |brief| {
        "Theirs".clone_into(&mut brief.name)
    });
    sitting.press("'sheath Enter").shows("and lifted");
    assert_eq!(sitting.brief().name, "Theirs");
}
