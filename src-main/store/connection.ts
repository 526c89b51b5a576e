/** An open project file: transactions, queries and blobs. */
import { crc32 } from 'node:zlib';
import { decodeBinary, encodeBinary } from '../../src-core/values/binary';
import { copyProjectFile, explainStoreError, openProjectFile, refuseDamaged, type Database } from './project-file';

export class Connection {
  private readonly database: Database;

  constructor(readonly path: string) {
    this.database = openProjectFile(path);
  }

  private guarded<T>(action: () => T, path: string = this.path): T {
    try {
      return action();
    } catch (error) {
      throw explainStoreError(error, path);
    }
  }

  /** All of `change` is on the disk when this returns, or none of it. Calls may nest. */
  transaction<T>(change: () => T): T {
    return this.guarded(() => this.database.transaction(change).immediate());
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.guarded(() => this.database.prepare(sql).all(...values) as Row[]);
  }

  /** Returns the id of the row that was inserted last. */
  run(sql: string, ...values: unknown[]): number {
    return this.guarded(() => Number(this.database.prepare(sql).run(...values).lastInsertRowid));
  }

  writeBlob(value: unknown): number {
    const data = encodeBinary(value);
    return this.run('INSERT INTO blobs (checksum, data) VALUES (?, ?)', crc32(data), data);
  }

  readBlob<T>(id: number): T {
    const [row] = this.all<{ checksum: number; data: Buffer }>('SELECT checksum, data FROM blobs WHERE id = ?', id);
    if (!row || crc32(row.data) !== row.checksum) refuseDamaged(this.path, 'stored numbers fail their checksum');
    return this.decoded(() => decodeBinary(row.data) as T);
  }

  readList<T>(text: string): T[] {
    const list: unknown = this.decoded(() => JSON.parse(text));
    return Array.isArray(list) ? list : refuseDamaged(this.path, 'a list is missing');
  }

  private decoded<T>(decode: () => T): T {
    try {
      return decode();
    } catch {
      refuseDamaged(this.path, 'an entry cannot be read');
    }
  }

  /** Blobs are shared between duplicates, so one goes only when nothing names it. */
  dropUnusedBlobs(): void {
    this.run(`DELETE FROM blobs WHERE id IN (SELECT id FROM blobs
      EXCEPT SELECT data FROM revisions EXCEPT SELECT data FROM result_parts EXCEPT SELECT data FROM documents)`);
  }

  readDocument<T>(name: string): T | undefined {
    const [row] = this.all<{ data: number }>('SELECT data FROM documents WHERE name = ?', name);
    return row && this.readBlob<T>(row.data);
  }

  writeDocument(name: string, value: unknown): void {
    this.transaction(() => {
      this.run('INSERT OR REPLACE INTO documents (name, data) VALUES (?, ?)', name, this.writeBlob(value));
      this.dropUnusedBlobs();
    });
  }

  copyTo(path: string): void {
    this.guarded(() => copyProjectFile(this.database, path), path);
  }

  toBytes(): Uint8Array {
    return this.guarded(() => this.database.serialize());
  }

  close(): void {
    this.database.close();
  }
}
