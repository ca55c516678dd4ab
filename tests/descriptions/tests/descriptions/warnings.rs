//! Descriptions that open, and either work or get a warning that names the cause.

use std::path::Path;

use epd_codegen::{
    load::Loader,
    model::{ModeKind, Panel},
};

use crate::soundness::trouble;

fn extending(parent: &str, keys: &str) -> Panel {
    let text = format!(r#"Panel(format: 1, name: "Test", extends: "{parent}", {keys})"#);
    Loader::default().panel_from_text("test.ron", &text).unwrap()
}

#[track_caller]
fn assert_warns(panel: &Panel, words: &[&str]) {
    let warnings: Vec<String> = panel.warnings.iter().map(ToString::to_string).collect();
    let names_it = |warning: &&String| words.iter().all(|word| warning.contains(word));
    let warning = warnings.iter().find(names_it);
    let warning = warning.unwrap_or_else(|| panic!("none has {words:?}:\n{}", warnings.join("\n\n")));
    assert!(warning.contains(&format!("{}.ron:", panel.id)), "it does not point into the file:\n{warning}");
}

/// The simulator must agree that something is wrong, with a reset pin or without.
#[track_caller]
fn assert_warns_rightly(parent: &str, keys: &str, words: &[&str]) {
    let panel = extending(parent, keys);
    assert_warns(&panel, words);
    assert!((0..8).any(|seed| trouble(&panel, seed).is_some()), "it works all the same");
}

#[track_caller]
fn assert_works(panel: &Panel) {
    assert!(panel.warnings.is_empty(), "{}", panel.warnings[0]);
    assert_eq!([0, 1].map(|seed| trouble(panel, seed)), [None, None]);
}

/// A three-colour panel on a chip with no address counters, and a black-and-white one on a chip with them.
const STREAMED: &str = "gdew029z10";
const COUNTED: &str = "gdem029t94";

#[test]
fn a_second_update_that_leans_on_a_reset_value() {
    let keys = r#"without: ["Partial", "Custom"],
        init: [Reset, Send("Pon"), WaitBusy, Send("Psr"), Run("resolution")],
        update: [Write("Dtm1", [White, Red]), Write("Dtm2", [Red]), Send("Drf"), WaitBusy],
        power_off: [Send("Cdi", [0xF7]), Send("Pof"), WaitBusy]"#;
    assert_warns_rightly(
        STREAMED,
        keys,
        &["on a second update in a row", "comes out as red", "`Cdi.ddx` is 3"],
    );
}

#[test]
fn a_setting_that_the_first_update_leaves_behind() {
    let keys = r#"power_off: [Send("Tse", {"to": "5 C"}), Run("power_off")]"#;
    assert_warns(
        &extending(STREAMED, keys),
        &["on a second update", "`Tse` at 05, not 00", "allow: [Leftover]"],
    );
}

#[test]
fn a_command_before_the_reset_that_wakes_the_chip() {
    let keys = r#"init: [Send("Pon"), WaitBusy, Run("init")]"#;
    assert_warns_rightly(STREAMED, keys, &["after a sleep", "`Pon` is sent after deep sleep"]);
}

#[test]
fn power_that_only_an_update_switches_off() {
    let keys = r#"init: [Run("init"), Send("UpdateSequence", [0xC0]), Send("Activate"), WaitBusy]"#;
    assert_warns(&extending(COUNTED, keys), &["when `sleep` follows `wake`", "high voltages are still on"]);
}

#[test]
fn a_mode_that_leans_on_a_reset_which_keeps_the_registers() {
    let keys = r#"modes: {Partial: (sequences: {"ram_options": []})}, first_source: 0"#;
    assert_warns_rightly(COUNTED, keys, &["in `Partial` after `Full`", "`RamOptions.red` is Bypass"]);
}

#[test]
fn addresses_follow_a_direction_that_a_reset_keeps() {
    let keys = r#"without: ["Fast", "Partial", "Gray4", "Custom"], gates_reversed: true, soft_reset: [],
        init: [Run("init"), Reset, WaitBusy]"#;
    assert_works(&extending(COUNTED, keys));
}

#[test]
fn a_change_of_mode_with_neither_a_reset_pin_nor_a_soft_reset() {
    let keys = r#"soft_reset: [], without: ["Custom"], modes: {Partial: (update: [
        Send("Ptin"), Run("window"), Run("planes"), Send("Drf"), WaitBusy,
    ])}"#;
    assert_warns_rightly(STREAMED, keys, &["in `Full` after `Partial`", "no reset pin", "to a window"]);
}

