//! `--runtime`. Those of other systems are stood in for by their headers, around this one's mark.

use super::{OUT, bundle, position_of, run, tool};
use crate::support::app::MOONSHELL;

fn put(program: &mut [u8], at: usize, numbers: &[u32]) {
    let bytes: Vec<_> = numbers.iter().flat_map(|number| number.to_le_bytes()).collect();
    program[at..at + bytes.len()].copy_from_slice(&bytes);
}

fn number(program: &[u8], at: usize) -> usize {
    u32::from_le_bytes(*program[at..].first_chunk().unwrap()) as usize
}

/// 8192 bytes with the mark at 1024, whose last 192 are to be a signature.
fn marked() -> Vec<u8> {
    let (own, mut program) = (std::fs::read(MOONSHELL).unwrap(), vec![0; 8192]);
    let at = position_of("moonshell runtime\x1a", &own) - 1;
    program[1024..1120].copy_from_slice(&own[at..at + 96]);
    program
}

/// The start and the length of the archive, as the mark has them.
fn extent(program: &[u8]) -> (usize, usize) {
    (number(program, 1024 + 64), number(program, 1024 + 72))
}

#[test]
fn only_a_plain_moonshell_is_a_runtime() {
    let app = tool();
    bundle(&app, &["tool", "--runtime", MOONSHELL]).says("");
    run(&app, "out", &["test"]).prints("hello\n");
    let mut newer = marked();
    newer[..4].copy_from_slice(b"\x7fELF");
    newer[1024 + 23] += 1;
    app.write("newer", newer);
    app.write("older", b"\x7fELF without a mark");
    app.write("cut", [&b"MZ"[..], &marked()].concat());
    let cases = [
        (OUT, "is itself a bundle"),
        ("tool/init.lua", "is not a moonshell"),
        ("older", "too old"),
        ("newer", "another format"),
        ("cut", "is damaged"),
        ("gone", "cannot be read"),
    ];
    for (runtime, why) in cases {
        app.run(&["bundle", "tool", "-o", "second", "--runtime", runtime]).fails(1, why).fails(1, runtime);
    }
    assert!(!app.path("second").exists());
}

#[test]
fn a_windows_runtime_loses_its_signature() {
    let (app, mut runtime) = (tool(), marked());
    runtime[..2].copy_from_slice(b"MZ");
    put(&mut runtime, 0x3c, &[128]);
    runtime[128..130].copy_from_slice(b"PE");
    put(&mut runtime, 152, &[0x20b]);
    put(&mut runtime, 296, &[8000, 192]);
    app.write("runtime", runtime);
    app.run(&["bundle", "tool", "-o", "out", "--runtime", "runtime"]).fails(0, "ends in .exe");
    let program = std::fs::read(app.path("out")).unwrap();
    assert_eq!((extent(&program), &program[296..304]), ((8000, program.len() - 8000), &[0; 8][..]));
}

#[test]
fn a_mac_runtime_covers_the_app_with_its_last_segment_and_a_new_signature() {
    let (app, mut runtime) = (tool(), marked());
    put(&mut runtime, 0, &[0xfeed_facf, 0x0100_000c, 0, 2, 4]);
    for (at, name, start) in [(32, "__TEXT", 0), (104, "__LINKEDIT", 4096)] {
        put(&mut runtime, at, &[0x19, 72]);
        runtime[at + 8..][..name.len()].copy_from_slice(name.as_bytes());
        put(&mut runtime, at + 40, &[start, 0, 4096]);
    }
    put(&mut runtime, 176, &[0x2, 24, 4096, 0, 5000, 3000]);
    put(&mut runtime, 200, &[0x1d, 16, 8000, 192]);
    app.write("runtime", runtime);
    bundle(&app, &["tool", "--runtime", "runtime"]).says("");

    let program = std::fs::read(app.path(OUT)).unwrap();
    let ((start, length), signature) = (extent(&program), number(&program, 208));
    assert_eq!((start, (start + length).next_multiple_of(16)), (8000, signature));
    assert_eq!(5000 + number(&program, 196), signature);
    assert_eq!([signature + number(&program, 212), 4096 + number(&program, 152)], [program.len(); 2]);
    let suite = rustls::crypto::ring::cipher_suite::TLS13_AES_128_GCM_SHA256.tls13().unwrap();
    let hash = |page| suite.common.hash_provider.hash(page).as_ref().to_vec();
    assert!(program.ends_with(&program[..signature].chunks(4096).flat_map(hash).collect::<Vec<_>>()));
}
