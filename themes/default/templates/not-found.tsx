import type { Html, View } from 'quoin';
import { t } from '../translate.js';

export async function notFound({ site, heading, part }: View): Promise<Html> {
  return (
    <div class="container">
      <header class="page-header">
        <p class="eyebrow">404</p>
        <h1>{heading}</h1>
        <p class="lead">
          {t.html('There is nothing at this address. Search for it, or start from the {link}.', {
            link: <a href={site.link('/')}>{t('home page')}</a>,
          })}
        </p>
        {await part('search')}
      </header>
    </div>
  );
}
