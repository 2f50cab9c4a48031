use super::order::OrderStatistics;
use super::{fast, marginal, normal, quantile, random, roots, tails};

fn assert_relative(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() < tolerance, "found {found:e}, expected {expected:e}");
}

#[test]
fn gamma_quantiles_match_scipy_in_the_far_tails_and_at_huge_shapes() {
    for (shape, p, scipy) in [
        (0.05, 0.1, 5.844_632_057_286_505e-21),
        (0.5, 1e-9, 7.853_981_633_974_487e-19),
        (2.0, 1e-12, 1.414_214_229_040_193e-6),
        (7.0, 0.8, 9.075_385_281_204_25),
        (250.0, 0.999_999, 332.478_858_487_861_9),
        (1e6, 0.05, 998_355.715_083_717_8),
        (1e9, 0.9, 1_000_040_526.432_979_6),
    ] {
        assert_relative(quantile::gamma(shape, p).unwrap(), scipy, 1e-9);
    }
}

#[test]
fn beta_quantiles_match_scipy_where_statrs_hangs_or_errs() {
    for (a, b, p, scipy) in [
        (1.0, 1e7, 0.9, 2.302_584_827_899_160_8e-7),
        (2.0, 7e6, 0.9, 5.556_741_158_659_48e-7),
        (3.0, 1e9, 0.95, 6.295_793_625_430_46e-9),
        (2e5, 3e5, 0.1, 0.399_112_201_009_775),
        (0.5, 0.5, 0.3, 0.206_107_373_853_763_4),
        (1.7, 33.3, 0.9, 0.097_101_657_830_736_92),
        (50.0, 2.0, 0.01, 0.876_802_757_124_898_3),
    ] {
        assert_relative(quantile::beta(a, b, p).unwrap(), scipy, 1e-8);
    }
}

#[test]
fn tails_match_closed_forms() {
    // Gamma(1) is the exponential, and Beta(a, 1) has distribution x^a.
    assert_relative(tails::gamma(1.0, 800.0).ln_upper, -800.0, 1e-13);
    assert_eq!(tails::gamma(1.0, 0.0).lower(), 0.0);
    assert_relative(tails::beta(7.5, 1.0, 0.3, 0.7).lower(), 0.3_f64.powf(7.5), 1e-12);
    // The asymptotic series must join the direct form.
    assert_relative(normal::ln_cdf(-36.0), normal::cdf(-36.0).ln(), 1e-13);
}

#[test]
fn fast_exponentials_match_libm() {
    for step in -3000..3000 {
        let x = f64::from(step) * 0.2317;
        assert_relative(fast::exp(x), libm::exp(x), 1e-12);
        let hazard = libm::exp(x / 10.0);
        assert_relative(fast::one_minus_exp(hazard), -libm::expm1(-hazard), 2e-12);
        let chance = quantile::logistic((x / 10.0).min(30.0));
        assert_relative(fast::hazard(chance), -libm::log1p(-chance), 2e-12);
    }
    assert_eq!((fast::one_minus_exp(0.0), fast::one_minus_exp(f64::INFINITY)), (0.0, 1.0));
}

#[test]
fn searches_give_up_where_there_is_no_answer() {
    assert_eq!(roots::increasing(|x| libm::atan(x) - 2.0, 0.0, 1.0), None);
    assert_eq!(roots::increasing(|_| f64::NAN, 0.0, 1.0), None);
    assert_eq!(roots::peak(|x| x, 0.0, 1.0, 100.0, 1e-6), None);
}

#[test]
fn selection_agrees_with_sorting() {
    let mut values = random::chunks(3, 999).next().unwrap().exponentials(0).to_vec();
    let mut ranked = OrderStatistics::of(&values);
    values.sort_by(f64::total_cmp);
    assert!(values.is_sorted());
    // Order statistic p(N + 1), counted from 1.
    for (p, rank) in [(0.9, 900), (0.5, 500), (0.95, 950), (0.1, 100), (0.9, 900)] {
        assert_eq!(ranked.quantile(p), values[rank - 1]);
    }
}

#[test]
fn the_quick_median_is_the_middle_of_the_sorted_values() {
    for count in [1, 2, 499, 500, 1_999, 20_000] {
        let scattered: Vec<f64> = (0..count).map(|index| f64::from(index * 7_919 % 1_009)).collect();
        let mut sorted = scattered.clone();
        sorted.sort_by(f64::total_cmp);
        assert_eq!([&scattered, &sorted].map(|values| super::order::median(values)), [sorted[sorted.len() / 2]; 2]);
    }
}

#[test]
fn a_sum_of_two_scores_has_normal_quantiles_whichever_leads() {
    for (first, second) in [(0.0, 1.0), (1.0, 1.0), (-1.3, 1.0), (40.0, 1.0)] {
        let mut fill = |score: f64, line: &mut marginal::Line| {
            *line = marginal::scores().map(|other| first * score + second * other);
        };
        let table = marginal::quantiles(&mut fill).unwrap();
        for score in [-4.0, -1.0, 0.0, 1.28, 3.0] {
            // The sum is normal, with the root of the squares as its deviation.
            let error = table.at(score) / libm::hypot(first, second) - score;
            assert!(error.abs() < 1e-3, "{error} at {score}, for {first}");
        }
    }
}

#[test]
fn normal_scores_are_standard_normal() {
    let scores: Vec<f64> = random::chunks(1, 400_000).flat_map(random::Stream::scores).collect();
    for cut in [-3.0, -1.0, 0.0, 0.5, 2.0] {
        let (share, chance) = (scores.iter().filter(|&&score| score < cut).count() as f64 / 4e5, normal::cdf(cut));
        // Four standard errors of a binomial share.
        assert!((share - chance).abs() < 4.0 * (chance * (1.0 - chance) / 4e5).sqrt(), "{share} under {cut}");
    }
}

#[test]
fn a_few_draws_from_a_curve_are_those_of_the_whole_chunk() {
    let (curve, draws) = (super::interpolate::ScoreTable::new(libm::exp).curve(), [0, 1, 2, 997, 1_498]);
    for stream in random::chunks(3, 3_499) {
        let whole = curve.draw(stream);
        assert_eq!(curve.draw_at(stream, &draws), draws.map(|draw| whole[draw]));
    }
}

#[test]
fn normal_scores_are_the_normal_quantiles_of_their_bits() {
    let table = super::normal_scores::NormalScores::get();
    // The middle words are the far tails.
    let tails = (0..3_000).flat_map(|step| [(1 << 31) + step * step, (1 << 31) - 1 - step * step]);
    for bits in (0..=u32::MAX).step_by(65_537).chain(tails) {
        let chance = (f64::from(bits) + 0.5) / 2_147_483_648.0 - 1.0;
        let exact = normal::quantile(0.5 * chance.abs()).copysign(chance);
        assert!((table.of(bits) - exact).abs() < 3e-5, "{} for {exact}", table.of(bits));
    }
}
