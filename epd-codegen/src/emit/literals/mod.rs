//! Numbers and bytes as tokens, spelled as in [`text`].

pub mod text;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use text::{LONG, repeated};

pub fn hex(value: impl Into<u32>) -> Literal {
    let value = value.into();
    text::hex(value).parse().unwrap_or_else(|_| Literal::u32_unsuffixed(value))
}

/// A `&[u8]`.
pub fn bytes(bytes: &[u8]) -> TokenStream {
    match repeated(bytes) {
        Some(byte) => {
            let (byte, count) = (hex(byte), Literal::usize_unsuffixed(bytes.len()));
            quote!(&[#byte; #count])
        }
        None if bytes.len() > LONG => Literal::byte_string(bytes).into_token_stream(),
        None => {
            let bytes = bytes.iter().map(|&byte| hex(byte));
            quote!(&[#(#bytes),*])
        }
    }
}

/// With `_` between thousands.
pub fn number(value: impl Into<i64>) -> TokenStream {
    let value = value.into();
    let digits = text::grouped(value);
    let size = digits.trim_start_matches('-').parse();
    let size = size.unwrap_or_else(|_| Literal::u64_unsuffixed(value.unsigned_abs()));
    if value < 0 { quote!(-#size) } else { quote!(#size) }
}
