//! Modes that a description names.

use std::time::Duration;

use epd_codegen::{Error, load::Loader, model::Panel};

use crate::sent;

const QUICK: &str =
    r#""Quick": (extends: Full, refresh: "2 s", sequences: {"frame_rate": [Send("Pll", [0x3A])]})"#;

fn panel(keys: &str) -> Result<Panel, Error> {
    let text = format!(r#"Panel(format: 1, name: "Test", extends: "waveshare-2in13d", {keys})"#);
    Loader::default().panel_from_text("test.ron", &text)
}

#[track_caller]
fn assert_refused(modes: &str, words: &[&str]) {
    let report = panel(&format!("modes: {{{modes}}}")).unwrap_err().to_string();
    assert_eq!(report.matches("error: ").count(), 1, "{report}");
    words.iter().for_each(|word| assert!(report.contains(word), "no `{word}` in {report}"));
}

#[test]
fn a_mode_takes_the_parts_and_the_time_of_those_that_it_extends() {
    let panel = panel(&format!(r#"modes: {{{QUICK}, "Both": (extends: [Partial, "quick"])}}"#)).unwrap();
    let both = panel.mode_called("BOTH").unwrap();
    assert!(both.is_windowed() && both.kind.is_partial());
    assert_eq!(both.refresh.worst, Duration::from_secs(2));
    assert!(sent(&both.sequences.init).contains(&vec![0x82, 0x03]), "the VCOM of `Partial`");
    assert!(!panel.mode_called("quick").unwrap().is_windowed());
}

#[test]
fn a_misspelt_built_in_mode_is_no_new_one() {
    assert_refused("Partal: ()", &["`Partal` is not a mode", "did you mean `Partial`?"]);
    assert_refused(r#""Partal": ()"#, &["did you mean `Partial`?"]);
    assert_refused(r#""partial": (extends: Full)"#, &["write `Partial`, without quotes"]);
    assert_refused("Turbo: (extends: Full)", &["a name of your own in quotes"]);
}

#[test]
fn a_fault_in_a_name_or_a_base_is_reported_once() {
    assert_refused(r#""A": (), "B": (extends: "A")"#, &["needs `extends: Full`"]);
    assert_refused(r#""A": (extends: "A")"#, &["no mode `A` is defined before this"]);
    assert_refused(&format!(r#"{QUICK}, "B": (extends: "Quik")"#), &["did you mean `Quick`?"]);
    assert_refused(&format!(r#"{QUICK}, "B": (extends: Quick)"#), &["with quotes"]);
    assert_refused(r#""my_mode": (extends: Full), "MyMode": (extends: Full)"#, &["both become"]);
    assert_refused(r#""A": (extends: [Gray4, Partial])"#, &["cannot have a frame of its own"]);
}

#[test]
fn partial_modes_that_cannot_follow_each_other_are_refused() {
    let leftover = r#""A": (extends: Partial, sequences: {"power": [Run("power"), Send("Tcon", [0x33])]})"#;
    assert_refused(leftover, &["in `Partial` after `A`", "`Tcon`"]);
    // It needs no old image, and so keeps none for `Partial`.
    let forgetful = r#""A": (extends: Partial, sequences: {
        "waveform": [Run("load_luts")], "keep_old": [],
    })"#;
    assert_refused(forgetful, &["in `Partial` after `A`"]);
}

#[test]
fn a_later_file_amends_removes_and_gives_evidence_for_a_named_mode() {
    let modes = |keys: &str| {
        let text = format!(r#"Panel(format: 1, name: "Test", extends: "badger2040", {keys})"#);
        Loader::default().panel_from_text("test.ron", &text).unwrap().modes
    };
    let kept =
        modes(r#"without: ["Quick"], modes: {"Turbo": (refresh: "3 s")}, evidence: {"Turbo": (trace: "t")}"#);
    let names: Vec<&str> = kept.iter().map(|mode| mode.kind.name()).collect();
    assert_eq!(names, ["full", "partial", "Medium", "Turbo", "MediumPartial", "TurboPartial"]);
    assert_eq!(kept[5].refresh.worst, Duration::from_secs(3));
    assert_eq!(kept[3].evidence.len(), 1);
}
