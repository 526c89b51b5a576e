// The entry of kernels.wasm. Inner loops are exported too: that keeps them from being inlined, and V8 can only swap in
// optimised code between calls.
export * from './block';
export * from './front';
export * from './product';
export * from './residual';
export * from './substitute';
export * from './sweep';
export * from './vector';
