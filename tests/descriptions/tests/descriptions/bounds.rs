//! Input past the stated limits is refused with the limit.

use epd_codegen::load::Loader;

use crate::panel;

#[track_caller]
fn refused(keys: &str, reason: &str) {
    let report = panel(keys).map(|_| ()).unwrap_err().to_string();
    assert!(report.contains(reason), "{report}");
}

#[test]
fn nesting() {
    for (open, close) in [("[", "]"), ("(", ")"), ("{1:", "}"), ("A(", ")"), ("(a:", ")"), ("Some(", ")")] {
        refused(
            &format!("part: {}1{}", open.repeat(50_000), close.repeat(50_000)),
            "nested more than 32 deep",
        );
    }
}

#[test]
fn runs_that_double_at_each_level() {
    let calls = |level: usize| format!(r#"Run("s{}"),"#, level + 1).repeat(8);
    let levels: String = (0..14).map(|level| format!(r#""s{level}": [{}],"#, calls(level))).collect();
    refused(&format!(r#"sequences: {{"setup": [Run("s0")], {levels} "s14": []}}"#), "more than 4096 steps");
}

#[test]
fn depth_of_runs() {
    let levels: String = (0..20).map(|level| format!(r#""s{level}": [Run("s{}")],"#, level + 1)).collect();
    refused(
        &format!(r#"sequences: {{"setup": [Run("s0")], {levels} "s20": []}}"#),
        "nested more than 16 deep",
    );
}

#[test]
fn bytes_fields_and_comparisons() {
    refused(
        &format!(r#"sequences: {{"setup": [Vendor(0x4D, "{}")]}}"#, "00".repeat(4097)),
        "the limit is 4096",
    );
    let fields: String = (0..65).map(|byte| format!(r#"(name: "f{byte}", at: "{byte}"),"#)).collect();
    refused(
        &format!(r#"commands: [(name: "Wide", opcode: 0x80, fields: [{fields}])]"#),
        "more than 64 fields",
    );
    refused(
        &format!(r#"signals: {{Differential: "{}Cdi.invert"}}"#, "Cdi.invert or ".repeat(64)),
        "at most 64 comparisons",
    );
}

#[test]
fn more_waveforms_than_a_program_can_pass_are_a_warning() {
    let warnings = |count: usize| {
        let names: String = (1..count).map(|n| format!(r#""w{n}": (),"#)).collect();
        let loads: String = (1..count).map(|n| format!(r#"Load("Lut", "w{n}"),"#)).collect();
        // The controller's own `init` loads one more.
        let keys = format!(r#"waveforms: {{{names}}}, modes: {{Custom: (init: [Run("init"), {loads}])}}"#);
        let text = format!(r#"Panel(format: 1, name: "Test", extends: "gdeh0154d67", {keys})"#);
        Loader::default().panel_from_text("test.ron", &text).unwrap().warnings
    };
    assert!(warnings(12).is_empty());
    assert!(warnings(13)[0].to_string().contains("13 waveforms from the program, which can pass only 12"));
}

#[test]
fn a_flood_of_faults_is_cut_short() {
    refused(&format!("aliases: [{}]", "1,\n".repeat(1000)), "and 800 more faults");
}

#[test]
fn size_of_a_file_and_depth_of_extends() {
    let folder = tempfile::tempdir().unwrap();
    let loader = Loader { base: folder.path().to_owned(), ..Loader::default() };
    std::fs::write(folder.path().join("huge.ron"), " ".repeat((4 << 20) + 1)).unwrap();
    assert!(loader.panel("huge.ron").unwrap_err().to_string().contains("limit of 4 MiB"));
    for level in 0..20 {
        let text = format!(r#"Panel(format: 1, name: "P", extends: "{}.ron")"#, level + 1);
        std::fs::write(folder.path().join(format!("{level}.ron")), text).unwrap();
    }
    assert!(loader.panel("0.ron").unwrap_err().to_string().contains("more than 16 files deep"));
}
