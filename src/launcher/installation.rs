//! Where our other files are. They are found from the launcher's own, so a prefix can be moved.
//!
//! In a checkout the launcher lies beside the library. Installed, it lies among the helpers, one
//! folder below the library, and `bin/gl-eval` is a link to it. After `cargo install` there is only
//! the launcher, and the library is in a cache; see `bundle`.

use crate::{Failure, bundle, describe};
use std::ffi::OsStr;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

pub const SONAME: &str = "libgl_eval.so.0";
const HELPERS: &str = "gl_eval";

pub struct Installation {
    /// The absolute path of the folder that holds the library.
    pub folder: PathBuf,
}

impl Installation {
    pub fn find() -> Result<Self, Failure> {
        let launcher = own_file().map_err(|error| {
            Failure::own(format_args!("cannot find itself: {}", describe(&error)))
        })?;
        let mut folder = launcher.parent().unwrap_or(Path::new("/")).to_owned();
        if folder.ends_with(HELPERS) && !folder.join(SONAME).is_file() {
            folder.pop();
        }
        if !bundle::LIBRARY.is_empty() {
            folder = bundle::unpack(SONAME).map_err(Failure::own)?;
        } else if !folder.join(SONAME).is_file() {
            return Err(Failure::own(format_args!(
                "cannot find {SONAME} in {}",
                folder.display()
            )));
        }
        Ok(Self { folder })
    }

    pub fn has_i386_library(&self) -> bool {
        self.helper("i686").join(SONAME).is_file()
    }

    pub fn helper(&self, name: &str) -> PathBuf {
        self.folder.join(HELPERS).join(name)
    }
}

/// Goes by the path that we were started by, which needs no `/proc`.
fn own_file() -> io::Result<PathBuf> {
    let started_as = OsStr::from_bytes(rustix::param::linux_execfn().to_bytes());
    std::fs::canonicalize(started_as).or_else(|_| std::env::current_exe())
}
