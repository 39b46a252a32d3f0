import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** An old site on 127.0.0.1 until the test ends. An answer is bytes, or a function of response, request and try. */
export async function oldServer(answers) {
  const asked = [];
  const server = createServer((request, response) => {
    const path = decodeURI(request.url);
    const [answer, earlier] = [answers[path], asked.filter((one) => one === path).length];
    asked.push(path);
    if (typeof answer === 'function') answer(response, request, earlier);
    else response.writeHead(answer ? 200 : 404).end(answer);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { origin: `http://127.0.0.1:${server.address().port}`, asked };
}
