//! Several numbers in one field. Spaces and commas part them, but may also group the thousands of one.

/// More groups than this are no time or measurement.
const MOST_GROUPS: usize = 3;
/// Small numbers among large ones, which grouping brings this many times closer together, are likely their thousands.
const SUSPICIOUS: f64 = 10.0;

type Words = Vec<String>;

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `next` could be the three digits after `words`.
fn continues(words: &[&str], next: &str) -> bool {
    let (first, whole) = (words[0].trim_start_matches('-'), next.split(['.', ',']).next().unwrap_or(next));
    let is_open = words.len() < MOST_GROUPS && words[1..].iter().all(|word| is_digits(word));
    is_open && is_digits(first) && first.len() <= 3 && !first.starts_with('0') && is_digits(whole) && whole.len() == 3
}

/// The words, each joined to the one before it where it could be that one's next group, or only where it must be.
fn joined(words: &[&str], is_eager: bool) -> Words {
    let mut numbers: Vec<Vec<&str>> = Vec::new();
    for &word in words {
        match numbers.last_mut() {
            Some(last) if continues(last, word) && (is_eager || word.starts_with('0')) => last.push(word),
            _ => numbers.push(vec![word]),
        }
    }
    numbers.into_iter().map(|groups| groups.concat()).collect()
}

/// The ways to part the text into single numbers: one, or two if it is unclear. `value` reads one number.
pub fn partings(text: &str, value: impl Fn(&str) -> Option<f64>) -> Vec<Words> {
    let text = format!("{} ", text.replace(['\t', '\n'], ";")).replace(", ", ";");
    let pieces: Vec<&str> = text.split(';').map(str::trim).filter(|piece| !piece.is_empty()).collect();
    let (mut apart, mut grouped) = (Words::new(), Words::new());
    for &piece in &pieces {
        // Between semicolons, one number is surely one.
        if pieces.len() > 1 && value(piece).is_some() {
            apart.push(piece.into());
            grouped.push(piece.into());
            continue;
        }
        let is_one = |word: &str| value(word).is_some() && (word.matches(',').count() < 2 || word.contains('.'));
        let parts =
            |word| if is_one(word) { vec![word] } else { word.split(',').filter(|part| !part.is_empty()).collect() };
        let words: Vec<&str> = piece.split_whitespace().flat_map(parts).collect();
        apart.extend(joined(&words, false));
        grouped.extend(joined(&words, true));
    }
    let spread = |words: &Words| {
        let sizes = || words.iter().filter_map(|word| value(word)).map(f64::abs);
        sizes().fold(0.0, f64::max) / sizes().fold(f64::INFINITY, f64::min)
    };
    let is_unclear = grouped != apart && (apart.len() == 2 || spread(&apart) >= SUSPICIOUS * spread(&grouped));
    if is_unclear { vec![apart, grouped] } else { vec![apart] }
}
