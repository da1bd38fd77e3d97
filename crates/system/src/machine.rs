//! The operating system and its disks.

use std::io;
use std::path::{Path, PathBuf};

use rexx_streams::os::{self, Mount};
use rexx_streams::reason;

use rexx_runtime::files::path;
use rexx_runtime::prelude::*;

const PATH: &[Parameter] = &[plain("path")];

/// The level of IBM's RexxUtil whose functions are built in.
const UTILITIES_VERSION: &str = "2.00";

pub(crate) static FAMILY: Family = Family {
    title: "System and disk information",
    reference: include_str!("../reference/machine.md"),
    functions: &[
        added("SysBootDrive", 0, &[], |call| call.text(os::boot_place())),
        added("SysDriveInfo", 0, PATH, drive_info),
        added("SysDriveMap", 0, &[plain("drive"), plain("kind")], drive_map),
        added("SysFileSystemType", 0, PATH, |call| {
            let kind = mount(call).map(|mount| mount.kind);
            call.text(kind.unwrap_or_default())
        }),
        added("SysGetErrorText", 1, &[whole("number")], |call| {
            call.text(
                Some(error_text(call))
                    .filter(|text| !text.starts_with("Unknown error"))
                    .unwrap_or_default(),
            )
        }),
        added("SysHomeDirectory", 0, &[], |call| {
            let home = call.program.streams().process.home();
            call.text(home.unwrap_or_default())
        }),
        added("SysLinVer", 0, &[], version),
        added("SysOS2Ver", 0, &[], version),
        added("SysSystemDirectory", 0, &[], |call| call.text(bytes(&os::system_directory()))),
        added("SysUtilVersion", 0, &[], |call| call.text(UTILITIES_VERSION)),
        added("SysVersion", 0, &[], version),
        added("SysVolumeLabel", 0, PATH, |call| {
            let device = mount(call).map(|mount| mount.device);
            call.text(bytes(&device.unwrap_or_default()))
        }),
        added("SysWinVer", 0, &[], version),
        added("UNIXERROR", 1, &[whole("number")], |call| call.text(error_text(call))),
    ],
};

fn bytes(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}

fn error_text(call: &Call) -> String {
    let number = call.arguments.whole(0).and_then(|number| number.try_into().ok());
    reason(&io::Error::from_raw_os_error(number.unwrap_or(-1)))
}

fn version(call: &mut Call) -> Result<Value> {
    let [system, _, release, ..] = os::uname();
    call.text([system, release].join(&b' '))
}

/// The file system of the first argument, or of the current directory.
fn mount(call: &mut Call) -> Option<Mount> {
    let is_named = !call.arguments.bytes(0).is_empty();
    Mount::holding(&if is_named {
        path(call, 0)
    } else {
        call.program.streams().process.directory()
    })
}

fn drive_info(call: &mut Call) -> Result<Value> {
    let described = mount(call).and_then(|mount| {
        let (free, total) = os::space(&mount.place).ok()?;
        Some(
            [bytes(&mount.place), format!("{free} {total}").as_bytes(), bytes(&mount.device)]
                .join(&b' '),
        )
    });
    call.text(described.unwrap_or_default())
}

fn drive_map(call: &mut Call) -> Result<Value> {
    let first = call.arguments.bytes(0);
    let is_wanted: fn(&Mount) -> bool = match &*call.arguments.keyword(1) {
        "" | "USED" => |_| true,
        "FREE" => return listed(call, Mount::free_from(first).into_iter()),
        "DETACHED" => |_| false,
        "LOCAL" => |mount| !mount.is_remote(),
        "REMOTE" => Mount::is_remote,
        "REMOVABLE" => |mount| mount.is_removable() && !mount.is_optical(),
        "CDROM" => Mount::is_optical,
        "RAMDISK" => Mount::is_in_memory,
        _ => {
            return Err(
                call.must_be(1, "USED, FREE, LOCAL, REMOTE, DETACHED, REMOVABLE, CDROM or RAMDISK")
            );
        }
    };
    listed(call, Mount::all_from(first).into_iter().filter(is_wanted).map(|mount| mount.place))
}

fn listed(call: &Call, places: impl Iterator<Item = PathBuf>) -> Result<Value> {
    let places: Vec<Vec<u8>> = places.map(|place| bytes(&place).to_vec()).collect();
    call.text(places.join(&b' '))
}
