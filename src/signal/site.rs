/// Where firmware was when it did something: the instruction, and then the calls that led there, innermost first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Site {
    addresses: [u16; 15],
    length: u16,
}

impl Site {
    /// The outermost callers are left out if there are very many.
    pub fn new(pc: u16, callers: impl Iterator<Item = u16>) -> Self {
        let mut site = Self {
            addresses: [pc; _],
            length: 1,
        };
        for (place, caller) in site.addresses[1..].iter_mut().zip(callers) {
            (*place, site.length) = (caller, site.length + 1);
        }
        site
    }

    pub fn pc(&self) -> u16 {
        self.addresses[0]
    }

    /// None at all, until a board has said.
    pub fn addresses(&self) -> &[u16] {
        &self.addresses[..self.length.into()]
    }
}
