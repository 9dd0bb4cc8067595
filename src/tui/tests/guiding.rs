//! Composing, repairing, comparing, and the screens that build on a variant.

use super::harness::{Harness, bundled_catalog};
use crate::catalog::{Amount, ComponentName};
use crate::model::Variant;
use crate::store::Store;
use crate::testing::all_variants;
use crate::tui::flows::briefs;

/// The variant that keys would act on.
fn shown(tui: &Harness) -> Variant {
    tui.app.selected_design().unwrap().variant
}

fn warmth(variant: &Variant) -> Amount {
    variant.totals.indicators["warmth"]
}

#[test]
fn a_pin_changes_the_variant_and_the_options_without_another_key() {
    let mut tui = Harness::new();
    tui.press("b 'vest Enter / 'pouch Enter p Esc Home ↓ →");
    tui.shows("Boxy cut · forced");
    tui.press("↑").shows("Slim cut · excluded");
    tui.press("w").shows("A pouch bulges on a slim cut");

    let design = tui.app.selected_design().unwrap();
    let variants = all_variants(&design.task);
    let least_penalty = variants.iter().map(|variant| variant.penalty).min();
    assert_eq!(Some(design.variant.penalty), least_penalty);
    assert!(design.variant.components.contains(&tui.brief().pin[0]));
}

#[test]
fn a_pin_replaces_its_rival_and_lifts_a_ban() {
    let mut tui = Harness::new();
    tui.press("b 'vest Enter / 'crew Enter p / 'funnel Enter x p");

    let brief = tui.brief();
    assert_eq!(format!("{:?}", brief.pin), "[vest.neck.funnel]");
    assert!(brief.ban.is_empty());
}

#[test]
fn an_impossible_budget_is_explained_and_one_key_repairs_it() {
    let mut tui = Harness::new();
    tui.press("Tab ↓ Enter 'abc Enter").shows("number");
    tui.press("Ctrl-U '7,5 Enter");
    assert_eq!(tui.brief().limit["cost"], "7.5".parse().unwrap());
    tui.shows("No variant fits").shows("Raise Cost");
    tui.press("2").shows("The brief has no variant");

    // The cheapest repair lets in just one variant, and can be undone and redone.
    tui.press("1 f");
    tui.lacks("No variant fits").shows("The only variant");
    tui.press("u").shows("No variant fits");
    tui.press("U").lacks("No variant fits");

    // A more generous repair lets in a better one.
    let cheapest_penalty = shown(&tui).penalty;
    tui.press("u F 'best Enter").shows("for the best design");
    assert!(shown(&tui).penalty < cheapest_penalty);
}

#[test]
fn rules_are_weighed_and_switched_off_for_one_brief() {
    let mut tui = Harness::new();
    tui.press("Shift-Tab / 'snug Enter Enter '9 Enter + / 'metal Enter Space");

    let brief = tui.brief();
    assert_eq!(brief.weights["snug"], Amount::from(10));
    assert_eq!(&*brief.off[0], "metal-matches");
    assert_eq!(tui.stored().rules["snug"].weight, Some(Amount::from(2)));
}

#[test]
fn a_saved_variant_is_compared_held_and_marked_when_prices_change() {
    let mut tui = Harness::new();
    let components = shown(tui.press("]")).components;
    tui.press("s 'Mine Enter").shows("Saved Mine");
    assert_eq!(tui.stored().variants["mine"].components, components);
    assert_eq!(shown(&tui).components, components);

    // Compare it.
    tui.press("2 - a Enter").shows("Mine").lacks("! Mine");

    // Start a brief from it, and then hold one of its garments there.
    tui.press("6 Tab Tab Tab B Enter Enter").shows("After Mine");
    assert_eq!(tui.brief().pin, components);
    tui.press("X Tab End ↑ Enter 'shorts Enter");
    assert_eq!(&*tui.brief().hold["shorts"], "mine");

    // Change the cost of its cut.
    let cut = &components[0].component;
    tui.press(&format!("Ctrl-F 'component_{cut} Enter"));
    tui.press("Enter PgDn ↑ ↑ Ctrl-X '4 Ctrl-S");
    tui.press("K 'saved Enter");
    tui.shows("! Mine").shows("Cost was");
}

#[test]
fn the_ranking_follows_the_designers_weights() {
    let mut tui = Harness::new();
    tui.press("b 'vest Enter 2 w 'warmth Enter '100 Enter");

    let comparison = &tui.app.screens.compare.work.value().unwrap().comparison;
    let profiles = &comparison.profiles;
    let winner = &profiles[comparison.ranking.places[0].variant];
    let warmths = profiles.iter().map(|profile| warmth(&profile.variant));
    assert_eq!(Some(warmth(&winner.variant)), warmths.max());
}

/// The components of each model on the series screen.
fn models(tui: &Harness) -> Vec<Vec<ComponentName>> {
    let models = tui.app.screens.series.models().iter();
    models.map(|model| model.components.clone()).collect()
}

