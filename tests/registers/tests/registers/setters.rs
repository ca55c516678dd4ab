//! Setters and `from_value` work from constants that the compiler derives. `decode` reads the layout itself,
//! and `round_trip` tests that against the model, so here it says which values exist.

use std::{collections::BTreeMap, fmt::Debug};

use epd_runtime::register::{Celsius, Decimal, Error, ErrorKind, Time, Volts};
use test_registers::{awkward, gdeh027z70, gdem029t94, gdew029z10};

/// Of `values`, the setter takes exactly those that some bytes decode to, and the getter gives them back.
fn takes_what_decodes<R: Debug, V: Copy + Ord + Debug>(
    decode: impl Fn([u8; 2]) -> Result<R, Error>,
    get: impl Fn(&R) -> V,
    set: impl Fn(V) -> Result<R, Error>,
    values: impl IntoIterator<Item = V>,
) {
    let decoded = (0..=u16::MAX).filter_map(|bytes| decode(bytes.to_be_bytes()).ok());
    let mut unseen: BTreeMap<V, bool> = decoded.map(|register| (get(&register), true)).collect();
    let mut refused = 0;
    for value in values {
        let expected = unseen.get_mut(&value).map(|is_unseen| *is_unseen = false).map(|()| value);
        let found = set(value).map(|register| get(&register)).map_err(|error| error.kind());
        assert_eq!(found, expected.ok_or(ErrorKind::Value), "{value:?}");
        refused += usize::from(found.is_err());
    }
    assert!(refused > 0 && !unseen.is_empty() && unseen.values().all(|is_unseen| !is_unseen));
}

#[test]
fn a_count_keeps_to_its_steps_offset_and_limit() {
    use {gdem029t94::DriverOutput, gdew029z10::Tres};
    let set = |hres| Tres::STOCK.edit().hres(hres).build();
    takes_what_decodes(|[byte, _]| Tres::decode(&[byte, 0, 1]), Tres::hres, set, 0..=u8::MAX);
    let set = |gates| DriverOutput::builder().gates(gates).build();
    takes_what_decodes(|[a, b]| DriverOutput::decode(&[a, b, 0]), DriverOutput::gates, set, 0..=u16::MAX);
}

#[test]
fn a_physical_number_keeps_to_its_steps_sign_and_range() {
    use awkward::Units;
    let decode = |[a, b]: [u8; 2]| Units::decode(&[a, a, b, 0, 0, 0, 0, 0, 0, 1]);
    let nanos = || (-3000..3000).map(|steps| steps * 10_000_000);
    let set = |value| Units::builder().tenths(value).build();
    takes_what_decodes(decode, Units::tenths, set, nanos().map(Celsius::from_nanos));
    let set = |value| Units::builder().falling(value).build();
    takes_what_decodes(decode, Units::falling, set, nanos().map(Volts::from_nanos));
    let set = |value| Units::builder().half(value).build();
    takes_what_decodes(decode, Units::half, set, nanos().map(Decimal::from_nanos));
}

#[test]
fn a_variant_keeps_to_the_panels_limit() {
    use awkward::{Default as Levels, Level};
    let set = |code| Levels::builder().wide(Level::from_code(code).unwrap()).build();
    let decode = |[byte, _]: [u8; 2]| Levels::decode(&[byte, 0]);
    takes_what_decodes(
        decode,
        |levels| levels.wide().code(),
        set,
        Level::ALL.iter().map(|level| level.code()),
    );
}

#[test]
fn from_value_finds_each_level_and_nothing_between() {
    macro_rules! check {
        ($($table:ty: $values:expr;)*) => {$(
            let found: Vec<_> = $values.filter_map(|value| Some((value, <$table>::from_value(value).ok()?))).collect();
            assert!(found.iter().all(|(value, level)| level.value() == *value), stringify!($table));
            assert_eq!(found.len(), <$table>::ALL.len(), stringify!($table));
        )*};
    }
    let volts = || (-4000..4000).map(|steps| Volts::from_millivolts(steps * 5));
    check! {
        gdew029z10::VcomLevel: volts();
        gdem029t94::VcomLevel: volts();
        gdem029t94::VshLevel: volts();
        gdeh027z70::VslLevel: volts();
        gdew029z10::DataInterval: (0..=u8::MAX);
        awkward::Pause: (0..30_000).map(|steps| Time::from_micros(steps * 100));
    }
    let error = gdem029t94::VcomLevel::from_value(Volts::from_millivolts(-1_550)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "`VcomLevel` has no such value: it holds -3.0 V to -0.2 V in steps of 0.1 V"
    );
}
