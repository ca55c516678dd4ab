//! One command: its fields, groups, constant bits and lengths. Conditions are added later.

use super::{
    field::{self, Tables},
    idents::Namespace,
    merge::Merged,
    position::{self, Occupancy, Position},
    timing,
};
use crate::{
    diagnostic::{Report, Span},
    limits,
    model::{Command, Field, FieldKind, Fixed, Group, Notes, Problem, Was, keywords},
    names,
    syntax::{Kind, Node, Record},
};

const GROUP_KEYS: &[&str] = &["name", "at", "count", "stride", "fields", "doc", "erratum", "source"];

keywords! {
    SpareBits { Zero, Ignored }
}

keywords! {
    EarlierShape { Opaque, OpaqueWithReset, Constant, Stream, Shortest }
}

pub(super) fn read(report: &Report, merged: &Merged<'_>, tables: &mut Tables<'_>) -> Option<Command> {
    let keys = &merged.keys;
    let count = merged.fields.len() + report.items(keys.get("groups")).len();
    let too_many = format!("`{}` has more than {} fields", merged.name, limits::FIELDS);
    report.require(
        count <= limits::FIELDS,
        keys.span_of("name"),
        too_many,
        "use a group for what repeats",
    )?;
    let mut placer = Placer {
        report,
        tables,
        owner: names::type_ident(merged.name),
        bits: Occupancy::default(),
        names: Namespace::default(),
    };
    let was = keys.optional("was", |node| placer.was(node));
    let fields: Vec<_> = merged.fields.iter().map(|record| placer.field(record)).collect();
    let groups: Vec<_> = report.items(keys.get("groups")).iter().map(|node| placer.group(node)).collect();
    let constants = report.faultless(|| Some(placer.constants(keys.get("fixed"))));
    let reset = keys.optional("reset", |node| report.bytes(node));
    let lengths = keys.optional("length", |node| lengths(report, node));
    let spare_bits = keys
        .get("spare_bits")
        .or(merged.file_spare_bits)
        .and_then(|node| report.keyword(node, "a rule for spare bits"));

    let timed = keys.get("busy").filter(|node| matches!(node.kind, Kind::Text(_) | Kind::Struct(..)));

    let mut command = Command {
        name: merged.name.to_owned(),
        title: report.prose_at(keys, "title"),
        notes: report.notes(keys),
        vendor: report.flag_at(keys, "vendor"),
        read: report.flag_at(keys, "read"),
        dummy: keys.get("dummy").and_then(|node| report.integer(node, 0..=16)).unwrap_or(0),
        stream: report.flag_at(keys, "stream"),
        sets: keys.get("sets").and_then(|node| report.keyword(node, "a kind of setting")),
        busy: timed.is_some() || keys.get("busy_start").is_some() || report.flag_at(keys, "busy"),
        busy_time: timed.and_then(|node| timing::busy_time(report, node)),
        busy_start: keys.get("busy_start").and_then(|node| report.duration(node)).unwrap_or_default(),
        needs_power: report.flag_at(keys, "needs_power"),
        opcode: merged.opcode.filter(|_| !merged.incomplete)?,
        lengths: lengths?.unwrap_or_default(),
        reset: reset?,
        was: was?,
        fields: fields.into_iter().collect::<Option<_>>()?,
        groups: groups.into_iter().collect::<Option<_>>()?,
        fixed: Vec::new(),
        rules: Vec::new(),
        does: Vec::new(),
    };
    settle_length(report, keys, &mut command, placer.bits.end())?;

    let kept_length = match &command.was {
        Some(Was::Constant(bytes)) => Some(bytes.len()),
        Some(Was::Stream) if !command.read => Some(0),
        _ => None,
    };
    if let Some(length) = kept_length.filter(|length| !command.lengths.contains(length)) {
        let message = format!("`{}` had a length of {length}, which it must still allow", command.name);
        return report.fault(keys.span_of("was"), message, "add it to `length`");
    }

    let is_opaque = placer.bits.end().is_none() && command.max_length() > 0;
    if is_opaque {
        let kind = FieldKind::Bytes(0..command.max_length());
        command.fields.push(Field {
            name: Command::DATA.to_owned(),
            was: None,
            notes: Notes::default(),
            pieces: Vec::new(),
            kind,
            role: None,
            role_index: 0,
            limit: None,
            required: false,
        });
    }
    let spare =
        |byte| if spare_bits == Some(SpareBits::Zero) && !is_opaque { !placer.bits.mask(byte) } else { 0 };
    command.fixed = (0..command.max_length()).map(|byte| Fixed { mask: spare(byte), bits: 0 }).collect();
    for (byte, constant) in constants? {
        command.fixed[byte].mask |= constant.mask;
        command.fixed[byte].bits |= constant.bits;
    }
    Some(command)
}

