use sunder_core::{ErrorKind, Scratch, memory, scratch};

#[test]
fn buffers_are_aligned_and_distinct() {
    let mut buffers = [0, 1, 63, 1000, 16_384, 1, 1000].map(Scratch::<u64>::new);
    for (i, buffer) in buffers.iter_mut().enumerate() {
        assert_eq!(buffer.as_ptr().addr() % 64, 0);
        buffer.fill(i as u64);
    }
    assert!(buffers.iter().enumerate().all(|(i, buffer)| buffer.iter().all(|&value| value == i as u64)));
}

/// One test, since the pool is shared by the process.
#[test]
fn the_pool_reuses_bounds_and_gives_back() {
    let address = Scratch::<u8>::new(1 << 20).as_ptr().addr();
    assert!(scratch::pooled_bytes() >= 1 << 20);
    assert_eq!(Scratch::<u32>::new(1 << 17).as_ptr().addr(), address);
    assert_eq!(scratch::take_peak_bytes(), 1 << 20);

    scratch::release();
    assert_eq!(scratch::pooled_bytes(), 0);

    scratch::set_limit(3 << 20);
    drop([1 << 20; 8].map(Scratch::<u8>::new));
    assert!((1 << 20..=3 << 20).contains(&scratch::pooled_bytes()));

    for len in [usize::MAX, usize::MAX / 8, 1 << 55] {
        assert_eq!(Scratch::<u64>::try_new(len).err().unwrap().kind(), ErrorKind::OutOfMemory);
    }
}

#[test]
fn an_impossible_vector_is_an_error() {
    assert_eq!(memory::zeroed_vec::<u64>(1 << 55).unwrap_err().to_string(), "cannot allocate 288230376151711744 bytes");
    assert_eq!(memory::vec_with_capacity::<u64>(usize::MAX).unwrap_err().kind(), ErrorKind::OutOfMemory);
}
