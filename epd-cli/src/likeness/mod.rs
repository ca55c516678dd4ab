//! How a glass differs from the picture that it should show, and what in the description fixes that.

mod advice;

use std::ops::Range;

use epd_sim::{Color, Picture};

/// A shift along one side may be any length. Along both, it is looked for up to this.
const LONGEST_DIAGONAL_SHIFT: i32 = 64;
/// Fewer pixels could agree by chance.
const TELLING_PIXELS: usize = 40;

/// What was done to a picture: flipped, then shifted, then recoloured.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Change {
    pub upside_down: bool,
    pub mirrored: bool,
    /// To the right, and down.
    pub shift: (i32, i32),
    /// Each colour that shows as another, and that other.
    pub colors: Vec<(Color, Color)>,
}

/// Noise in these colours. A user's own picture may look the same after two different changes; this does not.
pub fn test_picture(width: u32, height: u32, colors: &[Color]) -> Picture {
    let mut state = 1_u32;
    Picture::from_fn(width, height, |_, _| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        colors[(state >> 16) as usize % colors.len()]
    })
}

pub fn wrong_pixels(wanted: &[Color], shown: &Picture) -> usize {
    shown.pixels().iter().zip(wanted).filter(|(shown, wanted)| shown != wanted).count()
}

impl Change {
    /// The simplest change that turns `wanted` into `shown`, if they differ and there is one. `wanted` should be
    /// a [`test_picture`].
    pub fn between(wanted: &Picture, shown: &Picture) -> Option<Self> {
        if wanted == shown || (wanted.width(), wanted.height()) != (shown.width(), shown.height()) {
            return None;
        }
        let (width, height) = (wanted.width() as i32, wanted.height() as i32);
        let near = -LONGEST_DIAGONAL_SHIFT..=LONGEST_DIAGONAL_SHIFT;
        let mut shifts: Vec<(i32, i32)> =
            near.clone().flat_map(|x| near.clone().map(move |y| (x, y))).collect();
        shifts.extend((-width..width).map(|x| (x, 0)).chain((-height..height).map(|y| (0, y))));
        shifts.sort_by_key(|(x, y)| x.abs() + y.abs());
        shifts.into_iter().find_map(|shift| {
            let flips = [(false, false), (true, false), (false, true), (true, true)];
            flips.into_iter().find_map(|(upside_down, mirrored)| {
                let change = Self { upside_down, mirrored, shift, colors: Vec::new() };
                Some(Self { colors: change.recolouring(wanted, shown)?, ..change })
            })
        })
    }

    /// The colours that change, if after the flips and the shift each always shows as the same one.
    fn recolouring(&self, wanted: &Picture, shown: &Picture) -> Option<Vec<(Color, Color)>> {
        let (width, height) = (wanted.width() as i32, wanted.height() as i32);
        let overlap = |side: i32, shift: i32| -> Range<i32> { shift.max(0)..side.min(side + shift) };
        let (columns, rows) = (overlap(width, self.shift.0), overlap(height, self.shift.1));
        // An edge may agree where the rest is slanted or noise.
        let least = TELLING_PIXELS.max(wanted.pixels().len() / 8);
        if self.shift != (0, 0) && columns.len() * rows.len() < least {
            return None;
        }
        let flipped =
            |is_flipped: bool, side: i32, at: i32| (if is_flipped { side - 1 - at } else { at }) as u32;
        let mut pairs: Vec<(Color, Color)> = Vec::new();
        // A blank glass would match anything, as a picture whose colours all show alike.
        let is_blank = |pairs: &[(Color, Color)]| pairs.iter().all(|pair| pair.1 == pairs[0].1);
        for (index, (x, y)) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))).enumerate() {
            let from_x = flipped(self.mirrored, width, x - self.shift.0);
            let from_y = flipped(self.upside_down, height, y - self.shift.1);
            let pair = (wanted.pixel(from_x, from_y)?, shown.pixel(x as u32, y as u32)?);
            match pairs.iter().find(|known| known.0 == pair.0) {
                Some(known) if *known != pair => return None,
                Some(_) => {}
                None => pairs.push(pair),
            }
            if index + 1 == TELLING_PIXELS && is_blank(&pairs) {
                return None;
            }
        }
        let shows_something = !is_blank(&pairs);
        pairs.retain(|(from, to)| from != to);
        pairs.sort();
        shows_something.then_some(pairs)
    }
}

#[cfg(test)]
mod tests {
    use Color::{Black, Red, White};

    use super::*;

    fn changed(from: impl Fn(&Picture, u32, u32) -> Option<Color>) -> Option<Change> {
        let wanted = test_picture(122, 30, &[Black, White, Red]);
        Change::between(&wanted, &Picture::from_fn(122, 30, |x, y| from(&wanted, x, y).unwrap_or(White)))
    }

    #[test]
    fn flips_shifts_and_colours_are_found_together() {
        let inverse = |color| match color {
            Black => White,
            White => Black,
            other => other,
        };
        let change = changed(|wanted, x, y| wanted.pixel(121 - x.checked_sub(6)?, y + 2).map(inverse));
        let colors = vec![(Black, White), (White, Black)];
        assert_eq!(change, Some(Change { upside_down: false, mirrored: true, shift: (6, -2), colors }));
    }

    #[test]
    fn a_long_shift_is_found() {
        assert_eq!(changed(|wanted, x, y| wanted.pixel(x + 96, y)).unwrap().shift, (-96, 0));
    }

    #[test]
    fn a_right_a_blank_and_a_slanted_glass_have_no_change() {
        assert_eq!(changed(|wanted, x, y| wanted.pixel(x, y)), None);
        assert_eq!(changed(|_, _, _| None), None);
        assert_eq!(changed(|wanted, x, y| wanted.pixel((x + 8 * y) % 122, y)), None);
    }
}
