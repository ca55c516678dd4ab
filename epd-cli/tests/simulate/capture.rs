use crate::{
    analyser::{Wires, seconds, sigrok_comments},
    support::*,
};

const NAMED: &str = "CLK, DIN, DC, CS, RES#, BUSY";
const NUMBERED: &str = "--clock 0 --data 1 --dc 2 --cs 3 --reset 4 --busy 5";

/// Replays a capture with no fault to the trace's picture, and returns the explanation without line numbers.
#[track_caller]
fn replayed(capture: impl AsRef<[u8]>, flags: &str) -> String {
    let folder = Folder::new();
    folder.write("in.csv", capture);
    let run = folder.succeeds(&format!("replay small.ron in.csv -o out.png --strict {flags}"));
    folder.picture("out.png").assert_eq(&uc_picture());
    run.out
        .lines()
        .map(|line| format!("{}\n", line.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit())))
        .collect()
}

#[track_caller]
fn refused(capture: impl AsRef<[u8]>, flags: &str, message: &str) {
    let folder = Folder::new();
    folder.write("in.csv", capture);
    folder.fails(&format!("replay small.ron in.csv -o out.png {flags}"), 1, message);
    assert!(!folder.path("out.png").exists());
}

#[test]
fn every_export_of_levels_gives_the_events_of_the_trace() {
    let (wires, expected) = (Wires::new(), replayed(UC_TRACE, ""));
    assert_has(&expected, &["reset, low for 2 ms\nwait for BUSY\n", "delay 5 ms"]);
    let logic1 = |time: &str| format!("{time}, {NAMED}");
    let sigrok = |labels: &str| sigrok_comments(NAMED) + labels;
    let stamp = |micros| format!("2024-03-04T10:11:1{}+00:00", seconds(micros));
    for (capture, flags) in [
        (wires.logic2(), ""),
        (wires.logic2() + "9.000000000,X,X,X,X,X,X\n", ""),
        (wires.changes(&logic1("Time [s]"), 6, ",", stamp), ""),
        (wires.changes(&logic1("Time[s]"), 6, ", ", seconds), ""),
        (
            wires.changes(&logic1("Sample"), 6, ", ", |micros| (micros * 24).to_string()),
            "--sample-rate 24MHz",
        ),
        (wires.sigrok(NAMED), ""),
        (wires.sigrok("D0, D1, D2, D3, D4, D5"), "--clock D0 --data d1 --dc 2 --cs 3 --reset D4 --busy D5"),
        (wires.changes(&sigrok("Time,CLK,DIN,DC,CS,RES#,BUSY"), 6, ",", |micros| micros.to_string()), ""),
        (
            wires.changes(&sigrok(&format!("microseconds{}", ",logic".repeat(6))), 6, ",", |us| {
                us.to_string()
            }),
            "",
        ),
        (wires.changes(&sigrok("Time,0,1,2,3,4,5"), 6, ",", |micros| micros.to_string()), NUMBERED),
        (edited(&wires.sigrok(NAMED), "logic,logic,logic,logic,logic,logic", "0,1,2,3,4,5"), NUMBERED),
        (Wires::of(UC_TRACE, true).logic2(), "--three-wire"),
    ] {
        assert_eq!(replayed(&capture, flags), expected, "{}", &capture[..200]);
    }
}

#[test]
fn the_clock_the_data_and_dc_are_enough() {
    let text = replayed(Wires::new().changes("Time [s],SCLK,SDA,DC", 3, ",", seconds), "");
    assert_has(&text, &["powers on\nwait for BUSY\n", "delay 5 ms"]);
}

