import { expect, test } from 'vitest';
import { defineAction, defineFilter, Hooks } from './hooks.js';

const [happened, text] = [defineAction('happened'), defineFilter('text')];

test('handlers run by priority, then in the order of adding, each waiting for the one before', async () => {
  const hooks = new Hooks();
  hooks.add(text, (value, end) => `${value}c${end}`, 'a', { priority: 20 });
  hooks.add(text, (value) => new Promise((done) => setTimeout(done, 5, `${value}a`)), 'a');
  hooks.add(text, (value) => `${value}b`, 'a');
  hooks.add(text, (value) => `${value}0`, 'a', { priority: -1 });
  expect(await hooks.apply(text, '>', '!')).toBe('>0abc!');
});

test('a handler that is removed while its hook runs is not called, and one that is added waits for next time', async () => {
  const [hooks, calls] = [new Hooks(), []];
  const second = () => calls.push('second');
  const removeFirst = hooks.add(
    happened,
    () => {
      calls.push('first');
      removeFirst();
      hooks.remove(happened, second);
      hooks.add(happened, () => calls.push('third'), 'a');
    },
    'a',
  );
  hooks.add(happened, second, 'b');
  await hooks.run(happened);
  expect(calls).toEqual(['first']);
  await hooks.run(happened);
  expect(calls).toEqual(['first', 'third']);
});

test('a filter that returns nothing is an error that names its owner', async () => {
  const hooks = new Hooks();
  hooks.add(text, () => undefined, 'the plugin "forgetful"');
  await expect(hooks.apply(text, '')).rejects.toThrow(
    'the plugin "forgetful" added to the filter "text" returned nothing',
  );
});

test('a hook that sets itself off is stopped, while many at once are not', async () => {
  const hooks = new Hooks();
  hooks.add(happened, async () => hooks.run(happened), 'the plugin "loop"');
  await expect(hooks.run(happened)).rejects.toThrow('the plugin "loop"');
  hooks.add(text, async (value) => value + 1, 'a');
  expect(await Promise.all(Array.from({ length: 100 }, () => hooks.apply(text, 1)))).toEqual(
    Array(100).fill(2),
  );
});
