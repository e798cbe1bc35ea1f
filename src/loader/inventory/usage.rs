//! What the program may be doing, as far as it matters to us.
//!
//! A program can only call a GL function that it imports or looks up. We see both, so a feature that
//! is not noted here is one that it does not use. That saves queries, each of which stalls a threaded
//! driver, and tells when calls may be held back. If we cannot watch the program, all is assumed.

use std::fmt;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// `Usage` has a question for each, which says what it means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feature {
    Evaluators,
    Shaders,
    ShaderDetachment,
    PrimitiveRestart,
    VertexArrayObjects,
    BufferDeletion,
    ConfinedArrays,
    TextureUnits,
    ProvokingVertex,
    PolygonEdges,
    UnseenVertexCalls,
    UnseenDraws,
    UnseenExportCalls,
    // The rest are never assumed.
    ListsOfPoints,
    UnseenMakeCurrent,
}

const ASSUMABLE: u32 = (1 << Feature::ListsOfPoints as u32) - 1;
/// The features that are assumed until the initial objects have been read lie this many bits up.
const AT_START: u32 = 16;

static FEATURES: AtomicU32 = AtomicU32::new(ASSUMABLE << AT_START);

impl Feature {
    #[inline]
    fn is_possible(self) -> bool {
        FEATURES.load(Relaxed) & (1 | 1 << AT_START) << self as u32 != 0
    }

    #[inline]
    pub fn note(self) {
        if FEATURES.load(Relaxed) & 1 << self as u32 == 0 {
            FEATURES.fetch_or(1 << self as u32, Relaxed);
        }
    }
}

/// The imports of the initial objects have been patched or noted.
pub fn drop_initial_assumptions() {
    FEATURES.fetch_and((1 << AT_START) - 1, Relaxed);
}

/// The program has a way to GL that we cannot watch.
pub fn assume_everything() {
    FEATURES.fetch_or(ASSUMABLE, Relaxed);
}

/// A way in which the program changes evaluator state or lists without our seeing it.
#[derive(Clone, Copy, PartialEq)]
pub enum Bypass {
    DeepBind,
    VertexProgramMaps,
    UnseenSharing,
}

impl fmt::Display for Bypass {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::DeepBind => "a library opened with RTLD_DEEPBIND may call GL past gl-eval",
            Self::VertexProgramMaps => "a map of NV_vertex_program is enabled",
            Self::UnseenSharing => "contexts that gl-eval did not see created share their lists",
        })
    }
}

static BYPASS: OnceLock<Bypass> = OnceLock::new();

pub fn set_bypass(reason: Bypass) {
    let _ = BYPASS.set(reason);
}

/// What the program may be doing. A "no" is certain; a "yes" is not, and lasts for good.
#[derive(Clone, Copy)]
pub struct Usage;

#[inline]
pub fn usage() -> Usage {
    Usage
}

macro_rules! questions {
    ($($(#[$comment:meta])* $question:ident: $feature:ident,)*) => {
        $($(#[$comment])*
        #[inline]
        pub fn $question(self) -> bool {
            Feature::$feature.is_possible()
        })*
    };
}

macro_rules! notes {
    ($($note:ident: $feature:ident,)*) => {
        $(#[inline]
        pub fn $note(self) {
            Feature::$feature.note();
        })*
    };
}

impl Usage {
    questions! {
        /// It has a way to call an evaluator.
        may_evaluate: Evaluators,
        /// It may use shaders, or their generic vertex arrays.
        may_use_shaders: Shaders,
        /// If so, a program object's attached shaders no longer tell which stages it has.
        may_detach_shaders: ShaderDetachment,
        may_restart_primitives: PrimitiveRestart,
        may_use_array_objects: VertexArrayObjects,
        may_delete_buffers: BufferDeletion,
        /// It may lock its vertex arrays, or give them a range of memory.
        may_confine_arrays: ConfinedArrays,
        /// It may use a texture unit other than the first, or that unit's array.
        may_select_texture_units: TextureUnits,
        may_change_provoking_vertex: ProvokingVertex,
        /// It may have a polygon mode other than `GL_FILL`, or `GL_POLYGON_SMOOTH`.
        may_show_polygon_edges: PolygonEdges,
        /// It may make a call that is legal in a batch, without our seeing it.
        may_make_unseen_vertex_calls: UnseenVertexCalls,
        /// It may draw from arrays, or a rectangle, without our seeing it.
        may_make_unseen_draws: UnseenDraws,
        /// It may reach the functions that we export by some way of its own.
        may_bypass_exports: UnseenExportCalls,
        /// It has compiled evaluated points for a batch that calls their list.
        may_call_lists_of_points: ListsOfPoints,
        /// It may make another context current without our seeing it.
        may_switch_contexts_unseen: UnseenMakeCurrent,
    }

    // For what our own wrappers see.
    notes! {
        note_evaluator_call: Evaluators,
        note_list_of_points: ListsOfPoints,
        note_polygon_edges: PolygonEdges,
        note_shader: Shaders,
        note_primitive_restart: PrimitiveRestart,
    }

    /// Why only the driver's state can be trusted, if that is so. See `note_bypass`.
    #[inline]
    pub fn bypass(self) -> Option<Bypass> {
        BYPASS.get().copied()
    }
}
