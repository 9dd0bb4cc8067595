//! Tests of each kind of sheet, and of the ways in which people save them.

use encoding_rs::{WINDOWS_1251, WINDOWS_1252};
use rust_xlsxwriter::Workbook;

use crate::catalog::{Amount, Catalog, Component, Field, Indicator, Remedy, Resource};
use crate::formats::export::{SheetFormat, components_sheet};
use crate::formats::import::testing::{
    has_note, import, import_with, measures, refusal, remedy_of_refusal, try_import,
};
use crate::formats::import::{DecimalMark, Imported, LengthUnit, Options};
use crate::formats::text::inline;
use crate::testing::small;

const CLEAN: &str = "group,id,name,cost,minutes,warmth\n\
    neck,roll,\"Высокий, мягкий\",1250.5,3.25,-1\npocket,slit,Прорезной карман,0.4,,2\n";

/// A component as the text format writes it on one line.
fn fields(imported: &Imported, id: &str) -> String {
    inline(&Field::write(&*imported.catalog.components[id]))
}

#[test]
fn a_sheet_as_people_save_it_reads_like_a_clean_one() {
    let clean = import("a.csv", CLEAN);
    let roll = r#"{ name = "Высокий, мягкий", uses = { cost = 1250.5, minutes = 3.25 }, scores = { warmth = -1 } }"#;
    assert_eq!(fields(&clean, "neck.roll"), roll);
    assert_eq!(clean.notes.len(), 0);

    let russian = "Горловины и карманы;;;;;;\r\n;;;;;;\r\n;Группа;ID;Название;Стоимость, €;Minutes;WARMTH\r\n\
        ;Neck;roll;Высокий, мягкий;1\u{a0}250,50;3,25;-1\r\n;;;;;;\r\n;pocket;slit;Прорезной карман;0,4;;2\r\n;Итого;;;1250,9;;\r\n";
    let tabbed = "Group\tId\tName\tCost (EUR)\tSewing time\tWarmth\r\t\t\t\ts\t\r\
        neck\troll\tВысокий, мягкий\t€ 1,250.50\t195\t(1)\rpocket\tslit\t Прорезной\u{a0}карман \t€.4\t\t+2";
    let utf16: Vec<u8> = format!("\u{feff}{tabbed}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let piped = format!(
        "\u{feff}sep=|\n{}",
        CLEAN.replace(',', "| ").replace("й|  ", "й, ")
    );
    let fenced = format!("```csv\n{CLEAN}-,-\n```\n");

    for saved in [
        WINDOWS_1251.encode(russian).0.into_owned(),
        utf16,
        piped.into_bytes(),
        fenced.into_bytes(),
    ] {
        let text = String::from_utf8_lossy(&saved);
        assert_eq!(import("a.txt", &saved).catalog, clean.catalog, "{text}");
    }
}

#[test]
fn a_guessed_code_page_is_noted() {
    let (bytes, ..) = WINDOWS_1252.encode("id;name;cost\nneck.boat;Décolleté bateau;2 €");
    let french = import("a.csv", bytes);
    assert!(fields(&french, "neck.boat").contains("Décolleté"));

    let mut remedies = french.notes.iter().map(|note| note.remedy);
    assert!(remedies.any(|remedy| remedy == Some(Remedy::ChooseEncoding)));
}

#[test]
fn a_sheet_of_prices_changes_only_those() {
    let sheet =
        "Component,Price,Supplier\nneck.crew,0.15,x\nZipped pocket,1.3,y\nstuds,,z\nbinding,-,z\n";
    let imported = import("a.csv", sheet);

    let crew =
        r#"{ name = "Crew neck", uses = { cost = 0.15, minutes = 2 }, scores = { warmth = 1 } }"#;
    assert_eq!(fields(&imported, "neck.crew"), crew);
    assert_eq!(
        fields(&imported, "edge.binding"),
        r#"{ name = "Binding", uses = { minutes = 4 } }"#
    );
    assert_eq!(small().changes_to(&imported.catalog).len(), 3);

    for words in ["`Supplier`", "read as `cost`", "empty cells"] {
        assert!(has_note(&imported, words), "{words}");
    }
}

fn cost_of_crew_neck(imported: &Imported) -> String {
    imported.catalog.components["neck.crew"].uses["cost"].to_string()
}

