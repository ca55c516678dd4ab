//! How the host waits after each thing that keeps the chip busy.

use std::{collections::BTreeMap, time::Duration};

use epd_codegen::model::{Aspect, Chip, Effect, Quantity, Response, Subject};

use super::difference::{Difference, Side};

/// Drivers and slow hosts add pauses of this length out of habit.
const HABIT: Duration = Duration::from_millis(25);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cause {
    Reset,
    SoftReset,
    PowerOn,
    Command(u8),
    Refresh,
    PowerOff,
    /// A command that leaves the chip idle.
    Nothing,
}

impl Cause {
    pub fn of(opcode: u8, response: &Response) -> Self {
        let by_effect = [
            (Effect::Refresh, Self::Refresh),
            (Effect::SoftReset, Self::SoftReset),
            (Effect::PowerOff, Self::PowerOff),
            (Effect::PowerOn, Self::PowerOn),
        ];
        (by_effect.into_iter().find_map(|(effect, cause)| response.does(effect).then_some(cause)))
            .or(response.raises_busy.then_some(Self::Command(opcode)))
            .unwrap_or(Self::Nothing)
    }

    fn label(self, chip: &Chip) -> String {
        let after = match self {
            Self::Reset => "the reset".to_owned(),
            Self::SoftReset => "the soft reset".to_owned(),
            Self::PowerOn => "power-on".to_owned(),
            Self::Command(opcode) => chip.name_of(opcode),
            Self::Refresh => "the refresh".to_owned(),
            Self::PowerOff => "power-off".to_owned(),
            Self::Nothing => return "longest other pause".to_owned(),
        };
        format!("wait after {after}")
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Wait {
    line: usize,
    on_busy: bool,
    /// The fixed delay. One before a look at BUSY counts only after a reset, whose end BUSY may not show.
    delay: Duration,
    /// The chip was sure to be idle at the end of it.
    is_enough: bool,
}

impl Wait {
    fn side(self) -> Side {
        let delay = Quantity::from(self.delay);
        let value = match (self.on_busy, self.delay.is_zero()) {
            (true, true) => "BUSY".to_owned(),
            (true, false) => format!("BUSY and {delay}"),
            (false, true) => "none".to_owned(),
            (false, false) if self.is_enough => delay.to_string(),
            (false, false) => format!("{delay}, which may be too short"),
        };
        Side::new(value, self.line)
    }
}

/// For each cause the shortest wait, since that is the one that fails. For `Nothing`, the longest.
#[derive(Debug, Default)]
pub(super) struct Waits {
    by_cause: BTreeMap<Cause, Wait>,
    /// With the least time that it must last.
    open: Option<(Cause, Wait, Duration)>,
}

impl Waits {
    pub fn begin(&mut self, cause: Cause, line: usize, least: Duration) {
        self.open = Some((cause, Wait { line, ..Wait::default() }, least));
    }

    pub fn on_busy(&mut self) {
        match &mut self.open {
            None | Some((Cause::Nothing, ..)) => {}
            Some((Cause::Reset, wait, _)) => wait.on_busy = true,
            Some((_, wait, _)) if wait.on_busy => {}
            Some((_, wait, _)) => *wait = Wait { on_busy: true, delay: Duration::ZERO, ..*wait },
        }
    }

    pub fn delay(&mut self, time: Duration) {
        if let Some((_, wait, _)) = &mut self.open {
            wait.delay = wait.delay.saturating_add(time);
        }
    }

    /// The host goes on, whether or not the chip `is_busy`.
    pub fn end(&mut self, is_busy: bool) {
        let Some((cause, mut wait, least)) = self.open.take() else { return };
        wait.is_enough = cause == Cause::Nothing || (!is_busy && (wait.on_busy || wait.delay >= least));
        let kept = self.by_cause.entry(cause).or_insert(wait);
        let replaces = match cause {
            Cause::Nothing => wait.delay > kept.delay,
            _ => (wait.is_enough, wait.delay) < (kept.is_enough, kept.delay),
        };
        if replaces {
            *kept = wait;
        }
    }
}

pub(super) fn compare(chip: &Chip, waits: [&Waits; 2], sees_delays: bool) -> Vec<Difference> {
    let differ = |cause: Cause, [first, second]: [Wait; 2]| {
        let (shorter, longer) = (first.delay.min(second.delay), first.delay.max(second.delay));
        // A delay that stands in for BUSY is as long as the worst case, and cannot be compared with it.
        let are_alike = first.on_busy == second.on_busy || cause == Cause::Reset;
        first.is_enough != second.is_enough
            || (sees_delays && are_alike && longer - shorter > HABIT && longer / 2 >= shorter)
    };
    let [first, second] = waits.map(|waits| &waits.by_cause);
    let pairs = first.iter().filter_map(|(cause, wait)| Some((*cause, [*wait, *second.get(cause)?])));
    pairs
        .filter(|(cause, waits)| differ(*cause, *waits))
        .map(|(cause, waits)| {
            let label = cause.label(chip);
            Difference::new(Subject::Aspect(Aspect::Waits), label, waits.map(Wait::side))
        })
        .collect()
}
