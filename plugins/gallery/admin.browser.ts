// On an album's edit screen: arrows that move a photo, and the whole screen as a place to drop files.

document.addEventListener('click', ({ target }) => {
  const button = (target as Element).closest<HTMLElement>('.album-tiles [data-step]');
  const tile = button?.closest('li');
  if (!button || !tile) return;
  // The neighbour is what moves, so that the button keeps the focus.
  if (button.dataset.step === '1') tile.before(tile.nextElementSibling ?? '');
  else tile.after(tile.previousElementSibling ?? '');
  tile.dispatchEvent(new Event('input', { bubbles: true }));
});

const upload = document.querySelector<HTMLInputElement>('[data-part="fields.newPhotos"] [type=file]');

for (const name of ['dragover', 'dragleave', 'drop'] as const) {
  window.addEventListener(name, (event) => {
    if (!upload || !event.dataTransfer?.types.includes('Files')) return;
    upload.closest('.picker')?.classList.toggle('is-ready', name === 'dragover');
    if (event.defaultPrevented) return;
    event.preventDefault();
    if (name !== 'drop') return;
    upload.files = event.dataTransfer.files;
    upload.dispatchEvent(new Event('change', { bubbles: true }));
    upload.closest('details')?.setAttribute('open', '');
    upload.scrollIntoView({ block: 'nearest' });
  });
}
