import pg from 'pg';

export const CHANNEL = 'quoin_changes';
const RETRY_MS = 1000;

/** Hears of other processes' commits on PostgreSQL. While it is not connected, anything may have changed. */
export class Listener {
  readonly #url: string;
  #client: pg.Client | undefined;
  #isListening = false;
  #hasHeard = true;
  #triedAt = 0;
  #isClosed = false;

  constructor(url: string) {
    this.#url = url;
  }

  /** Whether there may have been a commit since the last call. It connects at the first, which most commands never make. */
  mayHaveChanged(): boolean {
    if (!this.#client && !this.#isClosed && Date.now() - this.#triedAt > RETRY_MS) void this.#connect();
    const answer = this.#hasHeard || !this.#isListening;
    this.#hasHeard = false;
    return answer;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    if (this.#client) await this.#drop(this.#client);
  }

  async #connect(): Promise<void> {
    const client = new pg.Client({
      connectionString: this.#url,
      keepAlive: true,
      connectionTimeoutMillis: 5000,
    });
    [this.#client, this.#triedAt] = [client, Date.now()];
    const drop = (): Promise<void> => this.#drop(client);
    client.on('error', drop).on('end', drop);
    client.on('notification', () => {
      this.#hasHeard = true;
    });
    try {
      await client.connect();
      await client.query(`listen ${CHANNEL}`);
      [this.#isListening, this.#hasHeard] = [this.#client === client, true];
    } catch {
      await drop();
    }
  }

  async #drop(client: pg.Client): Promise<void> {
    if (this.#client !== client) return;
    [this.#client, this.#isListening] = [undefined, false];
    await client.end().catch(() => undefined);
  }
}
