//! The reference page for the instructions, cut into topics for help and hover.

/// A page in Markdown. Each `##` section whose heading is in capitals is a topic, and starts with
/// a block that has the instruction's forms.
#[derive(Clone, Copy, Debug)]
pub struct Manual(pub &'static str);

/// What the manual says of one instruction.
#[derive(Clone, Copy, Debug)]
pub struct Topic {
    /// Its keyword.
    pub name: &'static str,
    body: &'static str,
}

impl Manual {
    /// Every topic, in the page's order.
    pub fn topics(self) -> impl Iterator<Item = Topic> {
        let sections = self.0.split("\n## ").skip(1).filter_map(|text| text.split_once('\n'));
        sections
            .map(|(name, body)| Topic { name: name.trim(), body: body.trim() })
            .filter(|topic| !topic.name.contains(char::is_lowercase))
    }

    /// The instruction that starts with this keyword, in any case.
    pub fn instruction(self, keyword: &str) -> Option<Topic> {
        let keyword = keyword.trim_start_matches(':');
        self.topics().find(|topic| topic.name.trim_start_matches(':').eq_ignore_ascii_case(keyword))
    }

    /// Returns the instruction that starts with this keyword, or else the first one that contains
    /// it. For example, ELSE finds IF.
    pub fn topic(self, keyword: &str) -> Option<Topic> {
        self.instruction(keyword).or_else(|| self.topics().find(|topic| topic.has_keyword(keyword)))
    }
}

impl Topic {
    /// The ways to write it, one on each line.
    pub fn forms(self) -> &'static str {
        self.body.trim_start_matches("```text").split("```").next().unwrap_or_default().trim()
    }

    /// Whether a keyword, in any case, is in one of its forms.
    pub fn has_keyword(self, keyword: &str) -> bool {
        let keyword = keyword.to_uppercase();
        self.forms().split(|next: char| !next.is_alphabetic()).any(|word| word == keyword)
    }

    /// Returns the topic as Markdown, without links to other pages.
    pub fn markdown(self) -> String {
        crate::markdown::for_editor(self.body)
    }

    /// Returns the topic as plain text for a terminal.
    pub fn plain(self) -> String {
        crate::markdown::for_terminal(self.body)
    }
}
