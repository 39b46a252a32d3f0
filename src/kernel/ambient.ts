import { AsyncLocalStorage } from 'node:async_hooks';

interface Frame {
  readonly key: object;
  readonly value: unknown;
  readonly outer: Frame | undefined;
}

// Each AsyncLocalStorage makes every promise of the process dearer, so all ambient values share one.
const storage = new AsyncLocalStorage<Frame>();

/** A value that follows a piece of work through all that it calls and awaits. */
export class Ambient<Value> {
  get(): Value | undefined {
    let frame = storage.getStore();
    while (frame && frame.key !== this) frame = frame.outer;
    return frame?.value as Value | undefined;
  }

  run<Result>(value: Value, work: () => Result): Result {
    return storage.run({ key: this, value, outer: storage.getStore() }, work);
  }
}
