//! The GL enumerants that we use, and what the primitives take.

/// A name for `glGet` that has at most four values. Only this file can make one, so the functions
/// that take one know how much room the answer needs.
#[derive(Clone, Copy, PartialEq)]
pub struct Query(u32);

impl Query {
    pub const fn code(self) -> u32 {
        self.0
    }
}

pub const POINTS: u32 = 0x0000;
pub const LINES: u32 = 0x0001;
pub const LINE_LOOP: u32 = 0x0002;
pub const LINE_STRIP: u32 = 0x0003;
pub const TRIANGLES: u32 = 0x0004;
pub const TRIANGLE_STRIP: u32 = 0x0005;
pub const TRIANGLE_FAN: u32 = 0x0006;
pub const QUADS: u32 = 0x0007;
pub const QUAD_STRIP: u32 = 0x0008;
pub const POLYGON: u32 = 0x0009;
pub const TRIANGLE_STRIP_ADJACENCY: u32 = 0x000D;
pub const PATCHES: u32 = 0x000E;

/// Whether a batch of so many vertices ends in a primitive that lacks some.
pub fn has_incomplete_primitive(mode: u32, vertices: usize) -> bool {
    let (least, step) = match mode {
        LINES => (2, 2),
        TRIANGLES => (3, 3),
        TRIANGLE_STRIP | TRIANGLE_FAN | POLYGON => (3, 1),
        QUADS => (4, 4),
        QUAD_STRIP => (4, 1),
        _ => (1, 1),
    };
    (1..least).contains(&vertices) || !vertices.is_multiple_of(step)
}

pub const POINT: u32 = 0x1B00;
pub const LINE: u32 = 0x1B01;
pub const FILL: u32 = 0x1B02;

pub const NO_ERROR: u32 = 0x0000;
pub const INVALID_ENUM: u32 = 0x0500;
pub const INVALID_VALUE: u32 = 0x0501;
pub const INVALID_OPERATION: u32 = 0x0502;
pub const OUT_OF_MEMORY: u32 = 0x0505;

pub const BYTE: u32 = 0x1400;
pub const UNSIGNED_BYTE: u32 = 0x1401;
pub const SHORT: u32 = 0x1402;
pub const UNSIGNED_SHORT: u32 = 0x1403;
pub const INT: u32 = 0x1404;
pub const UNSIGNED_INT: u32 = 0x1405;
pub const FLOAT: u32 = 0x1406;
pub const TWO_BYTES: u32 = 0x1407;
pub const THREE_BYTES: u32 = 0x1408;
pub const FOUR_BYTES: u32 = 0x1409;

pub const AUTO_NORMAL: u32 = 0x0D80;
pub const MAP1_COLOR_4: u32 = 0x0D90;
pub const MAP2_COLOR_4: u32 = 0x0DB0;
pub const MAP1_GRID_DOMAIN: Query = Query(0x0DD0);
pub const MAP1_GRID_SEGMENTS: Query = Query(0x0DD1);
pub const MAP2_GRID_DOMAIN: Query = Query(0x0DD2);
pub const MAP2_GRID_SEGMENTS: Query = Query(0x0DD3);
/// The names of a grid's segments and domain, for each dimension.
pub const GRID_QUERIES: [[Query; 2]; 2] = [
    [MAP1_GRID_SEGMENTS, MAP1_GRID_DOMAIN],
    [MAP2_GRID_SEGMENTS, MAP2_GRID_DOMAIN],
];
pub const MAX_EVAL_ORDER: Query = Query(0x0D30);
/// The map targets of `NV_vertex_program`.
pub const MAP_VERTEX_ATTRIBS_NV: std::ops::RangeInclusive<u32> = 0x8660..=0x867F;
pub const COEFF: u32 = 0x0A00;
pub const ORDER: u32 = 0x0A01;
pub const DOMAIN: u32 = 0x0A02;

pub const COMPILE: u32 = 0x1300;
pub const COMPILE_AND_EXECUTE: u32 = 0x1301;
pub const LIST_MODE: Query = Query(0x0B30);
pub const LIST_BASE: Query = Query(0x0B32);
pub const LIST_INDEX: Query = Query(0x0B33);

pub const CURRENT_BIT: u32 = 0x0001;
pub const LIGHTING_BIT: u32 = 0x0040;
pub const ENABLE_BIT: u32 = 0x2000;
pub const EVAL_BIT: u32 = 0x10000;
pub const LIST_BIT: u32 = 0x20000;
pub const ATTRIB_STACK_DEPTH: Query = Query(0x0BB0);
pub const MAX_ATTRIB_STACK_DEPTH: Query = Query(0x0D35);

