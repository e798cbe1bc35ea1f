//! What the program may do without our seeing it.
//!
//! A program can only call a GL function that it imports or looks up. We read the imports and hear
//! of the look-ups, so a habit that is not noted here is one that it does not have. That saves
//! questions to the driver, and tells when calls may be held back.

use crate::driver::search;
use crate::loader::objects::{self, Object};
use std::ffi::CStr;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Habit {
    Evaluates,
    Shaders,
    /// After this, a program object's shaders no longer tell which stages it has.
    DetachesShaders,
    Restarts,
    ArrayObjects,
    DeletesBuffers,
    TextureUnits,
    ProvokingVertex,
    EdgeFlags,
    /// It may make a call that is legal in a batch, and that we do not hear of.
    UnheardBatchCalls,
    /// It may draw from arrays, or a rectangle, without our hearing of it.
    UnheardDraws,
    /// It may reach the functions that we wrap by some way of its own.
    UnheardCalls,
    /// It has compiled points for a batch that calls their list, where the driver may evaluate them.
    LoosePoints,
    /// It may make another context current without our hearing of it.
    UnheardSwitches,
    /// It changes evaluator state or lists past us, so only the driver's state can be trusted.
    Bypasses,
}

/// What we must assume of a program that we cannot watch: all but the last three.
const BLIND: u32 = (1 << Habit::LoosePoints as u32) - 1;
/// Habits that are only assumed lie this many bits above those that are noted.
const ASSUMED: u32 = 16;

static HABITS: AtomicU32 = AtomicU32::new(BLIND << ASSUMED);

/// What the program may be doing. A "no" is certain, and saves a query of the driver.
#[derive(Clone, Copy)]
pub struct Usage;

#[inline]
pub fn usage() -> Usage {
    Usage
}

impl Usage {
    /// It has a way to call an evaluator.
    #[inline]
    pub fn may_evaluate(self) -> bool {
        Habit::Evaluates.is_possible()
    }

    #[inline]
    pub fn may_use_shaders(self) -> bool {
        Habit::Shaders.is_possible()
    }

    #[inline]
    pub fn may_detach_shaders(self) -> bool {
        Habit::DetachesShaders.is_possible()
    }

    #[inline]
    pub fn may_restart_primitives(self) -> bool {
        Habit::Restarts.is_possible()
    }

    #[inline]
    pub fn may_bind_vertex_arrays(self) -> bool {
        Habit::ArrayObjects.is_possible()
    }

    #[inline]
    pub fn may_delete_buffers(self) -> bool {
        Habit::DeletesBuffers.is_possible()
    }

    #[inline]
    pub fn may_select_texture_units(self) -> bool {
        Habit::TextureUnits.is_possible()
    }

    #[inline]
    pub fn may_change_provoking_vertex(self) -> bool {
        Habit::ProvokingVertex.is_possible()
    }

    #[inline]
    pub fn may_set_edge_flags(self) -> bool {
        Habit::EdgeFlags.is_possible()
    }

    /// It may make a call that is legal in a batch, without our seeing it.
    #[inline]
    pub fn may_make_unseen_vertex_calls(self) -> bool {
        Habit::UnheardBatchCalls.is_possible()
    }

    /// It may draw from arrays, or a rectangle, without our seeing it.
    #[inline]
    pub fn may_make_unseen_draws(self) -> bool {
        Habit::UnheardDraws.is_possible()
    }

    /// It may reach the functions that we export by some way of its own.
    #[inline]
    pub fn may_bypass_exports(self) -> bool {
        Habit::UnheardCalls.is_possible()
    }

    /// It has compiled evaluated points for a batch that calls their list.
    #[inline]
    pub fn may_call_lists_of_points(self) -> bool {
        Habit::LoosePoints.is_possible()
    }

    #[inline]
    pub fn note_evaluator_call(self) {
        Habit::Evaluates.note();
    }

    #[inline]
    pub fn note_list_of_points(self) {
        Habit::LoosePoints.note();
    }

    #[inline]
    pub fn note_edge_flag(self) {
        Habit::EdgeFlags.note();
    }
}

impl Habit {
    #[inline]
    pub fn is_possible(self) -> bool {
        HABITS.load(Relaxed) & (1 | 1 << ASSUMED) << self as u32 != 0
    }

    #[inline]
    pub fn note(self) {
        if HABITS.load(Relaxed) & 1 << self as u32 == 0 {
            HABITS.fetch_or(1 << self as u32, Relaxed);
        }
    }

