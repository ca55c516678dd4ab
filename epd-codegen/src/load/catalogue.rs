//! Finds a file by its path, or by one of its names in the catalogue.

use std::{
    borrow::Cow,
    fs,
    path::{Path, PathBuf},
};

use super::{found::Found, names::Names, overlay::Overlay};
use crate::{
    diagnostic::{Help, Place, Problem, Report},
    names,
    syntax::{FileKind, Node},
};

/// Starts the path of a built-in file in messages.
pub(super) const BUILT_IN: &str = "<catalogue>/";

impl Place {
    pub fn is_built_in(&self) -> bool {
        self.path.starts_with(BUILT_IN)
    }
}

/// Reads the text of the file that has this number in the report.
pub(crate) type Parse<'a> = &'a dyn Fn(&Report, usize, &str) -> Option<Node>;

#[derive(Clone, Copy)]
pub(super) struct Catalogue<'a> {
    /// Where relative paths start.
    pub base: &'a Path,
    /// `None` for the built-in catalogue.
    pub folder: Option<&'a Path>,
    /// The release whose catalogue stands in for the built-in one.
    pub release: Option<&'static epd_panels::Release>,
    pub overlay: Option<&'a Overlay>,
    pub parse: Parse<'a>,
    /// Whether a board's panels are read and checked against its wiring, or only looked for.
    pub fits_panels: bool,
}

