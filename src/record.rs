//! The derives that every JSON type shares.

macro_rules_attribute::attribute_alias! {
    // A struct that crosses the boundary.
    #[apply(record)] =
        #[serde_with::skip_serializing_none]
        #[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "schema", derive(ts_rs::TS, schemars::JsonSchema), ts(optional_fields))]
        #[serde(rename_all = "camelCase", deny_unknown_fields)];

    // An enum that crosses it as one word.
    #[apply(word)] =
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "schema", derive(ts_rs::TS, schemars::JsonSchema))]
        #[serde(rename_all = "kebab-case")];
}