#[test]
fn a_reset_in_the_update_that_only_the_pin_survives() {
    let keys = r#"without: ["Fast", "Partial", "Gray4", "Custom"], sequences: {"stages": [Reset, WaitBusy, Run("stages")]}"#;
    assert_warns_rightly(COUNTED, keys, &["on a board with no reset pin", "nothing has been written"]);
}

#[test]
fn a_soft_reset_that_nothing_waits_for() {
    let keys = r#"soft_reset: [Send("SoftReset")], timing: (reset_settle: "1 s"),
        modes: {Partial: (init: [Reset, Run("configure")])}"#;
    assert_warns_rightly(COUNTED, keys, &["on a board with no reset pin", "`SoftReset` raises BUSY"]);
}

#[test]
fn an_old_image_that_restore_or_update_does_not_write() {
    for keys in [
        r#"modes: {Partial: (restore: [Run("window"), Run("picture"), Run("counters"), Fill("WriteRedRam", 0)])}"#,
        r#"modes: {Partial: (update: [Run("window"), Run("picture"), Run("refresh")])}"#,
    ] {
        assert_warns_rightly(COUNTED, keys, &["in `Partial`", "old image is not what the glass shows"]);
    }
}

#[test]
fn a_picture_that_lands_in_the_wrong_place() {
    let cases = [
        (r#""entry": [Send("DataEntry", {"y": "Decrement"})]"#, "upside down"),
        (r#""entry": [Send("DataEntry", {"am": "Y"})]"#, "land scrambled"),
        (
            r#""counters": [Send("RamXCounter", {"x": 8}), Send("RamYCounter", {"y": "y_start"})]"#,
            "starts at (8, 0)",
        ),
        (r#""window": [Run("counters")]"#, "sends 128 × 296 pixels to a window"),
        (r#""use_one_ram": [Run("use_one_ram"), Send("GateScanStart", {"scn": 4})]"#, "(0, 0)"),
    ];
    for (part, words) in cases {
        assert_warns_rightly(COUNTED, &format!("sequences: {{{part}}}"), &[words]);
    }
}

#[test]
fn a_reset_value_that_recolours_or_skews_the_picture() {
    assert_warns_rightly(STREAMED, r#"sequences: {"polarity": []}"#, &["comes out as", "from the reset"]);
    let panel = extending(STREAMED, r#"sequences: {"resolution": []}"#);
    assert_warns(&panel, &["`Tres` is not sent", r#"Send("Tres", {"hres": "width", "vres": "height"})"#]);
    assert_works(&extending(STREAMED, r#"sequences: {"resolution": []}, allow: [NoResolution]"#));
}

#[test]
fn a_sleep_without_its_check_code() {
    assert_warns(
        &extending(STREAMED, "sleep: [Vendor(0x07, [0x00])]"),
        &["does not enter deep sleep", "check code"],
    );
}

#[test]
fn a_refresh_that_leaves_the_glass_charged() {
    let signal = r#"without: ["Fast", "Partial", "Gray4", "Custom"], signals: {NeedsDischarge: "true"}"#;
    assert_warns(&extending(COUNTED, signal), &["leaves the glass charged"]);
    assert_works(&extending(COUNTED, &format!(r#"{signal}, update: [Run("update"), Delay("5 ms")]"#)));
}

#[test]
fn windows_are_widened_until_they_break_no_rule() {
    let least = |panel: &Panel| panel.mode(ModeKind::Partial).unwrap().sequences.schedule.least_window;
    let panel = extending(STREAMED, r#"commands: [(name: "Ptl", rules: {"hrst + 24 < hred": "Wide."})]"#);
    assert_eq!(least(&panel), Some((32, 1)));
    assert_works(&panel);

    // The last 40 gates cannot start a window.
    let panel = extending(STREAMED, r#"commands: [(name: "Ptl", fields: [(name: "vrst", range: 0..=255)])]"#);
    assert_eq!(least(&panel), Some((16, 41)));
    assert_warns(&panel, &["widens each to 16 × 41"]);
    assert_eq!(trouble(&panel, 0), None);
}

#[test]
fn the_callers_temperature_has_the_range_of_the_field_that_takes_it() {
    let range = |field: &str| {
        let command = format!(r#"commands: [(name: "Tsset", opcode: 0xE5, reset: [0], {field})]"#);
        extending(STREAMED, &command).full().with_temperature.as_ref().unwrap().schedule.temperatures
    };
    assert_eq!(range(r#"fields: [(name: "ts_set", at: "0[5:0]", step: "1 C")]"#), Some((0, 63 * 16)));
    let ruled = r#"fields: [(name: "ts_set", at: "0", step: "1 C", signed: true)], rules: {"ts_set >= 5 C": "Warm."}"#;
    assert_eq!(range(ruled), Some((5 * 16, 127 * 16)));
}

#[test]
fn text_that_has_no_effect() {
    let cases: [(&str, &[&str]); 7] = [
        (
            r#"sequences: {"setup": [Send("Vcom", {"vcom": "-1 V"})], "configure": [Run("gates")]}"#,
            &["`setup` never runs"],
        ),
        (r#"modes: {Fast: (restore: [])}"#, &["only `Partial` runs one"]),
        (
            r#"sequences: {"setup": [If(Mono, [], [Send("Border", {"nonsense": 9})])]}"#,
            &["no field `nonsense`"],
        ),
        (r#"sequences: {"setup": [If(Mono, [], [Send("Vcom", {"vcom": "9 V"})])]}"#, &["9.0 V"]),
        (r#"tables: {"VshLevl": {0: "2 V"}}"#, &["no field uses the table", "`VshLevel`"]),
        (
            r#"init: [Reset, WaitBusy, Send("Vcom", {"vcom": "-1 V"}), Run("init")]"#,
            &["`Vcom` has no effect"],
        ),
        (
            r#"limits: (fields: {"Vcom.vcom": ("-2 V", "-1 V"), "vcom.VCOM": ("-3 V", "0 V")})"#,
            &["limited twice"],
        ),
    ];
    for (keys, words) in cases {
        assert_warns(&extending(COUNTED, keys), words);
    }
    let without_grays = extending("gdem0213b74", r#"waveforms: {"gray4": (bytes: "00")}"#);
    assert_warns(&without_grays, &["no mode of this panel loads the waveform `gray4`"]);
}

#[test]
fn repeats_that_would_merge() {
    let with = |values: &str| {
        let command = format!(
            r#"(name: "Pump", opcode: 0x70, reset: [0], fields: [(name: "state", at: "0[1:0]", values: {values})])"#
        );
        extending(COUNTED, &format!("commands: [{command}]"))
    };
    assert_warns(
        &with(r#"{0: ("Off", "It rests."), 1: ("Off", "It runs."), 2: "Fast"}"#),
        &["codes 0 and 1 are both `Off`"],
    );
    assert_warns(&with(r#"{0: "Off", 1: "Off"}"#), &["become one choice"]);
    assert_works(&with(r#"{0: "Off", 1: "On", 2: "On"}"#));
    let twice =
        r#"commands: [(name: "Vcom", fields: [(name: "vcom", doc: "One."), (name: "vcom", doc: "Two.")])]"#;
    assert_warns(&extending(COUNTED, twice), &["amended twice"]);
}

#[test]
#[ignore = "reads ../shared"]
fn each_subtle_description_works_or_is_warned_of() {
    let base = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/cases");
    let case = |name: &str| {
        Loader { base: base.clone(), ..Loader::default() }.panel(&format!("{name}.ron")).unwrap()
    };
    for (name, words) in [
        ("second-update", "on a second update in a row"),
        ("before-reset", "after deep sleep"),
        ("no-resolution", "`Tres` is not sent"),
        ("no-polarity", "`Cdi.ddx` is 1 from the reset"),
        ("part-never-run", "`vcom` never runs"),
        ("unused-restore", "no field `nonsense`"),
        ("name-for-two-choices", "both `Stopped`"),
    ] {
        assert_warns(&case(name), &[words]);
    }
    assert_works(&case("window-rule"));
    let narrow = case("narrow-temperature");
    assert_eq!(narrow.full().with_temperature.as_ref().unwrap().schedule.temperatures, Some((0, 63 * 16)));
}
