//! What stands at a place in the document, and what that refers to.

mod condition;
mod path;
mod target;

use super::study::Study;
use crate::{
    model::{Command, Slot},
    names,
    resolve::Verb,
    syntax::{FileKind, Kind, Node},
};
use path::{Path, Via};
pub use path::{descendants, parameters_index, verb};
pub use target::{Site, Target};

pub fn mode_name(key: &Node) -> Option<&str> {
    key.as_text().or(key.call().map(|(name, _)| name))
}

/// The command's field of this name, or of this name in an earlier release.
pub fn slot<'a>(command: &'a Command, name: &str) -> Option<Slot<'a>> {
    let was_called = |slot: &Slot<'_>| slot.field.was.as_ref().is_some_and(|was| names::same(was, name));
    command.slot_named(name).ok().or_else(|| command.slots().find(was_called))
}

impl Study<'_> {
    /// The command that a name or an opcode refers to.
    pub(super) fn command(&self, node: &Node) -> Option<&Command> {
        match node.kind {
            Kind::Integer(opcode) => self.chip.command(opcode.try_into().ok()?),
            _ => self.command_named(node.as_text()?),
        }
    }

    pub(super) fn command_named(&self, name: &str) -> Option<&Command> {
        self.chip.commands.iter().find(|command| names::same(&command.name, name))
    }

    pub(super) fn site(&self, offset: usize) -> Site<'_> {
        let Path { nodes: path, ways, key } = path::path_to(&self.own().root, offset);
        let node = path[path.len() - 1];
        let source = self.source(node);
        let quotes = usize::from(source.starts_with('"'));
        let range =
            node.span.start + quotes..node.span.end - usize::from(source.len() > 1 && source.ends_with('"'));
        let mode = match ways[..] {
            [Via::Member("modes"), Via::Value(mode), ..] => mode_name(mode),
            _ => None,
        };
        let mut site = Site {
            target: Target::Other,
            name: node.as_text().unwrap_or(source).to_owned(),
            range,
            mode,
            is_map_key: matches!(ways.last(), Some(Via::Key)),
            is_in_condition: condition::is_condition(&ways) && quotes > 0,
            path,
        };
        if let Some(key) = key {
            (site.target, site.range) = (Target::Key(node), key.start..key.end);
        } else if site.is_in_condition {
            let own = self.declared(&ways, &site.path);
            self.narrow_to_word(&mut site, offset, own);
        } else if let Some(target) = self.target(&ways, &site.path) {
            site.target = target;
        }
        if let (Target::Field(_, None), [.., Via::Member("groups"), _, _, _, _]) = (&site.target, &ways[..]) {
            let group = site.path[site.path.len() - 4].member("name").and_then(Node::as_text);
            site.name = format!("{}[0].{}", group.unwrap_or_default(), site.name);
        }
        site
    }

    /// The command in whose declaration the path ends.
    fn declared(&self, ways: &[Via<'_>], path: &[&Node]) -> Option<&Command> {
        let [Via::Member("commands"), Via::Item, ..] = ways else { return None };
        self.command(path[2].member("name")?)
    }

    fn target<'s>(&'s self, ways: &[Via<'s>], path: &[&'s Node]) -> Option<Target<'s>> {
        use Via::*;
        let node = *path.last()?;
        let step = ways
            .iter()
            .rposition(|via| matches!(via, Argument(verb, index) if parameters_index(*verb) == Some(*index)));
        if let Some(step) = step {
            let (command, parameters) = (self.command(path[step].call()?.1.first()?)?, path[step + 1]);
            return match (&parameters.kind, &ways[step + 1..]) {
                (Kind::Map(_), [Key]) => Some(Target::Field(command, Some(parameters))),
                (Kind::Map(_), [Value(key), ..])
                    if key.as_text() == Some(Command::DATA) && command.slot_named(Command::DATA).is_err() =>
                {
                    Some(Target::Bytes(command, path[step + 2]))
                }
                (Kind::Map(_), [Value(key), ..]) => Some(Target::Value(command, key.as_text()?.to_owned())),
                (Kind::List(_) | Kind::Text(_), _) => Some(Target::Bytes(command, parameters)),
                _ => None,
            };
        }
        Some(match ways {
            [Member("controller")] => Target::File(FileKind::Controller),
            [Member("extends")] => Target::File(self.own().kind),
            [Member("panels"), Item] | [Member("panels"), Item, Member("panel")]
                if node.member("panel").is_none() =>
            {
                Target::File(FileKind::Panel)
            }
            [Member("without"), Item] => Target::CommandOrMode,
            [Member("modes" | "evidence"), Key]
            | [Member("modes"), Value(_), Member("extends")]
            | [Member("modes"), Value(_), Member("extends"), Item] => Target::Mode,
            [Member("busy_poll")]
            | [Member("commands"), Item, Member("name")]
            | [Member("needs"), Item, Member("sends"), Item]
            | [Member("departures"), Value(_), Key]
            | [.., Member("differences"), Key] => Target::Command,
            [.., Argument(verb, 0)] if *verb == Verb::Load || parameters_index(*verb).is_some() => {
                Target::Command
            }
            [.., Argument(Verb::Load, 1)] | [Member("waveforms"), Key] => Target::Waveform,
            [.., Argument(Verb::Run, 0)] | [.., Member("sequences"), Key] => Target::Sequence,
            [.., Argument(Verb::If, 0)] => Target::Test,
            [.., Member("does"), Item] => Target::Effect,
            [Member("tables"), Key] | [Member("commands"), .., Member("values")] => Target::Table,
            [.., Member("fields"), Item, Member("name")] => Target::Field(self.declared(ways, path)?, None),
            [Member("commands"), Item, Member("reset"), ..] => {
                Target::Bytes(self.declared(ways, path)?, path[3])
            }
            [Member("waveforms"), Value(name), Member("bytes"), ..] => {
                Target::Bytes(self.loader_of(name)?, path[3])
            }
            [Member("limits"), Member("fields"), Key] if node.as_text().is_none() => Target::Operand(None),
            _ => return None,
        })
    }

    /// The command that some step loads this waveform into.
    fn loader_of(&self, waveform: &Node) -> Option<&Command> {
        self.files.iter().rev().flat_map(|file| descendants(&file.root)).find_map(|node| match verb(node)? {
            (Verb::Load, [command, name]) if names::same(name.as_text()?, waveform.as_text()?) => {
                self.command(command)
            }
            _ => None,
        })
    }
}