#[test]
fn an_ambiguous_number_is_settled_by_other_cells_or_the_chosen_mark() {
    let sheet = "id;cost;minutes\nneck.crew;1,250;2\n";
    let refusal = refusal("a.csv", sheet);
    assert!(refusal.contains("could be 1250 or 1.25, and the other cells do not settle it"));
    assert_eq!(
        remedy_of_refusal("a.csv", sheet),
        Some(Remedy::ChooseDecimalMark)
    );

    let beside_comma = import("a.csv", format!("{sheet}neck.deep;;0,5"));
    assert_eq!(cost_of_crew_neck(&beside_comma), "1.25");
    let beside_point = import("a.csv", format!("{sheet}neck.deep;0.5;"));
    assert_eq!(cost_of_crew_neck(&beside_point), "1250");

    let options = Options {
        decimal: Some(DecimalMark::Comma),
        ..Options::default()
    };
    let chosen = import_with("a.csv", sheet, &options, &small()).unwrap();
    assert_eq!(cost_of_crew_neck(&chosen), "1.25");
}

#[test]
fn a_mistake_names_its_line_and_column() {
    for (rows, said) in [
        (
            "neck,crew,1\n\nneck,deep,ask",
            "a.csv:4:3: column `cost`: `ask` is not a number",
        ),
        (
            "neck,crew,0,75",
            "a.csv:2:4: this row has more cells than the header",
        ),
        ("neck,crew,0.1234", "three decimal places"),
        ("neck,crew,3 kg", "is not a number of EUR"),
        (
            "nek,crew,1",
            "a.csv:2:1: column `group`: unknown group `nek`",
        ),
        ("neck,funel,1", "did you mean `funnel`?"),
        (
            "neck,crew,1\nneck,crew,2",
            "a.csv:3:1: `neck.crew` is already given on line 2",
        ),
        (
            "neck,\"crew,1\nneck,deep,2",
            "a.csv:2:2: this quote is never closed",
        ),
    ] {
        let refusal = refusal("a.csv", format!("group,id,cost\n{rows}"));
        assert!(refusal.contains(said), "{refusal}");
    }

    assert!(refusal("a.csv", "one,two\n1,2").contains("a header row was not found"));
}

#[test]
fn components_come_into_an_empty_catalog() {
    let sheet = CLEAN.replace("warmth", "scores.warmth");
    let imported = try_import("a.csv", sheet, &Catalog::default()).unwrap();
    assert_eq!(
        fields(&imported, "neck.roll"),
        fields(&import("a.csv", CLEAN), "neck.roll")
    );
}

#[test]
fn rules_are_checked_in_their_cells() {
    let sheet = "Rule;Formula;Weight;Garments;Reason\n\
        No studs;not edge.studs;2,5;Vest, shorts;They snag.\nsnug;;hard;;\n";
    let catalog = import("a.csv", sheet).catalog;
    let rule = r#"{ assortments = ["vest", "shorts"], require = "not edge.studs", weight = 2.5, why = "They snag." }"#;
    assert_eq!(inline(&Field::write(&*catalog.rules["no-studs"])), rule);
    assert_eq!(catalog.rules["snug"].weight, None);

    let refusal = refusal("a.csv", sheet.replace("edge.studs", "edge.stud"));
    assert!(
        refusal
            .contains("a.csv:2:2: column `Formula`: unknown component `edge.stud`; did you mean"),
        "{refusal}"
    );
}

#[test]
fn size_charts_read_either_way_round_and_in_any_unit() {
    for chart in [
        "Size,Height (in),Bust (in),Hips (in)\nS,64,34 1/2,37½\nM,65,36,39",
        "Size,Height,Bust,Hip\nS,5'4\",34-35,37-1/2\"\nM,5'5\",36,39",
        "Sizes in cm\n\n;S;M\nРост;162,56;165\nОбхват груди;87,63;91\nОбхват бёдер;95,25;99",
        "Measure,S,M\nHeight (m),1.6256,1.65\nChest (mm),876.3,910\nSeat,95.25 cm,99 cm",
    ] {
        let imported = import("a.csv", chart);
        assert_eq!(
            measures(&imported, "s"),
            "height 1625.6, bust 876.3, hip 952.5",
            "{chart}"
        );
        assert_eq!(imported.catalog.bodies.len(), 2);
    }
}

