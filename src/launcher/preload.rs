//! The variables that make the dynamic loader preload the library.

use crate::Failure;
use crate::installation::{Installation, SONAME};
use crate::options::anchored;
use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

pub const LIST: &str = "LD_PRELOAD";

/// Gives the variables that have to change, with their new values.
pub fn variables(
    installation: &Installation,
    inherited: impl Fn(&'static str) -> Option<OsString>,
) -> Result<BTreeMap<&'static str, OsString>, Failure> {
    let folder = &installation.folder;
    if has_any(folder, b":;$") {
        return Err(Failure::own(format_args!(
            "the dynamic loader cannot take the path {}",
            folder.display()
        )));
    }
    let mut changes = BTreeMap::new();
    let mut append_unless = |name, mark: &OsStr, addition: &OsStr| {
        let old = inherited(name).unwrap_or_default();
        if !contains(&old, mark) {
            changes.insert(name, joined(&old, addition));
        }
    };

    let folder32 = installation.helper("i686");
    let entry = if has_any(folder, b" ") {
        // A space would end an entry of the list.
        let both = joined(folder.as_os_str(), folder32.as_os_str());
        append_unless("LD_LIBRARY_PATH", &both, &both);
        SONAME.into()
    } else if installation.has_i386_library() {
        // The loader of each process puts its own processor's name for this.
        installation.helper("$PLATFORM").join(SONAME)
    } else {
        folder.join(SONAME)
    };

    // AddressSanitizer refuses to start behind any preloaded library. We replace nothing that it
    // does.
    append_unless(
        "ASAN_OPTIONS",
        "verify_asan_link_order".as_ref(),
        "verify_asan_link_order=0".as_ref(),
    );

    let list = inherited(LIST).unwrap_or_default();
    let list = list_of(entries(&list).filter(|entry| !is_lost_copy(entry)));
    changes.insert(LIST, with_us(&list, entry.as_os_str()));
    Ok(changes)
}

/// Whether this is the path to a copy of the library that is gone, as one in a cache may be.
fn is_lost_copy(entry: &OsStr) -> bool {
    // The loader searches for a bare name, and expands a `$`.
    let is_plain_path = has_any(entry, b"/") && !has_any(entry, b"$");
    is_ours(entry) && is_plain_path && !Path::new(entry).exists()
}

/// Puts the library first, since a GL library or an overlay before it would take its calls. That is
/// `entry`, unless the list names copies of its own. Only AddressSanitizer keeps its place before us:
/// it refuses to start in any other, once a script has reset `ASAN_OPTIONS`.
fn with_us(list: &OsStr, entry: &OsStr) -> OsString {
    // A relative path would be lost as soon as a script changes directory.
    let lasting = |copy: &OsStr| match anchored(copy.to_owned()) {
        absolute if absolute == copy || has_any(copy, b"$") => copy.to_owned(),
        absolute if has_any(&absolute, b" :$") => entry.to_owned(),
        absolute => absolute,
    };
    let copies = list_of(entries(list).filter(|it| is_ours(it)).map(lasting));
    let first = if copies.is_empty() { entry } else { &copies };
    let others = without_us(list);
    let mut others = entries(&others).peekable();
    let sanitizer = others.next_if(|entry| is_address_sanitizer(entry));
    list_of(sanitizer.into_iter().chain([first]).chain(others))
}

fn is_address_sanitizer(entry: &OsStr) -> bool {
    let name = Path::new(entry).file_name().unwrap_or_default().as_bytes();
    name.starts_with(b"libasan.so") || name.starts_with(b"libclang_rt.asan")
}

pub fn without_us(list: &OsStr) -> OsString {
    list_of(entries(list).filter(|entry| !is_ours(entry)))
}

pub fn joined(list: &OsStr, addition: &OsStr) -> OsString {
    list_of([list, addition].into_iter())
}

fn list_of(entries: impl Iterator<Item = impl Into<OsString>>) -> OsString {
    let mut entries: Vec<OsString> = entries.map(Into::into).collect();
    entries.retain(|entry| !entry.is_empty());
    entries.join(":".as_ref())
}

fn entries(list: &OsStr) -> impl Iterator<Item = &OsStr> {
    let entries = list.as_bytes().split(|byte| b" :".contains(byte));
    entries.map(OsStr::from_bytes)
}

fn is_ours(entry: &OsStr) -> bool {
    let name = Path::new(entry).file_name().unwrap_or_default();
    name == "libgl_eval.so" || name.as_bytes().starts_with(b"libgl_eval.so.")
}

fn has_any(text: impl AsRef<OsStr>, bytes: &[u8]) -> bool {
    let text = text.as_ref().as_bytes();
    text.iter().any(|byte| bytes.contains(byte))
}

fn contains(text: &OsStr, part: &OsStr) -> bool {
    let mut windows = text.as_bytes().windows(part.len());
    windows.any(|window| window == part.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_gets_the_library_first_and_once() {
        let add = |list: &str| with_us(list.as_ref(), "/a/libgl_eval.so.0".as_ref());
        assert_eq!(add(""), "/a/libgl_eval.so.0");
        assert_eq!(add("b c"), "/a/libgl_eval.so.0:b:c");
        assert_eq!(add("xlibgl_eval.so"), "/a/libgl_eval.so.0:xlibgl_eval.so");
        assert_eq!(add("b /c/libgl_eval.so d"), "/c/libgl_eval.so:b:d");
        assert_eq!(
            add("/l/libasan.so.8 b"),
            "/l/libasan.so.8:/a/libgl_eval.so.0:b"
        );
        for list in [
            "libgl_eval.so.0",
            "/32/libgl_eval.so:/64/libgl_eval.so",
            "/c/libgl_eval.so.0.1.0:b",
            "$ORIGIN/libgl_eval.so",
        ] {
            assert_eq!(add(list), list);
        }
    }

    #[test]
    fn only_our_entries_are_taken_out() {
        let list = "a /b/libgl_eval.so:c::libgl_eval.so.0";
        assert_eq!(without_us(list.as_ref()), "a:c");
    }

    #[test]
    fn a_path_that_the_loader_would_misread_is_refused() {
        for folder in ["/a:b", "/a;b", "/$LIB"] {
            let installation = Installation {
                folder: folder.into(),
            };
            assert_eq!(variables(&installation, |_| None).unwrap_err().status, 125);
        }
    }
}
