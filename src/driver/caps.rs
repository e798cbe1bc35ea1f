//! What a context can do. Each query here is one that its version allows, so none raises an error.

use super::workarounds::Workarounds;
use super::{Driver, functions};
use crate::eval::map::MAX_ORDER;
use crate::gl;
use std::ffi::CStr;

/// Mesa's limit on a map's order. We assume it where the driver gives none.
pub const USUAL_ORDER: usize = 30;

#[derive(Clone, Copy)]
pub struct Caps {
    pub workarounds: Workarounds,
    pub evaluator: bool,
    /// The highest order of a map that the driver takes.
    pub max_order: usize,
    pub attrib_depth: usize,
    /// The highest mode that `glBegin` takes.
    last_primitive: u32,
    /// 0 without multitexture.
    pub texture_units: u32,
    /// Has all that borrowing the client arrays needs.
    pub client_arrays: bool,
    pub client_attrib_depth: i32,
    pub array_objects: bool,
    pub generic_attribs: u32,
    pub shaders: bool,
    pub geometry_shaders: bool,
    pub arb_programs: bool,
    pub pipelines: bool,
    pub locked_arrays: bool,
    pub array_range: bool,
    pub unified_memory: bool,
    pub divisors: bool,
    pub restart: bool,
    pub restart_fixed: bool,
    pub restart_nv: bool,
    pub provoking_vertex: bool,
}

/// One of the current context's strings. With an `index`, it is one of a list of strings.
///
/// # Safety
/// The context stays alive for `'a`.
unsafe fn string<'a>(gl: Driver, name: u32, index: Option<u32>) -> &'a [u8] {
    let string = index.map_or_else(|| gl.glGetString(name), |n| gl.glGetStringi(name, n));
    if string.is_null() {
        return &[];
    }
    // SAFETY: the driver returns a C string that lives as long as the context.
    unsafe { CStr::from_ptr(string) }.to_bytes()
}

fn is_compatibility(gl: Driver, version: (u8, u8)) -> bool {
    let has_bit = |name, bit| gl.integer(name) as u32 & bit != 0;
    if version < (3, 0) {
        true
    } else if has_bit(gl::CONTEXT_FLAGS, gl::CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT) {
        false
    } else if version == (3, 1) {
        // SAFETY: the context is current, and the string is only compared.
        let extension = |n| unsafe { string(gl, gl::EXTENSIONS, Some(n)) };
        (0..gl.integer(gl::NUM_EXTENSIONS) as u32).any(|n| extension(n) == b"GL_ARB_compatibility")
    } else {
        version == (3, 0) || !has_bit(gl::CONTEXT_PROFILE_MASK, gl::CONTEXT_CORE_PROFILE_BIT)
    }
}

impl Caps {
    /// Whether `glBegin` takes this mode.
    #[inline]
    pub fn is_primitive(&self, mode: u32) -> bool {
        mode <= self.last_primitive
    }

    /// `None` for a core-profile or ES context, which has no evaluator.
    pub fn query(gl: Driver) -> Option<Self> {
        // SAFETY: the context is current, and no string is kept past this function.
        let text = |name| unsafe { string(gl, name, None) };
        let version_text = text(gl::VERSION);
        let version = match *version_text {
            [major @ b'1'..=b'9', b'.', minor @ b'0'..=b'9', ..] => (major - b'0', minor - b'0'),
            _ => return None,
        };
        if !is_compatibility(gl, version) {
            return None;
        }
        let extensions = text(gl::EXTENSIONS);
        let has = |name: &str| {
            extensions
                .split(|&c| c == b' ')
                .any(|e| e == name.as_bytes())
        };
        let limit = |name| gl.integer(name).max(0);
        let shaders = version >= (2, 0);
        let evaluator = [&functions::glMap2f, &functions::glEvalCoord2f]
            .iter()
            .all(|entry| entry.find(gl).is_some());
        let drivers_order = evaluator.then(|| limit(gl::MAX_EVAL_ORDER) as usize);
        Some(Self {
            workarounds: Workarounds::for_driver(version_text),
            evaluator,
            max_order: match drivers_order {
                None | Some(0) => USUAL_ORDER,
                Some(order) => order.min(MAX_ORDER),
            },
            // The specification's least depth, for a driver that does not answer.
            attrib_depth: limit(gl::MAX_ATTRIB_STACK_DEPTH).clamp(16, 4096) as usize,
            last_primitive: match version {
                (4.., _) => gl::PATCHES,
                (3, 2..) => gl::TRIANGLE_STRIP_ADJACENCY,
                _ => gl::POLYGON,
            },
            texture_units: match version {
                (2.., _) => limit(gl::MAX_TEXTURE_COORDS) as u32,
                (1, 3..) => limit(gl::MAX_TEXTURE_UNITS) as u32,
                _ => 0,
            },
            // Before 2.0, only `ARB_vertex_program`'s own function would disable its arrays.
            // gl4es claims the version, but cannot tell whether its client stack is full.
            client_arrays: (shaders || version == (1, 5) && !has("GL_ARB_vertex_program"))
                && gl.try_integer(gl::CLIENT_ATTRIB_STACK_DEPTH).is_some(),
            client_attrib_depth: limit(gl::MAX_CLIENT_ATTRIB_STACK_DEPTH),
            array_objects: version >= (3, 0) || has("GL_ARB_vertex_array_object"),
            generic_attribs: match shaders {
                true => limit(gl::MAX_VERTEX_ATTRIBS) as u32,
                false => 0,
            },
            shaders,
            geometry_shaders: version >= (3, 2)
                || has("GL_ARB_geometry_shader4")
                || has("GL_EXT_geometry_shader4"),
            arb_programs: has("GL_ARB_vertex_program"),
            pipelines: version >= (4, 1) || has("GL_ARB_separate_shader_objects"),
            locked_arrays: has("GL_EXT_compiled_vertex_array"),
            array_range: has("GL_NV_vertex_array_range"),
            unified_memory: has("GL_NV_vertex_buffer_unified_memory"),
            divisors: version >= (3, 3) || shaders && has("GL_ARB_instanced_arrays"),
            restart: version >= (3, 1),
            restart_fixed: version >= (4, 3) || has("GL_ARB_ES3_compatibility"),
            restart_nv: has("GL_NV_primitive_restart"),
            provoking_vertex: version >= (3, 2) || has("GL_EXT_provoking_vertex"),
        })
    }
}
