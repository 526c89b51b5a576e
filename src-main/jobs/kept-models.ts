/**
 * The models that this thread has worked on lately. Work that depends on a model alone, such as a Schur form or the
 * Gramians, is kept for as long as the model's object lives (see `keptWith`). Keeping that object from one task to the
 * next therefore lets a drag, or a second analysis, start from it.
 *
 * A revision is recognised by its contents, which costs one pass over its numbers and cannot mistake one for another.
 */
import { isDeepStrictEqual } from 'node:util';
import { parseModel, type Model } from '../../src-core/models/model';

/** Enough for a plant, its reduction and two loops that are compared. */
const MAX_MODELS = 4;
/** Some sixty dense matrices of order 1,000. */
const MAX_BYTES = 2 ** 29;

/** In a worker, both figures are its own. They include garbage, so they err on the safe side. */
function bytesInThread(): number {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

export class KeptModels {
  /** The latest first. */
  private entries: { sent: Model; model: Model }[] = [];

  constructor(private readonly bytesInUse: () => number = bytesInThread) {}

  /** Runs `work` on the kept object that equals `sent`. If that leaves the thread too large, nothing stays kept. */
  async use<T>(sent: Model, work: (model: Model) => Promise<T>): Promise<T> {
    const known = this.entries.find((other) => isDeepStrictEqual(other.sent, sent));
    const entry = known ?? { sent, model: parseModel(sent) };
    const others = this.entries.filter((other) => other !== entry);
    this.entries = [entry, ...others].slice(0, MAX_MODELS);
    try {
      return await work(entry.model);
    } finally {
      if (this.bytesInUse() > MAX_BYTES) this.entries = [];
    }
  }
}
