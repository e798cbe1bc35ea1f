//! Gathers what GLU draws inside `gluEndSurface` and `gluEndCurve`; see `state::piece`.

use super::Context;
use crate::engine::Engine;
use crate::lists::{Op, Recorder};
use crate::state::command::Command;
use crate::usage::usage;

impl Context {
    /// GLU is about to draw. Nothing may be held while a callback of the program's runs, so we must
    /// have seen every callback that GLU has been given.
    pub fn start_gathering(&mut self) {
        self.is_gathering = self.engine() == Engine::Native
            && self.state.caps().client_arrays
            && !usage().may_set_unseen_nurbs_callbacks()
            && !self.state.in_batch()
            && self.recorder.as_ref().is_none_or(Recorder::can_cut_here);
    }

    #[inline]
    pub fn is_gathering(&self) -> bool {
        self.is_gathering
    }

    /// GLU is about to make a call that we only pass on, and that must not overtake the piece.
    pub fn before_glu_call(&mut self) {
        if !self.piece.is_empty() {
            self.stop_gathering();
        }
    }

    /// The fast path for `glBegin`, a point or `glEnd`. Calls nothing and cannot panic.
    #[inline(always)]
    pub fn try_gather(&mut self, command: &Command) -> bool {
        self.is_gathering && self.piece.try_add_to_batch(command)
    }

    /// A command that the piece cannot hold, such as GLU's `glPopAttrib`, is run after it.
    #[inline(never)]
    pub(super) fn gather(&mut self, command: Command) {
        if let Some(command) = self.piece.add(command) {
            // A piece must not start in the middle of a batch.
            let is_batch = self.piece.has_open_batch() || matches!(command, Command::Begin(_));
            self.release_piece();
            self.is_gathering = !is_batch;
            self.run(command);
        }
    }

    pub fn stop_gathering(&mut self) {
        if std::mem::take(&mut self.is_gathering) {
            self.release_piece();
        }
    }

    /// Draws or compiles what has been gathered so far.
    fn release_piece(&mut self) {
        let (piece, state) = (&mut self.piece, &mut self.state);
        match &mut self.recorder {
            _ if piece.is_empty() => return,
            None => state.executor().draw_piece(piece),
            Some(recorder) => match (!piece.has_open_batch()).then(|| piece.take_for_list()) {
                Some(Ok(listed)) => recorder.add(state, Op::Piece(listed)),
                _ => piece.drain(|command| recorder.add(state, Op::Command(command))),
            },
        }
        piece.clear();
    }
}
