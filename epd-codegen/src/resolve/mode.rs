//! One mode: its sequences expanded and encoded.

use super::{
    coding::Planes,
    context::Context,
    expand, glass,
    message::Encoder,
    resolved::Resolved,
    schedule,
    step::{StepKind, Test, Written},
    timing,
};
use crate::{
    check::{Faulty, Placed, Program, Sequence},
    diagnostic::{Problem, Severity, Span},
    limits,
    model::{Color, Effect, Mode, ModeKind, Pixels, Sequences, Step, Timing},
};

const GRAYS: [Color; 4] = [Color::Black, Color::DarkGray, Color::LightGray, Color::White];

/// Adds the mode's programs to `programs`, as far as they can be followed, even if the mode has a fault.
///
/// `colors` and `planes` are the panel's, and `None` if its colours have a fault. `colors_at` is where a
/// coding that loses one of them is reported.
pub(super) fn resolve(
    panel: Context<'_, '_>,
    kind: ModeKind,
    (colors, colors_at): (Option<&[Color]>, Span),
    planes: &mut Option<Planes>,
    programs: &mut Vec<Program>,
) -> Option<Mode> {
    let (report, modes) = (panel.report, &panel.definitions.modes);
    let at = modes.own_keys(kind).map_or(panel.at, |keys| keys.span);
    let (own, own_at) = match modes.inherited(kind, "colors") {
        Some(node) => (glass::colors(report, node)?, node.span),
        None if modes.lineage(kind).contains(&ModeKind::Gray4) => (GRAYS.to_vec(), at),
        None => return with_planes(Context { mode: kind, at, ..panel }, planes, colors_at, programs),
    };
    let is_panels = |color: &Color| colors.is_some_and(|colors| colors.contains(color));
    let has_own_frame = kind == ModeKind::Gray4 || !own.iter().all(is_panels);
    if has_own_frame && kind.is_partial() {
        let help = "a full refresh may have to stand in for it: list only colours that the panel has";
        return colors
            .and_then(|_| report.fault(own_at, "a partial mode cannot have a frame of its own", help));
    }
    let is_mono = own == [Color::Black, Color::White];
    let holding: Vec<Test> = panel.holding.iter().copied().chain(is_mono.then_some(Test::Mono)).collect();
    let mut planes = match has_own_frame {
        true => Some(Planes::new(own, panel.chip.chip.ram.bits)),
        false => planes.as_ref().map(|planes| planes.for_only(&own)),
    };
    let context = Context { mode: kind, at, has_own_frame, holding: &holding, ..panel };
    with_planes(context, &mut planes, own_at, programs)
}

fn with_planes(
    context: Context<'_, '_>,
    planes: &mut Option<Planes>,
    colors_at: Span,
    programs: &mut Vec<Program>,
) -> Option<Mode> {
    let (Context { report, mode: kind, has_own_frame, .. }, modes) = (context, &context.definitions.modes);
    let refresh = modes.inherited(kind, "refresh").and_then(|node| timing::busy_time(report, node));
    let refresh = refresh.unwrap_or(context.timing.refresh);
    let doc = modes.own_keys(kind).map(|keys| report.prose_at(keys, "doc")).unwrap_or_default();
    let context = Context { timing: &Timing { refresh, ..context.timing.clone() }, ..context };

    programs.push(program(context, planes)?);
    let plain = programs.last_mut()?;
    let sequences = whole(plain)?;
    let coding = report.ok(colors_at, planes.as_mut()?.finish())?;
    plain.coding = Some(coding.clone());

    let warm = program(Context { has_temperature: true, ..context }, planes)?;
    let with_temperature = whole(&warm);
    let differs = with_temperature.as_ref().is_none_or(|with| with.named() != sequences.named());
    if differs {
        programs.push(Program { coding: Some(coding.clone()), ..warm });
    }
    let with_temperature = if differs { Some(with_temperature?) } else { None };
    let mode = Mode {
        kind,
        doc,
        has_own_frame,
        coding,
        refresh,
        sequences,
        with_temperature,
        evidence: Vec::new(),
        confirmations: Vec::new(),
    };
    let (supplied, most) = (mode.supplied_waveforms().len(), limits::SUPPLIED_WAVEFORMS);
    if supplied > most {
        let message =
            format!("this mode takes {supplied} waveforms from the program, which can pass only {most}");
        let problem = Problem::new(message, "give some of them their bytes under `waveforms`");
        report.record(Severity::Warning, context.at, problem, None);
    }
    Some(mode)
}

/// `None` if a step has a fault.
fn whole(program: &Program) -> Option<Sequences> {
    Some(Sequences {
        schedule: program.schedule.clone()?,
        init: program.init.whole()?,
        update: program.update.whole()?,
        power_off: program.power_off.whole()?,
        sleep: program.sleep.whole()?,
        restore: program.restore.whole()?,
    })
}

