//! The configuration that the command gives the language server.

use crate::manual::Manual;
use crate::setup::Setup;

/// What the server is told by its command.
#[derive(Debug)]
pub struct ServerSettings {
    /// How the programs are meant to be run.
    pub setup: Setup,
    /// The reference page for the instructions.
    pub manual: Manual,
}
