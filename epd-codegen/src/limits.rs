//! Bounds on the input, set far above real use. `docs/format.md` lists them.

use std::time::Duration;

/// The size of the largest description that is read.
pub const FILE_BYTES: usize = 4 << 20;
pub const BRACKET_DEPTH: usize = 32;
pub const EXTENDS_DEPTH: usize = 16;
pub const RUN_DEPTH: usize = 16;
pub const TABLE_CODES: usize = 1024;
pub const PARAMETER_BYTES: usize = 4096;
pub const FIELDS: usize = 64;
pub const FIELD_BITS: u32 = 32;
pub const TABLE_BITS: u32 = 16;
pub const NAME_LENGTH: usize = 64;
/// With the built-in ones they fill the 64 bits in which an override notes its modes.
pub const NAMED_MODES: usize = 59;
/// The longest tuple that the runtime takes.
pub(crate) const SUPPLIED_WAVEFORMS: usize = 12;
pub const COMPARISONS: usize = 64;
pub const STEPS: usize = 4096;
pub const SIDE: u16 = 4096;
pub const TIME: Duration = Duration::from_secs(600);
