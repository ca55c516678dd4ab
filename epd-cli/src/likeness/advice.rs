//! A change in words, each part with the key that fixes it.

use epd_codegen::model::{Panel, Problem, Role, Signal};
use epd_sim::Color;

use super::Change;
use crate::replay::report::counted;

impl Change {
    /// The message completes "the glass shows the picture …".
    pub fn explained(&self, panel: &Panel) -> Problem {
        let parts = [
            self.upside_down.then(|| {
                let signals = [Signal::GatesReversed, Signal::YDecrement];
                flip("upside down", "gates_reversed", panel.gates_reversed, &fields_behind(panel, &signals))
            }),
            self.mirrored.then(|| {
                let signals = [Signal::SourcesReversed, Signal::XDecrement];
                flip("mirrored", "sources_reversed", panel.sources_reversed, &fields_behind(panel, &signals))
            }),
            (self.shift.0 != 0).then(|| shift_across(panel, self.shift.0)),
            (self.shift.1 != 0).then(|| shift_down(panel, self.shift.1)),
            (!self.colors.is_empty()).then(|| recoloured(panel, &self.colors)),
        ];
        let (messages, helps): (Vec<_>, Vec<_>) =
            parts.into_iter().flatten().map(|part| (part.message, part.help)).unzip();
        Problem::new(messages.join(" and "), helps.join("; "))
    }
}

fn flip(how: &str, key: &str, is_set: bool, fields: &[String]) -> Problem {
    Problem::new(how, format!("set `{key}: {}`{}", !is_set, or_change(fields)))
}

fn shift_across(panel: &Panel, right: i32) -> Problem {
    let how = shifted(right, ["left", "right"]);
    let later_sources = if panel.sources_reversed { -right } else { right };
    let first = panel.first_source.map(|first| i32::from(first) + later_sources);
    let key = match first.filter(|first| *first >= 0 && first % 8 == 0) {
        Some(first) => format!("set `first_source: {first}` if the glass starts at that source"),
        None => "check `first_source` and `size`".to_owned(),
    };
    let fields = fields_with(panel, &[Role::SourceStart, Role::XStart, Role::XCounter]);
    Problem::new(how, key + &or_change(&fields))
}

fn shift_down(panel: &Panel, down: i32) -> Problem {
    let fields = fields_with(panel, &[Role::GateStart, Role::Height, Role::YStart, Role::YCounter]);
    Problem::new(shifted(down, ["up", "down"]), format!("check `size`{}", or_change(&fields)))
}

fn shifted(by: i32, [back, forward]: [&str; 2]) -> String {
    format!(
        "shifted {} {}",
        counted(by.unsigned_abs() as usize, "pixel"),
        if by < 0 { back } else { forward }
    )
}

fn recoloured(panel: &Panel, colors: &[(Color, Color)]) -> Problem {
    let how = match colors {
        [(Color::Black, Color::White), (Color::White, Color::Black)]
        | [
            (Color::Black, Color::White),
            (Color::DarkGray, Color::LightGray),
            _,
            (Color::White, Color::Black),
        ] => "inverted".to_owned(),
        [(one, other), back] if *back == (*other, *one) => {
            format!("with the colours {} and {} swapped", one.name(), other.name())
        }
        _ => {
            let pairs: Vec<String> =
                colors.iter().map(|(from, to)| format!("{} as {}", from.name(), to.name())).collect();
            let are_traded = colors.iter().all(|(from, _)| colors.iter().any(|(_, to)| to == from));
            let cause = if are_traded { "colours swapped" } else { "a plane inverted or lost" };
            format!("with {cause} ({})", pairs.join(", "))
        }
    };
    let signals =
        [Signal::InvertRam1, Signal::InvertRam2, Signal::BypassRam1, Signal::BypassRam2, Signal::ImageInRam2];
    let help = "change the colours of the `Write` steps in `update`".to_owned();
    Problem::new(how, help + &or_change(&fields_behind(panel, &signals)))
}

fn or_change(fields: &[String]) -> String {
    if fields.is_empty() {
        String::new()
    } else {
        format!(", or change what is sent for {}", fields.join(", "))
    }
}

/// The fields that decide these signals.
fn fields_behind(panel: &Panel, signals: &[Signal]) -> Vec<String> {
    let chip = &panel.chip;
    let conditions = signals.iter().filter_map(|signal| chip.signals.get(signal));
    let mut names: Vec<String> = (conditions.flat_map(|condition| condition.fields()))
        .map(|at| format!("`{}.{}`", chip.commands[at.command].name, chip.field(at).name))
        .collect();
    names.sort();
    names.dedup();
    names
}

fn fields_with(panel: &Panel, roles: &[Role]) -> Vec<String> {
    let writes = panel.chip.commands.iter().filter(|command| !command.read);
    let fields = writes
        .flat_map(|command| roles.iter().filter_map(move |role| Some((command, command.field_with(*role)?))));
    fields.map(|(command, field)| format!("`{}.{}`", command.name, field.name)).collect()
}
