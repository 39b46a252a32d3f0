import { isWebAddress } from '../../fields/kinds/url.js';
import type { Html } from '../../kernel/html.js';
import type { JSX } from '../../kernel/jsx-runtime.js';
import { t } from '../../kernel/translate.js';

// The address of each player follows from the address of the page, so the server asks nobody.
const PLAYERS: readonly (readonly [name: string, page: RegExp, player: string])[] = [
  [
    'YouTube',
    /^(?:(?:m\.)?youtube(?:-nocookie)?\.com\/(?:watch\?(?:.*&)?v=|embed\/|shorts\/|live\/)|youtu\.be\/)([\w-]{11})\b/,
    'https://www.youtube-nocookie.com/embed/$1',
  ],
  [
    'Vimeo',
    /^(?:player\.)?vimeo\.com\/(?:video\/)?(\d+)(?:$|[?#])/,
    'https://player.vimeo.com/video/$1?dnt=1',
  ],
  [
    'Dailymotion',
    /^(?:dailymotion\.com\/video|dai\.ly)\/([a-z0-9]+)/i,
    'https://www.dailymotion.com/embed/video/$1',
  ],
  [
    'Spotify',
    /^open\.spotify\.com\/((?:track|album|playlist|episode|show)\/\w+)/,
    'https://open.spotify.com/embed/$1',
  ],
];

export const AUDIO_FORMATS = ['mp3', 'm4a', 'ogg', 'wav', 'flac'] as const;
export const VIDEO_FORMATS = ['mp4', 'm4v', 'webm', 'ogv', 'mov'] as const;

/** The frame of a known service, if the address is one of its pages. */
export function frameFor(url: string): Html {
  const bare = isWebAddress(url) ? url.replace(/^https?:\/\/(www\.)?/i, '') : '';
  for (const [name, page, player] of PLAYERS) {
    const id = page.exec(bare)?.[1];
    if (!id) continue;
    return (
      <div class={`embed embed-${name.toLowerCase()}`}>
        <iframe
          src={player.replace('$1', id)}
          title={t('{name} player', { name })}
          loading="lazy"
          allowfullscreen
        />
      </div>
    );
  }
  return null;
}

/** A frame or player where the address allows one, and otherwise a link. */
export function embed(url: string): Html {
  const isPath = /^\/(?![/\\])\S*$/.test(url);
  if (!isPath && !isWebAddress(url)) return url;
  const format = new URL(url, 'http://site').pathname.toLowerCase().split('.').at(-1);
  if (AUDIO_FORMATS.some((one) => one === format)) return <Player kind="audio" sources={[url]} />;
  if (VIDEO_FORMATS.some((one) => one === format)) return <Player kind="video" sources={[url]} />;
  return frameFor(url) ?? <a href={url}>{url}</a>;
}

interface PlayerProps {
  readonly kind: 'audio' | 'video';
  readonly sources: readonly string[];
  readonly loop?: boolean;
  readonly autoplay?: boolean;
  readonly muted?: boolean;
  readonly poster?: string | undefined;
  readonly width?: number | undefined;
  readonly preload?: 'none' | 'metadata' | 'auto';
}

export function Player({
  kind: Element,
  sources,
  preload = 'none',
  ...attributes
}: PlayerProps): JSX.Element {
  return (
    <Element class={`player player-${Element}`} controls preload={preload} {...attributes}>
      {sources.map((source) => (
        <source src={source} />
      ))}
      <a href={sources[0]}>{sources[0]}</a>
    </Element>
  );
}
