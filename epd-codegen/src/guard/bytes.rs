//! A register's bytes, as guards compare them.

use crate::model::{Command, Field, FieldKind};

/// `bytes`, and the defaults beyond them.
pub(super) fn padded(command: &Command, bytes: &[u8]) -> Vec<u8> {
    [bytes, command.defaults().get(bytes.len()..).unwrap_or_default()].concat()
}

pub fn mask(field: &Field) -> Vec<u8> {
    let mut mask = vec![0; field.end()];
    match &field.kind {
        FieldKind::Bytes(range) => mask[range.clone()].fill(0xff),
        _ => field.set_code(&mut mask, field.max_code()),
    }
    mask
}
