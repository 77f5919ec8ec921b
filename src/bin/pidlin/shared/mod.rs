//! What the command and the Python package must do alike. `python/src/lib.rs` compiles this folder
//! too, so it imports nothing but the library.

mod choices;

mod stored;

mod answers;

pub use answers::{common_variable, fault, solve_modulo};
pub use choices::Choices;
pub use stored::{Solved, Stored};
