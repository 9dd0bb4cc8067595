//! Tests of direction, shaping, fallback and line breaks. The built-in fonts have Arabic and Hebrew,
//! so all of them hold on a machine with no fonts; those of other scripts check more where it has some.

use super::*;

/// A code point that Unicode leaves unassigned, so that no font has it.
const UNASSIGNED: char = '\u{2fe0}';

fn run_texts(text: &str) -> Vec<String> {
    let line = ShapedLine::new(Face::Regular, text);
    line.runs.into_iter().map(|run| run.text).collect()
}

fn glyph_ids(text: &str) -> Vec<u32> {
    let line = ShapedLine::new(Face::Regular, text);
    let glyphs = line.runs.iter().flat_map(|run| &run.glyphs);
    glyphs.map(|glyph| glyph.id).collect()
}

/// Whether some font on this machine has all of `text`.
fn is_drawable(text: &str) -> bool {
    Face::Regular.font_for(text).is_some()
}

#[test]
fn a_right_to_left_name_is_a_run_of_its_own() {
    let runs = run_texts("Slim · קו צוואר · Юбка");
    assert_eq!(runs, ["Slim · ", "קו צוואר", " · Юбка"]);
}

#[test]
fn a_number_within_a_right_to_left_name_reads_from_the_left() {
    assert_eq!(run_texts("שמלה 12 קצרה"), [" קצרה", "12", "שמלה "]);
    assert_eq!(run_texts("فستان 12 طويل"), [" طويل", "12", "فستان "]);
}

#[test]
fn brackets_within_a_right_to_left_name_are_mirrored() {
    let seen_from_the_left = ["(", "ב", ")", " ", "א"].map(glyph_ids).concat();
    assert_eq!(glyph_ids("א (ב)"), seen_from_the_left);
}

#[test]
fn a_dot_keeps_right_to_left_names_and_figures_in_their_order() {
    assert_eq!(run_texts("שמלה · 12 m"), ["שמלה", " · 12 m"]);
    assert_eq!(run_texts("שמלה · חצאית"), ["שמלה", " · ", "חצאית"]);
}

#[test]
fn arabic_is_measured_with_its_letters_joined() {
    let word = "فستان";
    for face in [Face::Regular, Face::Bold, Face::Title, Face::Label] {
        let apart: f32 = graphemes(word).map(|letter| width(face, letter)).sum();
        let line = ShapedLine::new(face, word);
        assert!(line.width() < 0.8 * apart, "{face:?}");
        assert_eq!(width(face, word), line.width());
        assert!(line.missing_characters().is_empty());
    }
}

#[test]
fn the_clusters_of_a_run_hold_all_its_text() {
    for text in [
        "office",
        "فستان لا",
        "שִׂמְלָה",
        "e\u{301}\u{323}",
        "कुर्ता 连衣裙",
    ] {
        for run in ShapedLine::new(Face::Regular, text).runs {
            let mut clusters: Vec<_> = run.glyphs.into_iter().map(|glyph| glyph.cluster).collect();
            clusters.dedup();
            clusters.sort_by_key(|cluster| cluster.start);
            let covered: String = clusters.into_iter().map(|range| &run.text[range]).collect();
            assert_eq!(covered, run.text);
        }
    }
}

#[test]
fn an_outline_is_as_wide_as_its_line() {
    use kurbo::Shape;

    for text in ["Wrap dress", "فستان طويل"] {
        let line = ShapedLine::new(Face::Label, text);
        let bounds = line.outline().bounding_box();
        assert!((bounds.width() - f64::from(line.width())).abs() < 0.2);
        assert!(bounds.y1 > 0.5 && bounds.y1 < 1.0, "{text}: {bounds:?}");
    }
}

#[test]
fn only_a_character_that_no_font_has_is_missing() {
    let text = format!("Юбка\u{200d} {UNASSIGNED} שמלה");
    let line = ShapedLine::new(Face::Title, &text);
    assert_eq!(line.missing_characters(), [UNASSIGNED]);
    assert_eq!(width(Face::Title, ""), 0.0);
}

#[test]
fn chinese_is_drawn_or_reported_and_has_its_room_either_way() {
    let line = ShapedLine::new(Face::Label, "连衣裙");
    assert_eq!(line.missing_characters().is_empty(), is_drawable("连衣裙"));
    assert!((line.width() - 3.0).abs() < 0.1);
}

#[test]
fn hindi_after_latin_is_shaped_as_hindi() {
    let conjunct = "क्ष";
    let text = format!("Model {conjunct}");
    let line = ShapedLine::new(Face::Label, &text);
    assert_eq!(line.missing_characters().is_empty(), is_drawable(conjunct));
    if is_drawable(conjunct) {
        assert!(line.runs[1].glyphs.len() < conjunct.chars().count());
    }
}

#[test]
fn a_word_with_one_letter_from_a_system_font_is_all_in_that_font() {
    // DejaVu has all the letters of this Urdu word but the last.
    let word = "کرتے";
    if is_drawable(word) {
        assert_eq!(run_texts(word), [word]);
    }
}

#[test]
fn lines_end_after_spaces_and_hyphens_but_not_after_a_minus() {
    assert_eq!(words("Set-in · from -3"), ["Set-", "in · ", "from ", "-3"]);
}

#[test]
fn lines_of_chinese_end_anywhere_but_inside_punctuation_and_latin() {
    assert_eq!(
        words("长裙（A/B型），红 Midi"),
        ["长", "裙", "（A/B", "型），", "红 ", "Midi"]
    );
}
