/** The members of a zip archive. Unlike fflate, this checks declared sizes before unpacking and checksums after. */
import { crc32, inflateRawSync } from 'node:zlib';
import { bytesAt, viewOf } from './binary';
import { damaged } from './reader';

export interface Member {
  name: string;
  /** Unpacked, as declared. */
  size: number;
  unpack(): Uint8Array;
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
    const unpack = (): Uint8Array => {
      const place = `member ${name}`;
      const local = viewOf(bytesAt(bytes, start, 30, place));
      const packed = bytesAt(
        bytes,
        start + 30 + local.getUint16(26, true) + local.getUint16(28, true),
        packedSize,
        place,
      );
      let content = packed;
      try {
        if (method !== 0) content = inflateRawSync(packed, { maxOutputLength: size + 1 });
      } catch (error) {
        damaged(place, `the compressed data is damaged (${(error as Error).message})`);
      }
      return crc32(content) === checksum ? content : damaged(place, 'the checksum is wrong, so the data is damaged');
    };
    return { name, size, unpack };
  });
}
