//! Reads the values in `luts` that refer to the chip: conditions, fields, voltages and commands.

use crate::{
    diagnostic::{Report, Span},
    limits,
    model::{Cases, Condition, FieldRef, FrameRate, OtpLoad, Problem, Quantity, Unit, Voltage, keywords},
    resolve::{condition, layers::Layers, number, resolved::Resolved},
    syntax::{Kind, Node},
};

#[rustfmt::skip]
pub(super) const SECTION_KEYS: &[&str] = &[
    "tables", "voltages", "used", "otp_load", "frame_rate", "most_groups", "ends_when_empty", "closing_frames",
    "ignores_old", "skips_unchanged", "otp_brings",
];

keywords! {
    Undriven { Floating }
}

pub(super) struct Reader<'r, 'a> {
    pub report: &'r Report,
    pub layers: &'r Layers<'a>,
    pub chip: &'r Resolved<'r>,
}

impl Reader<'_, '_> {
    /// Reports a reference that does not fit, unless another file may be the cause.
    pub fn found<T>(&self, at: Span, result: Result<T, Option<Problem>>) -> Option<T> {
        let later = self.layers.all.iter().skip_while(|layer| layer.keys.span.file != at.file).skip(1);
        let changes =
            later.flat_map(|layer| ["commands", "tables", "without"].map(|key| layer.keys.get(key)));
        let is_excused =
            changes.flatten().next().is_some() || self.report.flag_at(&self.layers.top().keys, "family");
        result.map_or_else(|problem| self.report.problem(at, problem.filter(|_| !is_excused)?), Some)
    }

    pub fn condition(&self, node: &Node) -> Option<Condition> {
        self.found(node.span, condition::parse(self.chip, None, self.report.prose(node)?))
    }

    /// A value, or a map from conditions to values.
    pub fn cases<T>(&self, node: &Node, read: impl Fn(&Node) -> Option<T>) -> Option<Cases<T>> {
        if !matches!(node.kind, Kind::Map(_)) {
            return read(node).map(Cases::always);
        }
        let cases = self.report.entries_by_node(Some(node)).into_iter();
        cases
            .map(|(key, value)| Some((Some(self.condition(key)?), read(value)?)))
            .collect::<Option<_>>()
            .map(Cases)
    }

    pub fn counts(&self, node: &Node) -> Option<Cases<usize>> {
        self.cases(node, |node| self.report.integer(node, 1..=limits::PARAMETER_BYTES))
    }

    fn field(&self, at: Span, name: &str, units: &[Unit]) -> Option<FieldRef> {
        let field = condition::field(self.chip, None, name).and_then(|field| {
            match self.chip.chip.field(field).unit().is_some_and(|unit| units.contains(&unit)) {
                true => Ok(field),
                false => {
                    let message = format!("`{name}` does not hold {}", units[0].described());
                    Err(Some(Problem::new(message, "name a field that does")))
                }
            }
        });
        self.found(at, field)
    }

    pub fn voltage(&self, node: &Node) -> Option<Voltage> {
        let Some(text) = node.as_text() else {
            return self.report.keyword(node, "a voltage").map(|Undriven::Floating| Voltage::Floating);
        };
        if Quantity::looks_like(text) {
            let volts = self.report.quantity_in(node, Unit::Volt)?;
            return number::representable(self.report, volts, node.span).map(Voltage::Fixed);
        }
        let at = self.field(node.span, text.strip_prefix('-').unwrap_or(text), &[Unit::Volt])?;
        Some(Voltage::Field { at, is_negated: text.starts_with('-') })
    }

    pub fn frame_rate(&self, node: &Node) -> Option<FrameRate> {
        let field = |node: &Node, units| self.field(node.span, self.report.text(node)?, units);
        if node.as_text().is_some() {
            return field(node, &[Unit::Hertz, Unit::Count]).map(FrameRate::Field);
        }
        let keys = self.report.record_of(node, &["lines", "line_time"])?;
        let counts = self.report.needed(&keys, "lines", "[\"Command.field\"]")?;
        let time = self.report.needed(&keys, "line_time", "\"Command.field\"")?;
        let counts = self.report.each(counts, |node| field(node, &[Unit::Count]))?;
        Some(FrameRate::Lines { counts, time: field(time, &[Unit::Second])? })
    }

    fn opcode(&self, node: &Node) -> Option<u8> {
        let index = self.found(node.span, self.chip.index_named(self.report.text(node)?))?;
        Some(self.chip.chip.commands[index].opcode)
    }

    pub fn opcodes(&self, list: Option<&Node>) -> Vec<u8> {
        self.report.items(list).iter().filter_map(|node| self.opcode(node)).collect()
    }

    pub fn otp_load(&self, node: &Node) -> Option<OtpLoad> {
        let keys = self.report.record_of(node, &["by", "when", "replaces"])?;
        Some(OtpLoad {
            opcode: self.opcode(self.report.needed(&keys, "by", "\"Command\"")?)?,
            when: keys.optional("when", |node| self.condition(node))?,
            replaces: self.opcodes(keys.get("replaces")),
        })
    }
}
