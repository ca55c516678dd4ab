use crate::support::*;

fn with_trace(trace: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new();
    folder.write("in.trace", trace);
    folder
}

#[test]
fn explains_with_lines_names_and_volts_and_renders_the_glass() {
    let folder = with_trace(UC_TRACE);
    let run = folder.succeeds("replay small.ron in.trace -o out.png --strict");
    let volts = ["vdh = 11.0 V", "vdl = -11.0 V", "vdhr = 4.2 V"];
    assert_has(&run.out, &["  7  01 Pwr [03 00 2b 2b 09]", " 17  delay 5 ms", "6 bytes, pixels to RAM 2"]);
    assert_has(&run.out, &volts);
    assert_has(&run.out, &["1 refresh, 0 protocol faults"]);
    assert_eq!(run.err, "");
    folder.picture("out.png").assert_eq(&uc_picture());
}

#[test]
fn a_waveform_is_summarised() {
    let table = format!("C 21\nD 40 0a 0b 00 00 01{}\nC 10", " 00".repeat(36));
    let run = with_trace(edited(UC_TRACE, "C 10", &table)).succeeds("replay small.ron in.trace");
    assert_has(&run.out, &["42 bytes]", "1 of 7 set (21 frames"]);
}

#[test]
fn a_fault_is_a_warning_at_its_line_and_fails_under_strict() {
    let folder = with_trace(edited(UC_TRACE, "C 04\nbusy\n", "C 04\n"));
    assert_has(&folder.succeeds("replay small.ron in.trace").err, &["warning: in.trace: line 10: "]);
    folder.write("out.png", "earlier");
    folder.fails("replay small.ron in.trace -o out.png --strict", 1, "--strict");
    assert_eq!(folder.text("out.png"), "earlier");
}

#[test]
fn the_mode_comes_from_the_header_unless_given() {
    let folder = with_trace(format!("# scenario: gray4\n{UC_TRACE}"));
    folder.fails("replay small.ron in.trace", 1, "has no mode `gray4`");
    folder.succeeds("replay small.ron in.trace --mode partial");
    folder.fails("replay small.ron in.trace --mode slow", 2, "has no mode `slow`; it has full");
}

#[test]
fn a_cut_off_or_garbled_trace_names_its_line() {
    let up_to = |end: &str| UC_TRACE[..UC_TRACE.find(end).unwrap()].to_owned();
    for (trace, message) in [
        (up_to(" 0f ff ff\nC 12"), "line 20: the file ends within this command"),
        (up_to(" 2b 2b"), "line 7: the file ends within this command"),
        (up_to("C 12"), "line 21: the file ends with no refresh"),
        (edited(UC_TRACE, "2b 2b", "2b 2g"), "line 8"),
        (String::new(), "no command"),
    ] {
        let folder = with_trace(trace);
        folder.write("out.png", "earlier");
        folder.fails("replay small.ron in.trace -o out.png", 1, message);
        assert_eq!(folder.text("out.png"), "earlier");
    }
}

#[test]
fn a_trace_reads_alike_however_it_was_saved() {
    let clean = with_trace(UC_TRACE).succeeds("replay small.ron in.trace").out;
    let windows = format!("\u{feff}{}", UC_TRACE.replace('\n', "\r\n"));
    for saved in [windows.into_bytes(), utf16(UC_TRACE), UC_TRACE.replace(' ', "\t").into_bytes()] {
        assert_eq!(with_trace(saved).succeeds("replay small.ron in.trace").out, clean);
    }
}

#[test]
fn a_legacy_code_page_matters_only_outside_comments() {
    let clean = with_trace(UC_TRACE).succeeds("replay small.ron in.trace").out;
    let with_end = |end: &[u8]| with_trace([UC_TRACE.trim_end().as_bytes(), end].concat());
    assert_eq!(
        with_end(b" # 200 \xb5s\n# \xcb\xaf\xc3\xdf").succeeds("replay small.ron in.trace").out,
        clean
    );
    with_end(b" # \xb5s\nD \xb5").fails("replay small.ron in.trace", 1, "line 30: this is not UTF-8");
}

#[test]
fn an_input_is_never_the_output() {
    let folder = with_trace(UC_TRACE);
    folder.fails("replay small.ron in.trace -o ./in.trace", 2, "write elsewhere");
    folder.fails("replay small.ron in.trace -o small.ron", 2, "write elsewhere");
    assert_eq!(folder.text("in.trace"), UC_TRACE);
}

#[test]
fn a_trace_of_another_size_is_pointed_out() {
    let run = with_trace(edited(UC_TRACE, "16x3", "128x296")).succeeds("replay small.ron in.trace");
    assert_has(&run.err, &["128x296, but Small is 16x3"]);
}

#[test]
fn damage_never_panics() {
    Folder::new().survives_damage(UC_TRACE.as_bytes(), "replay small.ron damaged -o out.png", 40);
}
