//! The runtime's generic types, named for one panel.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::emit::doc::{Doc, text};
use crate::emit::literals::number;
use crate::model::{Coding, Color, Keyword, Mode, ModeKind, Panel};
use crate::names;

pub fn items(panel: &Panel) -> TokenStream {
    let frames = frames(panel, &panel.full().coding, "", "a picture");
    let gray = panel
        .mode(ModeKind::Gray4)
        .map(|mode| self::frames(panel, &mode.coding, "Gray", "a `Gray4` picture"));
    let waveforms = panel.mode(ModeKind::Custom).map(|mode| waveforms(panel, mode));
    let blocking =
        driver("Driver", " The blocking driver: `Driver::new(Spi4::new(spi, dc), busy, reset, delay)`.");
    let asynch = driver("AsyncDriver", " The async driver, with the same methods as the blocking one.");
    let partial = panel.first_partial().map(|_| [partial_driver(""), partial_driver("Async")]);
    let (partial, inks) = (partial.into_iter().flatten(), inks(panel));
    quote! {
        #blocking
        #asynch
        #(#partial)*
        #frames

        /// A picture that is drawn a few rows at a time, from a small buffer.
        pub type Bands<'a, F> = ::epd_runtime::frame::Bands<'a, Layout, F>;

        /// A finished picture that is sent straight from flash.
        pub type Packed<'a> = ::epd_runtime::frame::Packed<'a, Layout>;

        #inks
        #gray
        #waveforms
    }
}

fn driver(name: &str, doc: &str) -> TokenStream {
    let name = format_ident!("{name}");
    quote! {
        #[doc = #doc]
        pub type #name<
            Bus,
            Busy,
            Reset,
            Delay,
            Updates = ::epd_runtime::WholeUpdates,
            Board = ::epd_runtime::PlainBoard,
            Overrides = (),
        > = ::epd_runtime::#name<Panel, Bus, Busy, Reset, Delay, Updates, Board, Overrides>;
    }
}

fn partial_driver(prefix: &str) -> TokenStream {
    let (name, driver) = (format_ident!("{prefix}PartialDriver"), format_ident!("{prefix}Driver"));
    let doc = format!(" [`{driver}`] with partial updates on `Spi4`, where D/C and reset are of one type.");
    quote! {
        #[doc = #doc]
        pub type #name<Spi, Input, Output, Delay, Board = ::epd_runtime::PlainBoard> =
            #driver<::epd_runtime::bus::Spi4<Spi, Output>, Input, Output, Delay, ::epd_runtime::PartialUpdates, Board>;
    }
}

