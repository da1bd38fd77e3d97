//! Matches the names of files, data sets and members against wildcard patterns.

/// Returns whether a name matches a pattern, in which `*` stands for any characters and `%` for any
/// one.
pub(crate) fn fits(name: &str, pattern: &str) -> bool {
    let (name, pattern): (Vec<char>, Vec<char>) =
        (name.chars().collect(), pattern.chars().collect());
    let (mut at, mut next) = (0, 0);
    // After a mismatch, the last `*` takes one more character and matching resumes from here.
    let mut star = None;
    while at < name.len() {
        match (pattern.get(next), star) {
            (Some('*'), _) => {
                next += 1;
                star = Some((at, next));
            }
            (Some(&wanted), _) if wanted == '%' || wanted == name[at] => {
                at += 1;
                next += 1;
            }
            (_, Some((from, after))) => {
                at = from + 1;
                next = after;
                star = Some((at, next));
            }
            _ => return false,
        }
    }
    pattern[next..].iter().all(|&wanted| wanted == '*')
}
