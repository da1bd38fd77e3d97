//! Matches the names of files, data sets and members against wildcard patterns.

/// Whether a name fits a pattern, in which `*` is any characters and `%` any one.
pub(crate) fn fits(name: &str, pattern: &str) -> bool {
    let (name, pattern): (Vec<char>, Vec<char>) =
        (name.chars().collect(), pattern.chars().collect());
    let (mut at, mut next, mut star) = (0, 0, None);
    while at < name.len() {
        match (pattern.get(next), star) {
            (Some('*'), _) => (star, next) = (Some((at, next + 1)), next + 1),
            (Some(&wanted), _) if wanted == '%' || wanted == name[at] => {
                (at, next) = (at + 1, next + 1)
            }
            (_, Some((from, after))) => {
                (at, next, star) = (from + 1, after, Some((from + 1, after)))
            }
            _ => return false,
        }
    }
    pattern[next..].iter().all(|&wanted| wanted == '*')
}
