use super::*;
use crate::testing::small;

pub fn import_with(
    name: &str,
    content: impl AsRef<[u8]>,
    options: &Options,
    catalog: &Catalog,
) -> Result<Imported, Mistakes> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), content).unwrap();
    read(&folder.path().join(name), options, catalog)
}

pub fn try_import(
    name: &str,
    content: impl AsRef<[u8]>,
    catalog: &Catalog,
) -> Result<Imported, Mistakes> {
    import_with(name, content, &Options::default(), catalog)
}

pub fn import(name: &str, content: impl AsRef<[u8]>) -> Imported {
    try_import(name, content, &small()).unwrap_or_else(|mistakes| panic!("{mistakes}"))
}

pub fn refusal(name: &str, content: impl AsRef<[u8]>) -> String {
    try_import(name, content, &small())
        .map(|imported| imported.notes)
        .unwrap_err()
        .to_string()
}

/// What the user is advised to do about a file that is refused.
pub fn remedy_of_refusal(name: &str, content: impl AsRef<[u8]>) -> Option<Remedy> {
    let refused = try_import(name, content, &small()).map(|imported| imported.notes);
    refused.unwrap_err().0[0].remedy
}

/// A body's measures, as `bust 920, hip 980`.
pub fn measures(imported: &Imported, body: &str) -> String {
    let body = imported
        .catalog
        .bodies
        .get(body)
        .unwrap_or_else(|| panic!("{:?}", imported.catalog.bodies));
    body.mm
        .iter()
        .map(|(id, mm)| format!("{id} {mm}"))
        .collect::<Vec<_>>()
        .join(", ")
}

const PERSON: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<smis><unit>inch</unit><personal><given-name>Client</given-name></personal><body-measurements>
<m name="waist_circ" value="(bust_circ - @Убавка)"/><m name="bust_circ" value="40 "/>
<m name="@Убавка" value="8.5"/><m name="height" value="0"/><m name="hip_circ" value="height/2+5"/>
<m name="hip_circ_with_abdomen" value="42"/><m name="foot_length" value="0"/>
</body-measurements></smis>"#;

const GRADED: &str = r#"<vst><unit>cm</unit><size base="50"/><height base="176"/><body-measurements>
<m name="height" base="176" size_increase="0" height_increase="6"/>
<m name="waist_circ" base="78" size_increase="4.4" height_increase="-0.5"/>
</body-measurements></vst>"#;

const YAML: &str =
    "# cm\nother: { bust: 1 }\nbody:\n  bust: 91.2345 # tape\n  hips: 100\n  shoulder_incl: 10\n";
const PALETTE: &str = "GIMP Palette\nName: Dusk\nColumns: 2\n# note\n  0   0  10\tInk Blue\n255 0 0 Untitled\n1 2 3 Ink Blue\n";

#[test]
fn a_persons_formulas_are_worked_out_and_zero_is_not_measured() {
    let imported = import("Client 1.smis", PERSON);
    assert_eq!(
        measures(&imported, "client-1"),
        "bust 1016, waist 800.1, hip 1066.8"
    );
    assert!(
        imported.notes[0].text.contains("left out `@Убавка`;")
            && imported.notes[1].text.contains("not measured: height;")
    );
    let refusal = refusal("a.vit", PERSON.replace("@Убавка)", "@Other)"));
    assert!(
        refusal.contains("a.vit:3:1: `waist_circ`: unknown measurement `@Other`"),
        "{refusal}"
    );
}

