//! What only the async driver has.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::pin;
use std::task::Poll;

use embedded_hal::digital::{ErrorType, OutputPin, StatefulOutputPin};
use embedded_hal_async::delay::DelayNs;
use embedded_hal_bus::spi::ExclusiveDevice;
use epd_runtime::bus::{ReadableSpi4, Spi4};
use epd_runtime::frame::Picture;
use epd_runtime::mode::{Full, Partial};
use epd_runtime::screen::{AsyncScreen, Update};
use epd_runtime::{AsyncDriver, NoPin, Overrides};
use epd_sim::{BusError, FaultKind, Simulator, block_on};
use test_driver::{gdew029z10, quirky, tiny_ssd, tiny_uc, tiny_uc_red};

use crate::scene::{Scene, rect};
use crate::wires::{Simulated, ms, spi4};

/// Polls a future this often and drops it. Returns whether it ended before that.
fn ends_within(polls: usize, future: impl Future) -> bool {
    let (mut future, mut left) = (pin!(future), polls);
    block_on(poll_fn(|context| {
        let Some(fewer) = left.checked_sub(1) else { return Poll::Ready(false) };
        left = fewer;
        future.as_mut().poll(context).map(|_| true)
    }))
}

/// Drops an update at each point where it waits, and then does it again. A macro, as the drivers differ in
/// type.
macro_rules! drop_at_each_await {
    ($panel:ty, |$sim:ident| $driver:expr) => {
        for (polls, sleep_first) in (0..).flat_map(|polls| [(polls, false), (polls, true)]) {
            let ($sim, mut scene) = (<$panel>::simulator(), Scene::random(1));
            let mut epd = $driver.with_partial_updates();
            block_on(epd.update(Full, &scene.frame)).unwrap();
            let area = scene.change(rect(3, 3, 14, 9));
            let ended = ends_within(polls, async {
                epd.update(Partial.within(area), &scene.frame).await.unwrap();
                epd.show(&scene.frame).await.unwrap();
            });
            if sleep_first {
                block_on(epd.sleep()).unwrap();
                assert!(!$sim.is_high_voltage_on(), "after {polls} polls");
            }
            block_on(epd.update(Partial.within(area), &scene.frame)).unwrap();
            assert_eq!($sim.glass().difference(&scene.expected), None, "after {polls} polls");
            assert_only_a_command_was_cut(&$sim, polls);
            if ended {
                assert!(polls > 50);
                break;
            }
        }
    };
}

/// In particular, no refresh was.
fn assert_only_a_command_was_cut(sim: &Simulator, polls: usize) {
    let faults = sim.finish();
    let cut = [FaultKind::ParameterCount, FaultKind::TooFewPixels];
    assert!(faults.iter().all(|fault| cut.contains(&fault.kind())), "after {polls} polls: {faults:#?}");
}

#[test]
fn the_driver_recovers_from_a_future_dropped_anywhere() {
    drop_at_each_await!(tiny_ssd::Panel, |sim| tiny_ssd::AsyncDriver::new(
        spi4(&sim),
        sim.busy(),
        sim.reset(),
        sim.delay()
    ));
    drop_at_each_await!(tiny_ssd::Panel, |sim| tiny_ssd::AsyncDriver::new(
        spi4(&sim),
        NoPin,
        NoPin,
        sim.delay()
    ));
    drop_at_each_await!(tiny_uc::Panel, |sim| tiny_uc::AsyncDriver::new(
        spi4(&sim),
        sim.busy(),
        sim.reset(),
        sim.delay()
    ));
    drop_at_each_await!(tiny_uc_red::Panel, |sim| {
        let bus = ReadableSpi4::new(sim.bus(), sim.cs(), sim.dc());
        tiny_uc_red::AsyncDriver::new(bus, sim.busy(), NoPin, sim.delay())
    });
}

/// A D/C pin that may move only while CS is high, so that each command starts with an edge of CS.
struct BetweenTransactions(Simulator);

impl ErrorType for BetweenTransactions {
    type Error = BusError;
}

impl OutputPin for BetweenTransactions {
    fn set_low(&mut self) -> Result<(), BusError> {
        assert!(self.0.cs().is_set_high()?);
        self.0.dc().set_low()
    }

