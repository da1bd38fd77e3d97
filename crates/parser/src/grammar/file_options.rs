//! The `::OPTIONS` directive.

use rexx_decimal::{ExponentForm, Numeral, Numeric};
use rexx_error::{Error, Result, error, limits, printable};

use super::parser::Parser;
use crate::ast::FileOptions;
use crate::lexer::TokenKind;

/// The options that ooRexx has and this interpreter does not.
const UNSUPPORTED: [&str; 10] = [
    "ALL",
    "ERROR",
    "FAILURE",
    "LOSTDIGITS",
    "NOPROLOG",
    "NOSTRING",
    "NOTREADY",
    "NUMERIC",
    "PROLOG",
    "TRACE",
];

impl Parser<'_> {
    /// Parses the rest of an `::OPTIONS` clause, and returns the options that result from applying
    /// it to `options`.
    pub(super) fn file_options(&mut self, mut options: FileOptions) -> Result<FileOptions> {
        while !matches!(self.kind(), TokenKind::End) {
            let start = self.span();
            if self.take_word("DIGITS") {
                options.digits = Some(self.whole_option("DIGITS", 1, 5)?);
            } else if self.take_word("FUZZ") {
                options.fuzz = Some(self.whole_option("FUZZ", 0, 6)?);
            } else if self.take_word("FORM") {
                let forms = [ExponentForm::Engineering, ExponentForm::Scientific];
                options.form = Some(forms[self.keyword(&forms.map(ExponentForm::name), 11)?]);
            } else if self.take_word("NOVALUE") {
                options.novalue_is_error = self.novalue_option()?;
            } else {
                let hint = "the options are DIGITS, FORM, FUZZ and NOVALUE";
                let refused = self.refuse_option("OPTIONS", &UNSUPPORTED).err();
                let unknown = || self.wrong_word("Unknown keyword on ::OPTIONS");
                return Err(refused.unwrap_or_else(unknown).with_hint(hint));
            }
            options.applied_to(&Numeric::default()).map_err(|fault| fault.at(self.since(start)))?;
        }
        Ok(options)
    }

    /// Parses a whole number that is at least `least`, or fails with error 26.`minor`.
    fn whole_option(&mut self, option: &str, least: usize, minor: u16) -> Result<usize> {
        let value = self.directive_name(&format!("OPTIONS {option}"))?;
        let number = Numeral::scan(&value.name).and_then(Numeral::to_decimal);
        let whole = number.and_then(|number| number.to_whole(18).ok()?);
        let whole = whole.and_then(|whole| usize::try_from(whole.saturated()).ok());
        match whole.filter(|&whole| whole >= least) {
            Some(whole) if whole > limits::DIGITS => Err(error!(33, 2, whole).at(value.span)),
            Some(whole) => Ok(whole),
            None => Err(error!(26, minor, value.name).at(value.span)),
        }
    }

    /// Parses the word after NOVALUE, and returns whether it makes an unset variable an error.
    fn novalue_option(&mut self) -> Result<bool> {
        // ooRexx also takes ERROR to mean SYNTAX.
        if self.take_word("SYNTAX") || self.take_word("ERROR") {
            Ok(true)
        } else if self.take_word("CONDITION") {
            Ok(false)
        } else {
            Err(self.wrong_word("NOVALUE must be followed by SYNTAX or CONDITION"))
        }
    }

    fn wrong_word(&self, problem: &str) -> Error {
        let message = format!("{problem}; found \"{}\"", printable(self.found()));
        Error::unlisted(25, message).at(self.span())
    }
}
