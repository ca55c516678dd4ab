//! What descriptions mean.

use std::time::Duration;

use epd_codegen::{
    load::Loader,
    model::{Color, ModeKind, Pixels, Step, Variable},
};

use crate::{panel, sent, setup};

#[test]
fn traded_colours_trade_their_codes() {
    use epd_codegen::model::Color::{Black, White};
    let (plain, inverted) = (panel("").unwrap(), panel("shown_as: {Black: White, White: Black}").unwrap());
    let row = |first, rest| [vec![first], vec![rest; 127]].concat();
    assert_eq!(
        inverted.pack(inverted.full(), &row(Black, White)),
        plain.pack(plain.full(), &row(White, Black))
    );
    let report = panel("shown_as: {Black: White}").map(drop).unwrap_err().to_string();
    assert!(report.contains("no colour would show as `Black`"), "{report}");
}

#[test]
fn an_owner_s_confirmation_stands_beside_a_trace() {
    let panel = panel(r#"evidence: {Full: [(trace: "a-full"), (confirmed: "On a HAT")]}"#).unwrap();
    assert_eq!(
        (panel.full().evidence.len(), &panel.full().confirmations[..]),
        (1, &["On a HAT".to_owned()][..])
    );
}

#[test]
fn setting_one_field_leaves_other_bits_at_their_reset_values() {
    let command =
        r#"commands: [(name: "A", opcode: 0x80, reset: [0x03], fields: [(name: "on", at: "0[4]")])]"#;
    assert_eq!(setup(command, r#"Send("A", {"on": true})"#), [[0x80, 0x13]]);
}

#[test]
fn a_field_may_have_either_byte_order() {
    let commands = r#"commands: [
        (name: "Gates", opcode: 0x80, fields: [(name: "n", at: "1[0] 0", offset: 1)]),
        (name: "Sources", opcode: 0x81, fields: [(name: "n", at: "0[1:0] 1")]),
    ]"#;
    let steps = r#"Send("Gates", {"n": 296}), Send("Sources", {"n": 800})"#;
    assert_eq!(setup(commands, steps), [[0x80, 0x27, 0x01], [0x81, 0x03, 0x20]]);
}

#[test]
fn signed_fixed_point() {
    let command = r#"commands: [(name: "T", opcode: 0x80, fields: [(name: "t", at: "0 1[7:4]", step: "0.0625 C", signed: true)])]"#;
    let steps = r#"Send("T", {"t": "25 C"}), Send("T", {"t": "-0.125 C"})"#;
    assert_eq!(setup(command, steps), [[0x80, 0x19, 0x00], [0x80, 0xff, 0xe0]]);
}

#[test]
fn the_shortest_length_that_holds_the_fields_is_sent() {
    let command = r#"commands: [(name: "Pwr", length: [1, 3])]"#;
    let steps = r#"Send("Pwr"), Send("Pwr", {"vdh": "11 V"})"#;
    assert_eq!(setup(command, steps), [&[0x01, 0x03][..], &[0x01, 0x03, 0x2b, 0x03]]);
}

#[test]
fn a_meaning_follows_the_field_that_it_depends_on() {
    let command = r#"commands: [(name: "Cdi", fields: [
        (name: "border", meanings: {"invert": {3: "Floating"}, "not invert": {0: "Floating"}}),
    ])]"#;
    let steps =
        r#"Send("Cdi", {"border": "Floating"}), Send("Cdi", {"border": "Floating", "invert": false})"#;
    assert_eq!(setup(command, steps), [[0x50, 0xc1], [0x50, 0x00]]);
}

#[test]
fn a_mode_replaces_parts_and_can_run_what_it_replaces() {
    let panel = panel(
        r#"sequences: {"setup": [Vendor(0xF0)]},
           modes: {Fast: (refresh: "1 s", sequences: {"setup": [Run("setup"), Vendor(0xF1)]})}"#,
    )
    .unwrap();
    let fast = panel.mode(ModeKind::Fast).unwrap();
    assert_eq!(sent(&panel.full().sequences.init)[..2], [&[0xf0][..], &[0x61, 0x80, 0x01, 0x28]]);
    assert_eq!(sent(&fast.sequences.init)[..2], [[0xf0], [0xf1]]);
    assert!(
        matches!(fast.sequences.update[2], Step::WaitBusy(wait) if wait.time.timeout == Duration::from_secs(2))
    );
}