    fn set_high(&mut self) -> Result<(), BusError> {
        assert!(self.0.cs().is_set_high()?);
        self.0.dc().set_high()
    }
}

/// A dropped transaction of `ExclusiveDevice` leaves CS low and the bus unflushed.
#[test]
fn after_a_write_is_dropped_the_bus_is_flushed_and_cs_rises_before_d_c_moves() {
    drop_at_each_await!(quirky::Panel, |sim| {
        sim.require_flush();
        let device = ExclusiveDevice::new(sim.bus(), sim.cs(), sim.delay()).unwrap();
        let bus = Spi4::new(device, BetweenTransactions(sim.clone()));
        quirky::AsyncDriver::new(bus, sim.busy(), sim.reset(), sim.delay())
    });
    drop_at_each_await!(tiny_uc_red::Panel, |sim| {
        sim.require_flush();
        let bus = ReadableSpi4::new(sim.bus(), sim.cs(), BetweenTransactions(sim.clone()));
        tiny_uc_red::AsyncDriver::new(bus, sim.busy(), sim.reset(), sim.delay())
    });
}

#[test]
fn other_tasks_run_while_the_driver_waits_on_the_edge() {
    let (sim, scene) = (gdew029z10::Panel::slow(), Scene::random(2));
    sim.set_busy_limit(ms(15_000));
    let mut epd =
        AsyncDriver::<gdew029z10::Panel, _, _, _, _>::new(spi4(&sim), sim.busy(), sim.reset(), sim.delay());
    let seconds = Cell::new(0);
    let mut clock = pin!(async {
        loop {
            sim.delay().delay_ms(1_000).await;
            seconds.set(seconds.get() + 1);
        }
    });
    let mut show = pin!(epd.show(&scene.frame));
    block_on(poll_fn(|context| {
        let _: Poll<()> = clock.as_mut().poll(context);
        show.as_mut().poll(context)
    }))
    .unwrap();
    assert!((15..=16).contains(&seconds.get()), "{seconds:?}");
    assert!(sim.counts().operations < 100, "no polling: {:?}", sim.counts());
    scene.assert_shown(&sim);
}

#[test]
fn its_futures_can_move_between_threads() {
    let (sim, scene) = (tiny_ssd::Panel::simulator(), Scene::random(3));
    let bus = ReadableSpi4::new(sim.bus(), sim.cs(), sim.dc());
    let epd = tiny_ssd::AsyncDriver::new(bus, sim.busy(), sim.reset(), sim.delay());
    let mut epd = epd.with_partial_updates().with_overrides(tiny_ssd::Border::STOCK);
    let task = async {
        epd.restore(&scene.frame).await?;
        epd.wake(Full).await?;
        epd.send(tiny_ssd::Border::STOCK).await?;
        epd.read::<tiny_ssd::ReadStatus>().await?;
        epd.show(&scene.frame).await?;
        epd.update(Partial, &scene.frame).await?;
        let mut screen = epd.with_frame(scene.frame.clone());
        screen.update(Update::Partial).await?;
        screen.sleep().await
    };
    std::thread::scope(|scope| scope.spawn(|| block_on(task)).join().unwrap()).unwrap();
    scene.assert_shown(&sim);
}

#[test]
fn its_futures_are_send_for_any_panel_and_with_borrowed_parts() {
    fn sendable<F: Future + Send>(future: F) -> F {
        future
    }

    async fn update<P, O>(sim: &Simulator, overrides: O, picture: impl Picture<P::Layout> + Send)
    where
        P: epd_runtime::Panel,
        O: Overrides<P> + Send + Sync,
    {
        let (mut spi, mut dc, mut busy, mut delay) = (sim.spi(), sim.dc(), sim.busy(), sim.delay());
        let epd = AsyncDriver::<P, _, _, _, _>::new(
            Spi4::new(&mut spi, &mut dc),
            &mut busy,
            sim.reset(),
            &mut delay,
        );
        let mut epd = epd.with_overrides(overrides);
        sendable(async { epd.update(Full, picture).await }).await.unwrap();
    }

    let (sim, scene) = (tiny_ssd::Panel::simulator(), Scene::random(4));
    block_on(update::<tiny_ssd::Panel, _>(&sim, tiny_ssd::Border::STOCK, &scene.frame));
    scene.assert_shown(&sim);
}
