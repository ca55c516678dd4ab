//! `Op`s as generated code spells them.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::op::Op;
use crate::{
    emit::literals::{bytes, hex, number},
    model::Patch,
};

pub(super) fn list(ops: &[Op]) -> TokenStream {
    let ops = ops.iter().map(op);
    quote!(&[#(Op::#ops),*])
}

fn op(op: &Op) -> TokenStream {
    let with = |name: &str, operands: &[TokenStream]| {
        let name = format_ident!("{name}");
        quote!(#name(#(#operands),*))
    };
    let byte = |byte: &u8| {
        let byte = hex(*byte);
        quote!(#byte)
    };
    match op {
        Op::Reset => quote!(Reset),
        Op::Live => quote!(Live),
        Op::InWindow => quote!(InWindow),
        Op::DelayUs(time) => with("DelayUs", &[number(*time)]),
        Op::Wait(waiting, time) => {
            let (step, [worst, timeout]) = (format_ident!("{}", format!("{waiting:?}")), time.map(number));
            quote!(Wait(Step::#step, #worst, #timeout))
        }
        Op::Send(opcode, parameters) => with("Send", &[byte(opcode), bytes(parameters)]),
        Op::Patched(opcode, parameters, patches) => {
            let patches = patches.iter().map(patch);
            with("Patched", &[byte(opcode), bytes(parameters), quote!(&[#(#patches),*])])
        }
        Op::Supplied(index) => with("Supplied", &[number(*index)]),
        Op::Trim(count) => with("Trim", &[number(*count)]),
        Op::Lead(count) => with("Lead", &[number(*count)]),
        Op::Plane(index) => with("Plane", &[number(*index)]),
        Op::InvertedPlane(index) => with("InvertedPlane", &[number(*index)]),
        Op::DoubledPlane(index, inverted) => with("DoubledPlane", &[number(*index), quote!(#inverted)]),
        Op::Fill(value) => with("Fill", &[byte(value)]),
        Op::Chips(chips) => with("Chips", &[byte(chips)]),
        Op::Tile(index) => with("Tile", &[number(*index)]),
        Op::TileInWindow(index) => with("TileInWindow", &[number(*index)]),
    }
}

fn patch(patch: &Patch) -> TokenStream {
    let variable = format_ident!("{}", format!("{:?}", patch.variable));
    let (byte, addend, shift) = (number(patch.byte as i64), number(patch.addend), number(patch.shift));
    let (mask, negated) = (hex(patch.mask), patch.negate.then(|| quote!(.negated())));
    quote!(Patch::new(#byte, Variable::#variable, #addend, #shift, #mask) #negated)
}
