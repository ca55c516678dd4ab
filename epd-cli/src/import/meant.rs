//! Habits of drivers that a draft should correct or point out.

use epd_codegen::model::{Command, Role};

/// No glass is rated for a refresh above this many degrees Celsius.
const HOTTEST_USE: i64 = 70;

/// The bytes that a driver meant by `data`, and a comment for each habit found.
pub fn bytes(command: &Command, data: &[u8], height: u16) -> (Vec<u8>, Vec<&'static str>) {
    let (mut data, mut comments) = (data.to_vec(), Vec::new());
    if let Some(gates) = command.field_with(Role::Height)
        && gates.code(&data) == u32::from(height)
        && gates.whole(&data) == i64::from(height) + 1
    {
        gates.set_code(&mut data, u32::from(height).saturating_sub(1));
        comments
            .push("Changed from the trace, which gives the number of rows where the chip takes one less.");
    }
    if command.field_with(Role::Temperature).is_some_and(|forced| forced.whole(&data) > HOTTEST_USE) {
        comments.push(
            "Guess: this picks a quick waveform in OTP, which does not follow the real temperature. \
             It belongs in the mode Fast.",
        );
    }
    (data, comments)
}
