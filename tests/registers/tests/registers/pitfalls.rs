//! Faults that users of other register generators reported. Those that need a build are in `scratch`.

use epd_macros::reg;
use epd_runtime::register::ErrorKind;
use test_registers::{awkward, included};

#[test]
fn names_that_are_keywords_or_in_the_prelude_compile() {
    let built = awkward::Result::builder().gen_(false).type_(false).self_(true).n4gray(awkward::Some::Self_);
    let value = built.new(true).build_(true).builder_(true).build().unwrap();
    assert_eq!(value.parameters(), [0b0110_1100, 0x01]);
    assert_eq!(
        reg!(awkward::Result {
            gen: false, r#type: false, self: true, n4gray: self, new: true, build: true, builder: true
        }),
        value
    );
    assert_eq!(reg!(awkward::Result { n4gray: 4GRAY }).n4gray(), awkward::Some::N4gray);
    assert_eq!(awkward::Self_.parameters(), [0xa5]);
}

#[test]
fn a_value_too_large_for_its_bits_is_refused() {
    let error = test_registers::gdew029z10::Cdi::builder().vbd(4).build().unwrap_err();
    assert_eq!((error.kind(), error.field()), (ErrorKind::Value, Some("vbd")));
}

#[test]
fn setting_one_field_leaves_other_bits_at_their_reset_values() {
    assert_eq!(awkward::Result::builder().result(true).build().unwrap().parameters(), [0x83, 0x00]);
    assert_eq!(reg!(included::Result { result: true }).parameters(), [0x83, 0x00]);
}

#[test]
fn one_command_may_mix_both_byte_orders() {
    let value = awkward::Option::builder().little(295).big(800).build().unwrap();
    assert_eq!(value.parameters(), [0x27, 0x01, 0x03, 0x20]);
    assert_eq!((value.little(), value.big()), (295, 800));
}

#[test]
fn the_panels_limit_holds_at_run_time() {
    let with = |level| awkward::Default::builder().wide(level).build();
    assert!(with(awkward::Level::V14_0).is_ok());
    assert_eq!(
        with(awkward::Level::V15_0).unwrap_err().to_string(),
        "`Default.wide` has an illegal value: it takes a level from 2.0 V to 14.0 V or `Off`"
    );
    assert_eq!(awkward::Default::decode(&[0x1a, 0x00]).unwrap_err().field(), Some("wide"));
}

#[test]
fn a_missing_byte_is_refused() {
    let short_waveform = test_registers::gdem029t94::Lut::decode(&[0; 152]).unwrap_err();
    assert_eq!(short_waveform.to_string(), "`Lut` has the wrong length: it takes 153 bytes");
    assert_eq!(test_registers::gdem029t94::DeepSleep::decode(&[]).unwrap_err().kind(), ErrorKind::Length);
}
