//! The high voltages are off when the driver returns, and when deep sleep starts.

use crate::{
    check::{
        findings::{Finding, Findings},
        subject::Lint,
        walk::{Event, Path},
    },
    model::Effect,
};

pub fn check(path: &Path<'_>, findings: &mut Findings<'_>) {
    let mut reported = None;
    for (moment, earlier) in path.moments().filter(|(moment, _)| moment.is_sure) {
        let program = moment.call.program;
        let definition = match moment.event {
            Event::Rests if moment.after.is_powered() => program.power_off.at,
            Event::Sleeps if moment.after.is_powered() => program.sleep.at,
            _ if moment.response.sleeps_powered => program.sleep.at,
            _ => continue,
        };
        let on = earlier.iter().rfind(|moment| moment.response.does(Effect::PowerOn)).map(|moment| moment.at);
        let Some(on) = on.filter(|on| reported.replace(*on) != Some(*on)) else { continue };
        let message = "the high voltages are still on when the panel goes to sleep";
        let finding = |at| Finding::new(Lint::PowerLeftOn, at, message, "switch them off in `power_off`");
        // The user's own file has the lowest number, and is the place to fix.
        let finding = match definition {
            Some(definition) if definition.file <= on.file => {
                finding(definition).beside(Some(on), "switched on here")
            }
            _ => finding(on).beside(definition, "this does not switch them off"),
        };
        findings.refuse(moment, finding);
    }
}
