//! Resets, sleep and supply.

use embedded_hal::{
    delay::DelayNs,
    digital::{InputPin, OutputPin, StatefulOutputPin},
};
use epd_sim::{FaultKind::*, Picture, Ram, Simulator};

use crate::support::*;

fn pulse_reset(sim: &Simulator, milliseconds: u32) {
    sim.reset().set_low().unwrap();
    sim.delay().delay_ms(milliseconds);
    sim.reset().set_high().unwrap();
    sim.delay().delay_ms(10);
}

#[test]
fn resets_restore_the_registers_and_keep_the_ram() {
    for (controller, words, opcode, reset_value) in [
        ("ssd1680", "24:7f 11:01 12 busy", 0x11, 0x03),
        ("ssd1680", "24:7f 11:01 10:01 reset", 0x11, 0x03),
        ("uc8151", "10:7fffffffffff 50:77 00:0e", 0x50, 0xd7),
        ("uc8151", "10:7fffffffffff 50:77 04 busy reset", 0x50, 0xd7),
    ] {
        let sim = tiny(controller, MONO);
        assert_eq!(play(&sim, words), [], "{words}");
        assert_eq!(
            (sim.register(opcode), sim.ram(Ram::First)[0][0]),
            (vec![reset_value], Some(0x7f)),
            "{words}"
        );
        assert!(!sim.is_asleep() && !sim.is_high_voltage_on());
    }
}

#[test]
fn some_chips_keep_their_registers_over_a_reset_while_awake() {
    for (keeps, entry_mode) in [("true", 0x01), ("false", 0x03)] {
        let sim = tiny("ssd1680", &format!(r#"{MONO}, signals: {{ResetKeepsRegisters: "{keeps}"}}"#));
        assert_eq!(play(&sim, "11:01 22:c0 20 busy reset"), []);
        assert_eq!(sim.register(0x11), [entry_mode]);
    }
}

#[test]
fn one_sleep_keeps_the_ram_and_the_other_loses_it() {
    let words = |mode| format!("{SSD_SETUP} 24: {IMAGE} 10:{mode} reset busy {SSD_SETUP} {SSD_REFRESH}");
    assert_shows(&tiny("ssd1680", MONO), &words("01"), PICTURE);
    assert_eq!(play(&tiny("ssd1680", MONO), &words("03")), [UnwrittenRam]);
}

#[test]
fn only_a_hardware_reset_ends_deep_sleep_and_its_busy() {
    let sim = tiny("ssd1680", MONO);
    send(&sim, "10:01 9999ms 12 11:01");
    assert!(sim.is_asleep() && sim.busy().is_high().unwrap());
    assert_eq!((kinds(&sim.faults()), sim.register(0x11)), (vec![WhileAsleep], vec![0x03]));
    pulse_reset(&sim, 1);
    assert!(!sim.is_asleep() && sim.busy().is_low().unwrap());
}

#[test]
fn deep_sleep_needs_its_check_code() {
    for (words, asleep) in [("07", false), ("07:a4", false), ("07:a5", true)] {
        let sim = tiny("uc8151", MONO);
        play(&sim, words);
        assert_eq!(sim.is_asleep(), asleep, "{words}");
    }
}

#[test]
fn a_reset_during_a_refresh_leaves_noise() {
    let sim = tiny("uc8151", MONO);
    assert_eq!(play(&sim, &format!("{UC_MONO} 13: {IMAGE} 12 14999ms reset")), [RefreshCut]);
    assert_ne!(sim.glass(), Picture::from_rows(&PICTURE).unwrap());
    assert_shows(&sim, &format!("busy {UC_MONO} 12 15000ms reset"), PICTURE);
}

#[test]
fn commands_are_lost_while_reset_is_low() {
    let sim = tiny("uc8151", MONO);
    sim.reset().set_low().unwrap();
    send(&sim, "04");
    assert_eq!((kinds(&sim.finish()), sim.is_high_voltage_on()), (vec![Stray], false));
}

#[test]
fn a_long_reset_cuts_the_supply_of_some_boards() {
    let sim = tiny("uc8151", MONO);
    sim.cut_supply_on_reset_over(ms(4));
    send(&sim, &format!("10:{ONES}"));
    pulse_reset(&sim, 4);
    assert_eq!(sim.ram(Ram::First)[0][0], Some(0xff));
    pulse_reset(&sim, 5);
    send(&sim, "04");
    assert_eq!((kinds(&sim.take_faults()), sim.ram(Ram::First)[0][0]), (vec![NoSupply], None));
    pulse_reset(&sim, 2);
    send(&sim, "04");
    assert!(sim.is_high_voltage_on());
}

#[test]
fn the_power_enable_pin_switches_the_supply() {
    let sim = tiny("uc8151", MONO);
    let mut enable = sim.power_enable();
    pulse_reset(&sim, 1);
    send(&sim, "04");
    assert_eq!(kinds(&sim.take_faults()), [NoSupply]);
    enable.set_high().unwrap();
    send(&sim, &format!("10:{ONES} 04"));
    enable.set_low().unwrap();
    assert_eq!((kinds(&sim.finish()), sim.ram(Ram::First)[0][0]), (vec![PowerLeftOn], None));
}

#[test]
fn a_chip_that_sleeps_in_reset_is_left_there_and_wakes_for_the_next_update() {
    let sim = tiny("uc8151", &format!("{MONO}, sleeps_in_reset: true, sleep: []"));
    for rows in [PICTURE, [PICTURE[2], PICTURE[0], PICTURE[1]]] {
        show(&sim, rows);
        assert!(sim.reset().is_set_low().unwrap() && sim.is_asleep());
    }
    let sim = tiny("uc8151", MONO);
    show(&sim, PICTURE);
    assert!(sim.reset().is_set_high().unwrap());
}