#[test]
fn a_multisize_file_gives_its_base_and_the_sizes_asked_for() {
    let near = import("men.vst", GRADED);
    assert_eq!(
        (measures(&near, "men").as_str(), near.catalog.bodies.len()),
        ("height 1760, waist 780", 21)
    );
    assert_eq!(measures(&near, "men-54-170"), "height 1700, waist 873");
    let unlisted = import(
        "men.vst",
        GRADED.replace(r#"name="height""#, r#"name="@other""#),
    );
    assert_eq!(measures(&unlisted, "men-54-170"), "height 1700, waist 873");
    let options = Options {
        sizes: vec![64.0],
        heights: vec![188.0],
        ..Options::default()
    };
    let picked = import_with("men.smms", GRADED, &options, &small()).unwrap();
    assert_eq!(
        (
            measures(&picked, "men-64-188").as_str(),
            picked.catalog.bodies.len()
        ),
        ("height 1880, waist 1078", 1)
    );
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
    assert!(
        refusal("mean.yaml", YAML.replace("100", "wide"))
            .contains("mean.yaml:5:9: `hips` is not a number")
    );
}

#[test]
fn a_palette_changes_no_other_palettes_colour() {
    let ids = |imported: &Imported, id: &str| imported.catalog.palettes[id].colours.join(" ");
    let first = import("dusk.gpl", PALETTE);
    assert_eq!(ids(&first, "dusk"), "ink-blue ff0000 ink-blue-2");
    assert_eq!(
        try_import("dusk.gpl", PALETTE, &first.catalog)
            .unwrap()
            .catalog,
        first.catalog
    );
    let second = try_import("dawn.csv", "Colour;Hex\nInk blue;#123456", &first.catalog).unwrap();
    assert_eq!(ids(&second, "dawn"), "dawn-ink-blue");
    assert_eq!(
        second.catalog.colours["ink-blue"].rgb().to_string(),
        "#00000a"
    );
    let clear = "GIMP Palette\nChannels: RGBA\n0 0 0 0 Transparent\n9 9 9 255 Soot\n";
    assert_eq!(ids(&import("dusk.gpl", clear), "dusk"), "soot");
    assert!(refusal("dusk.gpl", PALETTE.replace("255", "256")).contains("dusk.gpl:6:1:"));
}

#[test]
fn a_written_palette_reads_back() {
    let mut random = fastrand::Rng::with_seed(8);
    let colours: Vec<_> = (0..300)
        .map(|_| {
            (
                crate::catalog::Rgb(random.u8(..), random.u8(..), random.u8(..)),
                format!("{}я 7", random.alphabetic()),
            )
        })
        .collect();
    let lines: String = colours
        .iter()
        .map(|(c, name)| format!("{:3} {:3} {:3}\t{name}\r\n", c.0, c.1, c.2))
        .collect();
    let catalog = import("all.gpl", format!("GIMP Palette\r\n{lines}")).catalog;
    let read = catalog.palettes["all"]
        .colours
        .iter()
        .map(|id| &catalog.colours[id]);
    assert!(
        read.map(|colour| (colour.rgb(), colour.name.clone()))
            .eq(colours)
    );
}

#[test]
fn no_damage_to_a_file_panics() {
    let workbook = crate::formats::export::components_sheet(
        &small(),
        crate::formats::export::SheetFormat::Xlsx,
    );
    let samples: [(&str, &[u8]); 12] = [
        ("a.smis", PERSON.as_bytes()),
        ("a.vst", GRADED.as_bytes()),
        ("a.yaml", YAML.as_bytes()),
        ("a.gpl", PALETTE.as_bytes()),
        ("a.csv", "sep=;\nGroup;ID;Name;Cost (€);vest: warmth\nneck;v;\"Ёж; \"\"x\"\"\";1 250,5;(2)\n".as_bytes()),
        ("a.csv", "Size,S,M\nHeight,5'4\",170 cm\nBust (in),34 1/2,36–37½\n".as_bytes()),
        ("a.csv", "Size,A. Chest (½),,Обхват\n,min,max,талии\nS,44,46,70 cm (27½ in)\nFinished\n".as_bytes()),
        ("a.csv", "In € per yard,\nItem,Unit,Price per m\nNECKS,,\nCrew neck,yd,€1/m\n".as_bytes()),
        ("a.tsv", b"id\trequire\tweight\tassortments\nr\tneck.deep -> not cut.slim\t2\tvest\n"),
        ("a.csv", b"name,hex,tags\nInk,#123,dark\nSky,\"rgb(1,2,3)\",\n"),
        ("a.uvl", "features\n\t\"Я\" {a 'x', constraints [B]}\n\t\t[1..*]\n\t\t\tB // c\nconstraints\n\t!(B => \"Я\") | B\n".as_bytes()),
        ("a.xlsx", &workbook.unwrap()),
    ];
    let (mut random, catalog) = (fastrand::Rng::with_seed(9), small());
    let pieces: Vec<_> = "\" ' \n \t , ; - . ( ) [ } < / é ½ 9e999 99999999999999999999 \0"
        .split(' ')
        .collect();
    for (name, sample) in samples {
        assert!(
            try_import(name, sample, &catalog).is_ok(),
            "{}",
            refusal(name, sample)
        );
        for _ in 0..100 {
            let mut bytes = sample.to_vec();
            for _ in 0..random.u8(1..4) {
                let start = random.usize(..=bytes.len());
                let end = bytes.len().min(start + random.usize(..4).pow(3));
                bytes.splice(
                    start..end,
                    pieces[random.usize(..pieces.len())]
                        .bytes()
                        .take(random.usize(..40)),
                );
            }
            match try_import(name, &bytes, &catalog) {
                Ok(imported) => assert_eq!(imported.catalog.mistakes(), []),
                Err(mistakes) => assert!(mistakes.to_string().contains(name), "{mistakes}"),
            }
        }
    }
}

#[test]
fn two_files_that_disagree_are_never_merged_in_silence() {
    let from = |a: &str, b: &str| {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.csv"), a).unwrap();
        std::fs::write(folder.path().join("b.csv"), b).unwrap();
        read(folder.path(), &Options::default(), &small())
    };
    let apart = from("Size,Bust (cm)\nL,100", "Size,Bust (cm)\nL,96").unwrap();
    assert_eq!(
        [measures(&apart, "l"), measures(&apart, "b-l")],
        ["bust 1000", "bust 960"]
    );
    let refusal = from("id,Bust (cm)\nl,100", "id,Bust (cm)\nl,96")
        .unwrap_err()
        .to_string();
    assert!(
        refusal.contains("a.csv and") && refusal.contains("b.csv give different"),
        "{refusal}"
    );
    let both = from("Size,Bust (cm)\nL,100\nL+,104", "Size,Hip (cm)\nL,106").unwrap();
    assert_eq!(
        [measures(&both, "l"), measures(&both, "l-plus")],
        ["bust 1000, hip 1060", "bust 1040"]
    );
    let notes = from("id,cost\ncut.slim,2", "id,cost\ncut.slim,3")
        .unwrap()
        .notes
        .iter()
        .map(FileNote::to_string)
        .collect::<Vec<_>>()
        .join("\n");
    assert!(
        notes.contains("b.csv: it replaces") && notes.contains("cut.slim.uses.cost"),
        "{notes}"
    );
}

#[test]
fn an_own_cost_is_said_to_come_on_top_of_labour() {
    let text = crate::testing::SMALL.replace("unit = \"EUR\"", "rates.minutes = 0.3");
    let imported = try_import(
        "a.csv",
        "id,cost\ncut.slim,2",
        &crate::testing::catalog(&text),
    );
    assert!(
        imported.unwrap().notes[0]
            .text
            .ends_with("comes on top of what its minutes cost")
    );
}
