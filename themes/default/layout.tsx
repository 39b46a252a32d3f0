import { directionOf, type Html, type View } from 'quoin';
import { t } from './translate.js';

export async function layout({ site, route, posts, head, part, sidebar }: View, main: Html): Promise<Html> {
  const { language } = site.settings;
  const isBlog = posts.length > 0 && (route.kind === 'home' || posts.every((post) => post.type === 'post'));
  const [beside, below] = [isBlog && (await sidebar('main')), await sidebar('footer')];
  return (
    <html lang={language} dir={directionOf(language) === 'rtl' ? 'rtl' : undefined}>
      <head>{head()}</head>
      <body class={`route-${route.kind}`}>
        <a class="skip-link" href="#main">
          {t('Skip to content')}
        </a>
        {await part('header')}
        {beside ? (
          <div class="with-sidebar">
            <main id="main">{main}</main>
            <aside class="widgets" aria-label={t('Sidebar')}>
              {beside}
            </aside>
          </div>
        ) : (
          <main id="main">{main}</main>
        )}
        {below && (
          <aside class="widgets footer-widgets" aria-label={t('More')}>
            {below}
          </aside>
        )}
        {await part('footer')}
      </body>
    </html>
  );
}

export function frame({ heading }: View, content: Html): Html {
  return (
    <div class="container">
      <header class="page-header">
        <h1>{heading}</h1>
      </header>
      <div class="prose">{content}</div>
    </div>
  );
}
