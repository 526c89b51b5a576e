/** The members of a zip archive. Unlike fflate, this checks declared sizes before unpacking and checksums after. */
import { constants, crc32, inflateRawSync, type ZlibOptions } from 'node:zlib';
import { bytesAt, viewOf } from './binary';
import { damaged } from './reader';

export interface Member {
  name: string;
  /** Unpacked, as declared. */
  size: number;
  unpack(): Uint8Array;
  /** Enough for a header, unchecked. */
  unpackStart(): Uint8Array;
}

export function membersOf(bytes: Uint8Array): Member[] {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = buffer.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  if (end < 0) damaged(`byte ${bytes.length}`, "the file is cut off before the archive's directory");
  const closing = viewOf(bytesAt(bytes, end, 22, "the archive's directory"));
  let at = closing.getUint32(16, true);
  return Array.from({ length: closing.getUint16(10, true) }, (): Member => {
    const entry = viewOf(bytesAt(bytes, at, 46, "the archive's directory"));
    if (entry.getUint32(0, true) !== 0x02014b50) damaged(`byte ${at}`, "the archive's directory is damaged");
    const [method, nameLength, extraLength, commentLength] = [10, 28, 30, 32].map((offset) =>
      entry.getUint16(offset, true),
    );
    const [checksum, packedSize, size, start] = [16, 20, 24, 42].map((offset) => entry.getUint32(offset, true));
    const name = buffer.toString('utf8', at + 46, at + 46 + nameLength);
    at += 46 + nameLength + extraLength + commentLength;
    const place = `member ${name}`;
    const inflate = (most: number, options: ZlibOptions): Uint8Array => {
      const local = viewOf(bytesAt(bytes, start, 30, place));
      const first = start + 30 + local.getUint16(26, true) + local.getUint16(28, true);
      const packed = bytesAt(bytes, first, Math.min(most, packedSize), place);
      try {
        return method === 0 ? packed : inflateRawSync(packed, options);
      } catch (error) {
        damaged(place, `the compressed data is damaged (${(error as Error).message})`);
      }
    };
    return {
      name,
      size,
      unpack() {
        // One chunk of the whole size spares the copy that joins several.
        const content = inflate(Infinity, { maxOutputLength: size + 1, chunkSize: size + constants.Z_MIN_CHUNK });
        return crc32(content) === checksum ? content : damaged(place, 'the checksum is wrong, so the data is damaged');
      },
      unpackStart: () => inflate(4096, { finishFlush: constants.Z_SYNC_FLUSH }),
    };
  });
}
