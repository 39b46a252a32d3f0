/** Fills in and sends the public form of this name on a page, as a browser without scripts does. */
export async function sendForm(browser, path, name, values) {
  const id = `form-${name}`;
  const [, action] = new RegExp(`id="${id}"[^>]* action="(.*?)#`).exec((await browser.get(path)).html);
  const entries = Object.entries(values).map(([key, value]) => [`${id}.${key}`, value]);
  return browser.post(action.replaceAll('&amp;', '&'), entries, 'multipart', { accept: 'text/html' });
}

/** Presses the first button with this text on a page of the admin, and gives the page that follows. */
export async function press(browser, page, path, text) {
  const form = page.html
    .match(/<form class="inline".*?<\/form>/gs)
    .find((one) => one.includes(`>${text}</button>`));
  const action = /action="(.*?)"/.exec(form)[1].replaceAll('&amp;', '&');
  const entries = [...form.matchAll(/name="(.*?)" value="(.*?)"/g)].map(([, name, value]) => [name, value]);
  return (await browser.post(action, entries, '', { accept: 'text/html', referer: path })).follow();
}
