//! Every fault or guarantee of a particular driver that we act on, one flag each.
//!
//! This is the only file that asks who made the driver. An unknown driver gets no flag, and is
//! treated as the specification allows. "Mesa" means that both 22.3.6 and 25.0.7 were seen to do
//! it, and "gl4es" means commit 17f0894e. `ctest/fake/workarounds.c` has a case for each flag.

#[derive(Clone, Copy)]
pub struct Workarounds {
    /// Guarantee, Mesa: it checks the arguments of every evaluator call, and names the function to
    /// a debug callback. So we raise an error through that same function, and may pass a `glMap`
    /// on unread.
    pub validates_evaluator_calls: bool,

    /// Guarantee, Mesa: it answers every query that its version has, so the queries that we make
    /// of a new context leave no error to be cleared.
    pub answers_every_query: bool,

    /// Guarantee, Mesa: it splits a quad along the diagonal that our own triangles have, so a small
    /// mesh can go as quads and still look like a large one. Only crocus on old chips differs.
    pub splits_quads_as_we_do: bool,

    /// Mesa: it collects vertex calls in a buffer until some state changes, and has three faults
    /// there. On radeonsi a draw from arrays overtakes the vertices that wait. After a value has been
    /// set with fewer components and then with more, a call with fewer leaves the old ones. And
    /// `glPopAttrib` misses a value that was set while no vertex was waiting.
    pub buffers_vertex_calls: bool,

    /// Mesa: under `GL_AUTO_NORMAL`, it misplaces the vertices of a surface that has order 1.
    pub misplaces_vertices_of_order_one: bool,

    /// Mesa: it takes quadratic time to store many short lists, unless they are empty.
    pub stores_short_lists_slowly: bool,

    /// Mesa: `glEndList` between `glBegin` and `glEnd` raises its error, but closes the list too.
    pub end_list_in_batch_closes_list: bool,

    /// Mesa 22.3.6, with glthread: two `glCallList`s in a row become one `glCallLists`, which adds
    /// the list base to their names.
    pub merges_consecutive_list_calls: bool,

    /// Mesa: it compiles a batch with no evaluated point into a vertex buffer. If the batch sets a
    /// value after its first vertex, and its list has not set that value before, the first vertices
    /// get the later value. And a value that only such a batch has set may not stay current.
    pub compiled_batches_lose_current_values: bool,

    /// Mesa: from such a vertex buffer it draws an incomplete primitive too, padded with its last
    /// vertex.
    pub draws_incomplete_compiled_primitives: bool,

    /// Mesa: a list that has a batch with an evaluated point or a `glCallList` in it is played call
    /// by call ("loopback"), and so is, from then on, every list below it. That garbles their
    /// repeated vertices, and it crashes if one of them is undefined or calls itself.
    pub loopback_spreads_to_called_lists: bool,

    /// Mesa: the calls that follow a `glCallList` in a compiled batch are stored one by one, and
    /// so escape the two faults of vertex buffers. But a `GL_LINE_LOOP` then stays open.
    pub list_call_in_batch_avoids_vertex_buffer: bool,

    /// gl4es: it lights evaluated surfaces wrongly, which only the native engine can mend.
    pub lights_evaluated_surfaces_wrongly: bool,

    /// gl4es: it drops a `GL_QUAD_STRIP` of four vertices. It draws every other one as the triangle
    /// strip that we send in its place.
    pub drops_short_quad_strips: bool,

    /// gl4es: it merges consecutive batches into one draw with 16-bit indices, and loses whatever
    /// follows the first 65,536 vertices.
    pub overflows_merged_batches: bool,

    /// gl4es: it puts a called list off until the next `glBegin`, and so draws it in a later state.
    pub defers_list_calls: bool,

    /// gl4es: it carries out `glMap`, `glMapGrid` and `glEvalMesh` as it compiles them, and raises
    /// errors for many valid meshes.
    pub evaluates_while_compiling: bool,

    /// gl4es: it does not answer queries of the grid, or of the list that is being compiled.
    pub lacks_evaluator_and_list_queries: bool,
}

impl Workarounds {
    /// `version` is the driver's `GL_VERSION`.
    pub fn for_driver(version: &[u8]) -> Self {
        let names = |vendor: &[u8]| version.windows(vendor.len()).any(|word| word == vendor);
        let (mesa, gl4es) = (names(b"Mesa"), names(b"gl4es"));
        Self {
            validates_evaluator_calls: mesa,
            answers_every_query: mesa,
            splits_quads_as_we_do: mesa,
            buffers_vertex_calls: mesa,
            misplaces_vertices_of_order_one: mesa,
            stores_short_lists_slowly: mesa,
            end_list_in_batch_closes_list: mesa,
            merges_consecutive_list_calls: mesa,
            compiled_batches_lose_current_values: mesa,
            draws_incomplete_compiled_primitives: mesa,
            loopback_spreads_to_called_lists: mesa,
            list_call_in_batch_avoids_vertex_buffer: mesa,
            lights_evaluated_surfaces_wrongly: gl4es,
            drops_short_quad_strips: gl4es,
            overflows_merged_batches: gl4es,
            defers_list_calls: gl4es,
            evaluates_while_compiling: gl4es,
            lacks_evaluator_and_list_queries: gl4es,
        }
    }
}
