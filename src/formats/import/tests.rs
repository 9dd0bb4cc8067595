//! Tests of palettes, of folders, and of what holds for every format.

use super::testing::{
    GRADED, PALETTE, PERSON, YAML, has_note, import, measures, refusal, try_import,
};
use super::{Imported, Options, read};
use crate::catalog::{Mistakes, Rgb};
use crate::formats::export::{SheetFormat, components_sheet};
use crate::testing::{SMALL, catalog, small};

/// The ids of a palette's colours, with spaces between them.
fn colour_ids(imported: &Imported, palette: &str) -> String {
    imported.catalog.palettes[palette].colours.join(" ")
}

#[test]
fn a_palette_changes_no_other_palettes_colour() {
    let first = import("dusk.gpl", PALETTE);
    assert_eq!(colour_ids(&first, "dusk"), "ink-blue ff0000 ink-blue-2");

    let again = try_import("dusk.gpl", PALETTE, &first.catalog).unwrap();
    assert_eq!(again.catalog, first.catalog);

    let second = try_import("dawn.csv", "Colour;Hex\nInk blue;#123456", &first.catalog).unwrap();
    assert_eq!(colour_ids(&second, "dawn"), "dawn-ink-blue");
    let ink_blue = &second.catalog.colours["ink-blue"];
    assert_eq!(ink_blue.rgb().to_string(), "#00000a");
}

#[test]
fn a_transparent_colour_is_left_out_and_a_bad_channel_is_refused() {
    let with_alpha = "GIMP Palette\nChannels: RGBA\n0 0 0 0 Transparent\n9 9 9 255 Soot\n";
    assert_eq!(colour_ids(&import("dusk.gpl", with_alpha), "dusk"), "soot");
    assert!(refusal("dusk.gpl", PALETTE.replace("255", "256")).contains("dusk.gpl:6:1:"));
}

#[test]
fn a_written_palette_reads_back() {
    let mut random = fastrand::Rng::with_seed(8);
    let mut text = "GIMP Palette\r\n".to_owned();
    let mut written = Vec::new();
    for _ in 0..300 {
        let rgb = Rgb(random.u8(..), random.u8(..), random.u8(..));
        let name = format!("{}я 7", random.alphabetic());
        text += &format!("{:3} {:3} {:3}\t{name}\r\n", rgb.0, rgb.1, rgb.2);
        written.push((rgb, name));
    }

    let catalog = import("all.gpl", text).catalog;
    let ids = catalog.palettes["all"].colours.iter();
    let colours = ids.map(|id| &catalog.colours[id]);
    let read: Vec<_> = colours.map(|c| (c.rgb(), c.name.clone())).collect();
    assert_eq!(read, written);
}

/// A good file of every format and kind of sheet that is text, each with its name.
const TEXT_SAMPLES: [(&str, &str); 11] = [
    ("a.smis", PERSON),
    ("a.vst", GRADED),
    ("a.yaml", YAML),
    ("a.gpl", PALETTE),
    (
        "a.csv",
        "sep=;\nGroup;ID;Name;Cost (€);vest: warmth\nneck;v;\"Ёж; \"\"x\"\"\";1 250,5;(2)\n",
    ),
    (
        "a.csv",
        "Size,S,M\nHeight,5'4\",170 cm\nBust (in),34 1/2,36–37½\n",
    ),
    (
        "a.csv",
        "Size,A. Chest (½),,Обхват\n,min,max,талии\nS,44,46,70 cm (27½ in)\nFinished\n",
    ),
    (
        "a.csv",
        "In € per yard,\nItem,Unit,Price per m\nNECKS,,\nCrew neck,yd,€1/m\n",
    ),
    (
        "a.tsv",
        "id\trequire\tweight\tassortments\nr\tneck.deep -> not cut.slim\t2\tvest\n",
    ),
    (
        "a.csv",
        "name,hex,tags\nInk,#123,dark\nSky,\"rgb(1,2,3)\",\n",
    ),
    (
        "a.uvl",
        "features\n\t\"Я\" {a 'x', constraints [B]}\n\t\t[1..*]\n\t\t\tB // c\nconstraints\n\t!(B => \"Я\") | B\n",
    ),
];

