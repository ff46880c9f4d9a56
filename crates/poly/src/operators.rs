//! The operators of both representations.

/// Implements `+`, `-` and `*` and their assignments, on values and references, by the type's `_with` methods.
macro_rules! operators {
    ($type:ty) => {
        operators!($type: Add add, AddAssign add_assign, add_with);
        operators!($type: Sub sub, SubAssign sub_assign, sub_with);
        operators!($type: Mul mul, MulAssign mul_assign, mul_with);
    };
    ($type:ty: $trait:ident $method:ident, $assign_trait:ident $assign:ident, $checked:ident) => {
        operators!($type: $trait $method, $checked, $type, $type);
        operators!($type: $trait $method, $checked, $type, &$type);
        operators!($type: $trait $method, $checked, &$type, $type);
        operators!($type: $trait $method, $checked, &$type, &$type);

        impl<T: std::borrow::Borrow<$type>> std::ops::$assign_trait<T> for $type {
            #[track_caller]
            fn $assign(&mut self, other: T) {
                *self = std::ops::$trait::$method(&*self, other.borrow());
            }
        }
    };
    ($type:ty: $trait:ident $method:ident, $checked:ident, $left:ty, $right:ty) => {
        impl std::ops::$trait<$right> for $left {
            type Output = $type;

            #[track_caller]
            fn $method(self, other: $right) -> $type {
                sunder_core::OrPanic::or_panic(self.$checked(&other, sunder_core::Context::global()))
            }
        }
    };
}

pub(crate) use operators;
