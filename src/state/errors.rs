//! GL errors. The driver raises ours for us (`driver::invalid_call`), but for `GL_OUT_OF_MEMORY`,
//! which no call can provoke. That one waits in `pending_error` for the program's `glGetError`.

use super::State;
use crate::driver::invalid_call::{Function, InvalidCall, Reason};
use crate::gl;
use crate::sys::log::say;
use crate::sys::memory::Fallible;

impl State {
    /// `glGetError`: the driver's error, or else ours.
    pub fn take_error(&mut self) -> u32 {
        match self.gl.glGetError() {
            gl::NO_ERROR if !self.in_batch() => self.pending_error.take().unwrap_or(gl::NO_ERROR),
            error => error,
        }
    }

    /// Turns a failed allocation into `GL_OUT_OF_MEMORY`.
    pub fn report_oom(&mut self, result: Fallible) {
        let error = result.err().map(|_| gl::OUT_OF_MEMORY);
        self.pending_error = self.pending_error.or(error);
    }

    /// Runs `action`. If `ignore`, any error that the driver raises for it is discarded, and an
    /// earlier one is kept.
    pub fn ignoring_errors_if(&mut self, ignore: bool, action: impl FnOnce(&mut Self)) {
        if !ignore {
            return action(self);
        }
        let earlier = Some(self.gl.glGetError()).filter(|&error| error != gl::NO_ERROR);
        self.pending_error = self.pending_error.or(earlier);
        action(self);
        self.gl.glGetError();
    }

    /// In a batch the error is `GL_INVALID_OPERATION`, whatever else is wrong with the call.
    #[cold]
    pub fn raise(&self, InvalidCall(function, reason): InvalidCall) {
        let reason = if self.in_batch() {
            Reason::InBatch
        } else {
            reason
        };
        say!(Debug, "{function}: {}", reason.explanation());
        InvalidCall(function, reason).raise(self.gl, &self.caps);
    }

    /// Starts a function that is an error in a batch: either raises that error and returns false,
    /// or brings the shadow attributes up to date.
    #[inline]
    pub fn require_outside_batch(&mut self, function: Function) -> bool {
        if self.in_batch() {
            self.raise(InvalidCall(function, Reason::InBatch));
            return false;
        }
        self.shadow.read_attributes();
        true
    }
}
