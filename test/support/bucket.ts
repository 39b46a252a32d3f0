import S3rver from 's3rver';
import { onTestFinished } from 'vitest';
import { scratchFolder } from './site.js';

/** An empty bucket on a local S3 server, as a site's `bucket` option. */
export async function bucketServer() {
  const server = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory: scratchFolder(),
    configureBuckets: [{ name: 'uploads' }],
  });
  const { port } = await server.run();
  onTestFinished(() => {
    server.httpServer.closeAllConnections();
    return server.close();
  });
  return { url: `http://127.0.0.1:${port}/uploads`, accessKeyId: 'S3RVER', secretAccessKey: 'S3RVER' };
}
