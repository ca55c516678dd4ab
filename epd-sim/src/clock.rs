//! Lets futures share the virtual clock, under any executor.
//!
//! A waiting future always asks to be polled again. Once it has been polled a few times with nothing
//! happening on the board in between, every task is taken to be waiting, and the clock jumps to the next
//! deadline or BUSY edge.

use std::{
    future::{Future, poll_fn},
    pin::pin,
    task::{Context, Poll, Waker},
    time::Duration,
};

use crate::{
    BusError,
    board::{Board, Shared},
};

/// Polls with nothing happening, before the clock jumps.
const QUIET_POLLS: u32 = 3;
/// Polls with nothing happening and nothing to jump to, before a wait is found to be endless.
const HOPELESS_POLLS: u32 = 100_000;

/// Runs a future to its end on this thread. It suits futures that wait on a [`Simulator`](crate::Simulator).
pub fn block_on<F: Future>(future: F) -> F::Output {
    let mut future = pin!(future);
    let mut context = Context::from_waker(Waker::noop());
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut context) {
            return output;
        }
    }
}

/// A deadline that the clock will not jump past, for as long as this lives.
struct Timer<'a> {
    board: &'a Shared,
    deadline: Duration,
}

impl Drop for Timer<'_> {
    fn drop(&mut self) {
        let deadlines = &mut self.board.lock().timers.deadlines;
        if let Some(index) = deadlines.iter().position(|deadline| *deadline == self.deadline) {
            deadlines.swap_remove(index);
        }
    }
}

pub(crate) async fn sleep(shared: &Shared, time: Duration) {
    let time = shared.lock().in_ticks(time);
    let timer = {
        let mut board = shared.lock();
        board.tiles.settle();
        let deadline = board.tiles.now().saturating_add(time);
        board.timers.deadlines.push(deadline);
        board.timers.stir();
        Timer { board: shared, deadline }
    };
    // With a deadline to jump to, the wait cannot be endless.
    let _ = wait_until(shared, |board| board.tiles.now() >= timer.deadline).await;
    shared.lock().record_delay(time);
}

pub(crate) async fn wait_until(shared: &Shared, done: impl Fn(&mut Board) -> bool) -> Result<(), BusError> {
    let (mut seen, mut quiet) = (None, 0);
    poll_fn(|context| {
        let mut board = shared.lock();
        if done(&mut board) {
            board.timers.stir();
            return Poll::Ready(Ok(()));
        }
        quiet =
            if seen.replace(board.timers.activity) == Some(board.timers.activity) { quiet + 1 } else { 0 };
        if quiet >= QUIET_POLLS {
            jump(&mut board);
        }
        drop(board);
        if quiet >= HOPELESS_POLLS {
            return Poll::Ready(Err(BusError::EndlessWait));
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await
}

fn jump(board: &mut Board) {
    let now = board.tiles.now();
    let deadlines = board.timers.deadlines.iter().copied().filter(|deadline| *deadline > now);
    let edges = board.tiles.chips.iter().filter_map(|chip| chip.busy.next_edge(now));
    if let Some(next) = deadlines.chain(edges).min() {
        board.tiles.advance(next - now);
        board.timers.stir();
    }
}

/// Gives other tasks a turn, and the caller a chance to drop the future, as a real transfer does.
pub(crate) async fn yield_once() {
    let mut yielded = false;
    poll_fn(|context| {
        if std::mem::replace(&mut yielded, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}
