import type { Awaitable } from './hooks.js';
import { type Html, raw, renderHtml } from './html.js';
import type { Logger } from './logger.js';
import { renderEachTime } from './watch.js';

/** Renders a plugin's part of a page. If that fails, it is logged and only this spot is spoilt. */
export async function renderSpot(
  log: Logger,
  subject: string,
  render: () => Awaitable<Html>,
  failed: Html = null,
): Promise<Html> {
  try {
    const html = await renderHtml(await render());
    return html === '' ? null : raw(html);
  } catch (error) {
    renderEachTime();
    log.error({ err: error }, `${subject} failed`);
    return failed;
  }
}
