import cluster from 'node:cluster';

const RETRY_MS = 2000;

export const isFirstWorker = (): boolean => cluster.worker?.id === 1;

export const reportReady = (url: string): void => void process.send?.({ url });

/**
 * Runs this command again in several processes that share its port, and replaces any that ends. The first starts alone,
 * so that a site which cannot open says so once, and fails.
 */
export function runWorkers(count: number): Promise<void> {
  return new Promise((resolve) => {
    const timers = new Set<NodeJS.Timeout>();
    let [running, isStopping] = [0, false];
    let url: string | undefined;

    function fork(): void {
      running++;
      const worker = cluster.fork(url ? { QUOIN_URL: url } : {});
      let wasReady = false;
      worker.on('message', (message: { url?: string }) => {
        if (wasReady || !message?.url) return;
        const isFirst = url === undefined;
        [wasReady, url] = [true, url ?? message.url];
        for (let more = 1; isFirst && !isStopping && more < count; more++) fork();
      });
      // A worker that was killed cannot be written to. Its exit follows.
      worker.on('error', () => undefined);
      worker.on('exit', (code, signal) => {
        running--;
        if (url === undefined && !isStopping) [process.exitCode, isStopping] = [code || 1, true];
        if (isStopping) return running === 0 && resolve();
        console.error(`Worker ${worker.process.pid} ended (${signal ?? code}). Another takes its place.`);
        const timer = setTimeout(() => timers.delete(timer) && fork(), wasReady ? 0 : RETRY_MS);
        timers.add(timer);
      });
    }

    for (const signal of ['SIGINT', 'SIGTERM'])
      process.on(signal, () => {
        isStopping = true;
        for (const timer of timers) clearTimeout(timer);
        for (const worker of Object.values(cluster.workers ?? {})) worker?.process.kill('SIGTERM');
        if (running === 0) resolve();
      });
    fork();
  });
}
