//! The headings that people put over each field, in English and in Russian.
//!
//! Every heading here is [normalised](crate::formats::import::names::normalise) already.

use super::header::Content;

/// Names, each with the headings that stand for it, best first.
type HeadingTable = &'static [(&'static str, &'static [&'static str])];

const NAME: &[&str] = &[
    "name",
    "displayname",
    "title",
    "название",
    "наименование",
    "имя",
];
const ABOUT: &[&str] = &["about", "description", "описание"];
const ASSORTMENTS: &[&str] = &[
    "assortments",
    "assortment",
    "garments",
    "garment",
    "изделия",
];

/// These head the names of components only in a sheet that has no other names or ids.
pub const FALLBACK_NAME_HEADINGS: &[&str] = &[
    "item",
    "article",
    "product",
    "fabric",
    "material",
    "товар",
    "ткань",
    "материал",
];

const COMPONENT_FIELDS: HeadingTable = &[
    (
        "id",
        &[
            "id",
            "componentid",
            "component",
            "part",
            "компонент",
            "деталь",
        ],
    ),
    ("group", &["group", "groupid", "componentgroup", "группа"]),
    ("name", NAME),
    ("name", &["componentname"]),
    ("about", ABOUT),
    ("tags", &["tags", "tag"]),
    ("assortments", ASSORTMENTS),
    (
        "price",
        &[
            "price",
            "unitprice",
            "pricepermetre",
            "pricepermeter",
            "цена",
        ],
    ),
    ("unit", &["unit", "uom", "per", "едизм", "единица"]),
    ("currency", &["currency", "валюта"]),
];

const RULE_FIELDS: HeadingTable = &[
    ("id", &["id", "ruleid", "rule", "правило"]),
    (
        "require",
        &[
            "require",
            "requires",
            "formula",
            "condition",
            "constraint",
            "формула",
            "условие",
        ],
    ),
    ("name", NAME),
    ("about", ABOUT),
    ("assortments", ASSORTMENTS),
    ("weight", &["weight", "penalty", "вес", "штраф"]),
    ("why", &["why", "reason", "причина"]),
    ("sets", &["sets", "rulesets", "ruleset"]),
    ("tie", &["tie"]),
];

const BODY_FIELDS: HeadingTable = &[
    ("id", &["id", "body"]),
    ("name", &["name", "size", "название", "имя", "размер"]),
    ("about", ABOUT),
    ("source", &["source"]),
];

const COLOUR_FIELDS: HeadingTable = &[
    ("id", &["id"]),
    (
        "name",
        &[
            "name",
            "colourname",
            "colorname",
            "title",
            "название",
            "наименование",
            "colour",
            "color",
            "цвет",
        ],
    ),
    (
        "hex",
        &[
            "hex",
            "hexcode",
            "hexvalue",
            "hexcolour",
            "hexcolor",
            "colourcode",
            "colorcode",
            "html",
            "rgb",
            "srgb",
        ],
    ),
    ("red", &["red", "r"]),
    ("green", &["green", "g"]),
    ("blue", &["blue", "b"]),
    ("about", ABOUT),
    ("tags", &["tags", "tag"]),
];

/// The resources that most catalogs have, by id.
const USUAL_RESOURCES: HeadingTable = &[
    ("cost", &["cost", "стоимость", "себестоимость"]),
    ("cloth", &["cloth", "расходткани"]),
    ("minutes", &["minutes", "sewingtime", "время", "минуты"]),
];

fn fields(content: Content) -> HeadingTable {
    match content {
        Content::Components => COMPONENT_FIELDS,
        Content::Rules => RULE_FIELDS,
        Content::Bodies => BODY_FIELDS,
        Content::Colours => COLOUR_FIELDS,
    }
}

/// The field that has exactly this name.
pub fn field_named(content: Content, name: &str) -> Option<&'static str> {
    let mut names = fields(content).iter().map(|(field, _)| *field);
    names.find(|field| *field == name)
}

/// The field that a normalised heading stands for, and the heading's rank among that field's.
pub fn field_under(content: Content, heading: &str) -> Option<(&'static str, usize)> {
    look_up(fields(content), heading)
}

/// The id of the usual resource that a normalised heading stands for.
pub fn usual_resource_under(heading: &str) -> Option<&'static str> {
    look_up(USUAL_RESOURCES, heading).map(|(id, _)| id)
}

fn look_up(table: HeadingTable, heading: &str) -> Option<(&'static str, usize)> {
    table.iter().find_map(|(name, headings)| {
        let rank = headings.iter().position(|known| *known == heading)?;
        Some((*name, rank))
    })
}
