import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Keeps batches of plain data on disk, so that memory does not grow with the file that they come from. */
export class Spool<Item> {
  readonly #handle: FileHandle;
  readonly #path: string;
  readonly #lengths: number[] = [];

  private constructor(handle: FileHandle, path: string) {
    this.#handle = handle;
    this.#path = path;
  }

  static async open<Item>(): Promise<Spool<Item>> {
    const path = join(tmpdir(), `quoin-import-${randomUUID()}`);
    const handle = await open(path, 'wx+', 0o600);
    // Without a name, the file is gone even if the process is killed. Windows may refuse while it is open.
    await rm(path).catch(() => undefined);
    return new Spool(handle, path);
  }

  async add(items: readonly Item[]): Promise<void> {
    if (items.length === 0) return;
    const bytes = Buffer.from(JSON.stringify(items));
    await this.#handle.appendFile(bytes);
    this.#lengths.push(bytes.length);
  }

  /** Each batch in turn, with its size in bytes. */
  async *batches(): AsyncGenerator<[items: Item[], bytes: number]> {
    let position = 0;
    for (const length of this.#lengths) {
      const { buffer } = await this.#handle.read(Buffer.allocUnsafe(length), 0, length, position);
      position += length;
      yield [JSON.parse(buffer.toString()), length];
    }
  }

  async close(): Promise<void> {
    await this.#handle.close();
    await rm(this.#path, { force: true });
  }
}
