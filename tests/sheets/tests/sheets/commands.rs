//! Tests every command of the five descriptions against what its sheet says.

use std::collections::BTreeSet;

use epd_codegen::model::{FieldKind, Input, Reading, Slot, Value, hex};

use crate::{
    SHEETS, Sheet,
    codes::Meaning,
    facts::{Bits, Fact, FieldFact},
};

/// Fails with the first disagreement of every command that has one.
fn for_each_command(check: impl Fn(&Sheet, &Fact) -> Result<(), String>) {
    let mut faults = Vec::new();
    for sheet in &*SHEETS {
        for fact in &sheet.facts {
            let fault = check(sheet, fact).err();
            faults.extend(fault.map(|fault| format!("{} {:02x}h: {fault}", sheet.panel.id, fact.opcode)));
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

fn same<T: PartialEq + std::fmt::Debug>(what: &str, described: T, printed: T) -> Result<(), String> {
    if described == printed { Ok(()) } else { Err(format!("{what}: {described:x?}, not {printed:x?}")) }
}

pub fn bits_of(slot: &Slot<'_>) -> Bits {
    let pieces = slot.field.pieces.iter();
    let bits = pieces.flat_map(|p| (p.low..p.low + p.width).rev().map(|bit| (slot.base() + p.byte, bit)));
    Bits(bits.collect())
}

pub fn reading_at<'a>(sheet: &'a Sheet, opcode: u8, bits: &Bits, bytes: &[u8]) -> Option<Reading<'a>> {
    sheet.decode(opcode, bytes).readings.into_iter().find(|reading| bits_of(&reading.slot) == *bits)
}

/// Encodes the fields of `bytes`, but with `input` for the one at `bits`.
fn encode(sheet: &Sheet, fact: &Fact, bytes: &[u8], bits: &Bits, input: Input) -> Option<Vec<u8>> {
    let command = sheet.command(fact.opcode);
    let value = |slot: &Slot<'_>| match (&slot.field.kind, bits_of(slot)) {
        (FieldKind::Bytes(range), _) => Input::Bytes(bytes[range.clone()].to_vec()),
        (_, own) if own == *bits => input.clone(),
        (_, own) => Input::Code(own.code(bytes)),
    };
    let assignments: Vec<_> = command.slots().map(|slot| (slot.name(), value(&slot))).collect();
    command.encode(&sheet.panel.chip, &sheet.power_on, &assignments).ok()
}

#[test]
fn the_sheets_hold_205_commands() {
    let opcodes = |sheet: &Sheet| sheet.facts.iter().map(|fact| fact.opcode).collect::<BTreeSet<_>>().len();
    assert_eq!(SHEETS.each_ref().map(opcodes), [37, 37, 52, 28, 51]);
    for_each_command(|sheet, fact| same("is a vendor's", sheet.command(fact.opcode).vendor, false));
}

#[test]
fn directions_lengths_and_resets_are_the_sheets() {
    for_each_command(|sheet, fact| {
        let command = sheet.command(fact.opcode);
        same("is a read", command.read, fact.read)?;
        same("is a stream", command.stream, fact.stream)?;
        same("dummy bytes", command.dummy, fact.dummy)?;
        same("lengths", &command.lengths[..], &[fact.length])?;
        same("raises BUSY", command.busy, command.busy || fact.busy)?;
        same("reset", &command.reset, if fact.reset.is_some() { &fact.reset } else { &command.reset })
    });
}

#[test]
fn a_byte_too_few_or_too_many_is_refused() {
    for_each_command(|sheet, fact| {
        let accepts = |bytes: &[u8]| sheet.accepts(fact.opcode, bytes);
        same("takes its length", accepts(&fact.sample), true)?;
        same("takes a byte more", accepts(&[&fact.sample[..], &[0]].concat()), fact.stream)?;
        same("takes a byte less", fact.sample.split_last().is_some_and(|(_, rest)| accepts(rest)), false)
    });
}

#[test]
fn fields_are_at_the_sheets_bits_and_nowhere_else() {
    for_each_command(|sheet, fact| {
        let (mut described, mut opaque) = (BTreeSet::new(), Vec::new());
        for slot in sheet.command(fact.opcode).slots().filter(|_| !fact.no_layout) {
            match &slot.field.kind {
                FieldKind::Bytes(range) => opaque.push(range.clone()),
                _ => drop(described.insert(bits_of(&slot))),
            }
        }
        same("fields", described, fact.fields.iter().map(|field| field.bits.clone()).collect())?;
        same("opaque bytes", &opaque, &fact.opaque)
    });
}

