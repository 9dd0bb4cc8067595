//! Tests of price lists and size charts as suppliers and brands lay them out.

use rust_xlsxwriter::{Format, Workbook};

use crate::catalog::Mistakes;
use crate::formats::import::Imported;
use crate::formats::import::testing::{has_note, import, measures, try_import};
use crate::testing::catalog;

/// A catalog whose fabrics are priced in euros by the metre.
const FABRICS: &str = r#"
resource = { cost = { unit = "EUR", price_of = "cloth" }, cloth = { unit = "m" } }
group.fabric = {}
component.fabric = { linen = { name = "Linen", price = 1 }, denim = { name = "Denim", price = 2 } }
"#;

fn import_prices(name: &str, sheet: impl AsRef<[u8]>) -> Result<Imported, Mistakes> {
    try_import(name, sheet, &catalog(FABRICS))
}

fn price(imported: &Imported, fabric: &str) -> String {
    let id = format!("fabric.{fabric}");
    imported.catalog.components[id.as_str()].price.to_string()
}

#[test]
fn a_price_is_converted_to_the_unit_that_cloth_is_counted_in() {
    // A yard is 0.9144 m.
    for (sheet, converted) in [
        ("Name,Price (EUR/yd)\nLinen,9.144", true),
        ("Fabric,Price per yard\nLinen,9.144", true),
        ("Item,Price\nLinen,€9.144/yd", true),
        ("Name,Unit,Price\nLinen,yd,9.144", true),
        ("All prices in EUR per yard,\nName,Price\nLinen,9.144", true),
        ("Name,Price (per 10 cm)\nLinen,1", true),
        ("Name,Price/m\nCOTTONS,\nLinen,€10/m", false),
        ("Ткань;Ед. изм.;Цена за метр\nLinen;пог. м;10", false),
    ] {
        let imported = import_prices("a.csv", sheet).unwrap_or_else(|all| panic!("{all}"));
        assert_eq!(price(&imported, "linen"), "10", "{sheet}");
        assert_eq!(has_note(&imported, "were converted"), converted, "{sheet}");
        assert!(!has_note(&imported, "not converted"), "{sheet}");
    }

    let net = import_prices("a.csv", "Name,Price (w/o VAT)\nLinen,10").unwrap();
    assert_eq!(price(&net, "linen"), "10");
}

#[test]
fn a_price_that_is_not_for_a_length_is_refused() {
    for sheet in [
        "Name,Price (EUR/kg)\nLinen,22",
        "Name,Unit,Price\nLinen,roll,640",
    ] {
        let refusal = import_prices("a.csv", sheet).unwrap_err().to_string();
        assert!(refusal.contains("not for each m"), "{refusal}");
    }
}

#[test]
fn another_currency_is_never_taken_silently() {
    for sheet in [
        "Name,Price,Currency\nLinen,9,USD",
        "Prices in USD,\nName,Price\nLinen,9",
    ] {
        let imported = import_prices("a.csv", sheet).unwrap();
        assert!(has_note(&imported, "is in USD but"), "{sheet}");
    }

    let roubles = Format::new().set_num_format("0.00 [$₽-419]");
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["Name", "Price"]).unwrap();
    sheet.write(1, 0, "Linen").unwrap();
    sheet.write_with_format(1, 1, 1450, &roubles).unwrap();

    let imported = import_prices("a.xlsx", book.save_to_buffer().unwrap()).unwrap();
    assert!(has_note(&imported, "formatted with `₽`"));
}

#[test]
fn a_merged_cell_counts_for_all_that_it_covers() {
    let plain = Format::new();
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet
        .merge_range(0, 0, 0, 9, "Spring list", &plain)
        .unwrap();
    sheet.write_row(1, 0, ["Name", "Price"]).unwrap();
    sheet.write_column(2, 0, ["Linen", "Denim"]).unwrap();
    sheet.merge_range(2, 1, 900, 1, "12.5", &plain).unwrap();

    let imported = import_prices("a.xlsx", book.save_to_buffer().unwrap()).unwrap();
    assert_eq!(price(&imported, "linen"), "12.5");
    assert_eq!(price(&imported, "denim"), "12.5");
}

#[test]
fn a_chart_gives_the_whole_measures_of_the_body() {
    for chart in [
        "Size,Bust (high),Bust (full),Hip (high),Hip (low)\nS,82,88,86,96",
        "Size,Chest (1/2) cm,\"Hip (flat, cm)\"\nS,44,48",
        "Размер;Полуобхват груди, см;Полуобхват бёдер, см\nS;44;48",
        "Size,Bust,,Hip,\n,min,max,min,max\nS,86,90,93,99",
        "Size,Chest (½),,½ Hip,\n,min,max,min,max\nS,43,45,47,49",
        "Size,Bust min,Bust max,Hip from,Hip to\nS,86,90,93,99",
        "Größe;S\nOberweite;88\nHüftweite;96",
        "Размер;Обхват, см;\n;груди;бёдер\nS;88;96",
        "Size,A. To fit chest,B) Hips/Seat\nS,88,96\n* All measurements are in cm,,",
        "Size,Bust,Hip\nS,\"88 cm (34.6\"\")\",\"96 cm\n37.8 in\"",
        "Measure (cm),Tol +/-,S,Grade\nBust,1,88,4\nHip,1,96,4",
        "Size,S\nBody,\nBust,88\nHip,96\nFinished garment,\nWaist,80\nBack length,101",
    ] {
        let imported = import("a.csv", chart);
        assert_eq!(measures(&imported, "s"), "bust 880, hip 960", "{chart}");
        assert_eq!(imported.catalog.bodies.len(), 1, "{chart}");
    }
}

#[test]
fn a_height_may_have_its_own_unit() {
    for height in ["165", "1.65"] {
        let imported = import(
            "a.csv",
            format!("Name,Height,Bust,Waist\nAnna,{height},35,25"),
        );
        assert_eq!(
            measures(&imported, "anna"),
            "height 1650, bust 889, waist 635"
        );
        assert!(has_note(&imported, "`Height` was read as"));
    }
}

#[test]
fn two_charts_never_blend_into_one_body() {
    let first = import("ours.csv", "Size,Bust,Hip\nS,88,96");
    let second = try_import("theirs.csv", "Size,Bust,Waist\nS,96,84", &first.catalog).unwrap();
    assert_eq!(measures(&second, "s"), "bust 880, hip 960");
    assert_eq!(measures(&second, "theirs-s"), "bust 960, waist 840");

    // A chart may correct its own bodies.
    let corrected = try_import("ours.csv", "Size,Bust\nS,89", &second.catalog).unwrap();
    assert_eq!(measures(&corrected, "s"), "bust 890, hip 960");
    assert_eq!(corrected.catalog.bodies.len(), 2);

    // Any chart may change a body by its id.
    let by_id = try_import("new.csv", "id,Bust\ns,90", &second.catalog).unwrap();
    assert_eq!(measures(&by_id, "s"), "bust 900, hip 960");
}
