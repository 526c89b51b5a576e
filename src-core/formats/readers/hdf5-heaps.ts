/** The HDF Group, "HDF5 File Format Specification", version 3, global heaps. */
import { viewOf } from '../binary';
import { damaged } from '../reader';

const SIGNATURE = 'GCOL\x01\0\0\0';
/** Of a heap's header and of each object's, where lengths have eight bytes. */
const HEADER_BYTES = 16;

/** The library steps through a heap by its objects' sizes, and loops for ever on a step of zero. */
export function requireSoundHeaps(bytes: Uint8Array): void {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const view = viewOf(bytes);
  const superblock = buffer.indexOf('\x89HDF', 0, 'latin1');
  if (bytes[superblock + (bytes[superblock + 8] < 2 ? 14 : 10)] !== 8) return;
  const sizeAt = (header: number): number => Number(view.getBigUint64(header + 8, true));
  const heapAfter = (place: number): number => buffer.indexOf(SIGNATURE, place + 1, 'latin1');
  for (let heap = heapAfter(0); heap >= 0; heap = heapAfter(heap)) {
    const end = heap + HEADER_BYTES <= bytes.length ? heap + sizeAt(heap) : Infinity;
    // The library itself reports a heap that runs past the end of the file.
    if (end > bytes.length) continue;
    for (let at = heap + HEADER_BYTES; at + HEADER_BYTES <= end;) {
      // Object 0 is the free space, whose size includes its header.
      const step = view.getUint16(at, true) === 0 ? sizeAt(at) : HEADER_BYTES + 8 * Math.ceil(sizeAt(at) / 8);
      if (step === 0 || at + step > end) damaged(`byte ${at}`, 'the file is damaged (a heap has an impossible size)');
      at += step;
    }
    heap = Math.max(heap, end - 1);
  }
}
