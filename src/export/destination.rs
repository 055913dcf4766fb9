//! What a name given for output stands for, and how a finished file takes its place.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, SeekFrom};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    Stdout,
    Stderr,
    /// A pipe, a device or another open descriptor, which is written in place.
    Stream(PathBuf),
    /// A file, there or not, at the end of any links.
    File(PathBuf),
}

impl Destination {
    pub(crate) fn of(path: &Path) -> Self {
        if path == Path::new("-") {
            return Self::Stdout;
        }
        let mut end = std::path::absolute(path).unwrap_or(path.to_owned());
        // The system gives up on a longer chain too, and then says so.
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
            Ok(found) => platform::standard_stream(&found).unwrap_or(Self::File(end)),
            Err(_) => Self::File(end),
        }
    }
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// Gives a finished file the name `target`. That is one step, unless the file there has other
/// names or an owner that cannot be passed on; then its contents are replaced.
pub(super) fn install(finished: &Path, target: &Path) -> io::Result<()> {
    let Ok(old) = fs::metadata(target) else {
        return fs::rename(finished, target).or_else(|_| fs::copy(finished, target).map(drop));
    };
    let renamed = platform::can_stand_in(finished, &old)
        && fs::set_permissions(finished, old.permissions())
            .and_then(|()| fs::rename(finished, target))
            .is_ok();
    if renamed { Ok(()) } else { overwrite(finished, target, old.len()) }
}

/// The part past the old end goes first, so that a full disk shows while the old bytes are whole.
fn overwrite(finished: &Path, target: &Path, old_length: u64) -> io::Result<()> {
    let (mut new, mut file) = (File::open(finished)?, File::options().write(true).open(target)?);
    let mut copy = |file: &mut File, from: u64, most: u64| {
        new.seek(SeekFrom::Start(from))?;
        file.seek(SeekFrom::Start(from))?;
        io::copy(&mut io::Read::take(&mut new, most), file)?;
        file.sync_all()
    };
    if let Err(error) = copy(&mut file, old_length, u64::MAX) {
        return file.set_len(old_length).and(Err(error));
    }
    copy(&mut file, 0, old_length)?;
    file.set_len(fs::metadata(finished)?.len())
}

#[cfg(unix)]
mod platform {
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::{MetadataExt, chown};

    use super::{Destination, File, Metadata, Path, io};

    /// The standard stream that the shell has sent to this file, if any.
    pub(super) fn standard_stream(file: &Metadata) -> Option<Destination> {
        let is = |stream: BorrowedFd<'_>| {
            let open = stream.try_clone_to_owned().and_then(|copy| File::from(copy).metadata());
            open.is_ok_and(|open| (open.dev(), open.ino()) == (file.dev(), file.ino()))
        };
        let output = is(io::stdout().as_fd()).then_some(Destination::Stdout);
        output.or_else(|| is(io::stderr().as_fd()).then_some(Destination::Stderr))
    }

    pub(super) fn can_stand_in(new: &Path, old: &Metadata) -> bool {
        old.nlink() == 1 && chown(new, Some(old.uid()), Some(old.gid())).is_ok()
    }
}

#[cfg(not(unix))]
mod platform {
    use super::{Destination, Metadata, Path};

    pub(super) fn standard_stream(_: &Metadata) -> Option<Destination> {
        None
    }

    pub(super) fn can_stand_in(_: &Path, _: &Metadata) -> bool {
        true
    }
}