/// `Color`, `Layout`, `Frame` and `FrameIn`, each after `prefix`.
pub fn frames(panel: &Panel, coding: &Coding, prefix: &str, picture: &str) -> TokenStream {
    let [color, layout, frame, frame_in] =
        ["Color", "Layout", "Frame", "FrameIn"].map(|name| format_ident!("{prefix}{name}"));
    let colors = coding.colors();
    let words: Vec<&str> = colors.iter().map(|color| color.word()).collect();
    let color_doc = format!(" The colours of {picture}: `{}`.", words.join("`, `"));
    let palette = match stock_palette(&colors).map(|name| format_ident!("{name}")) {
        Some(stock) => quote! {
            #[doc = #color_doc]
            #[doc(inline)]
            pub use ::epd_runtime::color::#stock as #color;
        },
        None => {
            let raw = match colors.len() {
                ..=2 => quote!(RawU1),
                3..=4 => quote!(RawU2),
                _ => quote!(RawU4),
            };
            let variants = words.iter().map(|word| format_ident!("{word}"));
            quote!(::epd_runtime::__palette! { #[doc = #color_doc] #color: #raw { #(#variants),* } })
        }
    };

    let raster = raster(panel, coding, &quote!(#color));
    let row_bytes = u32::from(panel.width.div_ceil(8)) * u32::from(coding.bits);
    let bytes = row_bytes * u32::from(panel.height) * u32::from(coding.planes);
    let layout_doc = format!(" How {picture} lies in memory: {row_bytes} bytes a row, and {bytes} in all.");
    let frame_doc = format!(" The whole of {picture} in RAM, to draw on with embedded-graphics.");
    let frame_in_doc =
        format!(" A [`{frame}`] in a buffer of the caller's: `{frame_in}::from_buffer(buffer)`.");
    let bytes = number(bytes);
    quote! {
        #palette

        #[doc = #layout_doc]
        pub type #layout = #raster;

        #[doc = #frame_doc]
        pub type #frame = #frame_in<[u8; #bytes]>;

        #[doc = #frame_in_doc]
        pub type #frame_in<Buffer> = ::epd_runtime::frame::Frame<#layout, Buffer>;
    }
}

fn raster(panel: &Panel, coding: &Coding, color: &TokenStream) -> TokenStream {
    let coding = panel.frame_coding(coding);
    let codes = coding.codes.iter().rev().fold(0_u64, |codes, (_, code)| codes << 4 | u64::from(*code));
    let codes = format!("{codes:#x}").parse().unwrap_or_else(|_| Literal::u64_unsuffixed(codes));
    let (width, height) = (number(panel.width), number(panel.height));
    let (bits, planes) = (number(coding.bits), number(coding.planes));
    quote!(::epd_runtime::frame::Raster<#color, #width, #height, #bits, #planes, #codes>)
}

/// An expression for a `Packed` picture with these bytes. Colours that only the panel's module names are inferred.
pub fn packed(panel: &Panel, coding: &Coding, bytes: &[u8]) -> TokenStream {
    let stock = stock_palette(&coding.colors()).map(|name| format_ident!("{name}"));
    let raster = raster(panel, coding, &stock.map_or(quote!(_), |name| quote!(::epd_runtime::color::#name)));
    let bytes = Literal::byte_string(bytes);
    quote!(::epd_runtime::frame::Packed::<#raster>::new(#bytes))
}

fn inks(panel: &Panel) -> Option<TokenStream> {
    let source = &panel.inks.as_ref()?.source;
    let doc = Doc::new(text("How the inks really look, for `Dithered::with_inks`.")).plain(source);
    let looks = panel.inks_of(panel.full()).into_iter().map(|(_, look)| look.map(number));
    let looks = looks.map(|[red, green, blue]| quote!([#red, #green, #blue]));
    Some(quote! {
        #doc
        pub const INKS: ::epd_runtime::color::Inks<Color> = ::epd_runtime::color::Inks::new(&[#(#looks),*]);
    })
}

/// The runtime's type for these colours, so that panels which have the same ones share drawing code.
fn stock_palette(colors: &[Color]) -> Option<&'static str> {
    use Color::{Black, Blue, DarkGray, Green, LightGray, Orange, Red, White, Yellow};
    Some(match colors {
        [Black, White] => "BlackWhite",
        [Black, White, Red] => "BlackWhiteRed",
        [Black, White, Yellow] => "BlackWhiteYellow",
        [Black, White, Red, Yellow] => "BlackWhiteRedYellow",
        [Black, White, Red, Yellow, Green, Blue] => "SixColor",
        [Black, White, Red, Yellow, Green, Blue, Orange] => "SevenColor",
        [Black, DarkGray, LightGray, White] => "Gray4",
        _ => return None,
    })
}

fn waveforms(panel: &Panel, mode: &Mode) -> TokenStream {
    let supplied = mode.supplied_waveforms();
    let names: Vec<String> =
        supplied.iter().map(|(_, name)| format!("`{}`", names::value_ident(name))).collect();
    let doc = match names.as_slice() {
        [] => " The `Custom` mode takes no waveform from the program: pass `Custom(())`.".to_owned(),
        names => {
            format!(" The waveforms that the `Custom` mode takes from the program: {}.", names.join(", "))
        }
    };
    let registers: Vec<_> = (supplied.iter())
        .filter_map(|(opcode, _)| panel.chip.command(*opcode))
        .map(|command| format_ident!("{}", names::type_ident(&command.name)))
        .collect();
    let list = match registers.as_slice() {
        [only] => quote!(super::#only),
        registers => quote!((#(super::#registers),*)),
    };
    quote! {
        #[doc = #doc]
        pub type Waveforms = #list;
    }
}
