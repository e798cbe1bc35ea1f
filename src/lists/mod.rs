//! Display lists. Only the driver can record the many calls that we never see, yet a mesh must be
//! ours to draw when its list is called. So a list that evaluates is *cut* around such commands:
//!
//! ```text
//! the program's list 7    glColor  glEvalMesh2  glTranslate
//! segments                A: glColor            B: glTranslate    the driver's, under hidden names
//! our script for 7        call A,  our mesh,    call B            played when a call comes to us
//! the driver's list 7     glCallList(A)  glEvalMesh2  glCallList(B)    the fallback list
//! ```
//!
//! Three rules keep this harmless:
//!
//! 1. The fallback list does all that the program's list does, so a call that misses us draws what
//!    the bare driver would.
//! 2. No list of the driver's starts or ends inside a batch (`glBegin` to `glEnd`), unless the
//!    program's own does. So a batch is wholly ours or wholly the driver's.
//! 3. A list that is *evaluator-free* has no map, mesh or evaluated point, and is known to call only
//!    such lists. It is one segment, with exactly the program's calls.
//!
//! A list is recorded (`record`, with `draft` and `foresee`), gets its fallback (`fallback`), is stored
//! for its share group (`group`, `table`, `hidden_names`, `shortcuts`), and is played (`play`, with
//! `walk`). A driver's list cannot be renamed, and we learn only later whether it will be cut, so even
//! the first segment has a hidden name. In a process with no way to evaluate, it has the program's name.
#![forbid(unsafe_code)]

mod draft;
mod fallback;
mod foresee;
mod group;
mod hidden_names;
mod play;
mod record;
mod script;
mod shortcuts;
mod table;
mod walk;

pub use group::Group;
pub use play::call;
pub use record::Recorder;
pub use script::Op;
