use encoding_rs::{WINDOWS_1251, WINDOWS_1252};

use super::super::tests::{import, import_with, measures, refusal, remedy_of_refusal, try_import};
use super::super::{DecimalMark, Imported, LengthUnit, Options};
use crate::catalog::{Amount, Catalog, Component, Indicator, Remedy, Resource};
use crate::formats::export::{SheetFormat, components_sheet};
use crate::formats::text::inline;
use crate::testing::small;

const CLEAN: &str = "group,id,name,cost,minutes,warmth\n\
    neck,roll,\"Высокий, мягкий\",1250.5,3.25,-1\npocket,slit,Прорезной карман,0.4,,2\n";

fn fields(imported: &Imported, id: &str) -> String {
    inline(&crate::catalog::Field::write(
        &*imported.catalog.components[id],
    ))
}

pub fn says(imported: &Imported, words: &str) -> bool {
    imported
        .notes
        .iter()
        .any(|note| note.to_string().contains(words))
}

#[test]
fn a_sheet_as_people_save_it_reads_like_a_clean_one() {
    let clean = import("a.csv", CLEAN);
    let roll = r#"{ name = "Высокий, мягкий", uses = { cost = 1250.5, minutes = 3.25 }, scores = { warmth = -1 } }"#;
    assert_eq!(
        (fields(&clean, "neck.roll").as_str(), clean.notes.len()),
        (roll, 0)
    );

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
    for saved in [
        WINDOWS_1251.encode(russian).0.into_owned(),
        utf16,
        piped.into_bytes(),
        format!("```csv\n{CLEAN}-,-\n```\n").into_bytes(),
    ] {
        assert_eq!(
            import("a.txt", &saved).catalog,
            clean.catalog,
            "{}",
            String::from_utf8_lossy(&saved)
        );
    }
    let french = import(
        "a.csv",
        WINDOWS_1252
            .encode("id;name;cost\nneck.boat;Décolleté bateau;2 €")
            .0,
    );
    assert!(fields(&french, "neck.boat").contains("Décolleté"));
    assert!(
        french
            .notes
            .iter()
            .any(|note| note.remedy == Some(Remedy::ChooseEncoding))
    );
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
    assert!(
        ["`Supplier`", "read as `cost`", "empty cells"]
            .iter()
            .all(|words| says(&imported, words))
    );
}

#[test]
fn an_ambiguous_number_is_settled_by_other_cells_or_the_flag() {
    let cost =
        |imported: Imported| imported.catalog.components["neck.crew"].uses["cost"].to_string();
    let sheet = "id;cost;minutes\nneck.crew;1,250;2\n";
    assert!(
        refusal("a.csv", sheet)
            .contains("could be 1250 or 1.25, and the other cells do not settle it")
    );
    assert_eq!(
        remedy_of_refusal("a.csv", sheet),
        Some(Remedy::ChooseDecimalMark)
    );
    assert_eq!(
        cost(import("a.csv", format!("{sheet}neck.deep;;0,5"))),
        "1.25"
    );
    assert_eq!(
        cost(import("a.csv", format!("{sheet}neck.deep;0.5;"))),
        "1250"
    );
    let options = Options {
        decimal: Some(DecimalMark::Comma),
        ..Options::default()
    };
    assert_eq!(
        cost(import_with("a.csv", sheet, &options, &small()).unwrap()),
        "1.25"
    );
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
    let imported = try_import(
        "a.csv",
        CLEAN.replace("warmth", "scores.warmth"),
        &Catalog::default(),
    )
    .unwrap();
    assert_eq!(
        fields(&imported, "neck.roll"),
        fields(&import("a.csv", CLEAN), "neck.roll")
    );
}

