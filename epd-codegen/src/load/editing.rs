//! Loading for an editor, which brings a parser of its own for text that is unfinished.

use super::{
    Error, Loader,
    catalogue::{Catalogue, Parse},
    file,
    found::Found,
    names::Names,
    stack,
};
use crate::{
    diagnostic::Report,
    syntax::{File, FileKind},
};

impl Loader {
    /// Whether `text` is RON, and a description in a format that this release reads.
    pub(crate) fn check_syntax(&self, path: &str, text: &str) -> Result<(), Error> {
        let report = Report::default();
        match self.lone_file_with(self.files().parse, &report, path, text) {
            Some(_) => Ok(()),
            None => report.finish(None::<()>).map(drop),
        }
    }

    /// Every file that `text` rests on, the most basic first and itself last.
    pub(crate) fn stack_with(
        &self,
        parse: Parse<'_>,
        report: &Report,
        path: &str,
        text: &str,
    ) -> Option<Vec<File>> {
        stack::read(Catalogue { parse, ..self.files() }, report, Found::unsaved(path, text))
    }

    pub(crate) fn lone_file_with(
        &self,
        parse: Parse<'_>,
        report: &Report,
        path: &str,
        text: &str,
    ) -> Option<File> {
        file::parse(parse, report, &Found::unsaved(path, text), None)
    }

    /// The catalogue's controllers that a panel may name.
    pub(crate) fn chip_names(&self) -> Vec<String> {
        let names = |id: &str| Names::of(&self.find(id, FileKind::Controller).ok()?);
        self.controller_names()
            .into_iter()
            .filter(|id| !names(id).is_some_and(|own| own.is_family()))
            .collect()
    }

    /// The file that `reference` means in the file `from`.
    pub(crate) fn named_file_with(
        &self,
        parse: Parse<'_>,
        report: &Report,
        reference: &str,
        kind: FileKind,
        from: &str,
    ) -> Option<File> {
        file::parse(parse, report, &stack::find(self.files(), reference, kind, Some(from)).ok()?, Some(kind))
    }
}