#[test]
fn kept_models_stay_while_the_others_are_replaced() {
    let mut tui = Harness::new();
    let before = models(tui.press("b 'vest Enter 3 D '1 Enter"));
    assert_eq!(models(tui.press("→ Space")), before);

    // Only the second model, which is kept, survives a new search.
    let after = models(tui.press("R").shows("◆ Model 2"));
    assert_eq!(after.len(), before.len());
    assert_eq!(after[1], before[1]);
    let survivors = after.iter().filter(|model| before.contains(model));
    assert_eq!(survivors.count(), 1);

    assert_eq!(models(tui.press("u")), before);
    assert_eq!(models(tui.press("U")), after);
    tui.press("c '2 Enter s 'Line Enter");
    assert_eq!(tui.stored().variants["line-2"].colourways.len(), 2);

    // A later run finds the same series, with the kept model first.
    let mut again = Harness::on(tui.app.history.store.clone());
    again.press("b 'vest Enter 3");
    again.shows("◆ Model 1").shows("2 in all");
    let mut later = models(&again);
    later.swap(0, 1);
    assert_eq!(later, after);

    // An impossible series mentions what was kept and turned down, until that is forgotten.
    again.press("D '3 Enter").shows("cannot exist");
    again.shows("model kept and 3 models turned down");
    again.press("X").shows("cannot exist").lacks("model kept");
}

#[test]
fn a_kernel_is_suggested_named_and_pinned() {
    let mut tui = Harness::new();
    tui.press("b 'vest Enter K 'suggest Enter ↓ Enter 'Second Enter");
    assert_eq!(tui.brief().kernel.as_deref(), Some("second"));

    let kernel = &tui.stored().kernels["second"];
    assert!(shown(&tui).components.contains(&kernel.components[0]));
}

#[test]
fn a_point_of_the_trade_off_opens_in_compose() {
    let mut tui = Harness::new();
    tui.press("b 'vest Enter 5 y 'warmth Enter End");
    let point = tui.app.selected_design().unwrap();
    let warmest = all_variants(&point.task).iter().map(warmth).max();
    assert_eq!(Some(warmth(&point.variant)), warmest);

    tui.press("Enter").shows(&point.name()).shows("[Parts]");
    assert_eq!(shown(&tui), point.variant);
}

#[test]
fn a_pinned_colour_is_in_the_colourway_that_is_saved() {
    let mut tui = Harness::new();
    tui.press("4 p 'vest Enter 'rust Enter Enter s 'Red Enter");

    let colourway = &tui.stored().variants["red"].colourways[0];
    assert_eq!(&*colourway.colours["vest"]["body"], "rust");
}

#[test]
fn a_scheme_is_chosen_and_taken_off_again() {
    let mut tui = Harness::new();
    tui.press("4 E ↓ ↓ ↓ ↓").shows("not set");
    tui.press("Space Ctrl-S");
    let scheme = tui.brief().colourway.scheme;
    assert_eq!(scheme.map(|scheme| scheme.word()), Some("monochrome"));

    tui.press("E ↓ ↓ ↓ ↓ ← Ctrl-S");
    assert_eq!(tui.brief().colourway.scheme, None);
}

/// A workspace on one of the bundled briefs for a dress, which has many equally good variants.
fn on_bundled_brief(brief: &str) -> Harness {
    let mut catalog = bundled_catalog();
    catalog.briefs.retain(|id, _| id.as_str() == brief);

    // Sketches would only slow the test down.
    catalog.blocks.clear();
    catalog.drawings.clear();
    Harness::on(Store::in_memory(catalog))
}

#[test]
fn a_pin_gives_the_design_that_was_previewed_and_undo_the_one_before() {
    let mut tui = on_bundled_brief("paper-dress");
    let first = shown(&tui).components;

    for part in ["chelsea", "raglan"] {
        tui.press(&format!("Esc / '{part} Enter"));
        let reason = tui.app.screens.compose.parts.why.value().unwrap();
        let previewed = reason.alternative.clone().unwrap().components;

        assert_eq!(shown(tui.press("p")).components, previewed);
        assert_ne!(previewed, first);
    }

    assert_eq!(shown(tui.press("u u")).components, first);
}

#[test]
fn a_kernel_lifts_the_pins_that_it_contradicts() {
    let mut tui = on_bundled_brief("day-dress");
    let before = tui.brief();
    tui.press("K 'sheath Enter").shows("and lifted");

    let after = tui.brief();
    assert!(tui.app.selected_design().is_ok());
    assert!(after.pin.len() < before.pin.len());
    assert!(after.ban.contains(&"dress.fabric.jersey".parse().unwrap()));

    assert_eq!(tui.press("u").brief(), before);
}

#[test]
fn a_kernel_keeps_what_changed_in_the_brief_while_it_was_being_chosen() {
    let mut tui = on_bundled_brief("day-dress");
    tui.press("K");
    briefs::edit(&mut tui.app, String::new(), |brief| {
        brief.name = "Theirs".to_owned();
    });

    tui.press("'sheath Enter").shows("and lifted");
    assert_eq!(tui.brief().name, "Theirs");
}
