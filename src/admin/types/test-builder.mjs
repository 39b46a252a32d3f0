import { expect } from 'vitest';
import { signedIn } from '#test/admin';

/** An administrator's browser, with the builder's steps. `of` is such as `type/car`. */
export async function builder(site, login) {
  const browser = await signedIn(site, 'administrator', login);
  const send = async (path, changes) => (await browser.get(`/admin/types/${path}`)).submit(changes);
  async function save(path, changes) {
    const answer = await send(path, changes);
    expect(answer.status, answer.text()).toBe(303);
  }
  /** Saves a change that the screen first warns of, and gives the warning. */
  async function agree(path, changes) {
    const asked = await send(path, changes);
    expect(asked.status, asked.text()).toBe(200);
    const [, agreed] = /name="agreed" value="([^"]+)"/.exec(asked.html);
    expect((await asked.submit({ agreed })).status).toBe(303);
    return asked.text();
  }
  async function code(of) {
    const text = (await browser.get(`/admin/types/${of}`)).text();
    return /import \{[\s\S]*export default .*\n/.exec(text)[0];
  }
  return Object.assign(browser, { send, save, agree, code });
}

/** The error that stands beside an input. */
export const errorAt = ({ html }, name) => new RegExp(`id="f-${name}-error"[^>]*>([^<]*)`).exec(html)?.[1];
