//! The faults and refreshes of several chips, as those of one panel.

use std::collections::HashMap;

use super::Tiles;
use crate::{Fault, Refresh, chip::Controller};

impl Tiles {
    /// What several chips find in one command is one fault that names them all.
    pub fn faults(&mut self, of: fn(&mut Controller) -> Vec<Fault>) -> Vec<Fault> {
        self.settle();
        let mut each = Vec::new();
        self.each(self.all(), |chip| each.push(of(chip)));
        if self.placed_chips().is_empty() {
            return each.concat();
        }
        let (mut faults, mut places) = (Vec::<Fault>::new(), HashMap::new());
        for (tile, found) in self.placed_chips().iter().zip(each) {
            for fault in found {
                let place = *places.entry(fault.clone()).or_insert(faults.len());
                if place == faults.len() {
                    faults.push(fault);
                }
                faults[place].add_chip(&tile.name);
            }
        }
        faults.sort_by_key(Fault::order);
        faults
    }

    /// The faults of a program that ends here.
    pub fn finish(&mut self) -> Vec<Fault> {
        self.close(self.all());
        self.faults(Controller::finish)
    }

    /// Chips that start at the same time make one refresh.
    pub fn refreshes(&self) -> Vec<Refresh> {
        let each = self.chips.iter().enumerate();
        let mut all: Vec<_> =
            each.flat_map(|(index, chip)| chip.refreshes.iter().map(move |it| (index, it))).collect();
        all.sort_by_key(|(_, refresh)| refresh.time());
        let (mut refreshes, mut last_chip) = (Vec::<Refresh>::new(), 0);
        for (chip, refresh) in all {
            match refreshes.last_mut() {
                Some(last) if last.time() == refresh.time() && last_chip < chip => last.join(refresh),
                _ => refreshes.push(refresh.clone()),
            }
            last_chip = chip;
        }
        refreshes
    }
}
