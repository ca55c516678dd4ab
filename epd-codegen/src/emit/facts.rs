//! The rustdoc of commands and fields, and the advice in their errors.

use super::{
    doc::{Doc, text},
    shape::{Shape, method},
};
use crate::{
    model::{Command, Field, FieldKind, Group, Value, hex},
    prose::{self, counts},
};

pub fn byte_counts(lengths: &[usize]) -> String {
    counts(lengths, "byte")
}

/// How many members a group takes.
pub fn members(shape: &Shape<'_>, group: &Group) -> String {
    counts(&[shape.short_counts(group), vec![group.count]].concat(), "member")
}

/// What a field takes.
pub fn accepted(shape: &Shape<'_>, field: &Field) -> String {
    match &field.kind {
        FieldKind::Bytes(range) if shape.bytes_may_stop(field) => {
            let lengths = shape.command.lengths.iter().filter_map(|length| length.checked_sub(range.start));
            byte_counts(&lengths.collect::<Vec<_>>())
        }
        _ => Some(field.accepted()).filter(|text| !text.is_empty()).unwrap_or("no value at all".to_owned()),
    }
}

pub fn command(shape: &Shape<'_>) -> Doc {
    let command = &shape.command;
    let title = text(if command.title.trim().is_empty() { &command.name } else { &command.title });
    let doc = Doc::new(format!("`{:#04x}` {title}", command.opcode))
        .notes(&command.notes)
        .markdown(prose::behaviour(command));
    bit_and_field_tables(doc, shape)
        .list("Rules", prose::rules(command).map(|rule| text(&rule)))
        .list("Effects", prose::effects(command).map(|effect| text(&effect)))
}

pub fn member(shape: &Shape<'_>) -> Doc {
    let name = shape.group.map_or("", |group| &group.name);
    let doc = Doc::new(format!("One member of `{}.{name}`.", shape.command.name)).notes(&shape.command.notes);
    bit_and_field_tables(doc, shape)
}

/// Adds the tables of bits and of fields.
fn bit_and_field_tables(doc: Doc, shape: &Shape<'_>) -> Doc {
    let command = &shape.command;
    let link = |name: &str| format!("[`{name}`](Self::{}())", method(name));
    let fields = command.fields.iter().map(|field| {
        let reset = reset_value(command, field).unwrap_or_else(|| "none".to_owned());
        vec![link(&field.name), accepted(shape, field), reset]
    });
    let groups = command.groups.iter().map(|group| {
        let each = format!(
            "{}, every {} from byte {}",
            members(shape, group),
            byte_counts(&[group.stride]),
            group.start
        );
        vec![link(&group.name), each, String::new()]
    });
    let columns = ["Byte", "7", "6", "5", "4", "3", "2", "1", "0", "Reset"];
    doc.table("Bits", &columns, bit_rows(command)).table(
        "Fields",
        &["Field", "Takes", "Reset"],
        fields.chain(groups).collect(),
    )
}

/// A row for each byte. Neighbours that read the same, as in a group or opaque bytes, share one.
fn bit_rows(command: &Command) -> Vec<Vec<String>> {
    let mut bytes = vec![vec![String::new(); 8]; command.max_length()];
    let mut put = |byte: usize, bit: u8, label: &str| {
        if let Some(row) = bytes.get_mut(byte) {
            label.clone_into(&mut row[usize::from(7 - bit)]);
        }
    };
    for (byte, fixed) in command.fixed.iter().enumerate() {
        for bit in (0..8).filter(|bit| fixed.mask >> bit & 1 == 1) {
            put(byte, bit, if fixed.bits >> bit & 1 == 1 { "1" } else { "0" });
        }
    }
    for slot in command.slots() {
        let name = format!("`{}`", slot.member.map_or(&slot.field.name, |(group, _)| &group.name));
        if let FieldKind::Bytes(range) = &slot.field.kind {
            range.clone().for_each(|byte| (0..8).for_each(|bit| put(byte, bit, &name)));
        }
        let bits = slot.field.pieces.iter().rev().flat_map(|piece| {
            (piece.low..piece.low + piece.width).map(|bit| (slot.base() + piece.byte, bit))
        });
        for (weight, (byte, bit)) in bits.enumerate() {
            match slot.member.is_none() && slot.field.bits() > 1 {
                true => put(byte, bit, &format!("`{}[{weight}]`", slot.field.name)),
                false => put(byte, bit, &name),
            }
        }
    }
    let mut first = 0;
    let rows = bytes.chunk_by(|a, b| a == b).map(|run| {
        let range = first..first + run.len();
        first = range.end;
        let place = if run.len() == 1 {
            range.start.to_string()
        } else {
            format!("{} to {}", range.start, first - 1)
        };
        let reset = command
            .reset
            .as_ref()
            .and_then(|reset| reset.get(range))
            .map(|reset| format!("`{}`", hex(reset)));
        [vec![place], run[0].clone(), vec![reset.unwrap_or_default()]].concat()
    });
    rows.collect()
}

fn reset_value(command: &Command, field: &Field) -> Option<String> {
    let reset = command.reset.as_ref()?;
    if let FieldKind::Bytes(_) = field.kind {
        return Some("as above".to_owned());
    }
    let code = field.code(reset);
    let value = match field.value(code) {
        Some(Value::Quantity(quantity)) => text(&format!("{quantity} {}", field.unit_label())),
        Some(value) => format!("`{value}`"),
        None => format!("code `{code:#04x}`"),
    };
    Some(if field.required && !command.read { format!("{value}, but it must be set") } else { value })
}

pub fn field(shape: &Shape<'_>, field: &Field) -> Doc {
    let mut facts = format!("It holds {}", accepted(shape, field));
    if !field.unit_label().is_empty() {
        facts += &format!(", in {}", text(field.unit_label()));
    }
    if let Some(limit) = &field.limit {
        facts += &format!(", within {}", limit.owner);
    }
    let meanings = prose::meanings(field).map(|meaning| text(&meaning));
    Doc::default().notes(&field.notes).markdown(facts + ".").list("Meanings", meanings)
}
