import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import type { Database } from '../../db/database.js';

// Uploads wait in the database: any process may run their job, and the uploads folder is open to all.

const CHUNK_BYTES = 1024 * 1024;

export function keepUpload(db: Database, import_id: number, file: number, path: string): Promise<void> {
  async function store(zipped: AsyncIterable<Buffer>): Promise<void> {
    let [held, position]: [Buffer[], number] = [[], 0];
    async function flush(): Promise<void> {
      const bytes = Buffer.concat(held).toString('base64');
      held = [];
      await db.insert('import_chunks', [{ import_id, file, position: position++, bytes }]);
    }
    let size = 0;
    for await (const chunk of zipped) {
      held.push(chunk);
      size += chunk.length;
      if (size >= CHUNK_BYTES * (position + 1)) await flush();
    }
    await flush();
  }
  return pipeline(createReadStream(path), createGzip({ level: 1 }), store);
}

export function copyUpload(db: Database, import_id: number, file: number, path: string): Promise<void> {
  async function* chunks(): AsyncGenerator<Buffer> {
    for (let position = 0; ; position++) {
      const row = await db.kysely
        .selectFrom('import_chunks')
        .select('bytes')
        .where((where) => where.and({ import_id, file, position }))
        .executeTakeFirst();
      if (!row) return;
      yield Buffer.from(row.bytes, 'base64');
    }
  }
  return pipeline(chunks, createGunzip(), createWriteStream(path));
}
