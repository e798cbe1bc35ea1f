//! Names get a thunk by their prefix. This checks each against its prototype in the system's headers.

use super::{ARGUMENTS, COUNT};
use crate::loader::inventory::gl_functions::thunk_feature;
use std::collections::BTreeMap;
use std::ffi::CString;

const HEADERS: [&str; 4] = ["GL/gl.h", "GL/glext.h", "GL/glx.h", "GL/glxext.h"];
/// These are checked too where they are installed, as they are for the ES 2 example.
const ES_HEADERS: [&str; 4] = [
    "GLES/gl.h",
    "GLES/glext.h",
    "GLES2/gl2ext.h",
    "GLES3/gl32.h",
];

#[derive(Clone, Copy, PartialEq)]
enum Argument {
    Word,
    Int64,
    Float,
    Double,
}

struct Prototype {
    returns_nothing: bool,
    parameters: String,
}

impl Prototype {
    fn arguments(&self) -> Vec<Argument> {
        let all = self.parameters.split(',').map(str::trim);
        all.filter(|&text| text != "void").map(argument).collect()
    }
}

fn argument(declaration: &str) -> Argument {
    if declaration.contains(['*', '[']) {
        return Argument::Word;
    }
    match declaration.split_whitespace().find(|&word| word != "const") {
        Some("GLfloat") => Argument::Float,
        Some("GLdouble") => Argument::Double,
        Some("GLint64" | "GLint64EXT" | "GLuint64" | "GLuint64EXT") => Argument::Int64,
        Some(
            "GLenum" | "GLbitfield" | "GLboolean" | "GLbyte" | "GLubyte" | "GLshort" | "GLushort"
            | "GLint" | "GLuint" | "GLsizei" | "GLfixed" | "GLhalfNV" | "GLhandleARB",
        ) => Argument::Word,
        _ => panic!("unknown type in {declaration:?}"),
    }
}

/// Reads declarations such as `GLAPI void APIENTRY glName (GLenum mode);`.
fn prototypes(header: &str) -> impl Iterator<Item = (&str, Prototype)> {
    header.split(';').filter_map(|statement| {
        let (before, parameters) = statement.trim_end().strip_suffix(')')?.rsplit_once('(')?;
        let line = before.lines().last()?.trim_end();
        let (result, name) = line.rsplit_once([' ', '*'])?;
        let is_macro = |word: &&str| word.contains("API") || *word == "extern";
        let result: Vec<_> = result.split_whitespace().filter(|w| !is_macro(w)).collect();
        let prototype = Prototype {
            returns_nothing: result == ["void"] && !line.contains('*'),
            parameters: parameters.to_owned(),
        };
        name.starts_with("gl").then_some((name, prototype))
    })
}

fn functions_with_thunks() -> BTreeMap<String, Prototype> {
    let mut all = BTreeMap::new();
    let path = |header| format!("/usr/include/{header}");
    let es_paths = ES_HEADERS.map(path).into_iter();
    let es_paths = es_paths.filter(|path| std::path::Path::new(path).exists());
    for path in HEADERS.map(path).into_iter().chain(es_paths) {
        let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
        let mut count = 0;
        for (name, prototype) in prototypes(&text) {
            count += 1;
            if thunk_feature(&CString::new(name).unwrap()).is_some() {
                all.insert(name.to_owned(), prototype);
            }
        }
        assert!(count > 20, "{path} was not understood");
    }
    all
}

/// Whether a thunk passes all these arguments on, in this processor's calling convention.
fn fits(arguments: &[Argument]) -> bool {
    use Argument::*;
    let [most_words, most_floats] = ARGUMENTS;
    let is_float = |argument: &&Argument| matches!(argument, Float | Double);
    let size = |argument: &Argument| 1 + usize::from(matches!(argument, Int64 | Double));
    let integers = arguments.iter().filter(|argument| !is_float(argument));
    let floats = arguments.iter().filter(is_float).count();
    if cfg!(target_arch = "x86") {
        // All go on the stack.
        arguments.iter().map(size).sum::<usize>() <= most_words + 2 * most_floats
    } else if cfg!(target_arch = "arm") {
        // A 64-bit integer takes an aligned pair of registers or stack words.
        let words = integers
            .map(size)
            .fold(0, |used: usize, size| used.next_multiple_of(size) + size);
        words <= most_words && floats <= most_floats
    } else {
        integers.count() <= most_words && floats <= most_floats
    }
}

#[test]
fn every_function_with_a_thunk_returns_nothing_and_has_few_enough_arguments() {
    let functions = functions_with_thunks();
    for known in ["glRectd", "glUseProgram", "glVertexAttribL4i64NV"] {
        assert!(functions.contains_key(known), "{known} was not found");
    }
    let misfits = functions
        .iter()
        .filter(|(_, prototype)| !prototype.returns_nothing || !fits(&prototype.arguments()));
    let misfits: Vec<_> = misfits.map(|(name, _)| name).collect();
    assert!(misfits.is_empty(), "{misfits:?}");
}

#[test]
fn there_are_thunks_enough_for_a_program_that_looks_up_every_function() {
    // These have wrappers.
    let has_wrapper = |name: &str| {
        let rest = name.strip_prefix("glMultiTexCoord");
        let rest = rest.map(|rest| rest.trim_end_matches("ARB").trim_end_matches('v'));
        rest.is_some_and(|rest| rest.len() == 2)
    };
    let functions = functions_with_thunks();
    let needed = functions.keys().filter(|name| !has_wrapper(name)).count();
    assert!((400..=COUNT).contains(&needed), "{needed}");
}

#[test]
fn a_misfit_would_be_noticed() {
    let header = "GLAPI GLuint APIENTRY glA (void);
        GLAPI void *APIENTRY glB (GLenum target);
        GLAPI void GLAPIENTRY glC( GLdouble a, GLdouble b, GLdouble c, GLdouble d,
                                   GLdouble e, GLdouble f, GLdouble g, GLdouble h );
        GL_APICALL void GL_APIENTRY glD (const GLfloat *v);";
    let is_sound = |(_, p): (_, Prototype)| p.returns_nothing && fits(&p.arguments());
    let verdicts: Vec<_> = prototypes(header).map(is_sound).collect();
    assert_eq!(verdicts, [false, false, false, true]);
}
