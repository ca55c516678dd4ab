//! `epd bring-up`, on glass that is miswired on purpose.

use std::time::Duration;

use epd_sim::{Picture, Simulator};

use crate::{
    pi::Pi,
    support::{Folder, assert_has},
};

const MONO: &str = r#"controller: "ssd1680", size: (128, 96), colors: [Black, White], modes: {Partial: ()},
    allow: [MissingSetup]"#;
const RED: &str = r#"controller: "uc8151", size: (96, 128), colors: [Black, White, Red]"#;
const WIRING: &str = "--dc 5 --reset 6 --busy 13";
const AS_DRAWN: &str = "--corner top-left --bars both --boxes black,white";

/// `mine.ron` has `keys`, and the real glass has `fault` besides.
fn miswired(keys: &str, fault: &str) -> (Pi, Folder) {
    let folder = Folder::new();
    folder.write("mine.ron", format!(r#"Panel(format: 1, name: "Mine", {keys})"#));
    folder.write("real.ron", format!(r#"Panel(format: 1, name: "Real", extends: "mine.ron", {fault})"#));
    (Pi::wired(Simulator::new(folder.path("real.ron")).unwrap(), [5, 6, 13]), folder)
}

/// The answers of an owner who knows the card, from the glass alone.
fn eyes(glass: &Picture, boxes: u32) -> String {
    let (width, height) = (glass.width(), glass.height());
    let row = height / (boxes + 1);
    let is_plain = |(x, y): (u32, u32), size: u32| {
        (0..size * size).all(|at| glass.pixel(x + at % size, y + at / size) == glass.pixel(x, y))
    };
    let paper = glass.pixel(width / 2, 0).unwrap();
    let has_square = |is_right: bool, is_low: bool| {
        // However it is shifted, the square covers this spot.
        let spot = (if is_right { width - 22 } else { 19 }, if is_low { height - 9 } else { 6 });
        let above = (spot.0, if is_low { height - 5 } else { 2 });
        [spot, above].iter().all(|at| is_plain(*at, 3) && glass.pixel(at.0, at.1) != Some(paper))
    };
    let corners = [(false, false), (true, false), (false, true), (true, true)];
    let (is_right, is_low) =
        corners.into_iter().find(|(right, low)| has_square(*right, *low)).expect("a square");
    let corner =
        format!("{}-{}", if is_low { "bottom" } else { "top" }, if is_right { "right" } else { "left" });

    let is_bar = |x: u32| (0..height).all(|y| glass.pixel(x, y) != Some(paper));
    let has_bar = |at_right: bool| (0..16).any(|x| is_bar(if at_right { width - 1 - x } else { x }));
    let bars = match (has_bar(is_right), has_bar(!is_right)) {
        (true, true) => "both",
        (true, false) => "l",
        _ => "r",
    };
    let color = |number: u32| {
        let y = number * row + row / 2;
        glass.pixel(width / 2, if is_low { height - 1 - y } else { y }).unwrap().name()
    };
    format!(
        "--corner {corner} --bars {bars} --boxes {}",
        (1..=boxes).map(color).collect::<Vec<_>>().join(",")
    )
}

#[test]
fn it_fixes_each_fault_from_what_the_glass_shows() {
    let offset = format!("{MONO}, first_source: 8");
    let cases = [
        (MONO, "gates_reversed: true, sources_reversed: true"),
        (RED, "sources_reversed: true"),
        (RED, "gates_reversed: true"),
        (MONO, "first_source: 8"),
        (&offset, "first_source: 0"),
        (&offset, "sources_reversed: true, first_source: 16"),
        (MONO, "shown_as: {Black: White, White: Black}"),
        (RED, "shown_as: {Black: Red, Red: Black}"),
        (RED, "gates_reversed: true, shown_as: {Black: White, White: Red, Red: Black}"),
    ];
    for (keys, fault) in cases {
        let (mut pi, folder) = miswired(keys, fault);
        pi.epd(&folder, &format!("bring-up mine.ron {WIRING} --card card.png"))
            .ends(2, &["there was no answer"]);
        let card = folder.picture("card.png");
        assert_ne!(pi.sim.glass(), card, "{fault}");

        let answers = eyes(&pi.sim.glass(), pi.sim.panel().colors.len() as u32);
        let run = pi.epd(&folder, &format!("bring-up mine.ron {WIRING} {answers} --mended yes")).ends(0, &[]);
        let fix = folder.text("mine-mended.ron");
        assert_eq!(pi.sim.glass().difference(&card), None, "{fault}: {answers}\n{fix}");
        assert_has(&run.out, &[&fix, "(confirmed: "]);
        folder.succeeds("check --strict mine-mended.ron");
        folder.succeeds("fmt --check mine-mended.ron");
    }
}

#[test]
fn a_sound_panel_is_timed_and_its_confirmation_is_evidence() {
    let (mut pi, folder) = miswired(MONO, "");
    pi.sim.set_refresh_time(Duration::from_millis(2_500));
    folder.write("answers", "\nmiddle\ntop left\nBoth\nblack\nblack white\n");
    pi.input = Some("answers");
    let run =
        pi.epd(&folder, &format!("bring-up mine.ron {WIRING}")).ends(0, &["type one of", "has 2 boxes"]);
    assert_has(
        &run.out,
        &["| BUSY | responds |", "| Reset | responds", "full | BUSY for 2.5 s", "partial | BUSY for 2.5 s"],
    );
    assert!(!folder.path("mine-mended.ron").exists());
    pi.sim.assert_no_faults();

    let entry = run.out.lines().find(|line| line.starts_with("(confirmed: ")).unwrap();
    folder
        .write("seen.ron", format!(r#"Panel(format: 1, name: "Seen", {MONO}, evidence: {{Full: {entry}}})"#));
    assert_has(&folder.succeeds("dump seen.ron").out, &[r#""full": "confirmed""#]);
}

#[test]
fn a_dead_wire_is_named_and_nothing_is_confirmed() {
    for (keys, pin, finding) in
        [(MONO, 13, "never moved"), (RED, 13, "stayed active"), (RED, 6, "Reset | does not respond")]
    {
        let (mut pi, folder) = miswired(keys, "");
        pi.wires.remove(&pin);
        let run = pi.epd(&folder, &format!("bring-up mine.ron {WIRING}")).ends(1, &["help: check"]);
        assert!(run.out.contains(finding) && !run.out.contains("confirmed:"), "{}", run.out);
    }
}

#[test]
fn a_card_that_stays_wrong_is_not_confirmed_and_no_file_is_overwritten() {
    let (mut pi, folder) = miswired(MONO, "");
    let mirrored = AS_DRAWN.replace("left", "right");
    for answers in [&AS_DRAWN.replace("white", "black"), "--corner none", &format!("{mirrored} --mended no")]
    {
        let run = pi.epd(&folder, &format!("bring-up mine.ron {WIRING} {answers}")).ends(1, &[]);
        assert!(run.out.contains("| Test card |") && !run.out.contains("confirmed:"), "{}", run.out);
    }
    pi.epd(&folder, &format!("bring-up mine.ron {WIRING} {AS_DRAWN}")).ends(1, &["exists already"]);
    pi.epd(&folder, &format!("bring-up mine.ron {WIRING} -o mine.ron --force"))
        .ends(2, &["a part of the description"]);

    // A second round undoes the first.
    let line = format!(
        "bring-up mine-mended.ron {WIRING} {mirrored} --mended yes -o deep/again.ron --card card.png"
    );
    pi.epd(&folder, &line).ends(0, &[]);
    pi.sim.assert_glass(&folder.picture("card.png"));
}
