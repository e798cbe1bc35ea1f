//! What the program may be doing, as far as it matters to us.
//!
//! A program can only call a GL function that it imports or looks up. We see both, so a feature that
//! is not noted here is one that it does not use. If we cannot watch the program, all is assumed.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// What the program may be doing. A "no" is certain; a "yes" is not, and lasts for good.
#[derive(Clone, Copy)]
pub struct Usage;

#[inline]
pub fn usage() -> Usage {
    Usage
}

/// Each row has a feature, the method that asks about it, and the function by which our wrappers note it.
macro_rules! features {
    ($($(#[$comment:meta])* $feature:ident: $question:ident $(, $note:ident)?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Feature { $($feature),* }

        impl Usage {$(
            $(#[$comment])*
            #[inline]
            pub fn $question(self) -> bool {
                FEATURES.load(Relaxed) & (1 | 1 << AT_START) << Feature::$feature as u32 != 0
            }
            $(#[inline]
            pub fn $note(self) { Feature::$feature.note() })?
        )*}
    };
}

features! {
    // These guard correctness. No query could tell us, so on a "yes" we take a safer way.

    /// It has a way to call an evaluator.
    Evaluators: may_evaluate, note_evaluator_call;
    /// If so, a program object's attached shaders no longer tell which stages it has.
    ShaderDetachment: may_detach_shaders;
    BufferDeletion: may_delete_buffers;
    /// It may make a call that is legal in a batch, without our seeing it.
    UnseenVertexCalls: may_make_unseen_vertex_calls;
    /// It may draw from arrays, or a rectangle, without our seeing it.
    UnseenDraws: may_make_unseen_draws;
    /// It may give GLU a callback without our seeing it, which could then run in the middle of a piece.
    UnseenNurbsCallbacks: may_set_unseen_nurbs_callbacks;
    /// It may reach the functions that we export by some way of its own.
    UnseenExportCalls: may_bypass_exports;

    // These only save driver calls, such as queries, which stall a threaded driver. A needless "yes" costs
    // time, but does not change the picture.

    /// It may use shaders, or their generic vertex arrays.
    Shaders: may_use_shaders, note_shader;
    VertexArrayObjects: may_use_array_objects;
    /// It may restart primitives, lock its vertex arrays, or give them a range of memory or a divisor.
    ArrayRestrictions: may_restrict_arrays, note_primitive_restart;
    /// It may use a texture unit other than the first, or that unit's array.
    TextureUnits: may_select_texture_units;
    /// It may outline or smooth its polygons, or change the provoking vertex.
    VisibleDiagonals: may_show_diagonals, note_polygon_edges;

    // This one is never assumed, even of a program that we cannot watch: it slows every call.

    /// It may make another context current without our seeing it.
    UnseenMakeCurrent: may_switch_contexts_unseen;
}

const ASSUMABLE: u32 = (1 << Feature::UnseenMakeCurrent as u32) - 1;
/// We assume some features until the libraries that were loaded with the program have been read.
/// Their bits in `FEATURES` are shifted up by this much.
const AT_START: u32 = 16;

static FEATURES: AtomicU32 = AtomicU32::new(ASSUMABLE << AT_START);

impl Feature {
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

/// A way in which the program changes evaluator state or lists unseen, in words for the user.
#[derive(Clone, Copy, PartialEq)]
pub struct Bypass(pub &'static str);

impl Bypass {
    pub const DEEPBIND: Self = Self("a library opened with RTLD_DEEPBIND may call GL past gl-eval");
    pub const NV_MAPS: Self = Self("a map of NV_vertex_program is enabled");
    pub const SHARING: Self = Self("contexts that gl-eval did not see created share their lists");
}

static BYPASS: OnceLock<Bypass> = OnceLock::new();

impl Usage {
    /// Why only the driver's state can be trusted, if that is so.
    #[inline]
    pub fn bypass(self) -> Option<Bypass> {
        BYPASS.get().copied()
    }

    /// Only for `loader::note_bypass`, which also tells every thread.
    pub fn set_bypass(self, reason: Bypass) {
        let _ = BYPASS.set(reason);
    }
}
