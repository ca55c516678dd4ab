//! Ways to make the panel and its board awkward.

use std::time::Duration;

use crate::Simulator;

/// What reads return.
impl Simulator {
    /// Sets what the temperature sensor finds. It starts at 25 °C.
    pub fn set_temperature(&self, celsius: f32) {
        self.configure(|chip| chip.surroundings.celsius = celsius);
    }

    /// Sets whether the chip's low-supply detector trips.
    pub fn set_supply_low(&self, low: bool) {
        self.configure(|chip| chip.surroundings.supply_low = low);
    }

    /// Gives a read command a fixed reply, such as an ID. Dummy bytes still come before it.
    pub fn set_reply(&self, opcode: u8, reply: &[u8]) {
        self.configure(|chip| _ = chip.surroundings.replies.insert(opcode, reply.to_vec()));
    }
}

/// Fault injection.
impl Simulator {
    /// Holds the BUSY pin active, as a broken cable does, or lets it go.
    pub fn set_busy_stuck(&self, stuck: bool) {
        self.configure(|chip| chip.busy.stuck = stuck);
    }

    /// Makes the chip start its work, and BUSY go active, only this long after a command.
    pub fn set_busy_late(&self, time: Duration) {
        self.configure(|chip| chip.busy.late = time);
    }

    /// The same for one command, in place of the description's `busy_start` for it.
    pub fn set_busy_late_after(&self, opcode: u8, time: Duration) {
        self.configure(|chip| _ = chip.busy.late_after.insert(opcode, time));
    }

    /// Leaves the BUSY pin at its idle level whatever the chip does, as a bad contact does, or restores it.
    pub fn set_busy_disconnected(&self, disconnected: bool) {
        self.configure(|chip| chip.busy.disconnected = disconnected);
    }

    /// Makes the BUSY pin show its idle level once, `after` from now and for `length`. A spike of no length
    /// still ends a `Wait`, as one does that is over before the task runs.
    pub fn spike_busy(&self, after: Duration, length: Duration) {
        let start = self.now().saturating_add(after);
        self.configure(|chip| chip.busy.spike = Some(start..start.saturating_add(length)));
    }

    /// Makes each refresh last this long, even past its timeout, as on a cold glass.
    pub fn set_refresh_time(&self, time: Duration) {
        self.configure(|chip| chip.busy.refresh_time = Some(time));
    }

    /// Rounds each delay up to a multiple of `tick`, as an RTOS does.
    pub fn set_delay_tick(&self, tick: Duration) {
        self.board.lock().quirks.delay_tick = tick;
    }

    /// Lets a write on the bare [`bus`](Self::bus) return before its last bit is out, as `SpiBus` allows.
    /// Moving CS or D/C before a `flush` is then a fault.
    pub fn require_flush(&self) {
        self.board.lock().quirks.needs_flush = true;
    }

    /// Ends all work after at most this long, in place of the description's worst case.
    pub fn set_busy_limit(&self, time: Duration) {
        self.configure(|chip| chip.busy.limit = Some(time));
    }

    /// Lets BUSY go idle only when this status command comes, as a description's `busy_poll` does.
    pub fn require_busy_poll(&self, opcode: u8) {
        self.configure(|chip| chip.busy.poll = Some(opcode));
    }

    /// Makes the chip hear only the first byte after CS falls, as a description's `cs_per_byte` does.
    pub fn require_cs_per_byte(&self) {
        self.board.lock().quirks.cs_per_byte = true;
    }

    /// Lets `n` more bus and pin calls succeed, and fails the next one, which then has no effect.
    pub fn fail_operation(&self, n: usize) {
        self.board.lock().quirks.fail_after = Some(n);
    }

    /// Fails any transaction or bus call of more than this many words.
    pub fn limit_transfer(&self, words: usize) {
        self.board.lock().quirks.transfer_limit = Some(words);
    }

    /// Fails the 4-wire writes whose buffer `refuses` holds for. A test of the buffer's address stands in
    /// for DMA that cannot read flash. It must not call the simulator.
    pub fn refuse_transfers(&self, refuses: impl Fn(&[u8]) -> bool + Send + 'static) {
        self.board.lock().quirks.refuses = Some(Box::new(refuses));
    }

    /// Makes a reset pulse longer than this cut the panel's supply. A pulse that is short enough brings
    /// the panel back, without its RAM.
    pub fn cut_supply_on_reset_over(&self, time: Duration) {
        self.board.lock().quirks.longest_reset = Some(time);
    }
}
