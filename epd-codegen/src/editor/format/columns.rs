//! The extra spaces that line items up in columns. They never make a line too long.

use super::measure::WIDTH;
use crate::editor::tree::{Group, Item};

/// A wider gap parts a row more than the column helps.
const WIDEST_GAP: usize = 28;
const WIDEST_STEP_GAP: usize = 3;
/// These two bound the work on a file that is no description.
const MOST_COLUMNS: usize = 16;
const LONGEST_RUN: usize = crate::limits::FIELDS;

/// How one item is set, beyond the single spaces that it always gets.
#[derive(Clone, Default)]
pub struct Spacing {
    pub before: usize,
    /// If the value starts a line, how far it is indented from its key.
    pub after_colon: usize,
    /// For the items of its value.
    pub inner: Vec<Spacing>,
    /// Its value's further lines are indented by one level, even if they would fit under the first.
    pub is_indented: bool,
}

/// The first line of a record or a map that has a line to itself.
#[derive(Clone)]
struct Row<'a> {
    /// Its place in the list.
    index: usize,
    item: &'a Item<'a>,
    cells: &'a [Item<'a>],
    /// The spaces that it can still take.
    room: usize,
    /// The spaces before each cell.
    gaps: Vec<usize>,
}

impl<'a> Row<'a> {
    /// `room` is the most that the line may hold.
    fn new(index: usize, line: &'a [Item<'a>], room: usize) -> Option<Self> {
        let [item] = line else { return None };
        let cells = item.value.group.as_ref().filter(|group| !group.is_block())?.rows().next()?;
        let is_plain = cells.iter().all(|cell| cell.comments.is_empty() && cell.first_line().is_all);
        let room = room.saturating_sub(item.value.first_line().with_tail(1));
        (is_plain && cells.len() <= MOST_COLUMNS).then(|| Self {
            index,
            item,
            cells,
            room,
            gaps: vec![0; cells.len()],
        })
    }

    fn start_of(&self, cell: usize) -> usize {
        let widths = self.cells[..cell].iter().map(|cell| cell.first_line().width + 2);
        widths.chain(self.gaps[..=cell].iter().copied()).sum()
    }

    fn set(&self, spacing: &mut [Spacing]) {
        spacing[self.index].inner =
            self.gaps.iter().map(|&before| Spacing { before, ..Spacing::default() }).collect();
    }
}

fn key<'a>(item: &Item<'a>) -> &'a str {
    item.key.as_ref().map_or("", |key| key.head)
}

/// The rows of a group whose items start at `column`. An empty line starts a new table. `tail` characters follow
/// the last item.
fn tables<'a>(group: &'a Group<'a>, column: usize, tail: usize) -> Vec<Vec<Row<'a>>> {
    let (mut tables, mut index) = (Vec::<Vec<_>>::new(), 0);
    for line in group.rows() {
        let closers = if index + 1 == group.items.len() { tail - 1 } else { 0 };
        let row = Row::new(index, line, WIDTH.saturating_sub(column + closers));
        match tables.last_mut().filter(|_| !line[0].follows_empty_line()) {
            Some(rows) => rows.extend(row),
            None => tables.push(Vec::from_iter(row)),
        }
        index += line.len();
    }
    tables
}

/// Lines up the keys of the records in a list: the keys that all start with, and the rest in as few runs as can be.
pub fn records(list: &Group<'_>, column: usize, tail: usize, spacing: &mut [Spacing]) {
    for mut rows in tables(list, column, tail) {
        rows.retain(|row| row.item.key.is_none() && row.item.value.hanging_record().is_some());
        let common = line_up_common(&mut rows);
        rows.iter().for_each(|row| row.set(spacing));
        for mut rest in rows.split(|row| !row.item.first_line().is_all) {
            while !rest.is_empty() {
                let runs =
                    (1..=rest.len().min(LONGEST_RUN)).map_while(|count| lined_up(&rest[..count], common));
                let run = runs.last().unwrap_or_default();
                run.iter().for_each(|row| row.set(spacing));
                rest = &rest[run.len().max(1)..];
            }
        }
    }
}

/// Lines up a map of maps of codes as one table.
pub fn maps(map: &Group<'_>, column: usize, spacing: &mut [Spacing]) {
    for mut rows in tables(map, column, 1) {
        let is_map = |row: &Row<'_>| row.item.value.head.is_empty() && is_code(key(&row.cells[0]));
        rows.retain(|row| row.item.key.is_some() && is_map(row) && row.item.value.first_line().is_all);
        let lead = |row: &Row<'_>| if row.item.is_split { 0 } else { row.item.key_width() };
        let widest = rows.iter().map(lead).max().unwrap_or(0);
        if widest > 0 && rows.iter().all(|row| widest <= row.room) {
            for row in &mut rows {
                (spacing[row.index].after_colon, row.room) = (widest - lead(row), row.room - widest);
            }
            line_up_common(&mut rows);
            rows.iter().for_each(|row| row.set(spacing));
        }
    }
}

