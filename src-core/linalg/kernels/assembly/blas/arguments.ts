// Fortran passes every argument by address. A complex number is a pair of doubles, which is one SIMD value.
import { at, plusProduct } from '../memory';

export function integer(address: usize): i32 {
  return load<i32>(address);
}

/** Whether a flag is this capital letter, in either case. */
export function is(flag: usize, letter: i32): bool {
  return (load<u8>(flag) & ~32) === letter;
}

export const CONJUGATE = 67;
export const LEFT = 76;
export const NO = 78;
export const UPPER = 85;

/** Complex products take blocks of this order at a time. */
export const BLOCK = 96;
/** Doubles of temporary room. */
export const SPARE_LENGTH = 6 * BLOCK * BLOCK;
export let spare: usize = 0;

export function setSpareAddress(address: usize): void {
  spare = address;
}

/** The address of complex number `index` of an array. */
export function pairAt(array: usize, index: i32): usize {
  return at(array, 2 * index);
}

export function swapped(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

export function conjugated(z: v128): v128 {
  return f64x2.mul(z, f64x2(1, -1));
}

/** z times a is z × realFactor(a) + swapped(z) × imaginaryFactor(a). */
export function realFactor(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 0, 0);
}

export function imaginaryFactor(a: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(a, a, 1, 1), f64x2(-1, 1));
}

export function times(a: v128, z: v128): v128 {
  return plusProduct(f64x2.mul(z, realFactor(a)), swapped(z), imaginaryFactor(a));
}

export function equals(z: v128, value: f64): bool {
  return i64x2.all_true(f64x2.eq(z, f64x2(value, 0)));
}
