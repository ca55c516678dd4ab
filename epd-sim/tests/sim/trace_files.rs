//! Traces as people save them, and as accidents leave them.

use epd_sim::{Event, Trace};

use crate::support::*;

const CLEAN: &str = "# size: 16x3\n# note: a: b\nreset\ndelay 10000\nC 06\nD 17 0a\nD 17\nbusy\nC 71\nR 1\n";

#[test]
fn a_trace_has_a_header_events_and_lines() {
    let trace = Trace::parse(CLEAN.as_bytes()).unwrap();
    assert_eq!(trace, script("reset 10ms 06:170a17 busy 71 read"));
    assert_eq!(trace.lines(), [3, 4, 5, 6, 8, 9, 10]);
    assert_eq!(
        [trace.header("Size"), trace.header("note"), trace.header("busy")],
        [Some("16x3"), Some("a: b"), None]
    );
    assert_eq!(trace.commands(), [(0x06, vec![0x17, 0x0a, 0x17]), (0x71, vec![])]);
}

#[test]
fn a_reset_may_give_the_length_of_its_pulse_which_passes_in_a_replay() {
    let text = "reset\nreset 2000\nC 71\n";
    let trace = Trace::parse(text.as_bytes()).unwrap();
    assert_eq!(trace.events(), [Event::Reset, Event::Reset, Event::Command(0x71)]);
    assert_eq!([0, 1, 2].map(|index| trace.reset_pulse(index)), [None, Some(ms(2)), None]);
    assert_eq!(trace.to_string(), text);
    let sim = tiny("uc8151", RED);
    sim.replay(&trace).unwrap();
    assert_eq!(sim.now(), ms(2));
}

#[test]
fn a_trace_file_reads_the_same_however_it_was_saved() {
    let utf16 =
        |order: fn(u16) -> [u8; 2]| format!("\u{feff}{CLEAN}").encode_utf16().flat_map(order).collect();
    let clean = Trace::parse(CLEAN.as_bytes()).unwrap();
    let texts = [
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', "  \n"),
        CLEAN.replace(' ', "\t"),
        CLEAN.replace(' ', "\u{a0}"),
        CLEAN.to_uppercase().replace("16X3", "16x3"),
        CLEAN.replace("D 17 0a", "  d 0x17, 0XA, # soft start"),
        CLEAN.trim_end().to_owned(),
    ];
    for bytes in
        texts.map(String::into_bytes).into_iter().chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)])
    {
        let trace = Trace::parse(&bytes).unwrap();
        assert_eq!((&trace, trace.lines(), trace.header("size")), (&clean, clean.lines(), Some("16x3")));
    }
}

#[test]
fn an_error_names_the_line_and_the_cause() {
    for (text, line, cause) in [
        (&b"C 10\nD ff f"[..], 2, "`f` is not a byte"),
        (b"C 10\nD ff 0x", 2, "`0x` is not a byte"),
        (b"C 10\nD 100", 2, "`100` is not a byte"),
        (b"C 10\nD +f", 2, "`+f` is not a byte"),
        (b"C 10\n\nD", 3, "cut off"),
        (b"C", 1, "cut off"),
        (b"C 10\ndelay", 2, "cut off"),
        (b"C 10 01", 1, "on a `D` line"),
        (b"# start\nD 01", 2, "before any command"),
        (b"C 10\nbus", 2, "`bus` is no event"),
        (b"busy 10", 1, "stands alone"),
        (b"reset 2ms", 1, "as in `reset 2000`"),
        (b"reset 99999999999999999999", 1, "at most a year"),
        (b"delay 1.5", 1, "whole microseconds"),
        (b"delay -1", 1, "whole microseconds"),
        (b"delay 99999999999999999999999", 1, "at most a year"),
        (b"C 71\nR 9000000\nR 9000000", 3, "at most 16 MiB"),
        (b"C 10\n\x1b[2J", 2, "`\\u{1b}[2J`"),
        (b"C 10\nD \xb5\n", 2, "UTF-8"),
    ] {
        let error = Trace::parse(text).unwrap_err().to_string();
        assert!(error.contains(&format!("line {line}")) && error.contains(cause), "{error}");
    }
    assert!(Trace::parse(b"# nothing\n").unwrap_err().to_string().contains("no command"));
    assert!(
        Trace::load("missing.trace").unwrap_err().to_string().starts_with("missing.trace: cannot be read")
    );
}

