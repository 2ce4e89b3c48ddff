//! macOS programs. Nothing may lie outside their segments, and on Apple silicon they must be signed.
//!
//! So the archive becomes the end of the last segment's table of strings, and a new signature follows it: the kind
//! that a linker makes, which is a hash of each page and names no one. Each function gives `None` for wrong headers.

use rustls::crypto::ring::cipher_suite::TLS13_AES_128_GCM_SHA256;

use super::runtime::{field, set_field};

const LC_SYMTAB: u32 = 0x2;
const LC_SEGMENT_64: u32 = 0x19;
const LC_CODE_SIGNATURE: u32 = 0x1d;

const HASH_LENGTH: usize = 32;
const PAGE_BITS: u8 = 12;
const SEGMENT_ALIGNMENT: u64 = 0x4000;

/// The signature's own header, and that of its one part, the code directory.
const OUTER_HEADER: usize = 24;
const DIRECTORY_HEADER: usize = 88;
const IDENTIFIER: &[u8; 16] = b"moonshell-app\0\0\0";

fn number(program: &[u8], at: usize) -> Option<u32> {
    field(program, at).map(u32::from_le_bytes)
}

/// The positions of the load commands of one kind.
fn commands(program: &[u8], kind: u32) -> impl Iterator<Item = usize> {
    let next = |at: &usize| at.checked_add(number(program, at + 4).filter(|size| *size >= 8)? as usize);
    let count = number(program, 16).unwrap_or(0) as usize;
    std::iter::successors(Some(32), next).take(count).filter(move |at| number(program, *at) == Some(kind))
}

/// The position of a segment's command, and the segment's start and length in the file.
fn segment(program: &[u8], name: &[u8]) -> Option<(usize, u64, u64)> {
    let is_named = |at: &usize| program.get(at + 8..).is_some_and(|rest| rest.starts_with(name));
    let at = commands(program, LC_SEGMENT_64).find(is_named)?;
    Some((at, u64::from_le_bytes(field(program, at + 40)?), u64::from_le_bytes(field(program, at + 48)?)))
}

/// Cuts the signature off. Its load command stays, for the new one.
pub(super) fn remove_signature(program: &mut Vec<u8>) -> Option<()> {
    let (_, start, length) = segment(program, b"__LINKEDIT\0")?;
    let end = start.checked_add(length).filter(|end| *end <= program.len() as u64)?;
    let signature = commands(program, LC_CODE_SIGNATURE).next().and_then(|at| number(program, at + 8));
    program.truncate(signature.map_or(end, u64::from) as usize);
    Some(())
}

/// Makes what has been appended a part of the program, and signs that if the runtime was signed.
pub(super) fn adopt_tail_and_sign(program: &mut Vec<u8>) -> Option<()> {
    program.resize(program.len().next_multiple_of(16), 0);
    let end = u32::try_from(program.len()).ok()?;
    let symbols = commands(program, LC_SYMTAB).next()?;
    let strings_length = end.checked_sub(number(program, symbols + 16)?)?;
    set_field(program, symbols + 20, &strings_length.to_le_bytes())?;

    let signature = commands(program, LC_CODE_SIGNATURE).next();
    let signature_length = signature.map_or(0, |_| signature_length(program.len())) as u32;
    if let Some(at) = signature {
        set_field(program, at + 8, [end, signature_length].map(u32::to_le_bytes).as_flattened())?;
    }
    let (at, start, _) = segment(program, b"__LINKEDIT\0")?;
    let length = (u64::from(end) + u64::from(signature_length)).checked_sub(start)?;
    set_field(program, at + 32, &length.next_multiple_of(SEGMENT_ALIGNMENT).to_le_bytes())?;
    set_field(program, at + 48, &length.to_le_bytes())?;
    if signature.is_some() {
        program.extend(sign(program)?);
    }
    Some(())
}

fn signature_length(signed: usize) -> usize {
    OUTER_HEADER + DIRECTORY_HEADER + IDENTIFIER.len() + signed.div_ceil(1 << PAGE_BITS) * HASH_LENGTH
}

/// Unlike the rest of the file, a signature is big-endian.
fn sign(program: &[u8]) -> Option<Vec<u8>> {
    const EMBEDDED_SIGNATURE: usize = 0xfade_0cc0;
    const CODE_DIRECTORY: usize = 0xfade_0c02;
    const WITH_EXECUTABLE_SEGMENT: usize = 0x2_0400;
    const AD_HOC_BY_LINKER: usize = 0x2_0002;
    const HASH_IS_SHA256: u8 = 2;
    const MAIN_BINARY: u64 = 1;

    let numbers = |all: &[usize]| all.iter().flat_map(|number| (*number as u32).to_be_bytes()).collect::<Vec<_>>();
    let (length, pages) = (signature_length(program.len()), program.chunks(1 << PAGE_BITS));
    let (_, code_start, code_length) = segment(program, b"__TEXT\0")?;
    let (parts, kind_of_part, padding, special_hashes) = (1, 0, 0, 0);
    let mut signature = numbers(&[EMBEDDED_SIGNATURE, length, parts, kind_of_part, OUTER_HEADER, padding]);
    signature.extend(numbers(&[CODE_DIRECTORY, length - OUTER_HEADER, WITH_EXECUTABLE_SEGMENT, AD_HOC_BY_LINKER]));
    let (hashes_at, identifier_at) = (DIRECTORY_HEADER + IDENTIFIER.len(), DIRECTORY_HEADER);
    signature.extend(numbers(&[hashes_at, identifier_at, special_hashes, pages.len(), program.len()]));
    signature.extend([HASH_LENGTH as u8, HASH_IS_SHA256, 0, PAGE_BITS]);
    // Fields for a team and for files past 4 GiB.
    signature.extend([0; 24]);
    signature.extend([code_start, code_length, MAIN_BINARY].map(u64::to_be_bytes).as_flattened());
    signature.extend(IDENTIFIER);
    // The binary has this hash already, for HTTPS.
    let sha256 = TLS13_AES_128_GCM_SHA256.tls13()?.common.hash_provider;
    pages.for_each(|page| signature.extend(sha256.hash(page).as_ref()));
    Some(signature)
}