fn program(context: Context<'_, '_>, planes: &mut Option<Planes>) -> Option<Program> {
    let is_partial = context.mode.is_partial();
    let restores = context.definitions.modes.offered().find(|kind| kind.is_partial()) == Some(context.mode);
    let mut encoder = Encoder::new(context);
    let init = encode("init", &mut encoder, planes);
    let restore =
        if restores { encode("restore", &mut encoder.clone(), planes) } else { Some(Sequence::default()) };
    encoder.is_windowed = is_partial;
    let update = encode("update", &mut encoder, planes);
    encoder.is_windowed = false;
    let power_off = encode("power_off", &mut encoder, planes);
    let sleep = encode("sleep", &mut encoder, planes);
    let mut program = Program {
        kind: context.mode,
        has_own_frame: context.has_own_frame,
        has_temperature: context.has_temperature,
        timing: context.timing.clone(),
        at: context.at,
        init: init?,
        restore: restore?,
        update: update?,
        power_off: power_off?,
        sleep: sleep?,
        schedule: None,
        coding: None,
    };
    context.chip.is_sound.then_some(())?;
    context.report.faultless(|| have_their_parts(context, &program, encoder.has_kept_registers))?;
    program.schedule = schedule::decide(context, &program);
    Some(program)
}

fn encode(name: &str, encoder: &mut Encoder<'_, '_>, planes: &mut Option<Planes>) -> Option<Sequence> {
    let (written, at) = expand::sequence(encoder.context, name)?;
    let steps = written.into_iter().map(|(written, order)| {
        let step =
            encoder.step(written, planes.as_mut()).ok_or_else(|| faulty(written, encoder.context.chip));
        Placed { step, at: written.span, order }
    });
    Some(Sequence { steps: steps.collect(), at })
}

fn faulty(written: &Written<'_>, resolved: &Resolved<'_>) -> Faulty {
    let StepKind::Send { command, .. } = written.kind else { return Faulty::Unknown };
    let Some(index) = command.as_text().and_then(|name| resolved.index_named(name).ok()) else {
        return Faulty::Unknown;
    };
    let commands = &resolved.chip.commands;
    let conditions =
        commands.iter().flat_map(|command| &command.does).filter_map(|action| action.when.as_ref());
    let is_asked = conditions.flat_map(|condition| condition.fields()).any(|field| field.command == index);
    if is_asked || !commands[index].does.is_empty() { Faulty::Unknown } else { Faulty::Harmless }
}

/// What the driver counts on in each sequence.
fn have_their_parts(context: Context<'_, '_>, program: &Program, has_kept_registers: bool) -> Option<()> {
    let (report, Program { init, update, power_off, sleep, .. }) = (context.report, program);
    let is_picture = |step: &Step| matches!(step, Step::Stream { pixels: Pixels::Plane { .. }, .. });
    // A step with a fault may be the wanted one.
    let require =
        |sequence: &Sequence, wanted: &dyn Fn(&Step) -> bool, severity, message: &str, help: &str| {
            if sequence.steps.iter().all(|placed| placed.step.as_ref().is_ok_and(|step| !wanted(step))) {
                report.record(severity, sequence.at.unwrap_or(context.at), Problem::new(message, help), None);
            }
        };
    let help = "start `init` with `Reset`: only that wakes a sleeping chip";
    require(init, &|step| *step == Step::Reset, Severity::Error, "`init` has no `Reset`", help);
    if let Some((_, at)) =
        init.sound_steps().take_while(|(step, _)| **step != Step::Reset).find(|(step, _)| !step.is_pause())
    {
        let message = "with `sleeps_in_reset`, the chip does not hear this when it wakes";
        report.require(!context.chip.chip.sleeps_in_reset, at, message, "start `init` with `Reset`");
    }
    let help = "add a `Write` step to `update`";
    require(update, &is_picture, Severity::Error, "`update` does not write the picture", help);
    // Format 1 first took every reset to clear the registers, under which the same steps may refresh.
    let severity = if has_kept_registers { Severity::Warning } else { Severity::Error };
    let help = "add the chip's refresh command to `update`";
    require(
        update,
        &|step| step.does(Effect::Refresh),
        severity,
        "`update` does not refresh the glass",
        help,
    );

    for (step, at) in [init, power_off, sleep].into_iter().flat_map(Sequence::sound_steps) {
        let help = "move the step to `update`, or use `Fill`";
        report.require(!is_picture(step), at, "there is no picture to write here", help);
    }
    for (step, at) in [power_off, sleep].into_iter().flat_map(Sequence::sound_steps) {
        let message = "the caller's values are gone by the time this runs";
        report.require(!step.is_the_callers(), at, message, "move the step to `init` or `update`");
    }
    Some(())
}

pub(super) fn soft_reset(context: Context<'_, '_>) -> Option<Sequence> {
    let mut planes = Some(Planes::new(vec![Color::Black, Color::White], context.chip.chip.ram.bits));
    let mut sequence = encode("soft_reset", &mut Encoder::new(context), &mut planes)?;
    for placed in &mut sequence.steps {
        if placed.step.as_ref().is_ok_and(|step| !step.is_pause() && !matches!(step, Step::Send(_))) {
            let message = "`soft_reset` holds only commands, waits and delays";
            context.report.fault::<()>(placed.at, message, "remove this step");
            placed.step = Err(Faulty::Unknown);
        }
    }
    Some(sequence)
}
