//! Positions in lists, each of a type that says what it is a position of.

/// Declares a position in a list. Slices and vectors can be indexed by it.
#[macro_export]
macro_rules! index_type {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident($repr:ty);) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(pub $repr);

        #[allow(dead_code, reason = "not every index needs every method")]
        impl $name {
            /// The list's own limit keeps `index` in range.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as $repr)
            }

            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// Every position in a list of this length.
            #[inline]
            pub fn below(len: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
                (0..len).map(Self::new)
            }

            /// Each item with its position.
            #[inline]
            pub fn each<I: IntoIterator>(items: I) -> impl Iterator<Item = (Self, I::Item)> {
                items.into_iter().enumerate().map(|(index, item)| (Self::new(index), item))
            }
        }

        $crate::index_type!(@indexes $name, [T]);
        $crate::index_type!(@indexes $name, Vec<T>);
    };
    (@indexes $name:ident, $list:ty) => {
        impl<T> ::std::ops::Index<$name> for $list {
            type Output = T;

            #[inline]
            fn index(&self, at: $name) -> &T {
                &self[at.index()]
            }
        }

        impl<T> ::std::ops::IndexMut<$name> for $list {
            #[inline]
            fn index_mut(&mut self, at: $name) -> &mut T {
                &mut self[at.index()]
            }
        }
    };
}
