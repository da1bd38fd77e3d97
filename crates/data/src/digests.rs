//! Hashes and Base64.

use base64::Engine;
use base64::engine::{GeneralPurpose, GeneralPurposeConfig};
use rexx_streams::StreamFault;
use sha2::Digest;

use crate::unreadable::unreadable;
use rexx_runtime::files::intact_path;
use rexx_runtime::prelude::*;

pub(crate) static FAMILY: Family = Family {
    title: "Hashes and Base64",
    reference: include_str!("../reference/digests.md"),
    functions: &[
        added("DECODEBASE64", 1, &[plain("string")], decode),
        added("DIGEST", 1, &[plain("string"), plain("kind")], digest),
        added("ENCODEBASE64", 1, &[plain("string")], encode),
        added("FILEDIGEST", 1, &[plain("path"), plain("kind")], file_digest),
    ],
};

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new().with_decode_allow_trailing_bits(true),
);

/// The number of bytes that are hashed between checks for a request to halt.
const PIECE: usize = 1 << 20;

enum Hasher {
    Sha256(sha2::Sha256),
    Sha512(sha2::Sha512),
    Sha1(sha1::Sha1),
    Md5(md5::Md5),
    Crc32(crc32fast::Hasher),
}

impl Hasher {
    fn of(call: &Call) -> Result<Hasher> {
        Ok(match &*call.arguments.keyword(1) {
            "" | "SHA256" | "SHA-256" => Hasher::Sha256(Digest::new()),
            "SHA512" | "SHA-512" => Hasher::Sha512(Digest::new()),
            "SHA1" | "SHA-1" => Hasher::Sha1(Digest::new()),
            "MD5" => Hasher::Md5(Digest::new()),
            "CRC32" | "CRC-32" => Hasher::Crc32(crc32fast::Hasher::new()),
            _ => return Err(call.must_be(1, "SHA256, SHA512, SHA1, MD5 or CRC32")),
        })
    }

    fn update(&mut self, bytes: &[u8]) {
        match self {
            Hasher::Sha256(hasher) => hasher.update(bytes),
            Hasher::Sha512(hasher) => hasher.update(bytes),
            Hasher::Sha1(hasher) => hasher.update(bytes),
            Hasher::Md5(hasher) => hasher.update(bytes),
            Hasher::Crc32(hasher) => hasher.update(bytes),
        }
    }

    fn hexadecimal(self) -> Vec<u8> {
        let digit = |nibble: u8| b"0123456789abcdef"[usize::from(nibble)];
        let spell =
            |hash: &[u8]| hash.iter().flat_map(|byte| [byte >> 4, byte & 15].map(digit)).collect();
        match self {
            Hasher::Sha256(hasher) => spell(&hasher.finalize()),
            Hasher::Sha512(hasher) => spell(&hasher.finalize()),
            Hasher::Sha1(hasher) => spell(&hasher.finalize()),
            Hasher::Md5(hasher) => spell(&hasher.finalize()),
            Hasher::Crc32(hasher) => spell(&hasher.finalize().to_be_bytes()),
        }
    }
}

fn digest(call: &mut Call) -> Result<Value> {
    let mut hasher = Hasher::of(call)?;
    for piece in call.arguments.bytes(0).chunks(PIECE) {
        call.program.interrupt().check()?;
        hasher.update(piece);
    }
    call.text(hasher.hexadecimal())
}

fn file_digest(call: &mut Call) -> Result<Value> {
    let mut hasher = Hasher::of(call)?;
    let path = intact_path(call, 0).map_err(|failure| unreadable(call, failure.into()))?;
    let mut file = call.program.streams().private(&path);
    loop {
        call.program.interrupt().check()?;
        let length = match file.peek(1) {
            Ok([]) | Err(StreamFault::End) => return call.text(hasher.hexadecimal()),
            Ok(piece) => {
                hasher.update(piece);
                piece.len()
            }
            Err(fault) => return Err(unreadable(call, fault)),
        };
        file.consume(length);
    }
}

fn zeros(length: usize) -> Result<Vec<u8>> {
    let mut bytes = memory::with_capacity(length)?;
    bytes.resize(length, 0);
    Ok(bytes)
}

fn encode(call: &mut Call) -> Result<Value> {
    let bytes = call.arguments.bytes(0);
    let mut text = zeros(bytes.len().div_ceil(3) * 4)?;
    BASE64.encode_slice(bytes, &mut text).expect("three bytes take four characters");
    Str::from_vec(text, call.default).map(Value::from)
}

fn decode(call: &mut Call) -> Result<Value> {
    let mut text = memory::copy(call.arguments.bytes(0))?;
    text.retain(|byte| !matches!(byte, b'\r' | b'\n'));
    let mut bytes = zeros(base64::decoded_len_estimate(text.len()))?;
    let length = BASE64.decode_slice(&text, &mut bytes).map_err(|_| {
        call.must_be(0, "Base64: letters, digits, + and /, padded with = to a multiple of four")
    })?;
    bytes.truncate(length);
    bytes_result(bytes)
}
