//! The `epd` command.

mod arguments;
mod bring_up;
mod capture;
mod check;
mod convert;
mod decode;
mod description;
mod diff;
mod docs;
mod dump;
mod encode;
mod failure;
mod fmt;
mod generate;
mod glass;
mod import;
mod json;
mod likeness;
mod list;
mod lsp;
mod new;
mod output;
mod preview;
mod replay;
mod show;
mod waveform;

use std::{path::PathBuf, process::ExitCode};

use clap::{Parser, Subcommand};
use epd_codegen::load::Loader;

/// Show pictures on e-paper panels, and check, document, preview and import their descriptions.
///
/// PANEL is a catalogue name in any letter case, or a path to a .ron file.
#[derive(Parser)]
#[command(name = "epd", version)]
struct Cli {
    /// Use the panels, controllers and boards in this folder in place of the built-in catalogue
    #[arg(long, global = true, value_name = "DIR", value_parser = arguments::folder)]
    catalogue: Option<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Show(show::Args),
    BringUp(bring_up::Args),
    List(list::Args),
    New(new::Args),
    Check(check::Args),
    Fmt(fmt::Args),
    Lsp(lsp::Args),
    Generate(generate::Args),
    Docs(docs::Args),
    Dump(dump::Args),
    Encode(encode::Args),
    Decode(decode::Args),
    Waveform(waveform::Args),
    Preview(preview::Args),
    Convert(convert::Args),
    Replay(replay::Args),
    Diff(diff::Args),
    Import(import::Args),
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let loader = &Loader { catalogue: cli.catalogue, ..Loader::default() };
    let outcome = match &cli.command {
        Command::Show(args) => show::run(args, loader),
        Command::BringUp(args) => bring_up::run(args, loader),
        Command::List(args) => list::run(args, loader),
        Command::New(args) => new::run(args, loader),
        Command::Check(args) => check::run(args, loader),
        Command::Fmt(args) => fmt::run(args),
        Command::Lsp(args) => lsp::run(args, loader),
        Command::Generate(args) => generate::run(args, loader),
        Command::Docs(args) => docs::run(args, loader),
        Command::Dump(args) => dump::run(args, loader),
        Command::Encode(args) => encode::run(args, loader),
        Command::Decode(args) => decode::run(args, loader),
        Command::Waveform(args) => waveform::run(args, loader),
        Command::Preview(args) => preview::run(args, loader),
        Command::Convert(args) => convert::run(args, loader),
        Command::Replay(args) => replay::run(args, loader),
        Command::Diff(args) => diff::run(args, loader),
        Command::Import(args) => import::run(args, loader),
    };
    let status = outcome.map_or_else(output::report, |()| ExitCode::SUCCESS);
    glass::signals::deliver_held();
    status
}
