//! A user's constant, where a template has a literal.

use crate::schema::id;
use plcs_base::literal::Literal;

/// A `const fn` cannot call a trait's method, so each type has a `literal` of its own.
#[doc(hidden)]
pub struct Constant<T>(pub T);

macro_rules! constants {
    ($($($ty:ty),+ => |$value:ident| $literal:expr;)*) => {$($(
        #[doc(hidden)]
        impl Constant<$ty> {
            pub const fn literal(self) -> Literal<'static> {
                let $value = self.0;
                $literal
            }
        }
    )+)*};
}

constants! {
    &'static str => |text| Literal::Text(text);
    i8, u8, i16, u16, i32, u32 => |value| Literal::Integer(value as i64);
    i64 => |value| Literal::Integer(value);
    f64 => |value| Literal::Real(value);
    bool => |value| Literal::Enumeration(id::BOOLEAN, if value { "T" } else { "F" });
}
