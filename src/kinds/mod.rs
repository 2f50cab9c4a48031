//! The kinds of evidence: a module and a line in the list for each. docs/internals.md has the steps to add one.

mod list;

mod accelerated;
mod combined;
mod exposure;
mod growth;
mod known;
mod life;
mod margin;
mod pass_fail;
mod quoted;
mod stress_strength;
mod untested;

list::kinds! {
    #[default]
    PassFail in pass_fail { PassFailData, PassFailDesign },
    Exposure in exposure { ExposureData, ExposureDesign },
    Life in life { LifeData, LifeDesign },
    Known in known { KnownData, KnownDesign },
    Combined in combined { CombinedData, CombinedDesign },
    Quoted in quoted { QuotedData, QuotedDesign },
    Margin in margin { MarginData, MarginDesign },
    StressStrength in stress_strength { StressStrengthData, StressStrengthDesign },
    Growth in growth { GrowthData, GrowthDesign },
    Accelerated in accelerated { AcceleratedData, AcceleratedDesign },
    Untested in untested { UntestedData, UntestedDesign },
}

/// The data of a component that states none.
pub(crate) fn no_data() -> Data {
    Data::Untested(UntestedData {})
}