impl Catalogue<'_> {
    /// By one of the file's own names. A path starts at the folder of the file `from`.
    pub fn find_own(&self, reference: &str, kind: FileKind, from: Option<&str>) -> Result<Found, Problem> {
        if is_path(reference) {
            let folder = from.and_then(|from| Path::new(from).parent()).unwrap_or(Path::new(""));
            return Found::on_disk(self.base, self.overlay, &folder.join(reference));
        }
        self.in_catalogue(reference, kind).unwrap_or_else(|| Err(self.unknown(reference, kind, &[])))
    }

    fn folder(&self, kind: FileKind) -> Option<PathBuf> {
        self.folder.map(|root| root.join(subfolder(kind)))
    }

    fn built_in(&self, kind: FileKind) -> &'static [epd_panels::File] {
        match kind {
            FileKind::Panel => self.release.map_or(epd_panels::PANELS, |release| release.panels),
            FileKind::Controller => {
                self.release.map_or(epd_panels::CONTROLLERS, |release| release.controllers)
            }
            FileKind::Board => self.release.map_or(epd_panels::BOARDS, |_| &[]),
        }
    }

    pub fn names(&self, kind: FileKind) -> Vec<String> {
        let Some(folder) = self.folder(kind) else {
            return self.built_in(kind).iter().map(|file| file.name().to_owned()).collect();
        };
        let entries = fs::read_dir(self.base.join(folder)).into_iter().flatten().flatten();
        let mut names: Vec<String> = entries
            .filter_map(|entry| Some(entry.file_name().to_str()?.strip_suffix(".ron")?.to_owned()))
            .collect();
        names.sort();
        names
    }

    /// The panels that name `controller`, or inherit theirs. It saves loading all the others.
    pub fn panels_perhaps_on(&self, controller: &str) -> Vec<String> {
        let is_on_another = |id: &str| {
            let own = Names::of(&self.catalogue_file(id, FileKind::Panel).ok()?)?;
            Some(!names::same(own.controller()?, controller))
        };
        self.names(FileKind::Panel).into_iter().filter(|id| is_on_another(id) != Some(true)).collect()
    }

    pub fn catalogue_file(&self, id: &str, kind: FileKind) -> Result<Found, Problem> {
        match self.folder(kind) {
            Some(folder) => Found::on_disk(self.base, self.overlay, &folder.join(format!("{id}.ron"))),
            None => {
                let text =
                    self.built_in(kind).iter().find(|file| file.name() == id).map_or("", |file| file.text());
                let release =
                    self.release.map_or(String::new(), |release| format!("released/{}/", release.version));
                Ok(Found::unsaved(&format!("{BUILT_IN}{release}{}{id}.ron", subfolder(kind)), text))
            }
        }
    }

    /// Each stem with each name that its file gives itself. The built-in ones were listed when they were built in.
    fn own_names(&self, kind: FileKind) -> Vec<(Cow<'static, str>, Cow<'static, str>)> {
        if self.folder.is_none() {
            let files = self.built_in(kind).iter();
            let pairs = files
                .flat_map(|file| file.own_names().iter().map(|name| (file.name().into(), (*name).into())));
            return pairs.collect();
        }
        let mut pairs = Vec::new();
        for id in self.names(kind) {
            let own = self.catalogue_file(&id, kind).ok().and_then(|file| Names::of(&file));
            pairs.extend(
                own.iter().flat_map(Names::all).map(|name| (id.clone().into(), name.to_owned().into())),
            );
        }
        pairs
    }

    /// The file of this stem, or else those that go by this name.
    pub fn called(&self, name: &str, kind: FileKind) -> Vec<String> {
        if let Some(id) = self.names(kind).into_iter().find(|id| names::same(id, name)) {
            return vec![id];
        }
        let matches = self.own_names(kind).into_iter().filter(|(_, own)| names::same(own, name));
        let mut ids: Vec<String> = matches.map(|(id, _)| id.into_owned()).collect();
        ids.dedup();
        ids
    }

    /// `None` if no file of this kind goes by the name.
    pub fn in_catalogue(&self, name: &str, kind: FileKind) -> Option<Result<Found, Problem>> {
        Some(match self.called(name, kind).as_slice() {
            [] => return None,
            [id] => self.catalogue_file(id, kind).map(|found| {
                let own = Some(&found).filter(|_| !names::same(id, name)).and_then(Names::of);
                let caveat = own.as_ref().and_then(|own| own.caveat(name, id));
                Found { caveat, former_file: own.and_then(|own| own.former_file(name)), ..found }
            }),
            ids => Err(Problem::new(
                format!("more than one {} goes by `{name}`", kind.noun()),
                format!("use one of {}", ids.join(", ")),
            )),
        })
    }

    /// `others` are the kinds whose names would have done too.
    pub fn unknown(&self, name: &str, kind: FileKind, others: &[FileKind]) -> Problem {
        let known = |kind: &FileKind| {
            let own = self.own_names(*kind).into_iter().map(|(_, own)| own.into_owned());
            self.names(*kind).into_iter().chain(own)
        };
        let known: Vec<String> = [kind].iter().chain(others).flat_map(known).collect();
        let all = match kind {
            FileKind::Panel => "`epd list` shows them all".to_owned(),
            FileKind::Controller => format!("it has {}", self.names(kind).join(", ")),
            FileKind::Board => "`epd list --boards` shows them all".to_owned(),
        };
        let help = match names::closest(name, known.iter().map(String::as_str)) {
            Some(likely) => Help::meant(name, likely),
            None => format!("{all}; a file of your own is named by a path that ends in `.ron`").into(),
        };
        Problem::new(format!("the catalogue has no {} `{name}`", kind.noun()), help)
    }
}

pub(super) fn is_path(reference: &str) -> bool {
    reference.to_ascii_lowercase().ends_with(".ron")
}

fn subfolder(kind: FileKind) -> &'static str {
    match kind {
        FileKind::Panel => "",
        FileKind::Controller => "controllers/",
        FileKind::Board => "boards/",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_list_of_names_is_what_the_parser_reads() {
        let released = epd_panels::RELEASES.iter().flat_map(|release| [release.panels, release.controllers]);
        let today = [epd_panels::PANELS, epd_panels::CONTROLLERS, epd_panels::BOARDS];
        for file in today.into_iter().chain(released).flatten() {
            let parsed = Names::of(&Found::unsaved(file.name(), file.text())).unwrap();
            let (mut parsed, mut listed) = (parsed.all().collect::<Vec<_>>(), file.own_names().to_vec());
            parsed.sort_unstable();
            listed.sort_unstable();
            assert_eq!(
                listed,
                parsed,
                "in {}, give `name`, `part` and `aliases` lines of their own",
                file.name()
            );
        }
    }
}
