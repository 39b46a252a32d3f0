import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import { screen } from '../frame/layout.js';
import { listPath } from '../frame/navigation.js';
import type { Visit } from '../visit.js';

/** A small screen that a script shows in a dialog over the list, and that is else a page of its own. */
export function panel(
  visit: Visit,
  type: string,
  title: string,
  body: Html,
  status = 200,
): Promise<Response> {
  const content = (
    <div class="card panel">
      <div class="stack" data-panel>
        <h1 id="panel-title">{title}</h1>
        {body}
      </div>
    </div>
  );
  return screen(visit, title, content, { status, here: listPath({ name: type }) });
}

/** A panel's last row: its main button, any others, and the way back. */
export function panelButtons(label: string, back: string, more?: Html): Html {
  return (
    <div class="buttons panel-buttons">
      <button type="submit" class="primary">
        {label}
      </button>
      <a class="button" href={back} data-cancel>
        {t('Cancel')}
      </a>
      {more}
    </div>
  );
}
