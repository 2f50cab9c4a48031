//! A standby group's units, in the order that they are called on.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    /// Units of one kind have the same life distribution.
    pub kind: usize,
    /// 0 for a unit that runs from the start.
    pub dormancy: f64,
}

#[derive(Debug)]
pub struct Order {
    /// How many run. They are always the first that have not failed.
    pub need: usize,
    pub places: Vec<Place>,
}

impl Order {
    pub fn spares(&self) -> &[Place] {
        &self.places[self.need..]
    }

    /// The kind and dormancy of the spares, if they are all alike.
    pub fn like_spares(&self) -> Option<Place> {
        self.spares().first().copied().filter(|first| self.spares().iter().all(|place| place == first))
    }
}
