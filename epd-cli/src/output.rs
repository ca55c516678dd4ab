//! Writing results. A file appears whole or not at all.

use std::{
    fmt::Display,
    fs,
    io::{self, Write},
    path::Path,
    process::ExitCode,
};

use tempfile::NamedTempFile;

use crate::failure::Failure;

/// Prints a line of results. A reader that has left, as `head` does, is no failure.
pub fn print(text: impl Display) -> Result<(), Failure> {
    match writeln!(io::stdout().lock(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::input(format!("cannot print: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a line to standard error, where a failure has nowhere to be reported.
pub fn message(text: impl Display) {
    let _ = writeln!(io::stderr().lock(), "{text}");
}

/// Prints a failure, and gives its exit status.
pub fn report(failure: Failure) -> ExitCode {
    message(failure.text);
    ExitCode::from(failure.status)
}

/// Writes a result, replacing an earlier one.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("ron")) && path.exists() {
        return Err(Failure::usage(format!("writing to `{}` would overwrite a description", path.display())));
    }
    overwrite(path, bytes)
}

/// For a result that comes only after work that cannot be undone.
pub fn check_writable(path: &Path) -> Result<(), Failure> {
    let outcome = match path.metadata() {
        Ok(existing) if existing.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(existing) if !existing.is_file() => Ok(()),
        _ => {
            let folder = path.ancestors().skip(1).find(|folder| folder.exists());
            tempfile::tempfile_in(folder.unwrap_or(Path::new("."))).map(drop)
        }
    };
    outcome.map_err(|error| cannot_write(path, &error))
}

fn overwrite(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    // Renaming over a link or a device would remove it.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let written = match target.metadata() {
        Ok(existing) if !existing.is_file() => fs::write(&target, bytes),
        _ => staged(&target, bytes)
            .and_then(|file| file.persist(&target).map(drop).map_err(|error| error.error)),
    };
    written.map_err(|error| cannot_write(path, &error))
}

/// Writes a file that its owner will edit, so an existing one stays unless `force` is set.
pub fn create(path: &Path, bytes: &[u8], force: bool) -> Result<(), Failure> {
    if force {
        return overwrite(path, bytes);
    }
    match staged(path, bytes).and_then(|file| file.persist_noclobber(path).map_err(|error| error.error)) {
        Ok(_) => Ok(()),
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Err(Failure::input(format!(
            "`{}` exists already; choose another name, or pass --force to overwrite it",
            path.display()
        ))),
        Err(error) => Err(cannot_write(path, &error)),
    }
}

/// The bytes in a temporary file beside `path`, with the permissions that `path` has or would get.
fn staged(path: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(bytes)?;
    if let Ok(existing) = path.metadata() {
        file.as_file().set_permissions(existing.permissions())?;
    }
    Ok(file)
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::input(format!("cannot write `{}`: {error}", path.display()))
}
