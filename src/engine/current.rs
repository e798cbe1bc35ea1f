//! The program's current colour, index, normal and texture coordinates, which an evaluation must
//! leave as they were.

use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::eval::kernel::Patch;
use crate::eval::map::Point;
use crate::eval::target::Channel;

#[derive(Clone, Copy)]
pub enum Value {
    /// As a query gave it.
    Read(Point),
    /// The program's own call and its arguments. Repeating it leaves conversion to the driver.
    Call(fn(Driver, &[f64; 4]), [f64; 4]),
}

impl Value {
    #[inline]
    pub fn send(&self, gl: Driver, channel: Channel) {
        match self {
            Self::Read(point) => gl.emit(channel, 4, point),
            Self::Call(repeat, arguments) => repeat(gl, arguments),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Current([Option<Value>; 4]);

impl Current {
    /// Only outside a batch.
    pub fn read(gl: Driver, caps: &Caps, wanted: impl Fn(Channel) -> bool) -> Self {
        Self(Channel::ATTRIBUTES.map(|c| wanted(c).then(|| Value::Read(gl.current(caps, c)))))
    }

    /// Runs `draw`, which overwrites the values that `patch` has maps for, and puts them back.
    #[inline]
    pub fn keep<R>(gl: Driver, caps: &Caps, patch: &Patch, draw: impl FnOnce() -> R) -> R {
        let saved = patch
            .has_attributes()
            .then(|| Self::read(gl, caps, |channel| patch.size(channel) > 0));
        let result = draw();
        if let Some(saved) = &saved {
            saved.restore(gl, patch);
        }
        result
    }

    pub fn set(&mut self, channel: Channel, value: Value) {
        self.0[channel as usize] = Some(value);
    }

    pub fn values(&self) -> impl Iterator<Item = (Channel, &Value)> {
        Channel::ATTRIBUTES
            .into_iter()
            .filter_map(|c| Some((c, self.0[c as usize].as_ref()?)))
    }

    /// Puts back the values that `patch` overwrites.
    #[inline]
    pub fn restore(&self, gl: Driver, patch: &Patch) {
        for (channel, value) in self
            .values()
            .filter(|&(channel, _)| patch.size(channel) > 0)
        {
            value.send(gl, channel);
        }
    }
}
