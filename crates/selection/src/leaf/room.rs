//! Memory that is only written, so that buffers on the stack need no clearing.

use std::mem::MaybeUninit;

use crate::word::Word;

/// A slice that can be filled with words, and read only after that. It never becomes less initialised than it was.
pub struct Room<'a, W>(&'a mut [MaybeUninit<W>]);

impl<'a, W: Word> Room<'a, W> {
    /// The place of `words`, whose values are of no further use.
    #[inline]
    pub fn of(words: &'a mut [W]) -> Self {
        // SAFETY: the layouts agree, and no method writes anything but whole words.
        Self(unsafe { std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), words.len()) })
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The first `len` places, and the others.
    #[inline]
    pub fn split_at(self, len: usize) -> (Self, Self) {
        let (first, others) = self.0.split_at_mut(len);
        (Self(first), Self(others))
    }

    /// The first `len` places.
    #[inline]
    pub fn first(self, len: usize) -> Self {
        self.split_at(len).0
    }

    #[inline]
    pub fn as_mut_ptr(&mut self) -> *mut W {
        self.0.as_mut_ptr().cast()
    }

    /// The words in the room.
    ///
    /// # Safety
    /// Every place must have been written.
    #[inline]
    pub unsafe fn written(mut self) -> &'a mut [W] {
        // SAFETY: the caller vouches that the words are initialised.
        unsafe { std::slice::from_raw_parts_mut(self.as_mut_ptr(), self.0.len()) }
    }

    /// Fills the first `len` places with `word(i)`.
    #[inline]
    pub fn fill_with(self, len: usize, word: impl Fn(usize) -> W) -> &'a mut [W] {
        let room = self.first(len);
        for (i, place) in room.0.iter_mut().enumerate() {
            place.write(word(i));
        }
        // SAFETY: the loop wrote every place.
        unsafe { room.written() }
    }

    /// Fills the first places with `front` and then `back`.
    #[inline]
    pub fn fill_from(self, front: &[W], back: &[W]) -> &'a mut [W] {
        let mut room = self.first(front.len() + back.len());
        // SAFETY: the two copies fill the room exactly, and it is borrowed exclusively.
        unsafe {
            room.as_mut_ptr().copy_from_nonoverlapping(front.as_ptr(), front.len());
            room.as_mut_ptr().add(front.len()).copy_from_nonoverlapping(back.as_ptr(), back.len());
            room.written()
        }
    }
}

/// `BYTES` bytes on the stack, aligned to a cache line.
#[repr(align(64))]
pub struct Stack<const BYTES: usize>(MaybeUninit<[u8; BYTES]>);

impl<const BYTES: usize> Stack<BYTES> {
    #[inline(always)]
    pub fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    #[inline]
    pub fn room<W: Word>(&mut self) -> Room<'_, W> {
        // SAFETY: the bytes are aligned for any word and hold that many; they need not be initialised.
        Room(unsafe { std::slice::from_raw_parts_mut(self.0.as_mut_ptr().cast(), BYTES / size_of::<W>()) })
    }
}
