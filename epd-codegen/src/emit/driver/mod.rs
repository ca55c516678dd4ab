//! The driver's part of a generated module: the marker type, aliases, limits and sequences.

mod addressing;
mod aliases;
mod limits;
mod named;
mod op;
pub mod ops;
mod sequences;
mod spelling;

use proc_macro2::TokenStream;
use quote::quote;

use crate::model::Panel;

pub use aliases::packed;

/// Items for the top level of the panel's module.
pub fn items(panel: &Panel) -> TokenStream {
    let built_in = panel.modes.iter().filter(|mode| mode.kind.is_built_in());
    let modes: Vec<String> = built_in.map(|mode| format!("`{}`", mode.kind.word())).collect();
    let modes = format!(" Its modes, from `epd_runtime::mode`: {}.", modes.join(", "));
    let (aliases, limits) = (aliases::items(panel), limits::items(panel));
    let (named, sequences) = (named::module(panel), sequences::module(panel));
    quote! {
        #[allow(unused_imports)]
        pub use self::driver::*;

        // A program uses few of these.
        #[allow(dead_code, unused_imports, clippy::pedantic)]
        mod driver {
            /// The panel, as a type: drivers and registers name it.
            ///
            #[doc = #modes]
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub struct Panel;

            #aliases
            #limits
            #named
            #sequences
        }
    }
}
