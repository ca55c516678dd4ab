//! What generated code tells the driver about a panel.
//!
//! Generated files outlive the runtime that they were written for. They hold only [`Op`] lists, and structs
//! that end in `..EMPTY`, so fields can be added. The byte code is assembled from them at compile time and
//! is private to this crate.

mod assemble;
mod buffer;
pub(crate) mod code;
mod op;
mod plan;
mod source;
mod tile;

pub use assemble::{ModeId, Outline, Program};
pub(crate) use buffer::STACK_BYTES;
pub use buffer::{BufferOf, BufferSize};
pub use code::Uses;
pub use embedded_graphics_core::primitives::Rectangle;
pub use op::{Op, Patch, Variable};
pub use plan::{Alone, Plan};
pub(crate) use plan::{Common, FixedMode, Planner, Shared};
pub(crate) use source::Fixed;
pub use source::{Facts, PixelBuffer, Spec};
pub use tile::{Fold, Tile};

pub use crate::driver::{Change, RegisterList};
pub use crate::mode::sealed::Inputs;
pub use crate::register::BusyTime;
pub use crate::{Refresh, Step};

/// Assembles a constant [`Outline`] into a [`Program`].
#[doc(hidden)]
#[macro_export]
macro_rules! __assemble {
    ($outline:expr) => {{
        const OUTLINE: $crate::program::Outline<'static> = $outline;
        const CODE: [u8; OUTLINE.size()] = OUTLINE.to_array();
        $crate::program::Program::new(&OUTLINE, &CODE)
    }};
}