/// Lines up the second arguments of like steps that follow each other, if their first differ little in length.
pub fn steps(list: &Group<'_>, column: usize, spacing: &mut [Spacing]) {
    for mut rows in tables(list, column, 1) {
        let is_step = |item: &Item<'_>| item.key.is_none() && !item.value.head.is_empty();
        rows.retain(|row| is_step(row.item) && row.cells.len() > 1 && row.item.first_line().is_all);
        for run in rows.chunk_by_mut(|a, b| a.index + 1 == b.index && a.item.value.head == b.item.value.head)
        {
            line_up(run.iter_mut().map(|row| (row, 1)).collect(), WIDEST_STEP_GAP);
            run.iter().for_each(|row| row.set(spacing));
        }
    }
}

/// Lines up what follows each of the keys that every row starts with, and says how many keys it passed.
fn line_up_common(rows: &mut [Row<'_>]) -> usize {
    let mut cell = 0;
    while let Some(wanted) = rows.first().and_then(|row| row.cells.get(cell)).map(key)
        && rows.iter().all(|row| row.cells.get(cell).is_some_and(|cell| key(cell) == wanted))
    {
        cell += 1;
        let longer = rows.iter_mut().filter(|row| cell < row.cells.len());
        if line_up(longer.map(|row| (row, cell)).collect(), WIDEST_GAP).is_none() {
            break;
        }
    }
    cell.max(1)
}

/// The rows with every cell from `first` on in a column, if that can be. A key has one column, which it shares
/// with keys that no row has beside it.
fn lined_up<'a>(rows: &[Row<'a>], first: usize) -> Option<Vec<Row<'a>>> {
    let mut rows = rows.to_vec();
    let mut next = vec![first; rows.len()];
    while rows.iter().zip(&next).any(|(row, next)| *next < row.cells.len()) {
        let rest = rows.iter().zip(&next).flat_map(|(row, next)| row.cells.iter().skip(next + 1));
        let later: Vec<&str> = rest.map(key).collect();
        let mut column = Vec::new();
        for (row, next) in rows.iter_mut().zip(&mut next) {
            if row.cells.get(*next).is_some_and(|cell| !later.contains(&key(cell))) {
                column.push((row, *next));
                *next += 1;
            }
        }
        line_up(column, WIDEST_GAP)?;
    }
    Some(rows)
}

/// Moves one cell of each row to the same column. `None` if there is no row, or one that has no room.
fn line_up(cells: Vec<(&mut Row<'_>, usize)>, widest_gap: usize) -> Option<()> {
    let column = cells.iter().map(|(row, cell)| row.start_of(*cell)).max()?;
    let gap = |row: &Row<'_>, cell| column - row.start_of(cell);
    cells.iter().all(|(row, cell)| gap(row, *cell) <= row.room.min(widest_gap)).then(|| {
        for (row, cell) in cells {
            let gap = gap(row, cell);
            (row.gaps[cell], row.room) = (row.gaps[cell] + gap, row.room - gap);
        }
    })
}

fn is_code(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

fn is_number(item: &Item<'_>) -> bool {
    is_code(item.value.head.trim_start_matches(['"', '-']))
}

/// Lines up the rows of a block of numbers, or of codes and their values. Numbers end in one column.
pub fn grid(group: &Group<'_>, column: usize, spacing: &mut [Spacing]) {
    let rows: Vec<&[Item<'_>]> = group.rows().collect();
    let Some((last, full @ [first, ..])) = rows.split_last() else { return };
    let is_cell = |item: &Item<'_>| {
        let is_coded = is_code(key(item)) || (item.key.is_none() && is_number(item));
        is_coded && item.value.group.is_none() && item.first_line().is_all
    };
    let is_regular = full.iter().all(|row| row.len() == first.len()) && last.len() <= first.len();
    if first.len() < 2 || !is_regular || !group.items.iter().all(is_cell) {
        return;
    }
    let width = |item: &Item<'_>| item.first_line().width;
    let widest = |cell| rows.iter().filter_map(|row| row.get(cell)).map(width).max().unwrap_or(0);
    let widths: Vec<usize> = (0..first.len()).map(widest).collect();
    if column + widths.iter().map(|width| width + 2).sum::<usize>() - 1 > WIDTH {
        return;
    }
    let to_the_right = group.items.iter().all(|item| item.key.is_some() && is_number(item));
    for (index, item) in group.items.iter().enumerate() {
        let cell = index % first.len();
        let spare = widths[cell] - width(item);
        match spacing.get_mut(index + 1) {
            _ if to_the_right => spacing[index].after_colon = spare,
            Some(next) if cell + 1 < first.len() => next.before = spare,
            _ => {}
        }
    }
}
