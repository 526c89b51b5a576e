// The matrix product, after Goto and van de Geijn, "Anatomy of high-performance matrix multiplication" (2008): blocks
// of both factors are packed into strips of four, and a 4 × 4 tile of the result stays in registers.
import { at, get, plusProduct, set } from './memory';

// A strip of each factor (16 kB together) fits a first-level cache, and a block of A (256 kB) a second-level one.
const DEPTH = 256;
const HEIGHT = 128;
const WIDTH = 1024;

let packing: usize = 0;

/** The room that `addProduct` needs at the packing address. */
export function packingBytes(): i32 {
  return 8 * (DEPTH * (HEIGHT + WIDTH) + 16);
}

export function setPackingAddress(address: usize): void {
  packing = address;
}

/** Copies `count` lines of `depth` entries into strips of four interleaved lines, the last filled up with zeros. */
export function pack(count: i32, depth: i32, from: usize, lineStride: i32, depthStride: i32, to: usize): void {
  const across = (<usize>lineStride) << 3;
  const along = (<usize>depthStride) << 3;
  for (let line = 0; line < count; line += 4) {
    let p = at(from, line * lineStride);
    const end = at(to, 4 * depth);
    const left = count - line;
    if (left >= 4 && lineStride === 1) {
      for (; to < end; to += 32, p += along) {
        v128.store(to, v128.load(p));
        v128.store(to, v128.load(p, 16), 16);
      }
    } else {
      for (; to < end; to += 32, p += along) {
        store<f64>(to, load<f64>(p));
        store<f64>(to, left > 1 ? load<f64>(p + across) : 0, 8);
        store<f64>(to, left > 2 ? load<f64>(p + 2 * across) : 0, 16);
        store<f64>(to, left > 3 ? load<f64>(p + 3 * across) : 0, 24);
      }
    }
  }
}

function addColumn(c: usize, scale: v128, top: v128, bottom: v128): void {
  v128.store(c, plusProduct(v128.load(c), scale, top));
  v128.store(c, plusProduct(v128.load(c, 16), scale, bottom), 16);
}

/** A 4 × 4 tile of C gains alpha times the product of two packed strips. */
export function addTile(depth: i32, alpha: f64, a: usize, b: usize, c: usize, ldc: i32): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  const end = at(a, 4 * depth);
  do {
    const top = v128.load(a);
    const bottom = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    top0 = plusProduct(top0, top, factor);
    bottom0 = plusProduct(bottom0, bottom, factor);
    factor = v128.load64_splat(b, 8);
    top1 = plusProduct(top1, top, factor);
    bottom1 = plusProduct(bottom1, bottom, factor);
    factor = v128.load64_splat(b, 16);
    top2 = plusProduct(top2, top, factor);
    bottom2 = plusProduct(bottom2, bottom, factor);
    factor = v128.load64_splat(b, 24);
    top3 = plusProduct(top3, top, factor);
    bottom3 = plusProduct(bottom3, bottom, factor);
    a += 32;
    b += 32;
  } while (a < end);
  const scale = f64x2.splat(alpha);
  addColumn(c, scale, top0, bottom0);
  addColumn(at(c, ldc), scale, top1, bottom1);
  addColumn(at(c, 2 * ldc), scale, top2, bottom2);
  addColumn(at(c, 3 * ldc), scale, top3, bottom3);
}

/** The same for a tile that the edge of C cuts to `rows` × `cols`. */
export function addEdgeTile(
  rows: i32,
  cols: i32,
  depth: i32,
  alpha: f64,
  a: usize,
  b: usize,
  c: usize,
  ldc: i32,
): void {
  const tile = at(packing, DEPTH * (HEIGHT + WIDTH));
  for (let k = 0; k < 16; k += 2) v128.store(at(tile, k), f64x2.splat(0));
  addTile(depth, alpha, a, b, tile, 4);
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) set(c, i + j * ldc, get(c, i + j * ldc) + get(tile, i + 4 * j));
  }
}

/**
 * C += alpha A B, with A of m × k and B of k × n. Entry (i, j) of A is number i × aDown + j × aAcross, and likewise in
 * B, so exchanging a factor's strides transposes it. With `lower`, tiles wholly above C's diagonal are left out.
 */
export function addProduct(
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: usize,
  aDown: i32,
  aAcross: i32,
  b: usize,
  bDown: i32,
  bAcross: i32,
  c: usize,
  ldc: i32,
  lower: bool,
): void {
  const packedA = packing;
  const packedB = at(packing, min(DEPTH, k) * min(HEIGHT, (m + 3) & ~3));
  for (let left = 0; left < n; left += WIDTH) {
    const width = min(WIDTH, n - left);
    for (let front = 0; front < k; front += DEPTH) {
      const depth = min(DEPTH, k - front);
      pack(width, depth, at(b, front * bDown + left * bAcross), bAcross, bDown, packedB);
      for (let top = lower ? left : 0; top < m; top += HEIGHT) {
        const height = min(HEIGHT, m - top);
        pack(height, depth, at(a, top * aDown + front * aAcross), aDown, aAcross, packedA);
        for (let j = 0; j < width; j += 4) {
          const stripB = at(packedB, j * depth);
          for (let i = lower ? max(0, left + j - top) : 0; i < height; i += 4) {
            const stripA = at(packedA, i * depth);
            const tile = at(c, top + i + (left + j) * ldc);
            if (i + 4 <= height && j + 4 <= width) addTile(depth, alpha, stripA, stripB, tile, ldc);
            else addEdgeTile(min(4, height - i), min(4, width - j), depth, alpha, stripA, stripB, tile, ldc);
          }
        }
      }
    }
  }
}
