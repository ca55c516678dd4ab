//! `epd import`: drafts a panel file from what another driver sent.

mod draft;
pub mod fields;
mod fold;
mod glass;
pub mod layout;
mod meant;
mod planes;
mod power;
mod script;
mod steps;
mod window;

use std::path::{Path, PathBuf};

use epd_codegen::{
    load::Loader,
    model::{Color, Mode, ModeKind, Panel},
};

use self::{
    draft::{Draft, PARTIAL},
    fields::quoted,
    glass::{Flags, Glass},
    script::Script,
};
use crate::{
    capture::{self, Wiring},
    description,
    failure::Failure,
    new, output, preview,
    replay::report,
};

/// Draft a panel file from a trace or a capture of another driver
#[derive(Debug, clap::Args)]
pub struct Args {
    /// A trace, or the CSV of a capture from Saleae Logic or sigrok
    trace: PathBuf,
    /// A catalogue name, or the path of a .ron file
    #[arg(long, value_name = "NAME")]
    controller: String,
    /// Where to write the draft [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
    /// The panel's name [default: the trace's `panel` header, or a file's name]
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    glass: Flags,
    #[command(flatten)]
    wiring: Wiring,
}

pub fn run(args: &Args, loader: &Loader) -> Result<(), Failure> {
    report::keep_inputs(args.output.iter(), [&args.trace, &PathBuf::from(&args.controller)].into_iter())?;
    let chip = loader.controller(&args.controller)?;
    let trace = capture::read(&args.trace, &args.wiring, &chip)?;
    let glass = Glass::new(&args.glass, &trace, &chip)?;
    let path = args.output.as_deref().unwrap_or(Path::new("draft.ron"));
    let stem = args.output.as_ref().unwrap_or(&args.trace).file_stem().unwrap_or_default().to_string_lossy();
    let name =
        args.name.as_deref().or(trace.header("panel")).filter(|name| !name.is_empty()).unwrap_or(&stem);

    let mut identity = vec![
        "format: 1,".to_owned(),
        format!("name: {},", quoted(name)),
        format!("controller: {},", quoted(&new::controller_reference(&args.controller, &chip, path))),
    ];
    identity.extend(glass.keys(&chip));
    let load = |text: &str| loader.panel_from_text(&path.to_string_lossy(), text);
    let plain = load(&format!("Panel({})", identity.concat())).ok();
    let partial = load(&format!("Panel({}{PARTIAL})", identity.concat())).ok();
    let draft = Draft {
        chip: &chip,
        script: &Script::new(&chip, &trace),
        glass: &glass,
        flags: &args.glass,
        identity,
        plain: plain.as_ref(),
        has_windows: partial.is_some_and(|panel| panel.modes.iter().any(Mode::is_windowed)),
        file: &args.trace.file_name().unwrap_or_default().to_string_lossy(),
        driver: trace.header("driver"),
    };
    let (text, doubts) =
        draft.write().map_err(|cause| Failure::input(format!("{}: {cause}", args.trace.display())))?;
    let text = epd_codegen::editor::format(&path.to_string_lossy(), &text).unwrap_or(text);
    let panel = match load(&text) {
        Ok(panel) => panel,
        Err(faults) => {
            output::print(text.trim_end())?;
            let advice = "is the controller right? The draft is on standard output, to save and correct";
            return Err(Failure::input(format!("the draft does not pass `epd check`; {advice}\n\n{faults}")));
        }
    };
    match &args.output {
        Some(path) => output::create(path, text.as_bytes(), args.force)?,
        None => output::print(text.trim_end())?,
    }
    description::show(&panel.warnings);
    for doubt in doubts.into_iter().chain(try_out(&panel)) {
        output::message(format!("warning: {doubt}"));
    }
    Ok(())
}

/// What goes wrong when the draft shows a test pattern in the simulator.
fn try_out(panel: &Panel) -> Vec<String> {
    let mode = panel.mode(ModeKind::Gray4).unwrap_or(panel.full());
    let (colors, width) = (mode.coding.colors(), usize::from(panel.width));
    let pixel = |at: usize| colors[(at % width / 3 + (at / width).isqrt()) % colors.len()];
    let pattern: Vec<Color> = (0..width * usize::from(panel.height)).map(pixel).collect();
    let simulator = match preview::show(panel, mode.kind, &pattern, None) {
        Ok(simulator) => simulator,
        Err(cause) => return vec![format!("the draft does not run in the simulator: {cause}")],
    };
    let mut doubts: Vec<String> = simulator
        .finish()
        .iter()
        .take(20)
        .map(|fault| format!("kept from the trace: {}", fault.message()))
        .collect();
    if crate::likeness::wrong_pixels(&pattern, &simulator.glass()) > 0 {
        doubts.push(
            "the draft shows a wrong picture in the simulator; check the controller, size and colours".into(),
        );
    }
    doubts
}
