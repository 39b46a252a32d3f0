import { oversized } from '../forms/multipart.js';

const USUAL_BYTES = 32 * 1024 ** 2;

/** The request for a handler that reads the body itself. Past the limit, the reading throws a `FormError`. */
export function withBoundedBody(request: Request, maxBytes = USUAL_BYTES): Request {
  const { url, method, headers } = request;
  if (method === 'GET' || method === 'HEAD' || !request.body) return request;
  if (Number(headers.get('content-length')) > maxBytes) throw oversized(maxBytes);
  const source = request.body;
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  let size = 0;
  // The source is never cancelled, which would close the connection before the sender is told what was wrong.
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        reader ??= source.getReader();
        const { value } = await reader.read();
        size += value?.length ?? 0;
        if (size > maxBytes) throw oversized(maxBytes);
        if (value) controller.enqueue(value);
        else controller.close();
      },
    },
    { highWaterMark: 0 },
  );
  return new Request(url, { method, headers, body, signal: request.signal, duplex: 'half' });
}
