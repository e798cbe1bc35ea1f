//! Finding the program, and becoming it.

use crate::{Failure, describe};
use std::ffi::{CString, OsStr, OsString};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// Where the C library looks if there is no `PATH`.
const USUAL_PATH: &str = "/bin:/usr/bin";

/// The file that `execvp` will run, or failing that, one that it will be refused.
pub fn locate(name: &OsStr) -> Option<PathBuf> {
    if name.as_bytes().contains(&b'/') {
        return Some(PathBuf::from(name)).filter(|file| file.try_exists().unwrap_or(true));
    }
    let path = std::env::var_os("PATH").unwrap_or_else(|| USUAL_PATH.into());
    let files = || {
        std::env::split_paths(&path)
            .map(|folder| folder.join(name))
            .filter(|file| file.is_file())
    };
    files()
        .find(|file| is_executable(file))
        .or_else(|| files().next())
}

pub fn is_executable(file: &Path) -> bool {
    rustix::fs::access(file, rustix::fs::Access::EXEC_OK).is_ok()
}

/// Returns only if that fails. `file` is what `locate` gave.
pub fn become_it(command: &[OsString], file: Option<&Path>) -> Failure {
    let c_string = |word: &OsString| CString::new(word.as_bytes()).expect("it came as a C string");
    let words: Vec<_> = command.iter().map(c_string).collect();
    let mut pointers: Vec<_> = words.iter().map(|word| word.as_ptr()).collect();
    pointers.push(std::ptr::null());
    // Not `Command::exec`, which resets `SIGPIPE`.
    // SAFETY: these are C strings, and a null pointer follows the last.
    unsafe { libc::execvp(pointers[0], pointers.as_ptr()) };

    let error = io::Error::last_os_error();
    let (status, why) = match file {
        // Whatever the error: a folder of `PATH` that is closed to us gives `EACCES`.
        None => (127, "not found".into()),
        Some(_) if error.kind() == io::ErrorKind::NotFound => {
            (127, "its interpreter was not found".into())
        }
        Some(file) if file.is_dir() => (126, "is a directory".into()),
        Some(_) => (126, describe(&error).to_lowercase()),
    };
    Failure {
        status,
        why: format!("{}: {why}", command[0].display()),
    }
}
