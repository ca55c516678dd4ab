//! Reads a file into the model: with today's catalogue or, if that refuses a user's file, with a released one.

use super::{
    boards::{self, ResolvedBoard},
    catalogue::{BUILT_IN, Catalogue},
    found::Found,
    stack,
};
use crate::{
    diagnostic::{Diagnostic, Error, Place, Problem, Report, Severity, Span},
    model::{Board, Description},
    resolve,
    syntax::FileKind,
};

pub(super) fn read(today: Catalogue<'_>, found: &Found) -> Result<Description, Error> {
    read_with(today, found).or_else(|refusal| read_as_released(today, found, refusal))
}

/// A file that is new has no release to rest on, but the user's files below it have.
pub(super) fn read_draft(today: Catalogue<'_>, draft: &Found) -> Result<Description, Error> {
    read_with(today, draft).or_else(|refusal| {
        let is_below = |place: &Place| place.path != draft.shown && !place.is_built_in();
        if errors(&refusal).all(|error| error.place.as_ref().is_some_and(is_below)) {
            read_as_released(today, draft, refusal)
        } else {
            Err(refusal)
        }
    })
}

/// The file as read with the newest released catalogue that accepts it, with `refusal` as its warnings.
fn read_as_released(today: Catalogue<'_>, found: &Found, refusal: Error) -> Result<Description, Error> {
    if today.folder.is_some() || found.shown.starts_with(BUILT_IN) {
        return Err(refusal);
    }
    for release in epd_panels::RELEASES {
        let catalogue = Catalogue { release: Some(release), ..today };
        let Ok(mut description) = read_with(catalogue, found) else { continue };
        let warnings = description.warnings_mut();
        for fault in errors(&refusal) {
            warnings.push(Diagnostic { severity: Severity::Warning, ..fault.clone() });
        }
        let problem = Problem::new(
            format!(
                "`{}` was read with the catalogue of release {}, and so lacks every later correction",
                found.shown, release.version
            ),
            "today's catalogue refuses it; correct the faults above, since a datasheet may forbid what it sends",
        );
        warnings.push(Diagnostic::unplaced(Severity::Warning, problem));
        return Ok(description);
    }
    Err(refusal)
}

fn read_with(catalogue: Catalogue<'_>, found: &Found) -> Result<Description, Error> {
    let report = Report::default();
    let files = stack::read(catalogue, &report, found.clone());
    let description = files.and_then(|files| match files.last()?.kind {
        FileKind::Board => {
            let ResolvedBoard { board, panels_to_fit } = boards::resolve(catalogue, &report, &files)?;
            if catalogue.fits_panels {
                panels_to_fit
                    .iter()
                    .for_each(|(panel, at)| check_fit(catalogue, &report, &board, panel, *at));
            }
            Some(Description::Board(Box::new(board)))
        }
        FileKind::Panel | FileKind::Controller => resolve::description(&report, &files),
    });
    let (mut description, warnings) = report.finish(description)?;
    *description.warnings_mut() = warnings;
    Ok(description)
}

/// Reads a panel that the board names `at` this place, and checks it against the board's wiring.
fn check_fit(catalogue: Catalogue<'_>, report: &Report, board: &Board, found: &Found, at: Span) {
    match read(Catalogue { fits_panels: false, ..catalogue }, found) {
        Ok(Description::Panel(_)) if board.host.is_empty() || board.unsupported.is_some() => {}
        Ok(Description::Panel(panel)) => drop(report.ok(at, board.chip_selects(&panel))),
        Ok(other) => {
            let message = format!("`{}` describes a {}, not a panel", found.shown, other.kind().noun());
            report.fault::<()>(at, message, "name a panel; `epd list` shows the catalogue's");
        }
        Err(_) => {
            let help = format!("`epd check {}` shows them", found.shown);
            report.fault::<()>(at, format!("`{}` has faults", found.shown), help);
        }
    }
}

fn errors(refusal: &Error) -> impl Iterator<Item = &Diagnostic> {
    refusal.diagnostics().iter().filter(|found| found.severity == Severity::Error)
}
