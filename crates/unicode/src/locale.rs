//! The name of a language and its conventions.

/// A locale, as BCP 47 names it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Locale(pub(crate) icu_locale_core::Locale);

impl Locale {
    /// The locale of no language.
    pub const ROOT: Locale = Locale(icu_locale_core::Locale::UNKNOWN);

    /// The locale in the form that the ICU4X crates take.
    pub fn as_icu(&self) -> &icu_locale_core::Locale {
        &self.0
    }

    /// The locale with a name such as `sv` or `de-u-co-phonebk`, or as POSIX writes it:
    /// `sv_SE.UTF-8`. A null name, `root`, `C` and `POSIX` are [`Locale::ROOT`].
    pub fn named(name: &str) -> Option<Locale> {
        const LONGEST: usize = 250;
        // What follows `@` in ICU's `de@collation=phonebook` must not be dropped unseen.
        let name = Some(name).filter(|name| !name.contains('='))?;
        let name = name.split(['.', '@']).next().filter(|name| name.len() <= LONGEST)?;
        if ["", "root", "C", "POSIX"].iter().any(|root| name.eq_ignore_ascii_case(root)) {
            return Some(Locale::ROOT);
        }
        name.replace('_', "-").parse().ok().map(Locale)
    }
}