fn lengths(report: &Report, node: &Node) -> Option<Vec<usize>> {
    let length = |node| report.integer(node, 0..=limits::PARAMETER_BYTES);
    let mut lengths = match &node.kind {
        Kind::List(items) if !items.is_empty() => report.each(node, length)?,
        Kind::Range(first, last)
            if 0 <= *first && first <= last && *last <= limits::PARAMETER_BYTES as i64 =>
        {
            (*first as usize..=*last as usize).collect()
        }
        _ => vec![length(node)?],
    };
    lengths.sort_unstable();
    lengths.dedup();
    Some(lengths)
}

/// Infers the length if none is given, and checks that everything fits it.
fn settle_length(
    report: &Report,
    keys: &Record<'_>,
    command: &mut Command,
    reach: Option<(usize, Span)>,
) -> Option<()> {
    let reset_length = command.reset.as_ref().map(Vec::len);
    let group_end = command.groups.iter().map(Group::end).max().unwrap_or(0);
    let (end, end_at) =
        reach.filter(|(end, _)| *end >= group_end).unwrap_or((group_end, keys.span_of("groups")));
    if command.lengths.is_empty() {
        command.lengths = vec![reset_length.unwrap_or(0).max(end)];
    }
    let length = command.max_length();
    if end > length {
        let problem = Problem::new(
            format!("this reaches byte {}, but `{}` has a length of {length}", end - 1, command.name),
            "bytes count from 0; move it, or raise `length`",
        );
        return report.conflict(end_at, problem, keys.span_of("length"), "the length");
    }
    let given = reset_length.unwrap_or(length);
    let message = format!("`reset` has a length of {given}, but `{}` has {length}", command.name);
    report.require(given == length, keys.span_of("reset"), message, "give one for each parameter byte")?;
    let has_one_length = !command.stream || command.lengths.len() == 1;
    report.require(
        has_one_length,
        keys.span_of("length"),
        "a stream's header has one length",
        "give a single number",
    )?;
    report.require(
        command.read || command.dummy == 0,
        keys.span_of("dummy"),
        "only a read has dummy bytes",
        "add `read: true`, or remove this",
    )
}

/// Places a command's items, and refuses overlapping bits and colliding names.
struct Placer<'r, 't, 'a> {
    report: &'r Report,
    tables: &'t mut Tables<'a>,
    owner: String,
    bits: Occupancy,
    names: Namespace,
}

