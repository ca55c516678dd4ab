//! Every mode of one chip on its glass, resolved and checked.

use super::{coding::Planes, context::Context, mode, reversal, step::Test};
use crate::{
    check::{self, Program, Sequence, Subject},
    diagnostic::Span,
    model::{Color, Mode, ModeKind, Reversal},
    names,
    syntax::Record,
};

pub(super) struct Driven {
    pub modes: Vec<Mode>,
    programs: Vec<Program>,
    pub soft_reset: Sequence,
    pub in_software: Reversal,
}

impl Driven {
    /// Where the caller's temperature makes no difference, the program without it.
    pub fn program(&self, kind: ModeKind, has_temperature: bool) -> Option<&Program> {
        self.programs.iter().rfind(|it| it.kind == kind && (has_temperature || !it.has_temperature))
    }
}

/// `wired` is what `keys` say is in reverse. `colors` is `None` if they have a fault.
pub(super) fn resolve(
    context: Context<'_, '_>,
    (wired, keys): (Reversal, &Record<'_>),
    (colors, colors_at): (Option<&[Color]>, Span),
) -> Option<Driven> {
    let Context { report, chip, definitions, glass, allowed, top, .. } = context;
    let tests = [
        (Test::Mono, colors == Some(&[Color::Black, Color::White])),
        (Test::GatesReversed, wired.rows),
        (Test::SourceOffset, glass.is_some_and(|(glass, _)| glass.first_source > Some(0))),
    ];
    let mut holding: Vec<Test> =
        tests.into_iter().filter_map(|(test, holds)| holds.then_some(test)).collect();
    if wired.columns && reversal::scan_may_turn(Context { holding: &holding, ..context }) {
        holding.push(Test::SourcesReversed);
    }
    let context = Context { holding: &holding, ..context };

    let mut planes = colors.map(|colors| Planes::new(colors.to_vec(), chip.chip.ram.bits));
    let (mut modes, mut programs): (Vec<Option<Mode>>, _) = (Vec::new(), Vec::new());
    for kind in definitions.modes.offered() {
        modes.push(mode::resolve(context, kind, (colors, colors_at), &mut planes, &mut programs));
        // Without the full mode's layout there is nothing to compare the other modes' planes with.
        planes = planes.filter(|_| modes[0].is_some());
    }
    let soft_reset = mode::soft_reset(context)?;
    let in_software =
        programs.first().map(|full| reversal::left_to_the_driver(context, wired, full)).unwrap_or_default();
    if let Some((glass, size_at)) = glass {
        // To the chip, a reversed glass that is sent a reversed picture is a plain one.
        let reversed = [
            (wired.rows && !in_software.rows, "gates_reversed"),
            (wired.columns && !in_software.columns, "sources_reversed"),
        ];
        let subject = Subject {
            chip: &chip.chip,
            glass,
            size_at,
            reversed: reversed.map(|(holds, key)| holds.then(|| keys.span_of(key))),
            in_software,
            colors: colors.unwrap_or_default(),
            programs: &programs,
            soft_reset: &soft_reset,
            allowed,
            top,
            waveform_at: &|name| Some(definitions.waveforms.get(&names::key(name))?.span),
        };
        check::run(report, &subject);
    }
    Some(Driven { modes: modes.into_iter().collect::<Option<_>>()?, programs, soft_reset, in_software })
}