#[test]
fn a_figure_that_fits_two_units_needs_one_to_be_chosen() {
    let either = "size,bust\nS,52";
    assert_eq!(
        remedy_of_refusal("a.csv", either),
        Some(Remedy::ChooseLengthUnit)
    );

    let options = Options {
        unit: Some(LengthUnit::Inch),
        ..Options::default()
    };
    let in_inches = import_with("a.csv", either, &options, &small()).unwrap();
    assert_eq!(measures(&in_inches, "s"), "bust 1320.8");
}

#[test]
fn a_size_that_is_listed_for_several_heights_gives_a_body_for_each() {
    let imported = import("a.csv", "size,height,bust\n46,158,92\n46,164,92");
    assert_eq!(measures(&imported, "46-164"), "height 1640, bust 920");
}

#[test]
fn a_workbooks_sheets_are_read_in_the_order_that_they_need() {
    let mut book = Workbook::new();
    let prose = book.add_worksheet().set_name("Read me").unwrap();
    prose.write(0, 0, "Prices of March").unwrap();

    // The rule comes before the component that it names.
    let rules = book.add_worksheet();
    rules.write_row(0, 0, ["id", "require"]).unwrap();
    rules.write_row(1, 0, ["r", "vest.neck.12"]).unwrap();
    let parts = book.add_worksheet().set_name("Parts").unwrap();
    parts.write_row(2, 1, ["group", "id", "cost"]).unwrap();
    parts.write(3, 1, "neck").unwrap();
    parts.write(3, 2, 12).unwrap();
    parts.write(3, 3, 0.1 + 0.2).unwrap();

    let imported = import("a.xlsx", book.save_to_buffer().unwrap());
    assert_eq!(fields(&imported, "neck.12"), "{ uses = { cost = 0.3 } }");
    assert!(imported.catalog.rules.contains_key("r"));
    assert_eq!(imported.notes.len(), 1);
    assert!(has_note(&imported, "[Read me]"));

    let parts = book.worksheet_from_index(2).unwrap();
    parts.write(3, 3, "n/a").unwrap();
    let refusal = refusal("a.xlsx", book.save_to_buffer().unwrap());
    assert!(refusal.contains("a.xlsx[Parts]:4:4: column `cost`"));
}

/// An amount of any size and sign, with three decimal places.
fn random_amount(random: &mut fastrand::Rng) -> Amount {
    let thousandths = random.i64(-999_999_999..999_999_999) >> random.u32(..30);
    Amount::from_millionths(thousandths * 1000)
}

/// A component whose name is made of the characters that a sheet has to quote or guard.
fn random_component(random: &mut fastrand::Rng) -> Component {
    let fragments = ["=", "-", "'", "\"", ",", ";", "\t", "\n", "я", "1", "a b"];
    let mut name = String::new();
    for _ in 0..3 {
        name += fragments[random.usize(..fragments.len())];
    }
    name += "z";

    let mut component = Component {
        name: name.trim().into(),
        price: random_amount(random),
        tags: vec!["a".into(), "B".into()],
        ..Component::default()
    };
    component.uses.insert("cost".into(), random_amount(random));
    component.uses.insert("price".into(), random_amount(random));
    let on_vest = component.on.entry("vest".into()).or_default();
    on_vest.scores.insert("cost".into(), random_amount(random));
    component
}

#[test]
fn an_exported_sheet_rebuilds_its_components() {
    // These two records make the headings `price` and `cost` ambiguous.
    let mut bare = Catalog::clone(&small());
    let price = Resource {
        price_of: Some("minutes".into()),
        ..Resource::default()
    };
    bare.insert("price".into(), price);
    bare.insert("cost".into(), Indicator::default());

    let mut random = fastrand::Rng::with_seed(10);
    let mut full = bare.clone();
    for number in 0..60 {
        let id = format!("neck.{number}");
        full.insert(id.as_str().into(), random_component(&mut random));
    }

    for (name, format) in [
        ("a.csv", SheetFormat::Csv),
        ("a.tsv", SheetFormat::Tsv),
        ("a.xlsx", SheetFormat::Xlsx),
    ] {
        let sheet = components_sheet(&full, format).unwrap();
        let imported = try_import(name, &sheet, &bare).unwrap();
        assert_eq!(imported.catalog.changes_to(&full), []);
    }
}