impl Placer<'_, '_, '_> {
    fn was(&mut self, node: &Node) -> Option<Was> {
        let report = self.report;
        Some(match report.call(node, "an earlier shape")? {
            (shape @ (EarlierShape::Opaque | EarlierShape::OpaqueWithReset), [length]) => {
                self.names.claim_member(report, Command::DATA, node.span)?;
                Was::Opaque { lengths: lengths(report, length)?, had_reset: shape != EarlierShape::Opaque }
            }
            (EarlierShape::Constant, [bytes]) => Was::Constant(report.bytes(bytes)?),
            (EarlierShape::Stream, []) => Was::Stream,
            (EarlierShape::Shortest, [length]) => {
                Was::Shortest(report.integer(length, 0..=limits::PARAMETER_BYTES)?)
            }
            _ => {
                let help = "write `Opaque(2)`, `Constant([0xA5])`, `Stream` or `Shortest(4)`";
                return report.fault(node.span, "this shape has the wrong number of arguments", help);
            }
        })
    }

    fn field(&mut self, record: &Record<'_>) -> Option<Field> {
        let field = field::read(self.report, record, &self.owner, self.tables)?;
        self.names.claim_member(self.report, &field.name, record.span_of("name"))?;
        if let Some(was) = &field.was {
            self.names.claim_member(self.report, was, record.span_of("was"))?;
        }
        self.bits.take(self.report, masks(&field, 0), record.span_of("at"))?;
        Some(field)
    }

    fn group(&mut self, node: &Node) -> Option<Group> {
        let report = self.report;
        let record = report.record_of(node, GROUP_KEYS)?;
        let number =
            |key, least| report.integer(report.needed(&record, key, "1")?, least..=limits::PARAMETER_BYTES);
        let (start, count, stride) = (number("at", 0), number("count", 1), number("stride", 1));
        let name = report.name(report.needed(&record, "name", "\"…\"")?)?;
        self.names.claim_member(self.report, name, record.span_of("name"))?;
        let mut group = Group {
            name: name.to_owned(),
            notes: report.notes(&record),
            start: start?,
            count: count?,
            stride: stride?,
            fields: Vec::new(),
        };
        let too_long = format!("the group reaches past the limit of {} bytes", limits::PARAMETER_BYTES);
        report.require(
            group.end() <= limits::PARAMETER_BYTES,
            node.span,
            too_long,
            "check `at`, `count` and `stride`",
        )?;

        let owner = format!("{}{}", self.owner, names::type_ident(name));
        let mut names = Namespace::default();
        let list = report.needed(&record, "fields", "[…]")?;
        group.fields = report.each(list, |node| {
            let record = report.record_of(node, field::KEYS)?;
            let field = field::read(report, &record, &owner, self.tables)?;
            let (at, is_plain) = (
                record.span_of("at"),
                !matches!(field.kind, FieldKind::Bytes(_)) && record.get("meanings").is_none(),
            );
            report.require(
                is_plain,
                at,
                "a group holds no opaque bytes and no `meanings`",
                "use numbers, flags and tables",
            )?;
            report.require(
                field.was.is_none(),
                record.span_of("was"),
                "`was` does not apply in a group",
                "remove it",
            )?;
            let message =
                format!("this reaches byte {} of a group with a stride of {}", field.end() - 1, group.stride);
            report.require(
                field.end() <= group.stride,
                at,
                message,
                "in a group, bytes count from the start of one member",
            )?;
            names.claim_member(report, &field.name, record.span_of("name"))?;
            let members =
                (0..group.count).flat_map(|index| masks(&field, group.start + index * group.stride));
            self.bits.take(report, members, at)?;
            Some(field)
        })?;
        let message = format!("a group has from 1 to {} fields", limits::FIELDS);
        report.require(
            (1..=limits::FIELDS).contains(&group.fields.len()),
            list.span,
            message,
            "add or remove some",
        )?;
        Some(group)
    }

    /// The `fixed` map, by byte.
    fn constants(&mut self, map: Option<&Node>) -> Vec<(usize, Fixed)> {
        let report = self.report;
        let mut constant = |(key, value): &(Node, Node)| {
            let Position::Bits(pieces) = position::read(report, key)? else {
                return report.fault(key.span, "constant bits are given byte by byte", "write `\"0\": 0xA5`");
            };
            self.bits.take(report, pieces.iter().map(|piece| (piece.byte, piece.mask())), key.span)?;
            let width: u8 = pieces.iter().map(|piece| piece.width).sum();
            let mut bits = report.integer(value, 0..=(1_u64 << width) - 1)?;
            let bytes = pieces.iter().rev().map(|piece| {
                let fixed = Fixed { mask: piece.mask(), bits: (bits << piece.low) as u8 & piece.mask() };
                bits >>= piece.width;
                (piece.byte, fixed)
            });
            Some(bytes.collect::<Vec<_>>())
        };
        map.and_then(|map| report.pairs(map))
            .unwrap_or_default()
            .iter()
            .filter_map(&mut constant)
            .flatten()
            .collect()
    }
}

fn masks(field: &Field, base: usize) -> Vec<(usize, u8)> {
    match &field.kind {
        FieldKind::Bytes(range) => range.clone().map(|byte| (byte, 0xff)).collect(),
        _ => field.pieces.iter().map(|piece| (base + piece.byte, piece.mask())).collect(),
    }
}
