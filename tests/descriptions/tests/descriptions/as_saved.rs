//! Files as editors save them, and values as people type them.

use epd_codegen::{
    Error,
    load::Loader,
    model::{Panel, Quantity, Unit},
};

const CLEAN: &str = "Panel(
    format: 1, // A comment.
    name: \"Größe\",
    doc: \"Two
          lines.\",
    extends: \"gdew029z10\",
    init: [Run(\"init\"), /* another */ Delay(\"200 µs\") /* and one more */],
)
";

fn load(bytes: &[u8]) -> Result<Panel, Error> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mine.ron"), bytes).unwrap();
    let loader = Loader { base: folder.path().to_owned(), ..Loader::default() };
    loader.panel("mine.ron").map(|panel| Panel { files: Vec::new(), ..panel })
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let clean = load(CLEAN.as_bytes()).unwrap();
    assert_eq!((clean.name.as_str(), clean.doc.as_str()), ("Größe", "Two lines."));
    let marked = format!("\u{feff}{CLEAN}");
    let variants: [Vec<u8>; 8] = [
        marked.clone().into(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace("    ", "\t").into(),
        format!("// A title\n\n{CLEAN}// and no line end").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for (index, variant) in variants.iter().enumerate() {
        assert!(load(variant).unwrap() == clean, "variant {index}");
    }
}

#[test]
fn a_legacy_code_page_is_named_with_its_place() {
    let latin1: Vec<u8> = CLEAN.chars().map(|c| c as u8).collect();
    let report = load(&latin1).unwrap_err().to_string();
    assert!(report.contains("legacy code page") && report.contains("mine.ron:3:14"), "{report}");
}

#[test]
fn a_comment_may_be_in_a_legacy_code_page() {
    let commented = [b"// Gr\xf6\xdfe\n/* \x83\x5c */", CLEAN.as_bytes()].concat();
    assert!(load(&commented).unwrap() == load(CLEAN.as_bytes()).unwrap());
}

#[test]
fn cut_off_utf16_is_named() {
    let mut bytes: Vec<u8> = CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect();
    bytes.pop();
    assert!(load(&bytes).unwrap_err().to_string().contains("starts as UTF-16, but is broken"));
}

#[test]
fn units_are_read_as_people_type_them() {
    let cases: [(&[&str], Unit, i64); 4] = [
        (&["11V", "11.0 v", "11000 mV", "+11 V", " 11\u{a0}V "], Unit::Volt, 11_000_000_000),
        (&["-11 V", "\u{2212}11 V", "\u{2013}11.0V", "- 11 V"], Unit::Volt, -11_000_000_000),
        (&["200µs", "200 uS", "200 \u{3bc}s", "0.2 ms", ".2ms"], Unit::Second, 200_000),
        (&["25℃", "25 °C", "25C"], Unit::Celsius, 25_000_000_000),
    ];
    for (texts, unit, nanos) in cases {
        for text in texts {
            assert_eq!(Quantity::parse(text), Ok(Quantity { unit, nanos }), "{text}");
        }
    }
}
