//! Draws a piece.

use super::cache::Key;
use super::{Call, Piece};
use crate::engine::Engine;
use crate::engine::native::geometry::Geometry;
use crate::eval::enabled_maps::EnabledMaps;
use crate::eval::target::Target;
use crate::state::command::Command;
use crate::state::dirty::StateBits;
use crate::state::{Executor, State};
use crate::sys::float_env::DefaultFloatEnv;
use crate::sys::{log, settings};

impl Executor<'_> {
    /// Has the effect of executing the piece's commands one by one.
    pub fn draw_piece(&mut self, piece: &Piece) {
        if !self.draw_as_one(piece) {
            return piece.for_each_command(|command| self.execute(command));
        }
        log::MESHES.count(piece.meshes);
        log::POINTS.count(piece.points);
        for &place in piece.last_changes.iter().flatten() {
            self.execute(&piece.commands[place as usize]);
        }
    }
}

impl State {
    /// Changes no evaluator state. Returns false if it has drawn nothing, because it cannot be sure of
    /// the result or has no memory.
    fn draw_as_one(&mut self, piece: &Piece) -> bool {
        if self.in_batch() || piece.in_batch {
            return false;
        }
        let attributes = self.attributes();
        let (switches, grid) = (attributes.switches, attributes.grids[piece.dim as usize]);
        // Under another texture unit, the driver may refuse the piece's maps.
        if self.choose_engine(&[piece.dim]) != Engine::Native
            || self.gl.other_texture_unit(&self.caps).is_some()
        {
            return false;
        }
        self.prepare_engine(Engine::Native);
        let Some(triangles) = self.native.geometry_takes_triangles() else {
            return false;
        };
        let key = Key {
            switches,
            grid,
            triangles,
        };
        let kept = piece.cache.as_ref().and_then(|cache| cache.get(key));
        let mut fresh = std::mem::take(&mut self.geometry);
        let geometry = match &kept {
            Some(kept) => Some(&kept.0),
            None => self.evaluate(piece, key, &mut fresh).map(|()| &fresh),
        };
        let draw = |it| self.native.draw_geometry(it, &grid, &mut self.current);
        let is_drawn = geometry.map(draw).is_some();
        self.current.finish(&grid);
        self.geometry = fresh.emptied();
        is_drawn
    }

    /// Works on its own copy of the state that the piece sets, so that a failure leaves the shadow state
    /// alone.
    fn evaluate(&mut self, piece: &Piece, key: Key, geometry: &mut Geometry) -> Option<()> {
        let _env = DefaultFloatEnv::enter();
        let (shadow, mut switches, mut grid) = (&self.shadow, key.switches, key.grid);
        let (mut loaded, mut own_maps) = (StateBits::empty(), [None; Target::COUNT]);
        let mut other_maps = StateBits::empty();
        // Each stretch has some batches, and then a mesh or a change of state.
        for stretch in piece
            .calls
            .split_inclusive(|it| matches!(it, Call::Other(_)))
        {
            let command = match stretch.last() {
                Some(&Call::Other(place)) => Some(&piece.commands[place as usize]),
                _ => None,
            };
            if stretch.len() > 1 || matches!(command, Some(Command::Mesh(_))) {
                other_maps |= StateBits::enabled_maps(switches.of(piece.dim)) - loaded;
                let map = |it: Target| own_maps[it.index()].unwrap_or(shadow.map(it));
                let maps = EnabledMaps::new(switches, piece.dim, map)?;
                let mut run = self
                    .native
                    .run(geometry, &maps, &grid, key.triangles)
                    .ok()?;
                for &call in stretch {
                    match call {
                        Call::Begin(mode) => run.begin(mode),
                        Call::Coord(at) => run.coord(at),
                        Call::Point(indices) => run.point(indices),
                        Call::End => run.end(),
                        Call::Other(_) => {}
                    }
                }
                if let Some(Command::Mesh(mesh)) = command {
                    run.mesh(mesh, mesh.passes(settings::get().mesh1_lines))
                        .ok()?;
                }
                run.finish().ok()?;
            }
            match command {
                Some(Command::Grid(new)) if new.dim == piece.dim => grid = *new,
                Some(&Command::Switch(switch, on)) => switches.set(switch, on),
                Some(Command::Map(target, map)) => {
                    loaded |= StateBits::map(*target);
                    own_maps[target.index()] = Some(map);
                }
                _ => {}
            }
        }
        // A map that the piece has not loaded itself may be different at the next call.
        if let Some(cache) = piece.cache.as_ref().filter(|_| other_maps.is_empty()) {
            cache.offer(key, geometry);
        }
        (!shadow.is_stale(other_maps)).then_some(())
    }
}
