//! Finds descriptions and reads them into the model. All file reading is here.

mod boards;
mod catalogue;
mod description;
#[cfg(feature = "editor")]
mod editing;
mod file;
mod found;
mod names;
mod overlay;
mod stack;

use std::{path::PathBuf, sync::Arc};

pub use crate::{diagnostic::Error, model::Description};
pub use overlay::Overlay;

use crate::{
    diagnostic::{Diagnostic, Problem, Severity},
    model::{Board, Chip, Panel},
    syntax::{self, FileKind},
};
use catalogue::Catalogue;
use found::Found;

#[derive(Clone, Debug, Default)]
pub struct Loader {
    /// Relative paths start here, and messages show paths from here. Empty means the working directory.
    pub base: PathBuf,
    /// A folder laid out like `panels/`, to use in place of the built-in catalogue.
    pub catalogue: Option<PathBuf>,
    /// Texts to use in place of files on disk.
    pub overlay: Option<Arc<Overlay>>,
}

impl Loader {
    /// A catalogue name, part number or alias in any letter case, or a path to a `.ron` file. A board stands for
    /// its only panel.
    pub fn panel(&self, name_or_path: &str) -> Result<Panel, Error> {
        let found = self.find(name_or_path, FileKind::Panel).map_err(Error::unplaced)?;
        let shown = found.shown.clone();
        match self.read(found)? {
            Description::Board(board) => {
                let mut panel = self.panel(board.only_panel().map_err(Error::unplaced)?)?;
                panel.files.extend(board.files);
                Ok(panel)
            }
            other => as_panel(&shown, other),
        }
    }

    /// A new panel from text, as if it were the file `path`. No released catalogue excuses a fault of its own.
    pub fn panel_from_text(&self, path: &str, text: &str) -> Result<Panel, Error> {
        as_panel(path, description::read_draft(self.files(), &Found::unsaved(path, text))?)
    }

    pub fn controller(&self, name_or_path: &str) -> Result<Chip, Error> {
        match self.read(self.find(name_or_path, FileKind::Controller).map_err(Error::unplaced)?)? {
            Description::Controller(chip) => Ok(*chip),
            Description::Board(_) => Err(Error::unplaced(Problem::new(
                format!("`{name_or_path}` describes a board, not a controller"),
                "`epd list --controllers` shows them",
            ))),
            Description::Panel(_) => Err(Error::unplaced(Problem::new(
                format!("`{name_or_path}` describes a panel, not a controller"),
                "name the controller that this file names",
            ))),
        }
    }

    /// A panel, a controller or a board, in that order.
    pub fn description(&self, name_or_path: &str) -> Result<Description, Error> {
        let own =
            FileKind::ALL.into_iter().find_map(|kind| self.files().find_own(name_or_path, kind, None).ok());
        let found = own.map_or_else(|| self.find(name_or_path, FileKind::Panel), Ok);
        self.read(found.map_err(Error::unplaced)?)
    }

    /// Any description from text, as if it were the file `path`.
    pub fn description_from_text(&self, path: &str, text: &str) -> Result<Description, Error> {
        self.read(Found::unsaved(path, text))
    }

    /// The catalogue's panel names, sorted.
    pub fn panel_names(&self) -> Vec<String> {
        self.files().names(FileKind::Panel)
    }

    /// The catalogue's sound panels on the controller of this catalogue name.
    pub fn panels_on(&self, controller: &str) -> Vec<Panel> {
        let panels =
            self.files().panels_perhaps_on(controller).into_iter().filter_map(|name| self.panel(&name).ok());
        panels.filter(|panel| panel.chip.id == controller).collect()
    }

    /// The catalogue's controllers, without the families.
    pub fn controllers(&self) -> Result<Vec<Chip>, Error> {
        let all = self.controller_names().into_iter().map(|name| self.controller(&name));
        all.filter(|chip| !chip.as_ref().is_ok_and(|chip| chip.family)).collect()
    }

    /// The catalogue's controller and family names, sorted.
    pub fn controller_names(&self) -> Vec<String> {
        self.files().names(FileKind::Controller)
    }

    /// A catalogue name or alias in any letter case, or a path to a `.ron` file. Its panels exist, but are not read.
    pub fn board(&self, name_or_path: &str) -> Result<Board, Error> {
        let found = self.find(name_or_path, FileKind::Board).map_err(Error::unplaced)?;
        match description::read(Catalogue { fits_panels: false, ..self.files() }, &found)? {
            Description::Board(board) => Ok(*board),
            other => Err(Error::unplaced(Problem::new(
                format!("`{}` describes a {}, not a board", found.shown, other.kind().noun()),
                "a board's file starts with `Board(`",
            ))),
        }
    }

    /// The catalogue's board names, sorted.
    pub fn board_names(&self) -> Vec<String> {
        self.files().names(FileKind::Board)
    }

    pub fn boards(&self) -> Result<Vec<Board>, Error> {
        self.board_names().iter().map(|name| self.board(name)).collect()
    }

    fn files(&self) -> Catalogue<'_> {
        Catalogue {
            base: &self.base,
            folder: self.catalogue.as_deref(),
            release: None,
            overlay: self.overlay.as_deref(),
            parse: &syntax::parse,
            fits_panels: true,
        }
    }

    fn find(&self, name_or_path: &str, kind: FileKind) -> Result<Found, Problem> {
        stack::find(self.files(), name_or_path, kind, None)
    }

    fn read(&self, found: Found) -> Result<Description, Error> {
        let mut description = description::read(self.files(), &found)?;
        if let Some(caveat) = found.caveat {
            description.warnings_mut().insert(0, Diagnostic::unplaced(Severity::Warning, caveat));
        }
        if let (Description::Panel(panel), Some(former_file)) = (&mut description, found.former_file) {
            panel.module = former_file;
        }
        Ok(description)
    }
}

fn as_panel(shown: &str, description: Description) -> Result<Panel, Error> {
    match description {
        Description::Panel(panel) => Ok(*panel),
        Description::Controller(_) => Err(Error::unplaced(Problem::new(
            format!("`{shown}` describes a controller, not a panel"),
            "`epd new` writes a panel file for it",
        ))),
        Description::Board(_) => Err(Error::unplaced(Problem::new(
            format!("`{shown}` describes a board, not a panel"),
            "a panel's file starts with `Panel(`",
        ))),
    }
}
