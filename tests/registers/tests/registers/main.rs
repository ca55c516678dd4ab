//! Generated registers, as a user's crate sees them.

mod builders;
mod cases;
mod earlier_shapes;
mod effects;
mod macros;
mod pitfalls;
mod round_trip;
mod scratch;
mod setters;
mod units;
