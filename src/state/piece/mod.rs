//! A *piece* is what GLU draws for one NURBS surface or curve, taken as a whole.
//!
//! GLU sends thousands of batches of a few points each, and a driver pays for every one. Elsewhere we
//! cannot merge batches, because a call that we do not see may lie between them. But inside
//! `gluEndSurface` and `gluEndCurve` we see every call, so under the native engine the context
//! gathers them here. `draw` turns them into a few draws, and `cache` keeps those
//! vertices for a piece in a display list. In any state where the result might differ, the gathered
//! commands are executed one by one instead.

mod cache;
mod draw;

use super::command::Command;
use super::dirty::StateBits;
use crate::eval::Dim;
use crate::eval::grid::Coord;
use crate::eval::map::Map;
use crate::gl;
use crate::sys::memory::{Fallible, TryVec, try_arc, try_collect};
use cache::Cache;
use std::mem::take;

/// One of GLU's calls, in a form that is small for the frequent ones.
#[derive(Clone, Copy)]
enum Call {
    Begin(u32),
    End,
    Coord([f32; 2]),
    Point([i32; 2]),
    /// A map, grid, enable or mesh: its place in `Piece::commands`.
    Other(u32),
}

impl Call {
    /// The call as a command. For `Other`, the `Err` is its index in `Piece::commands`.
    #[inline]
    fn command(self, dim: Dim) -> Result<Command, usize> {
        Ok(match self {
            Self::Begin(mode) => Command::Begin(mode),
            Self::End => Command::End,
            Self::Point(at) => Command::Point(dim, at),
            Self::Coord(at) => Command::Coord(Coord {
                dim,
                double: false,
                at: at.map(f64::from),
            }),
            Self::Other(place) => return Err(place as usize),
        })
    }
}

pub struct Piece {
    calls: Vec<Call>,
    commands: Vec<Command>,
    /// The maps of earlier pieces, whose memory the next ones use.
    spare_maps: Vec<Map>,
    /// For each bit of `StateBits`, the place of the last command that sets that part.
    last_changes: [Option<u32>; 64],
    /// The dimension of all its points and meshes.
    dim: Dim,
    in_batch: bool,
    points: usize,
    meshes: usize,
    /// `None` outside a list.
    cache: Option<Cache>,
}

impl Piece {
    pub const EMPTY: Self = Self {
        calls: Vec::new(),
        commands: Vec::new(),
        spare_maps: Vec::new(),
        last_changes: [None; 64],
        dim: Dim::Two,
        in_batch: false,
        points: 0,
        meshes: 0,
        cache: None,
    };

    pub fn is_empty(&self) -> bool {
        self.calls.is_empty()
    }

    pub fn has_open_batch(&self) -> bool {
        self.in_batch
    }

    pub fn has_points(&self) -> bool {
        self.points > 0
    }

    /// Takes a valid `glBegin`, point or `glEnd`, if there is room. Calls nothing and cannot panic.
    #[inline(always)]
    pub fn try_add_to_batch(&mut self, command: &Command) -> bool {
        let (call, in_batch) = match (command, self.in_batch) {
            (&Command::Begin(mode), false) if mode <= gl::POLYGON => (Call::Begin(mode), true),
            (Command::End, true) => (Call::End, false),
            (&Command::Point(dim, at), true) if dim == self.dim => (Call::Point(at), true),
            (Command::Coord(it), true) if it.dim == self.dim && !it.double => {
                (Call::Coord(it.at.map(|t| t as f32)), true)
            }
            _ => return false,
        };
        let has_room = self.calls.len() < self.calls.capacity();
        if has_room {
            self.calls.push(call);
            self.in_batch = in_batch;
            self.points += usize::from(command.is_point());
        }
        has_room
    }

    /// Gives the command back if a piece cannot hold it, or if there is no memory for it.
    pub fn add(&mut self, command: Command) -> Option<Command> {
        if self.calls.try_reserve(1).is_err() || self.commands.try_reserve(1).is_err() {
            return Some(command);
        } else if self.try_add_to_batch(&command) {
            return None;
        }
        let place = self.commands.len() as u32;
        let mut note =
            |part: StateBits| self.last_changes[part.bits().ilog2() as usize] = Some(place);
        match command {
            _ if self.in_batch => return Some(command),
            Command::Grid(ref grid) if grid.is_valid() => note(StateBits::grid(grid.dim)),
            Command::Switch(switch, _) => note(StateBits::switch(switch)),
            Command::Map(target, _)
                if self.points + self.meshes == 0 || target.dim() == self.dim =>
            {
                note(StateBits::map(target));
                self.dim = target.dim();
            }
            Command::Mesh(ref mesh) if mesh.dim == self.dim && mesh.is_empty() => return None,
            Command::Mesh(ref mesh) if mesh.dim == self.dim => self.meshes += 1,
            _ => return Some(command),
        }
        self.calls.push(Call::Other(place));
        self.commands.push(command);
        None
    }

    pub fn for_each_command(&self, mut visit: impl FnMut(&Command)) {
        for call in &self.calls {
            match call.command(self.dim) {
                Ok(command) => visit(&command),
                Err(place) => visit(&self.commands[place]),
            }
        }
    }

    /// The same, for a caller that keeps the commands. The piece must be cleared afterwards.
    pub fn drain(&mut self, visit: impl FnMut(Command)) {
        let mut others = self.commands.drain(..);
        let command = |call: &Call| call.command(self.dim).ok().or_else(|| others.next());
        self.calls.iter().filter_map(command).for_each(visit);
    }

    /// Moves the contents into a piece for a list to keep. On failure they stay here.
    pub fn take_for_list(&mut self) -> Fallible<triomphe::Arc<Self>> {
        let calls = try_collect(self.calls.iter().copied())?;
        let cache = Some(Cache::default());
        let mut listed = try_arc(Self {
            calls,
            commands: Vec::new(),
            spare_maps: Vec::new(),
            cache,
            ..*self
        })?;
        let unique = triomphe::Arc::get_mut(&mut listed).expect("it is new");
        unique.commands = take(&mut self.commands);
        Ok(listed)
    }

    pub fn spare_map(&mut self) -> Map {
        self.spare_maps.pop().unwrap_or_else(Map::empty)
    }

    /// Empties the piece, and keeps its memory for the next unless that is much.
    pub fn clear(&mut self) {
        if self.calls.capacity() > 1 << 17 || self.spare_maps.len() > 1 << 10 {
            return *self = Self::EMPTY;
        }
        for command in self.commands.drain(..) {
            if let Command::Map(_, map) = command {
                _ = self.spare_maps.try_push(map);
            }
        }
        self.calls.clear();
        self.last_changes.fill(None);
        (self.in_batch, self.points, self.meshes) = (false, 0, 0);
    }
}
