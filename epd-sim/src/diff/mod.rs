//! How two traces differ in what they make the chip do. Order, repeats and the pictures do not count.

mod difference;
mod observe;
mod own;
mod registers;
mod updates;
mod waits;

use std::collections::HashMap;

use epd_codegen::model::ModeKind;

use self::observe::ObservedChip;
pub use self::{
    difference::{Difference, Side},
    observe::{Observed, UNSEEN},
    own::{OwnDriver, own_trace},
};

/// Compares two traces of one panel. Their refreshes are paired from the last one back.
pub fn compare(first: &Observed, second: &Observed) -> Vec<Difference> {
    on_each_chip(first, |chip| compare_chips([&first.chips[chip], &second.chips[chip]]))
}

fn compare_chips(traces: [&ObservedChip; 2]) -> Vec<Difference> {
    let counts = traces.map(|trace| trace.refreshes.len());
    let mut found = Vec::from_iter(updates::count(traces));
    for back in (1..=counts[0].min(counts[1])).rev() {
        found.extend(updates::at_refresh(traces, counts.map(|count| count - back), true));
    }
    merged(found.into_iter().chain(ending(traces)))
}

/// Compares a trace's last refresh, with what leads to it and what follows it, with our driver's in `mode`.
/// Its earlier refreshes may be in any mode, so only their registers are compared, each with the nearest.
pub fn compare_with_driver(trace: &Observed, driver: &OwnDriver, mode: ModeKind) -> Vec<Difference> {
    on_each_chip(trace, |chip| compare_chip_with_driver(&trace.chips[chip], (driver, chip), mode))
}

fn compare_chip_with_driver(
    trace: &ObservedChip,
    (driver, chip): (&OwnDriver, usize),
    mode: ModeKind,
) -> Vec<Difference> {
    let Some(own) = driver.mode(mode) else { return Vec::new() };
    let traces = [trace, &own.chips[chip]];
    let mut found = match traces.map(|trace| trace.refreshes.len().checked_sub(1)) {
        [Some(last), Some(own_last)] => updates::at_refresh(traces, [last, own_last], false),
        _ => Vec::from_iter(updates::count(traces)),
    };
    found.extend(ending(traces));
    for (index, refresh) in trace.refreshes.iter().enumerate().rev().skip(1).rev() {
        let candidates = driver.modes().filter_map(|(kind, own)| {
            let own = own.chips[chip].refreshes.last()?;
            let differences = registers::compare(&trace.panel, [&refresh.snapshot, &own.snapshot]);
            let is_other_sort = refresh.stale.is_some() != own.stale.is_some();
            Some(((is_other_sort, differences.len(), kind != mode), kind, differences))
        });
        if let Some((_, kind, differences)) = candidates.min_by_key(|(distance, ..)| *distance) {
            found
                .extend(differences.into_iter().map(|it| Difference { nearest: Some(kind), ..it.at(index) }));
        }
    }
    merged(found)
}

/// What follows the last refresh, and the waits. With no refresh, the registers as the trace leaves them.
fn ending(traces: [&ObservedChip; 2]) -> Vec<Difference> {
    let mut found = match traces.iter().all(|trace| !trace.refreshes.is_empty()) {
        true => updates::after_last_refresh(traces),
        false => registers::compare(
            &traces[0].panel,
            traces.map(|trace| trace.refreshes.last().map_or(&trace.at_end, |last| &last.snapshot)),
        ),
    };
    // A capture without BUSY cannot tell a delay from a wait on it.
    let sees_delays = traces.iter().all(|trace| trace.sees("busy") && trace.sees("times"));
    found.extend(waits::compare(&traces[0].panel.chip, traces.map(|trace| &trace.waits), sees_delays));
    found
}

/// Names the chips of each difference, and makes one of those that several have.
fn on_each_chip(trace: &Observed, compare: impl Fn(usize) -> Vec<Difference>) -> Vec<Difference> {
    let Some(tiling) = &trace.panel.tiling else { return compare(0) };
    let (mut all, mut places) = (Vec::<Difference>::new(), HashMap::new());
    for (index, tile) in tiling.chips.iter().enumerate() {
        for difference in compare(index) {
            let place = *places.entry((difference.gist(), difference.refreshes.clone())).or_insert(all.len());
            if place == all.len() {
                all.push(difference);
            }
            all[place].chips.push(tile.name.clone());
        }
    }
    all
}

/// Makes one difference of those that come again at other refreshes.
fn merged(differences: impl IntoIterator<Item = Difference>) -> Vec<Difference> {
    let (mut merged, mut places) = (Vec::<Difference>::new(), HashMap::new());
    for difference in differences {
        let place = *places.entry(difference.gist()).or_insert(merged.len());
        match merged.get_mut(place) {
            Some(earlier) => earlier.refreshes.extend(difference.refreshes),
            None => merged.push(difference),
        }
    }
    merged.iter_mut().for_each(|difference| difference.refreshes.sort());
    merged
}