pub const CURRENT_COLOR: Query = Query(0x0B00);
pub const CURRENT_INDEX: Query = Query(0x0B01);
pub const CURRENT_NORMAL: Query = Query(0x0B02);
pub const CURRENT_TEXTURE_COORDS: Query = Query(0x0B03);
pub const POLYGON_MODE: Query = Query(0x0B40);
pub const POLYGON_SMOOTH: u32 = 0x0B41;

pub const FRONT: u32 = 0x0404;
pub const BACK: u32 = 0x0405;
pub const FRONT_AND_BACK: u32 = 0x0408;
pub const AMBIENT: u32 = 0x1200;
pub const DIFFUSE: u32 = 0x1201;
pub const SPECULAR: u32 = 0x1202;
pub const EMISSION: u32 = 0x1600;
pub const SHININESS: u32 = 0x1601;
pub const AMBIENT_AND_DIFFUSE: u32 = 0x1602;
pub const COLOR_INDEXES: u32 = 0x1603;

pub const VERTEX_ARRAY: u32 = 0x8074;
pub const NORMAL_ARRAY: u32 = 0x8075;
pub const COLOR_ARRAY: u32 = 0x8076;
pub const INDEX_ARRAY: u32 = 0x8077;
pub const TEXTURE_COORD_ARRAY: u32 = 0x8078;
pub const EDGE_FLAG_ARRAY: u32 = 0x8079;
pub const FOG_COORD_ARRAY: u32 = 0x8457;
pub const SECONDARY_COLOR_ARRAY: u32 = 0x845E;
pub const ARRAY_BUFFER: u32 = 0x8892;
pub const ELEMENT_ARRAY_BUFFER: u32 = 0x8893;
pub const ARRAY_BUFFER_BINDING: Query = Query(0x8894);
pub const ELEMENT_ARRAY_BUFFER_BINDING: Query = Query(0x8895);
pub const VERTEX_ARRAY_BINDING: Query = Query(0x85B5);
pub const CLIENT_VERTEX_ARRAY_BIT: u32 = 0x0002;
pub const CLIENT_ATTRIB_STACK_DEPTH: Query = Query(0x0BB1);
pub const MAX_CLIENT_ATTRIB_STACK_DEPTH: Query = Query(0x0D3B);
pub const MAX_VERTEX_ATTRIBS: Query = Query(0x8869);
pub const ARRAY_ELEMENT_LOCK_COUNT_EXT: Query = Query(0x81A9);
pub const VERTEX_ARRAY_RANGE_NV: u32 = 0x851D;
/// The enables of `NV_vertex_buffer_unified_memory`, for vertices and for indices.
pub const UNIFIED_ARRAYS_NV: [u32; 2] = [0x8F1E, 0x8F1F];
pub const VERTEX_ATTRIB_ARRAY_DIVISOR: u32 = 0x88FE;

pub const PRIMITIVE_RESTART: u32 = 0x8F9D;
pub const PRIMITIVE_RESTART_FIXED_INDEX: u32 = 0x8D69;
pub const PRIMITIVE_RESTART_NV: u32 = 0x8558;
pub const PROVOKING_VERTEX: Query = Query(0x8E4F);
pub const LAST_VERTEX_CONVENTION: u32 = 0x8E4E;

pub const TEXTURE0: u32 = 0x84C0;
pub const ACTIVE_TEXTURE: Query = Query(0x84E0);
pub const MAX_TEXTURE_UNITS: Query = Query(0x84E2);
pub const MAX_TEXTURE_COORDS: Query = Query(0x8871);

pub const CURRENT_PROGRAM: Query = Query(0x8B8D);
pub const ACTIVE_ATTRIBUTES: u32 = 0x8B89;
pub const PROGRAM_PIPELINE_BINDING: Query = Query(0x825A);
pub const VERTEX_SHADER: u32 = 0x8B31;
pub const GEOMETRY_SHADER: u32 = 0x8DD9;
pub const SHADER_TYPE: u32 = 0x8B4F;
pub const VERTEX_PROGRAM_ARB: u32 = 0x8620;

pub const VERSION: u32 = 0x1F02;
pub const EXTENSIONS: u32 = 0x1F03;
pub const NUM_EXTENSIONS: Query = Query(0x821D);
pub const CONTEXT_FLAGS: Query = Query(0x821E);
pub const CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT: u32 = 0x0001;
pub const CONTEXT_PROFILE_MASK: Query = Query(0x9126);
pub const CONTEXT_CORE_PROFILE_BIT: u32 = 0x0001;

pub const EGL_VERSION: i32 = 0x3054;