#[test]
fn a_window_is_patched_in_at_run_time() {
    let panel = panel(
        r#"commands: [(name: "Win", opcode: 0x90, fixed: {"1[2:0]": 7}, fields: [
               (name: "x", at: "0[1:0] 1[7:3]", step: 8, offset: 7, role: XEnd),
           ])],
           first_source: 8,
           modes: {Partial: (update: [Send("Win", {"x": "x_end"}), Run("update")])}"#,
    )
    .unwrap();
    let Step::Send(window) = &panel.mode(ModeKind::Partial).unwrap().sequences.update[0] else { panic!() };
    let mut bytes = window.parameters.clone();
    for patch in &window.patches {
        assert_eq!(patch.variable, Variable::XEnd);
        bytes[patch.byte] |= patch.bits(279);
    }
    assert_eq!(bytes, 287_u16.to_be_bytes());
}

#[test]
fn planes_are_shared_inverted_or_constant() {
    let update = r#"update: [Write("Dtm", [White]), Write("Dtm", [Black]), Write("Dtm", [Red]), Send("Drf"), WaitBusy]"#;
    let panel = panel(update).unwrap();
    let pixels = panel.full().sequences.update.iter().filter_map(|step| match step {
        Step::Stream { pixels, .. } => Some(*pixels),
        _ => None,
    });
    let plane = |inverted| Pixels::Plane { index: 0, inverted };
    assert_eq!(pixels.collect::<Vec<_>>(), [plane(false), plane(true), Pixels::Fill(0)]);
    assert_eq!(panel.full().coding.codes, [(Color::Black, 0), (Color::White, 1)]);
}

#[test]
fn lints_can_be_allowed_and_a_long_delay_is_a_wait() {
    assert!(panel("power_off: []").is_err());
    assert!(panel("power_off: [], allow: [PowerLeftOn]").is_ok());
    assert!(panel(r#"power_off: [Send("Pof"), Delay("499 ms")]"#).is_err());
    assert!(panel(r#"power_off: [Send("Pof"), Delay("500 ms")]"#).is_ok());
}

#[test]
fn a_rule_can_add_a_constant() {
    let window = |end: u8| {
        panel(&format!(
            r#"commands: [(name: "W", opcode: 0x90, fields: [(name: "a", at: "0"), (name: "b", at: "1")],
                           rules: {{"a + 8 < b": "Two banks."}})],
               sequences: {{"setup": [Send("W", {{"a": 8, "b": {end}}})]}}"#
        ))
    };
    assert!(window(16).is_err() && window(17).is_ok());
}

#[test]
fn a_command_can_have_its_own_busy_time() {
    let panel = panel(r#"commands: [(name: "Pon", busy: "16 s")]"#).unwrap();
    let wait = panel.full().sequences.init.last().unwrap();
    assert!(matches!(wait, Step::WaitBusy(wait) if wait.time.worst == Duration::from_secs(16)));
}

/// The sheet's 21h: with bit 7 of the second byte set, only S8 to S167 are driven.
#[test]
fn glass_past_the_narrow_source_range_shifts_its_window_instead() {
    let text = r#"Panel(format: 1, name: "Wide", extends: "gdem029t94", size: (168, 296))"#;
    let sequences = Loader::default().panel_from_text("wide.ron", text).unwrap().full().sequences.clone();
    assert!(sent(&sequences.init).contains(&vec![0x21, 0x40, 0x00]));
    assert!(sent(&sequences.update).contains(&vec![0x44, 0x01, 0x15]));
}

#[test]
fn a_new_batch_of_a_panel_can_extend_the_old_one() {
    let text = r#"Panel(format: 1, name: "Batch 2", extends: "gdeh0154d67", size: (192, 200), first_source: 8, without: ["Partial"])"#;
    let panel = Loader::default().panel_from_text("batch2.ron", text).unwrap();
    assert!(sent(&panel.full().sequences.update).contains(&vec![0x44, 0x01, 0x18]));
    assert_eq!((panel.modes.len(), panel.part.as_str(), panel.full().evidence.len()), (1, "", 0));
}
