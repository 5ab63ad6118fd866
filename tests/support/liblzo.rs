//! liblzo2's `lzo2a_999`, as a peer. It is GPL, so it is only ever loaded by tests and benchmarks.
#![allow(unsafe_code)]

use libloading::Library;

type Compress = unsafe extern "C" fn(*const u8, usize, *mut u8, *mut usize, *mut u64) -> i32;

pub struct Liblzo(Library);

impl Liblzo {
    pub fn load() -> Option<Self> {
        // SAFETY: the library runs no code of its own on loading.
        ["liblzo2.so.2", "liblzo2.2.dylib"]
            .into_iter()
            .find_map(|name| unsafe { Library::new(name) }.ok())
            .map(Self)
    }

    pub fn compress(&self, data: &[u8]) -> Vec<u8> {
        let (mut out, mut size, mut work) = (vec![0; 2 * data.len() + 256], 0, vec![0; 1 << 15]);
        // SAFETY: the signature is that of lzo2a.h, `out` is over its worst case, and `work` is its
        // 256 KiB.
        let status = unsafe {
            let compress = self.0.get::<Compress>(b"lzo2a_999_compress").unwrap();
            compress(
                data.as_ptr(),
                data.len(),
                out.as_mut_ptr(),
                &mut size,
                work.as_mut_ptr(),
            )
        };
        assert_eq!(status, 0);
        out.truncate(size);
        out
    }
}
