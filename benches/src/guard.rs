//! Fails if one of our programs takes more flash, or has a larger future, than `firmware/sizes.tsv` records.

use std::collections::BTreeMap;
use std::fs;

use anyhow::{Context, Result, ensure};

use crate::images::Stubs;
use crate::report::{Report, Table};
use crate::{firmware, tools};

const RECORD: &str = "firmware/sizes.tsv";

const FUTURE: &str = ": future";

/// With room for the whims of the optimiser, which has no say in the size of a future.
fn most(program: &str, recorded: u64) -> u64 {
    if program.ends_with(FUTURE) { recorded } else { recorded + (recorded / 50).max(16) }
}

pub fn check(report: &mut Report) -> Result<()> {
    let mut found = BTreeMap::new();
    for (stubs, programs) in firmware::ours() {
        let images = stubs.build(programs.iter().copied())?;
        for program in programs {
            found.insert(program.to_owned(), images.flash(program)?);
            if stubs.name == Stubs::ASYNC.name {
                found.insert(format!("{program}{FUTURE}"), images.footprint(program)?.state as u64);
            }
        }
    }

    let path = tools::benches().join(RECORD);
    if std::env::var_os("UPDATE_EXPECT").is_some() {
        let lines: Vec<_> = found.iter().map(|(program, size)| format!("{program}\t{size}\n")).collect();
        fs::write(&path, lines.concat())?;
    }
    let text = fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let records = tools::records(&text)?;

    let mut table = Table::new("Sizes and their records", &["Program", "Now, B", "Recorded, B"]);
    let mut faults = Vec::new();
    for (program, size) in found {
        let Some([_, recorded]) = records.iter().find(|[name, _]| *name == program) else {
            faults.push(format!("`{program}` has no record"));
            continue;
        };
        let recorded = recorded.parse().with_context(|| format!("{RECORD}: `{recorded}` is no size"))?;
        if size > most(&program, recorded) {
            faults.push(format!("`{program}` has grown from {recorded} B to {size} B"));
        }
        table.push([program, size.to_string(), recorded.to_string()]);
    }
    report.details.push(table);
    ensure!(faults.is_empty(), "{}. If that is meant, UPDATE_EXPECT=1 rewrites {RECORD}", faults.join(", "));
    Ok(())
}
