import { call, dataOf } from 'quoin/browser';

const links = dataOf<{ list: string; show: string; save: string }>('parts');
const body = document.querySelector('#parts tbody') as HTMLElement;
const search = document.querySelector('#search') as HTMLInputElement;
const problem = document.querySelector('#problem') as HTMLElement;

/** The HTML that an endpoint answers with. If it refuses, the reason is shown and what was typed stays. */
async function ask(link: string, input: object): Promise<string | undefined> {
  problem.hidden = true;
  try {
    return await call<string>(link, input);
  } catch (error) {
    problem.textContent = (error as Error).message;
    problem.hidden = false;
    return undefined;
  }
}

let latest = 0;

async function showPage(page: string): Promise<void> {
  const turn = ++latest;
  const html = await ask(links.list, { search: search.value, page });
  // A slow answer must not replace a newer one.
  if (html && turn === latest) body.innerHTML = html;
}

async function replaceRow(inside: Element, link: string, input: object): Promise<void> {
  const [row, html] = [inside.closest('tr'), await ask(link, input)];
  if (!row || !html) return;
  row.insertAdjacentHTML('afterend', html);
  row.nextElementSibling?.querySelector<HTMLElement>('input, button')?.focus();
  row.remove();
}

search.addEventListener('input', () => showPage('1'));

body.addEventListener('click', async ({ target }) => {
  if (!(target instanceof HTMLButtonElement)) return;
  const { name, value } = target;
  if (name === 'edit' || name === 'cancel')
    await replaceRow(target, links.show, { id: value, editing: name === 'edit' });
  if (name === 'page') {
    await showPage(value);
    body.querySelector('button')?.focus();
  }
});

body.addEventListener('submit', (event) => {
  event.preventDefault();
  const form = event.target as HTMLFormElement;
  return replaceRow(form, links.save, new FormData(form));
});
