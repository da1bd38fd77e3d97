//! The manual's Markdown, adapted for an editor's hover and for a terminal.

use rexx_unicode::width;

/// The widest table that a terminal shows in columns. A wider one is shown as a list.
const WIDEST_TABLE: usize = 100;

/// Returns Markdown that an editor can show. Links to other pages become their text, and each
/// block of Rexx is marked as just `rexx`.
pub fn for_editor(markdown: &str) -> String {
    let line = |line: &str| match line.starts_with("```rexx") {
        true => "```rexx".to_owned(),
        false => without_links(line),
    };
    markdown.lines().map(line).collect::<Vec<_>>().join("\n")
}

/// Returns plain text for a terminal. Code is indented, and tables are aligned.
pub fn for_terminal(markdown: &str) -> String {
    let (mut shown, mut block) = (Vec::new(), None);
    let mut lines = markdown.lines().peekable();
    while let Some(line) = lines.next() {
        match (line.strip_prefix("```"), block) {
            (Some(language), None) => block = Some(language),
            (Some(_), Some(_)) => block = None,
            (None, None) if line.starts_with('|') => {
                let rest = std::iter::from_fn(|| lines.next_if(|line| line.starts_with('|')));
                shown.extend(table(std::iter::once(line).chain(rest)));
            }
            (None, None) => shown.push(prose(line.strip_prefix("### ").unwrap_or(line))),
            (None, Some("text")) => shown.push(line.to_owned()),
            (None, Some("console")) if line.starts_with("$ ") => shown.push("gives".to_owned()),
            (None, Some(_)) => shown.push(format!("    {line}").trim_end().to_owned()),
        }
    }
    shown.join("\n")
}

/// A line without its links and the backticks of its code spans.
fn prose(line: &str) -> String {
    without_links(line).replace('`', "")
}

fn table<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    // A bar within a cell is written `\|`. It is hidden while the row is split.
    let cells = |line: &str| -> Vec<String> {
        let hidden = line.replace("\\|", "\0");
        let cells = hidden.trim().trim_matches('|').split('|');
        cells.map(|cell| prose(cell.trim()).replace('\0', "|")).collect()
    };
    let is_rule = |line: &&str| line.chars().all(|character| "|-: ".contains(character));
    let rows: Vec<Vec<String>> = lines.filter(|line| !is_rule(line)).map(cells).collect();
    let widest = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| width(cell)).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(widest).collect();
    if widths.iter().map(|width| width + 2).sum::<usize>() > WIDEST_TABLE {
        return rows.iter().map(|row| format!("  {}", row.join(" - "))).collect();
    }
    let aligned = |row: &Vec<String>| {
        let padded = |(cell, columns): (&String, &usize)| {
            format!("  {cell}{}", " ".repeat(columns - width(cell)))
        };
        row.iter().zip(&widths).map(padded).collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(aligned).collect()
}

fn without_links(line: &str) -> String {
    let link = || {
        let (before, after) = line.split_once("](")?;
        let ((start, text), (target, rest)) = (before.rsplit_once('[')?, after.split_once(')')?);
        target.contains(".md").then(|| format!("{start}{text}{}", without_links(rest)))
    };
    link().unwrap_or_else(|| line.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_no_links_or_backticks() {
        let markdown = "See [Streams](../streams.md) for `name`.\n\n```rexx unix\nsay 1\n```";
        assert_eq!(for_terminal(markdown), "See Streams for name.\n\n    say 1");
    }

    #[test]
    fn a_table_is_aligned_in_columns() {
        let markdown = "| Option | Result |\n|---|---|\n| `a\\|b` | 日本 |\nend";
        assert_eq!(for_terminal(markdown), "  Option  Result\n  a|b     日本\nend");
    }
}
