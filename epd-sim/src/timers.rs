//! The deadlines that futures wait for on the virtual clock.

use std::time::Duration;

#[derive(Default)]
pub(crate) struct Timers {
    pub deadlines: Vec<Duration>,
    /// Changes whenever something happens.
    pub activity: u64,
}

impl Timers {
    pub fn stir(&mut self) {
        self.activity += 1;
    }
}
