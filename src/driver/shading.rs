//! What the shaders that are active mean for a mesh.

use super::Driver;
use super::caps::Caps;
use crate::gl;
use crate::usage::usage;

#[derive(Clone, Copy, Default)]
pub struct Shading {
    /// A vertex shader or vertex program is active, so automatic normals are not normalised.
    pub vertex: bool,
    /// Any shader is active, and could tell how a mesh was split into draw calls.
    pub any: bool,
    /// A quad strip may not be drawn: a geometry shader takes no quads, and gl4es drops some.
    pub refuses_quads: bool,
}

impl Shading {
    #[inline]
    pub fn query(gl: Driver, caps: &Caps) -> Self {
        let mut shading = match usage().may_use_shaders() {
            true => Self::query_driver(gl, caps),
            false => Self::default(),
        };
        shading.refuses_quads |= caps.workarounds.drops_short_quad_strips;
        shading
    }

    fn query_driver(gl: Driver, caps: &Caps) -> Self {
        let program = if caps.shaders {
            gl.current_program()
        } else {
            0
        };
        let pipeline = match caps.pipelines && program == 0 {
            true => gl.integer(gl::PROGRAM_PIPELINE_BINDING) as u32,
            false => 0,
        };
        let (mut vertex, mut geometry) = (0, 0);
        // SAFETY: each of these names has one value.
        unsafe {
            if program != 0 {
                // The shaders may be detached by now, but only a vertex shader has attributes.
                gl.glGetProgramiv(program, gl::ACTIVE_ATTRIBUTES, &raw mut vertex);
                geometry = (caps.geometry_shaders && may_have_geometry(gl, program)).into();
            } else if pipeline != 0 {
                gl.glGetProgramPipelineiv(pipeline, gl::VERTEX_SHADER, &raw mut vertex);
                if caps.geometry_shaders {
                    gl.glGetProgramPipelineiv(pipeline, gl::GEOMETRY_SHADER, &raw mut geometry);
                }
            }
        }
        let vertex = vertex != 0 || caps.arb_programs && gl.is_enabled(gl::VERTEX_PROGRAM_ARB);
        Self {
            vertex,
            any: vertex || program != 0 || pipeline != 0,
            refuses_quads: geometry != 0,
        }
    }

    /// The primitive to draw in place of one of a mesh's. Both strips take the same vertices.
    #[inline]
    pub fn drawable(self, primitive: u32) -> u32 {
        if self.refuses_quads && primitive == gl::QUAD_STRIP {
            gl::TRIANGLE_STRIP
        } else {
            primitive
        }
    }
}

/// Querying a program's geometry stage is an error if it has none, so we go by its attached shaders.
fn may_have_geometry(gl: Driver, program: u32) -> bool {
    if usage().may_detach_shaders() {
        return true;
    }
    let (mut shaders, mut count) = ([0; 32], 0);
    // SAFETY: the driver is told the room.
    unsafe {
        gl.glGetAttachedShaders(
            program,
            shaders.len() as i32,
            &raw mut count,
            shaders.as_mut_ptr(),
        )
    };
    let is_geometry = |&shader: &u32| {
        let mut kind = 0;
        // SAFETY: the name has one value.
        unsafe { gl.glGetShaderiv(shader, gl::SHADER_TYPE, &raw mut kind) };
        kind as u32 == gl::GEOMETRY_SHADER
    };
    let count = count as usize;
    !(1..shaders.len()).contains(&count) || shaders[..count].iter().any(is_geometry)
}
