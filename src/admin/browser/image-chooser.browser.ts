import { t } from '../../web/browser/translate.browser.js';
import type { mountEditor } from '../editor/editor.browser.js';
import { search } from './picker.browser.js';
import { element, parseHtml, send } from './send.browser.js';

type Images = Awaited<ReturnType<Parameters<typeof mountEditor>[1]['pickImages']>>;

/** Lets the user choose from the library, or upload, in a dialog. */
export async function chooseImages(): Promise<Images> {
  const dialog = element('dialog');
  dialog.setAttribute('aria-labelledby', 'chooser-title');
  const close = element('button', { type: 'button', textContent: t('Close') });
  close.dataset.close = '';
  const failure = ({ message }: Error): Node[] => [
    element('p', { id: 'chooser-title', textContent: message }),
    close,
  ];
  dialog.append(
    ...(await send(`${document.body.dataset.admin}media/choose`).then((html) => [parseHtml(html)], failure)),
  );
  dialog.addEventListener('submit', (event) => event.preventDefault());
  dialog.addEventListener('click', ({ target }) => {
    const { close: answer } = (target as HTMLElement).dataset;
    if (answer !== undefined) dialog.close(answer);
  });
  document.body.append(dialog);
  dialog.showModal();
  const picker = dialog.querySelector<HTMLElement>('.picker');
  if (picker) void search(picker);

  await new Promise((closed) => dialog.addEventListener('close', closed));
  const chosen = [...dialog.querySelectorAll<HTMLElement>('.chosen [data-media]')].map((item) =>
    JSON.parse(item.dataset.media ?? ''),
  );
  dialog.remove();
  return dialog.returnValue === 'insert' ? chosen : [];
}
