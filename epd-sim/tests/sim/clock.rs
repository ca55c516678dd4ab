//! BUSY and delays on the virtual clock.

use std::cell::Cell;

use embassy_futures::{
    join::join,
    select::{Either, select},
};
use embedded_hal::digital::InputPin;
use embedded_hal_async::{delay::DelayNs, digital::Wait, spi::SpiDevice};
use epd_sim::{BusError, Simulator, block_on};

use crate::support::*;

/// A chip whose BUSY is low for the next 15 s.
fn refreshing() -> Simulator {
    let sim = tiny("uc8151", MONO);
    sim.set_busy_limit(ms(0));
    send(&sim, &format!("00:1f 04 13:{ONES}"));
    sim.set_busy_limit(ms(99_000));
    send(&sim, "12");
    sim
}

#[test]
fn busy_has_the_chips_level_for_the_worst_case() {
    for (controller, command, active_high, time) in
        [("uc8151", "04", false, 100), ("ssd1680", "12", true, 10)]
    {
        let sim = tiny(controller, MONO);
        send(&sim, command);
        sim.advance(ms(time - 1));
        assert_eq!((sim.busy().is_high(), sim.is_busy()), (Ok(active_high), true));
        sim.advance(ms(1));
        assert_eq!((sim.busy().is_high(), sim.is_busy()), (Ok(!active_high), false));
    }
}

#[test]
fn a_refresh_lasts_as_long_as_that_of_the_mode_it_is_like() {
    let fast = r#"Fast: (refresh: "2 s", init: [Run("init"), Send(0x30, [0x3A]), Send(0x82, [0x08])])"#;
    for (settings, time) in
        [("", 15_000), ("30:3a 82:08", 2_000), ("30:3a 82:08 60:11", 2_000), ("30:3c", 15_000)]
    {
        let sim = tiny("uc8151", &format!("{MONO}, modes: {{{fast}}}"));
        assert_eq!(play(&sim, &format!("{UC_MONO} {settings} 13:{ONES} {UC_REFRESH}")), []);
        assert_eq!(sim.now(), ms(100 + time + 100), "{settings}");
    }
}

#[test]
fn a_command_whose_parameter_chooses_no_work_raises_no_busy() {
    let sim = tiny("ssd1680", MONO);
    send(&sim, "10:00");
    assert!(!sim.is_busy());
    send(&sim, "22:80 20");
    assert!(sim.is_busy());
}

#[test]
fn a_poll_with_no_delay_ends() {
    let sim = refreshing();
    let looks = std::iter::repeat_with(|| sim.busy().is_low().unwrap()).take_while(|busy| *busy).count();
    assert!(looks < 2_000 && (ms(15_000)..=ms(15_010)).contains(&sim.now()), "{looks} {:?}", sim.now());
}

#[test]
fn the_earlier_of_an_edge_and_a_timeout_wins_in_either_order() {
    for (timeout, edge_wins) in [(14_999, false), (15_001, true)] {
        let end = ms(u64::from(timeout).min(15_000));
        let sim = refreshing();
        let outcome = block_on(select(sim.busy().wait_for_high(), sim.delay().delay_ms(timeout)));
        assert_eq!((matches!(outcome, Either::First(Ok(()))), sim.now()), (edge_wins, end));

        let sim = refreshing();
        let outcome =
            embassy_futures::block_on(select(sim.delay().delay_ms(timeout), sim.busy().wait_for_high()));
        assert_eq!((matches!(outcome, Either::Second(Ok(()))), sim.now()), (edge_wins, end));
    }
}

#[test]
fn other_tasks_run_during_a_wait() {
    let (sim, ticks) = (refreshing(), Cell::new(0));
    let ticker = async {
        loop {
            sim.delay().delay_ms(400).await;
            ticks.set(ticks.get() + 1);
        }
    };
    block_on(select(ticker, sim.busy().wait_for_rising_edge()));
    assert_eq!((ticks.get(), sim.now()), (37, ms(15_000)));
}

#[test]
fn delays_side_by_side_share_their_time() {
    let sim = tiny("uc8151", MONO);
    block_on(join(sim.delay().delay_ms(30), sim.delay().delay_ms(20)));
    assert_eq!(sim.now(), ms(30));
}

#[test]
fn a_timeout_around_bus_work_does_not_fire_early_or_linger() {
    let sim = tiny("uc8151", MONO);
    let work = async {
        for _ in 0..50 {
            sim.spi().write(&[0x71]).await.unwrap();
        }
    };
    assert!(matches!(block_on(select(sim.delay().delay_ms(5), work)), Either::Second(())));
    assert_eq!(sim.now(), ms(0));
    block_on(sim.delay().delay_ms(8));
    assert_eq!(sim.now(), ms(8));
}

#[test]
fn a_transfer_that_is_dropped_sends_nothing() {
    let sim = tiny("uc8151", MONO);
    block_on(select(sim.spi().write(&[0x04]), async {}));
    assert!(!sim.is_high_voltage_on());
}

#[test]
fn a_wait_that_cannot_end_is_an_error_and_not_a_hang() {
    let sim = tiny("uc8151", MONO);
    sim.set_busy_stuck(true);
    assert_eq!(block_on(sim.busy().wait_for_high()), Err(BusError::EndlessWait));
    let polls = std::iter::repeat_with(|| {
        sim.advance(ms(1_000));
        sim.busy().is_low()
    });
    assert_eq!(polls.take(4_000).find(|low| *low != Ok(true)), Some(Err(BusError::EndlessWait)));
    sim.set_busy_stuck(false);
    assert_eq!(block_on(sim.busy().wait_for_high()), Ok(()));
}
