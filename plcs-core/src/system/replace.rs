//! Replaces a file in one rename, so that it is always whole: the old one or the new one.

use crate::report::Error;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Lets `fill` write a file beside `path`, then renames that over `path`.
///
/// A symbolic link stays, and the file that it names is replaced or made. What is no ordinary named
/// file, such as a pipe or an open descriptor, is written through.
///
/// # Errors
///
/// If the file cannot be written, or `fill` fails. An existing file is then as it was.
pub fn replace_file(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    replace(path, fill).map_err(|source| Error::io("write", path, source))
}

/// What a path leads to, once its symbolic links are followed.
enum Target {
    /// A name in a folder. It may not be there yet.
    Named(PathBuf),
    /// A file that a process has open; with its number, if it is this process's.
    Descriptor(Option<u32>),
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let target = match follow(path)? {
        // These keep their place in a file that a shell goes on writing to.
        Target::Descriptor(Some(1)) => {
            return fill(&mut io::stdout().lock()).and_then(|()| io::stdout().flush());
        }
        Target::Descriptor(Some(2)) => return fill(&mut io::stderr().lock()),
        Target::Descriptor(_) => return fill(&mut File::options().append(true).open(path)?),
        Target::Named(target) => target,
    };
    let old = fs::metadata(&target).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe cannot be replaced, and a folder gives its own error.
        return fill(&mut File::options().write(true).open(path)?);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let (mut file, draft) = create_beside(&target)?;
    let written = match &old {
        // Without the sync, a power cut could leave neither the old contents nor the new.
        Some(old) => {
            inherit(&file, old).and_then(|()| fill(&mut file)).and_then(|()| file.sync_all())
        }
        None => fill(&mut file),
    };
    drop(file);
    written.and_then(|()| fs::rename(&draft, &target)).inspect_err(|_| {
        let _ = fs::remove_file(&draft);
    })
}

fn follow(path: &Path) -> io::Result<Target> {
    /// As Linux has it.
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..=MOST_LINKS {
        let folder =
            path.parent().and_then(|folder| folder.canonicalize().ok()).unwrap_or_default();
        if folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd") {
            let is_own = !folder.starts_with("/proc")
                || fs::canonicalize("/proc/self").is_ok_and(|own| folder.starts_with(own));
            let number = path.file_name().and_then(|name| name.to_str()?.parse().ok());
            return Ok(Target::Descriptor(number.filter(|_| is_own)));
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Target::Named(path)),
        }
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

/// Gives the new file the old one's permissions; and its owner and group, as far as that is allowed.
fn inherit(file: &File, old: &fs::Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(file, None, Some(old.gid())));
    }
    file.set_permissions(old.permissions())
}

fn create_beside(target: &Path) -> io::Result<(File, PathBuf)> {
    let mut attempt = 0;
    loop {
        let draft = target.with_file_name(format!(".plcs-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            created => return Ok((created?, draft)),
        }
    }
}
