//! Windows programs. They may have bytes behind their end, and can be signed with those in place.

use super::runtime::{field, set_field};

/// Takes off a signature, which would not hold for the bundle. `None` if the headers are wrong.
pub(super) fn remove_signature(program: &mut Vec<u8>) -> Option<()> {
    let number = |at| field(program, at).map(|bytes| u32::from_le_bytes(bytes) as usize);
    let header = number(0x3c).filter(|at| field(program, *at) == Some(*b"PE\0\0"))?;
    let optional_header = header + 24;
    let is_64_bit = u16::from_le_bytes(field(program, optional_header)?) == 0x20b;
    // The fifth of the data directories is the place and the length of the certificates.
    let entry = optional_header + if is_64_bit { 112 } else { 96 } + 4 * 8;
    let (start, length) = (number(entry)?, number(entry + 4)?);
    if length > 0 && start.checked_add(length) == Some(program.len()) {
        program.truncate(start);
    }
    set_field(program, entry, &[0; 8])
}
