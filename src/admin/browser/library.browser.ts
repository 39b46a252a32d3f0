import { t } from '../../web/browser/translate.browser.js';
import { element, parseHtml, send } from './send.browser.js';

const AT_ONCE = 2;

/** Uploads the files that are chosen or dropped, each with its own progress and its own outcome. */
export function watchLibrary(form: HTMLFormElement): void {
  const [list, tiles] = [document.querySelector('.uploads'), document.querySelector('.tiles')];
  const lanes = Array.from({ length: AT_ONCE }, () => Promise.resolve());
  const limit = Number(form.dataset.library);
  let count = 0;

  async function upload(file: File, line: HTMLElement, bar: HTMLProgressElement): Promise<void> {
    try {
      if (file.size > limit)
        throw new Error(
          t('"{name}" is too large. The limit is {size}.', {
            name: file.name,
            size: `${limit / 2 ** 20} MB`,
          }),
        );
      const body = new FormData();
      body.append('files', file);
      tiles?.prepend(
        parseHtml(
          await send(form.action, body, { onProgress: (done) => Object.assign(bar, { value: done }) }),
        ),
      );
      document.querySelector('.empty')?.remove();
      line.remove();
    } catch (error) {
      const { message } = error as Error;
      Object.assign(line, {
        className: 'notice bad',
        textContent: message.includes(file.name) ? message : `${file.name}: ${message}`,
      });
    }
  }

  function add(files: Iterable<File>): void {
    for (const file of files) {
      const [line, bar] = [
        element('li', { textContent: file.name }),
        element('progress', { value: 0, ariaLabel: file.name }),
      ];
      line.append(bar);
      list?.append(line);
      const lane = count++ % AT_ONCE;
      lanes[lane] = (lanes[lane] as Promise<void>).then(() => upload(file, line, bar));
    }
  }

  form.addEventListener('change', ({ target }) => {
    const input = target as HTMLInputElement;
    add(input.files ?? []);
    input.value = '';
  });
  for (const name of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(name, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      form.classList.toggle('ready', name === 'dragover');
      if (name === 'drop') add(event.dataTransfer.files);
    });
  }
  addEventListener('beforeunload', (event) => list?.querySelector('progress') && event.preventDefault());
}
