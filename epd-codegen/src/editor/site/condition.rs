//! Sites within the text of a condition.

use super::{
    path::Via,
    target::{Site, Target},
};
use crate::{editor::study::Study, model::Command};

impl Study<'_> {
    /// Makes the site of a whole condition that of the command, the field or the value at `offset`.
    pub(super) fn narrow_to_word<'s>(&'s self, site: &mut Site<'s>, offset: usize, own: Option<&'s Command>) {
        let offset = offset.clamp(site.range.start, site.range.end);
        let (before, after) = (&self.text[site.range.start..offset], &self.text[offset..site.range.end]);
        let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let lead = before.trim_end_matches(is_word);
        site.range =
            offset - (before.len() - lead.len())..site.range.end - after.trim_start_matches(is_word).len();
        site.name = self.text[site.range.clone()].to_owned();

        let last_word =
            |text: &'s str| text.trim_end().rsplit(|c| !is_word(c) && c != '.').next().unwrap_or_default();
        let left = lead.trim_end().trim_end_matches(['=', '!', '<', '>']);
        site.target = if let Some(command) = lead.strip_suffix('.') {
            self.command_named(last_word(command))
                .map_or(Target::Other, |command| Target::Field(command, None))
        } else if left.len() == lead.trim_end().len() || self.text[site.range.end..].starts_with('.') {
            Target::Operand(own)
        } else {
            let (command, field) = match last_word(left).split_once('.') {
                Some((command, field)) => (self.command_named(command), field),
                None => (own, last_word(left)),
            };
            match command {
                _ if own.is_some_and(|own| own.slot_named(&site.name).is_ok()) => Target::Operand(own),
                Some(command) => Target::Value(command, field.to_owned()),
                None => Target::Other,
            }
        };
    }
}

pub(super) fn is_condition(ways: &[Via<'_>]) -> bool {
    use Via::*;
    matches!(
        ways,
        [Member("signals"), Value(_)]
            | [.., Member("rules" | "meanings"), Key]
            | [.., Other("When", 0)]
            | [Member("limits"), Member("fields"), Key]
    )
}
