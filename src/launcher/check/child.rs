//! A helper's process. It may hang or crash in the driver, and must never outlive us.

use crate::{Failure, describe};
use rustix::fs::{MemfdFlags, OFlags, fcntl_setfl, memfd_create};
use rustix::process::{Signal, set_parent_process_death_signal};
use std::ffi::CStr;
use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{self, Command, ExitStatus, Stdio};

pub const OUT_OF_TIME: &str = "time ran out";

pub struct Child {
    process: process::Child,
    stdout: File,
    stderr: File,
}

#[derive(Default)]
pub struct Output {
    /// `None` if we ended it.
    pub status: Option<ExitStatus>,
    pub stdout: String,
    pub stderr: String,
}

/// If our caller left `SIGCHLD` ignored, no exit status would reach us or the helpers.
pub fn let_children_be_awaited() {
    // SAFETY: this installs no handler.
    unsafe { libc::signal(libc::SIGCHLD, libc::SIG_DFL) };
}

impl Child {
    pub fn start(mut command: Command) -> Result<Self, Failure> {
        Self::spawn(&mut command).map_err(|error| {
            let file = command.get_program().display();
            Failure::own(format_args!("cannot run {file}: {}", describe(&error)))
        })
    }

    fn spawn(command: &mut Command) -> io::Result<Self> {
        let (stdout, stderr) = (file_in_memory()?, file_in_memory()?);
        command
            .stdin(Stdio::null())
            .stdout(stdout.try_clone()?)
            .stderr(stderr.try_clone()?);
        let die_with_us = || set_parent_process_death_signal(Some(Signal::KILL)).or(Ok(()));
        // SAFETY: that is a plain system call, which may follow `fork`.
        unsafe { command.pre_exec(die_with_us) };
        Ok(Self {
            process: command.spawn()?,
            stdout,
            stderr,
        })
    }

    pub fn is_running(&mut self) -> bool {
        matches!(self.process.try_wait(), Ok(None))
    }

    /// What it has printed so far.
    pub fn stdout(&self) -> String {
        contents(&self.stdout)
    }

    pub fn finish(&mut self) -> Output {
        let status = self.process.try_wait().ok().flatten();
        // We do not wait for it: a process that is stuck in a kernel driver may never go.
        let _ = self.process.kill();
        Output {
            status,
            stdout: self.stdout(),
            stderr: contents(&self.stderr),
        }
    }
}

impl Output {
    pub fn code(&self) -> Option<i32> {
        self.status?.code()
    }

    /// How it ended, in words that follow "it".
    pub fn fate(&self) -> String {
        let Some(status) = self.status else {
            return format!("was ended when {OUT_OF_TIME}");
        };
        if let Some(signal) = status.signal() {
            // SAFETY: `strsignal` gives a C string for any number, which is copied at once.
            let name = unsafe { CStr::from_ptr(libc::strsignal(signal)) };
            return format!("crashed ({})", name.to_string_lossy());
        }
        match self.stderr.lines().next_back() {
            // The dynamic loader begins with the helper's path, which would tell the user nothing.
            Some(line) => {
                let reason = line.split("error while loading shared libraries: ").last();
                format!("failed: {}", reason.unwrap_or(line))
            }
            None => format!("failed with {status}"),
        }
    }

    /// Whether the dynamic loader could not preload this library.
    pub fn ran_without(&self, library: &str) -> bool {
        // It splits a path that has a space or colon, and complains of each part.
        let name = library.rsplit([' ', ':']).next().unwrap_or(library);
        self.stderr
            .contains(&format!("{name}' from LD_PRELOAD cannot be preloaded"))
    }
}

/// Unlike a pipe, it never makes the writer wait, nor us for a process that a driver left behind.
fn file_in_memory() -> io::Result<File> {
    let file = File::from(memfd_create("gl-eval", MemfdFlags::CLOEXEC)?);
    // A helper's own children write to it too.
    fcntl_setfl(&file, OFlags::APPEND)?;
    // If our own standard descriptors are closed, `file` is one of them, and a copy never is.
    file.try_clone()
}

fn contents(file: &File) -> String {
    const MOST: u64 = 16 << 20;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    let mut bytes = vec![0; size.min(MOST) as usize];
    let read = file.read_at(&mut bytes, 0).unwrap_or(0);
    String::from_utf8_lossy(&bytes[..read]).into_owned()
}
