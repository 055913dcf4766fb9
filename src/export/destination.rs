//! Resolves an output path to a file or a stream, and moves a finished temporary file into place.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, SeekFrom};
use std::path::{Path, PathBuf};

/// What an output path refers to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    Stdout,
    Stderr,
    /// A pipe, a device or another open file descriptor. It is written directly.
    Stream(PathBuf),
    /// A regular file, which need not exist yet, after following symbolic links.
    File(PathBuf),
}

impl Destination {
    pub(crate) fn of(path: &Path) -> Self {
        if path == Path::new("-") {
            return Self::Stdout;
        }
        let mut end = std::path::absolute(path).unwrap_or(path.to_owned());
        // Linux also follows at most 40 links. A longer chain gives an error when it is opened.
        for _ in 0..40 {
            let descriptor =
                ["/dev/fd", "/proc/self/fd"].iter().find_map(|all| end.strip_prefix(all).ok());
            match descriptor.unwrap_or(&end).to_str() {
                Some("/dev/stdout" | "1") => return Self::Stdout,
                Some("/dev/stderr" | "2") => return Self::Stderr,
                _ if descriptor.is_some() => return Self::Stream(end),
                _ => {}
            }
            let Ok(next) = fs::read_link(&end) else { break };
            end = folder_of(&end).join(next);
        }
        match fs::metadata(&end) {
            Ok(found) if !found.is_file() => Self::Stream(end),
            Ok(found) => os::standard_stream(&found).unwrap_or(Self::File(end)),
            Err(_) => Self::File(end),
        }
    }
}

/// The folder that contains `path`: `.` for a bare file name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// Moves the finished file to `target`, by an atomic rename where possible. If the existing file
/// has other hard links, or an owner that cannot be preserved, its contents are overwritten
/// instead.
pub(super) fn move_into_place(finished: &Path, target: &Path) -> io::Result<()> {
    let Ok(old) = fs::metadata(target) else {
        return fs::rename(finished, target).or_else(|_| fs::copy(finished, target).map(drop));
    };
    let renamed = os::prepare_for_rename(finished, &old)
        && fs::set_permissions(finished, old.permissions())
            .and_then(|()| fs::rename(finished, target))
            .is_ok();
    if renamed { Ok(()) } else { overwrite(finished, target, old.len()) }
}

/// Copies `finished` over `target` in place. The part beyond the old length is written first, so
/// that a full disk is detected while the old contents are still intact.
fn overwrite(finished: &Path, target: &Path, old_length: u64) -> io::Result<()> {
    let (mut new, mut file) = (File::open(finished)?, File::options().write(true).open(target)?);
    let mut copy = |file: &mut File, from: u64, max_bytes: u64| {
        new.seek(SeekFrom::Start(from))?;
        file.seek(SeekFrom::Start(from))?;
        io::copy(&mut io::Read::take(&mut new, max_bytes), file)?;
        file.sync_all()
    };
    if let Err(error) = copy(&mut file, old_length, u64::MAX) {
        return file.set_len(old_length).and(Err(error));
    }
    copy(&mut file, 0, old_length)?;
    file.set_len(fs::metadata(finished)?.len())
}

#[cfg(unix)]
mod os {
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::{MetadataExt, chown};

    use super::{Destination, File, Metadata, Path, io};

    /// Returns stdout or stderr if the shell has redirected it to this file.
    pub(super) fn standard_stream(file: &Metadata) -> Option<Destination> {
        let is = |stream: BorrowedFd<'_>| {
            let open = stream.try_clone_to_owned().and_then(|copy| File::from(copy).metadata());
            open.is_ok_and(|open| (open.dev(), open.ino()) == (file.dev(), file.ino()))
        };
        let output = is(io::stdout().as_fd()).then_some(Destination::Stdout);
        output.or_else(|| is(io::stderr().as_fd()).then_some(Destination::Stderr))
    }

    /// Gives `new` the owner of `old`. Returns false if that fails, or if `old` has other hard
    /// links, which a rename would break.
    pub(super) fn prepare_for_rename(new: &Path, old: &Metadata) -> bool {
        old.nlink() == 1 && chown(new, Some(old.uid()), Some(old.gid())).is_ok()
    }
}

#[cfg(not(unix))]
mod os {
    use super::{Destination, Metadata, Path};

    pub(super) fn standard_stream(_: &Metadata) -> Option<Destination> {
        None
    }

    pub(super) fn prepare_for_rename(_: &Path, _: &Metadata) -> bool {
        true
    }
}
