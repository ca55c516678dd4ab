//! The private module that holds each mode's steps, and implements the runtime's traits with them.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::ops::{self, micros, millis};
use super::{named, spelling};
use crate::emit::literals::{bytes, hex, number};
use crate::model::{Keyword, Level, Mode, ModeKind, Panel, Rows, Schedule, Sequences, Tiling};

pub fn module(panel: &Panel) -> TokenStream {
    let mut programs = Vec::new();
    let mut modes = TokenStream::new();
    for mode in &panel.modes {
        for sequences in mode.variants() {
            let name = constant(panel, mode, sequences.schedule.temperatures.is_some());
            modes.extend(program(&name, panel, mode, sequences));
            modes.extend(support(panel, mode, &name, &sequences.schedule));
            programs.push(name);
        }
    }
    let spec = spec(panel);
    let soft_reset = spelling::list(&ops::soft_reset(panel));
    let partial = panel.first_partial().map(|mode| {
        let program = constant(panel, mode, false);
        // Each tile has a window of its own.
        let has_one_window = mode.sequences.schedule.least_window.is_some() && panel.tiling.is_none();
        let whole = has_one_window.then(|| {
            let (steps, width, height) =
                (format_ident!("{program}_STEPS"), number(panel.width), number(panel.height));
            quote! {
                const WHOLE_PARTIAL: &'static Program<'static> =
                    &::epd_runtime::__assemble!(#steps.in_whole_window(#width, #height));
            }
        });
        quote! {
            const PARTIAL: &'static Program<'static> = &#program;
            #whole
        }
    });
    let fast = panel.mode(ModeKind::Fast).map(|_| {
        quote!(
            const FAST_OR_FULL: &'static Program<'static> = &FAST;
        )
    });
    let gray = panel.mode(ModeKind::Gray4).map_or(quote!(Layout), |_| quote!(GrayLayout));
    let three_wire =
        (panel.chip.three_wire).then(|| quote!(impl ::epd_runtime::SupportsThreeWire for super::Panel {}));
    quote! {
        // Each struct ends in `..EMPTY`, so that a later runtime can add fields.
        #[allow(clippy::needless_update)]
        mod sequences {
            use ::epd_runtime::program::*;

            impl ::epd_runtime::Panel for super::Panel {
                type Layout = super::Layout;
                type GrayLayout = super::#gray;
                const SPEC: &'static Spec<'static> = &#spec;
                const FULL: &'static Program<'static> = &FULL;
                #partial
                #fast

                fn __pixel_buffer() -> impl BufferSize {
                    BufferOf::<{ Self::SPEC.buffer_bytes(PROGRAMS) }>
                }
            }

            #three_wire

            const PROGRAMS: &[Program<'static>] = &[#(#programs),*];

            const SOFT_RESET: Outline<'static> = Outline { init: #soft_reset, ..Outline::EMPTY };

            #modes
        }
    }
}

fn constant(panel: &Panel, mode: &Mode, has_temperature: bool) -> Ident {
    let suffix = if has_temperature { "_AT" } else { "" };
    match panel.place_among_named(mode) {
        // Its own name could be that of any other constant.
        Some(place) => format_ident!("NAMED_{place}{suffix}"),
        None => format_ident!("{}{suffix}", mode.kind.word().to_uppercase()),
    }
}

fn spec(panel: &Panel) -> TokenStream {
    let (chip, timing) = (&panel.chip, &panel.timing);
    let (width, height, bits) = (number(panel.width), number(panel.height), number(panel.full().coding.bits));
    let sleeps_in_reset = chip.sleeps_in_reset.then(|| quote!(sleeps_in_reset: true,));
    let (busy_is_high, cs_per_byte) = (chip.busy == Level::High, chip.cs_per_byte);
    let reverses_rows = panel.in_software.rows.then(|| quote!(reverses_rows: true,));
    let reverses_columns = panel.in_software.columns.then(|| quote!(reverses_columns: true,));
    let busy_poll = chip.busy_poll.map(hex).map(|opcode| quote!(busy_poll: Some(#opcode),));
    let [power_up, pulse, settle, busy_start] =
        [timing.power_up, timing.reset_pulse, timing.reset_settle, timing.busy_start].map(micros).map(number);
    let [worst, timeout] = millis(panel.longest_wait()).map(number);
    let tiles = panel.tiling.as_ref().map(tiles);
    quote! {
        Spec {
            width: #width,
            height: #height,
            bits: #bits,
            #reverses_rows
            #reverses_columns
            #tiles
            busy_is_high: #busy_is_high,
            #busy_poll
            cs_per_byte: #cs_per_byte,
            #sleeps_in_reset
            power_up_us: #power_up,
            reset_pulse_us: #pulse,
            reset_settle_us: #settle,
            busy_start_us: #busy_start,
            longest_wait: BusyTime { worst_ms: #worst, timeout_ms: #timeout },
            soft_reset: ::epd_runtime::__assemble!(SOFT_RESET),
            idle_uses: Program::idle_uses(PROGRAMS),
            ..Spec::EMPTY
        }
    }
}

fn tiles(tiling: &Tiling) -> TokenStream {
    let tiles = tiling.chips.iter().map(|tile| {
        let [x, y, width, height] = [tile.x, tile.y, tile.panel.width, tile.panel.height].map(number);
        let reverses_rows = tile.panel.in_software.rows.then(|| quote!(reverses_rows: true,));
        let reverses_columns = tile.panel.in_software.columns.then(|| quote!(reverses_columns: true,));
        let fold = match tile.rows {
            Rows::Straight => None,
            Rows::FoldedFromTop => Some(quote!(fold: Fold::FromTop,)),
            Rows::FoldedFromBottom => Some(quote!(fold: Fold::FromBottom,)),
        };
        quote!(Tile { x: #x, y: #y, width: #width, height: #height, #reverses_rows #reverses_columns #fold ..Tile::EMPTY })
    });
    let chip_selects = number(tiling.chip_selects() as i64);
    let holds_cs = tiling.holds_cs();
    quote!(tiles: &[#(#tiles),*], chip_selects: #chip_selects, holds_cs: #holds_cs,)
}

fn program(name: &Ident, panel: &Panel, mode: &Mode, sequences: &Sequences) -> TokenStream {
    let schedule = &sequences.schedule;
    let steps = format_ident!("{name}_STEPS");
    let kind = format_ident!("{}", ops::refresh(mode).word());
    let named = panel.place_among_named(mode).map(number).map(|place| quote!(named: Some(#place),));
    let temperatures = schedule.temperatures.map(|(least, most)| {
        let (least, most) = (number(least), number(most));
        quote!(temperatures: Some((#least, #most)),)
    });
    let sequences = ops::lists(panel, mode, sequences).into_iter().filter(|(_, list)| !list.is_empty()).map(
        |(name, list)| {
            let (name, list) = (format_ident!("{name}"), spelling::list(&list));
            quote!(#name: #list,)
        },
    );
    // The runtime's own default is one byte on one line.
    let least_window = schedule.least_window.filter(|size| *size != (8, 1)).map(|(width, height)| {
        let (width, height) = (number(width), number(height));
        quote!(least_window: (#width, #height),)
    });
    let Schedule { init_changes_ram, sleep_keeps_ram, .. } = schedule;
    let init_opcodes = bytes(&schedule.init_opcodes);
    quote! {
        const #steps: Outline<'static> = Outline {
            kind: Refresh::#kind,
            #named
            #temperatures
            #(#sequences)*
            init_opcodes: #init_opcodes,
            init_changes_ram: #init_changes_ram,
            sleep_keeps_ram: #sleep_keeps_ram,
            #least_window
            ..Outline::EMPTY
        };
        const #name: Program<'static> = ::epd_runtime::__assemble!(#steps);
    }
}

/// `Full` needs none: every panel has it.
fn support(panel: &Panel, mode: &Mode, program: &Ident, schedule: &Schedule) -> Option<TokenStream> {
    if !mode.kind.is_built_in() {
        return Some(named_support(panel, mode, program, schedule));
    }
    let kind = format_ident!("{}", mode.kind.word());
    let plain = match mode.kind {
        ModeKind::Custom => quote!(::epd_runtime::mode::Custom<super::Waveforms>),
        _ => quote!(::epd_runtime::mode::#kind),
    };
    let key = match (schedule.temperatures, mode.kind) {
        (Some(_), _) => quote!(::epd_runtime::mode::At<#plain>),
        (None, ModeKind::Full) => return None,
        (None, _) => plain,
    };
    Some(quote! {
        impl ::epd_runtime::Supports<#key> for super::Panel {
            const PROGRAM: &'static Program<'static> = &#program;
        }
    })
}

fn named_support(panel: &Panel, mode: &Mode, program: &Ident, schedule: &Schedule) -> TokenStream {
    let (name, module) = (named::type_name(mode), named::module_name(mode));
    let (name, is_partial) = (quote!(super::modes::#name), mode.kind.is_partial());
    let layout = if mode.has_own_frame { quote!(modes::#module::Layout) } else { quote!(Layout) };
    let kind = if is_partial { quote!(Incremental) } else { quote!(Whole) };
    let types =
        [name.clone()].into_iter().chain(is_partial.then(|| quote!(::epd_runtime::mode::Window<#name>)));
    let implement = |own: TokenStream, fallback: TokenStream| quote!(::epd_runtime::__named_mode!(#own: super::Panel, super::#layout, #kind, #program, or #fallback););
    if schedule.temperatures.is_some() {
        let fallback = if panel.full().with_temperature.is_some() { quote!(FullAt) } else { quote!(Full) };
        return types.map(|own| implement(quote!(::epd_runtime::mode::At<#own>), fallback.clone())).collect();
    }
    let modes = types.map(|own| implement(own, quote!(Full)));
    let stands_in = panel.first_partial().filter(|first| first.kind == mode.kind).map(|_| {
        quote! {
            impl ::epd_runtime::Supports<::epd_runtime::mode::Partial> for super::Panel {
                const PROGRAM: &'static Program<'static> = &#program;
            }
        }
    });
    quote! {
        impl Inputs for #name {}
        #(#modes)*
        #stands_in
    }
}