/// Overwrites up to three random stretches of `sample` with text that parsers find awkward.
fn damage(random: &mut fastrand::Rng, sample: &[u8]) -> Vec<u8> {
    let fragments: Vec<_> = "\" ' \n \t , ; - . ( ) [ } < / é ½ 9e999 99999999999999999999 \0"
        .split(' ')
        .collect();

    let mut bytes = sample.to_vec();
    for _ in 0..random.u8(1..4) {
        let start = random.usize(..=bytes.len());
        let end = bytes.len().min(start + random.usize(..4).pow(3));
        let fragment = fragments[random.usize(..fragments.len())];
        bytes.splice(start..end, fragment.bytes().take(random.usize(..40)));
    }
    bytes
}

#[test]
fn no_damage_to_a_file_panics() {
    let catalog = small();
    let workbook = components_sheet(&catalog, SheetFormat::Xlsx).unwrap();
    let mut samples = Vec::from(TEXT_SAMPLES.map(|(name, text)| (name, text.as_bytes())));
    samples.push(("a.xlsx", &workbook));

    let mut random = fastrand::Rng::with_seed(9);
    for (name, sample) in samples {
        if let Err(mistakes) = try_import(name, sample, &catalog) {
            panic!("the undamaged sample was refused: {mistakes}");
        }
        for _ in 0..100 {
            match try_import(name, damage(&mut random, sample), &catalog) {
                Ok(imported) => assert_eq!(imported.catalog.mistakes(), []),
                Err(mistakes) => assert!(mistakes.to_string().contains(name), "{mistakes}"),
            }
        }
    }
}

/// Imports a folder that holds `a.csv` and `b.csv`.
fn import_two_sheets(a: &str, b: &str) -> Result<Imported, Mistakes> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.csv"), a).unwrap();
    std::fs::write(folder.path().join("b.csv"), b).unwrap();
    read(folder.path(), &Options::default(), &small())
}

#[test]
fn two_files_that_disagree_are_never_merged_in_silence() {
    // One size with two sets of figures becomes two bodies.
    let apart = import_two_sheets("Size,Bust (cm)\nL,100", "Size,Bust (cm)\nL,96").unwrap();
    assert_eq!(measures(&apart, "l"), "bust 1000");
    assert_eq!(measures(&apart, "b-l"), "bust 960");

    // One id with two sets of figures is refused.
    let refused = import_two_sheets("id,Bust (cm)\nl,100", "id,Bust (cm)\nl,96");
    let refusal = refused.unwrap_err().to_string();
    assert!(refusal.contains("a.csv and"), "{refusal}");
    assert!(refusal.contains("b.csv give different"), "{refusal}");

    // Figures that do not contradict each other are joined.
    let both = import_two_sheets("Size,Bust (cm)\nL,100\nL+,104", "Size,Hip (cm)\nL,106").unwrap();
    assert_eq!(measures(&both, "l"), "bust 1000, hip 1060");
    assert_eq!(measures(&both, "l-plus"), "bust 1040");

    // In any other record the later file wins, with a note.
    let costs = import_two_sheets("id,cost\ncut.slim,2", "id,cost\ncut.slim,3").unwrap();
    assert!(has_note(&costs, "b.csv: it replaces"), "{:?}", costs.notes);
    assert!(has_note(&costs, "cut.slim.uses.cost"), "{:?}", costs.notes);
}

#[test]
fn an_own_cost_is_said_to_come_on_top_of_labour() {
    let with_labour = catalog(&SMALL.replace("unit = \"EUR\"", "rates.minutes = 0.3"));
    let imported = try_import("a.csv", "id,cost\ncut.slim,2", &with_labour).unwrap();
    let note = &imported.notes[0].text;
    assert!(note.ends_with("comes on top of what its minutes cost"));
}
