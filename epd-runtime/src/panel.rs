//! The traits that a generated module implements for its marker type.

use crate::frame::Layout;
use crate::program::{BufferOf, BufferSize, Program, STACK_BYTES, Spec};

/// A panel. Only generated code implements this, for the type `Panel` of its module.
pub trait Panel: Sized + 'static {
    /// How its pictures lie in memory.
    type Layout: Layout;
    /// The same in [`Gray4`](crate::mode::Gray4), if it has that mode.
    type GrayLayout: Layout;

    #[doc(hidden)]
    const SPEC: &'static Spec<'static>;
    #[doc(hidden)]
    const FULL: &'static Program<'static>;
    #[doc(hidden)]
    const PARTIAL: &'static Program<'static> = &Program::EMPTY;
    /// The same for a caller who gives no window.
    #[doc(hidden)]
    const WHOLE_PARTIAL: &'static Program<'static> = Self::PARTIAL;
    #[doc(hidden)]
    const FAST_OR_FULL: &'static Program<'static> = Self::FULL;

    /// See [`Spec::buffer_bytes`]. It is a function because an associated type can have no default.
    /// A plain name could clash with a method of a trait of the user's.
    #[doc(hidden)]
    #[inline(always)]
    fn __pixel_buffer() -> impl BufferSize {
        BufferOf::<STACK_BYTES>
    }
}

/// A panel that has the [mode](crate::mode) `M` beside `Full`. Only generated code implements this.
#[diagnostic::on_unimplemented(
    message = "this panel does not have the mode `{M}`",
    label = "not in the description of `{Self}`",
    note = "`epd list` shows each panel's modes; a description adds one under `modes`",
    note = "`.at(temperature)` needs a mode with `If(HostTemperature, ...)`",
    note = "`Custom` takes the `Waveforms` of the panel's module"
)]
pub trait Supports<M>: Panel {
    #[doc(hidden)]
    const PROGRAM: &'static Program<'static>;
}

/// A panel whose controller has the 3-wire bus. Only generated code implements this.
#[diagnostic::on_unimplemented(
    message = "the controller of `{Self}` has no 3-wire bus",
    label = "a 3-wire bus",
    note = "use `Spi4` with a D/C pin; a description offers 3-wire SPI with `three_wire: true`"
)]
pub trait SupportsThreeWire: Panel {}
