//! One stable sort for every type. The standard sorts are compiled anew for each comparison, at about 8 kB each.

use std::cmp::Ordering;

#[inline(never)]
fn sorted_places(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..len).collect();
    places.sort_by(|&a, &b| compare(a, b));
    places
}

pub trait Arrange<T> {
    fn arrange(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Smallest key first.
    fn arrange_by(&mut self, key: impl Fn(&T) -> f64) {
        self.arrange(|a, b| key(a).total_cmp(&key(b)));
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() < 2 {
            return;
        }
        let mut sources = sorted_places(self.len(), &|a, b| compare(&self[a], &self[b]));
        for start in 0..self.len() {
            // Follows one cycle of the permutation, marking each place as settled.
            let mut place = start;
            while sources[place] != start {
                let source = std::mem::replace(&mut sources[place], place);
                if source == place {
                    break;
                }
                self.swap(place, source);
                place = source;
            }
            sources[place] = place;
        }
    }
}
