//! Lets a thread of its own unpack a long stream, ahead of whoever reads it.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{Receiver, sync_channel};

/// Many passes read only the start of a file, which is not worth a thread.
const BYTES_ALONE: usize = if cfg!(test) { 1 } else { 1 << 20 };
const BLOCK_BYTES: u64 = 256 << 10;
const BLOCKS_AHEAD: usize = 8;

pub(super) enum Ahead<R> {
    /// The stream, and how much of it has been read.
    Here(R, usize),
    /// The blocks that the thread sends, and the one at hand.
    There(Receiver<io::Result<Vec<u8>>>, Cursor<Vec<u8>>),
    Ended,
}

impl<R: Read + Send + 'static> Ahead<R> {
    /// The thread ends with the stream, or once nobody takes its blocks.
    fn start_thread(&mut self) -> io::Result<()> {
        let (sender, blocks) = sync_channel(BLOCKS_AHEAD);
        let Self::Here(mut stream, _) = std::mem::replace(self, Self::There(blocks, Cursor::default()))
        else {
            return Ok(());
        };
        let unpack = move || {
            loop {
                let mut block = Vec::with_capacity(BLOCK_BYTES as usize);
                let result = stream.by_ref().take(BLOCK_BYTES).read_to_end(&mut block);
                if !block.is_empty() && sender.send(Ok(block)).is_err() {
                    return;
                }
                if !matches!(result, Ok(1..)) {
                    // An empty block marks the end, so that a thread that fails is not taken for it.
                    sender.send(result.map(|_| Vec::new())).ok();
                    return;
                }
            }
        };
        std::thread::Builder::new().spawn(unpack).map(drop)
    }
}

impl<R: Read + Send + 'static> Read for Ahead<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Ended => Ok(0),
            Self::Here(_, BYTES_ALONE..) => self.start_thread().and_then(|()| self.read(buffer)),
            Self::Here(stream, total) => stream.read(buffer).inspect(|count| *total += count),
            Self::There(blocks, block) => {
                if block.position() == block.get_ref().len() as u64 {
                    let next = blocks.recv().map_err(|_| io::Error::other("unpacking stopped early"))??;
                    if next.is_empty() {
                        *self = Self::Ended;
                        return Ok(0);
                    }
                    *block = Cursor::new(next);
                }
                block.read(buffer)
            }
        }
    }
}
