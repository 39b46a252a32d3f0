import { t } from '../../web/browser/translate.browser.js';
import { element } from '../browser/send.browser.js';

/** The list's one dialog. It shows the panels that are else pages of their own. */
export class PanelDialog {
  readonly element = element('dialog');

  constructor(onClose: () => void) {
    this.element.setAttribute('aria-labelledby', 'panel-title');
    this.element.addEventListener('close', () => {
      if (this.element.open) return;
      this.element.replaceChildren();
      onClose();
    });
    document.body.append(this.element);
  }

  show(panel: Element): void {
    const dialog = this.element;
    dialog.replaceChildren(panel);
    dialog.classList.toggle(
      'small',
      !panel.querySelector('.input-grid, .bulk-edit, .picker-media, [data-editor]'),
    );
    if (!dialog.open) dialog.showModal();
  }

  focus(): void {
    const find = (selector: string): HTMLElement | undefined =>
      [...this.element.querySelectorAll<HTMLElement>(selector)].find((found) => found.checkVisibility());
    const first = find('[data-summary]') ?? find('input, select, textarea') ?? find('.primary');
    first?.focus();
    if (first instanceof HTMLInputElement && this.element.querySelector('[data-small]')) first.select();
  }

  showMessage(message: string): void {
    const close = element('button', { type: 'button', textContent: t('Close') });
    close.dataset.cancel = '';
    const panel = element('div', { className: 'stack' });
    panel.append(element('p', { id: 'panel-title', role: 'alert', textContent: message }), close);
    this.show(panel);
  }
}