#[test]
fn the_spi_analysers_exports_have_dc_as_miso() {
    let wires = Wires::new();
    let export = "Time [s],Packet ID,MOSI,MISO";
    let table = |time, dc: u8, byte| {
        let result = format!(r#""SPI","result",{time},0.00015,{byte:#04X},{:#04X}"#, dc * 0xff);
        format!("\"SPI\",\"enable\",{time},0.00000002,,\n{result}")
    };
    replayed(wires.words(export, |time, dc, byte| format!("{time},0,{byte:#04X},{:#04X}", dc * 0xff)), "");
    replayed(wires.words(export, |time, dc, byte| format!("{time},,{byte},{}", dc * 0xff)), "");
    replayed(wires.words(export, |time, dc, byte| format!("{time},0,0x{dc}{byte:02X},")), "--three-wire");
    replayed(wires.words(r#"name,type,start_time,duration,"mosi","miso""#, table), "");
    refused(
        wires.words(export, |time, _, byte| format!("{time},0,{byte:#04X},")),
        "",
        "line 2: this row has no D/C",
    );
    refused(
        wires.words(export, |time, _, byte| format!("{time},0,{byte:#04X},0x5A")),
        "",
        "cannot be the level of D/C",
    );
    refused(wires.words(export, |time, _, byte| format!("{time},0,'{byte}','0'")), "", "radix");
}

#[test]
fn the_bytes_after_a_read_command_are_a_read() {
    let trace = edited(UC_TRACE, "C 10", "C 40\nbusy\nR 2\nC 10");
    assert_has(&replayed(Wires::of(&trace, false).logic2(), ""), &["the host reads 2 bytes"]);
}

#[test]
fn a_command_sent_while_busy_is_still_a_fault() {
    let folder = Folder::new();
    let wires = Wires::of(&edited(UC_TRACE, "C 12\nbusy\n", "C 12\n"), false);
    folder.write("in.csv", wires.changes("Time [s],SCLK,SDA,DC", 3, ",", seconds));
    folder.fails("replay small.ron in.csv --strict", 1, "busy");
}

#[test]
fn a_capture_reads_alike_as_spreadsheets_save_it() {
    let clean = Wires::new().logic2();
    let expected = replayed(&clean, "");
    let quoted: String = clean.lines().map(|line| format!("\"{}\"\r", line.replace(',', "\",\""))).collect();
    for saved in [
        format!("\u{feff}{}", clean.replace('\n', "\r\n")).into_bytes(),
        utf16(&clean.replace(',', "\t")),
        clean.replace(',', ";").replace('.', ",").into_bytes(),
        format!("My capture,,,,,,\n,,,,,,\n{clean},,,,,,\n\n").into_bytes(),
        quoted.into_bytes(),
    ] {
        assert_eq!(replayed(saved, ""), expected);
    }
    refused(&utf16(&clean)[2..], "", "UTF-16 with no byte-order mark");
}

#[test]
fn a_channel_that_cannot_be_found_is_asked_for() {
    let wires = Wires::new();
    refused(
        wires.sigrok("D0, D1, D2, D3, D4, D5"),
        "--clock D0",
        "give --data, --dc; the columns are 0 `D0`",
    );
    refused(wires.logic2(), "--dc D9", "no column `D9` for --dc");
    refused(wires.logic2(), "--dc 1", "both --clock and --dc");
    refused(wires.sigrok("CLK, DIN, DC, CS, SCK, BUSY"), "", "choose one with --clock");
}

#[test]
fn a_cut_off_or_garbled_capture_names_its_line() {
    let clean = Wires::new().logic2();
    let rows: Vec<&str> = clean.lines().collect();
    let with_row = |at: usize, row: &str| [&rows[..at], &[row], &rows[at + 1..]].concat().join("\n");
    refused(rows[..32].join("\n") + "\n0.005,1,0", "", "line 33: this row has 3 of 7 columns");
    refused([&rows[..32], &rows[34..]].concat().join("\n"), "", "CS rises after 7 bits");
    refused(with_row(40, "0.0,0,0,1,0,1,1"), "", "line 41: the time goes back");
    refused(with_row(1, "NaN,0,0,0,1,1,1"), "", "line 2: `NaN` is not a time");
    refused(with_row(40, "soon,0,0,1,0,1,1"), "", "line 41: `soon` is not a time");
    refused(with_row(40, "1.0,0,3.3,1,0,1,1"), "", "line 41: `3.3` is not a level");
    refused(with_row(40, "1.0,\"0,0,1,0,1,1"), "", "line 41: a quotation mark");
    refused(with_row(40, &"0".repeat(70_000)), "", "line 41: this line is over 64 KiB");
    refused(rows[0], "", "no row of samples");
    refused(b"PK\x03\x04", "", "export it as CSV");
}

#[test]
fn channels_are_found_by_their_best_names() {
    let (wires, expected) = (Wires::new(), replayed(UC_TRACE, ""));
    // The extra channels stay high, so that choosing one would spoil the capture.
    for (usual, extra) in [
        ("SCK,MOSI,D/nC,nCS,nRST,nBUSY", "nEnable"),
        ("SCL,SDA,D_nC,/CS,RSTB,BUSY_N", "Channel 6"),
        ("SPI1_SCK,SDA/MOSI,Data/Command,CS#,XRES,BUSY", "SD_CS"),
        ("SCLK,Data,DATA_CMD,EPD_CS,EPD_RST,BUSY", "CS"),
        ("CLK,DIN,EPD_D/nC,nEnable,RES#,BUSY", "A0"),
        ("SCK,MOSI,DC,CS,RESET,BUSY", "SDA"),
    ] {
        let capture = wires.changes(&format!("Time [s],{extra},{usual}"), 6, ",", |us| seconds(us) + ",1");
        assert_eq!(replayed(capture, ""), expected, "{usual}");
    }
}

#[test]
fn sigroks_rounded_times_are_read_by_the_sample_rate() {
    let wires = Wires::of(&edited(UC_TRACE, "delay 5000", "delay 500000"), false);
    let capture = |megahertz: usize, heading: &str, time: &dyn Fn(usize) -> usize| {
        let comments = edited(&sigrok_comments(NAMED), "100 kHz", &format!("{megahertz} MHz"));
        wires.changes(&format!("{comments}{heading},{NAMED}"), 6, ",", |us| time(us).to_string())
    };
    for capture in [
        capture(24, "nanoseconds", &|us| (us * 24 + 1) * 41),
        capture(16, "Time", &|us| (us * 16 + 1) * 62),
        capture(400, "Time", &|us| (us * 400 + 1) * 2),
        capture(24, "nanoseconds", &|us| us * 1000),
    ] {
        assert_has(&replayed(capture, ""), &["delay 500 ms", "low for 2 ms"]);
    }
}

#[test]
fn a_line_that_was_not_set_up_is_named() {
    let wires = Wires::new();
    let table = |mosi: fn(u8) -> u8, miso: fn(u8) -> u8| {
        wires.words(r#"name,type,start_time,duration,"mosi","miso""#, |time, dc, byte| {
            format!(r#""SPI","result",{time},0.00015,{:#04X},{:#04X}"#, mosi(byte), miso(dc))
        })
    };
    refused(table(|byte| byte, |_| 0), "", "set the analyser's MISO to the D/C channel");
    refused(table(|byte| byte, |_| 0xff), "", "set the analyser's MISO to the D/C channel");
    refused(table(|_| 0, |dc| dc * 0xff), "", "every byte is 00");
    let with_spare =
        |level: &str| wires.changes(&format!("Time [s],Spare,{NAMED}"), 6, ",", |us| seconds(us) + level);
    refused(with_spare(",0"), "--dc Spare", "D/C is never high");
    refused(with_spare(",1"), "--dc Spare", "D/C is never low");
    refused(with_spare(",0"), "--clock Spare", "the clock never moves");
    refused(with_spare(",1"), "--cs Spare", "CS is never low");
    refused(with_spare(",0"), "--reset Spare", "reset is never high");
}

#[test]
fn a_capture_imports() {
    let folder = Folder::new();
    folder.write("in.csv", Wires::new().sigrok(NAMED));
    folder.fails("import in.csv --controller uc8151 -o new.ron", 2, "--size");
    folder.succeeds("import in.csv --controller uc8151 -o new.ron --size 16x3 --colors black,white,red");
    assert_has(&folder.text("new.ron"), &[r#"name: "new""#, r#""vdh": "11.0 V""#, r#"Delay("5 ms")"#]);
}

#[test]
fn damage_never_panics() {
    Folder::new().survives_damage(Wires::new().logic2().as_bytes(), "replay small.ron damaged", 40);
}
