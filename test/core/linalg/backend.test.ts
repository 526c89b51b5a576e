import { existsSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { identity } from '../../../src-core/linalg/complex-matrix';
import { currentBackend, findNativeBackend } from '../../../src-core/linalg/lapack/choose';
import { singularValues } from '../../../src-core/linalg/svd';

const DEBIAN_OPENBLAS = '/usr/lib/x86_64-linux-gnu/libopenblas.so.0';

describe('choosing a LAPACK', () => {
  test('falls back in silence when nothing was asked for', () => {
    expect(findNativeBackend('', ['/no/such/library.so'])).toBeNull();
    expect(findNativeBackend('embedded')).toBeNull();
  });

  test('refuses a request that cannot be met', () => {
    expect(() => findNativeBackend('native', [])).toThrow(/POLEWRIGHT_LAPACK is "native"/);
    expect(() => findNativeBackend('/no/such/library.so')).toThrow(/no\/such\/library/);
  });

  test.runIf(process.platform === 'linux')('refuses a library that is no LAPACK', () => {
    expect(() => findNativeBackend('libm.so.6')).toThrow(/ilaver/);
  });

  test.runIf(existsSync(DEBIAN_OPENBLAS))('finds OpenBLAS by search and by path, and obeys the variable', () => {
    for (const request of ['', 'native', DEBIAN_OPENBLAS])
      expect(findNativeBackend(request).name).toBe('native (OpenBLAS)');
    expect(currentBackend().name).toBe(process.env.POLEWRIGHT_LAPACK === 'embedded' ? 'embedded' : 'native (OpenBLAS)');
  });
});

test('a complex matrix reaches LAPACK with a spare column, which OpenBLAS reads', () => {
  const call = vi.spyOn(currentBackend(), 'call');
  onTestFinished(() => call.mockRestore());
  singularValues(identity(6));
  const [routine, [, , , A]] = call.mock.lastCall;
  expect([routine, A.length]).toEqual(['zgesdd', 2 * 6 * 7]);
});