    /// The habit that a call of a function shows, unless that function is one of our exports.
    pub fn of(name: &CStr) -> Option<Self> {
        let name = name.to_bytes().strip_prefix(b"gl")?;
        let starts = |prefixes: &[&str]| prefixes.iter().any(|p| name.starts_with(p.as_bytes()));
        Some(match () {
            () if starts(&["Eval", "uNewNurbsRenderer"]) => Self::Evaluates,
            () if starts(&["UseProgram", "BindProgram"]) => Self::Shaders,
            () if starts(&["DetachShader", "DetachObject", "ProgramBinary"]) => {
                Self::DetachesShaders
            }
            () if starts(&["PrimitiveRestartIndex"]) => Self::Restarts,
            () if starts(&["BindVertexArray"]) => Self::ArrayObjects,
            () if starts(&["DeleteBuffers"]) => Self::DeletesBuffers,
            () if starts(&["ActiveTexture"]) => Self::TextureUnits,
            () if starts(&["ProvokingVertex"]) => Self::ProvokingVertex,
            () if starts(&["XMakeCurrentReadSGI"]) => Self::UnheardSwitches,
            () if is_later_batch_call(name) => Self::UnheardBatchCalls,
            () if is_compiled_draw(name) => Self::UnheardDraws,
            () => return None,
        })
    }
}

/// Whether a name, less its `gl`, is of a call that a version after 1.1 allows in a batch.
fn is_later_batch_call(name: &[u8]) -> bool {
    let after = |prefix: &str| name.strip_prefix(prefix.as_bytes());
    let has_size = |rest: &[u8]| {
        matches!(
            rest,
            [b'1'..=b'4', ..] | [b'I' | b'L' | b'P' | b's', b'1'..=b'4', ..]
        )
    };
    let is_later = |rest: &[u8]| rest.iter().any(|&c| c.is_ascii_uppercase() || c == b'x');
    let always = [
        "MultiTexCoord",
        "SecondaryColor",
        "VertexAttrib",
        "VertexStream",
    ];
    let in_later_types = ["Vertex", "Color", "Normal", "TexCoord"];
    let of_one_value = ["FogCoord", "VertexWeight", "Weight"];
    // No driver for Linux has `SUN_vertex`, whose calls take more values than a wire passes on.
    !name.ends_with(b"SUN")
        && (always.into_iter().filter_map(after).any(has_size)
            || in_later_types
                .into_iter()
                .filter_map(after)
                .any(|r| has_size(r) && is_later(r))
            || of_one_value
                .into_iter()
                .filter_map(after)
                .any(|r| r.first() >= Some(&b'a'))
            || matches!(name, b"ArrayElementEXT" | b"PrimitiveRestartNV"))
}

/// Whether a name, less its `gl`, is of a call that puts a whole batch into a list.
fn is_compiled_draw(name: &[u8]) -> bool {
    let name = name.strip_suffix(b"EXT").unwrap_or(name);
    let name = name.strip_suffix(b"BaseVertex").unwrap_or(name);
    let name = name.strip_prefix(b"Multi").unwrap_or(name);
    matches!(
        name,
        b"DrawArrays"
            | b"DrawElements"
            | b"DrawRangeElements"
            | b"ModeDrawArraysIBM"
            | b"ModeDrawElementsIBM"
            | [b'R', b'e', b'c', b't', _]
            | [b'R', b'e', b'c', b't', _, b'v']
    )
}

/// The imports of the objects that came with the program have been noted.
pub fn stop_assuming() {
    HABITS.fetch_and((1 << ASSUMED) - 1, Relaxed);
}

/// The program has a way to GL that we cannot watch.
pub fn go_blind() {
    HABITS.fetch_or(BLIND, Relaxed);
}

/// Notes that an object calls a function where we will not hear of it.
pub fn note_import(object: &Object, name: &CStr) {
    // Most programs that link GLU never use its NURBS, which is all of it that evaluates.
    let is_glus = |habit| habit == Habit::Evaluates && object.soname() == Some(c"libGLU.so.1");
    if let Some(habit) = Habit::of(name).filter(|&habit| !is_glus(habit)) {
        habit.note();
    }
}

/// Notes the imports of the libraries that the program has opened.
#[cold]
pub fn read_opened() {
    static READ_IN: AtomicU64 = AtomicU64::new(0);
    let (generation, initial) = (objects::generation(), objects::initial_count());
    if READ_IN.load(Relaxed) != generation {
        objects::find(|object| {
            if object.place >= initial && !search::is_provider(object) {
                object
                    .gl_imports()
                    .for_each(|import| note_import(object, import.name));
            }
            None::<()>
        });
        READ_IN.store(generation, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn later_calls_of_a_batch_are_told_from_their_neighbours() {
        let is_unheard = |name| Habit::of(name) == Some(Habit::UnheardBatchCalls);
        for name in [
            c"glMultiTexCoord2fARB",
            c"glMultiTexCoordP2ui",
            c"glVertexAttrib4Nub",
            c"glVertexAttribI1i",
            c"glVertexAttribs2fvNV",
            c"glSecondaryColor3ubv",
            c"glFogCoordf",
            c"glColorP4ui",
            c"glVertex3hNV",
            c"glNormal3xOES",
            c"glArrayElementEXT",
        ] {
            assert!(is_unheard(name), "{name:?}");
        }
        for name in [
            c"glVertex3f",
            c"glColor4ubv",
            c"glColorMask",
            c"glColorPointer",
            c"glVertexAttribPointer",
            c"glVertexAttribIPointer",
            c"glFogCoordPointer",
            c"glPrimitiveRestartIndexNV",
            c"glob",
        ] {
            assert!(!is_unheard(name), "{name:?}");
        }
    }
}
