use plcs_core::prelude::*;

macro_rules! calling {
    ($($name:ident $callee:ident),*) => {$(
        #[plcs_template]
        fn $name(name: Text) {
            $callee { name };
        }
    )*};
}

calling!(dock bay, bay dock);

fn main() {}
