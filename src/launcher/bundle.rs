//! The library that the launcher carries inside itself after `cargo install`. The dynamic loader
//! needs it as a file, so it is unpacked into a cache.
//!
//! Each build has a folder of its own there, named by a hash, so an upgrade never replaces a file
//! that a running program's children will load. Nobody but the user can write to that folder.

use rustix::fs::{StatVfsMountFlags, statvfs};
use std::env::var_os;
use std::fs::{self, DirBuilder};
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::{Path, PathBuf};

/// Empty unless the launcher was built to carry it; see `build.rs`.
pub static LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/bundle"));

/// Gives a folder that holds the library under `name`, or says why there is none.
pub fn unpack(name: &str) -> Result<PathBuf, String> {
    let folder = |variable| var_os(variable).map(PathBuf::from);
    let users = [
        folder("XDG_CACHE_HOME"),
        folder("HOME").map(|home| home.join(".cache")),
    ];
    // Under sudo these may be another user's, who must neither supply our code nor get our files.
    let is_ours = |path: &PathBuf| {
        let nearest = path.ancestors().find_map(|path| path.metadata().ok());
        nearest.is_some_and(|nearest| nearest.uid() == user())
    };
    let caches = users.into_iter().flatten().filter(is_ours);
    let last_resort = std::env::temp_dir().join(format!("gl-eval-{}", user()));
    let mut why =
        "cannot write the library to a cache; set XDG_CACHE_HOME to a folder of your own".into();
    for cache in caches.map(|path| path.join("gl-eval")).chain([last_resort]) {
        if is_mounted_noexec(&cache) {
            why = format!(
                "cannot load the library from {}, which is mounted noexec; \
                 set XDG_CACHE_HOME to a folder of your own that is not",
                cache.display()
            );
        } else if let Ok(folder) = unpack_into(&cache, name, LIBRARY) {
            return Ok(folder);
        }
    }
    Err(why)
}

/// The folder need not exist yet.
fn is_mounted_noexec(folder: &Path) -> bool {
    let mount = folder.ancestors().find_map(|path| statvfs(path).ok());
    mount.is_some_and(|mount| mount.f_flag.contains(StatVfsMountFlags::NOEXEC))
}

fn user() -> u32 {
    rustix::process::geteuid().as_raw()
}

fn require(condition: bool) -> io::Result<()> {
    condition.then_some(()).ok_or(io::ErrorKind::Other.into())
}

/// Whether it is ours, and is no link, and nobody else may write to it.
fn is_private(path: &Path) -> bool {
    let found = path.symlink_metadata();
    found.is_ok_and(|found| found.uid() == user() && found.mode() & 0o022 == 0)
}

fn unpack_into(cache: &Path, name: &str, library: &[u8]) -> io::Result<PathBuf> {
    let mut bytes = cache.as_os_str().as_bytes().iter();
    require(cache.is_absolute() && !bytes.any(|byte| b":;$".contains(byte)))?;
    let folder = cache.join(env!("BUNDLE_HASH"));
    for folder in [cache, &folder] {
        DirBuilder::new()
            .recursive(true)
            .mode(0o700)
            .create(folder)?;
        require(is_private(folder))?;
    }
    let file = folder.join(name);
    // Comparing takes under a millisecond, and mends a file that a crash has cut short.
    if !is_private(&file) || fs::read(&file).ok().as_deref() != Some(library) {
        // Launchers that run at the same time each rename a whole file of their own into place.
        let mut part = tempfile::NamedTempFile::new_in(&folder)?;
        part.write_all(library)?;
        part.persist(&file)?;
    }
    Ok(folder)
}
