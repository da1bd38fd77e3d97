//! Line counts in lcov's tracefile format, which `man geninfo` describes.

use std::path::PathBuf;

use rexx_streams::os;

use super::totals::Totals;

/// Returns a tracefile with a record for each file that has been read.
pub(super) fn tracefile(totals: &Totals) -> Vec<u8> {
    let lines = Vec::from_iter(&totals.lines);
    let mut trace = Vec::new();
    for lines in lines.chunk_by(|((first, _), _), ((second, _), _)| first == second) {
        let ((file, _), _) = lines[0];
        // Tools refuse a tracefile that names a source which they cannot read, such as a temporary
        // file or the code of `-e`. The format cannot hold a name with a line end.
        let path = PathBuf::from(os::name(file));
        if !path.is_absolute() || !path.is_file() || file.contains(&b'\n') {
            continue;
        }
        trace.extend([b"TN:\nSF:", &file[..], b"\n"].concat());
        for ((_, number), line) in lines {
            trace.extend(format!("DA:{number},{}\n", line.count).bytes());
        }
        let hit = lines.iter().filter(|(_, line)| line.count > 0).count();
        trace.extend(format!("LF:{}\nLH:{hit}\nend_of_record\n", lines.len()).bytes());
    }
    trace
}
