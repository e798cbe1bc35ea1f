//! Display lists. The driver must record the calls that we never see, and a mesh must be drawn only
//! when its list is called. So a list is shared out between us, under two rules:
//!
//! 1. Under the program's name, the driver always has a list that does all that the program's does.
//!    A call that misses us draws what the bare driver would.
//! 2. No list of the driver's starts or ends inside a batch, unless the program's own does.
//!
//! | term | meaning |
//! |---|---|
//! | segment | a list of the driver's, under a hidden name, with a stretch of the program's list |
//! | cut | the end of a segment, made for a mesh, a map, a batch of points or some calls |
//! | script | the segments and the commands between them: our better way to play the list |
//! | stand-in | the list of rule 1. It calls the segments, and has the driver's own evaluator commands |
//! | plain | a list that has no cut and leaves our state as it was, and calls only such lists |
//!
//! A list is recorded (`record`, `draft`, `held`), finished (`stand_in`), stored for its share group
//! (`group`, `table`, `names`, `shortcuts`), and played (`play`). A driver's list cannot be renamed, and we learn
//! only later whether it will be cut, so even the first segment has a hidden name. A process that
//! has no way to evaluate is spared all this: its lists go to the driver as they are.
#![forbid(unsafe_code)]

mod draft;
mod group;
mod held;
mod names;
mod play;
mod record;
mod script;
mod shortcuts;
mod stand_in;
mod table;

pub use group::Group;
pub use play::call;
pub use record::Recorder;
pub use script::{Callees, Named, Step};
