//! Writes a file so that nothing is lost: never half of it, never over what is read-only, and with
//! the owner, group and permissions that it had.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// Symbolic links are followed this far, as the system does.
const MOST_LINKS: usize = 40;

/// Writes beside the file and renames. Devices, pipes and open descriptors are written directly.
pub fn write(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    match descriptor(path) {
        Some(1) => return content(&mut io::stdout().lock()),
        Some(2) => return content(&mut io::stderr().lock()),
        Some(_) => return content(&mut OpenOptions::new().append(true).open(path)?),
        None if is_windows_device(path)
            || existing
                .as_ref()
                .is_some_and(|existing| !existing.is_file()) =>
        {
            return content(&mut OpenOptions::new().write(true).open(path)?);
        }
        None if is_read_only(path) => return Err(ErrorKind::PermissionDenied.into()),
        None => {}
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    let mut draft = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    if let Some(existing) = existing {
        copy_ownership(&existing, draft.as_file())?;
        draft.as_file().set_permissions(existing.permissions())?;
    }
    content(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    let in_use = || io::Error::from(ErrorKind::ResourceBusy);
    draft.persist(&path).map(drop).map_err(|failed| {
        if is_held_open(&path) {
            in_use()
        } else {
            failed.error
        }
    })
}

/// Such as NUL or CON.
fn is_windows_device(path: &Path) -> bool {
    cfg!(windows)
        && std::path::absolute(path).is_ok_and(|path| path.to_string_lossy().starts_with(r"\\.\"))
}

/// Whether another program keeps others from writing to it, as Excel does on Windows.
pub fn is_held_open(path: &Path) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    cfg!(windows)
        && OpenOptions::new()
            .write(true)
            .open(path)
            .is_err_and(|error| error.raw_os_error() == Some(SHARING_VIOLATION))
}

/// Whether this is a file that may not be written to. Renaming over it would not ask.
pub fn is_read_only(path: &Path) -> bool {
    let is_refused = || {
        let opened = OpenOptions::new().write(true).open(path);
        opened.is_err_and(|error| error.kind() == ErrorKind::PermissionDenied)
    };
    let existing = fs::metadata(path).ok().filter(Metadata::is_file);
    descriptor(path).is_none()
        && existing.is_some_and(|file| file.permissions().readonly() || is_refused())
}

/// The number of the open descriptor that a name such as /dev/stdout leads to. What stands behind
/// that is its opener's to keep or to empty.
fn descriptor(path: &Path) -> Option<u32> {
    let descriptors = Path::new("/dev/fd")
        .canonicalize()
        .ok()
        .filter(|_| cfg!(unix))?;
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let names = std::iter::successors(std::path::absolute(path).ok(), follow);
    let is_listed = |name: &PathBuf| {
        name.parent()
            .and_then(|folder| folder.canonicalize().ok())
            .as_ref()
            == Some(&descriptors)
    };
    names
        .take(MOST_LINKS)
        .find(is_listed)?
        .file_name()?
        .to_str()?
        .parse()
        .ok()
}

/// Only an administrator can give a file away, so the owner is kept where possible. The group
/// decides who else can read it, so it must be.
#[cfg(unix)]
fn copy_ownership(from: &Metadata, to: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let own = to.metadata()?;
    if (own.uid(), own.gid()) == (from.uid(), from.gid()) {
        return Ok(());
    }
    fchown(to, Some(from.uid()), Some(from.gid())).or_else(|_| fchown(to, None, Some(from.gid())))
}

/// On Windows, a new file takes its access rights from its folder.
#[cfg(not(unix))]
fn copy_ownership(_: &Metadata, _: &File) -> io::Result<()> {
    Ok(())
}
