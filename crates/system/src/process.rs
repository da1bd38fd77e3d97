//! The process and its environment.

use rexx_streams::os;

use super::file_calls::status;
use rexx_runtime::prelude::*;

pub(crate) static FAMILY: Family = Family {
    title: "The process and its environment",
    reference: include_str!("../reference/process.md"),
    functions: &[
        added("CD", 1, &[plain("directory")], chdir),
        extra("CHDIR", 1, &[plain("directory")], chdir),
        extra("DIRECTORY", 0, &[plain("directory")], directory),
        added("ENDLOCAL", 0, &[], end_local),
        extra("GETENV", 1, &[plain("name")], getenv),
        extra("GETPID", 0, &[], |call| call.int(std::process::id())),
        added("GETTID", 0, &[], |call| call.int(os::thread_id())),
        extra("PUTENV", 1, &[plain("name=value")], putenv),
        added("SETLOCAL", 0, &[], |call| {
            call.program.streams().process.save().and_then(|()| call.int(1))
        }),
        extra("SLEEP", 1, &[number("seconds")], sleep),
        extra("SysDropFuncs", 0, &[], |call| call.int(0)),
        extra("SysLoadFuncs", 0, &[], |call| call.int(0)),
        added("SysQueryProcess", 0, &[plain("question")], query),
        added("SysSetPriority", 2, &[count("class"), whole("delta")], set_priority),
        extra("SysSleep", 1, &[number("seconds")], sleep),
        extra("UNAME", 0, &[letter("AMNRSV")], uname),
        extra("USERID", 0, &[], userid),
    ],
};

fn chdir(call: &mut Call) -> Result<Value> {
    let changed = call.program.streams().process.change_directory(call.arguments.bytes(0))?;
    call.logical(changed.is_err())
}

fn directory(call: &mut Call) -> Result<Value> {
    let (name, process) = (call.arguments.bytes(0), &mut call.program.streams().process);
    let failed = !name.is_empty() && process.change_directory(name)?.is_err();
    let current = if failed { Default::default() } else { process.directory() };
    call.text(current.as_os_str().as_encoded_bytes())
}

fn end_local(call: &mut Call) -> Result<Value> {
    call.permit()?;
    let was_saved = call.program.streams().process.restore();
    call.logical(was_saved)
}

fn query(call: &mut Call) -> Result<Value> {
    match &*call.arguments.keyword(0) {
        "" | "PID" => call.int(std::process::id()),
        "PPID" => call.int(os::parent_id()),
        "TID" => call.int(os::thread_id()),
        "PPRIO" | "TPRIO" => call.int(os::niceness().unwrap_or(0)),
        "PTIME" | "TTIME" => call.text(format!("{:.6}", os::processor_time().as_secs_f64())),
        _ => Err(call.must_be(0, "PID, PPID, TID, PPRIO, TPRIO, PTIME or TTIME")),
    }
}

fn set_priority(call: &mut Call) -> Result<Value> {
    const NICEST: i32 = 19;
    call.permit()?;
    let delta = call.arguments.whole(1).filter(|delta| (-31..=31).contains(delta));
    let delta = delta.ok_or_else(|| call.must_be(1, "from -31 to 31"))? as i32;
    let start = match call.arguments.count(0) {
        0 => os::niceness(),
        1 => Ok(NICEST),
        2 => Ok(0),
        _ => return Err(call.must_be(0, "0, 1 or 2")),
    };
    status(call, start.and_then(|start| os::set_niceness(start - delta)))
}

fn getenv(call: &mut Call) -> Result<Value> {
    let value = call.program.streams().process.variable(call.arguments.bytes(0));
    call.text(value.unwrap_or_default())
}

fn putenv(call: &mut Call) -> Result<Value> {
    let mut parts = call.arguments.bytes(0).splitn(2, |&byte| byte == b'=');
    let (name, process) = (parts.next().unwrap_or_default(), &mut call.program.streams().process);
    let was_set = process.variable(name).is_some();
    if process.set_variable(name, parts.next())? {
        call.logical(was_set)
    } else {
        Err(call
            .bad_value(36, 0)
            .with_hint("write NAME=value, with a name that is not empty and no '00'x"))
    }
}

fn sleep(call: &mut Call) -> Result<Value> {
    let duration = call.duration(0)?;
    call.program.streams().sleep(duration);
    call.int(0)
}

fn uname(call: &mut Call) -> Result<Value> {
    let (names, chosen) =
        (os::uname(), b"SNRVM".iter().position(|&letter| Some(letter) == call.arguments.letter(0)));
    call.text(chosen.map_or_else(|| names.join(&b' '), |index| names[index].clone()))
}

fn userid(call: &mut Call) -> Result<Value> {
    if let Some(name) =
        call.program.registry().hooks().iter().find_map(|hooks| hooks.user_id(call.program))
    {
        return call.text(name);
    }
    let process = &call.program.streams().process;
    let name = os::user_name()
        .or_else(|| process.variable(b"LOGNAME"))
        .or_else(|| process.variable(b"USER"));
    call.text(name.unwrap_or_default())
}
