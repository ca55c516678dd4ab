//! The tables of `luts`.

use super::reader::{Reader, SECTION_KEYS};
use crate::{
    limits,
    model::{Cases, Chip, Command, Drives, FieldKind, Group, Lut, Problem, Role, Value, Voltage, keywords},
    names,
    syntax::{Kind, Node},
};

const KEYS: &[&str] = &["at", "drives", "when", "first", "groups", "stage", "voltages"];

keywords! {
    Electrode { Vcom, Border }
}

fn has(group: &Group, role: Role) -> bool {
    group.fields.iter().any(|field| field.role == Some(role))
}

/// A table of which only the layout is known. `None` if nothing gives its phases a length.
fn bare(chip: &Chip, name: &str, command: usize, levels: usize, lane: Option<usize>) -> Option<Lut> {
    let groups = &chip.commands[command].groups;
    let timing =
        [levels].into_iter().chain(0..groups.len()).find(|index| has(&groups[*index], Role::Frames))?;
    let lut = Lut {
        name: name.to_owned(),
        command,
        levels,
        timing,
        lane,
        first: 0,
        count: Cases::always(lane.map_or(groups[levels].count, |_| usize::MAX).min(groups[timing].count)),
        stage: 0,
        when: None,
        drives: Cases::always(Drives::Pixels(Vec::new())),
        voltages: Vec::new(),
    };
    (!lut.places(&chip.commands[command], 0).phases.is_empty()).then_some(lut)
}

/// For a chip without `luts`: every group whose fields have the role `Level`.
pub(super) fn from_roles(chip: &Chip) -> Vec<Lut> {
    let mut tables = Vec::new();
    for (index, command) in chip.commands.iter().enumerate().filter(|(_, command)| !command.read) {
        let lanes = || command.groups.iter().enumerate().filter(|(_, group)| has(group, Role::Level));
        for (levels, group) in lanes() {
            let name = if lanes().count() > 1 { &group.name } else { &command.name };
            tables.extend(bare(chip, name, index, levels, None));
        }
    }
    tables
}

impl<'a> Reader<'_, 'a> {
    /// The entries of one map in `luts`. A later file's replace an earlier one's.
    fn merged(&self, key: &str) -> Vec<(&'a str, &'a Node)> {
        let mut merged: Vec<(&str, &Node)> = Vec::new();
        for section in self.layers.values("luts").filter_map(|node| self.report.record_of(node, SECTION_KEYS))
        {
            for (name, _, node) in self.report.entries(section.get(key), |key| self.report.name(key)) {
                match merged.iter_mut().find(|(earlier, _)| names::same(earlier, name)) {
                    Some(earlier) => earlier.1 = node,
                    None => merged.push((name, node)),
                }
            }
        }
        merged
    }

    fn voltages<'n>(&self, entries: Vec<(&'n str, &Node)>) -> Vec<(&'n str, Cases<Voltage>)> {
        let read = |node| self.cases(node, |node| self.voltage(node)).unwrap_or_default();
        entries.into_iter().map(|(name, node)| (name, read(node))).collect()
    }

    pub(super) fn tables(&self) -> Vec<Lut> {
        let voltages = self.voltages(self.merged("voltages"));
        let tables = self.merged("tables").into_iter().take(limits::FIELDS);
        tables.filter_map(|(name, node)| self.table(name, node, &voltages)).collect()
    }

    fn table(&self, name: &str, node: &Node, shared: &[(&str, Cases<Voltage>)]) -> Option<Lut> {
        let (report, keys) = (self.report, self.report.record_of(node, KEYS)?);
        let at = report.needed(&keys, "at", "\"Command.group\"")?;
        let mut lut = self.found(at.span, self.located(name, report.text(at)?))?;
        let command = &self.chip.chip.commands[lut.command];
        lut.drives = self.cases(report.needed(&keys, "drives", "Vcom")?, |node| self.drives(node))?;
        lut.when = keys.optional("when", |node| self.condition(node))?;
        lut.stage = keys.optional("stage", |node| report.integer(node, 0..=15))?.unwrap_or(0);
        lut.first =
            keys.optional("first", |node| report.integer(node, 0..=limits::PARAMETER_BYTES))?.unwrap_or(0);
        lut.count = keys.optional("groups", |node| self.counts(node))?.unwrap_or(lut.count);
        let fits = |index: &usize| lut.places(command, *index).end <= command.max_length();
        let room = (0..lut.most_groups()).take_while(fits).count();
        lut.count.0.iter_mut().for_each(|(_, count)| *count = room.min(*count));

        let own = report.entries(keys.get("voltages"), |key| report.name(key));
        let own = self.voltages(own.into_iter().map(|(name, _, node)| (name, node)).collect());
        let ((level, _), ..) = *lut.places(command, 0).phases.first()?;
        if let FieldKind::Table(table) = &level.kind {
            let voltage = |value: &Value| {
                let name = value.to_string();
                own.iter().chain(shared).find(|(known, _)| names::same(known, &name)).map(|it| it.1.clone())
            };
            lut.voltages =
                table.entries.iter().filter_map(|it| Some((it.code, voltage(&it.value)?))).collect();
        }
        Some(lut)
    }

    /// `Command`, `Command.group` or `Command.group.field`.
    fn located(&self, name: &str, text: &str) -> Result<Lut, Option<Problem>> {
        let mut parts = text.splitn(3, '.');
        let index = self.chip.index_named(parts.next().unwrap_or_default())?;
        let Command { groups, name: command, .. } = &self.chip.chip.commands[index];
        let position = |wanted: &str, known: Vec<&str>| {
            known.iter().position(|name| names::same(name, wanted)).ok_or_else(|| {
                Problem::new(
                    format!("`{command}` has no `{wanted}`"),
                    names::suggest(wanted, known.iter().copied()),
                )
            })
        };
        let no_table = || {
            Problem::new(
                format!("`{text}` holds no table"),
                "give its fields the roles `Level(n)` and `Frames(n)`",
            )
        };
        let levels = match parts.next() {
            Some(group) => position(group, groups.iter().map(|it| it.name.as_str()).collect())?,
            None => groups.iter().position(|group| has(group, Role::Level)).ok_or_else(no_table)?,
        };
        let fields = || groups[levels].fields.iter().map(|it| it.name.as_str()).collect();
        let lane = parts.next().map(|field| position(field, fields())).transpose()?;
        Ok(bare(&self.chip.chip, name, index, levels, lane).ok_or_else(no_table)?)
    }

    fn drives(&self, node: &Node) -> Option<Drives> {
        if matches!(node.kind, Kind::List(_)) {
            return self.report.each(node, |code| self.report.integer(code, 0..=15)).map(Drives::Pixels);
        }
        Some(match self.report.keyword(node, "an electrode or a list of pixel codes")? {
            Electrode::Vcom => Drives::Vcom,
            Electrode::Border => Drives::Border,
        })
    }
}
