//! What an override may do to one register. The types mirror the runtime's of the same names.

use super::reload::Reload;

/// The longest register whose fields can be overridden one by one.
pub const MERGED_BYTES: usize = 16;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Guard {
    pub stock: Vec<u8>,
    pub unsent: u64,
    pub varying: Vec<Vec<u8>>,
    pub uses: Vec<Use>,
    pub merges_whole: bool,
    pub reload: Option<Reload>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Step,
    Reset,
    Otp,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Use {
    pub modes: u64,
    pub origin: Origin,
    pub bytes: Vec<u8>,
    pub pins: Vec<Pin>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pin {
    /// Empty for a register with groups.
    pub field: String,
    pub mask: Vec<u8>,
    pub demand: Demand,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Demand {
    Same,
    SameWithout(Vec<u8>),
    Not(Vec<u8>),
    Untouched,
    Given,
    FromOtp,
    Everywhere,
    Chosen,
    Outlasts(u64),
    Recoded(Vec<Option<u8>>),
}

impl Demand {
    pub(super) fn binds_a_whole_value(&self) -> bool {
        !matches!(self, Self::Given | Self::FromOtp | Self::Everywhere | Self::Outlasts(_))
    }
}