/// A check code is a constant byte. Bits that the sheet draws as a dash may be anything.
#[test]
fn constant_bits_are_sent_and_no_other_value_is_taken() {
    for_each_command(|sheet, fact| {
        let is_free = |bit: &(usize, u8)| !fact.fields.iter().any(|field| field.bits.0.contains(bit));
        // What a chip replies outside its fields is for the chip to say.
        for byte in (0..fact.length).filter(|_| !fact.no_layout && !fact.read) {
            let free = Bits((0..8).rev().map(|bit| (byte, bit)).filter(is_free).collect());
            for code in 0..1 << free.0.len() {
                let bytes = free.with(code, &fact.sample);
                same(
                    &format!("takes {}", hex(&bytes)),
                    sheet.accepts(fact.opcode, &bytes),
                    fact.allows(&bytes),
                )?;
            }
        }
        let sent = encode(sheet, fact, &fact.sample, &Bits(Vec::new()), Input::Code(0));
        same("sends", sent.as_ref(), Some(&fact.sample))
    });
}

fn check_code(sheet: &Sheet, fact: &Fact, field: &FieldFact, code: u32) -> Result<(), String> {
    let bytes = field.bits.with(code, &fact.sample);
    let (legal, shown) = (fact.allows(&bytes), hex(&bytes));
    same(&format!("takes {shown}"), sheet.accepts(fact.opcode, &bytes), legal)?;
    let by_code = encode(sheet, fact, &fact.sample, &field.bits, Input::Code(code));
    same(&format!("code {code:#x} gives"), by_code.as_ref(), legal.then_some(&bytes))?;

    let Some(meaning) = field.meaning(code) else { return Ok(()) };
    let value = reading_at(sheet, fact.opcode, &field.bits, &bytes).and_then(|reading| reading.value);
    let text = match (meaning, value) {
        (_, Some(value)) if !meaning.fits(code, &value) => {
            return Err(format!("{shown} reads as {value}, not as {meaning:?}"));
        }
        (_, None) => return Err(format!("{shown} has no value for {:?}", field.bits)),
        (Meaning::Exactly(printed), _) => printed.to_string(),
        (Meaning::Named(_), Some(Value::Choice(name))) => name,
        _ => code.to_string(),
    };
    // Where codes share a value, any of them will do.
    let by_value = encode(sheet, fact, &fact.sample, &field.bits, Input::Text(text.clone())).map(|sent| {
        let is_twin = meaning != Meaning::Plain && field.meaning(field.bits.code(&sent)) == Some(meaning);
        if is_twin { field.bits.with(code, &sent) } else { sent }
    });
    same(&format!("{text} gives"), by_value, legal.then_some(bytes))
}

#[test]
fn every_code_has_its_printed_value_both_ways_or_is_refused() {
    for_each_command(|sheet, fact| {
        // A waveform's states are alike, and the test of the layout places each one.
        let is_inner = |field: &&FieldFact| (12..fact.length.saturating_sub(8)).contains(&field.bits.0[0].0);
        fact.fields.iter().filter(|field| !is_inner(field)).try_for_each(|field| {
            field.codes_to_try().into_iter().try_for_each(|code| check_code(sheet, fact, field, code))
        })
    });
}

#[test]
fn rules_divide_pairs_of_values_where_the_sheets_do() {
    for_each_command(|sheet, fact| {
        same("rules", sheet.command(fact.opcode).rules.len(), fact.rules.len())?;
        for rule in &fact.rules {
            let [first, second] = rule.fields.map(|index| &fact.fields[index]);
            let [rows, columns] = [first, second].map(|field| {
                field
                    .codes_to_try()
                    .into_iter()
                    .filter(|&code| field.meaning(code).is_some())
                    .collect::<Vec<_>>()
            });
            let mut verdicts = BTreeSet::new();
            // Every pair of voltages, and every 59th first line of a window.
            for &row in rows.iter().step_by(if rows.len() > 256 { 59 } else { 1 }) {
                for &column in &columns {
                    let bytes = second.bits.with(column, &first.bits.with(row, &fact.sample));
                    let legal = fact.allows(&bytes);
                    same(&format!("takes {}", hex(&bytes)), sheet.accepts(fact.opcode, &bytes), legal)?;
                    verdicts.insert(legal);
                }
            }
            same("verdicts seen", verdicts.len(), 2)?;
        }
        Ok(())
    });
}

/// Each Solomon sheet omits some that the other one lists.
#[test]
fn exactly_the_commands_that_burn_otp_are_marked() {
    let solomon = [0x08, 0x2A, 0x30, 0x36];
    let expected: [&[u8]; 5] = [&[0xA1], &[0xA1], &solomon, &solomon, &[0xA1, 0xEF]];
    for (sheet, expected) in SHEETS.iter().zip(expected) {
        let marked = sheet.panel.chip.commands.iter().filter(|command| command.burns_otp());
        assert_eq!(marked.map(|command| command.opcode).collect::<Vec<_>>(), expected, "{}", sheet.panel.id);
    }
}
