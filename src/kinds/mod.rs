//! The kinds of evidence: a module and a line in the list for each. docs/architecture.md has the steps to add one.

mod list;

mod exposure;
mod known;
mod life;
mod pass_fail;

list::kinds! {
    #[default]
    PassFail in pass_fail { PassFailData, PassFailDesign },
    Exposure in exposure { ExposureData, ExposureDesign },
    Life in life { LifeData, LifeDesign },
    Known in known { KnownData, KnownDesign },
}
