use serde_json::json;

use super::{Editor, edited, items, panel, panel_sending};

/// The file after each action that is offered at the cursor.
fn outcomes(editor: &mut Editor, marked: &str) -> Vec<String> {
    let (actions, uri) = (editor.ask("codeAction", marked), editor.uri("mine.ron"));
    items(&actions)
        .iter()
        .map(|action| edited(&marked.replace('|', ""), &action["edit"]["changes"][&uri][0]))
        .collect()
}

#[track_caller]
fn assert_fixes(editor: &mut Editor, marked: &str, expected: &[String]) {
    assert_eq!(outcomes(editor, marked), expected);
    for text in expected {
        editor.open("mine.ron", text);
        assert_eq!(editor.diagnostics("mine.ron"), json!([]), "{text}");
    }
}

#[test]
fn a_misspelt_name_is_fixed() {
    let cases = [
        ("timin|: (),", "timin|", "timing"),
        ("init: [Run(\"init\"), Sn|ed(\"Pll\")],", "Sn|ed", "Send"),
        ("init: [Run(\"init\"), \"Wait|Busy\"],", "\"Wait|Busy\"", "WaitBusy"),
        ("init: [Run(\"init\"), Send(\"Bt|sst\")],", "Bt|sst", "Btst"),
        ("init: [Run(\"init\"), Send(\"Pll\", {\"frame_|rat\": \"50 Hz\"})],", "frame_|rat", "frame_rate"),
        ("init: [Run(\"init\"), Send(\"Tse\", {\"tse\": \"Inter|nl\"})],", "Inter|nl", "Internal"),
        ("init: [Run(\"init\"), Send(\"Tres\", {\"hres\": \"wi|dht\", \"vres\": 296})],", "wi|dht", "width"),
        ("init: [Run(\"init\"), Run(\"frame_|rat\")],", "frame_|rat", "frame_rate"),
        ("sequences: {\"pow|re\": []},", "pow|re", "power"),
        ("signals: {CopyToOld: \"Psr.bwr == Mono and Psr.bw| == Mono\"},", "bw|", "bwr"),
    ];
    let mut editor = Editor::start();
    for (keys, wrong, right) in cases {
        assert_fixes(&mut editor, &panel(keys), &[panel(&keys.replace(wrong, right))]);
    }
    assert_fixes(&mut editor, &panel("").replace("uc8151", "cu8|151"), &[panel("")]);
}

#[test]
fn an_illegal_value_becomes_either_of_its_neighbours() {
    let mut editor = Editor::start();
    let with = |value: &str| panel_sending(&format!("Send(\"Pwr\", {{\"vdh\": {value}}})"));
    assert_fixes(&mut editor, &with("\"9.|1 V\""), &[with("\"9.0 V\""), with("\"9.2 V\"")]);
    let with = |value: &str| panel_sending(&format!("Send(\"Pws\", {{\"vcom_w\": {value}}})"));
    assert_fixes(&mut editor, &with("1|6"), &[with("15")]);
}

#[test]
fn a_missing_wait_is_added() {
    let mut editor = Editor::start();
    let with = |steps: &str| panel(&format!("power_off: [{steps}],"));
    assert_fixes(&mut editor, &with("Send(\"Pof|\")"), &[with("Send(\"Pof\"), WaitBusy")]);

    // The command is in another file, so the wait goes before the step that would meet BUSY.
    editor.save("base.ron", &panel("sequences: {\"off\": [Send(\"Pof\")]},"));
    let with = |steps| {
        format!("Panel(format: 1, name: \"B\", extends: \"base.ron\", power_off: [Run(\"off\"), {steps}])")
    };
    assert_fixes(&mut editor, &with("Send(|\"Cdi\")"), &[with("WaitBusy, Send(\"Cdi\")")]);
}

/// The bytes and their meaning are those of the GDEW029Z10 datasheet's reference program.
#[test]
fn pasted_bytes_become_named_fields() {
    let mut editor = Editor::start();
    let named =
        panel_sending("Send(\"Pwr\", {\"vdh\": \"11.0 V\", \"vdl\": \"-11.0 V\", \"vdhr\": \"4.2 V\"})");
    for step in [
        "Send(\"Pwr\", [0x03, 0x00, |0x2B, 0x2B, 0x09])",
        "|Send(0x01, \"03 00 2b 2b 09\")",
        "Vendor(1, \"03002b|2b09\")",
    ] {
        assert_fixes(&mut editor, &panel_sending(step), std::slice::from_ref(&named));
    }
    // No fields give these.
    for step in ["Send(\"Pll\", [|0x00])", "Send(\"Pll\", [|0x3A, 0x3A])", "Vendor(0x4D, [|0xAA])"] {
        assert_eq!(outcomes(&mut editor, &panel_sending(step)), [""; 0], "{step}");
    }
}
