//! A wrong pixel in words, with the step that is most likely to blame.

use std::rc::Rc;

use super::{
    colors::{Outcome, SIGNALS},
    probe::Flaw,
};
use crate::{
    check::{
        findings::Finding,
        subject::{Lint, Subject},
        walk::Moment,
    },
    model::{FieldRef, Signal},
};

const TURNED_TWICE: &str = "`Full` leaves the reversal to the driver, so every mode must";

/// `refresh` is the last one of the call, and `earlier` all that came before it.
pub(super) fn finding(
    subject: &Subject<'_>,
    pixel: (i32, i32),
    flaw: Flaw,
    refresh: &Moment<'_>,
    earlier: &[Rc<Moment<'_>>],
) -> Finding {
    let wrong = |message: String, help: &str| Finding::new(Lint::WrongPicture, refresh.at, message, help);
    let with_settings = |lint, message: String, signals: &[Signal], cure: &str| {
        let fields = fields_of(subject, signals);
        let values: Vec<String> = fields.iter().map(|at| field_in_words(subject, *at, refresh)).collect();
        let help =
            if values.is_empty() { cure.to_owned() } else { format!("here {}; {cure}", values.join(", ")) };
        let culprit = last_write(subject, &fields, refresh, earlier);
        Finding::new(lint, refresh.at, message, help)
            .beside(culprit.map(|it| it.at), "a setting comes from here")
    };
    let (whole, (x, y)) = (subject.glass.area(), pixel);
    match flaw {
        Flaw::NotRefreshed => wrong(
            format!("no refresh drives the pixel at ({x}, {y})"),
            "check the resolution, the window and the first source and gate at the refresh",
        ),
        Flaw::Unwritten(ram) => with_settings(
            Lint::WrongPicture,
            format!("the refresh reads RAM {}, where nothing has been written for ({x}, {y})", ram + 1),
            &[[Signal::BypassRam1, Signal::BypassRam2][ram], Signal::ImageInRam2, Signal::Differential],
            "write all of that RAM before the refresh, or keep it out of the refresh",
        ),
        Flaw::Stale(ram) => wrong(
            format!("the refresh shows RAM {}, which holds an earlier picture", ram + 1),
            "`Write` the picture to it before the refresh",
        ),
        Flaw::Skipped => with_settings(
            Lint::WrongPicture,
            "the refresh leaves out pixels that have changed: its old image is not what the glass shows"
                .to_owned(),
            &SIGNALS,
            "a differential refresh needs the last picture in the other RAM, from `restore` and from each `update`",
        ),
        Flaw::Recolored { wanted, shown } => {
            let shown =
                if let Outcome::Shows(color) = shown { color.name() } else { "no colour of the panel" };
            let message = format!("{} comes out as {shown}", wanted.name());
            with_settings(
                Lint::WrongPicture,
                message,
                &SIGNALS,
                "make the settings and the `Write` steps agree",
            )
        }
        Flaw::Misplaced(shown, _)
            if shown == (x, whole.height - 1 - y) || shown == (whole.width - 1 - x, whole.height - 1 - y) =>
        {
            let cure = if subject.in_software.rows {
                TURNED_TWICE
            } else {
                "if the glass is wired so, set `gates_reversed`"
            };
            let signals = [Signal::GatesReversed, Signal::YDecrement];
            with_settings(
                Lint::WrongDirection,
                "the picture comes out upside down".to_owned(),
                &signals,
                cure,
            )
        }
        Flaw::Misplaced(shown, _) if shown == (whole.width - 1 - x, y) => {
            let cure = if subject.in_software.columns {
                TURNED_TWICE
            } else {
                "if the glass is wired so, set `sources_reversed`"
            };
            let signals = [Signal::SourcesReversed];
            with_settings(Lint::WrongDirection, "the picture comes out mirrored".to_owned(), &signals, cure)
        }
        Flaw::Misplaced((from_x, from_y), write) => wrong(
            format!("the picture is shifted: its pixel ({from_x}, {from_y}) lands at ({x}, {y})"),
            "check `first_source`, the window, and the first source and gate that the registers drive",
        )
        .beside(Some(write), "written here"),
    }
}

fn fields_of(subject: &Subject<'_>, signals: &[Signal]) -> Vec<FieldRef> {
    let mut fields = Vec::new();
    for field in
        signals.iter().filter_map(|signal| subject.chip.signals.get(signal)).flat_map(|it| it.fields())
    {
        if !fields.contains(&field) {
            fields.push(field);
        }
    }
    fields
}

/// As in "`Cdi.ddx` is 1 from the reset".
fn field_in_words(subject: &Subject<'_>, at: FieldRef, moment: &Moment<'_>) -> String {
    let (chip, registers) = (subject.chip, moment.after.registers());
    let (command, field) = (&chip.commands[at.command], chip.field(at));
    let bytes = Some(registers.bytes(chip, command.opcode)).filter(|bytes| bytes.len() >= field.end());
    let value = bytes.and_then(|bytes| field.value(field.code(bytes)));
    let origin = if registers.is_written(chip, command.opcode) { "" } else { " from the reset" };
    match value {
        Some(value) => format!("`{}.{}` is {value}{origin}", command.name, field.name),
        None => format!("`{}.{}` is unknown", command.name, field.name),
    }
}

/// Of the steps that gave these fields their values: one from an earlier call, or else the user's own.
fn last_write<'m, 'a>(
    subject: &Subject<'_>,
    fields: &[FieldRef],
    refresh: &Moment<'a>,
    earlier: &'m [Rc<Moment<'a>>],
) -> Option<&'m Moment<'a>> {
    let opcodes = fields.iter().map(|at| subject.chip.commands[at.command].opcode);
    let written = opcodes.filter(|opcode| refresh.after.registers().is_written(subject.chip, *opcode));
    let writes = written.filter_map(|opcode| earlier.iter().rfind(|moment| moment.opcode() == Some(opcode)));
    writes.min_by_key(|write| (Rc::ptr_eq(&write.call, &refresh.call), write.at.file)).map(|write| &**write)
}
