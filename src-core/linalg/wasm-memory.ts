/** The memory of a WebAssembly module, which grows on demand. */

export const PAGE = 65_536;

/**
 * It is declared shared, though no other thread sees it. Growing an unshared memory detaches its buffer, and after the
 * first detachment V8 checks for one at every access to any typed array, which halves the speed of our loops.
 */
export class GrowingMemory {
  readonly memory: WebAssembly.Memory;
  /** Never touched. The collector does not count shared memory, and these make it feel the weight. */
  private readonly ballast = [Buffer.allocUnsafeSlow(4 * PAGE)];

  constructor(
    pages: number,
    private readonly mostPages: number,
  ) {
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: mostPages, shared: true });
  }

  get buffer(): ArrayBufferLike {
    return this.memory.buffer;
  }

  /** False if so many bytes are past the limit. */
  reserve(bytes: number): boolean {
    const needed = Math.ceil(bytes / PAGE);
    const present = this.buffer.byteLength / PAGE;
    if (needed <= present || needed > this.mostPages) return needed <= present;
    // Growing is slow, and pages cost nothing until they are touched.
    const more = Math.min(this.mostPages, Math.ceil(1.25 * needed)) - present;
    this.memory.grow(more);
    this.ballast.push(Buffer.allocUnsafeSlow(Math.min(more * PAGE, 2 ** 27)));
    return true;
  }
}
