//! What a function's name tells us.

use crate::loader::linker::{dl::Hooked, elf::Object, imports, imports::Import};
use crate::usage::Feature;
use std::ffi::CStr;

/// The interface that a function belongs to.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Gl,
    Glx,
    Egl,
    OsMesa,
}

impl Family {
    /// `None` for `glob`, `gluSphere` and all else.
    pub fn of(name: &CStr) -> Option<Self> {
        match name.to_bytes() {
            [b'g', b'l', b'X', ..] => Some(Self::Glx),
            [b'g', b'l', b'A'..=b'Z', ..] => Some(Self::Gl),
            [b'e', b'g', b'l', b'A'..=b'Z', ..] => Some(Self::Egl),
            name if name.starts_with(b"OSMesa") => Some(Self::OsMesa),
            _ => None,
        }
    }
}

/// Those of an object's imports that are any concern of ours.
pub fn imports<'a>(object: &'a Object) -> impl Iterator<Item = Import<'a>> {
    imports::starting_with(object, &["gl", "egl", "OSMesa", "dl"])
        .filter(|import| is_way_to_gl(import.name) || feature(import.name).is_some())
}

/// Whether a library that imports a function can reach GL through it.
pub fn is_way_to_gl(name: &CStr) -> bool {
    Family::of(name).is_some() || Hooked::named(name).is_some() || name == c"dlvsym"
}

/// The feature that the program uses if it calls a function without our seeing the call.
pub fn feature(name: &CStr) -> Option<Feature> {
    use Feature::*;
    let name = name.to_bytes().strip_prefix(b"gl")?;
    let starts = |prefixes: &[&str]| prefixes.iter().any(|p| name.starts_with(p.as_bytes()));
    Some(match () {
        () if starts(&["Eval", "uNewNurbsRenderer"]) => Evaluators,
        () if matches!(name, b"uEndSurface" | b"uEndCurve") => Evaluators,
        () if name == b"uNurbsCallback" => UnseenNurbsCallbacks,
        () if starts(&["UseProgram", "UseShaderProgram", "BindProgram"]) => Shaders,
        () if starts(&["EnableVertexAttribArray", "EnableVertexArrayAttrib"]) => Shaders,
        () if starts(&["DetachShader", "DetachObject", "ProgramBinary"]) => ShaderDetachment,
        () if starts(&["PrimitiveRestartIndex", "VertexAttribDivisor"]) => ArrayRestrictions,
        () if starts(&["LockArrays", "VertexArrayRange", "VertexBindingDivisor"]) => {
            ArrayRestrictions
        }
        () if starts(&["BindVertexArray"]) => VertexArrayObjects,
        () if starts(&["DeleteBuffers"]) => BufferDeletion,
        () if starts(&["ActiveTexture", "ClientActiveTexture"]) => TextureUnits,
        () if starts(&["EnableClientStatei", "EnableClientStateIndexed"]) => TextureUnits,
        () if starts(&["EnableVertexArrayEXT"]) => TextureUnits,
        () if starts(&["PolygonMode", "ProvokingVertex"]) => VisibleDiagonals,
        () if starts(&["XMakeCurrentReadSGI"]) => UnseenMakeCurrent,
        () if is_later_batch_call(name) => UnseenVertexCalls,
        () if is_compiled_draw(name) => UnseenDraws,
        () => return None,
    })
}

/// The same, for the functions that get a thunk if we have no wrapper for them.
pub fn thunk_feature(name: &CStr) -> Option<Feature> {
    feature(name).filter(|f| !matches!(f, Feature::Evaluators | Feature::UnseenMakeCurrent))
}

/// The feature that an object uses if it calls one of its imports without our seeing the call.
pub fn import_feature(object: &Object, name: &CStr) -> Option<Feature> {
    // Most programs that link GLU never use its NURBS, which is all of it that evaluates.
    feature(name).filter(|&f| f != Feature::Evaluators || object.soname() != Some(c"libGLU.so.1"))
}

/// Whether a name, less its `gl`, is of a call that a version after 1.1 allows in a batch.
fn is_later_batch_call(name: &[u8]) -> bool {
    let goes_on = |prefixes: &[&str], test: &dyn Fn(&[u8]) -> bool| {
        let rest = |prefix: &&str| name.strip_prefix(prefix.as_bytes());
        prefixes.iter().filter_map(rest).any(test)
    };
    // As in `4f` or `I4i`.
    let has_size = |rest: &[u8]| match rest {
        [b'I' | b'L' | b'P' | b's', size, ..] | [size, ..] => (b'1'..=b'4').contains(size),
        [] => false,
    };
    // As in `3hNV`, `3x` or `P4ui`.
    let has_later_type =
        |rest: &[u8]| has_size(rest) && rest.iter().any(|&c| c.is_ascii_uppercase() || c == b'x');
    // As in `f`, but not `Pointer`.
    let has_only_type = |rest: &[u8]| rest.first().is_some_and(u8::is_ascii_lowercase);
    // No driver for Linux has `SUN_vertex`, whose calls take more values than a thunk passes on.
    !name.ends_with(b"SUN")
        && (goes_on(&["MultiTexCoord", "SecondaryColor"], &has_size)
            || goes_on(&["VertexAttrib", "VertexStream"], &has_size)
            || goes_on(&["Vertex", "Color", "Normal", "TexCoord"], &has_later_type)
            || goes_on(&["FogCoord", "VertexWeight", "Weight"], &has_only_type)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn later_calls_of_a_batch_are_told_from_their_neighbours() {
        let is_vertex_call = |name| feature(name) == Some(Feature::UnseenVertexCalls);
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
            assert!(is_vertex_call(name), "{name:?}");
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
            assert!(!is_vertex_call(name), "{name:?}");
        }
    }
}
