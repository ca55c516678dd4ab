//! Shows the card in each mode, and learns from the wires whether they answer and how long that takes.

use std::time::{Duration, Instant};

use epd_codegen::model::{Board, Mode, ModeKind, Panel};
use epd_dynamic::{Error, engine::Request, linux::Activity};

use super::{card, report::Report};
use crate::{
    failure::Failure,
    glass::{Glass, seconds, signals},
    output,
};

/// What the wires did in one run from reset to sleep.
#[derive(Default)]
struct Observed {
    /// BUSY was active between a reset's fall and the next command.
    has_answered_reset: bool,
    is_after_reset: bool,
    busy_since: Option<Instant>,
    /// The longest that BUSY was active in the update that is under way, and in the last whole one.
    longest: Duration,
    refresh: Duration,
}

impl Observed {
    fn note(&mut self, activity: Activity<'_>) {
        match activity {
            Activity::Reset { is_low: true } => self.is_after_reset = true,
            Activity::Command(_) => self.is_after_reset = false,
            Activity::Look { is_busy: true } => {
                self.has_answered_reset |= self.is_after_reset;
                self.longest = self.longest.max(self.busy_since.get_or_insert_with(Instant::now).elapsed());
            }
            Activity::Look { is_busy: false } => self.busy_since = None,
            Activity::Updated => self.refresh = std::mem::take(&mut self.longest),
            _ => {}
        }
    }
}

pub fn show_card(glass: &mut Glass, panel: &Panel) -> Result<(), Error> {
    show(glass, panel, panel.full()).map(drop)
}

fn show(glass: &mut Glass, panel: &Panel, mode: &Mode) -> Result<Observed, Error> {
    output::message(format!("showing the card in the mode `{}`", mode.kind.name()));
    let over = mode.kind.is_partial().then(|| card::draw(panel, panel.full()));
    let request = Request { mode: mode.kind, picture: &card::draw(panel, mode), over: over.as_deref() };
    let mut observed = Observed::default();
    glass.show(request, &mut |activity| observed.note(activity))?;
    Ok(observed)
}

/// It ends with the card of a full refresh on the glass.
pub fn each_mode(
    glass: &mut Glass,
    panel: &Panel,
    board: &Board,
    report: &mut Report,
) -> Result<(), Failure> {
    let first = show(glass, panel, panel.full()).map_err(|error| report.failed("Full refresh", error))?;
    let has_busy = !board.busy.is_empty();
    report.add("BUSY", if has_busy { "responds" } else { "not wired, so nothing is timed" });

    // Only a reset, or the supply, ends the deep sleep that the panel is now in.
    let must_wake = has_busy && !first.has_answered_reset && !board.reset.is_empty() && board.power.is_none();
    let woken = must_wake.then(|| show_card(glass, panel)).transpose();
    if woken.is_err() && !signals::is_stopping() {
        report.add("Reset", "does not respond");
        return Err(Failure::input(
            "the panel worked once, and did not wake from its sleep\n  = help: check the RST wire, and switch the panel off and on",
        ));
    }
    let reset = match woken? {
        _ if board.reset.is_empty() => "not wired",
        _ if first.has_answered_reset => "responds: BUSY answers the pulse",
        Some(()) => "responds: the panel wakes from deep sleep",
        None => "not confirmed: BUSY does not answer the pulse, which some chips never do",
    };
    report.add("Reset", reset);

    let mut timed = |mode: &Mode, observed: Result<Observed, Error>| {
        let label = format!("Mode {}", mode.kind.name());
        let (took, worst) =
            (observed.map_err(|error| report.failed(&label, error))?.refresh, mode.refresh.worst);
        let verdict = if took > worst { "; raise its `refresh`" } else { "" };
        let time = format!("BUSY for {}, of the {} allowed{verdict}", seconds(took), seconds(worst));
        report.add(&label, if has_busy { &time } else { "ran" });
        Ok::<(), Failure>(())
    };
    timed(panel.full(), Ok(first))?;
    let others: Vec<&Mode> =
        panel.modes.iter().filter(|it| it.kind != ModeKind::Full && !it.needs_waveform()).collect();
    // A mode that the glass lacks must not keep its owner from fixing the picture.
    let failures: Vec<Failure> = (others.iter().take_while(|_| !signals::is_stopping()))
        .filter_map(|mode| timed(mode, show(glass, panel, mode)).err())
        .collect();
    if let Err(failure) = Failure::all(failures) {
        output::report(failure);
    }
    if !others.is_empty() {
        show_card(glass, panel)?;
    }
    Ok(())
}
