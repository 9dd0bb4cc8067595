//! Tests of the body files of Seamly2D, Valentina and GarmentCode.

use crate::formats::import::Options;
use crate::formats::import::testing::{
    GRADED, PERSON, YAML, import, import_with, measures, refusal,
};
use crate::testing::small;

#[test]
fn a_persons_formulas_are_worked_out_and_zero_is_not_measured() {
    let imported = import("Client 1.smis", PERSON);
    assert_eq!(
        measures(&imported, "client-1"),
        "bust 1016, waist 800.1, hip 1066.8"
    );
    assert!(imported.notes[0].text.contains("left out `@Убавка`;"));
    assert!(imported.notes[1].text.contains("not measured: height;"));

    let refusal = refusal("a.vit", PERSON.replace("@Убавка)", "@Other)"));
    assert!(
        refusal.contains("a.vit:3:1: `waist_circ`: unknown measurement `@Other`"),
        "{refusal}"
    );
}

#[test]
fn a_multisize_file_gives_its_base_and_the_sizes_asked_for() {
    let near = import("men.vst", GRADED);
    assert_eq!(near.catalog.bodies.len(), 21);
    assert_eq!(measures(&near, "men"), "height 1760, waist 780");
    assert_eq!(measures(&near, "men-54-170"), "height 1700, waist 873");

    let without_height = GRADED.replace(r#"name="height""#, r#"name="@other""#);
    let unlisted = import("men.vst", without_height);
    assert_eq!(measures(&unlisted, "men-54-170"), "height 1700, waist 873");

    let options = Options {
        sizes: vec![64.0],
        heights: vec![188.0],
        ..Options::default()
    };
    let picked = import_with("men.smms", GRADED, &options, &small()).unwrap();
    assert_eq!(picked.catalog.bodies.len(), 1);
    assert_eq!(measures(&picked, "men-64-188"), "height 1880, waist 1078");
}

#[test]
fn a_table_by_dimensions_is_graded_as_valentina_grades_it() {
    let file = r#"<vst><version>0.6.2</version><unit>cm</unit>
        <dimensions fullCircumference="true">
          <dimension type="y" base="46" min="44" max="48" step="2">
            <labels><label value="46" label="M"/></labels>
          </dimension>
          <dimension type="x" base="164" min="164" max="170" step="6"/>
        </dimensions><restrictions/>
        <body-measurements>
          <m name="height" base="164" shiftA="6" shiftB="0"/>
          <m name="@M_1" type="separator" description="Girths"/>
          <m name="waist_circ" base="72" shiftA="-1" shiftB="4.2">
            <corrections><correction coordinates="170;48" correction="0.5"/></corrections>
          </m>
        </body-measurements></vst>"#;

    let imported = import("w.vst", file);
    assert_eq!(imported.catalog.bodies.len(), 6);
    assert_eq!(measures(&imported, "w"), "height 1640, waist 720");
    assert_eq!(measures(&imported, "w-44-170"), "height 1700, waist 668");
    assert_eq!(measures(&imported, "w-48-170"), "height 1700, waist 757");
}

#[test]
fn a_garmentcode_body_is_in_centimetres() {
    let imported = import("mean.yaml", YAML);
    assert_eq!(measures(&imported, "mean"), "bust 912.345, hip 1000");
    assert!(imported.notes[0].text.contains("`shoulder_incl`"));

    let refusal = refusal("mean.yaml", YAML.replace("100", "wide"));
    assert!(refusal.contains("mean.yaml:5:9: `hips` is not a number"));
}
