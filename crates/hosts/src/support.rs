//! What a program asks of the mainframe and we lack, as far as its text shows.

use crate::dispatch::Family;
use crate::words::split_verb;
use crate::words::upper;
use crate::{cms, execio, ispf, pipe, stack, tso};

/// Stands, in a command's text, for a part that is only known when it runs.
pub const COMPUTED: u8 = 0;

/// What a command needs and we lack, each as a phrase such as "the TSO command SUBMIT".
///
/// An exec, or a stage written in Rexx, looks like something that is missing. A command for the
/// shell lacks nothing.
pub fn lacks(environment: &[u8], command: &[u8]) -> Vec<String> {
    let (name, (verb, operands)) = (environment.to_ascii_uppercase(), split_verb(command));
    let Some(family) = Family::of(&name, b"") else {
        return vec![format!("the {} environment", upper(&name))];
    };
    match (family, &verb[..]) {
        _ if verb.is_empty() || verb.contains(char::from(COMPUTED)) || stack::has(&verb) => {
            Vec::new()
        }
        (_, "EXECIO") => execio::lack(operands).into_iter().collect(),
        (_, "PIPE" | "CALLPIPE" | "ADDPIPE") => pipe::lacks(operands),
        (Family::Ispf, _) => ispf::lack(command).into_iter().collect(),
        (Family::Tso, "ISPEXEC") => ispf::lack(operands).into_iter().collect(),
        (Family::Tso, "ISREDIT") => lacks(verb.as_bytes(), operands),
        (Family::Tso, _) => tso::lack(&verb, operands).into_iter().collect(),
        (Family::Cms, _) => cms::lack(&verb, operands).into_iter().collect(),
        (Family::Shell(_), _) if let Some(home) = home_of(&verb, operands) => {
            vec![format!("outside ADDRESS {home}, the command {verb}")]
        }
        (Family::Shell(_) | Family::Stage, _) => Vec::new(),
    }
}

/// The environment that a command is plainly meant for, if that is one of the mainframe's.
pub(crate) fn home_of(verb: &str, operands: &[u8]) -> Option<&'static str> {
    match verb {
        "ALLOC" | "ALLOCATE" | "FREE" if operands.contains(&b'(') && !operands.contains(&b'$') => {
            Some("TSO")
        }
        "ISPEXEC" | "LISTDS" | "ALTLIB" => Some("TSO"),
        "GLOBALV" | "LISTFILE" | "COPYFILE" | "ESTATE" | "VMFCLEAR" => Some("CMS"),
        _ => None,
    }
}

/// Why there is no function with this upper-case name, if it is one that another system has.
pub fn absent_function(name: &[u8]) -> Option<&'static str> {
    const ABSENT: [(&str, &str); 4] = [
        ("STORAGE", "STORAGE reads the mainframe's memory, and cannot exist here"),
        (
            "APILOAD CMSFLAG CSL DIAG DIAGRC",
            "this function belongs to CMS and CP, and cannot exist here",
        ),
        (
            "GETMSG ISFCALLS PROMPT SETLANG SYSCALLS SYSCPUS TRAPMSG",
            "this function of z/OS does not exist here",
        ),
        (
            "SYSCREATEOBJECT SYSCREATESHADOW SYSCOPYOBJECT SYSDESTROYOBJECT SYSMOVEOBJECT SYSOPENOBJECT \
             SYSSAVEOBJECT SYSSETOBJECTDATA SYSREGISTEROBJECTCLASS SYSDEREGISTEROBJECTCLASS SYSQUERYCLASSLIST",
            "this function works on OS/2's Workplace Shell, which cannot exist here",
        ),
    ];
    let is_listed =
        |names: &str| names.split(' ').any(|listed| listed.as_bytes().eq_ignore_ascii_case(name));
    ABSENT.iter().find(|(names, _)| is_listed(names)).map(|(_, why)| *why)
}
