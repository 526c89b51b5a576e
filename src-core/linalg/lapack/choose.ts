/** Which LAPACK runs. POLEWRIGHT_LAPACK may be `embedded`, `native` or a library's path; unset, a native one is preferred. */
import { refuse } from '../../base/errors';
import type { Backend } from './backend';
import { createEmbeddedBackend } from './embedded';
import { createNativeBackend } from './native';

/**
 * Only tuned libraries: the reference BLAS is slower than our own kernels. Windows has none of its own, and would look
 * for a bare name in the working folder too, so there a library is used only on request.
 */
const CANDIDATES: Partial<Record<NodeJS.Platform, string[]>> = {
  linux: ['libopenblas.so.0', 'libopenblas.so', 'libmkl_rt.so.2', 'libmkl_rt.so'],
  darwin: [
    '/opt/homebrew/opt/openblas/lib/libopenblas.dylib',
    '/usr/local/opt/openblas/lib/libopenblas.dylib',
    '/System/Library/Frameworks/Accelerate.framework/Accelerate',
  ],
};

/** The library that `request` leads to; null for the embedded one. A request that cannot be met is refused. */
export function findNativeBackend(
  request: string = '',
  candidates: readonly string[] = CANDIDATES[process.platform] ?? [],
): Backend | null {
  if (request === 'embedded') return null;
  const reasons: string[] = [];
  for (const path of request === '' || request === 'native' ? candidates : [request]) {
    try {
      return createNativeBackend(path);
    } catch (error) {
      reasons.push(`${path}: ${(error as Error).message}`);
    }
  }
  if (request === '') return null;
  refuse(
    'invalid-request',
    `POLEWRIGHT_LAPACK is "${request}", but no such LAPACK can be used (${reasons.join('; ') || 'none is known on this system'}). ` +
      'Set it to "embedded" or to the path of a library with 32-bit integers, or leave it unset.',
  );
}

let native: Backend | null | undefined;
let embedded: Backend | undefined;

/** This thread's native library, sought at first use; null if the embedded LAPACK is to run. */
export function nativeBackend(): Backend | null {
  if (native === undefined) native = findNativeBackend(process.env.POLEWRIGHT_LAPACK);
  return native;
}

/** The back end of this thread, loaded at first use. */
export function currentBackend(): Backend {
  return nativeBackend() ?? (embedded ??= createEmbeddedBackend());
}