#[test]
fn rules_are_checked_in_their_cells() {
    let sheet = "Rule;Formula;Weight;Garments;Reason\nNo studs;not edge.studs;2,5;Vest, shorts;They snag.\nsnug;;hard;;\n";
    let catalog = import("a.csv", sheet).catalog;
    let rule = r#"{ assortments = ["vest", "shorts"], require = "not edge.studs", weight = 2.5, why = "They snag." }"#;
    assert_eq!(
        inline(&crate::catalog::Field::write(&*catalog.rules["no-studs"])),
        rule
    );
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
    let either = "size,bust\nS,52";
    assert_eq!(
        remedy_of_refusal("a.csv", either),
        Some(Remedy::ChooseLengthUnit)
    );
    let options = Options {
        unit: Some(LengthUnit::Inch),
        ..Options::default()
    };
    assert_eq!(
        measures(
            &import_with("a.csv", either, &options, &small()).unwrap(),
            "s"
        ),
        "bust 1320.8"
    );
    assert_eq!(
        measures(
            &import("a.csv", "size,height,bust\n46,158,92\n46,164,92"),
            "46-164"
        ),
        "height 1640, bust 920"
    );
}

#[test]
fn a_workbooks_sheets_are_read_in_the_order_that_they_need() {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet()
        .set_name("Read me")
        .unwrap()
        .write(0, 0, "Prices of March")
        .unwrap();
    book.add_worksheet()
        .write_row_matrix(0, 0, [["id", "require"], ["r", "vest.neck.12"]])
        .unwrap();
    let parts = book.add_worksheet().set_name("Parts").unwrap();
    parts
        .write_row(2, 1, ["group", "id", "cost"])
        .unwrap()
        .write(3, 1, "neck")
        .unwrap();
    parts
        .write(3, 2, 12)
        .unwrap()
        .write(3, 3, 0.1 + 0.2)
        .unwrap();
    let imported = import("a.xlsx", book.save_to_buffer().unwrap());
    assert_eq!(fields(&imported, "neck.12"), "{ uses = { cost = 0.3 } }");
    assert!(
        imported.catalog.rules.contains_key("r")
            && imported.notes.len() == 1
            && says(&imported, "[Read me]")
    );

    book.worksheet_from_index(2)
        .unwrap()
        .write(3, 3, "n/a")
        .unwrap();
    assert!(
        refusal("a.xlsx", book.save_to_buffer().unwrap())
            .contains("a.xlsx[Parts]:4:4: column `cost`")
    );
}

#[test]
fn an_exported_sheet_rebuilds_its_components() {
    let mut random = fastrand::Rng::with_seed(10);
    let mut bare = Catalog::clone(&small());
    bare.insert(
        "price".into(),
        Resource {
            price_of: Some("minutes".into()),
            ..Resource::default()
        },
    );
    bare.insert("cost".into(), Indicator::default());
    let mut full = bare.clone();
    for number in 0..60 {
        let pieces = ["=", "-", "'", "\"", ",", ";", "\t", "\n", "я", "1", "a b"];
        let name = (0..3)
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect::<String>()
            + "z";
        let mut amount = || {
            Amount::from_millionths(
                (random.i64(-999_999_999..999_999_999) >> random.u32(..30)) * 1000,
            )
        };
        let mut component = Component {
            name: name.trim().into(),
            price: amount(),
            tags: vec!["a".into(), "B".into()],
            ..Component::default()
        };
        component
            .uses
            .extend([("cost".into(), amount()), ("price".into(), amount())]);
        component
            .on
            .entry("vest".into())
            .or_default()
            .scores
            .insert("cost".into(), amount());
        full.insert(format!("neck.{number}").as_str().into(), component);
    }
    for (name, format) in [
        ("a.csv", SheetFormat::Csv),
        ("a.tsv", SheetFormat::Tsv),
        ("a.xlsx", SheetFormat::Xlsx),
    ] {
        let sheet = components_sheet(&full, format).unwrap();
        assert_eq!(
            try_import(name, &sheet, &bare)
                .unwrap()
                .catalog
                .changes_to(&full),
            []
        );
    }
}
