//! How an instrument follows a machine that the controller runs, rewinds and replaces.

use crate::machine::Machine;

/// Something that watches a machine line by line, as a scope does.
pub trait Observer {
    /// The machine has run one more line.
    fn after_line(&mut self, machine: &Machine);

    /// The machine has jumped in time, so the next line does not follow from the last.
    fn after_jump(&mut self, machine: &Machine);

    /// The scene has been built again from its files. Parts and pins may have come or gone.
    fn after_reload(&mut self, machine: &Machine) {
        self.after_jump(machine);
    }

    /// A scene has been opened, and its machine is at power-on.
    fn after_open(&mut self, machine: &Machine) {
        self.after_reload(machine);
    }
}

/// The observer that watches nothing.
impl Observer for () {
    fn after_line(&mut self, _: &Machine) {}

    fn after_jump(&mut self, _: &Machine) {}
}
