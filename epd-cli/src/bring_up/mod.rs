//! `epd bring-up`: the first test of a panel on real glass.

mod card;
mod fix;
mod report;
mod sight;
mod trial;

use std::path::{Path, PathBuf};

use epd_codegen::{load::Loader, model::Panel};
use epd_dynamic::linux::Wiring;

use self::{report::Report, sight::Answers};
use crate::{
    arguments, description,
    failure::Failure,
    glass::{Glass, WiringFlags},
    output,
};

/// Test a real panel for the first time, and correct its description, on Linux
#[derive(Debug, clap::Args)]
pub struct Args {
    /// A catalogue name, or the path of a .ron file. Without it, the board says which
    panel: Option<String>,
    /// Where to write the description that fixes the picture [default: PANEL-mended.ron]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Overwrite that file
    #[arg(long)]
    force: bool,
    /// Also write the test card as it should look
    #[arg(long, value_name = "PNG")]
    card: Option<PathBuf>,
    #[command(flatten)]
    wiring: WiringFlags,
    #[command(flatten)]
    answers: Answers,
}

pub fn run(args: &Args, loader: &Loader) -> Result<(), Failure> {
    let (loaded, wiring) = args.wiring.choose(loader, args.panel.as_deref())?;
    let panel = loaded.model();
    args.answers.check(&panel.colors)?;
    let path = args.output.clone().unwrap_or_else(|| format!("{}-mended.ron", panel.id).into());
    check_output(&path, args.force, panel)?;
    if let Some(path) = &args.card {
        output::replace(path, &card::png(panel))?;
    }
    if let Some(interval) = panel.limits.refresh_interval {
        output::message(format!(
            "note: its maker asks for {interval} between refreshes, so do not repeat this often"
        ));
    }

    let mut glass = Glass::open(&loaded, &wiring)?;
    let mut report = Report::new(panel, wiring.board());
    let tried = trial::each_mode(&mut glass, panel, wiring.board(), &mut report);
    drop(glass);
    let outcome = tried.and_then(|()| judge(args, loader, (panel, &wiring), &path, &mut report));
    output::print(report)?;
    outcome
}

/// Before the panel is touched, so that no answer is lost to it.
fn check_output(path: &Path, force: bool, panel: &Panel) -> Result<(), Failure> {
    let shown = path.display();
    if !arguments::is_path(&path.to_string_lossy()) {
        return Err(Failure::usage(format!("`{shown}` must end in .ron")));
    }
    if path
        .canonicalize()
        .is_ok_and(|path| panel.files.iter().any(|file| file.canonicalize().is_ok_and(|it| it == path)))
    {
        return Err(Failure::usage(format!("`{shown}` is a part of the description; write elsewhere")));
    }
    if path.exists() && !force {
        return Err(Failure::input(format!(
            "`{shown}` exists already; test that file, or pass -o or --force"
        )));
    }
    output::check_writable(path)
}

/// Asks what the glass shows, and fixes it.
fn judge(
    args: &Args,
    loader: &Loader,
    (panel, wiring): (&Panel, &Wiring),
    path: &Path,
    report: &mut Report,
) -> Result<(), Failure> {
    let side = if panel.width > panel.height { "long" } else { "short" };
    output::message(format!("\nHold the panel as you will use it, with a {side} side at the top."));
    let Some(sight) = args.answers.sight(&panel.colors)? else {
        report.add("Test card", "does not show");
        return Err(Failure::verdict(
            "the chip answers, but shows no card: check that this is the panel's description",
        ));
    };
    report.add("Test card", sight.described());
    let fix = fix::of(panel, &sight);
    fix.advice.iter().for_each(|advice| report.add("Not fixed", advice));
    if !fix.keys.is_empty() {
        let base = args.panel.as_deref().filter(|it| arguments::is_path(it));
        let text = fix.description(panel, &reference(base, panel, path));
        report.add_fix(&text);
        output::create(path, text.as_bytes(), args.force)?;
        output::message(format!("wrote {}; showing the card with it", path.display()));
        let fixed = description::panel(loader, &path.to_string_lossy())?.into();
        trial::show_card(&mut Glass::open(&fixed, wiring)?, fixed.model())?;
        let is_fixed = args.answers.is_fixed()?;
        report.add("With the fix", if is_fixed { "right" } else { "still wrong" });
        if !is_fixed {
            return Err(Failure::verdict(format!(
                "run `epd bring-up {}` to go on from there",
                path.display()
            )));
        }
    }
    if !fix.advice.is_empty() {
        return Err(Failure::verdict("the glass has a fault that no key fixes; see the report"));
    }
    report.confirm();
    Ok(())
}

/// How the file at `from` names the panel, which was given by the path `given` if it is the user's own.
fn reference(given: Option<&str>, panel: &Panel, from: &Path) -> String {
    let Some(file) = given.and_then(|path| Path::new(path).canonicalize().ok()) else {
        return panel.id.clone();
    };
    let folder = std::path::absolute(from).ok().and_then(|path| path.parent()?.canonicalize().ok());
    let beside = folder.and_then(|folder| file.strip_prefix(folder).ok());
    beside.unwrap_or(&file).to_string_lossy().into_owned()
}
