import type { Html, View } from 'quoin';

const RIGHT_TO_LEFT = /^(ar|ckb|dv|fa|he|ps|ur|yi)\b/;

export async function layout({ site, route, head, part }: View, main: Html): Promise<Html> {
  const { language } = site.settings;
  return (
    <html lang={language} dir={RIGHT_TO_LEFT.test(language) ? 'rtl' : undefined}>
      <head>{head()}</head>
      <body class={`route-${route.kind}`}>
        <a class="skip-link" href="#main">
          Skip to content
        </a>
        {await part('header')}
        <main id="main">{main}</main>
        {await part('footer')}
      </body>
    </html>
  );
}
