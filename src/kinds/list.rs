//! Makes `Kind`, `Data` and `TestDesign` from the list of kinds, and hands each call on to the kind.

macro_rules! kinds {
    ($($(#[$default:meta])? $kind:ident in $module:ident { $data:ident, $design:ident },)*) => {
        use crate::error::Result;
        use crate::evidence::kind::{FromData, KindData, KindDesign};
        use crate::evidence::{Evidence, Known};
        use crate::json::Tagged;
        use crate::record::word;
        use macro_rules_attribute::apply;
        use serde::{Deserialize, Deserializer, Serialize};

        $(pub use $module::*;)*

        #[apply(word)]
        #[non_exhaustive]
        pub enum Kind {
            $($(#[$default])? $kind,)*
        }

        /// One component's evidence.
        #[derive(Clone, Debug, PartialEq, Serialize)]
        #[cfg_attr(feature = "schema", derive(ts_rs::TS, schemars::JsonSchema))]
        #[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
        #[non_exhaustive]
        pub enum Data {
            $($kind($data),)*
        }

        /// How one component will be tested.
        #[derive(Clone, Debug, PartialEq, Serialize)]
        #[serde(tag = "kind", rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum TestDesign {
            $($kind($design),)*
        }

        impl Default for Data {
            fn default() -> Self {
                match Kind::default() {
                    $(Kind::$kind => Self::$kind($data::default()),)*
                }
            }
        }

        impl Default for TestDesign {
            fn default() -> Self {
                match Kind::default() {
                    $(Kind::$kind => Self::$kind($design::default()),)*
                }
            }
        }

        impl<'de> Deserialize<'de> for Data {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
                let tagged = Tagged::whole(deserializer)?;
                match tagged.kind()? {
                    $(Kind::$kind => tagged.read().map(Self::$kind),)*
                }
            }
        }

        impl<'de> Deserialize<'de> for TestDesign {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
                let tagged = Tagged::flattened(deserializer)?;
                match tagged.kind()? {
                    $(Kind::$kind => tagged.read().map(Self::$kind),)*
                }
            }
        }

        impl Data {
            pub(crate) fn of_kind(&self) -> &dyn KindData {
                match self {
                    $(Self::$kind(data) => data,)*
                }
            }

            /// See [`FromData::repeating`].
            pub(crate) fn repetition(&self, fitted: &dyn Evidence, time: f64) -> Result<(TestDesign, Known)> {
                match self {
                    $(Self::$kind(data) => {
                        $design::repeating(data, fitted, time).map(|(test, truth)| (TestDesign::$kind(test), truth))
                    })*
                }
            }

            /// See [`FromData::continuing`].
            pub(crate) fn continuation(&self, fitted: &dyn Evidence) -> Option<TestDesign> {
                match self {
                    $(Self::$kind(_) => $design::continuing(fitted).map(TestDesign::$kind),)*
                }
            }
        }

        impl TestDesign {
            pub fn kind(&self) -> Kind {
                match self {
                    $(Self::$kind(_) => Kind::$kind,)*
                }
            }

            pub(crate) fn of_kind(&self) -> &dyn KindDesign {
                match self {
                    $(Self::$kind(design) => design,)*
                }
            }

            pub(crate) fn of_kind_mut(&mut self) -> &mut dyn KindDesign {
                match self {
                    $(Self::$kind(design) => design,)*
                }
            }
        }

        /// TypeScript and JSON Schema see every kind's keys in one record, as programs were first given them.
        #[cfg(feature = "schema")]
        #[derive(schemars::JsonSchema)]
        #[allow(dead_code, reason = "only its schema is used")]
        pub(crate) struct AnyTestDesign {
            pub kind: Kind,
            $(#[serde(flatten)] pub $module: $design,)*
        }

        #[cfg(feature = "schema")]
        impl ts_rs::TS for TestDesign {
            type WithoutGenerics = Self;
            type OptionInnerType = Self;

            fn name(config: &ts_rs::Config) -> String {
                Self::inline(config)
            }

            fn inline(config: &ts_rs::Config) -> String {
                // A record with no keys is written as one that forbids them all.
                let records = [$($design::inline(config)),*].into_iter().filter(|record| record.starts_with('{'));
                // The brackets keep the records from being merged, since kinds share keys.
                records.fold("{ kind: Kind, }".into(), |all, record| format!("{all} & ({record})"))
            }

            fn inline_flattened(config: &ts_rs::Config) -> String {
                Self::inline(config)
            }

            fn visit_dependencies(visitor: &mut impl ts_rs::TypeVisitor) {
                visitor.visit::<Kind>();
                $($design::visit_dependencies(visitor);)*
            }
        }
    };
}

pub(super) use kinds;
