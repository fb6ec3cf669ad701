//! From a format to what reads and writes it.

use super::Format;
use super::codec::Codec;

macro_rules! define_codec {
    ($($(#[$doc:meta])* $variant:ident $spellings:tt $module:ident::$codec:ident,)*) => {
        impl Format {
            pub(super) fn codec(self) -> &'static Codec {
                match self {
                    $(Self::$variant => &super::$module::$codec,)*
                }
            }
        }
    };
}

with_formats!(define_codec);

impl Format {
    pub(crate) fn is_drawing(self) -> bool {
        self.codec().is_drawing
    }
}
