//! Numbers and bytes as source text, written as a person would write them.

use proc_macro2::Literal;

use crate::emit::code::{Piece, list};

pub fn hex(value: impl Into<u32>) -> String {
    format!("{:#04x}", value.into())
}

/// With `_` between thousands.
pub fn grouped(value: i64) -> String {
    let mut digits = value.unsigned_abs().to_string();
    for at in (1..=(digits.len() - 1) / 3).rev().map(|groups| groups * 3) {
        digits.insert(digits.len() - at, '_');
    }
    if value < 0 { format!("-{digits}") } else { digits }
}

pub fn bytes(bytes: &[u8]) -> Piece {
    match repeated(bytes) {
        Some(byte) => format!("&[{}; {}]", hex(byte), bytes.len()).into(),
        None if bytes.len() > LONG => Literal::byte_string(bytes).to_string().into(),
        None => list("&[", bytes.iter().map(|&byte| hex(byte)), "]"),
    }
}

/// More bytes than this make a single token, which compiles faster.
pub(super) const LONG: usize = 16;

pub(super) fn repeated(bytes: &[u8]) -> Option<u8> {
    let (first, rest) = bytes.split_first()?;
    (rest.len() > 3 && rest.iter().all(|byte| byte == first)).then_some(*first)
}