#[test]
fn input_past_the_limits_is_refused() {
    assert!(Trace::parse(&vec![b' '; (64 << 20) + 1]).unwrap_err().to_string().contains("64 MiB"));
    assert_eq!(Trace::parse("# a: b\n".repeat(257).as_bytes()).unwrap_err().line(), Some(257));
    assert_eq!(Trace::parse("busy\n".repeat(1_000_001).as_bytes()).unwrap_err().line(), Some(1_000_001));
    let endless = script(&format!("04 {}", "12 ".repeat(3_000)));
    assert_eq!(tiny("uc8151", MONO).replay(&endless).unwrap_err().line(), Some(2_002));
}

#[test]
fn a_mutated_file_is_refused_at_one_of_its_lines_or_survives_being_written() {
    let seed = script(&format!("reset 10ms {SSD_SETUP} 24: {IMAGE} {SSD_REFRESH} 27 read 10:03")).to_string();
    let (mut random, panel) = (fastrand::Rng::with_seed(1), tiny("ssd1680", RED).panel());
    let mut outcomes = [0; 2];
    for _ in 0..1_500 {
        let mut bytes = seed.clone().into_bytes();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..bytes.len());
            match random.u8(..6) {
                0 => bytes.truncate(at + 1),
                1 => bytes.insert(at, random.u8(..)),
                2 => bytes.extend_from_within(at..),
                _ => bytes[at] = random.digit(16) as u8,
            }
        }
        let parsed = Trace::parse(&bytes);
        outcomes[usize::from(parsed.is_ok())] += 1;
        match parsed {
            Ok(trace) => {
                assert_eq!(Trace::parse(trace.to_string().as_bytes()).as_ref(), Ok(&trace));
                epd_sim::Simulator::from_panel(panel.clone()).replay(&trace).unwrap();
            }
            Err(error) => assert!(error.line().is_none_or(|line| line <= bytes.len()), "{error}"),
        }
    }
    assert!(outcomes.iter().all(|count| *count > 100), "{outcomes:?}");
}

#[test]
fn random_commands_give_faults_on_their_own_lines_on_every_controller() {
    let mut random = fastrand::Rng::with_seed(2);
    let loader = epd_codegen::load::Loader::default();
    let mut panels: Vec<_> = loader.panel_names().iter().map(|name| loader.panel(name).unwrap()).collect();
    panels.sort_by_key(|panel| (panel.chip.id.clone(), panel.height));
    panels.dedup_by_key(|panel| panel.chip.id.clone());
    for panel in panels {
        let panel = panel.tiling.as_ref().map_or(&panel, |tiling| &tiling.chips[0].panel).clone();
        let mut trace = Trace::new();
        for _ in 0..600 {
            let command = &panel.chip.commands[random.usize(..panel.chip.commands.len())];
            let length = if command.stream || random.u8(..8) == 0 {
                random.usize(..200)
            } else {
                command.max_length()
            };
            let mask = [0x01, 0x07, 0xff][random.usize(..3)];
            trace.push(Event::Command(command.opcode));
            trace.push(Event::Data((0..length).map(|_| random.u8(..) & mask).collect()));
            match random.u8(..30) {
                0 => trace.push(Event::Reset),
                1..4 => trace.push(Event::Read(random.usize(..9))),
                4..9 => trace.push(Event::Busy),
                _ => {}
            }
        }
        let faults = epd_sim::Simulator::from_panel(panel).replay(&trace).unwrap();
        assert!(!faults.is_empty());
        assert!(faults.iter().all(|fault| fault.line().is_some_and(|line| trace.lines().contains(&line))));
    }
}
