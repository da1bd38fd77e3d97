//! What packages remember between calls, for one interpreter.

use std::any::Any;

/// The state of all packages, as one object.
///
/// A package keeps its state in types of its own, and asks for each by type. So neither this crate
/// nor the evaluator needs to know those types, and a program pays only for the parts that it uses.
#[derive(Default)]
pub struct PackageState(Vec<Box<dyn Any>>);

impl PackageState {
    /// Returns the part of type `T`, which is created on first use.
    pub fn part<T: Any + Default>(&mut self) -> &mut T {
        let index = self.0.iter().position(|part| part.is::<T>()).unwrap_or_else(|| {
            self.0.push(Box::new(T::default()));
            self.0.len() - 1
        });
        self.0[index].downcast_mut().expect("the part has just been found by its type")
    }

    /// Returns the part of type `T`, if it has been used.
    pub fn existing<T: Any>(&mut self) -> Option<&mut T> {
        self.0.iter_mut().find_map(|part| part.downcast_mut())
    }
}
