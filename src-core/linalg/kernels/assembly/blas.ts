// The entry of blas.wasm, which works in the embedded LAPACK's memory. The build routes each BLAS routine that is
// exported here by its Fortran name. Inner loops are exported for the reason given in kernels.ts.
import { setSpareAddress, SPARE_LENGTH } from './blas/arguments';
import { packingBytes, setPackingAddress } from './product';

export * from './blas/complex';
export * from './blas/real';
export * from './blas/triangular';
export * from './product';
export * from './vector';

/** Takes its temporary room from `address` on, and returns where that ends. */
export function reserveRoom(address: usize): usize {
  setPackingAddress(address);
  setSpareAddress(address + packingBytes());
  return address + packingBytes() + 8 * SPARE_LENGTH;
}
