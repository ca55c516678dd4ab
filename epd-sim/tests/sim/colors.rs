//! From RAM bits to colours.

use epd_sim::{FaultKind::*, Picture, Ram, Simulator};

use crate::support::*;

/// The four pairs of bits, two pixels each: first RAM 0011, second RAM 0101.
const FIRST: &str = "0f0f0f0f0f0f";
const SECOND: &str = "333333333333";
const DIFFERENTIAL: &str = "22:ff 20 busy";

fn assert_columns(sim: &Simulator, words: &str, pairs: &str) {
    assert_shows(sim, words, [pairs.repeat(2).as_str(); 3]);
}

#[test]
fn the_data_polarity_bits_choose_the_colours() {
    for (cdi, pairs) in [("47", "..rr##rr"), ("57", "##rr..rr"), ("67", "rr..rr##"), ("77", "rr##rr..")] {
        let words = format!("{UC_RED} 50:{cdi} 10:{FIRST} 13:{SECOND} {UC_REFRESH}");
        assert_columns(&tiny("uc8151", RED), &words, pairs);
    }
}

#[test]
fn ram_options_invert_or_bypass_each_ram() {
    for (options, pairs) in
        [("00", "##rr..rr"), ("08", "..rr##rr"), ("80", "rr##rr.."), ("04", "##rr##rr"), ("40", "####....")]
    {
        let words = format!("{SSD_SETUP} 21:{options}00 24:{FIRST} 26:{SECOND} {SSD_REFRESH}");
        assert_columns(&tiny("ssd1680", RED), &words, pairs);
    }
}

#[test]
fn a_description_with_the_wrong_polarity_does_not_bend_the_chip() {
    let update = r#"update: [Write("Dtm1", [Black]), Write("Dtm2", [Red]), Send("Drf"), WaitBusy]"#;
    let sim = tiny("uc8151", &format!("colors: [Black, White, Red], {update}"));
    assert_columns(&sim, &format!("{UC_RED} 10:{FIRST} 13:{SECOND} {UC_REFRESH}"), "rr##rr..");
}

#[test]
fn the_third_colour_is_the_panels() {
    let sim = tiny("uc8151", "colors: [Black, White, Yellow]");
    assert_columns(&sim, &format!("{UC_RED} 10:{FIRST} 13:{SECOND} {UC_REFRESH}"), "yy##yy..");
}

#[test]
fn a_differential_refresh_drives_only_what_differs_from_the_old_ram() {
    let sim = tiny("ssd1680", MONO);
    assert_columns(&sim, &format!("{SSD_SETUP} 24:{FIRST} 26:{FIRST} {SSD_REFRESH}"), "####....");
    assert_columns(&sim, &format!("24:{SECOND} {DIFFERENTIAL}"), "##..##..");
    // The old RAM still holds the first picture, so going back to it drives nothing.
    assert_columns(&sim, &format!("24:{FIRST} {DIFFERENTIAL}"), "##..##..");
    let seen: Vec<_> = sim.refreshes().iter().map(|it| (it.is_differential(), it.stale_pixels())).collect();
    assert_eq!(seen, [(false, 0), (true, 0), (true, 24)]);
}

#[test]
fn ping_pong_keeps_the_old_ram_right() {
    let sim = tiny("ssd1680", MONO);
    let start = format!("{SSD_SETUP} 37:00000000004000000000 24:{FIRST} 26:{FIRST} {SSD_REFRESH}");
    assert_columns(&sim, &format!("{start} 24:{SECOND} {DIFFERENTIAL}"), "##..##..");
    assert_eq!(sim.ram(Ram::Second)[2][1], Some(0x33));
    assert_columns(&sim, &format!("24:{FIRST} {DIFFERENTIAL}"), "####....");
}

#[test]
fn a_first_refresh_that_is_differential_relies_on_the_glass() {
    let words = format!("{SSD_SETUP} 26:{ONES} 24: {IMAGE} 22:ff 20");
    let picture = Picture::from_rows(&PICTURE).unwrap();

    let live = tiny("ssd1680", MONO);
    send(&live, &words);
    assert_eq!(kinds(&live.finish()), [UnknownGlass]);
    assert_ne!(live.glass(), picture);

    let replayed = tiny("ssd1680", MONO);
    assert_eq!(play(&replayed, &words), [UnknownGlass]);
    replayed.assert_glass(&picture);

    let all_driven = format!("{SSD_SETUP} 26:8000c001e003 24: {IMAGE} {DIFFERENTIAL}");
    assert_shows(&tiny("ssd1680", MONO), &all_driven, PICTURE);

    let prepared = tiny("ssd1680", MONO);
    prepared.set_glass(&Picture::new(99, 99, epd_sim::Color::White));
    assert_shows(&prepared, &words, PICTURE);
}

#[test]
fn packed_pixels_have_the_declared_codes() {
    let write = r#"Write("Dtm1", {Black: 0, White: 3, Red: 4})"#;
    let sim =
        tiny("uc8159", &format!(r#"{RED}, update: [{write}, Send("Pon"), WaitBusy, Send("Drf"), WaitBusy]"#));
    assert_columns(&sim, &format!("04 busy 10:{} {UC_REFRESH}", "03344300".repeat(6)), "#..rr.##");
    assert_eq!(play(&sim, &format!("04 busy 10:{} {UC_REFRESH}", "0f".repeat(24))), [IllegalValue]);
}

#[test]
fn greys_follow_the_declared_planes_once_asked_for() {
    let writes = r#"Write("Dtm2", [Black, DarkGray]), Write("Dtm1", [White, DarkGray])"#;
    let sim =
        tiny("uc8151", &format!(r#"{MONO}, modes: {{Gray4: (update: [{writes}, Send("Drf"), WaitBusy])}}"#));
    let words = format!("{UC_MONO} 10:{FIRST} 13:{SECOND} {UC_REFRESH}");
    assert_columns(&sim, &words, "##..##..");
    sim.set_gray4(true);
    assert_columns(&sim, &words, "--##..++");
}

#[test]
fn a_full_refresh_before_the_greys_keeps_its_colours() {
    let update =
        r#"[Write("Dtm1", [White, DarkGray]), Write("Dtm2", [White, LightGray]), Send("Drf"), WaitBusy]"#;
    let init = r#"[Reset, Send(0x00, [0x1F]), Send(0x50, [0x97]), Send("Pon"), WaitBusy]"#;
    let gray4 = format!(r#"Gray4: (init: [Run("init"), Send(0x30, [0x3A])], update: {update})"#);
    let sim = tiny("uc8151", &format!("{MONO}, init: {init}, modes: {{{gray4}}}"));
    sim.set_gray4(true);
    assert_columns(&sim, &format!("00:1f 50:97 04 busy 13:{SECOND} {UC_REFRESH}"), "##..##..");
    assert_columns(&sim, &format!("30:3a 04 busy 10:{FIRST} {UC_REFRESH}"), "##--++..");
}
